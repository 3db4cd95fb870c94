//! The fast ways to fill a tile, or any square of nodes, by inverse distance.

use super::Idw;
use super::decay::Rough;
use super::leaf::{LeafScratch, places_of};
use super::quick::{Quick, QuickMeans, QuickScratch};
use crate::Tile;
use crate::blocks::{Leaf, for_each_leaf};
use crate::far_field::{Kernel, Source, sum_on_tile};
use crate::lanes::{Lanes, Places, WIDTH, each, with_simd};
use crate::nearest_others::map_nearest_others;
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
        let means = self.means_at(&nodes, &Rough(self.decay), self.quick);
        means.into_iter().map(|mean| mean as f32).collect()
    }

    /// The mean of each node's neighbours.
    pub(super) fn means_at(
        &self,
        nodes: &Nodes,
        decay: &impl Kernel,
        quick: Option<Quick>,
    ) -> Vec<f64> {
        let reach = self.index.squared_reach(self.neighbourhood);
        let mut values = vec![0.0; nodes.positions.len()];
        let mut scratch = LeafScratch::default();
        let mut quick_scratch = QuickScratch::default();
        for_each_leaf(&self.index, nodes, self.neighbourhood.count, reach.sqrt(), &mut |leaf| {
            let (numbers, places) = &places_of(nodes, &leaf);
            let means = quick.and_then(|quick| {
                let scratch = &mut quick_scratch;
                pulp::Arch::new().dispatch(QuickMeans {
                    idw: self,
                    quick,
                    leaf: &leaf,
                    places,
                    scratch,
                })
            });
            let means = means.unwrap_or_else(|| {
                with_simd(
                    #[inline(always)]
                    || self.leaf_means(decay, &leaf, places, reach, &mut scratch),
                )
            });
            for (&number, mean) in numbers[..leaf.block.count()].iter().zip(means) {
                values[number] = mean;
            }
        });
        values
    }

    /// Each station's mean of its nearest `count` others.
    pub(super) fn left_out_of_nearest(&self, count: usize) -> Vec<f64> {
        let reach = self.index.squared_reach(self.neighbourhood);
        map_nearest_others(&self.index.buckets, count, |nearest| {
            with_simd(
                #[inline(always)]
                || {
                    let mut sums = Sums { values: [0.0; WIDTH], weights: [0.0; WIDTH] };
                    nearest.for_each(
                        #[inline(always)]
                        |station, chords, admitted| {
                            let counts = |i: usize| (admitted[i] > 0.0) & (chords[i] <= reach);
                            self.add(&mut sums, station, self.decay.at(chords), counts)
                        },
                    );
                    each(|i| sums.values[i] / sums.weights[i])
                },
            )
        })
    }

    /// A node without neighbours gets 0 / 0, which is NaN.
    #[inline(always)]
    fn leaf_means(
        &self,
        decay: &impl Kernel,
        leaf: &Leaf,
        places: &Places,
        reach: f64,
        scratch: &mut LeafScratch,
    ) -> Lanes {
        let mut sums = Sums { values: [0.0; WIDTH], weights: [0.0; WIDTH] };
        self.for_each_candidate(
            leaf,
            places,
            scratch,
            #[inline(always)]
            |station, chords, admitted| {
                let counts = |i: usize| (admitted[i] > 0.0) & (chords[i] <= reach);
                self.add(&mut sums, station, decay.at(chords), counts)
            },
        );
        each(|i| sums.values[i] / sums.weights[i])
    }

    #[inline(always)]
    fn add(
        &self,
        sums: &mut Sums,
        station: usize,
        influence: Lanes,
        counts: impl Fn(usize) -> bool,
    ) {
        let (weight, value) = (self.samples.weights[station], self.samples.values[station]);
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
