//! Regional skews, weighted skews and floods at sites.

use crate::support::{Number, Scratch, rectangles, repository};

/// Synthetic: skew = (lon + 90) / 10 exactly.
const PLANE: &str =
    "id,lon,lat,skew\na,-90,30,0\nb,-89,30,0.1\nc,-90,31,0\nd,-89,31,0.1\ne,-89.5,30.4,0.05\n";

#[test]
fn points_and_basins_get_the_maps_value_and_none_outside_it() {
    let scratch = Scratch::with("s.csv", PLANE);
    scratch.write(
        "b.geojson",
        rectangles(
            "id",
            &[("inside", [-89.9, 30.1, -89.5, 30.9]), ("straddling", [-89.5, 30.1, -88.5, 30.9])],
        ),
    );
    scratch.ok("map s.csv --method ols --covariates lon --out m");
    let printed = scratch.ok("apply b.geojson --map m --point -89.25,30.5 --point -80,30.5");
    let rows = printed.says(&["raised to 0.05"]).rows();
    rows[0]["regional_skew"].assert_near(0.03, 1e-6);
    rows[2]["regional_skew"].assert_near(0.075, 1e-6);
    assert_eq!(rows[2]["regional_mse"], "0.05");
    rows[1]["regional_skew"].assert_near(0.1, 1e-6);
    assert_eq!([&rows[0]["regional_from"], &rows[1]["regional_from"]], ["map", "model"]);
    assert_eq!([&rows[3]["regional_skew"], &rows[3]["reason"]], ["", "outside the map"]);
    assert_eq!(
        scratch.ok("apply --map m --point -89.25,30.5 --regional-mse 0.01").rows()[0]["regional_mse"],
        "0.01"
    );
}

#[test]
fn a_skew_is_weighted_by_bulletin_17bs_formula() {
    let scratch = Scratch::with("s.csv", "id,skew,years\na,0.5,30\n");
    let row = &scratch.ok("apply s.csv --regional-skew -0.2 --regional-mse 0.302").rows()[0];
    // Bulletin 17B, table 1.
    row["skew_mse"].assert_near(0.211, 0.0005);
    row["weighted_skew"].assert_near((0.302 * 0.5 - 0.211 * 0.2) / 0.513, 0.001);
    scratch.fails("apply s.csv --regional-skew -0.2", 2, &["--regional-mse"]);
    scratch.fails("apply s.csv", 2, &["--map"]);
}

#[test]
fn each_site_gets_the_error_of_its_own_place_or_region() {
    let scratch = Scratch::with_examples();
    let errors = |options: &str| {
        scratch.ok(&format!(
            "map examples/synthetic {options} --cell 0.1deg --outputs raster --out m"
        ));
        let rows = scratch.ok("apply --map m --point -45,33 --point -39,33").rows();
        [rows[0]["regional_mse"].number(), rows[1]["regional_mse"].number()]
    };
    let [west, east] = errors("--method mean --by-region");
    let regions = scratch.json("m/summary.json")["regions"].take();
    regions[0]["mpress"].assert_near(east, 1e-6);
    regions[1]["mpress"].assert_near(west, 1e-6);
    let [west, _] = errors("--method kriging");
    scratch
        .raster_file("m/mse.tif")
        .nearest((-45.0, 33.0).into())
        .unwrap()
        .max(0.05)
        .assert_near(west, 1e-6);
}

#[test]
fn floods_by_the_three_skews_stand_side_by_side() {
    let rows = Scratch::with_examples()
        .ok("apply examples/synthetic --regional-skew 0 --regional-mse 0.1 --at-site moments")
        .rows();
    for row in &rows {
        // With no skew the 100-year flood is 2.326348 deviations above the mean.
        row["q100_regional"]
            .number()
            .log10()
            .assert_near(row["mean"].number() + 2.326348 * row["sd"].number(), 1e-5);
        let [weighted, station, regional] =
            ["q100", "q100_station", "q100_regional"].map(|column| row[column].number());
        assert!((weighted - station) * (weighted - regional) <= 0.0);
        row["q100_station_diff_pct"].assert_near(100.0 * (station / weighted - 1.0), 0.006);
    }
    assert_eq!(rows.len(), 120);
}

#[test]
fn a_map_folder_of_format_version_1_opens_and_can_be_made_again() {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -r '{}' stored", repository("fixtures/map-v1").display()), 0);
    let row = &scratch.ok("apply --map stored --point -42.1,33.1").rows()[0];
    // gdallocationinfo -wgs84 -valonly skew.tif -42.1 33.1, a cell's centre; likewise mse.tif.
    row["regional_skew"].assert_near(0.09444834, 1e-6);
    row["regional_mse"].assert_near(0.08275907, 1e-6);
    scratch.ok("map --config stored/settings.toml --out again");
    assert_eq!(
        scratch.json("again/summary.json")["stations_used"],
        scratch.json("stored/summary.json")["stations_used"]
    );

    scratch.write(
        "stored/summary.json",
        scratch
            .text("stored/summary.json")
            .replace("\"format_version\": 1", "\"format_version\": 99"),
    );
    scratch.fails("apply --map stored --point -42,33", 1, &["format version 99", "upgrade"]);
}
