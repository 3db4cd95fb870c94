//! Joins two records of one station.

use skewmap_hydro::{LonLat, Station};

/// Fills a record's gaps from another, and names the first field on which they disagree.
pub(crate) fn absorb(own: &mut Station, other: Station) -> Option<&'static str> {
    fn fill<T>(own: &mut Option<T>, other: Option<T>, same: impl Fn(&T, &T) -> bool) -> bool {
        let differs = own.as_ref().zip(other.as_ref()).is_some_and(|(a, b)| !same(a, b));
        *own = own.take().or(other);
        differs
    }
    // Agencies' lists round a gauge's place differently, and to other datums.
    let near = |a: &LonLat, b: &LonLat| (a.lon - b.lon).abs().max((a.lat - b.lat).abs()) < 0.02;
    let details = other.details.into_inner();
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
    own.details_mut().peaks.extend(details.peaks);
    own.details_mut().unread.extend(details.unread);
    fields.into_iter().find_map(|(field, differs)| differs.then_some(field))
}
