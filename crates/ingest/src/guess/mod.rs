//! Guesses a table's layout. The guess must earn its answer, and in doubt it stops:
//!
//! 1. Every row and column has a role, or is named as unused.
//! 2. Rivals for a role stop it, unless their whole headers settle it.
//! 3. A column's cells must fit its role.
//! 4. A station needs a place, a value or a peak.
//!
//! The reading keeps the other two rules: a series has one path, and advice is tried before it is given.

mod account;
mod cell_habits;
mod claims;
mod draft;
mod facts;
mod flows;
mod header;
mod heading;
mod other_rows;
mod places;
mod roles;
mod sample;
mod selectors;
mod spread;
mod vocabulary;

pub(crate) use heading::{label_of, names_a_quantity};
pub(crate) use other_rows::RowRule;

use claims::Strength;
use draft::Draft;
use header::Start;
use vocabulary::Sense;

use crate::cells::key;
use crate::error::list;
use crate::layout::Layout;
use crate::layout::binding::{Binding, header_parts};
use crate::{Error, Options, Role, Sheet};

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
        let regular = sheet
            .rows()
            .filter(|row| row.width() > 1 && row.cells().skip(1).any(sample::looks_measured));
        (header::find(sheet, options).map(|(_, merit)| merit), regular.count())
    };
    // Of equals, the last is the greatest.
    splits.iter().rev().max_by_key(merit).unwrap_or(&splits[0])
}

/// `sheet` is the head of the table, or `is_whole`. `in_folder` says that no one named its file.
pub(crate) fn guess(sheet: &Sheet, is_whole: bool, in_folder: bool, options: &Options) -> Guess {
    let start = header::find(sheet, options).map(|(start, _)| start);
    let mut draft = match &start {
        Some(Start::Header(rows)) => {
            Draft::new(sheet, rows.clone(), header_parts(sheet, rows.clone()), is_whole, options)
        }
        Some(Start::Bare(first, names)) => {
            let parts = names.iter().map(|&name| vec![name]).collect();
            let mut draft = Draft::new(sheet, *first..*first, parts, is_whole, options);
            let above = sheet.rows().take(*first).filter(|row| !row.is_comment());
            draft.layout.start_after =
                above.filter_map(|row| row.filled().next()).next_back().map(str::to_owned);
            draft.notes.push(format!(
                "it has no header, and its columns are taken as {}",
                names.join(", ")
            ));
            draft
        }
        None => {
            let first = sheet.rows().find(|row| !row.is_comment()).map_or(0, |row| row.index);
            let rows = first..(first + 1).min(sheet.rows().len());
            let is_data =
                sheet.rows().nth(first).is_some_and(|row| row.filled().all(sample::looks_measured));
            let rows = if is_data { first..first } else { rows };
            let mut parts = header_parts(sheet, rows.clone());
            parts.resize(sheet.rows().nth(first).map_or(0, |row| row.width()), Vec::new());
            Draft::new(sheet, rows, parts, is_whole, options)
        }
    };
    let stop = if start.is_some() {
        understand(&mut draft, in_folder).err()
    } else {
        Some(unknown(&draft))
    };
    account::of_rows(&mut draft);
    let Draft { layout, header, rule, notes, warnings, .. } = draft;
    let binding = Binding {
        columns: layout.columns.clone(),
        layout: Layout { columns: Vec::new(), ..layout },
        header,
    };
    Guess { binding, stop, rule, notes, warnings }
}

impl RowRule {
    /// The rows that are no data in a later part of a long text.
    pub(crate) fn late_rows(&self, sheet: &Sheet, is_last: bool) -> Vec<(usize, String)> {
        let rows: Vec<_> = sheet.rows().filter(|row| !row.is_comment()).collect();
        self.other_rows(&rows, is_last)
            .iter()
            .map(|other| (other.row.index, other.label.to_owned()))
            .collect()
    }
}

fn understand(draft: &mut Draft, in_folder: bool) -> Result<(), Error> {
    if draft.sample.rows().is_empty()
        && draft.sheet.shapes.is_none()
        && !draft.other_rows.is_empty()
    {
        return Err(unknown(draft));
    }
    let doubt_of_time = roles::assign(draft)?;
    places::settle(draft)?;
    let is_of_flows = !is_surely_of_stations(draft) && find_flows(draft, doubt_of_time)?;
    if is_of_flows {
        flows::describe(draft)?;
        facts::find_unit(draft)?;
        selectors::find(draft);
        cell_habits::find(draft)?;
    } else {
        settle_stations(draft, in_folder)?;
    }
    check_rows_above(draft)?;
    account::of_columns(draft);
    Ok(())
}

/// A table of stations may have the year and the size of some one flood.
fn is_surely_of_stations(draft: &Draft) -> bool {
    let time = Role::YEARS.iter().find_map(|&role| draft.find(role));
    let Some(time) = time else { return draft.has_values() };
    let rows = draft.sample.rows().len();
    let has_plain_peaks = draft.has(Role::Peak)
        || draft.free().iter().any(|&place| Role::Peak.rank(&draft.headings[place].keys).is_some());
    match draft.find(Role::Id) {
        Some(id) if draft.sample.is_unique(id) => {
            let is_one_time = draft.sample.distinct(time) <= 1;
            let is_row_id = key(draft.header_of(id)) == "id"
                && (draft.sample.counts_rows(id) && !draft.has_place()
                    || draft.claims.iter().enumerate().any(|(place, claims)| {
                        place != id
                            && claims.iter().any(|claim| {
                                claim.role == Role::Id && claim.strength > Strength::Faint
                            })
                    }));
            draft.has_values()
                || rows > 1 && !is_one_time && !is_row_id && draft.has_place() && !has_plain_peaks
        }
        Some(_) => false,
        None => {
            draft.has_values()
                && (draft.has_place() || draft.has_any(&Role::SKEWS))
                && !draft.has(Role::Peak)
        }
    }
}

/// Returns whether the table is one of flows.
fn find_flows(draft: &mut Draft, doubt_of_time: Option<(Role, Vec<usize>)>) -> Result<bool, Error> {
    let has_flow_words =
        draft.free().iter().any(|&place| draft.headings[place].statistic().is_some());
    let is_one_for_each = draft.find(Role::Id).is_some_and(|id| draft.sample.is_unique(id));
    if let Some((role, rivals)) =
        doubt_of_time.filter(|_| (has_flow_words || !draft.has_place()) && !is_one_for_each)
    {
        let role = if role == Role::Year { Role::WaterYear } else { role };
        return Err(roles::between_rivals(draft, role, &rivals));
    }
    // The first or the last year of a record is no time of a flow.
    let is_faint = |role: &Role| {
        draft.find(*role).is_none_or(|place| {
            draft.strengths[place] == Strength::Faint
                && draft.headings[place].has_any(&[Sense::First, Sense::Last])
        })
    };
    if (!draft.has_any(&Role::YEARS) || Role::YEARS.iter().all(is_faint))
        && spread::find_years(draft)
    {
        if !draft.has_any(&[Role::Month, Role::Day]) {
            release_times(draft);
            roles::find_id_of_rows(draft, !draft.has_place());
            carry_the_rest(draft);
        }
        return Ok(true);
    }
    if !draft.layout.columns.iter().any(|column| column.role.is_time()) {
        return Ok(false);
    }
    roles::check_id_of_flows(draft)?;
    let rows_before = draft.other_rows.clone();
    facts::find(draft)?;
    if !draft.has_any(&Role::YEARS)
        || !flows::find(draft).or_else(|fault| {
            if fault.is_foreign() && draft.has_place() && draft.find(Role::Id).is_none() {
                Ok(false)
            } else {
                Err(fault)
            }
        })?
    {
        draft.layout.facts.clear();
        draft.other_rows = rows_before;
        return Ok(false);
    }
    for place in draft.places() {
        let column = &draft.layout.columns[place];
        let is_of_record = (Role::Skew..=Role::LastYear).contains(&column.role)
            && draft.strengths[place] < Strength::Standard;
        let is_in_date = matches!(column.role, Role::Month | Role::Day)
            && draft.has(Role::Date)
            && !draft.has(Role::Year);
        if is_of_record || is_in_date {
            draft.give(place, Role::Unused);
        }
    }
    if draft.layout.columns.iter().any(|column| column.station.is_some()) {
        draft.layout.facts.retain(|role, _| *role != Role::Id && !role.is_of_station());
    }
    Ok(true)
}

fn release_times(draft: &mut Draft) {
    for column in &mut draft.layout.columns {
        if column.role.is_time() || column.role == Role::Undecided {
            column.role = Role::Unused;
        }
    }
}

fn carry_the_rest(draft: &mut Draft) {
    for column in &mut draft.layout.columns {
        let is_of_flows = column.role == Role::Codes
            || column.role == Role::FlowUnit && key(&column.header) != "flowunit";
        if (column.role == Role::Unused || is_of_flows) && !column.header.is_empty() {
            column.role = Role::Attribute;
            column.why.clear();
        }
    }
}

fn settle_stations(draft: &mut Draft, in_folder: bool) -> Result<(), Error> {
    check_for_unknown_peaks(draft)?;
    release_times(draft);
    for place in draft.all(Role::Peak) {
        draft.give(place, Role::Unused);
    }
    roles::find_id_of_rows(
        draft,
        !draft.has_place() && draft.has_values() && !draft.has(Role::Name),
    );
    let has_reason = draft.has_place() || draft.has_values();
    let has_only = |roles: &[Role]| {
        draft
            .layout
            .columns
            .iter()
            .all(|column| column.role == Role::Unused || roles.contains(&column.role))
    };
    // A note or a boundary among the inputs has a word or a field that looks like an id.
    let is_prose =
        draft.sheet.delimiter == Some(' ') && !has_reason && has_only(&[Role::Id, Role::Name]);
    let is_outline = in_folder && draft.sheet.has_basins() && has_only(&[Role::Name]);
    let is_sure_id = draft.find(Role::Id).is_some_and(|id| draft.strengths[id] > Strength::Faint);
    // In a legend, such a word stands in a row like any other.
    let width = draft.sheet.rows().nth(draft.header.start).map_or(0, |row| row.filled().count());
    let is_legend = draft
        .sheet
        .rows()
        .take(draft.header.start)
        .any(|row| !row.is_comment() && row.filled().count() == width);
    if !has_reason && (!is_sure_id || is_legend) && draft.sheet.shapes.is_none()
        || is_prose
        || is_outline
    {
        return Err(unknown(draft));
    }
    check_skews(draft)?;
    carry_the_rest(draft);
    Ok(())
}

/// Ids that repeat belong to a table of peaks, even if its columns are not known.
fn check_for_unknown_peaks(draft: &mut Draft) -> Result<(), Error> {
    let has_nothing_to_map = !draft.has_values() && !draft.has_place();
    let has_years = draft.has_any(&Role::YEARS);
    let mut numbers = draft.free();
    numbers.retain(|&place| draft.sample.has_numbers(place));
    let has_flows = draft.has(Role::Peak)
        || numbers.iter().any(|&place| draft.headings[place].statistic().is_some());
    if !draft.find(Role::Id).is_some_and(|id| draft.sample.repeats(id))
        || !has_nothing_to_map && has_years == has_flows
    {
        return Ok(());
    }
    let (role, what) =
        if has_years { (Role::Peak, "peaks") } else { (Role::WaterYear, "years or dates") };
    numbers.retain(|&place| {
        if has_years {
            !draft.headings[place].is_other_quantity()
        } else {
            draft.sample.fits(role, place)
        }
    });
    let all: Vec<usize> = draft.places().collect();
    let problem = format!(
        "the ids repeat as in a table of peaks, but none of {} is known as the column of {what}",
        draft.names(&all)
    );
    Err(draft.doubt(role, &numbers, problem).passable())
}

fn check_skews(draft: &mut Draft) -> Result<(), Error> {
    let Some(skew) = draft.find(Role::Skew).filter(|&skew| !draft.is_named(skew)) else {
        return Ok(());
    };
    let position = |name: &str| draft.places().find(|&place| key(draft.header_of(place)) == name);
    // As in a summary of PeakFQ's results without its station skew.
    let is_weighted =
        |place| draft.sample.cells(place).any(|option| !option.eq_ignore_ascii_case("station"));
    if position("skewoption").is_some_and(is_weighted)
        && position("weightedskew").is_none()
        && position("skew") == Some(skew)
    {
        let problem =
            "its Skew is weighted with a regional one, as SkewOption shows; export AtSiteSkew too";
        return Err(draft.doubt(Role::Skew, &[skew], problem.into()).without_advice().passable());
    }
    let wild = draft.sample.numbers(skew).flatten().filter(|skew| skew.abs() > 9.0).count();
    if wild >= 3 && 2 * wild > draft.sample.filled(skew) {
        let problem = format!("most of {} is too large for skews", draft.names(&[skew]));
        return Err(draft.doubt(Role::Skew, &[skew], problem).without_advice().passable());
    }
    Ok(())
}

/// Rows of numbers above the header would be lost.
fn check_rows_above(draft: &Draft) -> Result<(), Error> {
    let is_data = |row: &crate::sheet::Row| {
        let measured = row.filled().filter(|cell| sample::looks_measured(cell)).count();
        !row.is_comment() && measured >= 2 && 2 * measured > row.filled().count()
    };
    let above: Vec<_> = draft.sheet.rows().take(draft.header.start).filter(is_data).collect();
    if above.len() < 3 {
        return Ok(());
    }
    let problem = "rows of numbers stand above the table's header; save each table as a file or a sheet of its own";
    Err(Error::new(above[0].origin(), problem))
}

fn unknown(draft: &Draft) -> Error {
    if draft.header.is_empty() {
        let problem = "no table of stations or peaks is recognised; add a first line that names the \
                       columns, such as id, year and peak, or id, lon, lat and skew";
        return Error::foreign(draft.origin(), problem);
    }
    let found = list(
        draft
            .layout
            .columns
            .iter()
            .map(|column| column.header.as_str())
            .filter(|header| !header.is_empty()),
    );
    let problem = format!(
        "no table of stations or peaks is recognised among {found}; it needs a header with columns \
         such as id, lon, lat and skew, or id, year and peak"
    );
    Error::foreign(draft.origin(), problem)
}
