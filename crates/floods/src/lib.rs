//! One gauge's annual peaks into its skew, design floods and confidence limits: in memory, and without
//! GDAL.
//!
//! Fit an [`Analysis`] to a [`Record`]. The [`Curve`] that comes of it has the statistics, and gives the
//! [`Flood`] of any return period. The numbers are those of `skewmap apply`, which match USGS PeakFQ
//! 7.5.1. Bad input is an [`Error`], never a panic.
//!
//! ```
//! use skewmap_floods::{Analysis, Record};
//!
//! // Synthetic: the logarithms are spread evenly about 3.
//! let peaks = (-10..=10).map(|step| 10f64.powf(3.0 + 0.03 * f64::from(step)));
//! let curve = Analysis::new().regional_skew(0.0, 0.18).fit(&Record::new(peaks)?)?;
//! assert!(curve.skew.abs() < 1e-6);
//!
//! let flood = curve.floods(&[2.0])?[0];
//! assert!((flood.flow - 1000.0).abs() < 0.01);
//! assert!(flood.lower.unwrap() < 1000.0 && flood.upper.unwrap() > 1000.0);
//! # Ok::<(), skewmap_floods::Error>(())
//! ```
//!
//! Logarithms are to base 10, and flows may be in any one unit. Like the `skewmap` crate, this one keeps
//! working for programs written against any of its releases.

mod analysis;
mod curve;
mod error;
mod record;

pub use analysis::{Analysis, Method};
pub use curve::{Curve, Flood, LeftOut};
pub use error::Error;
pub use record::Record;
