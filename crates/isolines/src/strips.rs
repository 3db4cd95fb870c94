//! Feeds the `contour` crate in tiles and joins the pieces.
//!
//! The crate reads the whole grid for every level on one thread, closes every line along the
//! frame, and knows no nodata. So it gets small tiles, each with only the levels that cross it;
//! the frame is cut off; and only its topology is kept, as the cell edges that a line crosses.
//! At a saddle it always keeps the two high corners apart.

use std::collections::HashMap;

use geo::Coord;
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::Error;

/// Squares along a tile's side.
const SIDE: usize = 32;
/// One ring of nodes carries the values past the edge, and one below every level closes the lines.
const PADDING: isize = 2;

/// The two nodes of an edge that a line crosses: their places in cells, and their values.
pub(crate) type Edge = [(Coord, f64); 2];

/// A piece of a line, with the edges that it starts and ends on.
struct Piece {
    level: usize,
    start: (i64, i64),
    end: (i64, i64),
    points: Vec<Coord>,
}

/// For each of the rising `levels`, the closed rings around the nodes at or above it, in cells from
/// the raster's first corner. With rows running down, the high side is on the left.
pub(crate) fn trace(
    (cols, rows): (usize, usize),
    node: impl Fn(isize, isize) -> f32 + Sync,
    levels: &[f64],
    crossing: impl Fn(Edge, f64) -> Coord + Sync,
) -> Result<Vec<Vec<Vec<Coord>>>, Error> {
    let starts =
        |size: usize| (-PADDING..size as isize + PADDING - 1).step_by(SIDE).collect::<Vec<_>>();
    let (lefts, tops) = (starts(cols), starts(rows));
    let strip = |&top: &isize| {
        let mut pieces = Vec::new();
        let mut values = Vec::new();
        for &left in &lefts {
            checkpoint();
            values.clear();
            for row in top..=top + SIDE as isize {
                values
                    .extend((left..left + 1 + SIDE as isize).map(|col| f64::from(node(col, row))));
            }
            let tile = Tile { corner: Coord { x: left as f64, y: top as f64 }, values: &values };
            tile.trace(levels, &crossing, &mut pieces)?;
        }
        Ok(pieces)
    };
    let strips: Vec<Vec<Piece>> = tops.par_iter().map(strip).collect::<Result<_, Error>>()?;
    let mut by_level: Vec<Vec<Piece>> = levels.iter().map(|_| Vec::new()).collect();
    strips.into_iter().flatten().for_each(|piece| by_level[piece.level].push(piece));
    Ok(by_level.into_par_iter().map(join).collect())
}

/// Neighbouring tiles share a row or column of nodes.
struct Tile<'a> {
    corner: Coord,
    values: &'a [f64],
}

impl Tile<'_> {
    const NODES: usize = SIDE + 1;

    fn trace(
        &self,
        levels: &[f64],
        crossing: &impl Fn(Edge, f64) -> Coord,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Error> {
        let (min, max) =
            self.values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(min, max), &value| {
                (if value < min { value } else { min }, if value > max { value } else { max })
            });
        let frame = [0.0, Self::NODES as f64];
        let on_frame = |middle: &Coord| frame.contains(&middle.x) || frame.contains(&middle.y);
        let [first, last] = [min, max].map(|value| levels.partition_point(|&level| level <= value));
        for (level, &height) in (first..).zip(&levels[first..last]) {
            let rings = contour::contour_rings(self.values, height, Self::NODES, Self::NODES);
            for mut ring in rings.map_err(|error| Error::Tracing(error.to_string()))? {
                if let Some(first) = ring.iter().position(on_frame) {
                    ring.pop();
                    ring.rotate_left(first);
                }
                for middles in ring.split(on_frame).filter(|middles| middles.len() > 1) {
                    pieces.push(Piece {
                        level,
                        start: self.key(middles[0]),
                        end: self.key(middles[middles.len() - 1]),
                        points: middles
                            .iter()
                            .map(|&middle| crossing(self.edge(middle), height))
                            .collect(),
                    });
                }
            }
        }
        Ok(())
    }

    fn key(&self, middle: Coord) -> (i64, i64) {
        let doubled = (self.corner + middle) * 2.0;
        (doubled.x as i64, doubled.y as i64)
    }

    /// The crate puts node (col, row) at (col + ½, row + ½), and a vertex midway between two.
    fn edge(&self, middle: Coord) -> Edge {
        [-0.25, 0.25].map(|nudge| {
            let (col, row) = ((middle.x + nudge) as u32, (middle.y + nudge) as u32);
            let place = self.corner + Coord { x: f64::from(col) + 0.5, y: f64::from(row) + 0.5 };
            (place, self.values[row as usize * Self::NODES + col as usize])
        })
    }
}

fn join(mut pieces: Vec<Piece>) -> Vec<Vec<Coord>> {
    let open = pieces.iter().enumerate().filter(|(_, piece)| piece.start != piece.end);
    let by_start: HashMap<_, usize> = open.map(|(number, piece)| (piece.start, number)).collect();
    let mut rings = Vec::new();
    for first in 0..pieces.len() {
        let mut ring = std::mem::take(&mut pieces[first].points);
        if ring.is_empty() {
            continue;
        }
        let mut end = pieces[first].end;
        while let Some(&next) = by_start.get(&end).filter(|&&next| !pieces[next].points.is_empty())
        {
            ring.extend(&std::mem::take(&mut pieces[next].points)[1..]);
            end = pieces[next].end;
        }
        rings.push(ring);
    }
    rings
}
