//! One request to the service, tried again while that may help.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde_json::Value;
use ureq::http::{Response, Uri};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};

use crate::Error;
use crate::service::{USGS_NLDI, USGS_SERVICE};

const TRIES: u32 = 5;
/// A query that the service gives up takes a minute, and a smaller one is likelier to succeed.
const TRIES_IF_CANCELLED: u32 = 2;
/// A longer wait is left to the user, who can resume later.
const LONGEST_WAIT: Duration = Duration::from_secs(120);
/// NLDI counts requests by the hour, and a state takes several. So its limit is waited out, for this long.
const LONGEST_PATIENCE: Duration = Duration::from_secs(75 * 60);
/// Before a request for which the last reply left no room.
const PAUSE_AT_LIMIT: Duration = Duration::from_secs(3);
const MOST_BYTES: u64 = 1 << 29;

/// It doubles with each try that has failed.
pub(crate) fn wait_after(tries: u32) -> Duration {
    Duration::from_millis(250 << tries)
}

/// Where requests go, and with what key.
pub struct Service {
    root: String,
    uri: Uri,
    key: Option<String>,
    agent: Agent,
    waits_out_limit: bool,
    /// Whether the last reply said that no more requests remain.
    is_at_limit: AtomicBool,
}

/// A failure that may pass, and how long the service asks to wait.
struct Setback(Error, Option<Duration>);

impl Service {
    /// Proxies are taken from the environment. `timeout` holds for each request.
    pub fn new(root: &str, key: Option<String>, timeout: Duration) -> Result<Self, Error> {
        let root = root.trim().trim_end_matches('/').trim_end_matches("/collections").to_owned();
        let uri: Uri = root.parse().map_err(|_| Error::Address)?;
        // The address is recorded and shown, so it may hold no password or key.
        if !matches!(uri.scheme_str(), Some("http" | "https")) || root.contains(['?', '@', '#']) {
            return Err(Error::Address);
        }
        let agent = Agent::config_builder()
            .user_agent(concat!("skewmap/", env!("CARGO_PKG_VERSION")))
            .timeout_global(Some(timeout))
            .timeout_connect(Some(timeout.min(Duration::from_secs(20))))
            .http_status_as_error(false)
            // A redirect would carry the key to another host.
            .max_redirects(0)
            .tls_config(tls())
            .build();
        let key = key.map(|key| key.trim().to_owned()).filter(|key| !key.is_empty());
        Ok(Self {
            root,
            uri,
            key,
            agent: agent.into(),
            waits_out_limit: false,
            is_at_limit: false.into(),
        })
    }

    /// The service of basins, which gets no key. Beside any but USGS's own API it is at the same address,
    /// with `nldi` in place of `ogcapi/v1`.
    pub fn nldi(&self) -> Result<Self, Error> {
        let path = self.uri.path().trim_end_matches('/');
        let api = path.rfind("/ogcapi").map_or("", |start| &path[start..]);
        let root = if self.root == USGS_SERVICE {
            USGS_NLDI.to_owned()
        } else {
            format!("{}/nldi", self.root.strip_suffix(api).unwrap_or(&self.root))
        };
        Ok(Self {
            uri: root.parse().map_err(|_| Error::Address)?,
            root,
            key: None,
            agent: self.agent.clone(),
            waits_out_limit: true,
            is_at_limit: false.into(),
        })
    }

    /// Its address.
    pub fn root(&self) -> &str {
        &self.root
    }

    pub(crate) fn bad_reply(&self, cause: impl ToString) -> Error {
        Error::Reply { service: self.root.clone(), cause: self.without_key(&cause.to_string()) }
    }

    /// The address of a link in the page at `from`. It must stay on the service, and loses any key.
    pub(crate) fn follow(&self, from: &str, link: &str) -> Result<String, Error> {
        let (place, query) = link.split_once('?').unwrap_or((link, ""));
        let page = from.split('?').next().unwrap_or(from);
        let path = match place.parse::<Uri>() {
            Ok(uri) if uri.scheme().is_some() && uri.authority() != self.uri.authority() => {
                return Err(self.bad_reply("its next page is on another host"));
            }
            Ok(uri) if uri.path().starts_with('/') => uri.path().to_owned(),
            _ => page.parse::<Uri>().map_err(|_| Error::Address)?.path().to_owned(),
        };
        let kept: Vec<&str> =
            query.split('&').filter(|pair| !pair.starts_with("api_key=")).collect();
        let (scheme, host) = self.uri.scheme().zip(self.uri.authority()).ok_or(Error::Address)?;
        Ok(format!("{scheme}://{host}{path}?{}", kept.join("&")))
    }

    /// A `filter` in CQL2 makes it a POST. `on_wait` is told why it waits, and how long.
    pub(crate) fn ask(
        &self,
        url: &str,
        filter: Option<&str>,
        on_wait: &dyn Fn(&str, Duration),
    ) -> Result<Value, Error> {
        if self.waits_out_limit && self.is_at_limit.load(Ordering::Relaxed) {
            on_wait("the service's limit is reached", PAUSE_AT_LIMIT);
            std::thread::sleep(PAUSE_AT_LIMIT);
        }
        let mut tries = 0;
        let mut waited = Duration::ZERO;
        loop {
            let Setback(error, asked) = match self.try_once(url, filter)? {
                Ok(page) => return Ok(page),
                Err(setback) => setback,
            };
            if self.waits_out_limit && matches!(error, Error::RateLimit { .. }) {
                // Unless the service says, each wait is as long as all before it.
                let wait = asked.unwrap_or(waited.min(LONGEST_WAIT)).max(Duration::from_secs(1));
                waited = waited.saturating_add(wait);
                if waited > LONGEST_PATIENCE {
                    return Err(Error::StillLimited { service: self.root.clone() });
                }
                on_wait("the service's limit is reached", wait);
                std::thread::sleep(wait);
                continue;
            }
            tries += 1;
            let wait = asked.unwrap_or(wait_after(tries));
            let most =
                if matches!(error, Error::Cancelled { .. }) { TRIES_IF_CANCELLED } else { TRIES };
            if tries >= most || wait > LONGEST_WAIT {
                return Err(error);
            }
            let why = if matches!(error, Error::RateLimit { .. }) {
                "the service is busy"
            } else {
                "a request failed"
            };
            on_wait(why, wait);
            std::thread::sleep(wait);
        }
    }

    fn try_once(&self, url: &str, filter: Option<&str>) -> Result<Result<Value, Setback>, Error> {
        let service = self.root.clone();
        let reply = self.send(url, filter).and_then(|mut reply| {
            let remaining = reply.headers().get("X-Ratelimit-Remaining");
            self.is_at_limit.store(remaining.is_some_and(|count| count == "0"), Ordering::Relaxed);
            let text = reply
                .body_mut()
                .with_config()
                .limit(MOST_BYTES)
                .lossy_utf8(true)
                .read_to_string()?;
            Ok((reply.status().as_u16(), retry_after(&reply), self.without_key(&text)))
        });
        let (status, wait, text) = match reply {
            Ok(reply) => reply,
            Err(cause) => {
                return Ok(Err(Setback(
                    Error::Unreachable { service, cause: self.without_key(&cause.to_string()) },
                    None,
                )));
            }
        };
        let says = |words: &[&str]| {
            let start = text.chars().take(2000).collect::<String>().to_lowercase();
            words.iter().any(|word| start.contains(word))
        };
        let excerpt = || text.chars().filter(|c| !c.is_control()).take(200).collect();
        match status {
            // A reply that was cut short is not JSON either.
            200 => Ok(serde_json::from_str(&text)
                .map_err(|_| Setback(self.bad_reply("it is not JSON"), None))),
            429 => {
                let minutes = wait.map_or("an hour".to_owned(), |wait| {
                    format!("{} min", wait.as_secs().div_ceil(60).max(1))
                });
                Ok(Err(Setback(Error::RateLimit { service, wait: minutes }, wait)))
            }
            // A server that lacks a method says 501, and waiting will not help.
            408 | 500 | 502.. => Ok(Err(Setback(
                Error::Failing { service, cause: format!("status {status}") },
                wait,
            ))),
            400 if says(&["cancel"]) => {
                Ok(Err(Setback(Error::Cancelled { service, text: excerpt() }, None)))
            }
            403 | 413 | 414 if !says(&["api_key", "api key"]) => {
                Err(Error::Forbidden { service, status, text: excerpt() })
            }
            401 | 403 => Err(Error::Key { service, status, text: excerpt() }),
            _ => Err(Error::Refused { service, status, text: excerpt() }),
        }
    }

    fn send(&self, url: &str, filter: Option<&str>) -> Result<Response<Body>, ureq::Error> {
        let mut request = ureq::http::Request::builder()
            .uri(url)
            .header("Accept", "application/geo+json, application/json");
        if let Some(key) = &self.key {
            request = request.header("X-Api-Key", key);
        }
        match filter {
            Some(filter) => self.agent.run(
                request
                    .method("POST")
                    .header("Content-Type", "application/query-cql-json")
                    .body(filter)?,
            ),
            None => self.agent.run(request.body(())?),
        }
    }

    /// A service may repeat the key in a link or a complaint. A real one has 40 characters; a short
    /// one is left, since it could match a part of the data.
    fn without_key(&self, text: &str) -> String {
        match &self.key {
            Some(key) if key.len() >= 6 => text.replace(key, "hidden"),
            _ => text.to_owned(),
        }
    }
}

/// In seconds, or as a date.
fn retry_after(reply: &Response<Body>) -> Option<Duration> {
    let text = reply.headers().get("Retry-After")?.to_str().ok()?.trim();
    let until = || {
        Some(
            chrono::DateTime::parse_from_rfc2822(text).ok()?.timestamp()
                - chrono::Utc::now().timestamp(),
        )
    };
    Some(Duration::from_secs(text.parse::<i64>().ok().or_else(until)?.max(0).unsigned_abs()))
}

fn tls() -> TlsConfig {
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
    #[cfg(windows)]
    let tls = tls.provider(ureq::tls::TlsProvider::NativeTls);
    #[cfg(not(windows))]
    #[expect(
        deprecated,
        reason = "it lacks only post-quantum ciphers, and the other provider needs a long C build"
    )]
    let tls =
        tls.unversioned_rustls_crypto_provider(rustls::crypto::ring::default_provider().into());
    tls.build()
}
