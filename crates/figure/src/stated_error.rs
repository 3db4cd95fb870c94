//! The errors that `apply` takes from a map, in the words of its page.

use skewmap_folder::{StoredErrorKind, StoredFit, StoredMap};
use skewmap_study::LEAST_MSE;
use skewmap_text::{range_text, short};

use crate::Subject;
use crate::subject::known;

/// The errors of more regions are printed only on the regions themselves.
const MOST_LISTED: usize = 8;

/// Whether a fit's error differs from place to place.
pub(crate) fn varies_within(subject: Subject, map: &StoredMap, fit: &StoredFit) -> bool {
    map.regional_mse_kind == StoredErrorKind::Local
        || !fit.covariates.is_empty() && fit.regression.is_some()
        || subject.data.findings.error_follows_place
}

/// Whether `apply` raises the error anywhere.
pub(crate) fn is_raised(subject: Subject, map: &StoredMap) -> bool {
    let error = subject.data.surface.as_ref().and_then(|surface| surface.error.as_ref());
    let least = error.map(|error| f64::from(error.range.0));
    let mut all = map.fits.iter().filter_map(|fit| fit.regional_mse).chain(least);
    map.is_skew() && all.any(|mse| mse < LEAST_MSE)
}

/// For a map of skew, as in "mean square error 0.120".
pub(crate) fn of_map(subject: Subject, map: &StoredMap) -> String {
    let error = subject.data.surface.as_ref().and_then(|surface| surface.error.as_ref());
    let mut text = match error {
        _ if map.is_by_region() && map.fits.len() > MOST_LISTED => {
            "each region has its own mean square error".to_owned()
        }
        _ if map.is_by_region() => {
            let each = map.fits.iter().map(|fit| {
                format!(
                    "{} in {}",
                    known(fit.regional_mse),
                    region_name(fit.region.as_deref().unwrap_or_default())
                )
            });
            let varies = map.fits.iter().any(|fit| varies_within(subject, map, fit));
            let on_average = if varies { ", on average," } else { "" };
            format!("mean square error{on_average} {}", Vec::from_iter(each).join(", "))
        }
        Some(error) => format!(
            "mean square error {} at the stations, and {} over the map",
            known(map.regional_mse),
            range_text(error.range)
        ),
        None => format!("mean square error {}", known(map.regional_mse)),
    };
    if is_raised(subject, map) {
        text += &format!("; floods take at least {LEAST_MSE}");
    }
    text
}

/// A short name would not be known for one.
pub(crate) fn region_name(name: &str) -> String {
    if name.chars().count() <= 2 { format!("Region {name}") } else { name.to_owned() }
}

/// For a region that is fitted on its own, as in "MSE 0.120".
pub(crate) fn of_region(subject: Subject, region: &str) -> Option<String> {
    let map = subject.map?;
    let fit = map.fits.iter().find(|fit| fit.region.as_deref() == Some(region))?;
    let mse = fit.regional_mse?;
    let mean = if varies_within(subject, map, fit) { "mean " } else { "" };
    Some(match map.value_scale().log_offset {
        _ if map.is_skew() => format!("{mean}MSE {}", short(mse)),
        None => format!("{mean}error {}", short(mse.sqrt())),
        Some(_) => format!("{mean}log error {}", short(mse.sqrt())),
    })
}
