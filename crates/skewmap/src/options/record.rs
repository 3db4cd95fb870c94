//! The settings in effect, as `settings.toml` and as a raster's metadata.

use std::path::{Component, Path, PathBuf};

use skewmap_folder::FORMAT_VERSION;
use toml::Value;

use super::definition::{Affects, Definition};
use super::effect;
use super::table::Command;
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
            let is_idle = effect::idle_because(option.name, command, settings).is_some();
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
    pub(crate) fn to_toml(&self, folder: &Path, name: &str) -> String {
        let (folder, command) = (whole(folder), self.command.name());
        let mut table = toml::Table::new();
        table.insert("format-version".into(), FORMAT_VERSION.into());
        table.insert("command".into(), command.into());
        for (option, texts) in &self.entries {
            let value = |text: &String| match option.split_path(text) {
                Some((prefix, path)) => {
                    format!("{prefix}{}", path_from(&folder, &whole(path.as_ref()))).into()
                }
                None => bare_or_quoted(text),
            };
            let entry = if option.takes_many() {
                Value::Array(texts.iter().map(value).collect())
            } else {
                value(&texts[0])
            };
            table.insert(option.name.into(), entry);
        }
        table.insert("out".into(), ".".into());
        format!("# To make this folder again: skewmap {command} --config {name}\n{table}")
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

fn whole(path: &Path) -> PathBuf {
    let whole = path.canonicalize().or_else(|_| std::path::absolute(path));
    as_people_write(whole.unwrap_or_else(|_| path.to_owned()))
}

/// Without the `\\?\` that Windows puts before a drive or a network share.
fn as_people_write(path: PathBuf) -> PathBuf {
    let Some(rest) = path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) else { return path };
    match rest.strip_prefix(r"UNC\") {
        Some(share) => format!(r"\\{share}").into(),
        None => rest.into(),
    }
}

/// With `/`, which every system reads. Absolute only if the two share no folder.
fn path_from(folder: &Path, path: &Path) -> String {
    let shared: Vec<Component> = folder
        .components()
        .zip(path.components())
        .take_while(|(a, b)| a == b)
        .map(|pair| pair.0)
        .collect();
    if !shared.iter().any(|part| matches!(part, Component::Normal(_))) {
        return path.display().to_string().replace(std::path::MAIN_SEPARATOR, "/");
    }
    let up = folder.components().skip(shared.len()).map(|_| "..".into());
    let down = path.components().skip(shared.len()).map(|part| part.as_os_str().to_string_lossy());
    let parts: Vec<_> = up.chain(down).collect();
    if parts.is_empty() { ".".into() } else { parts.join("/") }
}

/// A number or a truth is written bare only if it reads back as the same text.
fn bare_or_quoted(text: &str) -> Value {
    match text.parse() {
        Ok(bare @ (Value::Integer(_) | Value::Float(_) | Value::Boolean(_)))
            if bare.to_string() == text =>
        {
            bare
        }
        _ => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_lose_their_verbatim_prefix() {
        for (verbatim, plain) in [
            (r"\\?\C:\Río\a.csv", r"C:\Río\a.csv"),
            (r"\\?\UNC\server\gis\a.csv", r"\\server\gis\a.csv"),
            ("/data/a.csv", "/data/a.csv"),
        ] {
            assert_eq!(as_people_write(verbatim.into()), Path::new(plain));
        }
    }
}
