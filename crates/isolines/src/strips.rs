//! Follows each level through a raster's small squares, a strip of them at a time, and joins the strips.

use std::collections::HashMap;

use geo::Coord;
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::Error;
use crate::level_finder::LevelFinder;
use crate::patterns::{Crossing, NODES, Paths, paths_of};

/// Neighbouring squares share a row or column of nodes, so each has this many cells along a side.
const STEP: usize = NODES - 1;
/// The rows of squares in a strip.
const HEIGHT: usize = 16;
/// One ring of nodes carries the values past the edge, and one below every level closes the lines.
pub(crate) const PADDING: isize = 2;

/// The two nodes of an edge that a line crosses: their places in cells, and their values.
pub(crate) type Edge = [(Coord, f64); 2];

/// A line within one strip. Unless it is closed, it starts and ends on edges of the strip's top or
/// bottom, which are known by their first node's column and row.
struct Piece {
    level: usize,
    ends: Option<[(usize, isize); 2]>,
    points: Vec<Coord>,
}

/// For each of the rising `levels`, the closed rings around the nodes at or above it, in cells from
/// the raster's first corner. With rows running down, the high side is on the left.
///
/// `read_row` fills a row of nodes from the column -[`PADDING`] on.
pub(crate) fn trace(
    (cols, rows): (usize, usize),
    read_row: impl Fn(isize, &mut [f32]) + Sync,
    levels: &[f32],
    crossing: impl Fn(Edge, f64) -> Coord + Sync,
) -> Result<Vec<Vec<Vec<Coord>>>, Error> {
    let width = (cols + 2 * PADDING as usize - 1).div_ceil(STEP);
    let tops: Vec<isize> = (-PADDING..rows as isize + PADDING - 1).step_by(STEP * HEIGHT).collect();
    let new = || Strip { levels, width, ..Strip::default() };
    let pieces = |strip: &mut Strip, &top: &isize| {
        checkpoint();
        strip.read(top, &read_row)?;
        Ok(strip.pieces(&crossing))
    };
    let strips: Vec<Vec<Piece>> =
        tops.par_iter().map_init(new, pieces).collect::<Result<_, Error>>()?;
    let mut by_level: Vec<Vec<Piece>> = levels.iter().map(|_| Vec::new()).collect();
    for piece in strips.into_iter().flatten() {
        by_level[piece.level].push(piece);
    }
    Ok(by_level.into_par_iter().map(join).collect())
}

#[derive(Default)]
struct Strip<'a> {
    levels: &'a [f32],
    /// In squares.
    width: usize,
    /// The raster's row of its first nodes.
    top: isize,
    nodes: Vec<f32>,
    /// Square by square, and within one by rising level.
    passages: Vec<Passage>,
    /// For each square, what to add to a level's number to find its passage.
    offsets: Vec<isize>,
}

/// One level in one square.
#[derive(Clone, Copy)]
struct Passage {
    /// The square's column and row in the strip.
    square: (u32, u32),
    level: u32,
    paths: &'static Paths,
    /// A bit for each path.
    followed: u16,
}

impl Strip<'_> {
    fn row_length(&self) -> usize {
        STEP * self.width + 1
    }

    fn read(&mut self, top: isize, read_row: &impl Fn(isize, &mut [f32])) -> Result<(), Error> {
        let length = self.row_length();
        self.top = top;
        self.nodes.resize(length * (STEP * HEIGHT + 1), 0.0);
        for (row, nodes) in (top..).zip(self.nodes.chunks_mut(length)) {
            read_row(row, nodes);
        }
        self.passages.clear();
        self.offsets.resize(self.width * HEIGHT, 0);
        let (mut lows, mut highs) = (vec![0.0; length], vec![0.0; length]);
        let mut finder = LevelFinder::new(self.levels);
        for row in 0..HEIGHT {
            let rows: [&[f32]; NODES] =
                std::array::from_fn(|own| &self.nodes[(STEP * row + own) * length..][..length]);
            for col in 0..length {
                let column = [rows[0][col], rows[1][col], rows[2][col], rows[3][col]];
                (lows[col], highs[col]) = (least(&column), greatest(&column));
            }
            for col in 0..self.width {
                let own = STEP * col..STEP * col + NODES;
                let first = finder.levels_up_to(least(&lows[own.clone()]));
                let greatest = greatest(&highs[own.clone()]);
                self.offsets[row * self.width + col] =
                    self.passages.len() as isize - first as isize;
                for (level, &height) in self.levels.iter().enumerate().skip(first) {
                    if height > greatest {
                        break;
                    }
                    let mut pattern = 0;
                    for (row, nodes) in rows.iter().enumerate() {
                        for (col, &value) in nodes[own.clone()].iter().enumerate() {
                            pattern |= u16::from(value >= height) << (NODES * row + col);
                        }
                    }
                    let square = (col as u32, row as u32);
                    self.passages.push(Passage {
                        square,
                        level: level as u32,
                        paths: paths_of(pattern)?,
                        followed: 0,
                    });
                }
            }
        }
        Ok(())
    }

    /// Those that come in from another strip are followed first, so that the rest are closed.
    fn pieces(&mut self, crossing: &impl Fn(Edge, f64) -> Coord) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut points = Vec::new();
        for takes_closed in [false, true] {
            for number in 0..self.passages.len() {
                let Passage { square, level, paths, .. } = self.passages[number];
                if !takes_closed && square.1 != 0 && square.1 as usize != HEIGHT - 1 {
                    continue;
                }
                for (path, edges) in paths.iter().enumerate() {
                    if self.passages[number].followed >> path & 1 == 1 {
                        continue;
                    }
                    let start = self.on_border(square, edges[0]);
                    if start.is_some() || takes_closed {
                        let end = self.follow(number, path, crossing, &mut points);
                        let ends = start.zip(end).map(Into::into);
                        pieces.push(Piece { level: level as usize, ends, points: points.clone() });
                    }
                }
            }
        }
        pieces
    }

    /// Goes on from one path of a passage until the line closes, or leaves by the edge that it returns.
    fn follow(
        &mut self,
        mut number: usize,
        mut path: usize,
        crossing: &impl Fn(Edge, f64) -> Coord,
        points: &mut Vec<Coord>,
    ) -> Option<(usize, isize)> {
        let level = self.passages[number].level as usize;
        let height = f64::from(self.levels[level]);
        points.clear();
        while self.passages[number].followed >> path & 1 == 0 {
            self.passages[number].followed |= 1 << path;
            let Passage { square, paths, .. } = self.passages[number];
            let edges = &paths[path];
            for &edge in &edges[usize::from(!points.is_empty())..] {
                points.push(crossing(self.edge(square, edge), height));
            }
            let last = edges[edges.len() - 1];
            let end = self.on_border(square, last);
            if end.is_some() || last == edges[0] {
                return end;
            }
            let ((col, row), entry) = beyond(square, last);
            number =
                level.wrapping_add_signed(self.offsets[row as usize * self.width + col as usize]);
            path = self.passages[number].paths.iter().position(|edges| edges[0] == entry)?;
        }
        None
    }

    /// None for an edge that is not on the strip's top or bottom.
    fn on_border(&self, square: (u32, u32), edge: Crossing) -> Option<(usize, isize)> {
        let (col, row) = first_node(square, edge);
        let is_on_border = !edge.runs_down && (row == 0 || row == STEP * HEIGHT);
        is_on_border.then_some((col, self.top + row as isize))
    }

    fn edge(&self, square: (u32, u32), edge: Crossing) -> Edge {
        let (col, row) = first_node(square, edge);
        let down = usize::from(edge.runs_down);
        [(col, row), (col + 1 - down, row + down)].map(|(col, row)| {
            let place = Coord {
                x: (col as isize - PADDING) as f64 + 0.5,
                y: (self.top + row as isize) as f64 + 0.5,
            };
            (place, f64::from(self.nodes[row * self.row_length() + col]))
        })
    }
}

/// An edge's, as a column and row of its strip.
fn first_node((col, row): (u32, u32), edge: Crossing) -> (usize, usize) {
    (STEP * col as usize + usize::from(edge.col), STEP * row as usize + usize::from(edge.row))
}

/// The square on the other side of an edge of a square's border, and that edge as it knows it.
fn beyond((col, row): (u32, u32), edge: Crossing) -> ((u32, u32), Crossing) {
    const LAST: u8 = STEP as u8;
    match edge {
        Crossing { runs_down: true, col: 0, .. } => {
            ((col - 1, row), Crossing { col: LAST, ..edge })
        }
        Crossing { runs_down: true, .. } => ((col + 1, row), Crossing { col: 0, ..edge }),
        Crossing { row: 0, .. } => ((col, row - 1), Crossing { row: LAST, ..edge }),
        Crossing { .. } => ((col, row + 1), Crossing { row: 0, ..edge }),
    }
}

/// No node is NaN, and a plain comparison is quicker than `min`.
fn least(values: &[f32]) -> f32 {
    values[1..].iter().fold(values[0], |least, &value| if value < least { value } else { least })
}

fn greatest(values: &[f32]) -> f32 {
    values[1..].iter().fold(values[0], |most, &value| if value > most { value } else { most })
}

fn join(mut pieces: Vec<Piece>) -> Vec<Vec<Coord>> {
    let starts =
        pieces.iter().enumerate().filter_map(|(number, piece)| Some((piece.ends?[0], number)));
    let by_start: HashMap<_, usize> = starts.collect();
    let mut rings = Vec::new();
    for first in 0..pieces.len() {
        let mut ring = std::mem::take(&mut pieces[first].points);
        if ring.is_empty() {
            continue;
        }
        let mut last = first;
        while let Some(&next) = pieces[last].ends.and_then(|[_, end]| by_start.get(&end))
            && next != first
        {
            ring.extend(std::mem::take(&mut pieces[next].points).iter().skip(1));
            last = next;
        }
        rings.push(ring);
    }
    rings
}
