//! The tags that place a raster on Earth, as GDAL writes them.

use std::ffi::CString;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use gdal::raster::{RasterBand, RasterCreationOptions};
use gdal::{DriverManager, Metadata, vsi};

use super::container::{self, Tag};
use super::{BandLabel, NODATA};
use crate::{Crs, Error, runtime};

/// GeoTIFF's tags and GDAL's own are numbered from here on.
const FIRST_PRIVATE_TAG: u16 = 32_768;

/// Takes them from a raster of one cell. `path` is for messages.
pub(super) fn tags(
    path: &Path,
    geotransform: [f64; 6],
    crs: &Crs,
    metadata: &[(String, String)],
    label: &BandLabel,
) -> Result<Vec<Tag>, Error> {
    static SAMPLES: AtomicUsize = AtomicUsize::new(0);
    let name = format!("/vsimem/skewmap-{}.tif", SAMPLES.fetch_add(1, Ordering::Relaxed));
    let sample = runtime::watched(|| {
        let options = RasterCreationOptions::from_iter(["ENDIANNESS=LITTLE"]);
        let mut sample = DriverManager::get_driver_by_name("GTiff")?
            .create_with_band_type_with_options::<f32, _>(&name, 1, 1, 1, &options)?;
        sample.set_geo_transform(&geotransform)?;
        if !crs.is_plain() {
            sample.set_spatial_ref(&crs.reference()?)?;
        }
        for (key, value) in metadata {
            sample.set_metadata_item(key, value, "")?;
        }
        let mut band = sample.rasterband(1)?;
        band.set_no_data_value(Some(NODATA.into()))?;
        band.set_description(&label.name)?;
        if let Some(unit) = &label.unit {
            set_unit(&mut band, &CString::new(unit.as_str())?);
        }
        sample.close()?;
        vsi::get_vsi_mem_file_bytes_owned(&name)
    });
    let sample = sample.map_err(|cause| Error::writing(path, cause))?;
    // GDAL puts a system that the format cannot hold into a file of its own, which is easily lost.
    if vsi::unlink_mem_file(format!("{name}.aux.xml")).is_ok() {
        return Err(Error::Crs(
            "this version of GDAL cannot store the grid's coordinate system in a GeoTIFF; give \
             another --crs"
                .into(),
        ));
    }
    let mut tags = container::read_tags(&sample)
        .ok_or_else(|| Error::writing(path, "GDAL's georeferencing cannot be read"))?;
    tags.retain(|tag| tag.number >= FIRST_PRIVATE_TAG);
    Ok(tags)
}

#[expect(unsafe_code, reason = "the gdal crate does not wrap this call")]
fn set_unit(band: &mut RasterBand, unit: &CString) {
    // SAFETY: the band and the text outlive the call, which copies the text.
    unsafe { gdal_sys::GDALSetRasterUnitType(band.c_rasterband(), unit.as_ptr()) };
}
