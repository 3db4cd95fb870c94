//! Leave-one-out, with the tuning nested inside it.
//!
//! A station is predicted from all the others, but with parameters tuned on the four folds that do
//! not hold it. So its own value has no say in either.

use rayon::prelude::*;
use skewmap_surface::{Noise, Weights};

use super::folds::part_and_rest;
use crate::sampling::SamplingCovariance;
use crate::{Error, ModelSpec, Network};

pub(super) const FOLDS: usize = 5;

/// One station's prediction from the others.
#[derive(Clone)]
pub(super) struct LeftOut {
    station: usize,
    pub(super) prediction: f64,
    /// On the network's values; empty unless they were asked for.
    weights: Weights,
}

impl LeftOut {
    /// The covariance of the prediction's sampling error with the station's own.
    pub(super) fn shared_error(&self, covariance: &SamplingCovariance) -> f64 {
        self.weights
            .iter()
            .map(|&(other, weight)| weight * covariance.between(other, self.station))
            .sum()
    }
}

/// `weighed` says of each station whether its weights are wanted.
pub(super) fn predict(
    spec: &ModelSpec,
    network: &Network,
    folds: &[usize],
    weighed: &[bool],
) -> Result<Vec<LeftOut>, Error> {
    let mut all: Vec<LeftOut> = (0..network.count())
        .map(|station| LeftOut { station, prediction: f64::NAN, weights: Weights::new() })
        .collect();
    if spec.by_region {
        let alone = ModelSpec { by_region: false, ..spec.clone() };
        for members in network.by_region().into_iter().filter(|members| !members.is_empty()) {
            let folds: Vec<usize> = members.iter().map(|&station| folds[station]).collect();
            for (&station, own) in members.iter().zip(predict(
                &alone,
                &network.subset(&members),
                &folds,
                &members.iter().map(|&station| weighed[station]).collect::<Vec<_>>(),
            )?) {
                let weights = own
                    .weights
                    .into_iter()
                    .map(|(other, weight)| (members[other], weight))
                    .collect();
                all[station] = LeftOut { station, prediction: own.prediction, weights };
            }
        }
        return Ok(all);
    }

    let fit = |(spec, stations): (ModelSpec, Vec<usize>)| {
        let surface = spec.surface(network, &[])?;
        let predictions = surface.left_out();
        let (mut stations, others): (Vec<usize>, Vec<usize>) =
            stations.into_iter().partition(|&station| weighed[station]);
        let mut each =
            if stations.is_empty() { Vec::new() } else { surface.left_out_weights_of(&stations) };
        stations.extend(others);
        each.resize(stations.len(), Weights::new());
        let scales = spec.value_scales(network);
        for (other, weight) in each.iter_mut().flatten() {
            *weight *= scales[*other];
        }
        let of = |(station, weights): (usize, _)| LeftOut {
            station,
            prediction: predictions[station],
            weights,
        };
        Ok(stations.into_iter().zip(each).map(of).collect())
    };
    let groups: Vec<Vec<LeftOut>> = tuned_by_fold(spec, network, folds)
        .into_par_iter()
        .map(fit)
        .collect::<Result<_, Error>>()?;
    for own in groups.into_iter().flatten() {
        let station = own.station;
        all[station] = own;
    }
    Ok(all)
}

/// Each distinct tuning, with the stations that it predicts. A fold whose rest cannot be tuned has none.
fn tuned_by_fold(
    spec: &ModelSpec,
    network: &Network,
    folds: &[usize],
) -> Vec<(ModelSpec, Vec<usize>)> {
    if !spec.needs_tuning() {
        return vec![(spec.clone(), (0..network.count()).collect())];
    }
    let tune = |fold: usize| {
        let (held, rest) = Some(part_and_rest(folds, fold))
            .filter(|(held, rest)| !held.is_empty() && !rest.is_empty())?;
        Some((spec.tuned(&network.subset(&rest)).ok()?, held))
    };
    let mut groups: Vec<(ModelSpec, Vec<usize>)> = Vec::new();
    for (tuned, held) in (0..FOLDS).into_par_iter().filter_map(tune).collect::<Vec<_>>() {
        match groups.iter_mut().find(|(known, _)| *known == tuned) {
            Some((_, stations)) => stations.extend(held),
            None => groups.push((tuned, held)),
        }
    }
    groups
}
