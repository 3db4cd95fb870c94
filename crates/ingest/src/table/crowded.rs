//! What else is in a table where a station has several values in many of its years.

use std::collections::{BTreeMap, HashSet};

use super::Table;
use super::entry::Entry;
use super::roles::key;
use super::vocabulary::names_a_quantity;
use crate::error::quoted;
use crate::{Error, Role};

/// The annual maxima of a time series.
pub(super) struct Maxima<'a> {
    pub(super) of_whole_years: Vec<Entry<'a>>,
    pub(super) part_years: Vec<i32>,
}

/// The cells that say when a row was measured.
fn moment<'a>(columns: &[usize], entry: &Entry<'a>) -> Vec<&'a str> {
    columns.iter().map(|&column| entry.row.cell(column)).collect()
}

fn time_columns(table: &Table) -> Vec<usize> {
    let is_time = |&column: &usize| match table.columns.role_of(column) {
        Some(role) => [Role::Date, Role::WaterYear, Role::Year, Role::Month].contains(&role),
        None => ["day", "dd", "doy", "week", "time", "hour", "hh", "minute"]
            .contains(&key(table.header.cell(column)).as_str()),
    };
    (0..table.header.width().min(200)).filter(is_time).collect()
}

/// None unless the rows run through the months in order, each at a time of its own.
pub(super) fn maxima_of_series<'a>(table: &Table<'a>, entries: &[Entry<'a>]) -> Option<Maxima<'a>> {
    let months: Vec<(i32, u32)> = entries
        .iter()
        .map(|entry| table.year_and_month(entry.row).ok().flatten().unwrap_or_default())
        .collect();
    let columns = time_columns(table);
    let moments: HashSet<_> = entries.iter().map(|entry| moment(&columns, entry)).collect();
    let [rises, falls] = [std::cmp::Ordering::Less, std::cmp::Ordering::Greater]
        .map(|way| months.windows(2).filter(|pair| pair[0].cmp(&pair[1]) == way).count());
    if 10 * moments.len() < 9 * entries.len() || 20 * rises.min(falls) > rises.max(falls) {
        return None;
    }

    let mut years: BTreeMap<i32, (Entry, u16, usize)> = BTreeMap::new();
    for (entry, (_, month)) in
        entries.iter().zip(months).filter(|(entry, _)| entry.peak.flow.is_some())
    {
        let (largest, months_seen, count) =
            years.entry(entry.when.water_year).or_insert((*entry, 0, 0));
        if entry.peak.flow > largest.peak.flow {
            *largest = *entry;
        }
        *months_seen |= 1 << month;
        *count += 1;
    }
    let median = |mut values: Vec<usize>| {
        values.sort_unstable();
        values.get(values.len() / 2).copied()
    };
    let usual_months = median(years.values().map(|year| year.1.count_ones() as usize).collect())?;
    let usual_count = median(years.values().map(|year| year.2).collect())?.min(30 * usual_months);
    // Floods over a threshold come a few times a year, in no fixed months.
    if usual_months < 12 && usual_count < 4 * usual_months.max(4) {
        return None;
    }
    let mut maxima = Maxima { of_whole_years: Vec::new(), part_years: Vec::new() };
    for (year, (mut largest, months_seen, count)) in years {
        if months_seen.count_ones() as usize >= usual_months && 10 * count >= 9 * usual_count {
            largest.peak.year = year;
            maxima.of_whole_years.push(largest);
        } else {
            maxima.part_years.push(year);
        }
    }
    Some(maxima)
}

/// Names the column that tells a station's rows apart, if there is one.
pub(super) fn error(
    table: &Table,
    id: &str,
    entries: &[Entry],
    (repeated, years): (usize, usize),
) -> Error {
    let times = time_columns(table);
    let tells_apart = |&column: &usize| {
        let values: HashSet<&str> = entries.iter().map(|entry| entry.row.cell(column)).collect();
        let by_year: HashSet<_> =
            entries.iter().map(|entry| (entry.row.cell(column), entry.peak.year)).collect();
        let by_moment: HashSet<_> =
            entries.iter().map(|entry| (entry.row.cell(column), moment(&times, entry))).collect();
        let is_series = entries.len() > 12 * years * values.len();
        let distinct = if is_series { by_moment.len() } else { by_year.len() };
        values.len() > 1 && 3 * values.len() <= entries.len() && 10 * distinct >= 8 * entries.len()
    };
    let may_tell = |&column: &usize| {
        !times.contains(&column)
            && matches!(table.columns.role_of(column), None | Some(Role::Name | Role::Region))
    };
    let remedy = match (0..table.header.width().min(200))
        .filter(may_tell)
        .find(tells_apart)
        .map(|column| table.header.cell(column))
    {
        Some(header) if table.columns.has(Role::Id) || names_a_quantity(header) => {
            format!(
                "the column {0} tells them apart, so keep only the rows of peak discharges; or if \
                 it names the gauges, give --id-column {0}",
                quoted(header)
            )
        }
        Some(header) => format!(
            "the column {0} tells them apart; if it names the gauges, give --id-column {0}",
            quoted(header)
        ),
        None => "if they are of several gauges, add a column of ids; if they are all its own \
                 floods, give --repeated-years largest"
            .to_owned(),
    };
    Error::new(
        entries[0].row.origin(),
        format!(
            "station {} has several values in {repeated} of its {years} years; {remedy}",
            quoted(id)
        ),
    )
}
