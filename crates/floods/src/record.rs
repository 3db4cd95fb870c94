//! A gauge's annual peaks, checked.

use std::collections::BTreeSet;

use skewmap_hydro::{Codes, Peak, codes};

use crate::Error;

/// The largest flow of each water year at one gauge.
///
/// # Example
///
/// ```
/// use skewmap_floods::Record;
///
/// // A flood of 1927 that is known from high-water marks, and three gauged years.
/// let record = Record::new([9100.0, 820.0, 1340.0, 0.0])?
///     .with_years([1927, 1950, 1951, 1952])?
///     .with_codes(["7", "", "2", ""])?;
/// assert!(record.with_years([1927, 1950, 1950, 1952]).is_err());
/// # Ok::<(), skewmap_floods::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Record {
    pub(crate) peaks: Vec<Peak>,
    pub(crate) has_years: bool,
}

impl Record {
    /// The peaks of one year after another, which are numbered from zero. A dry year's is zero, and NaN
    /// marks a year without a record.
    ///
    /// # Errors
    ///
    /// If a flow is negative or infinite.
    pub fn new(flows: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let mut peaks = Vec::new();
        for (year, value) in (0..i32::MAX).zip(flows) {
            if !value.is_nan() && !(0.0..=1e30).contains(&value) {
                return Err(Error::Flow { peak: peaks.len(), value });
            }
            let flow = Some(value).filter(|flow| !flow.is_nan());
            peaks.push(Peak { year, flow, codes: Codes::default() });
        }
        Ok(Self { peaks, has_years: false })
    }

    /// Gives each peak its water year. They may come in any order, and may have gaps.
    ///
    /// # Errors
    ///
    /// If the counts differ, or a year comes twice or has more than four digits.
    pub fn with_years(mut self, years: impl IntoIterator<Item = i32>) -> Result<Self, Error> {
        let mut seen = BTreeSet::new();
        for (peak, year) in self.one_each("years", years)?.into_iter().enumerate() {
            if !(-9999..=9999).contains(&year) {
                return Err(Error::Year { peak, year });
            }
            if !seen.insert(year) {
                return Err(Error::RepeatedYear { year });
            }
            self.peaks[peak].year = year;
        }
        Ok(Self { has_years: true, ..self })
    }

    /// Gives each peak its USGS codes, as in `2,6` or `HISTORIC`, or an empty text for none. Historic
    /// peaks and bounds then count as in PeakFQ. Regulated, urban and dam-failure peaks are left out.
    ///
    /// # Errors
    ///
    /// If the counts differ, or a code is unknown.
    pub fn with_codes(
        mut self,
        codes: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, Error> {
        for (peak, text) in self.one_each("codes", codes)?.iter().enumerate() {
            match codes::parse(text.as_ref(), str::is_empty) {
                (codes, None) => self.peaks[peak].codes = codes,
                (_, Some(code)) => return Err(Error::Code { peak, code: code.to_owned() }),
            }
        }
        Ok(self)
    }

    fn one_each<T>(
        &self,
        what: &'static str,
        items: impl IntoIterator<Item = T>,
    ) -> Result<Vec<T>, Error> {
        let items = Vec::from_iter(items);
        if items.len() != self.peaks.len() {
            return Err(Error::Lengths { peaks: self.peaks.len(), what, found: items.len() });
        }
        Ok(items)
    }
}
