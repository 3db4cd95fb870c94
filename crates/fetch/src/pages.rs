//! All the pages of one answer. Each is kept on disk, so that a download can resume.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use sha2::{Digest, Sha256};

use crate::{Error, Service};

/// The service's largest page.
const PAGE_SIZE: usize = 50_000;
/// An older page is asked for again, so that one download does not mix editions.
const LONGEST_KEPT: Duration = Duration::from_secs(7 * 86_400);

#[derive(Serialize, Deserialize)]
struct Page {
    features: Vec<Value>,
    next: Option<String>,
}

pub(crate) struct Pages<'a> {
    pub(crate) service: &'a Service,
    pub(crate) kept_in: &'a Path,
    pub(crate) on_wait: &'a dyn Fn(&str, Duration),
}

impl Pages<'_> {
    /// Gives `take` each feature of a `collection`. An error of its own says what is wrong with one.
    pub(crate) fn each_feature(
        &self,
        collection: &str,
        parameters: &str,
        filter: Option<&str>,
        mut take: impl FnMut(&Value) -> Result<(), String>,
    ) -> Result<(), Error> {
        let mut next = Some(format!(
            "{}/collections/{collection}/items?f=json&limit={PAGE_SIZE}{parameters}",
            self.service.root()
        ));
        let mut seen = HashSet::new();
        while let Some(url) = next {
            if !seen.insert(url.clone()) {
                return Err(self.service.bad_reply("its pages go round in a circle"));
            }
            let digest = Sha256::digest(format!("{url} {filter:?}"));
            let file = self
                .kept_in
                .join(digest[..12].iter().map(|byte| format!("{byte:02x}")).collect::<String>());
            let kept = kept_page(&file);
            let is_new = kept.is_none();
            let page = kept.map_or_else(|| self.ask(&url, filter), Ok)?;
            page.features
                .iter()
                .try_for_each(&mut take)
                .map_err(|cause| self.service.bad_reply(cause))?;
            if is_new {
                // A page that is cut short is not JSON, and so is asked for again.
                let text = serde_json::to_vec(&page).unwrap_or_default();
                let written =
                    fs::create_dir_all(self.kept_in).and_then(|()| fs::write(&file, text));
                written
                    .map_err(|source| Error::Writing { path: self.kept_in.to_owned(), source })?;
            }
            next = page.next;
        }
        Ok(())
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
        Ok(Page { next: link.map(|link| self.service.follow(url, link)).transpose()?, features })
    }
}

fn kept_page(file: &Path) -> Option<Page> {
    let age = fs::metadata(file).ok()?.modified().ok()?.elapsed().unwrap_or_default();
    serde_json::from_slice(&fs::read(file).ok()?).ok().filter(|_| age < LONGEST_KEPT)
}
