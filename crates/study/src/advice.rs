//! Where a network falls short of what Bulletin 17B asks of a regional skew.

use crate::Network;

/// A warning for each piece of advice that is not met.
pub fn bulletin_advice(network: &Network) -> Vec<String> {
    let mut warnings = Vec::new();
    let count = network.count();
    if count < 40 {
        warnings.push(format!(
            "{count} stations are used; Bulletin 17B advises 40, or all within 100 miles"
        ));
    }
    let short = network
        .records
        .iter()
        .filter(|gauge| gauge.facts().years.is_some_and(|years| years < 25.0))
        .count();
    if short > 0 {
        warnings.push(format!(
            "{short} of the {count} stations have fewer than the 25 years that Bulletin 17B advises"
        ));
    }
    let sizes = network
        .regions
        .iter()
        .zip(network.by_region())
        .map(|(name, members)| (format!("region {name:?}"), members.len()));
    let small: Vec<String> = sizes
        .chain([("the whole area".to_owned(), count)])
        .filter(|(_, size)| (1..20).contains(size))
        .map(|(name, size)| format!("{name} has {size}"))
        .collect();
    if !small.is_empty() {
        warnings
            .push(format!("Bulletin 17B advises 20 stations for a mean, and {}", small.join(", ")));
    }
    warnings
}
