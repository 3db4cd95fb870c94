//! Puts what the options say of gauges' records into their specifications.

use skewmap_hydro::{
    AtSite, FlowInterval, LowOutlierTest, Perception, Specification, Station, StationDetails,
};
use skewmap_study::ScreeningRules;

use super::named::place_of;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::{FlowRange, ForGauge, RecordSettings};

/// From here on, a historic period is given as its first year.
const FIRST_YEAR_FROM: u32 = 1000;
/// Bulletin 17B has no way to turn its test off, but no flow is smaller than this.
const NO_FLOW: f64 = 1e-6;

struct Amending<'a> {
    stations: &'a mut [Station],
    /// The places of the chosen stations that have peaks.
    analysed: Vec<usize>,
    rules: &'a ScreeningRules,
}

/// What an option does to one gauge that is analysed by a method. Its error says what is unsound.
type Change<T> = fn(&T, &mut Amended, AtSite) -> std::result::Result<(), String>;

/// One gauge's specification, beside the first and last years of its peaks.
struct Amended {
    specification: Specification,
    span: (i32, i32),
}

pub(super) fn amend(
    stations: &mut [Station],
    chosen: &[bool],
    settings: &RecordSettings,
    rules: &ScreeningRules,
    log: &Log,
) -> Result<()> {
    if *settings == RecordSettings::default() {
        return Ok(());
    }
    let has_peaks = |&place: &usize| chosen[place] && !stations[place].details().peaks.is_empty();
    let analysed = (0..stations.len()).filter(has_peaks).collect();
    let mut amending = Amending { stations, analysed, rules };
    amending.check_one_gauge("perception", &settings.perceptions)?;
    amending.check_one_gauge("flow-interval", &settings.intervals)?;
    amending.each("low-threshold", &settings.low_thresholds, set_low_threshold)?;
    amending.each("historic-period", &settings.historic_periods, set_historic_period)?;
    amending.each("perception", &settings.perceptions, add_perception)?;
    amending.each("flow-interval", &settings.intervals, add_interval)?;
    if settings.highest_since {
        amending.use_highest_since(log);
    }
    Ok(())
}

impl Amending<'_> {
    /// One river's history is not another's.
    fn check_one_gauge(&self, option: &str, given: &[ForGauge<FlowRange>]) -> Result<()> {
        let count = self.analysed.len();
        if count > 1 && given.iter().any(|choice| choice.id.is_none()) {
            let id = &self.stations[self.analysed[0]].id;
            return Err(Error::usage(format!(
                "--{option} is for one gauge, and the inputs have {count}; put its id first, as in \
                 {id}=YEARS:FLOWS"
            )));
        }
        Ok(())
    }

    fn each<T>(&mut self, option: &str, given: &[ForGauge<T>], change: Change<T>) -> Result<()> {
        for ForGauge { id, value } in given {
            let places = match id {
                Some(id) => vec![place_of(id, option, self.stations)?],
                None if self.analysed.is_empty() => {
                    return Err(Error::usage(format!(
                        "--{option} needs annual peaks, and no input has any"
                    )));
                }
                None => self.analysed.clone(),
            };
            for place in places {
                let station = &mut self.stations[place];
                amend_one(station.details_mut(), self.rules, value, change).map_err(|problem| {
                    Error::analysis(format!("--{option} at {}: {problem}", station.id))
                })?;
            }
        }
        Ok(())
    }

    fn use_highest_since(&mut self, log: &Log) {
        let mut is_used = false;
        for &place in &self.analysed {
            let details = self.stations[place].details_mut();
            if !details.highest_since.is_empty() {
                let specification = details.specification.get_or_insert_default();
                specification.highest_since.clone_from(&details.highest_since);
                is_used |= self.rules.method_for(specification) == AtSite::B17c;
            }
        }
        if !is_used {
            log.warn_of_usage(
                "--highest-since has no effect: it needs Bulletin 17C, and a column such as year_last_pk \
                 or peak_since",
            );
        }
    }
}

fn amend_one<T>(
    details: &mut StationDetails,
    rules: &ScreeningRules,
    value: &T,
    change: Change<T>,
) -> std::result::Result<(), String> {
    let specification = details.specification.take().map(|own| *own).unwrap_or_default();
    let peaks = rules.screen(&details.peaks, &specification);
    let within = peaks.all().filter(|peak| peaks.years.contains(&peak.year)).map(|peak| peak.year);
    let span = within.clone().min().zip(within.max()).ok_or("it has no peaks; give them too")?;
    let mut amended = Amended { specification, span };
    change(value, &mut amended, peaks.method)?;
    details.specification = Some(Box::new(amended.specification));
    Ok(())
}

fn set_low_threshold(
    &flow: &f64,
    gauge: &mut Amended,
    method: AtSite,
) -> std::result::Result<(), String> {
    let Specification { low_threshold, low_test, .. } = &mut gauge.specification;
    (*low_threshold, *low_test) = match method {
        AtSite::Moments => {
            return Err("plain moments have no low outliers; give --at-site b17c".into());
        }
        AtSite::B17c if flow == 0.0 => (None, Some(LowOutlierTest::Off)),
        _ => (Some(flow.max(NO_FLOW)), Some(LowOutlierTest::Fixed)),
    };
    Ok(())
}

fn set_historic_period(
    &given: &u32,
    gauge: &mut Amended,
    method: AtSite,
) -> std::result::Result<(), String> {
    let (first_peak, last) = gauge.span;
    let first = if given < FIRST_YEAR_FROM { last + 1 - given as i32 } else { given as i32 };
    if first > first_peak {
        return Err(format!(
            "the period starts in {first}, after the first peak, of {first_peak}; give a longer one, or \
             --first-year"
        ));
    }
    match method {
        AtSite::Moments => return Err("plain moments use no history; give --at-site b17c".into()),
        AtSite::B17b => gauge.specification.historic_period = Some((last + 1 - first).into()),
        AtSite::B17c => gauge.specification.historic_years = Some(first..=last),
    }
    Ok(())
}

fn add_perception(
    range: &FlowRange,
    gauge: &mut Amended,
    method: AtSite,
) -> std::result::Result<(), String> {
    if method != AtSite::B17c {
        return Err(
            "only Bulletin 17C has thresholds; give --at-site b17c, or --historic-period".into()
        );
    }
    let FlowRange { years, lower, upper } = range.clone();
    gauge.specification.added_perceptions.push(Perception { years, lower, upper });
    Ok(())
}

fn add_interval(
    range: &FlowRange,
    gauge: &mut Amended,
    method: AtSite,
) -> std::result::Result<(), String> {
    let FlowRange { years, lower, upper } = range.clone();
    if method != AtSite::B17c {
        return Err("only Bulletin 17C has intervals; give --at-site b17c".into());
    }
    if lower.is_infinite() {
        return Err("an interval needs flows; for missing years, give --perception".into());
    }
    let Amended { specification, span } = gauge;
    for year in years {
        let has_threshold = specification.adds_threshold_for(year)
            || specification.perception_in(year).is_some_and(|period| period.lower.is_finite());
        if !has_threshold && !(span.0 - 1..=span.1 + 1).contains(&year) {
            return Err(format!(
                "{year} is outside the record, and was noticed because its flood was large; say which \
                 years would have shown such a flood, as in --perception {}-{}:{lower}",
                year.min(span.1 + 1),
                year.max(span.0 - 1)
            ));
        }
        if !has_threshold && !specification.perceptions.is_empty() {
            specification.added_perceptions.push(Perception::gauged(year));
        }
        specification.intervals.retain(|earlier| earlier.year != year);
        specification.intervals.push(FlowInterval { year, lower, upper, is_added: true });
    }
    Ok(())
}
