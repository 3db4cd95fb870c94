//! What an option is.

use std::ffi::OsStr;
use std::ops::RangeInclusive;

use skewmap_ground::is_area_name;
use skewmap_study::Method;

use super::field::Field;
use crate::settings::{GivenSkew, Settings};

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
    /// Unless it is a number, or a published study's name.
    UnlessSkew,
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
    /// In `settings.toml`, where `draw` may change it.
    Style,
    /// Nowhere.
    Running,
}

/// The numbers that an option takes, and the remedy for any other value.
pub(super) struct Limits(pub(super) RangeInclusive<f64>, pub(super) &'static str);

pub(super) type Getter = Box<dyn Fn(&Settings) -> &dyn Field>;
pub(super) type MutGetter = Box<dyn Fn(&mut Settings) -> &mut dyn Field>;

pub(crate) struct Definition {
    pub(crate) name: &'static str,
    pub(crate) value_name: &'static str,
    pub(crate) help: &'static str,
    pub(crate) heading: Option<&'static str>,
    pub(crate) repeats: Repeats,
    pub(crate) paths: Paths,
    /// Whether it stands in the `[figure]` table, and has no flag.
    pub(crate) is_detail: bool,
    pub(super) affects: Affects,
    /// Those that use it; empty for all.
    pub(super) methods: &'static [Method],
    pub(super) limits: Option<Limits>,
    /// Turns another spelling into that of its type.
    pub(super) respell: fn(&str) -> Option<String>,
    pub(super) get: Getter,
    pub(super) get_mut: MutGetter,
}

impl Definition {
    pub(super) fn new(
        name: &'static str,
        value_name: &'static str,
        help: &'static str,
        get: Getter,
        get_mut: MutGetter,
    ) -> Self {
        Self {
            name,
            value_name,
            help,
            heading: None,
            repeats: Repeats::Replace,
            paths: Paths::None,
            is_detail: false,
            affects: Affects::Values,
            methods: &[],
            limits: None,
            respell: |_| None,
            get,
            get_mut,
        }
    }

    pub(crate) fn takes_many(&self) -> bool {
        matches!(self.repeats, Repeats::Add | Repeats::List)
    }

    /// The names that it takes; empty if its value is no choice.
    pub(crate) fn choices(&self) -> Vec<&'static str> {
        (self.get)(&Settings::default()).choices()
    }

    /// Its values as they would be typed; none if it is not set, or is a switch that is off.
    pub(crate) fn texts(&self, settings: &Settings) -> Vec<String> {
        let mut texts = (self.get)(settings).texts();
        texts.retain(|text| self.repeats != Repeats::Switch || text == "true");
        texts
    }

    pub(super) fn is_at_default(&self, settings: &Settings) -> bool {
        self.texts(settings) == self.texts(&Settings::default())
    }

    /// Reads one occurrence of the option.
    pub(super) fn set(&self, settings: &mut Settings, text: &OsStr) -> Result<(), String> {
        let typed = text.to_string_lossy();
        let respelt = (self.respell)(&typed);
        let items: Vec<&OsStr> = match &respelt {
            Some(usual) => vec![usual.as_ref()],
            None if self.repeats == Repeats::List => typed.split(',').map(OsStr::new).collect(),
            None => vec![text],
        };
        for item in items {
            if !(self.get_mut)(settings).store(item) || self.check(settings).is_err() {
                return Err(self.refusal(&item.to_string_lossy(), settings));
            }
        }
        Ok(())
    }

    /// Holds its values to the rules of their type, and to its limits.
    pub(super) fn check(&self, settings: &Settings) -> Result<(), String> {
        match (self.get)(settings).first_fault(self.limits.as_ref().map(|limits| &limits.0)) {
            Some(text) => Err(self.refusal(&text, settings)),
            None => Ok(()),
        }
    }

    fn refusal(&self, text: &str, settings: &Settings) -> String {
        let remedy = self
            .limits
            .as_ref()
            .map_or_else(|| (self.get)(settings).remedy(text), |limits| limits.1.into());
        if self.is_detail {
            return format!("invalid value '{text}' for the figure's {}: {remedy}", self.name);
        }
        format!("invalid value '{text}' for '--{} <{}>': {remedy}", self.name, self.value_name)
    }

    /// The path in a value, after the text that comes before it.
    pub(super) fn split_path<'a>(&self, value: &'a str) -> Option<(&'a str, &'a str)> {
        match self.paths {
            Paths::None => None,
            Paths::UnlessSkew if !matches!(GivenSkew::of(value.as_ref()), GivenSkew::Raster(_)) => {
                None
            }
            Paths::UnlessAreaName if is_area_name(value) => None,
            Paths::AfterName => Some(value.split_at(value.find('=')? + 1)),
            _ => Some(("", value)),
        }
    }
}
