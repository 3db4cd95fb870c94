//! Steering a surface: variograms, barriers and triangles, on the cases of `fixtures/cases/surfaces`.

use serde_json::json;

use crate::support::{Number, Scratch, paths, repository, rows};

const WELLS: &str = "map wells.csv --input-crs EPSG:32613 --value-column head --cell 100m \
    --outputs raster,isolines,stations --out m";

fn with_references() -> Scratch {
    let scratch = Scratch::new();
    let references = repository("fixtures/references");
    scratch.shell(&format!("cp '{}'/* .", references.display()), 0);
    // Their coordinates are in km, and plain ones are read as metres.
    for name in ["stations", "targets"] {
        let mut table = String::from("id,x,y,value\n");
        for (id, row) in rows(&scratch.text(&format!("{name}.csv"))).iter().enumerate() {
            let [x, y] = ["x", "y"].map(|axis| 1000.0 * row[axis].number());
            table += &format!("{id},{x},{y},{}\n", row.get("value").map_or("", String::as_str));
        }
        scratch.write(&format!("{name}.csv"), table);
    }
    scratch
}

fn assert_as_gstat(scratch: &Scratch, folder: &str, variogram: &str) {
    let expected = &scratch.json("variograms.json")[variogram];
    let sites = scratch.ok(&format!("apply targets.csv --map {folder}")).by_id();
    for target in 0..12 {
        let site = &sites[&target.to_string()];
        site["value"].assert_near(expected[target].number(), 1e-6);
        site["std_error"].assert_near(expected[12 + target].number().sqrt(), 1e-6);
    }
}

fn barriers(geometry: serde_json::Value) -> String {
    let crs = json!({"type": "name", "properties": {"name": "EPSG:32613"}});
    let feature = json!({"type": "Feature", "properties": {}, "geometry": geometry});
    json!({"type": "FeatureCollection", "crs": crs, "features": [feature]}).to_string()
}

fn left_out_error(scratch: &Scratch) -> f64 {
    scratch.json("m/summary.json")["mpress"].number().sqrt()
}

#[test]
fn a_whole_variogram_gives_gstats_estimates_and_errors() {
    let scratch = with_references();
    let map = "map stations.csv --value-column value --method kriging --cell 25km --outputs raster";
    for variogram in scratch.json("variograms.json").as_object().unwrap().keys() {
        scratch.ok(&format!("{map} --variogram {variogram} --out m"));
        assert_as_gstat(&scratch, "m", variogram);
    }
}

#[test]
fn the_stretch_is_found_and_the_printed_model_can_be_given_back() {
    let scratch = Scratch::with_cases("surfaces");
    let error_of = |flags: &str| {
        scratch.ok(&format!(
            "map stretched.csv --value-column v --method kriging --cell 250m {flags} --out m"
        ));
        let sites = scratch.ok("apply stretched-truth.csv --map m").rows();
        let squares =
            sites.iter().map(|site| (site["value"].number() - site["v"].number()).powi(2));
        (squares.sum::<f64>() / sites.len() as f64).sqrt()
    };
    // gstat misses by 5.10 with the true model.
    assert!(error_of("--dpi 40") < 1.05 * 5.10);
    let field = scratch.json("m/summary.json")["fits"][0]["field"].clone();
    field["azimuth"].assert_near(22.0, 4.0);
    let variogram = field["variogram"].as_str().unwrap();
    assert!(scratch.text("m/report.html").contains(variogram));
    assert!(scratch.text("m/figures/variogram-directions.svg").contains("Azimuth 114°"));
    assert!(error_of(&format!("--variogram {variogram} --outputs raster")) < 1.05 * 5.10);
}

#[test]
fn a_variogram_that_is_not_valid_is_refused_with_its_fault() {
    let scratch = Scratch::with_cases("surfaces");
    for (variogram, fault) in [
        ("cubic", "\"cubic\" is no shape"),
        ("spherical,sill=-1", "the sill is -1"),
        ("spherical,range=900", "not a length with its unit"),
        ("spherical,ratio=0.5", "the long range over the short"),
        ("spherical,smoothness=2", "unless the shape is matern"),
        ("range=2km", "given with a shape"),
        ("gaussian,nugget=1,nugget=2", "given twice"),
    ] {
        scratch.fails(&format!("{WELLS} --method kriging --variogram {variogram}"), 2, &[fault]);
    }
    let singular = "--method kriging --variogram gaussian,nugget=0,sill=1,range=900km,ratio=1";
    scratch.fails(&format!("{WELLS} {singular}"), 1, &["nugget"]);
    assert!(!scratch.path("m").exists());
}

#[test]
fn a_fault_parts_the_wells_and_no_line_crosses_it() {
    let scratch = Scratch::with_cases("surfaces");
    scratch.ok(&format!("{WELLS} --method spline"));
    assert!(left_out_error(&scratch) > 1.5);
    scratch.ok(&format!("{WELLS} --method spline --barriers fault.geojson --format gpkg"));
    // A polygon for each side gives 0.38.
    assert!(left_out_error(&scratch) < 0.42);

    // The same fault in degrees.
    let ends = [(503_750.0, 3999e3), (506_250.0, 4009e3)].map(|(x, y)| format!("{x},{y}\n"));
    scratch.write("ends.csv", format!("x,y\n{}", ends.concat()));
    let ends = scratch.ok("apply ends.csv --input-crs EPSG:32613 --map m").rows();
    let [a, b] = [0, 1].map(|end| [ends[end]["lon"].number(), ends[end]["lat"].number()]);
    scratch
        .write("degrees.geojson", json!({"type": "LineString", "coordinates": [a, b]}).to_string());
    scratch.ok(&format!("{WELLS} --method spline --barriers degrees.geojson"));
    assert!(left_out_error(&scratch) < 0.42);
    let side = |at: &[f64; 2]| (at[0] - a[0]) * (b[1] - a[1]) - (at[1] - a[1]) * (b[0] - a[0]);
    let lines: Vec<_> = scratch.features("m/isolines.geojson").iter().flat_map(paths).collect();
    assert!(lines.len() > 10);
    for line in lines {
        // Within two metres of the fault, a vertex is on it.
        let sides: Vec<f64> = line.iter().map(side).filter(|own| own.abs() > 2e-6).collect();
        assert!(sides.len() + 2 >= line.len() && sides.iter().all(|own| own * sides[0] > 0.0));
    }
}

#[test]
fn a_folder_keeps_its_barriers_for_drawing_and_for_sites() {
    let scratch = Scratch::with_cases("surfaces");
    scratch.ok(&format!("{WELLS} --barriers fault.geojson --interval 3"));
    let lengths = || -> Vec<usize> {
        scratch
            .features("m/isolines.geojson")
            .iter()
            .flat_map(paths)
            .map(|line| line.len())
            .collect()
    };
    let at_first = lengths();
    scratch.shell("rm fault.geojson wells.csv", 0);
    scratch.ok("draw m --interval 1");
    scratch.ok("draw m --interval 3 --outputs picture --dpi 40");
    assert_eq!(lengths(), at_first);
    assert!(scratch.text("m/map.svg").contains("Barrier"));
    // A metre to each side, in one cell.
    scratch.write("sites.csv", "id,x,y\nwest,505011.5,4004050\neast,505013.5,4004050\n");
    let sites = scratch.ok("apply sites.csv --input-crs EPSG:32613 --map m").by_id();
    assert!(sites["west"]["value"].number() - sites["east"]["value"].number() > 12.0);
}

#[test]
fn barriers_that_cannot_serve_are_named() {
    let scratch = Scratch::with_cases("surfaces");
    for method in ["kriging", "natural", "ols"] {
        let flags = format!("{WELLS} --barriers fault.geojson --method {method}");
        scratch.fails(&flags, 2, &["--barriers", "spline"]);
    }
    let line = |coordinates| barriers(json!({"type": "LineString", "coordinates": coordinates}));
    scratch.write("on.geojson", line(json!([[505118, 4000000], [505118, 4009000]])));
    scratch.fails(&format!("{WELLS} --barriers on.geojson"), 1, &["MW-1", "on.geojson"]);
    scratch.write("points.geojson", barriers(json!({"type": "Point", "coordinates": [5e5, 4e6]})));
    scratch.fails(&format!("{WELLS} --barriers points.geojson"), 1, &["points.geojson", "line"]);
    scratch.write("wrong.geojson", scratch.text("fault.geojson").replace("32613", "32614"));
    scratch.fails(&format!("{WELLS} --barriers wrong.geojson"), 1, &["wrong.geojson", "system"]);
    assert!(!scratch.path("m").exists());

    let loop_of_eight = json!([[502e3, 4002e3], [508e3, 4006e3], [508e3, 4002e3], [502e3, 4006e3]]);
    scratch.write("crossing.geojson", line(loop_of_eight));
    scratch.ok(&format!("{WELLS} --barriers crossing.geojson"));
}

#[test]
fn triangles_join_a_study_of_another_value_alone() {
    let scratch = Scratch::with_cases("surfaces");
    scratch.ok("study stretched.csv --value-column v --cell 500m --outputs raster --out v");
    scratch.ok("example examples");
    scratch.ok("study examples/dez.csv --cell 10km --outputs raster --out skew");
    for method in ["linear", "natural", "nearest"] {
        let has = |folder: &str| {
            let candidates = scratch.json(&format!("{folder}/summary.json"))["candidates"].clone();
            candidates.as_array().unwrap().iter().any(|candidate| candidate["name"] == method)
        };
        assert!(has("v") && !has("skew"), "{method}");
    }
}

#[test]
fn stored_models_still_give_their_values() {
    let scratch = with_references();
    scratch.shell(&format!("cp -r '{}'/* .", repository("fixtures/models-0.1.2").display()), 0);
    assert_as_gstat(
        &scratch,
        "kriged",
        "spherical,nugget=0.05,sill=0.6,range=300km,azimuth=22,ratio=6",
    );

    scratch.write(
        "sites.csv",
        "id,x,y\nwell,505118,4001204\nwest,505011,4004050\neast,505014,4004050\n",
    );
    let sites = scratch.ok("apply sites.csv --input-crs EPSG:32613 --map barrier").by_id();
    sites["well"]["value"].assert_near(101.92, 0.1);
    assert!(sites["west"]["value"].number() - sites["east"]["value"].number() > 12.0);
}
