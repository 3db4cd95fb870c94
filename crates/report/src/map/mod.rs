//! The map as a page: bands, labelled lines and stations on a base map, with a legend.

mod frame;
mod heading;
mod labels;
mod layout;
mod legend;
mod locator;
mod markers;
mod page_setup;
mod pens;
mod picture;
mod scenery;

pub(crate) use frame::Frame;
use geo::{BoundingRect, Intersects};
pub use layout::squeeze_of;
pub use markers::marker_scale;
pub(crate) use page_setup::UNITS_PER_INCH;
pub use page_setup::{PageSetup, Paper, ScaleUnit};
use pens::{FAR_EDGE, draw_overlay_point, draw_with_pen};
pub use picture::{ColourKey, MapPicture, Marker, MarkerKind};
pub use scenery::{GridLine, LineKind, Locator, Pen, Scenery};

use crate::Svg;
use crate::palette::hex;
use crate::svg::{Drawing, cut, halo, text_width};

const CAPTION_SIZE: f64 = 13.0;

impl MapPicture {
    /// Draws it.
    pub fn to_svg(&self) -> Svg {
        let frame = Frame::of(self);
        let shown: Vec<&Marker> =
            self.markers.iter().filter(|marker| frame.shows(marker.at)).collect();
        let crowding = marker_scale(shown.len());

        let mut inside = Drawing::default();
        self.draw_areas(&frame, &mut inside);
        let labels = labels::draw_lines(
            self,
            &self.obstacles(&frame, &shown, crowding),
            &frame,
            &mut inside,
        );
        self.draw_scenery(&frame, &mut inside);
        labels::draw_labels(&labels, &mut inside);
        for marker in &shown {
            let card = marker.card.to_string();
            let at = frame.place(marker.at);
            markers::draw_marker(
                at,
                marker.kind,
                crowding,
                &[("data-station", &card)],
                &mut inside,
            );
        }
        markers::draw_labels(&shown, &frame, &mut inside);
        self.draw_texts(&frame, &mut inside);

        let mut drawing = Drawing::default();
        heading::draw(self, &mut drawing);
        drawing.clipped(inside, frame.corner, frame.size);
        let edge =
            [("class", "frame"), ("fill", "none"), ("stroke", "#444"), ("stroke-width", "0.8")];
        drawing.rect(frame.corner, frame.size, &edge);
        frame.draw_ticks(self, &mut drawing);
        legend::draw(self, &frame, &shown, crowding, &mut drawing);
        drawing.finish(self.page.size(), &self.title)
    }

    fn obstacles(
        &self,
        frame: &Frame,
        markers: &[&Marker],
        crowding: f64,
    ) -> Vec<labels::Obstacle> {
        let mut obstacles = Vec::new();
        for (at, text) in &self.captions {
            let widest = text.lines().map(text_width).fold(2.0, f64::max);
            obstacles.push((frame.place(*at), CAPTION_SIZE * widest.min(20.0) / 2.0));
        }
        obstacles.extend(markers.iter().map(|marker| (frame.place(marker.at), 4.0 * crowding)));
        obstacles
    }

    fn draw_areas(&self, frame: &Frame, drawing: &mut Drawing) {
        let water = hex(Scenery::WATER);
        drawing
            .path(frame.rings(&self.scenery.water), &[("fill", &water), ("fill-rule", "evenodd")]);
        for (colour, polygons) in &self.bands {
            // The stroke covers the hairline between neighbouring bands.
            let colour = hex(*colour);
            drawing.path(
                frame.rings(&polygons.0),
                &[
                    ("fill", &colour),
                    ("stroke", &colour),
                    ("stroke-width", "0.4"),
                    ("fill-rule", "evenodd"),
                ],
            );
        }
        drawing.path(
            self.scenery.graticule.iter().map(|line| frame.trace(&line.line)),
            &[
                ("fill", "none"),
                ("stroke", "#000"),
                ("stroke-opacity", "0.14"),
                ("stroke-width", "0.6"),
            ],
        );
    }

    fn draw_scenery(&self, frame: &Frame, drawing: &mut Drawing) {
        let scenery = &self.scenery;
        if let Some((far, _)) = &scenery.far {
            let opacity = Scenery::FADE.to_string();
            let veil = [
                ("class", "far"),
                ("fill", "#fff"),
                ("fill-opacity", &opacity),
                ("fill-rule", "evenodd"),
            ];
            drawing.path(frame.rings(&far.0), &[&veil, FAR_EDGE].concat());
        }
        for kind in LineKind::ALL {
            let mut lines = Vec::new();
            for (_, line) in scenery.lines.iter().filter(|(own, _)| *own == kind) {
                if line.bounding_rect().is_some_and(|span| span.intersects(&frame.view)) {
                    lines.push(frame.trace(line));
                }
            }
            draw_with_pen(lines, kind, drawing);
        }
        for &at in scenery.points.iter().filter(|&&at| frame.shows(at)) {
            draw_overlay_point(drawing, frame.place(at));
        }
    }

    fn draw_texts(&self, frame: &Frame, drawing: &mut Drawing) {
        for (at, note) in &self.notes {
            drawing.text(frame.place(*at), 9.0, "middle", note, &halo("2"));
        }
        for (at, caption) in &self.captions {
            let (x, mut y) = frame.place(*at);
            y -= 0.6 * CAPTION_SIZE * caption.lines().count() as f64 - CAPTION_SIZE;
            for line in caption.lines() {
                drawing.text((x, y), CAPTION_SIZE, "middle", &cut(line, 32), &halo("4"));
                y += 1.2 * CAPTION_SIZE;
            }
        }
    }
}
