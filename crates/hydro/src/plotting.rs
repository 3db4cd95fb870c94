//! Plotting positions by each method.

use crate::extension::correlation;
use crate::{
    AtSite, Codes, Fit, FloodKind, Moments, PlottedFlood, PlottedRecord, Screened, Specification,
    ema,
};

impl Fit {
    /// The plotting positions of the peaks that this was fitted to.
    pub fn plotted(&self, peaks: &Screened, specification: &Specification) -> PlottedRecord {
        let mut record = match peaks.method {
            AtSite::B17c => ema::plotting::positions(peaks, specification),
            _ => self.by_weighted_rank(peaks, specification.plotting_constant),
        };
        for flood in &mut record.floods {
            if self.is_low_outlier(flood.flow.1) {
                flood.kind = FloodKind::LowOutlier;
            }
        }
        record
    }

    /// A flow at the threshold is none, though rounding may put it just below.
    pub fn is_low_outlier(&self, flow: f64) -> bool {
        self.low_threshold.is_some_and(|least| flow < least * (1.0 - 1e-9))
    }

    /// How well a `curve` fits: the correlation of the logarithms of the measured floods that are no
    /// low outliers with the curve's at their plotting positions (Filliben 1975; Vogel 1986).
    pub(crate) fn plot_correlation(&self, record: &PlottedRecord, curve: Moments) -> Option<f64> {
        let mut seen = Vec::new();
        let mut fitted = Vec::new();
        for flood in record.floods.iter().filter(|flood| flood.kind != FloodKind::LowOutlier) {
            let (lower, upper) = flood.flow;
            let on_curve = self.flow(curve, flood.exceedance);
            if lower == upper && lower > 0.0 && on_curve > 0.0 {
                seen.push(lower.log10());
                fitted.push(on_curve.log10());
            }
        }
        (seen.len() >= 3).then(|| correlation(&seen, &fitted))
    }

    /// Bulletin 17B, appendix 6: below the historic peaks and high outliers, each stands for W years.
    fn by_weighted_rank(&self, peaks: &Screened, a: f64) -> PlottedRecord {
        let upper = (self.historic_peaks + self.high_outliers) as f64;
        let weight = (self.effective_years - upper) / (self.years - self.high_outliers) as f64;
        let period = self.effective_years / self.flowing_share;
        let mut ranked: Vec<_> =
            peaks.kept.iter().filter_map(|peak| Some((peak, peak.flow?))).collect();
        ranked.sort_by(|first, second| second.1.total_cmp(&first.1));
        let mut floods = Vec::new();
        for (place, (peak, flow)) in (1..).map(f64::from).zip(ranked) {
            let rank = if place <= upper {
                place
            } else {
                weight * place - (weight - 1.0) * (upper + 0.5)
            };
            floods.push(PlottedFlood {
                year: peak.year,
                flow: (flow, flow),
                kind: if peak.codes.has(Codes::HISTORIC) {
                    FloodKind::Historic
                } else {
                    FloodKind::Gauged
                },
                exceedance: (rank - a) / (period + 1.0 - 2.0 * a),
            });
        }
        PlottedRecord { floods, thresholds: Vec::new() }
    }
}
