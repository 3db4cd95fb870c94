//! Tests the corrected error on synthetic floods, whose true skew is known.

use geo::Coord;
use skewmap_hydro::AtSite;
use skewmap_surface::Space;

use crate::validation::Trials;
use crate::{
    CandidateKind, Correlation, Method, Network, candidates, mean_square_error, simulate_peaks,
};

const STORMS: Correlation = Correlation { a: 0.1, b: 0.2, c: -0.006 };

/// Forty gauges with fifty years each, and their true skews.
fn draw(seed: u64) -> (Network, Vec<f64>) {
    let points: Vec<Coord> =
        (0..40).map(|i| Coord { x: f64::from(i % 8), y: f64::from(i / 8) } * 0.6).collect();
    let skews: Vec<f64> = points.iter().map(|at| 0.1 * (at.x - 2.1)).collect();
    let gauges: Vec<_> =
        points.iter().zip(&skews).map(|(&at, &skew)| (at, skew, (1951..=2000).collect())).collect();
    let peaks = simulate_peaks(Space::Sphere, &gauges, STORMS, seed);
    let (mut network, _) = Network::of_records(Space::Sphere, &points, peaks, AtSite::Moments);
    network.correlate(STORMS);
    // Without its peaks a study skips the trials on other years, which are not needed here.
    for record in &mut network.records {
        record.facts_mut().peaks.clear();
    }
    (network, skews)
}

#[test]
fn on_average_the_corrected_error_is_the_error_against_the_true_skew() {
    const DRAWS: u64 = 100;
    let mut corrected = 0.0;
    let mut truth = 0.0;
    let mut mpress = 0.0;
    for seed in 0..DRAWS {
        let (network, skews) = draw(seed);
        let list = candidates::list(&network, false);
        let (_, idw) =
            list.iter().find(|(kind, _)| *kind == CandidateKind::plain(Method::Idw)).unwrap();
        let fitted = idw.fit(&network, &[]).unwrap().surface.fitted();
        let losses = Trials::new(&network, seed).run(idw, &fitted, &|| ()).unwrap();
        let errors = losses.over(&Vec::from_iter(0..network.count()));
        corrected += errors.mse_corrected.unwrap() / DRAWS as f64;
        mpress += errors.mpress.unwrap() / DRAWS as f64;
        truth += mean_square_error(&skews, &losses.predictions) / DRAWS as f64;
    }
    // The mean of 100 draws has a standard error near 0.006. The correction's term for shared storms
    // is near 0.09 and that for a station's own noise 0.14, so losing a fifth of either would show.
    assert!((corrected - truth).abs() < 0.015, "{corrected} against {truth}");
    assert!(mpress - truth > 0.03, "{mpress} against {truth}");
}
