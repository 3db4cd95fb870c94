//! Where the services and the key are found.

/// The root of USGS's OGC API.
pub const USGS_SERVICE: &str = "https://api.waterdata.usgs.gov/ogcapi/v1";
/// The root of its NLDI, which is on another host.
pub(crate) const USGS_NLDI: &str = "https://api.water.usgs.gov/nldi";
/// Where USGS's own clients look for the API key too.
pub const KEY_VARIABLE: &str = "API_USGS_PAT";
