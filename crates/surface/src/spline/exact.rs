//! The spline with a term for every site.

use faer::{Col, Mat};

use super::band::Band;
use super::bending::{Bending, Planes, factor_shifted};
use super::gcv::{self, Misfit};
use super::solution::{Lambda, Solution, Solver};
use crate::Error;
use crate::dense::InverseFactor;
use crate::far_field::Source;
use crate::sites::Sites;

/// In weighted terms the coefficients are B √W g, with B = L⁻ᵀ L⁻¹ - Q Qᵀ / (s + λ).
struct Exact {
    inverse_factor: InverseFactor,
    planes: Planes,
    plane_share: f64,
}

pub(super) fn solve(sites: &Sites, lambda: Lambda) -> Result<Solution, Error> {
    let roots: Vec<f64> = sites.weights.iter().map(|weight| weight.sqrt()).collect();
    let planes = Planes::new(&sites.positions, &roots)?;
    let Bending { matrix, stiffener, on_planes } = Bending::new(&sites.positions, &roots, &planes);
    let values = Col::from_fn(sites.count(), |i| roots[i] * sites.values[i]);
    let curved = planes.remove(values.as_ref());
    let lambda = match lambda {
        Lambda::Fixed(lambda) => lambda,
        Lambda::Gcv => {
            let band = Band::reduce(matrix.clone(), curved.clone());
            gcv::choose(sites, band.scale(), |lambda| {
                band.shifted(lambda).map(|x| Misfit {
                    squares: lambda * lambda * x.squared_norm,
                    freedom: x.damping - 3.0 * lambda / (stiffener + lambda),
                })
            })
        }
    };

    let factor = factor_shifted(matrix, lambda)?;
    let weighted = planes.remove(factor.solve(curved.as_ref()).as_ref());
    let plane =
        planes.coefficients(planes.basis.transpose() * &values - on_planes.transpose() * &weighted);
    let plane_share = 1.0 / (stiffener + lambda);
    let exact = Exact { inverse_factor: factor.into_inverse(), planes, plane_share };

    let mut solution = Solution { lambda, plane, ..Solution::default() };
    for (i, &position) in sites.positions.iter().enumerate() {
        let whole = exact.inverse_factor.column(i).squared_norm_l2();
        let diagonal = whole - plane_share * exact.planes.basis.row(i).squared_norm_l2();
        // A site without which the rest lie on a line cannot be predicted from them.
        let left_out =
            if diagonal > 1e-9 * whole { weighted[i] / (roots[i] * diagonal) } else { f64::NAN };
        solution.terms.push(Source { position, charges: [roots[i] * weighted[i]] });
        solution.fitted.push(sites.values[i] - lambda * weighted[i] / roots[i]);
        solution.left_out.push(sites.values[i] - left_out);
        solution.leverages.push(1.0 - lambda * diagonal);
    }
    solution.solver = Some(Box::new(exact));
    Ok(solution)
}

impl Solver for Exact {
    fn residual_rows(&self, sites: &Sites, wanted: &[usize]) -> Vec<Vec<f64>> {
        let q = &self.planes.basis;
        let whitened = Mat::from_fn(sites.count(), wanted.len(), |i, j| {
            self.inverse_factor.column(wanted[j])[i]
        });
        let inverse = self.inverse_factor.unwhiten(whitened.as_ref());
        let mut rows = Vec::new();
        for (column, &site) in inverse.col_iter().zip(wanted) {
            let row = column - q * q.row(site).transpose() * self.plane_share;
            let weighted =
                row.iter().zip(&sites.weights).map(|(entry, weight)| entry * weight.sqrt());
            rows.push(weighted.collect());
        }
        rows
    }
}
