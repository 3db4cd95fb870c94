//! The variance of kriging's prediction.
//!
//! With k the field's covariance between a place and the n stations, it needs |L⁻¹k|², which costs n²
//! for each place. A tile's cells share most of that work, through a [`BlockForm`].

use faer::{Mat, MatRef};

use super::block_form::{BlockForm, Explained, VarianceFrame};
use super::field::FieldModel;
use super::single::Kriging;
use crate::dense::kernel_matrix;
use crate::nodes::{Block, Nodes};
use crate::space::Position;
use crate::{Target, Terrain, Tile};

/// Places taken at once, which bounds the memory.
const CHUNK: usize = 512;

impl Kriging {
    /// The variance of prediction of the true value at new sites, nugget included.
    pub fn variances(&self, sites: &[Target]) -> Vec<f64> {
        let place = |site: &Target| self.field.covariance.position(site.at);
        let explained = self.explained_at(&Vec::from_iter(sites.iter().map(place)));
        self.complete(explained, |site, term| self.trend.term(term, sites[site].covariates))
    }

    /// The same at the stations' places; None under correlated noise. With d a station's nugget and
    /// noise, k is its column of Λ less d at the station itself.
    pub(super) fn variances_at_stations(&self) -> Option<Vec<f64>> {
        let own = self.own_variances.as_ref()?;
        let sill = self.field.covariance.model.sill;
        let known = own.iter().zip(&self.precisions).map(|(d, q)| sill - d + d * d * q).collect();
        let implied = Mat::from_fn(own.len(), self.trend.terms(), |i, term| {
            self.design[(i, term)] - own[i] * self.solved_design[(i, term)]
        });
        Some(self.complete(Explained { known, implied }, |i, term| self.design[(i, term)]))
    }

    pub(super) fn variances_on_tile(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f64> {
        let nodes = self.field.covariance.nodes(tile);
        let mut explained = Explained::nothing(nodes.positions.len(), self.trend.terms());
        if self.has_field() {
            let mut walk =
                TileWalk { kriging: self, tile, nodes: &nodes, explained: &mut explained };
            walk.descend(nodes.whole(), None);
        }
        if self.trend.terms() == 1 {
            return self.complete(explained, |_, _| 1.0);
        }
        let covariates: Vec<Vec<f64>> = tile.centres().map(|at| terrain.covariates(at)).collect();
        self.complete(explained, |cell, term| self.trend.term(term, &covariates[cell]))
    }

    fn explained_at(&self, places: &[Position]) -> Explained {
        let mut explained = Explained::nothing(places.len(), self.trend.terms());
        if !self.has_field() {
            return explained;
        }
        let stations = self.field.positions();
        for (first, chunk) in (0..).step_by(CHUNK).zip(places.chunks(CHUNK)) {
            let field = kernel_matrix(&self.field.covariance, &stations, chunk);
            let whitened = self.inverse.whiten(field.as_ref());
            let known = whitened.col_iter().map(|column| column.transpose() * column).collect();
            let implied = whitened.transpose() * &self.whitened_design;
            explained.set(first.., &Explained { known, implied });
        }
        explained
    }

    /// sill + nugget - kᵀΛ⁻¹k + uᵀ(W Λ Wᵀ)u, with u = x - XᵀΛ⁻¹k (Cressie 1993, section 3.4).
    /// `design` gives a term of a place's x.
    fn complete(&self, explained: Explained, design: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let FieldModel { sill, nugget, .. } = self.field.covariance.model;
        let Explained { known, implied } = explained;
        let unexplained = Mat::from_fn(implied.nrows(), implied.ncols(), design) - implied;
        let of_trend = self.variances_of_trend(unexplained.as_ref());
        // Rounding can take it below the nugget near a station. NaN, for a missing covariate, stays.
        let variance = |(known, trend): (&f64, f64)| sill + nugget - known + trend;
        known
            .iter()
            .zip(of_trend)
            .map(variance)
            .map(|own| own.clamp(nugget, f64::INFINITY))
            .collect()
    }

    /// uᵀ(W Λ Wᵀ)u for each of the `rows` uᵀ.
    pub(super) fn variances_of_trend(&self, rows: MatRef<f64>) -> Vec<f64> {
        let spread = rows * &self.coefficient_covariance;
        let mut sums = vec![0.0; rows.nrows()];
        for (own, spread) in rows.col_iter().zip(spread.col_iter()) {
            for (sum, (a, b)) in sums.iter_mut().zip(own.iter().zip(spread.iter())) {
                *sum += a * b;
            }
        }
        sums
    }
}

/// Quarters a tile for as long as that saves operations.
struct TileWalk<'a> {
    kriging: &'a Kriging,
    tile: &'a Tile,
    nodes: &'a Nodes,
    explained: &'a mut Explained,
}

impl TileWalk<'_> {
    fn descend(&mut self, block: Block, outer: Option<&BlockForm>) {
        let Self { kriging, tile, nodes, .. } = *self;
        let place = |col, row| kriging.field.covariance.position(tile.node(col, row));
        let frame = VarianceFrame::new(block, &place);
        let cells = || Vec::from_iter(nodes.numbers(block).map(|cell| nodes.positions[cell]));
        let form = match outer {
            Some(outer) => outer.narrowed(frame),
            None => {
                let near = BlockForm::near_among(kriging, &frame, 0..kriging.samples.count());
                let stations = kriging.samples.count();
                if BlockForm::starts_better_in_quarters(stations, near.len(), block.count()) {
                    return block.quarters().for_each(|part| self.descend(part, None));
                }
                if !BlockForm::pays(stations, near.len(), block.count()) {
                    return self
                        .explained
                        .set(nodes.numbers(block), &kriging.explained_at(&cells()));
                }
                BlockForm::new(kriging, frame, near)
            }
        };
        if form.is_worth_quartering(block.count()) {
            block.quarters().for_each(|part| self.descend(part, Some(&form)));
        } else {
            self.explained.set(nodes.numbers(block), &form.at_cells(&cells()));
        }
    }
}
