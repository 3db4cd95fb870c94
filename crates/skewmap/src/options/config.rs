//! Reads `--config`: a TOML file whose keys are the options' names.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use skewmap_folder::FORMAT_VERSION;
use toml::Value;

use super::definition::{Definition, Paths};
use super::table::{Command, RIVALS};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::polygons::may_hold_polygons;
use crate::settings::Settings;

const BACKSLASHES: &str =
    r"put a path with backslashes in single quotes, as in 'C:\data\peaks.csv'";

pub(super) fn usual_spelling(name: &str) -> String {
    name.replace('_', "-").replace("neighbors", "neighbours")
}

pub(super) fn unknown_option(name: &str, command: Command, known: &[Definition]) -> String {
    match skewmap_text::closest(name, known.iter().map(|option| option.name)) {
        Some(near) => format!("{name:?} is not an option; did you mean {near:?}?"),
        None => format!("{name:?} is not an option; see skewmap {} --help", command.name()),
    }
}

/// Sets the file's options, but for those that the `given` ones override.
pub(super) fn read_into(
    settings: &mut Settings,
    path: &Path,
    command: Command,
    given: &[String],
    log: &Log,
) -> Result<()> {
    let text = skewmap_ingest::read_text(path)?;
    let table: toml::Table = text.parse().map_err(|cause: toml::de::Error| {
        let mut problem = cause.to_string().trim().to_owned();
        if problem.lines().any(|line| line.contains('=') && line.contains('\\')) {
            problem += &format!("\n{BACKSLASHES}");
        }
        Error::usage(format!("{}: {problem}", path.display())).caused_by(cause)
    })?;
    let mut file = ConfigFile { path, command, given, settings, log };
    for (key, value) in &table {
        if let Err(problem) = file.take(key, value) {
            let is_own =
                |line: &str| line.split('=').next().is_some_and(|start| start.trim() == key);
            let line = text
                .lines()
                .position(is_own)
                .map_or(String::new(), |line| format!(", line {}", line + 1));
            return Err(Error::usage(format!("{}{line}: {problem}", path.display())));
        }
    }
    Ok(())
}

struct ConfigFile<'a> {
    path: &'a Path,
    command: Command,
    given: &'a [String],
    settings: &'a mut Settings,
    log: &'a Log<'a>,
}

impl ConfigFile<'_> {
    fn take(&mut self, key: &str, value: &Value) -> std::result::Result<(), String> {
        let (name, command, path) = (usual_spelling(key), self.command.name(), self.path.display());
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
                    self.log.warn_of_usage(format!(
                        "{path} was written by the command {value}, and is now given to {command:?}"
                    ));
                }
            }
            "config" => return Err("one file of options cannot name another; merge them".into()),
            _ => {
                if let Some(option) =
                    self.command.options().iter().find(|option| option.name == name)
                {
                    return self.set(option, key, value);
                }
                let of_all: Vec<Definition> =
                    Command::ALL.into_iter().flat_map(Command::options).collect();
                if of_all.iter().all(|option| option.name != name) {
                    return Err(unknown_option(&name, self.command, &of_all));
                }
                self.log.warn_of_usage(format!("{key} in {path} has no effect in {command}"));
            }
        }
        Ok(())
    }

    fn set(
        &mut self,
        option: &Definition,
        key: &str,
        value: &Value,
    ) -> std::result::Result<(), String> {
        // A flag also wins over the entry that it cannot be combined with.
        let rivals = RIVALS.iter().find(|pair| pair.contains(&option.name));
        let names = rivals.copied().unwrap_or([option.name; 2]);
        if self.given.iter().any(|given| names.contains(&given.as_str())) {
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
            option.set(self.settings, &text)?;
        }
        Ok(())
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

fn as_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Some(value.to_string()),
        Value::Array(parts) => {
            Some(parts.iter().map(as_text).collect::<Option<Vec<_>>>()?.join(","))
        }
        _ => None,
    }
}
