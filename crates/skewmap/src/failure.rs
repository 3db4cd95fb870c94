//! Why a command stopped.

use std::path::Path;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// A message for the user. It is kept apart from [`crate::Error`] so that the other crates' error
/// types stay out of the public interface.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) message: String,
    /// The options are wrong, not the data.
    pub(crate) is_usage: bool,
}

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), is_usage: false }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self { message: message.into(), is_usage: true }
    }

    pub(crate) fn in_file(path: &Path, problem: impl std::fmt::Display) -> Self {
        Self::new(format!("{}: {problem}", path.display()))
    }

    pub(crate) fn writing(path: &Path, cause: &std::io::Error) -> Self {
        Self::in_file(
            path,
            format!(
                "cannot be written ({cause}); check the disk's free space and the folder's permissions"
            ),
        )
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error.to_string())
    }
}
