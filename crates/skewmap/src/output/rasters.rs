//! Computes the surface and its error on the grid, and writes them as GeoTIFF.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use skewmap_folder::{MSE_RASTER, SKEW_RASTER, StoredErrorSurface, StoredSurface, YEARS_RASTER};
use skewmap_gis::GeoTiff;
use skewmap_ground::{Fill, fill_rows, grid_of, raster_for_contours, touched_cells};
use skewmap_hydro::skew_error::equivalent_years;
use skewmap_isolines::{Raster, value_range};
use skewmap_study::RegionalError;
use skewmap_surface::{STRIP_ROWS, Terrain, Tile};
use skewmap_text::range_text;

use super::folder_writer::FolderWriter;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::mapping::FittedMap;
use crate::settings::OutputKind;

/// A larger grid goes to its file strip by strip, and is contoured on a coarser one.
const MOST_CELLS_HELD: usize = 25_000_000;

/// A file's name, and how its values follow from those computed.
type RasterOutput<'a> = (&'a str, &'a dyn Fn(f32) -> f32);

/// Returns the raster for contouring, and what the figure needs to know of it.
pub(super) fn grid(map: FittedMap, writer: &mut FolderWriter) -> Result<(Raster, StoredSurface)> {
    let FittedMap { inputs, model, .. } = map;
    let output = &writer.settings.output;
    let log = writer.log;
    let fill = |tile: &Tile| inputs.untransformed_cells(model.surface.fill(tile, &inputs.terrain));
    let (raster, range) =
        compute(map, writer, "gridding", &fill, &[(SKEW_RASTER, &|value| value)])?;
    let empty = "no cell of the grid has a value; check --radius, --mask, --extent, the boundary and any covariate's raster";
    let (range, held) = range.zip(raster.range()).ok_or_else(|| Error::analysis(empty))?;
    warn_if_far_outside_data(map, range, log);
    let widest = (range.0.min(held.0), range.1.max(held.1));
    let levels = output.contour_levels(inputs.is_skew());
    let mut surface = StoredSurface::new(range, widest, &levels, inputs.area.grid.cell)?;
    surface.is_stepped = model.is_stepped();
    if output.wants_contours() && grid_of(&raster) != inputs.area.grid {
        log.note(format!(
            "the grid is too large to hold, so contours are traced on one of {} by {} cells",
            raster.cols(),
            raster.rows()
        ));
    }
    let has_covariates = model.parts.iter().any(|part| !part.columns.is_empty());
    if model.regional_error == RegionalError::Local || model.spec.by_region || has_covariates {
        surface.error = grid_error(map, writer)?;
    }
    Ok((raster, surface))
}

/// A spline overshoots between close stations that disagree, and an equation beyond its data.
fn warn_if_far_outside_data(map: FittedMap, range: (f32, f32), log: &Log) {
    let values = &map.inputs.network.samples.values;
    let [least, most] = [f64::min, f64::max]
        .map(|pick| map.inputs.untransformed(values.iter().copied().fold(f64::NAN, pick)) as f32);
    let slack = (most - least).max(1e-3 * most.abs());
    if range.0 < least - slack || range.1 > most + slack {
        log.warn(format!(
            "the surface runs from {}, far outside the stations' {}; smooth it more, or keep the map to where the stations are",
            range_text(range),
            range_text((least, most))
        ));
    }
}

/// The variance of prediction, where it differs from place to place: by kriging, by region, or
/// with the covariates.
fn grid_error(map: FittedMap, writer: &mut FolderWriter) -> Result<Option<StoredErrorSurface>> {
    let FittedMap { inputs, model, .. } = map;
    let is_local = model.regional_error == RegionalError::Local;
    let at_place = |at| {
        let region = if model.spec.by_region { inputs.terrain.regions.at(at) } else { None };
        let Some(part) = model.parts.iter().position(|part| part.region == region) else {
            return f32::NAN;
        };
        model.parts[part].mse_at(model.part_mse[part], &inputs.terrain.covariates(at)) as f32
    };
    let fill = |tile: &Tile| match model.surface.fill_variance(tile, &inputs.terrain) {
        Some(variances) if is_local => variances,
        _ => tile.centres().map(at_place).collect(),
    };
    let years = years_of(model.mean_value());
    let has_years = is_local && inputs.is_skew();
    let mut outputs: Vec<RasterOutput> = vec![(MSE_RASTER, &|mse| mse)];
    if has_years {
        outputs.push((YEARS_RASTER, &years));
    }
    let (raster, _) = compute(map, writer, "mapping the error", &fill, &outputs)?;
    let Some(mut error) = StoredErrorSurface::of(&raster) else { return Ok(None) };
    let (least, most) = error.range;
    error.years_range = has_years.then(|| (years(most), years(least)));
    Ok(Some(error))
}

/// Writes the `outputs` if rasters are wanted. Returns the raster for contouring, and the range of
/// the values within the boundary.
fn compute(
    map: FittedMap,
    writer: &mut FolderWriter,
    stage: &'static str,
    fill: &Fill,
    outputs: &[RasterOutput],
) -> Result<(Raster, Option<(f32, f32)>)> {
    let area = &map.inputs.area;
    let grid = &area.grid;
    let log = writer.log;
    let polygons = area.kept.as_ref();
    let step = ((grid.cols * grid.rows) as f64 / MOST_CELLS_HELD as f64).sqrt().ceil() as usize;
    let held = grid.coarser(step);
    let is_written = writer.settings.output.wants(OutputKind::Raster);
    let streams = step > 1 && is_written;

    let done = AtomicUsize::new(0);
    let total = held.cols * held.rows + if streams { grid.cols * grid.rows } else { 0 };
    let fill_with_progress = |tile: &Tile| {
        log.progress(stage, done.fetch_add(tile.cols * tile.rows, Ordering::Relaxed), total);
        fill(tile)
    };
    let raster = raster_for_contours(&held, polygons, &fill_with_progress)?;
    if step > 1 && !streams {
        let range = raster.range();
        return Ok((raster, range));
    }

    let mut files = Vec::new();
    if is_written {
        let metadata = metadata(map, writer);
        for (name, convert) in outputs {
            let path = writer.draft.path(name)?;
            let size = (grid.cols, grid.rows);
            files.push((
                GeoTiff::create(&path, size, grid.geotransform(), &area.crs, &metadata)?,
                convert,
            ));
        }
    }
    let mask = polygons.map(|polygons| touched_cells(polygons, grid, 0.0));
    let mut extremes = Vec::new();
    for strip in grid.whole().split(grid.cols, STRIP_ROWS) {
        let mut values = if streams {
            fill_rows(&strip, mask.as_ref(), &fill_with_progress)
        } else {
            raster.values()[strip.row * grid.cols..][..strip.rows * grid.cols].to_vec()
        };
        if let Some(mask) = &mask {
            mask.apply(&mut values, grid.cols, strip.row);
        }
        if let Some(kept) = &area.mask {
            let centres: Vec<_> = strip.centres().collect();
            values.par_iter_mut().zip(centres).for_each(|(value, at)| {
                if value.is_finite() && !kept.holds(at) {
                    *value = f32::NAN;
                }
            });
        }
        if let Some((min, max)) = value_range(&values) {
            extremes.extend([min, max]);
        }
        for (file, convert) in &mut files {
            file.write(values.iter().map(|&value| convert(value)).collect())?;
        }
    }
    for (file, _) in files {
        file.finish()?;
    }
    Ok((raster, value_range(&extremes)))
}

fn metadata(map: FittedMap, writer: &FolderWriter) -> Vec<(String, String)> {
    let mut metadata = writer.record().metadata();
    metadata.retain(|(key, _)| key != "method");
    metadata.push(("method".into(), map.model.spec.properties().name.into()));
    metadata.push(("description".into(), map.describe()));
    metadata
}

/// Equivalent years of record as a function of the MSE, from a table since each takes a search.
fn years_of(skew: f64) -> impl Fn(f32) -> f32 {
    const PER_DECADE: f64 = 200.0;
    const LEAST: f64 = -5.0;
    let table: Vec<f64> = (0..=1200)
        .map(|step| equivalent_years(10f64.powf(LEAST + f64::from(step) / PER_DECADE), skew))
        .collect();
    move |mse| {
        let place = ((f64::from(mse).log10() - LEAST) * PER_DECADE).clamp(0.0, 1199.0);
        let below = table[place as usize];
        let above = table[place as usize + 1];
        (below + place.fract() * (above - below)) as f32
    }
}
