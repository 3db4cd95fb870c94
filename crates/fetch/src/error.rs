//! Why a download stopped.

use std::path::PathBuf;

use crate::KEY_VARIABLE;

const RESUME: &str = "run the same command again to go on from there";

/// No message holds the API key.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("--service is not a plain web address; give one such as {}", crate::USGS_SERVICE)]
    Address,
    #[error(
        "{service} cannot be reached ({cause}); check the connection, and HTTPS_PROXY if you use a proxy, then {RESUME}"
    )]
    Unreachable { service: String, cause: String },
    #[error("{service} is failing ({cause}); later, {RESUME}")]
    Failing { service: String, cause: String },
    #[error(
        "{service} allows no more requests for now (status 429); wait {wait}, or put an API key in {KEY_VARIABLE}, then {RESUME}"
    )]
    RateLimit { service: String, wait: String },
    #[error("{service} allows no more requests for over an hour (status 429); later, {RESUME}")]
    StillLimited { service: String },
    #[error(
        "{service} refuses the request (status {status}: {text}); check the API key in {KEY_VARIABLE}"
    )]
    Key { service: String, status: u16, text: String },
    #[error(
        "{service} refuses the request (status {status}: {text}); the query may be too large, so ask for fewer gauges, or else check the API key in {KEY_VARIABLE}"
    )]
    Forbidden { service: String, status: u16, text: String },
    #[error("{service} is too slow just now, and gave the query up ({text}); later, {RESUME}")]
    Cancelled { service: String, text: String },
    #[error(
        "{service} says that it has {stated} rows, and gave {given}, each time; later, {RESUME}"
    )]
    Short { service: String, stated: usize, given: usize },
    #[error(
        "{service} refuses the request (status {status}: {text}); check the options and --service"
    )]
    Refused { service: String, status: u16, text: String },
    #[error(
        "{service} gave a reply that cannot be used ({cause}); check --service, or try again later"
    )]
    Reply { service: String, cause: String },
    #[error("{}: cannot be written ({source}); check the disk's free space and the folder's permissions", path.display())]
    Writing { path: PathBuf, source: std::io::Error },
}

impl Error {
    /// Whether a request about another site may succeed.
    pub(crate) fn may_be_of_one_site(&self) -> bool {
        matches!(
            self,
            Self::Failing { .. }
                | Self::Reply { .. }
                | Self::Refused { .. }
                | Self::Unreachable { .. }
        )
    }

    /// Whether a smaller request may succeed.
    pub(crate) fn may_be_of_size(&self) -> bool {
        matches!(self, Self::Forbidden { .. } | Self::Cancelled { .. } | Self::Short { .. })
    }
}
