//! A table with a row for each peak.

use std::collections::HashMap;

use skewmap_hydro::Unread;

use super::entry::{Entry, check_sign, read_peak, repeated_years};
use super::roles::{key, snake_case};
use super::stations::{attribute_columns, read_row};
use super::{Table, crowded, selectors};
use crate::cells::codes;
use crate::error::quoted;
use crate::inventory::{Inventory, check_count};
use crate::peak_years::is_crowded;
use crate::sheet::Row;
use crate::{Error, RepeatedYears, Role, Station};

/// One station's rows.
struct Record<'a> {
    id: &'a str,
    first_row: Row<'a>,
    entries: Vec<Entry<'a>>,
    unread: Vec<(Unread, i32)>,
}

/// Without ids, the table holds one station, which is called `own_name`.
pub(super) fn read<'a>(
    table: &Table<'a>,
    own_name: &'a str,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let Some(peak_column) = table.columns.get(Role::Peak) else { return Ok(()) };
    let mut records = gather(table, peak_column, own_name, inventory)?;
    let is_series = take_maxima_of_series(table, &mut records, inventory);
    if !is_series {
        choose_years(table, &mut records, inventory);
    }
    for record in records.iter().filter(|_| table.options.repeated_years == RepeatedYears::Stop) {
        let (repeated, years) = repeated_years(&record.entries, |entry| entry.peak.year);
        if is_crowded(repeated, years) {
            return Err(crowded::error(table, record.id, &record.entries, (repeated, years)));
        }
    }

    let attributes = attribute_columns(table, inventory, |name| {
        table.options.attributes.iter().any(|wanted| snake_case(wanted) == name)
    });
    for Record { id, first_row, entries, unread } in records {
        let station_at = |row| {
            let mut station = read_row(table, row, &attributes)?;
            (station.id, station.details_mut().among_peaks) = (id.into(), true);
            Ok::<_, Error>(station)
        };
        let mut first = station_at(first_row)?;
        first.details_mut().unread = unread;
        inventory.add(first)?;
        for Entry { row, peak, .. } in entries {
            let mut peak = check_sign(table, row, peak_column, peak)?;
            let (codes, unknown) = codes::parse(table.text(row, Role::Codes).unwrap_or_default());
            if let Some(unknown) = unknown {
                let warning = format!(
                    "{}: {} is not a USGS peak code, and has no effect",
                    row.origin(),
                    quoted(unknown)
                );
                inventory.remarks.warn("unknown codes", warning);
            }
            peak.codes = peak.codes | codes;
            let mut station = station_at(row)?;
            station.details_mut().peaks.push(peak);
            inventory.add(station)?;
        }
    }
    read_rdb_names(table, inventory)
}

fn gather<'a>(
    table: &Table<'a>,
    peak_column: usize,
    own_name: &'a str,
    inventory: &mut Inventory,
) -> Result<Vec<Record<'a>>, Error> {
    let selectors = selectors::find(table);
    let mut records = Vec::new();
    let mut places = HashMap::new();
    let mut others = 0;
    for &row in &table.rows {
        let id = match table.columns.get(Role::Id) {
            Some(column) => table.id(row).ok_or_else(|| {
                table.fault(row, column, "is empty; give every peak its station's id")
            })?,
            None => table.text(row, Role::Name).unwrap_or(own_name),
        };
        let place = *places.entry(id).or_insert(records.len());
        if place == records.len() {
            check_count(place + 1, row.origin())?;
            records.push(Record { id, first_row: row, entries: Vec::new(), unread: Vec::new() });
        }
        if selectors.iter().any(|selector| selector.unwanted.contains(&row.cell(selector.column))) {
            others += 1;
        } else if let Some(when) = table.when(row)? {
            records[place].entries.push(Entry {
                row,
                when,
                peak: read_peak(table, row, peak_column, when.water_year)?,
            });
        } else {
            inventory.remarks.warn(
                "peaks without a year",
                format!("{}: the peak has no year or date, and is left out", row.origin()),
            );
            records[place].unread.push((Unread::Undated, row.origin().number as i32));
        }
    }
    if others > 0 {
        let by: Vec<String> =
            selectors.iter().map(|selector| quoted(table.header.cell(selector.column))).collect();
        let what = format!(
            "rows of water levels or minima are not peak discharges, as {} shows",
            by.join(" and ")
        );
        if others == table.rows.len() {
            return Err(Error::foreign(
                &table.sheet.name,
                format!("all its {what}; export the maximum discharges"),
            ));
        }
        inventory.remarks.note(format!("{}: {others} {what}, and are left out", table.sheet.name));
    }
    Ok(records)
}

/// Returns whether there was any.
fn take_maxima_of_series<'a>(
    table: &Table<'a>,
    records: &mut [Record<'a>],
    inventory: &mut Inventory,
) -> bool {
    let mut series = 0;
    let mut part_years = 0;
    for record in records {
        let (repeated, years) = repeated_years(&record.entries, |entry| entry.when.water_year);
        if 2 * repeated > years
            && let Some(maxima) = crowded::maxima_of_series(table, &record.entries)
        {
            series += 1;
            part_years += maxima.part_years.len();
            record.entries = maxima.of_whole_years;
            record
                .unread
                .extend(maxima.part_years.into_iter().map(|year| (Unread::PartYear, year)));
        }
    }
    if series > 0 {
        inventory.remarks.note(format!(
            "{} is a time series, so its peaks are the maxima of each whole water year, which may \
             lie below the instantaneous peaks; part years left out: {part_years}",
            table.sheet.name
        ));
    }
    series > 0
}

/// Maxima of calendar years would collide if they were put into water years, and the reverse.
fn choose_years(table: &Table, records: &mut [Record], inventory: &mut Inventory) {
    let count = |year_of: fn(&Entry) -> i32| {
        records.iter().map(|record| repeated_years(&record.entries, year_of).0).sum::<usize>()
    };
    let by_water = count(|entry| entry.when.water_year);
    let by_calendar = count(|entry| entry.when.calendar_year);
    let has_dates = table.columns.has(Role::Date);
    let is_canadian = table
        .header
        .cells()
        .any(|header| ["peakcode", "peakcodeen", "sumstat"].contains(&key(header).as_str()));
    let is_by_calendar = match table.options.water_year_start {
        Some(_) => false,
        None if has_dates => by_calendar == 0 && (by_water >= 2 || is_canadian),
        None => by_calendar <= by_water,
    };
    let name = &table.sheet.name;
    if is_by_calendar {
        for entry in records.iter_mut().flat_map(|record| &mut record.entries) {
            entry.peak.year = entry.when.calendar_year;
        }
        if has_dates && by_water > 0 {
            inventory.remarks.note(format!(
                "{name} has one peak to each calendar year, and is read so; --water-year-start 10 \
                 would put them into water years"
            ));
        }
    } else if by_calendar < by_water {
        inventory.remarks.warn(
            "tables of calendar years",
            format!("{name}: if these are calendar-year peaks, give --water-year-start 1"),
        );
    }
}

/// An NWIS peak file names its stations only in comments: `#  USGS 01594440 PATUXENT RIVER`.
fn read_rdb_names(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    for row in table.sheet.rows().filter(|row| row.is_comment() && row.width() == 1) {
        let site = row.cell(0).strip_prefix("USGS ").and_then(|site| site.split_once(' '));
        let is_number = |id: &str| id.len() >= 8 && id.bytes().all(|digit| digit.is_ascii_digit());
        if let Some((id, name)) = site.filter(|(id, _)| is_number(id)) {
            let mut station = Station::new(id, row.origin());
            (station.details_mut().name, station.details_mut().among_peaks) =
                (Some(name.trim().to_owned()), true);
            inventory.add(station)?;
        }
    }
    Ok(())
}
