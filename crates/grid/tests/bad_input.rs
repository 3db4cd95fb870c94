//! Whatever the numbers, the answer is a result or an error.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use skewmap_grid::geo::{LineString, Rect};
use skewmap_grid::{
    Contouring, Error, Grid, InverseDistance, Kriging, Length, Levels, Points, Raster, Smoothing,
    Spline, Triangulation, Variogram, VariogramShape,
};

#[test]
fn an_error_names_the_point_its_value_and_the_rule() {
    let error = Points::geographic([(0.0, 0.0), (33.0, -91.0)], [1.0, 2.0]).unwrap_err();
    assert_eq!(error.to_string(), "the latitude of point 1 is -91, and must be from -90 to 90");
    assert!(matches!(
        Points::geographic([(0.0, 0.0)], [f64::NAN]),
        Err(Error::Point { point: 0, .. })
    ));
    assert!(matches!(
        Points::geographic([(0.0, 0.0)], []),
        Err(Error::Lengths { places: 1, found: 0, .. })
    ));

    let line = Points::geographic([(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)], [1.0, 2.0, 4.0]).unwrap();
    assert_eq!(Spline::new().fit(&line).unwrap_err(), Error::Collinear);
    assert!(matches!(Grid::covering(&line, Length::km(1e-8)), Err(Error::TooManyCells { .. })));
    let model = InverseDistance::new().fit(&line).unwrap();
    assert!(model.grid(&Grid::new(Rect::new((5e5, 4e6), (6e5, 5e6)), 1e5).unwrap()).is_err());
    assert_eq!(
        model.grid_variance(&Grid::covering(&line, Length::km(50.0)).unwrap()).unwrap_err(),
        Error::NoVariance
    );
}

/// Mostly small whole numbers, which collide and line up; now and then an extreme.
fn number() -> impl Strategy<Value = f64> {
    let extremes =
        [f64::NAN, f64::INFINITY, -1e300, 1e30, -1e30, 1e12, 1e-30, 1e-300, 90.0, -90.0, 180.0];
    prop_oneof![20 => (0..4).prop_map(f64::from), 8 => 0.0..9.0, 1 => proptest::sample::select(extremes.to_vec())]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_points_or_parameters_cause_a_panic(
        rows in proptest::collection::vec([number(), number(), number(), number()], 0..7),
        [a, b, c, d] in [number(), number(), number(), number()],
        is_geographic: bool,
    ) {
        let (places, values) = (rows.iter().map(|row| (row[0], row[1])), rows.iter().map(|row| row[2]));
        let points = if is_geographic { Points::geographic(places, values) } else { Points::projected(places, values, Length::km(1.0 + a)) };
        let Ok(points) = points.and_then(|points| points.with_weights(rows.iter().map(|row| row[3] + 1e-30))) else { return Ok(()) };
        let mut variogram = Variogram::default();
        variogram.shape = Some([VariogramShape::Gaussian, VariogramShape::Spherical, VariogramShape::Matern][rows.len() % 3]);
        variogram.nugget = Some(a);
        variogram.ratio = Some(1.0 + d);
        let models = [
            InverseDistance::new().neighbours(a as usize).power(b).fit(&points),
            InverseDistance::new().radius(Length::km(c)).fit(&points),
            Spline::new().fit(&points),
            Spline::new().lambda(d).fit(&points),
            Kriging::new().fit(&points),
            Kriging::new().exponential(a, Length::km(b), c).fit(&points),
            Kriging::new().variogram(variogram).fit(&points),
            Triangulation::Linear.fit(&points),
            Triangulation::Natural.fit(&points),
            Triangulation::Nearest.fit(&points),
        ];
        for model in models.into_iter().flatten() {
            prop_assert_eq!(model.leave_one_out().predictions().len(), rows.len());
            prop_assert!(model.predict((c, d)).into_iter().flatten().all(f64::is_finite));
            let Ok(grid) = Grid::new(Rect::new((c, d), (c + 3.0, d + 2.0)), 0.5 + a) else { continue };
            for raster in [model.grid(&grid), model.grid_variance(&grid), model.grid_exceedance(&grid, a)].into_iter().flatten() {
                prop_assert_eq!(raster.values().len(), grid.cols() * grid.rows());
                let _ = (raster.isolines(&Levels::Automatic), raster.bands(&Levels::every(b)));
            }
        }
    }

    #[test]
    fn no_raster_or_level_causes_a_panic(
        values in proptest::collection::vec(number(), 0..13),
        cols in 0..4usize,
        geotransform in [number(), number(), number(), number(), number(), number()],
        level in number(),
    ) {
        let Ok(raster) = Raster::new(values.iter().map(|&value| value as f32).collect(), cols, geotransform) else { return Ok(()) };
        for levels in [Levels::Automatic, Levels::every(level), Levels::Listed(vec![level, 1.5])] {
            prop_assert_eq!(raster.isolines(&levels).is_ok(), raster.bands(&levels).is_ok());
            let plain = Contouring::new(levels).min_ring(level, 1.0);
            let barrier = LineString::from(vec![(geotransform[0], level), (level, geotransform[3])]);
            for contouring in [plain.clone().rounded(), plain.barriers([barrier])] {
                prop_assert_eq!(contouring.isolines(&raster).is_ok(), contouring.bands(&raster).is_ok());
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_barrier_or_smoothing_causes_a_panic(
        places in proptest::collection::vec((number(), number()), 1..7),
        lines in proptest::collection::vec(proptest::collection::vec((number(), number()), 0..5), 0..4),
        is_geographic: bool,
    ) {
        // Off the whole numbers, so that few stand on a barrier.
        let places: Vec<(f64, f64)> = places.into_iter().map(|(x, y)| (x + 0.3, y - 0.45)).collect();
        let values = places.iter().map(|at| at.0 - at.1);
        let points = if is_geographic { Points::geographic(places.clone(), values) } else { Points::projected(places.clone(), values, Length::km(1.0)) };
        let Ok(points) = points.and_then(|points| points.with_barriers(lines.into_iter().map(LineString::from))) else { return Ok(()) };
        let models = [
            InverseDistance::new().neighbours(2).fit(&points),
            InverseDistance::new().smoothing(Smoothing::Automatic).fit(&points),
            Spline::new().lambda(1.0).fit(&points),
        ];
        for model in models.into_iter().flatten() {
            prop_assert_eq!(model.leave_one_out().predictions().len(), places.len());
            // These centres are the whole numbers, where the vertices are.
            let grid = Grid::new(Rect::new((-0.5, -0.5), (3.5, 3.5)), 1.0).unwrap();
            prop_assert!(model.grid(&grid).iter().flat_map(Raster::values).all(|value| !value.is_infinite()));
        }
    }
}
