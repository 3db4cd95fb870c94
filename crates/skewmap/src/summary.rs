//! `summary.json`, and the part of it that the library returns.

use serde_json::{Map, Value, json};
use skewmap_hydro::skew_error::equivalent_years;
use skewmap_study::{Candidate, Comparison, Details, Regions, mean_square_error};

use crate::FORMAT_VERSION;
use crate::outcome::Outcome;
use crate::setup::Setup;

/// What a map came to. The folder's `summary.json` has these fields and more.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The method that was mapped, by its name on the command line.
    pub method: String,
    /// The name of the candidate that a study adopted.
    pub adopted: Option<String>,
    /// How many stations the map rests on.
    pub stations_used: usize,
    /// The mean square error of the map at its own stations.
    pub mse_fitted: Option<f64>,
    /// The mean square error of each station predicted from the others.
    pub mpress: Option<f64>,
    /// The error that goes into the weighting formula.
    pub regional_mse: Option<f64>,
    /// What that error is: `local`, `avp` or `mpress`.
    pub regional_mse_kind: String,
    /// What should be checked before the map is used.
    pub warnings: Vec<String>,
}

/// All that is known once a map is drawn.
pub(crate) struct Findings<'a> {
    pub(crate) setup: &'a Setup,
    pub(crate) outcome: &'a Outcome,
    pub(crate) comparison: Option<&'a Comparison>,
    pub(crate) regions: Regions,
    /// The least and greatest values of the raster.
    pub(crate) range: Option<(f32, f32)>,
    pub(crate) warnings: Vec<String>,
}

/// The start of every `summary.json`.
pub(crate) fn header(command: &str) -> Map<String, Value> {
    object(
        json!({"generator": "skewmap", "version": env!("CARGO_PKG_VERSION"), "format_version": FORMAT_VERSION, "command": command}),
    )
}

/// An object's fields, but for those that are null.
fn object(value: Value) -> Map<String, Value> {
    let Value::Object(mut fields) = value else { return Map::new() };
    fields.retain(|_, value| !value.is_null());
    fields
}

impl Findings<'_> {
    pub(crate) fn adopted(&self) -> Option<&Candidate> {
        self.comparison.map(|comparison| &comparison.candidates[comparison.adopted])
    }

    pub(crate) fn equivalent_years(&self) -> Option<f64> {
        let Outcome { regional_mse, .. } = self.outcome;
        (self.setup.is_skew() && *regional_mse > 0.0)
            .then(|| equivalent_years(*regional_mse, self.outcome.mean_value()))
    }

    pub(crate) fn summary(&self) -> Summary {
        let known = |value: f64| value.is_finite().then_some(value);
        Summary {
            method: self.outcome.recipe.method.name().to_owned(),
            adopted: self.adopted().map(|candidate| candidate.name.to_owned()),
            stations_used: self.setup.network.count(),
            mse_fitted: known(self.outcome.mse_fitted),
            mpress: known(self.outcome.mpress),
            regional_mse: known(self.outcome.regional_mse),
            regional_mse_kind: self.outcome.regional_mse_kind.to_owned(),
            warnings: self.warnings.clone(),
        }
    }

    /// The fitted MSE and the MPRESS over each region that has stations.
    pub(crate) fn errors_by_region(&self) -> Vec<(f64, f64)> {
        let samples = &self.setup.network.samples;
        let mut members = vec![Vec::new(); self.setup.network.regions.len()];
        samples.regions.iter().enumerate().for_each(|(station, region)| {
            region.iter().for_each(|&region| members[region].push(station))
        });
        let errors = |stations: &Vec<usize>| {
            let pick =
                |all: &[f64]| stations.iter().map(|&station| all[station]).collect::<Vec<_>>();
            let error = |estimates| mean_square_error(&pick(&samples.values), &pick(estimates));
            (error(&self.outcome.fitted), error(&self.outcome.predictions))
        };
        members.iter().filter(|stations| !stations.is_empty()).map(errors).collect()
    }

    pub(crate) fn to_json(&self) -> Map<String, Value> {
        let Self { setup, outcome, regions, .. } = self;
        let (summary, grid) = (self.summary(), setup.grid);
        let mut fields = header(if self.comparison.is_some() { "study" } else { "map" });
        fields.extend([
            ("method", json!(summary.method)),
            ("description", json!(outcome.describe())),
            ("value_column", json!(setup.gauges.value_column)),
            ("stations_used", json!(summary.stations_used)),
            ("stations_left_out", json!(setup.gauges.all.len() - summary.stations_used)),
            ("mse_fitted", json!(summary.mse_fitted)),
            ("mpress", json!(summary.mpress)),
            ("regional_mse", json!(summary.regional_mse)),
            ("regional_mse_kind", json!(summary.regional_mse_kind)),
            ("equivalent_years", json!(self.equivalent_years())),
            ("range", json!(self.range.map(|(min, max)| [min, max].map(|value| crate::csv_text::significant(f64::from(value), 7))))),
            ("warnings", json!(summary.warnings)),
            ("grid", json!({"crs": setup.crs.label(), "west": grid.west, "north": grid.north, "cell": grid.cell, "columns": grid.cols, "rows": grid.rows})),
            ("fits", outcome.model.parts.iter().zip(&outcome.part_mse).map(|(part, mse)| self.part(part, Some(*mse))).collect()),
            ("correlation", json!(setup.network.correlation_model())),
            ("correlation_fit", json!(setup.correlation)),
            ("all_stations", json!(regions.whole)),
            ("regions", regions.each.iter().zip(self.errors_by_region()).map(|(region, (fitted, mpress))| merged(json!(region), json!({"mse_fitted": fitted, "mpress": mpress}))).collect()),
            ("anova", json!(regions.anova)),
            ("region_pairs", json!(regions.pairs)),
        ].map(|(name, value)| (name.to_owned(), value)));
        if let Some(comparison) = self.comparison {
            let skipped: Vec<_> = comparison
                .skipped
                .iter()
                .map(|(name, error)| json!({"name": name, "reason": error.to_string()}))
                .collect();
            fields.extend(object(json!({
                "adopted": summary.adopted,
                "criterion": comparison.criterion,
                "reason": comparison.reason,
                "candidates": comparison.candidates.iter().map(|candidate| self.candidate(candidate)).collect::<Vec<_>>(),
                "skipped": skipped,
            })));
        }
        fields
    }

    fn part(&self, part: &Details, regional_mse: Option<f64>) -> Value {
        let network = &self.setup.network;
        let covariates: Vec<_> =
            part.columns.iter().map(|&column| &network.terms[column].name).collect();
        let own = json!({"region": part.region.map(|region| &network.regions[region]), "stations": part.stations.len(), "regional_mse": regional_mse, "covariates": covariates});
        Value::Object(object(merged(own, json!(part))))
    }

    fn candidate(&self, candidate: &Candidate) -> Value {
        // Landers scores an existing map with two degrees of freedom spent.
        let errors = |errors: &skewmap_study::RegionErrors| {
            let scale = errors.stations as f64 / (errors.stations as f64 - 2.0);
            let spent = errors
                .mse_fitted
                .filter(|_| candidate.recipe.is_none() && errors.stations > 2)
                .map(|mse| mse * scale);
            merged(json!(errors), Value::Object(object(json!({"mse_m_minus_2": spent}))))
        };
        let regions = self
            .setup
            .network
            .regions
            .iter()
            .zip(&candidate.by_region)
            .map(|(name, own)| merged(json!({"name": name}), errors(own)));
        let named = merged(
            json!({"name": candidate.name, "method": candidate.method()}),
            errors(&candidate.errors),
        );
        merged(
            named,
            json!({
                "difference": candidate.difference,
                "standard_error": candidate.standard_error,
                "drawable": candidate.drawable,
                "fits": candidate.parts.iter().map(|part| self.part(part, None)).collect::<Vec<_>>(),
                "regions": regions.collect::<Vec<_>>(),
            }),
        )
    }
}

fn merged(mut first: Value, second: Value) -> Value {
    if let (Some(fields), Value::Object(more)) = (first.as_object_mut(), second) {
        fields.extend(more);
    }
    first
}
