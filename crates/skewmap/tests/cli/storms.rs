//! Real pattern against shared storms: a few trials of what the benchmarks run many times.

use crate::simulated::{Geometry, TRUTHS};
use crate::support::{Number, candidate, with_shared_data};

#[test]
fn kriging_is_near_the_best_method_and_its_intervals_cover() {
    let Some(scratch) = with_shared_data() else { return };
    let geometry = Geometry::read(&scratch.path("data/gulf"), 1);
    for truth in TRUTHS {
        let (errors, cover) = geometry.true_errors(truth, 10);
        let best = errors.into_iter().fold(f64::INFINITY, f64::min);
        assert!(errors[0] <= 1.1 * best && errors[0] < errors[1], "{}: {errors:?}", truth.0);
        assert!((0.85..=0.95).contains(&cover), "{}: {cover}", truth.0);
    }
}

#[test]
fn a_study_does_not_adopt_a_map_of_pure_noise() {
    let Some(scratch) = with_shared_data() else { return };
    let geometry = Geometry::read(&scratch.path("data/gulf"), 3);
    for seed in 0..3 {
        let (name, is_constant) = geometry.adopted(TRUTHS[0], seed);
        assert!(is_constant, "seed {seed} adopts {name}");
    }
}

#[test]
fn in_michigan_mpress_prefers_the_map_and_other_years_do_not() {
    let Some(scratch) = with_shared_data() else { return };
    let printed = scratch
        .ok("study data/peakfq/michigan.wat --at-site b17b --min-years 30 --cell 0.1deg --out s");
    let summary = scratch.json("s/summary.json");
    let [mean, idw, kriging] = ["mean", "idw", "kriging"].map(|name| candidate(&summary, name));
    let other_years = |candidate: &serde_json::Value| candidate["mse_other_years"].number();
    assert!(
        idw["mpress"].number() < mean["mpress"].number() && other_years(idw) > other_years(mean)
    );
    assert!(
        other_years(kriging) <= 1.02 * other_years(mean) && other_years(kriging) < other_years(idw)
    );
    let adopted = candidate(&summary, summary["adopted"].as_str().unwrap());
    assert_eq!(adopted["method"], "bgls");
    assert!(summary["equivalent_years"].number() >= 50.0);
    assert!(printed.out.contains("would have chosen idw"), "{}", printed.out);
    let picture = std::fs::read_to_string(scratch.path("s/report.html")).unwrap();
    let constant = skewmap_text::short(adopted["fits"][0]["mean"].number());
    assert!(picture.contains(&format!(">{}<", constant.replace('-', "−"))), "{constant}");
}
