//! Sums a radial kernel over all stations at scattered places, as `far_field` does at a tile's nodes.

use geo::{BoundingRect, Coord, LineString};
use rayon::prelude::*;

use crate::chebyshev::{Frame, NODES};
use crate::far_field::{Kernel, Source, absorb_distant, add_directly};
use crate::nodes::Block;
use crate::space::Position;
use crate::{Grid, Space};

/// The places are sorted into the blocks of an imagined grid with so many cells along a side.
const SIDE: usize = 1 << 20;
/// Quartering costs about as much as summing directly at this many places.
const FEW_PLACES: usize = 4 * NODES;

/// The N sums at each of `places`.
pub(crate) fn sum_at_places<const N: usize>(
    kernel: &impl Kernel,
    sources: &[Source<N>],
    space: Space,
    places: &[Coord],
) -> Vec<[f64; N]> {
    let Some(extent) = LineString::from(places.to_vec()).bounding_rect() else { return Vec::new() };
    let cell = extent.width().max(extent.height()).max(1e-6) / SIDE as f64;
    let grid = Grid::square(extent.min().x, extent.max().y, cell, SIDE, SIDE);
    let scatter = Scatter { kernel, space, places, grid };
    let whole = Block { col: 0, row: 0, cols: SIDE, rows: SIDE };
    let mut sums = scatter.descend(
        &scatter.frame(whole),
        (0..places.len()).collect(),
        sources,
        vec![[0.0; N]; NODES],
    );
    sums.sort_unstable_by_key(|&(place, _)| place);
    sums.into_iter().map(|(_, sums)| sums).collect()
}

struct Scatter<'a, K> {
    kernel: &'a K,
    space: Space,
    places: &'a [Coord],
    grid: Grid,
}

impl<K: Kernel> Scatter<'_, K> {
    fn position(&self, col: f64, row: f64) -> Position {
        self.space.position(self.grid.whole().node(col, row))
    }

    fn frame(&self, block: Block) -> Frame {
        Frame::new(block, &|col, row| self.position(col, row))
    }

    /// A place's fractional column and row, which are whole at a cell's centre.
    fn cell_of(&self, place: usize) -> (f64, f64) {
        let (Coord { x, y }, Grid { west, north, cell, .. }) = (self.places[place], self.grid);
        ((x - west) / cell - 0.5, (north - y) / cell - 0.5)
    }

    /// The sums at the places numbered in `inside`. `far` holds, at the block's Chebyshev nodes, the
    /// sum over the stations not in `sources`.
    fn descend<const N: usize>(
        &self,
        frame: &Frame,
        inside: Vec<usize>,
        sources: &[Source<N>],
        mut far: Vec<[f64; N]>,
    ) -> Vec<(usize, [f64; N])> {
        let block = frame.block;
        let place = |col, row| self.position(col, row);
        let near = absorb_distant(self.kernel, frame, &place, sources, &mut far);

        if inside.len() > FEW_PLACES && block.side() > 1 {
            let middle = |first: usize| (first + block.side() / 2) as f64 - 0.5;
            let mut parts: Vec<_> = block.quarters().map(|part| (part, Vec::new())).collect();
            for place in inside {
                let (col, row) = self.cell_of(place);
                let quarter =
                    usize::from(col > middle(block.col)) + 2 * usize::from(row > middle(block.row));
                parts[quarter].1.push(place);
            }
            return parts
                .into_par_iter()
                .filter(|(_, inside)| !inside.is_empty())
                .flat_map_iter(|(part, inside)| {
                    let part = self.frame(part);
                    self.descend(&part, inside, &near, frame.at_nodes_of(&part, &far))
                })
                .collect();
        }
        let mut sums: Vec<_> =
            inside.iter().map(|&place| frame.at(self.cell_of(place), &far)).collect();
        let positions: Vec<_> =
            inside.iter().map(|&place| self.space.position(self.places[place])).collect();
        add_directly(self.kernel, &near, &positions, &mut sums);
        inside.into_iter().zip(sums).collect()
    }
}
