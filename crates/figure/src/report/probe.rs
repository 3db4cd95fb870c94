//! What a click on the report's map reads: the folder's own rasters, as `apply` does.

use std::path::PathBuf;

use skewmap_folder::{Draft, MSE_RASTER, SKEW_RASTER, STD_ERROR_RASTER};
use skewmap_gis::{Crs, RasterFile, RasterOptions};
use skewmap_isolines::{Raster, coarsen};
use skewmap_report::{Cells, Probe, ProbeError};
use skewmap_study::LEAST_MSE;

use super::Report;
use crate::error::Result;
use crate::georeference;

/// A larger grid would take longer to read and pack than all else takes to draw.
const MOST_CELLS: usize = 3_000_000;
/// With all else, the report of a state then stays under 5 MB.
const MOST_BYTES: usize = 2_400_000;

/// Where a folder's rasters can be read, as far as it has them.
pub(crate) struct Rasters {
    values: Option<PathBuf>,
    mse: Option<PathBuf>,
    std_error: Option<PathBuf>,
}

impl Rasters {
    pub(crate) fn of(draft: &Draft) -> Self {
        Self {
            values: draft.readable(SKEW_RASTER),
            mse: draft.readable(MSE_RASTER),
            std_error: draft.readable(STD_ERROR_RASTER),
        }
    }
}

fn packed(raster: &Raster) -> Cells {
    Cells::new(raster.values(), raster.cols(), raster.geotransform())
}

/// None if the folder has no cells.
pub(super) fn of(report: Report) -> Result<Option<Probe>> {
    let Report { subject, map, rasters, .. } = report;
    let (Some(ground), Some(surface)) = (&subject.data.ground, &subject.data.surface) else {
        return Ok(None);
    };
    let plain = Crs::plain();
    let read = |path: &Option<PathBuf>| {
        let path = path.as_ref().filter(|_| map.grid.columns * map.grid.rows <= MOST_CELLS)?;
        let crs = map.grid.is_plain().then_some(&plain);
        Some(RasterFile::read(path, RasterOptions { crs, ..RasterOptions::default() }).ok()?.raster)
    };
    let own_values = read(&rasters.values);
    let std_errors = read(&rasters.std_error);
    let is_std_error = std_errors.is_some();
    let own_errors = std_errors.or_else(|| read(&rasters.mse));
    let mut is_exact = own_values.is_some() && (own_errors.is_some() || surface.error.is_none());

    let stored = if let [whole] = &surface.parts[..] {
        Some(&*whole.raster)
    } else {
        surface.probe.as_ref()
    };
    let Some(mut values) = own_values.or_else(|| stored.cloned()) else { return Ok(None) };
    let mut errors = own_errors.or_else(|| Some(surface.error.as_ref()?.cells.clone()));
    let (values, errors) = loop {
        let (own, of_errors) = rayon::join(|| packed(&values), || errors.as_ref().map(packed));
        if own.bytes() + of_errors.as_ref().map_or(0, Cells::bytes) <= MOST_BYTES {
            break (own, of_errors);
        }
        let side = values.cols().max(values.rows()) / 2;
        values = coarsen(&values, side);
        errors = errors.map(|errors| coarsen(&errors, side));
        is_exact = false;
    };

    let mse = map.regional_mse.unwrap_or(f64::NAN);
    let std_error_name = subject.style.with_unit("Standard error");
    let (error_name, errors) = match errors {
        Some(cells) if is_std_error => (std_error_name, ProbeError::Cells(cells)),
        Some(cells) => (subject.error_quantity(), ProbeError::Cells(cells)),
        None if map.is_skew() || map.value_scale().log_offset.is_some() => {
            (subject.error_quantity(), ProbeError::Constant(mse))
        }
        None => (std_error_name, ProbeError::Constant(mse.sqrt())),
    };
    let is_worked_out = !map.is_skew() || !ground.barriers.is_empty();
    let remark = match (is_exact, is_worked_out) {
        (false, _) => {
            "A click reads a coarser copy of the map, so skewmap apply may give slightly other figures."
        }
        (true, true) => {
            "A click reads the map's cells; skewmap apply works a site out from the model, and may differ slightly."
        }
        (true, false) => "A click gives what skewmap apply gives for an ungauged point.",
    };
    Ok(Some(Probe {
        quantity: subject.quantity(),
        values,
        error_name,
        errors,
        least_error: if map.is_skew() { LEAST_MSE } else { 0.0 },
        globe: georeference::globe(subject.crs(), ground.extent)?,
        remark: remark.into(),
    }))
}
