//! The map of the 100-year flood that a basin of one size would have at each place.

use geo::Coord;
use skewmap_folder::{
    FLOOD_RASTER, MOST_STATIONS, StoredFloodFigures, StoredFloods, StoredSideMap,
};
use skewmap_gis::BandLabel;
use skewmap_ground::raster_for_contours;
use skewmap_hydro::RegionalSkew;
use skewmap_isolines::Levels;
use skewmap_study::Term;
use skewmap_surface::{Grid, Tile};
use skewmap_ungauged::{DESIGN_PERIOD, FloodMethod, FloodModel, FloodSite};

use super::folder_writer::FolderWriter;
use super::gridding::{Gridding, RasterOutput};
use crate::error::Result;
use crate::mapping::{FittedFloods, FittedMap};
use crate::settings::OutputKind;

/// The flood is kriged at no more cells along a side, and interpolated between them.
const SIDE: usize = 250;

/// Writes the raster, and returns what the figure needs.
pub(super) fn write(
    map: FittedMap,
    floods: &FittedFloods,
    stored: &StoredFloods,
    writer: &mut FolderWriter,
) -> Result<StoredFloodFigures> {
    let area = &map.inputs.area;
    let terms = &map.inputs.flood_terms;
    let has_covariates = terms.iter().all(Term::is_drawable);
    let grid = area.grid.coarser(area.grid.cols.max(area.grid.rows).div_ceil(SIDE));
    let lattice = if has_covariates {
        Lattice::new(map, floods, &floods.model, terms, grid)
    } else {
        let model = FloodModel::fit(floods.model.network.with_area_alone(), FloodMethod::Kriging);
        Lattice::new(map, floods, &model, &[], grid)
    };
    let fill = |tile: &Tile| tile.centres().map(|at| lattice.flood_at(at)).collect();
    if writer.settings.output.wants(OutputKind::Raster) {
        let label = BandLabel { name: stored.map_title(), unit: stored.flow_unit.clone() };
        let gridding = Gridding {
            stage: "mapping floods",
            method: FloodMethod::Kriging.name(),
            description: stored.map_title(),
            fill: &fill,
            beside: None,
            outputs: vec![RasterOutput { file: FLOOD_RASTER, label, convert: &|flood, _| flood }],
        };
        gridding.run(map, writer)?;
    }

    let cells = raster_for_contours(&grid, area.kept.as_ref(), &fill)?;
    let gauges = &floods.model.network.gauges;
    let adopted = floods.scores.iter().filter(|score| score.method == floods.model.method);
    let pairs = adopted.flat_map(|score| score.predicted.iter().zip(gauges));
    Ok(StoredFloodFigures {
        map: StoredSideMap::new(cells, area.clips(grid), &Levels::Logarithmic),
        is_without_covariates: !has_covariates,
        predicted_and_observed: pairs
            .step_by(gauges.len().div_ceil(MOST_STATIONS))
            .map(|(&predicted, gauge)| (predicted, gauge.curve.flood(DESIGN_PERIOD).log10()))
            .collect(),
    })
}

/// The flood's logarithm at the centres of a grid's cells.
struct Lattice {
    grid: Grid,
    logs: Vec<f64>,
}

impl Lattice {
    fn new(
        map: FittedMap,
        floods: &FittedFloods,
        model: &FloodModel,
        terms: &[Term],
        grid: Grid,
    ) -> Self {
        let terrain = &map.inputs.terrain;
        let tile = grid.whole();
        let skews = match map.model.undrawable.is_empty() {
            true => {
                skewmap_ground::fill_rows(&tile, None, &|own| map.model.surface.fill(own, terrain))
            }
            false => vec![f32::NAN; grid.cols * grid.rows],
        };
        let usual_skew = map.model.mean_value();
        let site = |(at, skew): (Coord, f32)| {
            let lon_lat = (terrain.to_lon_lat)(at);
            let skew = if skew.is_nan() { usual_skew } else { skew.into() };
            FloodSite {
                outlet: Some(lon_lat),
                centroid: None,
                area_km2: floods.map_area.km2(),
                covariates: terms.iter().map(|term| term.at(lon_lat).unwrap_or(f64::NAN)).collect(),
                region: None,
                skew: RegionalSkew { skew, mse: 0.0 },
            }
        };
        Self { grid, logs: model.kriged_logs(tile.centres().zip(skews).map(site).collect()) }
    }

    fn flood_at(&self, at: Coord) -> f32 {
        let Grid { west, north, cell, cell_height, cols, rows } = self.grid;
        let across = ((at.x - west) / cell - 0.5).clamp(0.0, (cols - 1) as f64);
        let down = ((north - at.y) / cell_height - 0.5).clamp(0.0, (rows - 1) as f64);
        let along_row = |row: f64| {
            let logs = &self.logs[row as usize * cols..];
            let left = logs[across.floor() as usize];
            left + across.fract() * (logs[across.ceil() as usize] - left)
        };
        let upper = along_row(down.floor());
        10f64.powf(upper + down.fract() * (along_row(down.ceil()) - upper)) as f32
    }
}
