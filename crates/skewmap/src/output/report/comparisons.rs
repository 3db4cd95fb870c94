//! The papers' figures that set methods, regions and covariates side by side.

use skewmap_report::{Block, figures};
use skewmap_study::{Candidate, mean_of_known};

use super::files::Files;
use crate::mapping::FittedMap;
use crate::output::pictures::MOST_STATIONS;
use crate::words::method_title;

/// Lumia and Baevsky's methods: the existing map, maps by region, one map, and the regions' means.
const PAPERS_METHODS: [&str; 5] = [
    "reference",
    "idw-smoothed-by-region",
    "idw-smoothed",
    "regional-means-by-years",
    "regional-means",
];
/// More would not fit on a page.
const MOST_REGIONS: usize = 12;
const MOST_COVARIATES: usize = 12;

/// Lumia and Baevsky's figures 4 and 5: each method's mean and error in each region.
pub(super) fn by_region(map: FittedMap, files: &mut Files) -> Vec<Block> {
    let (Some(comparison), Some(adopted)) = (map.comparison, map.adopted()) else {
        return Vec::new();
    };
    let network = &map.inputs.network;
    let named = |name: &str| comparison.candidates.iter().find(|candidate| candidate.name == name);
    let mut shown: Vec<&Candidate> = PAPERS_METHODS.into_iter().filter_map(named).collect();
    if network.regions.len() < 2 {
        shown.extend(named("mean"));
    }
    if shown.iter().all(|candidate| candidate.name != adopted.name) {
        shown.push(adopted);
    }
    let (mut means, mut errors) = (Vec::new(), Vec::new());
    let regions = network.regions.iter().zip(network.by_region()).enumerate().take(MOST_REGIONS);
    for (region, (name, members)) in regions.filter(|(_, (_, members))| !members.is_empty()) {
        let mean = |candidate: &&Candidate| {
            mean_of_known(members.iter().map(|&station| candidate.fitted[station]))
        };
        let error = |candidate: &&Candidate| candidate.by_region[region].mpress.unwrap_or(f64::NAN);
        means.push((name.as_str(), shown.iter().map(mean).collect()));
        errors.push((name.as_str(), shown.iter().map(error).collect()));
    }
    means.push((
        "all",
        shown.iter().map(|candidate| mean_of_known(candidate.fitted.iter().copied())).collect(),
    ));
    errors.push((
        "all",
        shown.iter().map(|candidate| candidate.errors.mpress.unwrap_or(f64::NAN)).collect(),
    ));
    let titles: Vec<String> = shown.iter().map(|candidate| method_title(candidate.name)).collect();
    let methods: Vec<&str> = titles.iter().map(String::as_str).collect();
    let means = figures::bars_by_group(&methods, &means, "Mean estimate at the stations");
    let errors = figures::bars_by_group(&methods, &errors, "MPRESS");
    vec![Block::Figures(vec![
        files.figure(
            "means-by-region",
            means,
            "The mean of each method's estimates in each region.",
        ),
        files.figure(
            "errors-by-region",
            errors,
            "Each method's error in each region, with each station left out in turn.",
        ),
    ])]
}

/// Lumia and Baevsky's figure 6: each station against the existing map, and against the new one.
pub(super) fn observed_against_predicted(map: FittedMap, files: &mut Files) -> Block {
    let mut shown = Vec::new();
    let mut candidates = map.comparison.iter().flat_map(|comparison| &comparison.candidates);
    if let Some(reference) = candidates.find(|candidate| candidate.spec.is_none()) {
        let figure = figures::observed_against_predicted(
            &paired(map, &reference.fitted),
            "Read from the reference map",
        );
        shown.push(files.figure(
            "observed-reference",
            figure,
            "Each station against the reference map. The dashed line is equality.",
        ));
    }
    let figure = figures::observed_against_predicted(
        &paired(map, &map.model.predictions),
        "Predicted from the other stations",
    );
    shown.push(files.figure(
        "observed-predicted",
        figure,
        "Each station against its prediction from the others. The dashed line is equality.",
    ));
    Block::Figures(shown)
}

/// Hong and others' plots of the skew against each covariate.
pub(super) fn against_covariates(map: FittedMap, files: &mut Files) -> Vec<Block> {
    let network = &map.inputs.network;
    let quantity = &map.inputs.station_quantity();
    let mut shown = Vec::new();
    for (column, term) in
        network.terms.iter().enumerate().filter(|(_, term)| term.is_plotted).take(MOST_COVARIATES)
    {
        let values: Vec<f64> = network.samples.covariates.iter().map(|row| row[column]).collect();
        let figure = figures::against_covariate(&paired(map, &values), &term.name, quantity);
        let caption =
            format!("Against {}. The line joins the means of equal groups of stations.", term.name);
        shown.push(files.figure(&format!("covariate-{}", shown.len() + 1), figure, &caption));
    }
    if shown.is_empty() { Vec::new() } else { vec![Block::Figures(shown)] }
}

/// Each station's entry of `across` with its own value, thinned if there are very many.
fn paired(map: FittedMap, across: &[f64]) -> Vec<(f64, f64)> {
    let pairs = across.iter().copied().zip(map.inputs.network.samples.values.iter().copied());
    pairs.step_by(across.len().div_ceil(MOST_STATIONS)).collect()
}
