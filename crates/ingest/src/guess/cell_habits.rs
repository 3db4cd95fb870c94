//! Habits in the cells of a table of flows: ids given once, years that start in autumn, and marks
//! for missing values.

use super::draft::Draft;
use super::vocabulary::Sense;
use crate::cells::date::month_number;
use crate::error::quoted;
use crate::{Error, Role};

pub(super) fn find(draft: &mut Draft) -> Result<(), Error> {
    find_filled_down(draft);
    find_kind_of_year(draft);
    find_nines(draft)
}

/// An id, or the year of a series, may stand only on the first of its rows.
fn find_filled_down(draft: &mut Draft) {
    let has_days = draft.has(Role::Day);
    let has_months = draft.has(Role::Month) || has_days;
    for place in draft.places() {
        let may_be_once = match draft.layout.columns[place].role {
            Role::Id => true,
            Role::Name => !draft.has(Role::Id),
            Role::Year | Role::WaterYear => has_months,
            Role::Month => has_days,
            _ => false,
        };
        let rows = draft.sample.rows();
        let is_filled = |row: &crate::sheet::Row| !row.cell(place).is_empty();
        let filled = rows.iter().filter(|row| is_filled(row)).count();
        let in_a_row = rows.windows(2).filter(|pair| pair.iter().all(is_filled)).count();
        let is_once = rows.first().is_some_and(is_filled)
            && 2 * filled <= rows.len()
            && 2 * in_a_row <= filled;
        draft.layout.columns[place].fill_down = may_be_once && is_once;
    }
}

/// A plain year that changes in October is a water year. One that an option names is not, if the
/// rows run from January.
fn find_kind_of_year(draft: &mut Draft) {
    let year = draft.find(Role::WaterYear).or(draft.find(Role::Year));
    let Some(year) = year.filter(|_| !draft.has(Role::Date)) else { return };
    let Some(month) = draft.find(Role::Month) else {
        let is_from_january =
            draft.layout.columns.iter().find_map(|column| column.month) == Some(1);
        if is_from_january && draft.is_named(year) && !draft.headings[year].has(Sense::Water) {
            draft.give(year, Role::Year);
        }
        return;
    };
    let mut first_months = Vec::new();
    for pair in draft.sample.rows().windows(2) {
        let [before, after] = [0, 1].map(|row| month_number(pair[row].cell(month)).unwrap_or(0));
        let is_new_year =
            !pair[1].cell(year).is_empty() && pair[0].cell(year) != pair[1].cell(year);
        if is_new_year && after == before % 12 + 1 {
            first_months.push(after);
        }
    }
    let is_series = draft.sample.rows().len() > 6 * draft.sample.distinct(year);
    let all_start_in =
        |test: fn(&u32) -> bool| !first_months.is_empty() && first_months.iter().all(test);
    if is_series
        && all_start_in(|&month| month != 1)
        && first_months.len() + 1 >= draft.sample.distinct(year)
    {
        draft.give(year, Role::WaterYear);
    } else if is_series && draft.is_named(year) && !draft.headings[year].has(Sense::Water) {
        draft.give(year, Role::Year);
    }
}

/// 9999 far above all other flows is no flood.
fn find_nines(draft: &mut Draft) -> Result<(), Error> {
    let is_nines = |cell: &str| {
        let whole = cell.split(['.', ',']).next().unwrap_or_default();
        whole.len() >= 3
            && whole.bytes().all(|byte| byte == b'9')
            && cell[whole.len()..].bytes().all(|byte| b".,09".contains(&byte))
    };
    for place in draft.places() {
        if !draft.layout.columns[place].role.is_flow() {
            continue;
        }
        let cells = draft.sample.all_rows.iter().map(|row| (row, row.cell(place)));
        let nines: Vec<_> = cells.clone().filter(|(_, cell)| is_nines(cell)).collect();
        let value = |cell: &str| cell.replace(',', ".").parse().unwrap_or(0.0);
        let Some(&(row, mark)) =
            nines.iter().max_by(|a, b| f64::total_cmp(&value(a.1), &value(b.1)))
        else {
            continue;
        };
        let is_bare = |cell: &str| {
            crate::cells::number::Number::parse(cell)
                .is_none_or(|number| number.certain().is_some())
        };
        let largest = cells
            .clone()
            .filter(|(_, cell)| *cell != mark)
            .map(|(_, cell)| value(cell))
            .fold(0.0, f64::max);
        let count = nines.iter().filter(|(_, cell)| *cell == mark).count();
        if largest == 0.0
            || !cells.clone().all(|(_, cell)| is_bare(cell) || !cell.contains(','))
            || draft.layout.missing.iter().any(|known| known == mark)
        {
        } else if count > 1 && value(mark) > 1.5 * largest {
            draft.warnings.push(format!(
                "{}, far above the other flows, is taken as a mark for a missing value",
                quoted(mark)
            ));
            draft.layout.missing.push(mark.to_owned());
        } else if value(mark) > 3.0 * largest {
            let problem = format!(
                "{} may be a flood, or a mark for a missing value; if it is a mark, leave the cell empty",
                quoted(mark)
            );
            return Err(Error::new(row.origin(), problem));
        }
    }
    Ok(())
}
