//! The paper that a map is drawn on.

use crate::svg::Point;

/// A picture's unit is CSS's pixel.
pub(crate) const UNITS_PER_INCH: f64 = 96.0;
pub(super) const UNITS_PER_MM: f64 = UNITS_PER_INCH / 25.4;

/// A size of paper. It is turned to fit the map.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 8.5 by 11 inches.
    Letter,
}

/// The unit of a scale bar.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScaleUnit {
    /// Kilometres.
    #[default]
    Kilometres,
    /// Statute miles.
    Miles,
}

/// The choices for a page.
#[derive(Debug, Clone, Copy, Default)]
pub struct PageSetup {
    /// Its size.
    pub paper: Paper,
    /// Whether it lies on its long side.
    pub is_landscape: bool,
    /// The unit of its scale bar.
    pub scale_unit: ScaleUnit,
}

impl PageSetup {
    /// Its short and long sides.
    pub fn millimetres(self) -> (f64, f64) {
        match self.paper {
            Paper::A4 => (210.0, 297.0),
            Paper::Letter => (215.9, 279.4),
        }
    }

    /// The name of the scale bar's unit, and its length in km.
    pub fn scale(self) -> (&'static str, f64) {
        match self.scale_unit {
            ScaleUnit::Kilometres => ("km", 1.0),
            ScaleUnit::Miles => ("miles", 1.609_344),
        }
    }

    pub(super) fn size(self) -> Point {
        let (short, long) = self.millimetres();
        let (width, height) = if self.is_landscape { (long, short) } else { (short, long) };
        ((width * UNITS_PER_MM).round(), (height * UNITS_PER_MM).round())
    }
}
