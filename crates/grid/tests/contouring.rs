//! Lines that stop at barriers, lose their small rings, or are rounded.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skewmap_grid::geo::{Area, Intersects, LineString, Validation};
use skewmap_grid::{Band, Contouring, Levels, Raster};

/// Unit cells with the south-west corner at the origin.
fn raster(side: usize, mut value: impl FnMut(f32, f32) -> f32) -> Raster {
    let centre = |cell: usize| ((cell % side) as f32 + 0.5, (side - cell / side) as f32 - 0.5);
    let values = (0..side * side).map(centre).map(|(x, y)| value(x, y)).collect();
    Raster::new(values, side, [0.0, 1.0, 0.0, side as f64, 0.0, -1.0]).unwrap()
}

#[track_caller]
fn assert_fill(bands: &[Band], area: f64) {
    assert!(bands.iter().all(|band| band.polygons.is_valid()));
    let total: f64 = bands.iter().map(|band| band.polygons.unsigned_area()).sum();
    assert!((total / area - 1.0).abs() < 1e-6, "{total}");
}

#[test]
fn lines_end_at_a_fault_and_none_runs_along_it() {
    // A ramp to the north, thrown up by 7.3 east of the fault.
    let raster = raster(20, |x, y| y + if x > 8.1 + 0.2 * y { 7.3 } else { 0.0 });
    let fault = LineString::from(vec![(7.1, -5.0), (13.1, 25.0)]);
    let contouring = Contouring::new(Levels::every(2.0)).barriers([fault.clone()]);
    let lines = contouring.isolines(&raster).unwrap();
    // Levels 2 to 18 in the west, and 8 to 26 in the east.
    assert_eq!(lines.len(), 9 + 10);
    for isoline in lines {
        assert!(!isoline.line.intersects(&fault));
        let ends = [isoline.line.0[0], isoline.line.0[isoline.line.0.len() - 1]];
        assert!((ends[0].y - ends[1].y).abs() < 1.0, "{isoline:?}");
        assert!(ends.iter().any(|end| (end.x - 8.1 - 0.2 * end.y).abs() < 0.01), "{isoline:?}");
    }
    assert_fill(&contouring.bands(&raster).unwrap(), 400.0);
}

#[test]
fn small_rings_go_from_lines_and_bands_alike() {
    let hill = |x: f32, y: f32, radius: f32| (2.0 - x.hypot(y) / radius).max(0.0);
    let raster = raster(40, |x, y| hill(x - 12.0, y - 20.0, 5.0) + hill(x - 32.0, y - 20.0, 1.5));
    for (least, count) in [(2.0, 2), (4.0, 1), (12.0, 0)] {
        let contouring = Contouring::new(Levels::Listed(vec![1.0])).min_ring(least, least);
        assert_eq!(contouring.isolines(&raster).unwrap().len(), count);
        let bands = contouring.bands(&raster).unwrap();
        assert_eq!(bands.iter().map(|band| band.polygons.0.len()).sum::<usize>(), 1 + count);
        assert_fill(&bands, 1600.0);
    }
}

#[test]
fn a_rounded_line_is_nearer_to_the_true_circle() {
    let raster = raster(9, |x, y| (x - 4.5).powi(2) + (y - 4.5).powi(2));
    let miss = |contouring: Contouring| {
        let line = contouring.isolines(&raster).unwrap().remove(0).line;
        let middles = line.lines().map(|segment| (segment.start + segment.end) / 2.0);
        middles.map(|at| ((at.x - 4.5).hypot(at.y - 4.5) - 1.5).abs()).fold(0.0, f64::max)
    };
    let plain = Contouring::new(Levels::Listed(vec![2.25]));
    assert!(miss(plain.clone()) > 0.08);
    assert!(miss(plain.rounded()) < 0.01);
}

#[test]
fn rounded_lines_of_noise_never_cross() {
    for seed in 0..10 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let raster = raster(7, |_, _| if rng.random_bool(0.1) { f32::NAN } else { rng.random() });
        let contouring = Contouring::new(Levels::every(0.1)).rounded();
        let lines = contouring.isolines(&raster).unwrap();
        assert!(lines.len() > 20);
        for (number, isoline) in lines.iter().enumerate() {
            assert!(!lines[..number].iter().any(|other| other.line.intersects(&isoline.line)));
        }
        let cells = raster.values().iter().filter(|value| value.is_finite()).count();
        assert_fill(&contouring.bands(&raster).unwrap(), cells as f64);
    }
}
