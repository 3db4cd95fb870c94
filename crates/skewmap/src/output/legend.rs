//! Classes of values with their colours, the same in QGIS and in pictures.

use skewmap_gis::qgis::Class;
use skewmap_isolines::{Classes, Levels};
use skewmap_report::{Colour, Palette};

use crate::csv_text::number;
use crate::error::Result;
use crate::log::Log;

pub(crate) struct Legend {
    pub(crate) quantity: String,
    pub(crate) classes: Classes,
    pub(crate) colours: Vec<Colour>,
}

impl Legend {
    /// Values that can have either sign diverge from zero.
    pub(crate) fn new(
        quantity: &str,
        levels: &Levels,
        (min, max): (f32, f32),
        signed: bool,
    ) -> Result<Self> {
        let classes = Classes::covering(levels, min, max)?;
        let palette =
            if signed || min < 0.0 && max > 0.0 { Palette::Diverging } else { Palette::Sequential };
        Ok(Self {
            quantity: quantity.to_owned(),
            colours: palette.colours(classes.edges()),
            classes,
        })
    }

    pub(crate) fn warn_if_no_lines(&self, (min, max): (f32, f32), log: &Log) {
        if self.classes.levels().is_empty() {
            let [min, max] = [min, max].map(|value| number(value.to_string().parse().ok()));
            log.warn(format!("there are no isolines: no level lies within the values' range, {min} to {max}; give a smaller --interval, or --levels"));
        }
    }

    pub(crate) fn colour_of(&self, value: f64) -> Colour {
        self.colours[self.classes.levels().partition_point(|&level| level <= value)]
    }

    pub(crate) fn for_qgis(&self) -> Vec<Class> {
        let class = |(edges, &colour): (&[f64], _)| Class {
            lower: edges[0],
            upper: edges[1],
            colour,
            label: format!("{} to {}", edges[0], edges[1]),
        };
        self.classes.edges().windows(2).zip(&self.colours).map(class).collect()
    }
}
