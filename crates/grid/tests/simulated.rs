//! Estimated variograms and stated errors, where the truth is known.

mod fields;

use fields::{Field, inverse_distance, kriging};
use skewmap_grid::VariogramShape::{Exponential, Gaussian, Matern, Spherical};
use skewmap_grid::{Kriging, Variogram};

#[test]
fn unaided_kriging_is_within_five_per_cent_of_the_true_model() {
    for (shape, ratio) in [(Exponential, 8.0), (Spherical, 4.0), (Gaussian, 8.0), (Matern, 1.0)] {
        let found = Field { ratio, ..Field::new(shape, 4.0) }.error_ratio(3);
        assert!(found < 1.05, "{found} for {shape:?}");
    }
}

#[test]
fn what_is_given_stands_and_the_rest_is_found() {
    let draw = Field { azimuth: 110.0, ratio: 5.0, ..Field::new(Gaussian, 3.0) }.draw(1);
    let mut given = Variogram::default();
    given.shape = Some(Gaussian);
    given.nugget = Some(0.05);
    let found = Kriging::new().variogram(given).fit(&draw.seen).unwrap().variogram().unwrap();
    assert_eq!((found.shape, found.nugget), (given.shape, given.nugget));
    assert!((found.azimuth.unwrap() - 110.0).abs() < 4.0, "{found}");
    assert!((found.ratio.unwrap() / 5.0 - 1.0).abs() < 0.25, "{found}");
    assert!((found.range_km.unwrap() / 3.0 - 1.0).abs() < 0.25, "{found}");
}

#[test]
fn the_map_moves_steadily_as_the_noise_grows_from_nothing() {
    let draw = Field { azimuth: 60.0, ratio: 4.0, ..Field::new(Matern, 3.0) }.draw(2);
    let places = (0..100).map(|i| (0.5 + f64::from(i % 10), 0.5 + f64::from(i / 10)));
    let map =
        |method: Kriging| method.fit(&draw.seen).unwrap().predict_many(places.clone()).unwrap();
    let exact = map(Kriging::new());
    for (noise, tolerance) in [(1e-12, 1e-6), (1e-6, 1e-3), (1e-3, 0.05)] {
        let noisy = map(Kriging::new().error_variances([noise; 200]));
        let moves = noisy.iter().zip(&exact).map(|(a, b)| (a.unwrap() - b.unwrap()).abs());
        let largest = moves.fold(0.0, f64::max);
        assert!(largest < tolerance, "{largest} at a noise of {noise}");
    }
}

#[test]
fn intervals_hold_in_the_calm_and_in_the_noisy_half() {
    let field = Field { nuggets: [0.1, 0.9], ..Field::new(Matern, 4.4) };
    for cover in [field.cover(kriging, 10), field.cover(inverse_distance, 20)].as_flattened() {
        assert!((0.85..=0.95).contains(cover), "{cover}");
    }
}

#[test]
fn an_even_field_keeps_an_even_error() {
    assert!(Field { nuggets: [0.3; 2], ..Field::new(Matern, 4.4) }.patchy(20) <= 2);
    assert!(Field { nuggets: [0.1, 0.9], ..Field::new(Matern, 4.4) }.patchy(5) == 5);
}
