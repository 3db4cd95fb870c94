//! One row of the station table.

use skewmap_hydro::{Codes, FlowUnit, LonLat};
use skewmap_study::Gauge;

use crate::words::reason_of;

/// A station with its skew. What the inputs do not allow is None.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// Always text.
    pub id: String,
    /// Its name.
    pub name: Option<String>,
    /// Where it is mapped: at its basin's centroid, or at the gauge.
    pub place: Option<LonLat>,
    /// Its region.
    pub region: Option<String>,
    /// Its drainage area.
    pub area_km2: Option<f64>,
    /// Its record length.
    pub years: Option<f64>,
    /// The record length that its skew is worth.
    pub effective_years: Option<f64>,
    /// The mean of its peaks' logarithms, to base 10.
    pub mean: Option<f64>,
    /// Their standard deviation.
    pub sd: Option<f64>,
    /// Their skew.
    pub skew: Option<f64>,
    /// That skew's mean square error.
    pub skew_mse: Option<f64>,
    /// That skew with its bias removed.
    pub unbiased_skew: Option<f64>,
    /// How much it counts in a map.
    pub weight: Option<f64>,
    /// Why it is left out; None if it is used.
    pub reason: Option<String>,
    /// The unit of its peaks, such as `m3/s`, if an input states it.
    pub flow_unit: Option<&'static str>,
    /// Those of its `years` that were added from an index gauge.
    pub added_years: usize,
}

impl Station {
    pub(crate) fn of(gauge: &Gauge) -> Self {
        Self {
            id: gauge.station.id.to_string(),
            name: gauge.station.details().name.clone(),
            place: gauge.at.map(|at| LonLat { lon: at.x, lat: at.y }),
            region: gauge.station.details().region.clone(),
            area_km2: gauge.station.details().area_km2,
            years: gauge.analysis().years,
            effective_years: gauge.analysis().effective_years,
            mean: gauge.analysis().fit.as_ref().map(|fit| fit.moments.mean),
            sd: gauge.analysis().fit.as_ref().map(|fit| fit.moments.sd),
            skew: gauge.analysis().skew,
            skew_mse: gauge.analysis().skew_mse,
            unbiased_skew: gauge.analysis().unbiased_skew,
            weight: gauge.weight,
            reason: reason_of(gauge),
            flow_unit: gauge.station.details().flow_unit.map(FlowUnit::name),
            added_years: gauge
                .analysis()
                .peaks
                .as_ref()
                .map_or(0, |peaks| peaks.count_with(Codes::ADDED)),
        }
    }
}
