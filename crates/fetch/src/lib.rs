//! Gauges and annual peak discharges from the USGS Water Data API.
//!
//! This is the only part of skewmap that touches the network. It is a part of `skewmap` and changes
//! with it: programs should depend on `skewmap`.

mod client;
mod download;
mod error;
mod pages;
mod query;
mod records;

pub use client::{KEY_VARIABLE, Service, USGS_SERVICE};
pub use download::{Download, Step, download};
pub use error::Error;
pub use query::{Query, site_id, state_code};
pub use records::{FetchedGauge, FetchedPeak};
