//! The fast ways to fill a tile by inverse distance.

use super::Idw;
use super::decay::Rough;
use crate::Tile;
use crate::blocks::{Leaf, for_each_leaf};
use crate::far_field::{Kernel, Source, sum_on_tile};
use crate::lanes::{Lanes, Places, WIDTH, anchored, each, with_simd};
use crate::nodes::Nodes;

impl Idw {
    /// Each station's part in the sum of weighted values, and in the sum of weights.
    pub(super) fn sources(&self) -> Vec<Source<2>> {
        let stations =
            self.index.positions.iter().zip(&self.samples.weights).zip(&self.samples.values);
        stations
            .map(|((&position, &weight), value)| Source {
                position,
                charges: [weight * value, weight],
            })
            .collect()
    }

    pub(super) fn fill_from_all(&self, tile: &Tile) -> Vec<f32> {
        let space = self.samples.space;

        let place = |col, row| space.position(tile.node(col, row));
        let sums =
            sum_on_tile(&Rough(self.decay), &self.sources(), &Nodes::of_tile(space, tile), &place);
        sums.iter().map(|[values, weights]| (values / weights) as f32).collect()
    }

    pub(super) fn fill_from_neighbours(&self, tile: &Tile) -> Vec<f32> {
        let nodes = Nodes::of_tile(self.samples.space, tile);
        let reach = self.index.squared_reach(self.neighbourhood);
        let mut values = vec![0.0; nodes.positions.len()];
        let mut ring_chords = Vec::new();
        for_each_leaf(&self.index, &nodes, self.neighbourhood.count, reach.sqrt(), &mut |leaf| {
            let mut numbers = [0; WIDTH];
            nodes.numbers(leaf.block).zip(&mut numbers).for_each(|(number, slot)| *slot = number);
            let count = leaf.block.count();
            let means = with_simd(
                #[inline(always)]
                || {
                    let places = std::hint::black_box(Places::gather(count, |lane| {
                        nodes.positions[numbers[lane]]
                    }));
                    self.leaf_means(&leaf, &places, reach, &mut ring_chords)
                },
            );
            numbers[..count]
                .iter()
                .zip(means)
                .for_each(|(&number, mean)| values[number] = mean as f32);
        });
        values
    }

    /// A node without neighbours gets 0 / 0, which is NaN.
    #[inline(always)]
    fn leaf_means(
        &self,
        leaf: &Leaf,
        places: &Places,
        reach: f64,
        ring_chords: &mut Vec<Lanes>,
    ) -> Lanes {
        let mut sums = Sums { values: [0.0; WIDTH], weights: [0.0; WIDTH] };
        for &station in leaf.sure {
            let chords = anchored(places.squared_chords(self.index.positions[station]));
            self.add(&mut sums, station, chords, |i| chords[i] <= reach);
        }
        ring_chords.clear();
        for &station in leaf.ring {
            ring_chords.push(places.squared_chords(self.index.positions[station]));
        }
        for (place, (&station, chords)) in leaf.ring.iter().zip(ring_chords.iter()).enumerate() {
            // The ring is in the stations' order, so an earlier one wins a tie.
            let mut rank = [0.0; WIDTH];
            for earlier in &ring_chords[..place] {
                rank = each(|i| rank[i] + if earlier[i] <= chords[i] { 1.0 } else { 0.0 });
            }
            for later in &ring_chords[place + 1..] {
                rank = each(|i| rank[i] + if later[i] < chords[i] { 1.0 } else { 0.0 });
            }
            let (rank, wanted) = (anchored(rank), leaf.wanted as f64);
            self.add(&mut sums, station, *chords, |i| (rank[i] < wanted) & (chords[i] <= reach));
        }
        each(|i| sums.values[i] / sums.weights[i])
    }

    #[inline(always)]
    fn add(&self, sums: &mut Sums, station: usize, chords: Lanes, counts: impl Fn(usize) -> bool) {
        let (weight, value) = (self.samples.weights[station], self.samples.values[station]);
        let influence = Rough(self.decay).at(chords);
        let weights = each(|i| if counts(i) { weight * influence[i] } else { 0.0 });
        sums.values = each(|i| sums.values[i] + weights[i] * value);
        sums.weights = each(|i| sums.weights[i] + weights[i]);
        std::hint::black_box(sums);
    }
}

struct Sums {
    values: Lanes,
    weights: Lanes,
}
