//! `skewmap contour`.

use std::borrow::Cow;
use std::path::Path;

use geo::{BoundingRect, Coord, Rect};
use skewmap_figure::{NewLayers, Wanted};
use skewmap_folder::{
    Content, FigureData, PICTURE_SIDE, StoredContours, StoredGround, StoredSurface,
};
use skewmap_gis::{Crs, RasterFile, RasterOptions, Reprojection};
use skewmap_ground::{CutSurface, Polygons, blank_outside, space_of};
use skewmap_isolines::{Levels, Raster, coarsen};
use skewmap_surface::{Space, smooth_cells};
use skewmap_text::{counted, range_text};

use super::run::run;
use crate::command::Command;
use crate::log::Log;
use crate::output::FolderWriter;
use crate::polygons::{crs_option, input_crs, read_boundary};
use crate::{Contours, Error, Event, Settings, Smoothing};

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
    let own_crs = crs.as_ref();
    let other_crs =
        crs_option("--crs", settings.grid.crs.as_deref())?.filter(|other| Some(other) != own_crs);
    let crs = other_crs.as_ref().or(own_crs);
    let space = space_of(own_crs.unwrap_or(&Crs::plain()));
    let near = middle(own_crs, raster.extent().center())?;
    let extent = match &other_crs {
        Some(other) => extent_in(other, path, &raster, own_crs, near.x)?,
        None => raster.extent(),
    };
    smooth(&mut raster, space, settings.contour.smoothing);
    let boundary = read_boundary(settings, crs, near, log)?;
    if let Some(boundary) = &boundary {
        blank_outside(&mut raster, &boundary.as_read.in_crs(own_crs, near.x)?);
    }
    let range = raster.range().ok_or_else(|| {
        Error::in_file(path, "no cell has a value; check --band, --nodata and the boundary")
    })?;
    let [_, a, b, _, c, d] = raster.geotransform();
    let cell = (a * d - b * c).abs().sqrt();
    let mut surface =
        StoredSurface::new(range, range, &output.contour_levels(Levels::Automatic), cell)?;
    surface.cells_crs = other_crs.as_ref().and(own_crs.cloned());
    surface.is_rounded = settings.contour.round;
    if let Some(size) = settings.contour.min_ring {
        surface.least_ring =
            space.km_per_units(raster.extent().center()).map(|unit| size.km() / unit);
    }
    let levels = surface.classes.levels().to_vec();
    let clips: Vec<_> = boundary.iter().map(|boundary| boundary.as_read.clone()).collect();
    let wanted = Wanted { report: false, ..output.wanted() };
    if wanted.any() {
        let coarse = Cow::Owned(coarsen(&raster, PICTURE_SIDE));
        surface.keep_for_pictures(CutSurface::whole(coarse, clips.clone()));
    }
    let data = FigureData {
        value_name: path.file_stem().unwrap_or_default().display().to_string(),
        ground: Some(StoredGround::new(crs, extent, boundary.as_ref(), &[])),
        surface: Some(surface),
        ..FigureData::default()
    };
    let surface = Some(CutSurface::whole(Cow::Borrowed(&raster), clips));
    writer.draw(None, data, wanted, NewLayers { surface, ..writer.new_layers() })?;

    let stored = StoredContours { levels, warnings: log.warnings() };
    let wrote = writer.finish(Content::Contours(&stored))?;
    let made = format!(
        "Values {}, on {} by {} cells; {}",
        range_text(range),
        raster.cols(),
        raster.rows(),
        counted(stored.levels.len(), "level")
    );
    Ok(Contours { levels: stored.levels, warnings: stored.warnings, overview: vec![wrote, made] })
}

fn smooth(raster: &mut Raster, space: Space, smoothing: Option<Smoothing>) {
    let length_km = match smoothing {
        None | Some(Smoothing::Off) => return,
        Some(Smoothing::Automatic) => None,
        Some(Smoothing::Wavelength(length)) => Some(length.km()),
    };
    let cell_km = space.cell_km(raster.geotransform(), raster.extent().center());
    let cols = raster.cols();
    smooth_cells(raster.values_mut(), cols, cell_km, length_km);
}

/// The rectangle that holds a raster in another system, about the longitude `near`.
fn extent_in(
    crs: &Crs,
    path: &Path,
    raster: &Raster,
    own: Option<&Crs>,
    near: f64,
) -> Result<Rect, Error> {
    let Some(own) = own else {
        return Err(Error::in_file(
            path,
            "it has no coordinate system to move from to --crs; give --input-crs",
        ));
    };
    let outline = Polygons { polygons: raster.extent().into(), crs: Some(own.clone()) };
    outline.in_crs(Some(crs), near)?.bounding_rect().ok_or_else(|| {
        Error::in_file(path, format!("it has no area in {}; give another --crs", crs.label()))
    })
}

/// The longitude and latitude of a raster's `centre`, as far as they are known.
fn middle(crs: Option<&Crs>, centre: Coord) -> Result<Coord, Error> {
    match crs.filter(|crs| !crs.is_geographic()) {
        Some(crs) => Ok(Reprojection::new(crs, &Crs::wgs84()?)?.point(centre).unwrap_or_default()),
        None => Ok(centre),
    }
}

fn read(path: &Path, settings: &Settings, log: &Log) -> Result<RasterFile, Error> {
    let crs = input_crs(settings)?;
    let options = RasterOptions {
        band: settings.contour.band,
        nodata: settings.contour.nodata,
        crs: crs.as_ref(),
        ..RasterOptions::default()
    };
    let file = RasterFile::read(path, options)?;
    if let Some(marker) = file.undeclared_nodata {
        let what = if marker.abs() < 1e9 {
            format!(
                "declares no nodata value, and its cells of {marker} are taken as blank; --nodata overrides this"
            )
        } else {
            format!("has cells of {marker:e}, which are taken as blank")
        };
        log.warn(format!("{} {what}", path.display()));
    }
    if file.crs.is_none() {
        log.warn(format!("{} has no coordinate system, so the contours keep its coordinates and there is no QGIS project; give --input-crs", path.display()));
    }
    Ok(file)
}
