//! Keeps two commands from changing one folder at once.

use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

use crate::{Error, platform};

/// Held until it is dropped, or the process ends.
pub struct Lock(#[expect(dead_code, reason = "holding the file is the lock")] Option<File>);

impl Lock {
    /// Fails at once if another command holds it.
    pub fn on(folder: &Path) -> Result<Self, Error> {
        match platform::lock(folder) {
            Ok(file) => Ok(Self(file)),
            Err(cause) if cause.kind() == ErrorKind::WouldBlock => {
                Err(Error::Locked(folder.to_owned()))
            }
            Err(cause) => Err(Error::writing(folder, cause)),
        }
    }
}
