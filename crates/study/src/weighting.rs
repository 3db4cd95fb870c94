//! The correction of a station's skew, and its weight.

use skewmap_hydro::skew_error::{fisher_variance, tasker_factor};

/// How the bias of a sample skew is removed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bias {
    /// 1 + 6/N (Tasker and Stedinger 1986).
    Tasker,
    /// 1 + 8.5/N (Hardison 1974).
    Hardison,
    /// Not at all.
    None,
}

impl Bias {
    /// What a skew from so many years is multiplied by.
    pub(crate) fn factor(self, years: f64) -> f64 {
        match self {
            Self::Tasker => tasker_factor(years),
            Self::Hardison => 1.0 + 8.5 / years,
            Self::None => 1.0,
        }
    }
}

/// How much a station counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighting {
    /// 1 / Vs (Landers, equation 7).
    Variance,
    /// Its years over the mean of all stations' years.
    Years,
    /// All alike.
    Equal,
}

impl Weighting {
    /// The weight of a record of `years`.
    pub(crate) fn weight(self, years: f64, mean_years: f64) -> f64 {
        match self {
            Self::Variance => fisher_variance(years).recip(),
            Self::Years => years / mean_years,
            Self::Equal => 1.0,
        }
    }
}
