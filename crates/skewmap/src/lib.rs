//! Regional flood skew maps from river gauges: stations or annual peaks in, a validated map out.
//!
//! [`fetch`], [`inspect`], [`stations`], [`basins`], [`map`], [`study`], [`contour`], [`draw`], [`skews`] and
//! [`apply`] do what the commands of those names do. Each takes [`Settings`] and a function that is told of each
//! [`Event`], and returns its results as values. Nothing is printed.
//!
//! ```
//! # let scratch = tempfile::tempdir()?;
//! # std::env::set_current_dir(&scratch)?;
//! use skewmap::{Length, LengthUnit, Method, Settings};
//!
//! skewmap::write_examples("examples")?;
//! let mut settings = Settings::new(["examples/dez.csv"]);
//! settings.method.method = Method::Spline;
//! settings.grid.cell = Some(Length::new(1.0, LengthUnit::Kilometres));
//! settings.output.folder = Some("out/dez".into());
//! let map = skewmap::map(&settings, |event| println!("{event:?}"))?;
//! assert_eq!(map.summary.stations_used, 23);
//! assert!((map.summary.mpress.unwrap() - 0.269).abs() < 0.001);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Job`] does the same with options given as text, under their names on the command line. To grid
//! points in memory, without files or GDAL, use the `skewmap-grid` crate.
//!
//! The first use turns off GDAL's own messages and its network access, for the whole process.

mod cli;
mod command;
mod commands;
mod error;
mod example_region;
mod example_valley;
mod examples;
mod gauges;
mod given;
mod job;
mod log;
mod mapping;
mod options;
mod output;
mod polygons;
mod results;
mod settings;
mod words;

pub use cli::run_command_line;
pub use commands::{
    Drawing, Fetched, Inspection, Skews, Stations, apply, basins, contour, draw, fetch, inspect,
    map, skews, stations, study,
};
pub use error::{Error, ErrorKind};
pub use examples::write_examples;
pub use given::PublishedSkew;
pub use job::Job;
pub use log::Event;
pub use results::{
    Basin, Basins, Candidate, Contours, Flood, FloodEquation, FloodScore, FloodStudy, Floods,
    FloodsFrom, Map, ReviewFlag, Site, Station, Study, Summary,
};
pub use settings::{
    ApplySettings, Area, Basemap, BasinSettings, ColumnNames, ContourSettings, Days, DrawSettings,
    FetchSettings, FigureSettings, FlowRange, ForGauge, GivenSkew, GridSettings, InputSettings,
    KeptPeaks, Length, LengthUnit, Mask, MethodSettings, ModelSettings, Neighbours, OutputKind,
    OutputSettings, ReadingSettings, RecordExtension, RecordSettings, Redundant, Settings,
    SkewsSettings, Smoothing, StudySettings, Transform, VectorFormat,
};
pub use skewmap_figure::{Export, FigureDetails, OverlayStyle, PlaceNames, Ticks};
pub use skewmap_ground::ElevationUnit;
pub use skewmap_hydro::{AtSite, LonLat, RecordSummary, SkewOption};
pub use skewmap_ingest::{AreaUnit, DateOrder, Decimal, RepeatedYears, Season};
pub use skewmap_report::{LinePattern, MapStyle, Palette, Paper, ScaleUnit};
pub use skewmap_study::{
    Adoption, Bias, Correlation, ErrorBasis, Location, Method, RegionalFrom, Weighting,
};
pub use skewmap_surface::{Lambda, Variogram, VariogramShape};
pub use skewmap_ungauged::{FloodEstimate, FloodMethod};
