//! Makes the file of a seed, reads it, and holds the records against the truth. The benchmark runs
//! this too.

#[path = "gauges.rs"]
mod gauges;
#[path = "languages.rs"]
mod languages;
#[path = "peaks.rs"]
mod peaks;
#[path = "series.rs"]
mod series;
#[path = "stations.rs"]
mod stations;
#[path = "style.rs"]
mod style;

use gauges::{FILE_STEM, Gauge};
use skewmap_hydro::FlowUnit;
use skewmap_ingest::{Inputs, Options, read_bytes};
use style::Style;

pub(crate) struct Case {
    pub(crate) shape: &'static str,
    pub(crate) text: String,
    gauges: Vec<Gauge>,
    unit: Option<FlowUnit>,
}

pub(crate) enum Verdict {
    Right,
    /// With this message.
    Stopped(String),
    Wrong(String),
}

impl Case {
    pub(crate) fn new(seed: u64) -> Self {
        let mut style = Style::new(seed);
        let (shape, mut gauges, grid) = match seed % 10 {
            0..=5 => peaks::lay_out(&mut style),
            6 | 7 => series::lay_out(&mut style),
            _ => stations::lay_out(&mut style),
        };
        gauges.sort_by(|a, b| a.id.cmp(&b.id));
        let unit = style.unit.map(|(unit, _)| unit).filter(|_| shape != "stations");
        Self { shape, text: style.text(grid), gauges, unit }
    }

    pub(crate) fn file_name() -> String {
        format!("{FILE_STEM}.csv")
    }

    pub(crate) fn read(&self, options: &Options) -> Verdict {
        match read_bytes(Self::file_name().as_ref(), self.text.as_bytes(), options) {
            Ok(inputs) => self.difference(&inputs).map_or(Verdict::Right, Verdict::Wrong),
            Err(error) => Verdict::Stopped(error.to_string()),
        }
    }

    fn difference(&self, inputs: &Inputs) -> Option<String> {
        let ids = Vec::from_iter(inputs.stations.iter().map(|station| station.id.as_str()));
        if !ids.iter().eq(self.gauges.iter().map(|gauge| &gauge.id)) {
            return Some(format!("the stations are {ids:?}"));
        }
        for (station, gauge) in inputs.stations.iter().zip(&self.gauges) {
            let details = station.details();
            let peaks = Vec::from_iter(
                details.peaks.iter().map(|peak| (peak.year, peak.flow.unwrap_or(-1.0))),
            );
            let is_plain = details.peaks.iter().all(|peak| peak.codes == Default::default());
            let is_in_place = match station.gauge.zip(gauge.place) {
                Some((at, (lon, lat))) => (at.lon - lon).hypot(at.lat - lat) < 1e-9,
                None => station.gauge.is_none() && gauge.place.is_none(),
            };
            let is_right = peaks.iter().copied().eq(gauge.peaks.clone())
                && is_plain
                && is_in_place
                && details.skew == gauge.skew
                && details.flow_unit == self.unit;
            if !is_right {
                let found = (&peaks, details.flow_unit, station.gauge, details.skew);
                return Some(format!("{found:?} is not {gauge:?} in {:?}", self.unit));
            }
        }
        None
    }
}
