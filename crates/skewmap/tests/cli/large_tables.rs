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
