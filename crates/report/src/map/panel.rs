//! All that lies within one frame, from the bottom up.

use geo::{BoundingRect, Intersects};

use super::frame::Frame;
use super::isolines::{Isolines, draw_hachures};
use super::label::{Label, Text};
use super::markers::{draw_marker, radius_of};
use super::names;
use super::pens::{self, LineKind, MapStyle, POINT_RADIUS};
use super::picture::{Marker, Panel};
use super::placer::{Placer, Spot, around, distance};
use super::scanlines::{Area, hatching};
use super::scenery::{NameKind, Scenery};
use crate::palette::hex;
use crate::svg::{Drawing, Point};
use crate::typesetting::cut;

const CAPTION_SIZE: f64 = 12.5;
const NOTE_SIZE: f64 = 9.0;
const STATION_SIZE: f64 = 7.5;
/// What the placer knows the lines of the scenery by.
const SCENERY: u32 = 1;

pub(super) struct PanelDrawing<'a> {
    pub(super) panel: &'a Panel,
    pub(super) scenery: &'a Scenery,
    pub(super) frame: &'a Frame,
    /// Those in view.
    pub(super) markers: &'a [&'a Marker],
    pub(super) marker_scale: f64,
}

/// The texts that found a place.
#[derive(Default)]
pub(super) struct Texts {
    of_values: Vec<Label>,
    pub(super) names: Vec<(NameKind, Label)>,
    /// How many stations found none for their label.
    pub(super) unlabelled: usize,
}

impl PanelDrawing<'_> {
    pub(super) fn draw(&self, drawing: &mut Drawing) -> Texts {
        let Self { panel, scenery, frame, .. } = *self;
        let mut placer = Placer::new(frame);
        let mut over = Drawing::default();
        self.draw_scenery(&mut placer, &mut over);
        for marker in self.markers {
            let radius = radius_of(marker.kind, self.marker_scale) + 0.3;
            placer.add_symbol(frame.place(marker.at), radius);
        }
        let mut isolines = Isolines::new(panel, frame, &mut placer);
        let texts = self.place_texts(&mut isolines, &mut placer);

        self.draw_areas(drawing);
        drawing.group(over, &[]);
        isolines.draw(panel, scenery.style, drawing);
        let hollows: Vec<Vec<Point>> = panel.hollows.iter().map(|line| frame.trace(line)).collect();
        draw_hachures(&hollows, |stroke| placer.is_free(stroke), scenery.style, drawing);
        for (kind, label) in &texts.names {
            if *kind == NameKind::Town {
                pens::draw_town(label.anchor, drawing);
            }
            label.draw(drawing);
        }
        for label in &texts.of_values {
            label.draw(drawing);
        }
        for marker in self.markers {
            let card = marker.card.to_string();
            let at = frame.place(marker.at);
            draw_marker(at, marker.kind, self.marker_scale, &[("data-station", &card)], drawing);
        }
        texts
    }

    /// What the map is of comes first, then what the user asked for, and the base map last.
    fn place_texts(&self, isolines: &mut Isolines, placer: &mut Placer) -> Texts {
        let Self { panel, scenery, frame, .. } = *self;
        let mut texts = Texts { of_values: isolines.label_each_level(placer), ..Texts::default() };
        for (polygons, caption) in &panel.captions {
            let lines: Vec<String> = caption.lines().map(|line| cut(line, 32)).collect();
            let area = Area::within(&frame.rings(&polygons.0), frame.corner, frame.size);
            let text = Text::new(lines.join("\n"), CAPTION_SIZE, "region");
            let small = Text { size: NOTE_SIZE, ..text.clone() };
            let label = text.within(&area, placer).or_else(|| small.within(&area, placer));
            texts.of_values.extend(label.or_else(|| names::at_area(&small, &area, placer)));
        }
        for (at, note) in &panel.notes {
            let text = Text::new(note, NOTE_SIZE, "note");
            let at = frame.place(*at);
            let beside = around(at, 0.0, text.half(), &[0.0, 3.0]);
            let places = [Spot::upright(at, text.half()).into()].into_iter().chain(beside);
            texts.of_values.extend(text.among(places, placer));
        }
        self.label_stations(&mut texts, placer);

        let is_own = |kind: NameKind| matches!(kind, NameKind::Overlay(_));
        let own = scenery.names.iter().filter(|name| is_own(name.kind));
        texts.names = names::place_all(own, scenery, frame, placer);
        texts.of_values.extend(isolines.label_the_rest(placer));
        let others = scenery.names.iter().filter(|name| !is_own(name.kind));
        texts.names.extend(names::place_all(others, scenery, frame, placer));
        texts
    }

    /// All try the places next to them before any takes a leader.
    fn label_stations(&self, texts: &mut Texts, placer: &mut Placer) {
        let mut waiting: Vec<&Marker> = self.markers.to_vec();
        waiting.retain(|marker| marker.label.is_some());
        // Those in a crowd have the fewest places to choose from.
        let places: Vec<Point> = waiting.iter().map(|marker| self.frame.place(marker.at)).collect();
        waiting.sort_by_cached_key(|marker| {
            let at = self.frame.place(marker.at);
            std::cmp::Reverse(places.iter().filter(|&&other| distance(at, other) < 40.0).count())
        });
        for gap in [0.0, 7.0, 14.0, 22.0, 32.0, 44.0, 58.0] {
            waiting.retain(|marker| {
                let text =
                    Text::new(marker.label.as_deref().unwrap_or_default(), STATION_SIZE, "station");
                let radius = radius_of(marker.kind, self.marker_scale) + 0.3;
                let label = text.beside(self.frame.place(marker.at), radius, &[gap], placer);
                let is_waiting = label.is_none();
                texts.of_values.extend(label);
                is_waiting
            });
        }
        texts.unlabelled = waiting.len();
    }

    fn draw_areas(&self, drawing: &mut Drawing) {
        let Self { panel, scenery, frame, .. } = *self;
        let water = hex(Scenery::water_colour(scenery.style));
        drawing.path(frame.rings(&scenery.water), &[("fill", &water), ("fill-rule", "evenodd")]);
        for (colour, polygons) in &panel.bands {
            // The stroke covers the hairline between neighbouring bands.
            let colour = hex(*colour);
            let look = [("fill", colour.as_str()), ("stroke", &colour), ("stroke-width", "0.4")];
            drawing
                .path(frame.rings(&polygons.0), &[&look[..], &[("fill-rule", "evenodd")]].concat());
        }
        let opacity = if scenery.style == MapStyle::Lines { "0.1" } else { "0.14" };
        drawing.path(
            scenery.graticule.iter().map(|line| frame.trace(&line.line)),
            &[
                ("fill", "none"),
                ("stroke", "#000"),
                ("stroke-opacity", opacity),
                ("stroke-width", "0.6"),
            ],
        );
    }

    fn draw_scenery(&self, placer: &mut Placer, drawing: &mut Drawing) {
        let Self { scenery, frame, .. } = *self;
        if let Some((far, _)) = &scenery.far {
            let rings = frame.rings(&far.0);
            let hatching = hatching(&rings, frame.corner, frame.size);
            pens::draw_far(rings, hatching, drawing);
        }
        let mut sets = Vec::new();
        for kind in LineKind::ALL {
            // The user's layers lie over the base map, and under the map's own outlines.
            for overlay in scenery.overlays.iter().filter(|_| kind == LineKind::Region) {
                sets.push((overlay.pen, Vec::from_iter(&overlay.lines)));
            }
            let own = scenery.lines.iter().filter(|(own, _)| *own == kind);
            sets.push((kind.pen(scenery.style), Vec::from_iter(own.map(|(_, line)| line))));
        }
        for (pen, mut lines) in sets {
            lines.retain(|line| {
                line.bounding_rect().is_some_and(|span| span.intersects(&frame.view))
            });
            let traced: Vec<Vec<Point>> = lines.into_iter().map(|line| frame.trace(line)).collect();
            for points in &traced {
                placer.add_line(points, SCENERY);
            }
            pen.draw(traced, drawing);
        }
        for overlay in &scenery.overlays {
            for &at in overlay.points.iter().filter(|&&at| frame.shows(at)) {
                overlay.pen.draw_point(frame.place(at), drawing);
                placer.add_symbol(frame.place(at), POINT_RADIUS);
            }
        }
    }
}
