//! Symmetric band matrices, solved as chains of dense blocks.

use faer::{Col, Mat};

use crate::dense::{Cholesky, mirrored};

/// The entries within `width` of the diagonal; all others are zero.
#[derive(Clone)]
pub(super) struct BandMatrix {
    size: usize,
    width: usize,
    /// For each row, from the diagonal leftwards.
    entries: Vec<f64>,
}

impl BandMatrix {
    pub(super) fn zeros(size: usize, width: usize) -> Self {
        Self { size, width, entries: vec![0.0; size * (width + 1)] }
    }

    fn get(&self, i: usize, j: usize) -> f64 {
        let offset = i.abs_diff(j);
        if offset > self.width { 0.0 } else { self.entries[i.max(j) * (self.width + 1) + offset] }
    }

    /// Adds `scale` × a aᵀ, for a sparse column a.
    pub(super) fn add_square(&mut self, column: &[(usize, f64)], scale: f64) {
        for &(i, a) in column {
            for &(j, b) in column.iter().filter(|(j, _)| *j <= i) {
                self.entries[i * (self.width + 1) + i - j] += scale * a * b;
            }
        }
    }

    /// aᵀ M a, for a sparse column a.
    pub(super) fn quadratic(&self, column: &[(usize, f64)]) -> f64 {
        let row = |i: usize| column.iter().map(|&(j, b)| self.get(i, j) * b).sum::<f64>();
        column.iter().map(|&(i, a)| a * row(i)).sum()
    }

    /// The factor of this plus `scale` × `other`; None unless that is positive definite.
    pub(super) fn factor_with(&self, scale: f64, other: &Self) -> Option<Chain> {
        let entry = |i: usize, j: usize| self.get(i, j) + scale * other.get(i, j);
        let mut links: Vec<Link> = Vec::new();
        for first in (0..self.size).step_by(self.width) {
            let count = self.width.min(self.size - first);
            let next = self.width.min(self.size - first - count);
            let mut own = Mat::from_fn(count, count, |i, j| entry(first + i, first + j));
            if let Some(last) = links.last() {
                own -= last.coupling.transpose() * &last.coupling;
            }
            let factor = Cholesky::new(own)?;
            let coupling = factor
                .whiten(Mat::from_fn(count, next, |i, j| entry(first + i, first + count + j)));
            links.push(Link { first, factor, coupling });
        }
        Some(Chain { size: self.size, width: self.width, links })
    }
}

/// One block of a Cholesky factor.
struct Link {
    first: usize,
    /// L, of the block's Schur complement.
    factor: Cholesky,
    /// L⁻¹ times the entries that tie the block to the next.
    coupling: Mat<f64>,
}

/// A factored band matrix.
pub(super) struct Chain {
    size: usize,
    width: usize,
    links: Vec<Link>,
}

impl Chain {
    pub(super) fn solve(&self, column: &[f64]) -> Vec<f64> {
        let mut parts: Vec<Mat<f64>> = Vec::new();
        let mut carried = Col::zeros(self.links[0].coupling.nrows());
        for link in &self.links {
            let own = Mat::from_fn(carried.nrows(), 1, |i, _| column[link.first + i] - carried[i]);
            let part = link.factor.whiten(own);
            carried = link.coupling.transpose() * part.col(0);
            parts.push(part);
        }
        let mut solution = vec![0.0; self.size];
        let mut next = Mat::zeros(0, 1);
        for (link, part) in self.links.iter().zip(parts).rev() {
            next = link.factor.unwhiten(part - &link.coupling * next);
            solution[link.first..][..next.nrows()].copy_from_slice(next.col_as_slice(0));
        }
        solution
    }

    /// The inverse's entries within the band (Takahashi, Fagan and Chin 1973).
    pub(super) fn inverse(&self) -> BandMatrix {
        let mut inverse = BandMatrix::zeros(self.size, self.width);
        let mut next = Mat::zeros(0, 0);
        for link in self.links.iter().rev() {
            let pull = link.factor.unwhiten(link.coupling.clone());
            let between = -(&pull * &next);
            next = mirrored(link.factor.clone().into_inverse().lower_of_inverse())
                - &between * pull.transpose();
            let count = next.nrows();
            for j in 0..count {
                for i in j..(count + between.ncols()).min(j + self.width + 1) {
                    let entry = if i < count { next[(i, j)] } else { between[(j, i - count)] };
                    inverse.entries[(link.first + i) * (self.width + 1) + i - j] = entry;
                }
            }
        }
        inverse
    }
}
