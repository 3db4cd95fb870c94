//! Draws a fitted model into a map folder.

use skewmap_folder::Content;
use skewmap_gis::qgis::{StationColours, Style};
use skewmap_isolines::Levels;
use skewmap_study::RegionTests;
use skewmap_text::{counted, range_text, short};

use super::decoration::Decoration;
use super::folder_writer::{FolderWriter, MapContent, SETTINGS};
use super::layers::ContourLayers;
use super::legend::Legend;
use super::results::MapResults;
use super::{for_apply, parts, pictures, rasters, regions, report, summary, tables};
use crate::error::Result;
use crate::mapping::FittedMap;
use crate::results::Map;
use crate::settings::{OutputKind, VectorFormat};
use crate::words::equation_text;

pub(crate) fn write_map(map: FittedMap, mut writer: FolderWriter) -> Result<Map> {
    let (FittedMap { inputs, model, comparison }, output) = (map, &writer.settings.output);
    let input_files = inputs.gauges.files(writer.record().paths());
    writer.spare(&input_files)?;
    let gridded = if model.undrawable.is_empty() && inputs.network.has_places {
        Some(rasters::grid(map, &mut writer)?)
    } else {
        None
    };
    if model.parts.iter().any(|part| !part.quadrangles.is_empty()) {
        writer.draft.write("quadrangles.csv", tables::quadrangles(map).for_this_system())?;
    }
    if let Some(comparison) = comparison {
        let ranking = tables::ranking(comparison).for_this_system();
        writer.draft.write("ranking.csv", ranking)?;
    }
    for_apply::write(map, &mut writer.draft)?;
    let mut decoration = None;
    if inputs.network.has_places {
        let surface = gridded.as_ref().map(|gridded| &gridded.surface.raster);
        decoration = Decoration::of(map, surface, writer.settings, writer.log)?;
    }
    let results = MapResults {
        decoration: decoration.as_ref(),
        figure: &writer.settings.figure,
        map,
        gridded: gridded.as_ref(),
        regions: RegionTests::of(&inputs.network),
        warnings: writer.log.warnings(),
    };

    let title = output.title.as_deref().unwrap_or(&inputs.quantity);
    let subtitles = pictures::subtitles(&results);
    let mut picture = None;
    if let Some((gridded, decoration)) = gridded.as_ref().zip(results.decoration)
        && (output.wants(OutputKind::Picture) || output.wants(OutputKind::Report))
    {
        picture = Some(pictures::of_surface(&results, decoration, &gridded.surface, title)?);
    }
    let mut content = MapContent {
        title,
        subtitle: &subtitles.join(". "),
        crs: inputs.crs_on_earth().filter(|_| inputs.network.has_places),
        backdrop: decoration.as_ref().map(|decoration| &decoration.backdrop),
        regions: None,
        extent: inputs.grid.extent(),
        stations: None,
        contours: None,
        rasters: Vec::new(),
        picture: picture.as_ref(),
    };
    let in_lon_lat = output.format == VectorFormat::GeoJson && !inputs.crs.is_plain();
    if output.wants(OutputKind::Stations) {
        let (features, style) = (tables::stations(map, in_lon_lat), station_style(&results)?);
        content.stations = Some((features, style, pictures::station_title(map)));
    }
    if let Some(Decoration { regions, .. }) = &decoration
        && !regions.is_empty()
        && output.wants(OutputKind::Project)
    {
        let near = in_lon_lat.then(|| (inputs.terrain.to_lon_lat)(content.extent.center()).x);
        content.regions =
            Some((regions::layer(regions, &inputs.crs, near)?, regions[0].name.is_some()));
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

fn station_style(results: &MapResults) -> Result<Style> {
    let inputs = results.map.inputs;
    let of_stations;
    let legend = match results.gridded {
        Some(gridded) => &gridded.surface.legend,
        None => {
            let values: Vec<f32> =
                inputs.gauges.used().filter_map(|gauge| Some(gauge.value? as f32)).collect();
            let range = skewmap_isolines::value_range(&values).unwrap_or_default();
            of_stations = Legend::new(
                "",
                &Levels::Automatic,
                range,
                inputs.is_skew(),
                results.figure.palette,
            )?;
            &of_stations
        }
    };
    let colours = if inputs.is_skew() {
        StationColours::BySkew(legend.skew_classes())
    } else {
        StationColours::ByValue(legend.labelled_classes())
    };
    let (used, seen) = (inputs.network.count(), inputs.gauges.all.len());
    let scale = skewmap_report::marker_scale(seen);
    Ok(Style::stations(&colours, used < seen, results.figure.station_ids, scale))
}

/// What was made, from how many stations, how good it is, and what was left out.
fn overview(results: &MapResults) -> Vec<String> {
    let (map, FittedMap { inputs, model, .. }) = (results.map, results.map);
    let (used, seen) = (inputs.network.count(), counted(inputs.gauges.all.len(), "station"));
    let mut lines = vec![format!("{}, from {used} of {seen}", map.describe())];
    for part in &model.parts {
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
    if let ([whole], None) = (&model.parts[..], results.range())
        && let Some(mean) = whole.mean
    {
        lines.push(format!("{} {}", inputs.quantity, short(inputs.untransformed(mean))));
    }
    if let Some(range) = results.range() {
        let (cols, rows) = (inputs.grid.cols, inputs.grid.rows);
        lines.push(format!("{} {}, on {cols} by {rows} cells", inputs.quantity, range_text(range)));
    }
    let [mpress, fitted, regional] =
        [model.mpress, model.mse_fitted, model.regional_mse].map(short);
    if inputs.is_skew() {
        let worth = map
            .equivalent_years()
            .map_or(String::new(), |years| format!(", worth {years:.0} years of record"));
        let kind = model.regional_error.name();
        lines.push(format!(
            "MPRESS {mpress} (fitted MSE {fitted}); regional MSE {regional} ({kind}){worth}"
        ));
    } else {
        lines.push(format!(
            "Each station predicted from the others: {}; MPRESS {mpress}",
            map.accuracy_text()
        ));
        if map.comparison.is_none() {
            lines.push(
                "`skewmap study` compares every method on these stations, and maps the best"
                    .to_owned(),
            );
        }
    }
    lines.extend(inputs.gauges.left_out_lines());
    lines
}
