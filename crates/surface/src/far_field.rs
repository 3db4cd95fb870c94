//! Sums a radial kernel over all stations at every node of a tile, without the full cost.
//!
//! Seen from a block, the sum over distant stations is smooth, so it is evaluated at a few
//! Chebyshev nodes and interpolated. Each quarter of the block inherits that interpolant and adds
//! the stations that have become distant; only the nearest are summed node by node.

use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::lanes::{Lanes, Places, WIDTH, anchored, each, with_simd};
use crate::nodes::{Block, Nodes};
use crate::space::{Position, squared_chord};

/// Chebyshev nodes along a side. With stations two radii away, the error falls 3.7-fold with each.
const ORDER: usize = 12;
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

/// The N sums at each of `nodes`. `place` gives the position of a fractional column and row.
pub(crate) fn sum_on_tile<const N: usize>(
    kernel: &impl Kernel,
    sources: &[Source<N>],
    nodes: &Nodes,
    place: &dyn Fn(f64, f64) -> Position,
) -> Vec<[f64; N]> {
    let mut tile = TileSum { kernel, nodes, place, sums: vec![[0.0; N]; nodes.positions.len()] };
    tile.descend(nodes.whole(), sources, vec![[0.0; N]; ORDER * ORDER]);
    tile.sums
}

/// Adds every source's term to the sums at `positions`.
pub(crate) fn add_directly<const N: usize>(
    kernel: &impl Kernel,
    sources: &[Source<N>],
    positions: &[Position],
    sums: &mut [[f64; N]],
) {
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
    place: &'a dyn Fn(f64, f64) -> Position,
    sums: Vec<[f64; N]>,
}

impl<K: Kernel, const N: usize> TileSum<'_, K, N> {
    /// `far` holds, at the block's Chebyshev nodes, the sum over the stations not in `sources`.
    fn descend(&mut self, block: Block, sources: &[Source<N>], mut far: Vec<[f64; N]>) {
        let (across, down) = Span::of(block);
        let samples: Vec<Position> = down
            .chebyshev()
            .flat_map(|row| across.chebyshev().map(move |col| (col, row)))
            .map(|(col, row)| (self.place)(col, row))
            .collect();
        let centre = (self.place)(across.middle, down.middle);
        let radius = samples.iter().map(|&at| squared_chord(centre, at)).fold(0.0, f64::max).sqrt();
        let (distant, near): (Vec<_>, Vec<_>) = sources.iter().partition(|source| {
            squared_chord(centre, source.position) > 4.0 * radius * radius
                && self.kernel.is_smooth(centre, radius, source.position)
        });
        add_directly(self.kernel, &distant, &samples, &mut far);

        if block.side() > SMALLEST_SIDE && near.len() > FEW_STATIONS {
            for part in block.quarters() {
                let (part_across, part_down) = Span::of(part);
                let cols = across.basis(part_across.chebyshev());
                let rows = down.basis(part_down.chebyshev());
                self.descend(part, &near, interpolate(&far, &cols, &rows));
            }
            return;
        }
        let cols = across.basis((block.col..block.col + block.cols).map(|col| col as f64));
        let rows = down.basis((block.row..block.row + block.rows).map(|row| row as f64));
        let mut sums = interpolate(&far, &cols, &rows);
        let positions: Vec<_> =
            self.nodes.numbers(block).map(|i| self.nodes.positions[i]).collect();
        add_directly(self.kernel, &near, &positions, &mut sums);
        self.nodes.numbers(block).zip(sums).for_each(|(number, sum)| self.sums[number] = sum);
    }
}

/// The Chebyshev nodes on (-1, 1), each with its barycentric weight (Berrut and Trefethen 2004).
static CHEBYSHEV: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(|| {
    std::array::from_fn(|i| {
        let (sin, cos) = (PI * (i as f64 + 0.5) / ORDER as f64).sin_cos();
        (cos, if i % 2 == 0 { sin } else { -sin })
    })
});

/// A block's columns or rows, to the outer edges of its cells.
#[derive(Clone, Copy)]
struct Span {
    middle: f64,
    half: f64,
}

impl Span {
    fn of(block: Block) -> (Self, Self) {
        let span = |first: usize, count: usize| {
            let half = count as f64 / 2.0;
            Self { middle: first as f64 - 0.5 + half, half }
        };
        (span(block.col, block.cols), span(block.row, block.rows))
    }

    fn chebyshev(self) -> impl Iterator<Item = f64> {
        CHEBYSHEV.iter().map(move |&(node, _)| self.middle + self.half * node)
    }

    /// The Lagrange basis at each of `places`.
    fn basis(self, places: impl Iterator<Item = f64>) -> Vec<[f64; ORDER]> {
        let lagrange = |at: f64| {
            let terms = CHEBYSHEV.map(|(node, weight)| {
                let gap = (at - self.middle) / self.half - node;
                weight / if gap == 0.0 { 1e-100 } else { gap }
            });
            let total: f64 = terms.iter().sum();
            terms.map(|term| term / total)
        };
        places.map(lagrange).collect()
    }
}

fn interpolate<const N: usize>(
    values: &[[f64; N]],
    cols: &[[f64; ORDER]],
    rows: &[[f64; ORDER]],
) -> Vec<[f64; N]> {
    let along_rows: Vec<[f64; N]> = values
        .chunks(ORDER)
        .flat_map(|row| {
            cols.iter().map(move |basis| {
                std::array::from_fn(|sum| row.iter().zip(basis).map(|(v, b)| v[sum] * b).sum())
            })
        })
        .collect();
    let mut result = vec![[0.0; N]; cols.len() * rows.len()];
    for (out, basis) in result.chunks_mut(cols.len()).zip(rows) {
        for (row, weight) in along_rows.chunks(cols.len()).zip(basis) {
            for (out, value) in out.as_flattened_mut().iter_mut().zip(row.as_flattened()) {
                *out += weight * value;
            }
        }
    }
    result
}

/// Whether great-circle distance from `station` is smooth over a ball: it has a second kink at
/// the antipode.
pub(crate) fn clear_of_antipode(centre: Position, radius: f64, station: Position) -> bool {
    squared_chord(centre, station.map(|part| -part)) > 4.0 * radius * radius
}
