use geo::Coord;
use skewmap_surface::{Grid, Idw, Neighbourhood, Samples, Space, StationIndex, Surface, Target};

use crate::{KM, assert_close, grid, raster, scattered};

/// Landers's equation 8 as it is printed, with the haversine formula and no index.
fn plain(samples: &Samples, rule: Neighbourhood, power: f64, at: Coord) -> f64 {
    let distance = |to: Coord| match samples.space {
        Space::Plane { km_per_unit } => {
            ((to.x - at.x).powi(2) + (to.y - at.y).powi(2)).sqrt() * km_per_unit
        }
        Space::Sphere => {
            let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
            let across = at.y.to_radians().cos() * to.y.to_radians().cos() * haversine(to.x - at.x);
            2.0 * 6371.0088 * (haversine(to.y - at.y) + across).sqrt().asin()
        }
    };
    let mut near: Vec<(f64, usize)> =
        samples.points.iter().map(|&to| distance(to)).zip(0..).collect();
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    near.retain(|&(km, _)| km <= rule.radius_km.unwrap_or(f64::INFINITY));
    near.truncate(rule.count.unwrap_or(usize::MAX));
    if power > 0.0 && near.first().is_some_and(|&(km, _)| km == 0.0) {
        near = near.iter().filter(|near| near.0 == 0.0).map(|&(_, i)| (1.0, i)).collect();
    }
    let weight = |&(km, i): &(f64, usize)| samples.weights[i] / km.powf(power);
    near.iter().map(|near| weight(near) * samples.values[near.1]).sum::<f64>()
        / near.iter().map(weight).sum::<f64>()
}

fn check(samples: &Samples, grid: &Grid, radius_km: f64) {
    let (near, all) = (Some(radius_km), None);
    for (count, radius_km, power) in [
        (Some(20), all, 1.0),
        (Some(1), all, 1.0),
        (Some(70), all, 1.0),
        (Some(7), near, 2.0),
        (None, near, 0.0),
        (None, all, 2.0),
        (None, all, 3.7),
        (None, all, 9.0),
    ] {
        let rule = Neighbourhood { count, radius_km };
        let idw = Idw::new(samples.clone(), rule, power);
        let nodes: Vec<Coord> = grid.whole().centres().step_by(7).collect();
        let expected: Vec<f64> = nodes.iter().map(|&at| plain(samples, rule, power, at)).collect();
        let case = format!("{rule:?}, power {power}, {grid:?}");
        let cells: Vec<f64> = raster(&idw, grid).into_iter().step_by(7).collect();
        assert_close(&cells, &expected, 1e-5, &case);
        let points: Vec<f64> = nodes.iter().map(|&at| idw.predict(Target::at(at))).collect();
        assert_close(&points, &expected, 1e-9, &case);
        // So many places at once are sorted into squares, which share their searches.
        let sites = Vec::from_iter(nodes.iter().cycle().take(5000).map(|&at| Target::at(at)));
        let repeated = Vec::from_iter(expected.iter().copied().cycle().take(sites.len()));
        assert_close(&idw.predict_all(&sites), &repeated, 1e-5, &case);
    }
}

#[test]
fn projected_cells_match_the_plain_sum() {
    let grid = grid(400_000.0, 3_900_000.0, 1000.0, 150, 131);
    check(&scattered(Space::Plane { km_per_unit: 0.001 }, &grid, 200, 1), &grid, 12.0);
}

#[test]
fn geographic_cells_match_the_plain_sum_at_the_date_line_the_pole_and_worldwide() {
    for (seed, grid, radius_km) in [
        (2, grid(-92.0, 35.0, 0.03, 133, 90), 40.0),
        (3, grid(177.0, -15.0, 0.05, 120, 70), 50.0),
        (4, grid(-180.0, 90.0, 1.0, 360, 12), 200.0),
        (5, grid(-180.0, 90.0, 2.0, 180, 90), 1500.0),
    ] {
        check(&scattered(Space::Sphere, &grid, 150, seed), &grid, radius_km);
    }
}

#[test]
fn clustered_and_dense_stations_match_the_plain_sum() {
    check(
        &scattered(KM, &grid(10.0, 50.0, 0.1, 30, 30), 400, 6),
        &grid(0.0, 100.0, 1.0, 100, 100),
        30.0,
    );
    let coarse = grid(0.0, 100.0, 5.0, 21, 19);
    check(&scattered(KM, &coarse, 3000, 7), &coarse, 4.0);
}

#[test]
fn stations_nearly_as_dense_as_the_cells_match_the_plain_sum() {
    let plane = grid(4e5, 4e6, 1.0, 70, 61);
    let sphere = grid(178.0, 60.0, 0.05, 70, 61);
    for (seed, (space, grid, count)) in
        (20..).zip([(KM, plane, 300), (KM, plane, 2500), (Space::Sphere, sphere, 1000)])
    {
        check(&scattered(space, &grid, count, seed), &grid, 9.0);
    }
    // On a lattice of their own, many are equally far from a cell.
    let mut samples = scattered(KM, &plane, 1050, 23);
    for (i, at) in samples.points.iter_mut().enumerate() {
        *at = plane.whole().node((i % 35 * 2) as f64, (i / 35 * 2) as f64 + 0.5);
    }
    check(&samples, &plane, 5.0);
}

#[test]
fn values_and_weights_of_any_size_keep_a_raster_s_precision() {
    let grid = grid(0.0, 60.0, 1.0, 60, 60);
    let rule = Neighbourhood { count: Some(20), radius_km: None };
    for (size, level, lightest) in
        [(1e-30, 0.0, 1.0), (1e30, 0.0, 1.0), (1.0, 1e4, 1.0), (1.0, 0.0, 1e-60)]
    {
        let mut samples = scattered(KM, &grid, 300, 24);
        for station in 0..300 {
            samples.values[station] = size * (level + samples.values[station]);
            if samples.points[station].x < 40.0 {
                samples.weights[station] *= lightest;
            }
        }
        let expected =
            Vec::from_iter(grid.whole().centres().map(|at| plain(&samples, rule, 2.0, at)));
        let found = raster(&Idw::new(samples, rule, 2.0), &grid);
        assert_close(
            &found,
            &expected,
            size * (1e-6 + 1e-7 * level),
            &format!("{size}, {level}, {lightest}"),
        );
    }
}

#[test]
fn ties_go_to_the_earlier_station_and_a_node_on_stations_takes_their_mean() {
    let grid = grid(0.0, 60.0, 1.0, 60, 60);
    let mut samples = scattered(KM, &grid, 150, 8);
    for (i, at) in samples.points.iter_mut().enumerate() {
        *at = grid.whole().node((i % 12 * 5) as f64, (i / 12 % 12 * 5) as f64);
    }
    check(&samples, &grid, 5.0);
}

#[test]
fn degrees_are_not_taken_for_lengths() {
    let points = vec![Coord { x: 1.0, y: 60.0 }, Coord { x: 0.0, y: 61.0 }];
    let samples = Samples::new(Space::Sphere, points, vec![1.0, 0.0], vec![1.0; 2]);
    let idw = Idw::new(samples, Neighbourhood { count: None, radius_km: None }, 2.0);
    assert!((idw.predict(Target::at(Coord { x: 0.0, y: 60.0 })) - 0.8).abs() < 1e-4);
}

#[test]
fn the_search_crosses_the_date_line() {
    let points = [170.0, 179.0, -179.5, -175.0].map(|x| Coord { x, y: 0.0 });
    let index = StationIndex::new(Space::Sphere, &points);
    let search = |count, radius_km| {
        index.search(Coord { x: 180.0, y: 0.0 }, Neighbourhood { count, radius_km })
    };
    assert_eq!(search(Some(3), None), [2, 1, 3]);
    assert_eq!(search(None, Some(112.0)), [2, 1]);
    assert_eq!(search(Some(3), Some(100.0)), [2]);
    assert_eq!(search(None, None), [2, 1, 3, 0]);
}

#[test]
fn thousands_of_stations_left_out_of_the_sum_over_all_match_the_plain_sum() {
    let square = grid(0.0, 500.0, 5.0, 100, 100);
    let mut clustered = scattered(KM, &square, 3000, 21);
    clustered.points.iter_mut().skip(100).for_each(|at| *at = *at / 1000.0);
    clustered.points[200..900].fill(Coord { x: 0.25, y: 0.25 });
    let cases = [
        ("even", scattered(KM, &square, 3000, 22)),
        ("clustered, many at one place", clustered),
        ("date line", scattered(Space::Sphere, &grid(170.0, 65.0, 0.2, 100, 60), 3000, 23)),
        ("globe", scattered(Space::Sphere, &grid(-180.0, 90.0, 2.0, 179, 90), 3000, 24)),
    ];
    let rule = Neighbourhood { count: None, radius_km: None };
    for (case, samples) in cases {
        for power in [1.0, 2.0, 4.0, 9.0] {
            let without = |station: usize| {
                let others: Vec<usize> = (0..samples.count()).filter(|&i| i != station).collect();
                plain(&samples.subset(&others), rule, power, samples.points[station])
            };
            let expected: Vec<f64> = (0..samples.count()).step_by(37).map(without).collect();
            let found = Idw::new(samples.clone(), rule, power).left_out();
            let found: Vec<f64> = found.into_iter().step_by(37).collect();
            assert_close(&found, &expected, 1e-6, &format!("{case}, power {power}"));
        }
    }
}

#[test]
fn stations_on_a_lattice_are_left_out_as_the_plain_sum_breaks_their_ties() {
    let grid = grid(0.0, 60.0, 1.0, 60, 60);
    let mut samples = scattered(KM, &grid, 420, 9);
    for (i, at) in samples.points.iter_mut().enumerate() {
        *at = grid.whole().node((i % 20 * 3) as f64, (i / 20 % 20 * 3) as f64);
    }
    for count in [1, 6, 20] {
        let rule = Neighbourhood { count: Some(count), radius_km: None };
        let from_others = |station: usize| {
            let others: Vec<usize> = (0..420).filter(|&other| other != station).collect();
            plain(&samples.subset(&others), rule, 1.0, samples.points[station])
        };
        let expected: Vec<f64> = (0..420).map(from_others).collect();
        let found = Idw::new(samples.clone(), rule, 1.0).left_out();
        assert_close(&found, &expected, 1e-10, &format!("{count} neighbours"));
    }
}
