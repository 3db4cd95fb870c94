//! The map as a page: bands, labelled lines and stations on a base map, with a legend.

mod course;
mod frame;
mod heading;
mod isolines;
mod label;
mod layout;
mod legend;
mod locator;
mod markers;
mod names;
mod page_setup;
mod panel;
mod pens;
mod picture;
mod placer;
mod scale;
mod scanlines;
mod scenery;

pub use frame::Frame;
use geo::{Coord, Rect};
pub use isolines::is_index;
use layout::Layout;
pub use layout::squeeze_of;
pub use markers::marker_scale;
pub(crate) use page_setup::UNITS_PER_INCH;
pub use page_setup::{PageSetup, Paper, ScaleUnit};
use panel::{PanelDrawing, Texts};
pub use pens::{LineKind, LinePattern, MapStyle, Pen};
pub use picture::{ColourKey, MapPicture, Marker, MarkerKind, Panel};
pub use scenery::{GridLine, Locator, Name, NameKind, Overlay, Scenery};

use crate::svg::{Drawing, Point};
use crate::typesetting::wrapped;
use crate::{Colour, Svg};

/// A map's page, and where things went on it.
#[derive(Debug, Clone)]
pub struct DrawnMap {
    /// The page.
    pub svg: Svg,
    size: Point,
    /// One for each panel.
    pub frames: Vec<Frame>,
    /// The names that found a place in the first.
    pub names: Vec<PlacedName>,
    /// How many stations found none for their label.
    pub unlabelled: usize,
}

/// A name as the picture has it.
#[derive(Debug, Clone)]
pub struct PlacedName {
    /// What it names.
    pub kind: NameKind,
    /// In one or more lines.
    pub text: String,
    /// Its middle, or the point that it stands beside.
    pub at: Coord,
    /// Which of those.
    pub is_beside: bool,
    /// Clockwise.
    pub degrees: f64,
    /// Its size on paper.
    pub points: f64,
    /// Its ink.
    pub colour: Colour,
    /// Whether it leans.
    pub is_italic: bool,
}

impl DrawnMap {
    /// A frame in shares of the page, from its lower left corner.
    pub fn share_of_page(&self, frame: &Frame) -> Rect {
        let share = |x: f64, y: f64| Coord { x: x / self.size.0, y: 1.0 - y / self.size.1 };
        let (left, top) = frame.corner;
        Rect::new(share(left, top), share(left + frame.size.0, top + frame.size.1))
    }
}

impl MapPicture {
    /// Lays it out, and draws it.
    pub fn draw(&self) -> DrawnMap {
        let Layout { size, scale, frames, legend_top } = Layout::of(self);
        let markers: Vec<&Marker> =
            self.markers.iter().filter(|marker| frames[0].shows(marker.at)).collect();
        let marker_scale = marker_scale(markers.len(), self.scenery.style);
        let mut drawing = Drawing::default();
        heading::draw(self, size.0, &mut drawing);

        let mut texts = Vec::new();
        for (panel, frame) in self.panels.iter().zip(&frames) {
            let mut inside = Drawing::default();
            let scenery = &self.scenery;
            texts.push(
                PanelDrawing { panel, scenery, frame, markers: &markers, marker_scale }
                    .draw(&mut inside),
            );
            drawing.clipped(inside, frame.corner, frame.size);
            let edge =
                [("class", "frame"), ("fill", "none"), ("stroke", "#444"), ("stroke-width", "0.8")];
            drawing.rect(frame.corner, frame.size, &edge);
            frame.draw_ticks(self, &mut drawing);
            if let Some(heading) = &panel.heading {
                let line = wrapped(heading, frame.size.0 / 12.5, 1).concat();
                drawing.text((frame.corner.0, frame.corner.1 - 6.0), 12.5, "start", &line, &[]);
            }
        }

        let mut names = texts.iter().flat_map(|texts| &texts.names);
        let has_towns = names.any(|(kind, _)| *kind == NameKind::Town);
        let shown = legend::Shown { frame: &frames[0], markers: &markers, marker_scale, has_towns };
        legend::draw(self, Some(&shown), legend_top, size.0, &mut drawing);
        let first = texts.into_iter().next().unwrap_or_default();
        DrawnMap {
            svg: drawing.finish_at(size, scale, &self.title),
            size,
            unlabelled: first.unlabelled,
            names: placed_names(first, &frames[0]),
            frames,
        }
    }
}

fn placed_names(texts: Texts, frame: &Frame) -> Vec<PlacedName> {
    let mut names = Vec::new();
    for (kind, label) in texts.names {
        names.push(PlacedName {
            kind,
            at: frame.ground_at(label.anchor),
            is_beside: label.anchor != label.place.spot.middle,
            degrees: label.place.spot.degrees,
            points: label.text.size * 72.0 / UNITS_PER_INCH,
            colour: label.text.colour,
            is_italic: label.text.is_italic,
            text: label.text.words,
        });
    }
    names
}
