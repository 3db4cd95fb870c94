//! `skewmap draw`.

use std::path::Path;

use skewmap_figure::{NewLayers, PICTURE, PROJECT, REPORT, Subject, Wanted};
use skewmap_folder::{FigureData, FolderToDraw, SETTINGS, StoredMap};
use skewmap_isolines::{Classes, Levels};

use super::run::run;
use crate::command::Command;
use crate::error::Result;
use crate::log::Log;
use crate::options::StoredSettings;
use crate::output::{commit, figure};
use crate::polygons::input_crs;
use crate::words::candidate_titles;
use crate::{Error, Event, OutputKind, Settings};

/// The result of [`draw`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The levels of the isolines, rising.
    pub levels: Vec<f64>,
    /// What should be checked before the map is used.
    pub warnings: Vec<String>,
    /// What was drawn, in a few lines for people.
    pub overview: Vec<String>,
}

/// Draws the pictures, the report and the QGIS project of a map folder again, from the folder alone.
///
/// The folder is `output.folder`, or else the one input. It remembers its style, so only those of
/// `figure`, `output.title`, `output.interval` and `output.levels` that are not at their defaults
/// change it, and those that `draw.reset` names.
///
/// # Errors
///
/// If a setting is wrong, or the folder is damaged or cannot be written. It is then left as it was.
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// skewmap::write_examples("examples")?;
/// skewmap::Job::new(["examples/dez.csv"]).option("cell", "2km").map("dez")?;
/// let mut settings = skewmap::Settings::new(["dez"]);
/// settings.output.title = Some("The Dez basin".into());
/// skewmap::draw(&settings, |_| {})?;
/// assert!(std::fs::read_to_string("dez/report.html")?.contains("The Dez basin"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn draw(
    settings: &Settings,
    on_event: impl Fn(Event) + Sync,
) -> std::result::Result<Drawing, Error> {
    run(Command::Draw, settings, &on_event, |log| {
        match (&settings.output.folder, &settings.inputs[..]) {
            (Some(path), _) | (None, [path]) => draw_folder(path, settings, log),
            _ => Err(Error::usage("draw takes one DIR; name the map folder")),
        }
    })
}

fn draw_folder(path: &Path, given: &Settings, log: &Log) -> Result<Drawing> {
    let (mut folder, mut draft) = FolderToDraw::open(path)?;
    // A layer of the folder's own is expected to have changed if it is given as the edited one.
    let edited = given.draw.isolines.as_ref().and_then(|path| path.canonicalize().ok());
    folder.faults.retain(|fault| edited.is_none() || fault.path.canonicalize().ok() != edited);
    for fault in &folder.faults {
        log.warn(fault.to_string());
    }
    let faults = log.warnings();
    let in_file =
        folder.settings_path().map(|path| skewmap_ingest::read_text(&path)).transpose()?;
    let as_written = folder.data.as_ref().map(|data| data.settings.clone());
    let made = StoredSettings::read(
        path,
        &folder.command,
        as_written.or(in_file.clone()).unwrap_or_default(),
    )?;
    let present =
        StoredSettings::read(path, &folder.command, in_file.unwrap_or(made.text.clone()))?;
    let mut settings = present.style_under(given)?;
    let wanted = what_to_draw(&folder, given, &made.settings)?;
    settings.output.kinds = kinds_after(&made.settings, wanted);

    let usual_levels = folder.map.as_ref().map_or(Levels::Automatic, StoredMap::usual_levels);
    let earlier_levels = made.settings.output.contour_levels(usual_levels.clone());
    let mut data = match folder.data.take() {
        Some(data) => data,
        None => {
            if wanted.report && folder.has(REPORT) {
                draft.keep_copy_of(REPORT);
            }
            let mut data = folder.recover(&made.text, &earlier_levels)?;
            data.findings.words.titles = candidate_titles();
            data
        }
    };
    let mut layers =
        NewLayers { are_packaged: draft.holds(skewmap_folder::PACKAGE), ..NewLayers::default() };
    let levels = settings.output.contour_levels(usual_levels);
    if let Some(surface) = data.surface.as_mut().filter(|_| levels != earlier_levels) {
        let classes = Classes::covering(&levels, surface.traced_range.0, surface.traced_range.1)?;
        if classes.edges() != surface.classes.edges() {
            surface.classes = classes;
            layers = NewLayers::retraced(&draft, folder.cells_to_trace(&mut data)?)?;
        }
    }
    if let Some(pattern) = data.pattern.as_mut().filter(|_| levels != earlier_levels) {
        pattern.follow(&levels);
        layers.pattern = made.settings.output.wants(OutputKind::Isolines);
    }
    let traced = folder.complete(&mut data)?;
    update_isolines(&mut data, given, &made.settings, log)?;
    update_overlays(&mut data, &settings, given, &made.settings, log)?;
    data.settings = made.restyled(&settings);

    let style = settings.figure_style();
    let map = folder.map.as_ref();
    let subject = Subject {
        map,
        data: &data,
        traced: traced.as_ref(),
        version: &folder.version,
        style: &style,
    };
    let warnings = figure::draw(subject, wanted, layers, &made.settings, &mut draft, log)?;
    let settings_text = present.restyled(&settings);
    if settings_text != present.text || !folder.has(SETTINGS) {
        draft.write(SETTINGS, settings_text)?;
    }
    let levels = data.surface.map_or(Vec::new(), |surface| surface.classes.levels().to_vec());
    draft.amend_summary(&warnings, &levels)?;

    let mut drawn = draft.names().to_vec();
    let endings = [".geojson", ".shp", ".kmz", ".dxf"];
    drawn.retain(|name| {
        name.starts_with("map.")
            || name == REPORT
            || endings.iter().any(|ending| name.ends_with(ending))
    });
    drawn.sort();
    commit(draft, log)?;
    let overview = vec![format!("Drew {}: {}", path.display(), drawn.join(", "))];
    Ok(Drawing { levels, warnings: [faults, warnings].concat(), overview })
}

/// What the folder has, and what `--outputs` adds. Without that option, a folder that stores no
/// figure gets all.
fn what_to_draw(folder: &FolderToDraw, given: &Settings, made: &Settings) -> Result<Wanted> {
    let kinds = &given.output.kinds;
    if kinds.iter().any(|kind| !FIGURE_KINDS.contains(kind) && !made.output.wants(*kind)) {
        return Err(Error::usage(
            "draw cannot add a raster or a layer, which `map` and `study` make; give --outputs any of picture, project and report",
        ));
    }
    if !given.figure.exports.is_empty() && !made.output.wants_contours() {
        return Err(Error::usage(
            "--export copies the isolines and bands, and this folder has neither; make the map again with them",
        ));
    }
    let gets_all = kinds.is_empty() && folder.data.is_none();
    let wants = |kind, file| gets_all || kinds.contains(&kind) || folder.lists(file);
    Ok(Wanted {
        picture: wants(OutputKind::Picture, PICTURE),
        report: wants(OutputKind::Report, REPORT) && folder.map.is_some(),
        project: wants(OutputKind::Project, PROJECT),
    })
}

const FIGURE_KINDS: [OutputKind; 3] =
    [OutputKind::Picture, OutputKind::Project, OutputKind::Report];

/// The `--outputs` that would make the folder as it is once it is drawn.
fn kinds_after(made: &Settings, wanted: Wanted) -> Vec<OutputKind> {
    let mut kinds = made.output.kinds.clone();
    for (kind, is_wanted) in
        FIGURE_KINDS.into_iter().zip([wanted.picture, wanted.project, wanted.report])
    {
        if is_wanted && !made.output.wants(kind) {
            kinds.push(kind);
        }
    }
    kinds
}

/// The folder keeps its copy until another file is `given`, or the option is reset.
fn update_isolines(
    data: &mut FigureData,
    given: &Settings,
    made: &Settings,
    log: &Log,
) -> Result<()> {
    if given.draw.reset.iter().any(|name| name == "isolines" || name == "all") {
        data.edited_lines = None;
    }
    let Some(path) = &given.draw.isolines else { return Ok(()) };
    let Some(ground) = data.ground.as_ref().filter(|_| data.surface.is_some()) else {
        return Err(Error::usage(
            "--isolines needs a map to draw them on, and this folder has no surface",
        ));
    };
    data.edited_lines = Some(figure::read_isolines(path, input_crs(made)?.as_ref(), ground, log)?);
    Ok(())
}

/// Files that are `given` are read. Those that the folder remembers are drawn from its own copies,
/// unless they are to be labelled by another field.
fn update_overlays(
    data: &mut FigureData,
    settings: &Settings,
    given: &Settings,
    made: &Settings,
    log: &Log,
) -> Result<()> {
    let Some(ground) = &data.ground else { return Ok(()) };
    let mut stored = std::mem::take(&mut data.overlays);
    let are_remembered = given.figure.overlays.is_empty();
    let style = settings.figure_style();
    for path in &settings.figure.overlays {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let place = stored.iter().position(|overlay| name == overlay.file.name);
        let mut copy = place.filter(|_| are_remembered).map(|place| stored.remove(place));
        let field = style.label_field(&name);
        if let Some(copy) = copy.as_mut().filter(|_| field.is_none()) {
            copy.label_field = None;
            copy.labels.clear();
        }
        let remedy = "give --overlay its new place, or --reset overlay";
        match copy {
            Some(copy) if copy.label_field == field => data.overlays.push(copy),
            Some(_) if !path.exists() => {
                return Err(Error::usage(format!(
                    "the overlay {} is gone, so it cannot be labelled by another field; {remedy}",
                    path.display()
                )));
            }
            None if are_remembered && !path.exists() => {
                log.warn_of_usage(format!(
                    "the overlay {} is gone, and is not drawn; {remedy}",
                    path.display()
                ));
            }
            _ => data.overlays.push(figure::read_overlay(
                path,
                &style,
                input_crs(made)?.as_ref(),
                ground,
            )?),
        }
    }
    Ok(())
}
