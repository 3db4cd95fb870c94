//! GIS layers and workbooks as input, made by GDAL's own tools.

use crate::support::{FIVE, Number, Scratch, has, rectangles};
use crate::workbook::workbook;

#[test]
fn layers_in_their_own_system_and_workbooks_read_like_the_table() {
    if !has("GDAL's command-line tools", &["ogr2ogr", "--version"]) {
        return;
    }
    let scratch = Scratch::with("s.csv", FIVE);
    let expected = scratch.ok("stations s.csv").rows();
    let points = "-oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -oo KEEP_GEOM_COLUMNS=NO -s_srs EPSG:4326 -t_srs EPSG:32616 -dim XYZ";
    for (file, options) in [
        ("s.xlsx", ""),
        ("s.ods", ""),
        ("s.geojson", points),
        ("s.shp", points),
        ("s.gpkg", points),
    ] {
        scratch.shell(&format!("ogr2ogr -oo AUTODETECT_TYPE=YES {options} {file} s.csv"), 0);
        let found = scratch.ok(&format!("stations {file}")).rows();
        assert_eq!(found.len(), 5);
        for (found, expected) in found.iter().zip(&expected) {
            ["lon", "lat", "unbiased_skew"]
                .iter()
                .for_each(|&column| found[column].assert_near(expected[column].number(), 1e-8));
        }
    }
    scratch.ok("map s.gpkg --outputs raster --out m");
    assert_eq!(scratch.json("m/summary.json")["grid"]["crs"], "EPSG:32616");
}

#[test]
fn an_old_excel_file_reads_like_the_table() {
    let scratch = Scratch::with("s.csv", FIVE);
    assert_eq!(
        scratch
            .ok(&format!(
                "stations '{}'",
                crate::support::repository("fixtures/five.xls").display()
            ))
            .out,
        scratch.ok("stations s.csv").out
    );
}

#[test]
fn basins_give_centroids_and_areas() {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.write("b.geojson", rectangles("id", &[("a", [-91.0, 30.0, -90.0, 31.0])]));
    // A degree square of the WGS 84 ellipsoid from 30 to 31 degrees north, by its closed formula.
    scratch.ok("stations s.csv b.geojson").rows()[0]["area_km2"].assert_near(10_642.4, 1.0);
    for (location, lon) in [("centroid", -90.5), ("gauge", -90.0)] {
        scratch
            .ok(&format!("map s.csv b.geojson --location {location} --outputs stations --out m"));
        scratch.features("m/stations.geojson")[0]["geometry"]["coordinates"][0]
            .assert_near(lon, 1e-9);
    }
}

#[test]
fn text_like_1_150_among_a_workbooks_numbers_is_not_guessed() {
    let text = |text: &str| format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#);
    let number = |value: i32| format!("<c><v>{value}</v></c>");
    let mut rows = format!("<row>{}</row>", ["id", "water_year", "peak"].map(text).concat());
    let peaks = [number(388), text("1.150"), number(904), number(2100)];
    for (year, peak) in (1990..).zip(peaks) {
        rows += &format!("<row>{}{}{peak}</row>", text("A"), number(year));
    }
    let scratch = Scratch::with("p.xlsx", workbook(&rows));
    scratch.fails("stations p.xlsx", 1, &["row 3", "1.150", "--decimal"]);
    let settled = scratch.ok("stations p.xlsx --decimal comma --at-site moments --min-years 4");
    let mean = [388.0, 1150.0, 904.0, 2100.0].map(f64::log10).iter().sum::<f64>() / 4.0;
    settled.rows()[0]["mean"].assert_near(mean, 1e-9);
}
