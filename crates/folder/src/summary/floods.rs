//! What a study found of the size of floods, as it is stored.

use serde::{Deserialize, Serialize};
use skewmap_hydro::FlowUnit;
use skewmap_text::{finite, significant};
use skewmap_ungauged::{DESIGN_PERIOD, FloodNetwork, RegionalEquation, Score, percent_error};

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredFloods {
    pub method: String,
    pub gauges: usize,
    pub flow_unit: Option<String>,
    pub area_unit: String,
    pub area_range: [f64; 2],
    /// That of the basin whose flood is mapped, in `area_unit`.
    pub map_area: f64,
    pub covariates: Vec<String>,
    pub methods: Vec<StoredFloodScore>,
    pub equations: Vec<StoredFloodEquation>,
}

impl StoredFloods {
    /// The adopted method's.
    pub fn adopted(&self) -> Option<&StoredFloodScore> {
        self.methods.iter().find(|score| score.method == self.method)
    }

    /// Those of the 100-year flood.
    pub fn design_equations(&self) -> impl Iterator<Item = &StoredFloodEquation> {
        self.equations.iter().filter(|equation| equation.return_period == DESIGN_PERIOD)
    }

    /// As in "100-year flood of a basin of 100 mi²".
    pub fn map_title(&self) -> String {
        let area = significant(self.map_area, 4);
        format!("100-year flood of a basin of {area} {}", self.area_symbol())
    }

    /// With a raised power.
    pub fn area_symbol(&self) -> String {
        self.area_unit.replace('2', "²")
    }

    /// With raised powers.
    pub fn flow_symbol(&self) -> Option<String> {
        FlowUnit::called(self.flow_unit.as_deref()?).map(FlowUnit::symbol)
    }

    /// What an equation's coefficients multiply, after the constant.
    pub fn terms(&self) -> Vec<String> {
        [&[format!("log(area_{})", self.area_unit)], &self.covariates[..]].concat()
    }

    /// As in "log(q100) = 2.913 + 0.6012 log(area_mi2)".
    pub fn text_of(&self, equation: &StoredFloodEquation) -> String {
        let mut coefficients = equation.coefficients.iter();
        let constant = coefficients.next().unwrap_or(&f64::NAN);
        let mut text = format!("log(q{}) = {constant:.4}", equation.return_period);
        for (&coefficient, term) in coefficients.zip(self.terms()).filter(|(own, _)| **own != 0.0) {
            let sign = if coefficient < 0.0 { '-' } else { '+' };
            let decimals = (3.0 - coefficient.abs().log10().floor()).clamp(0.0, 12.0) as usize;
            text += &format!(" {sign} {:.decimals$} {term}", coefficient.abs());
        }
        text
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredFloodScore {
    pub method: String,
    pub rmse: Option<f64>,
    pub bias: Option<f64>,
    pub sp_pct: Option<f64>,
    pub rmse_alone: Option<f64>,
    pub rmse_same_years: Option<f64>,
    pub rmse_other_years: Option<f64>,
    pub coverage: Option<f64>,
    pub coverage_smallest: Option<f64>,
    pub coverage_largest: Option<f64>,
}

impl From<&Score> for StoredFloodScore {
    fn from(score: &Score) -> Self {
        let [coverage, coverage_smallest, coverage_largest] = score.coverage.map(finite);
        Self {
            method: score.method.name().to_owned(),
            rmse: finite(score.rmse),
            bias: finite(score.bias),
            sp_pct: finite(percent_error(score.stated_error)),
            rmse_alone: finite(score.rmse_alone),
            rmse_same_years: finite(score.rmse_same_years),
            rmse_other_years: finite(score.rmse_other_years),
            coverage,
            coverage_smallest,
            coverage_largest,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredFloodEquation {
    pub method: String,
    pub region: Option<String>,
    pub return_period: f64,
    pub gauges: usize,
    pub coefficients: Vec<f64>,
    pub standard_errors: Vec<f64>,
    pub model_error_variance: f64,
    pub avp: f64,
    pub sp_pct: Option<f64>,
}

impl StoredFloodEquation {
    pub fn new(equation: &RegionalEquation, network: &FloodNetwork) -> Self {
        Self {
            method: equation.method.name().to_owned(),
            region: equation.region.map(|region| network.regions[region].clone()),
            return_period: equation.period,
            gauges: equation.gauges,
            coefficients: equation.coefficients.clone(),
            standard_errors: equation.standard_errors.clone(),
            model_error_variance: equation.model_error,
            avp: equation.mean_variance,
            sp_pct: finite(percent_error(equation.mean_variance.sqrt())),
        }
    }
}
