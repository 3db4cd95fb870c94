//! One station's flows, as they are read and then as its peaks.

use std::collections::BTreeMap;

use skewmap_hydro::{Cause, Codes, FlowUnit, Station, Unread};

use super::days::Window;
use super::series::{Maxima, Series, Span, Year};
use super::when::When;
use super::{Table, annual};
use crate::error::{Advice, quoted};
use crate::inventory::Inventory;
use crate::{Error, RepeatedYears, Role};

/// One cell of flow.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub(super) when: When,
    pub(super) flow: Option<f64>,
    pub(super) codes: Codes,
    /// The year since which it is said to be the highest.
    pub(super) since: Option<i16>,
    pub(super) is_used: bool,
    pub(super) line: u32,
}

/// The readings are kept only until they prove too many for annual peaks.
enum Flows {
    Few { readings: Vec<Reading>, first_year: i32, last_year: i32 },
    Many(Series),
}

pub(super) struct Record {
    pub(super) key: String,
    /// Where floods are told apart by cause, a station has a record for each.
    pub(super) cause: Option<String>,
    pub(super) station: Station,
    /// Tells whether a row says something new of the station.
    pub(super) edition: (usize, u64),
    /// Those of the first choice come first.
    choices: BTreeMap<usize, Flows>,
    must_be_series: bool,
    /// A unit that flows were converted from.
    converted: Option<FlowUnit>,
    pub(super) negative: Option<Box<Error>>,
    pub(super) unknown_code: Option<String>,
}

impl Record {
    pub(super) fn new(key: String, station: Station, edition: (usize, u64)) -> Self {
        Self {
            key,
            cause: None,
            station,
            edition,
            choices: BTreeMap::new(),
            must_be_series: false,
            converted: None,
            negative: None,
            unknown_code: None,
        }
    }

    pub(super) fn is_series(&self) -> bool {
        self.choices.values().any(|flows| matches!(flows, Flows::Many(_)))
    }

    /// The peaks, or the years of a series, that take memory.
    pub(super) fn held(&self) -> usize {
        let count = |flows: &Flows| match flows {
            Flows::Few { readings, .. } => readings.len(),
            Flows::Many(series) => series.years(),
        };
        self.choices.values().map(count).sum()
    }

    /// A record has the first unit that is stated for it.
    pub(super) fn in_own_unit(
        &mut self,
        flow: Option<f64>,
        unit: Option<FlowUnit>,
    ) -> Result<Option<f64>, String> {
        let Some(unit) = unit else { return Ok(flow) };
        let own = *self.station.details_mut().flow_unit.get_or_insert(unit);
        if own == unit {
            return Ok(flow);
        }
        self.converted = Some(unit);
        let factor = unit.factor_to(own).ok_or_else(|| {
            format!(
                "is in {}, and the station's other flows in {}; convert it",
                unit.name(),
                own.name()
            )
        })?;
        Ok(flow.map(|flow| flow * factor))
    }

    pub(super) fn add(
        &mut self,
        choice: usize,
        reading: Reading,
        must_be_series: bool,
        window: Option<Window>,
    ) {
        self.must_be_series |= must_be_series;
        let year = reading.when.water_year;
        let none = || Flows::Few { readings: Vec::new(), first_year: year, last_year: year };
        let flows = self.choices.entry(choice).or_insert_with(none);
        match flows {
            Flows::Many(series) => series.add(&reading),
            Flows::Few { readings, first_year, last_year } => {
                readings.push(reading);
                *first_year = year.min(*first_year);
                *last_year = year.max(*last_year);
                if readings.len() > 32 + 4 * (*last_year - *first_year + 1) as usize {
                    *flows = Flows::Many(Series::of(readings, window));
                }
            }
        }
    }
}

/// What one choice of a station's flows came to.
enum Outcome {
    Annual(Vec<Reading>),
    Series(Maxima),
}

/// Adds the stations to the inventory, each with its peaks.
pub(super) fn finish(
    records: Vec<Record>,
    table: &Table,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let mut outcomes = Vec::new();
    let mut stations = Vec::new();
    for mut record in records {
        let mut own = Vec::new();
        for flows in std::mem::take(&mut record.choices).into_values() {
            own.push(outcome_of(flows, &record, table)?);
        }
        if own.iter().any(|outcome| matches!(outcome, Outcome::Annual(_))) {
            if let Some(fault) = record.negative {
                return Err(*fault);
            }
            if let Some(warning) = record.unknown_code {
                inventory.remarks.warn("unknown codes", warning);
            }
        }
        if let Some((from, to)) = record.converted.zip(record.station.details().flow_unit) {
            inventory.remarks.tell_of_conversion(&record.station, from, to);
        }
        outcomes.push(own);
        stations.push((record.station, record.cause));
    }
    let annual = outcomes.iter().flatten().filter_map(|outcome| match outcome {
        Outcome::Annual(readings) => Some(&readings[..]),
        Outcome::Series(_) => None,
    });
    let years = annual::choose_years(table, annual, &mut inventory.remarks);
    for ((mut station, cause), own) in stations.into_iter().zip(outcomes) {
        for outcome in own {
            let earlier = station.details().peaks.len();
            match outcome {
                Outcome::Annual(readings) => {
                    if let Some(counts) = annual::crowding(&readings, years) {
                        refuse_unless_largest(&station, counts, table)?;
                    }
                    annual::add_peaks(&readings, years, &mut station, &mut inventory.remarks);
                }
                Outcome::Series(mut maxima) => {
                    check_duration(&maxima, &station, table)?;
                    if table.options.season.is_some() {
                        maxima.season = None;
                    }
                    let part_years = add_maxima(maxima, &mut station, table, inventory);
                    if cause.is_none() {
                        inventory.part_years.keep(&station, part_years);
                    }
                }
            }
            keep_first_choices(earlier, &mut station, table, inventory);
        }
        if let Some(name) = cause {
            let details = station.details_mut();
            details.causes.push(Cause { name, peaks: details.peaks.clone() });
        }
        inventory.add(station)?;
    }
    Ok(())
}

fn outcome_of(flows: Flows, record: &Record, table: &Table) -> Result<Outcome, Error> {
    let (series, readings) = match flows {
        Flows::Many(series) => (series, None),
        Flows::Few { readings, first_year, last_year } => {
            let is_sparse = readings.len() <= (last_year - first_year + 1) as usize;
            if is_sparse && !record.must_be_series && !annual::has_a_full_year(&readings) {
                return Ok(Outcome::Annual(readings));
            }
            (Series::of(&readings, table.window()), Some(readings))
        }
    };
    let station = &record.station;
    if series.is_regular() || record.must_be_series && !series.is_annual() {
        if let Some(counts) = series.crowding() {
            refuse_unless_largest(station, counts, table)?;
        }
        return Ok(Outcome::Series(series.maxima(Span::WholeYears)));
    }
    if record.must_be_series {
        let means = table.columns().iter().filter(|column| column.role == Role::Flow);
        let advice = means.map(|column| Advice::Column(Role::Peak, column.header.clone()));
        let problem = format!(
            "station {} has one flow a year, and the header does not say that it is the peak; \
             export the annual maxima, or the whole series",
            quoted(&station.id)
        );
        return Err(Error::foreign(&station.origin, problem).advising(advice));
    }
    match readings {
        Some(readings) => Ok(Outcome::Annual(readings)),
        None => {
            refuse_unless_largest(station, (series.years_with_several(), series.years()), table)?;
            Ok(Outcome::Series(series.maxima(Span::AnyYears)))
        }
    }
}

fn refuse_unless_largest(
    station: &Station,
    (repeated, years): (usize, usize),
    table: &Table,
) -> Result<(), Error> {
    if table.options.repeated_years == RepeatedYears::Largest {
        return Ok(());
    }
    let problem = format!(
        "station {} has several values for the same time in {repeated} of its {years} years",
        quoted(&station.id)
    );
    Err(Error::new(&station.origin, problem).advising([Advice::LargestOfEachYear]))
}

fn check_duration(maxima: &Maxima, station: &Station, table: &Table) -> Result<(), Error> {
    let has_flows = !maxima.peaks.is_empty() || !maxima.part_years.is_empty();
    if table.window().is_none() || maxima.is_daily || !has_flows {
        return Ok(());
    }
    let problem = format!(
        "station {} does not have a flow for each day, which --duration needs; give daily flows",
        quoted(&station.id)
    );
    Err(Error::new(&station.origin, problem))
}

/// Returns the part years.
fn add_maxima(
    maxima: Maxima,
    station: &mut Station,
    table: &Table,
    inventory: &mut Inventory,
) -> Vec<Year> {
    let name = table.name();
    let id = quoted(&station.id);
    let remarks = &mut inventory.remarks;
    if maxima.span == Span::WholeYears && table.window().is_none() {
        let note = "it is a time series, so its peaks are the maxima of each whole water year, which \
                    may lie below the instantaneous peaks; peaks_left_out lists the part years";
        remarks.note_on(name, note.into());
    }
    if let Some(months) = &maxima.season {
        let warning = format!(
            "{name}: station {id} has flows only in {months}, so its peaks are those of that season, \
             and not of the year"
        );
        remarks.warn("seasonal records", warning);
    }
    if let Some(first) = &maxima.first_repeat {
        let warning = format!(
            "{name}: station {id} has two flows for {first}, and {} in all are repeated; the largest \
             counts",
            skewmap_text::counted(maxima.repeats, "time")
        );
        remarks.warn("series with repeats", warning);
    }
    if maxima.negatives > 0 {
        remarks.note_on(name, "its negative flows are taken as marks for missing values".into());
    }
    let says_maxima = |header: &str| crate::cells::key(header).contains("max");
    let holds_means = table
        .columns()
        .iter()
        .any(|column| column.role == Role::Flow && !says_maxima(&column.header));
    if maxima.is_monthly && holds_means && !says_maxima(name) {
        let warning = format!(
            "{name}: station {id} has one flow a month; if those are means, their maxima lie far \
             below its floods"
        );
        remarks.warn("monthly series", warning);
    }
    let details = station.details_mut();
    details.peaks.extend(maxima.peaks);
    details.unread.extend(maxima.part_years.iter().map(|part| (Unread::PartYear, part.number())));
    maxima.part_years
}

/// A later choice only fills the years that the first `earlier` peaks lack.
fn keep_first_choices(
    earlier: usize,
    station: &mut Station,
    table: &Table,
    inventory: &mut Inventory,
) {
    if earlier == 0 {
        return;
    }
    let peaks = &mut station.details_mut().peaks;
    let mut later = peaks.split_off(earlier);
    later.retain(|peak| !peaks.iter().any(|kept| kept.year == peak.year && kept.flow.is_some()));
    if !later.is_empty() {
        let warning = format!(
            "{}: {} of station {} come from flows of its second choice, as `skewmap inspect` shows",
            table.name(),
            skewmap_text::counted(later.len(), "year"),
            quoted(&station.id)
        );
        inventory.remarks.warn("records of two kinds of flow", warning);
    }
    station.details_mut().peaks.extend(later);
}
