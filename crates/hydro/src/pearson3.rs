//! The Pearson type III distribution, standardised to mean 0 and variance 1.

use statrs::function::gamma::{gamma_lr, gamma_ur};

use crate::normal;

/// Below this skew the gamma shape passes four million, and Wilson and Hilferty's form takes over.
const NEARLY_NORMAL: f64 = 0.001;

/// K: the standardised value with probability `p` below it.
pub fn frequency_factor(p: f64, skew: f64) -> f64 {
    let v = normal::quantile(p) - skew / 6.0;
    let approximate = v + skew * v * v / 6.0 + skew * skew * v.powi(3) / 108.0;
    if skew.abs() < NEARLY_NORMAL {
        return approximate;
    }
    let distribution = Pearson3(skew);
    let excess =
        |z: f64| if p < 0.5 { distribution.below(z) - p } else { 1.0 - p - distribution.above(z) };
    // Newton's method, kept inside a bracket. By Cantelli's inequality the root lies within this one.
    let mut low = -((1.0 - p) / p).sqrt();
    let mut high = (p / (1.0 - p)).sqrt();
    let mut z = approximate.clamp(low, high);
    for _ in 0..200 {
        let error = excess(z);
        if error < 0.0 {
            low = z;
        } else {
            high = z;
        }
        let newton = z - error * (1.0 + 0.5 * skew * z) / distribution.flux(z);
        let next = if (low..=high).contains(&newton) { newton } else { 0.5 * (low + high) };
        let step = next - z;
        z = next;
        if step.abs() < 1e-11 {
            break;
        }
    }
    z
}

/// The distribution of a given skew γ. Its gamma shape is α = 4/γ².
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pearson3(pub(crate) f64);

/// The probability of an interval, and the moments E(zᵏ) within it for k from 0 to 6.
pub(crate) struct Within {
    pub(crate) probability: f64,
    pub(crate) moments: [f64; 7],
}

impl Pearson3 {
    pub(crate) fn below(self, z: f64) -> f64 {
        let skew = self.0;
        if z.is_infinite() {
            return f64::from(u8::from(z > 0.0));
        }
        if skew.abs() < NEARLY_NORMAL {
            return normal::cdf(self.wilson_hilferty(z).1);
        }
        let (shape, y) = self.gamma_terms(z);
        match (y > 0.0 && y.is_finite() && shape > 0.0, skew > 0.0) {
            (true, true) => gamma_lr(shape, y),
            (true, false) => gamma_ur(shape, y),
            (false, rising) => f64::from(u8::from(!rising)),
        }
    }

    pub(crate) fn above(self, z: f64) -> f64 {
        Self(-self.0).below(-z)
    }

    fn gamma_terms(self, z: f64) -> (f64, f64) {
        let shape = 4.0 / (self.0 * self.0);
        (shape, shape + 2.0 * z / self.0)
    }

    /// The cube root c, and the normal deviate of `z`.
    fn wilson_hilferty(self, z: f64) -> (f64, f64) {
        let c = (1.0 + 0.5 * self.0 * z).max(0.0).cbrt();
        (c, 3.0 * z / (c * c + c + 1.0) + self.0 / 6.0)
    }

    /// ψ(z) = (1 + γz/2) times the density: the boundary term when moments are integrated by parts.
    fn flux(self, z: f64) -> f64 {
        let stretch = 0.5 * self.0 * z;
        if z.is_infinite() || stretch <= -1.0 {
            return 0.0;
        }
        if self.0.abs() < NEARLY_NORMAL {
            let (c, deviate) = self.wilson_hilferty(z);
            return c * normal::density(deviate);
        }
        // ln(yᵅ e⁻ʸ / (Γ(α) √α)), arranged so that a large α loses no digits.
        let shape = self.gamma_terms(z).0;
        let at_mean = if shape > 100.0 {
            normal::density(0.0).ln() - 1.0 / (12.0 * shape) + 1.0 / (360.0 * shape.powi(3))
        } else {
            (shape - 0.5) * shape.ln() - shape - libm::lgamma(shape)
        };
        (at_mean + shape * (stretch.ln_1p() - stretch)).exp()
    }

    /// An interval of no probability is taken as a point at its limit nearer the mean.
    pub(crate) fn within(self, low: f64, high: f64) -> Within {
        let probability = if low > 0.0 {
            self.above(low) - self.above(high)
        } else {
            self.below(high) - self.below(low)
        };
        if probability <= 1e-300 {
            let nearer = if low.abs() < high.abs() { low } else { high };
            return Within {
                probability: 0.0,
                moments: std::array::from_fn(|k| nearer.powi(k as i32)),
            };
        }
        let ends = [low, high].map(|z| (z, self.flux(z) / probability));
        let mut moments = [1.0; 7];
        for k in 0..6 {
            let [from, to] =
                ends.map(|(z, flux)| if flux == 0.0 { 0.0 } else { z.powi(k as i32) * flux });
            moments[k + 1] =
                from - to + k as f64 * (moments[k.saturating_sub(1)] + 0.5 * self.0 * moments[k]);
        }
        Within { probability, moments }
    }
}

impl Within {
    /// The first three moments of `scale` z + `shift`.
    pub(crate) fn moved(&self, scale: f64, shift: f64) -> [f64; 3] {
        let [first, second, third] = [1, 2, 3].map(|k| self.moments[k] * scale.powi(k as i32));
        [
            first + shift,
            second + 2.0 * shift * first + shift * shift,
            third + 3.0 * shift * second + 3.0 * shift * shift * first + shift.powi(3),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frequency_factors_match_scipy() {
        // scipy.stats.pearson3.ppf(p, skew)
        for (p, skew, expected) in [
            (0.99, 0.0005, 2.3267155),
            (0.99, 0.002, 2.3278184),
            (0.999, 1.0, 4.5311204),
            (0.5, -0.7, 0.1157816),
            (0.01, 3.0, -0.6666306),
            (0.998, -2.5, 0.7999358),
            (0.5, 9.0, -0.2222201),
        ] {
            assert!((frequency_factor(p, skew) - expected).abs() < 1e-6, "p {p}, skew {skew}");
        }
    }

    #[test]
    fn moments_within_a_tail_match_numerical_integration() {
        let tail = Pearson3(0.8).within(f64::NEG_INFINITY, -0.5);
        let found = [tail.probability, tail.moments[1], tail.moments[2], tail.moments[3]];
        for (found, expected) in found.iter().zip([0.343942, -0.990422, 1.099042, -1.349215]) {
            assert!((found - expected).abs() < 1e-6);
        }
    }
}
