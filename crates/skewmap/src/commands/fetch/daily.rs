//! The gauges' daily flows.

use std::path::Path;

use skewmap_fetch::{DailyFlows, FetchedGauge, Query, Service, Step, download_days};
use skewmap_text::{counted, first_few};

use crate::error::{Error, Result};
use crate::log::Log;

/// Those of the sites that are asked for, or else of an area's gauges that have peaks.
pub(super) fn fetch(
    service: &Service,
    query: &Query,
    gauges: &[FetchedGauge],
    pages: &Path,
    on_step: &dyn Fn(Step),
    log: &Log,
) -> Result<DailyFlows> {
    let ids = match query {
        Query::Sites(ids) => ids.clone(),
        _ => gauges.iter().map(|gauge| gauge.id.clone()).collect(),
    };
    let flows = download_days(service, &ids, pages, on_step)?;
    if flows.gauges.is_empty() {
        let _ = std::fs::remove_dir_all(pages);
        return Err(Error::input(
            "the service has no daily flows for this query; check it, or leave --daily out",
        ));
    }
    let without: Vec<String> =
        ids.into_iter().filter(|id| !flows.gauges.contains_key(id)).collect();
    for (ids, what) in [
        (without, "no daily flows"),
        (
            flows.spliced.clone(),
            "several series of daily flows, of which the longest is taken and the others fill its gaps,",
        ),
    ] {
        if !ids.is_empty() {
            let count = counted(ids.len(), "site");
            log.warn(format!("the service has {what} for {count}: {}", first_few(ids.into_iter())));
        }
    }
    Ok(flows)
}
