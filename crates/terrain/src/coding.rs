//! The numbers by which programs store flow directions.

use crate::cells::STEPS;
use crate::directions::{EMPTY, NOWHERE};

/// A way to number the eight directions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Coding {
    /// Powers of two, clockwise from the east. HydroSHEDS and MERIT Hydro use them too.
    Esri,
    /// 1 to 8, anticlockwise from the east.
    TauDem,
    /// Powers of two, clockwise from the north-east.
    Whitebox,
    /// 1 to 8, anticlockwise from the north-east; negative where water leaves the model.
    Grass,
    /// As on a numeric keypad.
    PcRaster,
    /// 0 to 7, clockwise from the north.
    Saga,
}

impl Coding {
    /// The commoner of two that use the same numbers comes first.
    const ALL: [Self; 6] =
        [Self::Esri, Self::TauDem, Self::Whitebox, Self::Grass, Self::PcRaster, Self::Saga];

    /// That of a raster with rows of `cols` values, the first in the north. None if it is not one of
    /// flow directions.
    ///
    /// Under a wrong coding, streams turn more, and cells along a valley point at each other.
    pub fn of(values: &[f32], cols: usize) -> Option<Self> {
        let reads_all = |coding: &Self| values.iter().all(|&value| coding.read(value).is_some());
        let codings = Self::ALL.into_iter().filter(reads_all);
        codings.min_by_key(|coding| {
            let trial = coding.tried_on(values, cols);
            (trial.facing + trial.sinks, trial.turning)
        })
    }

    /// Whether so few cells point at each other under it that it can be the raster's own.
    pub fn fits(self, values: &[f32], cols: usize) -> bool {
        let trial = self.tried_on(values, cols);
        1000 * trial.facing <= trial.cells
    }

    /// The program that it is known by.
    pub fn program(self) -> &'static str {
        match self {
            Self::Esri => "ArcGIS or HydroSHEDS",
            Self::TauDem => "TauDEM",
            Self::Whitebox => "Whitebox",
            Self::Grass => "GRASS",
            Self::PcRaster => "PCRaster",
            Self::Saga => "SAGA",
        }
    }

    /// Clockwise from the east.
    fn codes(self) -> [f32; 8] {
        match self {
            Self::Esri => [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0],
            Self::TauDem => [1.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0],
            Self::Whitebox => [2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0, 1.0],
            Self::Grass => [8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0],
            Self::PcRaster => [6.0, 3.0, 2.0, 1.0, 4.0, 7.0, 8.0, 9.0],
            Self::Saga => [2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 0.0, 1.0],
        }
    }

    /// None for a value that it does not have.
    pub(crate) fn read(self, value: f32) -> Option<u8> {
        if let Some(direction) = self.codes().iter().position(|&code| code == value) {
            return Some(direction as u8);
        }
        match (self, value) {
            _ if value.is_nan() => Some(EMPTY),
            // The sea, as an unsigned and as a signed byte.
            (Self::Esri, 247.0 | -9.0) => Some(EMPTY),
            (Self::Grass, -8.0..=-1.0) if value.fract() == 0.0 => Some(EMPTY),
            // River mouths and sinks.
            (_, 0.0) | (Self::Esri, 255.0 | -1.0 | -2.0) => Some(NOWHERE),
            (Self::PcRaster, 5.0) | (Self::Saga, -1.0) => Some(NOWHERE),
            _ => None,
        }
    }

    /// On up to 500 rows.
    fn tried_on(self, values: &[f32], cols: usize) -> Trial {
        let rows = values.len() / cols;
        let direction_at = |col: usize, row: usize| {
            let value = (col < cols && row < rows).then(|| values[row * cols + col]);
            value.and_then(|value| self.read(value)).unwrap_or(EMPTY)
        };
        let mut trial = Trial::default();
        for row in (0..rows).step_by(rows.div_ceil(500)) {
            for col in 0..cols {
                let direction = direction_at(col, row);
                trial.sinks += usize::from(direction == NOWHERE);
                let Some(&(right, down)) = STEPS.get(usize::from(direction)) else { continue };
                let next =
                    direction_at(col.wrapping_add_signed(right), row.wrapping_add_signed(down));
                if next < NOWHERE {
                    let turn = next.abs_diff(direction);
                    trial.cells += 1;
                    trial.facing += usize::from(turn == 4);
                    trial.turning += usize::from(turn.min(8 - turn));
                }
            }
        }
        trial
    }
}

/// What water would do under a coding.
#[derive(Default)]
struct Trial {
    /// Those that pass it on to a cell that does too.
    cells: usize,
    /// Those of them that get it straight back.
    facing: usize,
    /// The sum of its turns, in eighths of a circle.
    turning: usize,
    sinks: usize,
}
