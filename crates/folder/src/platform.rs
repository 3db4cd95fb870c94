//! All that differs on Windows, where a file that another program holds open cannot be renamed or
//! replaced. It needs only the standard library, so that `make lint` can check it for Windows.

use std::fs::File;
use std::io;
use std::path::Path;
use std::time::Duration;

const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;

/// Virus scanners, indexers and sync clients hold each new file for a moment, so it waits a little.
fn patiently(step: impl Fn() -> io::Result<()>) -> io::Result<()> {
    let is_held = |cause: &io::Error| {
        cfg!(windows) && matches!(cause.raw_os_error(), Some(ACCESS_DENIED | SHARING_VIOLATION))
    };
    for _ in 0..20 {
        match step() {
            Err(cause) if is_held(&cause) => std::thread::sleep(Duration::from_millis(100)),
            done => return done,
        }
    }
    step()
}

pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| std::fs::rename(from, to))
}

/// Fails if the file is held open. One that does not exist is free.
#[cfg(windows)]
pub(crate) fn check_free(path: &Path) -> io::Result<()> {
    use std::os::windows::fs::OpenOptionsExt;
    const RIGHT_TO_DELETE: u32 = 0x0001_0000;
    patiently(|| match File::options().access_mode(RIGHT_TO_DELETE).open(path) {
        Err(cause) if cause.raw_os_error() == Some(SHARING_VIOLATION) => Err(cause),
        _ => Ok(()),
    })
}

#[cfg(not(windows))]
pub(crate) fn check_free(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Keeps other processes from locking the folder while the file is held. Fails with `WouldBlock` if
/// one has; a file system that has no locks gives none.
#[cfg(not(windows))]
pub(crate) fn lock(folder: &Path) -> io::Result<Option<File>> {
    match File::open(folder) {
        Ok(file) if matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock)) => {
            Err(io::ErrorKind::WouldBlock.into())
        }
        file => Ok(file.ok()),
    }
}

/// Windows cannot lock a folder. A file that nobody else may open, and that goes when it is closed,
/// does the same.
#[cfg(windows)]
pub(crate) fn lock(folder: &Path) -> io::Result<Option<File>> {
    use std::os::windows::fs::OpenOptionsExt;
    const DELETE_ON_CLOSE: u32 = 0x0400_0000;
    let mut options = File::options();
    options.write(true).create(true).share_mode(0).custom_flags(DELETE_ON_CLOSE);
    match options.open(folder.join(".skewmap-lock")) {
        Err(cause) if cause.raw_os_error() == Some(SHARING_VIOLATION) => {
            Err(io::ErrorKind::WouldBlock.into())
        }
        file => file.map(Some),
    }
}
