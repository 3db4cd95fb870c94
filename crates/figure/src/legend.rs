//! Classes of values with their colours, the same in QGIS and in pictures.

use skewmap_folder::{StoredErrorSurface, StoredSurface};
use skewmap_gis::qgis::Class;
use skewmap_isolines::{Classes, Levels, clean};
use skewmap_report::{Colour, ColourKey, Palette, class_colours};
use skewmap_text::short;

use crate::Subject;
use crate::error::Result;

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
    fn new(quantity: &str, classes: Classes, signed: bool, palette: Option<Palette>) -> Self {
        let palette =
            palette.unwrap_or(if signed { Palette::BlueRed } else { Palette::YellowBlue });
        let colours = class_colours(palette, classes.edges(), signed);
        Self { quantity: quantity.to_owned(), classes, palette, colours, flat_values: Vec::new() }
    }

    /// In the usual palette.
    pub(crate) fn covering(quantity: &str, levels: &Levels, range: (f32, f32)) -> Result<Self> {
        let classes = Classes::covering(levels, range.0, range.1)?;
        Ok(Self::new(quantity, classes, has_both_signs(range), None))
    }

    /// A map that has only a few values names them, in place of the classes that they fall in.
    pub(crate) fn of_surface(subject: Subject, surface: &StoredSurface) -> Self {
        let signed = subject.is_skew() || has_both_signs(surface.traced_range);
        let mut legend =
            Self::new(&subject.quantity(), surface.classes.clone(), signed, subject.style.palette);
        legend.flat_values = subject.flat_values();
        legend.flat_values.sort_by(f64::total_cmp);
        legend.flat_values.dedup();
        legend
    }

    pub(crate) fn of_error(subject: Subject, error: &StoredErrorSurface) -> Result<Self> {
        Self::covering(&subject.error_quantity(), &Levels::Automatic, error.range)
    }

    /// For a model that has no surface.
    pub(crate) fn of_stations(subject: Subject) -> Result<Self> {
        let range = subject.data.findings.station_range;
        let classes = Classes::covering(&Levels::Automatic, range.0, range.1)?;
        Ok(Self::new(
            "",
            classes,
            subject.is_skew() || has_both_signs(range),
            subject.style.palette,
        ))
    }

    pub(crate) fn class_of(&self, value: f64) -> usize {
        self.classes.levels().partition_point(|&level| level as f32 <= value as f32)
    }

    pub(crate) fn colour_of(&self, value: f64) -> Colour {
        self.colours[self.class_of(value)]
    }

    /// None unless the levels are evenly spaced.
    pub(crate) fn index_step(&self) -> Option<f64> {
        let levels = self.classes.levels();
        let step = levels.get(1)? - levels[0];
        let is_even = levels.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() < 1e-6);
        is_even.then(|| clean(INDEX_EVERY * step))
    }

    /// The classes from `first` to `last`.
    pub(crate) fn key(&self, first: usize, last: usize) -> ColourKey {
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
    pub(crate) fn skew_classes(&self) -> Vec<Class> {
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

fn has_both_signs((min, max): (f32, f32)) -> bool {
    min < 0.0 && max > 0.0
}
