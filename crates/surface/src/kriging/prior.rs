//! What is believed of a field before its values are weighed.

/// The distribution of one parameter: normal, or Student's t.
#[derive(Clone, Copy)]
pub(super) struct Belief {
    pub(super) mean: f64,
    pub(super) scale: f64,
    /// None for the normal.
    freedom: Option<f64>,
}

impl Belief {
    pub(super) fn normal(mean: f64, scale: f64) -> Self {
        Self { mean, scale, freedom: None }
    }

    /// -2 ln of its density at `x` over that at its mean; and the slope and curvature of the parabola
    /// about the mean that touches it there.
    pub(super) fn deviance(self, x: f64) -> [f64; 3] {
        let squared = ((x - self.mean) / self.scale).powi(2);
        let (value, pull) = match self.freedom {
            Some(freedom) => (
                (freedom + 1.0) * (squared / freedom).ln_1p(),
                (freedom + 1.0) / (freedom + squared),
            ),
            None => (squared, 1.0),
        };
        let curvature = 2.0 * pull / self.scale.powi(2);
        [value, curvature * (x - self.mean), curvature]
    }
}

/// Of the logarithms of a model's parameters.
#[derive(Clone, Copy)]
pub(super) struct Prior {
    pub(super) nugget: Belief,
    pub(super) sill: Belief,
    pub(super) reach: Belief,
    /// The odds of a stretched field against a round one. Those of a spherical one are the same.
    pub(super) odds_of_refinement: f64,
    /// The stations' RMS distance from their centre.
    pub(super) spread_km: f64,
}

impl Prior {
    /// About a round field, so that a few stations make only a slight stretch; with long tails, so that
    /// many can make any.
    pub(super) const RATIO: Belief = Belief { mean: 0.0, scale: 0.4, freedom: Some(9.0) };
    /// The normal density of this deviation is that of an even spread over a right angle, in radians.
    /// Ratios below 1 stand for the other right angle.
    pub(super) const AZIMUTH_SD: f64 = 0.63;

    /// Of a smooth field, as a share of those. Few in nature are smooth, and to think one so
    /// costs more than the reverse.
    pub(super) const ODDS_OF_EACH_SHAPE: f64 = 0.05;

    /// Values without known errors may be all noise or have none, so their prior is wide. Values that
    /// are mostly known noise, as skews are, leave little for the field and need a firm one. The prior
    /// slides from the one to the other with the `noise`, and nothing in it jumps.
    pub(super) fn new(variance: f64, noise: f64, spread_km: f64) -> Self {
        let noisiness = 1.0 - (-noise / (0.15 * variance)).exp();
        let between = |clean: f64, noisy: f64| clean * (noisy / clean).powf(noisiness);
        Self {
            nugget: Belief::normal((0.12 * variance).ln(), between(2.5, 1.0)),
            sill: Belief::normal((between(0.4, 0.15) * variance).ln(), between(1.5, 1.0)),
            reach: Belief::normal((0.55 * spread_km).ln(), 1.5),
            odds_of_refinement: between(1.0, 0.005),
            spread_km,
        }
    }
}
