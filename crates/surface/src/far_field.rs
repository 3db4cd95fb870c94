//! Sums a radial kernel over all stations at every node of a tile, without the full cost.
//!
//! Seen from a block, the sum over distant stations is smooth, so it is evaluated at a few
//! Chebyshev nodes and interpolated. Each quarter of the block inherits that interpolant and adds
//! the stations that have become distant; only the nearest are summed node by node.

use skewmap_interrupt::checkpoint;

use crate::chebyshev::{Frame, NODES, Place};
use crate::lanes::{Lanes, Places, WIDTH, anchored, each, with_simd};
use crate::nodes::Nodes;
use crate::space::{Position, squared_chord};

/// A station is distant from a block when it is so many radii from the centre.
const DISTANT_RADII: f64 = 2.0;
/// From so many radii on, a frame of this smaller order errs no more.
const REMOTE_RADII: f64 = 6.0;
const REMOTE_ORDER: usize = 7;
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

    /// Whether it is smooth over a ball of this radius even with the station inside.
    fn has_no_kink(&self, _radius: f64) -> bool {
        false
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
    tile.descend(&Frame::new(nodes.whole(), place), sources, vec![[0.0; N]; NODES]);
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
                let values = anchored(kernel.at(anchored(places.squared_chords(from))));
                match <&mut Lanes>::try_from(&mut *out) {
                    Ok(whole) => *whole = values,
                    Err(_) => out.copy_from_slice(&values[..out.len()]),
                }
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
    fn descend(&mut self, frame: &Frame, sources: &[Source<N>], mut far: Vec<[f64; N]>) {
        let block = frame.block;
        let near = absorb_distant(self.kernel, frame, self.place, sources, &mut far);

        if block.side() > SMALLEST_SIDE && near.len() > FEW_STATIONS {
            for part in block.quarters() {
                let part = Frame::new(part, self.place);
                self.descend(&part, &near, frame.at_nodes_of(&part, &far));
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
    place: Place,
    sources: &[Source<N>],
    far: &mut [[f64; N]],
) -> Vec<Source<N>> {
    let (mut near, mut distant, mut remote) = (Vec::new(), Vec::new(), Vec::new());
    for &source in sources {
        if is_remote(kernel, frame, source.position) {
            remote.push(source);
        } else if is_distant(kernel, frame, source.position, DISTANT_RADII) {
            distant.push(source);
        } else {
            near.push(source);
        }
    }
    if !remote.is_empty() {
        let coarse = Frame::<REMOTE_ORDER>::new(frame.block, place);
        let mut sums = vec![[0.0; N]; coarse.nodes.len()];
        add_directly(kernel, &remote, &coarse.nodes, &mut sums);
        let sums = coarse.at_nodes_of(frame, &sums);
        for (sum, part) in far.as_flattened_mut().iter_mut().zip(sums.as_flattened()) {
            *sum += part;
        }
    }
    add_directly(kernel, &distant, &frame.nodes, far);
    near
}

/// Whether a station's term can be interpolated over `frame`, given how many radii away it must be.
pub(crate) fn is_distant<const SIDE: usize>(
    kernel: &impl Kernel,
    frame: &Frame<SIDE>,
    at: Position,
    radii: f64,
) -> bool {
    let is_far = squared_chord(frame.centre, at) > radii * radii * frame.radius * frame.radius;
    is_far && kernel.is_smooth(frame.centre, frame.radius, at) || kernel.has_no_kink(frame.radius)
}

/// The kernel must be smooth over a ball that is as much wider as the station is farther.
fn is_remote(kernel: &impl Kernel, frame: &Frame, at: Position) -> bool {
    let radius = frame.radius * REMOTE_RADII / DISTANT_RADII;
    squared_chord(frame.centre, at) > (DISTANT_RADII * radius).powi(2)
        && kernel.is_smooth(frame.centre, radius, at)
}

/// Whether great-circle distance from `station` is smooth over a ball: it has a second kink at
/// the antipode.
pub(crate) fn clear_of_antipode(centre: Position, radius: f64, station: Position) -> bool {
    squared_chord(centre, station.map(|part| -part)) > 4.0 * radius * radius
}
