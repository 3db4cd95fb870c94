//! A sheet into stations and peaks.

mod body;
pub(crate) mod header;
mod peaks;
pub(crate) mod roles;
mod stations;
mod values;

use header::Columns;
pub(crate) use values::Table;

use crate::inventory::Inventory;
use crate::usgs::results;
use crate::{Error, Options, Role, Sheet};

const PLACES: [Role; 3] = [Role::Lon, Role::X, Role::CentroidLon];
const VALUES: [Role; 3] = [Role::Skew, Role::UnbiasedSkew, Role::Value];

/// Tells the table's layout from its header, and adds its records.
pub(crate) fn read(
    sheet: &Sheet,
    file_stem: &str,
    options: &Options,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let unknown = |row: Option<crate::sheet::Row>| {
        let found = header::list(row.into_iter().flat_map(|row| row.filled()));
        let problem = format!(
            "no table of stations or peaks is recognised among {found}; it needs a header with columns such as \
             id, lon, lat and skew, or id, year and peak, or else --id-column and the like to name them"
        );
        Error::foreign(row.map_or(sheet.name.clone(), |row| row.origin().to_string()), problem)
    };
    let (header, _) = header::find(sheet, options)
        .ok_or_else(|| unknown(sheet.rows().find(|row| !row.is_comment())))?;
    let columns = Columns::of(header, options);
    let is_long = columns.has(Role::Peak) && columns.has_time();
    let has_year_columns =
        header.cells().filter_map(peaks::year_of_header).count() >= 3 && !columns.has_any(&VALUES);
    let has_stations = columns.has(Role::Id)
        || columns.has_any(&PLACES)
        || columns.has_any(&VALUES)
        || sheet.shapes.is_some();
    if !(is_long
        || has_stations
        || has_year_columns
        || columns.has_time() && header.filled().count() > 1)
    {
        return Err(unknown(Some(header)));
    }
    columns.check(header)?;
    let rows = body::data_rows(sheet, header, &columns, inventory)?;
    if rows.is_empty() {
        return Err(Error::foreign(
            header.origin(),
            "the table has a header but no rows; export it again",
        ));
    }
    inventory.headers.extend(header.filled().take(500).map(str::to_owned));
    if columns.has(Role::Area)
        && options.area_unit.is_none()
        && !columns.has_any(&[Role::AreaKm2, Role::AreaMi2])
    {
        inventory.remarks.note(format!(
            "{}: the area column has no unit, and is not used; give --area-unit km2 or mi2",
            header.origin()
        ));
    }

    let table = Table::new(sheet, header, columns, rows, options);
    if results::is_table(&table) {
        results::read_table(&table, inventory)
    } else if is_long {
        peaks::read_long(&table, file_stem, inventory)
    } else if has_year_columns {
        peaks::read_year_columns(&table, inventory)
    } else if has_stations {
        read_stations(&table, inventory)
    } else {
        peaks::read_station_columns(&table, inventory)
    }
}

fn read_stations(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    let ids: Vec<&str> =
        table.rows.iter().take(100).filter_map(|&row| table.text(row, Role::Id)).collect();
    let repeats = ids.iter().enumerate().filter(|&(i, id)| ids[..i].contains(id)).count();
    if repeats * 2 > ids.len() && table.columns.has_time() != table.columns.has(Role::Peak) {
        let lacking = if table.columns.has_time() {
            "peaks; name it with --peak-column"
        } else {
            "years or dates; name it with --year-column"
        };
        let problem = format!(
            "the ids repeat as in a table of peaks, but none of {} is known as the column of {lacking}",
            header::list(table.header.filled())
        );
        return Err(Error::new(table.header.origin(), problem));
    }
    let attributes = stations::attribute_columns(table, inventory, |_| true);
    for &row in &table.rows {
        let station = stations::read_row(table, row, &attributes)?;
        if station.id.is_empty() && table.columns.has(Role::Id) {
            inventory.remarks.warn(
                "rows without an id",
                format!(
                    "{}: the row has no id, and is numbered as a point of its own",
                    row.origin()
                ),
            );
        }
        inventory.add(station)?;
    }
    Ok(())
}
