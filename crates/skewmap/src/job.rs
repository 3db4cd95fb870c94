//! The library's interface.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::log::Log;
use crate::{Summary, cli, commands};

/// Inputs and options, ready to be run as any of the commands. Nothing is printed.
#[derive(Debug, Clone, Default)]
pub struct Job {
    inputs: Vec<PathBuf>,
    options: Vec<OsString>,
}

/// Why a job failed. Its message names the file, the line, the value and a remedy.
#[derive(Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Failure);

impl Error {
    /// Whether the options were wrong, rather than the data; the command then exits with status 2.
    pub fn is_usage(&self) -> bool {
        self.0.is_usage
    }
}

impl Job {
    /// A job on these files and folders.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { inputs: inputs.into_iter().map(Into::into).collect(), options: Vec::new() }
    }

    /// Sets an option by its name on the command line, without the dashes. It is checked when the
    /// job runs. A switch such as `by-region` takes `"true"`.
    #[must_use]
    pub fn option(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        let mut argument = OsString::from(format!("--{name}="));
        argument.push(value);
        self.options.push(argument);
        self
    }

    /// The station table, as CSV.
    pub fn stations(&self) -> Result<String, Error> {
        Ok(self.run("stations")?.text)
    }

    /// Maps by one method, into `folder`.
    pub fn map(&self, folder: impl AsRef<Path>) -> Result<Summary, Error> {
        self.write_folder("map", folder.as_ref())
    }

    /// Compares every method, and maps the adopted one into `folder`.
    pub fn study(&self, folder: impl AsRef<Path>) -> Result<Summary, Error> {
        self.write_folder("study", folder.as_ref())
    }

    /// Writes the isolines and bands of the job's one input, a raster, into `folder`.
    pub fn contour(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.clone().option("out", folder.as_ref()).run("contour").map(drop)
    }

    /// Regional skews, weighted skews and floods at the inputs' sites, as CSV. The option `map`
    /// names the map folder.
    pub fn apply(&self) -> Result<String, Error> {
        Ok(self.run("apply")?.text)
    }

    fn write_folder(&self, command: &str, folder: &Path) -> Result<Summary, Error> {
        let output = self.clone().option("out", folder).run(command)?;
        output.summary.ok_or_else(|| Error(Failure::new("the command made no map")))
    }

    fn run(&self, command: &str) -> Result<commands::Output, Error> {
        let start = ["skewmap", command]
            .map(OsString::from)
            .into_iter()
            .chain(self.options.iter().cloned());
        let arguments =
            start.chain(["--".into()]).chain(self.inputs.iter().map(OsString::from)).collect();
        let log = Log::silent();
        let invocation =
            cli::parse(arguments, &log).map_err(|error| Error(cli::into_failure(&error)))?;
        commands::run(&invocation, &log).map_err(Error)
    }
}

/// Writes the example data into `folder`, as `skewmap example` does.
pub fn write_examples(folder: impl AsRef<Path>) -> Result<(), Error> {
    commands::example::write(folder.as_ref(), &Log::silent()).map_err(Error)
}
