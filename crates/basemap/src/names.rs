//! The places that a map may name.

use std::collections::BTreeMap;

use geo::{Geometry, Intersects, MultiLineString, MultiPolygon, Point, Polygon, Rect, Translate};

use crate::clip::{runs_within, squeeze_ring};
use crate::file::{Kind, Record, records};
use crate::window::{grown, last_rank};

/// What a name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum FeatureKind {
    Country,
    State,
    Lake,
    River,
    Town,
}

/// A named place.
#[derive(Debug, Clone)]
pub struct Feature {
    /// What it is.
    pub kind: FeatureKind,
    /// What it is called.
    pub name: &'static str,
    /// A town's point, a river's lines, or an area's polygons, which are right only within the window.
    pub shape: Geometry,
}

/// Those that touch a window, whose longitudes may run past the date line. Rivers and towns come
/// last, the more important first. Detail finer than `tolerance`, in degrees, is left out.
pub fn features_within(window: Rect, tolerance: f64) -> Vec<Feature> {
    let mut areas: BTreeMap<_, Vec<Polygon>> = BTreeMap::new();
    let mut rivers: BTreeMap<_, (i64, MultiLineString)> = BTreeMap::new();
    let mut towns = Vec::new();
    for record in records() {
        for turn in [-360.0, 0.0, 360.0] {
            let own = window.translate(-turn, 0.0);
            if !record.span.intersects(&own) {
                continue;
            }
            let Record { name, country, .. } = record;
            let outline = || {
                let shell = squeeze_ring(record.polygon().exterior(), grown(own, 0.1), tolerance);
                Polygon::new(shell, Vec::new()).translate(turn, 0.0)
            };
            match record.kind {
                Kind::State => {
                    let part = outline();
                    areas
                        .entry((FeatureKind::Country, country, ""))
                        .or_default()
                        .push(part.clone());
                    areas.entry((FeatureKind::State, name, country)).or_default().push(part);
                }
                Kind::Lake => {
                    areas.entry((FeatureKind::Lake, name, "")).or_default().push(outline())
                }
                Kind::River if record.rank <= last_rank(window) => {
                    let (_, reaches) =
                        rivers.entry(name).or_insert((record.rank, MultiLineString::empty()));
                    for run in record.lines().iter().flat_map(|line| runs_within(line, own)) {
                        reaches.0.push(run.translate(turn, 0.0));
                    }
                }
                Kind::Town => {
                    let shape = Point(record.span.min()).translate(turn, 0.0).into();
                    towns.push(Feature { kind: FeatureKind::Town, name, shape });
                }
                _ => {}
            }
        }
    }

    let mut features = Vec::new();
    for ((kind, name, _), parts) in areas {
        features.push(Feature { kind, name, shape: MultiPolygon(parts).into() });
    }
    let mut rivers = Vec::from_iter(rivers);
    rivers.sort_by_key(|(_, (rank, _))| *rank);
    for (name, (_, reaches)) in rivers {
        features.push(Feature { kind: FeatureKind::River, name, shape: reaches.into() });
    }
    features.append(&mut towns);
    features.retain(|feature| !feature.name.is_empty());
    features
}
