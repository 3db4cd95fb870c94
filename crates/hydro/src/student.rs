//! Student's t distribution.

use statrs::distribution::{ContinuousCDF, StudentsT};

/// The value with probability `p` below it; NaN without degrees of freedom.
pub(crate) fn quantile(p: f64, degrees_of_freedom: f64) -> f64 {
    StudentsT::new(0.0, 1.0, degrees_of_freedom).map_or(f64::NAN, |t| t.inverse_cdf(p))
}
