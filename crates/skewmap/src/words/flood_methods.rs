//! The report's account of how the size of floods was modelled.

use skewmap_folder::StoredFloods;

use super::references::{self as works, Work};

/// `cite` gives a work's citation, and has it listed.
pub(super) fn sentences(
    floods: &StoredFloods,
    mut cite: impl FnMut(Work) -> String,
) -> Vec<String> {
    let terms = floods.terms().join(", ");
    vec![
        format!("The size of floods was modelled at {} gauges, on {terms}.", floods.gauges),
        format!(
            "Each gauge's curve was reduced to the mean and the standard deviation that give its 2-year and 100-year floods with the regional skew. Their level, the mean plus 1.28 standard deviations, and the logarithm of that deviation were each kriged {}.",
            cite(works::CRESSIE)
        ),
        "The covariance allows for distance, for an exponent of area that varies with place, for basins of like size, for their overlap, and for sampling errors that shared storms make alike; its variances were estimated by restricted likelihood.".into(),
        format!(
            "Equations for each return period were fitted beside that by ordinary, weighted and generalised least squares {}.",
            cite(works::WREG)
        ),
        format!(
            "Each method was scored by predicting every gauge from the others, and the one named {} gives ungauged sites their floods.",
            floods.method
        ),
    ]
}
