//! Barriers against every way there is, and surfaces that must not feel the other side.

use geo::{Coord, Intersects, Line, LineString};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skewmap_surface::{
    Barriers, Error, Grid, InverseDistance, Lambda, Neighbourhood, Samples, Space, Spline,
    SplineAround, Surface, Target,
};

use crate::{KM, assert_close, grid, outline, raster, scattered};

fn square() -> Grid {
    grid(0.0, 100.0, 4.0, 25, 25)
}

fn inverse_distance(count: usize, smoothing_km: Option<f64>) -> InverseDistance {
    let neighbourhood = Neighbourhood { count: Some(count), radius_km: None };
    InverseDistance { neighbourhood, power: 1.0, smoothing_km }
}

/// The shortest ways from `start` to each station, by Dijkstra's method among the stations and a
/// tiny ring of places about each vertex.
fn ways_around(start: Coord, stations: &[Coord], barriers: &Barriers) -> Vec<f64> {
    let walls: Vec<Line> = barriers.0.iter().flat_map(LineString::lines).collect();
    let mut places = stations.to_vec();
    for &vertex in barriers.0.iter().flatten() {
        for turn in 0..6 {
            let (y, x) = (0.3 + f64::from(turn) * std::f64::consts::FRAC_PI_3).sin_cos();
            places.push(vertex + Coord { x, y } * 1e-4);
        }
    }
    let step = |from: Coord, to: Coord| {
        let is_blocked = walls.iter().any(|wall| wall.intersects(&Line::new(from, to)));
        if is_blocked { f64::INFINITY } else { KM.distance_km(from, to) }
    };
    let mut km: Vec<f64> = places.iter().map(|&at| step(start, at)).collect();
    let mut open: Vec<usize> = (stations.len()..places.len()).collect();
    while let Some(nearest) = open.iter().copied().min_by(|&a, &b| km[a].total_cmp(&km[b])) {
        open.retain(|&place| place != nearest);
        for (place, &at) in places.iter().enumerate() {
            km[place] = km[place].min(km[nearest] + step(places[nearest], at));
        }
    }
    km[..stations.len()].to_vec()
}

#[test]
fn inverse_distance_goes_by_the_shortest_way_around_lines_that_cross_and_close() {
    for seed in 0..12 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut place = || (rng.random_range(-10.0..110.0), rng.random_range(-10.0..110.0));
        let mut lines: Vec<LineString> =
            (2..5).map(|n| (0..n).map(|_| place()).collect()).collect();
        if seed % 3 == 0 {
            lines[1].close();
        }
        let barriers = Barriers(lines);
        let samples = scattered(KM, &square(), 25, seed);
        let count = [3, 25][seed as usize % 2];
        let surface = inverse_distance(count, None).fit(samples.clone(), &barriers, &[]).unwrap();

        let plain = |at: Coord| {
            let mut near: Vec<(f64, usize)> =
                ways_around(at, &samples.points, &barriers).into_iter().zip(0..).collect();
            near.sort_by(|a, b| a.0.total_cmp(&b.0));
            let weights = near[..count].iter().map(|&(km, i)| (samples.weights[i] / km, i));
            let sum: f64 = weights.clone().map(|(weight, i)| weight * samples.values[i]).sum();
            sum / weights.map(|(weight, _)| weight).sum::<f64>()
        };
        let cells = grid(-20.0, 120.0, 14.0, 10, 10);
        let expected: Vec<f64> = cells.whole().centres().map(plain).collect();
        assert_close(&raster(surface.as_ref(), &cells), &expected, 1e-4, &format!("seed {seed}"));
    }
}

fn all_methods(samples: &Samples, barriers: &Barriers, area: &Grid) -> [Box<dyn Surface>; 3] {
    let width_km = area.cell * area.cols as f64 * samples.space.km_per_unit();
    let local = |smoothing_km| {
        inverse_distance(8, smoothing_km).fit(samples.clone(), barriers, &outline(area)).unwrap()
    };
    let spline = SplineAround::fit(samples.clone(), Lambda::Fixed(50.0), barriers).unwrap();
    [local(None), local(Some(0.3 * width_km)), Box::new(spline)]
}

#[test]
fn a_step_at_a_barrier_stays_a_step_on_the_plane_and_the_sphere() {
    for (space, area) in [(KM, square()), (Space::Sphere, grid(-100.0, 45.0, 0.2, 25, 25))] {
        let tile = area.whole();
        // A ring about the west of the map, whose edge runs through it aslant.
        let corners = [(9.1, -40.0), (15.1, 65.0), (-40.0, 65.0), (-40.0, -40.0), (9.1, -40.0)];
        let ring: LineString = corners.iter().map(|&(col, row)| tile.node(col, row)).collect();
        let inside = geo::Polygon::new(ring.clone(), Vec::new());
        let step = |at: Coord| if inside.intersects(&at) { 10.0 } else { 0.0 };
        let mut samples = scattered(space, &area, 60, 4);
        samples.values = samples.points.iter().copied().map(step).collect();

        let expected: Vec<f64> = tile.centres().map(step).collect();
        let surfaces = all_methods(&samples, &Barriers(vec![ring]), &area);
        for (method, surface) in surfaces.iter().enumerate() {
            let case = format!("method {method} in {space:?}");
            assert_close(&raster(surface.as_ref(), &area), &expected, 1e-3, &case);
            assert_close(&surface.left_out(), &samples.values, 1e-3, &case);
        }
    }
}

#[test]
fn a_barrier_far_away_changes_little() {
    let samples = scattered(KM, &square(), 60, 5);
    let far = Barriers(vec![vec![(900.0, 0.0), (900.0, 50.0)].into()]);
    let local = |smoothing_km| {
        let method = inverse_distance(8, smoothing_km);
        method.fit(samples.clone(), &Barriers::default(), &outline(&square())).unwrap()
    };
    let spline = Spline::fit(samples.clone(), Lambda::Fixed(50.0)).unwrap();
    let plain = [local(None), local(Some(30.0)), Box::new(spline)];
    let inner = grid(10.0, 90.0, 4.0, 20, 20);
    let around = all_methods(&samples, &far, &square());
    // The values span 2.8. The spline is solved on a lattice, and the smoother in another way.
    for (method, tolerance) in [1e-6, 0.005, 0.08].into_iter().enumerate() {
        let [found, expected] = [&around, &plain].map(|all| raster(all[method].as_ref(), &inner));
        assert_close(&found, &expected, tolerance, &format!("method {method}"));
    }
}

#[test]
fn a_ring_without_stations_has_no_values_and_a_station_on_it_is_refused() {
    let mut samples = scattered(KM, &square(), 40, 6);
    let pond = vec![(50.0, 50.0), (53.0, 50.0), (53.0, 53.0), (50.0, 53.0), (50.0, 50.0)];
    let barriers = Barriers(vec![pond.into()]);
    for surface in all_methods(&samples, &barriers, &square()) {
        assert!(surface.predict(Target::at(Coord { x: 51.0, y: 52.0 })).is_nan());
        assert!(surface.predict(Target::at(Coord { x: 49.9, y: 52.0 })).is_finite());
    }
    samples.points[7] = Coord { x: 53.0, y: 51.0 };
    let refused = inverse_distance(8, None).fit(samples, &barriers, &[]).err();
    assert_eq!(refused, Some(Error::OnBarrier { station: 7 }));
}
