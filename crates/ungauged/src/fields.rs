//! The two quantities that are kriged, with their sampling errors.

use faer::linalg::solvers::Llt;
use skewmap_hydro::Moments;

use crate::covariance::{Point, SHARED_PARTS, Scaling};
use crate::matrices::{factorise, in_triangle};
use crate::network::Shared;
use crate::site::Placing;
use crate::{FloodGauge, FloodNetwork, Variances, mean};

/// The level is the mean of the logarithms plus so many standard deviations: about the 10-year flood.
/// The mean alone is low just where the spread is wide, and the two would err together.
pub(crate) const LEVEL_FACTOR: f64 = 1.28;
/// The sampling variance of ln(sd), times the years. It is 0.5 for normal logarithms, and more with a skew
/// that is weighted or with low outliers.
const SPREAD_NOISE: f64 = 0.65;
/// A gauge's sampling error follows the spread of so many gauges about it, and not its own alone.
const SMOOTHING_GAUGES: usize = 15;

/// One quantity at every gauge.
pub(crate) struct FloodField {
    pub(crate) mean: f64,
    /// Less their mean.
    pub(crate) values: Vec<f64>,
    /// The standard error that one year of record would have.
    yearly_errors: Vec<f64>,
    /// Two gauges' errors in one year go with this power of their floods' correlation.
    storm_power: i32,
}

impl FloodField {
    /// The level, and the natural logarithm of the standard deviation.
    pub(crate) fn both(network: &FloodNetwork) -> [Self; 2] {
        let curves: Vec<Moments> =
            network.gauges.iter().map(FloodGauge::with_regional_skew).collect();
        let levels = curves.iter().map(|curve| curve.mean + LEVEL_FACTOR * curve.sd).collect();
        let spreads: Vec<f64> = curves.iter().map(|curve| curve.sd.ln()).collect();
        let level_error = |gauge: &FloodGauge| {
            let about = network.nearest(&gauge.site, SMOOTHING_GAUGES, None);
            let sd = mean(about.into_iter().map(|other| spreads[other])).exp();
            sd * (1.0 + LEVEL_FACTOR.powi(2) * SPREAD_NOISE).sqrt()
        };
        let level_errors = network.gauges.iter().map(level_error).collect();
        let spread_errors = vec![SPREAD_NOISE.sqrt(); curves.len()];
        [Self::new(levels, level_errors, 1), Self::new(spreads, spread_errors, 2)]
    }

    fn new(values: Vec<f64>, yearly_errors: Vec<f64>, storm_power: i32) -> Self {
        let centre = mean(values.iter().copied());
        let values = values.iter().map(|value| value - centre).collect();
        Self { mean: centre, values, yearly_errors, storm_power }
    }
}

/// Some gauges that are solved together.
pub(crate) struct Group<'a> {
    pub(crate) members: &'a [usize],
    pub(crate) points: Vec<Point>,
    /// For each pair, as the rows of a lower triangle.
    pub(crate) parts: Vec<[f64; SHARED_PARTS]>,
    shared: Vec<Shared>,
    years: Vec<f64>,
}

impl<'a> Group<'a> {
    pub(crate) fn new(
        network: &FloodNetwork,
        members: &'a [usize],
        scaling: &Scaling,
        placing: Placing,
    ) -> Self {
        let gauges = members.iter().map(|&gauge| &network.gauges[gauge]);
        let points: Vec<Point> =
            gauges.clone().map(|gauge| scaling.point(&gauge.site, placing)).collect();
        let mut parts = Vec::with_capacity(in_triangle(points.len(), 0));
        for (i, point) in points.iter().enumerate() {
            parts.extend(points[..=i].iter().map(|other| point.parts(other)));
        }
        let years = gauges.map(|gauge| gauge.years).collect();
        Self { members, points, parts, shared: network.shared_among(members), years }
    }

    /// That of the covariance of a `field`'s values, sampling errors and all.
    pub(crate) fn factor(&self, field: &FloodField, variances: &Variances) -> Llt<f64> {
        let error = |(&gauge, years): (&usize, &f64)| field.yearly_errors[gauge] / years;
        let errors: Vec<f64> = self.members.iter().zip(&self.years).map(error).collect();
        factorise(self.members.len(), |i, j| {
            let pair = in_triangle(i, j);
            let Shared { correlation, years } = self.shared[pair];
            let sampling = correlation.powi(field.storm_power) * years * errors[i] * errors[j];
            let own = if i == j { variances.own() } else { 0.0 };
            self.points[i].trend(&self.points[j])
                + variances.shared(&self.parts[pair])
                + own
                + sampling
        })
    }

    pub(crate) fn values_of(&self, field: &FloodField) -> faer::Col<f64> {
        faer::Col::from_fn(self.members.len(), |i| field.values[self.members[i]])
    }
}
