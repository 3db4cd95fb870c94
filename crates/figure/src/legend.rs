//! Classes of values with their colours, the same in QGIS and in pictures.

use skewmap_folder::{StoredErrorSurface, StoredFloods, StoredSideMap, StoredSurface};
use skewmap_gis::qgis::Class;
use skewmap_isolines::{Classes, Levels, clean};
use skewmap_report::{Colour, ColourKey, Palette, Ramp, class_colours};
use skewmap_text::short;

use crate::error::Result;
use crate::{FigureStyle, Subject};

/// Station skews scatter far more than a map of them, so they have classes of their own.
const SKEW_CLASSES: [(f64, f64, &str); 5] = [
    (-100.0, -0.6, "Below −0.6"),
    (-0.6, -0.2, "−0.6 to −0.2"),
    (-0.2, 0.2, "−0.2 to 0.2"),
    (0.2, 0.6, "0.2 to 0.6"),
    (0.6, 100.0, "Above 0.6"),
];
/// Among lines alone, a station is open or filled.
const SKEW_SIGNS: [(f64, f64, &str); 2] = [(-100.0, 0.0, "Negative"), (0.0, 100.0, "Positive")];
/// The skew at which the colours of a map with the usual interval are at full strength.
const USUAL_REACH: f64 = 0.35;

pub(crate) struct Legend {
    pub(crate) quantity: String,
    pub(crate) classes: Classes,
    ramp: Ramp,
    colours: Vec<Colour>,
    /// All the values of a map that has only a few, rising.
    flat_values: Vec<f64>,
}

impl Legend {
    /// Values that can have either sign diverge from zero.
    fn new(quantity: &str, classes: Classes, signed: bool, ramp: Ramp) -> Self {
        let colours = class_colours(&ramp, classes.edges(), signed);
        Self { quantity: quantity.to_owned(), classes, ramp, colours, flat_values: Vec::new() }
    }

    /// In the usual palette.
    pub(crate) fn covering(quantity: &str, levels: &Levels, range: (f32, f32)) -> Result<Self> {
        let classes = Classes::covering(levels, range.0, range.1)?;
        let signed = has_both_signs(range);
        Ok(Self::new(quantity, classes, signed, Ramp::of(usual_palette(signed))))
    }

    /// A map that has only a few values names them, in place of the classes that they fall in.
    pub(crate) fn of_surface(subject: Subject, surface: &StoredSurface) -> Self {
        let signed = subject.is_skew() || has_both_signs(surface.traced_range);
        let mut legend = Self::new(
            &subject.quantity(),
            surface.classes.clone(),
            signed,
            subject.style.ramp(usual_palette(signed)),
        );
        legend.flat_values = subject.flat_values();
        legend.flat_values.sort_by(f64::total_cmp);
        legend.flat_values.dedup();
        legend
    }

    /// Its classes may be fine, yet a slight pattern must look slight.
    pub(crate) fn of_pattern(subject: Subject, pattern: &StoredSideMap) -> Self {
        let signed = subject.is_skew();
        let ramp = subject.style.ramp(usual_palette(signed)).reaching(USUAL_REACH);
        Self::new("Kriged pattern, not adopted", pattern.classes.clone(), signed, ramp)
    }

    pub(crate) fn of_floods(floods: &StoredFloods, map: &StoredSideMap) -> Self {
        let unit = floods.flow_symbol().unwrap_or("in the unit of the peaks".into());
        let quantity = format!("100-year flood, {unit}");
        Self::new(&quantity, map.classes.clone(), false, Ramp::of(usual_palette(false)))
    }

    pub(crate) fn of_error(subject: Subject, error: &StoredErrorSurface) -> Result<Self> {
        Self::covering(&subject.error_quantity(), &Levels::Automatic, error.range)
    }

    /// For a model that has no surface.
    pub(crate) fn of_stations(subject: Subject) -> Result<Self> {
        let range = subject.data.findings.station_range;
        let classes = Classes::covering(&Levels::Automatic, range.0, range.1)?;
        let signed = subject.is_skew() || has_both_signs(range);
        Ok(Self::new("", classes, signed, subject.style.ramp(usual_palette(signed))))
    }

    pub(crate) fn in_greys(&self) -> Self {
        Self::new(&self.quantity, self.classes.clone(), false, Ramp::of(Palette::Grey))
    }

    pub(crate) fn class_of(&self, value: f64) -> usize {
        self.classes.levels().partition_point(|&level| level as f32 <= value as f32)
    }

    pub(crate) fn colour_of(&self, value: f64) -> Colour {
        self.colours[self.class_of(value)]
    }

    /// None unless the levels are evenly spaced.
    pub(crate) fn interval(&self) -> Option<f64> {
        let levels = self.classes.levels();
        let marks = if levels.len() > 1 { levels } else { self.classes.edges() };
        let step = marks[1] - marks[0];
        let is_even = marks.windows(2).all(|pair| ((pair[1] - pair[0]) / step - 1.0).abs() < 1e-6);
        (is_even && !levels.is_empty()).then(|| clean(step))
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
    pub(crate) fn skew_classes(&self, style: &FigureStyle) -> Vec<Class> {
        let (bounds, colours) = if style.is_lines() {
            (&SKEW_SIGNS[..], vec![[255; 3], [0; 3]])
        } else {
            (&SKEW_CLASSES[..], class_colours(&self.ramp, &[-1.0, -0.6, -0.2, 0.2, 0.6, 1.0], true))
        };
        let class = |((lower, upper, label), colour): ((f64, f64, &str), Colour)| Class {
            lower,
            upper,
            colour,
            label: label.to_owned(),
        };
        bounds.iter().copied().zip(colours).map(class).collect()
    }
}

fn usual_palette(is_signed: bool) -> Palette {
    if is_signed { Palette::BlueRed } else { Palette::YellowBlue }
}

fn has_both_signs((min, max): (f32, f32)) -> bool {
    min < 0.0 && max > 0.0
}
