//! Keeps two commands from changing one folder at once.

use std::fs::File;
use std::path::Path;

use crate::Error;

/// Held until it is dropped, or the process ends.
pub struct Lock(#[expect(dead_code, reason = "holding the file is the lock")] Option<File>);

impl Lock {
    /// A file system that has no locks gives one that holds nothing.
    #[cfg(not(windows))]
    pub fn on(folder: &Path) -> Result<Self, Error> {
        match File::open(folder) {
            Ok(file) if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) => {
                Err(Error::Locked(folder.to_owned()))
            }
            file => Ok(Self(file.ok())),
        }
    }

    /// Windows cannot lock a folder. A file that nobody else may open, and that goes when it is
    /// closed, does the same.
    #[cfg(windows)]
    pub fn on(folder: &Path) -> Result<Self, Error> {
        use std::os::windows::fs::OpenOptionsExt;
        const DELETE_ON_CLOSE: u32 = 0x0400_0000;
        let mut options = File::options();
        options.write(true).create(true).share_mode(0).custom_flags(DELETE_ON_CLOSE);
        match options.open(folder.join(".skewmap-lock")) {
            Err(cause) if cause.raw_os_error() == Some(crate::held_files::SHARING_VIOLATION) => {
                Err(Error::Locked(folder.to_owned()))
            }
            file => Ok(Self(Some(file.map_err(|cause| Error::writing(folder, cause))?))),
        }
    }
}
