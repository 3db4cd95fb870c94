//! Writes a cloud-optimised GeoTIFF, strip by strip.

use std::path::{Path, PathBuf};

use gdal::raster::{Buffer, RasterCreationOptions};
use gdal::{Dataset, DriverManager, Metadata};

use crate::{Crs, Error, runtime};

const NODATA: f32 = -9999.0;
/// A larger raster is gathered on disk.
const MOST_CELLS_IN_MEMORY: usize = 40_000_000;

/// A Float32 raster being written. GDAL makes a COG only by copying, so the cells go to a draft first.
pub struct GeoTiff {
    path: PathBuf,
    draft: Dataset,
    draft_path: Option<PathBuf>,
}

impl GeoTiff {
    /// `path` should be absolute, in a folder where a draft may be kept beside it.
    pub fn create(
        path: &Path,
        (cols, rows): (usize, usize),
        geotransform: [f64; 6],
        crs: &Crs,
        metadata: &[(String, String)],
    ) -> Result<Self, Error> {
        let draft_path = (cols * rows > MOST_CELLS_IN_MEMORY).then(|| path.with_extension("draft"));
        let draft = runtime::watched(|| {
            let (driver, options): (_, &[&str]) = match draft_path {
                Some(_) => (
                    "GTiff",
                    &[
                        "TILED=YES",
                        "BLOCKXSIZE=512",
                        "BLOCKYSIZE=512",
                        "BIGTIFF=YES",
                        "SPARSE_OK=YES",
                    ],
                ),
                None => ("MEM", &[]),
            };
            let mut draft = DriverManager::get_driver_by_name(driver)?
                .create_with_band_type_with_options::<f32, _>(
                    draft_path.clone().unwrap_or_default(),
                    cols,
                    rows,
                    1,
                    &options.iter().copied().collect(),
                )?;
            draft.set_geo_transform(&geotransform)?;
            if !crs.is_plain() {
                draft.set_spatial_ref(&crs.reference()?)?;
            }
            metadata.iter().try_for_each(|(key, value)| draft.set_metadata_item(key, value, ""))?;
            draft.rasterband(1)?.set_no_data_value(Some(NODATA.into()))?;
            Ok(draft)
        });
        Ok(Self {
            path: path.to_owned(),
            draft: draft.map_err(|cause| Error::writing(path, cause))?,
            draft_path,
        })
    }

    /// Writes whole rows from `first_row` on. NaN becomes nodata.
    pub fn write(&mut self, first_row: usize, mut values: Vec<f32>) -> Result<(), Error> {
        values
            .iter_mut()
            .for_each(|value| *value = if value.is_finite() { *value } else { NODATA });
        let cols = self.draft.raster_size().0;
        let size = (cols, values.len() / cols);
        let written = runtime::watched(|| {
            self.draft.rasterband(1)?.write(
                (0, first_row as isize),
                size,
                &mut Buffer::new(size, values),
            )
        });
        written.map_err(|cause| Error::writing(&self.path, cause))
    }

    /// Compresses the draft into the file, with overviews.
    pub fn finish(self) -> Result<(), Error> {
        let Self { path, mut draft, draft_path } = self;
        let threads = format!("NUM_THREADS={}", rayon::current_num_threads());
        let options = [
            "COMPRESS=DEFLATE",
            "LEVEL=1",
            "PREDICTOR=YES",
            "RESAMPLING=AVERAGE",
            "BIGTIFF=IF_SAFER",
            &threads,
        ];
        let copied = runtime::watched(|| {
            draft.flush_cache()?;
            let driver = DriverManager::get_driver_by_name("COG")?;
            draft
                .create_copy(&driver, &path, &RasterCreationOptions::from_iter(options))?
                .close()?;
            let (cols, rows) = draft.raster_size();
            draft.close()?;
            // The last tile is the last thing written, so a file cut short fails here.
            let corner = (cols as isize - 1, rows as isize - 1);
            Dataset::open(&path)?
                .rasterband(1)?
                .read_as::<f32>(corner, (1, 1), (1, 1), None)
                .map(drop)
        });
        copied.map_err(|cause| Error::writing(&path, cause))?;
        // GDAL puts a system that the format cannot hold into a file of its own, which is easily lost.
        if Path::new(&format!("{}.aux.xml", path.display())).exists() {
            return Err(Error::Crs("this version of GDAL cannot store the grid's coordinate system in a GeoTIFF; give another --crs".into()));
        }
        draft_path
            .map_or(Ok(()), std::fs::remove_file)
            .map_err(|cause| Error::writing(&path, cause))
    }
}
