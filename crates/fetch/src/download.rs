//! The peaks of a query, and their gauges.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::json;

use crate::pages::{Pages, Request};
use crate::records::DISCHARGE;
use crate::{Error, FetchedGauge, FetchedPeak, Query, Service};

/// Streams, canals, ditches and tidal streams. Most of a state's other sites are wells.
const SITE_TYPES: [&str; 4] = ["ST", "ST-CA", "ST-DCH", "ST-TS"];
/// So many ids keep an address within the service's 8 kB.
const SITES_AT_ONCE: usize = 200;

type GaugesById = BTreeMap<String, FetchedGauge>;

/// All that a query gave.
#[derive(Debug)]
pub struct Download {
    /// Those that have peaks, in order of id.
    pub gauges: Vec<FetchedGauge>,
    /// In order of id and year.
    pub peaks: Vec<FetchedPeak>,
    /// When it ended, in UTC.
    pub date: String,
}

/// What a download is doing.
#[derive(Debug, Clone, Copy)]
pub enum Step<'a> {
    /// It has looked up so many of so many gauges.
    Gauges(usize, usize),
    /// It has the peaks of so many of so many areas, or gauges.
    Peaks(usize, usize),
    /// It has the basins of so many of so many gauges.
    Basins(usize, usize),
    /// It has the daily flows of so many of so many gauges.
    Days(usize, usize),
    /// It waits before it asks again, and why.
    Waiting(&'a str, Duration),
}

/// Pages are kept in the folder `kept_in`, and those that are there already are not asked for again.
pub fn download(
    service: &Service,
    query: &Query,
    kept_in: &Path,
    on_step: &dyn Fn(Step),
) -> Result<Download, Error> {
    let pages = Pages { service, kept_in, on_wait: &|why, wait| on_step(Step::Waiting(why, wait)) };
    let (mut peaks, mut gauges) = match query {
        Query::Sites(ids) => {
            let peaks = peaks_of_sites(&pages, ids, on_step)?;
            let gauges = gauges_of(&pages, &peaks, on_step)?;
            (peaks, gauges)
        }
        Query::States(codes) => {
            let areas = codes.iter().map(|code| format!("&state_code={code}"));
            streams_of_areas(&pages, &Vec::from_iter(areas), on_step)?
        }
        Query::Box([west, south, east, north]) => {
            streams_of_areas(&pages, &[format!("&bbox={west},{south},{east},{north}")], on_step)?
        }
    };
    peaks.sort_by(|a, b| (&a.id, a.water_year, &a.date).cmp(&(&b.id, b.water_year, &b.date)));
    peaks.dedup();

    let mut with_peaks = Vec::new();
    for peak in &peaks {
        if let Some(gauge) = gauges.remove(&peak.id) {
            with_peaks.push(FetchedGauge { place: gauge.place.or(peak.place), ..gauge });
        }
    }
    Ok(Download {
        gauges: with_peaks,
        peaks,
        date: chrono::Utc::now().to_rfc3339_opts(chrono::SecondsFormat::Secs, true),
    })
}

/// The peaks on the areas' streams, and their gauges.
fn streams_of_areas(
    pages: &Pages,
    areas: &[String],
    on_step: &dyn Fn(Step),
) -> Result<(Vec<FetchedPeak>, GaugesById), Error> {
    let mut peaks = peaks_of_areas(pages, areas, on_step)?;
    let gauges = match gauges_of(pages, &peaks, on_step) {
        // A mirror or a proxy may allow no POST. The whole list is longer, but needs none.
        Err(Error::Refused { .. } | Error::Forbidden { .. }) => stream_sites(pages, areas)?,
        outcome => outcome?,
    };
    let is_on_a_stream = |gauge: &FetchedGauge| {
        gauge.site_type.is_empty() || SITE_TYPES.contains(&gauge.site_type.as_str())
    };
    peaks.retain(|peak| gauges.get(&peak.id).is_some_and(is_on_a_stream));
    Ok((peaks, gauges))
}

/// All that the areas have, with peaks or without.
fn stream_sites(pages: &Pages, areas: &[String]) -> Result<GaugesById, Error> {
    let mut gauges = GaugesById::new();
    for area in areas {
        for kind in SITE_TYPES {
            let parameters = &format!("{area}&site_type_code={kind}");
            let request = Request { collection: "monitoring-locations", parameters, filter: None };
            for gauge in pages.all(request, FetchedGauge::of)? {
                gauges.insert(gauge.id.clone(), gauge);
            }
        }
    }
    Ok(gauges)
}

/// An area's peaks can come in one answer. If that is too much for the service, its sites are
/// listed, and asked for a few at a time.
fn peaks_of_areas(
    pages: &Pages,
    areas: &[String],
    on_step: &dyn Fn(Step),
) -> Result<Vec<FetchedPeak>, Error> {
    let mut peaks = Vec::new();
    for (number, area) in areas.iter().enumerate() {
        on_step(Step::Peaks(number, areas.len()));
        match peaks_where(pages, area) {
            Ok(found) => peaks.extend(found),
            Err(error)
                if error.may_be_of_size()
                    || matches!(error, Error::Refused { status: 400, .. }) =>
            {
                let ids = stream_sites(pages, std::slice::from_ref(area))?.into_keys();
                peaks.extend(peaks_of_sites(pages, &Vec::from_iter(ids), on_step)?);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(peaks)
}

fn peaks_where(pages: &Pages, parameters: &str) -> Result<Vec<FetchedPeak>, Error> {
    let parameters = &format!("&parameter_code={DISCHARGE}{parameters}");
    let request = Request { collection: "peaks", parameters, filter: None };
    Ok(pages.all(request, FetchedPeak::of)?.into_iter().flatten().collect())
}

fn peaks_of_sites(
    pages: &Pages,
    ids: &[String],
    on_step: &dyn Fn(Step),
) -> Result<Vec<FetchedPeak>, Error> {
    let ask = |some: &[String]| {
        let list: Vec<String> = some.iter().map(|id| encoded(id)).collect();
        let mut peaks = peaks_where(pages, &format!("&monitoring_location_id={}", list.join(",")))?;
        peaks.retain(|peak| some.contains(&peak.id));
        Ok(peaks)
    };
    in_parts(ids, SITES_AT_ONCE, ask, |done| on_step(Step::Peaks(done, ids.len())))
}

/// One for each id among `peaks`, even if the service has no more than its peaks.
fn gauges_of(
    pages: &Pages,
    peaks: &[FetchedPeak],
    on_step: &dyn Fn(Step),
) -> Result<GaugesById, Error> {
    let ids = BTreeSet::from_iter(peaks.iter().map(|peak| peak.id.clone()));
    let ids = Vec::from_iter(ids);
    let ask = |some: &[String]| {
        // This collection takes a list of ids only as a filter.
        let filter =
            json!({"op": "and", "args": [{"op": "in", "args": [{"property": "id"}, some]}]})
                .to_string();
        pages.all(
            Request { collection: "monitoring-locations", parameters: "", filter: Some(&filter) },
            FetchedGauge::of,
        )
    };
    let bare = ids.iter().map(|id| FetchedGauge { id: id.clone(), ..FetchedGauge::default() });
    let found = in_parts(&ids, SITES_AT_ONCE, ask, |done| on_step(Step::Gauges(done, ids.len())))?;
    Ok(bare.chain(found).map(|gauge| (gauge.id.clone(), gauge)).collect())
}

/// Asks for some sites at a time, and for half as many whenever that proves too much.
pub(crate) fn in_parts<T>(
    ids: &[String],
    mut at_once: usize,
    ask: impl Fn(&[String]) -> Result<Vec<T>, Error>,
    on_progress: impl Fn(usize),
) -> Result<Vec<T>, Error> {
    let mut found = Vec::new();
    let mut done = 0;
    while done < ids.len() {
        on_progress(done);
        let some = &ids[done..ids.len().min(done + at_once)];
        match ask(some) {
            Ok(more) => {
                found.extend(more);
                done += some.len();
            }
            Err(error) if error.may_be_of_size() && some.len() > 1 => {
                at_once = some.len().div_ceil(2)
            }
            Err(error) => return Err(error),
        }
    }
    on_progress(done);
    Ok(found)
}

/// As it can stand in an address.
pub(crate) fn encoded(id: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_');
    utf8_percent_encode(id, ESCAPED).to_string()
}
