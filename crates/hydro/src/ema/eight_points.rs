//! PeakFQ's eight-point rule for the sampling distribution of a fit: two gamma quadrature points
//! for the variance, times two normal ones each for the mean and the skew.

use faer::linalg::solvers::Solve;
use faer::{Col, Mat};

use crate::{Error, Moments};

pub(super) type Matrix = [[f64; 3]; 3];

/// The entries of a lower triangle of three rows, and their places.
type Entries = [f64; 6];
const TRIANGLE: [(usize, usize); 6] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];

/// L, where L Lᵀ is the covariance of the standardised variance, mean and skew, in that order.
#[derive(Debug, Clone, Copy)]
pub(super) struct Factor(Matrix);

impl Factor {
    /// Cholesky's, except that a skew which is known exactly is allowed. Only the lower triangle is read.
    pub(super) fn of(covariance: Matrix) -> Result<Self, Error> {
        let mut l = Matrix::default();
        for (i, j) in TRIANGLE {
            let rest = covariance[i][j] - (0..j).map(|k| l[i][k] * l[j][k]).sum::<f64>();
            l[i][j] = if i == j { rest.sqrt() } else { rest / l[j][j] };
        }
        if l[2][2].is_finite() { Ok(Self(l)) } else { Err(Error::NoSolution) }
    }

    pub(super) fn covariance(self) -> Matrix {
        self.0.map(|row| self.0.map(|other| (0..3).map(|k| row[k] * other[k]).sum()))
    }

    /// The eight fits about `centre`, each after its weight.
    pub(super) fn points(self, centre: Moments) -> [(f64, Moments); 8] {
        let shape = self.0[0][0].powi(-2).min(160.0);
        let root = (shape + 1.0).sqrt();
        std::array::from_fn(|corner| {
            let [side, second, third] =
                [1, 2, 4].map(|bit| if corner & bit == 0 { 1.0 } else { -1.0 });
            let first = (1.0 + side * root) / shape.sqrt();
            let [variance, mean, skew] =
                self.0.map(|row| row[0] * first + row[1] * second + row[2] * third);
            let point = Moments {
                mean: centre.mean + centre.sd * mean,
                sd: centre.sd * (1.0 + variance).sqrt(),
                skew: centre.skew + skew,
            };
            ((root - side) / (8.0 * root), point)
        })
    }

    /// The factor whose points give back the covariance of the raw moments, by Newton's method from
    /// this one. The linear answer can be out by more than half.
    pub(super) fn fitted_to(self, raw_covariance: Matrix, skew: f64) -> Self {
        let target = entries(raw_covariance);
        let misfit = |factor: Self| {
            let found = entries(factor.raw_covariance(skew));
            std::array::from_fn(|entry| found[entry] - target[entry])
        };
        let is_solved = |factor: Self| length(misfit(factor)) < 1e-10 * length(target);
        let mut unknowns = entries(self.0);
        for _ in 0..12 {
            unknowns = moved(unknowns, newton_step(unknowns, |l| misfit(Self(triangle(l)))), 1.0);
            if is_solved(Self(triangle(unknowns))) {
                return Self(triangle(unknowns));
            }
        }

        // A short or heavily censored record may have no solution. PeakFQ then solves for the
        // covariance itself, keeps it positive definite, and takes the last one.
        let factor_of = |covariance: Entries| Self::of(triangle(covariance)).ok();
        let (mut factor, mut unknowns) = (self, entries(self.covariance()));
        for _ in 0..100 {
            let step = newton_step(unknowns, |covariance| {
                factor_of(covariance).map_or([f64::NAN; 6], misfit)
            });
            let mut shortened =
                (0..50).map(|halvings| moved(unknowns, step, 0.5f64.powi(halvings)));
            match shortened.find_map(|next| Some((factor_of(next)?, next))) {
                Some(next) if !is_solved(factor) => (factor, unknowns) = next,
                _ => break,
            }
        }
        factor
    }

    fn raw_covariance(self, skew: f64) -> Matrix {
        let points = self.points(Moments { mean: 0.0, sd: 1.0, skew }).map(
            |(weight, Moments { mean, sd, skew })| {
                let cube = skew * sd.powi(3) + 3.0 * mean * sd * sd + mean.powi(3);
                (weight, [mean, sd * sd + mean * mean, cube])
            },
        );
        let moment = |k: usize| points.map(|(weight, raw)| (weight, raw[k]));
        let moments = [0, 1, 2].map(moment);
        moments.map(|first| moments.map(|second| covariance_over(first, second)))
    }
}

fn entries(matrix: Matrix) -> Entries {
    TRIANGLE.map(|(i, j)| matrix[i][j])
}

fn triangle(entries: Entries) -> Matrix {
    let mut matrix = Matrix::default();
    for ((i, j), entry) in TRIANGLE.into_iter().zip(entries) {
        matrix[i][j] = entry;
    }
    matrix
}

fn length(entries: Entries) -> f64 {
    entries.iter().map(|entry| entry * entry).sum::<f64>().sqrt()
}

fn moved(from: Entries, step: Entries, share: f64) -> Entries {
    std::array::from_fn(|entry| from[entry] + share * step[entry])
}

/// With derivatives by forward differences.
fn newton_step(at: Entries, misfit: impl Fn(Entries) -> Entries) -> Entries {
    const NUDGE: f64 = 1e-7;
    let here = misfit(at);
    let nudged: [Entries; 6] = std::array::from_fn(|entry| {
        let mut nudged = at;
        nudged[entry] += NUDGE;
        misfit(nudged)
    });
    let slopes = Mat::from_fn(6, 6, |row, entry| (nudged[entry][row] - here[row]) / NUDGE);
    let step = slopes.partial_piv_lu().solve(Col::from_fn(6, |row| -here[row]));
    std::array::from_fn(|entry| step[entry])
}

/// The covariance of two quantities over the same points. Each value stands after its weight.
pub(super) fn covariance_over(first: [(f64, f64); 8], second: [(f64, f64); 8]) -> f64 {
    let [first_mean, second_mean] = [first, second]
        .map(|values| values.iter().map(|(weight, value)| weight * value).sum::<f64>());
    (0..8).map(|i| first[i].0 * (first[i].1 - first_mean) * (second[i].1 - second_mean)).sum()
}
