//! The one duration that all of a run's floods have.

use skewmap_hydro::Attribute;
use skewmap_ingest::Inputs;
use skewmap_study::Gauge;

use crate::error::{Error, Result};
use crate::settings::Days;

/// The column in which a table of skews says what floods they are of.
pub(crate) const DURATION: &str = "duration";

/// "7-day floods", or "annual peaks".
pub(crate) fn floods_of(duration: Option<Days>) -> String {
    duration.map_or("annual peaks".into(), |Days(days)| format!("{days}-day floods"))
}

/// Records of flows have the duration that is `asked` for, and a table's skews that of their column.
pub(super) fn of_all(
    gauges: &[Gauge],
    inputs: &Inputs,
    asked: Option<Days>,
) -> Result<Option<Days>> {
    let column = inputs.find_attribute(DURATION);
    let mut common = asked.map(Some);
    for gauge in gauges.iter().filter(|_| asked.is_some() || column.is_some()) {
        let analysis = gauge.analysis();
        let own = match column.and_then(|column| gauge.station.attribute(column)) {
            _ if analysis.peaks.is_some() => asked,
            _ if analysis.skew.or(analysis.unbiased_skew).is_none() => continue,
            Some(Attribute::Text(text)) => Days::of_text(text),
            _ => None,
        };
        let others = *common.get_or_insert(own);
        if own != others {
            return Err(Error::input(format!(
                "{}: the skew of {} is that of {}, and cannot be mixed with those of {}; give inputs of \
                 one duration, which a table of skews states in a column {DURATION}, as in 7d",
                gauge.station.origin,
                gauge.station.id,
                floods_of(own),
                floods_of(others)
            )));
        }
    }
    Ok(common.flatten())
}
