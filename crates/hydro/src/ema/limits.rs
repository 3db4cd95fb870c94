//! Bulletin 17C's variance and confidence limits of a flood (Cohn, Lane and Stedinger 2001), by
//! PeakFQ's nested quadrature.

use super::censoring::{Censoring, SMALL_SKEW};
use super::eight_points::{Factor, covariance_over};
use super::record::Record;
use crate::frequency_table::FrequencyTable;
use crate::{Error, Limits, Moments, SkewOption, normal, student};

/// PeakFQ keeps the limits from falling as floods get rarer, through these exceedances.
const LADDER: [f64; 14] =
    [0.5, 0.4292, 0.4, 0.3, 0.2, 0.1, 0.05, 0.04, 0.025, 0.02, 0.01, 0.005, 0.002, 0.001];

type Points = [(f64, Moments); 8];

/// Where the fit might have landed, and where it might then have seemed able to land.
struct NestedPoints {
    centre: Moments,
    outer: Points,
    inner: Vec<Points>,
}

/// In logarithms.
#[derive(Clone, Copy)]
struct Interval {
    lower: f64,
    upper: f64,
    variance: f64,
}

impl Record {
    pub(crate) fn limits(
        &self,
        curve: Moments,
        regional: (SkewOption, f64),
        exceedances: &[f64],
        confidence: f64,
    ) -> Result<Vec<Limits>, Error> {
        // Near zero skew, the limits are interpolated between those on either side.
        let is_small = curve.skew.abs() <= SMALL_SKEW;
        let about = |skew: f64| self.nested_points(Moments { skew, ..curve }, regional);
        let main = about(if is_small { SMALL_SKEW } else { curve.skew })?;
        let negative = if is_small { Some(about(-SMALL_SKEW)?) } else { None };
        let at = |exceedance: f64| {
            let mut interval = main.interval(exceedance, confidence);
            if let Some(negative) = &negative {
                let other = negative.interval(exceedance, confidence);
                let share = (SMALL_SKEW - curve.skew) / (2.0 * SMALL_SKEW);
                interval.lower += share * (other.lower - interval.lower);
                interval.upper += share * (other.upper - interval.upper);
            }
            interval
        };

        let ladder = LADDER.map(|exceedance| (exceedance, at(exceedance)));
        let mut limits = Vec::new();
        for &exceedance in exceedances {
            let rung = ladder.iter().find(|rung| rung.0 == exceedance);
            let mut interval = rung.map_or_else(|| at(exceedance), |rung| rung.1);
            if !(10f64.powf(interval.upper) + interval.lower).is_finite() {
                return Err(Error::NoSolution);
            }
            for (_, commoner) in ladder.iter().filter(|rung| rung.0 > exceedance) {
                interval.lower = interval.lower.max(commoner.lower);
                interval.upper = interval.upper.max(commoner.upper);
            }
            limits.push(Limits {
                lower: Some(10f64.powf(interval.lower)),
                upper: Some(10f64.powf(interval.upper)),
                variance: Some(interval.variance),
                expected: None,
            });
        }
        Ok(limits)
    }

    fn nested_points(
        &self,
        centre: Moments,
        regional: (SkewOption, f64),
    ) -> Result<NestedPoints, Error> {
        let factor = self.factor_at(centre, regional)?;
        let outer = factor.points(centre);
        // An outer point can lie where the thresholds hide every flood; it then has no covariance of its own.
        let about = |&(_, point): &(f64, Moments)| {
            self.factor_at(point, regional).unwrap_or(factor).points(point)
        };
        Ok(NestedPoints { centre, outer, inner: outer.iter().map(about).collect() })
    }

    fn factor_at(
        &self,
        fit: Moments,
        (option, regional_mse): (SkewOption, f64),
    ) -> Result<Factor, Error> {
        let (censoring, skew) = (Censoring::of(&self.rows, fit), fit.skew.clamp(-1.5, 1.5));
        let mut covariance = censoring.factor(skew)?.covariance();
        let station_weight = match option {
            SkewOption::Station => 1.0,
            SkewOption::Weighted => {
                regional_mse / (censoring.skew_mse(skew, self.skew_error)? + regional_mse)
            }
            // As in PeakFQ 8. Version 7.5.1 gives the limits of the station skew, by accident.
            SkewOption::Regional => 0.0,
        };
        for (i, j) in [(0, 2), (1, 2), (2, 0), (2, 1)] {
            covariance[i][j] *= station_weight;
        }
        covariance[2][2] = station_weight.powi(2) * covariance[2][2]
            + (1.0 - station_weight).powi(2) * regional_mse;
        Factor::of(covariance)
    }
}

impl NestedPoints {
    fn interval(&self, exceedance: f64, confidence: f64) -> Interval {
        let factors = FrequencyTable::of(1.0 - exceedance);
        let log_flow = |fit: Moments| fit.mean + fit.sd * factors.at(fit.skew);
        let floods_at = |points: &Points| points.map(|(weight, fit)| (weight, log_flow(fit)));
        let floods = floods_at(&self.outer);
        let standard_errors = std::array::from_fn(|i| {
            let inner = floods_at(&self.inner[i]);
            (self.outer[i].0, covariance_over(inner, inner).sqrt())
        });
        let variance = covariance_over(floods, floods);
        // A flood that is estimated too high tends to come with a large standard error. What is
        // left of that error's scatter sets the degrees of freedom.
        let slope = covariance_over(floods, standard_errors) / variance;
        let scatter = covariance_over(standard_errors, standard_errors) - slope * slope * variance;
        let t = t_quantile(0.5 * (1.0 + confidence), variance, scatter);
        let (flood, reach) = (log_flow(self.centre), t * variance.sqrt());
        Interval {
            lower: flood - reach / (1.0 + slope * t).max(0.5),
            upper: flood + reach / (1.0 - slope * t).max(0.5),
            variance,
        }
    }
}

/// Student's, with PeakFQ's approximation above 20 degrees of freedom.
fn t_quantile(p: f64, variance: f64, scatter: f64) -> f64 {
    let z = normal::quantile(p);
    match (variance / (2.0 * scatter)).max(5.0) {
        _ if scatter <= 0.0 => z,
        freedom if freedom <= 20.0 => student::quantile(p, freedom),
        freedom => z / ((1.0 - 0.25 / freedom).powi(2) - z * z / (2.0 * freedom)).sqrt(),
    }
}
