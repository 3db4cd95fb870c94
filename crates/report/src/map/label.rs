//! A text on the map: its look, its size, and its place once it has one.

use super::placer::{Candidate, Placer, Spot, around};
use super::scanlines::Area;
use crate::Colour;
use crate::palette::hex;
use crate::svg::{Drawing, Point, halo};
use crate::typesetting::text_width;

const LEADING: f64 = 1.2;

/// A text that has no place yet.
#[derive(Clone)]
pub(super) struct Text {
    /// In one or more lines.
    pub(super) words: String,
    pub(super) size: f64,
    pub(super) colour: Colour,
    pub(super) is_italic: bool,
    /// What a style sheet knows it by.
    pub(super) class: &'static str,
}

/// A text in its place.
pub(super) struct Label {
    pub(super) text: Text,
    pub(super) place: Candidate,
    /// The point that it belongs to, and stays beside when the map is zoomed.
    pub(super) anchor: Point,
}

impl Text {
    pub(super) fn new(words: impl Into<String>, size: f64, class: &'static str) -> Self {
        Self { words: words.into(), size, colour: [34; 3], is_italic: false, class }
    }

    /// Half of its width and height, with its halo.
    pub(super) fn half(&self) -> Point {
        let widest = self.words.lines().map(text_width).fold(0.0, f64::max);
        let height = LEADING * (self.words.lines().count().max(1) - 1) as f64 + 1.0;
        (self.size * widest / 2.0 + 1.0, self.size * height / 2.0 + 0.5)
    }

    /// In the best of the `candidates`.
    pub(super) fn among(
        &self,
        candidates: impl IntoIterator<Item = Candidate>,
        placer: &mut Placer,
    ) -> Option<Label> {
        let (_, place) = placer.place(candidates, 0)?;
        let anchor = place.leader.map_or(place.spot.middle, |[start, _]| start);
        Some(Label { text: self.clone(), place, anchor })
    }

    /// Beside a symbol of a `radius`, at the first of the `gaps` that has room.
    pub(super) fn beside(
        &self,
        at: Point,
        radius: f64,
        gaps: &[f64],
        placer: &mut Placer,
    ) -> Option<Label> {
        let found = gaps
            .iter()
            .find_map(|&gap| self.among(around(at, radius, self.half(), &[gap]), placer));
        found.map(|label| Label { anchor: at, ..label })
    }

    /// Wholly within an area, and deep inside it if it can be.
    pub(super) fn within(&self, area: &Area, placer: &mut Placer) -> Option<Label> {
        let half = self.half();
        let fits = |&(x, y): &Point| {
            let across = [-1.0, -0.5, 0.0, 0.5, 1.0].map(|share| x + share * half.0);
            across.iter().all(|&x| area.holds((x, y - half.1)) && area.holds((x, y + half.1)))
        };
        let places = area.deepest_places();
        // Neighbouring places are much alike, so a large area is only sampled.
        let step = (places.len() / 1500).max(1);
        let places = places.into_iter().step_by(step).filter(fits);
        self.among(places.map(|at| Spot::upright(at, half).into()), placer)
    }
}

impl Label {
    pub(super) fn draw(&self, drawing: &mut Drawing) {
        let Text { words, size, colour, is_italic, class } = &self.text;
        let Spot { middle: (x, y), degrees, .. } = self.place.spot;
        let mut shapes = Drawing::default();
        if let Some(leader) = self.place.leader {
            shapes.line(&leader, &[("stroke", "#222"), ("stroke-width", "0.7")]);
        }
        let turn = format!("rotate({degrees} {x:.1} {y:.1})");
        let ink = hex(*colour);
        let edge = format!("{:.1}", 0.22 * size);
        let mut look = [&halo(&edge)[..], &[("fill", &ink)]].concat();
        look.extend((degrees != 0.0).then_some(("transform", turn.as_str())));
        look.extend(is_italic.then_some(("font-style", "italic")));
        let mut baseline =
            y + size * (0.36 - LEADING * (words.lines().count().max(1) - 1) as f64 / 2.0);
        for line in words.lines() {
            shapes.text((x, baseline), *size, "middle", line, &look);
            baseline += LEADING * size;
        }
        let anchor = format!("{:.1} {:.1}", self.anchor.0, self.anchor.1);
        drawing.group(shapes, &[("class", class), ("data-at", &anchor)]);
    }
}
