//! What the stations explain of the field over a block of cells, as a small quadratic form.
//!
//! There k = B c. B has a column for each Chebyshev node, holding the distant stations' covariances
//! with it, and a unit column for each near station. c holds the nodes' shares in a cell, and its
//! covariances with the near stations. So kᵀΛ⁻¹k = cᵀG c, with G = BᵀΛ⁻¹B. A quarter of the block has
//! fewer near stations, and its G follows from this one without touching the others again.

use faer::{Mat, MatRef};

use super::single::Kriging;
use crate::chebyshev::Frame;
use crate::dense::{gram, kernel_matrix};
use crate::far_field::is_distant;
use crate::space::Position;

/// Distant stations have little weight, so they take fewer nodes and may be nearer than in a plain sum.
const ORDER: usize = 8;
const NODES: usize = ORDER * ORDER;
const DISTANT_RADII: f64 = 1.6;
/// Where some station is predicted from the others within this share of the sill, Λ⁻¹ magnifies the
/// error of interpolation, and they must be farther.
const NEARLY_EXACT: f64 = 1e-5;
const DISTANT_RADII_IF_NEARLY_EXACT: f64 = 2.6;
/// One value of a kernel takes as long as so many operations of a matrix product.
const KERNEL_COST: usize = 120;

pub(super) type VarianceFrame = Frame<ORDER>;

/// What the stations explain at some places.
pub(super) struct Explained {
    /// kᵀΛ⁻¹k.
    pub(super) known: Vec<f64>,
    /// kᵀΛ⁻¹X, a row for each place.
    pub(super) implied: Mat<f64>,
}

impl Explained {
    pub(super) fn nothing(places: usize, terms: usize) -> Self {
        Self { known: vec![0.0; places], implied: Mat::zeros(places, terms) }
    }

    /// Takes the places of a `part` as those of these numbers.
    pub(super) fn set(&mut self, numbers: impl Iterator<Item = usize>, part: &Self) {
        for ((own, &known), number) in part.known.iter().enumerate().zip(numbers) {
            self.known[number] = known;
            for term in 0..part.implied.ncols() {
                self.implied[(number, term)] = part.implied[(own, term)];
            }
        }
    }
}

pub(super) struct BlockForm<'a> {
    kriging: &'a Kriging,
    frame: VarianceFrame,
    near: Vec<usize>,
    /// G: the nodes first, and then the near stations.
    gram: Mat<f64>,
    /// BᵀΛ⁻¹X.
    design: Mat<f64>,
}

impl<'a> BlockForm<'a> {
    /// Those of some `stations` that are not distant from a frame.
    pub(super) fn near_among(
        kriging: &Kriging,
        frame: &VarianceFrame,
        stations: impl Iterator<Item = usize>,
    ) -> Vec<usize> {
        let field = &kriging.field;
        let most_precise = kriging.precisions.iter().copied().fold(0.0, f64::max);
        let is_nearly_exact = most_precise * field.covariance.model.sill * NEARLY_EXACT > 1.0;
        let radii = if is_nearly_exact { DISTANT_RADII_IF_NEARLY_EXACT } else { DISTANT_RADII };
        let is_near =
            |&i: &usize| !is_distant(&field.covariance, frame, field.terms[i].position, radii);
        stations.filter(is_near).collect()
    }

    /// Whether a form takes fewer operations than whitening every cell.
    pub(super) fn pays(stations: usize, near: usize, cells: usize) -> bool {
        let width = NODES + near;
        let of_form = stations * (stations * NODES + width * width) + 8 * width * width * NODES;
        2 * of_form < cells * stations * (stations + KERNEL_COST)
    }

    /// Each quarter must whiten its own nodes, but has a sixteenth of the pairs of near stations.
    pub(super) fn starts_better_in_quarters(stations: usize, near: usize, cells: usize) -> bool {
        near * near > 4 * stations * NODES && cells > 8 * NODES
    }

    /// Quarters have a quarter of the near stations each, unless they are too small for that to matter.
    pub(super) fn is_worth_quartering(&self, cells: usize) -> bool {
        let near = self.near.len();
        let saved = cells * near * (2 * near + KERNEL_COST) * 3 / 4;
        cells > NODES && saved > 4 * 3 * (NODES + near).pow(2) * NODES
    }

    pub(super) fn new(kriging: &'a Kriging, frame: VarianceFrame, near: Vec<usize>) -> Self {
        let stations = kriging.field.positions();
        let mut distant = kernel_matrix(&kriging.field.covariance, &stations, &frame.nodes);
        for &station in &near {
            distant.row_mut(station).fill(0.0);
        }
        let mut whitened = Mat::zeros(stations.len(), NODES + near.len());
        whitened.get_mut(.., ..NODES).copy_from(kriging.inverse.whiten(distant.as_ref()));
        for (column, &station) in (NODES..).zip(&near) {
            whitened.col_mut(column).copy_from(kriging.inverse.column(station));
        }
        let design = whitened.transpose() * &kriging.whitened_design;
        Self { kriging, frame, near, gram: gram(whitened.as_ref()), design }
    }

    /// The form of a part of its block.
    pub(super) fn narrowed(&self, frame: VarianceFrame) -> Self {
        let kriging = self.kriging;
        let near = Self::near_among(kriging, &frame, self.near.iter().copied());
        // The part's nodes in terms of this form's columns. The stations that stay near keep theirs.
        let mut nodes = Mat::zeros(self.gram.nrows(), NODES);
        nodes.get_mut(..NODES, ..).copy_from(self.frame.shares_in_nodes_of(&frame));
        let field = kernel_matrix(&kriging.field.covariance, &self.near_positions(), &frame.nodes);
        nodes.get_mut(NODES.., ..).copy_from(field);
        let kept: Vec<usize> = near
            .iter()
            .map(|station| NODES + self.near.partition_point(|own| own < station))
            .collect();
        for &column in &kept {
            nodes.row_mut(column).fill(0.0);
        }

        let with_nodes = &self.gram * &nodes;
        let among_nodes = nodes.transpose() * &with_nodes;
        let size = NODES + near.len();
        let gram = Mat::from_fn(size, size, |i, j| match (i < NODES, j < NODES) {
            (true, true) => among_nodes[(i, j)],
            (false, true) => with_nodes[(kept[i - NODES], j)],
            (true, false) => with_nodes[(kept[j - NODES], i)],
            (false, false) => self.gram[(kept[i - NODES], kept[j - NODES])],
        });
        let mut design = nodes.transpose() * &self.design;
        design.resize_with(size, design.ncols(), |i, term| self.design[(kept[i - NODES], term)]);
        Self { kriging, frame, near, gram, design }
    }

    /// `cells` are the positions of its block's cells, row by row.
    pub(super) fn at_cells(&self, cells: &[Position]) -> Explained {
        let (cols, rows) = self.frame.cell_bases();
        let [cols, rows] = [cols, rows].map(|own| Mat::from_fn(own.len(), ORDER, |i, j| own[i][j]));
        let (among_nodes, with_nodes, _, among_near) = self.gram.as_ref().split_at(NODES, NODES);
        let field = kernel_matrix(&self.kriging.field.covariance, cells, &self.near_positions());

        let mut known = of_pairs_of_nodes(among_nodes, &cols, &rows);
        let halves = interpolated(with_nodes, &cols, &rows);
        let others = &field * among_near;
        for station in 0..self.near.len() {
            let terms = halves.col_as_slice(station).iter().zip(others.col_as_slice(station));
            for ((sum, own), (half, other)) in
                known.iter_mut().zip(field.col_as_slice(station)).zip(terms)
            {
                *sum += own * (2.0 * half + other);
            }
        }
        let (of_nodes, of_near) = self.design.as_ref().split_at_row(NODES);
        Explained { known, implied: interpolated(of_nodes, &cols, &rows) + field * of_near }
    }

    fn near_positions(&self) -> Vec<Position> {
        self.near.iter().map(|&station| self.kriging.field.terms[station].position).collect()
    }
}

/// Carries each column of `values` from the nodes to the cells. `cols` and `rows` are their bases.
fn interpolated(values: MatRef<f64>, cols: &Mat<f64>, rows: &Mat<f64>) -> Mat<f64> {
    let by_row_of_nodes = Mat::from_fn(ORDER, ORDER * values.ncols(), |i, j| {
        values[(j % ORDER * ORDER + i, j / ORDER)]
    });
    let along_rows = cols * by_row_of_nodes;
    let mut result = Mat::zeros(cols.nrows() * rows.nrows(), values.ncols());
    for column in 0..values.ncols() {
        let cells = result.col_as_slice_mut(column);
        let cells = faer::MatMut::from_column_major_slice_mut(cells, cols.nrows(), rows.nrows());
        let own = along_rows.subcols(column * ORDER, ORDER);
        faer::linalg::matmul::matmul(
            cells,
            faer::Accum::Replace,
            own,
            rows.transpose(),
            1.0,
            faer::Par::Seq,
        );
    }
    result
}

/// Each cell's sum of `values` over all pairs of nodes, times the shares of both. A share is the
/// product of a column's and a row's, so the pairs of columns and the pairs of rows are summed apart.
fn of_pairs_of_nodes(values: MatRef<f64>, cols: &Mat<f64>, rows: &Mat<f64>) -> Vec<f64> {
    let pairs = |basis: &Mat<f64>| {
        Mat::from_fn(basis.nrows(), NODES, |i, pair| {
            basis[(i, pair / ORDER)] * basis[(i, pair % ORDER)]
        })
    };
    let regrouped = Mat::from_fn(NODES, NODES, |of_cols, of_rows| {
        let first = of_rows / ORDER * ORDER + of_cols / ORDER;
        values[(first, of_rows % ORDER * ORDER + of_cols % ORDER)]
    });
    let sums = pairs(cols) * regrouped * pairs(rows).transpose();
    (0..sums.ncols()).flat_map(|row| sums.col_as_slice(row)).copied().collect()
}
