//! Whether one method's errors are lower than another's.

use skewmap_surface::Samples;

use super::folds::spatial_order;
use crate::{mean, variance};

/// Neighbours' losses rise and fall together, so blocks of neighbours, not stations, are taken as independent.
pub(crate) struct PairedTest {
    order: Vec<usize>,
    block_size: usize,
}

impl PairedTest {
    pub(crate) fn new(samples: &Samples) -> Self {
        // The order halves the map again and again, so a power of two gives compact blocks.
        let blocks = if samples.count() >= 160 { 16 } else { 8 };
        Self { order: spatial_order(samples), block_size: samples.count().div_ceil(blocks) }
    }

    /// The mean of the differences where both have a loss, and its standard error: the larger of
    /// that by blocks and that by stations.
    pub(crate) fn compare(&self, losses: &[f64], others: &[f64]) -> (f64, f64) {
        let difference = |&station: &usize| {
            Some(losses[station] - others[station]).filter(|value| value.is_finite())
        };
        let all: Vec<f64> = self.order.iter().filter_map(difference).collect();
        let (centre, count) = (mean(all.iter().copied()), all.len() as f64);
        let mut sums = Vec::new();
        for block in self.order.chunks(self.block_size) {
            sums.push(block.iter().filter_map(difference).map(|value| value - centre).sum::<f64>());
        }
        let by_blocks = variance(&sums) * sums.len() as f64 / (count * count);
        (centre, by_blocks.max(variance(&all) / count).sqrt())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_gain_that_lies_in_one_corner_is_one_observation_not_many() {
        let points = (0..256).map(|i| (f64::from(i % 16), f64::from(i / 16)).into()).collect();
        let samples =
            Samples::new(skewmap_surface::Space::Sphere, points, vec![0.0; 256], vec![1.0; 256]);
        let gains: Vec<f64> =
            (0..256).map(|i| if i % 16 < 4 && i / 16 < 4 { 1.0 } else { 0.0 }).collect();
        // One block of sixteen: its mean and standard error are both 1/16. By stations it would be 0.015.
        let (difference, standard_error) = PairedTest::new(&samples).compare(&gains, &[0.0; 256]);
        assert!((difference - 0.0625).abs() < 1e-12 && (standard_error - 0.0625).abs() < 1e-12);
    }
}
