//! Every shortcut must equal a real refit without the station, at the same parameters.

use std::sync::Arc;

use faer::Mat;
use skewmap_surface::{
    Barriers, Error, FieldMixture, FieldModel, Idw, InverseDistance, KrigingAverage, Lambda,
    Mosaic, Neighbourhood, QuadrangleMeans, Regression, Samples, Smoothed, Smoothing, Space,
    Spline, SplineAround, Surface, Tessellation, Triangles,
};

use crate::{KM, assert_close, grid, scattered};

fn gauges() -> Samples {
    let mut samples = scattered(Space::Sphere, &grid(-92.0, 35.0, 0.05, 100, 100), 36, 11);
    samples.points[5] = samples.points[4];
    samples
}

/// `fit` gets the stations to fit, and their numbers among `samples`.
fn check<S: Surface + 'static>(
    samples: &Samples,
    tolerance: f64,
    case: &str,
    fit: impl Fn(Samples, &[usize]) -> S,
) {
    check_boxed(samples, tolerance, case, |part, kept| Box::new(fit(part, kept)));
}

fn check_boxed(
    samples: &Samples,
    tolerance: f64,
    case: &str,
    fit: impl Fn(Samples, &[usize]) -> Box<dyn Surface>,
) {
    let all: Vec<usize> = (0..samples.count()).collect();
    let refit = |&station: &usize| {
        let others: Vec<usize> = all.iter().copied().filter(|&other| other != station).collect();
        fit(samples.subset(&others), &others).predict(samples.site(station))
    };
    let refitted: Vec<f64> = all.iter().map(refit).collect();
    let whole = fit(samples.clone(), &all);
    assert_close(&whole.left_out(), &refitted, tolerance, case);
    let from_weights = |&station: &usize| {
        let terms = whole
            .left_out_weights(station)
            .into_iter()
            .map(|(i, weight)| weight * samples.values[i]);
        terms.reduce(|sum, term| sum + term).unwrap_or(f64::NAN)
    };
    assert_close(&all.iter().map(from_weights).collect::<Vec<_>>(), &refitted, tolerance, case);
    let predicted: Vec<f64> =
        all.iter().map(|&station| whole.predict(samples.site(station))).collect();
    assert_close(&whole.fitted(), &predicted, tolerance, case);
}

const RULES: [(Option<usize>, Option<f64>, f64); 5] = [
    (Some(8), None, 1.0),
    (Some(1), None, 2.0),
    (Some(4), Some(70.0), 2.0),
    (None, Some(60.0), 0.0),
    (None, None, 1.0),
];

#[test]
fn inverse_distance_plain_and_smoothed() {
    let samples = gauges();
    let smoothing = Smoothing::new(&samples, 250.0);
    for (count, radius_km, power) in RULES {
        let idw = |part| Idw::new(part, Neighbourhood { count, radius_km }, power);
        let case = format!("{count:?} neighbours within {radius_km:?}");
        // The sum over all stations takes its arcs from a series, and a refit from the arcsine.
        check(&samples, 1e-10, &case, |part, _| idw(part));
        // The smoother's response is cut off at three lengths, where it is a millionth.
        check(&samples, 1e-5, &case, |part, _| {
            Smoothed::new(Box::new(idw(part)), smoothing, &samples.points).unwrap()
        });
    }
}

#[test]
fn quadrangles_plain_and_smoothed() {
    let samples = gauges();
    let means = |part| QuadrangleMeans::new(part, Arc::new(|at| at));
    check(&samples, 1e-12, "plain", |part, _| means(part));
    let smoothing = Smoothing::new(&samples, 250.0);
    check(&samples, 1e-5, "smoothed", |part, _| {
        Smoothed::new(Box::new(means(part)), smoothing, &samples.points).unwrap()
    });
}

#[test]
fn splines_with_stations_that_share_a_place() {
    let mut samples = scattered(KM, &grid(0.0, 400.0, 4.0, 100, 100), 40, 12);
    samples.points[5] = samples.points[4];
    for lambda in [0.0, 30.0, 1e5] {
        check(&samples, 1e-7, &format!("lambda {lambda}"), |part, _| {
            Spline::fit(part, Lambda::Fixed(lambda)).unwrap()
        });
    }
}

#[test]
fn regressions_whole_and_by_region() {
    check(&gauges(), 1e-10, "mean", |part, _| Regression::fit(part, &[]).unwrap());
    check(&gauges(), 1e-10, "by region", |part, _| {
        let fit = |_, stations: &[usize]| -> Result<Box<dyn Surface>, Error> {
            Ok(Box::new(Regression::fit(part.subset(stations), &[0, 1])?))
        };
        Mosaic::new(part.clone(), fit).unwrap()
    });
}

#[test]
fn kriging_with_correlated_errors() {
    let samples = gauges();
    let noise = |i: usize, j: usize| {
        let km = samples.space.distance_km(samples.points[i], samples.points[j]);
        let correlation = if i == j { 1.0 } else { 0.6 * (-km / 150.0).exp() };
        correlation / (samples.weights[i] * samples.weights[j]).sqrt()
    };
    let models = [(0.4, 0.0), (0.6, 0.2)]
        .map(|(share, sill)| (share, FieldModel::exponential(sill, 120.0, 0.03)));
    for is_correlated in [false, true] {
        check(&samples, 1e-9, &format!("correlated: {is_correlated}"), |part, kept| {
            let entry = |i: usize, j: usize| {
                if is_correlated || i == j { noise(kept[i], kept[j]) } else { 0.0 }
            };
            let noise = Mat::from_fn(kept.len(), kept.len(), entry);
            KrigingAverage::fit(&part, &[0], noise.as_ref(), &FieldMixture(models.to_vec()))
                .unwrap()
        });
    }
}

#[test]
fn triangles_with_stations_that_share_a_place() {
    let mut samples = scattered(KM, &grid(0.0, 400.0, 4.0, 100, 100), 60, 13);
    samples.points[5] = samples.points[4];
    for rule in [Tessellation::Linear, Tessellation::Natural, Tessellation::Nearest] {
        check(&samples, 1e-9, &format!("{rule:?}"), |part, _| Triangles::fit(part, rule).unwrap());
    }
}

#[test]
fn inverse_distance_around_barriers() {
    let area = grid(0.0, 100.0, 1.0, 100, 100);
    let samples = scattered(KM, &area, 30, 14);
    let bent = vec![(40.0, -30.0), (55.0, 40.0), (35.0, 75.0)];
    let barriers = Barriers(vec![bent.into(), vec![(70.0, 20.0), (90.0, 60.0)].into()]);
    for (count, radius_km, power) in RULES {
        let neighbourhood = Neighbourhood { count, radius_km: radius_km.map(|km| km / 2.0) };
        let method = InverseDistance { neighbourhood, power, smoothing_km: None };
        // Loose ends are lengthened by a millionth of the stations' span, which a refit changes.
        check_boxed(&samples, 1e-5, &format!("{neighbourhood:?}"), |part, _| {
            method.fit(part, &barriers, &[]).unwrap()
        });
    }
}

/// A refit would lay another lattice, so the station stays and loses its weight.
#[test]
fn the_smoother_and_the_spline_around_barriers() {
    let samples = scattered(KM, &grid(0.0, 100.0, 1.0, 100, 100), 30, 15);
    let barriers = Barriers(vec![vec![(40.0, -30.0), (55.0, 40.0), (35.0, 75.0)].into()]);
    let neighbourhood = Neighbourhood { count: None, radius_km: None };
    let smoothed = InverseDistance { neighbourhood, power: 1.0, smoothing_km: Some(30.0) };
    let fit = |samples: Samples, is_spline: bool| -> Box<dyn Surface> {
        if is_spline {
            Box::new(SplineAround::fit(samples, Lambda::Fixed(100.0), &barriers).unwrap())
        } else {
            smoothed.fit(samples, &barriers, &[]).unwrap()
        }
    };
    for is_spline in [false, true] {
        let whole = fit(samples.clone(), is_spline);
        let left_out = whole.left_out();
        for station in [0, 7, 19] {
            let mut without = samples.clone();
            without.weights[station] = 1e-12;
            let refitted = fit(without, is_spline).predict(samples.site(station));
            let weights = whole.left_out_weights(station).into_iter();
            let weighted: f64 = weights.map(|(i, weight)| weight * samples.values[i]).sum();
            let case = format!("spline: {is_spline}");
            assert_close(&[left_out[station], weighted], &[refitted; 2], 1e-3, &case);
        }
    }
}
