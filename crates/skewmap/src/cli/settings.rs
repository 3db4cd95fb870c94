//! The options in effect, as `settings.toml` and as a raster's metadata.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, ValueHint};
use toml::Value;

use super::{definition, effect};
use crate::FORMAT_VERSION;
use crate::log::Log;

/// Options that change no value of a raster.
const NOT_OF_VALUES: [&str; 7] =
    ["interval", "levels", "outputs", "format", "title", "sheet", "layer"];

/// Every option that was given or has a default, and that has an effect.
#[derive(Default)]
pub(crate) struct Settings {
    command: String,
    entries: Vec<(Arg, Vec<String>)>,
}

pub(super) fn toml_key(arg: &Arg) -> &str {
    arg.get_long().unwrap_or("inputs")
}

/// The path in an option's value, after the text that comes before it.
pub(super) fn path_within<'a>(arg: &Arg, value: &'a str) -> Option<(&'a str, &'a str)> {
    match (toml_key(arg), arg.get_value_hint()) {
        ("covariate-raster", _) => Some(value.split_at(value.find('=')? + 1)),
        ("regional-skew", _) if value.parse::<f64>().is_ok() => None,
        (_, ValueHint::FilePath | ValueHint::DirPath | ValueHint::AnyPath) => Some(("", value)),
        _ => None,
    }
}

impl Settings {
    /// Warns of each option that was given to no effect.
    pub(super) fn collect(matches: &ArgMatches, log: &Log) -> Self {
        let all = definition();
        let Some((command, options)) = matches.subcommand() else { return Self::default() };
        let mut entries = Vec::new();
        for arg in all.find_subcommand(command).into_iter().flat_map(clap::Command::get_arguments) {
            let (id, key) = (arg.get_id().as_str(), toml_key(arg));
            let Some(values) =
                options.get_raw(id).filter(|_| !["config", "threads", "out"].contains(&key))
            else {
                continue;
            };
            match effect::idle_because(key, command, options) {
                Some(cause) if options.value_source(id) == Some(ValueSource::CommandLine) => {
                    log.warn_of_usage(format!("--{key} has no effect {cause}"))
                }
                Some(_) => {}
                None => entries.push((
                    arg.clone(),
                    values.map(|value| value.to_string_lossy().into_owned()).collect(),
                )),
            }
        }
        entries.sort_by_key(|(arg, _)| !arg.is_positional());
        Self { command: command.to_owned(), entries }
    }

    /// The files and folders that the options name.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let of = |(arg, values): &(Arg, Vec<String>)| {
            values
                .iter()
                .filter_map(|value| Some(path_within(arg, value)?.1.into()))
                .collect::<Vec<_>>()
        };
        self.entries.iter().filter(|(arg, _)| toml_key(arg) != "psf").flat_map(of).collect()
    }

    /// Paths are absolute, but for those inside `folder`, which can then be moved with it.
    pub(crate) fn to_toml(&self, folder: &Path) -> String {
        let whole = |path: &Path| {
            path.canonicalize()
                .or_else(|_| std::path::absolute(path))
                .unwrap_or_else(|_| path.to_owned())
        };
        let folder = whole(folder);
        let mut table = toml::Table::new();
        table.insert("format-version".into(), FORMAT_VERSION.into());
        table.insert("command".into(), self.command.clone().into());
        for (arg, values) in &self.entries {
            let value = |text: &String| match path_within(arg, text) {
                Some((prefix, path)) => {
                    let path = whole(path.as_ref());
                    Value::from(format!(
                        "{prefix}{}",
                        path.strip_prefix(&folder).unwrap_or(&path).display()
                    ))
                }
                // A number or a truth is written bare only if it reads back as the same text.
                None => text
                    .parse::<Value>()
                    .ok()
                    .filter(|bare| {
                        (bare.is_integer() || bare.is_float() || bare.is_bool())
                            && bare.to_string() == *text
                    })
                    .unwrap_or_else(|| text.clone().into()),
            };
            let many = matches!(arg.get_action(), clap::ArgAction::Append);
            table.insert(
                toml_key(arg).into(),
                if many {
                    Value::Array(values.iter().map(value).collect())
                } else {
                    value(&values[0])
                },
            );
        }
        table.insert("out".into(), ".".into());
        format!(
            "# To make this folder again: skewmap {} --config settings.toml\n{table}",
            self.command
        )
    }

    pub(crate) fn metadata(&self) -> Vec<(String, String)> {
        let of_values = |(arg, values): &&(Arg, Vec<String>)| {
            !NOT_OF_VALUES.contains(&toml_key(arg)) && path_within(arg, &values[0]).is_none()
        };
        self.entries
            .iter()
            .filter(of_values)
            .map(|(arg, values)| (toml_key(arg).replace('-', "_"), values.join(",")))
            .collect()
    }
}
