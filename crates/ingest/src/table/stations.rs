//! A table of stations, and what one row of any table says about its station.

use rayon::prelude::*;
use skewmap_hydro::StationDetails;

use super::Table;
use super::roles::snake_case;
use crate::cells::is_missing;
use crate::inventory::{Inventory, check_count};
use crate::sheet::Row;
use crate::{AreaUnit, Error, Role, Shape, Station};

/// Rows are read on all threads, this many at a time.
const BATCH: usize = 16_384;

pub(super) fn read(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    check_count(inventory.inputs.stations.len() + table.rows.len(), &table.sheet.name)?;
    let mut attributes = attribute_columns(table, inventory, |_| true);
    if table.options.skips_other_columns {
        let names = &inventory.inputs.attribute_names;
        let wanted = &table.options.attributes;
        attributes
            .retain(|&(_, number)| wanted.iter().any(|name| snake_case(name) == names[number]));
    }
    inventory.inputs.stations.reserve(table.rows.len());
    let mut batch = Vec::new();
    for rows in table.rows.chunks(BATCH) {
        rows.par_iter()
            .map(|&row| read_row(table, row, &attributes).ok())
            .collect_into_vec(&mut batch);
        for (&row, station) in rows.iter().zip(batch.drain(..)) {
            let station = station.ok_or_else(|| first_fault(table, &attributes))?;
            remark_on_row(table, row, &station, inventory);
            inventory.add(station)?;
        }
    }
    Ok(())
}

/// Reads the rows again in their order, so that the message does not depend on the threads.
fn first_fault(table: &Table, attributes: &[(usize, usize)]) -> Error {
    table.forget_units();
    let fault = table.rows.iter().find_map(|&row| read_row(table, row, attributes).err());
    fault
        .unwrap_or_else(|| Error::new(&table.sheet.name, "a column mixes units; convert it to one"))
}

fn remark_on_row(table: &Table, row: Row, station: &Station, inventory: &mut Inventory) {
    if station.id.is_empty() && table.columns.has(Role::Id) {
        inventory.remarks.warn(
            "rows without an id",
            format!("{}: the row has no id, and is numbered as a point of its own", row.origin()),
        );
    }
    for (role, skew) in [
        (Role::Skew, station.details().skew),
        (Role::UnbiasedSkew, station.details().unbiased_skew),
    ] {
        if let Some(column) =
            table.columns.get(role).filter(|_| skew.is_some_and(|skew| skew.abs() > 5.0))
        {
            let problem = "is implausible for a skew; blank it if it marks a missing value, or name another column with --skew-column";
            inventory
                .remarks
                .warn("implausible skews", table.fault(row, column, problem).to_string());
        }
    }
}

/// Columns without a role: their number in the table, and among all inputs' attributes.
pub(crate) fn attribute_columns(
    table: &Table,
    inventory: &mut Inventory,
    wanted: impl Fn(&str) -> bool,
) -> Vec<(usize, usize)> {
    let mut attributes: Vec<(usize, usize)> = Vec::new();
    for (column, header) in table.header.cells().enumerate().take(500) {
        let unused = match table.columns.role_of(column) {
            None
            | Some(
                Role::Year | Role::Month | Role::Date | Role::WaterYear | Role::Peak | Role::Codes,
            ) => true,
            Some(Role::Area) => table.options.area_unit.is_none(),
            Some(_) => false,
        };
        let name = snake_case(header);
        if unused && !name.is_empty() && wanted(&name) {
            let number = inventory.attribute_number(&name);
            if attributes.iter().all(|&(_, taken)| taken != number) {
                attributes.push((column, number));
            }
        }
    }
    attributes
}

/// The id is empty if the row has none.
pub(crate) fn read_row<'a>(
    table: &Table<'a>,
    row: Row<'a>,
    attributes: &[(usize, usize)],
) -> Result<Station, Error> {
    let mut station = Station::new(table.id(row).unwrap_or_default(), row.origin());
    let length = |role| {
        table.checked(
            row,
            role,
            |years| (0.0..=1e5).contains(&years),
            "is not a record length; give a number of years",
        )
    };
    let amount = |role| {
        table.checked(
            row,
            role,
            |value| value >= 0.0,
            "is negative; correct it, or leave the cell empty",
        )
    };
    let mut details = StationDetails {
        name: table.text(row, Role::Name).map(str::to_owned),
        region: table
            .text(row, Role::Region)
            .filter(|region| !is_missing(region))
            .map(str::to_owned),
        centroid: table.place(row, Role::CentroidLon, Role::CentroidLat)?,
        area_km2: area_km2(table, row)?,
        skew: table.any_number(row, Role::Skew)?,
        unbiased_skew: table.any_number(row, Role::UnbiasedSkew)?,
        skew_mse: amount(Role::SkewMse)?.filter(|&mse| mse > 0.0),
        years: length(Role::Years)?,
        effective_years: length(Role::EffectiveYears)?,
        first_year: table.year(row, Role::FirstYear)?,
        last_year: table.year(row, Role::LastYear)?,
        ..StationDetails::default()
    };
    station.value = table.any_number(row, Role::Value)?;
    station.weight = amount(Role::Weight)?;
    details.unused = unused(table, row)?;
    details.attributes = attributes
        .iter()
        .filter_map(|&(column, number)| Some((number, table.attribute(row, column)?)))
        .collect();
    match row.shape() {
        Some(Shape::Point(at)) => station.gauge = Some(at),
        Some(Shape::Unreferenced(x, y)) => station.xy = Some((x, y)),
        shape => {
            station.gauge = table.place(row, Role::Lon, Role::Lat)?;
            station.xy = table.any_number(row, Role::X)?.zip(table.any_number(row, Role::Y)?);
            if let Some(Shape::Basin { centroid, area_km2, number }) = shape {
                details.centroid.get_or_insert(centroid);
                details.area_km2.get_or_insert(area_km2);
                details.basin = Some(number);
            }
        }
    }
    station.details = details.into();
    Ok(station)
}

fn area_km2(table: &Table, row: Row) -> Result<Option<f64>, Error> {
    let units = [
        (Role::AreaKm2, Some(AreaUnit::Km2)),
        (Role::AreaMi2, Some(AreaUnit::Mi2)),
        (Role::Area, table.options.area_unit),
    ];
    for (role, unit) in units {
        let Some((column, unit)) = table.columns.get(role).zip(unit) else { continue };
        let area = table.checked(
            row,
            role,
            |area| area >= 0.0,
            "is negative; correct it, or leave the cell empty",
        )?;
        if table
            .unit(column)
            .is_some_and(|typed| typed != if unit == AreaUnit::Km2 { "km2" } else { "mi2" })
        {
            return Err(table.fault(row, column, "is not in the column's unit; convert it"));
        }
        if let Some(area) = area.filter(|&area| area > 0.0) {
            return Ok(Some(area * unit.km2()));
        }
    }
    Ok(None)
}

fn unused<'a>(table: &Table<'a>, row: Row<'a>) -> Result<Option<String>, Error> {
    let Some(column) = table.columns.get(Role::Used) else { return Ok(None) };
    match row.cell(column).to_lowercase().as_str() {
        "" | "true" | "t" | "yes" | "y" | "1" | "1.0" | "x" | "wahr" | "vrai" => Ok(None),
        "false" | "f" | "no" | "n" | "0" | "0.0" | "falsch" | "faux" => {
            Ok(Some(table.text(row, Role::Reason).unwrap_or("marked as not used").to_owned()))
        }
        _ => Err(table.fault(row, column, "is neither true nor false; write one of those")),
    }
}
