//! No bad flood goes unremarked.

use std::collections::HashMap;

use crate::support::{Number, Row, Scratch, repository, rows, with_shared_data};

const REGIONAL: &str = "--regional-skew 0 --regional-mse 0.13";

fn case(name: &str) -> String {
    std::fs::read_to_string(repository("fixtures/cases/floods").join(name)).unwrap()
}

fn has_flag(row: &Row, code: &str) -> bool {
    row["flags"].split(';').any(|flag| flag == code)
}

#[test]
fn a_small_historic_peak_sets_no_threshold_unless_a_specification_asks() {
    let scratch = Scratch::with("p.csv", case("small-historic-peak.csv"));
    let row =
        &scratch.ok(&format!("apply p.csv {REGIONAL}")).says(&["warning", "too small"]).rows()[0];
    row["q100"].assert_near(35_178.0, 1.0);
    assert!(has_flag(row, "small-historic") && row["peaks_left_out"].contains("1900"));

    scratch.write(
        "a.psf",
        "Station A\nPCPT_Thresh 1900 2020 0 1E+20\nPCPT_Thresh 1900 1919 1 1E+20\n",
    );
    let row =
        &scratch.ok(&format!("apply p.csv a.psf {REGIONAL}")).says(&["warning", "obeyed"]).rows()
            [0];
    assert!(
        row["q100"].number() > 1e7
            && has_flag(row, "doubtful-threshold")
            && has_flag(row, "far-above-record")
    );

    scratch.write("p.csv", case("small-historic-peak.csv").replace("A,1900,1,", "A,1900,90000,"));
    let row = &scratch.ok(&format!("apply p.csv {REGIONAL}")).rows()[0];
    assert!(row["first_year"] == "1900" && !has_flag(row, "small-historic"));
}

#[test]
fn each_kind_of_doubt_has_its_flag_and_a_sound_record_has_none() {
    // Synthetic: forty log-normal peaks in a shuffled order.
    let flow = |i: i32| {
        1000.0
            * 10f64
                .powf(0.2 * skewmap_hydro::normal::quantile((f64::from(i * 17 % 40) + 0.5) / 40.0))
    };
    let mut table = "id,water_year,peak,codes\n".to_owned();
    for i in 0..40 {
        let (flow, late) = (flow(i), |code| if i >= 15 { code } else { "" });
        for (id, flow, codes) in [
            ("sound", flow, ""),
            ("regulated", flow, late("6")),
            ("urban", flow, late("C")),
            ("code-5", flow, late("5")),
            ("trend", flow * 1.04f64.powi(i), ""),
            ("dry-years", if i % 3 == 0 { 0.0 } else { flow }, ""),
            ("wild-skew", if i == 20 { 90_000.0 } else { flow }, ""),
        ] {
            table += &format!("{id},{},{flow:.0},{codes}\n", 1961 + i);
        }
    }
    let scratch = Scratch::with("p.csv", table);
    let sites = scratch
        .ok(&format!("apply p.csv {REGIONAL}"))
        .says(&["6 flagged for review", "flagged regulated"])
        .by_id();
    for (id, row) in &sites {
        assert!(
            if id == "sound" { row["flags"].is_empty() } else { has_flag(row, id) },
            "{id}: {}",
            row["flags"]
        );
    }
    assert!(has_flag(&sites["wild-skew"], "skews-differ"));
    let columns = ["first_year", "last_year", "peaks_left_out"];
    assert_eq!(
        columns.map(|column| &sites["regulated"][column]),
        ["1961", "1975", "regulated: 1976-2000"]
    );
    let kept = scratch.ok(&format!("apply p.csv {REGIONAL} --keep regulated")).by_id();
    assert!(
        has_flag(&kept["regulated"], "altered-kept") && !has_flag(&kept["urban"], "altered-kept")
    );
    scratch.ok("stations p.csv").says(&["wild-skew (+"]);
}

#[test]
fn plain_moments_allow_for_dry_years() {
    let table = |dry_years: usize| {
        let flows = [120, 340, 95, 800, 410, 230, 150, 620, 275, 1300]
            .into_iter()
            .chain(vec![0; dry_years]);
        flows.zip(1980..).fold("id,water_year,peak\n".to_owned(), |text, (flow, year)| {
            format!("{text}a,{year},{flow}\n")
        })
    };
    let floods = |dry_years| {
        Scratch::with("p.csv", table(dry_years))
            .ok(&format!("apply p.csv {REGIONAL} --at-site moments"))
            .rows()
            .swap_remove(0)
    };
    // With half the years dry, a flood comes half as often.
    let (wet, dry) = (floods(0), floods(10));
    assert_eq!(
        [&dry["q100"], &dry["q100_upper"], &dry["q2"]],
        [&wet["q50"], &wet["q50_upper"], "0"]
    );
}

#[test]
fn return_periods_and_the_confidence_level_can_be_chosen() {
    let scratch = Scratch::with("p.csv", case("small-historic-peak.csv"));
    let floods = |options: &str| {
        scratch.ok(&format!("apply p.csv {REGIONAL} {options}")).rows().swap_remove(0)
    };
    let (usual, chosen) = (floods(""), floods("--return-periods 100,1.5 --confidence 0.95"));
    assert!(
        !chosen.contains_key("q2")
            && chosen["q100"] == usual["q100"]
            && chosen["confidence"] == "0.95"
    );
    let rising = [
        &chosen["q1.5_upper"],
        &chosen["q100_lower"],
        &usual["q100_lower"],
        &usual["q100"],
        &usual["q100_upper"],
        &chosen["q100_upper"],
    ];
    assert!(rising.is_sorted_by(|a, b| a.number() < b.number()), "{rising:?}");
    scratch.fails(&format!("apply p.csv {REGIONAL} --confidence 90"), 2, &["as in 0.9"]);
    scratch.fails(&format!("apply p.csv {REGIONAL} --return-periods 0.01"), 2, &["as in 2,10,100"]);
    scratch.fails(&format!("apply p.csv {REGIONAL} --report p.csv"), 1, &["one of the inputs"]);
}

#[test]
fn sites_beyond_an_equations_gauges_are_flagged() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.write("sites.csv", case("far-sites.csv") + "usual,-85,43,500\n");
    scratch.ok("map data/peakfq/michigan.wat --method bgls --covariates 'log(area_km2)' --outputs raster --out m");
    let flags: Vec<String> = scratch
        .ok("apply sites.csv --map m")
        .rows()
        .iter()
        .map(|row| row["flags"].clone())
        .collect();
    assert_eq!(flags, ["extrapolated", "extrapolated", "extrapolated", ""]);
}

#[test]
fn no_gulf_flood_is_absurd_or_from_before_a_dam_without_a_flag() {
    let Some(scratch) = with_shared_data() else { return };
    let mut largest: HashMap<String, f64> = HashMap::new();
    for peak in rows(&scratch.text("data/gulf/peaks.csv")) {
        let most = largest.entry(peak["id"].clone()).or_default();
        *most = most.max(peak["peak"].number());
    }
    for options in ["", "--keep regulated", "--at-site moments"] {
        let sites = scratch
            .ok(&format!("apply data/gulf/peaks.csv {REGIONAL} --return-periods 100 {options}"))
            .by_id();
        for (id, row) in sites.iter().filter(|(_, row)| !row["q100"].is_empty()) {
            assert!(
                row["q100"].number() < 10.0 * largest[id] || has_flag(row, "far-above-record"),
                "{id}"
            );
            assert!(
                !row["peaks_left_out"].contains("regulated") || has_flag(row, "regulated"),
                "{id}"
            );
            assert!(
                row["q100_lower"].number() < row["q100"].number()
                    && row["q100"].number() < row["q100_upper"].number(),
                "{id}"
            );
        }
        assert!(
            sites["08022500"]["q100"].number() < 2.0 * 92_000.0
                && has_flag(&sites["02425500"], "wild-skew")
        );
    }
    // Its small historic peaks made this -0.80. Without any it is 0.13; the great flood of 1913 stays.
    scratch.ok("stations data/gulf/peaks.csv").by_id()["08030500"]["skew"].assert_near(0.13, 0.05);
}
