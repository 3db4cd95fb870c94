//! The blends of a small block of nodes, computed side by side.

use crate::lanes::{Lanes, WIDTH, anchored, any, each};
use crate::nodes::Block;

/// As [`super::Blend`], for the nodes of a block, row by row. Every node has a spare.
pub struct BlockBlend<'a> {
    pub(crate) block: Block,
    /// Each station's weight at each node; zero where it is no member.
    pub(crate) members: &'a [(usize, Lanes)],
    pub(crate) spare_weights: Lanes,
    pub(crate) spare_values: Lanes,
}

impl BlockBlend<'_> {
    /// Returns the nodes' values, and tells `changed` how they move when each member leaves.
    #[inline(always)]
    pub(super) fn means_and_changes(
        &self,
        values: &[f64],
        mut changed: impl FnMut(usize, Lanes),
    ) -> Lanes {
        let (mut sums, mut totals) = ([0.0; WIDTH], [0.0; WIDTH]);
        for &(station, ref weights) in self.members {
            let value = values[station];
            sums = anchored(each(|i| sums[i] + weights[i] * value));
            totals = anchored(each(|i| totals[i] + weights[i]));
        }
        let means = anchored(each(|i| sums[i] / totals[i]));
        let sums = anchored(each(|i| sums[i] + self.spare_weights[i] * self.spare_values[i]));
        let totals = anchored(each(|i| totals[i] + self.spare_weights[i]));
        for &(station, ref weights) in self.members {
            let value = values[station];
            let mut without =
                anchored(each(|i| (sums[i] - weights[i] * value) / (totals[i] - weights[i])));
            // Subtracting a dominant weight would leave only rounding error.
            let dominates = |i: usize| weights[i] > 0.99 * totals[i];
            if any(dominates) {
                for lane in (0..WIDTH).filter(|&lane| dominates(lane)) {
                    without[lane] = self.mean_without(station, lane, values);
                }
            }
            let changes = each(|i| if weights[i] > 0.0 { without[i] - means[i] } else { 0.0 });
            changed(station, anchored(changes));
        }
        means
    }

    fn mean_without(&self, left_out: usize, lane: usize, values: &[f64]) -> f64 {
        let mut total = self.spare_weights[lane];
        let mut sum = total * self.spare_values[lane];
        for (station, weights) in self.members.iter().filter(|member| member.0 != left_out) {
            sum += weights[lane] * values[*station];
            total += weights[lane];
        }
        sum / total
    }
}
