//! One peak to a station and year, whichever files they came from.

use skewmap_hydro::{Peak, Station, StationDetails, Unread};

use crate::error::quoted;
use crate::remarks::Remarks;
use crate::{Error, Options, RepeatedYears};

/// Record lengths beyond this are taken for a misread column.
const MAX_PEAKS: usize = 5_000;

/// Whether so many of a record's years have several peaks that it cannot be one gauge's annual peaks.
pub(crate) fn is_crowded(repeated_years: usize, years: usize) -> bool {
    repeated_years >= 3 && 4 * repeated_years > years
}

/// Files of one run repeat each other, to different numbers of digits.
fn is_same_flood(a: &Peak, b: &Peak) -> bool {
    match a.flow.zip(b.flow) {
        Some((first, second)) => (first - second).abs() <= 0.005 * first.max(second),
        None => true,
    }
}

/// Takes from `later` the peaks that `first` has already, and says whether the rest contradict it.
pub(crate) fn drop_copies(first: &mut Station, later: &mut Station) -> bool {
    first.details_mut().peaks.sort_by_key(|peak| peak.year);
    let mut shared = 0;
    let mut different = 0;
    later.details_mut().peaks.retain(|peak| {
        let Ok(place) = first.details().peaks.binary_search_by_key(&peak.year, |known| known.year)
        else {
            return true;
        };
        let known = &mut first.details_mut().peaks[place];
        shared += 1;
        if !is_same_flood(known, peak) {
            different += 1;
            return true;
        }
        (known.flow, known.codes) = (known.flow.or(peak.flow), known.codes | peak.codes);
        false
    });
    is_crowded(different, shared)
}

pub(crate) fn keep_one_a_year(
    station: &mut Station,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let Station { id, origin, details, .. } = station;
    let StationDetails { peaks, unread, .. } = details.filled();
    let flow = |peak: &Peak| peak.flow.unwrap_or(-1.0);
    peaks.sort_by(|a, b| {
        a.year.cmp(&b.year).then(flow(b).total_cmp(&flow(a))).then(b.codes.cmp(&a.codes))
    });
    let mut repeated = Vec::new();
    let mut different = 0;
    for year in peaks.chunk_by(|a, b| a.year == b.year).filter(|year| year.len() > 1) {
        repeated.push(year[0].year);
        different += usize::from(year.iter().any(|peak| !is_same_flood(peak, &year[0])));
    }
    peaks.dedup_by_key(|peak| peak.year);
    if is_crowded(different, peaks.len()) && options.repeated_years == RepeatedYears::Stop {
        let problem = format!(
            "station {} has several peaks in {different} of its {} years; if they are all its own floods, give --repeated-years largest",
            quoted(id),
            peaks.len()
        );
        return Err(Error::new(origin, problem));
    }
    if let [first, rest @ ..] = &repeated[..] {
        let more =
            if rest.is_empty() { String::new() } else { format!(" and {} more years", rest.len()) };
        remarks.warn(
            "stations with repeated years",
            format!(
                "{origin}: station {} has repeated peaks in {first}{more}; the largest is kept",
                quoted(id)
            ),
        );
    }
    unread.extend(repeated.into_iter().map(|year| (Unread::Repeated, year)));
    if peaks.len() > MAX_PEAKS {
        return Err(Error::new(
            origin,
            format!("station {} has more than {MAX_PEAKS} years; check --year-column", quoted(id)),
        ));
    }
    Ok(())
}
