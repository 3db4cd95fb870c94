//! Station tables as people save them.

use crate::support::{FIVE, Number, Scratch};

/// Synthetic.
const CLEAN: &str = "id,name,lon,lat,skew,years,area_km2\n01,Rivière Noire,-90.5,30.25,-0.31,30,1234.5\n02,\"Mill, upper\",-89,31,0.125,45,80\n";

#[test]
fn every_way_of_saving_reads_like_the_clean_file() {
    let utf16: Vec<u8> =
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        format!("Gauges of 2024\nExported, by hand\n\n{CLEAN}\n,,,,,,\nTotal,,,,,75,\nSource: made up\n"),
        CLEAN.replace("-0.31", "−0.31").replace("1234.5", "\"1,234.5\"").replace("-90.5,30.25", "90°30'W,30 15 N"),
        CLEAN.replace("id,name,lon,lat,skew,years,area_km2", "Site No,Station Name,LONGITUDE,Latitude (deg),Station skew,Record length,Area (km²)\n,,deg,deg,-,yr,km2"),
        CLEAN.replace(",\"", ", \"").replace('è', "e\u{300}"),
        "sep=;\nid;name;lon;lat;skew;years;area_km2\n01;Rivière Noire;-90,5;30,25;-0,31;30;1.234,5\n02;Mill, upper;-89;31;0,125;45;80\n".to_owned(),
        "area_km2\tyears\tskew\tlat\tlon\tname\tid\n80\t45\t0.125\t31\t-89\tMill, upper\t02\n1234.5\t30\t-0.31\t30.25\t-90.5\tRivière Noire\t01\n".to_owned(),
    ];
    let scratch = Scratch::with("s.csv", CLEAN);
    let clean = scratch.ok("stations s.csv");
    assert_eq!(
        (&*clean.rows()[0]["name"], &*clean.rows()[0]["area_km2"]),
        ("Rivière Noire", "1234.5")
    );
    for (number, bytes) in
        texts.map(String::into_bytes).into_iter().chain([utf16, latin]).enumerate()
    {
        scratch.write("s.csv", bytes);
        assert_eq!(scratch.ok("stations s.csv").out, clean.out, "variant {number}");
    }
}

#[test]
fn a_fault_names_the_file_the_line_the_value_and_the_remedy() {
    for (row, words) in [
        ("x,-90,30,about 3,30", ["\"about 3\"", "leave the cell empty"]),
        ("x,30,-95,0.1,30", ["\"-95\"", "--lat-column"]),
        ("x,512000,30,0.1,30", ["\"512000\"", "--input-crs"]),
        ("x,-90,30,0,1,30", ["\"30\" left over", "quotes"]),
        ("\"x,-90,30,0.1,30\ny,-90,30,0.1,30", ["never closed", "close it"]),
        ("a,-90,30,0.7,30", ["also at s.csv, line 2", "its own id"]),
        ("x,-90,30,0.1,-4", ["\"-4\"", "number of years"]),
    ] {
        Scratch::with("s.csv", format!("{FIVE}{row}\n")).fails(
            "stations s.csv",
            1,
            &["s.csv, line 7", words[0], words[1]],
        );
    }
}

#[test]
fn a_doubtful_number_asks_for_the_flag_that_settles_it() {
    let scratch = Scratch::with("s.csv", "id;skew;area_km2\na;1;1.234\n");
    scratch.fails("stations s.csv", 1, &["line 2", "\"1.234\"", "--decimal"]);
    assert_eq!(scratch.ok("stations s.csv --decimal comma").rows()[0]["area_km2"], "1234");
    scratch.write("s.csv", "id\tskew\tarea_km2\na\t1\t1.234\nb\t1\t388\n");
    assert_eq!(scratch.ok("stations s.csv").rows()[0]["area_km2"], "1234");
}

#[test]
fn markers_of_missing_values_leave_a_row_out_with_its_reason() {
    for marker in ["", "NA", "n/a", "-999", "-9999.0", "#DIV/0!"] {
        let row = &Scratch::with("s.csv", format!("{FIVE}x,-90,30,{marker},30\n"))
            .ok("stations s.csv")
            .by_id()["x"];
        assert_eq!((&*row["used"], &*row["reason"]), ("false", "no skew and no peaks"));
    }
}

#[test]
fn ids_stay_text_in_every_output() {
    let ids = ["01646500", "1646500", "2.1", "2.10", "394220106431500"];
    let rows: String =
        ids.iter().zip(0..).map(|(id, i)| format!("{id},{i},{},0.{i}\n", i * i % 3)).collect();
    let scratch = Scratch::with("s.csv", format!("id,lon,lat,skew\n{rows}"));
    scratch
        .ok("map s.csv --out m")
        .says(&["\"01646500\" and \"1646500\" differ only in leading zeros"]);
    assert!(
        scratch
            .features("m/stations.geojson")
            .iter()
            .zip(ids)
            .all(|(feature, id)| feature["properties"]["id"] == id)
    );
    for command in ["stations s.csv", "stations m/stations.geojson", "apply s.csv --map m"] {
        assert_eq!(
            scratch.ok(command).rows().iter().map(|row| &row["id"]).collect::<Vec<_>>(),
            ids
        );
    }
}

#[test]
fn likely_slips_in_coordinates_are_warned_of() {
    Scratch::with("s.csv", format!("{FIVE}x,89.5,30.5,0,30\n"))
        .ok("stations s.csv")
        .says(&["line 7", "west sign"]);
    Scratch::with("s.csv", format!("{FIVE}x,30.5,-89.5,0,30\n"))
        .ok("stations s.csv")
        .says(&["line 7", "swapped"]);
    Scratch::with("s.csv", FIVE.replace("lon,lat", "lat,lon"))
        .ok("stations s.csv")
        .says(&["swapped"]);
    Scratch::with("s.csv", "id,lon,lat,skew\n02430000,88.3,34.5,0.1\n")
        .ok("stations s.csv")
        .says(&["west sign"]);
}

#[test]
fn bias_and_weights_follow_the_options() {
    let scratch = Scratch::with("s.csv", "id,skew,years,effective_years\na,0.5,20,\nb,0.5,20,60\n");
    let rows = scratch.ok("stations s.csv --bias hardison --weighting years").rows();
    rows[0]["unbiased_skew"].assert_near(0.5 * 1.425, 1e-12);
    rows[1]["weight"].assert_near(1.5, 1e-12);
    scratch.write("s.csv", "id,skew\na,0.5\n");
    let printed = scratch.ok("stations s.csv");
    let row = &printed.says(&["weights are equal and no bias is corrected"]).rows()[0];
    assert_eq!((&*row["unbiased_skew"], &*row["weight"]), ("0.5", "1"));
}

#[test]
fn the_station_table_is_input_for_the_same_map_and_the_same_table() {
    let scratch = Scratch::with_examples();
    let table = scratch.ok("stations examples/synthetic").out;
    scratch.write("s.csv", &table);
    assert_eq!(scratch.ok("stations s.csv").out, table);
    scratch.ok("map examples/synthetic --outputs raster --out a");
    scratch.ok("map s.csv --outputs raster --out b");
    assert!(scratch.snapshot("a")["skew.tif"] == scratch.snapshot("b")["skew.tif"]);
}

#[test]
fn text_that_looks_like_a_formula_is_guarded_and_numbers_are_not() {
    let scratch = Scratch::with("s.csv", "id,name,skew\n@a,=1+1,-0.5\n");
    let table = scratch.ok("stations s.csv").out;
    assert!(table.contains("\n'@a,'=1+1,") && table.contains(",-0.5,"));
    scratch.write("s.csv", &table);
    assert_eq!(scratch.ok("stations s.csv").out, table);
}

#[test]
fn flags_name_the_columns_when_the_guess_fails() {
    let scratch = Scratch::with("s.csv", "kode,o,n,schiefe\na,7.5,46.2,-0.31\n");
    scratch.fails(
        "stations s.csv --id-column kode --skew-column schife",
        1,
        &["--skew-column", "did you mean \"schiefe\""],
    );
    let row = &scratch
        .ok("stations s.csv --id-column kode --lon-column o --lat-column n --skew-column schiefe")
        .rows()[0];
    assert_eq!(
        [&row["lon"], &row["lat"], &row["skew"], &row["years"]],
        ["7.5", "46.2", "-0.31", ""]
    );
}

#[test]
fn a_table_for_excel_is_marked_as_utf_8_and_reads_back() {
    let scratch = Scratch::with("s.csv", "id,name,skew,years\na,Río Añil,0.2,30\n");
    for command in ["stations s.csv", "apply s.csv --regional-skew 0 --regional-mse 0.2"] {
        let printed = scratch.ok(command).out;
        assert_eq!(scratch.ok(&format!("{command} --csv t.csv")).out, "");
        assert_eq!(scratch.text("t.csv"), format!("\u{feff}{printed}"));
        assert_eq!(scratch.ok("stations t.csv").by_id()["a"]["name"], "Río Añil");
        scratch.fails(&format!("{command} --csv s.csv"), 1, &["one of the inputs", "--csv"]);
    }
}
