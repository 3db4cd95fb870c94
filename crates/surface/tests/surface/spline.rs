use faer::Mat;
use geo::Coord;
use skewmap_surface::{
    Error, FieldMixture, FieldModel, Grid, KrigingAverage, Lambda, Samples, Space, Spline, Surface,
    Target,
};

use crate::{KM, assert_close, grid, raster, scattered};

fn assert_tiles_match_the_direct_sum(surface: &dyn Surface, grid: &Grid) {
    let direct: Vec<f64> =
        grid.whole().centres().step_by(5).map(|at| surface.predict(Target::at(at))).collect();
    assert_close(
        &raster(surface, grid).into_iter().step_by(5).collect::<Vec<_>>(),
        &direct,
        1e-5,
        "tiles",
    );
}

#[test]
fn tiles_match_the_direct_sum() {
    for (space, grid) in
        [(KM, grid(0.0, 900.0, 3.0, 257, 140)), (Space::Sphere, grid(-125.0, 50.0, 0.2, 290, 129))]
    {
        let samples = scattered(space, &grid, 600, 31);
        for lambda in [Lambda::Gcv, Lambda::Fixed(0.0)] {
            assert_tiles_match_the_direct_sum(
                &Spline::fit(samples.clone(), lambda).unwrap(),
                &grid,
            );
        }
        let model = FieldModel::exponential(1.0, 60.0, 0.1);
        assert_tiles_match_the_direct_sum(
            &KrigingAverage::fit(
                &samples,
                &[],
                Mat::zeros(600, 600).as_ref(),
                &FieldMixture(vec![(1.0, model)]),
            )
            .unwrap(),
            &grid,
        );
    }
}

#[test]
fn a_spline_on_knots_is_close_to_the_exact_one() {
    let grid = grid(0.0, 500.0, 10.0, 50, 50);
    let samples = scattered(KM, &grid, 1100, 32);
    let exact = Spline::fit(samples.clone(), Lambda::Gcv).unwrap();
    let reduced = Spline::fit_with_knots(samples.clone(), Lambda::Gcv, Some(400)).unwrap();
    assert_eq!((exact.knots(), reduced.knots()), (None, Some(400)));
    // The values scatter by 0.4 either way; no cell may move by a tenth of that.
    assert_close(&raster(&reduced, &grid), &raster(&exact, &grid), 0.04, "cells");
    assert_close(&reduced.left_out(), &exact.left_out(), 0.04, "left out");
    let from_weights: f64 =
        reduced.left_out_weights(7).iter().map(|&(i, weight)| weight * samples.values[i]).sum();
    assert!((from_weights - reduced.left_out()[7]).abs() < 1e-8);
}

fn through(points: &[(f64, f64)], values: &[f64], weights: &[f64]) -> Result<Spline, Error> {
    let points = points.iter().copied().map(Coord::from).collect();
    Spline::fit(Samples::new(KM, points, values.to_vec(), weights.to_vec()), Lambda::Fixed(0.0))
}

#[test]
fn stations_at_one_place_or_a_millimetre_apart_are_merged_by_weight() {
    for gap in [0.0, 1e-6] {
        let points = [(5.0, 5.0), (5.0 + gap, 5.0), (0.0, 0.0), (9.0, 1.0), (2.0, 9.0)];
        let spline =
            through(&points, &[0.1, 0.5, 0.0, 0.0, 0.0], &[1.0, 3.0, 1.0, 1.0, 1.0]).unwrap();
        assert_eq!(spline.merged().collect::<Vec<_>>(), [[0, 1]]);
        assert!((spline.predict(Target::at(points[0].into())) - 0.4).abs() < 1e-9);
    }
}

#[test]
fn stations_on_one_line_are_refused() {
    for step in [(1.0, 0.0), (0.0, 0.1), (0.3, 0.7)] {
        let points = [1.0, 2.0, 4.0].map(|i| (7.1 + i * step.0, 3.3 + i * step.1));
        assert_eq!(through(&points, &[1.0, 2.0, 0.0], &[1.0; 3]).err(), Some(Error::Collinear));
    }
}

#[test]
fn three_stations_give_their_plane() {
    let points = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)].map(Coord::from).to_vec();
    let spline =
        Spline::fit(Samples::new(KM, points, vec![0.0, 1.0, 2.0], vec![1.0; 3]), Lambda::Gcv)
            .unwrap();
    assert!((spline.predict(Target::at(Coord { x: 2.0, y: 2.0 })) - 6.0).abs() < 1e-9);
    assert!(spline.left_out().iter().all(|value| value.is_nan()));
}
