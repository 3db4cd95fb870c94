//! What the spline's two solvers take and give.

use crate::far_field::Source;
use crate::sites::Sites;

/// How stiff the spline is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lambda {
    /// Chosen by generalised cross-validation.
    Gcv,
    /// As given; zero interpolates.
    Fixed(f64),
}

#[derive(Default)]
pub(super) struct Solution {
    pub(super) lambda: f64,
    pub(super) plane: [f64; 3],
    pub(super) terms: Vec<Source<1>>,
    pub(super) fitted: Vec<f64>,
    pub(super) left_out: Vec<f64>,
    pub(super) leverages: Vec<f64>,
    pub(super) solver: Option<Box<dyn Solver>>,
}

pub(super) trait Solver: Send + Sync {
    /// How each of the `wanted` sites' residuals depends on every site's value, up to a factor.
    fn residual_rows(&self, sites: &Sites, wanted: &[usize]) -> Vec<Vec<f64>>;
}
