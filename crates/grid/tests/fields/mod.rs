//! Trials on synthetic Gaussian fields of sill 1 in a square of 10 km, for the tests and the benchmark.

use faer::{Mat, Side};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use skewmap_grid::{Error, Kriging, Length, Model, Points, Variogram, VariogramShape};

/// The points that a model is fitted to, and those that it is held against.
const SEEN: usize = 200;
const UNSEEN: usize = 400;

pub(crate) type Fit = fn(&Points) -> Result<Model, Error>;

/// A Matérn field has a smoothness of 1.5.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) shape: VariogramShape,
    pub(crate) range_km: f64,
    pub(crate) azimuth: f64,
    pub(crate) ratio: f64,
    /// In the west half, and in the east.
    pub(crate) nuggets: [f64; 2],
}

pub(crate) struct Draw {
    pub(crate) seen: Points,
    unseen: Vec<(f64, f64)>,
    truth: Vec<f64>,
}

fn half_of(place: (f64, f64)) -> usize {
    usize::from(place.0 > 5.0)
}

impl Field {
    /// Its correlation falls to about a third in `reach_km`, along the long axis.
    pub(crate) fn new(shape: VariogramShape, reach_km: f64) -> Self {
        let ranges_in_reach = match shape {
            VariogramShape::Spherical => 0.45,
            VariogramShape::Matern => 2.2,
            _ => 1.0,
        };
        let range_km = reach_km / ranges_in_reach;
        Self { shape, range_km, azimuth: 0.0, ratio: 1.0, nuggets: [0.05; 2] }
    }

    fn correlation(&self, dx: f64, dy: f64) -> f64 {
        let (sin, cos) = self.azimuth.to_radians().sin_cos();
        let h = (dx * sin + dy * cos).hypot(self.ratio * (dx * cos - dy * sin)) / self.range_km;
        match self.shape {
            VariogramShape::Spherical => 1.0 - 1.5 * h.min(1.0) + 0.5 * h.min(1.0).powi(3),
            VariogramShape::Gaussian => (-h * h).exp(),
            VariogramShape::Matern => (1.0 + h) * (-h).exp(),
            _ => (-h).exp(),
        }
    }

    pub(crate) fn draw(&self, seed: u64) -> Draw {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let count = SEEN + UNSEEN;
        let mut coordinate = || rng.random_range(0.0..10.0);
        let mut places: Vec<(f64, f64)> =
            (0..count).map(|_| (coordinate(), coordinate())).collect();
        let covariance = Mat::from_fn(count, count, |i, j| {
            let nugget = if i == j { self.nuggets[half_of(places[i])] } else { 0.0 };
            nugget + self.correlation(places[i].0 - places[j].0, places[i].1 - places[j].1)
        });
        let normals = faer::Col::<f64>::from_fn(count, |_| rng.sample(StandardNormal));
        let values = covariance.llt(Side::Lower).unwrap().L() * normals;
        let mut values: Vec<f64> = values.iter().copied().collect();
        let unseen = places.split_off(SEEN);
        let truth = values.split_off(SEEN);
        Draw { seen: Points::projected(places, values, Length::km(1.0)).unwrap(), unseen, truth }
    }

    /// The RMSE of unaided kriging over that of kriging with the true variogram. Each of the `draws`
    /// is stretched in another direction.
    pub(crate) fn error_ratio(mut self, draws: u64) -> f64 {
        let mut unaided = 0.0;
        let mut informed = 0.0;
        for seed in 0..draws {
            self.azimuth = (22.0 + 47.0 * seed as f64) % 180.0;
            let draw = self.draw(seed);
            unaided += draw.squared_error(&Kriging::new());
            informed += draw.squared_error(&Kriging::new().variogram(self.variogram()));
        }
        (unaided / informed).sqrt()
    }

    fn variogram(&self) -> Variogram {
        let mut variogram = Variogram::default();
        variogram.shape = Some(self.shape);
        variogram.smoothness = (self.shape == VariogramShape::Matern).then_some(1.5);
        variogram.nugget = Some(self.nuggets[0]);
        variogram.sill = Some(1.0);
        variogram.range_km = Some(self.range_km);
        variogram.azimuth = Some(self.azimuth);
        variogram.ratio = Some(self.ratio);
        variogram
    }

    /// The share of true values that 90% intervals hold, in the west and in the east.
    pub(crate) fn cover(&self, fit: Fit, draws: u64) -> [f64; 2] {
        let mut held = [0.0; 2];
        let mut counts = [0.0; 2];
        for seed in 0..draws {
            let draw = self.draw(seed);
            let estimates = fit(&draw.seen).unwrap().estimates(draw.unseen.clone()).unwrap();
            for (site, estimate) in estimates.into_iter().map(Option::unwrap).enumerate() {
                let half = half_of(draw.unseen[site]);
                counts[half] += 1.0;
                if (estimate.value - draw.truth[site]).abs() < 1.645 * estimate.std_error.unwrap() {
                    held[half] += 1.0;
                }
            }
        }
        [held[0] / counts[0], held[1] / counts[1]]
    }

    /// In how many of the `draws` the standard error of inverse distance varies by over a fifth.
    pub(crate) fn patchy(&self, draws: u64) -> usize {
        let is_patchy = |&seed: &u64| {
            let draw = self.draw(seed);
            let estimates = inverse_distance(&draw.seen).unwrap().estimates(draw.unseen).unwrap();
            let errors = estimates.iter().map(|own| own.unwrap().std_error.unwrap());
            errors.clone().fold(0.0, f64::max) > 1.2 * errors.fold(f64::INFINITY, f64::min)
        };
        (0..draws).filter(is_patchy).count()
    }
}

impl Draw {
    fn squared_error(&self, method: &Kriging) -> f64 {
        let found = method.fit(&self.seen).unwrap().predict_many(self.unseen.clone()).unwrap();
        found.iter().zip(&self.truth).map(|(found, truth)| (found.unwrap() - truth).powi(2)).sum()
    }
}

pub(crate) fn kriging(points: &Points) -> Result<Model, Error> {
    Kriging::new().fit(points)
}

pub(crate) fn inverse_distance(points: &Points) -> Result<Model, Error> {
    skewmap_grid::InverseDistance::new().neighbours(12).fit(points)
}
