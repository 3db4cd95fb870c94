//! A second surface of a study: the kriged skew that it sets aside for a constant, or the 100-year flood.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use skewmap_ground::{CutSurface, Polygons};
use skewmap_isolines::{Classes, Levels, Raster, round_step};

use super::form;

/// Fewer lines would not show a pattern.
const LEAST_LEVELS: usize = 3;

/// It is only drawn; no site takes a value from it.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredSideMap {
    #[serde(with = "form")]
    cells: Raster,
    #[serde(with = "form")]
    clips: Vec<Polygons>,
    /// The edges of its bands.
    #[serde(with = "form")]
    pub classes: Classes,
}

fn classes_of(cells: &Raster, levels: &Levels) -> Option<Classes> {
    let (least, most) = cells.range().filter(|(least, most)| least < most)?;
    let own = Classes::covering(levels, least, most).ok();
    let finer = Levels::Interval(round_step(f64::from(most - least) / 5.0));
    own.filter(|own| own.levels().len() >= LEAST_LEVELS)
        .or_else(|| Classes::covering(&finer, least, most).ok())
}

impl StoredSideMap {
    /// It takes these `levels`, or finer ones where those are too few. None if it is flat.
    pub fn new(cells: Raster, clips: Vec<Polygons>, levels: &Levels) -> Option<Self> {
        Some(Self { classes: classes_of(&cells, levels)?, cells, clips })
    }

    /// Follows the map to other `levels`.
    pub fn follow(&mut self, levels: &Levels) {
        if let Some(classes) = classes_of(&self.cells, levels) {
            self.classes = classes;
        }
    }

    /// To be traced.
    pub fn cut(&self) -> CutSurface<'_> {
        CutSurface::whole(Cow::Borrowed(&self.cells), self.clips.clone())
    }
}
