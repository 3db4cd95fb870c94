//! What a reviewer counts in a record.

use std::collections::BTreeMap;

use crate::thresholds::perception_by_year;
use crate::{AtSite, Codes, Fit, Moments, Screened, Specification, sen_slope};

/// How a gauge's record entered its curve. Flows are in the unit of the peaks.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RecordSummary {
    /// The peaks of its gauged years that are used, with any low outliers and zeros.
    pub gauged_peaks: usize,
    /// The years that were added from an index gauge.
    pub added_years: usize,
    /// The peaks from outside the gauged record that are used.
    pub historic_peaks: usize,
    /// The peaks that count only as small. Bulletin 17C counts zeros among them, and 17B does not.
    pub low_outliers: usize,
    /// The flow that parts those from the rest.
    pub low_outlier_threshold: Option<f64>,
    /// Bulletin 17B's high outliers.
    pub high_outliers: usize,
    /// The gauged years without flow.
    pub zero_years: usize,
    /// The years without a peak that are taken to have stayed below a perception threshold.
    pub threshold_years: usize,
    /// The years whose flood is known only within limits.
    pub interval_years: usize,
    /// Sen's slope of the gauged peaks, in flow a year.
    pub trend_slope: Option<f64>,
    /// The probability-plot correlation of the floods with the curve; 1 is a perfect fit.
    pub fit_correlation: Option<f64>,
}

/// By year, the limits of the floods that Bulletin 17C's analysis knows only within limits.
pub fn intervals(peaks: &Screened, specification: &Specification) -> BTreeMap<i32, (f64, f64)> {
    let mut intervals = BTreeMap::new();
    if peaks.method != AtSite::B17c {
        return intervals;
    }
    intervals.extend(peaks.kept.iter().filter_map(|peak| Some((peak.year, peak.limits()?))));
    intervals.extend(specification.intervals.iter().map(|own| (own.year, (own.lower, own.upper))));
    let by_year = perception_by_year(peaks, specification);
    intervals.retain(|year, (lower, upper)| {
        lower < upper && by_year.get(year).is_some_and(|own| own.0.is_finite())
    });
    intervals
}

impl RecordSummary {
    /// `curve` is the one of the `fit` that gives the floods.
    #[doc(hidden)]
    pub fn of(fit: &Fit, curve: Moments, peaks: &Screened, specification: &Specification) -> Self {
        let gauged: Vec<(i32, f64)> = peaks.gauged().collect();
        let plotted = fit.plotted(peaks, specification);
        let intervals = intervals(peaks, specification);
        let mut threshold_years = 0;
        if peaks.method == AtSite::B17c {
            for (year, (lower, _)) in perception_by_year(peaks, specification) {
                let is_seen = intervals.contains_key(&year)
                    || peaks.kept.iter().any(|peak| peak.year == year);
                threshold_years += usize::from(lower.is_finite() && lower > 0.0 && !is_seen);
            }
        }
        Self {
            gauged_peaks: gauged.len() + peaks.counted().len() - peaks.kept.len(),
            added_years: peaks.count_with(Codes::ADDED),
            historic_peaks: fit.historic_peaks,
            low_outliers: fit.low_outliers,
            low_outlier_threshold: fit.low_threshold,
            high_outliers: fit.high_outliers,
            zero_years: peaks.dry_years(),
            threshold_years,
            interval_years: intervals.len(),
            trend_slope: sen_slope(&gauged),
            fit_correlation: fit.plot_correlation(&plotted, curve),
        }
    }
}
