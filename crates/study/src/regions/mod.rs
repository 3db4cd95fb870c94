//! Whether regions differ: the statistics and tests of Landers, and of Lumia and Baevsky.

mod shapiro_wilk;
mod studentised_range;

use rayon::prelude::*;
use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use crate::{Network, mean, t_test, variance};

/// Beyond this many regions, a table of every pair tells nobody anything.
const MOST_PAIRED: usize = 60;

/// The values of one region. A figure that too few stations cannot give is None or NaN.
#[derive(Debug, Clone)]
#[allow(missing_docs, reason = "docs/outputs.md describes them as fields of summary.json")]
pub struct RegionStatistics {
    pub name: String,
    pub stations: usize,
    pub mean: f64,
    pub sd: f64,
    pub min: f64,
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
    pub max: f64,
    /// Shapiro and Wilk's test.
    pub normality_p_value: Option<f64>,
    /// Welch's t-test against all stations, this region's included, as Landers made it.
    pub p_value: Option<f64>,
}

/// One-way analysis of variance.
#[derive(Debug, Clone)]
pub struct Anova {
    /// The variance ratio.
    pub f: f64,
    /// The chance of a larger one if the regions' means are equal.
    pub p_value: f64,
}

/// Two regions' means compared, with the variance pooled over all regions.
#[derive(Debug, Clone)]
pub struct PairTest {
    /// One region.
    pub first: String,
    /// The other.
    pub second: String,
    /// The first's mean less the second's.
    pub difference: f64,
    /// Fisher's least significant difference.
    pub lsd_p_value: Option<f64>,
    /// Tukey and Kramer's test, which allows for the number of pairs.
    pub tukey_p_value: f64,
}

/// All that is said of the regions.
#[derive(Debug, Clone)]
pub struct RegionTests {
    /// All stations together.
    pub whole: RegionStatistics,
    /// Each region that has stations.
    pub each: Vec<RegionStatistics>,
    /// None for fewer than two regions.
    pub anova: Option<Anova>,
    /// Every two regions.
    pub pairs: Vec<PairTest>,
}

impl RegionTests {
    /// Describes and tests a network's values, unweighted.
    pub fn of(network: &Network) -> Self {
        let values = &network.samples.values;
        let whole = describe("all", values.clone());
        let groups = network
            .regions
            .iter()
            .zip(network.by_region())
            .filter(|(_, members)| !members.is_empty());
        let mut each: Vec<_> = groups
            .map(|(name, members)| describe(name, members.iter().map(|&i| values[i]).collect()))
            .collect();
        each.iter_mut().for_each(|region| region.p_value = welch(region, &whole));

        let sum = |term: &dyn Fn(&RegionStatistics, f64) -> f64| {
            each.iter().map(|region| term(region, region.stations as f64)).sum::<f64>()
        };
        let groups = each.len() as f64;
        let count = sum(&|_, n| n);
        let grand = sum(&|region, n| n * region.mean) / count;
        let freedom = count - groups;
        let within =
            sum(&|region, n| if n > 1.0 { (n - 1.0) * region.sd.powi(2) } else { 0.0 }) / freedom;
        let f = sum(&|region, n| n * (region.mean - grand).powi(2)) / (groups - 1.0) / within;
        let anova = FisherSnedecor::new(groups - 1.0, freedom)
            .ok()
            .filter(|_| f.is_finite())
            .map(|ratio| Anova { f, p_value: ratio.sf(f) });

        let compare = |(a, b): (&RegionStatistics, &RegionStatistics)| {
            let t = (a.mean - b.mean)
                / (within * (1.0 / a.stations as f64 + 1.0 / b.stations as f64)).sqrt();
            PairTest {
                first: a.name.clone(),
                second: b.name.clone(),
                difference: a.mean - b.mean,
                lsd_p_value: t_test(t, freedom),
                tukey_p_value: studentised_range::upper_tail(
                    t.abs() * std::f64::consts::SQRT_2,
                    each.len(),
                    freedom,
                ),
            }
        };
        let paired = if anova.is_some() && each.len() <= MOST_PAIRED { &each[..] } else { &[] };
        let pairs: Vec<_> = paired
            .iter()
            .enumerate()
            .flat_map(|(i, a)| paired[i + 1..].iter().map(move |b| (a, b)))
            .collect();
        Self { pairs: pairs.into_par_iter().map(compare).collect(), whole, each, anova }
    }
}

/// Of rising values, by linear interpolation: the default of R and NumPy.
fn quantile(sorted: &[f64], share: f64) -> f64 {
    let place = share * (sorted.len() - 1) as f64;
    sorted[place.floor() as usize]
        + place.fract() * (sorted[place.ceil() as usize] - sorted[place.floor() as usize])
}

fn describe(name: &str, mut values: Vec<f64>) -> RegionStatistics {
    values.par_sort_unstable_by(f64::total_cmp);
    let [min, lower_quartile, median, upper_quartile, max] =
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&values, share));
    RegionStatistics {
        name: name.to_owned(),
        stations: values.len(),
        mean: mean(values.iter().copied()),
        sd: variance(&values).sqrt(),
        min,
        lower_quartile,
        median,
        upper_quartile,
        max,
        normality_p_value: shapiro_wilk::p_value(&values),
        p_value: None,
    }
}

fn welch(a: &RegionStatistics, b: &RegionStatistics) -> Option<f64> {
    let [(error_a, n_a), (error_b, n_b)] =
        [a, b].map(|group| (group.sd.powi(2) / group.stations as f64, group.stations as f64));
    let freedom = (error_a + error_b).powi(2)
        / (error_a.powi(2) / (n_a - 1.0) + error_b.powi(2) / (n_b - 1.0));
    t_test((a.mean - b.mean) / (error_a + error_b).sqrt(), freedom)
}
