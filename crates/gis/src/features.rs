//! A vector layer to be written.

use serde_json::Value;

/// What a field holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnKind {
    /// Text, even where it looks like a number.
    Text,
    /// Numbers.
    Real,
    /// True or false.
    Boolean,
}

/// Points, lines or multipolygons, with their values.
pub struct Features<'a> {
    /// The layer's name.
    pub name: &'static str,
    /// The fields, in order.
    pub fields: Vec<(String, ColumnKind)>,
    /// A geometry and a value for each field, made as they are written.
    pub rows: Box<dyn Iterator<Item = (Option<geo::Geometry>, Vec<Value>)> + 'a>,
}
