//! Perception thresholds: what each year would have shown of a flood, and who says so.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use crate::{Codes, Omission, Perception, Screened, Specification};

const ANY_FLOW: (f64, f64) = (0.0, f64::INFINITY);
const MISSING: (f64, f64) = (f64::INFINITY, f64::INFINITY);

/// Where a year's threshold comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    /// The year's own peak or interval, or the lack of a usable one.
    Record,
    /// A run of historic peaks, which is taken to show every flood as large as its smallest.
    Assumed,
    /// A PeakFQ specification.
    Specification,
    /// A peak that is said to be the highest since some year.
    HighestSince,
    /// The historic period.
    HistoricPeriod,
    /// The specification's added perceptions.
    Added,
}

/// A run of years with one threshold.
#[derive(Debug, Clone, PartialEq)]
pub struct Threshold {
    /// Those years, and their range of flows.
    pub perception: Perception,
    /// Where it comes from.
    pub basis: Basis,
}

/// The thresholds of Bulletin 17C's analysis, in order of year. Years without one are missing.
pub fn thresholds(peaks: &Screened, specification: &Specification) -> Vec<Threshold> {
    let years = Vec::from_iter(ByYear::of(peaks, specification).0);
    let mut runs = Vec::new();
    for run in years.chunk_by(|a, b| a.0 + 1 == b.0 && a.1 == b.1) {
        let (first, ((lower, upper), basis)) = run[0];
        let years = first..=run[run.len() - 1].0;
        runs.push(Threshold { perception: Perception { years, lower, upper }, basis });
    }
    runs
}

/// The lower and upper threshold of each year that is analysed.
pub(crate) fn perception_by_year(
    peaks: &Screened,
    specification: &Specification,
) -> BTreeMap<i32, (f64, f64)> {
    let by_year = ByYear::of(peaks, specification).0;
    by_year.into_iter().map(|(year, (limits, _))| (year, limits)).collect()
}

struct ByYear(BTreeMap<i32, ((f64, f64), Basis)>);

impl ByYear {
    /// Each step may overwrite those before it.
    fn of(peaks: &Screened, specification: &Specification) -> Self {
        let mut by_year = Self(BTreeMap::new());
        if specification.perceptions.is_empty() {
            by_year.set_defaults(peaks, specification);
        }
        for period in &specification.perceptions {
            by_year.set(period.years.clone(), (period.lower, period.upper), Basis::Specification);
        }
        for &(year, since) in &specification.highest_since {
            by_year.set_highest_since(peaks, year, since);
        }
        if let Some(years) = &specification.historic_years {
            by_year.set_historic_period(peaks, years);
        }
        for period in &specification.added_perceptions {
            by_year.set_added(peaks, period);
        }
        by_year.0.retain(|year, _| peaks.years.contains(year));
        by_year
    }

    fn set(&mut self, years: RangeInclusive<i32>, limits: (f64, f64), basis: Basis) {
        self.0.extend(years.map(|year| (year, (limits, basis))));
    }

    /// Those that PeakFQ's front end proposes.
    fn set_defaults(&mut self, peaks: &Screened, specification: &Specification) {
        let intervals = specification.intervals.iter().map(|interval| interval.year);
        for year in peaks.systematic().map(|(year, _)| year).chain(intervals) {
            self.set(year..=year, ANY_FLOW, Basis::Record);
        }
        for run in peaks.history(specification).runs() {
            self.set(run.years, (run.smallest.1, f64::INFINITY), Basis::Assumed);
        }
        for peak in &peaks.kept {
            let Some(flow) = peak.flow else { continue };
            if peak.codes.has(Codes::LESS_THAN) {
                self.set(peak.year..=peak.year, (flow, f64::INFINITY), Basis::Record);
            } else if peak.codes.has(Codes::GREATER_THAN) {
                self.set(peak.year..=peak.year, (0.0, flow), Basis::Record);
            }
        }
        // A flood that was recorded but not used says nothing about its year.
        for (peak, _) in peaks.omitted.iter().filter(|(_, why)| *why != Omission::OutsideYears) {
            self.set(peak.year..=peak.year, MISSING, Basis::Record);
        }
    }

    /// The years after `since`, or after a larger peak, stayed below the peak of `year`. As for a run of
    /// historic peaks, that holds until the gauged record begins, and later gaps stay missing.
    fn set_highest_since(&mut self, peaks: &Screened, year: i32, since: i32) {
        let own = peaks.kept.iter().find(|peak| peak.year == year);
        let Some(flow) = own.and_then(|peak| peak.flow) else { return };
        let larger = peaks.all().filter(|peak| peak.year < year && peak.flow > Some(flow));
        let start = larger.map(|peak| peak.year).fold(since, i32::max);
        let gauged =
            peaks.all().filter(|peak| peak.year > start && !peak.codes.has(Codes::HISTORIC));
        let end = gauged.map(|peak| peak.year).fold(year, i32::min);
        for quiet in start + 1..end {
            let says_more = match self.0.get(&quiet) {
                None => true,
                Some(((lower, _), Basis::Assumed | Basis::HighestSince)) => flow < *lower,
                Some(_) => false,
            };
            if says_more && peaks.all().all(|peak| peak.year != quiet) {
                self.set(quiet..=quiet, (flow, f64::INFINITY), Basis::HighestSince);
            }
        }
        // The peak's own year is then no assumption either.
        if self.0.get(&year) == Some(&((flow, f64::INFINITY), Basis::Assumed)) && start + 1 < end {
            self.set(year..=year, (flow, f64::INFINITY), Basis::HighestSince);
        }
    }

    /// Its ungauged years stayed below its smallest historic peak; without any, below its largest peak.
    fn set_historic_period(&mut self, peaks: &Screened, years: &RangeInclusive<i32>) {
        let within = |(year, flow): (i32, f64)| years.contains(&year).then_some(flow);
        let smallest_historic = peaks.flows(true).filter_map(within).reduce(f64::min);
        let largest = || peaks.systematic().filter_map(within).reduce(f64::max);
        let Some(flow) = smallest_historic.or_else(largest) else { return };
        for year in years.clone() {
            let is_ungauged = self.0.get(&year).is_none_or(|(_, basis)| *basis == Basis::Assumed);
            if is_ungauged && !peaks.is_omitted(year) {
                self.set(year..=year, (flow, f64::INFINITY), Basis::HistoricPeriod);
            }
        }
    }

    /// A period in which smaller peaks were gauged can only be meant for its other years.
    fn set_added(&mut self, peaks: &Screened, period: &Perception) {
        let gauged = peaks.systematic().filter(|(year, _)| period.years.contains(year));
        let gauged: BTreeMap<i32, f64> = gauged.collect();
        let spares_gauged = gauged.values().any(|&flow| flow < period.lower);
        for year in period.years.clone() {
            let is_spared = spares_gauged && gauged.contains_key(&year) || peaks.is_omitted(year);
            if !is_spared || period.lower.is_infinite() {
                self.set(year..=year, (period.lower, period.upper), Basis::Added);
            }
        }
    }
}
