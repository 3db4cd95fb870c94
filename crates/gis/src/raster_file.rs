//! Reads one band of a raster, and values between its cells.

use std::path::Path;

use gdal::Dataset;
use geo::{AffineOps, AffineTransform, Area, Coord, MultiPolygon, Translate};
use rayon::prelude::*;
use skewmap_geometry::longitude_near;
use skewmap_isolines::{Raster, value_range};

use crate::{Crs, Error, Reprojection, cell_shares, open, reproject_polygons, runtime};

/// The most cells read at once, which take 2 GB.
pub(crate) const MAX_RASTER_CELLS: usize = 500_000_000;

const USUAL_NODATA: [f32; 4] = [-9999.0, -32767.0, -32768.0, -99999.0];
/// Surfer's blank is 1.70141e38, and others write the largest or the least single-precision number.
const HUGE: f32 = 1e38;

/// What to read of a raster.
#[derive(Debug, Clone, Copy, Default)]
pub struct RasterOptions<'a> {
    /// Counted from 1; the first if None.
    pub band: Option<usize>,
    /// A value that stands for "none", beside the file's own.
    pub nodata: Option<f64>,
    /// The coordinate system, in place of the file's.
    pub crs: Option<&'a Crs>,
    /// Only the part about these longitudes and latitudes.
    pub around: Option<&'a [Coord]>,
    /// Whether it is to be read at longitudes and latitudes, and so must have a place on Earth.
    pub needs_place: bool,
    /// A value of a greater size than this stands for "none".
    pub largest: Option<f32>,
}

impl<'a> RasterOptions<'a> {
    /// For a map of skews that is read at these longitudes and latitudes.
    pub fn for_skews(around: &'a [Coord]) -> Self {
        Self { around: Some(around), needs_place: true, largest: Some(9.0), ..Self::default() }
    }
}

/// One band of a file, with its scale and offset applied, and its place on Earth.
#[derive(Debug, Clone)]
pub struct RasterFile {
    /// The cells that were read.
    pub raster: Raster,
    /// None if the file does not say.
    pub crs: Option<Crs>,
    /// A usual mark of "none" that the file holds without declaring it, and that was taken as one.
    pub undeclared_nodata: Option<f32>,
    /// A raster without a coordinate system is taken to be in longitude and latitude.
    from_lon_lat: Reprojection,
}

impl RasterFile {
    /// Reads a local file.
    pub fn read(path: &Path, options: RasterOptions) -> Result<Self, Error> {
        let dataset = open::raster(path)?;
        let band = options.band.unwrap_or(1);
        if !(1..=dataset.raster_count()).contains(&band) {
            let count = dataset.raster_count();
            return Err(Error::in_file(
                path,
                format!(
                    "it has {count} bands, and no band {band}; give --band, or convert the variable to GeoTIFF"
                ),
            ));
        }
        let own =
            || dataset.spatial_ref().ok().map(|reference| Crs::describe(&reference)).transpose();
        let crs = options
            .crs
            .cloned()
            .map_or_else(own, |crs| Ok(Some(crs)))
            .map_err(|cause| Error::in_file(path, cause))?;
        let from_lon_lat = match &crs {
            Some(crs) if !options.needs_place => Reprojection::untried(&Crs::wgs84()?, crs),
            _ => way_into(crs.as_ref())?,
        };
        let (cols, rows) = dataset.raster_size();
        let geotransform = dataset.geo_transform().unwrap_or([0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
        let [x0, a, b, y0, c, d] = geotransform;
        if !(a * d - b * c).is_normal() || !(x0 + y0).is_finite() {
            return Err(Error::in_file(path, "its cells have no size; georeference it again"));
        }

        if options.needs_place && dataset.geo_transform().is_err() {
            return Err(Error::in_file(
                path,
                "it is not georeferenced, so its cells have no place; georeference it, or keep its world file beside it",
            ));
        }
        if options.needs_place && crs.is_none() && x0.abs().max(y0.abs()) > 720.0 {
            return Err(Error::in_file(
                path,
                "it has no coordinate system, and is not in degrees; assign it one, as with gdal_edit -a_srs",
            ));
        }

        let mut low = [0, 0];
        let mut high = [cols, rows];
        if let Some(places) = options.around {
            let cell = |&at: &Coord| {
                Some(cell_at(from_lon_lat.point(at)?, crs.as_ref(), geotransform, cols))
            };
            let cells: Vec<Coord> = places.iter().filter_map(cell).collect();
            for (axis, size) in [cols, rows].into_iter().enumerate() {
                let along = || cells.iter().map(|at| [at.x, at.y][axis]);
                low[axis] = ((along().fold(f64::INFINITY, f64::min) - 2.0) as usize).min(size - 1);
                high[axis] =
                    ((along().fold(0.0, f64::max) + 3.0) as usize).clamp(low[axis] + 1, size);
            }
        }
        let size = [high[0] - low[0], high[1] - low[1]];
        if size[0].saturating_mul(size[1]) > MAX_RASTER_CELLS {
            let problem = format!(
                "{} by {} cells are more than the limit of {MAX_RASTER_CELLS}; crop or resample it with gdal_translate",
                size[0], size[1]
            );
            return Err(Error::in_file(path, problem));
        }
        let values = runtime::watched(|| read_window(&dataset, band, options.nodata, low, size));
        let mut values = values.map_err(|cause| {
            Error::in_file(path, format!("its cells cannot be read ({cause}); make it again"))
        })?;
        let is_declared = options.nodata.is_some()
            || dataset.rasterband(band).is_ok_and(|band| band.no_data_value().is_some());
        let (least, greatest) = value_range(&values).unwrap_or_default();
        let usual = Some(least).filter(|least| !is_declared && USUAL_NODATA.contains(least));
        let huge = [greatest, least].into_iter().find(|value| value.abs() > HUGE);
        let undeclared_nodata = usual.or(huge);
        if undeclared_nodata.or(options.largest).is_some() {
            let most = options.largest.unwrap_or(HUGE);
            for value in
                values.iter_mut().filter(|value| Some(**value) == usual || value.abs() > most)
            {
                *value = f32::NAN;
            }
        }
        let [left, top] = low.map(|first| first as f64);
        let window = [x0 + left * a + top * b, a, b, y0 + left * c + top * d, c, d];
        let raster = Raster::new(values, size[0], window)
            .map_err(|cause| Error::in_file(path, format!("{cause}; georeference it again")))?;
        Ok(Self { raster, crs, undeclared_nodata, from_lon_lat })
    }

    pub(crate) fn new(raster: Raster, crs: Option<Crs>) -> Result<Self, Error> {
        Ok(Self { raster, from_lon_lat: way_into(crs.as_ref())?, crs, undeclared_nodata: None })
    }

    /// From columns and rows to its own coordinates.
    pub fn out_of_cells(&self) -> AffineTransform {
        let [x0, a, b, y0, c, d] = self.raster.geotransform();
        AffineTransform::new(a, b, x0, c, d, y0)
    }

    /// A longitude and latitude as a fractional column and row.
    pub fn cell_at(&self, lon_lat: Coord) -> Option<Coord> {
        let at = self.from_lon_lat.point(lon_lat)?;
        Some(cell_at(at, self.crs.as_ref(), self.raster.geotransform(), self.raster.cols()))
    }

    fn value(&self, col: f64, row: f64) -> Option<f64> {
        if col >= 0.0 && row >= 0.0 {
            self.raster.get(col as usize, row as usize).map(f64::from)
        } else {
            None
        }
    }

    /// The value of the cell at a longitude and latitude. A cell's edges belong to it.
    pub fn nearest(&self, lon_lat: Coord) -> Option<f64> {
        let at = self.cell_at(lon_lat)?;
        [(1e-6, 1e-6), (-1e-6, 1e-6), (1e-6, -1e-6), (-1e-6, -1e-6)]
            .iter()
            .find_map(|(x, y)| self.value(at.x + x, at.y + y))
    }

    /// Bilinear among those of the four nearest centres that have values; None in a cell without one.
    pub fn bilinear(&self, lon_lat: Coord) -> Option<f64> {
        self.nearest(lon_lat)?;
        let at = self.cell_at(lon_lat)? - Coord { x: 0.5, y: 0.5 };
        let mut sum = 0.0;
        let mut total = 0.0;
        for (col, row) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)]
            .map(|(x, y)| (at.x.floor() + x, at.y.floor() + y))
        {
            if let Some(value) = self.value(col, row) {
                let weight = (1.0 - (at.x - col).abs()) * (1.0 - (at.y - row).abs());
                (sum, total) = (sum + weight * value, total + weight);
            }
        }
        Some(sum / total)
    }

    /// The mean of `measure` of its values over a basin in degrees. Each cell counts by its area within
    /// the basin. None unless at least half of the basin has values.
    pub fn mean_over(&self, basin: &MultiPolygon, measure: impl Fn(f64) -> f64) -> Option<f64> {
        let own = reproject_polygons(basin, &self.from_lon_lat, None).ok()?;
        let out_of_cells = self.out_of_cells();
        let into_cells = out_of_cells.inverse()?;
        let is_in_degrees = self.crs.as_ref().is_none_or(Crs::is_geographic);
        let turns: &[f64] = if is_in_degrees { &[-360.0, 0.0, 360.0] } else { &[0.0] };
        let mut sum = 0.0;
        let mut total = 0.0;
        let mut cells = 0.0;
        for &turn in turns {
            let in_cells = own.translate(turn, 0.0).affine_transform(&into_cells);
            let size = (self.raster.cols(), self.raster.rows());
            cell_shares::for_each(&in_cells, size, |col, row, share| {
                let Some(value) = self.raster.get(col, row) else { return };
                let y = out_of_cells.apply(Coord { x: col as f64 + 0.5, y: row as f64 + 0.5 }).y;
                let area = if is_in_degrees { share * y.to_radians().cos() } else { share };
                sum += area * measure(value.into());
                total += area;
                cells += share;
            });
        }
        let whole = own.affine_transform(&into_cells).unsigned_area();
        (total > 0.0 && cells >= whole / 2.0).then(|| sum / total)
    }
}

/// From longitude and latitude.
fn way_into(crs: Option<&Crs>) -> Result<Reprojection, Error> {
    let wgs84 = Crs::wgs84()?;
    Reprojection::new(&wgs84, crs.unwrap_or(&wgs84))
}

/// A place in the raster's own system as a fractional column and row.
fn cell_at(mut at: Coord, crs: Option<&Crs>, geotransform: [f64; 6], cols: usize) -> Coord {
    let [x0, a, b, y0, c, d] = geotransform;
    if crs.is_none_or(Crs::is_geographic) {
        at.x = longitude_near(at.x, x0 + a * cols as f64 / 2.0);
    }
    let x = at.x - x0;
    let y = at.y - y0;
    Coord { x: d * x - b * y, y: a * y - c * x } / (a * d - b * c)
}

fn read_window(
    dataset: &Dataset,
    band: usize,
    nodata: Option<f64>,
    [left, top]: [usize; 2],
    [cols, rows]: [usize; 2],
) -> gdal::errors::Result<Vec<f32>> {
    // GDAL makes a mask only of an alpha band of whole numbers.
    let others = (1..=dataset.raster_count())
        .filter(|&other| other != band)
        .filter_map(|other| dataset.rasterband(other).ok());
    let alpha = others
        .into_iter()
        .find(|other| other.color_interpretation() == gdal::raster::ColorInterpretation::AlphaBand);
    let band = dataset.rasterband(band)?;
    let scale = band.scale().unwrap_or(1.0);
    let offset = band.offset().unwrap_or(0.0);
    let markers = [band.no_data_value(), nodata].map(|marker| marker.unwrap_or(f64::NAN));
    let is_single = band.band_type() == gdal::raster::GdalDataType::Float32;
    let markers = markers.map(|marker| if is_single { f64::from(marker as f32) } else { marker });
    let flags = band.mask_flags()?;
    let mask = (!flags.is_all_valid() && !flags.is_nodata())
        .then(|| band.open_mask_band())
        .transpose()?
        .or(alpha);
    let mut values = Vec::with_capacity(cols * rows);
    let strip = (4_000_000 / cols).clamp(1, 512);
    let mut raw = Vec::new();
    for first in (0..rows).step_by(strip) {
        let corner = (left as isize, (top + first) as isize);
        let size = (cols, strip.min(rows - first));
        let start = values.len();
        // The largest floats are used as markers even where none is declared.
        let convert = |&raw: &f64| {
            if (raw == markers[0]) | (raw == markers[1]) | (raw.abs() > 3e38) {
                f32::NAN
            } else {
                (raw * scale + offset) as f32
            }
        };
        raw.resize(size.0 * size.1, 0.0);
        band.read_into_slice(corner, size, size, &mut raw, None)?;
        values.par_extend(raw.par_iter().with_min_len(1 << 16).map(convert));
        if let Some(mask) = &mask {
            let valid = mask.read_as::<f32>(corner, size, size, None)?;
            for (value, &valid) in values[start..].iter_mut().zip(valid.data()) {
                if valid == 0.0 {
                    *value = f32::NAN;
                }
            }
        }
    }
    Ok(values)
}
