//! Gauges, annual peaks and daily flows from the USGS Water Data API, and their basins from its NLDI.
//!
//! This is the only part of skewmap that touches the network. It is a part of `skewmap` and changes
//! with it: programs should depend on `skewmap`.

mod basins;
mod client;
mod daily;
mod download;
mod error;
mod pages;
mod query;
mod records;
mod service;
mod tables;

pub use basins::{FetchedBasin, download_basins, polygons_of};
pub use client::Service;
pub use daily::{DailyFlows, download_days};
pub use download::{Download, Step, download};
pub use error::Error;
pub use query::{Query, postal_code, site_id, state_code};
pub use records::{FetchedGauge, FetchedPeak};
pub use service::{KEY_VARIABLE, USGS_SERVICE};
pub use tables::{keep_usable_peaks, peak_table, station_table};
