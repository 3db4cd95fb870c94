//! All the pages of one answer. Each is kept on disk, so that a download can resume.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::client::wait_after;
use crate::{Error, Service};

/// The service's largest page.
const PAGE_SIZE: usize = 50_000;
/// An older page is asked for again, so that one download does not mix editions.
const LONGEST_KEPT: Duration = Duration::from_secs(7 * 86_400);
/// How often an answer that comes short is asked for.
const TRIES: u32 = 3;

#[derive(Serialize, Deserialize)]
struct Page {
    features: Vec<Value>,
    next: Option<String>,
    /// The features that the service says the whole answer has.
    #[serde(default)]
    matched: usize,
    /// Those that it says are on this page.
    #[serde(default)]
    returned: usize,
}

/// One question to a collection.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) collection: &'a str,
    /// Each starts with `&`.
    pub(crate) parameters: &'a str,
    /// In CQL2.
    pub(crate) filter: Option<&'a str>,
}

pub(crate) struct Pages<'a> {
    pub(crate) service: &'a Service,
    pub(crate) kept_in: &'a Path,
    pub(crate) on_wait: &'a dyn Fn(&str, Duration),
}

impl Pages<'_> {
    /// All the features of an answer, as `read` makes them. An error of its own says what is wrong
    /// with one. An answer that is shorter than the service says is asked for again.
    pub(crate) fn all<T>(
        &self,
        request: Request,
        read: impl Fn(&Value) -> Result<T, String>,
    ) -> Result<Vec<T>, Error> {
        let mut tries = 0;
        loop {
            let mut files = Vec::new();
            let outcome = self.walk(request, &read, &mut files);
            if !matches!(outcome, Err(Error::Short { .. })) {
                return outcome;
            }
            for file in files {
                let _ = fs::remove_file(file);
            }
            tries += 1;
            if tries == TRIES {
                return outcome;
            }
            let wait = wait_after(tries);
            (self.on_wait)("an answer came short", wait);
            std::thread::sleep(wait);
        }
    }

    /// `files` gets those that the pages are kept in.
    fn walk<T>(
        &self,
        Request { collection, parameters, filter }: Request,
        read: impl Fn(&Value) -> Result<T, String>,
        files: &mut Vec<PathBuf>,
    ) -> Result<Vec<T>, Error> {
        let root = self.service.root();
        let mut next = Some(format!(
            "{root}/collections/{collection}/items?f=json&limit={PAGE_SIZE}{parameters}"
        ));
        let mut items = Vec::new();
        // A page that comes twice must not make up for one that is lost.
        let mut features = HashSet::new();
        let mut given = 0;
        let mut matched = None;
        let mut lacking = 0;
        while let Some(url) = next {
            let file = self.kept_in.join(name_of_page(&url, filter));
            if files.contains(&file) {
                return Err(self.service.bad_reply("its pages go round in a circle"));
            }
            let kept = kept(&file);
            let is_new = kept.is_none();
            let page = kept.map_or_else(|| self.ask(&url, filter), Ok)?;
            for feature in &page.features {
                items.push(read(feature).map_err(|cause| self.service.bad_reply(cause))?);
                given += usize::from(
                    feature["id"].is_null() || features.insert(Sha256::digest(feature.to_string())),
                );
            }
            if is_new {
                keep(&page, &file)?;
            }
            files.push(file);
            matched.get_or_insert(page.matched);
            lacking += page.returned.saturating_sub(page.features.len());
            next = page.next;
        }
        let stated = matched.unwrap_or(0).max(given + lacking);
        if given < stated {
            return Err(Error::Short { service: root.to_owned(), stated, given });
        }
        Ok(items)
    }

    fn ask(&self, url: &str, filter: Option<&str>) -> Result<Page, Error> {
        let mut reply = self.service.ask(url, filter, self.on_wait)?;
        let features = match reply.get_mut("features").map(Value::take) {
            Some(Value::Array(features)) => features,
            _ if reply["numberReturned"] == 0 => Vec::new(),
            _ => return Err(self.service.bad_reply("it holds no features")),
        };
        // An empty page ends the answer even if it links to another, as in USGS's own clients.
        let mut links =
            reply["links"].as_array().into_iter().flatten().filter(|_| !features.is_empty());
        let link = links.find(|link| link["rel"] == "next").and_then(|link| link["href"].as_str());
        let next = link.map(|link| self.service.follow(url, link)).transpose()?;
        let count = |name: &str| reply[name].as_u64().unwrap_or(0).min(1 << 40) as usize;
        Ok(Page {
            features,
            next,
            matched: count("numberMatched"),
            returned: count("numberReturned"),
        })
    }
}

/// A file that is cut short is not JSON, and so its page is asked for again.
pub(crate) fn keep(page: &impl Serialize, file: &Path) -> Result<(), Error> {
    let folder = file.parent().unwrap_or(file);
    let text = serde_json::to_vec(page).unwrap_or_default();
    let written = fs::create_dir_all(folder).and_then(|()| fs::write(file, text));
    written.map_err(|source| Error::Writing { path: folder.to_owned(), source })
}

pub(crate) fn name_of_page(url: &str, filter: Option<&str>) -> String {
    let digest = Sha256::digest(format!("{url} {filter:?}"));
    digest[..12].iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn kept<T: DeserializeOwned>(file: &Path) -> Option<T> {
    let age = fs::metadata(file).ok()?.modified().ok()?.elapsed().unwrap_or_default();
    serde_json::from_slice(&fs::read(file).ok()?).ok().filter(|_| age < LONGEST_KEPT)
}
