//! The surface and its errors on the grid: which rasters there are, and what each holds.

use skewmap_folder::{
    EXCEEDANCE_RASTER, MSE_RASTER, SKEW_RASTER, STD_ERROR_RASTER, StoredErrorSurface,
    StoredSurface, YEARS_RASTER,
};
use skewmap_gis::BandLabel;
use skewmap_ground::grid_of;
use skewmap_hydro::skew_error::equivalent_years;
use skewmap_isolines::Raster;
use skewmap_study::RegionalError;
use skewmap_surface::{Tile, ValueScale};
use skewmap_text::range_text;

use super::folder_writer::FolderWriter;
use super::gridding::{Gridding, RasterOutput};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::mapping::FittedMap;
use crate::settings::OutputKind;

/// Returns the raster for contouring, and what the figure needs to know of it.
pub(super) fn grid(map: FittedMap, writer: &mut FolderWriter) -> Result<(Raster, StoredSurface)> {
    let FittedMap { inputs, model, .. } = map;
    let settings = writer.settings;
    let log = writer.log;
    let name = settings.figure.value_name.clone().unwrap_or(inputs.value_name());
    let label = BandLabel { name, unit: settings.figure.value_unit.clone() };
    let gridding = Gridding {
        stage: "gridding",
        method: model.spec.properties().name,
        description: map.describe(),
        fill: &|tile: &Tile| inputs.scale.to_values(model.surface.fill(tile, &inputs.terrain)),
        beside: None,
        outputs: vec![RasterOutput {
            file: SKEW_RASTER,
            label: label.clone(),
            convert: &|value, _| value,
        }],
    };
    let (raster, ranges) = gridding.run(map, writer)?;
    let empty = "no cell of the grid has a value; check --radius, --mask, --extent, the boundary and any covariate's raster";
    let (range, held) = ranges[0].zip(raster.range()).ok_or_else(|| Error::analysis(empty))?;
    warn_if_far_outside_data(map, range, log);
    let widest = (range.0.min(held.0), range.1.max(held.1));
    let levels = settings.output.contour_levels(inputs.usual_levels());
    let mut surface = StoredSurface::new(range, widest, &levels, inputs.area.grid.mean_side())?;
    surface.is_stepped = model.is_stepped();
    if settings.output.wants_contours() && grid_of(&raster) != inputs.area.grid {
        log.note(format!(
            "the grid is too large to hold, so contours are traced on one of {} by {} cells",
            raster.cols(),
            raster.rows()
        ));
    }
    if model.has_uneven_error() || settings.output.exceed.is_some() {
        surface.error = grid_errors(map, &raster, &label, writer)?;
    }
    Ok((raster, surface))
}

/// A spline overshoots between close stations that disagree, and an equation beyond its data.
fn warn_if_far_outside_data(map: FittedMap, range: (f32, f32), log: &Log) {
    let values = &map.inputs.network.samples.values;
    let [least, most] = [f64::min, f64::max]
        .map(|pick| map.inputs.scale.to_value(values.iter().copied().fold(f64::NAN, pick)) as f32);
    let slack = (most - least).max(1e-3 * most.abs());
    if range.0 < least - slack || range.1 > most + slack {
        log.warn(format!(
            "the surface runs from {}, far outside the stations' {}; smooth it more, or keep the map to where the stations are",
            range_text(range),
            range_text((least, most))
        ));
    }
}

/// The rasters that follow from the mean square error. `value` says what the map's `estimates` are.
/// None where that error is the same everywhere.
fn grid_errors(
    map: FittedMap,
    estimates: &Raster,
    value: &BandLabel,
    writer: &mut FolderWriter,
) -> Result<Option<StoredErrorSurface>> {
    let FittedMap { inputs, model, .. } = map;
    let settings = writer.settings;
    let scale = inputs.scale;
    let label = |name: String, unit: Option<String>| BandLabel { name, unit };
    let is_uneven = model.has_uneven_error();
    let has_years = model.regional_error == RegionalError::Local && inputs.is_skew();
    let has_std_error = !inputs.is_skew() && settings.output.wants(OutputKind::Raster);
    let years = years_of(model.mean_value());
    let in_years = |mse: f32, _| years(mse);
    let std_error = |mse: f32, fitted: f32| scale.standard_error(fitted.into(), mse.into()) as f32;
    let threshold = settings.output.exceed.unwrap_or(f64::NAN);
    let chance =
        |mse: f32, fitted: f32| scale.chance_above(threshold, fitted.into(), mse.into()) as f32;

    let mut outputs = Vec::new();
    if is_uneven && has_std_error {
        let label = label(format!("Standard error of {}", value.name), value.unit.clone());
        outputs.push(RasterOutput { file: STD_ERROR_RASTER, label, convert: &std_error });
    }
    if is_uneven {
        let label = match scale.log_offset {
            Some(_) => label(format!("Mean square error of the logarithm of {}", value.name), None),
            None => label(
                format!("Mean square error of {}", value.name),
                value.unit.as_ref().map(|unit| format!("({unit})^2")),
            ),
        };
        outputs.push(RasterOutput { file: MSE_RASTER, label, convert: &|mse, _| mse });
    }
    if has_years {
        let label = label("Equivalent years of record".into(), Some("years".into()));
        outputs.push(RasterOutput { file: YEARS_RASTER, label, convert: &in_years });
    }
    if settings.output.exceed.is_some() {
        let label = label(
            format!("{}: {}", value.name, settings.figure_style().chance_above(threshold)),
            None,
        );
        outputs.push(RasterOutput { file: EXCEEDANCE_RASTER, label, convert: &chance });
    }
    let are_as_fitted = scale == ValueScale::default() && grid_of(estimates) == inputs.area.grid;
    let fitted = |tile: &Tile| {
        if !are_as_fitted {
            return model.surface.fill(tile, &inputs.terrain);
        }
        let rows = estimates.values().chunks(estimates.cols()).skip(tile.row).take(tile.rows);
        rows.flat_map(|row| &row[tile.col..tile.col + tile.cols]).copied().collect()
    };
    let gridding = Gridding {
        stage: "mapping the error",
        method: model.spec.properties().name,
        description: map.describe(),
        fill: &|tile: &Tile| model.fill_error(tile, &inputs.terrain),
        beside: if has_std_error || settings.output.exceed.is_some() {
            Some(&fitted)
        } else {
            None
        },
        outputs,
    };
    let (raster, ranges) = gridding.run(map, writer)?;
    let Some(mut error) = StoredErrorSurface::of(&raster).filter(|_| is_uneven) else {
        return Ok(None);
    };
    let (least, most) = error.range;
    error.years_range = has_years.then(|| (years(most), years(least)));
    error.std_error_range = ranges[0].filter(|_| has_std_error);
    Ok(Some(error))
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
