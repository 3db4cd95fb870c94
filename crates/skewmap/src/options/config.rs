//! Options as text into settings: those that are given, over those of a `--config` file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use skewmap_folder::FORMAT_VERSION;
use skewmap_ground::may_hold_polygons;
use toml::Value;

use super::check::{RIVALS, warn_if_idle};
use super::definition::{Affects, Definition, Paths};
use super::figure_table::{self, FIGURE, OVERLAYS, detail_named};
use super::gauge_tables::{FOR_ONE_GAUGE, GAUGE, entries_of_gauges};
use super::table::INPUTS;
use crate::command::Command;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

/// The lists that a flag can add to, and not only replace.
const ADDING: [&str; 2] = ["exclude", "covariates"];
const BACKSLASHES: &str =
    r"put a path with backslashes in single quotes, as in 'C:\data\peaks.csv'";

pub(crate) fn settings_from(
    command: Command,
    given: &[(String, OsString)],
    log: &Log,
) -> Result<Settings> {
    let options = command.options();
    let mut settings = Settings::default();
    let mut names = Vec::new();
    let mut values = Vec::new();
    for (name, value) in given {
        let (name, value) = match name.as_str() {
            FIGURE => figure_table::option_of(value).map_err(Error::usage)?,
            _ => (usual_spelling(name), value.clone()),
        };
        names.push(name);
        values.push(value);
    }
    if let Some((_, path)) = given.iter().rfind(|(name, _)| name == "config") {
        let path = Path::new(path);
        let replacing = take_plus_signs(&names, &mut values);
        let file = ConfigFile { path, command, given: &replacing, log };
        file.read_into(&mut settings, &skewmap_ingest::read_text(path)?)?;
    }
    for (name, value) in names.iter().zip(&values) {
        match options.iter().find(|option| option.name == name) {
            Some(option) => option.set(&mut settings, value).map_err(Error::usage)?,
            None if name == "config" => {}
            None => return Err(Error::usage(unknown_option(name, command, &options))),
        }
    }
    // The settings cannot show that an option was given at its default.
    for option in options.iter().filter(|option| names.iter().any(|name| name == option.name)) {
        if option.is_at_default(&settings) {
            warn_if_idle(option, command, &settings, log);
            note_reset(option, command, &mut settings);
        }
    }
    Ok(settings)
}

/// A plus sign before a list adds it to the file's. Returns the options that replace the file's.
fn take_plus_signs(names: &[String], values: &mut [OsString]) -> Vec<String> {
    let mut replacing = names.to_vec();
    // Each of these sets one thing of one overlay or gauge, and leaves the rest.
    replacing.retain(|name| name != OVERLAYS && !FOR_ONE_GAUGE.contains(&name.as_str()));
    for (name, value) in
        names.iter().zip(values).filter(|(name, _)| ADDING.contains(&name.as_str()))
    {
        if let Some(list) = value.to_str().and_then(|text| text.strip_prefix('+')) {
            *value = list.split(",+").collect::<Vec<_>>().join(",").into();
            replacing.retain(|other| other != name);
        }
    }
    replacing
}

/// In `draw`, an option that is given at its default must still win over the folder's.
fn note_reset(option: &Definition, command: Command, settings: &mut Settings) {
    if command == Command::Draw && option.affects == Affects::Style {
        settings.draw.reset.push(option.name.to_owned());
    }
}

pub(super) fn usual_spelling(name: &str) -> String {
    name.replace('_', "-").replace("neighbors", "neighbours").replace("color", "colour")
}

fn unknown_option(name: &str, command: Command, known: &[Definition]) -> String {
    match skewmap_text::closest(name, known.iter().map(|option| option.name)) {
        Some(near) => format!("{name:?} is not an option; did you mean {near:?}?"),
        None => format!("{name:?} is not an option; see skewmap {} --help", command.name()),
    }
}

/// A TOML file whose keys are the options' names.
pub(super) struct ConfigFile<'a> {
    pub(super) path: &'a Path,
    pub(super) command: Command,
    /// The options that override its own.
    pub(super) given: &'a [String],
    pub(super) log: &'a Log<'a>,
}

impl ConfigFile<'_> {
    pub(super) fn read_into(&self, settings: &mut Settings, text: &str) -> Result<()> {
        let path = self.path.display();
        let table: toml::Table = text.parse().map_err(|cause: toml::de::Error| {
            let mut problem = cause.to_string().trim().to_owned();
            if problem.lines().any(|line| line.contains('=') && line.contains('\\')) {
                problem += &format!("\n{BACKSLASHES}");
            }
            Error::usage(format!("{path}: {problem}")).caused_by(cause)
        })?;
        let at_line_of = |key: &str, problem: String| {
            let is_own =
                |line: &str| line.split('=').next().is_some_and(|start| start.trim() == key);
            let line = text
                .lines()
                .position(is_own)
                .map_or(String::new(), |line| format!(", line {}", line + 1));
            Error::usage(format!("{path}{line}: {problem}"))
        };
        for (key, value) in table.iter().filter(|(key, _)| *key != GAUGE) {
            let Some(details) = value.as_table().filter(|_| key == FIGURE) else {
                self.take(settings, key, value).map_err(|problem| at_line_of(key, problem))?;
                continue;
            };
            for (key, value) in details {
                let name = detail_named(key).map_err(|problem| at_line_of(key, problem))?;
                for (own_key, value) in entries_of(name, key, value) {
                    self.take(settings, name, &value)
                        .map_err(|problem| at_line_of(own_key, problem))?;
                }
            }
        }
        // These come last, so that they go over what is given for all gauges.
        let entries = table.get(GAUGE).map(entries_of_gauges).transpose();
        for (key, value) in
            entries.map_err(|problem| at_line_of(GAUGE, problem))?.unwrap_or_default()
        {
            self.take(settings, key, &value).map_err(|problem| at_line_of(key, problem))?;
        }
        Ok(())
    }

    fn take(
        &self,
        settings: &mut Settings,
        key: &str,
        value: &Value,
    ) -> std::result::Result<(), String> {
        let name = usual_spelling(key);
        let command = self.command.name();
        let path = self.path.display();
        // Any map's settings may lend `draw` their style.
        let warn = |warning: String| {
            if self.command != Command::Draw {
                self.log.warn_of_usage(warning);
            }
        };
        match name.as_str() {
            "format-version" => {
                if !value
                    .as_integer()
                    .is_some_and(|version| (1..=FORMAT_VERSION).contains(&version))
                {
                    return Err(format!(
                        "format version {value} is not one that this skewmap reads; upgrade it"
                    ));
                }
            }
            "command" => {
                if value.as_str() != Some(command) {
                    warn(format!(
                        "{path} was written by the command {value}, and is now given to {command:?}"
                    ));
                }
            }
            INPUTS | "outputs" if self.command == Command::Draw => {}
            FIGURE => {
                return Err("figure is a table; put [figure] on a line above its details".into());
            }
            "config" => return Err("one file of options cannot name another; merge them".into()),
            _ => {
                if let Some(option) =
                    self.command.options().iter().find(|option| option.name == name)
                {
                    return self.set(settings, option, key, value);
                }
                let of_all: Vec<Definition> =
                    Command::ALL.into_iter().flat_map(Command::options).collect();
                if of_all.iter().all(|option| option.name != name) {
                    return Err(unknown_option(&name, self.command, &of_all));
                }
                warn(format!("{key} in {path} has no effect in {command}"));
            }
        }
        Ok(())
    }

    fn set(
        &self,
        settings: &mut Settings,
        option: &Definition,
        key: &str,
        value: &Value,
    ) -> std::result::Result<(), String> {
        // A flag also wins over the entry that it cannot be combined with.
        let rivals = RIVALS.iter().find(|pair| pair.contains(&option.name));
        let names = rivals.copied().unwrap_or([option.name; 2]);
        if self.given.iter().any(|given| names.contains(&given.as_str())) {
            self.note_replaced(option, value);
            return Ok(());
        }
        let values = match value {
            Value::Array(items) if option.takes_many() => items.iter().collect(),
            _ => vec![value],
        };
        for value in values {
            let text = as_text(value)
                .ok_or(format!("{key} must be a text, a number or a list of them"))?;
            // In "data\table.csv", TOML reads a tab.
            if option.paths != Paths::None && text.contains(char::is_control) {
                return Err(format!("{text:?} is not a path; {BACKSLASHES}"));
            }
            let text = self.with_whole_path(option, &text);
            option.set(settings, &text)?;
        }
        if option.is_at_default(settings) {
            note_reset(option, self.command, settings);
        }
        Ok(())
    }

    /// A flag for a list is easily meant to add to it.
    fn note_replaced(&self, option: &Definition, value: &Value) {
        let is_of_inputs = option.takes_many() && option.affects == Affects::Values;
        let Some(list) = as_text(value).filter(|list| is_of_inputs && !list.is_empty()) else {
            return;
        };
        let name = option.name;
        let remedy = match ADDING.contains(&name) {
            true => format!("to add to them, put a plus sign first, as in --{name} +X"),
            false => "give them again to keep them".to_owned(),
        };
        let given = if name == INPUTS {
            "the INPUTs replace".to_owned()
        } else {
            format!("--{name} replaces")
        };
        self.log.note(format!("{given} those of {}, {list}; {remedy}", self.path.display()));
    }

    /// Paths are taken from the file's own folder.
    fn with_whole_path(&self, option: &Definition, text: &str) -> OsString {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let is_file =
            option.paths == Paths::UnlessAreaName && may_hold_polygons(&folder.join(text));
        let Some((prefix, path)) = option.split_path(text).or(is_file.then_some(("", text))) else {
            return text.into();
        };
        let mut whole = OsString::from(prefix);
        whole.push(folder.join(path).components().collect::<PathBuf>());
        whole
    }
}

/// A detail's values as `--figure` would give them, each with the key of its line.
fn entries_of<'a>(name: &str, key: &'a str, value: &'a Value) -> Vec<(&'a str, Value)> {
    let Some(overlays) = value.as_table().filter(|_| name == OVERLAYS) else {
        let is_empty = name == "names" && value.as_array().is_some_and(Vec::is_empty);
        return vec![(key, if is_empty { "".into() } else { value.clone() })];
    };
    let mut entries = Vec::new();
    for (overlay, style) in overlays {
        let Some(style) = style.as_table() else { return vec![(overlay, overlay.as_str().into())] };
        for (key, value) in style {
            entries.push((
                key.as_str(),
                format!("{overlay}.{key}={}", as_text(value).unwrap_or_default()).into(),
            ));
        }
    }
    entries
}

pub(super) fn as_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Some(value.to_string()),
        Value::Array(parts) => {
            Some(parts.iter().map(as_text).collect::<Option<Vec<_>>>()?.join(","))
        }
        _ => None,
    }
}
