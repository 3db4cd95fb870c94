//! The bending energy of a thin plate, as a matrix over the shapes that are not planes.

use faer::linalg::matmul::matmul;
use faer::{Accum, Col, ColRef, Mat, Par};

use crate::Error;
use crate::dense::{Cholesky, for_column_blocks, kernel_matrix};
use crate::far_field::Kernel;
use crate::lanes::{self, Lanes, each};
use crate::space::Position;

/// r² ln r, with r in km.
pub(super) struct ThinPlate {
    /// The tangent plane of a sphere folds up far from its centre.
    pub(super) smooth_within_km: f64,
}

pub(super) const FLAT_PLATE: ThinPlate = ThinPlate { smooth_within_km: f64::INFINITY };

impl Kernel for ThinPlate {
    #[inline(always)]
    fn at(&self, squared: Lanes) -> Lanes {
        let logs = lanes::ln(squared);
        each(|i| 0.5 * squared[i] * logs[i])
    }

    fn is_smooth(&self, centre: Position, radius: f64, _: Position) -> bool {
        centre[0].hypot(centre[1]) + 2.0 * radius < self.smooth_within_km
    }
}

/// The planes T = (1, x, y) at weighted places.
pub(super) struct Planes {
    /// Orthonormal columns Q that span √W T.
    pub(super) basis: Mat<f64>,
    normal: Cholesky,
}

impl Planes {
    pub(super) fn new(positions: &[Position], roots: &[f64]) -> Result<Self, Error> {
        let terms = Mat::from_fn(3, positions.len(), |term, i| {
            roots[i] * [1.0, positions[i][0], positions[i][1]][term]
        });
        let gram = &terms * terms.transpose();
        // The second test catches a line along an axis, whose other coordinate is rounding noise.
        let spreads = [gram[(1, 1)], gram[(2, 2)]];
        let normal = Cholesky::of_independent(gram)
            .filter(|_| spreads[0].min(spreads[1]) > 1e-12 * spreads[0].max(spreads[1]))
            .ok_or(Error::Collinear)?;
        Ok(Self { basis: normal.whiten(terms).transpose().to_owned(), normal })
    }

    /// What is left of weighted values once their best plane is taken away.
    pub(super) fn remove(&self, values: ColRef<f64>) -> Col<f64> {
        values - &self.basis * (self.basis.transpose() * values)
    }

    /// The coefficients of 1, x and y in the plane Q `along`.
    pub(super) fn coefficients(&self, along: Col<f64>) -> [f64; 3] {
        let solved = self.normal.unwhiten(along.as_mat().to_owned());
        std::array::from_fn(|term| solved[(term, 0)])
    }
}

/// P K P + s Q Qᵀ, where K is the weighted kernel matrix and P = I - Q Qᵀ removes planes.
///
/// Planes do not bend, so P K P alone is singular; the second term makes it positive definite
/// and changes nothing for vectors that are free of planes.
pub(super) struct Bending {
    pub(super) matrix: Mat<f64>,
    /// s.
    pub(super) stiffener: f64,
    /// K Q.
    pub(super) on_planes: Mat<f64>,
}

impl Bending {
    pub(super) fn new(positions: &[Position], roots: &[f64], planes: &Planes) -> Self {
        let count = positions.len();
        let mut matrix = Mat::zeros(count, count);
        for_column_blocks(matrix.as_mut(), |first, mut block| {
            let kernel =
                kernel_matrix(&FLAT_PLATE, positions, &positions[first..first + block.ncols()]);
            for (j, column) in block.as_mut().col_iter_mut().enumerate() {
                let terms = kernel.col_as_slice(j).iter().zip(roots);
                column
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(out, (k, root))| *out = k * root * roots[first + j]);
            }
        });
        let q = &planes.basis;
        let on_planes = &matrix * q;
        let mut inner = q.transpose() * &on_planes;
        // K has a zero diagonal, so this is about the mean eigenvalue of P K P.
        let stiffener = (inner.norm_l2() / count as f64).max(1e-12);
        (0..3).for_each(|i| inner[(i, i)] += stiffener);
        let half = &on_planes - q * inner * 0.5;
        matmul(&mut matrix, Accum::Add, q, half.transpose(), -1.0, Par::Seq);
        matmul(&mut matrix, Accum::Add, &half, q.transpose(), -1.0, Par::Seq);
        Self { matrix, stiffener, on_planes }
    }
}

/// The factor of `matrix` + λ I.
pub(super) fn factor_shifted(mut matrix: Mat<f64>, lambda: f64) -> Result<Cholesky, Error> {
    (0..matrix.nrows()).for_each(|i| matrix[(i, i)] += lambda);
    Cholesky::new(matrix).ok_or(Error::LambdaTooSmall(lambda))
}
