//! Scattered points into predictions, a raster, isolines and bands: in memory, and without GDAL.
//!
//! Fit [`InverseDistance`], a [`Spline`], [`Kriging`], a [`Triangulation`], a [`Regression`] or
//! [`Quadrangles`] to [`Points`]. The [`Model`] predicts at places, states its errors, leaves each point
//! out in turn, and fills a [`Grid`]. The [`Raster`] that comes of it is traced into [`geo`] types,
//! plainly or by [`Contouring`]. Bad input is an [`Error`], never a panic. Work is shared among rayon's
//! threads, and the results do not depend on their number.
//!
//! ```
//! use skewmap_grid::{Grid, InverseDistance, Length, Levels, Points};
//!
//! let places = [(-90.0, 30.0), (-89.0, 30.0), (-90.0, 31.0), (-89.0, 31.0)];
//! let points = Points::geographic(places, [0.0, 0.2, 0.0, 0.2])?;
//! let model = InverseDistance::new().neighbours(20).fit(&points)?;
//! let raster = model.grid(&Grid::covering(&points, Length::km(1.0))?)?;
//! let lines = raster.isolines(&Levels::Listed(vec![0.1]))?;
//!
//! // By symmetry, the middle level runs along the middle meridian.
//! assert!(lines[0].line.coords().all(|at| (at.x + 89.5).abs() < 0.001));
//! # Ok::<(), skewmap_grid::Error>(())
//! ```
//!
//! Longitude or easting always comes first. Like the `skewmap` crate, this one keeps working for
//! programs written against any of its releases.

mod contouring;
mod error;
mod estimates;
mod grid;
mod gridding;
mod inverse_distance;
mod kriging;
mod length;
mod model;
mod points;
mod quadrangles;
mod reach;
mod regression;
mod smoothing;
mod spline;
mod stated_error;
mod triangulation;

pub use contouring::Contouring;
pub use error::Error;
pub use estimates::Estimate;
pub use geo;
pub use grid::Grid;
pub use gridding::Layer;
pub use inverse_distance::InverseDistance;
pub use kriging::Kriging;
pub use length::Length;
pub use model::{LeaveOneOut, Model};
pub use points::Points;
pub use quadrangles::Quadrangles;
pub use regression::Regression;
pub use skewmap_isolines::{Band, Error as RasterError, Isoline, Levels, Raster};
pub use skewmap_surface::{Variogram, VariogramShape};
pub use smoothing::Smoothing;
pub use spline::Spline;
pub use triangulation::Triangulation;
