//! The settings in effect, as `settings.toml` and as a raster's metadata.

use std::path::{Path, PathBuf};

use skewmap_folder::{settings_text, stored_path, stored_value};
use toml::{Table, Value};

use super::check::idle_because;
use super::definition::{Affects, Definition};
use super::figure_table::nested;
use crate::command::Command;
use crate::settings::Settings;

/// Every option that is set or has a default, and that has an effect.
pub(crate) struct Record {
    command: Command,
    entries: Vec<(Definition, Vec<String>)>,
}

impl Record {
    pub(crate) fn of(command: Command, settings: &Settings) -> Self {
        let mut entries = Vec::new();
        for option in command.options() {
            let texts = option.texts(settings);
            let is_idle = idle_because(&option, command, settings).is_some();
            if !texts.is_empty() && !is_idle && option.affects != Affects::Running {
                entries.push((option, texts));
            }
        }
        Self { command, entries }
    }

    /// The files and folders that are read.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for (option, texts) in &self.entries {
            paths.extend(
                texts
                    .iter()
                    .filter_map(|text| option.split_path(text))
                    .map(|(_, path)| path.into()),
            );
        }
        paths
    }

    /// For people: an option to a line, as it was given.
    pub(crate) fn listing(&self) -> String {
        let mut lines =
            vec![format!("skewmap {} {}", env!("CARGO_PKG_VERSION"), self.command.name())];
        for (option, texts) in &self.entries {
            lines.push(format!("{}: {}", option.name, texts.join(", ")));
        }
        lines.join("\n")
    }

    /// The text of the file `name` in `folder`. Paths are relative to that folder where they can be,
    /// so that a project can be moved.
    /// The values of `changed` options stand in place of those that were given.
    pub(crate) fn to_toml(&self, folder: &Path, name: &str, changed: &Table) -> String {
        let mut table = Table::new();
        for (option, texts) in &self.entries {
            let value = changed.get(option.name).cloned();
            table.insert(option.name.into(), value.unwrap_or_else(|| entry(option, texts, folder)));
        }
        settings_text(self.command.name(), name, nested(table))
    }

    /// The options that change a raster's values, without any path.
    pub(crate) fn metadata(&self) -> Vec<(String, String)> {
        let mut items = Vec::new();
        for (option, texts) in &self.entries {
            if option.affects == Affects::Values && option.split_path(&texts[0]).is_none() {
                items.push((option.name.replace('-', "_"), texts.join(",")));
            }
        }
        items
    }
}

/// An option's values, as a file in `folder` has them.
pub(super) fn entry(option: &Definition, texts: &[String], folder: &Path) -> Value {
    let value = |text: &String| match option.split_path(text) {
        Some((prefix, path)) => format!("{prefix}{}", stored_path(folder, path.as_ref())).into(),
        None => stored_value(text),
    };
    if option.takes_many() {
        Value::Array(texts.iter().map(value).collect())
    } else {
        value(&texts[0])
    }
}
