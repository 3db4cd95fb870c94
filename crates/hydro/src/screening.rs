//! Which peaks an analysis uses, and why it leaves out the rest.

use crate::history::History;
use crate::{AtSite, Codes, Peak, Specification};

/// Choices that hold for every station.
#[derive(Debug, Clone, Copy, Default)]
pub struct Screening {
    /// Of the regulated, urban and dam-failure peaks, those to keep.
    pub keep: Codes,
    /// The first water year to use.
    pub first_year: Option<i32>,
    /// The last water year to use.
    pub last_year: Option<i32>,
}

/// Why a peak was left out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Omission {
    #[error("no discharge")]
    NoFlow,
    #[error("outside the years analysed")]
    OutsideYears,
    #[error("under no perception threshold")]
    NoThreshold,
    #[error("dam failure")]
    DamFailure,
    #[error("regulated")]
    Regulated,
    #[error("urban")]
    Urban,
    #[error("opportunistic")]
    Opportunistic,
    #[error("only a lower bound")]
    LowerBound,
    #[error("historic, without a historic period")]
    Historic,
    #[error("historic, below the high-outlier threshold")]
    SmallHistoric,
    #[error("historic, but too small to set a threshold")]
    OrdinaryHistoric,
    #[error("zero, which has no logarithm")]
    Zero,
}

/// A record sorted into what is used and what is not.
#[derive(Debug, Clone)]
pub struct Screened {
    /// The method that it was screened for.
    pub method: AtSite,
    /// In order of year; each has a flow.
    pub kept: Vec<Peak>,
    /// In order of year.
    pub omitted: Vec<(Peak, Omission)>,
    /// The years that thresholds may cover. As in PeakFQ, a specification's own first and last years
    /// limit its peaks but not its thresholds.
    pub years: std::ops::RangeInclusive<i32>,
    /// Bulletin 17B's historic period; zero for none.
    pub historic_period: f64,
    /// What it was screened by.
    pub screening: Screening,
}

impl Screened {
    /// The years and flows of the kept peaks that are not historic.
    pub fn systematic(&self) -> impl Iterator<Item = (i32, f64)> + '_ {
        self.flows(false)
    }

    /// The peaks that bear on the floods, in order of year: those kept, and any zeros that plain
    /// moments only count.
    pub fn counted(&self) -> Vec<&Peak> {
        let zeros = self
            .omitted
            .iter()
            .filter(|(peak, why)| *why == Omission::Zero && !peak.codes.has(Codes::HISTORIC));
        let mut peaks: Vec<&Peak> = self.kept.iter().chain(zeros.map(|(peak, _)| peak)).collect();
        peaks.sort_by_key(|peak| peak.year);
        peaks
    }

    /// The gauged years without flow.
    pub fn dry_years(&self) -> usize {
        self.counted().iter().filter(|peak| peak.flow == Some(0.0)).count()
    }

    /// Every peak of the record, used or not.
    pub fn all(&self) -> impl Iterator<Item = &Peak> + Clone {
        self.kept.iter().chain(self.omitted.iter().map(|(peak, _)| peak))
    }

    /// The years and flows of the systematic peaks that were not added from another gauge.
    pub fn gauged(&self) -> impl Iterator<Item = (i32, f64)> + '_ {
        let own = self.kept.iter().filter(|peak| !peak.codes.has(Codes::HISTORIC | Codes::ADDED));
        own.filter_map(|peak| Some((peak.year, peak.flow?)))
    }

    /// How many of the kept peaks have any of `codes`.
    pub fn count_with(&self, codes: Codes) -> usize {
        self.kept.iter().filter(|peak| peak.codes.has(codes)).count()
    }

    pub(crate) fn is_omitted(&self, year: i32) -> bool {
        self.omitted.binary_search_by_key(&year, |(peak, _)| peak.year).is_ok()
    }

    /// Of the historic peaks whose threshold is left to be assumed.
    pub(crate) fn history(&self, specification: &Specification) -> History {
        History::of(self, |year| !specification.adds_threshold_for(year))
    }

    fn leave_out_ordinary_historic_peaks(&mut self, specification: &Specification) {
        while let Some(year) = self.history(specification).ordinary_peak()
            && let Some(place) = self.kept.iter().position(|peak| peak.year == year)
        {
            self.omitted.push((self.kept.remove(place), Omission::OrdinaryHistoric));
        }
        self.omitted.sort_by_key(|(peak, _)| peak.year);
    }

    pub(crate) fn flows(&self, historic: bool) -> impl Iterator<Item = (i32, f64)> + '_ {
        let peaks =
            self.kept.iter().filter(move |peak| peak.codes.has(Codes::HISTORIC) == historic);
        peaks.filter_map(|peak| Some((peak.year, peak.flow?)))
    }
}

/// Sorts a station's peaks, at most one a year, as PeakFQ does for `method`.
pub fn screen(
    peaks: &[Peak],
    method: AtSite,
    specification: &Specification,
    screening: Screening,
) -> Screened {
    let replaced = |peak: &&Peak| specification.peaks.iter().any(|given| given.year == peak.year);
    let mut peaks: Vec<Peak> =
        peaks.iter().filter(|peak| !replaced(peak)).chain(&specification.peaks).copied().collect();
    peaks.sort_by_key(|peak| peak.year);
    let first = screening.first_year.max(specification.first_year).unwrap_or(i32::MIN);
    let last =
        screening.last_year.into_iter().chain(specification.last_year).min().unwrap_or(i32::MAX);
    let years = first..=last;

    let within: Vec<i32> =
        peaks.iter().map(|peak| peak.year).filter(|year| years.contains(year)).collect();
    let span = within.last().map_or(0.0, |last| f64::from(last - within[0] + 1));
    let default_period =
        if specification.span_is_historic && span > within.len() as f64 { span } else { 0.0 };
    let historic_period = specification.historic_period.unwrap_or(default_period);

    let keep = screening.keep
        | if specification.keep_regulated {
            Codes::REGULATED | Codes::URBAN
        } else {
            Codes::default()
        };
    let omission = |peak: &Peak| {
        let Some(flow) = peak.flow else { return Some(Omission::NoFlow) };
        let unwanted = |code: Codes| peak.codes.has(code) && !keep.has(code);
        let (historic, intervals) = (peak.codes.has(Codes::HISTORIC), method == AtSite::B17c);
        let perception = specification.perception_in(peak.year);
        let is_missing = perception.is_some_and(|period| period.lower.is_infinite());
        let is_uncovered = perception.is_none()
            && !specification.perceptions.is_empty()
            && !(historic && specification.adds_threshold_for(peak.year));
        let has_history = !specification.drop_historic
            && (intervals || method == AtSite::B17b && historic_period > 0.0);
        let small = !specification.keep_small_historic
            && specification.high_threshold.is_some_and(|high| flow < high + 0.5);
        let rules = [
            (!years.contains(&peak.year) && !peak.codes.has(Codes::ADDED), Omission::OutsideYears),
            (unwanted(Codes::DAM_FAILURE), Omission::DamFailure),
            (unwanted(Codes::REGULATED), Omission::Regulated),
            (unwanted(Codes::URBAN), Omission::Urban),
            (unwanted(Codes::OPPORTUNISTIC), Omission::Opportunistic),
            (intervals && is_missing, Omission::OutsideYears),
            (intervals && is_uncovered, Omission::NoThreshold),
            (!intervals && peak.codes.has(Codes::GREATER_THAN), Omission::LowerBound),
            (historic && !has_history, Omission::Historic),
            (historic && !intervals && small, Omission::SmallHistoric),
            (flow == 0.0 && (historic || method == AtSite::Moments), Omission::Zero),
        ];
        rules.into_iter().find_map(|(applies, omission)| applies.then_some(omission))
    };
    let omitted = peaks.iter().filter_map(|peak| Some((*peak, omission(peak)?))).collect();
    peaks.retain(|peak| omission(peak).is_none());
    let years = screening.first_year.unwrap_or(i32::MIN)..=screening.last_year.unwrap_or(i32::MAX);
    let mut screened = Screened { method, kept: peaks, omitted, years, historic_period, screening };
    if method == AtSite::B17c && specification.perceptions.is_empty() {
        screened.leave_out_ordinary_historic_peaks(specification);
    }
    screened
}
