//! The methods of fitting one station.

/// How a station's skew is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AtSite {
    /// Bulletin 17C: the multiple Grubbs-Beck test and the expected moments algorithm.
    B17c,
    /// Bulletin 17B: outlier tests, historic weighting and the conditional probability adjustment.
    B17b,
    /// Plain sample moments.
    Moments,
}

impl AtSite {
    /// Its name in options and tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::B17c => "b17c",
            Self::B17b => "b17b",
            Self::Moments => "moments",
        }
    }
}
