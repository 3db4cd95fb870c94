//! The lines through a square of four by four nodes, as the `contour` crate traces them.
//!
//! Which edges they cross depends only on which nodes are high. So the crate traces each pattern the
//! first time that it is met, and never scans the grid. At a saddle it keeps the two high corners apart.

use std::sync::{LazyLock, OnceLock};

use geo::Coord;

use crate::Error;

/// Nodes along a pattern's side.
pub(crate) const NODES: usize = 4;

/// An edge that a line crosses: its first node, and whether it runs down from that or to the right.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Crossing {
    pub(crate) col: u8,
    pub(crate) row: u8,
    pub(crate) runs_down: bool,
}

/// Each is closed, or runs from the pattern's border to its border.
pub(crate) type Paths = [Vec<Crossing>];

/// `highs` has a bit for each node, row by row. With rows running down, the high side is on the left.
pub(crate) fn paths_of(highs: u16) -> Result<&'static Paths, Error> {
    type Traced = Result<Box<Paths>, String>;
    static KNOWN: LazyLock<Vec<OnceLock<Traced>>> =
        LazyLock::new(|| vec![OnceLock::new(); 1 << (NODES * NODES)]);
    let traced = KNOWN[usize::from(highs)].get_or_init(|| trace(highs));
    traced.as_deref().map_err(|cause| Error::Tracing(cause.clone()))
}

/// The crate closes every line along the frame, which is cut off again.
fn trace(highs: u16) -> Result<Box<Paths>, String> {
    let values: Vec<f64> = (0..NODES * NODES).map(|node| f64::from(highs >> node & 1)).collect();
    let frame = [0.0, NODES as f64];
    let on_frame = |middle: &Coord| frame.contains(&middle.x) || frame.contains(&middle.y);
    let mut paths = Vec::new();
    for mut ring in
        contour::contour_rings(&values, 0.5, NODES, NODES).map_err(|error| error.to_string())?
    {
        if let Some(first) = ring.iter().position(on_frame) {
            ring.pop();
            ring.rotate_left(first);
        }
        for middles in ring.split(on_frame).filter(|middles| middles.len() > 1) {
            paths.push(middles.iter().map(crossing_at).collect());
        }
    }
    Ok(paths.into())
}

/// The crate puts node (col, row) at (col + ½, row + ½), and a vertex midway between two.
fn crossing_at(middle: &Coord) -> Crossing {
    let [col, row] = [middle.x, middle.y].map(|place| (place - 0.25) as u8);
    Crossing { col, row, runs_down: middle.y.fract() == 0.0 }
}
