//! Points a GDAL that comes with the program at the data that come with it.
//!
//! QGIS and conda set `PROJ_DATA`, `GDAL_DATA` and `GDAL_DRIVER_PATH` for their own GDAL, whose
//! files would not suit this one.

use std::ffi::CString;
use std::path::Path;

/// Does nothing unless those data are beside the program.
pub(crate) fn prefer_own_data() {
    let Ok(program) = std::env::current_exe() else { return };
    let [proj, gdal] = ["proj_data", "gdal_data"].map(|name| program.with_file_name(name));
    if !proj.join("proj.db").is_file() || !gdal.is_dir() {
        return;
    }
    let _ = gdal::config::set_config_option("GDAL_DATA", &gdal.to_string_lossy());
    let _ = gdal::config::set_config_option("GDAL_DRIVER_PATH", "disable");
    search_only(&proj);
}

#[expect(unsafe_code, reason = "the gdal crate does not wrap OSRSetPROJSearchPaths")]
fn search_only(folder: &Path) {
    let Ok(folder) = CString::new(folder.as_os_str().as_encoded_bytes()) else { return };
    // SAFETY: the list ends in a null pointer, and GDAL copies it.
    unsafe { gdal_sys::OSRSetPROJSearchPaths([folder.as_ptr(), std::ptr::null()].as_ptr()) };
}
