//! What a row says of its flood, beside its size: its cause, and since when it is the highest.

use super::values::Line;
use super::when::When;
use crate::Role;
use crate::remarks::Remarks;

/// None unless causes are told apart, and empty where a flood's is not known.
pub(super) fn cause_of<'a>(
    line: Line<'a>,
    when: Option<When>,
    seasons: &'a [String; 2],
) -> Option<&'a str> {
    if let Some(season) = line.table.options.season {
        let month = when.map(|when| when.month.into()).filter(|&month| month > 0);
        return Some(month.map_or("", |month| &seasons[usize::from(!season.holds(month))]));
    }
    let is_stated = |text: &&str| !line.table.is_missing(text);
    let has_causes = !line.roles.of(Role::Cause).is_empty();
    has_causes.then(|| line.text(Role::Cause).filter(is_stated).unwrap_or_default())
}

/// A cell that is no earlier year only loses this remark on its peak, and so does not stop the reading.
pub(super) fn highest_since(line: Line, when: When, remarks: &mut Remarks) -> Option<i16> {
    let cell = line.present(Role::HighestSince)?;
    let year = cell.text.split(['-', '.']).next().and_then(|digits| digits.parse().ok());
    let year = year.filter(|&year: &i16| (100..=when.water_year).contains(&year.into()));
    if year.is_none() {
        let fault = line.fault(cell, "is not a year before the peak's, and is not used");
        remarks.warn("years since which a peak is the highest", fault.to_string());
    }
    year
}
