//! Stores a fitted model in a map folder.

use skewmap_figure::{FigureStyle, accuracy_text};
use skewmap_folder::{Content, QUADRANGLES, StoredInput, StoredMap};
use skewmap_text::{counted, first_few, range_text, short};

use super::folder_writer::FolderWriter;
use super::{figure_data, flood_map, floods, for_apply, parts, pattern, rasters, summary, tables};
use crate::error::Result;
use crate::mapping::FittedMap;
use crate::results::{FloodStudy, Map};
use crate::settings::OutputKind;

pub(crate) fn write_map(
    map: FittedMap,
    mut writer: FolderWriter,
) -> Result<(Map, Option<FloodStudy>)> {
    let FittedMap { inputs, model, comparison, .. } = map;
    let settings = writer.settings;
    let log = writer.log;
    let data_files = &inputs.gauges.inputs.files;
    writer.spare(data_files)?;
    writer.remember(&inputs.gauges)?;
    let is_drawable = model.undrawable.is_empty() && inputs.network.has_places;
    let (raster, surface) =
        if is_drawable { Some(rasters::grid(map, &mut writer)?) } else { None }.unzip();
    if model.parts.iter().any(|part| !part.quadrangles.is_empty()) {
        writer.draft.write(QUADRANGLES, tables::quadrangles(map).for_this_system())?;
    }
    if let Some(comparison) = comparison {
        writer.draft.write("ranking.csv", tables::ranking(comparison).for_this_system())?;
    }
    for_apply::write(map, &mut writer.draft)?;
    if inputs.network.has_places {
        inputs.area.warn_of_distortion(&inputs.network.samples.points, log)?;
    }

    let range = surface.as_ref().map(|surface| surface.range);
    let wanted = settings.output.wanted();
    let (mut stored, data) = rayon::join(
        || summary::stored(map, range, settings.output.exceed),
        || figure_data::of(map, raster.as_ref(), surface, wanted),
    );
    let mut data = data?;
    if is_drawable && (wanted.any() || settings.output.wants(OutputKind::Isolines)) {
        data.pattern = pattern::of(map, &settings.output.contour_levels(inputs.usual_levels()))?;
    }
    if let Some(fitted) = map.floods {
        let found = floods::write(fitted, &mut writer.draft)?;
        data.floods = Some(flood_map::write(map, fitted, &found, &mut writer)?);
        stored.floods = Some(found);
    }
    let input = if wanted.report { StoredInput::of } else { StoredInput::named };
    data.findings.data_files = data_files.iter().map(|path| input(path)).collect();
    if wanted.report {
        data.findings.has_checksums = true;
        for path in inputs.gauges.files(writer.record().paths()).into_iter().skip(data_files.len())
        {
            if !settings.figure.overlays.contains(&path) {
                data.findings.other_files.push(StoredInput::of(&path));
            }
        }
    }
    let mut layers = writer.new_layers();
    if settings.output.wants(OutputKind::Stations) {
        let in_lon_lat = !layers.are_packaged && !inputs.area.crs.is_plain();
        layers.stations = Some(tables::stations(map, in_lon_lat));
    }
    if let Some(raster) = raster.as_ref().filter(|_| settings.output.wants_contours()) {
        layers.surface = Some(parts::cut(map, raster)?);
    }
    let style = settings.figure_style();
    let quantity = style.quantity(&data.value_name);
    writer.draw(Some(&stored), data, wanted, layers)?;

    stored.warnings = log.warnings();
    let mut lines = vec![writer.finish(Content::Map(&stored))?];
    lines.extend(what_is_mapped(map, &stored, &quantity, range));
    lines.extend(how_good(map, &stored, &style));
    lines.extend(inputs.gauges.left_out_lines());
    lines.extend(stored.floods.as_ref().map(floods::line));
    let floods = stored.floods.as_ref().map(FloodStudy::of);
    Ok((Map { summary: summary::returned(stored), overview: lines }, floods))
}

fn what_is_mapped(
    map: FittedMap,
    stored: &StoredMap,
    quantity: &str,
    range: Option<(f32, f32)>,
) -> Vec<String> {
    let seen = counted(stored.stations_seen(), "station");
    let mut lines =
        vec![format!("{}, from {} of {seen}", stored.description, stored.stations_used)];
    lines.extend(stored.places_text().map(|places| format!("Placed: {places}")));
    for fit in &stored.fits {
        lines.extend(fit.variogram_text());
        let Some(equation) = &fit.regression else { continue };
        let place =
            fit.region.as_ref().map_or(String::new(), |name| format!(" in region {name:?}"));
        let [variance, avp] = [equation.model_error_variance, equation.avp_new]
            .map(|value| short(value.unwrap_or(f64::NAN)));
        lines.push(format!(
            "Equation{place}: {}; model error variance {variance}, AVPnew {avp}",
            equation.text()
        ));
    }
    if let Some(range) = range {
        let grid = &stored.grid;
        lines.push(format!(
            "{quantity} {}, on {} by {} cells",
            range_text(range),
            grid.columns,
            grid.rows
        ));
    } else if let [whole] = &stored.fits[..]
        && let Some(mean) = whole.mean
    {
        lines.push(format!("{quantity} {}", short(map.inputs.scale.to_value(mean))));
    }
    lines
}

fn how_good(map: FittedMap, stored: &StoredMap, style: &FigureStyle) -> Vec<String> {
    let mpress = short(map.model.mpress);
    if stored.is_skew() {
        let fitted = short(map.model.mse_fitted);
        let regional = short(map.model.regional_mse);
        let kind = stored.regional_mse_kind.name();
        let worth = stored
            .equivalent_years
            .map_or(String::new(), |years| format!(", worth {years:.0} years of record"));
        let mut lines = vec![format!(
            "MPRESS {mpress} (fitted MSE {fitted}); regional MSE {regional} ({kind}){worth}"
        )];
        let mut own = Vec::new();
        for fit in &stored.fits {
            own.extend(
                fit.region
                    .as_ref()
                    .zip(fit.regional_mse)
                    .map(|(name, mse)| format!("{name:?} {}", short(mse))),
            );
        }
        if !own.is_empty() {
            lines
                .push(format!("A site takes its own region's MSE: {}", first_few(own.into_iter())));
        }
        return lines;
    }
    let accuracy = accuracy_text(stored, style);
    let mut lines =
        vec![format!("Each station predicted from the others: {accuracy}; MPRESS {mpress}")];
    if stored.study.is_none() && map.inputs.network.barriers.is_empty() {
        lines.push(
            "`skewmap study` compares every method on these stations, and maps the best".into(),
        );
    }
    lines
}
