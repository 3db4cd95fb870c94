//! `summary.json`, and the part of it that the library returns.

use skewmap_folder::{
    StoredCandidate, StoredErrors, StoredFit, StoredGrid, StoredMap, StoredRegion,
    StoredRegionErrors, StoredSkipped, StoredStudy,
};
use skewmap_study::{Candidate, Comparison, Exclusion, FitDetails, RegionErrors};
use skewmap_text::{finite, significant};

use super::results::MapResults;
use crate::mapping::{FittedMap, MapInputs};
use crate::results::Summary;

pub(super) fn returned(results: &MapResults) -> Summary {
    let FittedMap { inputs, model, .. } = results.map;
    Summary {
        method: model.spec.properties().name.to_owned(),
        adopted: results.map.adopted().map(|candidate| candidate.name.to_owned()),
        stations_used: inputs.network.count(),
        mse_fitted: finite(model.mse_fitted),
        mpress: finite(model.mpress),
        regional_mse: finite(model.regional_mse),
        regional_mse_kind: model.regional_error.name().to_owned(),
        warnings: results.warnings.clone(),
    }
}

pub(super) fn stored(results: &MapResults) -> StoredMap {
    let FittedMap { inputs, model, comparison } = results.map;
    let Summary { method, stations_used, mse_fitted, mpress, regional_mse, warnings, .. } =
        returned(results);
    let (network, grid, tests) = (&inputs.network, inputs.grid, &results.regions);
    let rounded = |value: f32| significant(f64::from(value), 7).as_number().cloned();
    let mut regions = Vec::new();
    for (statistics, (mse_fitted, mpress)) in tests.each.iter().zip(model.errors_by_region(network))
    {
        regions.push(StoredRegion { statistics: statistics.clone(), mse_fitted, mpress });
    }
    let (rmse, bias) = results.map.rmse_and_bias();
    let fits = model.parts.iter().zip(&model.part_mse);
    StoredMap {
        method,
        description: results.map.describe(),
        value_column: inputs.gauges.value_column.clone(),
        stations_used,
        stations_left_out: inputs.gauges.all.len() - stations_used,
        mse_fitted,
        mpress,
        rmse: finite(rmse),
        bias: finite(bias),
        regional_mse,
        regional_mse_kind: model.regional_error,
        equivalent_years: results.map.equivalent_years(),
        range: results.range().map(|(min, max)| [rounded(min), rounded(max)]),
        warnings,
        grid: StoredGrid {
            crs: inputs.crs.label().to_owned(),
            west: grid.west,
            north: grid.north,
            cell: grid.cell,
            columns: grid.cols,
            rows: grid.rows,
        },
        fits: fits.map(|(part, &mse)| fit(part, finite(mse), inputs)).collect(),
        correlation: network.correlation_model(),
        correlation_fit: inputs.correlation.clone(),
        all_stations: Some(tests.whole.clone()),
        regions,
        anova: tests.anova.clone(),
        region_pairs: tests.pairs.clone(),
        study: comparison.map(|comparison| study(comparison, inputs)),
    }
}

fn fit(part: &FitDetails, regional_mse: Option<f64>, inputs: &MapInputs) -> StoredFit {
    let network = &inputs.network;
    let region = part.region.map(|region| network.regions[region].clone());
    let mut regression = part.regression.clone();
    if let Some(equation) = &mut regression {
        // Those that were left out before the fit count too.
        for gauge in &inputs.gauges.all {
            let is_redundant =
                matches!(gauge.exclusion.as_deref(), Some(Exclusion::Redundant { .. }));
            if is_redundant && (region.is_none() || region == gauge.station.details().region) {
                equation.redundant_stations += 1;
            }
        }
    }
    let range_of = |&column: &usize| {
        let values =
            part.stations.iter().map(|&station| network.samples.site(station).covariates[column]);
        [values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max)]
    };
    StoredFit {
        region,
        covariate_ranges: part.columns.iter().map(range_of).collect(),
        stations: part.stations.len(),
        regional_mse,
        covariates: part.columns.iter().map(|&column| network.terms[column].name.clone()).collect(),
        neighbours: part.neighbours,
        radius_km: part.radius_km,
        power: part.power,
        smoothing_km: part.smoothing_km,
        lambda: part.lambda.and_then(finite),
        degrees_of_freedom: part.degrees_of_freedom,
        knots: part.knots,
        mean: part.mean,
        regression,
        field: part.field.clone(),
    }
}

fn study(comparison: &Comparison, inputs: &MapInputs) -> StoredStudy {
    let skipped = comparison
        .skipped
        .iter()
        .map(|(name, error)| StoredSkipped { name, reason: error.to_string() });
    StoredStudy {
        adopted: comparison.candidates[comparison.adopted].name,
        criterion: comparison.criterion,
        reason: comparison.reason.clone(),
        candidates: comparison.candidates.iter().map(|each| candidate(each, inputs)).collect(),
        skipped: skipped.collect(),
    }
}

fn candidate(candidate: &Candidate, inputs: &MapInputs) -> StoredCandidate {
    let errors = |errors: &RegionErrors| {
        // Landers scores an existing map with two degrees of freedom spent.
        let mut mse_m_minus_2 = None;
        if candidate.spec.is_none() && errors.stations > 2 {
            let scale = errors.stations as f64 / (errors.stations as f64 - 2.0);
            mse_m_minus_2 = errors.mse_fitted.map(|mse| mse * scale);
        }
        StoredErrors { errors: errors.clone(), mse_m_minus_2 }
    };
    let regions = inputs.network.regions.iter().zip(&candidate.by_region);
    StoredCandidate {
        name: candidate.name,
        method: candidate.method(),
        errors: errors(&candidate.errors),
        difference: candidate.difference,
        standard_error: candidate.standard_error,
        drawable: candidate.drawable,
        fits: candidate.parts.iter().map(|part| fit(part, None, inputs)).collect(),
        regions: regions
            .map(|(name, own)| StoredRegionErrors { name: name.clone(), errors: errors(own) })
            .collect(),
    }
}
