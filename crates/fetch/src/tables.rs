//! A download as the two tables that every command reads.

use skewmap_text::{CsvText, counted, first_few, number};

use crate::records::plain;
use crate::{FetchedGauge, FetchedPeak};

/// A tidal gauge may have a negative peak, and a gauge with two records two peaks in a year. Either
/// would stop the other commands. Returns warnings of what was changed.
pub fn keep_usable_peaks(peaks: &mut Vec<FetchedPeak>) -> Vec<String> {
    let name = |peak: &FetchedPeak| {
        format!("{} in {}", plain(&peak.id), peak.water_year.unwrap_or_default())
    };
    let mut negative = Vec::new();
    let mut second = Vec::new();
    for peak in peaks.iter_mut().filter(|peak| peak.cfs.is_some_and(|cfs| cfs < 0.0)) {
        negative.push(name(peak));
        peak.cfs = None;
    }
    peaks.dedup_by(|later, kept| {
        let is_same_year = later.id == kept.id
            && later.water_year.is_some()
            && later.water_year == kept.water_year;
        if is_same_year {
            second.push(name(later));
            if later.cfs > kept.cfs {
                std::mem::swap(later, kept);
            }
        }
        is_same_year
    });
    let mut warnings = Vec::new();
    for (names, what) in [
        (negative, "a negative discharge, which is left blank"),
        (second, "several discharges, of which the largest is kept"),
    ] {
        if !names.is_empty() {
            warnings.push(format!(
                "in {} there is {what}: {}",
                counted(names.len(), "year"),
                first_few(names.into_iter())
            ));
        }
    }
    warnings
}

/// A row for each gauge.
pub fn station_table(gauges: &[FetchedGauge]) -> CsvText {
    let row = |gauge: &FetchedGauge| {
        let (lon, lat) = gauge.place.unzip();
        vec![
            gauge.plain_id().into(),
            gauge.name.as_str().into(),
            number(lon),
            number(lat),
            number(gauge.area_mi2),
            gauge.hydrologic_unit.as_str().into(),
            number(gauge.contributing_area_mi2),
        ]
    };
    CsvText::new(
        ["id", "name", "lon", "lat", "area_mi2", "hydrologic_unit", "contributing_area_mi2"],
        gauges.iter().map(row),
    )
}

/// A row for each peak.
pub fn peak_table(peaks: &[FetchedPeak]) -> CsvText {
    let row = |peak: &FetchedPeak| {
        vec![
            plain(&peak.id).into(),
            peak.water_year.into(),
            peak.date.as_str().into(),
            number(peak.cfs),
            peak.qualifiers.as_str().into(),
            peak.highest_since.as_str().into(),
            "ft3/s".into(),
        ]
    };
    CsvText::new(
        ["id", "water_year", "date", "peak", "codes", "peak_since", "flow_unit"],
        peaks.iter().map(row),
    )
}
