//! States and countries by name.

use std::sync::{LazyLock, OnceLock};

use geo::orient::Direction;
use geo::{BooleanOps, Coord, Intersects, MultiPolygon, Orient, Polygon, Rect};
use skewmap_geometry::wrapped_longitude;

use crate::file::{Kind, Record, records};

/// Smaller lakes, in square degrees of their bounds, belong to the area around them.
const GREAT_LAKE: f64 = 3.0;
const OTHER_NAMES: [(&str, &str); 5] = [
    ("usa", "United States of America"),
    ("united states", "United States of America"),
    ("uk", "United Kingdom"),
    ("tanzania", "United Republic of Tanzania"),
    ("serbia", "Republic of Serbia"),
];

/// A state, a province or a country, without its great lakes.
#[derive(Debug, Clone)]
pub struct NamedArea {
    /// As in "Georgia, United States of America".
    pub title: String,
    /// Its outline.
    pub polygons: MultiPolygon,
    /// Its states, which may be one.
    pub parts: MultiPolygon,
}

fn states() -> impl Iterator<Item = Record> {
    records().filter(|record| record.kind == Kind::State)
}

/// Every name that [`named_area`] knows.
pub fn area_names() -> Vec<&'static str> {
    let mut names: Vec<_> = states().flat_map(|record| [record.name, record.country]).collect();
    names.retain(|name| !name.is_empty());
    names.sort_unstable();
    names.dedup();
    names
}

/// The name and the country of each part of a state that is within `margin` degrees of a place, both ways.
pub fn states_near(at: Coord, margin: f64) -> Vec<(&'static str, &'static str)> {
    // An outline is read when a place first comes near it.
    static STATES: LazyLock<Vec<(Record, OnceLock<Polygon>)>> =
        LazyLock::new(|| states().map(|record| (record, OnceLock::new())).collect());
    let at = Coord { x: wrapped_longitude(at.x), y: at.y };
    let step = Coord { x: margin, y: margin };
    let around = Rect::new(at - step, at + step);
    let mut found = Vec::new();
    for (record, outline) in STATES.iter().filter(|(record, _)| record.span.intersects(&around)) {
        if outline.get_or_init(|| record.polygon()).intersects(&around) {
            found.push((record.name, record.country));
        }
    }
    found
}

fn full_name(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let other = OTHER_NAMES.iter().find(|(short, _)| *short == name);
    other.map_or(name, |(_, full)| full.to_lowercase())
}

/// The parts of every area that has this name, each with that area's title.
fn parts_named(name: &str) -> Vec<(String, Record)> {
    let (name, within) = name.split_once(',').unwrap_or((name, ""));
    let name = full_name(name);
    let within = full_name(within);
    let title_of = |record: &Record| {
        let country = record.country.to_lowercase();
        if within.is_empty() && country == name {
            return Some(record.country.to_owned());
        }
        let is_meant =
            record.name.to_lowercase() == name && (within.is_empty() || within == country);
        (is_meant && !name.is_empty()).then(|| format!("{}, {}", record.name, record.country))
    };
    states().filter_map(|record| Some((title_of(&record)?, record))).collect()
}

/// Whether [`named_area`] would find it, without the cost of its outline.
pub fn has_area(name: &str) -> bool {
    !parts_named(name).is_empty()
}

/// `name` is a country, a state, or "state, country". Of several, the nearest to `near` is taken.
pub fn named_area(name: &str, near: Coord) -> Option<NamedArea> {
    let mut found = parts_named(name);
    let away = |record: &Record| {
        let step = record.span.center() - near;
        wrapped_longitude(step.x).hypot(step.y)
    };
    let title = found.iter().min_by(|a, b| away(&a.1).total_cmp(&away(&b.1)))?.0.clone();
    found.retain(|(own, _)| *own == title);

    let parts: MultiPolygon = found.iter().map(|(_, record)| record.polygon()).collect();
    let is_great_lake = |lake: &Record| {
        lake.kind == Kind::Lake
            && lake.span.width() * lake.span.height() > GREAT_LAKE
            && found.iter().any(|(_, record)| record.span.intersects(&lake.span))
    };
    let lakes: MultiPolygon = records().filter(is_great_lake).map(|lake| lake.polygon()).collect();
    let [land, lakes] =
        [&parts, &lakes].map(|all| geo::unary_union(&all.orient(Direction::Default)));
    Some(NamedArea { title, polygons: land.difference(&lakes), parts })
}
