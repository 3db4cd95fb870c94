//! `skewmap basins`.

use std::path::Path;

use serde_json::Value;
use skewmap_gis::ColumnKind::{self, Boolean, Real, Text};
use skewmap_gis::qgis::Style;
use skewmap_hydro::{FlowUnit, StationDetails};
use skewmap_text::{counted, number};

use super::run::run;
use super::side_files::SideFiles;
use crate::command::Command;
use crate::gauges::{Delineation, Gauges, Needs, UNUSED, other_columns, warn_of_flagged};
use crate::options::Record;
use crate::output::{BasinLayer, format_of};
use crate::results::{LISTED_AREA, OF_CHECKS, OF_GROUND, OF_OUTLET, OF_OUTLINE, OF_RIVER};
use crate::{Basin, Basins, Error, Event, Settings, VectorFormat};

/// A standard column's name, its kind, and its value.
type Given = (&'static str, ColumnKind, fn(&StationDetails) -> Value);

/// These go into the layer as the inputs give them, so that it can stand in their place.
const GIVEN: [Given; 11] = [
    ("region", Text, |site| site.region.as_deref().into()),
    ("skew", Real, |site| number(site.skew)),
    ("unbiased_skew", Real, |site| number(site.unbiased_skew)),
    ("skew_mse", Real, |site| number(site.skew_mse)),
    ("years", Real, |site| number(site.years)),
    ("effective_years", Real, |site| number(site.effective_years)),
    ("first_year", Real, |site| site.first_year.into()),
    ("last_year", Real, |site| site.last_year.into()),
    ("used", Boolean, |site| site.unused.as_ref().map(|_| false).into()),
    ("reason", Text, |site| site.unused.as_deref().into()),
    ("flow_unit", Text, |site| site.flow_unit.map(FlowUnit::name).into()),
];

/// Finds each site's basin in a model of the terrain, and writes them to any
/// [`file`](crate::BasinSettings::file).
///
/// # Errors
///
/// If a setting is wrong, an input or the model cannot be read, the model is too large, or no site
/// lies on it. A doubtful basin is no error: it has [`flags`](Basin::flags).
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// skewmap::write_examples("examples")?;
/// let mut settings = skewmap::Settings::new(["examples/valley/gauges.csv"]);
/// settings.basins.dem = vec!["examples/valley/dem.asc".into()];
/// let basins = skewmap::basins(&settings, |_| {})?;
/// assert_eq!(basins.sites[0].upstream, ["V2", "V3"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn basins(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Basins, Error> {
    run(Command::Basins, settings, &on_event, |log| {
        if settings.basins.dem.is_empty() {
            return Err(Error::usage(
                "--dem FILE is needed: a raster of elevations or of flow directions",
            ));
        }
        let output = settings.basins.file.as_deref();
        let format = output.map(format_of).transpose()?;
        let gauges = Gauges::of_sites(
            Command::Basins,
            settings,
            &settings.basins.points,
            Needs::default(),
            log,
        )?;
        let delineation = Delineation::of(&gauges, &settings.basins, log)?;
        let sites = delineation.basins.iter().enumerate();
        let flagged = sites.map(|(site, basin)| (basin.id.as_str(), delineation.flags_of(site)));
        warn_of_flagged(flagged, UNUSED, log);

        let mut overview = overview_of(&delineation.basins);
        if let Some((path, format)) = output.zip(format) {
            let named = [Record::of(Command::Basins, settings).paths(), delineation.files.clone()];
            let mut files = SideFiles::apart_from(&gauges.files(named.concat()));
            add_files(path, format, &gauges, &delineation, &mut files)?;
            overview.extend(files.write()?);
        }
        Ok(Basins { sites: delineation.basins, warnings: log.warnings(), overview })
    })
}

fn add_files(
    path: &Path,
    format: VectorFormat,
    gauges: &Gauges,
    delineation: &Delineation,
    files: &mut SideFiles,
) -> Result<(), Error> {
    let layer = layer_of(gauges, &delineation.basins);
    let about = "which any command takes as an INPUT".to_owned();
    if format == VectorFormat::GeoPackage {
        let outline = |site| delineation.polygons_of(site).cloned();
        let package = layer.as_geopackage(outline, &delineation.crs)?;
        return files.add("--out", path.to_owned(), package, about);
    }
    files.add("--out", path.to_owned(), layer.as_geojson()?, about)?;
    // A style that is there may be the user's own.
    let style = path.with_extension("qml");
    if !style.exists() {
        files.add("--out", style, Style::basins().qml(), "its style for QGIS".into())?;
    }
    Ok(())
}

fn layer_of<'a>(gauges: &Gauges, basins: &'a [Basin]) -> BasinLayer<'a> {
    let stations = || gauges.all.iter().map(|gauge| &gauge.station);
    let mut layer = BasinLayer::new(basins);
    layer.add("name", Text, stations().map(|site| site.details().name.as_deref().into()));
    layer.add("lon", Real, stations().map(|site| number(site.gauge.map(|at| at.lon))));
    layer.add("lat", Real, stations().map(|site| number(site.gauge.map(|at| at.lat))));
    layer.add_fields(&[&OF_OUTLINE[..], &OF_GROUND, &OF_CHECKS, &OF_OUTLET, &OF_RIVER].concat());
    for (name, kind, value) in GIVEN {
        let values = || stations().map(|site| value(site.details()));
        if values().any(|value| !value.is_null()) {
            // A blank would say neither that a site is used nor that it is not.
            let or_used =
                |value: Value| if kind == Boolean { value.is_null().into() } else { value };
            layer.add(name, kind, values().map(or_used));
        }
    }
    let is_made_again = gauges.inputs.find_attribute(LISTED_AREA).is_some();
    for column in other_columns(gauges) {
        let values = gauges.all.iter().enumerate().map(|(site, gauge)| (column.value)(site, gauge));
        if !layer.has(&column.name) {
            layer.add(&column.name, column.kind, values);
        } else if !is_made_again {
            layer.add(&format!("site_{}", column.name), column.kind, values);
        }
    }
    layer
}

fn overview_of(basins: &[Basin]) -> Vec<String> {
    let mut moves: Vec<(f64, &str)> =
        basins.iter().filter_map(|basin| Some((basin.moved_m?, basin.id.as_str()))).collect();
    moves.sort_by(|a, b| a.0.total_cmp(&b.0));
    let sound = basins.iter().filter(|basin| basin.flags.is_empty()).count();
    let mut lines = vec![format!(
        "{}: {} with a basin, {} of them flagged",
        counted(basins.len(), "site"),
        moves.len(),
        moves.len() - sound
    )];
    match moves[..] {
        [] => {}
        [(metres, _)] => lines.push(format!("Moved {metres:.0} m onto the stream")),
        [.., (most, id)] => lines.push(format!(
            "Moved onto the stream by a median {:.0} m, and at most {most:.0} m, at {id}",
            moves[moves.len() / 2].0
        )),
    }
    lines
}
