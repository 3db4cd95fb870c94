//! First the gauges, then their peaks.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};

use crate::pages::Pages;
use crate::records::DISCHARGE;
use crate::{Error, FetchedGauge, FetchedPeak, Query, Service};

/// Streams, canals, ditches and tidal streams. Most of a state's other sites are wells.
const SITE_TYPES: [&str; 4] = ["ST", "ST-CA", "ST-DCH", "ST-TS"];
/// So many ids keep an address within the service's 8 kB.
const SITES_AT_ONCE: usize = 200;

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
    /// It has made so many of so many requests for gauges.
    Gauges(usize, usize),
    /// It has the peaks of so many of so many gauges.
    Peaks(usize, usize),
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
    let mut gauges = find_gauges(&pages, query, on_step)?;
    let ids: Vec<String> = gauges.keys().cloned().collect();
    let mut peaks = Vec::new();
    for (number, some) in ids.chunks(SITES_AT_ONCE).enumerate() {
        on_step(Step::Peaks(number * SITES_AT_ONCE, ids.len()));
        let parameters =
            format!("&parameter_code={DISCHARGE}&monitoring_location_id={}", some.join(","));
        pages.each_feature("peaks", &parameters, None, |feature| {
            peaks.extend(FetchedPeak::of(feature)?.filter(|peak| some.contains(&peak.id)));
            Ok(())
        })?;
    }
    on_step(Step::Peaks(ids.len(), ids.len()));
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

fn find_gauges(
    pages: &Pages,
    query: &Query,
    on_step: &dyn Fn(Step),
) -> Result<BTreeMap<String, FetchedGauge>, Error> {
    let mut gauges = BTreeMap::new();
    let of_each_type =
        |area: String| SITE_TYPES.map(|kind| (format!("&{area}&site_type_code={kind}"), None));
    let requests: Vec<(String, Option<String>)> = match query {
        Query::States(codes) => {
            codes.iter().flat_map(|code| of_each_type(format!("state_code={code}"))).collect()
        }
        Query::Box([west, south, east, north]) => {
            of_each_type(format!("bbox={west},{south},{east},{north}")).into()
        }
        Query::Sites(ids) => {
            for id in ids {
                gauges
                    .insert(id.clone(), FetchedGauge { id: id.clone(), ..FetchedGauge::default() });
            }
            // This collection takes a list of ids only as a filter.
            let filter = |some| json!({"op": "and", "args": [{"op": "in", "args": [{"property": "id"}, some]}]});
            ids.chunks(SITES_AT_ONCE)
                .map(|some| (String::new(), Some(filter(some).to_string())))
                .collect()
        }
    };
    for (number, (parameters, filter)) in requests.iter().enumerate() {
        on_step(Step::Gauges(number, requests.len()));
        pages.each_feature(
            "monitoring-locations",
            parameters,
            filter.as_deref(),
            |feature: &Value| {
                let gauge = FetchedGauge::of(feature)?;
                if filter.is_none() || gauges.contains_key(&gauge.id) {
                    gauges.insert(gauge.id.clone(), gauge);
                }
                Ok(())
            },
        )?;
    }
    Ok(gauges)
}
