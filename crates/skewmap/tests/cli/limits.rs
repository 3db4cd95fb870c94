//! Refusals under a cap on memory, and inputs that point at the network.

use std::net::TcpListener;

use crate::support::{FIVE, Scratch};
use crate::workbook::workbook;

#[track_caller]
fn refuses(scratch: &Scratch, arguments: &str, words: &[&str]) {
    scratch.shell(&format!("ulimit -d 500000; skewmap {arguments} --threads 2"), 1).says(words);
}

fn many(count: u32) -> Scratch {
    let row = |i: u32| {
        format!(
            "{i},{},{},0.{},30\n",
            f64::from(i % 997) / 200.0,
            f64::from(i / 997) / 200.0 + f64::from(i % 7) / 3.0,
            i % 9
        )
    };
    Scratch::with(
        "s.csv",
        format!("id,lon,lat,skew,years\n{}", (0..count).map(row).collect::<String>()),
    )
}

#[test]
fn too_many_stations_for_a_dense_method() {
    let scratch = many(60_000);
    for command in ["map --method kriging", "map --method bgls", "study"] {
        refuses(&scratch, &format!("{command} s.csv --out m"), &["up to 50000 stations", "60000"]);
    }
}

#[test]
fn a_spline_through_more_stations_than_a_dense_solve_can_hold() {
    let scratch = many(12_000);
    scratch.shell("ulimit -d 1000000; skewmap map s.csv --method spline --outputs raster --threads 2 --out m", 0).says(&["1500 knots"]);
}

#[test]
fn too_many_cells_levels_or_lattice_nodes() {
    let scratch = Scratch::with("s.csv", FIVE);
    refuses(&scratch, "map s.csv --cell 1m --out m", &["limit is 2500000000"]);
    refuses(&scratch, "map s.csv --interval 1e-9 --out m", &["more than 1000 levels"]);
    refuses(&scratch, "map s.csv --smooth 10m --out m", &["longer --smooth"]);
    let levels: Vec<String> = (0..1001).map(|level| (f64::from(level) / 1e4).to_string()).collect();
    refuses(
        &scratch,
        &format!("map s.csv --levels {} --out m", levels.join(",")),
        &["more than 1000 levels"],
    );
    scratch.write("r.vrt", r#"<VRTDataset rasterXSize="90000" rasterYSize="90000"><VRTRasterBand dataType="Float32" band="1"/></VRTDataset>"#);
    refuses(&scratch, "contour r.vrt --out m", &["limit of 500000000"]);
}

#[test]
fn too_large_a_file() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("s.csv")).unwrap().set_len(2 << 30).unwrap();
    refuses(&scratch, "stations s.csv", &["larger than 1 GiB"]);
}

#[test]
fn too_large_a_sheet() {
    let far_corners: String = (1..2000)
        .map(|row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#))
        .collect();
    refuses(
        &Scratch::with("s.xlsx", workbook(&far_corners)),
        "stations s.xlsx",
        &["more than 20000000 cells"],
    );
}

#[test]
fn too_many_vertices_of_isolines() {
    let rows = ["0 1 ".repeat(500), "1 0 ".repeat(500)].join("\n") + "\n";
    let head = "ncols 1000\nnrows 1000\nxllcorner 0\nyllcorner 0\ncellsize 0.001\n";
    let scratch = Scratch::with("r.asc", head.to_owned() + &rows.repeat(500));
    refuses(&scratch, "contour r.asc --interval 0.01 --out c", &["vertices", "--interval"]);
    assert_eq!(Vec::from_iter(scratch.snapshot(".").into_keys()), ["r.asc"]);
}

#[test]
fn very_long_ids_are_cut_short_on_the_page() {
    let long = "x".repeat(100_000);
    let scratch = Scratch::with("s.csv", FIVE.replace("\na,", &format!("\n{long},")));
    scratch.ok("map s.csv --station-ids --outputs picture --out m");
    assert!(!scratch.text("m/map.svg").contains(&long[..100]));
}

#[test]
fn no_input_causes_a_network_request() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let url = format!("http://{}/x", server.local_addr().unwrap());
    let vrt = |source: &str| {
        let source = format!(
            "<SimpleSource><SourceFilename relativeToVRT=\"1\">{source}</SourceFilename></SimpleSource>"
        );
        format!(
            r#"<VRTDataset rasterXSize="2" rasterYSize="1"><VRTRasterBand dataType="Float32" band="1">{source}</VRTRasterBand></VRTDataset>"#
        )
    };
    let scratch =
        Scratch::with("r.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 1\n");
    // A request would wait for ever on this server, which never answers.
    let run = |arguments: &str, status| {
        scratch.shell(&format!("no_proxy=127.0.0.1 timeout 20 skewmap {arguments}"), status)
    };
    scratch.write("inner.vrt", vrt(&format!("/vsicurl/{url}")));
    scratch.write(
        "wms.xml",
        format!(
            "<GDAL_WMS><Service name=\"TiledWMS\"><ServerUrl>{url}</ServerUrl></Service></GDAL_WMS>"
        ),
    );
    for source in [&format!("/vsicurl_streaming/{url}"), &url, "inner.vrt", "wms.xml"] {
        scratch.write("r.vrt", vrt(source));
        run("contour r.vrt --out c", 1).says(&["r.vrt"]);
    }
    scratch.write("r.vrt", vrt("r.asc"));
    run("contour r.vrt --out c", 0);

    scratch.write("v.vrt", format!("<OGRVRTDataSource><OGRVRTLayer name=\"x\"><SrcDataSource>/vsicurl/{url}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"));
    run("stations v.vrt", 1);
    let point = r#"{"type":"Feature","properties":{"id":"a","skew":0.1},"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    scratch.write("p.geojson", format!(r#"{{"type":"FeatureCollection","crs":{{"type":"link","properties":{{"href":"{url}"}}}},"features":[{point}]}}"#));
    run("stations p.geojson", 0);
    let text = |cell: &str, text: &str| {
        format!(r#"<c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c>"#)
    };
    let linked = format!(
        r#"<row r="1">{}{}</row><row r="2">{}<c r="B2"><f>WEBSERVICE("{url}")</f><v>0.25</v></c></row>"#,
        text("A1", "id"),
        text("B1", "skew"),
        text("A2", "a")
    );
    scratch.write("s.xlsx", workbook(&linked));
    assert_eq!(run("stations s.xlsx", 0).rows()[0]["skew"], "0.25");
    run(&format!("stations p.geojson --input-crs {url}"), 2);
    assert!(server.accept().is_err());
}

#[test]
fn too_many_stations_are_refused_before_they_take_memory() {
    let scratch = Scratch::new();
    scratch.shell("(echo id,lon,lat,skew; seq -f '%.0f,-90,33,0.1' 5000001) > s.csv", 0);
    refuses(&scratch, "stations s.csv", &["more than 5000000 stations"]);
}

#[test]
fn stations_with_more_columns_have_a_lower_limit() {
    let scratch = Scratch::new();
    scratch.shell("(echo id,lon,lat,skew,a; seq -f '%.0f,-90,33,0.1,x' 2900000) > s.csv", 0);
    refuses(&scratch, "stations s.csv", &["more than 3000000 stations", "unused"]);
}
