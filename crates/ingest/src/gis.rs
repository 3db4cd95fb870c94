//! What the readers need of a GIS library.

use std::path::Path;

use crate::{LonLat, Sheet};

/// Reads layers, and moves places between coordinate systems.
pub trait Gis {
    /// A file as tables: None if it is no file of layers, or a message if it is a faulty one.
    fn layers(&mut self, path: &Path) -> Result<Option<Vec<Sheet>>, String>;

    /// An easting and northing in a system such as `EPSG:27700`, on WGS 84.
    fn lon_lat(&mut self, crs: &'static str, x: f64, y: f64) -> Option<LonLat>;
}

/// Knows no layers and no coordinate systems.
#[derive(Debug)]
pub struct NoGis;

impl Gis for NoGis {
    fn layers(&mut self, _: &Path) -> Result<Option<Vec<Sheet>>, String> {
        Ok(None)
    }

    fn lon_lat(&mut self, _: &'static str, _: f64, _: f64) -> Option<LonLat> {
        None
    }
}
