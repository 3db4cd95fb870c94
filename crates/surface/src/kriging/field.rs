//! The model of the true values: a correlated field and a nugget about the trend.

use faer::{Mat, MatRef};
use geo::Coord;

use super::shape::{Correlation, Shape};
use super::stretch::Stretch;
use crate::dense::{for_column_blocks, mirrored};
use crate::far_field::{Kernel, Source, add_directly, clear_of_antipode, evaluate, sum_on_tile};
use crate::lanes::{self, Lanes, Places, WIDTH, each};
use crate::nodes::Nodes;
use crate::space::{Position, Space, squared_chord};
use crate::{Samples, Tile};

/// True values at distance h have the covariance sill × shape(h / range), and the variance sill + nugget.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FieldModel {
    /// How the field's correlation falls.
    pub shape: Shape,
    /// Variance of the spatial field; zero leaves the trend alone.
    pub sill: f64,
    /// Of a stretched field, the geometric mean of the long and the short range.
    pub range_km: f64,
    /// Variance peculiar to each site.
    pub nugget: f64,
    /// None for a field that is the same in all directions.
    pub stretch: Option<Stretch>,
}

impl FieldModel {
    /// A rough field that is the same in all directions.
    pub fn exponential(sill: f64, range_km: f64, nugget: f64) -> Self {
        Self { shape: Shape::Exponential, sill, range_km, nugget, stretch: None }
    }

    /// The lower triangle of K: the field's covariance between every two stations.
    pub(super) fn lower_covariance(self, samples: &Samples) -> Mat<f64> {
        let mut matrix = Mat::zeros(samples.count(), samples.count());
        if self.sill == 0.0 {
            return matrix;
        }
        let field = FieldColumns::new(self, samples);
        for_column_blocks(matrix.as_mut(), |first, block| {
            for (number, column) in (first..).zip(block.col_iter_mut()) {
                if let Some(column) = column.try_as_col_major_mut() {
                    field.write(number, column.as_slice_mut());
                }
            }
        });
        matrix
    }

    /// All of K.
    pub(crate) fn field_covariance(self, samples: &Samples) -> Mat<f64> {
        mirrored(self.lower_covariance(samples))
    }
}

/// K, a column at a time.
pub(super) struct FieldColumns {
    kernel: Covariance,
    positions: Vec<Position>,
    places: Vec<Places>,
}

impl FieldColumns {
    pub(super) fn new(model: FieldModel, samples: &Samples) -> Self {
        let kernel = Covariance::new(samples.space, model);
        let positions: Vec<_> = samples.points.iter().map(|&at| kernel.position(at)).collect();
        Self { places: Places::chunks(&positions), kernel, positions }
    }

    /// Writes a `column` from the diagonal down, and perhaps a few entries above it.
    pub(super) fn write(&self, number: usize, column: &mut [f64]) {
        let chunk = number / WIDTH;
        let below = &mut column[chunk * WIDTH..];
        evaluate(&self.kernel, self.positions[number], &self.places[chunk..], below);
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

    /// The most probable model.
    pub fn likeliest(&self) -> Option<&FieldModel> {
        self.0.iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, model)| model)
    }

    /// The mean of the models' covariances of the field between every two stations.
    pub fn field_covariance(&self, samples: &Samples) -> Mat<f64> {
        let mut sum = Mat::zeros(samples.count(), samples.count());
        for &(probability, model) in &self.0 {
            sum += FieldModel { sill: probability * model.sill, ..model }.lower_covariance(samples);
        }
        mirrored(sum)
    }
}

/// The lower triangle of Λ = field + nugget + noise: the covariance of the observations.
pub(super) fn total_covariance(field: Mat<f64>, nugget: f64, noise: MatRef<f64>) -> Mat<f64> {
    let mut total = field;
    for column in 0..total.ncols() {
        let mut below = total.get_mut(column.., column);
        below += noise.get(column.., column);
        below[0] += nugget;
    }
    total
}

/// A field's covariance with some places, each times its charge, summed.
#[derive(Clone)]
pub(crate) struct FieldSum {
    pub(super) covariance: Covariance,
    pub(super) terms: Vec<Source<1>>,
}

impl FieldSum {
    pub(crate) fn new(
        space: Space,
        model: FieldModel,
        places: &[Coord],
        charges: impl Iterator<Item = f64>,
    ) -> Self {
        let covariance = Covariance::new(space, model);
        let source =
            |(&at, charge)| Source { position: covariance.position(at), charges: [charge] };
        Self { terms: places.iter().zip(charges).map(source).collect(), covariance }
    }

    pub(super) fn positions(&self) -> Vec<Position> {
        self.terms.iter().map(|term| term.position).collect()
    }

    pub(crate) fn at(&self, places: &[Coord]) -> Vec<f64> {
        if self.covariance.model.sill == 0.0 {
            return vec![0.0; places.len()];
        }
        let positions: Vec<_> = places.iter().map(|&at| self.covariance.position(at)).collect();
        let mut sums = vec![[0.0]; places.len()];
        add_directly(&self.covariance, &self.terms, &positions, &mut sums);
        sums.into_flattened()
    }

    /// Adds that `share` of it to the `values` of a tile's cells.
    pub(crate) fn add_on_tile(&self, tile: &Tile, share: f64, values: &mut [f64]) {
        if self.covariance.model.sill == 0.0 {
            return;
        }
        let place = |col, row| self.covariance.position(tile.node(col, row));
        let sums = sum_on_tile(&self.covariance, &self.terms, &self.covariance.nodes(tile), &place);
        for (value, [sum]) in values.iter_mut().zip(sums) {
            *value += share * sum;
        }
    }
}

#[derive(Clone)]
pub(super) struct Covariance {
    space: Space,
    pub(super) model: FieldModel,
    correlation: Correlation,
}

impl Covariance {
    fn new(space: Space, model: FieldModel) -> Self {
        Self { space, model, correlation: Correlation::of(model.shape) }
    }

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

    /// Stretched positions leave the sphere, and along arcs a smooth shape is no valid covariance
    /// (Gneiting 2013). Their distances are straight.
    #[inline(always)]
    fn follows_arcs(&self) -> bool {
        self.space == Space::Sphere
            && self.model.stretch.is_none()
            && matches!(self.correlation, Correlation::Exponential)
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
        let correlation = self.correlation.at(squared, self.model.range_km);
        each(|i| self.model.sill * correlation[i])
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        if self.follows_arcs() {
            return clear_of_antipode(centre, radius, station);
        }
        let range = self.model.range_km;
        self.correlation.is_smooth(squared_chord(centre, station).sqrt() / range, radius / range)
    }

    fn has_no_kink(&self, radius: f64) -> bool {
        self.model.shape == Shape::Gaussian && radius < 0.35 * self.model.range_km
    }
}
