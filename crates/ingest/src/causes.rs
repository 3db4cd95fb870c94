//! Joins a station's floods of each cause, whichever tables they came from.

use skewmap_hydro::{Cause, StationDetails, Unread};

/// Leaves one record for each cause, and as the station's peaks the largest of each year.
pub(crate) fn join(details: &mut StationDetails) {
    let mut joined: Vec<Cause> = Vec::new();
    for cause in std::mem::take(&mut details.causes) {
        let name = cause.name.to_lowercase();
        match joined.iter_mut().find(|known| known.name.to_lowercase() == name) {
            Some(known) => known.peaks.extend(cause.peaks),
            None => joined.push(cause),
        }
    }
    joined.sort_by_key(|cause| cause.name.to_lowercase());
    let records = joined.iter_mut().map(|cause| &mut cause.peaks).chain([&mut details.peaks]);
    for peaks in records {
        let flow = |flow: Option<f64>| flow.unwrap_or(-1.0);
        peaks.sort_by(|a, b| a.year.cmp(&b.year).then(flow(b.flow).total_cmp(&flow(a.flow))));
        peaks.dedup_by_key(|peak| peak.year);
    }
    // The largest flood of a year that lacks a season is not known.
    let StationDetails { peaks, unread, .. } = details;
    unread.sort_by_key(|&(_, year)| year);
    unread.dedup();
    peaks.retain(|peak| !unread.contains(&(Unread::PartYear, peak.year)));
    details.causes = joined;
}
