//! Habits in the cells of a table of flows: ids given once, and marks for missing values.

use super::draft::Draft;
use super::sample::may_group_thousands;
use crate::cells::is_ditto;
use crate::error::quoted;
use crate::sheet::Row;
use crate::{Error, Role};

/// An id, or the year of a series, may stand only on the first of its rows.
pub(super) fn find_filled_down(draft: &mut Draft) {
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
        let is_filled = |row: &Row| !row.cell(place).is_empty();
        let filled = rows.iter().filter(|row| is_filled(row)).count();
        let in_a_row = rows.windows(2).filter(|pair| pair.iter().all(is_filled)).count();
        let is_once = rows.first().is_some_and(is_filled)
            && 2 * filled <= rows.len()
            && 2 * in_a_row <= filled;
        let has_dittos = rows.iter().skip(1).any(|row| is_ditto(row.cell(place)));
        draft.layout.columns[place].fill_down = may_be_once && (is_once || has_dittos);
    }
}

/// USGS writes in place of a day's flow why it has none, and tables that are copied from it keep that.
pub(super) fn find_reasons_for_gaps(draft: &mut Draft) {
    const REASONS: [&str; 8] = ["Ice", "Eqp", "Ssn", "Dis", "Rat", "Bkw", "Mnt", "***"];
    let flows = draft.flows();
    for reason in REASONS {
        let has_it =
            |row: &Row| flows.iter().any(|&own| row.cell(own).eq_ignore_ascii_case(reason));
        if draft.sample.all_rows.iter().any(has_it) {
            draft.notes.push(format!("{} is taken as a mark for a missing value", quoted(reason)));
            draft.layout.missing.push(reason.to_owned());
        }
    }
}

/// 9999 far above all other flows is no flood.
pub(super) fn find_nines(draft: &mut Draft) -> Result<(), Error> {
    for place in draft.flows() {
        find_nines_in(draft, place)?;
    }
    Ok(())
}

fn find_nines_in(draft: &mut Draft, place: usize) -> Result<(), Error> {
    let rows = &draft.sample.all_rows;
    let nines = rows.iter().filter(|row| is_nines(row.cell(place)));
    let Some(row) =
        nines.max_by(|a, b| magnitude(a.cell(place)).total_cmp(&magnitude(b.cell(place))))
    else {
        return Ok(());
    };
    let mark = row.cell(place);
    // A year's column holds many rivers, so a flow is held against its own row too.
    let columns = &draft.layout.columns;
    let in_other_years = draft.places().filter(|&own| own != place && columns[own].year.is_some());
    let mut count = 0;
    let mut largest_other = 0.0;
    for cell in rows.iter().map(|row| row.cell(place)) {
        if cell.contains(',') && may_group_thousands(cell) {
            return Ok(());
        } else if cell == mark {
            count += 1;
        } else {
            largest_other = magnitude(cell).max(largest_other);
        }
    }
    for cell in in_other_years.map(|own| row.cell(own)).filter(|&cell| cell != mark) {
        largest_other = magnitude(cell).max(largest_other);
    }
    if largest_other == 0.0 || draft.layout.missing.iter().any(|known| known == mark) {
        return Ok(());
    }
    let shown = quoted(mark);
    if count > 1 && magnitude(mark) > 1.5 * largest_other {
        let warning =
            format!("{shown}, far above the other flows, is taken as a mark for a missing value");
        draft.warnings.push(warning);
        draft.layout.missing.push(mark.to_owned());
    } else if magnitude(mark) > 3.0 * largest_other {
        let problem = format!(
            "{shown} may be a flood, or a mark for a missing value; if it is a mark, leave the \
             cell empty"
        );
        return Err(Error::new(row.origin(), problem));
    }
    Ok(())
}

fn is_nines(cell: &str) -> bool {
    let whole = cell.split(['.', ',']).next().unwrap_or_default();
    whole.len() >= 3
        && whole.bytes().all(|byte| byte == b'9')
        && cell[whole.len()..].bytes().all(|byte| b".,09".contains(&byte))
}

/// Zero for a text.
fn magnitude(cell: &str) -> f64 {
    cell.replace(',', ".").parse().unwrap_or(0.0)
}
