//! The map as a picture: bands, labelled lines, stations, a legend and a scale.

mod frame;
mod labels;
mod legend;
mod markers;
mod picture;

pub(crate) use frame::Frame;
use geo::MultiPolygon;
use markers::draw_marker;
pub use picture::{MapPicture, Marker, MarkerKind};

use crate::Svg;
use crate::palette::hex;
use crate::svg::{Drawing, Point, cut};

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
            &[],
        );
        for (line, subtitle) in (0..).zip(&self.subtitles) {
            drawing.text(
                (frame::SIDE, 47.0 + 16.0 * f64::from(line)),
                11.5,
                "start",
                &cut(subtitle, (frame.width / 6.6) as usize),
                &[("fill", "#555")],
            );
        }
        frame.draw_graticule(self, &mut drawing);

        let mut inside = Drawing::default();
        let rings = |polygons: &MultiPolygon| -> Vec<Vec<Point>> {
            polygons
                .iter()
                .flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]))
                .map(|ring| frame.trace(ring))
                .collect()
        };
        for (colour, polygons) in &self.bands {
            // The stroke covers the hairline between neighbouring bands.
            let colour = hex(*colour);
            inside.path(
                rings(polygons),
                &[
                    ("fill", &colour),
                    ("stroke", &colour),
                    ("stroke-width", "0.4"),
                    ("fill-rule", "evenodd"),
                ],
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
            &mut inside,
        );
        for outline in &self.outlines {
            inside.path(
                rings(outline),
                &[("fill", "none"), ("stroke", "#222"), ("stroke-width", "1")],
            );
        }
        let crowding = (250.0 / shown.len().max(1) as f64).powf(0.25).clamp(0.4, 1.0);
        for marker in shown {
            draw_marker(
                frame.place(marker.at),
                marker.kind,
                crowding,
                &[("data-station", &marker.card.to_string())],
                &mut inside,
            );
        }
        for (at, note) in &self.notes {
            inside.text(
                frame.place(*at),
                9.0,
                "middle",
                note,
                &[("stroke", "#fff"), ("stroke-width", "2"), ("paint-order", "stroke")],
            );
        }
        drawing.clipped(inside, frame.corner, frame.size);
        drawing.rect(
            frame.corner,
            frame.size,
            &[("class", "frame"), ("fill", "none"), ("stroke", "#444"), ("stroke-width", "0.8")],
        );
        let bottom = legend::draw(self, &frame, crowding, &mut drawing);
        drawing.finish((frame.width, bottom), &self.title)
    }
}
