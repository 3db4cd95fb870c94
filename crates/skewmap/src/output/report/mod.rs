//! What the report says, and in what order.

mod answer;
mod cards;
mod comparisons;
mod files;
mod tables;

use std::path::PathBuf;

use files::Files;
use skewmap_isolines::coarsen;
use skewmap_report::{Block, MapPicture, Page, Probe, Section, figures};
use skewmap_study::{Criterion, RegionalError};
use skewmap_text::short;

use crate::error::Result;
use crate::mapping::FittedMap;
use crate::output::pictures::{self, MOST_STATIONS};
use crate::output::results::{Gridded, MapResults};
use crate::words::{method_title, with_method_titles};

/// The pointer reads rasters this coarse.
const PROBE_SIDE: usize = 200;

/// The names and contents of `report.html` and its figures.
pub(super) fn compose(
    results: &MapResults,
    title: &str,
    picture: Option<MapPicture>,
    settings: &str,
    inputs: &[PathBuf],
) -> Result<Vec<(String, String)>> {
    let mut files = Files::default();
    let cards = cards::of(results);
    let probe = results.gridded.map(|gridded| probe(results.map, gridded));
    let shown = maps(results, picture, &mut files)?;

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
        Section("Result", answer::blocks(results)),
        Section("Map", shown),
        Section("Methods compared", ranking(results, &mut files)),
        Section("Errors", errors(results, &mut files)?),
        Section("Regions", regions(results, &mut files)),
        Section("Covariates", comparisons::against_covariates(results.map, &mut files)),
        Section("Shared storms", correlation(results, &mut files)),
        Section("A station's record", records),
        Section("Stations", tables::stations(results)),
        Section("Left out", tables::left_out(results)),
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

fn maps(
    results: &MapResults,
    picture: Option<MapPicture>,
    files: &mut Files,
) -> Result<Vec<Block>> {
    let (model, mut blocks) = (results.map.model, Vec::new());
    let Some((gridded, decoration)) = results.gridded.zip(results.decoration) else {
        return Ok(blocks);
    };
    if let Some(picture) = picture {
        let caption =
            format!("{}, with the stations that it rests on.", results.map.inputs.quantity);
        blocks.push(files.map("map", picture, &caption));
    }
    blocks.push(match &gridded.error {
        Some(error) if model.regional_error == RegionalError::Local || !model.spec.by_region => {
            files.map(
                "error-map",
                pictures::of_error(results, decoration, error)?,
                "The variance of prediction of the true value at a new site.",
            )
        }
        Some(_) => Block::Text("This method has one error for each region; see Errors.".into()),
        None => Block::Text(
            "This method has one error for all places, so there is no map of it.".into(),
        ),
    });
    Ok(blocks)
}

fn ranking(results: &MapResults, files: &mut Files) -> Vec<Block> {
    let Some(comparison) = results.map.comparison else { return Vec::new() };
    let titles: Vec<_> =
        comparison.candidates.iter().map(|candidate| method_title(candidate.name)).collect();
    let methods: Vec<_> = comparison
        .candidates
        .iter()
        .zip(&titles)
        .map(|(candidate, title)| (title.as_str(), candidate.difference, candidate.standard_error))
        .collect();
    let error =
        if comparison.criterion == Criterion::Mpress { "MPRESS" } else { "Corrected error" };
    let figure = files.figure("ranking", figures::ranking(&methods, comparison.adopted, error), "Bars reach one standard error of the difference either way, allowing for correlated neighbours. The adopted method is the large red dot.");
    let mut blocks = vec![Block::Figures(vec![figure]), tables::ranking(comparison)];
    blocks.extend(tables::tuning(comparison, &results.map.inputs.network));
    blocks.extend(
        results
            .map
            .study_remarks()
            .iter()
            .map(|remark| Block::Text(with_method_titles(remark, comparison))),
    );
    blocks
}

fn errors(results: &MapResults, files: &mut Files) -> Result<Vec<Block>> {
    let FittedMap { inputs, model, .. } = results.map;
    let mut blocks = tables::errors_by_region(results);
    blocks.extend(comparisons::by_region(results.map, files));
    blocks.push(comparisons::observed_against_predicted(results.map, files));
    blocks.extend(variogram(results.map, files));
    if let Some(decoration) = results.decoration
        && model.mpress.is_finite()
        && inputs.places.len() <= MOST_STATIONS
    {
        blocks.push(files.map("residuals", pictures::of_residuals(results, decoration)?, "Each station's residual. Patches of one colour are pattern that the map misses, or errors that the stations share."));
    }
    Ok(blocks)
}

fn variogram(map: FittedMap, files: &mut Files) -> Option<Block> {
    let [whole] = &map.model.parts[..] else { return None };
    let bins = skewmap_study::variogram(&map.inputs.network, whole);
    let bins: Vec<_> =
        bins.iter().map(|bin| [bin.km, bin.observed, bin.expected, bin.noise]).collect();
    let caption = "The variogram: half the mean squared difference between stations, by their distance, and what kriging's model expects of the same pairs.";
    (bins.len() > 1).then(|| {
        Block::Figures(vec![files.figure("variogram", figures::variogram(&bins), caption)])
    })
}

fn regions(results: &MapResults, files: &mut Files) -> Vec<Block> {
    let regions = &results.regions;
    let all = regions.each.iter().take(60).chain([&regions.whole]);
    let groups: Vec<_> = all
        .map(|r| (r.name.as_str(), [r.min, r.lower_quartile, r.median, r.upper_quartile, r.max]))
        .collect();
    let quantity = &results.map.inputs.station_quantity();
    let figure = files.figure(
        "box-plots",
        figures::box_plots(&groups, quantity),
        "The range, the quartiles and the median.",
    );
    [vec![Block::Figures(vec![figure])], tables::regions(regions)].concat()
}

fn correlation(results: &MapResults, files: &mut Files) -> Vec<Block> {
    let network = &results.map.inputs.network;
    // Methods that ignore the correlation are the ones that it flatters, so it is shown for them too.
    let own = || {
        (network.count() <= skewmap_study::MAX_STATIONS)
            .then(|| skewmap_study::CorrelationFit::of(network))
            .flatten()
    };
    let Some(fit) = results.map.inputs.correlation.clone().or_else(own) else { return Vec::new() };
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

fn probe(map: FittedMap, gridded: &Gridded) -> Probe {
    let coarse = coarsen(&gridded.surface.raster, PROBE_SIDE);
    let errors = match &gridded.error {
        Some(error) => coarsen(&error.raster, PROBE_SIDE).values().to_vec(),
        None => vec![map.model.regional_mse as f32],
    };
    let layers = vec![
        (map.inputs.quantity.clone(), coarse.values().to_vec()),
        ("Mean square error".into(), errors),
    ];
    Probe { geotransform: coarse.geotransform(), cols: coarse.cols(), layers }
}

fn checksums(inputs: &[PathBuf]) -> String {
    let line = |path: &PathBuf| {
        // A pipe has been read already, and opening it again could wait for ever.
        let checksum = path.is_file().then(|| skewmap_folder::checksum(path).ok()).flatten();
        format!(
            "\n{}  {}",
            checksum.as_deref().unwrap_or("not a regular file"),
            path.file_name().unwrap_or_default().display()
        )
    };
    inputs.iter().map(line).fold("SHA-256".to_owned(), |all, line| all + &line)
}
