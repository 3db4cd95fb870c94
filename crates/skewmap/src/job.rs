//! The commands, with options given as text.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::command::Command;
use crate::log::Log;
use crate::options::{INPUTS, settings_from};
use crate::{Basins, Error, Settings, Summary};

/// Inputs and options, ready to be run as any of the commands. Nothing is printed.
///
/// It suits options that come as text. [`Settings`] and the functions that take them are checked by
/// the compiler, report progress, and return their tables as values with their warnings.
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// use skewmap::Job;
///
/// skewmap::write_examples("examples")?;
/// let summary = Job::new(["examples/dez.csv"]).option("cell", "1km").map("out/dez")?;
/// assert_eq!(summary.stations_used, 23);
///
/// let csv = Job::new(["examples/dez.csv"]).option("map", "out/dez").apply()?;
/// assert!(csv.starts_with("id,name,lon,lat,regional_skew,regional_mse"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Job {
    options: Vec<(String, OsString)>,
}

impl Job {
    /// A job on these files and folders.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let inputs = inputs.into_iter().map(|input| (INPUTS.to_owned(), input.into().into()));
        Self { options: inputs.collect() }
    }

    /// Sets an option by its name on the command line, without the dashes. It is checked when the
    /// job runs. A switch such as `by-region` takes `"true"`.
    #[must_use]
    pub fn option(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.options.push((name.to_owned(), value.as_ref().to_owned()));
        self
    }

    /// The station table, as CSV.
    pub fn stations(&self) -> Result<String, Error> {
        Ok(crate::stations(&self.settings(Command::Stations)?, |_| {})?.to_csv())
    }

    /// Writes the sites' basins to `file`. The option `dem` names the model of the terrain.
    pub fn basins(&self, file: impl AsRef<Path>) -> Result<Basins, Error> {
        crate::basins(&self.writing(file).settings(Command::Basins)?, |_| {})
    }

    /// Maps by one method, into `folder`.
    pub fn map(&self, folder: impl AsRef<Path>) -> Result<Summary, Error> {
        Ok(crate::map(&self.writing(folder).settings(Command::Map)?, |_| {})?.summary)
    }

    /// Compares every method, and maps the adopted one into `folder`.
    pub fn study(&self, folder: impl AsRef<Path>) -> Result<Summary, Error> {
        Ok(crate::study(&self.writing(folder).settings(Command::Study)?, |_| {})?.summary)
    }

    /// Writes the isolines and bands of the job's one input, a raster, into `folder`.
    pub fn contour(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        crate::contour(&self.writing(folder).settings(Command::Contour)?, |_| {})?;
        Ok(())
    }

    /// Draws the job's one input, a map folder, again.
    pub fn draw(&self) -> Result<(), Error> {
        crate::draw(&self.settings(Command::Draw)?, |_| {})?;
        Ok(())
    }

    /// Regional skews, weighted skews and floods at the inputs' sites, as CSV. The option `map`
    /// names the map folder. [`apply`](crate::apply) returns the warnings too.
    pub fn apply(&self) -> Result<String, Error> {
        Ok(crate::apply(&self.settings(Command::Apply)?, |_| {})?.to_csv())
    }

    /// The published regional skews for the option `state`, or for the inputs' sites, as CSV.
    pub fn skews(&self) -> Result<String, Error> {
        Ok(crate::skews(&self.settings(Command::Skews)?, |_| {})?.to_csv())
    }

    fn writing(&self, folder: impl AsRef<Path>) -> Self {
        self.clone().option("out", folder.as_ref())
    }

    fn settings(&self, command: Command) -> Result<Settings, Error> {
        settings_from(command, &self.options, &Log::new(&|_| {}))
    }
}
