//! Directions across flats: towards their outlets, and away from the higher ground around them.
//!
//! The rule is Garbrecht and Martz's (1997), in the form of Barnes, Lehman and Mulla (2014). It keeps a
//! stream in the middle of its valley.

use crate::cells::Cells;
use crate::directions::NOWHERE;

/// In place of a direction, while a flat is worked on: how far the work has come with a cell.
const FOUND: u8 = 10;
const MEASURED_FROM_ABOVE: u8 = 11;
const MEASURED_FROM_BELOW: u8 = 12;

/// Gives a direction to each cell that has none. `heights` must have no depression.
pub(crate) fn drain(cells: &Cells, mut heights: Vec<f32>, directions: &mut [u8]) {
    let mut flat = Flat::default();
    for cell in 0..cells.count() {
        if directions[cell] == NOWHERE {
            flat.find(cell, cells, &heights, directions);
            flat.tilt(cells, &mut heights, directions);
            flat.direct(cells, &heights, directions);
        }
    }
}

/// One flat at a time. Its lists keep their memory for the next.
#[derive(Default)]
struct Flat {
    members: Vec<u32>,
    /// Those beside higher ground.
    from_above: Vec<u32>,
    /// Those beside a cell of the same height that drains.
    from_below: Vec<u32>,
    /// Of each member, in order.
    ways: Vec<u8>,
}

impl Flat {
    fn find(&mut self, start: usize, cells: &Cells, heights: &[f32], directions: &mut [u8]) {
        self.members.clear();
        self.from_above.clear();
        self.from_below.clear();
        self.ways.clear();
        self.members.push(start as u32);
        directions[start] = FOUND;
        while let Some(&cell) = self.members.get(self.ways.len()) {
            let mut is_beside_higher = false;
            let mut way_out = NOWHERE;
            for (way, other) in (0..).zip(cells.neighbours(cell as usize)) {
                if directions[other] == NOWHERE {
                    directions[other] = FOUND;
                    self.members.push(other as u32);
                } else if heights[other] > heights[start] {
                    is_beside_higher = true;
                } else if directions[other] != FOUND && is_shorter(way, way_out) {
                    way_out = way;
                }
            }
            self.ways.push(way_out);
            if is_beside_higher {
                self.from_above.push(cell);
            }
            if way_out != NOWHERE {
                self.from_below.push(cell);
            }
        }
    }

    /// Puts a slope in place of the members' heights, which no other flat will read. Steps from below
    /// count twice, so that each member has a lower neighbour.
    fn tilt(&mut self, cells: &Cells, heights: &mut [f32], directions: &mut [u8]) {
        for &cell in &self.members {
            heights[cell as usize] = 0.0;
        }
        let mut spread = |queue: &mut Vec<u32>, mark: u8, rise: f32| {
            for &cell in queue.iter() {
                directions[cell as usize] = mark;
            }
            let mut ring = 0..queue.len();
            let mut height = 0.0;
            while !ring.is_empty() {
                for place in ring.clone() {
                    let cell = queue[place] as usize;
                    heights[cell] += height;
                    for other in cells.neighbours(cell) {
                        if (FOUND..mark).contains(&directions[other]) {
                            directions[other] = mark;
                            queue.push(other as u32);
                        }
                    }
                }
                ring = ring.end..queue.len();
                height += rise;
            }
        };
        spread(&mut self.from_above, MEASURED_FROM_ABOVE, -1.0);
        spread(&mut self.from_below, MEASURED_FROM_BELOW, 2.0);
    }

    fn direct(&mut self, cells: &Cells, heights: &[f32], directions: &mut [u8]) {
        let per_metre = cells.size_of(self.members[0] as usize).inverse_distances();
        for (&cell, way) in self.members.iter().zip(&mut self.ways) {
            if *way != NOWHERE {
                continue;
            }
            let mut steepest = 0.0;
            for (direction, other) in (0..).zip(cells.neighbours(cell as usize)) {
                let slope =
                    (heights[cell as usize] - heights[other]) * per_metre[usize::from(direction)];
                if directions[other] == MEASURED_FROM_BELOW && slope > steepest {
                    steepest = slope;
                    *way = direction;
                }
            }
        }
        for (&cell, &way) in self.members.iter().zip(&self.ways) {
            directions[cell as usize] = way;
        }
    }
}

/// Whether a way is the first found, or is straight where that one is diagonal.
fn is_shorter(way: u8, known: u8) -> bool {
    known == NOWHERE || way % 2 < known % 2
}
