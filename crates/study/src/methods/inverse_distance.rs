//! Weighted inverse distance, and the search for its best parameters.

use rayon::prelude::*;
use skewmap_surface::{Neighbourhood, Surface};

use super::estimator::{Estimator, FitInput};
use crate::{Error, FitDetails, Parameters, Smooth, mean_square_error};

/// Ties go to the earlier of each.
const NEIGHBOURS: [usize; 4] = [20, 40, 12, 8];
const POWERS: [f64; 2] = [1.0, 2.0];
const SMOOTHINGS: [Smooth; 4] =
    [Smooth::Automatic(2.0), Smooth::Automatic(1.0), Smooth::Automatic(0.5), Smooth::None];

pub(super) struct InverseDistance;

impl Estimator for InverseDistance {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let Parameters { neighbours, radius_km, power, .. } = input.parameters;
        details.neighbours = neighbours;
        details.power = Some(power);
        input.local_mean(Neighbourhood { count: neighbours, radius_km }, power, details)
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.is_searched
    }

    /// Neighbours and power first, since that needs no lattice; then the smoothing.
    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        let mut unsmoothed = Vec::new();
        for count in NEIGHBOURS {
            for power in POWERS {
                unsmoothed.push(Parameters {
                    neighbours: Some(count),
                    power,
                    ..Parameters::default()
                });
            }
        }
        let best = least_mpress(&input, &unsmoothed)?;
        least_mpress(&input, &SMOOTHINGS.map(|smooth| Parameters { smooth, ..best.clone() }))
    }
}

fn least_mpress(input: &FitInput, choices: &[Parameters]) -> Result<Parameters, Error> {
    let mpress = |parameters: &Parameters| {
        let trial = FitInput { parameters: parameters.clone(), ..input.clone() };
        let surface = InverseDistance.fit(trial, &mut FitDetails::default())?;
        Ok(mean_square_error(&input.network.samples.values, &surface.left_out()))
    };
    let errors: Vec<f64> = choices.par_iter().map(mpress).collect::<Result<_, Error>>()?;
    let mut best = 0;
    for choice in 1..choices.len() {
        if errors[choice] < errors[best] {
            best = choice;
        }
    }
    Ok(choices[best].clone())
}
