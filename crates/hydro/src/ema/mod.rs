//! Bulletin 17C at one station: the expected moments algorithm (Cohn, Lane and Baier 1997).

mod censoring;
mod eight_points;
mod iteration;
mod limits;
mod low_outliers;
pub(crate) mod plotting;
pub(crate) mod record;
mod rows;

use censoring::Censoring;
use iteration::Prior;
use record::{LOG_ZERO, Record, SkewError};

use crate::skew_error::{bulletin_mse, griffis_mse};
use crate::{Error, Fit, Moments, RegionalSkew, Screened, Specification, WeightOption};

pub(crate) fn fit(peaks: &Screened, specification: &Specification) -> Result<Fit, Error> {
    let mut rows = rows::build(peaks, specification);
    let low = low_outliers::censor(&mut rows, specification)?;
    let moments = iteration::converge(&rows, Prior::NONE)?;

    let recoded = low.by_multiple_test && low.count > 0;
    let skew_error = if recoded { SkewError::Bulletin } else { SkewError::Scaled };
    let gauged = low.tested.max(10) as f64;
    let skew_mse = Censoring::of(&rows, moments).skew_mse(moments.skew, skew_error)?;
    let gauged_mse = Censoring::none(gauged).skew_mse(moments.skew, skew_error)?;

    let years = rows.iter().filter(|row| row.systematic).count();
    let span = (rows[0].year, rows[rows.len() - 1].year);
    let pseudo_length = gauged * gauged_mse / skew_mse;
    Ok(Fit {
        moments,
        skew_mse,
        years,
        // Rounding must not make an uncensored record differ from its length.
        effective_years: (pseudo_length.min(f64::from(span.1 - span.0 + 1)).max(years as f64)
            * 1e6)
            .round()
            / 1e6,
        historic_peaks: peaks.flows(true).count(),
        low_outliers: low.count,
        low_threshold: (low.criterion > LOG_ZERO).then_some(low.flow),
        high_outliers: 0,
        span,
        flowing_share: 1.0,
        record: Some(Record { rows, weight_option: specification.weight_option, skew_error }),
    })
}

impl Record {
    /// The regional skew enters as so many extra years; with no error, it alone counts.
    pub(crate) fn refit(&self, station: &Fit, regional: RegionalSkew) -> Result<Moments, Error> {
        let (count, skew) = (self.rows.len() as f64, station.moments.skew);
        let share = match self.weight_option {
            WeightOption::Inverse => 1.0,
            WeightOption::Determinant if skew.abs() < 0.04 => 1.0,
            WeightOption::Determinant => {
                Censoring::of(&self.rows, station.moments).share_of_skew_information(skew)
            }
            WeightOption::EffectiveLength => {
                let target = bulletin_mse(count, skew);
                (0..200).fold(20.0, |years, _| years * griffis_mse(years, skew) / target) / count
            }
        };
        let years = if regional.mse > 0.0 {
            count * share * station.skew_mse / regional.mse
        } else {
            f64::INFINITY
        };
        iteration::converge(&self.rows, Prior { skew: regional.skew, years })
    }
}
