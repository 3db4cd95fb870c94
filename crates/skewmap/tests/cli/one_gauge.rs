//! One gauge, start to finish: its own curve, the analyst's choices, and what was assumed.

use crate::support::{Number, Row, Scratch, with_shared_data};

const PERIOD: &str = "--return-periods 100";

/// Synthetic: gauged from 1950 to 1989, with a historic peak in 1930 that is the highest since 1900.
fn record(id: &str) -> String {
    let mut rows = format!("{id},1930,9000,7,1900\n");
    for year in 1950..1990 {
        let flow = 10f64.powf(3.0 + 0.02 * f64::from(year * 17 % 40 - 20)).round();
        rows += &format!("{id},{year},{flow},{},\n", if year < 1955 { "1" } else { "" });
    }
    rows
}

fn with_gauges(ids: &[&str]) -> Scratch {
    let rows: String = ids.iter().map(|id| record(id)).collect();
    Scratch::with("p.csv", format!("id,water_year,peak,codes,peak_since\n{rows}"))
}

fn only_row(scratch: &Scratch, arguments: &str) -> Row {
    let mut rows = scratch.ok(&format!("apply {arguments} {PERIOD}")).rows();
    assert_eq!(rows.len(), 1, "{arguments}");
    rows.remove(0)
}

#[track_caller]
fn assert_same_floods(found: &Row, expected: &Row) {
    for column in ["q100", "q100_lower", "q100_upper", "skew_mse"] {
        found[column].assert_near(expected[column].number(), 1e-6 * expected[column].number());
    }
}

#[test]
fn peaks_alone_give_the_stations_curve_and_say_so() {
    let scratch = with_gauges(&["101"]);
    let printed = scratch.ok("apply p.csv");
    let site = &printed.says(&["no regional skew was used"]).rows()[0];
    let weighted = only_row(&scratch, "p.csv --regional-skew 0 --regional-mse 0.1");
    assert_eq!(
        [&site["q100"], &site["skew_option"], &site["reason"]],
        [&weighted["q100_station"], "station", ""]
    );
    assert!(
        site["q100_lower"].number() < site["q100"].number() && site["regional_skew"].is_empty()
    );
    for option in ["station", "regional"] {
        let chosen = only_row(
            &scratch,
            &format!("p.csv --regional-skew 0 --regional-mse 0.1 --skew-option {option}"),
        );
        assert_eq!(chosen["q100"], weighted[&format!("q100_{option}")]);
    }
    scratch.fails("apply p.csv --skew-option weighted", 2, &["no regional skew is given"]);
}

#[test]
fn a_terminal_gets_a_table_for_a_few_sites_and_csv_for_more() {
    let scratch = with_gauges(&["101", "102", "103", "104", "105", "106"]);
    let at_terminal = |options: &str| {
        scratch.shell(&format!("script -qec 'skewmap apply p.csv {options}' /dev/null"), 0).out
    };
    let text = at_terminal("--sites 102");
    let flood = (only_row(&scratch, "p.csv --sites 102")["q100"].number() / 10.0).round() * 10.0;
    let line = text.lines().find(|line| line.trim_start().starts_with("1% ")).unwrap();
    assert_eq!(line.replace(',', "").split_whitespace().nth(2), Some(flood.to_string().as_str()));
    assert!(
        text.contains("Annual chance") && text.contains("95% limit") && !text.contains("\n101")
    );
    assert!(at_terminal("").contains("id,name,lon,lat"));
    scratch.fails("apply p.csv --sites 1o2", 1, &["--sites", "did you mean \"102\""]);
    assert_eq!(only_row(&scratch, "p.csv --sites USGS-0102")["id"], "102");
}

#[test]
fn options_equal_a_specification_written_by_hand_and_go_through_to_peakfq() {
    let scratch = with_gauges(&["101"]);
    let gauged = "PCPT_Thresh 1950 1989 0 1E+20";
    for (options, lines) in [
        ("--perception 1880-1949:8000", "PCPT_Thresh 1880 1949 8000 1E+20"),
        // Over gauged years too, it can only be meant for the others.
        (
            "--perception 1880-1995:8000",
            "PCPT_Thresh 1880 1949 8000 1E+20\nPCPT_Thresh 1990 1995 8000 1E+20",
        ),
        ("--historic-period 1880", "PCPT_Thresh 1880 1949 9000 1E+20"),
        ("--historic-period 110", "PCPT_Thresh 1880 1949 9000 1E+20"),
        ("--highest-since", "PCPT_Thresh 1901 1930 9000 1E+20\nPCPT_Thresh 1931 1949 9000 1E+20"),
        ("--low-threshold 600", "PCPT_Thresh 1930 1949 9000 1E+20\nLOType FIXED\nLoThresh 600"),
        (
            "--perception 1960-1962:missing",
            "PCPT_Thresh 1930 1949 9000 1E+20\nPCPT_Thresh 1960 1962 1E+20 1E+20",
        ),
        (
            "--perception=-500-1949:8000 --flow-interval 1882:10000-14000",
            "PCPT_Thresh -500 1949 8000 1E+20\nInterval 1882 10000 14000",
        ),
    ] {
        scratch.write("hand.psf", format!("Station 101\nAnalyze EMA\n{gauged}\n{lines}\n"));
        let by_options = only_row(&scratch, &format!("p.csv {options} --psf out.psf"));
        assert_same_floods(&by_options, &only_row(&scratch, "p.csv hand.psf"));
        assert_same_floods(&only_row(&scratch, "out.psf"), &by_options);
        let written = scratch.text("out.psf");
        assert!(lines.lines().all(|line| written.contains(line)), "{options}:\n{written}");
    }
    // Options go over a given specification, and are written into it.
    let over = only_row(
        &scratch,
        "p.csv hand.psf --perception 1990-2020:5000 --flow-interval 1882:11000-12000 --psf out.psf",
    );
    assert_same_floods(&only_row(&scratch, "out.psf"), &over);
    assert_eq!([&over["last_year"], &over["interval_years"]], ["2020", "1"]);

    scratch.write("hand.psf", "Station 101\nAnalyze B17B\nHistPeriod 110\n");
    let by_options = only_row(&scratch, "p.csv --at-site b17b --historic-period 1880");
    assert_same_floods(&by_options, &only_row(&scratch, "p.csv hand.psf"));
}

#[test]
fn each_gauge_has_its_own_choices_in_the_settings() {
    let scratch = with_gauges(&["101", "102"]);
    scratch.write("s.toml", "low-threshold = 500\n[gauge.102]\nlow-threshold = 700\nperception = ['1880-1919:12000', '1920-1949:8000']\n");
    let sites = scratch.ok("apply p.csv --config s.toml --historic-period 101=1900").by_id();
    let chosen =
        |id: &str| ["low_outlier_threshold", "first_year"].map(|column| sites[id][column].clone());
    assert_eq!([chosen("101"), chosen("102")], [["500", "1900"], ["700", "1880"]]);
    let stations = scratch.ok("stations p.csv --config s.toml").by_id();
    stations["102"]["skew"].assert_near(sites["102"]["skew"].number(), 1e-7);
    scratch.write("s.toml", "[gauge.102]\n\nperception = '1880:1e3-5'\n");
    scratch.fails("apply p.csv --config s.toml", 2, &["s.toml, line 3", "1892-1929:18000"]);
}

#[test]
fn unsound_choices_are_refused_with_the_reason() {
    let scratch = with_gauges(&["101", "102"]);
    for (options, status, words) in [
        ("--perception 1880-1949:8000", 2, "is for one gauge"),
        ("--perception 101=1880-1949:8,000", 2, "without commas"),
        ("--perception 101=1949-1880:8000", 2, "rising order"),
        ("--perception 109=1880-1949:8000", 1, "no input has a station \"109\""),
        ("--perception 101=1880-1949:8000 --at-site b17b", 1, "only Bulletin 17C"),
        ("--flow-interval 101=1882:10000-14000", 1, "--perception 1882-1929:10000"),
        ("--historic-period 40", 1, "after the first peak, of 1930"),
    ] {
        scratch.fails(&format!("apply p.csv {options}"), status, &[words]);
    }
    scratch.write("gaps.psf", "Station 101\nAnalyze EMA\nPCPT_Thresh 1900 1949 9000 1E+20\n");
    let printed = scratch.ok("apply p.csv gaps.psf --sites 101");
    printed.says(&["101 (1950-1989)", "PCPT_Thresh 1950 1989 0 1E+20"]);
    assert!(printed.rows()[0]["reason"].contains("no PCPT_Thresh for the gauged years (40 peaks"));
}

#[test]
fn each_assumption_is_flagged_with_the_flood_of_the_other_choice() {
    let scratch = with_gauges(&["101"]);
    let floods = skewmap::apply(&skewmap::Settings::new([scratch.path("p.csv")]), |_| {}).unwrap();
    let otherwise = |code: &str| {
        floods.sites[0]
            .flags
            .iter()
            .find(|flag| flag.code == code)
            .unwrap()
            .flood_otherwise
            .unwrap()
    };
    scratch.shell(
        "grep -v ',1,$' p.csv > no-means.csv; sed -i 's/,1900$/,/; s/,1,$/,,/' no-means.csv",
        0,
    );
    scratch.write(
        "no-means.psf",
        "Station 101\nPCPT_Thresh 1930 1949 9000 1E+20\nPCPT_Thresh 1955 1989 0 1E+20\n",
    );
    for (code, arguments) in [
        ("assumed-threshold", "p.csv --first-year 1950"),
        ("highest-since", "p.csv --highest-since"),
        ("daily-means", "no-means.csv no-means.psf"),
    ] {
        let other = only_row(&scratch, arguments);
        other["q100"].assert_near(otherwise(code), 0.01);
        assert!(!other["flags"].contains(code), "{code}");
    }
    assert!(!only_row(&scratch, "p.csv --perception 1900-1949:9000")["flags"].contains("assumed"));
}

#[test]
fn highest_since_is_read_from_watstore_cards_too() {
    let scratch = with_gauges(&["101"]);
    scratch.ok("apply p.csv --psf out.psf");
    let cards = scratch.text("out-peaks.wat");
    let card = cards.lines().find(|card| card.contains("1930")).unwrap();
    scratch.write("since.wat", cards.replace(card, &format!("{card:55}1900")));
    assert_same_floods(
        &only_row(&scratch, "since.wat --highest-since"),
        &only_row(&scratch, "p.csv --highest-since"),
    );
}

#[test]
fn the_table_keeps_the_sites_own_area_and_ends_with_the_counts() {
    let scratch = with_gauges(&["101"]);
    scratch.write("s.csv", "id,lon,lat,drain_area_va,owner\n101,-90,32,12.3,county\n");
    let printed = scratch.ok("apply p.csv s.csv");
    assert!(printed.out.contains(",owner,drain_area_va,gauged_peaks,historic_peaks,low_outliers,"));
    let site = &printed.rows()[0];
    let counts = ["drain_area_va", "gauged_peaks", "historic_peaks", "threshold_years"]
        .map(|column| &site[column]);
    assert_eq!(counts, ["12.3", "40", "1", "19"]);
}

#[test]
fn the_listed_gauges_have_their_known_effects() {
    let Some(scratch) = with_shared_data() else { return };
    let regional = "--regional-skew 0 --regional-mse 0.12";
    // The regional skew behind Potato Creek's figures is not known; this is Georgia's of 2009.
    let site = only_row(
        &scratch,
        "data/gulf --sites 02346500 --regional-skew -0.019 --regional-mse 0.143",
    );
    site["q100"].assert_near(20_163.0, 40.0);
    assert!(
        site["flag_notes"].contains("is 20,200, and would be 12,900"),
        "{}",
        site["flag_notes"]
    );
    let noxubee =
        format!("data/downloads/peak_mississippi_95_sites.rdb --sites 02447500 {regional}");
    only_row(&scratch, &noxubee)["q100"].assert_near(76_234.0, 1.0);
    only_row(&scratch, &format!("{noxubee} --highest-since"))["q100"].assert_near(67_933.0, 1.0);
    assert!(
        only_row(&scratch, "data/gulf --sites 02462500")["flag_notes"].contains("36 of 46 peaks")
    );
}

#[test]
fn orestimbas_page_has_what_peakfqs_printout_has() {
    let Some(scratch) = with_shared_data() else { return };
    let site = only_row(&scratch, "data/peakfq/b17c_examples.psf --sites 11274500 --report r.html");
    // Bulletin 17C, appendix 10; and scipy.stats.theilslopes.
    assert_eq!(
        ["low_outliers", "low_outlier_threshold", "zero_years"].map(|column| &site[column]),
        ["30", "782", "12"]
    );
    site["trend_slope"].assert_near(0.255_319, 1e-6);
    let page = scratch.text("r.html");
    assert_eq!(page.matches("low outlier, censored").count(), 30);
    for words in [
        "30 of 82 peaks, below 782",
        "ft³/s",
        "The record over time",
        "Annual chance",
        "-0.9291",
        "0.6821",
    ] {
        assert!(page.contains(words), "{words}");
    }
}
