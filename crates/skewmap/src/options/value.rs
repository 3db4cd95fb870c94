//! An option's text into its value, and back. An error is the remedy.

use std::ffi::OsStr;
use std::path::PathBuf;

use skewmap_ingest::{AreaUnit, Axis, LonLat, parse_degrees};
use skewmap_study::{Adoption, Correlation};
use skewmap_surface::{Idw, Lambda};

use crate::settings::{Area, GivenSkew, Length, LengthUnit, Mask, Neighbours, Smoothing};

pub(super) type Parsed<T> = Result<T, String>;

/// A value that can be typed.
pub(super) trait Value: Sized {
    fn parse(text: &str) -> Parsed<Self>;

    /// Text that parses to the same value.
    fn text(&self) -> String;

    /// Only a path need not be Unicode.
    fn parse_os(text: &OsStr) -> Parsed<Self> {
        Self::parse(text.to_str().ok_or("give it as Unicode text")?)
    }

    fn names() -> Vec<&'static str> {
        Vec::new()
    }
}

/// A field of the settings: one value, an optional one, or a list.
pub(super) trait Slot {
    fn store(&mut self, text: &OsStr) -> Parsed<()>;
    fn texts(&self) -> Vec<String>;
    fn choices(&self) -> Vec<&'static str>;
}

impl<T: Value> Slot for T {
    fn store(&mut self, text: &OsStr) -> Parsed<()> {
        *self = T::parse_os(text)?;
        Ok(())
    }

    fn texts(&self) -> Vec<String> {
        vec![self.text()]
    }

    fn choices(&self) -> Vec<&'static str> {
        T::names()
    }
}

impl<T: Value> Slot for Option<T> {
    fn store(&mut self, text: &OsStr) -> Parsed<()> {
        *self = Some(T::parse_os(text)?);
        Ok(())
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }

    fn choices(&self) -> Vec<&'static str> {
        T::names()
    }
}

impl<T: Value> Slot for Vec<T> {
    fn store(&mut self, text: &OsStr) -> Parsed<()> {
        self.push(T::parse_os(text)?);
        Ok(())
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }

    fn choices(&self) -> Vec<&'static str> {
        T::names()
    }
}

/// A switch that is off counts as not set.
impl Slot for bool {
    fn store(&mut self, text: &OsStr) -> Parsed<()> {
        *self = text.to_string_lossy().parse().map_err(|_| "give true or false")?;
        Ok(())
    }

    fn texts(&self) -> Vec<String> {
        if *self { vec!["true".to_owned()] } else { Vec::new() }
    }

    fn choices(&self) -> Vec<&'static str> {
        Vec::new()
    }
}

macro_rules! plain_values {
    ($($kind:ty: $remedy:literal,)*) => {$(
        impl Value for $kind {
            fn parse(text: &str) -> Parsed<Self> {
                text.parse().map_err(|_| $remedy.into())
            }

            fn text(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

plain_values! {
    String: "give a text",
    i32: "give a whole number",
    u32: "give a whole number of zero or more",
    u64: "give a whole number of zero or more",
    usize: "give a whole number of zero or more",
}

impl Value for f64 {
    fn parse(text: &str) -> Parsed<Self> {
        text.trim().replace('−', "-").parse().map_err(|_| NUMBER.into())
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

const NUMBER: &str = "give a number, with a decimal point";

fn require(holds: bool, remedy: &str) -> Parsed<()> {
    if holds { Ok(()) } else { Err(remedy.to_owned()) }
}

fn number(text: &str) -> Parsed<f64> {
    let number = <f64 as Value>::parse(text)?;
    require(number.abs() < 1e30, NUMBER)?;
    Ok(number)
}

pub(super) fn finite(text: &str) -> Parsed<()> {
    number(text).map(drop)
}

pub(super) fn positive(text: &str) -> Parsed<()> {
    require(number(text)? > 0.0, "give a number above zero")
}

pub(super) fn not_negative(text: &str) -> Parsed<()> {
    require(number(text)? >= 0.0, "give a number of zero or more")
}

pub(super) fn power(text: &str) -> Parsed<()> {
    let is_allowed = number(text).is_ok_and(|power| (0.0..=Idw::MAX_POWER).contains(&power));
    require(is_allowed, &format!("give a power from 0 to {}", Idw::MAX_POWER))
}

pub(super) fn return_period(text: &str) -> Parsed<()> {
    let is_allowed = number(text).is_ok_and(|years| (1.001..=1e5).contains(&years));
    require(is_allowed, "give years from 1.001 to 100000, as in 2,10,100")
}

pub(super) fn confidence(text: &str) -> Parsed<()> {
    let is_allowed = number(text).is_ok_and(|level| (0.5..=0.999).contains(&level));
    require(is_allowed, "give a level from 0.5 to 0.999, as in 0.9 for the 5% and 95% limits")
}

pub(super) fn dpi(text: &str) -> Parsed<()> {
    require(
        text.parse().is_ok_and(|dots: u32| (30..=1200).contains(&dots)),
        "give a whole number from 30 to 1200",
    )
}

pub(super) fn threads(text: &str) -> Parsed<()> {
    require(
        text.parse().is_ok_and(|count: u32| (1..=1024).contains(&count)),
        "give a whole number from 1 to 1024",
    )
}

/// A month's number, which may be typed as its name.
pub(super) fn month(text: &str) -> Parsed<u32> {
    let names =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    for (month, name) in (1..).zip(names) {
        if text.to_lowercase().starts_with(name) || text.parse() == Ok(month) {
            return Ok(month);
        }
    }
    Err("give a month from 1 to 12".into())
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    text.split(',').map(number).collect::<Parsed<Vec<_>>>().ok()?.try_into().ok()
}

/// A positive number, and the unit after it.
fn with_unit<Unit: Copy>(text: &str, units: &[(&str, Unit)]) -> Option<(f64, Unit)> {
    let start = text.find(|c: char| c.is_alphabetic() && c != 'e' && c != 'E')?;
    let value = number(&text[..start]).ok().filter(|&value| value > 0.0)?;
    let (_, unit) =
        units.iter().find(|(name, _)| name.eq_ignore_ascii_case(text[start..].trim()))?;
    Some((value, *unit))
}

pub(super) fn name_of<T: PartialEq>(value: &T, named: &[(&'static str, T)]) -> &'static str {
    named.iter().find(|(_, known)| known == value).map_or("", |(name, _)| name)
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
pub(super) const AREA_UNITS: [(&str, AreaUnit); 2] =
    [("km2", AreaUnit::Km2), ("mi2", AreaUnit::Mi2)];

impl Value for Length {
    fn parse(text: &str) -> Parsed<Self> {
        match with_unit(text, &LENGTH_UNITS).map(|(value, unit)| Self::new(value, unit)) {
            Some(length) if (1e-9..1e6).contains(&length.km()) => Ok(length),
            _ => Err(
                "give a length above zero with its unit, as in 5km, 500m, 100mi, 0.1deg or 12min"
                    .into(),
            ),
        }
    }

    fn text(&self) -> String {
        format!("{}{}", self.value, name_of(&self.unit, &LENGTH_UNITS))
    }
}

impl Value for Area {
    fn parse(text: &str) -> Parsed<Self> {
        let (value, unit) = with_unit(text, &AREA_UNITS)
            .ok_or("give an area above zero with its unit, as in 5000km2 or 2000mi2")?;
        Ok(Self::new(value, unit))
    }

    fn text(&self) -> String {
        format!("{}{}", self.value, name_of(&self.unit, &AREA_UNITS))
    }
}

impl Value for Neighbours {
    fn parse(text: &str) -> Parsed<Self> {
        match text.parse() {
            _ if text.eq_ignore_ascii_case("all") => Ok(Self::All),
            Ok(count @ 1..) => Ok(Self::Nearest(count)),
            _ => Err("give a whole number from 1, or all".into()),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Nearest(count) => count.to_string(),
            Self::All => "all".into(),
        }
    }
}

impl Value for Smoothing {
    fn parse(text: &str) -> Parsed<Self> {
        match text.to_lowercase().as_str() {
            "auto" => Ok(Self::Automatic),
            "none" => Ok(Self::Off),
            _ => Length::parse(text)
                .map(Self::Wavelength)
                .map_err(|remedy| format!("{remedy}; or auto, or none")),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Automatic => "auto".into(),
            Self::Off => "none".into(),
            Self::Wavelength(length) => length.text(),
        }
    }
}

impl Value for Mask {
    fn parse(text: &str) -> Parsed<Self> {
        match text.to_lowercase().as_str() {
            "none" => Ok(Self::None),
            "hull" => Ok(Self::Hull),
            _ => Length::parse(text)
                .map(Self::Beyond)
                .map_err(|remedy| format!("{remedy}; or hull, or none")),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::None => "none".into(),
            Self::Hull => "hull".into(),
            Self::Beyond(length) => length.text(),
        }
    }
}

/// A field and the value that it must have.
impl Value for (String, String) {
    fn parse(text: &str) -> Parsed<Self> {
        let (field, value) =
            text.split_once('=').ok_or("give a field and its value, as in NAME=Michigan")?;
        Ok((field.trim().to_owned(), value.trim().trim_matches(['\'', '"']).to_owned()))
    }

    fn text(&self) -> String {
        format!("{}={}", self.0, self.1)
    }
}

impl Value for Lambda {
    fn parse(text: &str) -> Parsed<Self> {
        if text.eq_ignore_ascii_case("gcv") {
            return Ok(Self::Gcv);
        }
        not_negative(text).map_err(|remedy| format!("{remedy}, or gcv"))?;
        Ok(Self::Fixed(number(text)?))
    }

    fn text(&self) -> String {
        match self {
            Self::Gcv => "gcv".into(),
            Self::Fixed(lambda) => lambda.to_string(),
        }
    }
}

impl Value for Adoption {
    fn parse(text: &str) -> Parsed<Self> {
        Ok(match text.to_lowercase().as_str() {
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
    fn parse(text: &str) -> Parsed<Self> {
        match numbers(text) {
            Some(edges @ [xmin, ymin, xmax, ymax]) if xmin != xmax && ymin < ymax => Ok(edges),
            _ => Err(
                "give xmin,ymin,xmax,ymax with each minimum below its maximum, as in -92,30,-88,35"
                    .into(),
            ),
        }
    }

    fn text(&self) -> String {
        self.map(|edge| edge.to_string()).join(",")
    }
}

impl Value for Correlation {
    fn parse(text: &str) -> Parsed<Self> {
        match numbers(text) {
            Some([a, b, c]) if c <= 0.0 && b < 100.0 => Ok(Self { a, b, c }),
            _ => Err("give three numbers, the last negative, as in 0.21,-0.17,-0.0058".into()),
        }
    }

    fn text(&self) -> String {
        format!("{},{},{}", self.a, self.b, self.c)
    }
}

impl Value for LonLat {
    fn parse(text: &str) -> Parsed<Self> {
        let [lon, lat] = text.split(',').collect::<Vec<_>>()[..] else {
            return Err("give longitude,latitude, as in -89.5,32.3".into());
        };
        match (
            parse_degrees(lon.trim(), Axis::Longitude),
            parse_degrees(lat.trim(), Axis::Latitude),
        ) {
            (Ok(lon), Ok(lat)) => Ok(Self { lon, lat }),
            _ => Err("give longitude first and then latitude, in degrees, as in -89.5,32.3".into()),
        }
    }

    fn text(&self) -> String {
        format!("{},{}", self.lon, self.lat)
    }
}

impl Value for PathBuf {
    fn parse(text: &str) -> Parsed<Self> {
        Self::parse_os(text.as_ref())
    }

    fn parse_os(text: &OsStr) -> Parsed<Self> {
        require(!text.is_empty(), "give a path")?;
        Ok(text.into())
    }

    fn text(&self) -> String {
        self.display().to_string()
    }
}

/// A covariate's name and raster.
impl Value for (String, PathBuf) {
    fn parse(text: &str) -> Parsed<Self> {
        let (name, file) = text
            .split_once('=')
            .ok_or("give the covariate's name and its raster, as in precip_cm=rain.tif")?;
        Ok((name.to_owned(), file.into()))
    }

    fn text(&self) -> String {
        format!("{}={}", self.0, self.1.display())
    }
}

impl Value for GivenSkew {
    fn parse(text: &str) -> Parsed<Self> {
        Self::parse_os(text.as_ref())
    }

    fn parse_os(text: &OsStr) -> Parsed<Self> {
        match <f64 as Value>::parse(&text.to_string_lossy()) {
            Ok(skew) if skew.abs() <= 9.0 => Ok(Self::Constant(skew)),
            Ok(_) => Err("this is not a skew; give one from -9 to 9, or a raster".into()),
            Err(_) => Ok(Self::Raster(PathBuf::parse_os(text)?)),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Constant(skew) => skew.to_string(),
            Self::Raster(path) => path.text(),
        }
    }
}
