//! A node's value as a weighted mean, and how it changes when a station is left out.

/// The stations that make up one node's value.
#[derive(Debug, Clone, Default)]
pub struct Blend {
    /// Stations and their weights, in any scale; never empty.
    pub(crate) members: Vec<(usize, f64)>,
    /// The station that joins when any member leaves.
    pub(crate) spare: Option<(usize, f64)>,
}

impl Blend {
    /// The stations and weights without `station`.
    pub(crate) fn without(
        &self,
        station: usize,
    ) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let leaves = self.members.iter().any(|&(member, _)| member == station);
        let staying = self.members.iter().copied().filter(move |&(member, _)| member != station);
        staying.chain(self.spare.filter(|_| leaves))
    }

    /// With its members' weights summing to one.
    pub(super) fn normalised(&self) -> Self {
        let total: f64 = self.members.iter().map(|&(_, weight)| weight).sum();
        let scaled = |(station, weight): (usize, f64)| (station, weight / total);
        Self {
            members: self.members.iter().copied().map(scaled).collect(),
            spare: self.spare.map(scaled),
        }
    }

    /// Adds that `share` of a normalised blend without `station` to the `weights` on all stations.
    pub(super) fn add_without(&self, station: usize, share: f64, weights: &mut [f64]) {
        if self.members.iter().all(|&(member, _)| member != station) {
            for &(member, weight) in &self.members {
                weights[member] += share * weight;
            }
            return;
        }
        let total: f64 = self.without(station).map(|(_, weight)| weight).sum();
        for (member, weight) in self.without(station) {
            weights[member] += share * (weight / total);
        }
    }

    /// Returns the node's value, and tells `changed` how it moves when each member leaves.
    pub(crate) fn mean_and_changes(
        &self,
        values: &[f64],
        mut changed: impl FnMut(usize, f64),
    ) -> f64 {
        let add = |(sum, total): (f64, f64), (station, weight): (usize, f64)| {
            (sum + weight * values[station], total + weight)
        };
        let all = self.members.iter().copied().fold((0.0, 0.0), add);
        let mean = all.0 / all.1;
        let with_spare = self.spare.into_iter().fold(all, add);
        for &(station, weight) in &self.members {
            // Subtracting a dominant weight would leave only rounding error.
            let (sum, total) = if weight > 0.9 * all.1 {
                self.without(station).fold((0.0, 0.0), add)
            } else {
                add(with_spare, (station, -weight))
            };
            changed(station, sum / total - mean);
        }
        mean
    }
}
