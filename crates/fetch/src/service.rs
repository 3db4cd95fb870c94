//! Where the service and its key are found.

/// The root of USGS's OGC API.
pub const USGS_SERVICE: &str = "https://api.waterdata.usgs.gov/ogcapi/v1";
/// Where USGS's own clients look for the API key too.
pub const KEY_VARIABLE: &str = "API_USGS_PAT";
