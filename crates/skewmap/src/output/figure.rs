//! Has a figure drawn, and says what its user should know of it.

use std::path::Path;

use skewmap_figure::{Figure, NewLayers, Subject, Wanted, reach_of};
use skewmap_folder::{BASE_MAP, Draft, FigureData, StoredGround, StoredInput, StoredOverlay};
use skewmap_gis::Crs;
use skewmap_ground::Overlay;
use skewmap_text::number;

use crate::error::Result;
use crate::log::Log;

/// A layer without a system of its own is in `input_crs`.
pub(crate) fn read_overlay(
    path: &Path,
    input_crs: Option<&Crs>,
    ground: &StoredGround,
) -> Result<StoredOverlay> {
    let Overlay(lines) = Overlay::read(path, input_crs, ground.crs.as_ref(), reach_of(ground))?;
    Ok(StoredOverlay { file: StoredInput::of(path), lines })
}

/// Stores the figure's data too, if anything is wanted that shows them. Returns the folder's warnings:
/// those of the data, and those of the figure.
pub(crate) fn draw(
    subject: Subject,
    wanted: Wanted,
    layers: NewLayers,
    has_contours: bool,
    draft: &mut Draft,
    log: &Log,
) -> Result<Vec<String>> {
    log.progress("drawing", 0, 1);
    let figure = Figure::new(subject, wanted)?;
    let mut warnings = subject.data.warnings.clone();
    for warning in warnings_of(subject.data, &figure, has_contours) {
        if !warnings.contains(&warning) {
            log.warn(&warning);
            warnings.push(warning);
        }
    }
    let mut json = None;
    let passed_over = rayon::in_place_scope(|scope| {
        scope.spawn(|_| json = wanted.any().then(|| subject.data.to_json()));
        figure.draw(layers, &warnings, draft)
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

fn warnings_of(data: &FigureData, figure: &Figure, has_contours: bool) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Some(surface) = &data.surface
        && has_contours
        && !surface.is_stepped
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
        warnings.push(format!(
            "{:.0}% of the map is over {km} km from every station, and rests on no data; it is faded, and --mask {km}km removes it",
            100.0 * share
        ));
    }
    warnings
}
