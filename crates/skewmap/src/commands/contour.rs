//! `skewmap contour`.

use std::borrow::Cow;
use std::path::Path;

use geo::Coord;
use skewmap_folder::{Content, StoredContours};
use skewmap_gis::{Crs, RasterFile, RasterOptions, Reprojection};
use skewmap_isolines::{Raster, TouchedCells, coarsen};
use skewmap_text::{counted, range_text};

use super::run::run;
use crate::log::Log;
use crate::options::Command;
use crate::output::pictures::Canvas;
use crate::output::{
    Backdrop, CONTOUR_MARGIN, ContourLayers, ContourPart, FolderWriter, Legend, MapContent,
    pictures,
};
use crate::polygons::{Boundary, crs_option};
use crate::{Contours, Error, Event, OutputKind, Settings};

/// Writes the isolines and bands of any raster into a folder.
///
/// # Errors
///
/// If a setting is wrong, the raster cannot be read or has no values, or the folder cannot be written.
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// std::fs::write("rain.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n15 42\n")?;
/// let mut settings = skewmap::Settings::new(["rain.asc"]);
/// settings.output.interval = Some(10.0);
/// settings.output.folder = Some("lines".into());
/// assert_eq!(skewmap::contour(&settings, |_| {})?.levels, [20.0, 30.0, 40.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn contour(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Contours, Error> {
    run(Command::Contour, settings, &on_event, |log| {
        let path = settings
            .inputs
            .first()
            .ok_or_else(|| Error::usage("no RASTER is given; name the file to contour"))?;
        let writer = FolderWriter::begin(Command::Contour, settings, log)?;
        writer.spare(&settings.inputs)?;
        trace(path, settings, writer, log)
    })
}

fn trace(
    path: &Path,
    settings: &Settings,
    mut writer: FolderWriter,
    log: &Log,
) -> Result<Contours, Error> {
    let output = &settings.output;
    let RasterFile { mut raster, crs, .. } = read(path, settings, log)?;
    let (crs, extent) = (crs.as_ref(), raster.extent());
    let boundary = Boundary::read(settings, crs, middle(crs, extent.center())?, log)?;
    if let Some(boundary) = &boundary {
        mask(&mut raster, boundary);
    }
    let range = raster.range().ok_or_else(|| {
        Error::in_file(path, "no cell has a value; check --band, --nodata and the boundary")
    })?;
    let name = settings.figure.quantity(&path.file_stem().unwrap_or_default().to_string_lossy());
    let legend =
        Legend::new(&name, &output.contour_levels(false), range, false, settings.figure.palette)?;
    legend.warn_if_no_lines(range, log);

    let title = output.title.as_deref().unwrap_or(&name);
    let clips: Vec<_> = boundary.iter().map(|boundary| boundary.as_read.clone()).collect();
    let (mut backdrop, mut picture) = (None, None);
    if output.wants(OutputKind::Picture) || output.wants(OutputKind::Project) {
        backdrop = Some(Backdrop::new(crs, extent, boundary.as_ref(), &[], settings, log)?);
    }
    if let Some(backdrop) = backdrop.as_ref().filter(|_| output.wants(OutputKind::Picture)) {
        let coarse = ContourPart {
            raster: Cow::Owned(coarsen(&raster, pictures::SIDE)),
            clips: clips.clone(),
        };
        let canvas =
            Canvas { crs, extent, page: backdrop.page, scenery: backdrop.scenery.clone().into() };
        picture = Some(canvas.draw(&[coarse], &legend, title)?);
    }
    let [_, a, b, _, c, d] = raster.geotransform();
    let parts = vec![ContourPart { raster: Cow::Borrowed(&raster), clips }];
    let content = MapContent {
        title,
        subtitle: "",
        crs,
        extent,
        backdrop: backdrop.as_ref(),
        stations: None,
        regions: None,
        contours: Some(ContourLayers {
            parts,
            legend: &legend,
            cell: (a * d - b * c).abs().sqrt(),
        }),
        rasters: Vec::new(),
        picture: picture.as_ref(),
    };
    writer.draw(content, || Ok(Vec::new()))?;

    let (levels, warnings) = (legend.classes.levels().to_vec(), log.warnings());
    let wrote = writer.finish(Content::Contours(StoredContours {
        levels: levels.clone(),
        warnings: warnings.clone(),
    }))?;
    let (cols, rows) = (raster.cols(), raster.rows());
    let made = format!(
        "Values {}, on {cols} by {rows} cells; {}",
        range_text(range),
        counted(levels.len(), "level")
    );
    Ok(Contours { levels, warnings, overview: vec![wrote, made] })
}

/// The longitude and latitude of a raster's `centre`, as far as they are known.
fn middle(crs: Option<&Crs>, centre: Coord) -> Result<Coord, Error> {
    match crs.filter(|crs| !crs.is_geographic()) {
        Some(crs) => Ok(Reprojection::new(crs, &Crs::wgs84()?)?.point(centre).unwrap_or_default()),
        None => Ok(centre),
    }
}

fn read(path: &Path, settings: &Settings, log: &Log) -> Result<RasterFile, Error> {
    let crs = crs_option("--input-crs", settings.input.reading.crs.as_deref())?;
    let options = RasterOptions {
        band: settings.contour.band,
        nodata: settings.contour.nodata,
        crs: crs.as_ref(),
        ..RasterOptions::default()
    };
    let file = RasterFile::read(path, options)?;
    if let Some(marker) = file.undeclared_nodata {
        log.warn(format!("{} declares no nodata value, and its cells of {marker} are taken as blank; --nodata overrides this", path.display()));
    }
    if file.crs.is_none() {
        log.warn(format!("{} has no coordinate system, so the contours keep its coordinates and there is no QGIS project; give --input-crs", path.display()));
    }
    Ok(file)
}

/// Takes out the cells that no line within the boundary needs, unless the raster is rotated.
fn mask(raster: &mut Raster, boundary: &Boundary) {
    let (geotransform, cols) = (raster.geotransform(), raster.cols());
    if geotransform[2] == 0.0 && geotransform[4] == 0.0 {
        let mask = TouchedCells::new(
            &boundary.polygons,
            geotransform,
            (cols, raster.rows()),
            CONTOUR_MARGIN,
        );
        mask.apply(raster.values_mut(), cols, 0);
    }
}
