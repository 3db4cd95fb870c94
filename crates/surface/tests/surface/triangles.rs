//! Natural neighbours against Sibson's definition, and what all triangles must do.

use geo::{Area, Coord, LineString, Polygon};
use skewmap_surface::{Error, Samples, Space, Surface, Target, Tessellation, Triangles};

use crate::{KM, assert_close, grid, raster, scattered};

/// The part of a convex ring that is nearer to `own` than to `other`.
fn nearer_part(ring: &[Coord], own: Coord, other: Coord) -> Vec<Coord> {
    let squared = |a: Coord, b: Coord| (a.x - b.x).powi(2) + (a.y - b.y).powi(2);
    let lead = |at: Coord| squared(at, other) - squared(at, own);
    let mut kept = Vec::new();
    for (i, &from) in ring.iter().enumerate() {
        let to = ring[(i + 1) % ring.len()];
        if lead(from) >= 0.0 {
            kept.push(from);
        }
        if lead(from) * lead(to) < 0.0 {
            kept.push(from + (to - from) * (lead(from) / (lead(from) - lead(to))));
        }
    }
    kept
}

fn cell_within(mut ring: Vec<Coord>, own: Coord, stations: &[Coord]) -> Vec<Coord> {
    for &other in stations {
        ring = nearer_part(&ring, own, other);
    }
    ring
}

/// Each station weighs as the area that the place's Thiessen cell takes from its own.
fn sibson(samples: &Samples, at: Coord) -> f64 {
    let plane = [(-1e4, -1e4), (1e4, -1e4), (1e4, 1e4), (-1e4, 1e4)].map(Coord::from);
    let new_cell = cell_within(plane.into(), at, &samples.points);
    let mut sum = 0.0;
    let mut total = 0.0;
    for (&station, value) in samples.points.iter().zip(&samples.values) {
        let taken = cell_within(new_cell.clone(), station, &samples.points);
        let area = Polygon::new(LineString::new(taken), Vec::new()).unsigned_area();
        sum += area * value;
        total += area;
    }
    sum / total
}

#[test]
fn natural_neighbours_weigh_by_the_areas_of_clipped_cells() {
    let samples = scattered(KM, &grid(0.0, 100.0, 1.0, 100, 100), 80, 21);
    let surface = Triangles::fit(samples.clone(), Tessellation::Natural).unwrap();
    let inner = grid(15.0, 85.0, 7.0, 10, 10);
    let expected: Vec<f64> = inner.whole().centres().map(|at| sibson(&samples, at)).collect();
    assert_close(&raster(&surface, &inner), &expected, 1e-6, "Sibson");
}

#[test]
fn a_plane_comes_back_from_a_regular_lattice_of_any_size() {
    for km_per_unit in [1e-4, 1.0] {
        let plane = |at: Coord| 2.0 * at.x - at.y;
        let places: Vec<Coord> = grid(0.0, 1.0, 0.1, 10, 10).whole().centres().collect();
        let values = places.iter().copied().map(plane).collect();
        let samples = Samples::new(Space::Plane { km_per_unit }, places, values, vec![1.0; 100]);
        // These centres fall on stations, on edges, and in the middle of four stations.
        let inner = grid(0.075, 0.925, 0.05, 17, 17);
        let expected: Vec<f64> = inner.whole().centres().map(plane).collect();
        for rule in [Tessellation::Linear, Tessellation::Natural] {
            let surface = Triangles::fit(samples.clone(), rule).unwrap();
            assert_close(&raster(&surface, &inner), &expected, 1e-6, &format!("{rule:?}"));
            assert!(surface.predict(Target::at(Coord { x: 0.0, y: 0.5 })).is_nan());
        }
    }
}

#[test]
fn stations_on_a_line_hold_no_triangle() {
    let places = (0..5).map(|i| Coord { x: 0.1 * f64::from(i), y: 0.3 * f64::from(i) }).collect();
    let samples = Samples::new(KM, places, vec![1.0; 5], vec![1.0; 5]);
    assert_eq!(Triangles::fit(samples.clone(), Tessellation::Linear).err(), Some(Error::Collinear));
    assert!(Triangles::fit(samples, Tessellation::Nearest).is_ok());
}
