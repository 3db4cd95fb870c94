//! The spline for many sites: fitted to all of them, but with terms at a subset of knots only
//! (Kim and Gu 2004). Time and memory grow as the number of sites.

use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, Col, Mat, Par};
use rayon::prelude::*;

use super::band::Band;
use super::bending::{Bending, FLAT_PLATE, Planes, factor_shifted};
use super::gcv::{self, Misfit};
use super::solution::{Lambda, Solution, Solver};
use crate::Error;
use crate::dense::{Cholesky, kernel_matrix};
use crate::far_field::Source;
use crate::sites::Sites;
use crate::space::{Position, squared_chord};

const CHUNK: usize = 512;
/// Partial sums are kept in this many fixed groups, whatever the number of threads.
const GROUPS: usize = 8;
/// So many entries take 48 MB.
const MOST_KEPT: usize = 6_000_000;

/// The knots' terms, recombined so that the bending energy is the sum of their squared
/// coefficients. The fit is then a ridge regression beside a free plane.
struct Shapes {
    knots: Vec<Position>,
    planes: Planes,
    bending: Cholesky,
    /// Those at each chunk of sites, unless they would take too much memory.
    kept: Vec<Mat<f64>>,
}

impl Shapes {
    /// A weighted column for each of the sites from `first` on, up to a chunk.
    fn at(&self, sites: &Sites, first: usize) -> Mat<f64> {
        if let Some(kept) = self.kept.get(first / CHUNK) {
            return kept.clone();
        }
        let last = sites.count().min(first + CHUNK);
        let kernel = kernel_matrix(&FLAT_PLATE, &self.knots, &sites.positions[first..last]);
        let q = &self.planes.basis;
        let mut shapes = self.bending.whiten(&kernel - q * (q.transpose() * &kernel));
        for (column, weight) in shapes.col_iter_mut().zip(&sites.weights[first..]) {
            let root = weight.sqrt();
            column.iter_mut().for_each(|entry| *entry *= root);
        }
        shapes
    }
}

struct Reduced {
    shapes: Shapes,
    planes: Planes,
    /// The shapes' components along the planes.
    on_planes: Mat<f64>,
    ridge: Cholesky,
}

impl Reduced {
    fn curved_shapes(&self, sites: &Sites, first: usize) -> Mat<f64> {
        let shapes = self.shapes.at(sites, first);
        let planes = self.planes.basis.get(first..first + shapes.ncols(), ..);
        shapes - &self.on_planes * planes.transpose()
    }
}

pub(super) fn solve(sites: &Sites, lambda: Lambda, knot_count: usize) -> Result<Solution, Error> {
    let roots: Vec<f64> = sites.weights.iter().map(|weight| weight.sqrt()).collect();
    let planes = Planes::new(&sites.positions, &roots)?;
    let knots = spread_knots(&sites.positions, knot_count);
    let ones = vec![1.0; knots.len()];
    let knot_planes = Planes::new(&knots, &ones)?;
    let bending =
        Cholesky::new(Bending::new(&knots, &ones, &knot_planes).matrix).ok_or(Error::Collinear)?;
    let mut shapes = Shapes { knots, planes: knot_planes, bending, kept: Vec::new() };
    if shapes.knots.len() * sites.count() <= MOST_KEPT {
        let firsts = (0..sites.count()).into_par_iter().step_by(CHUNK);
        shapes.kept = firsts.map(|first| shapes.at(sites, first)).collect();
    }

    let values = Col::from_fn(sites.count(), |i| roots[i] * sites.values[i]);
    let curved = planes.remove(values.as_ref());
    let (gram, products) =
        normal_equations(&shapes, sites, &faer::concat![[planes.basis, curved.as_mat()]]);
    let (on_planes, on_values) = (products.get(.., ..3).to_owned(), products.col(3).to_owned());
    let gram = gram - &on_planes * on_planes.transpose();
    let lambda = match lambda {
        Lambda::Fixed(0.0) => return Err(Error::LambdaTooSmall(0.0)),
        Lambda::Fixed(lambda) => lambda,
        Lambda::Gcv => {
            let band = Band::reduce(gram.clone(), on_values.clone());
            gcv::choose(sites, band.scale(), |lambda| {
                band.shifted(lambda).map(|x| Misfit {
                    squares: curved.squared_norm_l2() - x.along - lambda * x.squared_norm,
                    freedom: (sites.count() - 3) as f64 - shapes.knots.len() as f64 + x.damping,
                })
            })
        }
    };

    let ridge = factor_shifted(gram, lambda)?;
    let amounts = ridge.solve(on_values.as_ref());
    let plane =
        planes.coefficients(planes.basis.transpose() * &values - on_planes.transpose() * &amounts);
    let charges = shapes.planes.remove(shapes.bending.unwhiten(amounts.as_mat().to_owned()).col(0));
    let terms = shapes
        .knots
        .iter()
        .zip(charges.iter())
        .map(|(&position, &c)| Source { position, charges: [c] });
    let mut solution = Solution { lambda, plane, terms: terms.collect(), ..Solution::default() };

    let reduced = Reduced { shapes, planes, on_planes, ridge };
    let chunks = (0..sites.count()).into_par_iter().step_by(CHUNK).map(|first| {
        let shapes = reduced.curved_shapes(sites, first);
        let explained = shapes.transpose() * &amounts;
        let whitened = reduced.ridge.whiten(shapes);
        let site = |(j, i): (usize, usize)| {
            let leverage =
                whitened.col(j).squared_norm_l2() + reduced.planes.basis.row(i).squared_norm_l2();
            ((curved[i] - explained[j]) / roots[i], leverage)
        };
        (0..whitened.ncols()).zip(first..).map(site).collect::<Vec<_>>()
    });
    for ((residual, leverage), value) in
        chunks.collect::<Vec<_>>().into_iter().flatten().zip(&sites.values)
    {
        solution.fitted.push(value - residual);
        solution.left_out.push(value - residual / (1.0 - leverage));
        solution.leverages.push(leverage);
    }
    solution.solver = Some(Box::new(reduced));
    Ok(solution)
}

/// Z Zᵀ and Z `columns`, where Z holds the shapes at all sites.
fn normal_equations(shapes: &Shapes, sites: &Sites, columns: &Mat<f64>) -> (Mat<f64>, Mat<f64>) {
    use BlockStructure::{Rectangular as Full, TriangularLower as Lower};
    let size = shapes.knots.len();
    let zeros = || (Mat::<f64>::zeros(size, size), Mat::<f64>::zeros(size, columns.ncols()));
    let group = |group: usize| {
        let (mut gram, mut products) = zeros();
        for first in (group * CHUNK..sites.count()).step_by(GROUPS * CHUNK) {
            let z = shapes.at(sites, first);
            triangular::matmul(
                &mut gram,
                Lower,
                Accum::Add,
                &z,
                Full,
                z.transpose(),
                Full,
                1.0,
                Par::Seq,
            );
            products += &z * columns.get(first..first + z.ncols(), ..);
        }
        (gram, products)
    };
    let groups: Vec<_> = (0..GROUPS).into_par_iter().map(group).collect();
    let (gram, products) =
        groups.into_iter().fold(zeros(), |sum, part| (sum.0 + part.0, sum.1 + part.1));
    (Mat::from_fn(size, size, |i, j| gram[(i.max(j), i.min(j))]), products)
}

/// Each knot is the site farthest from those before it, which spreads them evenly.
fn spread_knots(positions: &[Position], count: usize) -> Vec<Position> {
    let mut gaps = vec![f64::INFINITY; positions.len()];
    let mut knots = Vec::new();
    let mut next = 0;
    while knots.len() < count.min(positions.len()) {
        let knot = positions[next];
        knots.push(knot);
        let mut widest = 0.0;
        for (site, (gap, &at)) in gaps.iter_mut().zip(positions).enumerate() {
            *gap = gap.min(squared_chord(at, knot));
            if *gap > widest {
                (widest, next) = (*gap, site);
            }
        }
    }
    knots
}

impl Solver for Reduced {
    fn residual_rows(&self, sites: &Sites, wanted: &[usize]) -> Vec<Vec<f64>> {
        let mut own = Mat::zeros(self.shapes.knots.len(), wanted.len());
        for first in (0..sites.count()).step_by(CHUNK) {
            let mut shapes = None;
            for (column, &site) in
                wanted.iter().enumerate().filter(|(_, site)| *site / CHUNK == first / CHUNK)
            {
                let shapes = shapes.get_or_insert_with(|| self.curved_shapes(sites, first));
                own.col_mut(column).copy_from(shapes.col(site - first));
            }
        }
        let own = self.ridge.unwhiten(self.ridge.whiten(own));
        let basis = &self.planes.basis;
        let mut hat = basis
            * Mat::from_fn(basis.ncols(), wanted.len(), |term, column| {
                basis[(wanted[column], term)]
            });
        for first in (0..sites.count()).step_by(CHUNK) {
            let part = self.curved_shapes(sites, first).transpose() * &own;
            let mut rows = hat.subrows_mut(first, part.nrows());
            rows += part;
        }
        let row = |(column, &site): (usize, &usize)| {
            let entry = |i: usize| {
                (f64::from(u8::from(i == site)) - hat[(i, column)]) * sites.weights[i].sqrt()
            };
            (0..sites.count()).map(entry).collect()
        };
        wanted.iter().enumerate().map(row).collect()
    }
}
