//! `skewmap study`.

use std::path::Path;

use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_study::{Comparison, ErrorBasis, Options};
use skewmap_text::{counted, first_few};

use super::run::run;
use crate::command::Command;
use crate::given::{GivenMap, read_layer};
use crate::log::Log;
use crate::mapping::{self, FittedMap, MapInputs};
use crate::output::{FolderWriter, write_map};
use crate::words::{Naming, study_remarks, verdict_text};
use crate::{Candidate, Error, Event, GivenSkew, Map, Settings, Study};

/// Compares every method, and makes a map folder by the one that it adopts. With `study.floods` it also
/// models the size of floods, which [`apply`](crate::apply) then gives at ungauged sites.
///
/// # Errors
///
/// As for [`map`](crate::map), and if there are under 5 or over 50,000 stations.
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// skewmap::write_examples("examples")?;
/// let mut settings = skewmap::Settings::new(["examples/dez.csv"]);
/// settings.output.folder = Some("study".into());
/// let study = skewmap::study(&settings, |_| {})?;
/// let smoothed = study.candidates.iter().find(|candidate| candidate.name == "idw-smoothed");
/// assert!((smoothed.unwrap().mpress.unwrap() - 0.232).abs() < 0.001);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn study(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Study, Error> {
    run(Command::Study, settings, &on_event, |log| {
        let writer = FolderWriter::begin(Command::Study, settings, log)?;
        let mut inputs = MapInputs::read(settings, None, log)?;
        if settings.study.floods {
            mapping::check_for_floods(&inputs)?;
        }
        let comparison = compare(&inputs, settings, log)?;
        let adopted = &comparison.candidates[comparison.adopted];
        let spec =
            adopted.spec.clone().ok_or_else(|| Error::analysis("no method could be fitted"))?;
        let model =
            mapping::fit(&inputs, spec, ErrorBasis::Model, Some(adopted.predictions()), log)?;
        let floods = settings
            .study
            .floods
            .then(|| mapping::fit_floods(&inputs, &model, settings, log))
            .transpose()?;
        inputs.set_aside_redundant(&model);
        let map = FittedMap {
            inputs: &inputs,
            model: &model,
            comparison: Some(&comparison),
            floods: floods.as_ref(),
        };
        let (Map { summary, overview }, floods) = write_map(map, writer)?;
        Ok(Study {
            summary,
            candidates: Candidate::all_of(&comparison),
            reason: verdict_text(&comparison, Naming::Names),
            remarks: study_remarks(&comparison, &inputs.network, Naming::Names),
            floods,
            overview,
        })
    })
}

fn compare(inputs: &MapInputs, settings: &Settings, log: &Log) -> Result<Comparison, Error> {
    let reference = settings
        .study
        .reference
        .as_deref()
        .map(|path| read_reference(path, inputs, settings, log))
        .transpose()?;
    let options = Options {
        seed: settings.study.seed,
        adoption: settings.study.adopt.clone(),
        trend_covariates: !settings.model.covariates.is_empty(),
        reference: reference.as_deref(),
        progress: &|done, total| log.progress("comparing methods", done, total),
    };
    Ok(Comparison::run(&inputs.network, &options)?)
}

fn read_reference(
    path: &Path,
    inputs: &MapInputs,
    settings: &Settings,
    log: &Log,
) -> Result<Vec<f64>, Error> {
    let given = GivenSkew::of(path.as_os_str());
    let is_file = matches!(given, GivenSkew::Raster(_));
    if is_file && !inputs.network.has_places {
        return Err(Error::in_file(
            path,
            "a reference map needs the stations' coordinates; add them, or leave --reference out",
        ));
    }
    let values = if !is_file {
        values_of(&GivenMap::read(&given, &inputs.gauges, &[], settings, log)?, inputs, log)
    } else if let Some(drawn) = read_layer(path, settings)? {
        values_of(&GivenMap::Drawn(drawn), inputs, log)
    } else {
        values_of_raster(path, inputs)?
    };
    let missed = values.iter().filter(|value| value.is_nan()).count();
    if missed == values.len() {
        return Err(Error::in_file(
            path,
            match is_file {
                true => "it has no value at any station; check its coordinate system",
                false => {
                    "it needs the basins' mean elevations; add a column elev_mean_ft or elev_mean_m"
                }
            },
        ));
    }
    if missed > 0 {
        log.warn(format!(
            "the reference map has no value at {}, and is scored on the rest",
            counted(missed, "station")
        ));
    }
    Ok(values)
}

fn values_of(reference: &GivenMap, inputs: &MapInputs, log: &Log) -> Vec<f64> {
    let mut values = Vec::new();
    let mut outside = Vec::new();
    for gauge in inputs.gauges.used() {
        let found = reference.at(gauge, None).ok();
        if found.as_ref().is_some_and(|(_, flags)| !flags.is_empty()) {
            outside.push(gauge.station.id.to_string());
        }
        values.push(found.map_or(f64::NAN, |(found, _)| found.skew));
    }
    if !outside.is_empty() {
        let count = counted(outside.len(), "station");
        let ids = first_few(outside.into_iter());
        log.warn(format!(
            "the reference is also scored at {count} beyond what it was made for: {ids}"
        ));
    }
    values
}

/// It may be of any value, and not only of skew.
fn values_of_raster(path: &Path, inputs: &MapInputs) -> Result<Vec<f64>, Error> {
    let places: Vec<_> = inputs.gauges.used().filter_map(|gauge| gauge.at).collect();
    let largest = inputs.is_skew().then_some(9.0);
    let file =
        RasterFile::read(path, RasterOptions { largest, ..RasterOptions::for_skews(&places) })?;
    Ok(places.iter().map(|&at| file.bilinear(at).unwrap_or(f64::NAN)).collect())
}
