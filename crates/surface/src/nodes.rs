//! The positions of a rectangle of nodes, and blocks of it.

use crate::Tile;
use crate::lanes::WIDTH;
use crate::space::{Position, Space, combine, corners, mean_position, squared_chord};

const FLAT_KM: f64 = 500.0;

/// Positions row by row.
pub(crate) struct Nodes {
    pub(crate) order: Order,
    pub(crate) cols: usize,
    pub(crate) positions: Vec<Position>,
}

/// How the rows and columns lie on the ground.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    /// They follow the coordinate axes.
    Grid,
    /// They may bend.
    Lattice,
    /// In no lines: the nodes of a block only lie near each other.
    Scattered,
}

/// A rectangle of nodes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Block {
    pub(crate) col: usize,
    pub(crate) row: usize,
    pub(crate) cols: usize,
    pub(crate) rows: usize,
}

impl Nodes {
    pub(crate) fn of_tile(space: Space, tile: &Tile) -> Self {
        let columns: Vec<Position> =
            (0..tile.cols).map(|col| space.column_factors(tile.node(col as f64, 0.0).x)).collect();
        let mut positions = Vec::with_capacity(tile.cols * tile.rows);
        for row in 0..tile.rows {
            let factors = space.row_factors(tile.node(0.0, row as f64).y);
            positions.extend(columns.iter().map(|&column| combine(column, factors)));
        }
        Self { order: Order::Grid, cols: tile.cols, positions }
    }

    pub(crate) fn whole(&self) -> Block {
        Block { col: 0, row: 0, cols: self.cols, rows: self.positions.len() / self.cols }
    }

    /// The numbers of a block's nodes, row by row.
    pub(crate) fn numbers(&self, block: Block) -> impl Iterator<Item = usize> + '_ {
        (block.row..block.row + block.rows).flat_map(move |row| {
            let first = row * self.cols + block.col;
            first..first + block.cols
        })
    }

    /// The same for a block of up to sixteen. Spare lanes repeat the last.
    #[inline(always)]
    pub(crate) fn lanes_of(&self, block: Block) -> [usize; WIDTH] {
        let number = |col: usize, row: usize| (block.row + row) * self.cols + block.col + col;
        if (block.cols, block.rows) == (4, 4) {
            return std::array::from_fn(|lane| number(lane % 4, lane / 4));
        }
        let mut numbers = [number(block.cols - 1, block.rows - 1); WIDTH];
        for (lane, number) in numbers.iter_mut().zip(self.numbers(block)) {
            *lane = number;
        }
        numbers
    }

    /// The centre and radius of a ball that holds the block.
    pub(crate) fn enclose(&self, block: Block) -> (Position, f64) {
        if self.order == Order::Scattered {
            return self.enclose_scattered(block);
        }
        let node = |col: usize, row: usize| {
            self.positions[(block.row + row) * self.cols + block.col + col]
        };
        let middle = [
            node((block.cols - 1) / 2, (block.rows - 1) / 2),
            node(block.cols / 2, block.rows / 2),
        ];
        let centre = mean_position(middle.into_iter());
        let farther = |farthest: f64, at: Position| {
            let squared = squared_chord(centre, at);
            if squared > farthest { squared } else { farthest }
        };
        let (right, bottom) = (block.cols - 1, block.rows - 1);
        let to_corner = [node(0, 0), node(right, 0), node(0, bottom), node(right, bottom)]
            .into_iter()
            .fold(0.0, farther);
        // A larger block can wrap so far round the sphere that its farthest node is no corner.
        if self.order == Order::Grid && to_corner < FLAT_KM * FLAT_KM {
            return (centre, to_corner.sqrt());
        }
        (centre, self.numbers(block).map(|number| self.positions[number]).fold(0.0, farther).sqrt())
    }

    /// The ball about the block's bounding box.
    fn enclose_scattered(&self, block: Block) -> (Position, f64) {
        let (low, high) = corners(self.numbers(block).map(|number| self.positions[number]));
        let centre = mean_position([low, high].into_iter());
        (centre, squared_chord(centre, low).max(squared_chord(centre, high)).sqrt())
    }
}

impl Block {
    pub(crate) fn count(&self) -> usize {
        self.cols * self.rows
    }

    pub(crate) fn side(&self) -> usize {
        self.cols.max(self.rows)
    }

    /// Up to four parts, cut at a power of two so that the smallest blocks are full squares.
    pub(crate) fn quarters(self) -> impl Iterator<Item = Block> {
        let half = self.side().next_power_of_two() / 2;
        [(0, 0), (half, 0), (0, half), (half, half)]
            .into_iter()
            .filter(move |&(col, row)| col < self.cols && row < self.rows)
            .map(move |(col, row)| Block {
                col: self.col + col,
                row: self.row + row,
                cols: half.min(self.cols - col),
                rows: half.min(self.rows - row),
            })
    }
}
