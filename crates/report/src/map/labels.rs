//! Draws isolines, with labels set into gaps where they run straight and nothing else is.

use super::frame::Frame;
use crate::svg::{Drawing, Point, text_width};

const SIZE: f64 = 10.5;
/// The length of line for each label.
const EVERY: f64 = 420.0;
const MOST_LABELS: usize = 120;

fn distance(a: Point, b: Point) -> f64 {
    (a.0 - b.0).hypot(a.1 - b.1)
}

pub(super) fn draw_lines(
    lines: &[(f64, Vec<Point>)],
    stations: &[Point],
    frame: &Frame,
    drawing: &mut Drawing,
) {
    let mut labels: Vec<(Point, f64, String)> = Vec::new();
    let mut pieces: Vec<&[Point]> = Vec::new();
    let mut longest_first: Vec<_> = lines.iter().collect();
    longest_first.sort_by_key(|(_, points)| std::cmp::Reverse(points.len()));
    for (level, points) in longest_first {
        let text = level.to_string().replace('-', "−");
        let width = SIZE * text_width(&text) + 5.0;
        let mut along = vec![0.0];
        points
            .windows(2)
            .for_each(|pair| along.push(along[along.len() - 1] + distance(pair[0], pair[1])));
        let length = along[along.len() - 1];
        let count = if length > 2.5 * width { (length / EVERY).ceil() as usize } else { 0 };
        let mut drawn_to = 0;
        for stretch in 0..count {
            let (from, to) = (
                length * stretch as f64 / count as f64,
                length * (stretch + 1) as f64 / count as f64,
            );
            let spot = |start: usize| {
                let end = along.partition_point(|&at| at < along[start] + width);
                let (a, b) = (
                    points[start],
                    *points.get(end).filter(|_| along[end.min(along.len() - 1)] < to)?,
                );
                let middle = ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0);
                let ((left, top), (across, down)) = (frame.corner, frame.size);
                let edge = [
                    middle.0 - left,
                    left + across - middle.0,
                    middle.1 - top,
                    top + down - middle.1,
                ]
                .into_iter()
                .fold(f64::MAX, f64::min);
                let is_free = edge > width / 2.0
                    && labels.iter().all(|label| distance(label.0, middle) > 1.3 * width);
                let near = |reach: f64| {
                    stations
                        .iter()
                        .take(3000)
                        .filter(|&&station| distance(station, middle) < reach)
                        .count() as f64
                };
                let bend = 1.0 - distance(a, b) / (along[end] - along[start]);
                let off_centre = ((along[start] + width / 2.0 - from) / (to - from) - 0.5).abs();
                (is_free && bend < 0.15).then(|| {
                    (20.0 * bend + off_centre + 2.0 * near(width / 2.0 + 4.0), start, end, middle)
                })
            };
            let starts = (along.partition_point(|&at| at < from + 6.0).max(drawn_to)
                ..along.partition_point(|&at| at < to))
                .step_by(3);
            let best = starts
                .take_while(|_| labels.len() < MOST_LABELS)
                .filter_map(spot)
                .min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, start, end, middle)) = best {
                let angle = ((points[end].1 - points[start].1) / (points[end].0 - points[start].0))
                    .atan()
                    .to_degrees();
                labels.push((middle, angle, text.clone()));
                pieces.push(&points[drawn_to..=start]);
                drawn_to = end;
            }
        }
        pieces.push(&points[drawn_to..]);
    }
    drawing.path(pieces, &[("fill", "none"), ("stroke", "#3a3a3a"), ("stroke-width", "0.7")]);
    for ((x, y), angle, text) in labels {
        drawing.text(
            (x, y + 0.36 * SIZE),
            SIZE,
            "middle",
            &text,
            &[("transform", &format!("rotate({angle:.0} {x:.1} {y:.1})"))],
        );
    }
}
