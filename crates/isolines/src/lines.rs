//! Cuts rings to a domain as open lines.

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Coord, Line, LineString};
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::{Domain, Rings};

/// One connected line, with higher values on its left.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Isoline {
    /// The value along it.
    pub level: f64,
    /// Closed, unless it ends at the domain's edge or at a barrier.
    pub line: LineString,
}

/// A line that was traced before.
pub fn isoline(level: f64, line: LineString) -> Isoline {
    Isoline { level, line }
}

impl Rings {
    /// The lines within `domain`, which must lie within [`Self::outline`], by rising level.
    pub fn lines(&self, domain: &Domain) -> Vec<Isoline> {
        let levels =
            self.classes.levels().par_iter().zip(self.pieces.as_ref().unwrap_or(&self.by_level));
        levels
            .flat_map(|(&level, rings)| {
                rings
                    .par_iter()
                    .flat_map_iter(|ring| clip(ring, domain))
                    .map(move |line| Isoline { level, line })
            })
            .collect()
    }
}

/// geo's own `clip` sweeps and snaps every vertex; cutting at the crossings leaves the rest as traced.
fn clip(ring: &LineString, domain: &Domain) -> Vec<LineString> {
    checkpoint();
    let points = &ring.0;
    let mut cuts: Vec<(usize, Coord)> = Vec::new();
    for (i, edge) in domain.edges_near(ring) {
        match line_intersection(Line::new(points[i], points[i + 1]), edge) {
            Some(LineIntersection::SinglePoint { intersection, .. }) => {
                cuts.push((i, intersection))
            }
            Some(LineIntersection::Collinear { intersection }) => {
                cuts.extend([(i, intersection.start), (i, intersection.end)])
            }
            None => {}
        }
    }
    let along = |&(i, at): &(usize, Coord)| (at.x - points[i].x).abs() + (at.y - points[i].y).abs();
    cuts.sort_by(|a, b| a.0.cmp(&b.0).then(along(a).total_cmp(&along(b))));
    cuts.insert(0, (0, points[0]));
    cuts.push((points.len() - 2, points[points.len() - 1]));

    let mut lines: Vec<Vec<Coord>> = Vec::new();
    let mut was_inside = false;
    for pair in cuts.windows(2) {
        let ((first, start), (last, end)) = (pair[0], pair[1]);
        let mut piece = [&[start], &points[first + 1..=last], &[end]].concat();
        piece.dedup();
        let middle = piece.len() / 2;
        if middle == 0 {
            continue;
        }
        let inside = domain.contains((piece[middle - 1] + piece[middle]) / 2.0);
        match lines.last_mut() {
            Some(line) if inside && was_inside => line.extend(&piece[1..]),
            _ if inside => lines.push(piece),
            _ => {}
        }
        was_inside = inside;
    }
    // The ring's first vertex is no real end.
    if let [first, .., last] = lines.as_mut_slice()
        && was_inside
        && ring.is_closed()
        && first[0] == points[0]
    {
        last.extend(&first[1..]);
        lines.swap_remove(0);
    }
    let is_speck = |line: &[Coord]| {
        line.iter().all(|at| (at.x - line[0].x).abs() + (at.y - line[0].y).abs() < domain.tolerance)
    };
    lines.into_iter().filter(|line| !is_speck(line)).map(LineString).collect()
}
