//! The distribution function of the non-central t, which statrs lacks.

use std::f64::consts::PI;

use statrs::function::beta::beta_reg;

use crate::normal;

/// By Lenth's (1989) series of incomplete beta functions; `freedom` need not be whole.
pub(crate) fn cdf(t: f64, freedom: f64, shift: f64) -> f64 {
    if t < 0.0 {
        return 1.0 - cdf(-t, freedom, -shift);
    }
    let x = t * t / (t * t + freedom);
    if !(x > 0.0 && x < 1.0) {
        return if x > 0.0 { 1.0 } else { normal::cdf(-shift) };
    }
    let (half, mean) = (0.5 * freedom, 0.5 * shift * shift);
    let tail = (1.0 - x).powf(half);
    let ln_beta = 0.5 * PI.ln() + libm::lgamma(half) - libm::lgamma(half + 0.5);
    // For the odd and the even terms: the Poisson weight, I_x(a, ν/2), and its step to a + 1.
    let mut weights = [0.5, shift / (2.0 * PI).sqrt()].map(|weight| weight * (-mean).exp());
    let mut betas = [beta_reg(0.5, half, x), 1.0 - tail];
    let mut steps = [2.0 * tail * x.sqrt() / ln_beta.exp(), half * x * tail];
    let (mut sum, mut unspent) = (normal::cdf(-shift), 0.5);
    for term in 0..2000 {
        let term = f64::from(term);
        unspent -= weights[0];
        for (i, a) in [term + 0.5, term + 1.0].into_iter().enumerate() {
            sum += weights[i] * betas[i];
            betas[i] -= steps[i];
            steps[i] *= x * (a + half) / (a + 1.0);
            weights[i] *= mean / (a + 0.5);
        }
        if unspent * betas[0] < 1e-11 {
            break;
        }
    }
    sum.clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn matches_scipy() {
        // scipy.stats.nct.cdf(t, freedom, shift)
        for (t, freedom, shift, expected) in [
            (1.5, 7.3, 0.8, 0.727345801),
            (-0.6, 3.5, 1.1, 0.052364462),
            (12.0, 18.2, 9.0, 0.902226856),
        ] {
            assert!((super::cdf(t, freedom, shift) - expected).abs() < 1e-8, "t {t}");
        }
    }
}
