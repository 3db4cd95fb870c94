//! Lines and bands of small rasters whose answers are known, and of random ones.

use geo::{
    Area, BooleanOps, Contains, Coord, Intersects, MultiPolygon, Rect, Validation, Winding, polygon,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skewmap_isolines::{Band, Classes, Domain, Isoline, Levels, Raster, Rings, TouchedCells};

/// Unit cells with the south-west corner at the origin.
fn raster(values: &[f32], cols: usize) -> Raster {
    Raster::new(values.to_vec(), cols, [0.0, 1.0, 0.0, (values.len() / cols) as f64, 0.0, -1.0])
        .unwrap()
}

/// Contours a raster, and checks what must hold of any bands.
fn contour(
    raster: &Raster,
    interval: f64,
    boundary: Option<&MultiPolygon>,
) -> (Vec<Isoline>, Vec<Band>) {
    let finite = || raster.values().iter().copied().filter(|value| value.is_finite());
    let (min, max) = (finite().fold(f32::MAX, f32::min), finite().fold(f32::MIN, f32::max));
    let rings = Rings::trace(
        raster,
        &Classes::covering(&Levels::Interval(interval), min, max).unwrap(),
        Default::default(),
    )
    .unwrap();
    let cell = (raster.geotransform()[1] * raster.geotransform()[5]).abs();
    assert!((rings.outline().unsigned_area() / cell - finite().count() as f64).abs() < 1e-4);
    let area =
        boundary.map_or_else(|| rings.outline(), |boundary| rings.outline().intersection(boundary));
    let domain = Domain::new(area.clone());
    let (lines, bands) = (rings.lines(&domain), rings.bands(&domain));

    let total: f64 = bands.iter().map(|band| band.polygons.unsigned_area()).sum();
    assert!((total / area.unsigned_area() - 1.0).abs() < 1e-7, "the bands do not fill the domain");
    for (number, band) in bands.iter().enumerate() {
        assert!(band.polygons.is_valid(), "{:?}", band.polygons.validation_errors());
        assert!(
            band.polygons
                .iter()
                .all(|p| p.exterior().is_ccw() && p.interiors().iter().all(Winding::is_cw))
        );
        for other in &bands[..number] {
            assert!(band.polygons.intersection(&other.polygons).unsigned_area() < 1e-7 * total);
        }
    }
    (lines, bands)
}

#[test]
fn a_ramp_gives_open_straight_lines_across_tiles_with_the_high_side_left() {
    let values: Vec<f32> = (0..10 * 70).map(|i| (i % 10) as f32 + 0.5).collect();
    let (lines, bands) = contour(&raster(&values, 10), 5.0, None);
    let [Isoline { level: 5.0, line, .. }] = &lines[..] else { panic!("{lines:?}") };
    assert!(line.coords().all(|at| at.x == 5.0));
    assert_eq!((line.0[0].y, line.0[line.0.len() - 1].y), (70.0, 0.0));
    assert_eq!(
        bands.iter().map(|band| (band.lower, band.upper)).collect::<Vec<_>>(),
        [(0.0, 5.0), (5.0, 10.0)]
    );
}

#[test]
fn lines_stop_at_a_gap() {
    let mut values: Vec<f32> = (0..25).map(|i| (i % 5) as f32).collect();
    values[12] = f32::NAN;
    let (lines, _) = contour(&raster(&values, 5), 2.25, None);
    assert_eq!(lines.len(), 2);
    let gap = Rect::new((2.001, 2.001), (2.999, 2.999));
    assert!(
        lines.iter().all(|isoline| !isoline.line.is_closed() && !isoline.line.intersects(&gap))
    );
}

#[test]
fn a_crater_keeps_its_holes_in_tiny_and_in_mirrored_units() {
    let height =
        |i: i32| 8.0 - (f64::from(i % 21 - 10).hypot(f64::from(i / 21 - 10)) - 5.0).abs() * 1.3;
    let values: Vec<f32> = (0..21 * 21).map(|i| height(i) as f32).collect();
    for (width, height) in [(1.0, -1.0), (0.001, -0.001), (1.0, 1.0)] {
        let crater =
            Raster::new(values.to_vec(), 21, [-90.0, width, 0.0, 30.0, 0.0, height]).unwrap();
        let (_, bands) = contour(&crater, 2.0, None);
        let flanks = bands.iter().find(|band| band.lower == 4.0).unwrap();
        assert_eq!(
            flanks.polygons.iter().map(|ring| ring.interiors().len()).collect::<Vec<_>>(),
            [1, 1]
        );
    }
}

#[test]
fn a_saddle_keeps_its_high_corners_apart() {
    let (_, bands) = contour(&raster(&[10.0, 0.0, 0.0, 10.0], 2), 5.0, None);
    assert_eq!(bands.iter().map(|band| band.polygons.0.len()).collect::<Vec<_>>(), [1, 2]);
}

#[test]
fn constant_data_give_one_band_and_no_line() {
    for cols in [1, 3] {
        let (lines, bands) = contour(&raster(&[0.3; 3], cols), 0.1, None);
        assert_eq!((lines.len(), bands.len(), bands[0].lower), (0, 1, 0.3));
    }
}

#[test]
fn lines_reach_a_boundary_that_cuts_through_coarse_cells() {
    let triangle =
        MultiPolygon(vec![polygon![(x: 0.0, y: 0.0), (x: 3.0, y: 0.0), (x: 0.0, y: 3.0)]]);
    let values: Vec<f32> = (0..9).map(|i| (i % 3) as f32 + 0.5).collect();
    let (lines, _) = contour(&raster(&values, 3), 1.0, Some(&triangle));
    for Isoline { level, line, .. } in &lines {
        assert!(
            (line.0[0].y - (3.0 - level)).abs() < 1e-6 && line.0[line.0.len() - 1].y.abs() < 1e-6
        );
    }
    assert_eq!(lines.len(), 2);

    let mut masked = values.clone();
    TouchedCells::new(&triangle, raster(&values, 3).geotransform(), (3, 3), 0.0).apply(
        &mut masked,
        3,
        0,
    );
    let kept: Vec<u8> = masked.iter().map(|value| u8::from(value.is_finite())).collect();
    assert_eq!(kept, [1, 0, 0, 1, 1, 0, 1, 1, 1]);
}

#[test]
fn every_node_of_a_random_raster_lies_in_its_own_band() {
    let boundary = MultiPolygon(vec![polygon!(
        exterior: [(x: -1.0, y: 0.3), (x: 36.2, y: 1.0), (x: 30.0, y: 9.7), (x: 2.0, y: 8.0)],
        interiors: [[(x: 9.2, y: 3.1), (x: 12.0, y: 6.3), (x: 15.4, y: 3.3)]],
    )]);
    for seed in 0..24 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // Whole numbers put many nodes exactly on levels.
        let mut value = || match (seed % 3, rng.random_range(0.0..4.0f32)) {
            (1, value) if value < 0.4 => f32::NAN,
            (0, value) => value,
            (_, value) => value.round(),
        };
        let values: Vec<f32> = (0..38 * 10).map(|_| value()).collect();
        let boundary = (seed % 2 == 0).then_some(&boundary);
        let (_, bands) = contour(&raster(&values, 38), 1.0, boundary);
        for (i, &value) in values.iter().enumerate() {
            let at = Coord { x: (i % 38) as f64 + 0.5, y: 9.5 - (i / 38) as f64 };
            let holder = bands.iter().find(|band| band.polygons.contains(&at));
            assert_eq!(
                holder.is_some(),
                value.is_finite() && boundary.is_none_or(|area| area.intersects(&at))
            );
            assert!(
                holder.is_none_or(|band| (band.lower..=band.upper).contains(&f64::from(value))),
                "seed {seed}"
            );
        }
    }
}
