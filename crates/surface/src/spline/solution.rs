//! What the spline's two solvers take and give.

use super::sites::Sites;
use crate::far_field::Source;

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
    /// How a site's residual depends on each site's value, up to a common factor.
    fn residual_row(&self, sites: &Sites, site: usize) -> Vec<f64>;
}
