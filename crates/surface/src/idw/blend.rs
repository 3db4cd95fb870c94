//! Inverse distance as a surface to be smoothed: each node's stations, and the one in reserve.

use super::Idw;
use crate::blocks::for_each_leaf;
use crate::far_field::Kernel;
use crate::lanes::{WIDTH, each, with_simd};
use crate::neighbours::Near;
use crate::nodes::Nodes;
use crate::smooth::{Blend, LocalMean};

impl LocalMean for Idw {
    fn has_holes(&self) -> bool {
        self.neighbourhood.radius_km.is_some()
    }

    fn blends(&self, cols: usize, positions: Vec<[f64; 3]>, visit: &mut dyn FnMut(usize, &Blend)) {
        let nodes = Nodes { is_grid: false, cols, positions };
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

impl Idw {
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
