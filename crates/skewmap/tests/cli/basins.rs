//! `basins`: sites and a model of the terrain into polygons.

use std::collections::HashMap;

use geo::{Distance, Geodesic, Point};
use serde_json::Value;

use crate::support::{Number, Scratch, has, rows, with_shared_data};

const VALLEY: &str = "examples/valley/gauges.csv --dem examples/valley/dem.asc";
const TUJUNGA: &str = "data/terrain/bigtujunga.tif";

/// Each basin's fields, by its id.
fn basins(scratch: &Scratch, arguments: &str) -> HashMap<String, Value> {
    scratch.ok(&format!("basins {arguments} --out b.geojson"));
    let fields =
        scratch.features("b.geojson").into_iter().map(|mut basin| basin["properties"].take());
    fields.map(|fields| (fields["id"].as_str().unwrap().to_owned(), fields)).collect()
}

fn has_gdal() -> bool {
    has("gdal-bin", &["gdalwarp", "--version"])
}

fn assert_as_expected(scratch: &Scratch, options: &str, has_heights: bool) {
    let found = basins(scratch, options);
    for expected in rows(&scratch.text("data/terrain/expected.csv")) {
        let basin = &found[&expected["id"]];
        let area = expected["area_km2"].number();
        basin["area_km2"].assert_near(area, 0.01 * area);
        let own = Point::new(basin["centroid_lon"].number(), basin["centroid_lat"].number());
        let theirs =
            Point::new(expected["centroid_lon"].number(), expected["centroid_lat"].number());
        assert!(Geodesic.distance(own, theirs) < 100.0, "{options}: {basin}");
        if has_heights {
            basin["elev_mean_m"].assert_near(expected["mean_elev_m"].number(), 2.0);
        }
    }
}

#[test]
fn big_tujungas_gauges_get_their_basins_with_listed_areas_or_without() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.shell("cut -d, -f1,3,4 data/terrain/gauges.csv > places.csv", 0);
    assert_as_expected(&scratch, &format!("places.csv --dem {TUJUNGA}"), true);
    let listed = format!("data/terrain/gauges.csv --dem {TUJUNGA}");
    assert_as_expected(&scratch, &listed, true);
    let found = basins(&scratch, &listed);
    assert!(found.values().all(|basin| basin["flags"] == "" && basin["moved_m"].number() < 100.0));
    assert_eq!(found["11094500"]["upstream"], "11093490;11094000");
    assert_eq!(found["11093490"]["downstream"], "11094000;11094500;11095500");
    assert_eq!([&found["11096000"]["upstream"], &found["11096000"]["downstream"]], ["", ""]);
}

#[test]
fn the_same_land_gives_the_same_basins_however_it_is_stored() {
    let Some(scratch) = with_shared_data().filter(|_| has_gdal()) else { return };
    let warp = "gdalwarp -q -r bilinear -ot Float32 -t_srs";
    let in_feet = "gdal_translate -q -ot Float32 -scale 0 0.3048 0 1";
    for (making, model) in [
        (format!("{warp} EPSG:4269 {TUJUNGA} degrees.tif"), "degrees.tif"),
        (format!("{warp} EPSG:3857 {TUJUNGA} mercator.tif"), "mercator.tif"),
        (format!("{in_feet} {TUJUNGA} feet.tif"), "feet.tif --elevation-unit ft"),
        (format!("{in_feet} -a_srs EPSG:26911+6360 {TUJUNGA} stated.tif"), "stated.tif"),
        (format!("{warp} EPSG:2229 feet.tif state-plane.tif"), "state-plane.tif"),
    ] {
        scratch.shell(&making, 0);
        assert_as_expected(&scratch, &format!("data/terrain/gauges.csv --dem {model}"), true);
    }
}

#[test]
fn the_mean_slope_is_gdals() {
    let Some(scratch) = with_shared_data().filter(|_| has_gdal()) else { return };
    let basin = &basins(&scratch, &format!("data/terrain/gauges.csv --dem {TUJUNGA}"))["11093490"];
    let cut = "gdalwarp -q -cutline b.geojson -cwhere \"id = '11093490'\"";
    scratch.shell(&format!("gdaldem slope -q -p {TUJUNGA} s.tif && {cut} s.tif cut.tif"), 0);
    let raster = scratch.raster("cut.tif");
    let slopes: Vec<f64> =
        raster.values().iter().filter(|v| v.is_finite()).map(|&v| v.into()).collect();
    basin["slope_pct"].assert_near(slopes.iter().sum::<f64>() / slopes.len() as f64, 0.002);
}

#[test]
fn the_enos_main_streams_drain_as_many_cells_as_by_taudem() {
    let Some(scratch) = with_shared_data() else { return };
    let file = scratch.raster_file("data/terrain/eno_taudem_area.tif");
    let cols = file.raster.cols();
    let mut table = String::from("id,lon,lat,taudem\n");
    let on_streams =
        file.raster.values().iter().enumerate().filter(|(_, cells)| **cells >= 10_000.0);
    for (cell, count) in on_streams.step_by(15) {
        let at = file
            .out_of_cells()
            .apply(((cell % cols) as f64 + 0.5, (cell / cols) as f64 + 0.5).into());
        table += &format!("c{cell},{},{},{count}\n", at.x, at.y);
    }
    scratch.write("sites.csv", table);
    let found = basins(&scratch, "sites.csv --dem data/terrain/eno_geographic.tif");
    // A third of a second of arc at 36.2 degrees north is 8.328 m by 10.274 m.
    let cell_km2 = 8.328 * 10.274 / 1e6;
    for basin in found.values() {
        (basin["area_km2"].number() / cell_km2 / basin["taudem"].number()).assert_near(1.0, 0.01);
    }
    assert!(found.len() > 100);
}

#[test]
fn tiles_give_the_basins_of_the_whole_on_any_number_of_threads() {
    if !has_gdal() {
        return;
    }
    let scratch = Scratch::with_examples();
    let whole = basins(&scratch, &format!("{VALLEY} --threads 1"));
    let cut = "gdal_translate -q -a_srs EPSG:4326 examples/valley/dem.asc -srcwin";
    let tiles = format!(
        "{cut} 70 0 80 150 t/a.tif && {cut} 0 60 71 90 t/b.tif && {cut} 0 0 71 61 t/c.tiff"
    );
    scratch.shell(
        &format!("mkdir t && {tiles} && gdalbuildvrt -q all.vrt t/a.tif t/b.tif t/c.tiff"),
        0,
    );
    for model in ["t", "t/c.tiff --dem t/a.tif --dem t/b.tif", "all.vrt"] {
        assert_eq!(basins(&scratch, &format!("examples/valley/gauges.csv --dem {model}")), whole);
    }
    scratch.shell("gdal_translate -q -outsize 50% 50% t/b.tif coarse.tif", 0);
    let mixed = "basins --point -42.03,33.05 --dem t/a.tif --dem coarse.tif --out b.gpkg";
    scratch.fails(mixed, 1, &["coarse.tif", "size of cell", "Warp"]);
}

#[test]
fn flow_directions_serve_in_place_of_elevations() {
    // Synthetic, in TauDEM's codes: both sides drain to the middle column, and that to the south.
    let row = "1 1 7 5 5\n";
    let grid =
        format!("ncols 5\nnrows 6\nxllcorner 10\nyllcorner 0\ncellsize 0.01\n{}", row.repeat(6));
    let scratch = Scratch::with("d8.asc", grid);
    let found = basins(&scratch, "--point 10.025,0.025 --dem d8.asc --snap 100m");
    let basin = &found["point 10.025 0.025"];
    // A hundredth of a degree at the equator is 1.1132 km by 1.1057 km.
    basin["area_km2"].assert_near(20.0 * 1.1132 * 1.1057, 0.005);
    basin["centroid_lat"].assert_near(0.04, 1e-6);
    assert!(basin["elev_mean_m"].is_null() && basin["flags"] == "edge");
}

#[test]
fn doubtful_basins_are_flagged_and_leave_their_gauges_in_place() {
    let scratch = Scratch::with_examples();
    scratch.write(
        "s.csv",
        "id,lon,lat,area_km2,skew,years,flags\nsound,-42.0415,33.0601,33,0.1,30,a\nlarger,-42.0514,33.0459,12,0.2,40,\n\
         fork,-42.0396,33.0508,,0.3,50,\nridge,-42.0755,33.0245,,0.1,30,\nfar,-41,33,5,0,30,\n",
    );
    let found = basins(&scratch, "s.csv --dem examples/valley/dem.asc");
    for (id, flag) in [
        ("larger", "area-differs"),
        ("fork", "confluence"),
        ("ridge", "no-stream"),
        ("far", "no-basin"),
    ] {
        assert!(found[id]["flags"].as_str().unwrap().contains(flag), "{}", found[id]);
    }
    assert_eq!([&found["sound"]["flags"], &found["sound"]["site_flags"]], ["", "a"]);

    scratch.ok("basins s.csv --dem examples/valley/dem.asc --out b.gpkg");
    for inputs in ["b.geojson", "b.gpkg s.csv", "s.csv b.gpkg"] {
        let printed = scratch.ok(&format!("stations {inputs}"));
        let stations = printed.says(&["flagged area-differs", "left at the gauge"]).by_id();
        assert!(!printed.err.contains("differs from"), "{}", printed.err);
        let cells = |id: &str| {
            ["lon", "centroid_lon", "area_km2", "elev_mean_m", "skew"]
                .map(|name| &stations[id][name])
        };
        assert_eq!(cells("larger"), ["-42.0514", "", "12", "", "0.2"]);
        assert_eq!(cells("fork")[1..3], ["", ""]);
        cells("sound")[1].assert_near(found["sound"]["centroid_lon"].number(), 1e-9);
        assert_eq!(cells("sound")[2] == "33", inputs.contains("s.csv"));
    }
    let made = scratch.ok("map b.gpkg --method mean --outputs raster,report --out m");
    made.says(&["1 at their basin's centroid, 4 at the gauge"]);
    assert!(scratch.text("m/report.html").contains("centroid, 4 at the gauge"));
    assert_eq!(scratch.json("m/summary.json")["stations_at_centroid"], 1);
    assert!(scratch.ok("apply b.gpkg --map m").by_id()["larger"]["flags"].contains("area-differs"));

    // Made again from itself, it keeps the listed areas and not its own.
    scratch.shell("cp b.geojson first.geojson", 0);
    assert_eq!(basins(&scratch, "first.geojson --dem examples/valley/dem.asc"), found);

    scratch.write("b.geojson", scratch.text("b.geojson").replace("\"area-differs\"", "null"));
    assert_ne!(scratch.ok("stations b.geojson").by_id()["larger"]["centroid_lon"], "");
}

#[test]
fn a_bridge_gets_its_basins_skew_in_one_step_as_in_two() {
    let scratch = Scratch::with_examples();
    scratch.ok("map examples/synthetic --method ols --covariates lon --outputs raster --out m");
    let bridge = "--point -42.0323,33.0568";
    let terrain = format!("{bridge} --dem examples/valley/dem.asc");
    scratch.ok(&format!("basins {terrain} --out b.gpkg"));
    let [one, two, bare] = [&terrain, "b.gpkg", bridge]
        .map(|sites| scratch.ok(&format!("apply {sites} --map m")).rows().remove(0));
    one["regional_skew"].assert_near(two["regional_skew"].number(), 1e-7);
    one["elev_mean_m"].assert_near(two["elev_mean_m"].number(), 1e-9);
    // The plane's value at the centroid.
    let slope = scratch.json("m/summary.json")["fits"][0]["regression"]["coefficients"][1]["value"]
        .number();
    let shift = slope * (one["centroid_lon"].number() + 42.0323);
    one["regional_skew"].assert_near(bare["regional_skew"].number() + shift, 0.02 * shift.abs());

    // Its elevation serves as a covariate.
    let gauges = "id,lon,lat,skew,elev_mean_m\na,-43,32,0.1,100\nb,-41,32,0.3,300\nc,-43,34,0.6,600\nd,-41,34,0.9,900\n";
    scratch.write("s.csv", gauges);
    scratch.ok("map s.csv --method ols --covariates elev_mean_m --outputs raster --out e");
    let row = scratch.ok(&format!("apply {terrain} --map e")).rows().remove(0);
    row["regional_skew"].assert_near(row["elev_mean_m"].number() / 1000.0, 1e-6);
    assert!(!row.contains_key("site_elev_mean_m"));
}

#[test]
fn what_cannot_be_done_is_refused_and_nothing_is_lost() {
    let scratch = Scratch::with_examples();
    let huge = r#"<VRTDataset rasterXSize="30000" rasterYSize="20000"><GeoTransform>-43,1e-4,0,34,0,-1e-4</GeoTransform><VRTRasterBand dataType="Float32" band="1"/></VRTDataset>"#;
    scratch.write("huge.vrt", huge);
    scratch
        .write("marked.asc", scratch.text("examples/valley/dem.asc").replace(" 400 ", " 32767 "));
    scratch.ok("map examples/dez.csv --format gpkg --outputs isolines --out m");
    let before = scratch.snapshot(".");
    let sites = "basins examples/valley/gauges.csv";
    for (arguments, status, words) in [
        (
            format!("{sites} --dem huge.vrt --out b.gpkg"),
            1,
            &["30000 by 20000", "limit", "crop"][..],
        ),
        (format!("{sites} --dem marked.asc --out b.gpkg"), 1, &["marked.asc", "32767", "nodata"]),
        (format!("{sites} --dem examples/synthetic --out b.gpkg"), 1, &["holds no raster"]),
        (format!("{sites} --out b.gpkg"), 2, &["--dem"]),
        (format!("basins {VALLEY}"), 2, &["--out"]),
        (format!("basins {VALLEY} --out b.shp"), 2, &[".gpkg or .geojson"]),
        (format!("basins {VALLEY} --out m/map.gpkg"), 1, &["\"isolines\" would be lost"]),
        (
            "basins --point 33,-42 --dem examples/valley/dem.asc --out b.gpkg".into(),
            1,
            &["no site lies on it"],
        ),
        ("apply --point -42,33 --map m --snap 1km".into(), 2, &["--snap needs --dem"]),
    ] {
        scratch.fails(&arguments, status, words);
    }
    assert!(scratch.snapshot(".") == before);
}
