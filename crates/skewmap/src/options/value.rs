//! An option's text into its value, and back; and the values that each type allows.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use skewmap_ingest::{Axis, LonLat, parse_degrees};
use skewmap_study::{Adoption, Correlation};
use skewmap_surface::Lambda;

use super::field::{Span, Value};
use crate::given::PublishedSkew;
use crate::settings::{
    AREA_UNITS, Area, GivenSkew, Length, LengthUnit, Mask, Neighbours, Smoothing,
};

/// No option means a larger number.
pub(super) const HUGE: f64 = 1e30;

macro_rules! plain_values {
    ($($kind:ty: $remedy:literal, $as_number:expr;)*) => {$(
        impl Value for $kind {
            const REMEDY: &str = $remedy;

            fn parse(text: &str) -> Option<Self> {
                text.trim().replace('−', "-").parse().ok()
            }

            fn text(&self) -> String {
                self.to_string()
            }

            fn is_allowed(&self, limits: Span) -> bool {
                limits.is_none_or(|limits| limits.contains(&$as_number(*self)))
            }
        }
    )*};
}

plain_values! {
    bool: "give true or false", f64::from;
    f64: "give a number, with a decimal point", f64::from;
    i32: "give a whole number", f64::from;
    u32: "give a whole number of zero or more", f64::from;
    u64: "give a whole number of zero or more", |count| count as f64;
    usize: "give a whole number of zero or more", |count| count as f64;
}

impl Value for String {
    fn parse(text: &str) -> Option<Self> {
        Some(text.to_owned())
    }

    fn text(&self) -> String {
        self.clone()
    }
}

/// The number of a month that is typed as its name.
pub(super) fn month_number(text: &str) -> Option<String> {
    let names =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let place = names.iter().position(|name| text.to_lowercase().starts_with(name))?;
    Some((place + 1).to_string())
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    text.split(',').map(f64::parse).collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub(super) fn named<T: Copy>(text: &str, names: &[(&str, T)]) -> Option<T> {
    names.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|(_, value)| *value)
}

pub(super) fn name_of<T: PartialEq>(value: &T, names: &[(&'static str, T)]) -> &'static str {
    names.iter().find(|(_, known)| known == value).map_or("", |(name, _)| name)
}

/// A number, and the unit after it.
fn with_unit<Unit: Copy>(text: &str, units: &[(&str, Unit)]) -> Option<(f64, Unit)> {
    let start = text.find(|c: char| c.is_alphabetic() && c != 'e' && c != 'E')?;
    f64::parse(&text[..start]).zip(named(text[start..].trim(), units))
}

const LENGTH_UNITS: [(&str, LengthUnit); 8] = [
    ("km", LengthUnit::Kilometres),
    ("m", LengthUnit::Metres),
    ("mm", LengthUnit::Millimetres),
    ("mi", LengthUnit::Miles),
    ("ft", LengthUnit::Feet),
    ("deg", LengthUnit::Degrees),
    ("min", LengthUnit::ArcMinutes),
    ("sec", LengthUnit::ArcSeconds),
];

impl Value for Length {
    const REMEDY: &str =
        "give a length above zero with its unit, as in 5km, 500m, 100mi, 0.1deg or 12min";

    fn parse(text: &str) -> Option<Self> {
        with_unit(text, &LENGTH_UNITS).map(|(value, unit)| Self::new(value, unit))
    }

    fn text(&self) -> String {
        format!("{}{}", self.value, name_of(&self.unit, &LENGTH_UNITS))
    }

    fn is_allowed(&self, _: Span) -> bool {
        (1e-9..1e6).contains(&self.km())
    }
}

impl Value for Area {
    const REMEDY: &str = "give an area above zero with its unit, as in 5000km2 or 2000mi2";

    fn parse(text: &str) -> Option<Self> {
        with_unit(text, &AREA_UNITS).map(|(value, unit)| Self::new(value, unit))
    }

    fn text(&self) -> String {
        format!("{}{}", self.value, self.unit_name())
    }

    fn is_allowed(&self, _: Span) -> bool {
        self.value > 0.0 && self.value < HUGE
    }
}

impl Value for Neighbours {
    const REMEDY: &str = "give a whole number from 1, or all";

    fn parse(text: &str) -> Option<Self> {
        named(text, &[("all", Self::All)]).or(usize::parse(text).map(Self::Nearest))
    }

    fn text(&self) -> String {
        if let Self::Nearest(count) = self { count.text() } else { "all".into() }
    }

    fn is_allowed(&self, _: Span) -> bool {
        *self != Self::Nearest(0)
    }
}

/// For a type that is a length, or else one of two words.
macro_rules! length_or_words {
    ($kind:ty, $with_length:ident, $first:literal: $one:ident, $second:literal: $other:ident) => {
        impl Value for $kind {
            const REMEDY: &str = concat!(
                "give a length above zero with its unit, as in 5km, 500m, 100mi, 0.1deg or 12min; or ",
                $first, ", or ", $second
            );

            fn parse(text: &str) -> Option<Self> {
                let word = named(text, &[($first, Self::$one), ($second, Self::$other)]);
                word.or(Length::parse(text).map(Self::$with_length))
            }

            fn text(&self) -> String {
                match self {
                    Self::$one => $first.into(),
                    Self::$other => $second.into(),
                    Self::$with_length(length) => length.text(),
                }
            }

            fn is_allowed(&self, _: Span) -> bool {
                !matches!(self, Self::$with_length(length) if !length.is_allowed(None))
            }
        }
    };
}

length_or_words!(Smoothing, Wavelength, "auto": Automatic, "none": Off);
length_or_words!(Mask, Beyond, "hull": Hull, "none": None);

/// A field and the value that it must have.
impl Value for (String, String) {
    const REMEDY: &str = "give a field and its value, as in NAME=Michigan";

    fn parse(text: &str) -> Option<Self> {
        let (field, value) = text.split_once('=')?;
        Some((field.trim().to_owned(), value.trim().trim_matches(['\'', '"']).to_owned()))
    }

    fn text(&self) -> String {
        format!("{}={}", self.0, self.1)
    }
}

impl Value for Lambda {
    const REMEDY: &str = "give a number of zero or more, or gcv";

    fn parse(text: &str) -> Option<Self> {
        named(text, &[("gcv", Self::Gcv)]).or(f64::parse(text).map(Self::Fixed))
    }

    fn text(&self) -> String {
        if let Self::Fixed(lambda) = self { lambda.text() } else { "gcv".into() }
    }

    fn is_allowed(&self, _: Span) -> bool {
        !matches!(self, Self::Fixed(lambda) if !(0.0..HUGE).contains(lambda))
    }
}

impl Value for Adoption {
    fn parse(text: &str) -> Option<Self> {
        Some(match text.to_lowercase().as_str() {
            "model" => Self::Model,
            "lowest" => Self::Lowest,
            name => Self::Named(name.to_owned()),
        })
    }

    fn text(&self) -> String {
        match self {
            Self::Named(name) => name.clone(),
            Self::Lowest => "lowest".into(),
            _ => "model".into(),
        }
    }
}

/// An extent.
impl Value for [f64; 4] {
    const REMEDY: &str =
        "give xmin,ymin,xmax,ymax with each minimum below its maximum, as in -92,30,-88,35";

    fn parse(text: &str) -> Option<Self> {
        numbers(text)
    }

    fn text(&self) -> String {
        self.map(|edge| edge.to_string()).join(",")
    }

    fn is_allowed(&self, _: Span) -> bool {
        let [xmin, ymin, xmax, ymax] = *self;
        self.iter().all(|edge| edge.abs() < HUGE) && xmin != xmax && ymin < ymax
    }
}

/// Bounds.
impl Value for (Option<f64>, Option<f64>) {
    const REMEDY: &str =
        "give the least and the greatest value, or none for either, as in 0,100 or 0,none";

    fn parse(text: &str) -> Option<Self> {
        let bound = |text: &str| match text.trim() {
            "" => Some(None),
            text if text.eq_ignore_ascii_case("none") => Some(None),
            text => f64::parse(text).map(|bound| Some(bound).filter(|bound| !bound.is_infinite())),
        };
        let (lower, upper) = text.split_once(',')?;
        bound(lower).zip(bound(upper))
    }

    fn text(&self) -> String {
        [self.0, self.1].map(|bound| bound.map_or("none".into(), |bound| bound.text())).join(",")
    }

    fn is_allowed(&self, _: Span) -> bool {
        self.0.unwrap_or(-HUGE) < self.1.unwrap_or(HUGE)
    }
}

impl Value for Correlation {
    const REMEDY: &str = "give three numbers, the last negative, as in 0.21,-0.17,-0.0058";

    fn parse(text: &str) -> Option<Self> {
        numbers(text).map(|[a, b, c]| Self { a, b, c })
    }

    fn text(&self) -> String {
        format!("{},{},{}", self.a, self.b, self.c)
    }

    fn is_allowed(&self, _: Span) -> bool {
        self.a.abs() < HUGE && (-HUGE..100.0).contains(&self.b) && (-HUGE..=0.0).contains(&self.c)
    }
}

impl Value for LonLat {
    const REMEDY: &str =
        "give longitude,latitude: longitude first and then latitude, in degrees, as in -89.5,32.3";

    fn parse(text: &str) -> Option<Self> {
        let (lon, lat) = text.split_once(',').filter(|(_, lat)| !lat.contains(','))?;
        Some(Self {
            lon: parse_degrees(lon.trim(), Axis::Longitude).ok()?,
            lat: parse_degrees(lat.trim(), Axis::Latitude).ok()?,
        })
    }

    fn text(&self) -> String {
        format!("{},{}", self.lon, self.lat)
    }

    fn is_allowed(&self, _: Span) -> bool {
        self.lon.abs() <= 360.0 && self.lat.abs() <= 90.0
    }
}

impl Value for PathBuf {
    const REMEDY: &str = "give a path";

    fn parse(text: &str) -> Option<Self> {
        Some(text.into())
    }

    fn parse_os(text: &OsStr) -> Option<Self> {
        Some(text.into())
    }

    fn text(&self) -> String {
        self.display().to_string()
    }

    fn is_allowed(&self, _: Span) -> bool {
        !self.as_os_str().is_empty()
    }
}

/// A covariate's name and raster.
impl Value for (String, PathBuf) {
    const REMEDY: &str = "give the covariate's name and its raster, as in precip_cm=rain.tif";

    fn parse(text: &str) -> Option<Self> {
        text.split_once('=').map(|(name, file)| (name.to_owned(), file.into()))
    }

    fn text(&self) -> String {
        format!("{}={}", self.0, self.1.display())
    }
}

impl GivenSkew {
    /// A file goes before a study of its name.
    pub(crate) fn of(text: &OsStr) -> Self {
        let study = text.to_str().and_then(PublishedSkew::named);
        match (f64::parse_os(text), study) {
            (Some(skew), _) => Self::Constant(skew),
            (None, Some(study)) if !Path::new(text).is_file() => Self::Published(study.name.into()),
            (None, _) => Self::Raster(text.into()),
        }
    }
}

impl Value for GivenSkew {
    const REMEDY: &str = "this is not a skew; give one from -9 to 9, a study's name, or a file";

    fn parse(text: &str) -> Option<Self> {
        Self::parse_os(text.as_ref())
    }

    fn parse_os(text: &OsStr) -> Option<Self> {
        Some(Self::of(text))
    }

    fn text(&self) -> String {
        match self {
            Self::Constant(skew) => skew.text(),
            Self::Raster(path) => path.text(),
            Self::Published(name) => name.clone(),
        }
    }

    fn is_allowed(&self, _: Span) -> bool {
        match self {
            Self::Constant(skew) => skew.abs() <= 9.0,
            Self::Raster(path) => path.is_allowed(None),
            Self::Published(_) => true,
        }
    }
}
