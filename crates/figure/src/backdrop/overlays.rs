//! The user's own layers, each with its pen and its labels.

use geo::{Geometry, LineString, MultiLineString, MultiPolygon, Point, Polygon};
use skewmap_folder::StoredOverlay;
use skewmap_geometry::without_repeated_edges;
use skewmap_report::{Colour, LinePattern, MapStyle, Name, NameKind, Overlay, Pen, Scenery};

use crate::FigureDetails;
use crate::details::stem_of;

/// Dark, and unlike any palette's.
const COLOURS: [Colour; 4] = [[118, 42, 131], [140, 81, 10], [1, 102, 94], [197, 27, 125]];
/// Among lines alone they are grey, and so are told apart by these.
const PATTERNS: [LinePattern; 3] = [LinePattern::Dotted, LinePattern::Dashed, LinePattern::Solid];
/// No page has room for more labels.
const MOST_LABELS: usize = 3_000;

pub(super) fn add(scenery: &mut Scenery, overlays: &[StoredOverlay], details: &FigureDetails) {
    for (number, stored) in overlays.iter().filter(|overlay| !overlay.lines.is_empty()).enumerate()
    {
        let style = details.overlay(&stored.file.name);
        let (colour, pattern) = match scenery.style {
            MapStyle::Lines => ([80; 3], PATTERNS[number % PATTERNS.len()]),
            _ => (COLOURS[number % COLOURS.len()], LinePattern::Solid),
        };
        let pen = Pen {
            colour: style.colour.unwrap_or(colour),
            millimetres: style.width.unwrap_or(0.3),
            pattern: style.line.unwrap_or(pattern),
        };
        let (points, lines): (Vec<_>, Vec<_>) =
            stored.lines.iter().cloned().partition(|line| line.0.len() == 1);
        scenery.overlays.push(Overlay {
            name: style.legend.unwrap_or_else(|| stem_of(&stored.file.name).replace('_', " ")),
            pen,
            lines: if pen.pattern == LinePattern::Solid {
                lines
            } else {
                without_repeated_edges(&lines)
            },
            points: points.iter().map(|point| point[0]).collect(),
        });
        for label in stored.labels.iter().take(MOST_LABELS) {
            let lines = stored.lines.get(label.lines.clone()).unwrap_or_default();
            let text = Vec::from_iter(label.text.split_whitespace()).join(" ");
            scenery.names.push(Name {
                kind: NameKind::Overlay(pen.colour),
                text,
                shape: shape_of(lines, label.is_area),
            });
        }
    }
}

/// A hole becomes a polygon of its own, which to a label is the same.
fn shape_of(lines: &[LineString], is_area: bool) -> Geometry {
    match lines {
        _ if is_area => {
            MultiPolygon::from_iter(lines.iter().map(|ring| Polygon::new(ring.clone(), Vec::new())))
                .into()
        }
        [first, ..] if first.0.len() == 1 => Point(first[0]).into(),
        _ => MultiLineString(lines.to_vec()).into(),
    }
}
