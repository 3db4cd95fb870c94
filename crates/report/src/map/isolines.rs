//! Draws isolines, with labels set into gaps where they run straight and nothing else is.

use super::frame::Frame;
use super::picture::MapPicture;
use crate::svg::{Drawing, Point, halo, signed, text_width};

const SIZE: f64 = 10.5;
/// The gap on each side of a label, which keeps a minus sign apart from the line.
const GAP: f64 = 4.5;
/// The length of line for each label.
const EVERY: f64 = 420.0;
const MOST_LABELS: usize = 120;
/// Among more stations than this, a label could hardly find a place that is clear of them.
const MOST_OBSTACLES: usize = 3_000;

/// A place that labels keep away from, and how far.
pub(super) type Obstacle = (Point, f64);

pub(super) struct Label {
    middle: Point,
    degrees: f64,
    text: String,
}

fn distance(a: Point, b: Point) -> f64 {
    ((a.0 - b.0).powi(2) + (a.1 - b.1).powi(2)).sqrt()
}

fn distance_from_segment(at: Point, a: Point, b: Point) -> f64 {
    let (x, y) = (b.0 - a.0, b.1 - a.1);
    let share = (((at.0 - a.0) * x + (at.1 - a.1) * y) / (x * x + y * y)).clamp(0.0, 1.0);
    distance(at, (a.0 + share * x, a.1 + share * y))
}

struct Placer<'a> {
    frame: &'a Frame,
    obstacles: &'a [Obstacle],
    labels: Vec<Label>,
}

impl Placer<'_> {
    fn has_room(&self, a: Point, b: Point, width: f64) -> bool {
        let middle = ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0);
        let ((left, top), (across, down)) = (self.frame.corner, self.frame.size);
        let edges =
            [middle.0 - left, left + across - middle.0, middle.1 - top, top + down - middle.1];
        let is_clear =
            |&(at, reach): &Obstacle| distance_from_segment(at, a, b) > reach + 0.42 * SIZE;
        edges.iter().all(|&edge| edge > width / 2.0)
            && self.labels.iter().all(|label| distance(label.middle, middle) > 1.2 * width)
            && self.obstacles.iter().take(MOST_OBSTACLES).all(is_clear)
    }

    /// Labels a line, and returns the pieces of it that are left to draw.
    fn label<'p>(&mut self, points: &'p [Point], text: &str) -> Vec<&'p [Point]> {
        let width = SIZE * text_width(text) + 2.0 * GAP;
        let mut along = vec![0.0];
        for pair in points.windows(2) {
            along.push(along[along.len() - 1] + distance(pair[0], pair[1]));
        }
        let length = along[along.len() - 1];
        let count = if length > 2.2 * width { (length / EVERY).ceil() as usize } else { 0 };
        let (mut pieces, mut drawn_to) = (Vec::new(), 0);
        for stretch in 0..count {
            let [from, to] = [stretch, stretch + 1].map(|end| length * end as f64 / count as f64);
            let mut spots = Vec::new();
            let first = along.partition_point(|&at| at < from + 6.0).max(drawn_to);
            for start in (first..along.partition_point(|&at| at < to - width)).step_by(2) {
                let end =
                    along.partition_point(|&at| at < along[start] + width).min(along.len() - 1);
                let bend = 1.0 - distance(points[start], points[end]) / (along[end] - along[start]);
                let off_centre = ((along[start] + width / 2.0 - from) / (to - from) - 0.5).abs();
                if bend < 0.15 {
                    spots.push((20.0 * bend + off_centre, start, end));
                }
            }
            spots.sort_by(|a, b| a.0.total_cmp(&b.0));
            let best =
                spots.iter().find(|spot| self.has_room(points[spot.1], points[spot.2], width));
            if let Some(&(_, start, end)) = best.filter(|_| self.labels.len() < MOST_LABELS) {
                let (a, b) = (points[start], points[end]);
                self.labels.push(Label {
                    middle: ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0),
                    degrees: ((b.1 - a.1) / (b.0 - a.0)).atan().to_degrees(),
                    text: text.to_owned(),
                });
                pieces.push(&points[drawn_to..=start]);
                drawn_to = end;
            }
        }
        pieces.push(&points[drawn_to..]);
        pieces
    }
}

/// Returns the labels, to be drawn over whatever else crosses them.
pub(super) fn draw_lines(
    map: &MapPicture,
    obstacles: &[Obstacle],
    frame: &Frame,
    drawing: &mut Drawing,
) -> Vec<Label> {
    let mut lines: Vec<_> =
        map.lines.iter().map(|(level, line)| (*level, frame.trace(line))).collect();
    lines.sort_by_key(|(_, points)| std::cmp::Reverse(points.len()));
    let mut placer = Placer { frame, obstacles, labels: Vec::new() };
    let (mut light, mut heavy) = (Vec::new(), Vec::new());
    for (level, points) in &lines {
        let is_index =
            map.index_step.is_some_and(|step| (level / step - (level / step).round()).abs() < 1e-6);
        let pieces = if is_index { &mut heavy } else { &mut light };
        pieces.extend(placer.label(points, &signed(*level)));
    }
    for (pieces, width) in [(light, "0.65"), (heavy, "1.5")] {
        drawing.path(pieces, &[("fill", "none"), ("stroke", "#3a3a3a"), ("stroke-width", width)]);
    }
    placer.labels
}

pub(super) fn draw_labels(labels: &[Label], drawing: &mut Drawing) {
    for Label { middle: (x, y), degrees, text } in labels {
        let turn = format!("rotate({degrees:.0} {x:.1} {y:.1})");
        let style = [&halo("2.4")[..], &[("transform", &turn)]].concat();
        drawing.text((*x, y + 0.36 * SIZE), SIZE, "middle", text, &style);
    }
}
