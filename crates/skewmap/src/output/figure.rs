//! Has a figure drawn, and says what its user should know of it.

use std::path::Path;

use skewmap_figure::{Export, Figure, FigureStyle, NewLayers, Subject, Wanted, reach_of};
use skewmap_folder::{
    BASE_MAP, Draft, StoredEditedLines, StoredGround, StoredInput, StoredOverlay,
};
use skewmap_gis::Crs;
use skewmap_ground::{Destination, Overlay, read_edited_lines};
use skewmap_report::ScaleUnit;
use skewmap_text::{counted, number};

use crate::error::Result;
use crate::log::Log;
use crate::settings::Settings;
use crate::words::methods_text;

/// A layer without a system of its own is in `input_crs`.
fn destination<'a>(input_crs: Option<&'a Crs>, ground: &'a StoredGround) -> Destination<'a> {
    Destination { input_crs, crs: ground.crs.as_ref(), reach: reach_of(ground) }
}

pub(crate) fn read_overlay(
    path: &Path,
    style: &FigureStyle,
    input_crs: Option<&Crs>,
    ground: &StoredGround,
) -> Result<StoredOverlay> {
    let file = StoredInput::of(path);
    let label_field = style.label_field(&file.name);
    let Overlay { lines, labels } =
        Overlay::read(path, label_field.as_deref(), destination(input_crs, ground))?;
    Ok(StoredOverlay { file, lines, label_field, labels })
}

pub(crate) fn read_isolines(
    path: &Path,
    input_crs: Option<&Crs>,
    ground: &StoredGround,
    log: &Log,
) -> Result<StoredEditedLines> {
    let (lines, off_the_map) = read_edited_lines(path, destination(input_crs, ground))?;
    if off_the_map > 0 {
        let features = counted(off_the_map, "feature");
        log.warn_of_usage(format!("{} has {features} off the map", path.display()));
    }
    Ok(StoredEditedLines { file: StoredInput::of(path), lines })
}

/// Stores the figure's data too, if anything is wanted that shows them. Returns the folder's warnings:
/// those of the data, and those of the figure. `made` are the settings that made the map.
pub(crate) fn draw(
    subject: Subject,
    wanted: Wanted,
    layers: NewLayers,
    made: &Settings,
    draft: &mut Draft,
    log: &Log,
) -> Result<Vec<String>> {
    log.progress("drawing", 0, 1);
    let figure = Figure::new(subject, wanted, &layers)?;
    let has_contours = subject.map.is_none() || made.output.wants_contours();
    let mut warnings = subject.data.warnings.clone();
    for warning in warnings_of(subject, &figure, has_contours) {
        if !warnings.contains(&warning) {
            log.warn(&warning);
            warnings.push(warning);
        }
    }
    remark_on_style(subject, &figure, log);
    let mut json = None;
    let passed_over = rayon::in_place_scope(|scope| {
        scope.spawn(|_| json = wanted.any().then(|| subject.data.to_json()));
        figure.draw(layers, &warnings, &methods_text(subject, made), draft)
    })?;
    if let Some(json) = json {
        draft.write_figure_data(&json)?;
    }
    for name in passed_over {
        if name == BASE_MAP {
            log.note(format!(
                "the project has no base map, because a file of yours is called {name}"
            ));
        } else {
            log.note(format!("{name} is not written, because a file of yours has that name"));
        }
    }
    Ok(warnings)
}

/// What was asked of the figure, and could not be done.
fn remark_on_style(subject: Subject, figure: &Figure, log: &Log) {
    let missing = figure.missing_letters();
    if !missing.is_empty() {
        let letters = String::from_iter(missing.iter().take(12));
        log.warn_of_usage(format!("no font on this computer has the letters {letters}, so map.png and map.pdf show them as empty boxes; install one, such as Noto Sans for that script, and draw the map again"));
    }
    for name in figure.idle_overlay_styles() {
        log.warn_of_usage(format!(
            "the style of the overlay {name:?} has no effect, since no --overlay has that name"
        ));
    }
    if subject.crs().is_none() && subject.style.exports.contains(&Export::Kmz) {
        log.warn_of_usage(
            "there is no KMZ, since the map has no place on Earth; make it with --input-crs",
        );
    }
    let unlabelled = figure.unlabelled_stations();
    if unlabelled > 0 {
        let stations = counted(unlabelled, "station");
        log.note(format!("the picture has no room to label {stations}; a larger --page has more"));
    }
}

fn warnings_of(subject: Subject, figure: &Figure, has_contours: bool) -> Vec<String> {
    let data = subject.data;
    let mut warnings = Vec::new();
    if let Some(surface) = &data.surface
        && has_contours
        && !surface.is_stepped
        && data.edited_lines.is_none()
        && surface.classes.levels().is_empty()
    {
        let [min, max] =
            [surface.range.0, surface.range.1].map(|value| number(value.to_string().parse().ok()));
        warnings.push(format!("there are no isolines: no level lies within the values' range, {min} to {max}; give a smaller --interval, or --levels"));
    }
    for overlay in data.overlays.iter().filter(|overlay| overlay.lines.is_empty()) {
        warnings.push(format!(
            "nothing of {} lies on the map; check its coordinate system",
            overlay.file.name
        ));
    }
    if let Some((share, km)) = figure.far_share() {
        let distance = subject.style.far_distance(km);
        let mask = if subject.style.scale_unit == ScaleUnit::Miles {
            distance.replace(" miles", "mi")
        } else {
            format!("{km}km")
        };
        warnings.push(format!(
            "{:.0}% of the map is over {distance} from every station, and rests on no data; it is hatched, and --mask {mask} removes it",
            100.0 * share
        ));
    }
    warnings
}
