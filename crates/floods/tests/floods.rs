//! Against PeakFQ 7.5.1 on the synthetic reference gauges, and on any input.

use proptest::prelude::*;
use skewmap_floods::{Analysis, Error, Method, Record};

fn reference(name: &str) -> String {
    std::fs::read_to_string(format!("../../fixtures/peakfq-reference/{name}")).unwrap()
}

/// From the WATSTORE cards of type 3.
fn record_of(id: &str) -> Record {
    let mut years = Vec::new();
    let mut flows = Vec::new();
    for card in reference("gauges.wat").lines().filter(|card| card.starts_with(&format!("3{id}"))) {
        years.push(card[16..20].parse().unwrap());
        flows.push(card[24..31].trim().parse().unwrap());
    }
    Record::new(flows).unwrap().with_years(years).unwrap()
}

fn setting(id: &str, name: &str) -> f64 {
    let text = reference("gauges.psf");
    let mut words = text.split_whitespace().skip_while(|word| *word != id);
    words.find(|word| *word == name).unwrap();
    words.next().unwrap().parse().unwrap()
}

#[test]
fn gauges_with_low_outliers_zeros_and_gaps_match_peakfq() {
    let expected = reference("expected.csv");
    // The historic floods there have thresholds that only a specification file gives.
    let rows = Vec::from_iter(expected.lines().skip(1).filter(|row| !row.contains("historic")));
    assert_eq!(rows.len(), 20);
    for row in rows {
        let cells = Vec::from_iter(row.split(','));
        let id = cells[0];
        let number = |column: usize| cells[column].parse::<f64>().unwrap();
        let analysis =
            Analysis::new().regional_skew(setting(id, "GenSkew"), setting(id, "SkewSE").powi(2));
        let curve = analysis.fit(&record_of(id)).unwrap();
        // This gauge's skew is near zero, where PeakFQ loses digits.
        let tolerance = if id == "09980009" { 0.004 } else { 0.0006 };
        assert!((curve.skew - number(2)).abs() < tolerance, "{row}");
        assert!((curve.weighted_skew.unwrap() - number(6)).abs() < tolerance, "{row}");
        let flood = curve.floods(&[100.0]).unwrap()[0];
        assert!((flood.flow / number(11) - 1.0).abs() < 0.001, "{row}");
        assert!((flood.lower.unwrap() / number(13) - 1.0).abs() < 0.003, "{row}");
        assert!((flood.upper.unwrap() / number(14) - 1.0).abs() < 0.01, "{row}");
    }
}

#[test]
fn a_historic_peak_needs_its_year() {
    let flows = (1..=20).map(|step| f64::from(step * step));
    let codes = (1..=20).map(|step| if step == 20 { "7" } else { "" });
    let record = Record::new(flows).unwrap().with_codes(codes).unwrap();
    let refusal = Analysis::new().fit(&record).unwrap_err();
    assert!(matches!(refusal, Error::HistoricWithoutYears { peak: 19 }), "{refusal}");
}

fn any_peak() -> impl Strategy<Value = (f64, &'static str)> {
    let odd = prop::sample::select(vec![0.0, 5.0, 1e-300, 1e30, f64::NAN]);
    let code = prop::sample::select(vec!["7", "4", "8", "6", "3", "1,2", "7,8"]);
    (prop_oneof![4 => 1.0..1e5, 1 => odd], prop_oneof![6 => Just(""), 1 => code])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: prop::test_runner::RngSeed::Fixed(25),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_record_gives_rising_floods_or_an_error(
        peaks in prop::collection::vec(any_peak(), 0..30),
        method in prop::sample::select(vec![Method::B17c, Method::B17b, Method::Moments]),
        regional in prop::option::of((-3.0..3.0, 0.0..1.0)),
    ) {
        let record = Record::new(peaks.iter().map(|peak| peak.0)).unwrap();
        let record = record.with_years(1950..1950 + peaks.len() as i32).unwrap();
        let record = record.with_codes(peaks.iter().map(|peak| peak.1)).unwrap();
        let mut analysis = Analysis::new().method(method).min_years(0);
        if let Some((skew, mse)) = regional {
            analysis = analysis.regional_skew(skew, mse);
        }
        if let Ok(floods) = analysis.fit(&record).and_then(|curve| curve.floods(&[2.0, 100.0])) {
            prop_assert!(0.0 <= floods[0].flow && floods[0].flow <= floods[1].flow, "{floods:?}");
        }
    }
}
