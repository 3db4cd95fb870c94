//! Turns what might settle a fault into a remedy. An option is named only once the table has been
//! read with it.

use std::collections::HashSet;

use crate::cells::key;
use crate::error::{Advice, quoted};
use crate::guess::names_a_quantity;
use crate::layout::binding::Binding;
use crate::{Error, Options, RepeatedYears, Role, Sheet};

/// The most options that are tried for one fault.
const MOST_TRIALS: usize = 8;

/// Reads the table's head with other options.
pub(crate) type Trial<'a> = dyn Fn(&Options) -> Result<(), Error> + 'a;

pub(crate) fn with_tried_advice(
    fault: Error,
    sheet: &Sheet,
    binding: &Binding,
    options: &Options,
    trial: &Trial,
) -> Error {
    if fault.advice.contains(&Advice::LargestOfEachYear) {
        return match for_crowding(sheet, binding, options, trial) {
            Some(remedy) => fault.with_remedy(&remedy),
            None => fault,
        };
    }
    match &flags_that_work(&fault, options, trial, 2)[..] {
        [] => fault,
        [only] => fault.with_remedy(&format!("if that is the right column, give {only}")),
        several => fault.with_remedy(&format!("name the right one with {}", several.join(" or "))),
    }
}

/// One doubt may hide another, so up to `depth` options are tried together.
fn flags_that_work(fault: &Error, options: &Options, trial: &Trial, depth: usize) -> Vec<String> {
    let mut working = Vec::new();
    for advice in fault.advice.iter().take(MOST_TRIALS) {
        let Advice::Column(role, header) = advice else { continue };
        let Some((flag, options)) = with_column(options, *role, header) else { continue };
        match trial(&options) {
            Ok(()) => working.push(flag),
            Err(next) if depth > 1 => {
                let more = flags_that_work(&next, &options, trial, depth - 1);
                working.extend(more.iter().take(2).map(|more| format!("{flag} {more}")));
            }
            Err(_) => {}
        }
    }
    working
}

fn with_column(options: &Options, role: Role, header: &str) -> Option<(String, Options)> {
    let flag = role
        .flag()
        .filter(|_| !header.is_empty() && !matches!(role, Role::AreaKm2 | Role::AreaMi2))?;
    let mut options = options.clone();
    options.columns.retain(|(own, _)| *own != role);
    options.columns.push((role, header.to_owned()));
    Some((format!("{flag} {header:?}"), options))
}

/// Something else is in a table where a station has several values for one time.
fn for_crowding(
    sheet: &Sheet,
    binding: &Binding,
    options: &Options,
    trial: &Trial,
) -> Option<String> {
    let rows = || sheet.rows().skip(binding.header.end);
    let has_few_values = |&place: &usize| {
        let values = rows().map(|row| row.cell(place)).collect::<HashSet<_>>().len();
        matches!(binding.columns[place].role, Role::Unused | Role::Name | Role::Region)
            && values > 1
            && 3 * values <= rows().len()
    };
    let has_ids = binding.columns.iter().any(|column| column.role == Role::Id);
    for place in (0..binding.columns.len().min(200)).filter(has_few_values).take(MOST_TRIALS) {
        let header = &binding.columns[place].header;
        let names_causes =
            ["cause", "mechanism", "floodtype"].iter().any(|word| key(header).contains(word));
        if let Some((flag, options)) =
            with_column(options, Role::Cause, header).filter(|_| names_causes)
            && trial(&options).is_ok()
        {
            return Some(format!(
                "if the column {} gives the floods' causes, give {flag}",
                quoted(header)
            ));
        }
        let Some((flag, options)) = with_column(options, Role::Id, header) else { continue };
        if trial(&options).is_err() {
            continue;
        }
        let keep = "say in a layout which of its values to keep";
        return Some(match (names_a_quantity(header), has_ids) {
            (true, _) => format!("the column {} tells them apart, so {keep}", quoted(header)),
            (false, true) => format!(
                "the column {} tells them apart, so {keep}, or if it names the gauges, give {flag}",
                quoted(header)
            ),
            (false, false) => format!(
                "the column {} tells them apart; if it names the gauges, give {flag}",
                quoted(header)
            ),
        });
    }
    let largest = Options { repeated_years: RepeatedYears::Largest, ..options.clone() };
    let remedy = "if they are of several gauges, add a column of ids; if they are all its own floods, \
                  give --repeated-years largest";
    trial(&largest).is_ok().then(|| remedy.to_owned())
}
