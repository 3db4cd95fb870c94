//! A table of stations, and what one row of any table says about its station.

use std::sync::atomic::{AtomicUsize, Ordering};

use skewmap_hydro::StationDetails;

use super::checked_basins::CheckedBasins;
use super::rows::Carried;
use super::values::Line;
use super::{Setting, Table};
use crate::cells::number::Number;
use crate::cells::unit::flow_unit;
use crate::cells::{is_missing, key, snake_case};
use crate::inventory::Inventory;
use crate::layout::role::Keys;
use crate::limits::check_count;
use crate::made_up_id::{is_counter_name, made_up_id};
use crate::remarks::Remarks;
use crate::{AreaUnit, Attribute, Error, Role, Shape, Sheet, Station};

/// Turns rows into stations.
pub(crate) struct RowReader {
    /// The columns that are carried into the outputs: their place in the table, and their number
    /// among all inputs' attributes.
    attributes: Vec<(usize, usize)>,
    /// Those of them that are the value or the weight, whose numbers need not be kept twice.
    repeated: Vec<usize>,
    /// The columns that tell apart the rows of one place.
    content: Vec<usize>,
    checked_basins: Option<CheckedBasins>,
}

/// Returns the number of rows.
pub(super) fn read(
    table: &Table,
    setting: Setting,
    inventory: &mut Inventory,
) -> Result<usize, Error> {
    let reader = RowReader::new(table, !table.options.skips_other_columns, inventory);
    let first = inventory.inputs.stations.len();
    let rows = table.raw.count_lines()?.saturating_sub(table.binding.header.end);
    check_count(first + rows, table.name())?;
    let carried_columns = reader.attributes.len() - reader.repeated.len();
    if table.has_details || carried_columns > 0 {
        inventory.held.add_described(rows, carried_columns, table.name())?;
    }
    inventory.inputs.stations.reserve(rows);
    // A fault is sought again in the rows' order, so that its message does not depend on the threads.
    if table.carries_down() || read_in_parallel(table, &reader, inventory).is_err() {
        inventory.inputs.stations.truncate(first);
        table.conventions.forget_units();
        let mut carried = Carried::default();
        table.raw.in_turn(|sheet, is_last| {
            let Inventory { inputs, remarks, .. } = inventory;
            reader.part(table, (sheet, is_last), &mut carried, remarks, &mut inputs.stations)
        })?;
    }
    let stations = &mut inventory.inputs.stations[first..];
    if is_aside(table, setting, stations) {
        for station in stations.iter_mut() {
            station.details_mut().is_aside = true;
        }
    }
    Ok(stations.len())
}

fn read_in_parallel(
    table: &Table,
    reader: &RowReader,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let usual_count = AtomicUsize::new(0);
    let guessed = table.raw.in_parallel(
        |sheet, is_last| {
            let mut stations = Vec::with_capacity(usual_count.load(Ordering::Relaxed));
            let mut remarks = Remarks::default();
            let mut carried = Carried::default();
            reader.part(table, (sheet, is_last), &mut carried, &mut remarks, &mut stations)?;
            usual_count.fetch_max(stations.len(), Ordering::Relaxed);
            Ok((stations, remarks))
        },
        |_, (mut stations, remarks)| {
            inventory.inputs.stations.append(&mut stations);
            inventory.remarks.absorb(remarks);
            Ok(())
        },
    )?;
    inventory.remarks.warn_of_encoding(table.name(), guessed);
    Ok(())
}

/// A side table or a legend may add to stations, but is no reason for one to exist.
fn is_aside(table: &Table, setting: Setting, stations: &[Station]) -> bool {
    let gives_reason = table.raw.head.shapes.iter().flatten().any(Option::is_some)
        || table.has_any(&Role::PLACES)
        || table.has_any(&[Role::Skew, Role::UnbiasedSkew, Role::Value]);
    let has_digit = |station: &Station| station.id.contains(|c: char| c.is_ascii_digit());
    let has_numbers = || {
        let cells =
            table.raw.head.rows().skip(table.binding.header.end).flat_map(|row| row.cells());
        cells.take(1000).any(|cell| Number::parse(cell).is_some())
    };
    !gives_reason && (setting.among_others || !stations.iter().any(has_digit) && !has_numbers())
}

impl RowReader {
    /// Without `carries_all`, only the columns that the options ask for are carried.
    pub(crate) fn new(table: &Table, carries_all: bool, inventory: &mut Inventory) -> Self {
        let options = table.options;
        let wanted: Vec<String> = options.attributes.iter().map(|name| snake_case(name)).collect();
        let mut attributes: Vec<(usize, usize)> = Vec::new();
        let mut repeated = Vec::new();
        let mut content = Vec::new();
        for (place, column) in table.columns().iter().enumerate() {
            if !column.role.is_of_place() && !is_counter_name(&column.header) {
                content.push(place);
            }
            let name = snake_case(&column.header);
            let is_carried = match column.role {
                Role::Attribute => true,
                Role::Area => options.area_unit.is_none(),
                Role::Unused | Role::Peak | Role::Flow => false,
                _ if table.binding.header.len() != 1 => false,
                role => {
                    let is_named = |(_, named): &(Role, String)| key(named) == key(&column.header);
                    role.rank(&Keys::of(&column.header)).is_none()
                        && !options.columns.iter().any(is_named)
                }
            };
            let area_unit = match column.role {
                Role::AreaKm2 => Some(AreaUnit::Km2),
                Role::AreaMi2 => Some(AreaUnit::Mi2),
                Role::Area => options.area_unit,
                _ => None,
            };
            if let Some(unit) = area_unit.filter(|_| !(carries_all && is_carried)) {
                let name = if name.is_empty() { column.role.name().into() } else { name.clone() };
                inventory.inputs.area_columns.entry(name).or_insert(unit.km2());
            }
            let is_asked_for =
                wanted.contains(&name) && (is_carried || column.role == Role::Unused);
            if name.is_empty()
                || attributes.len() == 500
                || !(carries_all && is_carried || is_asked_for)
            {
                continue;
            }
            let number = inventory.inputs.attribute_number(&name);
            if attributes.iter().any(|&(_, taken)| taken == number) {
                continue;
            }
            attributes.push((place, number));
            let roles = &table.blocks()[0].1;
            if roles.of(Role::Value) == [place] && !is_asked_for {
                inventory.inputs.value_attribute = Some(number);
                repeated.push(place);
            } else if roles.of(Role::Weight) == [place] && !is_asked_for {
                inventory.inputs.weight_attribute = Some(number);
                repeated.push(place);
            }
        }
        let checked_basins = CheckedBasins::of(table, &attributes);
        Self { attributes, repeated, content, checked_basins }
    }

    pub(super) fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    fn part(
        &self,
        table: &Table,
        part: (&Sheet, bool),
        carried: &mut Carried,
        remarks: &mut Remarks,
        stations: &mut Vec<Station>,
    ) -> Result<(), Error> {
        let has_ids = table.has(Role::Id);
        let blocks = table.blocks();
        let blocks = &blocks[usize::from(blocks.len() > 1)..];
        let selects = table.selects_rows();
        table.each_row(part, carried, remarks, |row, carried, remarks| {
            for (block, roles) in blocks {
                let line = Line { table, row, roles, carried };
                if *block > 0 && line.is_blank_in(*block) || selects && line.choice().is_none() {
                    continue;
                }
                let mut station = self.station(line)?;
                if station.id.is_empty() {
                    station.id = self.made_up_id(&station, line);
                    if has_ids {
                        let warning = format!(
                            "{}: the row has no id, and is a point of its own, {}",
                            station.origin, station.id
                        );
                        remarks.warn("rows without an id", warning);
                    }
                }
                warn_of_wild_skew(line, &station, remarks);
                stations.push(station);
            }
            Ok(())
        })
    }

    pub(super) fn made_up_id(&self, station: &Station, line: Line) -> compact_str::CompactString {
        made_up_id(station, self.content.iter().map(|&column| line.row.cell(column)))
    }

    /// The id is empty if the row has none.
    pub(crate) fn station(&self, line: Line) -> Result<Station, Error> {
        let mut station = Station::new(line.id().unwrap_or_default(), line.row.origin());
        if line.table.has_details {
            station.details = details(line)?.into();
        }
        station.value = line.any_number(Role::Value)?;
        station.weight = line.amount(Role::Weight)?;
        for &(column, number) in &self.attributes {
            let Some(value) = line.attribute(column) else { continue };
            if !(matches!(value, Attribute::Number(_)) && self.repeated.contains(&column)) {
                let attributes = &mut station.details_mut().attributes;
                attributes.reserve_exact(self.attributes.len() - attributes.len());
                attributes.push((number, value));
            }
        }
        match line.row.shape() {
            Some(Shape::Point(at)) => station.gauge = Some(at),
            Some(Shape::Unreferenced(x, y)) => station.xy = Some((x, y)),
            shape => {
                station.gauge = line.place(Role::Lon, Role::Lat)?;
                if station.gauge.is_none() {
                    station.gauge = line.place_in_one_cell()?;
                }
                station.xy = line.xy()?;
                if let Some(Shape::Basin { centroid, area_km2, number }) = shape {
                    let details = station.details_mut();
                    details.centroid.get_or_insert(centroid);
                    details.area_km2.get_or_insert(area_km2);
                    details.basin = Some(number);
                }
            }
        }
        if let Some(checked) = &self.checked_basins {
            checked.heed(line, &mut station);
        }
        if let Some(cell) = line.present(Role::GridReference) {
            station.details_mut().grid_reference = Some(cell.text.into());
        }
        Ok(station)
    }
}

fn details(line: Line) -> Result<StationDetails, Error> {
    let length = |role| {
        let problem = "is not a record length; give a number of years";
        line.checked(role, |years| (0.0..=1e5).contains(&years), problem)
    };
    let mut details = StationDetails {
        name: line.text(Role::Name).map(str::to_owned),
        region: line.text(Role::Region).filter(|region| !is_missing(region)).map(str::to_owned),
        centroid: line.place(Role::CentroidLon, Role::CentroidLat)?,
        area_km2: area_km2(line)?,
        skew: line.any_number(Role::Skew)?,
        unbiased_skew: line.any_number(Role::UnbiasedSkew)?,
        skew_mse: line.amount(Role::SkewMse)?.filter(|&mse| mse > 0.0),
        years: length(Role::Years)?,
        effective_years: length(Role::EffectiveYears)?,
        first_year: line.year(Role::FirstYear)?,
        last_year: line.year(Role::LastYear)?,
        ..StationDetails::default()
    };
    // In a table of flows, these two are said of each flow.
    if !line.table.has_flows() {
        details.unused = line.unused()?;
        details.flow_unit = line.text(Role::FlowUnit).and_then(|text| flow_unit(&key(text)));
    }
    Ok(details)
}

fn area_km2(line: Line) -> Result<Option<f64>, Error> {
    let units = [
        (Role::AreaKm2, Some(AreaUnit::Km2)),
        (Role::AreaMi2, Some(AreaUnit::Mi2)),
        (Role::Area, line.table.options.area_unit),
    ];
    for (role, unit) in units {
        let Some((cell, unit)) = line.cell(role).zip(unit) else { continue };
        let area = line.amount(role)?;
        let own = if unit == AreaUnit::Km2 { "km2" } else { "mi2" };
        if Number::parse(cell.text).and_then(|number| number.unit).is_some_and(|typed| typed != own)
        {
            return Err(line.fault(cell, "is not in the column's unit; convert it"));
        }
        if let Some(area) = area.filter(|&area| area > 0.0) {
            return Ok(Some(area * unit.km2()));
        }
    }
    Ok(None)
}

fn warn_of_wild_skew(line: Line, station: &Station, remarks: &mut Remarks) {
    let Some(details) = station.details.get() else { return };
    for (role, skew) in [(Role::Skew, details.skew), (Role::UnbiasedSkew, details.unbiased_skew)] {
        if let Some(cell) = line.cell(role).filter(|_| skew.is_some_and(|skew| skew.abs() > 5.0)) {
            let problem = "is implausible for a skew; blank it if it marks a missing value, or name \
                           another column with --skew-column";
            remarks.warn("implausible skews", line.fault(cell, problem).to_string());
        }
    }
}
