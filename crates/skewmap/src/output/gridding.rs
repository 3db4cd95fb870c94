//! Computes a quantity on the map's grid, and writes what follows from it as GeoTIFF.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use skewmap_gis::{BandLabel, GeoTiff};
use skewmap_ground::{Fill, KeptGround, fill_rows, raster_for_contours, touched_cells};
use skewmap_isolines::{Raster, value_range};
use skewmap_surface::{STRIP_ROWS, Tile};

use super::folder_writer::FolderWriter;
use crate::error::Result;
use crate::mapping::FittedMap;
use crate::settings::OutputKind;

/// A larger grid goes to its file strip by strip, and is contoured on a coarser one.
const MOST_CELLS_HELD: usize = 25_000_000;

/// The least and the greatest value; None if no cell has one.
type Range = Option<(f32, f32)>;

pub(super) struct RasterOutput<'a> {
    pub(super) file: &'static str,
    pub(super) label: BandLabel,
    /// A cell's value, from the quantity and the one beside it.
    pub(super) convert: &'a (dyn Fn(f32, f32) -> f32 + Sync),
}

pub(super) struct Gridding<'a> {
    /// For the progress bar.
    pub(super) stage: &'static str,
    /// These two are for the files' metadata.
    pub(super) method: &'static str,
    pub(super) description: String,
    pub(super) fill: &'a Fill<'a>,
    /// A second quantity, for the outputs that need one. No output has a value where it has none.
    pub(super) beside: Option<&'a Fill<'a>>,
    pub(super) outputs: Vec<RasterOutput<'a>>,
}

impl Gridding<'_> {
    /// Writes the outputs if rasters are wanted. Returns the raster for contouring, and the range of each
    /// output within the boundary.
    pub(super) fn run(
        &self,
        map: FittedMap,
        writer: &mut FolderWriter,
    ) -> Result<(Raster, Vec<Range>)> {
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
            log.progress(
                self.stage,
                done.fetch_add(tile.cols * tile.rows, Ordering::Relaxed),
                total,
            );
            (self.fill)(tile)
        };
        let raster = raster_for_contours(&held, polygons, &fill_with_progress)?;
        if step > 1 && !streams {
            let ranges = vec![raster.range(); self.outputs.len()];
            return Ok((raster, ranges));
        }

        let mut files = if is_written { self.create_files(map, writer)? } else { Vec::new() };
        let mask = polygons.map(|polygons| touched_cells(polygons, grid, 0.0));
        let mut extremes = vec![Vec::new(); self.outputs.len()];
        for strip in grid.whole().split(grid.cols, STRIP_ROWS) {
            let mut values = if streams {
                Cow::from(fill_rows(&strip, mask.as_ref(), &fill_with_progress))
            } else {
                Cow::from(&raster.values()[strip.row * grid.cols..][..strip.rows * grid.cols])
            };
            if let Some(mask) = &mask {
                mask.apply(values.to_mut(), grid.cols, strip.row);
            }
            if let Some(kept) = &area.mask {
                blank_beyond(kept, &strip, values.to_mut());
            }
            let beside = self.beside.map(|fill| fill_rows(&strip, mask.as_ref(), fill));
            for (number, output) in self.outputs.iter().enumerate() {
                let cells = output.cells(&values, beside.as_deref());
                extremes[number].extend(value_range(&cells).into_iter().flat_map(<[f32; 2]>::from));
                if let Some(file) = files.get_mut(number) {
                    file.write(cells)?;
                }
            }
        }
        for file in files {
            file.finish()?;
        }
        Ok((raster, extremes.iter().map(|own| value_range(own)).collect()))
    }

    fn create_files(&self, map: FittedMap, writer: &mut FolderWriter) -> Result<Vec<GeoTiff>> {
        let area = &map.inputs.area;
        let mut metadata = writer.record().metadata();
        metadata.retain(|(key, _)| key != "method");
        metadata.push(("method".into(), self.method.into()));
        metadata.push(("description".into(), self.description.clone()));
        let size = (area.grid.cols, area.grid.rows);
        let mut files = Vec::new();
        for RasterOutput { file, label, .. } in &self.outputs {
            let path = writer.draft.path(file)?;
            files.push(GeoTiff::create(
                &path,
                size,
                area.grid.geotransform(),
                &area.crs,
                &metadata,
                label,
            )?);
        }
        Ok(files)
    }
}

impl RasterOutput<'_> {
    fn cells(&self, values: &[f32], beside: Option<&[f32]>) -> Vec<f32> {
        let convert = self.convert;
        let Some(beside) = beside else {
            return values.par_iter().map(|&value| convert(value, f32::NAN)).collect();
        };
        let cell = |(&value, &other): (&f32, &f32)| {
            if other.is_nan() { f32::NAN } else { convert(value, other) }
        };
        values.par_iter().zip(beside).map(cell).collect()
    }
}

fn blank_beyond(kept: &KeptGround, strip: &Tile, values: &mut [f32]) {
    let centres: Vec<_> = strip.centres().collect();
    values.par_iter_mut().zip(centres).for_each(|(value, at)| {
        if value.is_finite() && !kept.holds(at) {
            *value = f32::NAN;
        }
    });
}
