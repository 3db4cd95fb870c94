//! PeakFQ's files through the commands. `hydro`'s tests compare every figure with PeakFQ's own.

use crate::support::{Number, Scratch, repository, rows, with_shared_data};

#[test]
fn the_default_thresholds_are_peakfqs_except_under_a_small_historic_peak() {
    let Some(scratch) = with_shared_data() else { return };
    let given = scratch.ok("stations data/peakfq/michigan_ema.psf").by_id();
    let mut changed = 0;
    for row in scratch.ok("stations data/peakfq/michigan.wat").rows() {
        let is_same =
            ["skew", "skew_mse"].iter().all(|&column| row[column] == given[&row["id"]][column]);
        assert_eq!(is_same, !row["peaks_left_out"].contains("too small"), "{}", row["id"]);
        changed += usize::from(!is_same);
    }
    assert_eq!(changed, 6);
}

#[test]
fn apply_gives_each_of_peakfqs_figures_its_column() {
    let scratch = Scratch::new();
    let folder = repository("fixtures/peakfq-reference");
    let floods = scratch.ok(&format!("apply '{}/gauges.psf'", folder.display())).by_id();
    let expected = rows(&std::fs::read_to_string(folder.join("expected.csv")).unwrap());
    assert_eq!(floods.len(), expected.len());
    for row in &expected {
        let found = &floods[&row["station"]];
        for (ours, theirs) in [
            ("skew", "skew_site"),
            ("weighted_skew", "skew_final"),
            ("skew_mse", "skew_site_mse"),
            ("mean", "mean_final"),
            ("sd", "sd_final"),
        ] {
            found[ours].assert_near(row[theirs].number(), 0.004);
        }
        found["q100_variance"]
            .assert_near(row["var100"].number(), 0.00005 + 0.005 * row["var100"].number());
        for (ours, theirs, share) in [
            ("q100", "q100", 0.001),
            ("q100_lower", "lower100", 0.003),
            ("q100_upper", "upper100", 0.01),
        ] {
            found[ours].assert_near(row[theirs].number(), share * row[theirs].number());
        }
    }
}

#[test]
fn a_specifications_own_choices_reach_the_floods() {
    let Some(scratch) = with_shared_data() else { return };
    let mut checked = 0;
    for method in ["b17b", "b17c"] {
        let spec = format!("{method}_examples.psf");
        let floods = scratch.ok(&format!("apply data/peakfq/{spec} --min-years 0")).by_id();
        for row in rows(&scratch.text(&format!("data/peakfq/{method}_expected.csv"))) {
            if row["spec"] == spec && row["source"] == "built_peakfq_7.5.1" {
                floods[&row["station"]]["q100"]
                    .assert_near(row["q100"].number(), 0.001 * row["q100"].number());
                checked += 1;
            }
        }
    }
    assert!(checked > 8, "{checked}");
}

#[test]
fn the_regional_skew_alone_brings_its_own_error_into_the_limits() {
    let scratch = Scratch::new();
    scratch.shell(
        &format!("cp '{}'/gauges.* .", repository("fixtures/peakfq-reference").display()),
        0,
    );
    scratch.write(
        "gauges.psf",
        scratch.text("gauges.psf").replace("SkewOpt Weighted", "SkewOpt Regional"),
    );
    let at = |mse: f64| {
        scratch
            .ok(&format!("apply gauges.psf --regional-skew 0.3 --regional-mse {mse}"))
            .rows()
            .swap_remove(0)
    };
    let (sure, unsure) = (at(0.0), at(0.04));
    // By the delta method, with dK/dG = 0.712 for the 100-year flood at a skew of 0.3.
    let added = (0.712 * sure["sd"].number()).powi(2) * 0.04;
    unsure["q100_variance"].assert_near(sure["q100_variance"].number() + added, 0.02 * added);
}
