//! Settles the choices that a recipe leaves to the data.

use rayon::prelude::*;
use skewmap_surface::{FieldModel, Lambda, Neighbourhood, Spline};

use crate::{
    Covariates, Error, Method, Network, Recipe, Smooth, check_size, mean_square_error, regression,
};

const NEIGHBOURS: [usize; 4] = [20, 40, 12, 8];
const POWERS: [f64; 2] = [1.0, 2.0];
const SMOOTHINGS: [Smooth; 4] =
    [Smooth::Automatic(2.0), Smooth::Automatic(1.0), Smooth::Automatic(0.5), Smooth::None];

impl Recipe {
    pub(crate) fn needs_tuning(&self) -> bool {
        self.covariates == Covariates::BestSubset
            || matches!(
                self.method,
                Method::TunedIdw | Method::Spline(Lambda::Gcv) | Method::Kriging(None)
            )
    }

    /// The same recipe with nothing left open, for the whole of `network`.
    pub(crate) fn tuned(&self, network: &Network) -> Result<Self, Error> {
        let columns = match &self.covariates {
            Covariates::Listed(columns) => columns.clone(),
            Covariates::BestSubset => regression::best_subset(network, self.method != Method::Ols),
        };
        let method = match self.method {
            Method::TunedIdw => self.search_inverse_distance(network)?,
            Method::Spline(Lambda::Gcv) => Method::Spline(Lambda::Fixed(
                Spline::fit(self.samples(network), Lambda::Gcv)?.lambda(),
            )),
            Method::Kriging(None) => {
                check_size("kriging", network.count(), 3)?;
                Method::Kriging(Some(FieldModel::estimate(
                    &self.samples(network),
                    &columns,
                    network.covariance().as_ref(),
                )?))
            }
            method => method,
        };
        Ok(Self { method, covariates: Covariates::Listed(columns), ..*self })
    }

    /// Neighbours and power first, since that needs no lattice; then the smoothing.
    fn search_inverse_distance(&self, network: &Network) -> Result<Method, Error> {
        let best = |settings: Vec<(usize, f64, Smooth)>| {
            let score = |&(count, power, smooth): &(usize, f64, Smooth)| {
                let method = Method::Idw(
                    Neighbourhood { count: Some(count), radius_km: None },
                    power,
                    smooth,
                );
                let surface = Self { method, ..self.clone() }.surface(network, &[])?;
                Ok((
                    mean_square_error(&network.samples.values, &surface.left_out()),
                    (count, power, method),
                ))
            };
            let scores: Vec<_> = settings.par_iter().map(score).collect::<Result<_, Error>>()?;
            Ok::<_, Error>(
                scores[(1..scores.len())
                    .fold(0, |best, i| if scores[i].0 < scores[best].0 { i } else { best })]
                .1,
            )
        };
        let (count, power, _) = best(
            NEIGHBOURS
                .iter()
                .flat_map(|&count| POWERS.map(|power| (count, power, Smooth::None)))
                .collect(),
        )?;
        Ok(best(SMOOTHINGS.map(|smooth| (count, power, smooth)).to_vec())?.2)
    }
}
