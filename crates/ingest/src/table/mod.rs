//! A sheet into stations and peaks.

mod body;
mod crowded;
mod entry;
pub(crate) mod header;
pub(crate) mod headerless;
mod layout;
mod long;
pub(crate) mod roles;
mod selectors;
pub(crate) mod stations;
mod values;
mod vocabulary;
mod wide;

use header::Columns;
use layout::{Contents, Layout};
pub(crate) use values::Table;

use crate::error::quoted;
use crate::inventory::Inventory;
use crate::sheet::Row;
use crate::{Error, Options, Role, Sheet};

/// Where a sheet came from.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// What its station is called, if it holds the peaks of one and gives no id.
    pub(crate) station: &'a str,
    /// Whether it was found in a folder, rather than named.
    pub(crate) in_folder: bool,
}

/// Gives a header to a table of years and peaks that has none.
pub(crate) fn supply_header(sheet: &mut Sheet, options: &Options, inventory: &mut Inventory) {
    if header::find(sheet, options).is_none()
        && let Some(names) = headerless::names(sheet)
    {
        inventory.remarks.note(format!(
            "{} has no header, and its columns are taken as {}",
            sheet.name,
            names.join(", ")
        ));
        sheet.put_header(names);
    }
}

/// Whether it holds the peaks of one station, and gives no id.
pub(crate) fn is_one_record(sheet: &Sheet, options: &Options) -> bool {
    header::find(sheet, options).is_some_and(|(header, _)| {
        let columns = Columns::of(header, options);
        columns.has(Role::Peak) && columns.has_time() && !columns.has(Role::Id)
    })
}

/// A table whose layout is known.
pub(crate) struct Understood<'a> {
    pub(crate) table: Table<'a>,
    layout: Layout,
    source: Source<'a>,
}

impl Understood<'_> {
    /// Adds its records.
    pub(crate) fn read(&self, inventory: &mut Inventory) -> Result<(), Error> {
        let table = &self.table;
        match self.layout {
            Layout::Stations => stations::read(table, inventory),
            Layout::RowForEachPeak => long::read(table, self.source.station, inventory),
            Layout::ColumnForEachYear => wide::read_year_columns(table, inventory),
            Layout::ColumnForEachStation => wide::read_station_columns(table, inventory),
        }
    }
}

/// Finds a sheet's header, its rows of data and their layout.
pub(crate) fn understand<'a>(
    sheet: &'a Sheet,
    source: Source<'a>,
    options: &'a Options,
    inventory: &mut Inventory,
) -> Result<Understood<'a>, Error> {
    let is_layer = sheet.shapes.is_some();
    let (header, _) = header::find(sheet, options)
        .ok_or_else(|| unknown(sheet, sheet.rows().find(|row| !row.is_comment())))?;
    let mut columns = Columns::of(header, options);
    // A note or a boundary among the inputs has a word or a field that looks like an id.
    let is_prose = sheet.delimiter == Some(' ')
        && columns.roles().all(|role| matches!(role, Role::Id | Role::Name));
    let is_outline = source.in_folder
        && is_layer
        && columns.roles().all(|role| role == Role::Name)
        && sheet.has_basins();
    if Layout::of(header, &columns, is_layer).is_none()
        || source.in_folder && is_prose
        || is_outline
    {
        return Err(unknown(sheet, Some(header)));
    }
    let rows = body::data_rows(sheet, header, &columns, inventory)?;
    if rows.is_empty() {
        return Err(Error::empty(
            &sheet.name,
            "the table has a header but no rows; export it again",
        ));
    }
    let contents = Contents::new(header, &rows);
    contents.correct(&mut columns);
    let layout =
        Layout::of(header, &columns, is_layer).ok_or_else(|| unknown(sheet, Some(header)))?;

    let reading = inventory.begin(&sheet.name, layout.name());
    reading.rows = rows.len();
    for (column, name) in header.cells().enumerate().take(500).filter(|(_, name)| !name.is_empty())
    {
        let role = columns.roles().find(|&role| columns.get(role) == Some(column));
        reading.columns.push((name.to_owned(), role));
    }
    columns.check(header)?;
    contents.check(layout, &columns)?;
    inventory.headers.extend(header.filled().take(500).map(str::to_owned));
    remark_on_columns(sheet, header, &columns, layout, options, inventory);

    Ok(Understood { table: Table::new(sheet, header, columns, rows, options), layout, source })
}

fn unknown(sheet: &Sheet, row: Option<Row>) -> Error {
    let found = header::list(row.into_iter().flat_map(|row| row.filled()));
    let remedy = if row.is_some_and(headerless::starts_with_data) {
        "add a first line that names the columns, such as id, year and peak, or id, lon, lat and skew"
    } else {
        "it needs a header with columns such as id, lon, lat and skew, or id, year and peak, or else --id-column and the like to name them"
    };
    let place = row.map_or(sheet.name.clone(), |row| row.origin().to_string());
    Error::foreign(
        place,
        format!("no table of stations or peaks is recognised among {found}; {remedy}"),
    )
}

/// Says which columns were taken for the id, the year and the value, unless they have the standard names.
fn remark_on_columns(
    sheet: &Sheet,
    header: Row,
    columns: &Columns,
    layout: Layout,
    options: &Options,
    inventory: &mut Inventory,
) {
    let first_of = |roles: &[Role]| {
        roles.iter().find_map(|&role| Some((role, header.cell(columns.get(role)?))))
    };
    let mut used = vec![first_of(&[Role::Id])];
    match layout {
        Layout::Stations => used.push(first_of(&[Role::UnbiasedSkew, Role::Skew])),
        _ => used.extend([
            first_of(&[Role::WaterYear, Role::Date, Role::Year]),
            first_of(&[Role::Peak]),
        ]),
    }
    let used: Vec<(Role, &str)> = used.into_iter().flatten().collect();
    if used
        .iter()
        .any(|&(role, name)| roles::snake_case(name) != role.name() && !columns.was_named(role))
    {
        let each: Vec<String> = used
            .iter()
            .map(|(role, name)| format!("{} from {}", role.name(), quoted(name)))
            .collect();
        inventory.remarks.note_on(&sheet.name, each.join(", "));
    }
    if columns.has(Role::Area)
        && options.area_unit.is_none()
        && !columns.has_any(&[Role::AreaKm2, Role::AreaMi2])
    {
        inventory.remarks.note_on(
            &sheet.name,
            "the area column has no unit, and is not used; give --area-unit km2 or mi2".into(),
        );
    }
}
