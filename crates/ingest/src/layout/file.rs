//! Reads a file of layouts.

use std::path::Path;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};
use skewmap_hydro::FlowUnit;

use super::pattern::Pattern;
use super::{Column, Layout};
use crate::cells::key;
use crate::cells::unit::flow_unit;
use crate::delimited::DELIMITERS;
use crate::error::{list, quoted};
use crate::{Error, Role};

pub(super) const FORMAT_VERSION: u32 = 1;

/// The layouts of a user's file.
#[derive(Debug, Clone)]
pub struct Layouts {
    /// The file's name.
    pub(crate) name: String,
    pub(crate) tables: Vec<Layout>,
    /// The file as it was written.
    pub text: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Content {
    #[serde(default)]
    format_version: u32,
    #[serde(default)]
    table: Vec<toml::Spanned<Layout>>,
}

impl Layouts {
    /// Reads a file in the form that [`layouts_text`](crate::layouts_text) writes.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::parse(&path.display().to_string(), crate::read_text(path)?)
    }

    /// `name` is what messages call the text.
    pub fn parse(name: &str, text: String) -> Result<Self, Error> {
        let place = |offset: usize| {
            let line_ends = text.bytes().take(offset).filter(|&byte| byte == b'\n');
            format!("{name}, line {}", line_ends.count() + 1)
        };
        let content: Content = toml::from_str(&text).map_err(|fault| {
            let problem = format!("{}; correct the layout", fault.message().trim());
            Error::new(place(fault.span().map_or(0, |span| span.start)), problem)
        })?;
        if content.format_version > FORMAT_VERSION {
            return Err(Error::new(name, "this layout is from a later skewmap; upgrade it"));
        }
        let mut tables = Vec::new();
        for table in content.table {
            if let Err(problem) = check(table.get_ref()) {
                return Err(Error::new(place(table.span().start), problem));
            }
            tables.push(table.into_inner());
        }
        Ok(Self { name: name.to_owned(), tables, text })
    }
}

fn check(layout: &Layout) -> Result<(), String> {
    if layout.header_rows > 5 {
        return Err("header-rows is above 5; give the rows that the header takes".into());
    }
    if layout.water_year_start.is_some_and(|month| !(1..=12).contains(&month)) {
        return Err("water-year-start is no month; give one from 1 to 12".into());
    }
    if layout.two_digit_years_from.is_some_and(|year| !(1000..=2100).contains(&year)) {
        return Err("two-digit-years-from is no year; give the earliest in full, as 1930".into());
    }
    if ![Role::Attribute, Role::Unused, Role::Undecided].contains(&layout.other_columns) {
        return Err("other-columns can only be \"attribute\" or \"unused\"; give one".into());
    }
    for (role, pattern) in &layout.facts {
        if role.is_flow() || *role >= Role::Attribute {
            return Err(format!("{} cannot be a fact; give it to a column", role.name()));
        }
        check_pattern(pattern)?;
    }
    if let Some(role) = layout.station_rows.keys().find(|role| !role.is_of_station()) {
        return Err(format!("{} cannot be among station-rows; give it to a column", role.name()));
    }
    layout.id_in_file_name.as_deref().map_or(Ok(()), check_pattern)?;
    layout.columns.iter().try_for_each(check_column)
}

fn check_pattern(pattern: &str) -> Result<(), String> {
    if pattern.contains('{') && Pattern::new(pattern).is_sound() {
        return Ok(());
    }
    Err(format!("{} takes nothing; write {{}} where the value stands", quoted(pattern)))
}

fn check_column(column: &Column) -> Result<(), String> {
    let fault = |problem: &str| Err(format!("the column {} {problem}", quoted(&column.header)));
    if column.month.is_some_and(|month| !(1..=12).contains(&month))
        || column.day.is_some_and(|day| !(1..=31).contains(&day))
        || column.year.is_some_and(|year| !(100..=2200).contains(&year))
    {
        return fault("has a year, month or day that no calendar has; correct it");
    }
    if column.station.as_deref() == Some("") {
        return fault("has an empty station; give its id");
    }
    Ok(())
}

impl<'de> Deserialize<'de> for Role {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let name = String::deserialize(from)?;
        Role::all().find(|role| key(role.name()) == key(&name)).ok_or_else(|| {
            let hint = match skewmap_text::closest(&name, Role::all().map(Role::name)) {
                Some(near) => format!("did you mean {near:?}?"),
                None => {
                    let names: Vec<&str> = Role::all().map(Role::name).collect();
                    format!("the roles are {}", names.join(", "))
                }
            };
            D::Error::custom(format!("{} is not a role ({hint})", quoted(&name)))
        })
    }
}

pub(super) fn unit<'de, D: Deserializer<'de>>(from: D) -> Result<Option<FlowUnit>, D::Error> {
    let name = String::deserialize(from)?;
    flow_unit(&key(&name)).map(Some).ok_or_else(|| {
        let units = list(FlowUnit::ALL.map(FlowUnit::name));
        D::Error::custom(format!("{} is none of the units {units}", quoted(&name)))
    })
}

pub(super) fn delimiter<'de, D: Deserializer<'de>>(from: D) -> Result<Option<char>, D::Error> {
    let delimiter = char::deserialize(from)?;
    if DELIMITERS.contains(&delimiter) {
        return Ok(Some(delimiter));
    }
    Err(D::Error::custom(format!("{delimiter:?} is none of the delimiters {DELIMITERS:?}")))
}
