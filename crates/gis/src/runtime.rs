//! Sets GDAL up once: quiet, offline, and with its failures kept where they can be asked for.

use std::cell::RefCell;
use std::ffi::{c_char, c_int, c_void};
use std::sync::Once;

use gdal::errors::CplErrType;

thread_local! {
    static FAILURE: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub(crate) fn start() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        gdal::config::set_error_handler(|class, _, message| {
            if matches!(class, CplErrType::Failure | CplErrType::Fatal) {
                let _ = FAILURE.try_with(|failure| {
                    _ = failure.borrow_mut().get_or_insert_with(|| message.to_owned())
                });
            }
        });
        for (option, value) in [
            ("GDAL_CACHEMAX", "192"),
            ("GDAL_FILENAME_IS_UTF8", "YES"),
            ("GDAL_VRT_ENABLE_PYTHON", "NO"),
            ("CPL_VSIL_CURL_ALLOWED_FILENAME", "none"),
            ("CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO"),
            // A GeoPackage records when it was written, and the same input must give the same bytes.
            ("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z"),
        ] {
            let _ = gdal::config::set_config_option(option, value);
        }
        crate::bundle::prefer_own_data();
        go_offline();
    });
}

/// Loads GDAL's drivers, which takes long enough to be worth doing beside other work.
pub fn load_drivers() {
    start();
    gdal::DriverManager::count();
}

/// Runs `work`, and fails if GDAL reported a failure meanwhile. Before GDAL 3.7, a write that fails
/// while a file is being closed shows in no other way.
pub(crate) fn watched<T>(work: impl FnOnce() -> gdal::errors::Result<T>) -> Result<T, String> {
    start();
    FAILURE.take();
    let result = work();
    match FAILURE.take() {
        Some(message) => Err(message.trim().replace('\n', " ")),
        None => result.map_err(|error| error.to_string()),
    }
}

/// The start of GDAL's `CPLHTTPResult`.
#[repr(C)]
struct HttpResult {
    status: c_int,
}

type Pointer = *mut c_void;
type Fetch = extern "C" fn(
    *const c_char,
    Pointer,
    Pointer,
    Pointer,
    Pointer,
    Pointer,
    Pointer,
) -> *mut HttpResult;

/// GeoJSON's `crs` links and coordinate systems given as URLs all go through `CPLHTTPFetch`.
#[expect(unsafe_code, reason = "gdal-sys does not bind cpl_http.h")]
fn go_offline() {
    unsafe extern "C" {
        fn CPLHTTPSetFetchCallback(fetch: Fetch, user_data: Pointer);
    }
    extern "C" fn refuse(
        _: *const c_char,
        _: Pointer,
        _: Pointer,
        _: Pointer,
        _: Pointer,
        _: Pointer,
        _: Pointer,
    ) -> *mut HttpResult {
        // SAFETY: the block is zeroed and larger than a CPLHTTPResult, and GDAL frees it.
        unsafe {
            let result = gdal_sys::CPLCalloc(1, 256).cast::<HttpResult>();
            (*result).status = 1;
            result
        }
    }
    // SAFETY: `refuse` has the signature of CPLHTTPFetchCallbackFunc and ignores its arguments.
    unsafe {
        CPLHTTPSetFetchCallback(refuse, std::ptr::null_mut());
        gdal_sys::OSRSetPROJEnableNetwork(0);
    }
}
