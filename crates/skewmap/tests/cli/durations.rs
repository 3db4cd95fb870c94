//! `--duration`: floods of some days, from daily flows.

use chrono::{Datelike, NaiveDate};
use rand::SeedableRng;
use rand_distr::{Distribution, LogNormal};

use crate::support::{Number, Scratch, rows, with_shared_data};

#[test]
fn the_delawares_moments_are_those_of_the_reference_at_each_duration() {
    let Some(scratch) = with_shared_data() else { return };
    let options = "--duration 1d,3d,7d,15d,30d --at-site moments";
    let found = scratch.ok(&format!("apply data/daily/delaware.csv {options}")).rows();
    assert_eq!(found.len(), 20);
    for expected in rows(&scratch.text("data/daily/expected.csv")) {
        let duration = format!("{}d", expected["days"]);
        let own =
            found.iter().find(|own| own["id"] == expected["id"] && own["duration"] == duration);
        for column in ["years", "mean", "sd", "skew"] {
            own.unwrap()[column].assert_near(expected[column].number(), 1e-4);
        }
    }
}

/// Synthetic: water years 1991 to 2020.
fn series(seed: u64) -> Vec<(NaiveDate, f64)> {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let rain = LogNormal::new(0.0, 1.5).unwrap();
    let mut flow: f64 = 5.0;
    let days = NaiveDate::from_ymd_opt(1990, 10, 1).unwrap().iter_days().take(10_958);
    let next = |day| {
        flow = (80.0 * flow + 100.0 * rain.sample(&mut random)).round() / 100.0;
        (day, flow)
    };
    days.map(next).collect()
}

fn table(id: &str, days: &[(NaiveDate, f64)]) -> String {
    days.iter().map(|(day, flow)| format!("{id},{day},{flow}\n")).collect()
}

const HEADER: &str = "id,date,flow\n";

/// The plain, slow way.
fn mean_log(days: &[(NaiveDate, f64)], duration: usize, first_month: u32) -> f64 {
    let year = |day: NaiveDate| day.year() + i32::from(day.month() >= first_month);
    let mut logs = Vec::new();
    for own in days.chunk_by(|a, b| year(a.0) == year(b.0)).filter(|own| own.len() >= 365) {
        let sums = own.windows(duration).map(|run| run.iter().map(|day| day.1).sum::<f64>());
        logs.push((sums.fold(0.0, f64::max) / duration as f64).log10());
    }
    logs.iter().sum::<f64>() / logs.len() as f64
}

#[test]
fn the_largest_mean_lies_within_its_water_year_however_the_days_are_given() {
    let days = series(1);
    let scratch = Scratch::with("all.csv", HEADER.to_owned() + &table("a1", &days));
    let backwards: Vec<_> = days.iter().rev().copied().collect();
    scratch.write("backwards.csv", HEADER.to_owned() + &table("a1", &backwards));
    scratch.write("parts/1.csv", HEADER.to_owned() + &table("a1", &days[..5000]));
    scratch.write("parts/2.csv", HEADER.to_owned() + &table("a1", &days[5000..]));
    let twice = days.iter().map(|(day, flow)| {
        format!("a1,{day} 06:00,{}\na1,{day} 18:00,{}\n", 0.5 * flow, 1.5 * flow)
    });
    scratch.write("twice.csv", HEADER.to_owned() + &twice.collect::<String>());
    for (input, duration, first_month) in [
        ("all.csv", 1, 10),
        ("all.csv", 30, 4),
        ("backwards.csv", 7, 10),
        ("parts", 60, 10),
        ("twice.csv", 3, 10),
    ] {
        let options =
            format!("--duration {duration}d --water-year-start {first_month} --at-site moments");
        let station = &scratch.ok(&format!("stations {input} {options}")).rows()[0];
        station["mean"].assert_near(mean_log(&days, duration, first_month), 1e-9);
    }
}

#[test]
fn a_year_whose_flood_has_a_gap_is_left_out_and_listed() {
    let mut days = series(2);
    for (_, flow) in &mut days[100..105] {
        *flow = 9000.0;
    }
    days.remove(102);
    // A gap in a quiet week does no harm.
    let quiet = (400..700).min_by(|&a, &b| days[a].1.total_cmp(&days[b].1)).unwrap();
    days.remove(quiet);
    let scratch = Scratch::with("d.csv", HEADER.to_owned() + &table("a1", &days));
    let station = &scratch.ok("stations d.csv --duration 7d").rows()[0];
    assert_eq!([&station["years"], &station["peaks_left_out"]], ["29", "part year: 1991"]);
}

#[test]
fn a_map_remembers_its_duration_and_nothing_mixes_them() {
    let mut flows = HEADER.to_owned();
    let mut places = "id,lon,lat\n".to_owned();
    for number in 0..5 {
        flows += &table(&format!("a{number}"), &series(number));
        places += &format!("a{number},{},{}\n", -90 + number as i32 % 3, 30 + number / 3);
    }
    let scratch = Scratch::with("in/flows.csv", flows);
    scratch.write("in/places.csv", places);
    scratch.ok("study in --duration 7d --outputs raster --out week");
    scratch.ok("stations in --duration 7d --csv week.csv");
    scratch.ok("map week.csv --method mean --outputs raster --out from-table");
    scratch.ok("map in --method mean --outputs raster --out peaks");
    for map in ["week", "from-table"] {
        assert_eq!(scratch.json(&format!("{map}/summary.json"))["duration_days"], 7);
        assert_eq!(
            scratch.ok(&format!("apply in --duration 7 --map {map}")).rows()[0]["skew_option"],
            "weighted"
        );
        scratch.fails(&format!("apply in --map {map}"), 1, &["7-day floods", "--duration 7d"]);
    }
    assert_eq!(scratch.ok("apply --point -89.5,30.5 --map week").rows()[0]["duration"], "7d");
    scratch.fails("apply in --duration 3d --map week", 1, &["7-day floods", "3-day floods"]);
    scratch.fails("apply week.csv --map peaks", 1, &["annual peaks", "7-day floods"]);
    scratch.fails("apply in --duration 7d --regional-skew iowa", 1, &["is of annual peaks"]);
    scratch.fails(
        "map week.csv --duration 3d --out m",
        1,
        &["week.csv, line 2", "cannot be mixed"],
    );
    scratch.fails("map in --duration 1d,3d --out m", 2, &["one --duration"]);
}

#[test]
fn a_duration_needs_daily_flows() {
    let days = series(1);
    let scratch = Scratch::with_examples();
    scratch.fails("apply examples/synthetic --duration 7d", 1, &["peaks.csv", "needs daily flows"]);
    let monthly: Vec<_> = days.iter().filter(|(day, _)| day.day() == 1).copied().collect();
    scratch.write("monthly.csv", HEADER.to_owned() + &table("a1", &monthly));
    scratch.fails("apply monthly.csv --duration 7d", 1, &["a flow for each day"]);
    scratch.fails("apply monthly.csv --duration 6h", 2, &["whole number of days"]);
}

#[test]
fn curves_that_cross_are_flagged_and_plotted_together() {
    // Each year has one spike of about 100 on a steady flow, which in two years is nearly as high.
    let mut days = series(1);
    for (day, flow) in &mut days {
        let year = day.year();
        let steady =
            if year % 15 == 0 && day.month() == 3 { 90.0 } else { 5.0 + f64::from(year % 7) };
        *flow = if day.ordinal() == 75 { 100.0 + f64::from(year % 5) } else { steady };
    }
    let scratch = Scratch::with("d.csv", HEADER.to_owned() + &table("a1", &days));
    let printed = scratch.ok("apply d.csv --duration 15d,1d --report r.html");
    let sites = printed.says(&["curves of two durations cross", "15d above 1d"]).rows();
    assert!(sites[1]["q1000"].number() > sites[0]["q1000"].number());
    assert!(sites[1]["flags"].contains("curves-cross") && sites[0]["duration"] == "1d");
    assert!(scratch.text("r.html").contains("Floods by return period and duration"));
}
