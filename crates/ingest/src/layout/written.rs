//! Writes layouts as commented TOML.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::fmt::Write;
use std::path::Path;

use toml::Value;

use super::file::FORMAT_VERSION;
use super::{Column, Layout, Logarithm};
use crate::{DateOrder, Decimal, Outcome, Reading, Role};

/// The layout of each table among `readings`, as a file to edit.
pub fn layouts_text(readings: &[Reading]) -> String {
    let mut text = comment(include_str!("keys.txt"));
    let _ = writeln!(text, "\nformat-version = {FORMAT_VERSION}");
    let shared = shared_names(readings);
    // A folder of like files gets one table.
    let mut tables: Vec<(&Layout, &Outcome, Vec<String>)> = Vec::new();
    for reading in readings {
        let Some(layout) = &reading.layout else { continue };
        let file = file_name(&reading.path, &shared);
        let is_same = |(known, outcome, _): &&mut (&Layout, &Outcome, _)| {
            *known == layout && **outcome == reading.outcome
        };
        match tables.iter_mut().find(is_same) {
            Some((.., files)) => files.push(file),
            None => tables.push((layout, &reading.outcome, vec![file])),
        }
    }
    for (layout, outcome, files) in tables {
        text += "\n";
        match outcome {
            Outcome::Read => {}
            Outcome::PassedOver(why) => text += &comment(&format!("Passed over {why}")),
            Outcome::Refused(why) => text += &comment(&format!("Stopped at {why}")),
        }
        let is_read = layout.read && !matches!(outcome, Outcome::PassedOver(_));
        text += &table(layout, &files, is_read);
    }
    text
}

/// The names that several of the inputs have.
fn shared_names(readings: &[Reading]) -> HashSet<Option<&OsStr>> {
    let mut first_paths = HashMap::new();
    let mut shared = HashSet::new();
    for path in readings.iter().map(|reading| &reading.path) {
        if *first_paths.entry(path.file_name()).or_insert(path) != path {
            shared.insert(path.file_name());
        }
    }
    shared
}

/// With its folder, where another input has the same name.
fn file_name(path: &Path, shared: &HashSet<Option<&OsStr>>) -> String {
    let depth = if shared.contains(&path.file_name()) { 2 } else { 1 };
    let mut parts: Vec<_> = path.iter().rev().take(depth).collect();
    parts.reverse();
    parts.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

fn comment(text: &str) -> String {
    let mut lines = String::new();
    for line in text.lines() {
        lines += format!("# {}", line.replace(char::is_control, " ")).trim_end();
        lines += "\n";
    }
    lines
}

/// Keys and their values, without those that are at their defaults.
#[derive(Default)]
struct Entries(Vec<String>);

impl Entries {
    fn add(&mut self, key: &str, value: Option<impl Into<Value>>) {
        if let Some(value) = value {
            self.0.push(format!("{key} = {}", value.into()));
        }
    }

    fn add_list(&mut self, key: &str, items: &[String]) {
        self.add(key, (!items.is_empty()).then(|| items.to_vec()));
    }

    fn add_switch(&mut self, key: &str, is_on: bool) {
        self.add(key, is_on.then_some(true));
    }

    fn inline(&self) -> String {
        format!("{{ {} }}", self.0.join(", "))
    }
}

fn table(layout: &Layout, files: &[String], is_read: bool) -> String {
    let mut entries = Entries::default();
    entries.add("name", layout.name.as_deref());
    entries.add_list("files", files);
    entries.add("sheet", layout.sheet.as_deref());
    entries.add("read", (!is_read).then_some(false));
    match layout.delimiter {
        Some('\t') => entries.0.push(r#"delimiter = "\t""#.into()),
        other => entries.add("delimiter", other.map(String::from)),
    }
    entries.add("start-after", layout.start_after.as_deref());
    entries.add("end-before", layout.end_before.as_deref());
    entries.add("header-rows", Some(layout.header_rows as u32));
    entries.add_list("skip-rows", &layout.skip_rows);
    entries.add_list("missing", &layout.missing);
    let decimal = layout.decimal.map(|mark| if mark == Decimal::Point { "point" } else { "comma" });
    entries.add("decimal", decimal);
    let order = |order| if order == DateOrder::DayFirst { "dmy" } else { "mdy" };
    entries.add("date-order", layout.date_order.map(order));
    entries.add("water-year-start", layout.water_year_start);
    entries.add("two-digit-years-from", layout.two_digit_years_from);
    entries.add("id-in-file-name", layout.id_in_file_name.as_deref());
    for (role, pattern) in &layout.facts {
        entries.add(&format!("facts.{}", role.name()), Some(pattern.as_str()));
    }
    for (role, label) in &layout.station_rows {
        entries.add(&format!("station-rows.{}", role.name()), Some(label.as_str()));
    }
    let others = layout.other_columns;
    entries.add("other-columns", (others != Role::Undecided).then(|| others.name()));

    let mut text = format!("[[table]]\n{}\ncolumns = [\n", entries.0.join("\n"));
    for column in &layout.columns {
        let why = comment(&column.why.replace('\n', " "));
        text += format!("  {},  {why}", column_entries(column).inline()).trim_end();
        text += "\n";
    }
    text + "]\n"
}

fn column_entries(column: &Column) -> Entries {
    let mut entries = Entries::default();
    entries.add("header", Some(column.header.as_str()));
    entries.add("role", Some(column.role.name()));
    entries.add("unit", column.unit.map(|unit| unit.name()));
    let base = |kind| if kind == Logarithm::Log10 { "log10" } else { "ln" };
    entries.add("logarithm", column.logarithm.map(base));
    entries.add("station", column.station.as_deref());
    entries.add("year", column.year);
    entries.add("month", column.month);
    entries.add("day", column.day);
    entries.add("block", (column.block > 0).then_some(column.block as i64));
    entries.add_switch("fill-down", column.fill_down);
    entries.add("keep", column.keep.clone());
    entries.add_list("prefer", &column.prefer);
    entries.add_switch("spare", column.spare);
    entries.add_switch("packed", column.packed);
    entries.add_switch("west-or-south", column.west_or_south);
    entries.add_switch("optional", column.optional);
    entries
}
