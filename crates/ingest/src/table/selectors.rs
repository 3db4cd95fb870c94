//! Finds the columns that tell flows from levels, and maxima from minima.

use std::collections::BTreeSet;

use super::Table;
use super::roles::key;
use super::vocabulary::{says_flow, says_maximum};
use crate::Role;

/// A column with more values than this is not a list of kinds.
const MOST_KINDS: usize = 8;

/// A column, and its values on the rows that are not peak discharges.
pub(super) struct Selector<'a> {
    pub(super) column: usize,
    pub(super) unwanted: Vec<&'a str>,
}

pub(super) fn find<'a>(table: &Table<'a>) -> Vec<Selector<'a>> {
    let mut selectors = Vec::new();
    for (column, header) in table.header.cells().enumerate().take(200) {
        if !matches!(table.columns.role_of(column), None | Some(Role::Codes)) {
            continue;
        }
        let mut values = BTreeSet::new();
        for row in &table.rows {
            if values.insert(row.cell(column)) && values.len() > MOST_KINDS {
                break;
            }
        }
        let unwanted = unwanted_among(&key(header), &Vec::from_iter(values));
        if !unwanted.is_empty() {
            selectors.push(Selector { column, unwanted });
        }
    }
    selectors
}

fn unwanted_among<'a>(header: &str, values: &[&'a str]) -> Vec<&'a str> {
    let all_but = |is_wanted: &dyn Fn(&str) -> bool| {
        values.iter().copied().filter(|value| !is_wanted(value)).collect()
    };
    let are_among = |codes: &[&str]| {
        values.iter().all(|value| codes.iter().any(|code| code.eq_ignore_ascii_case(value)))
    };
    let has = |test: fn(&str) -> Option<bool>| values.iter().any(|value| test(value) == Some(true));
    let all_say = |test: fn(&str) -> Option<bool>| {
        values.iter().all(|value| value.len() < 40 && test(value).is_some())
    };
    match header {
        _ if values.len() > MOST_KINDS => Vec::new(),
        // USGS's code of discharge, and the Water Survey of Canada's codes.
        "parametercode" | "parametercd" | "parmcd" => {
            all_but(&|value| value.trim_start_matches('0') == "60")
        }
        "param" if are_among(&["1", "2"]) => all_but(&|value| value == "1"),
        "peakcode" if are_among(&["H", "L"]) => all_but(&|value| value.eq_ignore_ascii_case("H")),
        _ if are_among(&["Q", "H"]) && (header == "datatype" || values.len() == 2) => {
            all_but(&|value| value.eq_ignore_ascii_case("Q"))
        }
        _ if header.contains("unit") && has(says_flow) => all_but(&|value| {
            !["ft", "m", "feet", "cm", "mm"].contains(&value.to_lowercase().as_str())
        }),
        _ if all_say(says_flow) && values.iter().any(|value| says_flow(value) == Some(false)) => {
            all_but(&|value| {
                says_flow(value) == Some(true)
                    && (!has(says_maximum) || says_maximum(value) != Some(false))
            })
        }
        // Daily means alone may be a time series of flows.
        _ if all_say(says_maximum)
            && (has(says_maximum) || values.iter().all(|value| key(value).starts_with("min"))) =>
        {
            all_but(&|value| says_maximum(value) == Some(true))
        }
        _ => Vec::new(),
    }
}
