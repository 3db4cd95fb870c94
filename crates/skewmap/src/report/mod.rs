//! What the report says, and in what order.

mod cards;
mod tables;

use std::path::PathBuf;

use skewmap_report::{Block, MapPicture, Page, Probe, Section, Svg, figures, short};

use crate::failure::Result;
use crate::field::Field;
use crate::products::pictures::{self, MOST_STATIONS};
use crate::summary::Findings;

/// The pointer reads rasters this coarse.
const PROBE_SIDE: usize = 200;

pub(crate) struct Maps<'a> {
    pub(crate) map: Option<MapPicture>,
    pub(crate) error_map: Option<MapPicture>,
    pub(crate) surface: Option<&'a Field>,
    pub(crate) error: Option<&'a Field>,
}

/// The report's figures, as files of their own.
#[derive(Default)]
struct Files(Vec<(String, String)>);

impl Files {
    fn figure(&mut self, name: &str, svg: Svg, caption: &str) -> (Svg, String) {
        self.0.push((format!("figures/{name}.svg"), svg.as_str().to_owned()));
        (svg, caption.to_owned())
    }

    fn map(&mut self, name: &str, map: MapPicture, caption: &str) -> Block {
        self.figure(name, map.to_svg(), caption);
        Block::Map(Box::new(map), caption.to_owned())
    }
}

pub(crate) fn range_text((min, max): (f32, f32)) -> String {
    let [min, max] = [min, max].map(|value| short(value.into()));
    if min == max { min } else { format!("{min} to {max}") }
}

/// The names and contents of `report.html` and its figures.
pub(crate) fn compose(
    findings: &Findings,
    title: &str,
    maps: Maps,
    settings: &str,
    inputs: &[PathBuf],
) -> Result<Vec<(String, String)>> {
    let mut files = Files::default();
    let cards = cards::of(findings);
    let probe = maps.surface.map(|surface| probe(findings, surface, maps.error));
    let mut shown = Vec::new();
    shown.extend(maps.map.map(|map| {
        files.map(
            "map",
            map,
            "Point at the map for its value and error, or at a station for its record.",
        )
    }));
    match maps.error_map {
        Some(map) => shown.push(files.map(
            "error-map",
            map,
            "The variance of prediction of the true skew at a new site.",
        )),
        None if maps.error.is_some() => {
            shown.push(Block::Text("This method has one error for each region; see Errors.".into()))
        }
        None => shown.push(Block::Text(
            "This method has one error for all places, so there is no map of it.".into(),
        )),
    }

    let mut records = Vec::new();
    let longest = cards
        .iter()
        .enumerate()
        .filter_map(|(number, card)| Some((number, card.record.as_ref()?)))
        .max_by_key(|(_, record)| record.peaks.len());
    if let Some((number, record)) = longest {
        files.figure("frequency-curve", figures::frequency_curve(record), "");
        files.figure("running-skew", figures::running_skew(record), "");
        records.push(Block::Records(number));
    }
    let sections = vec![
        Section("Result", result(findings)),
        Section("Map", shown),
        Section("Methods compared", ranking(findings, &mut files)),
        Section("Errors", errors(findings, &mut files)?),
        Section("Regions", regions(findings, &mut files)),
        Section("Shared storms", correlation(findings, &mut files)),
        Section("A station's record", records),
        Section("Stations", tables::stations(findings)),
        Section("Left out", tables::left_out(findings)),
        Section(
            "Settings and inputs",
            vec![
                Block::Text(format!("Made by skewmap {}.", env!("CARGO_PKG_VERSION"))),
                Block::Listing(settings.to_owned()),
                Block::Listing(checksums(inputs)),
            ],
        ),
    ];
    files.0.push((
        "report.html".into(),
        Page { title: title.to_owned(), sections, cards, probe }.to_html(),
    ));
    Ok(files.0)
}

fn result(findings: &Findings) -> Vec<Block> {
    let Findings { setup, outcome, .. } = findings;
    let mut facts = vec![(
        "Method".to_owned(),
        findings
            .adopted()
            .map_or(outcome.recipe.method.name(), |candidate| candidate.name)
            .to_owned(),
    )];
    facts.extend(findings.range.map(|range| (setup.quantity().to_owned(), range_text(range))));
    facts.push(("Mean square error".into(), short(outcome.regional_mse)));
    facts.extend(
        findings.equivalent_years().map(|years| ("Equivalent years".into(), format!("{years:.0}"))),
    );
    facts.push((
        "Stations used".into(),
        format!("{} of {}", setup.network.count(), setup.gauges.all.len()),
    ));
    let error = match outcome.regional_mse_kind {
        "local" => {
            "The error is the variance of prediction, averaged over the stations; it differs from place to place."
        }
        "avp" => "The error is the average variance of prediction at a new site.",
        _ => {
            "The error is MPRESS, of each station predicted from the others. It includes the stations' own sampling error, and so is cautious."
        }
    };
    let mut blocks =
        vec![Block::Facts(facts), Block::Text(format!("{}. {error}", outcome.describe()))];
    blocks.extend(findings.comparison.map(|comparison| Block::Text(comparison.reason.clone())));
    blocks.extend(
        (!findings.warnings.is_empty()).then(|| Block::Warnings(findings.warnings.clone())),
    );
    blocks.extend(tables::equations(findings));
    blocks
}

fn ranking(findings: &Findings, files: &mut Files) -> Vec<Block> {
    let Some(comparison) = findings.comparison else { return Vec::new() };
    let methods: Vec<_> = comparison
        .candidates
        .iter()
        .map(|candidate| (candidate.name, candidate.difference, candidate.standard_error))
        .collect();
    let error = if comparison.criterion == "mpress" { "MPRESS" } else { "Corrected error" };
    let figure = files.figure("ranking", figures::ranking(&methods, comparison.adopted, error), "Bars reach one standard error of the difference either way. The adopted method is the large red dot.");
    let mut blocks = vec![Block::Figures(vec![figure]), tables::ranking(comparison)];
    blocks.extend(
        crate::commands::study::remarks(comparison, &findings.setup.network)
            .into_iter()
            .map(Block::Text),
    );
    blocks
}

fn errors(findings: &Findings, files: &mut Files) -> Result<Vec<Block>> {
    let Findings { setup, outcome, .. } = findings;
    let pairs =
        outcome.predictions.iter().copied().zip(setup.network.samples.values.iter().copied());
    let pairs: Vec<_> = pairs.step_by(setup.network.count().div_ceil(MOST_STATIONS)).collect();
    let caption =
        "Each station against its prediction from the others. The dashed line is equality.";
    let mut blocks = tables::errors_by_region(findings);
    blocks.push(Block::Figures(vec![files.figure(
        "observed-predicted",
        figures::observed_against_predicted(&pairs),
        caption,
    )]));
    if outcome.mpress.is_finite() && setup.places.len() <= MOST_STATIONS {
        blocks.push(files.map("residuals", pictures::of_residuals(setup, outcome)?, "Patches of one colour are pattern that the map misses, or storms that the stations shared."));
    }
    Ok(blocks)
}

fn regions(findings: &Findings, files: &mut Files) -> Vec<Block> {
    let regions = &findings.regions;
    let all = regions.each.iter().take(60).chain([&regions.whole]);
    let groups: Vec<_> = all
        .map(|r| (r.name.as_str(), [r.min, r.lower_quartile, r.median, r.upper_quartile, r.max]))
        .collect();
    let quantity = if findings.setup.is_skew() {
        "Station skew, as mapped"
    } else {
        findings.setup.quantity()
    };
    let figure = files.figure(
        "box-plots",
        figures::box_plots(&groups, quantity),
        "The range, the quartiles and the median.",
    );
    [vec![Block::Figures(vec![figure])], tables::regions(regions)].concat()
}

fn correlation(findings: &Findings, files: &mut Files) -> Vec<Block> {
    let network = &findings.setup.network;
    // Methods that ignore the correlation are the ones that it flatters, so it is shown for them too.
    let own = || {
        (network.count() <= skewmap_study::MAX_STATIONS)
            .then(|| skewmap_study::CorrelationFit::of(network))
            .flatten()
    };
    let Some(fit) = findings.setup.correlation.clone().or_else(own) else { return Vec::new() };
    let model = network.correlation_model().unwrap_or(fit.model);
    let farthest = fit.sample.iter().map(|pair| pair.0).fold(0.0, f64::max);
    let curve: Vec<_> = (0..=200)
        .map(|step| farthest * f64::from(step) / 200.0)
        .map(|km| (km, model.at_km(km)))
        .collect();
    let caption = format!(
        "{} of the {} pairs of gauges with {} or more years in common. The curve is tanh({} + exp({} - {} D)), with D in miles.",
        fit.sample.len(),
        fit.pairs,
        fit.common_years,
        short(model.a),
        short(model.b),
        short(-model.c)
    );
    let why = "Neighbouring gauges see the same floods, so their skews err together, and MPRESS rewards a map for copying that noise.";
    vec![
        Block::Text(why.into()),
        Block::Figures(vec![files.figure(
            "correlation",
            figures::correlation(&fit.sample, &curve),
            &caption,
        )]),
    ]
}

fn probe(findings: &Findings, surface: &Field, error: Option<&Field>) -> Probe {
    let coarse = surface.coarsened(PROBE_SIDE);
    let errors = error.map_or_else(
        || vec![findings.outcome.regional_mse as f32],
        |error| error.coarsened(PROBE_SIDE).values,
    );
    let layers = vec![
        (findings.setup.quantity().to_owned(), coarse.values),
        ("Mean square error".into(), errors),
    ];
    Probe { geotransform: coarse.geotransform, cols: coarse.cols, layers }
}

fn checksums(inputs: &[PathBuf]) -> String {
    let line = |path: &PathBuf| {
        // A pipe has been read already, and opening it again could wait for ever.
        let checksum = path.is_file().then(|| crate::folder::checksum(path).ok()).flatten();
        format!(
            "\n{}  {}",
            checksum.as_deref().unwrap_or("not a regular file"),
            path.file_name().unwrap_or_default().display()
        )
    };
    inputs.iter().map(line).fold("SHA-256".to_owned(), |all, line| all + &line)
}
