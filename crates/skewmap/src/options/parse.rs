//! Options as text into checked settings.

use std::ffi::OsString;
use std::path::Path;

use super::table::{Command, INPUTS, NEEDS, RIVALS};
use super::{config, effect};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

/// The settings that `given` options make, over those of any `config` file among them.
pub(crate) fn settings_from(
    command: Command,
    given: &[(String, OsString)],
    log: &Log,
) -> Result<Settings> {
    let (options, mut settings) = (command.options(), Settings::default());
    let names: Vec<String> = given.iter().map(|(name, _)| config::usual_spelling(name)).collect();
    if let Some((_, path)) = given.iter().rfind(|(name, _)| name == "config") {
        config::read_into(&mut settings, Path::new(path), command, &names, log)?;
    }
    for (name, (_, value)) in names.iter().zip(given) {
        match options.iter().find(|option| option.name == name) {
            Some(option) => option.set(&mut settings, value).map_err(Error::usage)?,
            None if name == "config" => {}
            None => return Err(Error::usage(config::unknown_option(name, command, &options))),
        }
    }
    for option in options.iter().filter(|option| names.iter().any(|name| name == option.name)) {
        if let Some(cause) = effect::idle_because(option.name, command, &settings) {
            log.warn_of_usage(format!("--{} has no effect {cause}", option.name));
        }
    }
    Ok(settings)
}

/// Holds settings that a program has filled in to the same rules as those that are typed.
pub(crate) fn check(command: Command, settings: &Settings) -> Result<()> {
    let mut set = Vec::new();
    for option in command.options() {
        let texts = option.texts(settings);
        if option.name == INPUTS && !option.takes_many() && texts.len() > 1 {
            return Err(Error::usage(format!(
                "{} takes one {}, and is given {}",
                command.name(),
                option.value_name,
                texts.len()
            )));
        }
        for text in texts {
            option.set_one(&mut Settings::default(), text.as_ref()).map_err(Error::usage)?;
            set.push(option.name);
        }
    }
    for [first, second] in RIVALS {
        if set.contains(&first) && set.contains(&second) {
            return Err(Error::usage(format!(
                "--{first} cannot be used with --{second}; give one of them"
            )));
        }
    }
    for (option, needed) in NEEDS {
        if set.contains(&option) && !set.contains(&needed) {
            return Err(Error::usage(format!(
                "--{option} needs --{needed}; give both, or neither"
            )));
        }
    }
    for option in ["crs", "cell", "extent"] {
        if set.contains(&option) && set.contains(&"like") {
            return Err(Error::usage(format!(
                "--{option} cannot be used with --like, which sets the whole grid; give one of them"
            )));
        }
    }
    if set.contains(&"regions-column") && !set.contains(&"regions") {
        return Err(Error::usage(
            "--regions-column needs --regions FILE; for a column of the stations, give --region-column",
        ));
    }
    Ok(())
}
