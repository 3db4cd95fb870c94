//! Inverse distance as a surface to be smoothed: each node's stations, and the one in reserve.

use super::Idw;
use super::leaf::{LeafScratch, places_of};
use crate::Space;
use crate::blocks::{Leaf, for_each_leaf};
use crate::far_field::Kernel;
use crate::lanes::{Lanes, Places, WIDTH, anchored, each, with_simd};
use crate::neighbours::Near;
use crate::nodes::{Nodes, Order};
use crate::smooth::{Blend, BlockBlend, BlockMean, LocalMean};

impl LocalMean for Idw {
    fn has_holes(&self) -> bool {
        self.neighbourhood.radius_km.is_some()
    }

    fn by_blocks(&self) -> Option<&dyn BlockMean> {
        (self.neighbourhood.count.is_some() && !self.has_holes()).then_some(self)
    }

    fn blends(&self, cols: usize, positions: Vec<[f64; 3]>, visit: &mut dyn FnMut(usize, &Blend)) {
        let nodes = Nodes { order: Order::Lattice, cols, positions };
        let reach = self.index.squared_reach(self.neighbourhood);
        let count = self.neighbourhood.count;
        let (mut found, mut blend) = (Vec::new(), Blend::default());
        for_each_leaf(
            &self.index,
            &nodes,
            count.map(|count| count + 1),
            reach.sqrt(),
            &mut |leaf| {
                for number in nodes.numbers(leaf.block) {
                    let at = nodes.positions[number];
                    found.clear();
                    found.extend(leaf.ring.iter().map(|&station| self.index.near(at, station)));
                    if leaf.wanted < found.len() {
                        found.select_nth_unstable_by(leaf.wanted, Near::order);
                        found.truncate(leaf.wanted);
                    }
                    found.extend(leaf.sure.iter().map(|&station| self.index.near(at, station)));
                    found.retain(|near| near.squared_chord <= reach);

                    // A hole takes the nearest station's value, which is the value at its rim.
                    let alone = found.len() < 2;
                    if alone {
                        found = self.index.nearest(at, 2);
                    }
                    let has_spare =
                        found.len() > if alone { 1 } else { count.unwrap_or(usize::MAX) };
                    let farthest =
                        (0..found.len()).max_by(|&a, &b| Near::order(&found[a], &found[b]));
                    self.weigh_all(&found, &mut blend.members);
                    blend.spare =
                        farthest.filter(|_| has_spare).map(|last| blend.members.swap_remove(last));
                    visit(number, &blend);
                }
            },
        );
    }
}

impl BlockMean for Idw {
    fn block_blends(
        &self,
        cols: usize,
        positions: Vec<[f64; 3]>,
        visit: &mut dyn FnMut(&BlockBlend),
    ) {
        let order = if self.samples.space == Space::Sphere { Order::Lattice } else { Order::Grid };
        let nodes = Nodes { order, cols, positions };
        let with_spare = self.neighbourhood.count.map(|count| count + 1);
        let (mut scratch, mut members) = (LeafScratch::default(), Vec::new());
        for_each_leaf(&self.index, &nodes, with_spare, f64::INFINITY, &mut |leaf| {
            let (spare_weights, spare_values) = with_simd(
                #[inline(always)]
                || {
                    let (_, places) = places_of(&nodes, &leaf);
                    let spares = self.weigh_leaf(&leaf, &places, &mut scratch, &mut members);
                    self.take_spares(&spares, &mut members)
                },
            );
            visit(&BlockBlend {
                block: leaf.block,
                members: &members,
                spare_weights,
                spare_values,
            });
        });
    }
}

impl Idw {
    /// Fills `members`, and returns the number of each node's farthest station.
    #[inline(always)]
    fn weigh_leaf(
        &self,
        leaf: &Leaf,
        places: &Places,
        scratch: &mut LeafScratch,
        members: &mut Vec<(usize, Lanes)>,
    ) -> Lanes {
        let (mut longest, mut farthest) = ([-1.0; WIDTH], [0.0; WIDTH]);
        members.clear();
        self.for_each_candidate(
            leaf,
            places,
            scratch,
            #[inline(always)]
            |station, chords, admitted| {
                let (weight, number) = (self.samples.weights[station], station as f64);
                let influence = anchored(self.decay.at(chords));
                members.push((station, each(|i| admitted[i] * weight * influence[i])));
                let own = anchored(each(|i| if admitted[i] > 0.0 { chords[i] } else { -2.0 }));
                let is_farther = |i: usize| {
                    (own[i] > longest[i]) | ((own[i] == longest[i]) & (number > farthest[i]))
                };
                farthest = anchored(each(|i| if is_farther(i) { number } else { farthest[i] }));
                longest = anchored(each(|i| if own[i] > longest[i] { own[i] } else { longest[i] }));
            },
        );
        farthest
    }

    /// Takes the stations numbered in `spares` out of `members`, and returns their weights and values.
    #[inline(always)]
    fn take_spares(&self, spares: &Lanes, members: &mut [(usize, Lanes)]) -> (Lanes, Lanes) {
        let mut taken = [0.0; WIDTH];
        for (station, weights) in members {
            let (number, held) = (*station as f64, *weights);
            taken = anchored(each(|i| if spares[i] == number { held[i] } else { taken[i] }));
            *weights = each(|i| if spares[i] == number { 0.0 } else { held[i] });
        }
        (taken, each(|i| self.samples.values[spares[i] as usize]))
    }

    fn weigh_all(&self, found: &[Near], weights: &mut Vec<(usize, f64)>) {
        weights.clear();
        for chunk in found.chunks(WIDTH) {
            let influence = with_simd(
                #[inline(always)]
                || self.decay.at(each(|i| chunk[i.min(chunk.len() - 1)].squared_chord)),
            );
            weights.extend(chunk.iter().zip(influence).map(|(near, influence)| {
                (near.station, self.samples.weights[near.station] * influence)
            }));
        }
    }
}
