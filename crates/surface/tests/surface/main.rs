//! The estimators against plain versions, real refitting, SciPy and R.

mod barriers;
mod inverse_distance;
mod kriging;
mod leave_one_out;
mod references;
mod smoothing;
mod spline;
mod triangles;

use geo::Coord;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skewmap_surface::{Featureless, Grid, Samples, Space, Surface, rasterise};

const KM: Space = Space::Plane { km_per_unit: 1.0 };

/// Synthetic stations over a grid: a wave plus noise, with two covariates and two regions.
fn scattered(space: Space, grid: &Grid, count: usize, seed: u64) -> Samples {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut samples = Samples::new(space, vec![], vec![], vec![]);
    for _ in 0..count {
        let (across, down): (f64, f64) = (rng.random(), rng.random());
        samples
            .points
            .push(grid.whole().node(across * grid.cols as f64, down * (grid.rows - 1) as f64));
        samples
            .values
            .push((6.0 * across).sin() * (4.0 * down).cos() + rng.random_range(-0.4..0.4));
        samples.weights.push(rng.random_range(1.0..12.0));
        samples.covariates.push(vec![rng.random(), down]);
        samples.regions.push(Some(usize::from(across > 0.4)));
    }
    samples
}

fn grid(west: f64, north: f64, cell: f64, cols: usize, rows: usize) -> Grid {
    Grid::square(west, north, cell, cols, rows)
}

fn outline(grid: &Grid) -> Vec<Coord> {
    grid.extent().to_polygon().exterior().0.clone()
}

fn raster(surface: &dyn Surface, grid: &Grid) -> Vec<f64> {
    rasterise(&grid.whole(), |tile| surface.fill(tile, &Featureless))
        .into_iter()
        .map(f64::from)
        .collect()
}

/// Equal within `tolerance`, with NaN in the same places.
#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64, case: &str) {
    assert_eq!(found.len(), expected.len(), "{case}");
    assert!(expected.iter().any(|value| value.is_finite()), "{case}: nothing to compare");
    for (i, (a, b)) in found.iter().zip(expected).enumerate() {
        assert!(
            (a - b).abs() <= tolerance || a.is_nan() && b.is_nan(),
            "{case}: {a} for {b} at {i}"
        );
    }
}
