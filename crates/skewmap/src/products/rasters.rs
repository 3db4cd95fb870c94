//! Computes the surface and its error on the grid, and writes them as GeoTIFF.

use std::sync::atomic::{AtomicUsize, Ordering};

use skewmap_gis::GeoTiff;
use skewmap_hydro::skew_error::equivalent_years;
use skewmap_surface::{Grid, STRIP_ROWS, Tile};

use crate::failure::Result;
use crate::field::{Field, Fill, fill_rows, mask_of, range};
use crate::folder::Draft;
use crate::log::Log;
use crate::outcome::Outcome;
use crate::setup::Setup;

/// A larger grid goes to its file strip by strip, and is contoured on a coarser one.
const MOST_CELLS_HELD: usize = 25_000_000;

pub(super) struct Rasters<'a> {
    pub(super) setup: &'a Setup,
    /// None when no raster is wanted.
    pub(super) draft: Option<&'a mut Draft>,
    pub(super) metadata: Vec<(String, String)>,
    pub(super) log: &'a Log,
}

/// A raster's name, and how its values follow from those computed.
pub(super) type Output<'a> = (&'a str, &'a dyn Fn(f32) -> f32);

impl Rasters<'_> {
    /// The field for contouring, and the range of the values within the boundary.
    pub(super) fn draw(
        &mut self,
        stage: &'static str,
        fill: &Fill,
        outputs: &[Output],
    ) -> Result<(Field, Option<(f32, f32)>)> {
        let Setup { grid, boundary, crs, .. } = self.setup;
        let polygons = boundary.as_ref().map(|boundary| &boundary.polygons);
        let step = ((grid.cols * grid.rows) as f64 / MOST_CELLS_HELD as f64).sqrt().ceil() as usize;
        let held = Grid {
            cell: grid.cell * step as f64,
            cols: grid.cols.div_ceil(step),
            rows: grid.rows.div_ceil(step),
            ..*grid
        };
        let streams = step > 1 && self.draft.is_some();

        let (done, total, log) = (
            AtomicUsize::new(0),
            held.cols * held.rows + usize::from(streams) * grid.cols * grid.rows,
            self.log,
        );
        let counted = |tile: &Tile| {
            log.progress(stage, done.fetch_add(tile.cols * tile.rows, Ordering::Relaxed), total);
            fill(tile)
        };
        let field = Field::of(&held, polygons, &counted);
        if step > 1 && !streams {
            let range = field.range();
            return Ok((field, range));
        }

        let mut files = Vec::new();
        for (name, convert) in outputs {
            if let Some(draft) = &mut self.draft {
                files.push((
                    GeoTiff::create(
                        &draft.path(name)?,
                        (grid.cols, grid.rows),
                        grid.geotransform(),
                        crs,
                        &self.metadata,
                    )?,
                    convert,
                ));
            }
        }
        let mask = polygons.map(|polygons| mask_of(polygons, grid, 0.0));
        let mut extremes = Vec::new();
        for strip in grid.whole().split(grid.cols, STRIP_ROWS) {
            let mut values = if streams {
                fill_rows(&strip, mask.as_ref(), &counted)
            } else {
                field.values[strip.row * grid.cols..][..strip.rows * grid.cols].to_vec()
            };
            mask.iter().for_each(|mask| mask.apply(&mut values, grid.cols, strip.row));
            extremes.extend(range(&values).into_iter().flat_map(|(min, max)| [min, max]));
            for (file, convert) in &mut files {
                file.write(strip.row, values.iter().map(|&value| convert(value)).collect())?;
            }
        }
        log.progress("compressing", 0, 1);
        files.into_iter().try_for_each(|(file, _)| file.finish())?;
        Ok((field, range(&extremes)))
    }

    /// The variance of prediction, if it differs from place to place: by kriging, or by region.
    pub(super) fn draw_error(&mut self, outcome: &Outcome) -> Result<Option<Field>> {
        let (land, is_local) = (&self.setup.land, outcome.regional_mse_kind == "local");
        if !is_local && !outcome.recipe.by_region {
            return Ok(None);
        }
        let of_region = |at| {
            let region = land.regions.at(at);
            outcome
                .model
                .parts
                .iter()
                .position(|part| part.region == region)
                .map_or(f32::NAN, |part| outcome.part_mse[part] as f32)
        };
        let fill = |tile: &Tile| {
            outcome
                .model
                .surface
                .fill_variance(tile, land)
                .filter(|_| is_local)
                .unwrap_or_else(|| tile.centres().map(of_region).collect())
        };
        let years = years_of(outcome.mean_value());
        let outputs: [Output; 2] = [("mse.tif", &|mse| mse), ("equivalent_years.tif", &years)];
        let count = if is_local && self.setup.is_skew() { 2 } else { 1 };
        Ok(Some(self.draw("mapping the error", &fill, &outputs[..count])?.0))
    }
}

/// Equivalent years of record as a function of the MSE, from a table since each takes a search.
pub(super) fn years_of(skew: f64) -> impl Fn(f32) -> f32 {
    const PER_DECADE: f64 = 200.0;
    const LEAST: f64 = -5.0;
    let table: Vec<f64> = (0..=1200)
        .map(|step| equivalent_years(10f64.powf(LEAST + f64::from(step) / PER_DECADE), skew))
        .collect();
    move |mse| {
        let place = ((f64::from(mse).log10() - LEAST) * PER_DECADE).clamp(0.0, 1199.0);
        let (below, above) = (table[place as usize], table[place as usize + 1]);
        (below + place.fract() * (above - below)) as f32
    }
}
