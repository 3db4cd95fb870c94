//! A vector layer that has been read.

use crate::Crs;

/// A layer, read whole.
#[derive(Debug)]
pub struct Layer {
    /// Its name in the file.
    pub name: String,
    /// None if the file does not say.
    pub crs: Option<Crs>,
    /// Each field's name, and whether it holds numbers.
    pub fields: Vec<(String, bool)>,
    /// Each feature's flat geometry, and its values as text.
    pub features: Vec<(Option<geo::Geometry>, Vec<String>)>,
}
