//! How much of each part of the covariance the gauges show.

use faer::linalg::solvers::DenseSolveCore;
use skewmap_surface::compact_groups;

use crate::covariance::{SHARED_PARTS, Scaling};
use crate::fields::{FloodField, Group};
use crate::matrices::in_triangle;
use crate::{FloodNetwork, Variances, mean};

const PARTS: usize = SHARED_PARTS + 1;
/// A larger network is cut into groups, and a few of those are taken as independent.
const LARGEST_GROUP: usize = 1000;
const MOST_GROUPS: usize = 3;
/// The parts trade with each other for far longer, but the estimates no longer move.
const STEPS: usize = 20;
/// The first guess is worth this share of a gauge to each part, so that a few gauges cannot empty one.
const PRIOR_GAUGES: f64 = 0.2;
/// The first guess spreads this share of the variance about the trend in area over the parts.
const PRIOR_SHARE: f64 = 0.3;

/// Those of the level and of the spread, by restricted likelihood.
pub(crate) fn estimate(network: &FloodNetwork) -> [Variances; 2] {
    let scaling = Scaling::of(network);
    let all = compact_groups(&network.samples(network.placing), LARGEST_GROUP);
    let chosen = all.iter().step_by(all.len().div_ceil(MOST_GROUPS));
    let groups: Vec<Group> =
        chosen.map(|members| Group::new(network, members, &scaling, network.placing)).collect();
    let [level, spread] = FloodField::both(network);
    rayon::join(|| of_field(&level, &groups), || of_field(&spread, &groups)).into()
}

/// MacKay's (1992) iteration: each variance is the size of its part's fitted values, over the degrees of
/// freedom that the part takes.
fn of_field(field: &FloodField, groups: &[Group]) -> Variances {
    let guess = PRIOR_SHARE * variance_about_area(field, groups).max(1e-6) / PARTS as f64;
    let mut variances = Variances([guess; PARTS]);
    for _ in 0..STEPS {
        let mut sums = Sums::default();
        for group in groups {
            sums.add(group, field, &variances);
        }
        for (part, variance) in variances.0.iter_mut().enumerate() {
            let size = variance.powi(2) * sums.squares[part];
            let freedom = *variance * sums.traces[part];
            *variance = (size + PRIOR_GAUGES * guess) / (freedom + PRIOR_GAUGES);
        }
    }
    variances
}

/// For each part B of the covariance C of the values y: y' C⁻¹ B C⁻¹ y, and the trace of C⁻¹ B.
#[derive(Default)]
struct Sums {
    squares: [f64; PARTS],
    traces: [f64; PARTS],
}

impl Sums {
    fn add(&mut self, group: &Group, field: &FloodField, variances: &Variances) {
        let inverse = group.factor(field, variances).inverse();
        let solved = &inverse * group.values_of(field);
        for i in 0..group.members.len() {
            for j in 0..=i {
                let times = if i == j { 1.0 } else { 2.0 };
                let square = times * solved[i] * solved[j];
                let trace = times * inverse[(j, i)];
                for (part, value) in group.parts[in_triangle(i, j)].iter().enumerate() {
                    self.squares[part] += square * value;
                    self.traces[part] += trace * value;
                }
            }
            self.squares[SHARED_PARTS] += solved[i].powi(2);
            self.traces[SHARED_PARTS] += inverse[(i, i)];
        }
    }
}

fn variance_about_area(field: &FloodField, groups: &[Group]) -> f64 {
    let mut pairs = Vec::new();
    for group in groups {
        for (point, &gauge) in group.points.iter().zip(group.members) {
            pairs.push((point.size, field.values[gauge]));
        }
    }
    let slope = crate::slope(&pairs);
    mean(pairs.iter().map(|(size, value)| (value - slope * size).powi(2)))
}
