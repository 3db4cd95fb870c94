//! A line of the page, measured along its length.

use super::placer::distance;
use crate::svg::Point;

pub(super) struct Course {
    pub(super) points: Vec<Point>,
    /// How far along it each point is.
    along: Vec<f64>,
}

impl Course {
    /// None for one of under two points.
    pub(super) fn of(points: Vec<Point>) -> Option<Self> {
        let mut along = vec![0.0];
        for pair in points.windows(2) {
            along.push(along[along.len() - 1] + distance(pair[0], pair[1]));
        }
        (points.len() > 1).then_some(Self { points, along })
    }

    pub(super) fn length(&self) -> f64 {
        self.along[self.along.len() - 1]
    }

    pub(super) fn at(&self, along: f64) -> Point {
        let next = self.along.partition_point(|&own| own < along).clamp(1, self.along.len() - 1);
        let [a, b] = [self.points[next - 1], self.points[next]];
        let step = self.along[next] - self.along[next - 1];
        let share =
            if step > 0.0 { ((along - self.along[next - 1]) / step).clamp(0.0, 1.0) } else { 0.0 };
        (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1))
    }

    pub(super) fn between(&self, from: f64, to: f64) -> Vec<Point> {
        let first = self.along.partition_point(|&own| own <= from);
        let last = self.along.partition_point(|&own| own < to).max(first);
        [&[self.at(from)], &self.points[first..last], &[self.at(to)]].concat()
    }

    /// Where a stretch of this `length` may start, from `from` to `to`: the straightest and the
    /// nearest to the middle first. None is more bent than `most_bend`, the share of it that its chord lacks.
    pub(super) fn straight_starts(
        &self,
        (from, to): (f64, f64),
        length: f64,
        most_bend: f64,
    ) -> Vec<f64> {
        let room = to - from - length;
        let steps = (room / 3.0).clamp(1.0, 200.0) as u32;
        let mut starts = Vec::new();
        for step in (0..=steps).filter(|_| room > 0.0) {
            let share = f64::from(step) / f64::from(steps);
            let start = from + share * room;
            let bend = 1.0 - distance(self.at(start), self.at(start + length)) / length;
            if bend < most_bend {
                starts.push((20.0 * bend + (share - 0.5).abs(), start));
            }
        }
        starts.sort_by(|a, b| a.0.total_cmp(&b.0));
        starts.into_iter().map(|(_, start)| start).collect()
    }
}
