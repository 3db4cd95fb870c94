//! What a fit found, for the report.

use std::collections::{BTreeMap, BTreeSet};

use skewmap_folder::{
    ListedStations, MOST_STATIONS, StoredFindings, StoredInfluence, StoredRecord, StoredSample,
    StoredStation, StoredStorms,
};
use skewmap_isolines::value_range;
use skewmap_study::{
    CandidateKind, Comparison, CorrelationFit, FitDetails, Gauge, MAX_STATIONS, Method, Network,
    VariogramBin, mean_of_known, variograms,
};
use skewmap_text::finite;

use crate::gauges::peaks_left_out;
use crate::mapping::{FittedMap, MapInputs};
use crate::words::{Naming, candidate_titles, reason_of, study_remarks, verdict_text};

/// As little as the style of the stations' layer needs.
pub(super) fn for_styles(map: FittedMap) -> StoredFindings {
    let inputs = map.inputs;
    let values: Vec<f32> = match inputs.gauges.plain.count() {
        0 => inputs.gauges.used().filter_map(|gauge| Some(gauge.value? as f32)).collect(),
        _ => inputs.network.samples.values.iter().map(|&value| value as f32).collect(),
    };
    StoredFindings {
        station_range: value_range(&values).unwrap_or_default(),
        ..StoredFindings::default()
    }
}

/// Without the input files.
pub(super) fn all(map: FittedMap) -> StoredFindings {
    let network = &map.inputs.network;
    let mut findings = for_styles(map);
    findings.stations = stations(map);
    findings.sample = sample(map);
    findings.storms = storms(map.inputs);
    let records = map.inputs.gauges.used().filter_map(|gauge| gauge.analysis().peaks.as_ref());
    let at_site: BTreeSet<&str> = records.map(|peaks| peaks.method.name()).collect();
    findings.at_site = at_site.into_iter().map(str::to_owned).collect();
    findings.error_follows_place = map.model.error_scale.is_some();
    findings.influential = influential(map);
    findings.words.titles = candidate_titles();
    if let [whole] = &map.model.parts[..] {
        let stored = |bins: Vec<VariogramBin>| {
            bins.iter().map(|bin| [bin.km, bin.observed, bin.expected, bin.noise]).collect()
        };
        let found = variograms(network, whole);
        findings.variogram = stored(found.overall);
        for (azimuth, bins) in found.by_direction {
            findings.variograms_by_direction.push((azimuth, stored(bins)));
        }
    }
    if let Some(comparison) = map.comparison {
        findings.mean_estimates = mean_estimates(comparison, network);
        findings.words.verdict = Some(verdict_text(comparison, Naming::Titles));
        findings.words.remarks = study_remarks(comparison, network, Naming::Titles);
    }
    findings
}

/// The map's own; or else, in a study, those of the Bayesian constant.
fn regressions(map: FittedMap<'_>) -> &[FitDetails] {
    let is_own = map.model.parts.iter().any(|part| part.regression.is_some());
    let mut candidates = map.comparison.iter().flat_map(|comparison| &comparison.candidates);
    let constant =
        candidates.find(|candidate| candidate.kind == CandidateKind::plain(Method::Bgls));
    constant.filter(|_| !is_own).map_or(&map.model.parts, |candidate| &candidate.parts)
}

/// By the limits of USGS's WREG. The most influential come first.
fn influential(map: FittedMap) -> Vec<StoredInfluence> {
    let mut found = Vec::new();
    let mut places = None;
    for part in regressions(map) {
        let Some(equation) = &part.regression else { continue };
        let places = places.get_or_insert_with(|| map.inputs.gauge_places());
        let count = (part.stations.len() - part.redundant().count()) as f64;
        let limits = [2.0 * equation.coefficients.len() as f64 / count, 4.0 / count];
        for ((&station, &leverage), &influence) in
            part.stations.iter().zip(&equation.leverage).zip(&equation.influence)
        {
            if (leverage > limits[0] || influence > limits[1]) && influence.is_finite() {
                let id = map.inputs.gauges.all[places[station]].station.id.to_string();
                found.push(StoredInfluence { id, leverage, influence, limits });
            }
        }
    }
    found.sort_by(|a, b| b.influence.total_cmp(&a.influence));
    found.truncate(MOST_STATIONS);
    found
}

fn stations(map: FittedMap) -> Vec<StoredStation> {
    let FittedMap { inputs, model, .. } = map;
    let has_cards = inputs.is_skew() && inputs.gauges.all.len() <= MOST_STATIONS;
    let twins: BTreeMap<usize, usize> =
        regressions(map).iter().flat_map(FitDetails::redundant).collect();
    let places = if twins.is_empty() { Vec::new() } else { inputs.gauge_places() };
    let mut tables = ListedStations::default();
    let mut stations = Vec::new();
    for ((gauge, number), &at) in inputs.gauges.all.iter().zip(inputs.numbers()).zip(&inputs.places)
    {
        let peaks_left_out = peaks_left_out(gauge);
        if !tables.list(gauge.is_used(), peaks_left_out.is_some()) {
            continue;
        }
        let (first_year, last_year) = gauge.span();
        let mut station = StoredStation {
            id: gauge.station.id.to_string(),
            name: gauge.station.details().name.clone(),
            region: gauge.station.details().region.clone(),
            at,
            area_km2: gauge.station.details().area_km2,
            years: gauge.analysis().years,
            effective_years: gauge.analysis().effective_years,
            span: first_year.zip(last_year),
            skew: gauge.analysis().skew,
            value: gauge.value,
            weight: gauge.weight,
            reason: reason_of(gauge),
            peaks_left_out,
            ..StoredStation::default()
        };
        if let Some(number) = number {
            let predicted = model.predictions[number];
            station.predicted = finite(inputs.scale.to_value(predicted));
            station.residual = finite(inputs.network.samples.values[number] - predicted);
            station.predicted_mse = finite(model.misses[number].stated);
            station.redundant_with = twins
                .get(&number)
                .map(|&twin| inputs.gauges.all[places[twin]].station.id.to_string());
        }
        if has_cards {
            station.record = record(gauge, number.map_or(f64::NAN, |number| model.fitted[number]));
        }
        stations.push(station);
    }
    stations
}

fn record(gauge: &Gauge, regional_skew: f64) -> Option<StoredRecord> {
    let moments = gauge.analysis().fit.as_ref()?.moments;
    let (years, flows) = gauge.analysis().peaks.as_ref()?.systematic().unzip();
    Some(StoredRecord {
        flows,
        years,
        moments: [moments.mean, moments.sd, moments.skew],
        regional_skew: finite(regional_skew),
        unit: gauge.station.details().flow_unit.map(skewmap_hydro::FlowUnit::symbol),
    })
}

fn sample(map: FittedMap) -> StoredSample {
    let network = &map.inputs.network;
    let step = network.count().div_ceil(MOST_STATIONS);
    let thinned =
        |values: &[f64]| values.iter().step_by(step).map(|&value| finite(value)).collect();
    let mut sample = StoredSample {
        observed: thinned(&network.samples.values),
        predicted: thinned(&map.model.predictions),
        ..StoredSample::default()
    };
    let mut candidates = map.comparison.iter().flat_map(|comparison| &comparison.candidates);
    if let Some(reference) = candidates.find(|candidate| candidate.spec.is_none()) {
        sample.reference = thinned(&reference.fitted);
    }
    for (column, term) in network.terms.iter().enumerate().filter(|(_, term)| term.is_plotted) {
        let values: Vec<f64> = network.samples.covariates.iter().map(|row| row[column]).collect();
        sample.covariates.push((term.name.clone(), thinned(&values)));
    }
    sample
}

fn mean_estimates(
    comparison: &Comparison,
    network: &Network,
) -> BTreeMap<String, Vec<Option<f64>>> {
    let mut groups = network.by_region();
    groups.push((0..network.count()).collect());
    let mut means = BTreeMap::new();
    for candidate in &comparison.candidates {
        let mean = |members: &Vec<usize>| {
            mean_of_known(members.iter().map(|&station| candidate.fitted[station]))
        };
        means.insert(candidate.kind.name(), groups.iter().map(mean).map(finite).collect());
    }
    means
}

fn storms(inputs: &MapInputs) -> Option<StoredStorms> {
    const STEPS: u32 = 200;
    let network = &inputs.network;
    let fit = match &inputs.correlation {
        Some(fit) => fit.clone(),
        // Methods that ignore the correlation are the ones that it flatters, so they show it too.
        None if network.count() <= MAX_STATIONS => CorrelationFit::of(network)?,
        None => return None,
    };
    let model = network.correlation_model().unwrap_or(fit.model);
    let farthest = fit.sample.iter().map(|pair| pair.0).fold(0.0, f64::max);
    let distances = (0..=STEPS).map(|step| farthest * f64::from(step) / f64::from(STEPS));
    Some(StoredStorms {
        model: model.into(),
        pairs: fit.pairs,
        common_years: fit.common_years,
        sample: fit.sample,
        curve: distances.map(|km| (km, model.at_km(km))).collect(),
    })
}
