//! Published tables, and what must hold of any record.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::SeedableRng;
use rand_distr::{Distribution, Gamma};
use skewmap_hydro::skew_error::{bulletin_mse, equivalent_years, unbiased_variance};
use skewmap_hydro::{
    AtSite, Codes, Error, Fit, Moments, Peak, RegionalSkew, Screening, SkewOption, Specification,
    screen,
};

#[test]
fn the_skew_mse_matches_table_1_of_bulletin_17b() {
    let table = std::fs::read_to_string("../../fixtures/papers/b17b-skew-mse.csv").unwrap();
    let cells = table
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>());
    // The row for 0.9 was printed from the formula's other branch.
    let mse =
        |cell: &[f64]| bulletin_mse(cell[1], cell[0] + if cell[0] == 0.9 { 1e-9 } else { 0.0 });
    let (matching, misread): (Vec<_>, Vec<_>) =
        cells.partition(|cell| (mse(cell) - cell[2]).abs() < 0.0011);
    assert_eq!((matching.len(), misread.len()), (303, 7), "{misread:?}");
}

#[test]
fn simulated_skews_have_the_bias_and_spread_of_wallis_matalas_and_slack() {
    // As quoted in Faber's lecture: true skew, then mean and deviation for 10, 20, 50 and 80 years.
    let table = [
        (1e-3, [0.00, 0.00, 0.00, 0.00], [0.69, 0.51, 0.34, 0.26]),
        (0.25, [0.15, 0.19, 0.23, 0.23], [0.69, 0.52, 0.35, 0.28]),
        (0.5, [0.31, 0.39, 0.45, 0.47], [0.69, 0.53, 0.37, 0.30]),
        (1.0, [0.60, 0.76, 0.89, 0.93], [0.70, 0.57, 0.44, 0.38]),
        (2.0, [1.15, 1.43, 1.68, 1.77], [0.72, 0.68, 0.62, 0.58]),
        (3.0, [1.59, 1.97, 2.37, 2.54], [0.74, 0.76, 0.78, 0.77]),
    ];
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1974);
    for (skew, means, deviations) in table {
        let gamma = Gamma::new(4.0 / (skew * skew), 1.0).unwrap();
        for (column, years) in [10, 20, 50, 80].into_iter().enumerate() {
            let mut sample_skew = |_| {
                Moments::of(&gamma.sample_iter(&mut rng).take(years).collect::<Vec<f64>>())
                    .unwrap()
                    .skew
            };
            let found =
                Moments::of(&(0..20_000).map(&mut sample_skew).collect::<Vec<_>>()).unwrap();
            // Four standard errors of the simulation, and the table's rounding.
            assert!((found.mean - means[column]).abs() < 0.025);
            assert!((found.sd - deviations[column]).abs() < 0.025);
        }
    }
}

#[test]
fn equivalent_years_invert_the_variance() {
    for (years, skew) in [(6.0, 0.0), (17.0, -0.5), (41.0, -0.07), (300.0, 1.0)] {
        assert!(
            (equivalent_years(unbiased_variance(years, skew), skew) / years - 1.0).abs() < 1e-4
        );
    }
}

fn fit(peaks: &[(f64, Codes)], method: AtSite) -> Result<Fit, Error> {
    let peaks: Vec<Peak> = peaks
        .iter()
        .zip(1950..)
        .map(|(&(flow, codes), year)| Peak { year, flow: Some(flow), codes })
        .collect();
    let specification = Specification::default();
    Fit::new(&screen(&peaks, method, &specification, Screening::default()), &specification)
}

const METHODS: [AtSite; 3] = [AtSite::B17c, AtSite::B17b, AtSite::Moments];

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_skew_does_not_depend_on_the_unit_of_flow(logs in prop::collection::vec(3.0..4.0f64, 12..50)) {
        for method in METHODS {
            let skew = |unit: f64| {
                let peaks: Vec<_> = logs.iter().map(|&log| (unit * 10f64.powf(log), Codes::default())).collect();
                fit(&peaks, method).unwrap().moments.skew
            };
            prop_assert!((skew(1.0) - skew(0.0283168)).abs() < 1e-4);
        }
    }

    #[test]
    fn any_record_gives_a_finite_curve_or_a_reason(
        peaks in prop::collection::vec((
            prop_oneof![1 => Just(0.0), 1 => Just(100.0), 8 => (-2.0..6.0f64).prop_map(|log| 10f64.powf(log))],
            prop_oneof![12 => Just(Codes::default()), 1 => Just(Codes::HISTORIC), 1 => Just(Codes::LESS_THAN), 1 => Just(Codes::GREATER_THAN)],
        ), 0..40)
    ) {
        for fit in METHODS.into_iter().filter_map(|method| fit(&peaks, method).ok()) {
            prop_assert!(fit.skew_mse > 0.0 && fit.effective_years >= fit.years as f64);
            if let Ok(curve) = fit.curve(SkewOption::Weighted, RegionalSkew { skew: 0.1, mse: 0.3 }) {
                prop_assert!(curve.flood(2.0) <= curve.flood(100.0));
            }
        }
    }
}
