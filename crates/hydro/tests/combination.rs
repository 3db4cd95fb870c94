//! Floods of two causes, against RMC-BestFit's synthetic example and by simulation.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Gamma, Normal};
use rayon::prelude::*;
use skewmap_hydro::{
    AtSite, CauseCurve, Codes, Combination, Fit, Mixing, Moments, Peak, Screening, SkewOption,
    Specification, screen,
};

fn cause(mean: f64, sd: f64, skew: f64, years: f64) -> CauseCurve {
    CauseCurve { moments: Moments { mean, sd, skew }, flowing_share: 1.0, years }
}

fn independent() -> Combination {
    let causes = vec![cause(2.749, 0.187, 0.0, 60.0), cause(2.509, 0.441, 0.0, 60.0)];
    Combination { mixing: Mixing::Independent, causes }
}

#[allow(clippy::approx_constant, reason = "2.718 is the example's mean")]
fn one_cause() -> Combination {
    let causes = vec![cause(2.718, 0.207, 0.0, 75.0), cause(2.558, 0.475, 0.0, 25.0)];
    Combination { mixing: Mixing::OneCause, causes }
}

#[test]
fn both_rules_give_the_examples_hundred_year_floods() {
    assert!((independent().flow(0.01) - 3428.7).abs() < 0.05);
    assert!((one_cause().flow(0.01) - 2501.1).abs() < 0.05);
}

fn draw(curve: &CauseCurve, random: &mut ChaCha8Rng) -> f64 {
    let Moments { mean, sd, skew } = curve.moments;
    let deviate = if skew == 0.0 {
        Normal::new(0.0, 1.0).unwrap().sample(random)
    } else {
        Gamma::new(4.0 / (skew * skew), 1.0).unwrap().sample(random) * skew / 2.0 - 2.0 / skew
    };
    10f64.powf(mean + sd * deviate)
}

/// One year's floods, each with its cause's number.
fn year_of(truth: &Combination, random: &mut ChaCha8Rng) -> Vec<(usize, f64)> {
    let share = truth.causes[0].years / (truth.causes[0].years + truth.causes[1].years);
    let numbers = match truth.mixing {
        Mixing::Independent => vec![0, 1],
        Mixing::OneCause => vec![usize::from(!random.random_bool(share))],
    };
    numbers.into_iter().map(|number| (number, draw(&truth.causes[number], random))).collect()
}

#[test]
fn simulated_years_pass_a_combined_flood_as_often_as_it_says() {
    const YEARS: usize = 200_000;
    for mixing in [Mixing::Independent, Mixing::OneCause] {
        let causes = vec![cause(3.0, 0.15, -0.6, 70.0), cause(2.6, 0.4, 0.5, 30.0)];
        let truth = Combination { mixing, causes };
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let largest = |_| year_of(&truth, &mut random).iter().map(|own| own.1).fold(0.0, f64::max);
        let floods: Vec<f64> = (0..YEARS).map(largest).collect();
        for chance in [0.5, 0.1, 0.01] {
            let flow = truth.flow(chance);
            let share = floods.iter().filter(|&&flood| flood > flow).count() as f64 / YEARS as f64;
            let error = (chance * (1.0 - chance) / YEARS as f64).sqrt();
            assert!((share - chance).abs() < 3.5 * error, "{mixing:?}: {share} for {chance}");
        }
    }
}

/// Whether the 90% limits from one simulated record hold the true 100-year flood.
fn is_covered(truth: &Combination, years: i32, seed: u64) -> bool {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut peaks = [Vec::new(), Vec::new()];
    for year in 0..years {
        for (number, flow) in year_of(truth, &mut random) {
            peaks[number].push(Peak { year, flow: Some(flow), codes: Codes::default() });
        }
    }
    let plain = Specification::default();
    let fits = peaks.map(|own| {
        Fit::new(&screen(&own, AtSite::B17c, &plain, Screening::default()), &plain).unwrap()
    });
    let curve = |fit: &Fit| CauseCurve {
        moments: fit.moments,
        flowing_share: 1.0,
        years: fit.years as f64,
    };
    let fitted = Combination { mixing: truth.mixing, causes: fits.iter().map(curve).collect() };
    let limits = fitted.limits(0.01, 0.9, |number, exceedance| {
        let fit = &fits[number];
        fit.limits(fit.moments, (SkewOption::Station, 0.0), &[exceedance], 0.9).ok()?.pop()
    });
    limits.is_some_and(|own| (own.lower.unwrap()..own.upper.unwrap()).contains(&truth.flow(0.01)))
}

#[test]
fn the_limits_of_a_combination_hold_the_truth_about_nine_times_in_ten() {
    const RECORDS: u64 = 400;
    for (truth, years) in [(independent(), 60), (one_cause(), 100)] {
        let covered = (0..RECORDS).into_par_iter().filter(|&seed| is_covered(&truth, years, seed));
        let share = covered.count() as f64 / RECORDS as f64;
        println!("{:?}: {share}", truth.mixing);
        assert!((0.85..=0.96).contains(&share), "{:?}: {share}", truth.mixing);
    }
}
