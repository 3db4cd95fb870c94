//! The models against WREG, against plain slow versions, and on made-up regions.

mod kriging;
mod sites;
mod wreg;

use geo::Coord;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, StandardNormal};
use skewmap_hydro::{Moments, RegionalSkew};
use skewmap_study::Correlation;

use crate::{FloodGauge, FloodNetwork, FloodSite};

fn site(x: f64, y: f64, area_km2: f64) -> FloodSite {
    FloodSite {
        outlet: Some(Coord { x, y }),
        centroid: None,
        area_km2,
        covariates: Vec::new(),
        region: Some(usize::from(x > 2.0)),
        skew: RegionalSkew { skew: 0.1, mse: 0.1 },
    }
}

/// Synthetic gauges in a square of four degrees, whose floods follow area and place.
fn network(count: usize, seed: u64) -> FloodNetwork {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut gauges = Vec::new();
    for number in 0..count {
        let [x, y, size] = [(); 3].map(|()| rng.random_range(0.0..4.0));
        let [own, spread, skew]: [f64; 3] = [(); 3].map(|()| StandardNormal.sample(&mut rng));
        let years = rng.random_range(15..80);
        gauges.push(FloodGauge {
            id: format!("g{number}"),
            name: None,
            site: site(x, y, 10f64.powf(size)),
            curve: Moments {
                mean: 0.7 * size + 0.3 * (2.0 * x).sin() * y.cos() + 0.1 * own,
                sd: 0.25 * (0.2 * spread).exp(),
                skew: 0.1 + 0.2 * skew,
            },
            skew_mse: 0.06,
            years: years.into(),
            runs: vec![[2021 - years, 2020]],
        });
    }
    let mut network = FloodNetwork::new(gauges, Correlation::TYPICAL);
    network.regions = vec!["West".into(), "East".into()];
    network
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}
