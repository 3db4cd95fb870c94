//! The settings that a map folder remembers, and what `draw` changes of them.

use std::path::Path;

use skewmap_folder::{SETTINGS, settings_text};
use toml::Table;

use super::config::{ConfigFile, usual_spelling};
use super::definition::Affects;
use super::field::Field;
use super::figure_table::{FIGURE, OVERLAYS, nested};
use super::record::entry;
use crate::command::Command;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

/// A text of a folder's `settings.toml`.
pub(crate) struct StoredSettings<'a> {
    folder: &'a Path,
    /// That which made the folder.
    command: Command,
    pub(crate) text: String,
    pub(crate) settings: Settings,
}

impl<'a> StoredSettings<'a> {
    pub(crate) fn read(folder: &'a Path, command: &str, text: String) -> Result<Self> {
        let command =
            Command::ALL.into_iter().find(|each| each.name() == command).unwrap_or(Command::Map);
        let mut stored = Self { folder, command, text, settings: Settings::default() };
        stored.settings = stored.read_under(command, Settings::default(), &[])?;
        Ok(stored)
    }

    fn read_under(
        &self,
        command: Command,
        mut settings: Settings,
        given: &[String],
    ) -> Result<Settings> {
        let path = self.folder.join(SETTINGS);
        let log = Log::new(&|_| {});
        ConfigFile { path: &path, command, given, log: &log }
            .read_into(&mut settings, &self.text)?;
        Ok(settings)
    }

    /// The `given` settings, with this style wherever they neither set an option nor reset it.
    pub(crate) fn style_under(&self, given: &Settings) -> Result<Settings> {
        let mut options = Command::Draw.options();
        options.retain(|option| option.affects == Affects::Style);
        let mut overridden: Vec<String> =
            given.draw.reset.iter().map(|name| usual_spelling(name)).collect();
        let names: Vec<&str> = options.iter().map(|option| option.name).collect();
        if let Some(name) =
            overridden.iter().find(|&name| name != "all" && !names.contains(&name.as_str()))
        {
            let names = names.join(", ");
            return Err(Error::usage(format!(
                "--reset {name}: no such option; give all, or any of {names}"
            )));
        }
        let resets_all = overridden.iter().any(|name| name == "all");
        let keeps_overlays = !resets_all && overridden.iter().all(|name| name != OVERLAYS);
        for option in options.iter().filter(|option| resets_all || !option.is_at_default(given)) {
            overridden.push(option.name.to_owned());
        }
        let mut settings = self.read_under(Command::Draw, given.clone(), &overridden)?;
        if keeps_overlays {
            let overlays = &mut settings.figure.details.overlays;
            overlays.clone_from(&self.settings.figure.details.overlays);
            for text in given.figure.details.overlays.texts() {
                overlays.store(text.as_ref());
            }
        }
        Ok(settings)
    }

    /// The text with the style and the outputs of `new`. It stays as it is unless they differ.
    pub(crate) fn restyled(&self, new: &Settings) -> String {
        let mut rest = Table::new();
        let mut stored = self.text.parse::<Table>().unwrap_or_default();
        let details = stored.remove(FIGURE).and_then(|table| table.as_table().cloned());
        for (key, value) in stored.into_iter().chain(details.unwrap_or_default()) {
            rest.insert(usual_spelling(&key), value);
        }
        let mut table = Table::new();
        let mut differs = false;
        for option in self.command.options() {
            let mut value = rest.remove(option.name);
            if option.affects == Affects::Style || option.name == "outputs" {
                let entry_in = |settings| {
                    let texts = option.texts(settings);
                    (!texts.is_empty()).then(|| entry(&option, &texts, self.folder))
                };
                let wanted = entry_in(new);
                if wanted != entry_in(&self.settings) {
                    value = wanted;
                    differs = true;
                }
            }
            if let Some(value) = value.filter(|_| option.name != "out") {
                table.insert(option.name.into(), value);
            }
        }
        if differs {
            settings_text(self.command.name(), SETTINGS, nested(table))
        } else {
            self.text.clone()
        }
    }
}
