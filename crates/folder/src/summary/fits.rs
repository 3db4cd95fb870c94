//! The parameters of a fit, as they are stored.

use serde::{Deserialize, Serialize};
use skewmap_study::{Coefficient, Equation, Field, PseudoAnova};
use skewmap_text::{finite, short};

/// The fit of the whole map, or of one region. What does not apply to its method is left out.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredFit {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<String>,
    pub stations: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regional_mse: Option<f64>,
    pub covariates: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub covariate_ranges: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub neighbours: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smoothing_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lambda: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees_of_freedom: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub knots: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regression: Option<StoredEquation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<StoredField>,
}

impl StoredFit {
    /// As in "Variogram: spherical,nugget=0.05,...", for a kriged fit of this release.
    pub fn variogram_text(&self) -> Option<String> {
        let field = self.field.as_ref()?;
        let place =
            self.region.as_ref().map_or(String::new(), |name| format!(" in region {name:?}"));
        let share = match field.variogram_probability? {
            share if share < 0.995 => {
                format!(" (the likeliest of those averaged, at {:.0}%)", 100.0 * share)
            }
            _ => String::new(),
        };
        Some(format!("Variogram{place}{share}: {}", field.variogram.as_ref()?))
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredCoefficient {
    pub term: String,
    pub value: Option<f64>,
    pub standard_error: Option<f64>,
    pub p_value: Option<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredEquation {
    pub coefficients: Vec<StoredCoefficient>,
    pub model_error_variance: Option<f64>,
    pub model_error_sd: Option<f64>,
    pub asev: Option<f64>,
    pub avp_new: Option<f64>,
    pub effective_record_length: Option<f64>,
    pub pseudo_r2: Option<f64>,
    pub evr: Option<f64>,
    pub mbv: Option<f64>,
    pub redundant_stations: usize,
    #[serde(default)]
    pub covariance: Vec<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pseudo_anova: Option<StoredPseudoAnova>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct StoredPseudoAnova {
    pub stations: usize,
    pub model: f64,
    pub model_error: f64,
    pub sampling_error: f64,
}

impl From<PseudoAnova> for StoredPseudoAnova {
    fn from(PseudoAnova { stations, model, model_error, sampling_error }: PseudoAnova) -> Self {
        Self { stations, model, model_error, sampling_error }
    }
}

impl StoredEquation {
    /// As in "-0.065 + 0.120 log(area_km2)".
    pub fn text(&self) -> String {
        let mut text = String::new();
        for coefficient in &self.coefficients {
            let value = coefficient.value.unwrap_or(f64::NAN);
            if text.is_empty() {
                text = short(value);
            } else {
                let sign = if value < 0.0 { '-' } else { '+' };
                text += &format!(" {sign} {} {}", short(value.abs()), coefficient.term);
            }
        }
        text
    }
}

impl From<&Equation> for StoredEquation {
    fn from(equation: &Equation) -> Self {
        let coefficient = |own: &Coefficient| StoredCoefficient {
            term: own.term.clone(),
            value: finite(own.value),
            standard_error: finite(own.standard_error),
            p_value: own.p_value,
        };
        Self {
            coefficients: equation.coefficients.iter().map(coefficient).collect(),
            model_error_variance: finite(equation.model_error_variance),
            model_error_sd: equation.model_error_sd,
            asev: finite(equation.asev),
            avp_new: finite(equation.avp_new),
            effective_record_length: finite(equation.effective_record_length),
            pseudo_r2: equation.pseudo_r2,
            evr: equation.evr,
            mbv: equation.mbv,
            redundant_stations: equation.redundant_stations,
            covariance: equation.covariance.clone(),
            pseudo_anova: equation.pseudo_anova.map(Into::into),
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredField {
    pub sill: f64,
    pub range_km: Option<f64>,
    pub nugget: f64,
    pub trend: Vec<f64>,
    #[serde(default)]
    pub probability: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub azimuth: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variogram: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variogram_probability: Option<f64>,
}

impl From<&Field> for StoredField {
    fn from(field: &Field) -> Self {
        let Field { sill, range_km, nugget, probability, azimuth, .. } = *field;
        Self {
            sill,
            range_km,
            nugget,
            trend: field.trend.clone(),
            probability,
            azimuth,
            variogram: Some(format!("{:.4}", field.variogram)),
            variogram_probability: Some(field.variogram_probability),
        }
    }
}
