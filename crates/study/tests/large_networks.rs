//! The path for large networks, against the exact one and against a known truth. All are synthetic.

use geo::Coord;
use rand::{RngExt, SeedableRng};
use skewmap_hydro::AtSite;
use skewmap_study::{
    Correlation, ErrorBasis, FittedModel, Method, ModelSpec, Network, RecordFacts, simulate_peaks,
};
use skewmap_surface::{Featureless, Grid, Samples, Space, Target};

const KM: Space = Space::Plane { km_per_unit: 1.0 };
const STORMS: Correlation = Correlation { a: 0.05, b: -0.1, c: -0.007 };

fn networks() -> [Network; 2] {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(5);
    let mut gauge = |_| {
        let at = Coord { x: rng.random_range(0.0..2400.0), y: rng.random_range(0.0..1800.0) };
        (
            at,
            0.35 * f64::sin(at.x / 300.0) * f64::cos(at.y / 350.0),
            (rng.random_range(1940..1980)..2010).collect(),
        )
    };
    let gauges: Vec<(Coord, f64, Vec<i32>)> = (0..900).map(&mut gauge).collect();
    let points: Vec<Coord> = gauges.iter().map(|gauge| gauge.0).collect();
    let (network, _) =
        Network::of_records(KM, &points, simulate_peaks(KM, &gauges, STORMS, 1), AtSite::Moments);
    [false, true].map(|is_large| {
        let mut network = network.clone();
        network.is_large = is_large;
        network.correlate(STORMS);
        network
    })
}

fn fit(network: &Network, method: Method) -> FittedModel {
    FittedModel::new(network, ModelSpec::of(method), ErrorBasis::Model, None, &[], &|_, _| ())
        .unwrap()
}

#[test]
fn patches_give_nearly_the_exact_map_and_errors() {
    let networks = networks();
    for method in [Method::Kriging, Method::Bgls, Method::Idw, Method::Mean] {
        let [exact, large] = networks.each_ref().map(|network| fit(network, method));
        let squares = skewmap_study::mean_square_error(&exact.predictions, &large.predictions);
        assert!(squares.sqrt() < 0.02, "{method:?}: {}", squares.sqrt());
        let own = |fit: &FittedModel| {
            skewmap_study::mean_of_known(fit.misses.iter().map(|miss| miss.stated))
        };
        for ratio in [large.regional_mse / exact.regional_mse, own(&large) / own(&exact)] {
            assert!((ratio - 1.0).abs() < 0.15, "{method:?}: {ratio}");
        }
    }
}

#[test]
fn a_patched_map_has_no_seams_and_its_shortcuts_agree() {
    let [_, network] = networks();
    let fitted = fit(&network, Method::Kriging);
    let surface = &fitted.surface;
    // A transect through every patch, in steps of 500 m. A seam would show whole as a change of slope.
    let along =
        |step: u32| surface.predict(Target::at(Coord { x: 0.5, y: 0.365 } * f64::from(step)));
    let values: Vec<f64> = (0..4_800).map(along).collect();
    assert!(values.windows(3).all(|three| (three[2] - 2.0 * three[1] + three[0]).abs() < 5e-4));

    let tile = Grid::square(-200.0, 2000.0, 30.0, 90, 70).whole();
    for (at, cell) in tile.centres().zip(surface.fill(&tile, &Featureless)).step_by(7) {
        assert!((surface.predict(Target::at(at)) - f64::from(cell)).abs() < 1e-5);
    }
    let stations: Vec<usize> = (0..network.count()).step_by(37).collect();
    for (&station, weights) in stations.iter().zip(surface.left_out_weights_of(&stations)) {
        assert!(weights.iter().all(|&(other, _)| other != station));
        let sum: f64 =
            weights.iter().map(|&(other, weight)| weight * network.samples.values[other]).sum();
        assert!((sum - fitted.predictions[station]).abs() < 1e-9);
    }
}

#[test]
fn a_dense_network_shows_a_pattern_much_wider_than_its_blocks() {
    const COUNT: usize = 12_000;
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(6);
    let mut place =
        |_| Coord { x: rng.random_range(0.0..2000.0), y: rng.random_range(0.0..2000.0) };
    let points: Vec<Coord> = (0..COUNT).map(&mut place).collect();
    let truth: Vec<f64> = points.iter().map(|at| 0.3 * f64::cos(at.x / 640.0)).collect();
    // About the sampling error of 50 years.
    let values = truth.iter().map(|skew| skew + rng.random_range(-0.6..0.6)).collect();
    let record = RecordFacts { years: Some(50.0), span: Some((1961, 2010)), ..Default::default() };
    let samples = Samples::new(KM, points, values, vec![1.0; COUNT]);
    let mut network = Network::new(samples, vec![record.into(); COUNT]);
    network.correlate(STORMS);

    let fitted = fit(&network, Method::Kriging);
    let error = skewmap_study::mean_square_error(&fitted.predictions, &truth);
    let of_a_constant = 0.3 * 0.3 / 2.0;
    assert!(error < of_a_constant / 2.0, "{error}");
    assert!(error < fitted.regional_mse, "{error} is more than the stated {}", fitted.regional_mse);
}
