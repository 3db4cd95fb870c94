//! Classes of values with their colours, the same in QGIS and in pictures.

use skewmap_gis::qgis::Class;
use skewmap_isolines::{Classes, Levels, clean};
use skewmap_report::{Colour, ColourKey, Palette, class_colours};
use skewmap_text::{number, short};

use crate::error::Result;
use crate::log::Log;

/// Station skews scatter far more than a map of them, so they have classes of their own.
const SKEW_CLASSES: [(f64, f64, &str); 5] = [
    (-100.0, -0.6, "Below −0.6"),
    (-0.6, -0.2, "−0.6 to −0.2"),
    (-0.2, 0.2, "−0.2 to 0.2"),
    (0.2, 0.6, "0.2 to 0.6"),
    (0.6, 100.0, "Above 0.6"),
];
/// Every so many lines, one is heavier.
const INDEX_EVERY: f64 = 5.0;

pub(crate) struct Legend {
    pub(crate) quantity: String,
    pub(crate) classes: Classes,
    palette: Palette,
    colours: Vec<Colour>,
    /// All the values of a map that has only a few, rising.
    flat_values: Vec<f64>,
}

impl Legend {
    /// Values that can have either sign diverge from zero.
    pub(crate) fn new(
        quantity: &str,
        levels: &Levels,
        (min, max): (f32, f32),
        signed: bool,
        palette: Option<Palette>,
    ) -> Result<Self> {
        let classes = Classes::covering(levels, min, max)?;
        let signed = signed || min < 0.0 && max > 0.0;
        let palette =
            palette.unwrap_or(if signed { Palette::BlueRed } else { Palette::YellowBlue });
        let colours = class_colours(palette, classes.edges(), signed);
        Ok(Self {
            quantity: quantity.to_owned(),
            classes,
            palette,
            colours,
            flat_values: Vec::new(),
        })
    }

    /// Has the legend name these values, in place of the classes that they fall in.
    pub(super) fn name_values(&mut self, mut values: Vec<f64>) {
        values.sort_by(f64::total_cmp);
        values.dedup();
        self.flat_values = values;
    }

    pub(crate) fn warn_if_no_lines(&self, (min, max): (f32, f32), log: &Log) {
        if self.classes.levels().is_empty() {
            let [min, max] = [min, max].map(|value| number(value.to_string().parse().ok()));
            log.warn(format!("there are no isolines: no level lies within the values' range, {min} to {max}; give a smaller --interval, or --levels"));
        }
    }

    pub(super) fn class_of(&self, value: f64) -> usize {
        self.classes.levels().partition_point(|&level| level as f32 <= value as f32)
    }

    pub(crate) fn colour_of(&self, value: f64) -> Colour {
        self.colours[self.class_of(value)]
    }

    /// None unless the levels are evenly spaced.
    pub(super) fn index_step(&self) -> Option<f64> {
        let levels = self.classes.levels();
        let step = levels.get(1)? - levels[0];
        let is_even = levels.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() < 1e-6);
        is_even.then(|| clean(INDEX_EVERY * step))
    }

    /// The classes from `first` to `last`.
    pub(super) fn key(&self, first: usize, last: usize) -> ColourKey {
        if self.flat_values.is_empty() {
            return ColourKey::Bar(
                self.classes.edges()[first..=last + 1].to_vec(),
                self.colours[first..=last].to_vec(),
            );
        }
        ColourKey::Swatches(
            self.labelled_classes().into_iter().map(|class| (class.colour, class.label)).collect(),
        )
    }

    pub(crate) fn labelled_classes(&self) -> Vec<Class> {
        let mut classes = Vec::new();
        for (class, (edges, &colour)) in
            self.classes.edges().windows(2).zip(&self.colours).enumerate()
        {
            let own = self.flat_values.iter().filter(|&&value| self.class_of(value) == class);
            let label = match &own.map(|&value| short(value)).collect::<Vec<_>>()[..] {
                _ if self.flat_values.is_empty() => format!("{} to {}", edges[0], edges[1]),
                [] => continue,
                [first, _, .., last] => format!("{first} to {last}"),
                values => values.join(" and "),
            };
            classes.push(Class {
                lower: edges[0],
                upper: edges[1],
                colour,
                label: label.replace('-', "−"),
            });
        }
        classes
    }

    /// The classes of the stations' own skews.
    pub(super) fn skew_classes(&self) -> Vec<Class> {
        let colours = class_colours(self.palette, &[-1.0, -0.6, -0.2, 0.2, 0.6, 1.0], true);
        let class = |((lower, upper, label), colour): ((f64, f64, &str), Colour)| Class {
            lower,
            upper,
            colour,
            label: label.to_owned(),
        };
        SKEW_CLASSES.into_iter().zip(colours).map(class).collect()
    }
}
