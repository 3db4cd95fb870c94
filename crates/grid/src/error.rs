//! What can be wrong with points, a method or a grid.

use skewmap_surface::Error as SurfaceError;

/// Why points could not be gridded. Points are counted from zero.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("there are {places} places but {found} {what}; give one for each place")]
    Lengths { places: usize, what: &'static str, found: usize },
    #[error("the {what} of point {point} is {value}, and must be {rule}")]
    Point { point: usize, what: &'static str, value: f64, rule: &'static str },
    #[error("the {what} is {value}, and must be {rule}")]
    Parameter { what: &'static str, value: f64, rule: &'static str },
    #[error("points at {needed} or more places are needed, and there are {found}")]
    TooFewPoints { needed: usize, found: usize },
    #[error("the method takes up to {limit} points, and there are {found}; use inverse distance")]
    TooManyPoints { limit: usize, found: usize },
    #[error(
        "the points lie on one line, which cannot hold a spline or a triangle; use inverse distance"
    )]
    Collinear,
    #[error(
        "the equations cannot be solved; merge points at one place, smooth more, or give a nugget"
    )]
    Singular,
    #[error("the grid would have {cells:.0} cells, and the limit is {limit}; give a larger cell")]
    TooManyCells { cells: f64, limit: usize },
    #[error("the method states no variance; use kriging")]
    NoVariance,
    #[error("point {point} lies on a barrier, and so on neither side; move it, or leave it out")]
    OnBarrier { point: usize },
    #[error("{what} cannot obey barriers; use inverse distance, the spline or the nearest point")]
    NoBarriers { what: &'static str },
    #[error("rounding would blur the barriers; leave out one or the other")]
    RoundedAtBarriers,
    #[error("the smoothing is too short for so large a grid; give a longer one, or none")]
    ShortSmoothing,
    #[error("the points have {needed} covariates, and {found} are given for the places")]
    Covariates { needed: usize, found: usize },
    #[error(
        "the covariates do not vary independently; drop one that is constant or follows from the others"
    )]
    DependentCovariates,
    #[error(transparent)]
    Raster(#[from] skewmap_isolines::Error),
    #[error("quadrangles need longitudes and latitudes, and the points are planar")]
    NotGeographic,
    #[error("a variogram to average over lacks a part; take them from a fitted model")]
    PartialVariogram,
}

impl Error {
    pub(crate) fn of_fit(error: SurfaceError) -> Self {
        match error {
            SurfaceError::TooFewStations { needed, found, .. } => {
                Self::TooFewPoints { needed, found }
            }
            SurfaceError::TooManyStations { limit, found, .. } => {
                Self::TooManyPoints { limit, found }
            }
            SurfaceError::Collinear => Self::Collinear,
            SurfaceError::OnBarrier { station } => Self::OnBarrier { point: station },
            SurfaceError::TooManyNeighbours { found, .. } => Self::Parameter {
                what: "number of neighbours",
                value: found as f64,
                rule: "at most 500 where there are barriers",
            },
            SurfaceError::LatticeTooLarge { .. } => Self::ShortSmoothing,
            SurfaceError::DependentCovariates => Self::DependentCovariates,
            SurfaceError::LambdaTooSmall(_) | SurfaceError::SingularCovariance => Self::Singular,
        }
    }
}

/// There must be one of `what` for each place.
pub(crate) fn check_count(what: &'static str, places: usize, found: usize) -> Result<(), Error> {
    if places == found { Ok(()) } else { Err(Error::Lengths { places, what, found }) }
}

/// The numbers that a kind of input may be. The limits keep every square and product finite.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) least: f64,
    pub(crate) most: f64,
    pub(crate) text: &'static str,
}

impl Rule {
    pub(crate) const FINITE: Self = Self { least: -1e30, most: 1e30, text: "from -1e30 to 1e30" };
    pub(crate) const POSITIVE: Self = Self { least: 1e-30, most: 1e30, text: "from 1e-30 to 1e30" };
    pub(crate) const NOT_NEGATIVE: Self = Self { least: 0.0, most: 1e30, text: "from 0 to 1e30" };

    pub(crate) fn check(self, what: &'static str, value: f64) -> Result<f64, Error> {
        if (self.least..=self.most).contains(&value) {
            Ok(value)
        } else {
            Err(Error::Parameter { what, value, rule: self.text })
        }
    }

    pub(crate) fn check_each(
        self,
        what: &'static str,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<(), Error> {
        for (point, value) in values.into_iter().enumerate() {
            if !(self.least..=self.most).contains(&value) {
                return Err(Error::Point { point, what, value, rule: self.text });
            }
        }
        Ok(())
    }
}
