//! A fitted map, and what is said of it in words.

use skewmap_hydro::skew_error::equivalent_years;
use skewmap_study::{
    Candidate, Comparison, Covariates, FittedModel, Parameter, Weighting, mean_of_known,
};
use skewmap_text::{counted, short};

use super::inputs::MapInputs;
use crate::words::equation_text;

/// A model with what it was fitted to, and the study that adopted it.
#[derive(Clone, Copy)]
pub(crate) struct FittedMap<'a> {
    pub(crate) inputs: &'a MapInputs,
    pub(crate) model: &'a FittedModel,
    pub(crate) comparison: Option<&'a Comparison>,
}

impl FittedMap<'_> {
    pub(crate) fn adopted(&self) -> Option<&Candidate> {
        self.comparison.map(|comparison| &comparison.candidates[comparison.adopted])
    }

    /// The record length that the map is worth.
    pub(crate) fn equivalent_years(&self) -> Option<f64> {
        let mse = self.model.regional_mse;
        (self.inputs.is_skew() && mse > 0.0).then(|| equivalent_years(mse, self.model.mean_value()))
    }

    /// The root mean square and the mean of each prediction from the others less the station's own
    /// value, in the stations' own terms.
    pub(crate) fn rmse_and_bias(&self) -> (f64, f64) {
        let own = |value: &f64| self.inputs.untransformed(*value);
        let pairs = self.model.predictions.iter().zip(&self.inputs.network.samples.values);
        let errors = pairs.map(|(predicted, observed)| own(predicted) - own(observed));
        (mean_of_known(errors.clone().map(|error| error * error)).sqrt(), mean_of_known(errors))
    }

    /// As in "RMSE 5.2 and bias -0.1, in mm".
    pub(crate) fn accuracy_text(&self) -> String {
        let unit = self.inputs.unit.as_ref().map_or(String::new(), |unit| format!(", in {unit}"));
        let (rmse, bias) = self.rmse_and_bias();
        let decimals = (2.0 - rmse.log10().floor()).clamp(0.0, 9.0) as usize;
        format!("RMSE {rmse:.decimals$} and bias {bias:+.decimals$}{unit}")
    }

    /// The method in a few words, with its main parameters.
    pub(crate) fn describe(&self) -> String {
        let (spec, parts) = (&self.model.spec, &self.model.parts);
        let (part, is_whole, method) = (&parts[0], parts.len() == 1, spec.properties());
        let km =
            |km: f64| if km < 10.0 { format!("{} km", short(km)) } else { format!("{km:.0} km") };
        let is_tuned_by_region = spec.parameters.is_searched && !is_whole;
        let mut words = vec![method.title.to_owned()];
        if method.takes(Parameter::Neighbours) {
            let count = part.neighbours.map_or("all".into(), |count| count.to_string());
            words.push(if is_tuned_by_region {
                "tuned".into()
            } else {
                format!("{count} neighbours")
            });
        }
        match part.radius_km {
            Some(radius) if words.len() == 1 => words[0] += &format!(" within {}", km(radius)),
            Some(radius) => words.push(format!("within {}", km(radius))),
            None => {}
        }
        if let Some(power) = part.power
            && power != 1.0
            && !is_tuned_by_region
        {
            words.push(format!("power {power}"));
        }
        if !is_tuned_by_region && let Some(length) = part.smoothing_km {
            words.push(if is_whole {
                format!("smoothed over {}", km(length))
            } else {
                "smoothed".into()
            });
        }
        if is_whole && let Some(freedom) = part.degrees_of_freedom {
            words.push(format!("{freedom:.1} degrees of freedom"));
        }
        if is_whole && let Some(field) = &part.field {
            words.push(match field.range_km {
                Some(range) if field.probability >= 0.5 => format!("range {}", km(range)),
                _ => "near its trend".into(),
            });
        }
        if is_whole && let Some(azimuth) = part.field.as_ref().and_then(|field| field.azimuth) {
            words.push(format!("stretched along {azimuth}°"));
        }
        if self.inputs.transform.is_some() {
            words.push("of logarithms".into());
        }
        if !part.columns.is_empty() {
            words.push(format!("with {}", counted(part.columns.len(), "covariate")));
        }
        match spec.weighting {
            Some(Weighting::Equal) => words.push("unweighted".into()),
            Some(_) => words.push("weighted by years".into()),
            None => {}
        }
        if spec.station_skews {
            words.push("of station skews".into());
        }
        if spec.by_region {
            words.push("by region".into());
        }
        words.join(", ")
    }

    /// What a study's ranking does not show.
    pub(crate) fn study_remarks(&self) -> Vec<String> {
        let Some(comparison) = self.comparison else { return Vec::new() };
        let mut equations = Vec::new();
        for candidate in &comparison.candidates {
            if candidate.spec.as_ref().is_some_and(|spec| spec.covariates == Covariates::BestSubset)
                && let Some(equation) = &candidate.parts[0].regression
            {
                equations.push((candidate, equation));
            }
        }
        equations.sort_by_key(|(candidate, _)| candidate.name);
        let terms: Vec<&str> =
            self.inputs.network.terms.iter().map(|term| term.name.as_str()).collect();
        let mut remarks = Vec::new();
        if terms.is_empty() {
            remarks.push(
                "No regression was tried: name basin characteristics with --covariates.".to_owned(),
            );
        } else if equations.iter().all(|(_, equation)| equation.coefficients.len() == 1) {
            remarks.push(format!(
                "No covariate is significant enough to improve on a constant (tried: {}).",
                terms.join(", ")
            ));
        } else {
            for (candidate, equation) in equations {
                let drawn = if candidate.drawable {
                    ""
                } else {
                    " (cannot be drawn without --covariate-raster)"
                };
                remarks.push(format!("{}: {}{drawn}", candidate.name, equation_text(equation)));
            }
        }
        for (name, error) in &comparison.skipped {
            remarks.push(format!("{name} could not be fitted: {error}."));
        }
        remarks
    }
}
