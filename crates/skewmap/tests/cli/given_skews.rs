//! Regional skews from outside skewmap: published studies, polygons, isolines and the sites' own columns.

use serde_json::{Value, json};

use crate::support::{FIVE, Number, Scratch, candidate, rectangles, rows, with_shared_data};

/// Synthetic.
const SITES: &str = "id,lon,lat,skew,years,elev_mean_m\natlanta,-84.4,33.8,0.3,30,\nborder,-85.0,32.47,0.3,30,\n\
                     jackson,-90.2,32.3,0.3,30,\nsierra,-120,38,0.3,30,1981.2\n";

#[test]
fn studies_are_listed_for_a_state_or_a_site_and_none_is_chosen() {
    let scratch = Scratch::with("s.csv", SITES);
    let names = |arguments: &str| {
        let printed = scratch.ok(&format!("skews {arguments}"));
        Vec::from_iter(printed.rows().iter().map(|study| study["name"].clone())).join(" ")
    };
    assert_eq!(names("--state me"), "maine new-england");
    assert_eq!(names("--point -66.5,18.2"), "puerto-rico");
    assert_eq!(names("s.csv"), "california southeast");
    // Tbilisi is in the other Georgia.
    assert_eq!(names("--point 44.8,41.7"), "");
    scratch.ok("skews --state TX,IA").says(&["second-hand", "no study for TX"]);
    scratch.fails("skews --state Ontario", 2, &["postal code"]);
}

#[test]
fn the_studies_are_those_of_the_shared_table() {
    let Some(scratch) = with_shared_data() else { return };
    let listed = scratch.ok("skews").rows();
    let expected = rows(&scratch.text("data/../published-skews.csv"));
    assert_eq!(listed.len(), expected.len());
    for study in expected {
        let own = listed.iter().find(|own| own["name"] == study["name"]).unwrap();
        assert_eq!([&own["states"], &own["report"]], [&study["states"], &study["report"]]);
        own["mse"].assert_near(study["mse"].number(), 0.0);
        assert_eq!(own["skew"].parse::<f64>().ok(), study["skew"].parse().ok());
    }
}

#[test]
fn a_study_is_used_by_name_with_its_report_and_warns_of_sites_outside() {
    let scratch = Scratch::with("s.csv", SITES);
    let address = "https://doi.org/10.3133/sir20235006";
    let printed = scratch.ok("apply s.csv --regional-skew southeast --psf s.psf --report s.html");
    let sites =
        printed.says(&["second-hand", address, "2 sites outside", "jackson; sierra"]).by_id();
    let columns = ["regional_skew", "regional_mse", "regional_from", "flags"];
    for id in ["atlanta", "border"] {
        assert_eq!(columns.map(|column| &sites[id][column]), ["0.048", "0.092", "published", ""]);
    }
    assert_eq!(sites["jackson"]["flags"], "outside-study");
    for text in
        [sites["atlanta"]["regional_source"].clone(), scratch.text("s.psf"), scratch.text("s.html")]
    {
        assert!(text.contains("second-hand") && text.contains(address));
    }

    // At 6,500 feet it is -0.62 + 1.3 (1 - 1/e).
    let sites = scratch.ok("apply s.csv --regional-skew California").by_id();
    sites["sierra"]["regional_skew"].assert_near(0.201_757, 1e-6);
    assert!(sites["atlanta"]["reason"].contains("elev_mean_ft"));
    scratch.fails("apply s.csv --regional-skew south-east", 2, &["did you mean southeast"]);
}

fn layer(features: Vec<(Value, Value)>) -> String {
    let feature = |(properties, geometry)| json!({"type": "Feature", "properties": properties, "geometry": geometry});
    json!({"type": "FeatureCollection", "features": Vec::from_iter(features.into_iter().map(feature))}).to_string()
}

/// Meridians whose level rises by 0.1 with each half degree, from -0.2 at 90.5° W.
fn isolines() -> String {
    let line = |step: i32| {
        let x = -90.5 + 0.5 * f64::from(step);
        (
            json!({"LEVEL": 0.1 * f64::from(step - 2)}),
            json!({"type": "LineString", "coordinates": [[x, 29], [x, 32]]}),
        )
    };
    layer((0..5).map(line).collect())
}

#[test]
fn isolines_are_read_between_their_lines_and_a_little_beyond() {
    let scratch = Scratch::with("lines.geojson", isolines());
    let apply = "apply --regional-skew lines.geojson --regional-mse 0.1";
    let sites = scratch
        .ok(&format!("{apply} --point -89.9,30.4 --point -88.4,30.4 --point -85,30.4"))
        .rows();
    sites[0]["regional_skew"].assert_near(-0.08, 1e-3);
    sites[1]["regional_skew"].assert_near(0.2, 1e-9);
    assert_eq!(
        [&sites[0]["flags"], &sites[1]["flags"], &sites[2]["reason"]],
        ["", "extrapolated", "outside the map"]
    );
    scratch.fails("apply --point -89,30 --regional-skew lines.geojson", 2, &["--regional-mse"]);
    scratch.write("lines.geojson", isolines().replace("LEVEL", "height"));
    scratch.fails(
        &format!("{apply} --point -89,30"),
        1,
        &["lines.geojson", "call it skew or level", "height"],
    );
    scratch.write("lines.geojson", isolines().replace("0.2", "200"));
    scratch.fails(&format!("{apply} --point -89,30"), 1, &["feature 1", "\"-200\""]);
}

#[test]
fn polygons_give_their_skew_and_a_basin_its_mean_by_area() {
    let zones = rectangles(
        "skew",
        &[("-0.3", [-91.0, 29.0, -89.5, 32.0]), ("0.1", [-89.5, 29.0, -88.0, 32.0])],
    );
    let scratch =
        Scratch::with("zones.geojson", zones.replace("\"skew\":", "\"mse\":0.2,\"skew\":"));
    scratch.write("basin.geojson", rectangles("id", &[("b1", [-89.6, 30.0, -89.2, 30.3])]));
    let sites = scratch
        .ok("apply basin.geojson --regional-skew zones.geojson --point -90,30 --point -95,30")
        .rows();
    sites[0]["regional_skew"].assert_near(0.0, 1e-6);
    assert_eq!(
        [&sites[1]["regional_skew"], &sites[1]["regional_mse"], &sites[2]["reason"]],
        ["-0.3", "0.2", "outside the map"]
    );
    scratch.write("zones.geojson", zones.replacen("-89.5", "-88.5", 2));
    let site = &scratch
        .ok("apply --point -89,30 --regional-skew zones.geojson --regional-mse 0.1")
        .rows()[0];
    assert_eq!(site["reason"], "in polygons with different skews");
}

#[test]
fn a_sites_own_columns_serve() {
    let table =
        "id,skew,years,regional_skew,regional_mse\nalder,0.5,30,-0.2,0.302\nbirch,0.5,30,,\n";
    let scratch = Scratch::with("s.csv", table);
    let sites = scratch.ok("apply s.csv").rows();
    // Bulletin 17B gives the station skew an MSE of 0.211.
    sites[0]["weighted_skew"].assert_near((0.302 * 0.5 - 0.211 * 0.2) / 0.513, 1e-3);
    assert_eq!(
        [&sites[0]["regional_from"], &sites[1]["reason"]],
        ["column", "its regional_skew is empty"]
    );
    assert_eq!(scratch.ok("apply s.csv --regional-skew 0.1").rows()[0]["regional_mse"], "0.302");
    scratch.write("s.csv", table.replace("-0.2", "low"));
    scratch.fails("apply s.csv", 1, &["s.csv, line 2", "\"low\""]);

    let peaks: String =
        (1950..1980).map(|year| format!("a1,{year},{},-0.2,0.1\n", 100 + year * 7 % 30)).collect();
    scratch.write("p.csv", format!("id,year,peak,regional_skew,regional_mse\n{peaks}"));
    assert_eq!(scratch.ok("apply p.csv").rows()[0]["regional_skew"], "-0.2");
}

#[test]
fn a_study_scores_a_number_a_name_and_isolines() {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.write("lines.geojson", isolines());
    let skews = [-0.3, 0.1, 0.2, 0.45, 0.0];
    for (reference, values) in
        [("-0.4", [-0.4; 5]), ("iowa", [-0.4; 5]), ("lines.geojson", [-0.1, 0.1, -0.1, 0.1, 0.02])]
    {
        scratch.ok(&format!("study s.csv --bias none --weighting equal --outputs raster --reference {reference} --out s"));
        let squares: f64 =
            skews.iter().zip(values).map(|(skew, value): (&f64, f64)| (skew - value).powi(2)).sum();
        candidate(&scratch.json("s/summary.json"), "reference")["mpress"]
            .assert_near(squares / 5.0, 1e-3);
        scratch.ok("study --config s/settings.toml --out again");
    }
}
