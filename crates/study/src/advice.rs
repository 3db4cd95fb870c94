//! Where a network falls short of what Bulletin 17B asks of a regional skew, and where the default
//! method falls short of other values.

use crate::{FittedModel, Method, ModelSpec, Network, Parameters, Properties, mean};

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

/// The mean square errors, at the same stations, of the default method and of a plain rival.
#[derive(Debug, Clone, Copy)]
pub struct PoorFit {
    /// That of the default method.
    pub own: f64,
    /// That of a method that keeps closer to the stations.
    pub rival: f64,
}

/// The default method smooths hard, as noisy skews need. None unless it is what `model` is, the values
/// are of another kind, and a method that keeps closer to them does clearly better.
pub fn poor_fit(network: &Network, model: &FittedModel) -> Option<PoorFit> {
    /// The rivals are tried on at most so many stations, which lie together.
    const MOST_STATIONS: usize = 3_000;
    const FEWEST_STATIONS: usize = 10;
    /// An RMSE that is 15% higher.
    const CLEARLY_WORSE: f64 = 1.15 * 1.15;
    let usual = Parameters { smooth: Properties::of(Method::Idw).smooth, ..Parameters::default() };
    let given = Parameters { variogram: None, ..model.spec.parameters.clone() };
    if network.is_skew || model.spec.method != Method::Idw || given != usual {
        return None;
    }
    let samples = &network.samples;
    let mut stations: Vec<usize> = (0..network.count()).collect();
    if stations.len() > MOST_STATIONS {
        let away = |&station: &usize| {
            let offset = samples.points[station] - samples.points[network.count() / 2];
            offset.x.abs().max(offset.y.abs())
        };
        stations.select_nth_unstable_by(MOST_STATIONS, |a, b| away(a).total_cmp(&away(b)));
        stations.truncate(MOST_STATIONS);
    }
    let part = network.subset(&stations);
    let close = Parameters { neighbours: Some(8), power: 2.0, ..Parameters::default() };
    let mut rivals = vec![ModelSpec { parameters: close, ..ModelSpec::of(Method::Idw) }];
    if network.barriers.is_empty() {
        rivals.push(ModelSpec::of(Method::Natural));
    }
    let mut found = Vec::new();
    for rival in rivals {
        let Ok(surface) = rival.surface(&part, &[]) else { continue };
        let mut squares = Vec::new();
        for (&station, predicted) in stations.iter().zip(surface.left_out()) {
            squares.push(
                [model.predictions[station], predicted]
                    .map(|own| (own - samples.values[station]).powi(2)),
            );
        }
        squares.retain(|[own, rival]| (own + rival).is_finite());
        let [own, rival] = [0, 1].map(|side| mean(squares.iter().map(|pair| pair[side])));
        let is_noticeable =
            own > 1e-20 * mean(part.samples.values.iter().map(|value| value * value));
        if squares.len() >= FEWEST_STATIONS && is_noticeable && own > CLEARLY_WORSE * rival {
            found.push(PoorFit { own, rival });
        }
    }
    found.into_iter().min_by(|a, b| (a.rival / a.own).total_cmp(&(b.rival / b.own)))
}
