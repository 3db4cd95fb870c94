//! Sums a radial kernel over all stations at every node of a tile, without the full cost.
//!
//! Seen from a block, the sum over distant stations is smooth, so it is evaluated at a few
//! Chebyshev nodes and interpolated. Each quarter of the block inherits that interpolant and adds
//! the stations that have become distant; only the nearest are summed node by node.

use skewmap_interrupt::checkpoint;

use crate::chebyshev::{Frame, NODES, Place};
use crate::lanes::{Lanes, Places, WIDTH, anchored, each, with_simd};
use crate::nodes::{Block, Nodes};
use crate::space::{Position, squared_chord};

/// A station is distant from a block when it is so many radii from the centre.
const DISTANT_RADII: f64 = 2.0;
const SMALLEST_SIDE: usize = 16;
/// Quartering costs about as much as summing this many stations directly.
const FEW_STATIONS: usize = 16;

/// A function of distance.
pub(crate) trait Kernel: Sync {
    /// Its values at squared chords. Must be inlined.
    fn at(&self, squared_chords: Lanes) -> Lanes;

    /// Whether it is smooth over a ball, apart from its kink at the station itself.
    fn is_smooth(&self, _centre: Position, _radius: f64, _station: Position) -> bool {
        true
    }
}

/// A station with its coefficient in each of N sums.
#[derive(Clone, Copy)]
pub(crate) struct Source<const N: usize> {
    pub(crate) position: Position,
    pub(crate) charges: [f64; N],
}

/// The N sums at each of `nodes`.
pub(crate) fn sum_on_tile<const N: usize>(
    kernel: &impl Kernel,
    sources: &[Source<N>],
    nodes: &Nodes,
    place: Place,
) -> Vec<[f64; N]> {
    let mut tile = TileSum { kernel, nodes, place, sums: vec![[0.0; N]; nodes.positions.len()] };
    tile.descend(nodes.whole(), sources, vec![[0.0; N]; NODES]);
    tile.sums
}

/// Adds every source's term to the sums at `positions`.
pub(crate) fn add_directly<const N: usize>(
    kernel: &impl Kernel,
    sources: &[Source<N>],
    positions: &[Position],
    sums: &mut [[f64; N]],
) {
    checkpoint();
    with_simd(
        #[inline(always)]
        || {
            for (chunk, sums) in positions.chunks(WIDTH).zip(sums.chunks_mut(WIDTH)) {
                let places = Places::gather(chunk.len(), |i| chunk[i]);
                let mut totals = [[0.0; WIDTH]; N];
                for source in sources {
                    let terms =
                        anchored(kernel.at(anchored(places.squared_chords(source.position))));
                    for (total, charge) in totals.iter_mut().zip(source.charges) {
                        *total = anchored(each(|i| total[i] + charge * terms[i]));
                    }
                }
                for (lane, sum) in sums.iter_mut().enumerate() {
                    sum.iter_mut().zip(&totals).for_each(|(sum, total)| *sum += total[lane]);
                }
            }
        },
    );
}

/// Writes the kernel between `from` and each of `places` into `out`.
pub(crate) fn evaluate(kernel: &impl Kernel, from: Position, places: &[Places], out: &mut [f64]) {
    with_simd(
        #[inline(always)]
        || {
            for (places, out) in places.iter().zip(out.chunks_mut(WIDTH)) {
                out.copy_from_slice(&kernel.at(places.squared_chords(from))[..out.len()]);
            }
        },
    );
}

struct TileSum<'a, K, const N: usize> {
    kernel: &'a K,
    nodes: &'a Nodes,
    place: Place<'a>,
    sums: Vec<[f64; N]>,
}

impl<K: Kernel, const N: usize> TileSum<'_, K, N> {
    /// `far` holds, at the block's Chebyshev nodes, the sum over the stations not in `sources`.
    fn descend(&mut self, block: Block, sources: &[Source<N>], mut far: Vec<[f64; N]>) {
        let frame = Frame::new(block, self.place);
        let near = absorb_distant(self.kernel, &frame, sources, &mut far);

        if block.side() > SMALLEST_SIDE && near.len() > FEW_STATIONS {
            for part in block.quarters() {
                self.descend(part, &near, frame.at_nodes_of(part, &far));
            }
            return;
        }
        let mut sums = frame.at_cells(&far);
        let positions: Vec<_> =
            self.nodes.numbers(block).map(|i| self.nodes.positions[i]).collect();
        add_directly(self.kernel, &near, &positions, &mut sums);
        self.nodes.numbers(block).zip(sums).for_each(|(number, sum)| self.sums[number] = sum);
    }
}

/// Adds the distant sources to `far`, the sums at the frame's nodes, and returns the others.
pub(crate) fn absorb_distant<const N: usize>(
    kernel: &impl Kernel,
    frame: &Frame,
    sources: &[Source<N>],
    far: &mut [[f64; N]],
) -> Vec<Source<N>> {
    let (distant, near): (Vec<_>, Vec<_>) = sources
        .iter()
        .partition(|source| is_distant(kernel, frame, source.position, DISTANT_RADII));
    add_directly(kernel, &distant, &frame.nodes, far);
    near
}

/// Whether a station's term can be interpolated over `frame`, given how many radii away it must be.
pub(crate) fn is_distant(kernel: &impl Kernel, frame: &Frame, at: Position, radii: f64) -> bool {
    squared_chord(frame.centre, at) > radii * radii * frame.radius * frame.radius
        && kernel.is_smooth(frame.centre, frame.radius, at)
}

/// Whether great-circle distance from `station` is smooth over a ball: it has a second kink at
/// the antipode.
pub(crate) fn clear_of_antipode(centre: Position, radius: f64, station: Position) -> bool {
    squared_chord(centre, station.map(|part| -part)) > 4.0 * radius * radius
}
