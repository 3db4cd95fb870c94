//! What an option is.

use std::ffi::OsStr;

use super::value::{Parsed, Slot};
use crate::polygons::is_area_name;
use crate::settings::Settings;

/// What giving an option again does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Repeats {
    /// The last value stands.
    Replace,
    /// As `Replace`, and its value may be left out.
    Switch,
    /// The values add up.
    Add,
    /// The values add up, and commas part several.
    List,
}

/// Where an option's value names a file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Paths {
    None,
    File,
    Folder,
    UnlessNumber,
    UnlessAreaName,
    AfterName,
}

/// What an option changes, and so where it is recorded.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Affects {
    /// In `settings.toml`, and in the rasters' metadata.
    Values,
    /// In `settings.toml`.
    Presentation,
    /// Nowhere.
    Running,
}

pub(super) type Getter = Box<dyn Fn(&Settings) -> &dyn Slot>;
pub(super) type MutGetter = Box<dyn Fn(&mut Settings) -> &mut dyn Slot>;

pub(crate) struct Definition {
    pub(crate) name: &'static str,
    pub(crate) value_name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) heading: Option<&'static str>,
    pub(crate) repeats: Repeats,
    pub(crate) paths: Paths,
    pub(super) affects: Affects,
    /// Any rule beyond those of the value's type.
    rule: fn(&str) -> Parsed<()>,
    /// Turns other spellings into that of its type.
    respell: Option<fn(&str) -> Parsed<String>>,
    get: Getter,
    get_mut: MutGetter,
}

impl Definition {
    pub(super) fn new(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        get: Getter,
        get_mut: MutGetter,
    ) -> Self {
        let (repeats, paths, affects) = (Repeats::Replace, Paths::None, Affects::Values);
        Self {
            name,
            value_name,
            help,
            heading: None,
            repeats,
            paths,
            affects,
            rule: |_| Ok(()),
            respell: None,
            get,
            get_mut,
        }
    }

    pub(super) fn repeats(self, repeats: Repeats) -> Self {
        Self { repeats, ..self }
    }

    pub(super) fn paths(self, paths: Paths) -> Self {
        Self { paths, ..self }
    }

    pub(super) fn affects(self, affects: Affects) -> Self {
        Self { affects, ..self }
    }

    pub(super) fn rule(self, rule: fn(&str) -> Parsed<()>) -> Self {
        Self { rule, ..self }
    }

    pub(super) fn spelled(self, respell: fn(&str) -> Parsed<String>) -> Self {
        Self { respell: Some(respell), ..self }
    }

    pub(crate) fn takes_many(&self) -> bool {
        matches!(self.repeats, Repeats::Add | Repeats::List)
    }

    /// The names that it takes; empty if its value is no choice.
    pub(crate) fn choices(&self) -> Vec<&'static str> {
        (self.get)(&Settings::default()).choices()
    }

    /// Its values as they would be typed; none if it is not set.
    pub(crate) fn texts(&self, settings: &Settings) -> Vec<String> {
        (self.get)(settings).texts()
    }

    /// Reads one occurrence of the option. The error names it, the value and a remedy.
    pub(super) fn set(&self, settings: &mut Settings, text: &OsStr) -> Result<(), String> {
        if self.repeats != Repeats::List {
            return self.set_one(settings, text);
        }
        for item in text.to_string_lossy().split(',') {
            self.set_one(settings, item.as_ref())?;
        }
        Ok(())
    }

    pub(super) fn set_one(&self, settings: &mut Settings, text: &OsStr) -> Result<(), String> {
        let (slot, typed) = ((self.get_mut)(settings), text.to_string_lossy());
        let stored = (self.rule)(&typed).and_then(|()| match self.respell {
            Some(respell) => slot.store(respell(&typed)?.as_ref()),
            None => slot.store(text),
        });
        stored.map_err(|remedy| {
            format!(
                "invalid value '{}' for '--{} <{}>': {remedy}",
                text.display(),
                self.name,
                self.value_name
            )
        })
    }

    /// The path in a value, after the text that comes before it.
    pub(super) fn split_path<'a>(&self, value: &'a str) -> Option<(&'a str, &'a str)> {
        match self.paths {
            Paths::None => None,
            Paths::UnlessNumber if value.parse::<f64>().is_ok() => None,
            Paths::UnlessAreaName if is_area_name(value) => None,
            Paths::AfterName => Some(value.split_at(value.find('=')? + 1)),
            Paths::File | Paths::Folder | Paths::UnlessNumber | Paths::UnlessAreaName => {
                Some(("", value))
            }
        }
    }
}
