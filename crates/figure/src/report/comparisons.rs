//! The papers' figures that set methods, regions and covariates side by side.

use skewmap_folder::{StoredCandidate, StoredSample};
use skewmap_report::{Block, figures};

use super::Report;
use super::files::Files;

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
pub(super) fn by_region(report: Report, files: &mut Files) -> Option<Block> {
    let study = report.map.study.as_ref()?;
    let adopted = study.candidate(&study.adopted)?;
    let mut shown: Vec<&StoredCandidate> =
        PAPERS_METHODS.into_iter().filter_map(|name| study.candidate(name)).collect();
    if adopted.regions.len() < 2 {
        shown.extend(study.candidate("mean"));
    }
    if shown.iter().all(|candidate| candidate.name != adopted.name) {
        shown.push(adopted);
    }

    // A row's place among the regions, with all of them together last, and its name.
    let mut rows = Vec::new();
    for (place, region) in adopted.regions.iter().enumerate().take(MOST_REGIONS) {
        if report
            .map
            .regions
            .iter()
            .any(|with_stations| with_stations.statistics.name == region.name)
        {
            rows.push((place, region.name.as_str()));
        }
    }
    rows.push((adopted.regions.len(), "all"));
    let methods: Vec<&str> =
        shown.iter().map(|candidate| report.subject.title_of(&candidate.name)).collect();
    let bars = |quantity: &str, value: &dyn Fn(&StoredCandidate, usize) -> Option<f64>| {
        let mut groups = Vec::new();
        for &(place, name) in &rows {
            groups.push((
                name,
                shown.iter().map(|each| value(each, place).unwrap_or(f64::NAN)).collect(),
            ));
        }
        figures::bars_by_group(&methods, &groups, quantity)
    };

    let mut charts = Vec::new();
    let estimates = &report.subject.data.findings.mean_estimates;
    if !estimates.is_empty() {
        let means = bars("Mean estimate at the stations", &|each, place| {
            *estimates.get(&each.name)?.get(place)?
        });
        let caption = "The mean of each method's estimates in each region.";
        charts.push(files.figure("means-by-region", means, caption));
    }
    let errors = bars("MPRESS", &|each, place| {
        each.regions.get(place).map_or(each.errors.mpress, |region| region.errors.mpress)
    });
    let caption = "Each method's error in each region, with each station left out in turn.";
    charts.push(files.figure("errors-by-region", errors, caption));
    Some(Block::Figures(charts))
}

/// Lumia and Baevsky's figure 6: each station against the existing map, and against the new one.
pub(super) fn observed_against_predicted(
    sample: &StoredSample,
    files: &mut Files,
) -> Option<Block> {
    if sample.observed.is_empty() {
        return None;
    }
    let mut charts = Vec::new();
    if !sample.reference.is_empty() {
        let pairs = paired(&sample.reference, sample);
        let chart = figures::observed_against_predicted(&pairs, "Read from the reference map");
        let caption = "Each station against the reference map. The dashed line is equality.";
        charts.push(files.figure("observed-reference", chart, caption));
    }
    let pairs = paired(&sample.predicted, sample);
    let chart = figures::observed_against_predicted(&pairs, "Predicted from the other stations");
    let caption =
        "Each station against its prediction from the others. The dashed line is equality.";
    charts.push(files.figure("observed-predicted", chart, caption));
    Some(Block::Figures(charts))
}

/// Hong and others' plots of the skew against each covariate.
pub(super) fn against_covariates(report: Report, files: &mut Files) -> Vec<Block> {
    let sample = &report.subject.data.findings.sample;
    let quantity = report.subject.station_quantity();
    let mut charts = Vec::new();
    for (number, (name, values)) in (1..=MOST_COVARIATES).zip(&sample.covariates) {
        let chart = figures::against_covariate(&paired(values, sample), name, &quantity);
        let caption =
            format!("Against {name}. The line joins the means of equal groups of stations.");
        charts.push(files.figure(&format!("covariate-{number}"), chart, &caption));
    }
    if charts.is_empty() { Vec::new() } else { vec![Block::Figures(charts)] }
}

/// Each station's entry of `across`, with its own value.
fn paired(across: &[Option<f64>], sample: &StoredSample) -> Vec<(f64, f64)> {
    let pairs = across.iter().zip(&sample.observed);
    pairs.map(|(x, y)| (x.unwrap_or(f64::NAN), y.unwrap_or(f64::NAN))).collect()
}
