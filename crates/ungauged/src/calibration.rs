//! Holds kriging's errors against those that it makes at the gauges.
//!
//! One covariance serves a whole region, yet small basins, deserts and karst are harder to predict than
//! the rest. A site's variance is therefore scaled by its size, and by the misses of the gauges about it.

use crate::gauge::{factor, sampling_factor};
use crate::kriging::Kriged;
use crate::matrices::in_triangle;
use crate::network::Shared;
use crate::{FloodGauge, FloodNetwork, FloodSite, KrigedMoments, mean};

/// So many gauges show how hard a place is.
pub(crate) const NEAR_GAUGES: usize = 30;
/// They are weighed with so many that miss as expected.
const PRIOR_GAUGES: f64 = 20.0;
/// The variance, before the gauges are seen, of each of the two coefficients.
const PRIOR_VARIANCE: f64 = 0.16;
/// A miss counts for no more than three standard errors, since one wrong area must not widen all limits.
const LARGEST_MISS: f64 = 9.0;
const STEPS: usize = 30;

/// A gauge as the others predict it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LeftOut {
    /// The prediction.
    pub moments: KrigedMoments,
    /// The share of the gauge's sampling error that shared storms put into the prediction too: in the mean,
    /// and in the standard deviation.
    pub echoes: [f64; 2],
}

impl LeftOut {
    /// The few gauges with the most weight are also those that share the most storms.
    pub(crate) fn new(network: &FloodNetwork, gauge: usize, kriged: Kriged) -> Self {
        let mut echoes = [0.0; 2];
        for (other, weight) in kriged.weights {
            let Shared { correlation, years } =
                network.shared_among(&[gauge, other])[in_triangle(1, 0)];
            let share = weight * years / network.gauges[other].years;
            echoes[0] += share * correlation;
            echoes[1] += share * correlation * correlation;
        }
        Self { moments: kriged.moments, echoes }
    }

    /// What the gauge's own sampling error adds to the variance of its miss. Without the echoes, shared storms
    /// would pass for skill, and the limits would be too narrow. The error of its skew is mostly the region's,
    /// which the prediction has too.
    fn sampling_variance(&self, gauge: &FloodGauge, period: f64) -> f64 {
        let of_mean = gauge.curve.sd.powi(2) / gauge.years;
        let whole = of_mean * sampling_factor(factor(period, gauge.curve.skew), gauge.curve.skew);
        let echoed = self.echoes[0] * of_mean + self.echoes[1] * (whole - of_mean);
        (whole - 2.0 * echoed).max(0.0)
    }
}

/// For the floods of one return period.
pub(crate) struct Calibration {
    /// The natural logarithm of the factor, and its change with each power of ten in area.
    coefficients: [f64; 2],
    mean_log_area: f64,
    /// The least and the greatest size of a gauge, beyond which the factor is held.
    sizes: [f64; 2],
    /// Each gauge's squared miss, over what is expected of it.
    misses: Vec<f64>,
}

struct GaugeMiss {
    squared: f64,
    kriging_variance: f64,
    sampling_variance: f64,
    size: f64,
}

impl GaugeMiss {
    /// Its square over what is expected of it, and kriging's share in that.
    fn against(&self, [constant, slope]: [f64; 2]) -> (f64, f64) {
        let scaled = self.kriging_variance * (constant + slope * self.size).exp();
        let expected = scaled + self.sampling_variance;
        ((self.squared / expected).min(LARGEST_MISS), scaled / expected)
    }
}

impl Calibration {
    /// `left_out` has each gauge as the others predict it.
    pub(crate) fn new(network: &FloodNetwork, left_out: &[LeftOut], period: f64) -> Self {
        let mean_log_area = mean(network.gauges.iter().map(|gauge| gauge.site.area_km2.log10()));
        let mut misses = Vec::new();
        for (gauge, left_out) in network.gauges.iter().zip(left_out) {
            let own = gauge.flood(period);
            let predicted = left_out.moments.flood(period, gauge.site.skew);
            misses.push(GaugeMiss {
                squared: (own.log - predicted.log).powi(2),
                kriging_variance: predicted.variance,
                sampling_variance: left_out.sampling_variance(gauge, period),
                size: gauge.site.area_km2.log10() - mean_log_area,
            });
        }
        let coefficients = most_likely(&misses);
        let sizes = misses.iter().map(|miss| miss.size);
        Self {
            coefficients,
            mean_log_area,
            sizes: [sizes.clone().fold(0.0, f64::min), sizes.fold(0.0, f64::max)],
            misses: misses.iter().map(|miss| miss.against(coefficients).0).collect(),
        }
    }

    /// What a site's variance is multiplied by. `near` are the numbers of the gauges about it.
    pub(crate) fn factor(&self, site: &FloodSite, near: &[usize]) -> f64 {
        let size = (site.area_km2.log10() - self.mean_log_area).clamp(self.sizes[0], self.sizes[1]);
        let seen: f64 = near.iter().map(|&gauge| self.misses[gauge]).sum();
        let local = (seen + PRIOR_GAUGES) / (near.len() as f64 + PRIOR_GAUGES);
        local * (self.coefficients[0] + self.coefficients[1] * size).exp()
    }
}

/// By Fisher's scoring, one coefficient at a time.
fn most_likely(misses: &[GaugeMiss]) -> [f64; 2] {
    let mut coefficients = [0.0; 2];
    for step in 0..STEPS {
        let which = step % 2;
        let mut gradient = -coefficients[which] / PRIOR_VARIANCE;
        let mut information = PRIOR_VARIANCE.recip();
        for miss in misses {
            let (ratio, share) = miss.against(coefficients);
            let effect = if which == 0 { share } else { share * miss.size };
            gradient += 0.5 * effect * (ratio - 1.0);
            information += 0.5 * effect * effect;
        }
        coefficients[which] += (gradient / information).clamp(-1.0, 1.0);
    }
    coefficients
}
