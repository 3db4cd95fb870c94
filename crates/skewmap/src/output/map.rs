//! Draws a fitted model into a map folder.

use skewmap_folder::Content;
use skewmap_report::short;
use skewmap_study::RegionTests;

use super::folder_writer::{FolderWriter, MapContent, SETTINGS};
use super::layers::ContourLayers;
use super::results::MapResults;
use super::{for_apply, parts, pictures, rasters, report, summary, tables};
use crate::error::Result;
use crate::mapping::FittedMap;
use crate::results::Map;
use crate::settings::{OutputKind, VectorFormat};
use crate::words::{counted, equation_text, range_text};

pub(crate) fn write_map(map: FittedMap, mut writer: FolderWriter) -> Result<Map> {
    let (FittedMap { inputs, model, comparison }, output) = (map, &writer.settings.output);
    let input_files = inputs.gauges.files(writer.record().paths());
    writer.spare(&input_files)?;
    let gridded = if model.undrawable.is_empty() && inputs.network.has_places {
        Some(rasters::grid(map, &mut writer)?)
    } else {
        None
    };
    if model.model.parts.iter().any(|part| !part.quadrangles.is_empty()) {
        writer.draft.write("quadrangles.csv", tables::quadrangles(map))?;
    }
    if let Some(comparison) = comparison {
        writer.draft.write("ranking.csv", tables::ranking(comparison))?;
    }
    for_apply::write(map, &mut writer.draft)?;
    let results = MapResults {
        map,
        gridded: gridded.as_ref(),
        regions: RegionTests::of(&inputs.network),
        warnings: writer.log.warnings(),
    };

    let title = output.title.as_deref().unwrap_or(inputs.quantity());
    let subtitles = pictures::subtitles(&results);
    let mut picture = None;
    if let Some(gridded) = &gridded
        && (output.wants(OutputKind::Picture) || output.wants(OutputKind::Report))
    {
        picture = Some(pictures::of_surface(&results, &gridded.surface, title)?);
    }
    let mut content = MapContent {
        title,
        subtitle: &subtitles.join(". "),
        crs: inputs.network.has_places.then_some(&inputs.crs),
        extent: inputs.grid.extent(),
        stations: None,
        contours: None,
        rasters: Vec::new(),
        picture: picture.as_ref(),
    };
    if output.wants(OutputKind::Stations) {
        content.stations = Some(tables::stations(map, output.format == VectorFormat::GeoJson));
    }
    if let Some(gridded) = &gridded {
        let legend = &gridded.surface.legend;
        if output.wants_contours() {
            let parts = parts::cut(map, &gridded.surface.raster)?;
            content.contours = Some(ContourLayers { parts, legend, cell: inputs.grid.cell });
        }
        if output.wants(OutputKind::Raster) {
            content.rasters.push(("skew", legend));
            content.rasters.extend(gridded.error.as_ref().map(|error| ("mse", &error.legend)));
            content
                .rasters
                .extend(gridded.years.as_ref().map(|legend| ("equivalent_years", legend)));
        }
    }
    let settings = writer.record().to_toml(writer.draft.folder(), SETTINGS);
    writer.draw(content, || {
        if output.wants(OutputKind::Report) {
            report::compose(&results, title, picture.clone(), &settings, &input_files)
        } else {
            Ok(Vec::new())
        }
    })?;

    let mut lines = vec![writer.finish(Content::Map(Box::new(summary::stored(&results))))?];
    lines.extend(overview(&results));
    Ok(Map { summary: summary::returned(&results), overview: lines })
}

/// What was made, from how many stations, how good it is, and what was left out.
fn overview(results: &MapResults) -> Vec<String> {
    let (map, FittedMap { inputs, model, .. }) = (results.map, results.map);
    let (used, seen) = (inputs.network.count(), counted(inputs.gauges.all.len(), "station"));
    let mut lines = vec![format!("{}, from {used} of {seen}", map.describe())];
    for part in &model.model.parts {
        let Some(equation) = &part.regression else { continue };
        let place = part.region.map_or(String::new(), |region| {
            format!(" in region {:?}", inputs.network.regions[region])
        });
        lines.push(format!(
            "Equation{place}: {}; model error variance {}, AVPnew {}",
            equation_text(equation),
            short(equation.model_error_variance),
            short(equation.avp_new)
        ));
    }
    if let ([whole], None) = (&model.model.parts[..], results.range())
        && let Some(mean) = whole.mean
    {
        lines.push(format!("{} {}", inputs.quantity(), short(mean)));
    }
    if let Some(range) = results.range() {
        let (cols, rows) = (inputs.grid.cols, inputs.grid.rows);
        lines.push(format!(
            "{} {}, on {cols} by {rows} cells",
            inputs.quantity(),
            range_text(range)
        ));
    }
    let worth = map
        .equivalent_years()
        .map_or(String::new(), |years| format!(", worth {years:.0} years of record"));
    let [mpress, fitted, regional] =
        [model.mpress, model.mse_fitted, model.regional_mse].map(short);
    let kind = model.regional_error.name();
    lines.push(format!(
        "MPRESS {mpress} (fitted MSE {fitted}); regional MSE {regional} ({kind}){worth}"
    ));
    lines.extend(inputs.gauges.left_out_lines());
    lines
}
