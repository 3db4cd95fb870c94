//! `summary.json`, and the part of it that the library returns.

use skewmap_folder::{
    StoredCandidate, StoredErrors, StoredFit, StoredGrid, StoredMap, StoredRegion,
    StoredRegionErrors, StoredScale, StoredSkipped, StoredStudy,
};
use skewmap_study::{Candidate, Comparison, Exclusion, FitDetails, RegionErrors, RegionTests};
use skewmap_text::{finite, significant};

use crate::mapping::{FittedMap, MapInputs};
use crate::results::Summary;
use crate::words::{Naming, fit_error_text, verdict_text};

pub(super) fn returned(stored: StoredMap) -> Summary {
    Summary {
        method: stored.method,
        adopted: stored.study.map(|study| study.adopted),
        stations_used: stored.stations_used,
        stations_at_centroid: stored.stations_at_centroid.unwrap_or(0),
        stations_at_gauge: stored.stations_at_gauge.unwrap_or(0),
        mse_fitted: stored.mse_fitted,
        mpress: stored.mpress,
        regional_mse: stored.regional_mse,
        regional_mse_kind: stored.regional_mse_kind.name().to_owned(),
        warnings: stored.warnings,
    }
}

/// Without its floods and its warnings, which come later. `range` is that of the raster.
pub(super) fn stored(map: FittedMap, range: Option<(f32, f32)>, exceed: Option<f64>) -> StoredMap {
    let FittedMap { inputs, model, comparison, .. } = map;
    let network = &inputs.network;
    let tests = RegionTests::of(network);
    let rounded = |value: f32| significant(f64::from(value), 7).as_number().cloned();
    let mut regions = Vec::new();
    for (statistics, (mse_fitted, mpress)) in tests.each.iter().zip(model.errors_by_region(network))
    {
        regions.push(StoredRegion {
            statistics: statistics.into(),
            mse_fitted: finite(mse_fitted),
            mpress: finite(mpress),
        });
    }
    let (rmse, bias) = map.rmse_and_bias();
    let mut fits: Vec<StoredFit> = model
        .parts
        .iter()
        .zip(&model.part_mse)
        .map(|(part, &mse)| fit(part, finite(mse), inputs))
        .collect();
    for (stored, part) in fits.iter_mut().zip(&model.parts) {
        stored.stations -= part.redundant().count();
    }
    let stations_used = network.count() - inputs.set_aside.len();
    let used = inputs.gauges.used();
    let at_centroid = used.clone().filter(|gauge| gauge.is_at_centroid()).count();
    StoredMap {
        method: model.spec.properties().name.to_owned(),
        description: map.describe(),
        value_column: inputs.gauges.value_column.clone(),
        scale: StoredScale::of(inputs.scale),
        exceedance_of: exceed,
        duration_days: inputs.gauges.duration.map(|days| days.0),
        stations_used,
        stations_left_out: inputs.gauges.count() - stations_used,
        stations_at_centroid: Some(at_centroid),
        stations_at_gauge: Some(if network.has_places { stations_used - at_centroid } else { 0 }),
        area_range_km2: StoredMap::range_of(
            used.filter_map(|gauge| gauge.station.details().area_km2),
        ),
        mse_fitted: finite(model.mse_fitted),
        mpress: finite(model.mpress),
        rmse: finite(rmse),
        bias: finite(bias),
        regional_mse: finite(model.regional_mse),
        regional_mse_kind: model.regional_error.into(),
        equivalent_years: map.equivalent_years(),
        range: range.map(|(min, max)| [rounded(min), rounded(max)]),
        warnings: Vec::new(),
        grid: StoredGrid::new(inputs.area.grid, inputs.area.crs.label()),
        fits,
        correlation: network.correlation_model().map(Into::into),
        correlation_fit: inputs.correlation.as_ref().map(Into::into),
        all_stations: Some((&tests.whole).into()),
        regions,
        anova: tests.anova.as_ref().map(Into::into),
        region_pairs: tests.pairs.iter().map(Into::into).collect(),
        floods: None,
        study: comparison.map(|comparison| study(comparison, inputs)),
    }
}

fn fit(part: &FitDetails, regional_mse: Option<f64>, inputs: &MapInputs) -> StoredFit {
    let network = &inputs.network;
    let region = part.region.map(|region| network.regions[region].clone());
    let mut regression = part.regression.clone();
    if let Some(equation) = &mut regression {
        // Those that were left out before the fit count too.
        for (gauge, number) in inputs.gauges.all.iter().zip(inputs.numbers()) {
            let is_redundant = number.is_none()
                && matches!(gauge.exclusion.as_deref(), Some(Exclusion::Redundant { .. }));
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
        regression: regression.as_ref().map(Into::into),
        field: part.field.as_ref().map(Into::into),
    }
}

fn study(comparison: &Comparison, inputs: &MapInputs) -> StoredStudy {
    let skipped = comparison
        .skipped
        .iter()
        .map(|(kind, error)| StoredSkipped { name: kind.name(), reason: fit_error_text(error) });
    StoredStudy {
        adopted: comparison.candidates[comparison.adopted].kind.name(),
        criterion: comparison.criterion.into(),
        reason: verdict_text(comparison, Naming::Names),
        candidates: comparison.candidates.iter().map(|each| candidate(each, inputs)).collect(),
        skipped: skipped.collect(),
    }
}

fn candidate(candidate: &Candidate, inputs: &MapInputs) -> StoredCandidate {
    let errors = |errors: &RegionErrors| StoredErrors::new(errors, candidate.spec.is_none());
    let regions = inputs.network.regions.iter().zip(&candidate.by_region);
    StoredCandidate {
        name: candidate.kind.name(),
        method: candidate.method().to_owned(),
        errors: errors(&candidate.errors),
        difference: finite(candidate.difference),
        standard_error: finite(candidate.standard_error),
        drawable: candidate.drawable,
        fits: candidate.parts.iter().map(|part| fit(part, None, inputs)).collect(),
        regions: regions
            .map(|(name, own)| StoredRegionErrors { name: name.clone(), errors: errors(own) })
            .collect(),
    }
}
