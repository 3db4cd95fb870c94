//! Places the names of areas, rivers, towns and the user's own features.

use geo::{Geometry, LineString};

use super::course::Course;
use super::frame::Frame;
use super::label::{Label, Text};
use super::pens::{MapStyle, POINT_RADIUS, TOWN_RADIUS};
use super::placer::{Placer, Spot, around, distance};
use super::scanlines::Area;
use super::scenery::{Name, NameKind, Scenery};
use crate::svg::Point;
use crate::typesetting::{cut, text_width, wrapped};

/// The room of the page for each town and each river that is named, so that they do not crowd the map.
const ROOM_FOR_TOWN: f64 = 32_000.0;
const ROOM_FOR_RIVER: f64 = 45_000.0;
const LEAST_BETWEEN_TOWNS: f64 = 55.0;

/// Each name that finds a place, with its kind.
pub(super) fn place_all<'a>(
    names: impl Iterator<Item = &'a Name>,
    scenery: &Scenery,
    frame: &Frame,
    placer: &mut Placer,
) -> Vec<(NameKind, Label)> {
    let area_of = |polygons| Area::within(&frame.rings(polygons), frame.corner, frame.size);
    let water = area_of(&scenery.water);
    let room = frame.size.0 * frame.size.1;
    let mut placed: Vec<(NameKind, Label)> = Vec::new();
    for name in names {
        let alike = placed.iter().filter(|(kind, _)| *kind == name.kind);
        let count = alike.clone().count() as f64;
        let text = text_of(name, scenery.style);
        let label = match (&name.shape, name.kind) {
            (Geometry::Point(at), NameKind::Town) => {
                let at = frame.place(at.0);
                let is_apart =
                    alike.clone().all(|(_, town)| distance(town.anchor, at) > LEAST_BETWEEN_TOWNS);
                if count < room / ROOM_FOR_TOWN && is_apart {
                    town(&text, at, placer)
                } else {
                    None
                }
            }
            (Geometry::Point(at), _) if frame.shows(at.0) => {
                text.beside(frame.place(at.0), POINT_RADIUS, &[0.5, 9.0], placer)
            }
            (Geometry::MultiLineString(_), NameKind::River) if count >= room / ROOM_FOR_RIVER => {
                None
            }
            (Geometry::MultiLineString(lines), _) => along(&text, &lines.0, frame, placer),
            (Geometry::MultiPolygon(polygons), NameKind::Country | NameKind::State) => {
                in_area(text, &area_of(&polygons.0).without(&water), placer)
            }
            (Geometry::MultiPolygon(polygons), NameKind::Lake) => {
                in_area(text, &area_of(&polygons.0), placer)
            }
            (Geometry::MultiPolygon(polygons), _) => {
                let area = area_of(&polygons.0);
                in_area(text.clone(), &area, placer).or_else(|| at_area(&text, &area, placer))
            }
            _ => None,
        };
        placed.extend(label.map(|label| (name.kind, label)));
    }
    placed
}

fn text_of(name: &Name, style: MapStyle) -> Text {
    let water = if style == MapStyle::Lines { [90; 3] } else { [38, 92, 140] };
    let words = cut(&name.text, 48);
    let (words, size, colour) = match name.kind {
        NameKind::Overlay(colour) => (words, 8.5, colour),
        NameKind::Country => (words.to_uppercase(), 12.0, [95; 3]),
        NameKind::State => (words.to_uppercase(), 9.0, [95; 3]),
        NameKind::Lake => (words, 9.0, water),
        NameKind::River => (words, 8.0, water),
        NameKind::Town => (words, 8.5, [51; 3]),
    };
    let is_italic = matches!(name.kind, NameKind::Lake | NameKind::River);
    Text { colour, is_italic, ..Text::new(words, size, "name") }
}

fn town(text: &Text, at: Point, placer: &mut Placer) -> Option<Label> {
    let symbol = Spot::upright(at, (TOWN_RADIUS, TOWN_RADIUS));
    if !placer.is_free(symbol) {
        return None;
    }
    let label = text.beside(at, TOWN_RADIUS, &[0.8], placer)?;
    placer.add_symbol(at, 1.3 * TOWN_RADIUS);
    Some(label)
}

/// In one line, or else in two.
fn in_area(mut text: Text, area: &Area, placer: &mut Placer) -> Option<Label> {
    if let Some(label) = text.within(area, placer) {
        return Some(label);
    }
    let longest_word = text.words.split(' ').map(text_width).fold(0.0, f64::max);
    let lines = wrapped(&text.words, longest_word.max(0.65 * text_width(&text.words)) + 0.01, 3);
    text.words = lines.join("\n");
    if lines.len() > 1 { text.within(area, placer) } else { None }
}

/// For a text that an area must have, though it is too small or too crowded to hold it.
pub(super) fn at_area(text: &Text, area: &Area, placer: &mut Placer) -> Option<Label> {
    let places = area.deepest_places();
    let step = (places.len() / 12).max(1);
    for gap in [8.0, 24.0, 48.0] {
        let sampled = places.iter().step_by(step);
        let label =
            text.among(sampled.flat_map(|&at| around(at, 0.0, text.half(), &[gap])), placer);
        if label.is_some() {
            return label;
        }
    }
    None
}

/// Beside the longest of the lines that has a straight stretch for it.
fn along(text: &Text, lines: &[LineString], frame: &Frame, placer: &mut Placer) -> Option<Label> {
    let half = text.half();
    let mut courses: Vec<Course> =
        lines.iter().filter_map(|line| Course::of(frame.trace(line))).collect();
    courses.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut candidates = Vec::new();
    // A river winds, so a name spans more of it than its own width.
    let span = 2.6 * half.0;
    for course in courses.iter().take(4) {
        for start in course.straight_starts((0.0, course.length()), span, 0.35) {
            let chord = Spot::along(course.at(start), course.at(start + span), half.1);
            let (sin, cos) = chord.degrees.to_radians().sin_cos();
            let (x, y) = chord.middle;
            let stretch = course.between(start, start + span);
            let heights = stretch.iter().map(|at| (at.0 - x) * sin - (at.1 - y) * cos);
            let above = heights.clone().fold(0.0, f64::max) + half.1 + 1.0;
            let below = heights.fold(0.0, f64::min) - half.1 - 1.0;
            for height in [above, below].into_iter().filter(|height| height.abs() < half.1 + 6.0) {
                let middle = (x + height * sin, y - height * cos);
                candidates.push(Spot { middle, half, ..chord }.into());
            }
        }
    }
    text.among(candidates, placer)
}
