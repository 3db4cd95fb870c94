//! The inputs of `fixtures/cases`: files that are easy to misread, each with the right outcome.

use crate::support::{Number, Row, Scratch, has};

fn stations(scratch: &Scratch, inputs: &str) -> Vec<Row> {
    let method = if inputs.contains("psf") { "" } else { "--at-site moments" };
    scratch.ok(&format!("stations {inputs} {method}")).rows()
}

#[track_caller]
fn assert_gives(scratch: &Scratch, inputs: &str, expected: &[(&str, u32, f64)]) {
    let mut rows = stations(scratch, inputs);
    rows.retain(|row| !row["skew"].is_empty());
    assert_eq!(rows.len(), expected.len(), "{inputs}");
    for (row, &(id, years, skew)) in rows.iter().zip(expected) {
        assert_eq!([&row["id"], &row["years"]], [id, &years.to_string()], "{inputs}");
        row["skew"].assert_near(skew, 0.001);
    }
}

#[test]
fn tables_of_peaks_are_read_by_their_contents() {
    let scratch = Scratch::with_cases("tables");
    assert_gives(&scratch, "flow-and-level.csv", &[("09ZZ001", 30, -0.568)]);
    assert_gives(&scratch, "unknown-peak-name.csv", &[("unknown-peak-name", 30, 0.192)]);
    assert_gives(
        &scratch,
        "file-for-each-gauge",
        &[("alder", 30, 0.079), ("birch", 30, -0.175), ("cedar", 30, 0.610)],
    );
    assert_gives(&scratch, "year-month-day.csv", &[("year-month-day", 30, 0.220)]);
    assert_gives(&scratch, "time-series.csv", &[("time-series", 30, -1.049)]);
    assert_gives(&scratch, "api-peaks.csv empty-page.json", &[("09990001", 30, -1.279)]);
    assert_gives(&scratch, "uk.AM", &[("99001", 28, -0.892)]);
    scratch.ok("stations time-series.csv").says(&["is a time series", "maxima"]);
    assert_eq!(stations(&scratch, "api-peaks.csv")[0]["lon"], "-89.5");

    let clean = stations(&scratch, "slope-column/a-peaks.csv").remove(0);
    for input in [
        "time-header.csv",
        "split-year.csv",
        "footer.csv",
        "no-header.txt",
        "unknown-year-and-peak.csv",
    ] {
        let rows = stations(&scratch, input);
        assert!(
            rows.len() == 1
                && ["skew", "first_year", "last_year"]
                    .iter()
                    .all(|&column| rows[0][column] == clean[column]),
            "{input}"
        );
    }
    assert!(
        stations(&scratch, "undated.csv")[0]["peaks_left_out"]
            .starts_with("no date, on lines: 5, ")
    );
    for row in scratch.text("impossible-dates.csv").lines().skip(1) {
        scratch.write("one.csv", format!("id,date,peak\n{row}\n"));
        scratch.fails("stations one.csv", 1, &["line 2", "is not a date"]);
    }
}

#[test]
fn tables_of_stations_give_the_stations_own_skew() {
    let scratch = Scratch::with_cases("tables");
    assert_gives(&scratch, "two-skews.csv", &[("A", 20, 0.9), ("B", 45, 0.35)]);
    scratch.ok("stations two-skews.csv").says(&["id from \"Station\", skew from \"AtSiteSkew\""]);
    let last = stations(&scratch, "results-with-added-columns.csv").remove(2);
    assert_eq!(
        ["lon", "lat", "region", "used", "skew"].map(|column| &last[column]),
        ["-104.9", "46.5", "west", "false", "1.6"]
    );
    let slope = stations(&scratch, "slope-column").remove(1);
    assert_eq!([&slope["skew"], &slope["c_s"]], ["", "2.1"]);
}

#[test]
fn several_values_a_year_stop_the_run_with_the_option_that_settles_it() {
    let rows = |line: fn(i32, i32) -> String| {
        (1971..2001).flat_map(|year| [1, 2].map(|kind| line(year, kind))).collect::<String>()
    };
    let scratch = Scratch::with(
        "two.csv",
        "river,year,peak\n".to_owned()
            + &rows(|year, kind| format!("r{kind},{year},{}\n", year * 7 % 31 * kind + 50 * kind)),
    );
    scratch.fails("stations two.csv", 1, &["--id-column \"river\""]);
    assert_eq!(stations(&scratch, "two.csv --id-column river").len(), 2);
    scratch.write(
        "pot.csv",
        "date,peak\n".to_owned()
            + &rows(|year, kind| format!("{year}-0{kind}-10,{}\n", year * 7 % 31 + 50 * kind)),
    );
    scratch.fails("stations pot.csv", 1, &["--repeated-years largest"]);
    assert_eq!(stations(&scratch, "pot.csv --repeated-years largest")[0]["years"], "30");
    for kind in [1, 2] {
        let years: String =
            (1971..2001).map(|year| format!("{year},{}\n", year % 13 + 50 * kind)).collect();
        scratch.write(&format!("each/{kind}.csv"), format!("year,verdi\n{years}"));
    }
    scratch.fails("stations each", 1, &["--peak-column \"verdi\""]);
    assert_eq!(stations(&scratch, "each --peak-column verdi").len(), 2);
    scratch.write("stage.csv", "year,Peak (ft)\n1990,3.2\n1991,4.1\n");
    scratch.fails("stations stage.csv", 1, &["column of peaks"]);
}

#[test]
fn canadian_tables_give_maximum_flows_by_calendar_year() {
    let scratch = Scratch::new();
    let layouts = [
        (
            "STATION_NUMBER,Parameter,Year,Sum_stat,Value,Date",
            "08X,KIND,YEAR,STAT,VALUE,YEAR-MONTH-10",
            ["Flow", "Water Level", "MAX", "MIN"],
        ),
        (
            "x,y,id,STATION_NUMBER,DATA_TYPE_EN,DATE,PEAK_CODE_EN,PEAK",
            "-120,50,YEAR.KIND.STAT,08X,KIND,YEAR-MONTH-10T04:15,STAT,VALUE",
            ["Discharge", "Water Level", "Maximum", "Minimum"],
        ),
    ];
    for (header, row, [flow, level, most, least]) in layouts {
        let mut table = format!("{header}\n");
        for (year, month, peak) in
            [("1990", "05", "10"), ("1991", "11", "100"), ("1992", "06", "1000")]
        {
            for (kind, statistic, value) in
                [(flow, most, peak), (flow, least, "1"), (level, most, "5000")]
            {
                table += &format!("{row}\n")
                    .replace("KIND", kind)
                    .replace("YEAR", year)
                    .replace("MONTH", month)
                    .replace("STAT", statistic)
                    .replace("VALUE", value);
            }
        }
        scratch.write("c.csv", table);
        assert_gives(&scratch, "c.csv", &[("08X", 3, 0.0)]);
    }
}

#[test]
fn uk_descriptors_place_their_station() {
    let scratch = Scratch::with_cases("tables");
    scratch.write(
        "uk.CD3",
        "[FILE FORMAT]\nTYPE,CD3\n[END]\n[STATION NUMBER]\n099001\n[END]\n[CDS DETAILS]\nNAME,Made-up\nLOCATION,Nowhere\nNOMINAL AREA, 52.5\n[END]\n\
         [DESCRIPTORS]\nIHDTM NGR,GB,651410,313177\nSAAR, 706\nURBEXT2000,-9.999\n[END]\n",
    );
    let row = stations(&scratch, "uk.AM uk.CD3").remove(0);
    // The Ordnance Survey's worked example, which is at 52.6580° N, 1.7161° E on WGS 84.
    row["lon"].assert_near(1.7161, 0.0003);
    row["lat"].assert_near(52.6580, 0.0003);
    assert_eq!(
        ["name", "area_km2", "saar", "peaks_left_out"].map(|column| &row[column]),
        ["Made-up at Nowhere", "52.5", "706", "rejected by the archive: 1971-1972"]
    );
}

#[test]
fn workbooks_are_read_as_they_look() {
    let scratch = Scratch::with_cases("workbooks");
    let ids: Vec<String> =
        stations(&scratch, "sheet-per-station.xlsx").iter().map(|row| row["id"].clone()).collect();
    assert_eq!(ids, ["09990001", "09990002", "09990003"]);
    assert_eq!(stations(&scratch, "merged-code.xlsx")[0]["years"], "20");
    let old = scratch.ok("stations before1900.xlsx").rows().remove(0);
    assert_eq!(old["first_year"], "1889");
    old["skew"].assert_near(2.284, 0.001);
    scratch.fails("stations year-in-date-column.xlsx", 1, &["1936", "as text"]);
    assert_eq!(stations(&scratch, "lon-negative-time.xlsx")[0]["lon"], "-89.5");
    assert!(
        scratch
            .shell("ulimit -d 200000; skewmap stations far-corner.ods --threads 1", 0)
            .out
            .contains("\nA,,-89,33")
    );
}

#[test]
fn specifications_are_read_as_peakfq_reads_them() {
    let scratch = Scratch::with_cases("peakfq");
    assert_gives(&scratch, "no-historic.psf", &[("09990001", 30, -0.710)]);
    let floods = scratch.ok("apply no-historic.psf");
    floods.rows()[0]["q100"].assert_near(5220.0, 1.0);
    assert!(!floods.err.contains("keyword"));
    assert_gives(&scratch, "early-threshold/x.psf", &[("09990001", 30, 1.004)]);
    assert_eq!(stations(&scratch, "letter-case/09990001.psf")[0]["years"], "30");
    assert_eq!(stations(&scratch, "subfolder/subfolder.psf")[0]["years"], "20");
    scratch.shell("rm -r subfolder/data", 0);
    scratch.fails("stations subfolder/subfolder.psf", 1, &["line 1", "PLAIN.TXT", "not found"]);
    for inputs in ["working-folder", "working-folder/*", "version-8-folder"] {
        assert_eq!(stations(&scratch, inputs).len(), 1, "{inputs}");
    }
    for file in ["regulated-under-threshold.psf", "dropped-by-interval.psf"] {
        scratch.ok(&format!("stations {file}")).says(&["warning", "PeakFQ 8 drops"]);
    }
    let (once, twice) = (scratch.ok("stations PLAIN.TXT"), scratch.ok("stations PLAIN.TXT a.rdb"));
    assert!(once.out == twice.out && !twice.err.contains("warning"), "{}", twice.err);
}

#[test]
fn layers_keep_their_rows_and_attributes() {
    let scratch = Scratch::with_cases("gis");
    let rows = stations(&scratch, "null-geometry.geojson");
    assert_eq!((rows.len(), rows[3]["lon"].as_str()), (4, ""));
    assert_gives(&scratch, "attributes.kml", &[("a", 30, 0.1), ("b", 30, -0.2), ("c", 30, 0.3)]);
    for row in
        scratch.ok("apply sites-with-key.geojson --regional-skew 0.1 --regional-mse 0.3").rows()
    {
        row["lon"].assert_near(-73.0 - 0.1 * row["uid"].number(), 1e-9);
    }
    scratch.fails("map projected-without-crs.geojson --out o", 1, &["--input-crs"]);
    stations(&scratch, "projected-without-crs.geojson --input-crs EPSG:5070")[0]["lon"]
        .assert_near(-89.5, 1.0);
    if has("ogr2ogr", &["ogr2ogr", "--version"]) {
        scratch.shell("mkdir in && ogr2ogr -f OpenFileGDB in/s.gdb stations.geojson", 0);
        for input in ["in", "in/s.gdb"] {
            assert_gives(&scratch, input, &[("a", 30, 0.1), ("b", 30, -0.2), ("c", 30, 0.3)]);
        }
    }
}

#[test]
fn boundaries_and_coordinate_systems_are_right_or_stop_the_run() {
    let scratch = Scratch::with_cases("gis");
    let map = "map stations.geojson --outputs raster --out o";
    scratch.fails(&format!("{map} --boundary no-prj.shp"), 1, &["no-prj.shp", "--input-crs"]);
    for boundary in ["zip-with-folder.zip", "no-prj.shp --input-crs EPSG:5070"] {
        assert!(!scratch.ok(&format!("{map} --boundary {boundary}")).err.contains("no effect"));
        assert!(scratch.json("o/summary.json")["grid"]["cell"].number() < 0.02);
    }
    // Newer versions of GDAL can put this system into a GeoTIFF.
    let equal_earth = scratch.shell(&format!("skewmap {map} --crs EPSG:8857 || true"), 0);
    assert!(
        equal_earth.err.contains("give another --crs")
            || scratch.raster_file("o/skew.tif").crs.unwrap().label() == "EPSG:8857"
    );
    scratch.ok("map near-stations.csv --input-crs EPSG:3857 --method spline --lambda 0 --levels 0 --outputs raster --out o").says(&["far outside"]);
}

#[test]
fn a_rasters_blank_cells_are_no_skews() {
    let scratch = Scratch::with_cases("gis");
    let arguments = |raster: &str| {
        format!("apply --point=-89.2,33.7 --regional-skew {raster} --regional-mse 0.1")
    };
    assert_eq!(scratch.ok(&arguments("alpha.tif")).rows()[0]["reason"], "outside the map");
    let row =
        scratch.ok(&arguments("undeclared-nodata.tif").replace("-89.2", "-89.5")).rows().remove(0);
    assert!(
        row["regional_skew"].is_empty() != row["reason"].is_empty()
            && (row["regional_skew"].is_empty() || row["regional_skew"].number().abs() < 1.0)
    );
    assert_eq!(
        scratch.ok(&arguments("undeclared-nodata.tif")).rows()[0]["reason"],
        "outside the map"
    );
    scratch.fails(&arguments("no-geotransform.tif"), 1, &["not georeferenced"]);
    // The two rasters hold the same values, and are blank in the same cells.
    scratch.ok("contour alpha.tif --interval 0.1 --out a");
    scratch.ok("contour undeclared-nodata.tif --interval 0.1 --out b").says(&["-9999"]);
    assert_eq!(scratch.features("a/isolines.geojson"), scratch.features("b/isolines.geojson"));
}

#[test]
fn inspect_shows_each_files_roles_and_goes_on_past_a_faulty_one() {
    let scratch = Scratch::with_cases("tables");
    let text =
        scratch.shell("skewmap inspect impossible-dates.csv unknown-peak-name.csv uk.AM", 1).out;
    let words = [
        "Refused impossible-dates.csv, line 2",
        "30 rows, 1 station, 30 peaks",
        "\"Q_cfs\"",
        "--peak-column",
        "Ignored: \"Stage_ft\"",
        "UK annual maxima",
    ];
    assert!(words.iter().all(|word| text.contains(word)), "{text}");
    assert!(
        scratch
            .ok("inspect slope-column")
            .out
            .ends_with("In all, 2 stations: 1 with peaks, 0 with a skew, 2 with a place\n")
    );
}

#[test]
fn what_skewmap_writes_reads_back() {
    let scratch = Scratch::with_examples();
    scratch.ok("map examples/synthetic --cell 0.2deg --out m");
    scratch.ok("map examples/synthetic --cell 0.2deg --format gpkg --outputs stations,bands,isolines --out g");
    scratch.ok("stations examples/synthetic > stations.csv");
    scratch.ok("apply examples/synthetic --map m --psf run.psf > floods.csv");
    let skews = |input: &str| {
        scratch
            .ok(&format!("stations {input}"))
            .rows()
            .iter()
            .map(|row| format!("{} {:.6}", row["id"], row["skew"].number()))
            .collect::<Vec<_>>()
    };
    let expected = skews("examples/synthetic");
    for input in [
        "stations.csv",
        "floods.csv",
        "run.psf",
        "run-peaks.wat",
        "m",
        "m/stations.geojson",
        "g",
        "g/map.gpkg",
    ] {
        assert_eq!(skews(input), expected, "{input}");
    }
    assert_eq!(
        scratch
            .ok("apply m/left_out.csv --regional-skew m/skew.tif --regional-mse 0.1")
            .rows()
            .len(),
        100
    );
    scratch.ok("contour m/skew.tif --boundary m/bands.geojson --outputs isolines --out c");
}

#[test]
fn words_that_are_no_data_give_no_station_and_no_code() {
    let scratch = Scratch::with_cases("peakfq");
    let area = stations(&scratch, "long-unit-code.wat").remove(0)["area_km2"].number();
    (area / 2.589_988_110_336).assert_near(111_800.0, 0.01);

    let mut table = "site_no,water_year,peak,qualifier\n".to_owned();
    let words = ["PARTIAL_RECORD", "ICE", "DISCONTINUED", "FORCEINTERPOLATION", "BLWMIN", ""];
    for (year, word) in (1981..2011).zip(words.iter().cycle()) {
        table += &format!("09990001,{year},{},{word}\n", 100 + year * year % 97);
    }
    scratch.write("words.csv", table + "DISCLAIMER\n");
    let rows = stations(&scratch, "words.csv");
    assert!(rows.len() == 1 && rows[0]["years"] == "30");

    scratch.write("run/words.csv", scratch.text("words.csv"));
    scratch.write("run/PEAKFQ.ECH", "Station 09990001\nStation  Skew\nStation 0.1\n");
    assert_eq!(stations(&scratch, "run").len(), 1);
}
