//! The fields of a layer of basins.

use serde_json::Value;
use skewmap_gis::ColumnKind::{self, Real, Text};
use skewmap_hydro::LonLat;
use skewmap_text::{number, significant};

use super::Basin;

/// A field's name, its kind, and its value.
pub(crate) type BasinField = (&'static str, ColumnKind, fn(&Basin) -> Value);

/// Those that any basin has.
pub(crate) const OF_OUTLINE: [BasinField; 3] = [
    ("area_km2", Real, |basin| significant(basin.area_km2, 7)),
    ("centroid_lon", Real, |basin| number(basin.written_centroid().map(|at| at.lon))),
    ("centroid_lat", Real, |basin| number(basin.written_centroid().map(|at| at.lat))),
];
/// Those that can be covariates.
pub(crate) const OF_GROUND: [BasinField; 2] = [
    ("elev_mean_m", Real, |basin| rounded(basin.elev_mean_m, 2)),
    ("slope_pct", Real, |basin| rounded(basin.slope_pct, 3)),
];
pub(crate) const OF_CHECKS: [BasinField; 2] = [
    ("flags", Text, |basin| basin.flags.join(";").into()),
    (LISTED_AREA, Real, |basin| number(basin.listed_area_km2)),
];
pub(crate) const OF_OUTLET: [BasinField; 3] = [
    ("moved_m", Real, |basin| rounded(basin.moved_m, 1)),
    ("outlet_lon", Real, |basin| rounded(basin.outlet.map(|at| at.lon), 7)),
    ("outlet_lat", Real, |basin| rounded(basin.outlet.map(|at| at.lat), 7)),
];
pub(crate) const OF_RIVER: [BasinField; 2] = [
    ("upstream", Text, |basin| basin.upstream.join(";").into()),
    ("downstream", Text, |basin| basin.downstream.join(";").into()),
];
/// The readers know a layer of skewmap's own basins by it.
pub(crate) const LISTED_AREA: &str = "listed_area_km2";

impl Basin {
    /// The centroid as a layer holds it.
    pub(crate) fn written_centroid(&self) -> Option<LonLat> {
        self.centroid.map(|at| LonLat { lon: round_to(at.lon, 6), lat: round_to(at.lat, 6) })
    }
}

fn rounded(value: Option<f64>, decimals: i32) -> Value {
    number(value.map(|value| round_to(value, decimals)))
}

fn round_to(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    (value * scale).round() / scale
}
