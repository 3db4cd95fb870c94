//! Habits of real tables. Each must give the records of the plain table, by its written layout too.

use crate::support::Scratch;

/// Synthetic: the year, and the peaks of Alder and Birch.
fn years() -> impl Iterator<Item = (u32, u32, u32)> {
    (1981..2006).map(|year| (year, 300 + year * year % 977, 150 + year * year * 7 % 613))
}

fn rows(row: impl Fn(u32, u32, u32) -> String) -> String {
    years().map(|(year, alder, birch)| row(year, alder, birch) + "\n").collect()
}

/// These columns of each station, which must be the same by the written layout.
#[track_caller]
fn read(scratch: &Scratch, input: &str, columns: &[&str]) -> Vec<Vec<String>> {
    let guessed = scratch.ok(&format!("stations {input}"));
    scratch.ok(&format!("inspect {input} --write-layout told.toml"));
    assert_eq!(scratch.ok(&format!("stations {input} --layout told.toml")).out, guessed.out);
    let rows = guessed.rows();
    rows.iter().map(|row| columns.iter().map(|&name| row[name].clone()).collect()).collect()
}

const FIGURES: [&str; 3] = ["years", "mean", "skew"];

/// With the figures of Alder and Birch.
fn with_plain_table() -> (Scratch, Vec<Vec<String>>) {
    let both = rows(|year, alder, birch| format!("Alder,{year},{alder}\nBirch,{year},{birch}"));
    let scratch = Scratch::with("plain.csv", format!("id,year,peak\n{both}"));
    let figures = read(&scratch, "plain.csv", &FIGURES);
    (scratch, figures)
}

#[test]
fn what_surrounds_one_record_leaves_it_whole() {
    let (scratch, plain) = with_plain_table();
    let record = rows(|year, peak, _| format!("{year},{peak}"));
    let ditto = |year| if year == 1981 { "Alder" } else { "do." };
    for table in [
        format!("Year,Peak\n{record}\nReturn period,Flow\n100,5100\n500,7000\n2000,9000\n"),
        format!("Year,Peak\n{record}1981-2005,9000\n"),
        format!("Year,Peak\n{}", record.replace("1990,", "\nPage 1 of 2\nYear,Peak\n1990,")),
        format!("Year,Peak\n{}", record.replace("1990,", "1990,~")),
        format!("Year,Peak\n{record}2006,Ice\n"),
        format!(
            "Site,Year,Peak\n{}",
            rows(|year, peak, _| format!("{},{year},{peak}", ditto(year)))
        ),
        format!(
            "year peak\n{}",
            rows(|year, peak, _| format!("\"{}\" {year} {peak}", year - 1980))
        ),
        format!(
            "WATER PEAK GAGE\nYEAR FLOW HEIGHT\n---- ---- ------\n{}",
            rows(|year, peak, other| format!("{year} {peak} 4.{other}"))
        ),
        format!(
            "Year,Flow,Cumulative flow\n{}",
            rows(|year, peak, _| format!("{year},{peak},{}", 2000 * (year - 1980)))
        ),
        format!(
            "Year,Vannføring (m³/s),Kontrollert\n{}",
            rows(|year, peak, _| format!("{year},{peak},{}", year % 2))
        ),
    ] {
        scratch.write("other.txt", &table);
        assert_eq!(read(&scratch, "other.txt", &FIGURES), plain[..1], "{table}");
    }
}

#[test]
fn a_flow_in_brackets_is_not_taken_for_a_missing_day() {
    let days: String = (1..=365).map(|day| format!("1990,{day},{}\n", 5 + day % 7)).collect();
    let scratch = Scratch::with("daily.csv", format!("year,doy,flow\n{days}1991,1,(3605)\n"));
    scratch.fails("stations daily.csv", 1, &["line 367", "(3605)", "remove the brackets"]);
}

#[test]
fn rows_may_describe_the_stations_of_columns() {
    let (scratch, plain) = with_plain_table();
    let about = "Latitude,44.1,44.5,\nLongitude,-72.1,-72.5,\nArea (km2),120,340,\n";
    let peaks = rows(|year, a, b| format!("{year},{a},{b},{}", (a + b) / 2));
    for table in [
        format!("Station,Alder,Birch,Mean\n{about}{peaks}"),
        format!("Year,Alder,Birch,Regional average\n{peaks}{about}"),
    ] {
        scratch.write("wide.csv", &table);
        assert_eq!(read(&scratch, "wide.csv", &FIGURES), plain, "{table}");
        assert_eq!(
            read(&scratch, "wide.csv", &["id", "lon", "lat", "area_km2"]),
            [["Alder", "-72.1", "44.1", "120"], ["Birch", "-72.5", "44.5", "340"]]
        );
    }
}

#[test]
fn years_across_the_page_may_go_on_below() {
    let (scratch, plain) = with_plain_table();
    let all = Vec::from_iter(years());
    let wrapped = |labels: &[&str], gap: &str| {
        let mut table = String::new();
        for part in all.chunks(8) {
            for (row, label) in labels.iter().enumerate() {
                let cells = part.iter().map(|&(y, a, b)| [y, a, b][row].to_string());
                table += &format!("{label},{}\n", Vec::from_iter(cells).join(","));
            }
            table += gap;
        }
        table
    };
    for labels in [&["Year", "Flood (m3/s)"][..], &["Station", "Alder", "Birch"]] {
        for gap in ["", "\n"] {
            let table = wrapped(labels, gap);
            scratch.write("wrapped.csv", &table);
            assert_eq!(
                read(&scratch, "wrapped.csv", &FIGURES),
                plain[..labels.len() - 1],
                "{table}"
            );
        }
    }
    scratch
        .write("wider.csv", "Year,1981,1982,1983\nQ,5,6,7\nYear,1984,1985,1986,1987\nQ,8,9,4,3\n");
    scratch.fails("stations wider.csv", 1, &["line 3", "more years than the header"]);
}

#[test]
fn a_copy_of_a_record_is_pointed_out() {
    let (scratch, _) = with_plain_table();
    scratch.write("copy.csv", format!("year,peak\n{}", rows(|year, a, _| format!("{year},{a}"))));
    scratch.ok("stations plain.csv copy.csv").says(&["\"copy\" has the same peaks as \"Alder\""]);
}

#[test]
fn peaks_that_are_no_numbers_are_named() {
    let table = format!("Year,Peak\n{}", rows(|year, peak, _| format!("{year},{peak} ± 50")));
    Scratch::with("p.csv", table).fails("stations p.csv", 1, &["line 2", "1029 ± 50", "number"]);
}

#[test]
fn the_name_of_a_table_may_give_its_year_or_say_that_it_holds_no_flows() {
    let (scratch, plain) = with_plain_table();
    scratch.shell("mkdir by-year by-kind", 0);
    for (year, alder, birch) in years() {
        let table = format!("Station,Peak\nAlder,{alder}\nBirch,{birch}\n");
        scratch.write(&format!("by-year/{year}.csv"), table);
    }
    assert_eq!(read(&scratch, "by-year", &FIGURES), plain);

    let of_alder = rows(|year, peak, _| format!("{year},{peak}"));
    let of_birch = rows(|year, _, peak| format!("{year},{peak}"));
    scratch.write("by-kind/flow.csv", format!("Year,Max\n{of_alder}"));
    scratch.write("by-kind/level.csv", format!("Year,Max\n{of_birch}"));
    assert_eq!(read(&scratch, "by-kind", &FIGURES), plain[..1]);
    scratch.ok("stations by-kind").says(&["passed over", "level.csv"]);
    assert_eq!(read(&scratch, "by-kind/level.csv", &FIGURES), plain[1..]);
}

#[test]
fn a_place_may_stand_in_one_cell() {
    let scratch = Scratch::with("s.csv", "");
    let write = |header: &str, cell: &str| {
        scratch.write("s.csv", format!("id,\"{header}\",skew,years\na,\"{cell}\",0.2,30\n"));
    };
    for (header, cell, place) in [
        ("geometry", "POINT (-72.5 44.25)", ["-72.5", "44.25"]),
        ("Lat, Long", "44.25, -72.5", ["-72.5", "44.25"]),
        ("lon/lat", "(-72.5 44.25)", ["-72.5", "44.25"]),
        ("Where", "44°15'N 72°30'W", ["-72.5", "44.25"]),
        ("Coordinates", "44.25,-112.5", ["-112.5", "44.25"]),
    ] {
        write(header, cell);
        assert_eq!(read(&scratch, "s.csv --input-crs EPSG:4326", &["lon", "lat"]), [place]);
    }
    write("Coordinates", "44.25, -72.5");
    let printed = scratch.ok("stations s.csv");
    assert_eq!(printed.says(&["in either order", "lat_lon"]).rows()[0]["lon"], "");
}

#[test]
fn a_layout_that_is_written_over_is_kept() {
    let (scratch, _) = with_plain_table();
    let edited = scratch.text("told.toml") + "# mine\n";
    scratch.write("told.toml", &edited);
    scratch.ok("inspect plain.csv --write-layout told.toml");
    scratch.ok("inspect plain.csv --write-layout told.toml");
    assert_eq!(scratch.text("told.toml.bak"), edited);
}
