//! A variogram as its user states it: any part may be left to the data.

use std::fmt;

use super::field::{FieldMixture, FieldModel};
use super::shape::Shape;
use super::stretch::Stretch;
use crate::Samples;

/// The curve of a variogram. The formulas are those of R gstat.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum VariogramShape {
    /// A rough field. It reaches 95% of its sill at three ranges.
    Exponential,
    /// A rough field. It reaches its sill at the range.
    Spherical,
    /// A very smooth field. It reaches 95% of its sill at 1.73 ranges.
    Gaussian,
    /// A field of any smoothness.
    Matern,
}

impl VariogramShape {
    /// Its name in `--variogram`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exponential => "exponential",
            Self::Spherical => "spherical",
            Self::Gaussian => "gaussian",
            Self::Matern => "matern",
        }
    }
}

/// How values differ with distance and direction. What is None is estimated.
///
/// It prints in the form that `--variogram` takes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Variogram {
    /// Its curve.
    pub shape: Option<VariogramShape>,
    /// The Matérn's ν, which gstat calls kappa; from 0.1 to 10.
    pub smoothness: Option<f64>,
    /// The variance peculiar to each site.
    pub nugget: Option<f64>,
    /// The variance of the field, without the nugget.
    pub sill: Option<f64>,
    /// gstat's range, along the long axis.
    pub range_km: Option<f64>,
    /// The long axis, in degrees clockwise from north.
    pub azimuth: Option<f64>,
    /// The long range over the short; 1 for a field that is the same in all directions.
    pub ratio: Option<f64>,
}

/// A number of a variogram that breaks a rule.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[error("the {what} is {value}, and must be {rule}")]
#[allow(missing_docs, reason = "the message describes the fields")]
pub struct InvalidVariogram {
    pub what: &'static str,
    pub value: f64,
    pub rule: &'static str,
}

/// Finds the first rule that a variogram breaks.
pub fn check_variogram(variogram: &Variogram) -> Result<(), InvalidVariogram> {
    let Variogram { shape, smoothness, nugget, sill, range_km, azimuth, ratio } = *variogram;
    let limits = [
        ("smoothness", smoothness, 0.1..=10.0, "from 0.1 to 10"),
        ("nugget", nugget, 0.0..=1e30, "from 0 to 1e30"),
        ("sill", sill, 0.0..=1e30, "from 0 to 1e30"),
        ("range", range_km, 1e-9..=1e6, "from 1e-9 to 1e6 km"),
        ("azimuth", azimuth, -360.0..=360.0, "from -360 to 360 degrees"),
        ("ratio", ratio, 1.0..=1e3, "from 1 to 1000: the long range over the short"),
    ];
    for (what, value, limits, rule) in limits {
        if let Some(value) = value.filter(|value| !limits.contains(value)) {
            return Err(InvalidVariogram { what, value, rule });
        }
    }
    if let Some(value) = smoothness.filter(|_| shape != Some(VariogramShape::Matern)) {
        let rule = "left out unless the shape is matern";
        return Err(InvalidVariogram { what: "smoothness", value, rule });
    }
    if let Some(value) = range_km.filter(|_| shape.is_none()) {
        let rule = "given with a shape, since each shape has its own kind of range";
        return Err(InvalidVariogram { what: "range", value, rule });
    }
    Ok(())
}

impl FieldModel {
    /// With every part given.
    pub fn variogram(&self) -> Variogram {
        let (shape, smoothness) = match self.shape {
            Shape::Exponential => (VariogramShape::Exponential, None),
            Shape::Spherical => (VariogramShape::Spherical, None),
            Shape::Gaussian => (VariogramShape::Gaussian, None),
            Shape::Matern(smoothness) => (VariogramShape::Matern, Some(smoothness)),
        };
        let ratio = self.stretch.map_or(1.0, |stretch| stretch.ratio);
        Variogram {
            shape: Some(shape),
            smoothness,
            nugget: Some(self.nugget),
            sill: Some(self.sill),
            range_km: (self.sill > 0.0).then(|| self.range_km * ratio.sqrt()),
            azimuth: self.stretch.map(|stretch| stretch.azimuth),
            ratio: Some(ratio),
        }
    }
}

impl FieldMixture {
    /// The models that gave these variograms, with their probabilities scaled to sum to one. None if a
    /// variogram lacks a part.
    pub fn of_variograms(samples: &Samples, variograms: &[(f64, Variogram)]) -> Option<Self> {
        let total: f64 = variograms.iter().map(|(probability, _)| probability).sum();
        let centre = samples.centre();
        let mut models = Vec::new();
        for (probability, variogram) in variograms {
            let shape = match variogram.shape? {
                VariogramShape::Exponential => Shape::Exponential,
                VariogramShape::Spherical => Shape::Spherical,
                VariogramShape::Gaussian => Shape::Gaussian,
                VariogramShape::Matern => Shape::Matern(variogram.smoothness?),
            };
            let sill = variogram.sill?;
            let ratio = variogram.ratio?;
            // Without a field, no range has any effect.
            let range_km = if sill > 0.0 { variogram.range_km? / ratio.sqrt() } else { 1.0 };
            let azimuth = if ratio > 1.0 { Some(variogram.azimuth?) } else { variogram.azimuth };
            let stretch =
                azimuth.map(|azimuth| Stretch::new(samples.space, centre, azimuth, ratio));
            let model = FieldModel { shape, sill, range_km, nugget: variogram.nugget?, stretch };
            models.push((probability / total, model));
        }
        Some(Self(models))
    }
}

/// A precision, as in `{:.4}`, is the number of significant digits.
impl fmt::Display for Variogram {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut parts = Vec::from_iter(self.shape.map(|shape| shape.name().to_owned()));
        for (name, value, unit) in [
            ("smoothness", self.smoothness, ""),
            ("nugget", self.nugget, ""),
            ("sill", self.sill, ""),
            ("range", self.range_km, "km"),
            ("azimuth", self.azimuth, ""),
            ("ratio", self.ratio, ""),
        ] {
            let Some(mut value) = value else { continue };
            if let Some(digits) = f.precision() {
                let decimals = digits.saturating_sub(1);
                value = format!("{value:.decimals$e}").parse().unwrap_or(value);
            }
            parts.push(format!("{name}={value}{unit}"));
        }
        f.write_str(&parts.join(","))
    }
}
