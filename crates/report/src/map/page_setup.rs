//! The paper that a map is drawn on.

use crate::svg::Point;

/// A picture's unit is CSS's pixel.
pub(crate) const UNITS_PER_INCH: f64 = 96.0;
pub(super) const UNITS_PER_MM: f64 = UNITS_PER_INCH / 25.4;

/// A size of paper. One that has a name is turned to fit the map.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 8.5 by 11 inches.
    Letter,
    /// 297 by 420 mm.
    A3,
    /// 11 by 17 inches.
    Tabloid,
    /// Any size, which is never turned.
    Custom {
        /// In micrometres.
        width: u32,
        /// In micrometres.
        height: u32,
    },
}

/// The unit of a figure's distances.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScaleUnit {
    /// Kilometres.
    #[default]
    Kilometres,
    /// Statute miles.
    Miles,
}

impl ScaleUnit {
    /// As a page prints it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Kilometres => "km",
            Self::Miles => "miles",
        }
    }

    /// Its length.
    pub(crate) fn km(self) -> f64 {
        match self {
            Self::Kilometres => 1.0,
            Self::Miles => 1.609_344,
        }
    }
}

/// The choices for a page.
#[derive(Debug, Clone, Copy, Default)]
pub struct PageSetup {
    /// Its size.
    pub paper: Paper,
    /// Whether it lies on its long side, if it can be turned.
    pub is_landscape: bool,
    /// The unit of its distances.
    pub scale_unit: ScaleUnit,
}

impl PageSetup {
    /// Its width and height.
    pub fn millimetres(self) -> (f64, f64) {
        let (short, long) = match self.paper {
            Paper::A4 => (210.0, 297.0),
            Paper::Letter => (215.9, 279.4),
            Paper::A3 => (297.0, 420.0),
            Paper::Tabloid => (279.4, 431.8),
            Paper::Custom { width, height } => {
                return (f64::from(width) / 1000.0, f64::from(height) / 1000.0);
            }
        };
        if self.is_landscape { (long, short) } else { (short, long) }
    }

    /// The units of the scale bar, its own first: each one's name, and its length in km.
    pub fn scales(self) -> [(&'static str, f64); 2] {
        let other = match self.scale_unit {
            ScaleUnit::Kilometres => ScaleUnit::Miles,
            ScaleUnit::Miles => ScaleUnit::Kilometres,
        };
        [self.scale_unit, other].map(|unit| (unit.name(), unit.km()))
    }

    pub(super) fn size(self) -> Point {
        let (width, height) = self.millimetres();
        (width * UNITS_PER_MM, height * UNITS_PER_MM)
    }
}
