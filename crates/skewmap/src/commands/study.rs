//! `skewmap study`.

use std::sync::atomic::{AtomicUsize, Ordering};

use skewmap_gis::{Raster, RasterOptions};
use skewmap_study::{Comparison, Covariates, Network, Options, bulletin_advice};

use super::Output;
use crate::cli::{Settings, StudyArgs};
use crate::failure::{Failure, Result};
use crate::folder::Draft;
use crate::log::{Log, counted};
use crate::outcome::{Outcome, equation_text};
use crate::products::Publication;
use crate::products::tables::figures;
use crate::setup::Setup;

pub(super) fn run(args: &StudyArgs, settings: &Settings, log: &Log) -> Result<Output> {
    let options = &args.common.draw;
    let draft = Draft::begin(options.out.as_deref())?;
    let setup = Setup::new(&args.common, None, log)?;
    if setup.is_skew() {
        bulletin_advice(&setup.network).into_iter().for_each(|warning| log.warn(warning));
    }
    let reference =
        args.reference.as_deref().map(|path| read_reference(path, &setup, log)).transpose()?;
    let done = AtomicUsize::new(1);
    let comparison = Comparison::run(
        &setup.network,
        &Options {
            seed: args.seed,
            is_skew: setup.is_skew(),
            trend_covariates: !args.common.model.covariates.is_empty(),
            reference: reference.as_deref(),
            progress: &|total| {
                log.progress("comparing methods", done.fetch_add(1, Ordering::Relaxed), total)
            },
        },
    )?;

    let adopted = &comparison.candidates[comparison.adopted];
    let recipe = adopted.recipe.clone().ok_or_else(|| Failure::new("no method could be fitted"))?;
    let outcome = Outcome::fit(&setup, recipe, Some(adopted.predictions()), log)?;
    let output = Publication {
        setup: &setup,
        outcome: &outcome,
        comparison: Some(&comparison),
        options,
        settings,
        log,
    }
    .write(draft)?;
    let remarks: String =
        remarks(&comparison, &setup.network).iter().map(|remark| format!("{remark}\n")).collect();
    Ok(Output {
        text: format!("{}\n{remarks}Adopted: {}\n", ranking(&comparison), comparison.reason),
        ..output
    })
}

fn read_reference(path: &std::path::Path, setup: &Setup, log: &Log) -> Result<Vec<f64>> {
    let places: Vec<_> = setup.gauges.used().filter_map(|gauge| gauge.at).collect();
    let raster =
        Raster::read(path, RasterOptions { around: Some(&places), ..RasterOptions::default() })?;
    let values: Vec<f64> =
        places.iter().map(|&at| raster.bilinear(at).unwrap_or(f64::NAN)).collect();
    match values.iter().filter(|value| value.is_nan()).count() {
        0 => {}
        missed if missed == values.len() => {
            return Err(Failure::in_file(
                path,
                "it has no value at any station; check its coordinate system",
            ));
        }
        missed => log.warn(format!(
            "the reference map has no value at {}, and is scored on the rest",
            counted(missed, "station")
        )),
    }
    Ok(values)
}

/// What the ranking's figures do not show.
pub(crate) fn remarks(comparison: &Comparison, network: &Network) -> Vec<String> {
    let mut remarks = Vec::new();
    let searched = comparison.candidates.iter().filter(|candidate| {
        candidate.recipe.as_ref().is_some_and(|recipe| recipe.covariates == Covariates::BestSubset)
    });
    let mut equations: Vec<_> = searched
        .filter_map(|candidate| Some((candidate, candidate.parts.first()?.regression.as_ref()?)))
        .collect();
    equations.sort_by_key(|(candidate, _)| candidate.name);
    let terms = network.terms.iter().map(|term| term.name.as_str()).collect::<Vec<_>>().join(", ");
    if network.terms.is_empty() {
        remarks.push(
            "No regression was tried: name basin characteristics with --covariates.".to_owned(),
        );
    } else if equations.iter().all(|(_, equation)| equation.coefficients.len() == 1) {
        remarks.push(format!(
            "No covariate is significant enough to improve on a constant (tried: {terms})."
        ));
    } else {
        remarks.extend(equations.iter().map(|(candidate, equation)| {
            let drawn = if candidate.drawable {
                ""
            } else {
                " (cannot be drawn without --covariate-raster)"
            };
            format!("{}: {}{drawn}", candidate.name, equation_text(equation))
        }));
    }
    remarks.extend(
        comparison
            .skipped
            .iter()
            .map(|(name, error)| format!("{name} could not be fitted: {error}.")),
    );
    remarks
}

fn ranking(comparison: &Comparison) -> String {
    let columns: Vec<_> = figures(&comparison.candidates[comparison.adopted])
        .into_iter()
        .enumerate()
        .filter(|(_, figure)| figure.1.is_some())
        .collect();
    let width =
        comparison.candidates.iter().map(|candidate| candidate.name.len()).max().unwrap_or(0);
    let titles: Vec<&str> = columns
        .iter()
        .map(|(_, (name, _))| name.trim_start_matches("mse_"))
        .map(|name| if name == "standard_error" { "std_error" } else { name })
        .collect();
    let line = |mark: char, name: &str, cells: Vec<String>| {
        let cells: String = cells
            .iter()
            .zip(&titles)
            .map(|(cell, title)| format!(" {cell:>0$}", title.len().max(7) + 1))
            .collect();
        format!("{mark} {name:width$}{cells}\n")
    };
    let mut text = line(' ', "method", titles.iter().map(|&title| title.to_owned()).collect());
    for (place, candidate) in comparison.candidates.iter().enumerate() {
        let cell = |&(column, _): &(usize, _)| {
            figures(candidate)[column]
                .1
                .filter(|value| value.is_finite())
                .map_or("-".into(), |value| format!("{value:.4}"))
        };
        text += &line(
            if place == comparison.adopted { '*' } else { ' ' },
            candidate.name,
            columns.iter().map(cell).collect(),
        );
    }
    text
}
