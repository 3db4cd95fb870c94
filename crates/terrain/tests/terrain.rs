//! Basins of synthetic ground, held to what is plain to see and to a slow way of finding them.

use geo::{Area, BooleanOps, Contains, Coord, Validation};
use rand::{RngExt, SeedableRng};
use skewmap_terrain::{Catchment, CellSize, Coding, Drainage};

const CELL: CellSize = CellSize { width_m: 100.0, height_m: 100.0 };
/// East, and on clockwise.
const STEPS: [(i32, i32); 8] =
    [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

fn grid(side: i32, value: impl FnMut((i32, i32)) -> f32) -> Vec<f32> {
    (0..side * side).map(|cell| (cell % side, cell / side)).map(value).collect()
}

fn drainage(side: i32, height: impl FnMut((i32, i32)) -> f32) -> Drainage {
    Drainage::of_elevations(grid(side, height), &vec![CELL; side as usize])
}

fn centre((col, row): (i32, i32)) -> Coord {
    Coord { x: f64::from(col) + 0.5, y: f64::from(row) + 0.5 }
}

/// Of these very cells.
fn catchments(drainage: Drainage, cells: &[(i32, i32)]) -> Vec<Catchment> {
    let outlet = |&cell| drainage.outlet(centre(cell), None, Some(0.0)).unwrap();
    let outlets: Vec<_> = cells.iter().map(outlet).collect();
    drainage.catchments(&outlets)
}

/// Its sides fall 10 m in a cell to the stream in column 20, which falls 1 m in a cell to the south.
fn valley((col, row): (i32, i32)) -> f32 {
    (10 * (col - 20).abs() + 40 - row) as f32
}

#[test]
fn a_plain_valley_has_the_rows_above_its_outlet_and_their_mean_height() {
    let found = catchments(drainage(41, valley), &[(20, 29), (20, 9), (20, 9), (30, 35)]);
    let areas: Vec<f64> = found.iter().map(|basin| basin.outline.unsigned_area()).collect();
    assert_eq!(areas, [41.0 * 30.0, 41.0 * 10.0, 41.0 * 10.0, 11.0]);
    let mean = 10.0 * 420.0 / 41.0 + 40.0 - 14.5;
    assert!((found[0].mean_elevation_m.unwrap() - mean).abs() < 1e-9);
    // The cell at the model's edge has only half of its neighbours.
    assert!((found[3].mean_slope.unwrap() - 0.1f64.hypot(0.01)).abs() < 0.005);
    let below: Vec<&[usize]> = found.iter().map(|basin| &basin.downstream[..]).collect();
    assert_eq!(below, [&[][..], &[0], &[0], &[]]);
    assert!(found[0].touches_edge);
}

#[test]
fn a_stream_passes_a_dam_a_lake_and_a_hole() {
    let ground = |at @ (col, row): (i32, i32)| match row {
        8 => valley(at) + 5.0,
        14..20 => valley(at).max(27.0),
        24..27 if (17..24).contains(&col) => f32::NAN,
        _ => valley(at),
    };
    let basin = &catchments(drainage(41, ground), &[(20, 35)])[0];
    assert_eq!(basin.outline.unsigned_area(), 41.0 * 36.0);
    assert!((basin.share_in_holes - 21.0 / (41.0 * 36.0)).abs() < 1e-9);
}

#[test]
fn a_basin_within_its_ridge_does_not_touch_the_edge_and_one_by_the_sea_does() {
    let ridged = |at @ (col, row): (i32, i32)| {
        if row < 4 || (col - 20).abs() > 16 { -valley(at) } else { valley(at) }
    };
    assert!(!catchments(drainage(41, ridged), &[(20, 30)])[0].touches_edge);
    let with_inlet = |at @ (col, row)| if row == 15 && col < 10 { f32::NAN } else { ridged(at) };
    assert!(catchments(drainage(41, with_inlet), &[(20, 30)])[0].touches_edge);
}

#[test]
fn nested_basins_of_rough_ground_are_whole_and_valid() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2);
    for roughness in [2, 8, 200] {
        let ground =
            drainage(70, |at| (valley(at) / 30.0).round() + rng.random_range(0..roughness) as f32);
        let cells: Vec<_> =
            (0..70).flat_map(|row| [18, 19, 20, 21].map(|col| (col, row))).collect();
        let found = catchments(ground, &cells);
        let mut nested = 0;
        for basin in &found {
            assert_eq!(basin.outline.check_validation(), Ok(()));
            for &below in basin.downstream.iter().take(1) {
                assert!(basin.outline.difference(&found[below].outline).unsigned_area() < 1e-3);
                nested += 1;
            }
        }
        assert!(nested > 50);
    }
}

/// Random directions have sinks, loops and crossings, and so give outlines every kind of hole and pinch.
#[test]
fn a_basin_holds_just_the_cells_whose_directions_lead_to_its_outlet() {
    const SIDE: i32 = 24;
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    let outlet = (12, 12);
    let mut holes = 0;
    for _ in 0..40 {
        let codes = grid(SIDE, |(col, row)| {
            let towards = ((12 - col).signum(), (12 - row).signum());
            match STEPS.iter().position(|&step| step == towards) {
                Some(way) if rng.random_bool(0.8) => (1 << way) as f32,
                Some(_) => (1 << rng.random_range(0..9) & 255) as f32,
                None => 0.0,
            }
        });
        let reaches_outlet = |mut at: (i32, i32)| {
            for _ in 0..SIDE * SIDE {
                if !(0..SIDE).contains(&at.0) || !(0..SIDE).contains(&at.1) {
                    break;
                }
                let Some(way) = (codes[(at.1 * SIDE + at.0) as usize] as u8).checked_ilog2() else {
                    break;
                };
                at = (at.0 + STEPS[way as usize].0, at.1 + STEPS[way as usize].1);
            }
            at == outlet
        };
        let ground = Drainage::of_directions(codes.clone(), &[CELL; SIDE as usize], Coding::Esri);
        let outline = catchments(ground, &[outlet]).remove(0).outline;
        assert_eq!(outline.check_validation(), Ok(()));
        for at in (0..SIDE * SIDE).map(|cell| (cell % SIDE, cell / SIDE)) {
            assert_eq!(outline.contains(&centre(at)), reaches_outlet(at), "{at:?}");
        }
        holes += outline.iter().map(|part| part.interiors().len()).sum::<usize>();
    }
    assert!(holes > 100);
}

/// The codes are from each program's manual, for the east and on clockwise.
#[test]
fn each_programs_directions_are_told_apart() {
    for (coding, codes) in [
        (Coding::Esri, [1, 2, 4, 8, 16, 32, 64, 128]),
        (Coding::Whitebox, [2, 4, 8, 16, 32, 64, 128, 1]),
        (Coding::TauDem, [1, 8, 7, 6, 5, 4, 3, 2]),
        (Coding::Grass, [8, 7, 6, 5, 4, 3, 2, 1]),
        (Coding::PcRaster, [6, 3, 2, 1, 4, 7, 8, 9]),
        (Coding::Saga, [2, 3, 4, 5, 6, 7, 0, 1]),
    ] {
        // Each cell points to its lowest neighbour on hummocks, or is a pit.
        let height = |(col, row): (i32, i32)| {
            (0.9 * col as f32).sin() + (0.7 * row as f32 + 0.3 * col as f32).sin()
        };
        let values = grid(60, |(col, row)| {
            let drop =
                |way: usize| height((col, row)) - height((col + STEPS[way].0, row + STEPS[way].1));
            let way = (0..8).max_by(|&a, &b| drop(a).total_cmp(&drop(b))).unwrap();
            if drop(way) > 0.0 { codes[way] as f32 } else { f32::NAN }
        });
        assert_eq!(Coding::of(&values, 60), Some(coding));
        assert!(coding.fits(&values, 60));
    }
    assert_eq!(Coding::of(&grid(41, valley), 41), None);
}

/// Two like branches, in columns 10 and 30, turn at row 20 and meet at column 20, row 30.
fn fork((col, row): (i32, i32)) -> f32 {
    let apart = (30 - row).clamp(0, 10);
    (10 * ((col - 20).abs() - apart).abs() + 40 - row) as f32
}

#[test]
fn a_site_goes_to_the_stream_of_its_listed_area_and_else_to_the_nearest() {
    let ground = drainage(41, fork);
    let beside = ground.outlet(centre((11, 15)), None, None).unwrap();
    assert_eq!(
        (beside.at, beside.moved_m, beside.is_branch_in_doubt),
        (centre((10, 15)), 100.0, false)
    );

    // The whole of 33 rows has 13.5 km2, and a branch about half of that.
    let at_fork = Coord { x: 19.2, y: 29.5 };
    let on_river = ground.outlet(at_fork, Some(13.0), None).unwrap();
    assert!(on_river.at.x == 20.5 && on_river.at.y > 30.0 && !on_river.is_branch_in_doubt);
    assert!(ground.outlet(at_fork, None, None).unwrap().is_branch_in_doubt);
    let between = ground.outlet(centre((20, 28)), Some(5.8), None).unwrap();
    assert!(between.is_branch_in_doubt && between.at.x != 20.5);
    let on_branch = ground.outlet(centre((17, 27)), Some(5.5), None).unwrap();
    assert!(!on_branch.is_branch_in_doubt && on_branch.moved_m == 0.0);

    assert!(ground.outlet(centre((41, 5)), None, None).is_none());
}
