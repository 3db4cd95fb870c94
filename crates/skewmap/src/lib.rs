//! Regional flood skew maps from river gauges: stations or annual peaks in, a validated map out.
//!
//! A [`Job`] does what the `skewmap` command does, with the same options under the same names.
//!
//! ```
//! # let scratch = tempfile::tempdir()?;
//! # std::env::set_current_dir(&scratch)?;
//! use skewmap::Job;
//!
//! skewmap::write_examples("examples")?;
//! let summary = Job::new(["examples/dez.csv"])
//!     .option("method", "idw")
//!     .option("cell", "1km")
//!     .map("out/dez")?;
//! println!("{} stations, MPRESS {:?}", summary.stations_used, summary.mpress);
//! assert_eq!(summary.stations_used, 23);
//!
//! let csv = Job::new(["examples/dez.csv"]).option("map", "out/dez").apply()?;
//! assert!(csv.starts_with("id,name,lon,lat,regional_skew,regional_mse"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The first job turns off GDAL's own messages and its network access, for the whole process.

mod canvas;
mod cli;
mod commands;
mod contours;
mod csv_text;
mod failure;
mod field;
mod folder;
mod gauges;
mod job;
mod land;
mod log;
mod outcome;
mod products;
mod report;
mod setup;
mod shapes;
mod summary;
mod terms;

pub use cli::run_command_line;
pub use job::{Error, Job, write_examples};
pub use summary::Summary;

/// The version of map folders and of `settings.toml` that this release writes, and the newest it reads.
const FORMAT_VERSION: i64 = 1;
