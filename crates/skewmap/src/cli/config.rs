//! Reads `--config`. Each entry becomes the flag of its name, so that both are checked alike.

use std::ffi::OsString;
use std::io::Read;
use std::path::{Path, PathBuf};

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches};
use toml::Value;

use super::settings::{path_within, toml_key};
use super::{definition, into_failure};
use crate::FORMAT_VERSION;
use crate::log::Log;

const MAX_BYTES: u64 = 16 << 20;
/// A flag also wins over the entry that it cannot be combined with.
const RIVALS: [[&str; 2]; 2] = [["interval", "levels"], ["map", "regional_skew"]];

/// The arguments, with the file's entries that `typed` does not override.
pub(super) fn merge(
    mut arguments: Vec<OsString>,
    typed: &ArgMatches,
    log: &Log,
) -> Result<Vec<OsString>, clap::Error> {
    let Some((name, options)) = typed.subcommand() else { return Ok(arguments) };
    let Ok(Some(path)) = options.try_get_one::<PathBuf>("config") else { return Ok(arguments) };
    let error = |kind, place: &str, problem: &str| {
        clap::Error::raw(kind, format!("{}{place}: {problem}\n", path.display()))
    };
    let text = read(path).map_err(|cause| {
        error(
            ErrorKind::Io,
            "",
            &format!("cannot be read ({cause}); check the path, and save it as UTF-8"),
        )
    })?;
    let table: toml::Table = text.parse().map_err(|cause: toml::de::Error| {
        error(ErrorKind::InvalidValue, "", cause.to_string().trim())
    })?;

    let all = definition();
    let is_typed = |id: &str| {
        options.try_contains_id(id).is_ok()
            && options.value_source(id) == Some(ValueSource::CommandLine)
    };
    let mut added = Vec::new();
    for (key, value) in &table {
        let line = text
            .lines()
            .position(|line| line.split('=').next().is_some_and(|start| start.trim() == key));
        let wrong = |problem: &str| {
            error(
                ErrorKind::InvalidValue,
                &line.map_or(String::new(), |line| format!(", line {}", line + 1)),
                problem,
            )
        };
        let option = key.replace('_', "-").replace("neighbors", "neighbours");
        let arg = all
            .find_subcommand(name)
            .and_then(|command| command.get_arguments().find(|arg| toml_key(arg) == option));
        let known = || all.get_subcommands().flat_map(clap::Command::get_arguments).map(toml_key);
        match (option.as_str(), arg) {
            ("format-version", _)
                if value
                    .as_integer()
                    .is_some_and(|version| (1..=FORMAT_VERSION).contains(&version)) => {}
            ("format-version", _) => {
                return Err(wrong(&format!(
                    "format version {value} is not one that this skewmap reads; upgrade it"
                )));
            }
            ("command", _) if value.as_str() == Some(name) => {}
            ("command", _) => log.warn_of_usage(format!(
                "{} was written by the command {value}, and is now given to {name:?}",
                path.display()
            )),
            ("config", _) => {
                return Err(wrong("one file of options cannot name another; merge them"));
            }
            (_, Some(arg)) => {
                let id = arg.get_id().as_str();
                if is_typed(id)
                    || RIVALS
                        .iter()
                        .any(|pair| pair.contains(&id) && pair.iter().any(|rival| is_typed(rival)))
                {
                    continue;
                }
                let flags = as_flags(arg, value, path.parent().unwrap_or(Path::new("")))
                    .ok_or_else(|| {
                        wrong(&format!("{key} must be a text, a number or a list of them"))
                    })?;
                let alone = definition()
                    .try_get_matches_from(["skewmap".into(), name.into()].iter().chain(&flags));
                if let Some(error) =
                    alone.err().filter(|error| error.kind() != ErrorKind::MissingRequiredArgument)
                {
                    return Err(wrong(&into_failure(&error).message));
                }
                added.extend(flags);
            }
            _ if known().any(|other| other == option) => {
                log.warn_of_usage(format!("{key} in {} has no effect in {name}", path.display()))
            }
            _ => {
                let remedy = skewmap_ingest::closest(&option, known())
                    .map_or(format!("see skewmap {name} --help"), |near| {
                        format!("did you mean {near:?}?")
                    });
                return Err(wrong(&format!("{key:?} is not an option; {remedy}")));
            }
        }
    }
    arguments.splice(2..2, added);
    Ok(arguments)
}

fn read(path: &Path) -> std::io::Result<String> {
    let mut text = String::new();
    std::fs::File::open(path)?.take(MAX_BYTES).read_to_string(&mut text)?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

/// Paths are taken from the file's own folder.
fn as_flags(arg: &Arg, value: &Value, folder: &Path) -> Option<Vec<OsString>> {
    fn text(value: &Value) -> Option<String> {
        match value {
            Value::String(text) => Some(text.clone()),
            Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Some(value.to_string()),
            Value::Array(parts) => {
                Some(parts.iter().map(text).collect::<Option<Vec<_>>>()?.join(","))
            }
            _ => None,
        }
    }
    let values = match value {
        Value::Array(items) if matches!(arg.get_action(), clap::ArgAction::Append) => {
            items.iter().map(text).collect::<Option<_>>()?
        }
        _ => vec![text(value)?],
    };
    let flag = |value: String| {
        let mut flag =
            OsString::from(arg.get_long().map_or(String::new(), |long| format!("--{long}=")));
        match path_within(arg, &value) {
            Some((prefix, path)) => {
                let path: PathBuf = folder.join(path).components().collect();
                flag.push(prefix);
                flag.push(if path.to_string_lossy().starts_with('-') {
                    Path::new(".").join(path)
                } else {
                    path
                });
            }
            None => flag.push(value),
        }
        flag
    };
    Some(values.into_iter().map(flag).collect())
}
