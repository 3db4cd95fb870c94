//! Gives the network its correlated errors, and says what is assumed.

use skewmap_study::{Correlation, CorrelationFit, Network};
use skewmap_text::counted;

use crate::log::Log;

/// Returns the model that the peaks give, even if another is `given`. Where there is neither, the
/// errors are independent unless a typical correlation is to be `assumed`.
pub(super) fn correlate(
    network: &mut Network,
    given: Option<Correlation>,
    assumed: bool,
    log: &Log,
) -> Option<CorrelationFit> {
    if !network.has_years() {
        log.warn("without record lengths, sampling error cannot be told from real differences, and the stated errors include both");
        return None;
    }
    let fit = CorrelationFit::of(network);
    let remedy = "give peaks with years in common, or --correlation a,b,c";
    if let Some(model) = given.or(fit.as_ref().map(|fit| fit.model)) {
        network.correlate(model);
    } else if assumed {
        let Correlation { a, b, c } = network.correlate_typically();
        log.warn(format!("the correlation of floods is not known, so a typical one is assumed (--correlation {a},{b},{c}); for the region's own, {remedy}"));
    } else {
        log.warn(format!("sampling errors are taken as independent, which flatters detailed maps; {remedy}, or run a study"));
        return None;
    }
    let undated = network.records.iter().filter(|record| record.facts().span.is_none()).count();
    if undated > 0 {
        log.warn(format!(
            "without first_year and last_year at {}, two records are taken to share three quarters of the shorter",
            counted(undated, "station")
        ));
    }
    fit
}
