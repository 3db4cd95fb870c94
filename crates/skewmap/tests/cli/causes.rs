//! Floods of two causes, from a column or by season.

use chrono::{Datelike, NaiveDate};
use skewmap_hydro::normal;

use crate::support::{Number, Row, Scratch};

/// Flows whose logarithms have exactly this mean and deviation, and no skew.
fn flows(count: usize, mean: f64, sd: f64) -> Vec<f64> {
    // They are shuffled, so that they have no trend.
    let deviate =
        |place: usize| normal::quantile(((place * 7 % count) as f64 + 0.5) / count as f64);
    let deviates: Vec<f64> = (0..count).map(deviate).collect();
    let own_sd = (deviates.iter().map(|z| z * z).sum::<f64>() / (count - 1) as f64).sqrt();
    deviates.iter().map(|z| 10f64.powf(mean + sd * z / own_sd)).collect()
}

/// One row to each year from `first` on.
fn peaks(cause: &str, month: u32, first: i32, flows: &[f64]) -> String {
    let row = |(year, flow)| format!("g1,{year}-{month:02}-15,{flow},{cause}\n");
    (first..).zip(flows).map(row).collect()
}

const HEADER: &str = "id,date,peak,flood_type\n";

fn causes(rows: &[Row]) -> Vec<&str> {
    rows.iter().map(|row| row["cause"].as_str()).collect()
}

#[test]
fn two_floods_a_year_combine_as_independent_by_a_column_or_a_season() {
    let snow = flows(40, 2.749, 0.187);
    let rain = flows(40, 2.509, 0.441);
    let scratch = Scratch::with(
        "p.csv",
        [HEADER, &peaks("snow", 5, 1950, &snow), &peaks("rain", 1, 1950, &rain)].concat(),
    );
    let daily = NaiveDate::from_ymd_opt(1949, 10, 1).unwrap().iter_days().take(14_610).map(|day| {
        let year = (day.year() - 1950) as usize;
        let flow = match (day.month(), day.day()) {
            (5, 15) => snow[year],
            (1, 15) => rain[year],
            _ => 1.0,
        };
        format!("g1,{day},{flow}\n")
    });
    scratch.write("d.csv", "id,date,flow\n".to_owned() + &daily.collect::<String>());
    for (arguments, names) in [
        ("p.csv --cause-column flood_type", ["rain", "snow"]),
        ("p.csv --season apr-jul", ["Apr-Jul", "Aug-Mar"]),
        ("d.csv --season 8-3", ["Apr-Jul", "Aug-Mar"]),
    ] {
        let rows = scratch.ok(&format!("apply {arguments} --report r.html")).rows();
        assert_eq!(causes(&rows), ["combined", names[0], names[1], "all"]);
        // RMC-BestFit's synthetic example, from its rounded figures.
        rows[0]["q100"].assert_near(3428.7, 0.1);
        assert!(rows[0]["q100_lower"].number() < 3000.0 && rows[0]["q100_upper"].number() > 4000.0);
        assert!(
            rows.iter().all(|row| row["years"] == "40")
                && scratch.text("r.html").contains("independent")
        );
    }
    scratch.fails("apply p.csv", 1, &["several", "--cause-column"]);
    scratch.fails("apply p.csv --season apr-jul --psf p.psf", 2, &["PeakFQ cannot combine"]);
}

#[test]
#[allow(clippy::approx_constant, reason = "2.718 is the example's mean")]
fn one_flood_a_year_combines_by_the_causes_shares() {
    let snow = peaks("snow", 5, 1900, &flows(75, 2.718, 0.207));
    let rain = peaks("Rain", 1, 1975, &flows(25, 2.558, 0.475));
    let scratch = Scratch::with(
        "p.csv",
        [HEADER, &snow, &rain.replacen("Rain", "rain", 3), "g1,2005-01-15,700,\n"].concat(),
    );
    let printed =
        scratch.ok("apply p.csv --cause-column flood_type --regional-skew 0.4 --regional-mse 0.1");
    let rows =
        printed.says(&["no known cause", "g1 (2005)", "each cause has its station skew"]).rows();
    rows[0]["q100"].assert_near(2501.1, 0.1);
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["years"].as_str())),
        ["101", "25", "75", "101"]
    );
    // Unless it is asked for, the column changes nothing.
    let plain = scratch.ok("apply p.csv --regional-skew 0.4 --regional-mse 0.1").rows();
    assert_eq!((plain.len(), &plain[0]["q100"]), (1, &rows[3]["q100"]));
}

#[test]
fn causes_that_cannot_be_combined_are_refused_with_the_reason() {
    let snow = peaks("snow", 5, 1950, &flows(40, 2.7, 0.2));
    let rain = |first, count| peaks("rain", 1, first, &flows(count, 2.5, 0.4));
    let scratch = Scratch::new();
    for (more, words) in [
        (rain(1990, 5), "the cause \"rain\" has 5 gauged peaks"),
        (rain(1950, 20), "20 of its 40 years have a peak of every cause"),
        (String::new(), "do not have two causes"),
    ] {
        scratch.write("p.csv", [HEADER, &snow, &more].concat());
        scratch.fails("apply p.csv --cause-column flood_type", 1, &["g1", words]);
    }
    // Among several gauges, the others still get their floods.
    let sound = [snow.clone(), rain(1950, 40)].concat().replace("g1", "g2");
    scratch.write("p.csv", [HEADER, &snow, &rain(1990, 5), &sound].concat());
    let rows = scratch.ok("apply p.csv --cause-column flood_type").says(&["5 gauged peaks"]).rows();
    assert_eq!(causes(&rows), ["combined", "all", "combined", "rain", "snow", "all"]);
    assert!(rows[0]["q100"].is_empty() && rows[2]["q100"].number() > 0.0);
    scratch.fails("apply p.csv --season jan-dec", 2, &["a part of the year"]);
}
