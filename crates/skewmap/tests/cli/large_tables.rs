//! Tables long enough to be read on several threads.

use crate::support::Scratch;

const MAP: &str =
    "map s.csv --value-column rain --input-crs EPSG:32615 --outputs raster --cell 5km";

/// Synthetic: 40,000 points, with a comment after every thousand. `changed` replaces whole lines,
/// by their numbers in the file.
fn points(changed: &[(usize, &str)]) -> Scratch {
    let mut lines = vec!["x,y,rain".to_owned()];
    for i in 0..40_000 {
        let (x, y) = (300_000 + i % 200 * 1_000 + i % 7, 3_500_000 + i / 200 * 1_000 + i % 11);
        lines.push(format!("{x},{y},{}", 500 + i * 37 % 101));
        if i % 1_000 == 0 {
            lines.push("# checked".into());
        }
    }
    for &(number, line) in changed {
        lines[number - 1] = line.into();
    }
    Scratch::with("s.csv", lines.join("\r\n"))
}

#[test]
fn every_row_is_read_and_the_map_does_not_depend_on_the_threads() {
    let scratch = points(&[]);
    scratch.ok(&format!("{MAP} --threads 1 --out one"));
    scratch.ok(&format!("{MAP} --threads 5 --out five"));
    assert_eq!(scratch.json("one/summary.json")["stations_used"], 40_000);
    assert!(scratch.snapshot("one") == scratch.snapshot("five"));
}

#[test]
fn the_first_fault_is_named_by_its_line() {
    let scratch = points(&[(31_234, "400000,3600000,wet"), (39_000, "400000,3600000,dry")]);
    scratch.fails(&format!("{MAP} --threads 4 --out m"), 1, &["line 31234", "wet"]);
}

#[test]
fn of_two_units_the_later_is_the_fault() {
    let scratch = points(&[(8_000, "400000,3600000,5 cfs"), (8_300, "400500,3600000,5 m3/s")]);
    scratch.fails(&format!("{MAP} --threads 4 --out m"), 1, &["line 8300", "not in cfs"]);
}

#[test]
fn one_point_that_is_no_place_on_earth_is_found() {
    let scratch = points(&[(20_002, "400000000,3600000,5")]);
    scratch.fails(&format!("{MAP} --out m"), 1, &["line 20002", "not a place in EPSG:32615"]);
}

#[test]
fn points_that_no_output_lists_give_the_same_map_as_those_that_one_does() {
    // Synthetic, on a lattice, so that the order of the stations settles many ties.
    for (header, first, step, options) in [
        ("x,y", 300_000.0, 500.0, "--input-crs EPSG:32615 --cell 2km"),
        ("lon,lat", 179.5, 0.005, "--cell 0.02deg"),
    ] {
        let mut table = format!("id,{header},rain,trust\n");
        for i in 0..102_400 {
            let x = first + step * f64::from(i % 320);
            let y = step * f64::from(i / 320 + 4_000);
            let rain = if i % 5_000 == 7 { String::new() } else { (i * 37 % 101).to_string() };
            let x = if step < 1.0 && x > 180.0 { x - 360.0 } else { x };
            table += &format!("s{},{x:.3},{y:.3},{rain},{}\n", i * 7 % 102_400, 1 + i % 3);
        }
        let scratch = Scratch::with("s.csv", table);
        let map = format!(
            "map s.csv --value-column rain --weight-column trust --smooth none --exclude s14 {options}"
        );
        scratch.ok(&format!("{map} --outputs raster --out bare")).says(&["102378 of 102400"]);
        scratch.ok(&format!("{map} --outputs raster,stations --out listed"));
        assert!(
            scratch.raster("bare/skew.tif").values() == scratch.raster("listed/skew.tif").values()
        );
        let [bare, listed] =
            ["bare", "listed"].map(|out| scratch.json(&format!("{out}/summary.json")));
        for field in ["mpress", "stations_used", "stations_left_out", "grid", "all_stations"] {
            assert!(!bare[field].is_null() && bare[field] == listed[field], "{field}");
        }
    }
}

#[test]
fn points_without_record_lengths_are_kriged_beyond_the_limit_of_gauges() {
    // Synthetic: a plane, which kriging must give back.
    let mut table = "x,y,height\n".to_owned();
    for i in 0..51_000 {
        let (x, y) = (i % 255 * 100 + i * 37 % 61, i / 255 * 100 + i * 17 % 59);
        table += &format!("{x},{y},{}\n", f64::from(x + 2 * y) / 1000.0);
    }
    let scratch = Scratch::with("s.csv", table);
    let variogram = "--variogram exponential,nugget=0.001,sill=100,range=30km,ratio=1";
    let grid = "--extent 5000,5000,7000,7000 --cell 100m --outputs raster";
    scratch.ok(&format!(
        "map s.csv --value-column height --method kriging {variogram} {grid} --out m"
    ));
    assert_eq!(scratch.json("m/summary.json")["stations_used"], 51_000);
    assert!((scratch.raster("m/skew.tif").get(0, 19).unwrap() - 15.15).abs() < 0.01);
    assert!(scratch.raster("m/std_error.tif").range().unwrap().1 < 1.0);
}
