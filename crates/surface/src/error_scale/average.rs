//! Averages the patterns that the error may have, each by its evidence.

use faer::{Col, Mat};
use rayon::prelude::*;

use super::{ErrorScale, Groups, field_of};
use crate::Samples;
use crate::dense::Cholesky;
use crate::space::squared_chord;

/// The ranges of g, as multiples of the stations' RMS distance from their centre, and its deviations.
const RANGES: [f64; 2] = [0.4, 1.2];
const DEVIATIONS: [f64; 2] = [1.0, 2.2];
/// The deviation of a region's level of g, and the nugget that rounds the steps between regions.
const REGION_DEVIATION: f64 = 0.6;
const STEP_SMOOTHING: f64 = 0.03;
/// Below this probability of an uneven error the map keeps an even one. Above, it grows from nothing.
const DOUBT: f64 = 0.3;

/// A belief about g. With K the kernel of one range, g has the covariance K M, and is K M a.
struct Family {
    /// Its prior probability, beside the others'.
    weight: f64,
    /// The number of that range.
    term: usize,
    /// M.
    to_charges: Mat<f64>,
}

impl Groups {
    pub(super) fn average(self) -> Option<ErrorScale> {
        let positions = self.centres.positions();
        let middle = self.centres.space.position(self.centres.centre());
        let squares: f64 = positions.iter().map(|&at| squared_chord(at, middle)).sum();
        let spread_km = Some((squares / positions.len() as f64).sqrt()).filter(|&km| km > 1e-6)?;

        let ranges = RANGES.map(|multiple| multiple * spread_km);
        let kernels = ranges.map(|km| field_of(km).field_covariance(&self.centres));
        let families = self.families(&kernels[0])?;
        let (even, _) = self.fit(Mat::zeros(positions.len(), positions.len()))?;
        let fit = |family: &Family| self.fit(&kernels[family.term] * &family.to_charges);
        let fits: Vec<(f64, Col<f64>)> = families.par_iter().map(fit).collect::<Option<_>>()?;
        let best = fits.iter().map(|fit| fit.0).fold(even, f64::max);
        let odds = |number: usize| families[number].weight * (fits[number].0 - best).exp();
        let uneven: f64 = (0..fits.len()).map(odds).sum();
        // Half of the prior is on an even error.
        let weight: f64 = families.iter().map(|family| family.weight).sum();
        let probability = uneven / (uneven + weight * (even - best).exp());
        let strength = Some((probability - DOUBT) / (1.0 - DOUBT)).filter(|&share| share > 0.0)?;

        let mut terms = ranges.map(|km| (km, vec![0.0; positions.len()]));
        for (number, family) in families.iter().enumerate() {
            let charges = &family.to_charges * &fits[number].1;
            for (sum, charge) in terms[family.term].1.iter_mut().zip(charges.iter()) {
                *sum += strength * odds(number) / uneven * charge;
            }
        }
        let Samples { space, points, .. } = self.centres;
        Some(ErrorScale { space, centres: points, constant: 0.0, terms: terms.into() })
    }

    /// Fields at each range and deviation. Where the stations have regions, half of the weight is on
    /// a level for each, with the steps between them smoothed by the kernel of the `short` range.
    fn families(&self, short: &Mat<f64>) -> Option<Vec<Family>> {
        let identity = Mat::<f64>::identity(short.nrows(), short.nrows());
        let mut families = Vec::new();
        for term in 0..RANGES.len() {
            for deviation in DEVIATIONS {
                let to_charges = deviation.powi(2) * &identity;
                families.push(Family { weight: 1.0, term, to_charges });
            }
        }
        if self.region_shares.ncols() > 1 {
            let smoother = Cholesky::new(short + STEP_SMOOTHING * &identity)?;
            let charges = smoother.unwhiten(smoother.whiten(self.region_shares.clone()));
            let to_charges = REGION_DEVIATION.powi(2) * &charges * (short * &charges).transpose();
            families.push(Family { weight: families.len() as f64, term: 0, to_charges });
        }
        Some(families)
    }
}
