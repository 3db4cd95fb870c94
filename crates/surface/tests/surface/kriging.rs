//! Kriging's rasters against the same figures computed site by site.

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use geo::Coord;
use skewmap_surface::{
    Featureless, FieldMixture, FieldModel, Grid, IndependentNoise, Kriging, KrigingAverage,
    KrigingProblem, Noise, PatchedKriging, Shape, Space, Stretch, Surface, Target, Terrain,
    Variogram, VariogramShape, rasterise,
};

use crate::{KM, assert_close, grid, raster, scattered};

/// Two covariates, of which one is unknown in a stripe.
struct Striped(Grid);

impl Terrain for Striped {
    fn covariates(&self, at: Coord) -> Vec<f64> {
        let across = (at.x - self.0.west) / self.0.cell / self.0.cols as f64;
        vec![if (0.3..0.32).contains(&across) { f64::NAN } else { across }, (at.y / 7.0).sin()]
    }
}

#[test]
fn rasters_equal_the_direct_sums() {
    let cases = [
        ("plane", KM, grid(0.0, 600.0, 4.0, 170, 150), 200.0, 0.02),
        ("short range", KM, grid(0.0, 600.0, 4.0, 170, 150), 8.0, 0.02),
        ("no nugget", KM, grid(0.0, 600.0, 4.0, 170, 150), 2000.0, 0.0),
        ("date line", Space::Sphere, grid(170.0, 65.0, 0.1, 193, 130), 300.0, 0.02),
        ("globe", Space::Sphere, grid(-180.0, 90.0, 1.5, 240, 120), 3000.0, 0.02),
    ];
    for (seed, (case, space, grid, range_km, nugget)) in (0..).zip(cases) {
        let count = 500;
        let noise = Mat::<f64>::identity(count, count) * if nugget > 0.0 { 0.1 } else { 1e-4 };
        let model = FieldModel::exponential(0.2, range_km, nugget);
        let mixture =
            FieldMixture(vec![(0.7, model), (0.3, FieldModel { sill: 0.0, nugget: 0.1, ..model })]);
        let samples = scattered(space, &grid, count, seed);
        let kriging = KrigingAverage::fit(&samples, &[0, 1], noise.as_ref(), &mixture).unwrap();

        let terrain = Striped(grid);
        let cells: Vec<_> = grid.whole().centres().map(|at| (at, terrain.covariates(at))).collect();
        let sites: Vec<_> = cells
            .iter()
            .step_by(7)
            .map(|(at, covariates)| Target { at: *at, region: None, covariates })
            .collect();
        let sampled = |values: Vec<f32>| -> Vec<f64> {
            values.into_iter().step_by(7).map(f64::from).collect()
        };

        let values = sampled(rasterise(&grid.whole(), |tile| kriging.fill(tile, &terrain)));
        let direct: Vec<f64> = sites.iter().map(|&site| kriging.predict(site)).collect();
        assert_close(&values, &direct, 1e-5, case);
        let variances = sampled(rasterise(&grid.whole(), |tile| {
            kriging.fill_variance(tile, &terrain).unwrap()
        }));
        assert_close(&variances, &kriging.variances(&sites).unwrap(), 1e-6, case);
    }
}

#[test]
fn under_correlated_noise_the_variance_is_that_of_the_weights_and_the_average_adds_the_spread() {
    let samples = scattered(KM, &grid(0.0, 600.0, 4.0, 150, 150), 30, 5);
    let km = |a: Coord, b: Coord| KM.distance_km(a, b);
    let noise = Mat::from_fn(30, 30, |i, j| {
        let shared = 0.6 * (-km(samples.points[i], samples.points[j]) / 150.0).exp();
        (if i == j { 1.0 } else { shared }) * 0.1 / (samples.weights[i] * samples.weights[j]).sqrt()
    });
    let site = Target::at(Coord { x: 250.0, y: 310.0 });
    let models =
        [FieldModel::exponential(0.2, 120.0, 0.03), FieldModel::exponential(0.0, 1.0, 0.1)];
    let [(first, first_variance), (second, second_variance)] = models.map(|model| {
        // A station's weight is the prediction from data that are 1 there and 0 elsewhere.
        let weight = |station: usize| {
            let mut unit = samples.clone();
            unit.values = (0..30).map(|i| if i == station { 1.0 } else { 0.0 }).collect();
            Kriging::fit(unit, &[], noise.as_ref(), model).unwrap().predict_all(&[site])[0]
        };
        let weights: Vec<f64> = (0..30).map(weight).collect();
        let field = |a, b| model.sill * (-km(a, b) / model.range_km).exp();
        let (mut prediction, mut variance) = (0.0, model.sill + model.nugget);
        for (i, (&at, weight)) in samples.points.iter().zip(&weights).enumerate() {
            prediction += weight * samples.values[i];
            variance += weight * (weight * model.nugget - 2.0 * field(at, site.at));
            for (j, &other) in samples.points.iter().enumerate() {
                variance += weight * weights[j] * (field(at, other) + noise[(i, j)]);
            }
        }
        (prediction, variance)
    });
    let mixture = FieldMixture(vec![(0.25, models[0]), (0.75, models[1])]);
    let average = KrigingAverage::fit(&samples, &[], noise.as_ref(), &mixture).unwrap();
    assert_close(&[average.predict(site)], &[0.25 * first + 0.75 * second], 1e-9, "prediction");
    let variance =
        0.25 * first_variance + 0.75 * second_variance + 0.25 * 0.75 * (first - second).powi(2);
    assert_close(&average.variances(&[site]).unwrap(), &[variance], 1e-9, "variance");
}

#[test]
fn a_stretched_field_is_a_round_one_on_stretched_coordinates() {
    let space = Space::Plane { km_per_unit: 1.0 };
    let grid = Grid::square(0.0, 400.0, 5.0, 80, 80);
    let (samples, noise) = (scattered(space, &grid, 150, 3), Mat::zeros(150, 150));
    let fit = |samples: &skewmap_surface::Samples, stretch| {
        let model = FieldModel { stretch, ..FieldModel::exponential(1.0, 80.0, 0.05) };
        KrigingAverage::fit(samples, &[], noise.as_ref(), &FieldMixture(vec![(1.0, model)]))
            .unwrap()
    };
    // Four times as long from west to east.
    let stretched = fit(&samples, Some(Stretch::new(space, geo::Coord::zero(), 90.0, 4.0)));
    let moved = |at: geo::Coord| geo::Coord { x: at.x / 2.0, y: at.y * 2.0 };
    let mut on_moved = samples.clone();
    on_moved.points = samples.points.iter().copied().map(moved).collect();
    let round = fit(&on_moved, None);

    let (tile, terrain) = (grid.whole(), Featureless);
    let found = stretched
        .fill(&tile, &terrain)
        .into_iter()
        .zip(stretched.fill_variance(&tile, &terrain).unwrap());
    for (at, (value, variance)) in tile.centres().zip(found).step_by(7) {
        let site = Target { at: moved(at), region: None, covariates: &[] };
        assert!((f64::from(value) - round.predict(site)).abs() < 1e-4);
        assert!((f64::from(variance) - round.variances(&[site]).unwrap()[0]).abs() < 1e-3);
    }
}

#[test]
fn patches_share_the_trend_of_exact_kriging() {
    let area = grid(0.0, 2000.0, 20.0, 100, 100);
    let mut samples = scattered(KM, &area, 1500, 31);
    for (value, covariates) in samples.values.iter_mut().zip(&samples.covariates) {
        *value = 0.2 * *value + 0.8 * covariates[0];
    }
    let noise = IndependentNoise(vec![0.05; samples.count()]);
    let model = FieldModel::exponential(0.03, 60.0, 0.01);
    let mixture = FieldMixture(vec![(1.0, model)]);
    let all: Vec<usize> = (0..samples.count()).collect();
    let exact = KrigingAverage::fit(&samples, &[0], noise.among(&all).as_ref(), &mixture).unwrap();
    let patched =
        PatchedKriging::fit(&KrigingProblem::new(&samples, &[0], &noise), &mixture).unwrap();

    assert_close(&patched.coefficients()[1..], &[0.8], 0.03, "slope");
    assert_close(&patched.left_out(), &exact.left_out(), 0.02, "left out");
    let sites: Vec<Target> = all.iter().step_by(11).map(|&station| samples.site(station)).collect();
    assert_close(
        &patched.variances(&sites).unwrap(),
        &exact.variances(&sites).unwrap(),
        5e-4,
        "variances",
    );
    let [own, of_all] =
        [patched.left_out_variances(), exact.left_out_variances()].map(Option::unwrap);
    assert_close(&own, &of_all, 5e-4, "variances when left out");
}

#[test]
fn rasters_of_every_shape_equal_the_direct_sums() {
    let plane = (KM, grid(0.0, 600.0, 4.0, 170, 150));
    let sphere = (Space::Sphere, grid(-100.0, 45.0, 0.05, 170, 150));
    for (space, grid) in [plane, sphere] {
        let samples = scattered(space, &grid, 400, 8);
        let sites: Vec<Target> = grid.whole().centres().step_by(7).map(Target::at).collect();
        let stretch = Some(Stretch::new(space, samples.centre(), 30.0, 5.0));
        for shape in [Shape::Spherical, Shape::Gaussian, Shape::Matern(0.3), Shape::Matern(2.5)] {
            for (range_km, stretch) in [(15.0, None), (150.0, stretch), (700.0, None)] {
                let model = FieldModel { shape, sill: 0.3, range_km, nugget: 0.02, stretch };
                let mixture = FieldMixture(vec![(1.0, model)]);
                let noise = Mat::zeros(400, 400);
                let kriging = KrigingAverage::fit(&samples, &[], noise.as_ref(), &mixture).unwrap();
                let case = format!("{model:?}");
                let values: Vec<f64> = raster(&kriging, &grid).into_iter().step_by(7).collect();
                assert_close(&values, &kriging.predict_all(&sites), 1e-5, &case);
                let fill = |tile: &_| kriging.fill_variance(tile, &Featureless).unwrap();
                let variances = rasterise(&grid.whole(), fill).into_iter().step_by(7);
                let variances: Vec<f64> = variances.map(f64::from).collect();
                assert_close(&variances, &kriging.variances(&sites).unwrap(), 1e-5, &case);
            }
        }
    }
}

#[test]
fn under_independent_noise_the_shortcuts_at_the_stations_equal_the_plain_way() {
    let samples = scattered(KM, &grid(0.0, 600.0, 4.0, 150, 150), 40, 9);
    let noise = IndependentNoise(samples.weights.iter().map(|weight| 0.1 / weight).collect());
    let all = Vec::from_iter(0..40);
    let sites: Vec<Target> = all.iter().map(|&station| samples.site(station)).collect();
    for sill in [0.2, 0.0] {
        let mixture = FieldMixture(vec![(1.0, FieldModel::exponential(sill, 120.0, 0.03))]);
        let fit = |stations: &[usize]| {
            let noise = noise.among(stations);
            KrigingAverage::fit(&samples.subset(stations), &[0], noise.as_ref(), &mixture).unwrap()
        };
        let kriging = fit(&all);
        assert_close(&kriging.fitted(), &kriging.predict_all(&sites), 1e-12, "fitted");
        let variances = kriging.variances(&sites).unwrap();
        assert_close(&kriging.variances_at_stations().unwrap(), &variances, 1e-12, "variances");
        let refitted = |&station: &usize| {
            let others = Vec::from_iter((0..40).filter(|&other| other != station));
            fit(&others).variances(&[sites[station]]).unwrap()[0]
        };
        let refitted: Vec<f64> = all.iter().map(refitted).collect();
        assert_close(&kriging.left_out_variances().unwrap(), &refitted, 1e-12, "left out");
    }
}

#[test]
fn patches_that_keep_no_matrices_give_what_exact_kriging_of_the_stations_nearby_does() {
    let area = grid(0.0, 2000.0, 20.0, 100, 100);
    let samples = scattered(KM, &area, 20_500, 12);
    let noise = IndependentNoise(vec![0.0; samples.count()]);
    let mixture = FieldMixture(vec![(1.0, FieldModel::exponential(0.3, 60.0, 0.05))]);
    let patched =
        PatchedKriging::fit(&KrigingProblem::new(&samples, &[], &noise), &mixture).unwrap();

    let is_near =
        |&station: &usize| KM.distance_km(samples.points[station], (1e3, 1e3).into()) < 250.0;
    let near: Vec<usize> = (0..samples.count()).filter(is_near).collect();
    let exact =
        KrigingAverage::fit(&samples.subset(&near), &[], noise.among(&near).as_ref(), &mixture)
            .unwrap();
    // Coarse cells are worked out one by one, and fine ones as a rectangle.
    for window in [grid(900.0, 1100.0, 10.0, 20, 20), grid(900.0, 1100.0, 2.0, 100, 100)] {
        assert_close(&raster(&patched, &window), &raster(&exact, &window), 0.005, "values");
        let [own, expected] = [&patched as &dyn Surface, &exact].map(|surface| {
            let variances = surface.fill_variance(&window.whole(), &Featureless).unwrap();
            Vec::from_iter(variances.into_iter().map(f64::from))
        });
        assert_close(&own, &expected, 1e-4, "variances");
    }
}

#[test]
fn a_search_that_starts_on_a_sketch_ends_at_the_whole_likelihood_s_best() {
    let samples = scattered(KM, &grid(0.0, 600.0, 4.0, 150, 150), 900, 14);
    let noise = IndependentNoise(vec![0.0; 900]);
    let mut given = Variogram::default();
    (given.shape, given.ratio, given.range_km) =
        (Some(VariogramShape::Exponential), Some(1.0), Some(60.0));
    let found = KrigingProblem::new(&samples, &[], &noise).estimate(Some(given)).unwrap().0[0].1;

    // The restricted deviance as Harville prints it, without the prior, which says little beside so many.
    let deviance = |sill: f64, nugget: f64| {
        let covariance = Mat::from_fn(900, 900, |i, j| {
            let km = KM.distance_km(samples.points[i], samples.points[j]);
            sill * (-km / 60.0).exp() + if i == j { nugget } else { 0.0 }
        });
        let factor = covariance.llt(Side::Lower).unwrap();
        let columns = Mat::from_fn(900, 2, |i, column| [1.0, samples.values[i]][column]);
        let sums = columns.transpose() * factor.solve(&columns);
        let pivots: f64 = (0..900).map(|i| factor.L()[(i, i)].ln()).sum();
        2.0 * pivots + sums[(0, 0)].ln() + sums[(1, 1)] - sums[(0, 1)].powi(2) / sums[(0, 0)]
    };
    let best = deviance(found.sill, found.nugget);
    for [sill, nugget] in [[1.1, 1.0], [0.9, 1.0], [1.0, 1.04], [1.0, 0.96]] {
        assert!(best < deviance(sill * found.sill, nugget * found.nugget), "{sill}, {nugget}");
    }
}

#[test]
fn a_smooth_field_without_a_nugget_gets_a_range_that_all_the_stations_allow() {
    let mut samples = scattered(KM, &grid(0.0, 600.0, 4.0, 150, 150), 850, 15);
    let wave = |at: Coord| (at.x / 90.0).sin() * (at.y / 130.0).cos();
    samples.values = samples.points.iter().copied().map(wave).collect();
    let mut given = Variogram::default();
    (given.shape, given.nugget, given.ratio) =
        (Some(VariogramShape::Gaussian), Some(0.0), Some(1.0));
    let noise = IndependentNoise(vec![0.0; 850]);
    let problem = KrigingProblem::new(&samples, &[], &noise);
    let (surface, _) = problem.fit(&problem.estimate(Some(given)).unwrap()).unwrap();
    let at = Coord { x: 250.0, y: 310.0 };
    assert_close(&[surface.predict(Target::at(at))], &[wave(at)], 1e-4, "estimate");
}

#[test]
fn the_variance_of_a_smooth_field_that_is_measured_well_is_not_swamped() {
    let grid = grid(0.0, 600.0, 2.5, 240, 240);
    let samples = scattered(KM, &grid, 700, 16);
    let sites: Vec<Target> = grid.whole().centres().step_by(61).map(Target::at).collect();
    for shape in [Shape::Matern(2.5), Shape::Gaussian] {
        let model = FieldModel { shape, sill: 1.0, range_km: 300.0, nugget: 1e-7, stretch: None };
        let noise = Mat::zeros(700, 700);
        let kriging =
            KrigingAverage::fit(&samples, &[], noise.as_ref(), &FieldMixture(vec![(1.0, model)]))
                .unwrap();
        let cells =
            rasterise(&grid.whole(), |tile| kriging.fill_variance(tile, &Featureless).unwrap());
        assert!(cells.iter().all(|&variance| variance >= 1e-7));
        let cells: Vec<f64> = cells.into_iter().step_by(61).map(f64::from).collect();
        assert_close(&cells, &kriging.variances(&sites).unwrap(), 5e-7, &format!("{shape:?}"));
    }
}
