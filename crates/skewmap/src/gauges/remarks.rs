//! What the user is told about the stations.

use std::collections::BTreeMap;

use super::{Gauge, Gauges};
use crate::cli::input_options::InputOptions;
use crate::log::{Log, counted, first_few};

impl Gauges {
    pub(super) fn remark(&self, options: &InputOptions, log: &Log) {
        let mut omitted: BTreeMap<_, usize> = BTreeMap::new();
        let peaks = self.all.iter().filter_map(|gauge| gauge.peaks.as_deref());
        peaks
            .clone()
            .flat_map(|peaks| &peaks.omitted)
            .for_each(|(_, why)| *omitted.entry(why).or_default() += 1);
        if !omitted.is_empty() {
            let kinds: Vec<String> =
                omitted.iter().map(|(why, count)| format!("{count} {why}")).collect();
            log.note(format!(
                "peaks left out, as the station table's peaks_left_out lists them: {}",
                kinds.join("; ")
            ));
        }
        let trending: Vec<_> = self
            .used()
            .filter(|gauge| gauge.trend.is_some_and(|trend| trend.p_value < 0.05))
            .collect();
        if !trending.is_empty() {
            let ids = first_few(trending.iter().map(|gauge| gauge.record.id.clone()));
            log.warn(format!(
                "the peaks have a trend (Mann-Kendall, p < 0.05) at {} still in use: {ids}",
                counted(trending.len(), "station")
            ));
        }
        let of_peaks = [
            ("at-site", options.at_site.is_some()),
            ("keep", !options.keep.is_empty()),
            ("first-year", options.first_year.is_some()),
            ("last-year", options.last_year.is_some()),
        ];
        for (option, _) in
            of_peaks.into_iter().filter(|&(_, given)| given && peaks.clone().next().is_none())
        {
            log.warn_of_usage(format!("--{option} has no effect without peaks"));
        }
        if options.bias != skewmap_study::Bias::Tasker
            && self.used().all(|gauge| gauge.fit.is_none() && gauge.record.unbiased_skew.is_some())
        {
            log.warn_of_usage("--bias has no effect on an unbiased_skew column; to correct the skew column instead, give --skew-column skew");
        }
        let without_area = self.used().filter(|gauge| gauge.record.area_km2.is_none()).count();
        if without_area > 0 && options.min_area.or(options.max_area).is_some() {
            log.warn(format!(
                "the limit on area cannot be applied to {} without one",
                counted(without_area, "station")
            ));
        }
    }

    /// The stations left out, by their reason without its particulars; the commonest first.
    pub(crate) fn left_out(&self) -> Vec<(&str, Vec<&Gauge>)> {
        let mut groups: BTreeMap<&str, Vec<&Gauge>> = BTreeMap::new();
        for (gauge, reason) in
            self.all.iter().filter_map(|gauge| Some((gauge, gauge.reason.as_deref()?)))
        {
            groups.entry(reason.split(" (").next().unwrap_or(reason)).or_default().push(gauge);
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|(_, gauges)| std::cmp::Reverse(gauges.len()));
        groups
    }

    /// A line for each reason, naming the first rows that it applies to.
    pub(crate) fn left_out_lines(&self) -> Vec<String> {
        let line = |(reason, gauges): &(&str, Vec<&Gauge>)| {
            let name = |gauge: &&Gauge| {
                if gauges.len() > 5 {
                    gauge.record.id.clone()
                } else {
                    format!("{} at {}", gauge.record.id, gauge.record.origin)
                }
            };
            format!(
                "Left out {}, {reason}: {}",
                counted(gauges.len(), "station"),
                first_few(gauges.iter().map(name))
            )
        };
        self.left_out().iter().take(12).map(line).collect()
    }
}
