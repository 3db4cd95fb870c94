//! A table of stations, and what one row of any table says about its station.

use super::Table;
use super::roles::snake_case;
use crate::cells::is_missing;
use crate::inventory::{Inventory, check_count};
use crate::sheet::Row;
use crate::{AreaUnit, Error, Role, Shape, Station};

pub(super) fn read(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    check_count(inventory.inputs.stations.len() + table.rows.len(), &table.sheet.name)?;
    let attributes = attribute_columns(table, inventory, |_| true);
    inventory.inputs.stations.reserve(table.rows.len());
    for &row in &table.rows {
        let station = read_row(table, row, &attributes)?;
        if station.id.is_empty() && table.columns.has(Role::Id) {
            inventory.remarks.warn(
                "rows without an id",
                format!(
                    "{}: the row has no id, and is numbered as a point of its own",
                    row.origin()
                ),
            );
        }
        for (role, skew) in
            [(Role::Skew, station.skew), (Role::UnbiasedSkew, station.unbiased_skew)]
        {
            if let Some(column) =
                table.columns.get(role).filter(|_| skew.is_some_and(|skew| skew.abs() > 5.0))
            {
                let problem = "is implausible for a skew; blank it if it marks a missing value, or name another column with --skew-column";
                inventory
                    .remarks
                    .warn("implausible skews", table.fault(row, column, problem).to_string());
            }
        }
        inventory.add(station)?;
    }
    Ok(())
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
    station.name = table.text(row, Role::Name).map(str::to_owned);
    station.region =
        table.text(row, Role::Region).filter(|region| !is_missing(region)).map(str::to_owned);
    station.centroid = table.place(row, Role::CentroidLon, Role::CentroidLat)?;
    station.area_km2 = area_km2(table, row)?;
    station.skew = table.any_number(row, Role::Skew)?;
    station.unbiased_skew = table.any_number(row, Role::UnbiasedSkew)?;
    station.skew_mse = amount(Role::SkewMse)?.filter(|&mse| mse > 0.0);
    station.years = length(Role::Years)?;
    station.effective_years = length(Role::EffectiveYears)?;
    station.first_year = table.year(row, Role::FirstYear)?;
    station.last_year = table.year(row, Role::LastYear)?;
    station.value = table.any_number(row, Role::Value)?;
    station.weight = amount(Role::Weight)?;
    station.unused = unused(table, row)?;
    station.attributes = attributes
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
                station.centroid.get_or_insert(centroid);
                station.area_km2.get_or_insert(area_km2);
                station.basin = Some(number);
            }
        }
    }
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
