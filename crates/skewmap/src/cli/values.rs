//! The text of an option into its value. An error is the remedy, which clap prints after the value.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use skewmap_ingest::{Axis, KM2_PER_MI2, LonLat, parse_degrees};
use skewmap_isolines::clean;
use skewmap_study::{Correlation, Smooth};
use skewmap_surface::{Idw, Lambda, Space};

pub(super) const KM_PER_MILE: f64 = 1.609_344;

type Parsed<T> = Result<T, String>;

/// One of a few names, each standing for a value of another crate's type.
pub(super) fn choice<T: Copy + Send + Sync + 'static, const N: usize>(
    options: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let value =
        move |name: String| options.iter().find(|option| option.0 == name).unwrap_or(&options[0]).1;
    PossibleValuesParser::new(options.map(|(name, _)| name)).map(value)
}

/// A length on the ground, or an angle along a meridian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Length {
    Km(f64),
    Degrees(f64),
}

/// A positive number and the unit after it, in lower case.
fn with_unit(text: &str) -> Option<(f64, String)> {
    let start = text.find(|c: char| c.is_alphabetic() && c != 'e' && c != 'E')?;
    Some((positive(&text[..start]).ok()?, text[start..].trim().to_lowercase()))
}

impl Length {
    pub(super) fn parse(text: &str) -> Parsed<Self> {
        let length = with_unit(text).and_then(|(number, unit)| match unit.as_str() {
            "km" => Some(Self::Km(number)),
            "m" => Some(Self::Km(number / 1000.0)),
            "mm" => Some(Self::Km(number / 1e6)),
            "mi" => Some(Self::Km(number * KM_PER_MILE)),
            "ft" => Some(Self::Km(number * KM_PER_MILE / 5280.0)),
            "deg" => Some(Self::Degrees(number)),
            "min" => Some(Self::Degrees(number / 60.0)),
            "sec" => Some(Self::Degrees(number / 3600.0)),
            _ => None,
        });
        let remedy =
            "give a length above zero with its unit, as in 5km, 500m, 100mi, 0.1deg or 12min";
        length.filter(|length| (1e-9..1e6).contains(&length.km())).ok_or(remedy.into())
    }

    pub(super) fn km(self) -> f64 {
        match self {
            Self::Km(km) => km,
            Self::Degrees(degrees) => degrees * Space::Sphere.km_per_unit(),
        }
    }

    pub(crate) fn in_units_of(self, space: Space) -> f64 {
        match (self, space) {
            (Self::Degrees(degrees), Space::Sphere) => degrees,
            _ => clean(self.km() / space.km_per_unit()),
        }
    }
}

pub(super) fn finite(text: &str) -> Parsed<f64> {
    text.trim()
        .replace('−', "-")
        .parse()
        .ok()
        .filter(|number: &f64| number.abs() < 1e30)
        .ok_or("give a number, with a decimal point".into())
}

pub(super) fn positive(text: &str) -> Parsed<f64> {
    Some(finite(text)?).filter(|&number| number > 0.0).ok_or("give a number above zero".into())
}

pub(super) fn not_negative(text: &str) -> Parsed<f64> {
    Some(finite(text)?)
        .filter(|&number| number >= 0.0)
        .ok_or("give a number of zero or more".into())
}

pub(super) fn power(text: &str) -> Parsed<f64> {
    not_negative(text)
        .ok()
        .filter(|&power| power <= Idw::MAX_POWER)
        .ok_or(format!("give a power from 0 to {}", Idw::MAX_POWER))
}

/// `all` is the largest number.
pub(super) fn neighbours(text: &str) -> Parsed<usize> {
    let count = if text.eq_ignore_ascii_case("all") { Some(usize::MAX) } else { text.parse().ok() };
    count.filter(|&count| count > 0).ok_or("give a whole number from 1, or all".into())
}

pub(super) fn smooth(text: &str) -> Parsed<Smooth> {
    match text.to_lowercase().as_str() {
        "auto" => Ok(Smooth::Automatic(1.0)),
        "none" => Ok(Smooth::None),
        _ => Length::parse(text)
            .map(|length| Smooth::Km(length.km()))
            .map_err(|remedy| format!("{remedy}; or auto, or none")),
    }
}

pub(super) fn lambda(text: &str) -> Parsed<Lambda> {
    if text.eq_ignore_ascii_case("gcv") {
        Ok(Lambda::Gcv)
    } else {
        not_negative(text).map(Lambda::Fixed).map_err(|remedy| format!("{remedy}, or gcv"))
    }
}

pub(super) fn area_km2(text: &str) -> Parsed<f64> {
    match with_unit(text) {
        Some((area, unit)) if unit == "km2" => Ok(area),
        Some((area, unit)) if unit == "mi2" => Ok(area * KM2_PER_MI2),
        _ => Err("give an area above zero with its unit, as in 5000km2 or 2000mi2".into()),
    }
}

pub(super) fn month(text: &str) -> Parsed<u32> {
    let names =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let named = (1..)
        .zip(names)
        .find(|(_, name)| text.to_lowercase().starts_with(name))
        .map(|(month, _)| month);
    named
        .or(text.parse().ok())
        .filter(|month| (1..=12).contains(month))
        .ok_or("give a month from 1 to 12".into())
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    text.split(',').map(finite).collect::<Parsed<Vec<_>>>().ok()?.try_into().ok()
}

pub(super) fn extent(text: &str) -> Parsed<[f64; 4]> {
    let edges = numbers(text).filter(|[xmin, ymin, xmax, ymax]| xmin != xmax && ymin < ymax);
    edges.ok_or(
        "give xmin,ymin,xmax,ymax with each minimum below its maximum, as in -92,30,-88,35".into(),
    )
}

pub(super) fn correlation(text: &str) -> Parsed<Correlation> {
    let model = numbers(text)
        .map(|[a, b, c]| Correlation { a, b, c })
        .filter(|model| model.c <= 0.0 && model.b < 100.0);
    model.ok_or("give three numbers, the last negative, as in 0.21,-0.17,-0.0058".into())
}

pub(super) fn point(text: &str) -> Parsed<LonLat> {
    let (lon, lat) = text
        .split_once(',')
        .filter(|(_, lat)| !lat.contains(','))
        .ok_or("give longitude,latitude, as in -89.5,32.3")?;
    let degrees = |text: &str, axis| {
        parse_degrees(text.trim(), axis).map_err(|_| {
            "give longitude first and then latitude, in degrees, as in -89.5,32.3".to_owned()
        })
    };
    Ok(LonLat { lon: degrees(lon, Axis::Longitude)?, lat: degrees(lat, Axis::Latitude)? })
}

pub(super) fn named_file(text: &str) -> Parsed<(String, PathBuf)> {
    let (name, file) = text
        .split_once('=')
        .ok_or("give the covariate's name and its raster, as in precip_cm=rain.tif")?;
    Ok((name.to_owned(), file.into()))
}
