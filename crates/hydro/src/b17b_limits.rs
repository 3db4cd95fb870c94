//! Bulletin 17B's confidence limits (appendix 9) and expected-probability flood (appendix 11).
//! Both take the skew as known.

use crate::{Limits, Moments, frequency_factor, normal, student};

/// `years` counts the systematic peaks alone.
pub(crate) fn at(curve: Moments, years: f64, exceedance: f64, confidence: f64) -> Limits {
    if exceedance >= 1.0 {
        return Limits::default();
    }
    let flow = |factor: f64| {
        Some(10f64.powf(curve.mean + curve.sd * factor)).filter(|flow| flow.is_finite())
    };
    // The normal approximation to the noncentral t distribution.
    let z = normal::quantile(0.5 * (1.0 + confidence));
    let k = frequency_factor(1.0 - exceedance, curve.skew);
    let a = 1.0 - z * z / (2.0 * (years - 1.0));
    let half_width = ((1.0 - a) * k * k + a * z * z / years).sqrt();
    let limit = |side: f64| if a > 0.0 { flow((k + side * half_width) / a) } else { None };

    let t = student::quantile(1.0 - exceedance, years - 1.0);
    let adjusted = normal::cdf(t * (1.0 + 1.0 / years).sqrt());
    let is_computable = (1e-13..1.0 - 1e-13).contains(&adjusted);
    Limits {
        lower: limit(-1.0),
        upper: limit(1.0),
        variance: None,
        expected: if is_computable { flow(frequency_factor(adjusted, curve.skew)) } else { None },
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn matches_scipy() {
        // The same formulas with scipy.stats' pearson3, t and norm.
        let limits = super::at(crate::Moments { mean: 3.0, sd: 0.25, skew: 0.2 }, 50.0, 0.01, 0.9);
        for (found, expected) in
            [(limits.lower, 3.51465), (limits.upper, 3.75657), (limits.expected, 3.64781)]
        {
            assert!((found.unwrap().log10() - expected).abs() < 1e-5);
        }
    }
}
