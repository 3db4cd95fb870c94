//! The thin-plate smoothing spline, free to break along the barriers.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::Barriers;
use super::mesh::Mesh;
use super::plate::Plate;
use super::routes::Routes;
use super::strips::{BandMatrix, Chain};
use crate::surface::apply;
use crate::{
    Error, Lambda, Neighbourhood, Samples, Spline, Surface, Target, Weights, mean_and_variance,
};

/// The plate's stiffness over the stations' mean weight, in decades. The least all but interpolates,
/// and the greatest leaves planes.
const LEAST_DECADES: f64 = -4.0;
const MOST_DECADES: f64 = 6.0;
const NEAREST: Neighbourhood = Neighbourhood { count: Some(1), radius_km: None };

/// It minimises Σ W (g - f)² + λ / 8π × the bending energy, so λ means what it does in [`Spline`].
/// A place that no way leads to from any station has no estimate.
pub struct SplineAround {
    problem: Problem,
    solution: Solution,
}

struct Problem {
    samples: Samples,
    routes: Routes,
    plate: Plate,
    /// The rows of A, which reads the plate at the stations.
    readings: Vec<Weights>,
    /// The values' mean, which is taken off them.
    level: f64,
    /// AᵀWA.
    normal: BandMatrix,
    bending: BandMatrix,
}

struct Solution {
    stiffness: f64,
    factor: Chain,
    coefficients: Vec<f64>,
    fitted: Vec<f64>,
    leverages: Vec<f64>,
}

impl SplineAround {
    /// Fits the spline.
    pub fn fit(samples: Samples, lambda: Lambda, barriers: &Barriers) -> Result<Self, Error> {
        let method = "the spline";
        let found = samples.count();
        if found < 3 {
            return Err(Error::TooFewStations { method, needed: 3, found });
        } else if found > Spline::LIMIT {
            return Err(Error::TooManyStations { method, limit: Spline::LIMIT, found });
        }
        let problem = Problem::new(samples, barriers)?;
        let solution = match lambda {
            Lambda::Gcv => problem.solve_by_gcv().ok_or(Error::Collinear)?,
            Lambda::Fixed(lambda) => {
                let decades =
                    (lambda / problem.lambda_per_stiffness() / problem.mean_weight()).log10();
                let decades = decades.clamp(LEAST_DECADES, MOST_DECADES + 2.0);
                problem.solve(decades).ok_or(Error::LambdaTooSmall(lambda))?
            }
        };
        Ok(Self { problem, solution })
    }

    /// The λ used.
    pub fn lambda(&self) -> f64 {
        self.solution.stiffness * self.problem.lambda_per_stiffness()
    }

    /// The effective degrees of freedom.
    pub fn degrees_of_freedom(&self) -> f64 {
        self.solution.leverages.iter().sum()
    }

    /// 1 - leverage; None for a station that the others cannot predict.
    fn share_of_others(&self, station: usize) -> Option<f64> {
        let mesh = &self.problem.routes.mesh;
        let is_alone = mesh.stations_reached(&mesh.view_from(mesh.places[station])).len() < 2;
        let is_read = !self.problem.readings[station].is_empty();
        Some(1.0 - self.solution.leverages[station])
            .filter(|&share| share > 1e-9 && is_read && !is_alone)
    }
}

impl Problem {
    fn new(samples: Samples, barriers: &Barriers) -> Result<Self, Error> {
        let mesh = Mesh::new(&samples, barriers)?;
        let plate = Plate::under(&mesh);
        let readings: Vec<Weights> =
            mesh.places.par_iter().map(|&at| plate.reading(at, at, &mesh)).collect();
        let mut normal = plate.blank();
        for (reading, &weight) in readings.iter().zip(&samples.weights) {
            normal.add_square(reading, weight);
        }
        Ok(Self {
            level: mean_and_variance(&samples.values).0,
            bending: plate.bending(),
            routes: Routes::new(mesh, NEAREST),
            samples,
            plate,
            readings,
            normal,
        })
    }

    /// The differences of a lattice of step h give the bending energy times h².
    fn lambda_per_stiffness(&self) -> f64 {
        8.0 * PI * self.plate.lattice.step.powi(2)
    }

    fn mean_weight(&self) -> f64 {
        mean_and_variance(&self.samples.weights).0
    }

    fn solve(&self, decades: f64) -> Option<Solution> {
        let Samples { values, weights, .. } = &self.samples;
        let stiffness = self.mean_weight() * 10f64.powf(decades);
        let factor = self.normal.factor_with(stiffness, &self.bending)?;
        let mut pulls = vec![0.0; self.plate.lattice.cols * self.plate.lattice.rows];
        for (station, reading) in self.readings.iter().enumerate() {
            for &(unknown, share) in reading {
                pulls[unknown] += share * weights[station] * (values[station] - self.level);
            }
        }
        let coefficients = factor.solve(&pulls);
        let inverse = factor.inverse();
        let mut fitted = Vec::new();
        let mut leverages = Vec::new();
        for (reading, weight) in self.readings.iter().zip(weights) {
            fitted.push(self.level + apply(reading, &coefficients));
            leverages.push(weight * inverse.quadratic(reading));
        }
        Some(Solution { stiffness, factor, coefficients, fitted, leverages })
    }

    /// Scores as the plain spline does, in fewer steps since each is a whole solution.
    fn solve_by_gcv(&self) -> Option<Solution> {
        let Samples { values, weights, .. } = &self.samples;
        let score = |&decades: &f64| {
            let Some(solution) = self.solve(decades) else { return (f64::INFINITY, decades) };
            let freedom = values.len() as f64 - solution.leverages.iter().sum::<f64>();
            let squares =
                (0..values.len()).map(|i| weights[i] * (values[i] - solution.fitted[i]).powi(2));
            let squares: f64 = squares.filter(|square| square.is_finite()).sum();
            let is_allowed = freedom > 0.05 * values.len() as f64;
            (if is_allowed { squares / freedom.powi(2) } else { f64::INFINITY }, decades)
        };
        let mut best = (f64::INFINITY, MOST_DECADES);
        let mut step = 2.0;
        let mut tried: Vec<f64> =
            (0..6).map(|place| MOST_DECADES - step * f64::from(place)).collect();
        while step > 0.2 {
            for scored in tried.par_iter().map(score).collect::<Vec<_>>() {
                if scored.0 < best.0 {
                    best = scored;
                }
            }
            step /= 2.0;
            tried = vec![best.1 + step, best.1 - step];
            tried.retain(|decades| (LEAST_DECADES..=MOST_DECADES).contains(decades));
        }
        self.solve(best.1)
    }
}

impl Surface for SplineAround {
    fn samples(&self) -> &Samples {
        &self.problem.samples
    }

    fn predict(&self, site: Target) -> f64 {
        let Problem { routes, plate, level, .. } = &self.problem;
        let mesh = &routes.mesh;
        let at = mesh.place(site.at);
        let mut reading = plate.reading(at, at, mesh);
        // Where no node is seen, the plane at the nearest station runs on.
        if reading.is_empty()
            && let Some(&(_, station)) = routes.nearest(at, NEAREST).first()
        {
            reading = plate.reading(mesh.places[station], at, mesh);
        }
        level + apply(&reading, &self.solution.coefficients)
    }

    fn fitted(&self) -> Vec<f64> {
        self.solution.fitted.clone()
    }

    fn left_out(&self) -> Vec<f64> {
        let predict = |(station, &value): (usize, &f64)| {
            let share = self.share_of_others(station).unwrap_or(f64::NAN);
            value - (value - self.solution.fitted[station]) / share
        };
        self.samples().values.par_iter().enumerate().map(predict).collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let Some(share) = self.share_of_others(station) else { return Weights::new() };
        let mut column = vec![0.0; self.solution.coefficients.len()];
        for &(unknown, weight) in &self.problem.readings[station] {
            column[unknown] = weight;
        }
        let response = self.solution.factor.solve(&column);
        let mut weights = Weights::new();
        for (other, reading) in self.problem.readings.iter().enumerate() {
            if other != station && !reading.is_empty() {
                weights.push((
                    other,
                    self.samples().weights[other] * apply(reading, &response) / share,
                ));
            }
        }
        weights
    }
}
