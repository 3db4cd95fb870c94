//! The report's tables.

use skewmap_report::Cell::{self, Count, Number};
use skewmap_report::{Block, Table};
use skewmap_study::{Comparison, Network, RegionErrors, RegionStatistics, RegionTests};

use crate::gauges::peaks_left_out;
use crate::mapping::FittedMap;
use crate::output::pictures::MOST_STATIONS;
use crate::output::results::MapResults;
use crate::words::{equation_text, method_title};
use skewmap_study::Gauge;
use skewmap_text::short;

const ERRORS: [&str; 5] = ["Fitted MSE", "MPRESS", "Split sample", "Corrected", "Other years"];

fn text(text: impl Into<String>) -> Cell {
    Cell::Text(text.into())
}

fn number(value: Option<f64>) -> Cell {
    Number(value.unwrap_or(f64::NAN))
}

/// Columns that are empty throughout are dropped, and so is a table without rows.
fn table(
    caption: &str,
    header: &[&str],
    rows: impl Iterator<Item = Vec<Cell>>,
    marked: Option<usize>,
) -> Option<Block> {
    let rows: Vec<Vec<Cell>> = rows.take(MOST_STATIONS).collect();
    let is_filled = |cell: &Cell| match cell {
        Cell::Text(text) | Cell::Link(text, _) => !text.is_empty(),
        Number(value) | Count(value) | Cell::Flow(value) => value.is_finite(),
    };
    let kept: Vec<usize> = (0..header.len())
        .filter(|&column| rows.iter().any(|row| is_filled(&row[column])))
        .collect();
    let cut = if rows.len() == MOST_STATIONS {
        format!(" Only the first {MOST_STATIONS} are shown; the stations layer has all.")
    } else {
        String::new()
    };
    (!rows.is_empty()).then(|| {
        Block::Table(Table {
            caption: format!("{caption}{cut}"),
            header: kept.iter().map(|&column| header[column].to_owned()).collect(),
            rows: rows
                .iter()
                .map(|row| kept.iter().map(|&column| row[column].clone()).collect())
                .collect(),
            marked,
        })
    })
}

fn error_cells(errors: &RegionErrors) -> Vec<Cell> {
    [
        errors.mse_fitted,
        errors.mpress,
        errors.mse_split,
        errors.mse_corrected,
        errors.mse_other_years,
    ]
    .map(number)
    .to_vec()
}

pub(super) fn equations(results: &MapResults) -> Vec<Block> {
    let mut blocks = Vec::new();
    for (part, equation) in
        results.map.model.parts.iter().filter_map(|part| Some((part, part.regression.as_ref()?)))
    {
        let place = part.region.map_or(String::new(), |region| {
            format!(" in region {}", results.map.inputs.network.regions[region])
        });
        let terms = equation.coefficients.iter().map(|term| {
            vec![
                text(&term.term),
                Number(term.value),
                Number(term.standard_error),
                number(term.p_value),
            ]
        });
        blocks.extend(table(
            &format!("The equation{place}: {}", equation_text(equation)),
            &["Term", "Coefficient", "Standard error", "p"],
            terms,
            None,
        ));
        let measures = [
            Some(equation.model_error_variance),
            equation.model_error_sd,
            Some(equation.asev),
            Some(equation.avp_new),
            equation.pseudo_r2,
            equation.evr,
            equation.mbv,
        ];
        let header =
            ["Model error variance", "Its deviation", "ASEV", "AVPnew", "Pseudo R²", "EVR", "MBV*"];
        blocks.extend(table(
            "Its precision.",
            &header,
            [measures.map(number).to_vec()].into_iter(),
            None,
        ));
    }
    blocks
}

pub(super) fn ranking(comparison: &Comparison) -> Block {
    let rows = comparison.candidates.iter().map(|candidate| {
        let start =
            vec![text(method_title(candidate.name)), Count(candidate.errors.stations as f64)];
        [
            start,
            error_cells(&candidate.errors),
            vec![Number(candidate.difference), Number(candidate.standard_error)],
        ]
        .concat()
    });
    let header =
        [&["Method", "Stations"][..], &ERRORS, &["Above the lowest", "Its standard error"]]
            .concat();
    table(
        "Mean square errors, the best first. The adopted method is marked.",
        &header,
        rows,
        Some(comparison.adopted),
    )
    .unwrap_or(Block::Text(String::new()))
}

/// Landers chose the search and the smoothing of each region's map on its own.
pub(super) fn tuning(comparison: &Comparison, network: &Network) -> Option<Block> {
    let mut rows = Vec::new();
    for name in ["idw-tuned-by-region", "idw-tuned"] {
        let Some(candidate) = comparison.candidates.iter().find(|candidate| candidate.name == name)
        else {
            continue;
        };
        for part in &candidate.parts {
            let (region, errors) = match part.region {
                Some(region) => (network.regions[region].as_str(), &candidate.by_region[region]),
                None => ("all", &candidate.errors),
            };
            let counts = [
                part.neighbours.map(|count| count as f64),
                part.power,
                part.smoothing_km.or(Some(0.0)),
            ];
            let mut row = vec![text(region), Count(part.stations.len() as f64)];
            row.extend(counts.map(|count| Count(count.unwrap_or(f64::NAN))));
            row.push(number(errors.mpress));
            rows.push(row);
        }
    }
    let header = ["Region", "Stations", "Neighbours", "Power", "Smoothing (km)", "MPRESS"];
    table("The inverse-distance map of least MPRESS.", &header, rows.into_iter(), None)
}

pub(super) fn errors_by_region(results: &MapResults) -> Vec<Block> {
    let (FittedMap { inputs, model, .. }, regions) = (results.map, &results.regions);
    let header = [&["Region", "Stations"][..], &ERRORS].concat();
    let row = |name: &str, stations: usize, errors: Vec<Cell>| {
        [vec![text(name), Count(stations as f64)], errors].concat()
    };
    let Some((comparison, adopted)) = results.map.comparison.zip(results.map.adopted()) else {
        let all = regions
            .each
            .iter()
            .zip(model.errors_by_region(&inputs.network))
            .chain([(&regions.whole, (model.mse_fitted, model.mpress))]);
        let rows = all.map(|(region, (fitted, mpress))| {
            row(&region.name, region.stations, vec![Number(fitted), Number(mpress)])
        });
        return table("Mean square errors of the map.", &header[..4], rows, None)
            .into_iter()
            .collect();
    };
    let names: Vec<&str> = inputs.network.regions.iter().map(String::as_str).collect();
    let rows = names
        .iter()
        .zip(&adopted.by_region)
        .chain([(&"all", &adopted.errors)])
        .map(|(name, errors)| row(name, errors.stations, error_cells(errors)));
    let shown = if (1..=12).contains(&names.len()) { &comparison.candidates[..] } else { &[] };
    let of_all = shown.iter().map(|candidate| {
        [text(method_title(candidate.name))]
            .into_iter()
            .chain(candidate.by_region.iter().map(|errors| number(errors.mpress)))
            .collect()
    });
    let by_method = table(
        "MPRESS of every method, by region.",
        &[&["Method"][..], &names].concat(),
        of_all,
        Some(comparison.adopted),
    );
    table("Mean square errors of the adopted method.", &header, rows, None)
        .into_iter()
        .chain(by_method)
        .collect()
}

pub(super) fn regions(regions: &RegionTests) -> Vec<Block> {
    let row = |r: &RegionStatistics| {
        let figures =
            [r.mean, r.sd, r.min, r.lower_quartile, r.median, r.upper_quartile, r.max].map(Number);
        [
            &[text(&r.name), Count(r.stations as f64)][..],
            &figures,
            &[number(r.normality_p_value), number(r.p_value)],
        ]
        .concat()
    };
    let header = [
        "Region",
        "Stations",
        "Mean",
        "SD",
        "Least",
        "Lower quartile",
        "Median",
        "Upper quartile",
        "Greatest",
        "Normality p",
        "Against all, p",
    ];
    let caption = "Unweighted. Normality is by Shapiro and Wilk's test; a region is set against all stations by Welch's t-test. The tests take the stations as independent.";
    let anova = regions.anova.as_ref().map(|anova| {
        Block::Text(format!(
            "Analysis of variance: F = {}, p = {}.",
            short(anova.f),
            short(anova.p_value)
        ))
    });
    let pairs = regions.pairs.iter().map(|pair| {
        vec![
            text(&pair.first),
            text(&pair.second),
            Number(pair.difference),
            number(pair.lsd_p_value),
            Number(pair.tukey_p_value),
        ]
    });
    let pairs = table(
        "Every two regions.",
        &["Region", "Against", "Difference", "Fisher's LSD, p", "Tukey, p"],
        pairs,
        None,
    );
    [
        table(caption, &header, regions.each.iter().chain([&regions.whole]).map(row), None),
        anova,
        pairs,
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn named(gauge: &Gauge, more: Vec<Cell>) -> Vec<Cell> {
    [
        vec![
            text(gauge.station.id.as_str()),
            text(gauge.station.details().name.clone().unwrap_or_default()),
        ],
        more,
    ]
    .concat()
}

pub(super) fn stations(results: &MapResults) -> Vec<Block> {
    let row = |(gauge, &predicted): (&Gauge, &f64)| {
        let predicted = results.map.inputs.untransformed(predicted);
        let figures = [
            gauge.analysis().skew,
            gauge.value,
            gauge.weight,
            Some(predicted),
            gauge.value.map(|value| value - predicted),
        ]
        .map(number);
        named(
            gauge,
            [
                &[
                    text(gauge.station.details().region.clone().unwrap_or_default()),
                    Count(gauge.analysis().years.unwrap_or(f64::NAN)),
                ][..],
                &figures,
            ]
            .concat(),
        )
    };
    let header =
        ["Id", "Name", "Region", "Years", "Skew", "Mapped", "Weight", "Predicted", "Residual"];
    let rows = results.map.inputs.gauges.used().zip(&results.map.model.predictions).map(row);
    table("The stations used.", &header, rows, None).into_iter().collect()
}

pub(super) fn left_out(results: &MapResults) -> Vec<Block> {
    let listed = |caption: &str, why: fn(&Gauge) -> Option<String>| {
        let rows = results
            .map
            .inputs
            .gauges
            .all
            .iter()
            .filter_map(|gauge| Some(named(gauge, vec![text(why(gauge)?)])));
        table(caption, &["Id", "Name", "Reason"], rows, None)
    };
    let blocks: Vec<Block> = [
        listed("Stations left out.", |gauge| gauge.reason()),
        listed("Peaks left out, by water year.", peaks_left_out),
    ]
    .into_iter()
    .flatten()
    .collect();
    if blocks.is_empty() { vec![Block::Text("Nothing was left out.".into())] } else { blocks }
}
