//! The model of the true values: a correlated field and a nugget about the trend.

use faer::{Mat, MatRef};

use crate::Samples;
use crate::dense::{for_column_blocks, kernel_matrix};
use crate::far_field::{Kernel, clear_of_antipode};
use crate::lanes::{self, Lanes, each};
use crate::space::{Position, Space};

/// True values at distance h have covariance sill × exp(-h / range), and variance sill + nugget.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FieldModel {
    /// Variance of the spatial field; zero leaves the trend alone.
    pub sill: f64,
    /// Distance at which the field's correlation falls to 1/e.
    pub range_km: f64,
    /// Variance peculiar to each site.
    pub nugget: f64,
}

impl FieldModel {
    /// K: the field's covariance between every two stations.
    pub(super) fn field_covariance(self, samples: &Samples) -> Mat<f64> {
        let mut matrix = Mat::zeros(samples.count(), samples.count());
        if self.sill > 0.0 {
            let (kernel, positions) =
                (Covariance { space: samples.space, model: self }, samples.positions());
            for_column_blocks(matrix.as_mut(), |first, mut block| {
                let columns = &positions[first..first + block.ncols()];
                block.copy_from(kernel_matrix(&kernel, &positions, columns));
            });
        }
        matrix
    }
}

/// Models of the field, each with its probability. The probabilities sum to one.
#[derive(Debug, Clone, PartialEq)]
pub struct FieldMixture(pub Vec<(f64, FieldModel)>);

impl FieldMixture {
    /// The mean of a function of the model.
    pub fn mean(&self, of: impl Fn(&FieldModel) -> f64) -> f64 {
        self.0.iter().map(|(probability, model)| probability * of(model)).sum()
    }

    /// The mean of the models' covariances of the field between every two stations.
    pub fn field_covariance(&self, samples: &Samples) -> Mat<f64> {
        let mut sum = Mat::zeros(samples.count(), samples.count());
        for &(probability, model) in &self.0 {
            sum += FieldModel { sill: probability * model.sill, ..model }.field_covariance(samples);
        }
        sum
    }
}

/// Λ = scale × field + nugget + noise: the covariance of the observations.
pub(super) fn total_covariance(
    field: MatRef<f64>,
    scale: f64,
    nugget: f64,
    noise: MatRef<f64>,
) -> Mat<f64> {
    let mut total = noise.to_owned();
    faer::zip!(&mut total, field).for_each(|faer::unzip!(total, field)| *total += scale * field);
    for station in 0..total.nrows() {
        total[(station, station)] += nugget;
    }
    total
}

pub(super) struct Covariance {
    pub(super) space: Space,
    pub(super) model: FieldModel,
}

impl Kernel for Covariance {
    #[inline(always)]
    fn at(&self, squared_chords: Lanes) -> Lanes {
        let squared = lanes::squared_arcs(self.space, squared_chords);
        let rate = -1.0 / self.model.range_km;
        let correlation = lanes::exp(each(|i| rate * squared[i].sqrt()));
        each(|i| self.model.sill * correlation[i])
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        self.space != Space::Sphere || clear_of_antipode(centre, radius, station)
    }
}
