//! Keeps the floods of some days apart from annual peaks.

use skewmap_hydro::{Codes, Station};
use skewmap_text::counted;

use crate::Error;
use crate::remarks::Remarks;

/// With a duration, only what came from daily flows counts. `records` are not yet joined.
pub(crate) fn drop_annual_peaks(
    records: &mut [Station],
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let mut first = None;
    let mut dropped = 0;
    let mut has_days = false;
    for record in records {
        let Some(details) = record.details.get_mut() else { continue };
        if details.specification.is_some() {
            let problem =
                "PeakFQ's settings are for annual peaks; leave out this file, or --duration";
            return Err(Error::new(&record.origin, problem));
        }
        let count = details.peaks.len();
        details.peaks.retain(|peak| peak.codes.has(Codes::OF_DURATION));
        has_days |= !details.peaks.is_empty();
        if details.peaks.len() < count {
            dropped += count - details.peaks.len();
            details.causes.clear();
            details.highest_since.clear();
            first.get_or_insert(record.origin.clone());
        }
    }
    let Some(first) = first else { return Ok(()) };
    if !has_days {
        let problem = "these are annual peaks, and --duration needs daily flows; give those, as \
                       `skewmap fetch --daily` gets them, or leave --duration out";
        return Err(Error::new(first, problem));
    }
    let dropped = counted(dropped, "annual peak");
    remarks.note(format!("{first}: --duration takes only daily flows, and passes over {dropped}"));
    Ok(())
}
