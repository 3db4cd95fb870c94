//! Weighted points into a surface.
//!
//! Every estimator is fitted to [`Samples`] and then answers through [`Surface`]. This crate is a
//! part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod barriers;
mod blocks;
mod bounds;
mod buckets;
mod chebyshev;
mod coverage;
mod dense;
mod error_scale;
mod far_field;
mod grid;
mod idw;
mod kriging;
mod lanes;
mod local_mean;
mod mosaic;
mod nearest_others;
mod neighbours;
mod nodes;
mod patches;
mod pool;
mod quadrangle;
mod ranking;
mod raster;
mod regression;
mod samples;
mod scattered_sum;
mod singles;
mod sites;
mod smooth;
mod space;
mod spline;
mod squares;
mod surface;
mod tangent_plane;
mod triangles;
mod value_scale;

pub use barriers::{Barriers, SplineAround};
pub use coverage::Coverage;
pub use dense::is_positive_definite;
pub use error_scale::{ErrorScale, Miss};
pub use grid::{Grid, Tile};
pub use idw::Idw;
pub use kriging::{
    ExpectedMiss, FieldMixture, FieldModel, IndependentNoise, InvalidVariogram, Kriging,
    KrigingAverage, KrigingProblem, Noise, PatchedKriging, Progress, Shape, Stretch, Variogram,
    VariogramShape, check_variogram, sampled_blocks,
};
pub use local_mean::InverseDistance;
pub use mosaic::Mosaic;
pub use neighbours::{Neighbourhood, StationIndex};
pub use patches::{Patches, compact_groups};
pub use quadrangle::{Quadrangle, QuadrangleMeans, ToLonLat};
pub use raster::{STRIP_ROWS, rasterise, rasterise_part};
pub use regression::Regression;
use samples::mean_and_variance;
pub use samples::{Samples, Target};
pub use smooth::{LocalMean, Smoothed, Smoothing, smooth_cells};
pub use space::{EARTH_RADIUS_KM, Space, squared_chord};
pub use spline::{Lambda, Spline};
pub use surface::{Featureless, Surface, Terrain, Weights};
pub use triangles::{Tessellation, Triangles};
pub use value_scale::ValueScale;

/// Why a surface could not be fitted. The caller knows the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("{method} needs stations at {needed} or more places, and has {found}")]
    TooFewStations { method: &'static str, needed: usize, found: usize },
    #[error("{method} takes up to {limit} stations, and has {found}")]
    TooManyStations { method: &'static str, limit: usize, found: usize },
    #[error("the stations lie on one line, which cannot hold a spline or a triangle")]
    Collinear,
    #[error("the spline cannot be solved with lambda {0}")]
    LambdaTooSmall(f64),
    #[error("the covariates do not vary independently at these stations")]
    DependentCovariates,
    #[error("the stations' covariance is singular")]
    SingularCovariance,
    #[error(
        "a smoothing length of {length_km:.3} km is too short for so large a map \
         (its lattice would pass {limit} nodes)"
    )]
    LatticeTooLarge { length_km: f64, limit: usize },
    #[error("a station lies on a barrier, and so on neither side")]
    OnBarrier { station: usize },
    #[error("around barriers up to {limit} neighbours can count, and {found} are asked for")]
    TooManyNeighbours { limit: usize, found: usize },
}
