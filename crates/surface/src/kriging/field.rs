//! The model of the true values: a correlated field and a nugget about the trend.

use faer::{Mat, MatRef};
use geo::Coord;

use super::stretch::Stretch;
use crate::dense::{for_column_blocks, kernel_matrix};
use crate::far_field::{Kernel, clear_of_antipode};
use crate::lanes::{self, Lanes, each};
use crate::nodes::Nodes;
use crate::space::{Position, Space};
use crate::{Samples, Tile};

/// True values at distance h have covariance sill × exp(-h / range), and variance sill + nugget.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FieldModel {
    /// Variance of the spatial field; zero leaves the trend alone.
    pub sill: f64,
    /// Distance at which the field's correlation falls to 1/e.
    pub range_km: f64,
    /// Variance peculiar to each site.
    pub nugget: f64,
    /// None for a field that is the same in all directions.
    pub stretch: Option<Stretch>,
}

impl FieldModel {
    /// K: the field's covariance between every two stations.
    pub(super) fn field_covariance(self, samples: &Samples) -> Mat<f64> {
        let mut matrix = Mat::zeros(samples.count(), samples.count());
        if self.sill > 0.0 {
            let kernel = Covariance { space: samples.space, model: self };
            let positions: Vec<_> = samples.points.iter().map(|&at| kernel.position(at)).collect();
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

#[derive(Clone)]
pub(super) struct Covariance {
    pub(super) space: Space,
    pub(super) model: FieldModel,
}

impl Covariance {
    /// Where a place lies once any stretch is applied.
    pub(super) fn position(&self, at: Coord) -> Position {
        let position = self.space.position(at);
        self.model.stretch.map_or(position, |stretch| stretch.apply(position))
    }

    pub(super) fn nodes(&self, tile: &Tile) -> Nodes {
        let mut nodes = Nodes::of_tile(self.space, tile);
        if let Some(stretch) = &self.model.stretch {
            for position in &mut nodes.positions {
                *position = stretch.apply(*position);
            }
        }
        nodes
    }

    /// Stretched positions leave the sphere, so their distances are straight.
    #[inline(always)]
    fn follows_arcs(&self) -> bool {
        self.space == Space::Sphere && self.model.stretch.is_none()
    }
}

impl Kernel for Covariance {
    #[inline(always)]
    fn at(&self, squared_chords: Lanes) -> Lanes {
        let squared = if self.follows_arcs() {
            lanes::squared_arcs(self.space, squared_chords)
        } else {
            squared_chords
        };
        let rate = -1.0 / self.model.range_km;
        let correlation = lanes::exp(each(|i| rate * squared[i].sqrt()));
        each(|i| self.model.sill * correlation[i])
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        !self.follows_arcs() || clear_of_antipode(centre, radius, station)
    }
}
