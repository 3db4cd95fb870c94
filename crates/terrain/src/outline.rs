//! The outer sides of a set of cells, joined into valid polygons.
//!
//! Cells that share only a corner go into separate polygons, and no ring touches itself.

use std::collections::HashMap;

use geo::{Area, Contains, Coord, LineString, MultiPolygon, Polygon};

use crate::cells::{Cells, STEPS};

/// A side of a cell, which lies on its right when the first row is at the top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Side {
    /// The cell at whose first corner it starts.
    from: u32,
    heading: u8,
}

impl Side {
    /// That which faces east, south, west or north.
    pub(crate) fn of(cells: &Cells, cell: usize, facing: u8) -> Self {
        let corners = [cell + 1, cell + cells.cols + 1, cell + cells.cols, cell];
        Self { from: corners[usize::from(facing / 2)] as u32, heading: (facing + 2) % 8 }
    }

    /// The centre of its cell.
    fn inside(self, cells: &Cells) -> Coord {
        let (col, row) = STEPS[usize::from(self.heading) + 1];
        cells.corner(self.from as usize) + Coord { x: col as f64, y: row as f64 } / 2.0
    }
}

/// In columns and rows.
pub(crate) fn polygons(cells: &Cells, mut sides: Vec<Side>) -> MultiPolygon {
    sides.sort_unstable();
    let mut shells = Vec::new();
    let mut holes = Vec::new();
    for ring in rings(cells, &sides) {
        let polygon = Polygon::new(corners_of(cells, &ring), Vec::new());
        if polygon.signed_area() > 0.0 {
            shells.push(polygon);
        } else {
            holes.push((ring[0].inside(cells), polygon.into_inner().0));
        }
    }
    // A hole belongs to the smallest shell around it.
    shells.sort_by_cached_key(|shell| shell.signed_area() as u64);
    let mut polygons = shells.clone();
    for (beside, hole) in holes {
        if let Some(shell) = shells.iter().position(|shell| shell.contains(&beside)) {
            polygons[shell].interiors_push(hole);
        }
    }
    polygons.reverse();
    MultiPolygon(polygons)
}

/// `sides` are in order.
fn rings(cells: &Cells, sides: &[Side]) -> Vec<Vec<Side>> {
    let mut rings = Vec::new();
    let mut is_used = vec![false; sides.len()];
    for mut number in 0..sides.len() {
        let mut path: Vec<Side> = Vec::new();
        let mut place_of_corner: HashMap<u32, usize> = HashMap::new();
        while !is_used[number] {
            is_used[number] = true;
            let side = sides[number];
            place_of_corner.insert(side.from, path.len());
            path.push(side);
            let end = cells.neighbour(side.from as usize, side.heading) as u32;
            if let Some(&start) = place_of_corner.get(&end) {
                let ring = path.split_off(start);
                for side in &ring {
                    place_of_corner.remove(&side.from);
                }
                rings.push(ring);
            }
            // Where two sides go on, the turn to the right stays with the same cell.
            let to_the_right = Side { from: end, heading: (side.heading + 2) % 8 };
            number = sides
                .binary_search(&to_the_right)
                .unwrap_or_else(|_| sides.partition_point(|other| other.from < end));
        }
    }
    rings
}

/// Only where the ring turns.
fn corners_of(cells: &Cells, ring: &[Side]) -> LineString {
    let mut corners = Vec::new();
    let mut heading = ring[ring.len() - 1].heading;
    for side in ring {
        if side.heading != heading {
            corners.push(cells.corner(side.from as usize));
        }
        heading = side.heading;
    }
    LineString(corners)
}
