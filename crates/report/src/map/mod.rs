//! The map as a picture: bands, labelled lines, stations, a legend and a scale.

mod frame;
mod labels;
mod legend;

pub(crate) use frame::Frame;
use geo::{Coord, LineString, MultiPolygon, Rect};

use crate::palette::hex;
use crate::svg::{Drawing, Point, cut};
use crate::{Colour, Svg};

/// What a map shows, in the grid's coordinates.
#[derive(Debug, Clone)]
pub struct MapPicture {
    /// The heading.
    pub title: String,
    /// The lines under it.
    pub subtitles: Vec<String>,
    /// What is shown.
    pub extent: Rect,
    /// Whether the coordinates are degrees.
    pub geographic: bool,
    /// The length of a unit, north to south; None if it is not known.
    pub km_per_unit: Option<f64>,
    /// Filled areas.
    pub bands: Vec<(Colour, MultiPolygon)>,
    /// Lines with their levels.
    pub lines: Vec<(f64, LineString)>,
    /// Boundaries.
    pub outlines: Vec<MultiPolygon>,
    /// Stations.
    pub markers: Vec<Marker>,
    /// Short texts at places.
    pub notes: Vec<(Coord, String)>,
    /// What the colours stand for.
    pub quantity: String,
    /// The rising edges of the legend's classes.
    pub edges: Vec<f64>,
    /// The colour of each class.
    pub colours: Vec<Colour>,
}

/// A station on the map.
#[derive(Debug, Clone, Copy)]
pub struct Marker {
    /// Its place.
    pub at: Coord,
    /// How it is drawn.
    pub kind: MarkerKind,
    /// Its number among the report's station cards.
    pub card: usize,
}

/// How a station is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MarkerKind {
    /// A dot whose area follows the years of record, if they are known.
    Used(Option<f64>),
    /// A small cross.
    LeftOut,
    /// A dot in one of the legend's colours.
    Coloured(Colour),
}

impl MapPicture {
    /// Draws it.
    pub fn to_svg(&self) -> Svg {
        let frame = Frame::of(self);
        let mut drawing = Drawing::default();
        drawing.text(
            (frame::SIDE, 28.0),
            18.0,
            "start",
            &cut(&self.title, (frame.width / 11.5) as usize),
            "",
        );
        for (line, subtitle) in (0..).zip(&self.subtitles) {
            drawing.text(
                (frame::SIDE, 47.0 + 16.0 * f64::from(line)),
                11.5,
                "start",
                &cut(subtitle, (frame.width / 6.6) as usize),
                r##"fill="#555""##,
            );
        }
        frame.draw_graticule(self, &mut drawing);

        // A nested picture clips without an id, which two maps on one page would have to share.
        let ((left, top), (width, height)) = (frame.corner, frame.size);
        drawing.raw(&format!(r#"<svg x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" viewBox="{left:.1} {top:.1} {width:.1} {height:.1}">"#));
        let rings = |polygons: &MultiPolygon| -> Vec<Vec<Point>> {
            polygons
                .iter()
                .flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]))
                .map(|ring| frame.trace(ring))
                .collect()
        };
        for (colour, polygons) in &self.bands {
            // The stroke covers the hairline between neighbouring bands.
            drawing.path(
                rings(polygons),
                &format!(
                    r#"fill="{0}" stroke="{0}" stroke-width="0.4" fill-rule="evenodd""#,
                    hex(*colour)
                ),
            );
        }
        let shown: Vec<&Marker> =
            self.markers.iter().filter(|marker| frame.shows(marker.at)).collect();
        let lines: Vec<_> =
            self.lines.iter().map(|(level, line)| (*level, frame.trace(line))).collect();
        labels::draw_lines(
            &lines,
            &shown.iter().map(|marker| frame.place(marker.at)).collect::<Vec<_>>(),
            &frame,
            &mut drawing,
        );
        for outline in &self.outlines {
            drawing.path(rings(outline), r##"fill="none" stroke="#222" stroke-width="1""##);
        }
        let crowding = (250.0 / shown.len().max(1) as f64).powf(0.25).clamp(0.4, 1.0);
        for marker in shown {
            draw_marker(
                frame.place(marker.at),
                marker.kind,
                crowding,
                &format!(r#"data-station="{}""#, marker.card),
                &mut drawing,
            );
        }
        for (at, note) in &self.notes {
            drawing.text(
                frame.place(*at),
                9.0,
                "middle",
                note,
                r##"stroke="#fff" stroke-width="2" paint-order="stroke""##,
            );
        }
        drawing.raw("</svg>");
        drawing.rect(
            frame.corner,
            frame.size,
            r##"class="frame" fill="none" stroke="#444" stroke-width="0.8""##,
        );
        let bottom = legend::draw(self, &frame, crowding, &mut drawing);
        drawing.finish((frame.width, bottom), &self.title)
    }
}

fn draw_marker((x, y): Point, kind: MarkerKind, scale: f64, more: &str, drawing: &mut Drawing) {
    match kind {
        MarkerKind::Used(years) => {
            let radius = scale * years.map_or(2.2, |years| 0.42 * years.clamp(10.0, 150.0).sqrt());
            drawing.circle(
                (x, y),
                radius,
                &format!(r##"fill="#222" stroke="#fff" stroke-width="0.6" {more}"##),
            );
        }
        MarkerKind::Coloured(colour) => {
            drawing.circle(
                (x, y),
                5.0 * scale,
                &format!(r##"fill="{}" stroke="#333" stroke-width="0.5" {more}"##, hex(colour)),
            );
        }
        MarkerKind::LeftOut => {
            let arm = 2.2 * scale;
            let arms = [
                [(x - arm, y - arm), (x + arm, y + arm)],
                [(x - arm, y + arm), (x + arm, y - arm)],
            ];
            drawing.path(arms, &format!(r##"stroke="#777" stroke-width="0.8" {more}"##));
        }
    }
}
