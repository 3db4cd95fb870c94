//! What a model of floods refuses, flags and converts.

use crate::support::{Number, Scratch, rectangles, rows};
use crate::ungauged::{QUICK, with_study};

const CUBIC_FEET: f64 = 35.314_666_72;

/// The synthetic rivers' peaks, with `scaled` flows under another header.
fn peaks(scratch: &Scratch, header: &str, scaled: impl Fn(&str, f64) -> Option<f64>) -> String {
    let mut text = format!("id,water_year,{header}\n");
    for row in rows(&scratch.text("examples/rivers/peaks.csv")) {
        if let Some(flow) = scaled(&row["id"], row["peak_m3s"].number()) {
            text += &format!("{},{},{flow}\n", row["id"], row["water_year"]);
        }
    }
    text
}

#[test]
fn a_site_needs_an_area_and_is_flagged_beyond_the_gauges() {
    let scratch = with_study("");
    scratch.write(
        "s.csv",
        "id,lon,lat,area_mi2\nbare,-42,33,\nfine,-42,33,50\nlarge,-42,33,1300\noff,-49,33,50\nswapped,33,-42,50\n",
    );
    let sites = scratch.ok("apply s.csv --map f").says(&["1 site, no drainage area"]).by_id();
    for (id, has_floods, flags, reason) in [
        ("bare", false, "", "no drainage area, which floods need; give area_km2"),
        ("fine", true, "", ""),
        ("large", true, "extrapolated", ""),
        ("off", true, "extrapolated", "outside the map"),
        ("swapped", false, "", "check the coordinates"),
    ] {
        let site = &sites[id];
        assert_eq!((site["q100"].number() > 0.0, &*site["flags"]), (has_floods, flags), "{id}");
        assert!(site["reason"].contains(reason), "{id}: {}", site["reason"]);
    }
    assert!(sites["off"]["q100_variance"].number() > 1.5 * sites["fine"]["q100_variance"].number());

    scratch.fails(
        "apply --map f --point -42,33 --point -43,33 --area 5km2",
        2,
        &["an --area for each"],
    );
    scratch.fails("apply --map f --point -42,33 --area 5", 2, &["with its unit"]);
    let plain = scratch.ok("apply --regional-skew 0 --regional-mse 0.1 --point -42,33 --area 5km2");
    assert!(!plain.says(&["study --floods"]).out.contains("q100"));
}

#[test]
fn a_study_says_what_floods_need() {
    let scratch = Scratch::with_examples();
    let rivers = "study examples/rivers";
    scratch.fails(&format!("{rivers} --flood-method gls --out f"), 2, &["needs --floods"]);
    scratch.fails(
        &format!("{rivers} {QUICK} --value-column true_q100"),
        2,
        &["cannot be used with"],
    );
    scratch.fails(&format!("study examples/rivers/peaks.csv {QUICK}"), 1, &["places on Earth"]);
    scratch.fails(&format!("study examples/dez.csv {QUICK}"), 1, &["needs 10 gauges", "no peaks"]);
    scratch.shell("cut -d, -f1-4 examples/rivers/stations.csv > bare.csv", 0);
    scratch.fails(
        &format!("study bare.csv examples/rivers/peaks.csv {QUICK}"),
        1,
        &["drainage areas"],
    );
    scratch.shell("cut -d, -f1-5 examples/rivers/stations.csv | sed '2s/,43$/,/' > one.csv", 0);
    let one = format!("study one.csv examples/rivers/peaks.csv {QUICK}");
    scratch.fails(&format!("{one} --flood-method regions"), 1, &["two regions or more"]);
    assert!(!scratch.path("f").exists());
    scratch.ok(&one).says(&["leaves out 1 station, no drainage area, which floods need: S001"]);

    scratch.shell(
        "rm f/.skewmap-files; sed -i 's/\"area_km2\":236.0/\"area_km2\":-1/' f/flood-model.json",
        0,
    );
    scratch.fails("apply --map f --point -42,33 --area 5km2", 1, &["flood-model.json"]);
}

#[test]
fn flows_in_mixed_units_are_refused_whether_or_not_they_say_so() {
    let scratch = Scratch::with_examples();
    let is_in_feet = |id: &str| id.ends_with('7');
    let study = |files: &str| format!("study examples/rivers/stations.csv {files} {QUICK}");
    scratch
        .write("m.csv", peaks(&scratch, "peak_m3s", |id, flow| (!is_in_feet(id)).then_some(flow)));
    scratch.write(
        "ft.csv",
        peaks(&scratch, "peak_cfs", |id, flow| is_in_feet(id).then_some(flow * CUBIC_FEET)),
    );
    scratch.fails(&study("m.csv ft.csv"), 1, &["one unit", "S001", "m3/s", "S007", "ft3/s"]);
    let mixed = |id: &str, flow| Some(if is_in_feet(id) { flow * CUBIC_FEET } else { flow });
    scratch.write("bare.csv", peaks(&scratch, "peak", mixed));
    scratch.fails(&study("bare.csv"), 1, &["mixed units", "12 gauges", "S007", "flow_unit"]);

    // The remedy for flows that are right after all.
    scratch
        .shell("sed '1s/$/,flow_unit/; 2,$s|$|,m3/s|' examples/rivers/stations.csv > said.csv", 0);
    scratch
        .ok(&format!("study said.csv bare.csv {QUICK}"))
        .says(&["far from what the others predict"]);
}

#[test]
fn areas_in_another_unit_than_their_basins_are_refused() {
    let scratch = Scratch::with_examples();
    let stations = rows(&scratch.text("examples/rivers/stations.csv"));
    let mut squares = Vec::new();
    let mut listed = String::from("id,area_km2\n");
    for (number, station) in stations.iter().enumerate() {
        let [lon, lat, area] = ["lon", "lat", "area_km2"].map(|name| station[name].number());
        let high = area.sqrt() / 111.2;
        squares
            .push((&*station["id"], [lon, lat, lon + high / lat.to_radians().cos(), lat + high]));
        listed += &format!("{},{}\n", station["id"], if number < 20 { area / 2.59 } else { area });
    }
    scratch.write("basins.geojson", rectangles("id", &squares));
    scratch.write("listed.csv", listed);
    let others = format!("basins.geojson examples/rivers/peaks.csv {QUICK}");
    scratch.fails(
        &format!("study listed.csv {others}"),
        1,
        &["areas seem to be in mixed units", "20 gauges"],
    );
    scratch.ok(&format!("study {others}"));
}

#[test]
fn a_gauge_in_another_unit_is_converted_or_else_not_weighted() {
    let scratch = with_study("");
    let apply = |file: &str| {
        scratch.ok(&format!("apply examples/rivers/stations.csv {file} --sites S002 --map f"))
    };
    let metric = &apply("examples/rivers/peaks.csv").rows()[0];
    for (header, is_stated) in [("peak_cfs", true), ("peak", false)] {
        scratch.write("ft.csv", peaks(&scratch, header, |_, flow| Some(flow * CUBIC_FEET)));
        let printed = apply("ft.csv");
        let gauge = &printed.rows()[0];
        if is_stated {
            (gauge["q100_weighted"].number() / metric["q100_weighted"].number())
                .assert_near(CUBIC_FEET, 1e-3);
        } else {
            printed.says(&["another unit than the study's", "floods-differ"]);
            assert_eq!(gauge["q100_weighted"], "");
        }
    }
}

#[test]
fn a_covariate_comes_from_a_column_or_its_raster() {
    let scratch = Scratch::with_examples();
    // Synthetic rain in stripes of a quarter of a degree, which no gauge's neighbours can tell.
    let rain_at = |lon: f64| 1000.0 + 800.0 * (((lon + 47.0) * 4.0).floor() % 2.0);
    let cells: String =
        (0..500).map(|col| format!("{} ", rain_at(-46.99 + 0.02 * f64::from(col)))).collect();
    let header = "ncols 500\nnrows 400\nxllcorner -47\nyllcorner 29\ncellsize 0.02\n";
    scratch.write("rain.asc", format!("{header}{}", format!("{cells}\n").repeat(400)));
    let stations = rows(&scratch.text("examples/rivers/stations.csv"));
    let rain_of =
        |id: &str| rain_at(stations[id[1..].parse::<usize>().unwrap() - 1]["lon"].number());
    scratch.write("p.csv", peaks(&scratch, "peak", |id, flow| Some(flow * rain_of(id) / 1000.0)));
    let listed: String =
        stations.iter().map(|own| format!("{},{}\n", own["id"], rain_of(&own["id"]))).collect();
    scratch.write("rain.csv", format!("id,rain\n{listed}"));
    scratch.write("s.csv", "id,lon,lat,area_km2,rain\na,-42.1,33,100,1000\nb,-42.1,33,100,1800\nc,-42.1,33,100,\nd,-42.1,33,100,2500\n");

    let study = format!(
        "study examples/rivers/stations.csv p.csv rain.csv --covariates 'log(rain),log(area_km2)' {QUICK}"
    );
    scratch.ok(&study);
    assert_eq!(
        scratch.json("f/summary.json")["floods"]["covariates"],
        serde_json::json!(["log(rain)"])
    );
    let sites = scratch.ok("apply s.csv --map f").by_id();
    (sites["b"]["q100"].number() / sites["a"]["q100"].number()).assert_near(1.8, 0.15);
    assert_eq!([&sites["c"]["q100"], &sites["c"]["reason"]], ["", "no value of log(rain)"]);
    assert!(sites["d"]["flag_notes"].contains("log(rain) is 3.40"));

    scratch.ok(&format!("{study} --covariate-raster rain=rain.asc"));
    let point = &scratch.ok("apply --map f --point -42.1,33 --area 100km2").rows()[0];
    point["q100"].assert_near(sites["b"]["q100"].number(), 0.5);
}

#[test]
fn a_table_of_moments_serves_in_place_of_peaks() {
    let scratch = with_study("");
    let point = "apply --map f --point -42,33 --area 100km2";
    let by_peaks = scratch.ok(point).rows()[0]["q100"].number();
    scratch.ok("stations examples/rivers --min-years 10 --csv table.csv");
    scratch.ok(&format!("study table.csv {QUICK}"));
    scratch.ok(point).rows()[0]["q100"].assert_near(by_peaks, 0.04 * by_peaks);

    scratch.shell("awk -F, -v OFS=, 'NR == 3 { $7 = 1250 } 1' table.csv > flows.csv", 0);
    scratch.fails(
        &format!("study flows.csv {QUICK}"),
        1,
        &["flows.csv, line 3", "1250", "logarithms"],
    );
}
