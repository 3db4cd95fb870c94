//! Draws isolines, with labels set into gaps where they run straight, and hachures on hollows.

use std::collections::BTreeMap;

use super::course::Course;
use super::frame::Frame;
use super::label::{Label, Text};
use super::pens::{MapStyle, Pen};
use super::picture::Panel;
use super::placer::{Placer, Spot, around, distance};
use crate::svg::{Drawing, Point, signed};

const SIZE: f64 = 10.5;
/// The gap on each side of a label, which keeps a minus sign apart from the line.
const GAP: f64 = 3.8;
/// The length of line for each label.
const EVERY: f64 = 420.0;
/// Beside the one that each level gets.
const MOST_REPEATS: usize = 120;
/// So many of a level's lines are tried for its first label.
const MOST_TRIED: usize = 30;
const HACHURE_STEP: f64 = 6.5;
const HACHURE_LENGTH: f64 = 3.6;

struct Line {
    level: f64,
    course: Course,
    /// Where its labels start and end along it.
    gaps: Vec<(f64, f64)>,
}

/// The lines of a map, the longest first.
pub(super) struct Isolines(Vec<Line>);

fn text_of(level: f64) -> Text {
    Text::new(signed(level), SIZE, "level")
}

/// What the placer knows a line by; 1 is for all that are not isolines.
fn number_of(line: usize) -> u32 {
    line as u32 + 2
}

impl Isolines {
    pub(super) fn new(panel: &Panel, frame: &Frame, placer: &mut Placer) -> Self {
        let mut lines = Vec::new();
        for (level, line) in &panel.lines {
            let course = Course::of(frame.trace(line));
            lines.extend(course.map(|course| Line { level: *level, course, gaps: Vec::new() }));
        }
        lines.sort_by(|a, b| b.course.length().total_cmp(&a.course.length()));
        for (place, line) in lines.iter().enumerate() {
            placer.add_line(&line.course.points, number_of(place));
        }
        Self(lines)
    }

    /// Gives every level one label: in its line if there is room, and else beside it. Those with the
    /// shortest lines, such as a summit's, have least choice, and so go first.
    pub(super) fn label_each_level(&mut self, placer: &mut Placer) -> Vec<Label> {
        let mut levels: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (place, line) in self.0.iter().enumerate() {
            levels.entry(signed(line.level)).or_default().push(place);
        }
        let mut levels: Vec<Vec<usize>> = levels.into_values().collect();
        levels.sort_by_key(|lines| std::cmp::Reverse(lines[0]));
        let mut labels = Vec::new();
        for mut lines in levels {
            lines.truncate(MOST_TRIED);
            let mut label = None;
            for &line in &lines {
                for stretch in self.stretches(line) {
                    label = label.or_else(|| self.label_in_line(line, stretch, placer));
                }
            }
            for gap in [11.0, 18.0, 28.0, 42.0] {
                label = label.or_else(|| self.label_beside(&lines, gap, placer));
            }
            labels.extend(label);
        }
        labels
    }

    /// Gives a label to every stretch that has none, and has room for one.
    pub(super) fn label_the_rest(&mut self, placer: &mut Placer) -> Vec<Label> {
        let mut labels = Vec::new();
        for line in 0..self.0.len().min(10 * MOST_REPEATS) {
            for (from, to) in self.stretches(line) {
                let is_near =
                    |gap: &(f64, f64)| gap.1 > from - EVERY / 8.0 && gap.0 < to + EVERY / 8.0;
                if labels.len() < MOST_REPEATS && !self.0[line].gaps.iter().any(is_near) {
                    labels.extend(self.label_in_line(line, (from, to), placer));
                }
            }
        }
        labels
    }

    /// Equal parts of a line, each for one label.
    fn stretches(&self, line: usize) -> Vec<(f64, f64)> {
        let length = self.0[line].course.length();
        let count = (length / EVERY).ceil().min(500.0);
        let end = |part: u32| length * f64::from(part) / count;
        (0..count as u32).map(|part| (end(part) + 5.0, end(part + 1) - 5.0)).collect()
    }

    fn label_in_line(
        &mut self,
        place: usize,
        stretch: (f64, f64),
        placer: &mut Placer,
    ) -> Option<Label> {
        let line = &mut self.0[place];
        let text = text_of(line.level);
        let (half_width, half_height) = text.half();
        let width = 2.0 * (half_width + GAP);
        if line.course.length() < 2.2 * width {
            return None;
        }
        let starts = line.course.straight_starts(stretch, width, 0.15);
        let spot = |&start: &f64| {
            let chord =
                Spot::along(line.course.at(start), line.course.at(start + width), half_height);
            Spot { half: (half_width + GAP, half_height), ..chord }.into()
        };
        let (chosen, place) = placer.place(starts.iter().map(spot), number_of(place))?;
        line.gaps.push((starts[chosen], starts[chosen] + width));
        Some(Label { text, place, anchor: place.spot.middle })
    }

    /// With a leader of about `gap` to one of the `lines`.
    fn label_beside(&self, lines: &[usize], gap: f64, placer: &mut Placer) -> Option<Label> {
        let text = text_of(self.0[lines[0]].level);
        let mut candidates = Vec::new();
        for course in lines.iter().map(|&line| &self.0[line].course) {
            for twelfth in [6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11, 0] {
                let at = course.at(course.length() * f64::from(twelfth) / 12.0);
                candidates.extend(around(at, -2.0, text.half(), &[gap]));
            }
        }
        text.among(candidates, placer)
    }

    /// What the labels cut out of the lines is there too, unseen, for a map that is zoomed.
    pub(super) fn draw(&self, panel: &Panel, style: MapStyle, drawing: &mut Drawing) {
        let mut under_labels = Drawing::default();
        for is_heavy in [false, true] {
            let mut pieces = Vec::new();
            let mut cut_out = Vec::new();
            for line in &self.0 {
                if panel.index_step.is_some_and(|step| is_index(line.level, step)) != is_heavy {
                    continue;
                }
                let mut gaps = line.gaps.clone();
                gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
                let mut drawn_to = 0.0;
                for (from, to) in gaps {
                    pieces.push(line.course.between(drawn_to, from));
                    cut_out.push(line.course.between(from, to));
                    drawn_to = to;
                }
                pieces.push(line.course.between(drawn_to, line.course.length()));
            }
            draw_pieces(pieces, is_heavy, style, drawing);
            draw_pieces(cut_out, is_heavy, style, &mut under_labels);
        }
        drawing.group(under_labels, &[("class", "gaps"), ("display", "none")]);
    }
}

/// Whether a level is a multiple of the `step` of the heavier lines.
pub fn is_index(level: f64, step: f64) -> bool {
    (level / step - (level / step).round()).abs() < 1e-6
}

pub(super) fn draw_pieces(
    pieces: Vec<Vec<Point>>,
    is_heavy: bool,
    style: MapStyle,
    drawing: &mut Drawing,
) {
    Pen::of_isolines(style, is_heavy).draw(pieces, drawing);
}

/// Short strokes to the right of each line, wherever `is_free` allows them.
pub(super) fn draw_hachures(
    hollows: &[Vec<Point>],
    is_free: impl Fn(Spot) -> bool,
    style: MapStyle,
    drawing: &mut Drawing,
) {
    let mut strokes = Vec::new();
    for course in hollows.iter().filter_map(|points| Course::of(points.clone())) {
        let count = (course.length() / HACHURE_STEP).round().max(3.0);
        // Those of a small ring must not meet in its middle.
        let length = HACHURE_LENGTH.min(course.length() / 10.0 + 0.5);
        for stroke in 0..count as u32 {
            let along = course.length() * (f64::from(stroke) + 0.5) / count;
            let [a, at, b] = [-1.0, 0.0, 1.0].map(|step| course.at(along + step));
            let scale = length / distance(a, b);
            let end = (at.0 - (b.1 - a.1) * scale, at.1 + (b.0 - a.0) * scale);
            if scale.is_finite() && is_free(Spot::along(at, end, 0.1)) {
                strokes.push(vec![at, end]);
            }
        }
    }
    let mut shapes = Drawing::default();
    draw_pieces(strokes, false, style, &mut shapes);
    drawing.group(shapes, &[("class", "hachures")]);
}
