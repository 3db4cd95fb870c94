//! How a map's error grows and shrinks from place to place.
//!
//! A station that is left out misses by r, of variance e^g m + n: m is the error that the map states, n
//! the station's own noise, and g a smooth field of mean zero. A few such fields are weighed against
//! g = 0, each by Laplace's method (Rasmussen and Williams 2006, section 3.4), and averaged.

use faer::{Col, Mat};
use geo::Coord;
use rayon::prelude::*;

use crate::dense::Cholesky;
use crate::kriging::FieldSum;
use crate::space::squared_chord;
use crate::{FieldModel, Neighbourhood, Samples, Shape, Space, StationIndex, Tile, compact_groups};

/// Fewer cannot show that one part of a map is worse than another.
const FEWEST_STATIONS: usize = 20;
/// More are thinned.
const MOST_STATIONS: usize = 10_000;
/// Neighbours share one value of g, in up to twice so many groups.
const GROUPS: usize = 64;
/// The ranges of g, as multiples of the stations' RMS distance from their centre, and its deviations.
const RANGES: [f64; 2] = [0.4, 1.2];
const DEVIATIONS: [f64; 2] = [1.0, 2.2];
/// Below this probability of an uneven error the map keeps an even one. Above, it grows from nothing.
const DOUBT: f64 = 0.3;
/// The misses follow Student's t, but for a share of wild ones that say nothing of their place. So no
/// one station blots its neighbourhood.
const FREEDOM: f64 = 10.0;
const WILD_SHARE: f64 = 0.04;
/// The squared scale of that t which best fits a standard normal, and its density at zero.
const T_SCALE: f64 = 0.84;
const T_PEAK: f64 = 0.4246;

/// How a station that is left out is missed.
#[derive(Debug, Clone, Copy)]
pub struct Miss {
    /// Its value less its prediction.
    pub residual: f64,
    /// The mean square error that the map states for that prediction.
    pub stated: f64,
    /// What the station's own noise adds to the mean square of the residual.
    pub noise: f64,
}

/// A factor on the stated mean square error, which leaves its mean over the stations as it is.
#[derive(Debug, Clone, PartialEq)]
pub struct ErrorScale {
    /// The geometry of the centres.
    pub space: Space,
    /// Those of the groups of stations.
    pub centres: Vec<Coord>,
    /// The logarithm of the factor far from them all.
    pub constant: f64,
    /// Ranges in km, each with the charge of every centre on a Matérn kernel of smoothness 1.5.
    pub terms: Vec<(f64, Vec<f64>)>,
}

impl ErrorScale {
    /// None where the `misses`, one for each station, do not show an uneven error.
    pub fn fit(samples: &Samples, misses: &[Miss]) -> Option<Self> {
        let is_known = |miss: &Miss| miss.stated > 0.0 && (miss.residual + miss.noise).is_finite();
        let all = (0..misses.len()).step_by(misses.len().div_ceil(MOST_STATIONS).max(1));
        let stations: Vec<usize> = all.filter(|&station| is_known(&misses[station])).collect();
        if stations.len() < FEWEST_STATIONS {
            return None;
        }
        let samples = samples.subset(&stations);
        let misses: Vec<Miss> = stations.iter().map(|&station| misses[station]).collect();
        let mut this = Groups::of(&samples, &misses).average()?;

        let factors = this.at(&samples.points);
        let stated: f64 = misses.iter().map(|miss| miss.stated).sum();
        let scaled: f64 =
            misses.iter().zip(factors).map(|(miss, factor)| miss.stated * factor).sum();
        this.constant = (stated / scaled).ln();
        this.constant.is_finite().then_some(this)
    }

    /// The factor at each place.
    pub fn at(&self, places: &[Coord]) -> Vec<f64> {
        self.factors(places.len(), |sum| sum.at(places))
    }

    /// Multiplies the `errors` of a tile's cells by it.
    pub fn apply(&self, tile: &Tile, errors: &mut [f32]) {
        let factors = self.factors(errors.len(), |sum| sum.on_tile(tile));
        for (error, factor) in errors.iter_mut().zip(factors) {
            *error *= factor as f32;
        }
    }

    fn factors(&self, count: usize, of_sum: impl Fn(&FieldSum) -> Vec<f64>) -> Vec<f64> {
        let mut logs = vec![self.constant; count];
        for (range_km, charges) in &self.terms {
            let model = field_of(*range_km, 1.0);
            let sum = FieldSum::new(self.space, model, &self.centres, charges.iter().copied());
            for (log, term) in logs.iter_mut().zip(of_sum(&sum)) {
                *log += term;
            }
        }
        logs.into_iter().map(f64::exp).collect()
    }
}

fn field_of(range_km: f64, deviation: f64) -> FieldModel {
    FieldModel {
        shape: Shape::Matern(1.5),
        ..FieldModel::exponential(deviation.powi(2), range_km, 0.0)
    }
}

struct Groups {
    centres: Samples,
    misses: Vec<Vec<Miss>>,
    /// How many stations are worth one that is independent.
    dependence: f64,
}

impl Groups {
    fn of(samples: &Samples, misses: &[Miss]) -> Self {
        let groups = compact_groups(samples, samples.count().div_ceil(GROUPS).max(3));
        let centres = groups.iter().map(|group| samples.subset(group).centre()).collect();
        let blank = vec![0.0; groups.len()];
        Self {
            centres: Samples::new(samples.space, centres, blank.clone(), blank),
            misses: groups.iter().map(|group| group.iter().map(|&i| misses[i]).collect()).collect(),
            dependence: dependence(samples, misses),
        }
    }

    fn average(self) -> Option<ErrorScale> {
        let positions = self.centres.positions();
        let middle = self.centres.space.position(self.centres.centre());
        let squares: f64 = positions.iter().map(|&at| squared_chord(at, middle)).sum();
        let spread_km = Some((squares / positions.len() as f64).sqrt()).filter(|&km| km > 1e-6)?;

        let (even, _) = self.fit(field_of(1.0, 0.0))?;
        let mut fields = Vec::new();
        for (term, multiple) in RANGES.into_iter().enumerate() {
            fields.extend(
                DEVIATIONS.map(|deviation| (term, field_of(multiple * spread_km, deviation))),
            );
        }
        let fits: Vec<(f64, Col<f64>)> =
            fields.par_iter().map(|&(_, field)| self.fit(field)).collect::<Option<_>>()?;
        let best = fits.iter().map(|fit| fit.0).fold(even, f64::max);
        let odds = |evidence: f64| (evidence - best).exp();
        let uneven: f64 = fits.iter().map(|fit| odds(fit.0)).sum();
        // Half of the prior is on an even error.
        let probability = uneven / (uneven + fits.len() as f64 * odds(even));
        let strength = Some((probability - DOUBT) / (1.0 - DOUBT)).filter(|&share| share > 0.0)?;

        let mut terms = RANGES.map(|multiple| (multiple * spread_km, vec![0.0; positions.len()]));
        for ((term, field), (evidence, charges)) in fields.into_iter().zip(fits) {
            for (sum, charge) in terms[term].1.iter_mut().zip(charges.iter()) {
                *sum += strength * odds(evidence) / uneven * field.sill * charge;
            }
        }
        let Samples { space, points, .. } = self.centres;
        Some(ErrorScale { space, centres: points, constant: 0.0, terms: terms.into() })
    }

    /// The logarithm of the evidence for a field, and the charges a of its most probable g = K a.
    fn fit(&self, field: FieldModel) -> Option<(f64, Col<f64>)> {
        const MOST_STEPS: usize = 50;
        // The level of all the errors is free, since only their pattern is wanted.
        const LEVEL_VARIANCE: f64 = 4.0;
        let count = self.misses.len();
        let prior = field.field_covariance(&self.centres) + Mat::full(count, count, LEVEL_VARIANCE);
        let mut charges = Col::zeros(count);
        let mut evidence = f64::NAN;
        for _ in 0..MOST_STEPS {
            let logs = &prior * &charges;
            let terms: Vec<[f64; 3]> = (0..count).map(|i| self.likelihood(i, logs[i])).collect();
            let roots = Col::from_fn(count, |i| terms[i][2].sqrt());
            let factor = Cholesky::new(Mat::from_fn(count, count, |i, j| {
                f64::from(u8::from(i == j)) + roots[i] * prior[(i, j)] * roots[j]
            }))?;
            let misfit = charges.transpose() * &logs + factor.log_determinant();
            evidence = terms.iter().map(|term| term[0]).sum::<f64>() - 0.5 * misfit;

            let pull = Col::from_fn(count, |i| terms[i][2] * logs[i] + terms[i][1]);
            let held = factor.solve((roots.as_diagonal() * (&prior * &pull)).as_ref());
            let step = pull - roots.as_diagonal() * held - &charges;
            let largest = (&prior * &step).norm_max();
            if largest < 1e-4 {
                break;
            }
            charges += step / largest.max(1.0);
        }
        evidence.is_finite().then_some((evidence, charges))
    }

    /// The logarithm of a group's likelihood at g, its slope, and Fisher's information.
    fn likelihood(&self, group: usize, g: f64) -> [f64; 3] {
        let factor = g.exp();
        let mut sums = [0.0; 3];
        for miss in &self.misses[group] {
            let variance = factor * miss.stated + miss.noise.max(0.0);
            let share = factor * miss.stated / variance;
            let squared = miss.residual.powi(2) / (FREEDOM * T_SCALE * variance);
            let tame = T_PEAK * (1.0 + squared).powf(-0.5 * (FREEDOM + 1.0)) / variance.sqrt();
            let density = (1.0 - WILD_SHARE) * tame + WILD_SHARE * wild_density(miss);
            let slope = 0.5 * share * ((FREEDOM + 1.0) * squared / (1.0 + squared) - 1.0);
            sums[0] += density.ln();
            sums[1] += slope * (1.0 - WILD_SHARE) * tame / density;
            sums[2] += 0.5 * share * share * FREEDOM / (FREEDOM + 3.0);
        }
        sums.map(|sum| sum / self.dependence)
    }
}

/// Cauchy's, on three times the deviation that the map states.
fn wild_density(miss: &Miss) -> f64 {
    let scale = 3.0 * (miss.stated + miss.noise.max(0.0)).sqrt();
    scale / (std::f64::consts::PI * (scale.powi(2) + miss.residual.powi(2)))
}

/// Where residuals have a correlation ρ, their squares have ρ². So this is 1 + Σ ρ² over a station's
/// first, second and further neighbours.
fn dependence(samples: &Samples, misses: &[Miss]) -> f64 {
    const NEIGHBOURS: usize = 12;
    let index = StationIndex::new(samples.space, &samples.points);
    let nearest = Neighbourhood { count: Some(NEIGHBOURS), radius_km: None };
    let standard = |miss: &Miss| miss.residual / (miss.stated + miss.noise.max(0.0)).sqrt();
    let mut products = [0.0; NEIGHBOURS];
    for (station, miss) in misses.iter().enumerate() {
        let neighbours = index.neighbours(index.positions[station], nearest, Some(station));
        for (product, near) in products.iter_mut().zip(neighbours) {
            *product += standard(miss) * standard(&misses[near.station]);
        }
    }
    let squares: f64 = misses.iter().map(|miss| standard(miss).powi(2)).sum();
    1.0 + products.iter().map(|product| (product / squares).powi(2)).sum::<f64>()
}
