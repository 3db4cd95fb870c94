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

    /// A site is a gauge of the map if it has its id, and is not known to lie elsewhere.
    pub(crate) fn find(&self, site: &Gauge) -> Option<&LeftOutGauge> {
        let id = &site.station.id;
        let gauge = self.0.get(id.as_str())?;
        let Some((lon, lat)) = gauge.lon.zip(gauge.lat) else { return Some(gauge) };
        // An agency's number names one gauge, whether its place is the gauge's or its basin's. A
        // short id, such as "7", may name another site in another table.
        let is_agency_number =
            id.chars().filter(char::is_ascii_digit).count() >= 5 && !id.starts_with("point-");
        let degrees = if is_agency_number { 5.0 } else { 0.05 };
        let places = [site.station.gauge, site.station.details().centroid].into_iter().flatten();
        let is_near = |at: Coord| {
            (at.y - lat).abs() < degrees && wrapped_longitude(at.x - lon).abs() < degrees
        };
        let is_same =
            site.at.is_none() || places.map(|at| Coord { x: at.lon, y: at.lat }).any(is_near);
        is_same.then_some(gauge)
    }
}
