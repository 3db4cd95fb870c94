//! Guesses a table's layout. The guess must earn its answer, and in doubt it stops:
//!
//! 1. Every row and column has a role, or is named as unused.
//! 2. Rivals for a role stop it, unless their whole headers settle it.
//! 3. A column's cells must fit its role.
//! 4. A station needs a place, a value or a peak.
//!
//! The reading keeps the other two rules: a series has one path, and advice is tried before it is given.

mod account;
mod bare_table;
mod best_flow;
mod blocks;
mod cell_habits;
mod claims;
mod draft;
mod facts;
mod flows;
mod header;
mod heading;
mod ids;
mod numbers;
mod of_flows;
mod of_stations;
mod other_rows;
mod place_in_one_cell;
mod places;
mod roles;
mod sample;
mod selectors;
mod spread;
mod station_columns;
mod times;
mod title;
mod vocabulary;

pub(crate) use heading::{label_of, names_a_quantity};
pub(crate) use other_rows::RowRule;

use draft::Draft;
use header::Start;
use sample::looks_measured;

use crate::layout::binding::{Binding, header_parts};
use crate::sheet::Row;
use crate::{Error, Options, Sheet};

pub(crate) struct Guess {
    /// As far as it was understood, even if the guess stopped.
    pub(crate) binding: Binding,
    pub(crate) stop: Option<Error>,
    pub(crate) rule: RowRule,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

/// Of the ways to split one text, the one that shows a table best.
pub(crate) fn best_split<'a>(splits: &'a [Sheet], options: &Options) -> &'a Sheet {
    let merit = |sheet: &&Sheet| {
        let of_header = header::find(sheet, options).map(|(_, merit)| merit);
        let rows_of_numbers = sheet.rows().filter(|row| row.cells().skip(1).any(looks_measured));
        (of_header, rows_of_numbers.count())
    };
    // Of equals, the last is the greatest.
    splits.iter().rev().max_by_key(merit).unwrap_or(&splits[0])
}

/// How a table came to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Company {
    /// The user named it.
    Alone,
    /// It is one of several in a file that the user named.
    InFile,
    InFolder,
}

/// `sheet` is the head of the table, or `is_whole`.
pub(crate) fn guess(sheet: &Sheet, is_whole: bool, company: Company, options: &Options) -> Guess {
    let start = header::find(sheet, options).map(|(start, _)| start);
    let mut draft = match &start {
        Some(Start::Header(rows)) => {
            Draft::new(sheet, rows.clone(), header_parts(sheet, rows.clone()), is_whole, options)
        }
        Some(Start::Bare(first, names)) => without_header(sheet, *first, names, is_whole, options),
        None => from_first_row(sheet, is_whole, options),
    };
    let stop = match start {
        Some(_) => understand(&mut draft, company).err(),
        None => Some(draft.unknown()),
    };
    account::of_rows(&mut draft);
    let Draft { mut layout, header, rule, notes, warnings, .. } = draft;
    let columns = std::mem::take(&mut layout.columns);
    Guess { binding: Binding { columns, layout, header }, stop, rule, notes, warnings }
}

/// For a table that starts at the row `first`, with columns that look like these `names`.
fn without_header<'a>(
    sheet: &'a Sheet,
    first: usize,
    names: &[&str],
    is_whole: bool,
    options: &'a Options,
) -> Draft<'a> {
    let parts = names.iter().map(|&name| vec![name]).collect();
    let mut draft = Draft::new(sheet, first..first, parts, is_whole, options);
    let above = sheet.rows().take(first).filter(|row| !row.is_comment());
    let last_title = above.filter_map(|row| row.filled().next()).next_back();
    draft.layout.start_after = last_title.map(str::to_owned);
    let names = names.join(", ");
    draft.notes.push(format!("it has no header, and its columns are taken as {names}"));
    draft
}

/// For a table that is not understood, so that the user has a layout to start from.
fn from_first_row<'a>(sheet: &'a Sheet, is_whole: bool, options: &'a Options) -> Draft<'a> {
    let Some(first) = sheet.rows().find(|row| !row.is_comment()).or(sheet.rows().next()) else {
        return Draft::new(sheet, 0..0, Vec::new(), is_whole, options);
    };
    let is_header = !first.filled().all(looks_measured);
    let header = first.index..first.index + usize::from(is_header);
    let mut parts = header_parts(sheet, header.clone());
    parts.resize(first.width(), Vec::new());
    Draft::new(sheet, header, parts, is_whole, options)
}

fn understand(draft: &mut Draft, company: Company) -> Result<(), Error> {
    let has_no_data = draft.sample.rows().is_empty() && draft.sheet.shapes.is_none();
    if has_no_data && !draft.other_rows.is_empty() {
        return Err(draft.unknown());
    }
    blocks::number(draft);
    let rivals_for_time = roles::assign(draft)?;
    places::settle(draft)?;
    place_in_one_cell::find(draft);
    if of_stations::is_sure(draft) || !of_flows::settle(draft, rivals_for_time)? {
        of_stations::settle(draft, company == Company::InFolder)?;
    } else if company != Company::Alone {
        title::check_quantity(draft)?;
    }
    check_rows_above(draft)?;
    account::of_columns(draft);
    Ok(())
}

/// Rows of numbers above the header would be lost.
fn check_rows_above(draft: &Draft) -> Result<(), Error> {
    let is_data = |row: &Row| {
        let measured = row.filled().filter(|cell| looks_measured(cell)).count();
        !row.is_comment() && measured >= 2 && 2 * measured > row.filled().count()
    };
    let above: Vec<_> = draft.sheet.rows().take(draft.header.start).filter(is_data).collect();
    if above.len() < 3 {
        return Ok(());
    }
    let problem = "rows of numbers stand above the table's header; save each table as a file or a sheet of its own";
    Err(Error::new(above[0].origin(), problem))
}
