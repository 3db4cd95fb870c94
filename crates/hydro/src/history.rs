//! What a record's historic peaks can say about the years around them.

use std::ops::RangeInclusive;

use crate::{Codes, Screened};

/// A threshold is not believed if the gauged peaks give the quiet years under it a smaller chance.
const LEAST_CHANCE: f64 = 0.01;

pub(crate) struct History {
    /// The years with a gauged peak, used or not.
    pub(crate) gauged_years: Vec<i32>,
    /// The gauged peaks that are used.
    pub(crate) gauged_flows: Vec<f64>,
    /// The years and flows of the historic peaks that are used, in order.
    pub(crate) historic: Vec<(i32, f64)>,
}

/// Historic peaks with no gauged year between them.
pub(crate) struct Run {
    /// From the first of them until the gauged record resumes.
    pub(crate) years: RangeInclusive<i32>,
    /// The year and flow of the smallest.
    pub(crate) smallest: (i32, f64),
    floods: usize,
}

impl History {
    /// With the historic peaks of the years that are wanted.
    pub(crate) fn of(peaks: &Screened, is_wanted: impl Fn(i32) -> bool) -> Self {
        let gauged = peaks.all().filter(|peak| !peak.codes.has(Codes::HISTORIC));
        Self {
            gauged_years: gauged.map(|peak| peak.year).collect(),
            gauged_flows: peaks.systematic().map(|(_, flow)| flow).collect(),
            historic: peaks.flows(true).filter(|&(year, _)| is_wanted(year)).collect(),
        }
    }

    pub(crate) fn runs(&self) -> Vec<Run> {
        let next_gauged =
            |after: i32| self.gauged_years.iter().copied().filter(|&year| year > after).min();
        let mut runs = Vec::new();
        for peaks in self.historic.chunk_by(|a, b| next_gauged(a.0) == next_gauged(b.0)) {
            let last = next_gauged(peaks[0].0).map_or(peaks[peaks.len() - 1].0, |year| year - 1);
            let smallest =
                peaks.iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or(peaks[0]);
            runs.push(Run { years: peaks[0].0..=last, smallest, floods: peaks.len() });
        }
        runs
    }

    /// The year of a historic peak that is too small to be its run's threshold.
    pub(crate) fn ordinary_peak(&self) -> Option<i32> {
        let is_ordinary = |run: &Run| {
            let quiet_years = run.years.clone().count().saturating_sub(run.floods);
            self.contradicts(run.smallest.1, run.floods, quiet_years)
        };
        self.runs().into_iter().find(is_ordinary).map(|run| run.smallest.0)
    }

    /// Whether the gauged peaks speak against a period in which only so many `floods` reached a
    /// `threshold`: because most of them pass it, or by Fisher's exact test.
    pub(crate) fn contradicts(&self, threshold: f64, floods: usize, quiet_years: usize) -> bool {
        let gauged = self.gauged_flows.len();
        let above = self.gauged_flows.iter().filter(|&&flow| flow > threshold).count();
        if 2 * above > gauged {
            return true;
        }
        let ways = |of: usize, chosen: usize| {
            statrs::function::factorial::ln_binomial(of as u64, chosen as u64)
        };
        let (period, large) = (floods + quiet_years, floods + above);
        let chance_of = |within: usize| {
            (ways(period, within) + ways(gauged, large - within) - ways(period + gauged, large))
                .exp()
        };
        (0..=floods).map(chance_of).sum::<f64>() < LEAST_CHANCE
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_threshold_is_doubted_where_fishers_test_rejects_it() {
        let gauged_flows = (1..=50).map(f64::from).collect();
        let history =
            super::History { gauged_years: Vec::new(), gauged_flows, historic: Vec::new() };
        // scipy.stats.fisher_exact([[1, quiet], [10, 40]], alternative="less"): 0.0108 and 0.0097.
        assert!(!history.contradicts(40.5, 1, 39));
        assert!(history.contradicts(40.5, 1, 40));
        assert!(history.contradicts(20.0, 1, 0));
    }
}
