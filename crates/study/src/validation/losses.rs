//! A method's errors, station by station and on average.

use crate::mean;

/// Each station's squared error by each measure; NaN where it has none.
#[derive(Debug, Clone)]
pub(crate) struct Losses {
    pub(crate) predictions: Vec<f64>,
    pub(crate) fitted: Vec<f64>,
    pub(crate) left_out: Vec<f64>,
    pub(crate) split: Vec<f64>,
    pub(crate) corrected: Vec<f64>,
    pub(crate) other_years: Vec<f64>,
}

/// Mean square errors over some stations; None for a measure that the data do not allow.
#[derive(Debug, Clone)]
pub struct RegionErrors {
    /// The stations that have a prediction when left out.
    pub stations: usize,
    /// Of the fit at its own stations.
    pub mse_fitted: Option<f64>,
    /// Of each station predicted from the others.
    pub mpress: Option<f64>,
    /// Of half the stations predicted from the other half.
    pub mse_split: Option<f64>,
    /// MPRESS without the sampling noise, shared or not: the error against the true skew.
    pub mse_corrected: Option<f64>,
    /// Of half of each record, predicted from the other stations' other years.
    pub mse_other_years: Option<f64>,
}

impl Losses {
    pub(crate) fn over(&self, stations: &[usize]) -> RegionErrors {
        let known = |losses: &[f64]| {
            stations
                .iter()
                .map(|&station| losses[station])
                .filter(|loss| loss.is_finite())
                .collect::<Vec<_>>()
        };
        let average = |losses: &[f64]| Some(mean(known(losses))).filter(|mean| mean.is_finite());
        RegionErrors {
            stations: known(&self.left_out).len(),
            mse_fitted: average(&self.fitted),
            mpress: average(&self.left_out),
            mse_split: average(&self.split),
            mse_corrected: average(&self.corrected),
            mse_other_years: average(&self.other_years),
        }
    }
}

/// Each station's mean over the trials in which it has a loss.
pub(super) fn average_by_station(
    count: usize,
    losses: impl IntoIterator<Item = (usize, f64)>,
) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); count];
    for (station, loss) in losses.into_iter().filter(|(_, loss)| loss.is_finite()) {
        sums[station] = (sums[station].0 + loss, sums[station].1 + 1.0);
    }
    sums.into_iter().map(|(sum, trials)| sum / trials).collect()
}
