//! The variance of kriging's prediction.
//!
//! With k the field's covariance between a place and the n stations, it needs |L⁻¹k|², which costs n²
//! for each place. Over a block of cells, k = B c: B has a column for each Chebyshev node, holding the
//! distant stations' covariances there, and a unit column for each near station. So the block is
//! whitened once. Along a row of cells the nodes fold into one row of nodes, so a cell costs only the
//! square of those and the near stations.

use faer::{Mat, MatRef};

use super::field::FieldModel;
use super::single::Kriging;
use crate::chebyshev::{Frame, NODES, ORDER};
use crate::dense::kernel_matrix;
use crate::far_field::is_distant;
use crate::nodes::Block;
use crate::space::Position;
use crate::{Target, Terrain, Tile};

/// Distant stations have little weight, so they may be nearer here than in a plain sum.
const DISTANT_RADII: f64 = 1.5;
/// A smaller block has too few cells to repay its whitening.
const SMALLEST_SIDE: usize = 32;
/// Sites taken at once, which bounds the memory.
const CHUNK: usize = 512;

impl Kriging {
    /// The variance of prediction of the true value at new sites, nugget included.
    pub fn variances(&self, sites: &[Target]) -> Vec<f64> {
        // Without a field no station's covariance counts, and the matrices below have no rows.
        let rows = if self.has_field() { self.field.terms.len() } else { 0 };
        let stations: Vec<_> = self.field.terms[..rows].iter().map(|term| term.position).collect();
        let of_chunk = |chunk: &[Target]| {
            let mut field =
                kernel_matrix(&self.field.covariance, &stations, &self.positions(chunk));
            if rows > 0 {
                field = self.factor.whiten(field);
            }
            let known = column_products(field.as_ref(), field.as_ref());
            self.complete(chunk, known, self.whitened_design.get(..rows, ..).transpose() * &field)
        };
        sites.chunks(CHUNK).flat_map(of_chunk).collect()
    }

    pub(super) fn variances_on_tile(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f64> {
        let cells: Vec<_> = tile.centres().map(|at| (at, terrain.covariates(at))).collect();
        let nodes = self.field.covariance.nodes(tile);
        let place = |col, row| self.field.covariance.position(tile.node(col, row));
        let mut variances = vec![0.0; cells.len()];
        let mut blocks = vec![nodes.whole()];
        while let Some(block) = blocks.pop() {
            let frame = Frame::new(block, &place);
            let near: Vec<usize> = (0..self.field.terms.len())
                .filter(|&i| {
                    !is_distant(
                        &self.field.covariance,
                        &frame,
                        self.field.terms[i].position,
                        DISTANT_RADII,
                    )
                })
                .collect();
            if block.side() > SMALLEST_SIDE && near.len() > NODES {
                blocks.extend(block.quarters());
                continue;
            }
            let site = |cell: usize| Target {
                at: cells[cell].0,
                region: None,
                covariates: &cells[cell].1,
            };
            let sites: Vec<Target> = nodes.numbers(block).map(site).collect();
            let found = if self.interpolation_pays(block, near.len()) {
                self.interpolated_variances(&frame, &near, &sites)
            } else {
                self.variances(&sites)
            };
            for (cell, found) in nodes.numbers(block).zip(found) {
                variances[cell] = found;
            }
        }
        variances
    }

    /// Compares the counts of operations.
    fn interpolation_pays(&self, block: Block, near: usize) -> bool {
        let [stations, width, cells] =
            [self.field.terms.len(), NODES + near, block.count()].map(|count| count as f64);
        let interpolated = stations * stations * width
            + 2.0 * width * width * stations
            + 2.0 * (ORDER + near).pow(2) as f64 * cells;
        self.has_field() && interpolated < stations * stations * cells
    }

    /// `sites` are the cells of `frame`, and `near` the stations that are not distant from it.
    fn interpolated_variances(&self, frame: &Frame, near: &[usize], sites: &[Target]) -> Vec<f64> {
        let stations: Vec<_> = self.field.terms.iter().map(|term| term.position).collect();
        let mut basis = kernel_matrix(&self.field.covariance, &stations, &frame.nodes);
        basis.resize_with(stations.len(), NODES + near.len(), |_, _| 0.0);
        for (column, &station) in (NODES..).zip(near) {
            basis.row_mut(station).fill(0.0);
            basis[(station, column)] = 1.0;
        }
        let basis = self.factor.whiten(basis);
        let gram = basis.transpose() * &basis;
        let design = self.whitened_design.transpose() * &basis;

        let near: Vec<_> = near.iter().map(|&station| stations[station]).collect();
        let (cols, rows) = frame.cell_bases();
        let mut coefficients = Mat::zeros(ORDER + near.len(), cols.len());
        coefficients
            .get_mut(..ORDER, ..)
            .copy_from(Mat::from_fn(ORDER, cols.len(), |i, col| cols[col][i]));
        let mut variances = Vec::with_capacity(sites.len());
        for (row, sites) in rows.iter().zip(sites.chunks(cols.len())) {
            let exact = kernel_matrix(&self.field.covariance, &near, &self.positions(sites));
            coefficients.get_mut(ORDER.., ..).copy_from(exact);
            let gram = fold(fold(gram.as_ref(), row).transpose().to_owned().as_ref(), row);
            let known = column_products(coefficients.as_ref(), (gram * &coefficients).as_ref());
            variances.extend(self.complete(
                sites,
                known,
                fold(design.as_ref(), row) * &coefficients,
            ));
        }
        variances
    }

    fn positions(&self, sites: &[Target]) -> Vec<Position> {
        sites.iter().map(|site| self.field.covariance.position(site.at)).collect()
    }

    /// sill + nugget - kᵀΛ⁻¹k + uᵀ(W Λ Wᵀ)u, with u = x - XᵀΛ⁻¹k (Cressie 1993, section 3.4).
    /// `known` holds each site's kᵀΛ⁻¹k, and `implied` its XᵀΛ⁻¹k.
    fn complete(&self, sites: &[Target], known: Vec<f64>, mut implied: Mat<f64>) -> Vec<f64> {
        let FieldModel { sill, nugget, .. } = self.field.covariance.model;
        for (mut column, site) in implied.col_iter_mut().zip(sites) {
            column -= self.trend.row(site.covariates);
        }
        let trend =
            column_products(implied.as_ref(), (&self.coefficient_covariance * &implied).as_ref());
        // Rounding can take it below zero at a station. NaN, for a missing covariate, stays.
        let variance = |(known, trend): (&f64, f64)| sill + nugget - known + trend;
        known.iter().zip(trend).map(variance).map(|own| own.clamp(0.0, f64::INFINITY)).collect()
    }
}

/// Sums the columns of the nodes down each column of nodes, by the basis of one `row` of cells.
fn fold(matrix: MatRef<f64>, row: &[f64; ORDER]) -> Mat<f64> {
    let mut folded = Mat::zeros(matrix.nrows(), matrix.ncols() - NODES + ORDER);
    folded.get_mut(.., ORDER..).copy_from(matrix.get(.., NODES..));
    for (first, share) in (0..NODES).step_by(ORDER).zip(row) {
        faer::zip!(folded.get_mut(.., ..ORDER), matrix.get(.., first..first + ORDER))
            .for_each(|faer::unzip!(sum, value)| *sum += share * value);
    }
    folded
}

/// The dot product of each column of `a` with the same column of `b`.
fn column_products(a: MatRef<f64>, b: MatRef<f64>) -> Vec<f64> {
    a.col_iter().zip(b.col_iter()).map(|(a, b)| a.transpose() * b).collect()
}
