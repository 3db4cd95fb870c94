//! What an analyst says about a station, beyond its peaks.

use std::ops::RangeInclusive;

use crate::{AtSite, Peak};

/// The settings of a PeakFQ station block, and those that options add. Flows are in the unit of the peaks.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Specification {
    /// Whether it was read from PeakFQ's files.
    pub is_from_file: bool,
    /// The method to use.
    pub method: Option<AtSite>,
    /// Keep regulated and urban peaks.
    pub keep_regulated: bool,
    /// Leave out historic peaks.
    pub drop_historic: bool,
    /// Keep historic peaks that lie below the high-outlier threshold.
    pub keep_small_historic: bool,
    /// The first water year to use.
    pub first_year: Option<i32>,
    /// The last water year to use.
    pub last_year: Option<i32>,
    /// Bulletin 17B's historic period in years; zero for none.
    pub historic_period: Option<f64>,
    /// Without a historic period, take the record's span, as PeakFQ does for a station block.
    pub span_is_historic: bool,
    /// Replaces Bulletin 17B's high-outlier test.
    pub high_threshold: Option<f64>,
    /// Replaces the low-outlier test.
    pub low_threshold: Option<f64>,
    /// The smallest flow that the gauge can record.
    pub gauge_base: Option<f64>,
    /// Bulletin 17C's low-outlier test; by default the threshold if one is given, else the multiple test.
    pub low_test: Option<LowOutlierTest>,
    /// Later periods overwrite earlier ones. If there are any, they fix the years analysed.
    pub perceptions: Vec<Perception>,
    /// These go over those, or over the defaults, and leave the other years as they are.
    pub added_perceptions: Vec<Perception>,
    /// Bulletin 17C's historic period: the years in which the historic peaks were the largest.
    pub historic_years: Option<RangeInclusive<i32>>,
    /// Peaks' years, each with the year since which it is taken to be the highest.
    pub highest_since: Vec<(i32, i32)>,
    /// Years whose flood is known only within limits.
    pub intervals: Vec<FlowInterval>,
    /// Peaks that replace or add to the record.
    pub peaks: Vec<Peak>,
    /// Which skew the floods use.
    pub skew_option: Option<SkewOption>,
    /// How the expected moments algorithm weighs a regional skew.
    pub weight_option: WeightOption,
    /// The regional skew.
    pub regional_skew: Option<f64>,
    /// Its standard error.
    pub regional_standard_error: Option<f64>,
    /// The two-sided confidence level of the limits.
    pub confidence: Option<f64>,
    /// The constant of the plotting positions; zero for Weibull's.
    pub plotting_constant: f64,
}

impl Specification {
    /// The last period that is given for a year.
    pub fn perception_in(&self, year: i32) -> Option<&Perception> {
        let mut periods = self.perceptions.iter().chain(&self.added_perceptions);
        periods.rfind(|period| period.years.contains(&year))
    }

    /// Whether an added perception or the historic period holds for a year.
    pub fn adds_threshold_for(&self, year: i32) -> bool {
        let periods = self.added_perceptions.iter().map(|period| &period.years);
        periods.chain(&self.historic_years).any(|years| years.contains(&year))
    }
}

/// The range in which a flood would have been recorded, over a period.
#[derive(Debug, Clone, PartialEq)]
pub struct Perception {
    /// The water years.
    pub years: RangeInclusive<i32>,
    /// The smallest flood that would have been noticed; infinite for missing years.
    pub lower: f64,
    /// The largest that could have been measured.
    pub upper: f64,
}

impl Perception {
    /// A year in which any flood would have been measured.
    pub fn gauged(year: i32) -> Self {
        Self { years: year..=year, lower: 0.0, upper: f64::INFINITY }
    }
}

/// One year's flood, known to lie between two flows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FlowInterval {
    /// The water year.
    pub year: i32,
    /// The least that it can have been.
    pub lower: f64,
    /// The most; may be infinite.
    pub upper: f64,
    /// Whether an option gives it, and no file of PeakFQ's.
    pub is_added: bool,
}

/// How Bulletin 17C finds low outliers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LowOutlierTest {
    /// The multiple Grubbs-Beck test.
    Multiple,
    /// The single Grubbs-Beck test.
    Single,
    /// The specification's low threshold.
    Fixed,
    /// None at all.
    Off,
}

/// Which skew a frequency curve uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SkewOption {
    /// The station's own.
    Station,
    /// The two, each weighted by the other's error.
    Weighted,
    /// The region's.
    Regional,
}

impl SkewOption {
    /// Its name in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::Station => "station",
            Self::Weighted => "weighted",
            Self::Regional => "regional",
        }
    }
}

/// PeakFQ's three ways to count a censored record against a regional skew.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum WeightOption {
    /// HWN: allows for the information that censoring loses.
    #[default]
    Determinant,
    /// INV: by inverse mean square error alone.
    Inverse,
    /// ERL: by effective record length.
    EffectiveLength,
}
