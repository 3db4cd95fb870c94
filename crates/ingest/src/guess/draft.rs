//! A layout in the making, with all that is known of its table.

use std::ops::Range;

use super::claims::{Claim, Strength, claims_of};
use super::heading::{Heading, Statistic};
use super::other_rows::{OtherRow, RowRule};
use super::sample::{Sample, is_date, is_year, looks_measured};
use crate::cells::is_missing;
use crate::error::{Advice, list, quoted};
use crate::layout::binding::{joined, position_among};
use crate::layout::{Column, Layout};
use crate::records::{is_heading_again, next_years};
use crate::sheet::Row;
use crate::{Error, Options, Role, Sheet};

/// Reasons to set a column aside that later steps look for.
pub(super) const REMARKS: &str = "remarks";
pub(super) const NUMBERS_THE_ROWS: &str = "it numbers the rows";

pub(super) struct Draft<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) options: &'a Options,
    /// The rows of the header. Without one, it is empty and stands at the first row of data.
    pub(super) header: Range<usize>,
    /// Its columns are the table's, in order.
    pub(super) layout: Layout,
    pub(super) headings: Vec<Heading>,
    pub(super) claims: Vec<Vec<Claim>>,
    /// How surely each column has its role.
    pub(super) strengths: Vec<Strength>,
    pub(super) rule: RowRule,
    pub(super) other_rows: Vec<OtherRow<'a>>,
    pub(super) sample: Sample<'a>,
    /// Whether the sample's rows are all that the table has.
    pub(super) is_whole: bool,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

impl<'a> Draft<'a> {
    /// `parts` are the cells of each column's header.
    pub(super) fn new(
        sheet: &'a Sheet,
        header: Range<usize>,
        mut parts: Vec<Vec<&str>>,
        is_whole: bool,
        options: &'a Options,
    ) -> Self {
        let is_in_body = |row: &Row| {
            sheet.shapes.is_some()
                || !row.is_comment()
                    && row.filled().next().is_some()
                    && !is_heading_again(*row, sheet, header.clone())
        };
        let mut rows: Vec<Row> = sheet.rows().skip(header.end).filter(is_in_body).collect();
        let last_header = header.clone().last().map(|last| sheet.row(last));
        let has_years = |row: &Row| last_header.is_some_and(|own| next_years(*row, own).is_some());
        let year_rows: Vec<Row> = rows.extract_if(.., |row| has_years(row)).collect();
        // A worksheet's row may reach beyond its header; a text's may not.
        if sheet.delimiter.is_none() {
            let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
            parts.resize(width.max(parts.len()), Vec::new());
        }
        let headers: Vec<String> = parts.iter().map(|parts| joined(parts)).collect();
        let headings: Vec<Heading> = parts.iter().map(|own| heading_of(own, &headers)).collect();
        let mut claims: Vec<Vec<Claim>> = headings.iter().map(claims_of).collect();
        for (role, name) in options.columns.iter().filter(|(role, _)| *role < Role::Value) {
            claim_by_option(*role, name, &headers, &mut claims);
        }
        if heads_a_row_of_stations(&headings, &claims, &rows) {
            claims[0] = vec![Claim { role: Role::Year, strength: Strength::Worded, rank: None }];
        }
        let rule = row_rule(&rows, &claims);
        let mut other_rows = Vec::new();
        let mut end_before = None;
        if sheet.shapes.is_none() {
            if let Some(start) = rule.start_of_design_floods(&rows).filter(|_| is_whole) {
                end_before = rows[start].filled().next().map(str::to_owned);
                rows.truncate(start);
            }
            other_rows = rule.other_rows(&rows, is_whole);
            keep_data(&mut rows, &mut other_rows, &rule);
        }
        // Under the next years the same stations come again.
        rows.retain(|row| year_rows.first().is_none_or(|next| row.index < next.index));
        let column = |header| Column { header, role: Role::Unused, ..Column::default() };
        let layout = Layout {
            delimiter: sheet.delimiter,
            end_before,
            header_rows: header.len(),
            columns: headers.into_iter().map(column).collect(),
            ..Layout::default()
        };
        Self {
            sheet,
            options,
            header,
            layout,
            strengths: vec![Strength::Faint; headings.len()],
            sample: Sample::new(rows, headings.len()),
            headings,
            claims,
            rule,
            other_rows,
            is_whole,
            notes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn places(&self) -> Range<usize> {
        0..self.layout.columns.len()
    }

    pub(super) fn header_of(&self, place: usize) -> &str {
        &self.layout.columns[place].header
    }

    pub(super) fn names(&self, places: &[usize]) -> String {
        list(places.iter().map(|&place| self.header_of(place)))
    }

    /// The columns that have not yet been given a role, or a reason to have none.
    pub(super) fn free(&self) -> Vec<usize> {
        let is_free = |column: &Column| column.role == Role::Unused && column.why.is_empty();
        self.places().filter(|&place| is_free(&self.layout.columns[place])).collect()
    }

    pub(super) fn all(&self, role: Role) -> Vec<usize> {
        self.places().filter(|&place| self.layout.columns[place].role == role).collect()
    }

    /// The columns of peaks, or of a series.
    pub(super) fn flows(&self) -> Vec<usize> {
        self.places().filter(|&place| self.layout.columns[place].role.is_flow()).collect()
    }

    /// The columns that say when.
    pub(super) fn times(&self) -> Vec<usize> {
        self.places().filter(|&place| self.layout.columns[place].role.is_time()).collect()
    }

    pub(super) fn claim_to(&self, role: Role, place: usize) -> Option<Claim> {
        self.claims[place].iter().find(|claim| claim.role == role).copied()
    }

    /// The number of tables side by side; 0 for a single one.
    pub(super) fn last_block(&self) -> usize {
        self.layout.columns.last().map_or(0, |column| column.block)
    }

    /// Which flows of their time a column holds.
    pub(super) fn statistic(&self, place: usize) -> Statistic {
        self.headings[place].statistic().unwrap_or(Statistic::Plain)
    }

    pub(super) fn find(&self, role: Role) -> Option<usize> {
        self.layout.columns.iter().position(|column| column.role == role)
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.find(role).is_some() || self.layout.facts.contains_key(&role)
    }

    pub(super) fn has_any(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.has(role))
    }

    pub(super) fn has_place(&self) -> bool {
        self.has_any(&Role::PLACES) || self.sheet.shapes.iter().flatten().any(Option::is_some)
    }

    /// The column that `--value-column` names, if it is here.
    pub(super) fn value_column(&self) -> Option<usize> {
        let (_, name) = self.options.columns.iter().find(|(role, _)| *role == Role::Value)?;
        position_among(self.layout.columns.iter().map(|column| column.header.as_str()), name)
    }

    pub(super) fn has_values(&self) -> bool {
        self.has_any(&Role::SKEWS) || self.value_column().is_some()
    }

    pub(super) fn is_named(&self, place: usize) -> bool {
        self.strengths[place] == Strength::Named
    }

    pub(super) fn give(&mut self, place: usize, role: Role) -> &mut Column {
        let column = &mut self.layout.columns[place];
        column.role = role;
        column
    }

    pub(super) fn set_aside(&mut self, place: usize, why: impl Into<String>) {
        self.give(place, Role::Unused).why = why.into();
    }

    /// Where messages about the table point.
    pub(super) fn origin(&self) -> String {
        match self.sheet.shapes {
            None if self.header.start < self.sheet.rows().len() => {
                self.sheet.row(self.header.start).origin().to_string()
            }
            _ => self.sheet.name.clone(),
        }
    }

    /// Stops the guess at columns any of which may have this role.
    pub(super) fn doubt(&mut self, role: Role, places: &[usize], problem: String) -> Error {
        for &place in places {
            self.give(place, Role::Undecided).why = format!("{}, or unused?", role.name());
        }
        self.error(role, places, problem)
    }

    /// The error for a table of no known kind.
    pub(super) fn unknown(&self) -> Error {
        const START: &str = "no table of stations or peaks is recognised";
        if let Some(fault) = self.unreadable_peak() {
            return fault;
        }
        let problem = if self.header.is_empty() {
            format!(
                "{START}; add a first line that names the columns, such as id, year and peak, or \
                 id, lon, lat and skew"
            )
        } else {
            let headers = self.layout.columns.iter().map(|column| column.header.as_str());
            format!(
                "{START} among {}; it needs a header with columns such as id, lon, lat and skew, \
                 or id, year and peak",
                list(headers.filter(|header| !header.is_empty()))
            )
        };
        Error::foreign(self.origin(), problem)
    }

    /// Where the header is in order, the fault lies in cells such as `743 ± 74`.
    fn unreadable_peak(&self) -> Option<Error> {
        let has_years = self.places().any(|place| self.sample.fits(Role::WaterYear, place));
        let is_of_peaks = |&place: &usize| {
            self.headings[place].statistic() >= Some(Statistic::Plain)
                && !self.sample.has_numbers(place)
                && self.sample.mostly(place, |cell| cell.starts_with(|c: char| c.is_ascii_digit()))
        };
        let place = self.places().find(is_of_peaks).filter(|_| has_years)?;
        let row = self.sample.rows().iter().find(|row| !is_missing(row.cell(place)))?;
        let problem = format!(
            "{} under {} is not a number; leave only the flow in each cell",
            quoted(row.cell(place)),
            quoted(self.header_of(place))
        );
        Some(Error::foreign(row.origin(), problem))
    }

    /// An error that advises each of these columns for the role.
    pub(super) fn error(&self, role: Role, places: &[usize], problem: String) -> Error {
        let advice =
            places.iter().map(|&place| Advice::Column(role, self.header_of(place).to_owned()));
        Error::new(self.origin(), problem).advising(advice)
    }
}

/// The column that an option names gets the role, and so do its twins in tables side by side.
fn claim_by_option(role: Role, name: &str, headers: &[String], claims: &mut [Vec<Claim>]) {
    let Some(named) = position_among(headers.iter().map(String::as_str), name) else { return };
    for (header, claims) in headers.iter().zip(claims) {
        if *header == headers[named] || unnumbered(header, headers) == Some(&headers[named]) {
            *claims = vec![Claim { role, strength: Strength::Named, rank: None }];
        } else {
            claims.retain(|claim| {
                claim.strength == Strength::Named || !role.displaced().contains(&claim.role)
            });
        }
    }
}

fn heading_of(parts: &[&str], all: &[String]) -> Heading {
    if let [only] = parts
        && let Some(first) = unnumbered(only, all)
    {
        return Heading::of(first);
    }
    Heading::of_rows(parts)
}

/// pandas and R number a header that comes again: `Year.1`, `Year...3`.
fn unnumbered<'h>(header: &'h str, all: &[String]) -> Option<&'h str> {
    let first = header.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix('.')?;
    let first = first.trim_end_matches('.');
    let comes_again = header.contains("...") || all.iter().any(|other| other == first);
    (comes_again && first.contains(char::is_alphabetic)).then_some(first)
}

/// Whether "Station" in the corner says what stands to its right, since years run down below it.
fn heads_a_row_of_stations(headings: &[Heading], claims: &[Vec<Claim>], rows: &[Row]) -> bool {
    let Some((corner, others)) = claims.split_first() else { return false };
    let is_sure = |claim: &Claim| claim.strength > Strength::Faint;
    let is_station = |own: &Heading| own.label.is_some() && !own.is_other_quantity();
    let years: Vec<i32> =
        rows.iter().take(200).filter_map(|row| row.cell(0).parse().ok()).collect();
    let steps = years.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) == 1).count();
    corner.iter().any(|claim| claim.role == Role::Id && claim.strength < Strength::Named)
        && !others.iter().flatten().any(is_sure)
        && headings[1..].iter().any(is_station)
        && headings[1..].iter().all(|own| is_station(own) || own.is_summary())
        && years.iter().all(|year| (1800..=2100).contains(year))
        && steps >= 9
        && 3 * steps >= 2 * years.len()
}

fn row_rule(rows: &[Row], claims: &[Vec<Claim>]) -> RowRule {
    let first = &rows[..rows.len().min(100)];
    let is_numeric = |column: usize| {
        let cells = first.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
        2 * cells.clone().filter(|cell| looks_measured(cell)).count() > cells.count()
    };
    let strongest = |roles: &[Role]| {
        let mut best = None;
        for (column, claims) in claims.iter().enumerate() {
            for claim in claims.iter().filter(|claim| roles.contains(&claim.role)) {
                let is_time = |row: &&Row| is_year(row.cell(column)) || is_date(row.cell(column));
                let is_borne_out = match claim.role {
                    Role::Id => true,
                    role if Role::YEARS.contains(&role) => {
                        3 * first.iter().filter(is_time).count() > first.len()
                    }
                    _ => is_numeric(column),
                };
                if is_borne_out && best.is_none_or(|(_, strength)| claim.strength > strength) {
                    best = Some((column, claim.strength));
                }
            }
        }
        best.map(|(column, _)| column)
    };
    let id = strongest(&[Role::Id]);
    let year = strongest(&Role::YEARS);
    let day = strongest(&[Role::Day]).filter(|&day| {
        year.is_none_or(|year| year == day) && first.iter().any(|row| row.cell(day) == "2")
    });
    RowRule {
        id,
        time: year.or(day),
        is_by_day: day.is_some(),
        place: strongest(&Role::PLACES),
        numbers: (0..claims.len())
            .filter(|&column| Some(column) != id && is_numeric(column))
            .collect(),
        width: claims.len(),
    }
}

/// Takes the other rows out of `rows`. One whose label also starts a row of data is data after all.
fn keep_data<'a>(rows: &mut Vec<Row<'a>>, others: &mut Vec<OtherRow<'a>>, rule: &RowRule) {
    if others.is_empty() {
        return;
    }
    let is_other = |row: &Row, others: &[OtherRow]| {
        others.binary_search_by_key(&row.index, |other| other.row.index).is_ok()
    };
    let mut keys = std::collections::HashSet::new();
    for row in rows.iter().filter(|row| !is_other(row, others)) {
        keys.extend(row.filled().next());
        keys.extend(rule.id.map(|column| row.cell(column)));
    }
    others.retain(|other| !keys.contains(other.label));
    rows.retain(|row| !is_other(row, others));
}
