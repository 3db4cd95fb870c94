//! Floods at ungauged sites: `study --floods`, and then `apply`.

use std::collections::HashMap;

use crate::support::{Number, Row, Scratch, rectangles, repository, rows, with_shared_data};

pub(crate) const QUICK: &str = "--floods --cell 0.25deg --outputs raster --out f";

/// With a study of the synthetic rivers in `f`.
pub(crate) fn with_study(options: &str) -> Scratch {
    let scratch = Scratch::with_examples();
    scratch.ok(&format!("study examples/rivers {QUICK} {options}"));
    scratch
}

fn log(row: &Row, column: &str) -> f64 {
    row[column].number().log10()
}

fn rms(errors: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = errors.len() as f64;
    (errors.map(|error| error * error).sum::<f64>() / count).sqrt()
}

#[test]
fn a_gauge_is_weighted_with_a_region_that_has_not_seen_it() {
    let scratch = with_study("");
    scratch.ok("study examples/rivers --cell 0.25deg --outputs raster --out plain");
    let gauges = scratch.ok("apply examples/rivers --map f").rows();
    let plain = scratch.ok("apply examples/rivers --map plain");
    let header = plain.out.lines().next().unwrap();
    assert!(scratch.ok("apply examples/rivers --map f --sites S001").out.starts_with(header));
    let left_out = rows(&scratch.text("f/flood_gauges.csv"));
    for ((gauge, before), in_study) in gauges.iter().zip(plain.rows()).zip(&left_out) {
        assert_eq!([&gauge["q100"], &gauge["floods_from"]], [&before["q100"], "record"]);
        let [own, region] =
            ["q100_variance", "q100_ungauged_variance"].map(|name| gauge[name].number());
        let weighted =
            (region * log(gauge, "q100") + own * log(gauge, "q100_ungauged")) / (own + region);
        log(gauge, "q100_weighted").assert_near(weighted, 1e-6);
        gauge["q100_weighted_variance"].assert_near(own * region / (own + region), 1e-8);
        assert!(!gauge["flood_gauges"].contains(&gauge["id"]));
        // In the study a short record takes the nearest gauge's regional skew, and here the map's.
        let tolerance = if gauge["years"].number() < 25.0 { 0.03 } else { 1e-6 };
        log(gauge, "q100_ungauged").assert_near(log(in_study, "q100_kriging"), tolerance);
    }

    // The truth is known, and a basin's own departure of 0.087 is the least that the region can miss by.
    let error =
        |column| rms(gauges.iter().map(|gauge| log(gauge, column) - log(gauge, "true_q100")));
    assert!(error("q100_ungauged") < 0.115 && error("q100_weighted") < error("q100"));
    let stated = rms(gauges.iter().map(|gauge| gauge["q100_ungauged_variance"].number().sqrt()));
    (stated / error("q100_ungauged")).assert_near(1.0, 0.12);

    let alone = scratch.ok("apply examples/rivers/peaks.csv --sites S001 --map f").rows();
    assert_eq!(alone[0]["q100_weighted"], gauges[0]["q100_weighted"]);
}

#[test]
fn a_bridge_has_its_floods_from_an_area_a_basin_or_the_terrain() {
    let scratch = with_study("--flood-area 7.8km2");
    let bridge = "--point -42.0323,33.0568";
    let terrain = "--dem examples/valley/dem.asc";
    let by_terrain = scratch.ok(&format!("apply --map f {bridge} {terrain} --report b.html"));
    let site = &by_terrain.says(&["natural, rural rivers", "flagged extrapolated"]).rows()[0];
    scratch.ok(&format!("basins {bridge} {terrain} --out b.gpkg"));
    for sites in ["b.gpkg".to_owned(), format!("{bridge} --area {}km2", site["area_km2"])] {
        let other = &scratch.ok(&format!("apply --map f {sites}")).rows()[0];
        log(other, "q100").assert_near(log(site, "q100"), 0.002);
    }
    let mapped = scratch.raster_file("f/q100.tif").bilinear((-42.0323, 33.0568).into()).unwrap();
    mapped.log10().assert_near(log(site, "q100"), 0.01);

    // The frequency factor of a skew of -0.138, from Bulletin 17B's table.
    site["regional_skew"].assert_near(-0.138, 0.005);
    log(site, "q100").assert_near(site["mean"].number() + 2.224 * site["sd"].number(), 0.002);
    (log(site, "q100_upper") - log(site, "q100"))
        .assert_near(1.644_854 * site["q100_variance"].number().sqrt(), 1e-5);
    assert_eq!([&site["floods_from"], &site["flow_unit"]], ["region", "m3/s"]);
    assert_eq!(site["flood_gauges"].split("; ").count(), 5);
    let page = scratch.text("b.html");
    for words in
        ["Kriged from 120 gauges", "90% prediction limits", ">Basin<", "Synthetic gauge 92"]
    {
        assert!(page.contains(words), "{words}");
    }
}

#[test]
fn an_adopted_equation_gives_what_is_printed() {
    for (method, region) in [("ols", ""), ("wls", ""), ("gls", ""), ("regions", "East")] {
        let scratch = with_study(&format!("--flood-method {method}"));
        let site = &scratch.ok("apply --map f --point -40,33 --area 300km2").rows()[0];
        let mut equations = rows(&scratch.text("f/flood_equations.csv"));
        equations.retain(|own| own["method"] == method && own["region"] == region);
        assert_eq!(equations.len(), 10);
        for equation in equations {
            let expected =
                equation["constant"].number() + equation["log(area_km2)"].number() * 300f64.log10();
            log(site, &format!("q{}", equation["return_period"])).assert_near(expected, 1e-6);
        }
    }
}

#[test]
fn a_gauges_floods_are_carried_along_its_stream() {
    let scratch = with_study("--flood-method gls");
    // S002 has 236 km2 at -44.503, 35.366.
    scratch.write(
        "sites.csv",
        "id,lon,lat,area_km2,stream_gauge\nat,-44.503,35.366,236,\nabove,-44.55,35.4,188.8,S002\n\
         beside,-44.503,35.366,236,no\nfar,-44.55,35.4,100,S002\nunknown,-44.55,35.4,188.8,\n",
    );
    let sites = scratch.ok("apply examples/rivers sites.csv --map f").by_id();
    let gauge = sites["S002"]["q100_weighted"].number();
    sites["at"]["q100"].assert_near(gauge, 1e-3);
    let equations = rows(&scratch.text("f/flood_equations.csv"));
    let gls = equations.iter().find(|own| own["method"] == "gls" && own["return_period"] == "100");
    let carried = 0.8f64.powf(gls.unwrap()["log(area_km2)"].number()) * gauge;
    let above = &sites["above"];
    above["q100"].assert_near(0.4 * above["q100_ungauged"].number() + 0.6 * carried, 1e-3);
    for (id, from, flags) in [
        ("at", "stream", "assumed-stream"),
        ("above", "stream", ""),
        ("beside", "region", ""),
        ("far", "region", "distant-gauge"),
        ("unknown", "region", ""),
    ] {
        assert_eq!([&sites[id]["floods_from"], &sites[id]["flags"]], [from, flags], "{id}");
    }
    // The folder has the gauge's curve, and a simpler variance of it.
    let without_peaks = scratch.ok("apply sites.csv --map f").by_id();
    log(&without_peaks["above"], "q100").assert_near(log(above, "q100"), 0.01);

    scratch.write("typo.csv", "id,lon,lat,area_km2,stream_gauge\na,-44.5,35.3,200,S2\n");
    scratch.fails("apply typo.csv --map f", 1, &["typo.csv, line 2", "\"S2\"", "blank the cell"]);
}

#[test]
fn terrain_shows_which_gauge_is_on_the_stream() {
    let scratch = with_study("");
    // V2 lies on the river, with 32 km2. It gets the peaks of a gauge of that size.
    scratch.shell(
        "(echo id,water_year,peak_m3s; sed -n 's/^S001/V2/p' examples/rivers/peaks.csv) > v.csv",
        0,
    );
    let sites = scratch
        .ok("apply examples/valley/gauges.csv v.csv --map f --dem examples/valley/dem.asc --point -42.04,33.066 --point -42.0323,33.0568")
        .by_id();
    let above = &sites["point -42.04 33.066"];
    assert_eq!(
        [&above["floods_from"], &above["stream_gauge"], &above["flags"]],
        ["stream", "V2", ""]
    );
    assert_eq!(sites["point -42.0323 33.0568"]["floods_from"], "region");
}

#[test]
fn the_floods_are_the_same_for_any_seed_and_threads() {
    let scratch = with_study("--seed 1 --threads 1");
    let first = scratch.snapshot("f");
    scratch.ok(&format!("study examples/rivers {QUICK} --seed 9 --threads 3"));
    let second = scratch.snapshot("f");
    for name in ["flood-model.json", "flood_equations.csv", "flood_gauges.csv"] {
        assert!(first[name] == second[name], "{name}");
    }
}

#[test]
fn the_map_of_floods_is_drawn_again_and_its_folder_made_again() {
    let scratch = Scratch::with_examples();
    scratch.write("half.geojson", rectangles("name", &[("half", [-46.0, 30.0, -42.0, 36.0])]));
    scratch.ok("study examples/rivers --floods --flood-area 50mi2 --boundary half.geojson --cell 0.1deg --dpi 40 --out f");
    let before = scratch.snapshot("f");
    let raster = scratch.raster_file("f/q100.tif");
    let lines = scratch.features("f/q100_isolines.geojson");
    assert!(lines.len() > 2);
    for line in &lines {
        let path = &crate::support::paths(line)[0];
        let [x, y] = path[path.len() / 2];
        let level = line["properties"]["level"].number();
        assert!(x <= -42.0);
        raster.bilinear((x, y).into()).unwrap().assert_near(level, 0.02 * level);
    }
    let report = scratch.text("f/report.html");
    for words in
        ["100-year flood of a basin of 129.5 km²", "Region of influence", "log(q500) = ", "Eng, K."]
    {
        assert!(report.contains(words), "{words}");
    }
    assert!(scratch.text("f/map.qgs").contains("q100_isolines.geojson"));

    scratch.ok("draw f");
    assert!(scratch.snapshot("f") == before);
    scratch.ok("draw f --style lines --interval 0.2");
    let after = scratch.snapshot("f");
    assert!(after["q100.png"] != before["q100.png"] && after["q100.tif"] == before["q100.tif"]);
    scratch.ok("study --config f/settings.toml --out g");
    assert!(scratch.snapshot("g")["flood-model.json"] == before["flood-model.json"]);
}

#[test]
fn a_stored_model_keeps_its_floods() {
    let scratch = Scratch::new();
    let stored = repository("fixtures/floods-0.1.2");
    let sites =
        scratch.ok(&format!("apply --map '{}' --point -42,33 --area 120km2", stored.display()));
    let expected =
        &rows(&std::fs::read_to_string(repository("fixtures/floods-0.1.2.csv")).unwrap())[0];
    for column in ["q2", "q100", "q100_lower", "q1000_upper"] {
        log(&sites.rows()[0], column).assert_near(log(expected, column), 1e-6);
    }
}

#[test]
fn wregs_example_gives_wregs_equations() {
    let Some(scratch) = with_shared_data() else { return };
    let columns = "--area-column A --area-unit mi2 --covariates Sand";
    let printed = scratch.ok(&format!("study data/wreg/stations.csv {columns} {QUICK}"));
    assert!(
        printed
            .out
            .contains("wls: log(q100) = 3.7086 + 0.1240 log(area_mi2) - 0.01117 sand; Sp 170%")
    );
    let mut found = rows(&scratch.text("f/flood_equations.csv"));
    found.retain(|equation| equation["return_period"] == "100");
    // GLS lacks WREG's correlation and common years here. The library's own test gives it those.
    for (found, expected) in found.iter().zip(rows(&scratch.text("data/wreg/q100_expected.csv"))) {
        let share = if found["method"] == "gls" { 0.015 } else { 1e-4 };
        for (own, wregs) in [("constant", "b0"), ("log(area_mi2)", "b_logA"), ("sand", "b_sand")] {
            found[own]
                .assert_near(expected[wregs].number(), share * expected[wregs].number().abs());
        }
    }
}

/// Ordinary least squares on the logarithm of area, at the 30 gauges that are nearest to a `site`.
fn by_nearest(gauges: &[&Row], site: &Row) -> f64 {
    let apart = |gauge: &Row| {
        let [east, north] = ["lon", "lat"].map(|axis| gauge[axis].number() - site[axis].number());
        (east * site["lat"].number().to_radians().cos()).hypot(north)
    };
    let mut near = gauges.to_vec();
    near.sort_by(|a, b| apart(a).total_cmp(&apart(b)));
    let pairs = near[..30].iter().map(|gauge| (log(gauge, "area_km2"), log(gauge, "q100")));
    let mean = |of: fn((f64, f64)) -> f64| pairs.clone().map(of).sum::<f64>() / 30.0;
    let [x, y, xx, xy] = [mean(|p| p.0), mean(|p| p.1), mean(|p| p.0 * p.0), mean(|p| p.0 * p.1)];
    y + (xy - x * y) / (xx - x * x) * (log(site, "area_km2") - x)
}

#[test]
fn in_new_york_it_beats_an_equation_from_the_nearest_gauges() {
    const FOLDS: usize = 3;
    let Some(scratch) = with_shared_data() else { return };
    let stations = scratch.ok("stations data/new-york").rows();
    let mut errors = Vec::new();
    let mut rivals = Vec::new();
    let mut covered = 0;
    for fold in 0..FOLDS {
        let held: Vec<&str> =
            stations.iter().skip(fold).step_by(FOLDS).map(|own| &*own["id"]).collect();
        scratch.ok(&format!("study data/new-york {QUICK} --exclude {}", held.join(",")));
        let gauges: HashMap<String, Row> = scratch.ok("apply data/new-york --map f").by_id();
        let sites = scratch.ok("apply data/new-york/stations.csv --map f").by_id();
        let seen: Vec<&Row> = gauges.values().filter(|own| !held.contains(&&*own["id"])).collect();
        for id in held {
            let error = log(&sites[id], "q100") - log(&gauges[id], "q100");
            let variance =
                sites[id]["q100_variance"].number() + gauges[id]["q100_variance"].number();
            covered += u32::from(error.abs() <= 1.645 * variance.sqrt());
            errors.push(error);
            rivals.push(by_nearest(&seen, &gauges[id]) - log(&gauges[id], "q100"));
        }
    }
    let ratio = rms(errors.into_iter()) / rms(rivals.into_iter());
    assert!(ratio <= 0.8, "{ratio}");
    (f64::from(covered) / stations.len() as f64).assert_near(0.9, 0.05);
}
