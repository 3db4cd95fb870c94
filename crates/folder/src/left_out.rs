//! `left_out.csv`: the skew at each gauge of the map, predicted without that gauge.
//!
//! A gauge's record must not be weighed with a map that was made from it.

use std::collections::HashMap;
use std::path::Path;

use geo::Coord;
use serde::Deserialize;
use skewmap_geometry::wrapped_longitude;
use skewmap_study::Gauge;
use skewmap_text::{CsvText, unguarded};

use crate::{Draft, Error};

pub(crate) const NAME: &str = "left_out.csv";

/// One gauge that helped make the map.
#[derive(Debug, Clone, Deserialize)]
pub struct LeftOutGauge {
    /// Its id.
    pub id: String,
    /// The longitude that it was mapped at.
    pub lon: Option<f64>,
    /// The latitude that it was mapped at.
    pub lat: Option<f64>,
    /// The regional skew there by the other gauges; None if they cannot predict it.
    pub regional_skew: Option<f64>,
    /// That prediction's mean square error.
    pub regional_mse: Option<f64>,
}

impl Draft {
    /// Writes the gauges' predictions from the others.
    pub fn write_left_out(
        &mut self,
        gauges: impl Iterator<Item = LeftOutGauge>,
    ) -> Result<(), Error> {
        let row = |gauge: LeftOutGauge| {
            let figures = [gauge.lon, gauge.lat, gauge.regional_skew, gauge.regional_mse];
            [gauge.id.into()].into_iter().chain(figures.map(Into::into)).collect()
        };
        let header = ["id", "lon", "lat", "regional_skew", "regional_mse"];
        self.write(NAME, CsvText::new(header, gauges.map(row)).for_this_system())
    }
}

#[derive(Default)]
pub(crate) struct LeftOutTable(HashMap<String, LeftOutGauge>);

impl LeftOutTable {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let damaged = |cause: csv::Error| Error::damaged(path, cause);
        let mut table = HashMap::new();
        for row in csv::Reader::from_path(path).map_err(damaged)?.deserialize() {
            let mut gauge: LeftOutGauge = row.map_err(damaged)?;
            gauge.id = unguarded(&gauge.id).to_owned();
            table.insert(gauge.id.clone(), gauge);
        }
        Ok(Self(table))
    }

    pub(crate) fn places(&self) -> Vec<Coord> {
        self.0.values().filter_map(|gauge| Some(Coord { x: gauge.lon?, y: gauge.lat? })).collect()
    }

    pub(crate) fn find(&self, site: &Gauge) -> Option<&LeftOutGauge> {
        let gauge = self.0.get(site.station.id.as_str())?;
        let Some((x, y)) = gauge.lon.zip(gauge.lat) else { return Some(gauge) };
        is_same_gauge(site, Coord { x, y }).then_some(gauge)
    }
}

/// A site that has the id of a gauge `at` some place is that gauge, unless it is known to lie elsewhere.
pub(crate) fn is_same_gauge(site: &Gauge, at: Coord) -> bool {
    let id = &site.station.id;
    // An agency's number names one gauge, whether its place is the gauge's or its basin's. A
    // short id, such as "7", may name another site in another table.
    let is_agency_number =
        id.chars().filter(char::is_ascii_digit).count() >= 5 && !id.starts_with("point-");
    let degrees = if is_agency_number { 5.0 } else { 0.05 };
    let mut places = [site.station.gauge, site.station.details().centroid].into_iter().flatten();
    site.at.is_none()
        || places.any(|own| {
            (own.lat - at.y).abs() < degrees && wrapped_longitude(own.lon - at.x).abs() < degrees
        })
}
