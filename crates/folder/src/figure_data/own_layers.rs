//! The folder's copies of the user's own layers.

use geo::LineString;
use serde::{Deserialize, Serialize};
use skewmap_ground::OverlayLabel;
use skewmap_isolines::Isoline;

use super::{StoredInput, form};

/// What one of the user's files has on the map.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredOverlay {
    /// The file.
    pub file: StoredInput,
    /// Its lines and outlines. A point is a line of one vertex.
    #[serde(with = "form")]
    pub lines: Vec<LineString>,
    /// The field that it is labelled by. No other is copied.
    #[serde(default)]
    pub label_field: Option<String>,
    /// That field's values.
    #[serde(default, with = "form")]
    pub labels: Vec<OverlayLabel>,
}

/// Isolines that were edited by hand.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredEditedLines {
    /// Their file.
    pub file: StoredInput,
    /// They may run either way.
    #[serde(with = "form")]
    pub lines: Vec<Isoline>,
}
