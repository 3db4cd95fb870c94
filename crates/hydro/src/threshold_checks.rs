//! Perception thresholds that the gauged record speaks against, or that PeakFQ's versions read differently.

use crate::history::History;
use crate::thresholds::perception_by_year;
use crate::{AtSite, Basis, Codes, Omission, Perception, Screened, Specification, thresholds};

/// A claim that no other flood reached a flow that the gauged peaks often pass.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DoubtfulThreshold {
    /// That flow.
    pub flow: f64,
    /// The years that are said to have stayed below it.
    pub quiet_years: usize,
}

/// The first historic threshold that was given, and that its station's record speaks against.
pub fn doubtful_threshold(
    peaks: &Screened,
    specification: &Specification,
) -> Option<DoubtfulThreshold> {
    let history = History::of(peaks, |_| true);
    if peaks.method != AtSite::B17c {
        // Under 17B the smallest historic peak is the threshold of the whole historic period.
        let flow = history.historic.iter().map(|&(_, flow)| flow).reduce(f64::min)?;
        let quiet_years = (peaks.historic_period as usize).saturating_sub(peaks.kept.len());
        let is_doubtful = history.contradicts(flow, history.historic.len(), quiet_years);
        return is_doubtful.then_some(DoubtfulThreshold { flow, quiet_years });
    }
    let by_year = perception_by_year(peaks, specification);
    let gauged = peaks.systematic().next()?.0..=peaks.systematic().last()?.0;
    let mut given = [&specification.perceptions[..], &specification.added_perceptions].concat();
    if let Some(years) = specification.historic_years.clone() {
        let mut runs = thresholds(peaks, specification).into_iter();
        let of_history = runs.find(|run| run.basis == Basis::HistoricPeriod);
        given.extend(of_history.map(|run| Perception { years, ..run.perception }));
    }
    for period in given.iter().filter(|period| period.lower > 0.0 && period.lower.is_finite()) {
        let (mut floods, mut quiet_years, mut is_historic) = (0, 0, false);
        for (year, _) in
            by_year.range(period.years.clone()).filter(|(_, limits)| limits.0 == period.lower)
        {
            let peak = peaks.kept.iter().find(|peak| peak.year == *year);
            if peak.is_some()
                || specification.intervals.iter().any(|interval| interval.year == *year)
            {
                floods += 1;
            } else {
                quiet_years += 1;
            }
            is_historic |=
                !gauged.contains(year) || peak.is_some_and(|peak| peak.codes.has(Codes::HISTORIC));
        }
        // Within the gauged years a low threshold is the gauge's base, which is no claim about history.
        if is_historic && quiet_years > 0 && history.contradicts(period.lower, floods, quiet_years)
        {
            return Some(DoubtfulThreshold { flow: period.lower, quiet_years });
        }
    }
    None
}

/// The years that PeakFQ 7 counts and version 8 drops: those whose peak is left out under a threshold,
/// and those with an interval that has no limits.
pub fn years_that_version_8_drops(
    peaks: &Screened,
    specification: &Specification,
) -> (Vec<i32>, Vec<i32>) {
    if peaks.method != AtSite::B17c {
        return Default::default();
    }
    let by_year = perception_by_year(peaks, specification);
    let lower_in =
        |year: &i32| by_year.get(year).map(|limits| limits.0).filter(|lower| lower.is_finite());
    let coded = peaks.omitted.iter().filter(|(_, why)| {
        matches!(
            why,
            Omission::Regulated | Omission::Urban | Omission::DamFailure | Omission::Opportunistic
        )
    });
    let unbounded = specification
        .intervals
        .iter()
        .filter(|interval| interval.lower == 0.0 && interval.upper.is_infinite());
    (
        coded
            .map(|(peak, _)| peak.year)
            .filter(|year| lower_in(year).is_some_and(|lower| lower > 0.0))
            .collect(),
        unbounded.map(|interval| interval.year).filter(|year| lower_in(year).is_some()).collect(),
    )
}
