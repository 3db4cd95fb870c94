//! The single files that `inspect`, `stations`, `basins` and `apply` write: all of them, or none.

use std::path::{Path, PathBuf};

use skewmap_folder::write_files;
use skewmap_text::CsvText;

use crate::error::{Error, ErrorKind, Result};

pub(super) struct SideFiles {
    inputs: Vec<PathBuf>,
    files: Vec<(PathBuf, Vec<u8>)>,
    overview: Vec<String>,
}

impl SideFiles {
    pub(super) fn apart_from(inputs: &[PathBuf]) -> Self {
        let inputs = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        Self { inputs, files: Vec::new(), overview: Vec::new() }
    }

    pub(super) fn is_input(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|whole| self.inputs.contains(&whole))
    }

    /// `about` says what the file holds.
    pub(super) fn add(
        &mut self,
        option: &str,
        path: PathBuf,
        content: impl Into<Vec<u8>>,
        about: String,
    ) -> Result<()> {
        let problem = if self.is_input(&path) {
            "this is one of the inputs, which are never changed"
        } else if path.is_dir() {
            "this is a folder"
        } else if self.files.iter().any(|(other, _)| *other == path) {
            "another output has this name"
        } else {
            self.overview.push(format!("Wrote {}, {about}", path.display()));
            self.files.push((path, content.into()));
            return Ok(());
        };
        Err(Error::new(
            ErrorKind::Output,
            format!("{}: {problem}; give {option} another name", path.display()),
        ))
    }

    /// The file of `--csv`.
    pub(super) fn add_table(&mut self, path: &Path, table: CsvText) -> Result<()> {
        self.add("--csv", path.to_owned(), table.for_excel(), "the table".into())
    }

    /// Returns a line about each.
    pub(super) fn write(self) -> Result<Vec<String>> {
        let files: Vec<_> =
            self.files.iter().map(|(path, content)| (path.as_path(), content.as_slice())).collect();
        write_files(&files)?;
        Ok(self.overview)
    }
}
