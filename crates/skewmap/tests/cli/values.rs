//! Values other than skew: at sites, with their errors, on other scales, and from rasters.

use skewmap_grid::Raster;

use crate::support::{Number, Scratch, paths, with_shared_data};

/// Synthetic, on a lattice of 1 km that is a little askew, with a covariate `height`.
fn with_points(value: impl Fn(f64, f64, f64) -> f64) -> Scratch {
    let mut table = String::from("id,x,y,height,v\n");
    for id in 0..64 {
        let x = f64::from(id % 8) + 0.3 * f64::from(id).sin();
        let y = f64::from(id / 8) + 0.3 * f64::from(3 * id).cos();
        let height = f64::from(id * 37 % 11);
        table += &format!("p{id},{},{},{height},{}\n", 1e3 * x, 1e3 * y, value(x, y, height));
    }
    Scratch::with("p.csv", table)
}

const MAP: &str = "map p.csv --value-column v --cell 250m --dpi 40 --out m";

fn known(raster: &Raster) -> (f64, f64) {
    let (least, most) = raster.range().unwrap();
    (least.into(), most.into())
}

#[test]
fn a_site_gives_its_own_covariates_and_a_small_error_has_no_floor() {
    let scratch = with_points(|x, y, height| 1e-3 * (2.0 * height + (x / 2.0).sin() + 0.1 * y));
    scratch
        .write("sites.csv", "id,x,y,height\nlow,3500,3500,1\nhigh,3500,3501,9\nnone,3500,3502,\n");
    for (method, tolerance) in [("kriging", 5e-5), ("ols", 1.5e-3)] {
        scratch.ok(&format!("{MAP} --method {method} --covariates height"));
        let sites = scratch.ok("apply sites.csv --map m").by_id();
        for (id, height) in [("low", 1.0), ("high", 9.0)] {
            sites[id]["value"].assert_near(1e-3 * (2.0 * height + 1.75f64.sin() + 0.35), tolerance);
            assert!((1e-9..tolerance).contains(&sites[id]["std_error"].number()), "{method}");
        }
        assert!(sites["none"]["value"].is_empty() && sites["none"]["reason"].contains("height"));
    }
}

#[test]
fn the_chance_of_exceeding_follows_from_the_value_and_its_error_and_bands_are_named() {
    let scratch = with_points(|x, y, height| x + y + 0.3 * height);
    scratch.ok(&format!("{MAP} --method kriging --exceed 8 --value-name Rain --value-unit mm"));
    let [values, errors, chances] =
        ["skew", "std_error", "exceedance"].map(|name| scratch.raster(&format!("m/{name}.tif")));
    for (cell, &chance) in chances.values().iter().enumerate() {
        // A logistic curve in 1.702 z is within 0.01 of the normal one (Haley 1952).
        let z = f64::from((values.values()[cell] - 8.0) / errors.values()[cell]);
        f64::from(chance).assert_near(1.0 / (1.0 + (-1.702 * z).exp()), 0.01);
    }
    let tags = |name: &str| String::from_utf8_lossy(&scratch.snapshot("m")[name]).into_owned();
    for (name, band) in [("skew.tif", "Rain"), ("std_error.tif", "Standard error of Rain")] {
        assert!(tags(name).contains(&format!("role=\"description\">{band}<")));
        assert!(tags(name).contains("role=\"unittype\">mm<"));
    }
}

#[test]
fn zeros_take_an_offset_and_logarithms_get_round_breaks() {
    let scratch = with_points(|x, _, _| if x < 2.0 { 0.0 } else { 10f64.powf(x / 2.0) });
    scratch.fails(&format!("{MAP} --transform log"), 1, &["p.csv", "--log-offset"]);
    scratch.ok(&format!("{MAP} --method spline --transform log --log-offset 1"));
    assert_eq!(known(&scratch.raster("m/skew.tif")).0, 0.0);
    let lines = scratch.features("m/isolines.geojson");
    let mut levels: Vec<f64> =
        lines.iter().map(|line| line["properties"]["level"].number()).collect();
    levels.dedup();
    assert!([10.0, 100.0, 1000.0].iter().all(|level| levels.contains(level)), "{levels:?}");
    assert!(levels.len() < 20, "{levels:?}");
}

#[test]
fn bounds_hold_an_overshoot_and_refuse_data_beyond_them() {
    let scratch = with_points(|x, _, _| if x < 3.5 { 0.0 } else { 100.0 });
    scratch.ok(&format!("{MAP} --method spline --lambda 0"));
    assert!(known(&scratch.raster("m/skew.tif")).1 > 101.0);
    scratch.ok(&format!("{MAP} --method spline --lambda 0 --bounds 0,100"));
    assert_eq!(known(&scratch.raster("m/skew.tif")), (0.0, 100.0));
    scratch.fails(&format!("{MAP} --bounds 0,90"), 1, &["p.csv", "100", "--bounds"]);
}

#[test]
fn the_default_says_when_it_fits_badly_and_only_then() {
    let smooth = with_points(|x, y, _| x.sin() * y.cos());
    smooth.ok(MAP).says(&["made for noisy skews", "--method"]);
    let noise = with_points(|x, y, _| (1e4 * x * y).sin());
    assert!(!noise.ok(MAP).err.contains("made for noisy skews"));
}

#[test]
fn a_raster_with_oblong_cells_gives_its_grid() {
    let scratch = with_points(|x, y, _| 2.0 * x + y);
    let header = "ncols 4\nnrows 3\nxllcorner 1000\nyllcorner 1000\ndx 500\ndy 1500\n";
    scratch.write("like.asc", format!("{header}{}", "0 0 0 0\n".repeat(3)));
    scratch.ok("map p.csv --value-column v --method linear --like like.asc --dpi 40 --out m");
    let raster = scratch.raster("m/skew.tif");
    assert_eq!(raster.geotransform(), [1000.0, 500.0, 0.0, 5500.0, 0.0, -1500.0]);
    f64::from(raster.values()[4 + 3]).assert_near(2.0 * 2.75 + 3.25, 1e-5);
}

#[test]
fn contour_smooths_drops_rings_rounds_and_projects() {
    // A ramp to the east with one spike, in cells of 0.01°.
    let cell = |row, col| if (row, col) == (10, 4) { 18.0 } else { f64::from(col) };
    let row = |row| (0..20).map(|col| format!("{} ", cell(row, col))).collect::<String>() + "\n";
    let header = "ncols 20\nnrows 20\nxllcorner 10\nyllcorner 50\ncellsize 0.01\n";
    let scratch =
        Scratch::with("r.asc", format!("{header}{}", (0..20).map(row).collect::<String>()));
    let lines = |flags: &str| -> Vec<Vec<[f64; 2]>> {
        scratch
            .ok(&format!("contour r.asc --input-crs 4326 --levels 12.5 --dpi 40 {flags} --out c"));
        scratch.features("c/isolines.geojson").iter().flat_map(paths).collect()
    };
    let vertices = |lines: Vec<Vec<[f64; 2]>>| lines.iter().map(Vec::len).sum::<usize>();
    assert_eq!(lines("").len(), 2);
    assert_eq!(lines("--min-ring 500m").len(), 2);
    assert!(vertices(lines("--round")) > 2 * vertices(lines("")));
    for flags in ["--min-ring 2km", "--smooth auto", "--smooth 5km --crs EPSG:32632"] {
        let [line] = &lines(flags)[..] else { panic!("{flags}") };
        assert!(line.iter().all(|at| (at[0] - 10.13).abs() < 5e-4), "{flags}");
    }
    assert!(scratch.text("c/map.svg").contains("EPSG:32632"));
}

#[test]
fn the_stated_error_rises_in_mississippis_delta() {
    let Some(scratch) = with_shared_data() else { return };
    let printed = scratch.ok("study data/mississippi --cell 0.1deg --dpi 40 --out s");
    printed.says(&["in region \"2\"", "well above"]);
    let sites = scratch.ok("apply data/mississippi --map s").by_id();
    let stations = scratch.features("s/stations.geojson");
    let stated = |region: &str| {
        let own = stations.iter().map(|station| &station["properties"]);
        let ids = own.filter(|own| own["region"] == region).map(|own| own["id"].as_str().unwrap());
        let errors: Vec<f64> = ids.map(|id| sites[id]["regional_mse"].number()).collect();
        errors.iter().sum::<f64>() / errors.len() as f64
    };
    // Left out, the Delta's gauges are missed by 0.49, and the others by 0.18.
    assert!((0.34..0.5).contains(&stated("2")), "{}", stated("2"));
    stated("3").assert_near(0.19, 0.03);
}
