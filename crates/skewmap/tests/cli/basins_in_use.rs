//! What maps and sites make of basins, wherever those come from.

use serde_json::Value;

use crate::support::{Number, Scratch, rectangles, repository, with_shared_data};

fn fields_of(scratch: &Scratch, folder: &str, id: &str) -> Value {
    let stations = scratch.features(&format!("{folder}/stations.geojson"));
    stations.into_iter().find(|station| station["properties"]["id"] == id).unwrap()["properties"]
        .take()
}

#[test]
fn a_covariate_raster_is_averaged_by_the_share_of_each_cell() {
    // Synthetic, and on the equator, where cells in degrees are alike.
    let grid = "ncols 4\nnrows 2\nxllcorner 0\nyllcorner -0.1\ncellsize 0.1\nNODATA_value -1\n10 20 70 -1\n10 20 30 -1\n";
    let scratch = Scratch::with("rain.asc", grid);
    let basins = [
        ("a", [0.075, 0.01, 0.25, 0.02]),
        ("b", [0.01, -0.05, 0.02, 0.05]),
        ("c", [0.21, -0.03, 0.33, 0.01]),
        ("off", [0.28, -0.03, 0.39, 0.01]),
    ];
    scratch.write("b.geojson", rectangles("id", &basins));
    scratch.write("s.csv", "id,lon,lat,skew\na,0.2,0.02,0.1\nb,0,0,0.3\nc,0.3,0,0.2\noff,0.3,0,0\npoint,0.15,0.05,0.4\n");
    let map = "map s.csv b.geojson --method ols --covariate-raster rain=rain.asc --outputs stations --out m";
    scratch.ok(&format!("{map} --covariates rain")).says(&["no value of rain: off"]);
    for (id, mean) in
        [("a", (0.25 * 10.0 + 20.0 + 0.5 * 70.0) / 1.75), ("b", 10.0), ("c", 40.0), ("point", 20.0)]
    {
        fields_of(&scratch, "m", id)["rain"].assert_near(mean, 1e-6);
    }
    scratch.ok(&format!("{map} --covariates rain=20"));
    fields_of(&scratch, "m", "a")["rain=20"].assert_near(1.0 / 1.75, 1e-6);
    let slope =
        &scratch.json("m/summary.json")["fits"][0]["regression"]["coefficients"][1]["value"];
    // Least squares through (4/7, 0.1), (0, 0.3), (0, 0.2) and (1, 0.4).
    slope.assert_near(0.09065, 1e-5);
}

#[test]
fn with_polygons_gauges_are_redundant_by_their_overlap() {
    // Synthetic. Two narrow basins lie side by side, with centroids close together; and one lies at the
    // far end of a long basin, with its centroid far from that one's.
    let basins = [
        ("left", [-90.0, 30.0, -89.95, 30.5]),
        ("right", [-89.95, 30.0, -89.9, 30.5]),
        ("long", [-89.0, 30.0, -88.9, 31.5]),
        ("head", [-89.0, 31.0, -88.9, 31.5]),
        ("brook", [-89.0, 30.0, -88.9, 30.1]),
    ];
    let scratch = Scratch::with("b.geojson", rectangles("id", &basins));
    scratch.write(
        "s.csv",
        "id,skew,years\nleft,0.1,50\nright,0.2,40\nlong,0,60\nhead,0.3,30\nbrook,0,30\n",
    );
    let map = "--method mean --redundant drop --outputs stations --out m";
    let redundant = |inputs: &str| {
        scratch.ok(&format!("map {inputs} {map}"));
        let reasons = basins.map(|(id, _)| fields_of(&scratch, "m", id)["reason"].take());
        reasons.into_iter().filter(|reason| !reason.is_null()).collect::<Vec<_>>()
    };
    assert_eq!(redundant("s.csv b.geojson"), ["redundant (nested with long)"]);
    scratch.ok("stations s.csv b.geojson --csv centroids.csv");
    assert_eq!(redundant("centroids.csv"), ["redundant (nested with left)"]);
}

#[test]
fn a_basin_that_crosses_the_boundary_gets_what_the_whole_map_would_give_it() {
    let scratch = Scratch::with_examples();
    scratch.write("edge.geojson", rectangles("name", &[("west", [-45.0, 31.0, -42.5, 35.0])]));
    let basins = [("across", [-43.0, 32.0, -41.0, 33.0]), ("beyond", [-41.0, 32.0, -40.0, 33.0])];
    scratch.write("b.geojson", rectangles("id", &basins));
    let table = scratch.ok("stations examples/synthetic").out;
    scratch.write("table.csv", table);
    scratch.ok("map table.csv --value-column true_skew --method spline --cell 0.1deg --outputs raster --out truth");
    for options in [
        "examples/synthetic --method kriging",
        "table.csv --method kriging --bias hardison",
        "table.csv --method idw",
        "table.csv --method spline --by-region",
        "table.csv --method bgls --crs EPSG:32623",
        "table.csv --method wls --covariates truth --covariate-raster truth=truth/skew.tif",
        "table.csv --method kriging --value-column true_skew",
    ] {
        let map = format!("map {options} --cell 5km --outputs raster");
        scratch.ok(&format!("{map} --out whole"));
        scratch.ok(&format!("{map} --boundary edge.geojson --out cut"));
        let [whole, cut] =
            ["whole", "cut"].map(|map| scratch.ok(&format!("apply b.geojson --map {map}")).rows());
        // The two average on different lattices, and a map by region has a step.
        let tolerance = if options.contains("by-region") { 0.005 } else { 0.001 };
        for column in ["regional_skew", "regional_mse"] {
            let difference = cut[0][column].number() - whole[0][column].number();
            assert!(difference.abs() < tolerance, "{options}: {column} differs by {difference}");
        }
        assert_eq!([&cut[0]["regional_from"], &cut[1]["reason"]], ["model", "outside the map"]);
    }
}

#[test]
fn a_basin_that_runs_far_past_the_gauges_is_flagged_and_an_old_folder_says_what_it_lacks() {
    let scratch = Scratch::with_examples();
    scratch.write("b.geojson", rectangles("id", &[("long", [-41.0, 33.0, -35.5, 33.02])]));
    scratch.ok("map examples/synthetic --cell 0.2deg --outputs raster --out m");
    let row = scratch.ok("apply b.geojson --map m").rows().remove(0);
    assert_eq!([&row["regional_from"], &row["flags"]], ["model", "extrapolated"]);

    let printed =
        scratch.ok(&format!("apply b.geojson --map '{}'", repository("fixtures/map-v1").display()));
    assert!(
        printed.says(&["make the map again"]).rows()[0]["reason"].starts_with("partly outside")
    );
}

#[test]
fn an_area_far_outside_the_gauges_is_flagged_under_a_constant() {
    let scratch = Scratch::with_examples();
    // The gauges have from 10 to 3,200 km2.
    let sites = "id,lon,lat,area_km2\nditch,-42,33,1\nlike,-42,33,4000\nriver,-42,33,50000\nunknown,-42,33,\n";
    scratch.write("sites.csv", sites);
    scratch.ok("map examples/synthetic --method mean --cell 0.5deg --outputs raster --out m");
    let rows = scratch.ok("apply sites.csv --map m").rows();
    let flags: Vec<&String> = rows.iter().map(|row| &row["flags"]).collect();
    assert_eq!(flags, ["extrapolated", "", "extrapolated", ""]);
}

#[test]
fn a_catalogue_adds_to_the_gauges_and_a_list_of_bridges_stays_whole() {
    // Synthetic.
    let table = |ids: &mut dyn Iterator<Item = String>| {
        let row = |(number, id): (u32, String)| {
            format!("{id},{},30.5\n", -90.0 + f64::from(number) / 1e3)
        };
        "id,centroid_lon,centroid_lat\n".to_owned() + &(0..).zip(ids).map(row).collect::<String>()
    };
    let gauges = || (0..600).map(|number| format!("0999{number:04}"));
    let scratch = Scratch::with("catalogue.csv", table(&mut gauges()));
    scratch.write(
        "bridges.csv",
        table(&mut gauges().take(2).chain((0..600).map(|n| format!("B-{n}")))),
    );
    scratch.write("skews.csv", "id,skew\n09990000,0.1\n09990001,0.2\n08880000,0.3\n");
    scratch.write("sites.csv", "id,lon,lat\n09990000,-90,30\nnew,-89,30\n");
    let count = |inputs: &str| {
        scratch.ok(&format!("apply {inputs} --regional-skew 0 --regional-mse 0.1")).rows().len()
    };
    assert_eq!(count("catalogue.csv"), 600);
    assert_eq!(count("skews.csv catalogue.csv"), 3);
    assert_eq!(count("catalogue.csv sites.csv"), 2);
    assert_eq!(count("skews.csv bridges.csv"), 603);
    let printed = scratch.ok("stations catalogue.csv skews.csv");
    let stations = printed.says(&["catalogue.csv", "598 basins"]).by_id();
    assert_eq!(stations["09990001"]["centroid_lon"], "-89.999");
}

#[test]
fn gages_ii_gives_the_gulf_its_centroids_and_no_other_gauges() {
    let Some(scratch) = with_shared_data() else { return };
    let printed = scratch.ok("stations data/gulf data/gages2/basins.csv --at-site moments");
    let rows = printed.says(&["951 stations"]).rows();
    assert_eq!(rows.iter().filter(|row| !row["centroid_lon"].is_empty()).count(), 784);
    assert!(rows.len() == 951 && !printed.err.contains("no skew"));
}
