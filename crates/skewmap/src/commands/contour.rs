//! `skewmap contour`.

use std::borrow::Cow;

use serde_json::json;
use skewmap_gis::{Raster, RasterOptions};
use skewmap_isolines::Mask;
use skewmap_report::render_png;

use super::Output;
use crate::canvas::Boundary;
use crate::cli::map_options::OutputKind;
use crate::cli::{ContourArgs, Settings};
use crate::contours::Piece;
use crate::failure::{Failure, Result};
use crate::field::{CONTOUR_MARGIN, Field};
use crate::folder::Draft;
use crate::log::{Log, counted};
use crate::products::{Layers, Legend, close, pictures, warn_if_no_lines};
use crate::report::range_text;
use crate::shapes::{Area, crs_option};
use crate::summary;

pub(super) fn run(args: &ContourArgs, settings: &Settings, log: &Log) -> Result<Output> {
    let path = args
        .raster
        .as_deref()
        .ok_or_else(|| Failure::usage("no RASTER is given; name the file to contour"))?;
    let options = &args.draw;
    let draft = Draft::begin(options.out.as_deref())?;
    draft.spare(&settings.paths())?;
    let given_crs =
        args.input_crs.as_deref().map(|text| crs_option("--input-crs", text)).transpose()?;
    let Raster { values, cols, geotransform, crs, .. } = Raster::read(
        path,
        RasterOptions {
            band: args.band,
            nodata: args.nodata,
            crs: given_crs.as_ref(),
            around: None,
        },
    )?;
    let (mut field, crs) = (Field { values, cols, geotransform }, crs.as_ref());
    if crs.is_none() {
        log.warn(format!("{} has no coordinate system, so the contours keep its coordinates and there is no QGIS project; give --input-crs", path.display()));
    }
    let extent = field.extent();
    let boundary = options
        .boundary
        .as_deref()
        .map(|path| Boundary::read(path, crs, extent.center().x, log))
        .transpose()?;
    if let Some(boundary) =
        boundary.as_ref().filter(|_| geotransform[2] == 0.0 && geotransform[4] == 0.0)
    {
        Mask::new(&boundary.polygons, geotransform, (cols, field.rows()), CONTOUR_MARGIN).apply(
            &mut field.values,
            cols,
            0,
        );
    }
    let range = field.range().ok_or_else(|| {
        Failure::in_file(path, "no cell has a value; check --band, --nodata and the boundary")
    })?;
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let legend = Legend::new(&name, &options.levels(name == "skew"), range, name == "skew")?;
    warn_if_no_lines(&legend, range, log);

    let clips: Vec<Area> = boundary.iter().map(|boundary| boundary.area.clone()).collect();
    let title = options.title.as_deref().unwrap_or(&name);
    let cell = (geotransform[1] * geotransform[5] - geotransform[2] * geotransform[4]).abs().sqrt();
    let mut layers = Layers::new(draft, options, crs);
    layers.add_contours(
        &[Piece { field: Cow::Borrowed(&field), clips: clips.clone() }],
        &legend,
        cell,
        log,
    )?;
    let mut draft = layers.finish(title, "", extent)?;
    if options.wants(OutputKind::Picture) {
        let coarse = [Piece { field: Cow::Owned(field.coarsened(pictures::SIDE)), clips }];
        let mut picture = pictures::of_contours(&coarse, &legend, crs, extent, title)?;
        picture.outlines.extend(boundary.map(|boundary| boundary.polygons));
        draft.write("map.png", render_png(&picture.to_svg())?)?;
    }

    let levels = legend.classes.levels();
    let mut summary = summary::header("contour");
    summary.extend([
        ("levels".to_owned(), json!(levels)),
        ("warnings".to_owned(), json!(log.warnings())),
    ]);
    let made = format!(
        "Values {}, on {cols} by {} cells; {}",
        range_text(range),
        field.rows(),
        counted(levels.len(), "level")
    );
    Ok(Output { closing: vec![close(draft, summary, settings, log)?, made], ..Output::default() })
}
