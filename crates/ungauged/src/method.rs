//! The ways from gauges to an ungauged site.

/// How the floods of an ungauged site are estimated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FloodMethod {
    /// The level and the spread of the logarithms are each kriged, and the regional skew completes the curve.
    #[default]
    Kriging,
    /// One equation for each return period, by ordinary least squares.
    Ols,
    /// The same by weighted least squares, as in USGS's WREG.
    Wls,
    /// The same by generalised least squares, as in WREG.
    Gls,
    /// A GLS equation for each region.
    Regions,
    /// The region of influence: a GLS equation from the gauges nearest to each site.
    Influence,
}

impl FloodMethod {
    /// In the order of tables.
    pub const ALL: &[Self] =
        &[Self::Kriging, Self::Ols, Self::Wls, Self::Gls, Self::Regions, Self::Influence];

    /// As the command line and the tables have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Kriging => "kriging",
            Self::Ols => "ols",
            Self::Wls => "wls",
            Self::Gls => "gls",
            Self::Regions => "regions",
            Self::Influence => "influence",
        }
    }
}
