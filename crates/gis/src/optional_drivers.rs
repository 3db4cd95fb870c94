//! The raster formats that a build of GDAL may lack.

use gdal::DriverManager;

/// How a file starts, its format's name, and the driver that reads it.
const FORMATS: [(&[u8], &str, &str); 5] = [
    (b"CDF", "netCDF", "netCDF"),
    (b"\x89HDF", "netCDF", "netCDF"),
    (b"\0\0\0\x0cjP  ", "JPEG 2000", "JP2OpenJPEG"),
    (b"\xff\x4f\xff\x51", "JPEG 2000", "JP2OpenJPEG"),
    (b"GRIB", "GRIB", "GRIB"),
];

/// The format of a file that starts so, if this GDAL has no driver for it.
pub(crate) fn lacking_for(start: &[u8]) -> Option<&'static str> {
    let &(_, format, driver) = FORMATS.iter().find(|(mark, ..)| start.starts_with(mark))?;
    DriverManager::get_driver_by_name(driver).is_err().then_some(format)
}
