//! Tables that are laid out in awkward ways, and the layout files that say how.

use crate::support::{Number, Printed, Scratch, repository};

const APPLY: &str = "apply --regional-skew 0 --regional-mse 0.15";

#[track_caller]
fn assert_flood(printed: &Printed, years: &str, flood: f64) {
    let rows = printed.rows();
    assert!(rows.len() == 1 && rows[0]["years"] == years, "{}{}", printed.out, printed.err);
    rows[0]["q100"].assert_near(flood, 1.0);
}

fn ids(scratch: &Scratch, file: &str) -> Vec<String> {
    let rows = scratch.ok(&format!("stations {file}")).rows();
    rows.iter().map(|row| row["id"].clone()).collect()
}

#[test]
fn rival_columns_marks_and_footers_leave_the_flood_of_the_clean_file() {
    let scratch = Scratch::with_cases("layouts");
    for file in [
        "clean.csv",
        "mean-and-max.csv",
        "flow-and-max.csv",
        "daily-and-instantaneous.csv",
        "log-q.csv",
        "superscript.csv",
        "superscript.xlsx",
    ] {
        assert_flood(&scratch.ok(&format!("{APPLY} {file}")), "30", 5825.0);
    }
    assert_flood(&scratch.ok(&format!("{APPLY} peak-code.csv")), "20", 6388.0);

    let without_the_marked_peak = "grep -vi false used-false.csv | cut -d, -f1,2 > fewer.csv";
    scratch.shell(without_the_marked_peak, 0);
    let expected = scratch.ok(&format!("{APPLY} fewer.csv")).rows().remove(0);
    let marked = scratch.ok(&format!("{APPLY} used-false.csv"));
    assert_flood(&marked, &expected["years"], expected["q100"].number());
    scratch.ok("stations typo-year.csv").says(&["warning", "1099"]);
}

#[test]
fn footers_blocks_and_ids_given_once_leave_the_records_of_the_plain_table() {
    let scratch = Scratch::with_cases("layouts");
    scratch.shell("grep -E '^(id|0)' source-footer.csv > plain.csv", 0);
    let figures = |file: &str| {
        let rows = scratch.ok(&format!("stations {file}")).rows();
        Vec::from_iter(
            rows.iter().map(|row| ["years", "mean", "skew"].map(|name| row[name].clone())),
        )
    };
    let plain = figures("plain.csv");
    for file in ["source-footer.csv", "estimated-e.csv", "id-once.csv"] {
        assert_eq!(figures(file), plain, "{file}");
    }
    for input in
        ["side-by-side.csv", "side-by-side.csv --peak-column Peak", "statistics-footer.csv"]
    {
        assert_eq!(figures(input), plain[..1], "{input}");
    }
}

#[test]
fn every_station_is_found_and_nothing_else() {
    let scratch = Scratch::with_cases("layouts");
    assert_eq!(ids(&scratch, "flow-two-stations.csv").len(), 2);
    for file in [
        "wide-grand-total.csv",
        "readme-sheet.xlsx",
        "merged-wide.xlsx",
        "two-line-header.csv",
        "usgs-header.csv",
        "units-row.csv",
    ] {
        assert_eq!(ids(&scratch, file).len(), 3, "{file}");
    }
    assert_eq!(ids(&scratch, "zero-format-ids.xlsx")[0], "01010000");
    assert_eq!(scratch.ok("stations two-skews.csv").rows()[0]["skew"], "0.7");
    assert_eq!(ids(&scratch, "summary-rows.csv").len(), 20);
    for file in ["dms-columns.csv", "west-header.csv", "packed-dms.csv"] {
        let first = scratch.ok(&format!("stations {file}")).rows().remove(0);
        first["lon"].assert_near(-88.46, 0.005);
        first["lat"].assert_near(33.68, 0.005);
    }
}

#[test]
fn flows_carry_one_unit_into_tables_and_reports() {
    let scratch = Scratch::with_cases("layouts");
    for input in ["two-units", "unit-column.csv"] {
        let printed = scratch.ok(&format!("{APPLY} {input}"));
        let row = printed.says(&["converted"]).rows().remove(0);
        let per_cubic_foot = if row["flow_unit"] == "m3/s" { 0.028_316_846_592 } else { 1.0 };
        // The cubic metres were rounded.
        (row["q100"].number() / per_cubic_foot).assert_near(5825.0, 10.0);
        assert!(["m3/s", "ft3/s"].contains(&row["flow_unit"].as_str()));
    }
    let peaks: String = scratch.text("clean.csv").split_once('\n').unwrap().1.to_owned();
    scratch.write("metric.csv", format!("Year,Peak (m³/s)\n{peaks}"));
    assert_eq!(scratch.ok("stations metric.csv").rows()[0]["flow_unit"], "m3/s");
    assert!(!scratch.ok("stations clean.csv").out.contains("flow_unit"));
    scratch.ok(&format!("{APPLY} metric.csv --report floods.html"));
    assert!(scratch.text("floods.html").contains("m³/s"));
}

#[test]
fn every_table_of_the_cases_reads_the_same_by_its_written_layout() {
    for kind in ["layouts", "agencies", "tables", "workbooks"] {
        let scratch = Scratch::with_cases(kind);
        let mut compared = 0;
        for entry in std::fs::read_dir(scratch.path(".")).unwrap().collect::<Vec<_>>() {
            let file = entry.unwrap().file_name().into_string().unwrap();
            let stations = format!("skewmap stations {file} --at-site moments --min-years 10");
            let guessed = scratch.command(&stations).output().unwrap();
            if !guessed.status.success() {
                continue;
            }
            scratch.ok(&format!("inspect {file} --write-layout {file}.toml"));
            let told = scratch.shell(&format!("{stations} --layout {file}.toml"), 0);
            assert_eq!(told.out, String::from_utf8(guessed.stdout).unwrap(), "{file}");
            compared += 1;
        }
        assert!(compared >= 4, "{kind}");
    }
}

#[test]
fn a_guess_that_stops_is_written_out_to_be_edited() {
    let scratch = Scratch::with_cases("layouts");
    let mut table = "Year,Peak flow (cfs),Max flow (cfs)\n".to_owned();
    for row in scratch.text("clean.csv").lines().skip(1) {
        table += &format!("{row},7\n");
    }
    scratch.write("doubt.csv", table);
    scratch.fails("stations doubt.csv", 1, &["--peak-column", "--write-layout"]);
    scratch.fails("inspect doubt.csv --write-layout mine.toml", 1, &[]);
    scratch.fails("stations doubt.csv --layout mine.toml", 1, &["\"Peak flow (cfs)\" has no role"]);

    let written = scratch.text("mine.toml");
    assert!(written.starts_with("# "));
    let edited =
        written.replacen("\"undecided\"", "\"peak\"", 1).replace("\"undecided\"", "\"unused\"");
    scratch.write("mine.toml", edited);
    let floods = scratch.ok(&format!("{APPLY} doubt.csv --layout mine.toml"));
    assert_flood(&floods, "30", 5825.0);
    assert_eq!(floods.rows()[0]["flow_unit"], "ft3/s");
}

#[test]
fn the_layout_in_the_manual_reads_as_it_says() {
    let manual = std::fs::read_to_string(repository("docs/inputs.md")).unwrap();
    let layout = manual.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    let scratch = Scratch::with("layout.toml", layout);
    let rows = "1990,10,1,yes\n1991,1000,1,yes\n1992,dry,1,yes\n1993,7,1,no\nAverage,339,1,\n";
    scratch.write("gauge-a.csv", format!("Gauge number: 017\nSeason,Q1,Q2,Checked\n{rows}"));
    let row = scratch.ok("stations gauge-a.csv --layout layout.toml").rows().remove(0);
    assert_eq!(["id", "years", "flow_unit"].map(|name| &row[name]), ["017", "2", "m3/s"]);
}

#[test]
fn faults_in_a_layout_file_are_named() {
    let scratch = Scratch::with_cases("layouts");
    let year = "{ header = \"year\", role = \"water_year\" }";
    for (column, words) in [
        ("{ header = \"peak\", role = \"peek\" }", &["mine.toml", "line 2", "peek"][..]),
        ("{ header = \"peak\", role = \"peak\", unit = \"gallons\" }", &["mine.toml", "gallons"]),
        ("{ header = \"peak\", role = \"peak\", colour = 1 }", &["mine.toml", "colour"]),
        ("{ header = \"crest\", role = \"peak\" }", &["clean.csv", "crest"]),
    ] {
        scratch.write("mine.toml", format!("[[table]]\ncolumns = [{year}, {column}]\n"));
        scratch.fails("stations clean.csv --layout mine.toml", 1, words);
    }
}

#[test]
fn beside_a_layout_only_an_agencys_file_needs_none() {
    let scratch = Scratch::with_cases("agencies");
    scratch.write("own.csv", "year,peak\n1990,10\n1991,30\n1992,20\n");
    scratch.write("places.csv", "id,lon,lat\nown,-90,30\n");
    scratch.ok("inspect own.csv --write-layout mine.toml");
    let with_grdc = "stations own.csv 9990101_Q_Day.Cmd.txt";
    assert_eq!(
        scratch.ok(&format!("{with_grdc} --layout mine.toml")).out,
        scratch.ok(with_grdc).out
    );

    let with_places = "stations own.csv places.csv --layout mine.toml";
    scratch.fails(with_places, 1, &["places.csv", "give all the inputs together"]);
    scratch.ok("inspect own.csv places.csv --write-layout mine.toml");
    assert_eq!(scratch.ok(with_places).rows()[0]["lon"], "-90");
}

#[test]
fn a_map_folder_remembers_its_layout() {
    let table = "a,b,c,d,e\nA,-90,30,-0.3,30\nB,-89,30,0.1,40\nC,-90,31,0.2,50\nD,-89,31,0.4,60\n";
    let scratch = Scratch::with("gauges.csv", table);
    let roles = ["id", "lon", "lat", "skew", "years"];
    let mut layout = "[[table]]\ncolumns = [\n".to_owned();
    for (header, role) in ('a'..).zip(roles) {
        layout += &format!("{{ header = \"{header}\", role = \"{role}\" }},\n");
    }
    scratch.write("mine.toml", layout + "]\n");
    scratch.ok("map gauges.csv --layout mine.toml --outputs raster --out first");
    std::fs::remove_file(scratch.path("mine.toml")).unwrap();
    scratch.ok("map --config first/settings.toml --out second");
    scratch.ok("map --config first/settings.toml --out first");
    for folder in ["first", "second"] {
        assert!(scratch.text(&format!("{folder}/layout.toml")).contains("role = \"skew\""));
    }
    assert_eq!(scratch.snapshot("first")["skew.tif"], scratch.snapshot("second")["skew.tif"]);
}

/// The years and peaks of the clean file, each made into a row.
fn relaid(scratch: &Scratch, row: impl Fn(u32, &str) -> String) -> String {
    let mut rows = String::new();
    for line in scratch.text("clean.csv").lines().skip(1) {
        let (year, peak) = line.split_once(',').unwrap();
        rows += &row(year.parse().unwrap(), peak);
    }
    rows
}

#[test]
fn other_habits_of_the_same_kinds_leave_the_same_flood() {
    let scratch = Scratch::with_cases("layouts");
    let marks = ["a", " (b)", "[1]", "*", ""];
    let rows = |row: &dyn Fn(u32, &str) -> String| relaid(&scratch, row);
    let days = |year: u32, peak: &str| {
        let day = |number| format!("{year},{number},{}\n", if number == 70 { peak } else { "5" });
        (1..=365).map(day).collect()
    };
    for table in [
        format!(
            "year,peak\n{}",
            rows(&|year, peak| format!("{year},{peak}{}\n", marks[year as usize % 5]))
        ),
        format!("Year,Q_max,H_max\n{}", rows(&|year, peak| format!("{year},{peak},4.5\n"))),
        format!(
            "Year,Peak 1-day,Instantaneous\n{}",
            rows(&|year, peak| format!("{year},9,{peak}\n"))
        ),
        format!(
            "year,peak,valid\n{}2011,9e5,0\n",
            rows(&|year, peak| format!("{year},{peak},1\n"))
        ),
        format!(
            "Site,Year,Peak\n{}Mean,,1\nSpread,,2\n",
            rows(&|year, peak| format!("A,{year},{peak}\n"))
        ),
        format!(
            "Year{}\nPeak{}\nStage{}\n",
            rows(&|year, _| format!(",{year}")),
            rows(&|_, peak| format!(",{peak}")),
            ",4.5".repeat(30)
        ),
        format!("year,doy,flow\n{}", rows(&days)),
    ] {
        scratch.write("other.csv", table);
        assert_flood(&scratch.ok(&format!("{APPLY} other.csv --water-year-start 1")), "30", 5825.0);
    }
}

#[test]
fn a_layout_gives_years_their_century() {
    let scratch = Scratch::with_cases("layouts");
    let rows = relaid(&scratch, |year, peak| format!("14-Mar-{:02},{peak}\n", year % 100));
    scratch.write("short.csv", format!("date,peak\n{rows}"));
    scratch.fails("inspect short.csv --write-layout mine.toml", 1, &["two-digit-years-from"]);
    let layout = scratch.text("mine.toml") + "two-digit-years-from = 1950\n";
    scratch.write("mine.toml", layout);
    let printed = scratch.ok(&format!("{APPLY} short.csv --layout mine.toml"));
    assert_flood(&printed, "30", 5825.0);
    assert_eq!(
        ["first_year", "last_year"].map(|name| printed.rows()[0][name].clone()),
        ["1981", "2010"]
    );
}

#[test]
fn the_columns_of_the_value_and_the_weight_are_carried_too() {
    let scratch = Scratch::with("s.csv", "id,lon,lat,head,trust\na,1,2,7.5,3\nb,2,3,,4\n");
    for command in ["stations", APPLY] {
        let rows = scratch
            .ok(&format!("{command} s.csv --value-column head --weight-column trust"))
            .rows();
        let own = Vec::from_iter(rows.iter().map(|row| [&row["head"], &row["trust"]]));
        assert_eq!(own, [["7.5", "3"], ["", "4"]]);
    }
}

#[test]
fn a_slip_at_the_top_of_a_table_without_a_header_loses_no_row() {
    let scratch = Scratch::with_cases("layouts");
    let rows = relaid(&scratch, |year, peak| format!("{year},{peak}\n"));
    scratch.write("bare.csv", rows.replace("1982,", "19882,"));
    scratch.fails("stations bare.csv", 1, &["line 2", "19882"]);
}
