//! Joins the records of one station.

use skewmap_hydro::{LonLat, Station, StationDetails};

use crate::error::quoted;
use crate::order::has_repeats;
use crate::remarks::Remarks;
use crate::{Error, Options, RepeatedYears, peak_years};

/// Leaves one record for each id. `stations` are in order of id, and `headers` are all tables'.
pub(crate) fn by_id(
    stations: &mut Vec<Station>,
    headers: &[String],
    options: &Options,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let mut outcome = Ok(());
    if !has_repeats(stations) {
        return outcome;
    }
    let mut is_joined = false;
    stations.dedup_by(|later, first| {
        let is_same = later.id == first.id;
        if is_same && outcome.is_ok() {
            outcome = join(first, std::mem::take(later), is_joined, headers, options, remarks);
        }
        is_joined = is_same;
        is_same
    });
    outcome
}

/// If `first` `is_joined` from several records already, its fields may come from any of them.
fn join(
    first: &mut Station,
    mut later: Station,
    is_joined: bool,
    headers: &[String],
    options: &Options,
    remarks: &mut Remarks,
) -> Result<(), Error> {
    let id = quoted(&first.id);
    let kept = first.origin.clone();
    let origin = later.origin.clone();
    let is_same_table = origin.source == kept.source;
    let is_outlet_and_basin = first.details().basin.is_some() != later.details().basin.is_some();
    let is_twice = is_same_table
        && !later.details().among_peaks
        && later.details().peaks.is_empty()
        && !is_outlet_and_basin;
    convert(first, &mut later, remarks)?;
    if !is_same_table
        && later.details().causes.is_empty()
        && peak_years::drop_copies(first, &mut later)
        && options.repeated_years == RepeatedYears::Stop
    {
        let mut as_column = String::new();
        if headers.iter().any(|header| *header == first.id) {
            as_column = format!(", or if {id} is a column of peaks, give --peak-column {id}");
        }
        let problem = format!(
            "station {id} has other peaks for the same years at {kept}. If these are two gauges, give \
             each its own id{as_column}; if they are one, leave out a file, or give --repeated-years \
             largest"
        );
        return Err(Error::new(origin, problem));
    }
    match absorb(first, later) {
        Some(field) if is_twice => {
            let problem = format!(
                "station {id} is also at {kept}, with another {field}; give each station its own id, \
                 or remove one row"
            );
            return Err(Error::new(origin, problem));
        }
        Some(field) => {
            let place =
                if is_joined { "in an earlier input".to_owned() } else { format!("at {kept}") };
            let warning = format!(
                "{origin}: the {field} of station {id} differs from that {place}, which is kept"
            );
            remarks.warn("conflicts", warning);
        }
        None if is_twice => {
            let warning = format!("{origin}: station {id} repeats {kept}, and counts once");
            remarks.warn("repeated stations", warning);
        }
        None => {}
    }
    Ok(())
}

/// One record has one unit: that of its first peaks.
fn convert(first: &mut Station, later: &mut Station, remarks: &mut Remarks) -> Result<(), Error> {
    let Some(unit) = later.details().flow_unit else { return Ok(()) };
    if first.details().peaks.is_empty() && !later.details().peaks.is_empty() {
        first.details_mut().flow_unit = Some(unit);
    }
    let own = *first.details_mut().flow_unit.get_or_insert(unit);
    if own == unit || later.details().peaks.is_empty() {
        return Ok(());
    }
    let Some(factor) = unit.factor_to(own) else {
        let problem = format!(
            "station {} has flows in {} here, and in {} at {}; convert one file, or leave it out",
            quoted(&first.id),
            unit.name(),
            own.name(),
            first.origin
        );
        return Err(Error::new(&later.origin, problem));
    };
    let StationDetails { peaks, causes, .. } = later.details_mut();
    for peak in peaks.iter_mut().chain(causes.iter_mut().flat_map(|cause| &mut cause.peaks)) {
        peak.flow = peak.flow.map(|flow| flow * factor);
    }
    remarks.tell_of_conversion(later, unit, own);
    Ok(())
}

/// Fills a record's gaps from another, and names the first field on which they disagree.
pub(crate) fn absorb(own: &mut Station, other: Station) -> Option<&'static str> {
    fn fill<T>(own: &mut Option<T>, other: Option<T>, same: impl Fn(&T, &T) -> bool) -> bool {
        let differs = own.as_ref().zip(other.as_ref()).is_some_and(|(a, b)| !same(a, b));
        *own = own.take().or(other);
        differs
    }
    // Agencies' lists round a gauge's place differently, and to other datums.
    let near = |a: &LonLat, b: &LonLat| (a.lon - b.lon).abs().max((a.lat - b.lat).abs()) < 0.02;
    let mut details = other.details.into_inner();
    prefer_listed_area(own.details_mut(), &mut details);
    let fields = [
        ("name", fill(&mut own.details_mut().name, details.name, |_, _| true)),
        (
            "region",
            fill(&mut own.details_mut().region, details.region, |a, b| {
                a.to_lowercase() == b.to_lowercase()
            }),
        ),
        (
            "place",
            fill(&mut own.gauge, other.gauge, near) | fill(&mut own.xy, other.xy, PartialEq::eq),
        ),
        (
            "basin",
            fill(&mut own.details_mut().centroid, details.centroid, near)
                | fill(&mut own.details_mut().basin, details.basin, |_, _| true),
        ),
        (
            "area",
            fill(&mut own.details_mut().area_km2, details.area_km2, |a, b| {
                (a / b - 1.0).abs() < 0.1
            }),
        ),
        ("skew", fill(&mut own.details_mut().skew, details.skew, f64::eq)),
        (
            "unbiased skew",
            fill(&mut own.details_mut().unbiased_skew, details.unbiased_skew, f64::eq),
        ),
        ("skew's MSE", fill(&mut own.details_mut().skew_mse, details.skew_mse, f64::eq)),
        ("record length", fill(&mut own.details_mut().years, details.years, f64::eq)),
        (
            "effective years",
            fill(&mut own.details_mut().effective_years, details.effective_years, f64::eq),
        ),
        ("first year", fill(&mut own.details_mut().first_year, details.first_year, i32::eq)),
        ("last year", fill(&mut own.details_mut().last_year, details.last_year, i32::eq)),
        ("value", fill(&mut own.value, other.value, f64::eq)),
        ("weight", fill(&mut own.weight, other.weight, f64::eq)),
        ("use", fill(&mut own.details_mut().unused, details.unused, |_, _| true)),
        (
            "specification",
            fill(&mut own.details_mut().specification, details.specification, PartialEq::eq),
        ),
    ];
    for (column, value) in details.attributes {
        if own.attribute(column).is_none() {
            own.details_mut().attributes.push((column, value));
        }
    }
    if own.details().basin_flags.is_empty() {
        own.details_mut().basin_flags = details.basin_flags;
    }
    own.details_mut().is_aside &= details.is_aside;
    own.details_mut().peaks.extend(details.peaks);
    own.details_mut().highest_since.extend(details.highest_since);
    own.details_mut().causes.extend(details.causes);
    own.details_mut().unread.extend(details.unread);
    fields.into_iter().find_map(|(field, differs)| differs.then_some(field))
}

/// Whichever input comes first, an area that skewmap measured gives way to a listed one.
fn prefer_listed_area(own: &mut StationDetails, other: &mut StationDetails) {
    if other.area_km2.is_none() {
        return;
    }
    if own.area_km2.is_none() || own.is_area_measured && !other.is_area_measured {
        own.area_km2 = other.area_km2;
        own.is_area_measured = other.is_area_measured;
    } else if other.is_area_measured && !own.is_area_measured {
        other.area_km2 = None;
    }
}
