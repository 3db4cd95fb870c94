//! `--extend`: MOVE.3.

use rand::SeedableRng;
use rand_distr::{Distribution, Normal};

use crate::support::{Number, Scratch, rows, with_shared_data};

#[test]
fn suwanee_creek_gets_the_thirteen_peaks_of_bulletin_17c() {
    let Some(scratch) = with_shared_data() else { return };
    let options = "data/move3/peaks.csv --extend 02334885=02392000 --sites 02334885";
    let printed = scratch.ok(&format!("apply {options} --psf m.psf --report m.html"));
    let site = &printed.says(&["r = 0.852 in 20 common years"]).rows()[0];
    assert_eq!(
        ["years", "added_years", "flags"].map(|column| &site[column]),
        ["33", "13", "extended"]
    );
    let cards = scratch.text("m-peaks.wat");
    for peak in rows(&scratch.text("data/move3/expected.csv")) {
        let card =
            cards.lines().find(|card| card.get(16..20) == Some(&peak["water_year"])).unwrap();
        card[24..31].trim().to_owned().assert_near(peak["recomputed"].number(), 0.11);
        assert_eq!(&card[31..], "2");
    }
    assert_eq!(scratch.text("m.html").matches("added from 02392000").count(), 13);
    assert_eq!(scratch.ok("apply m.psf").rows()[0]["q100"], site["q100"]);
    let station = &scratch.ok(&format!("stations {options} --at-site moments")).rows()[0];
    station["mean"].assert_near(3.3024, 1e-4);
    station["sd"].assert_near(0.08105f64.sqrt(), 1e-4);
}

/// Synthetic: `short` has the last 30 of 80 years, and the others follow it more or less closely.
fn network() -> Scratch {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(3);
    let mut noise = || Normal::new(0.0, 1.0).unwrap().sample(&mut random);
    let gauges = [
        ("short", 1990, 0.0),
        ("twin", 1940, 0.15),
        ("near", 1940, 0.5),
        ("far", 1940, 3.0),
        ("late", 2012, 0.1),
        ("other", 1940, 2.0),
    ];
    let mut table = "id,lon,lat,year,peak\n".to_owned();
    for year in 1940..2020 {
        let storm: f64 = noise();
        for (place, (id, first, own)) in gauges.into_iter().enumerate() {
            let flow = 10f64.powf(3.0 + 0.2 * (storm + own * noise()) / f64::hypot(1.0, own));
            if year >= first {
                table += &format!(
                    "{id},{},{},{year},{flow:.0}\n",
                    -90 + place as i32 % 3,
                    30 + place / 3
                );
            }
        }
    }
    Scratch::with("p.csv", table)
}

#[test]
fn the_best_index_gauges_are_named_and_unsound_ones_refused() {
    let scratch = network();
    scratch.fails(
        "apply p.csv --extend short",
        2,
        &["the best among the inputs: twin (r = 0.9", "; near (r = 0."],
    );
    scratch.fails("apply p.csv --extend short=far", 1, &["needs over 0.8", "twin"]);
    scratch.fails("apply p.csv --extend short=late", 1, &["8 usable years in common"]);
    scratch.fails("apply p.csv --extend twin=short", 1, &["worth fewer than 2"]);
    scratch.fails("apply p.csv --extend short=short", 2, &["other than itself"]);
    scratch.ok("apply p.csv --extend short=near").says(&["another gauge would add more"]);
}

#[test]
fn added_years_are_counted_but_are_no_evidence_in_a_study() {
    let scratch = network();
    let plain = &scratch.ok("stations p.csv").by_id()["short"];
    let extended = &scratch.ok("stations p.csv --extend short=twin").by_id()["short"];
    assert_eq!(extended["years"].number(), 30.0 + extended["added_years"].number());
    assert!(extended["added_years"].number() > 20.0 && extended["skew"] != plain["skew"]);
    for column in ["effective_years", "unbiased_skew", "weight"] {
        assert_eq!(extended[column], plain[column]);
    }
    scratch.ok("study p.csv --outputs raster --out plain");
    scratch.ok("study p.csv --outputs raster --extend short=twin --out extended");
    let candidates =
        |folder: &str| scratch.json(&format!("{folder}/summary.json"))["candidates"].clone();
    assert_eq!(candidates("extended"), candidates("plain"));
    let printed = scratch.ok("stations p.csv --extend short=twin --min-years 35");
    assert_eq!(printed.by_id()["short"]["reason"], "fewer than 35 years (30)");
}
