//! The base map of a part of the world.

use geo::{BooleanOps, Coord, Intersects, LineString, MultiPolygon, Polygon, Rect, Translate};
use skewmap_geometry::rings;

use crate::clip::{runs_within, squeeze_ring};
use crate::file::{Kind, records};

/// What lies within a window. Lines may run a little past it.
#[derive(Debug, Clone)]
pub struct BaseMap {
    /// Seas and lakes.
    pub water: MultiPolygon,
    /// The edges of the water, without those of the window.
    pub shores: Vec<LineString>,
    /// The larger rivers.
    pub rivers: Vec<LineString>,
    /// Borders between countries.
    pub countries: Vec<LineString>,
    /// Borders between the states or provinces of a country.
    pub states: Vec<LineString>,
}

/// The least important rivers that a map of this window has room for.
pub(crate) fn last_rank(window: Rect) -> i64 {
    match window.height() {
        ..15.0 => 12,
        ..30.0 => 7,
        _ => 5,
    }
}

pub(crate) fn grown(window: Rect, degrees: f64) -> Rect {
    let margin = Coord { x: degrees, y: degrees };
    Rect::new(window.min() - margin, window.max() + margin)
}

impl BaseMap {
    /// The window's longitudes may run past the date line. Detail finer than `tolerance`, in
    /// degrees, is left out.
    pub fn within(window: Rect, tolerance: f64) -> Self {
        let mut land = Vec::new();
        let mut lakes = Vec::new();
        let mut rivers = Vec::new();
        let mut countries = Vec::new();
        let mut states = Vec::new();
        for record in records() {
            for turn in [-360.0, 0.0, 360.0] {
                let own = window.translate(-turn, 0.0);
                if !record.span.intersects(&own) {
                    continue;
                }
                let polygon = || {
                    let is_seen = record.span.width().max(record.span.height()) > 3.0 * tolerance;
                    let squeeze = |ring| squeeze_ring(ring, grown(own, 1.0), tolerance);
                    let whole = is_seen.then(|| record.polygon())?;
                    let holes = whole.interiors().iter().map(squeeze).collect();
                    Some(Polygon::new(squeeze(whole.exterior()), holes).translate(turn, 0.0))
                };
                let lines = || {
                    let runs = record.lines().into_iter().flat_map(|line| runs_within(&line, own));
                    runs.map(|run| run.translate(turn, 0.0)).collect::<Vec<_>>()
                };
                match record.kind {
                    Kind::Land => land.extend(polygon()),
                    Kind::Lake => lakes.extend(polygon()),
                    Kind::River if record.rank <= last_rank(window) => rivers.extend(lines()),
                    Kind::CountryBorder => countries.extend(lines()),
                    Kind::StateBorder => states.extend(lines()),
                    Kind::River | Kind::State | Kind::Town => {}
                }
            }
        }
        let dry = MultiPolygon(land).difference(&MultiPolygon(lakes));
        let water = window.to_polygon().difference(&dry);
        let inside = grown(window, -1e-4 * window.width().min(window.height()));
        let shores = rings(&water).flat_map(|ring| runs_within(ring, inside)).collect();
        Self { water, shores, rivers, countries, states }
    }
}
