//! Random partitions of the stations that are balanced in space, as Hong's split sample is.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use skewmap_surface::Samples;

/// The stations in an order that keeps neighbours together: the leaves of a k-d tree.
pub(super) fn spatial_order(samples: &Samples) -> Vec<usize> {
    fn sort(samples: &Samples, stations: &mut [usize]) {
        if stations.len() <= 2 {
            return;
        }
        let along = |axis: usize, station: usize| <[f64; 2]>::from(samples.points[station])[axis];
        let spread = |axis: usize| {
            crate::variance(
                &stations.iter().map(|&station| along(axis, station)).collect::<Vec<_>>(),
            )
        };
        let axis = usize::from(spread(1) > spread(0));
        stations.sort_by(|&a, &b| along(axis, a).total_cmp(&along(axis, b)));
        // An even cut never parts a pair.
        let (first, second) = stations.split_at_mut((stations.len() / 2).next_multiple_of(2));
        sort(samples, first);
        sort(samples, second);
    }
    let mut stations: Vec<usize> = (0..samples.count()).collect();
    sort(samples, &mut stations);
    stations
}

pub(super) fn generator(seed: u64, stream: u64) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(stream);
    rng
}

/// Each station's part: every run of `parts` neighbours gives one station to each.
pub(super) fn deal(order: &[usize], parts: usize, seed: u64, stream: u64) -> Vec<usize> {
    let mut rng = generator(seed, stream);
    let mut dealt = vec![0; order.len()];
    let mut hand: Vec<usize> = (0..parts).collect();
    for neighbours in order.chunks(parts) {
        hand.shuffle(&mut rng);
        neighbours.iter().zip(&hand).for_each(|(&station, &part)| dealt[station] = part);
    }
    dealt
}

/// The stations in a part, and the rest.
pub(super) fn part_and_rest(dealt: &[usize], part: usize) -> (Vec<usize>, Vec<usize>) {
    (0..dealt.len()).partition(|&station| dealt[station] == part)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_half_gets_one_of_every_close_pair() {
        let points: Vec<_> = (0..32)
            .map(|i| geo::Coord {
                x: f64::from(i % 4) + 0.01 * f64::from(i / 16),
                y: f64::from(i % 16 / 4),
            })
            .collect();
        let samples =
            Samples::new(skewmap_surface::Space::Sphere, points, vec![0.0; 32], vec![1.0; 32]);
        let halves = deal(&spatial_order(&samples), 2, 7, 1);
        assert!((0..16).all(|i| halves[i] != halves[i + 16]));
        assert_ne!(halves, deal(&spatial_order(&samples), 2, 8, 1));
    }
}
