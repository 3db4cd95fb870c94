//! The bulk of a large table of values, where nothing is made of it but a surface.
//!
//! A point then needs no id and no record of its screening, and takes a sixth of a gauge's memory.

use geo::Coord;
use skewmap_geometry::longitude_near;
use skewmap_hydro::Station;
use skewmap_study::{Gauge, GaugeRecord, Method, Network, ScreeningRules};

use crate::settings::{ModelSettings, OutputKind, Settings};

/// Fewer stations all stay gauges. So does one in so many of the rest, which shows where the map lies.
const FEWEST: usize = 100_000;
const EVERY: usize = 100;
/// The stations give their memory back so many at a time.
const BATCH: usize = 1 << 15;

/// Points that are all used, and that stand among the gauges in order of id.
#[derive(Debug, Default)]
pub(crate) struct PlainPoints {
    count: usize,
    /// These three are from the last point to the first, until a network takes them.
    places: Vec<Coord>,
    values: Vec<f64>,
    weights: Vec<f64>,
    /// For each gauge, the number of points after it.
    points_after: Vec<usize>,
}

impl PlainPoints {
    /// Whether a map by these settings neither shows its stations, nor moves them, nor names one in a message.
    pub(super) fn will_do_for(settings: &Settings) -> bool {
        settings.input.columns.value.is_some()
            && matches!(settings.method.method, Method::Idw | Method::Kriging)
            && settings.method.barriers.is_none()
            && settings.model == ModelSettings::default()
            && settings.grid.crs.is_none()
            && settings.grid.like.is_none()
            && !settings.output.wants(OutputKind::Stations)
            && !settings.output.wanted().any()
    }

    /// Takes them out of the `stations`, whose places are all `in_xy` or all in degrees.
    pub(super) fn take(stations: &mut Vec<Station>, in_xy: bool, rules: &ScreeningRules) -> Self {
        let mut this = Self::default();
        if stations.len() < FEWEST || stations.iter().any(|station| station.details.get().is_some())
        {
            return this;
        }
        let mut kept = Vec::new();
        let mut used = 0;
        while let Some(station) = stations.pop() {
            // The few that were given degrees too are the outermost, and an even sample.
            let place = match (station.xy, station.gauge) {
                (Some(xy), None) if in_xy => Some(Coord::from(xy)),
                (None, Some(at)) if !in_xy => Some(Coord { x: at.lon, y: at.lat }),
                _ => None,
            };
            let gauge = Gauge::assess(station, rules);
            let weight = if rules.uses_given_weight { gauge.station.weight } else { Some(1.0) };
            used += usize::from(gauge.is_used());
            let is_sampled = used < EVERY || used.is_multiple_of(EVERY);
            if let (Some(place), Some(value), Some(weight)) = (place, gauge.value, weight)
                && gauge.is_used()
                && !is_sampled
            {
                this.places.push(place);
                this.values.push(value);
                this.weights.push(weight);
            } else {
                this.points_after.push(this.places.len());
                kept.push(gauge.station);
            }
            if stations.len().is_multiple_of(BATCH) {
                stations.shrink_to_fit();
            }
        }
        kept.reverse();
        *stations = kept;
        this.points_after.reverse();
        this.count = this.places.len();
        this
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Puts them in their places in a `network` of the `gauges` that are used. In degrees, they are
    /// brought `near` a longitude.
    pub(crate) fn move_into(&mut self, network: &mut Network, gauges: &[Gauge], near: Option<f64>) {
        if self.places.is_empty() {
            return;
        }
        if let Some(near) = near {
            for at in &mut self.places {
                at.x = longitude_near(at.x, near);
            }
        }
        let used = gauges.iter().zip(&self.points_after).filter(|(gauge, _)| gauge.is_used());
        let points_after: Vec<usize> = used.map(|(_, &count)| count).collect();
        let samples = &mut network.samples;
        samples.points = merged(&samples.points, &points_after, std::mem::take(&mut self.places));
        samples.values = merged(&samples.values, &points_after, std::mem::take(&mut self.values));
        samples.weights =
            merged(&samples.weights, &points_after, std::mem::take(&mut self.weights));
        network.records = vec![GaugeRecord::default(); samples.count()];
    }
}

fn merged<T: Copy>(of_gauges: &[T], points_after: &[usize], mut of_points: Vec<T>) -> Vec<T> {
    let mut all = Vec::with_capacity(of_gauges.len() + of_points.len());
    for (&own, &after) in of_gauges.iter().zip(points_after) {
        all.extend(of_points.drain(after..).rev());
        all.push(own);
    }
    all.extend(of_points.into_iter().rev());
    all
}
