//! The values that only a page has: its size, and colours.

use skewmap_report::{Colour, Paper, hex};

use super::field::{Span, Value};
use super::value::{name_of, named};

const PAPERS: [(&str, Paper); 4] =
    [("a4", Paper::A4), ("letter", Paper::Letter), ("a3", Paper::A3), ("tabloid", Paper::Tabloid)];
/// Each with its length in micrometres.
const UNITS: [(&str, f64); 3] = [("mm", 1_000.0), ("cm", 10_000.0), ("in", 25_400.0)];

impl Value for Paper {
    const REMEDY: &str = "give a4, letter, a3 or tabloid; or a width and a height from 50 to 1500 mm, \
        as in 180x120mm or 7x9in, neither over four times the other";

    fn parse(text: &str) -> Option<Self> {
        if let Some(paper) = named(text.trim(), &PAPERS) {
            return Some(paper);
        }
        let text = text.to_lowercase().replace('×', "x").replace(' ', "");
        let (unit, length) = UNITS.into_iter().find(|(unit, _)| text.ends_with(unit))?;
        let (width, height) = text.split_once('x')?;
        let side =
            |text: &str| Some((f64::parse(text.trim_end_matches(unit))? * length).round() as u32);
        Some(Self::Custom { width: side(width)?, height: side(height)? })
    }

    fn text(&self) -> String {
        match *self {
            Self::Custom { width, height } => {
                format!("{}x{}mm", f64::from(width) / 1000.0, f64::from(height) / 1000.0)
            }
            _ => name_of(self, &PAPERS).to_owned(),
        }
    }

    fn is_allowed(&self, _: Span) -> bool {
        let Self::Custom { width, height } = *self else { return true };
        let (short, long) = (width.min(height), width.max(height));
        short >= 50_000 && long <= 1_500_000 && long <= 4 * short
    }
}

impl Value for Colour {
    const REMEDY: &str = "give a colour as in #2166ac, or by its name in CSS, as in navy";

    fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        // A shell takes a number sign for the start of a comment, so it may be left out.
        let colour = [text.to_owned(), format!("#{text}")].iter().find_map(|own| own.parse().ok());
        let svgtypes::Color { red, green, blue, alpha } = colour?;
        (alpha == 255).then_some([red, green, blue])
    }

    fn text(&self) -> String {
        hex(*self)
    }
}
