//! Gives the network its correlated errors, or says why it has none.

use skewmap_study::{Correlation, CorrelationFit, Network};

use crate::log::Log;

const INDEPENDENT: &str = "sampling errors are taken as independent, which flatters detailed maps";

/// Returns the model that the peaks give, even if another is `given`.
pub(super) fn correlate(
    network: &mut Network,
    given: Option<Correlation>,
    log: &Log,
) -> Option<CorrelationFit> {
    if !network.has_years() {
        log.warn("without record lengths, sampling error cannot be told from real differences, and the stated errors include both");
        return None;
    }
    let fit = CorrelationFit::of(network);
    let dated = network.records.iter().filter(|record| record.span.is_some()).count();
    match given.or(fit.as_ref().map(|fit| fit.model)) {
        Some(_) if dated < 2 => log.warn(format!("{INDEPENDENT}: --correlation needs first_year and last_year columns")),
        Some(model) => {
            if dated < network.count() {
                log.warn(format!("{} stations have no first and last year, and their errors are taken as independent", network.count() - dated));
            }
            network.correlate(model);
        }
        None => log.warn(format!("{INDEPENDENT}; give peaks with years in common, or --correlation a,b,c with first_year and last_year columns")),
    }
    fit
}
