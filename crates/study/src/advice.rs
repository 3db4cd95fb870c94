//! Where a network falls short of what Bulletin 17B asks of a regional skew.

use crate::Network;

/// A piece of the Bulletin's advice that is not met.
#[derive(Debug, Clone, PartialEq)]
pub enum Shortfall {
    /// Fewer than 40 stations.
    FewStations,
    /// So many have fewer than 25 years.
    ShortRecords(usize),
    /// Means rest on fewer than 20 stations: each one's region, or None for the whole, and its count.
    SmallMeans(Vec<(Option<usize>, usize)>),
}

/// Each piece of advice that is not met.
pub fn shortfalls(network: &Network) -> Vec<Shortfall> {
    let mut found = Vec::new();
    if network.count() < 40 {
        found.push(Shortfall::FewStations);
    }
    let lengths = network.records.iter().filter_map(|gauge| gauge.facts().years);
    let short = lengths.filter(|&years| years < 25.0).count();
    if short > 0 {
        found.push(Shortfall::ShortRecords(short));
    }
    let mut sizes = Vec::new();
    for (region, members) in network.by_region().iter().enumerate() {
        sizes.push((Some(region), members.len()));
    }
    sizes.push((None, network.count()));
    sizes.retain(|(_, size)| (1..20).contains(size));
    if !sizes.is_empty() {
        found.push(Shortfall::SmallMeans(sizes));
    }
    found
}
