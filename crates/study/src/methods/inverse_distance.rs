//! Weighted inverse distance, and the search for its best parameters.

use rayon::prelude::*;
use skewmap_surface::{Neighbourhood, Surface};

use super::estimator::{Effort, Estimator, FitInput};
use crate::{Error, FitDetails, Parameters, Smooth, mean_square_error};

/// Ties go to the earlier of each.
const NEIGHBOURS: [usize; 4] = [20, 40, 12, 8];
const POWERS: [f64; 2] = [1.0, 2.0];
const SMOOTHINGS: [Smooth; 3] =
    [Smooth::Automatic(2.0), Smooth::Automatic(1.0), Smooth::Automatic(0.5)];

pub(super) struct InverseDistance;

impl Estimator for InverseDistance {
    fn fit(
        &self,
        mut input: FitInput,
        details: &mut FitDetails,
    ) -> Result<Box<dyn Surface>, Error> {
        if input.parameters.is_searched {
            if input.effort == Effort::Trial {
                return Ok(search(&input)?.surface);
            }
            input.parameters = search(&FitInput { cover: &[], ..input.clone() })?.parameters;
        }
        let Parameters { neighbours, radius_km, power, .. } = input.parameters;
        details.neighbours = neighbours;
        details.power = Some(power);
        input.local_mean(Neighbourhood { count: neighbours, radius_km }, power, details)
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.is_searched
    }

    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        Ok(search(&input)?.parameters)
    }
}

struct Tried {
    parameters: Parameters,
    surface: Box<dyn Surface>,
    mpress: f64,
}

/// Neighbours and power first, since that needs no lattice; then the smoothing.
fn search(input: &FitInput) -> Result<Tried, Error> {
    let mut choices = Vec::new();
    for count in NEIGHBOURS {
        for power in POWERS {
            choices.push(Parameters { neighbours: Some(count), power, ..Parameters::default() });
        }
    }
    let unsmoothed = least_mpress(input, &choices)?;
    let choices = SMOOTHINGS.map(|smooth| Parameters { smooth, ..unsmoothed.parameters.clone() });
    let smoothed = least_mpress(input, &choices)?;
    Ok(if unsmoothed.mpress < smoothed.mpress { unsmoothed } else { smoothed })
}

fn least_mpress(input: &FitInput, choices: &[Parameters]) -> Result<Tried, Error> {
    let attempt = |parameters: &Parameters| {
        let trial = FitInput { parameters: parameters.clone(), ..input.clone() };
        let surface = InverseDistance.fit(trial, &mut FitDetails::default())?;
        let mpress = mean_square_error(&input.network.samples.values, &surface.left_out());
        Ok(Tried { parameters: parameters.clone(), surface, mpress })
    };
    let mut tried: Vec<Tried> = choices.par_iter().map(attempt).collect::<Result<_, Error>>()?;
    let mut best = 0;
    for choice in 1..tried.len() {
        if tried[choice].mpress < tried[best].mpress {
            best = choice;
        }
    }
    Ok(tried.swap_remove(best))
}
