//! Synthetic floods on real gauges' places and years, with a known true skew.
//! The tests run a few of these trials, and `benches/simulation.rs` many.

use std::collections::HashMap;
use std::path::Path;

use geo::Coord;
use rand::SeedableRng;
use rand_distr::{Distribution, Normal};
use skewmap_hydro::AtSite;
use skewmap_study::{
    Comparison, Correlation, CorrelationFit, Method, ModelSpec, Network, Options, Smooth,
    simulate_peaks,
};
use skewmap_surface::{Featureless, Grid, Space, Target};

/// About what the Gulf gauges' own peaks give.
const STORMS: Correlation = Correlation { a: 0.05, b: -0.1, c: -0.007 };
/// Each basin's true skew departs from the regional one by this standard deviation.
const OWN_SKEW: f64 = 0.15;

/// A name, and the regional skew at a longitude and latitude.
pub(crate) type Truth = (&'static str, fn(Coord) -> f64);
pub(crate) const TRUTHS: [Truth; 3] = [
    ("no trend", |_| -0.1),
    ("smooth trend", |at| 0.35 * ((at.x + 92.0) / 4.0).sin() + 0.05 * (at.y - 31.0)),
    ("step", |at| if at.x < -92.0 { -0.3 } else { 0.3 }),
];

pub(crate) const METHODS: [(&str, Method, Smooth); 6] = [
    ("kriging", Method::Kriging, Smooth::None),
    ("idw", Method::Idw, Smooth::None),
    ("idw-smoothed", Method::Idw, Smooth::Automatic(1.0)),
    ("radius-mean", Method::RadiusMean, Smooth::None),
    ("spline", Method::Spline, Smooth::None),
    ("mean", Method::Mean, Smooth::None),
];

/// Gauges with 30 years or more, and the places of the rest, which stand for ungauged sites.
pub(crate) struct Geometry {
    gauges: Vec<(Coord, Vec<i32>)>,
    sites: Vec<Coord>,
}

impl Geometry {
    /// Takes every `step`-th station of a folder with `stations.csv` and `peaks.csv`.
    pub(crate) fn read(folder: &Path, step: usize) -> Self {
        let rows = |name: &str| -> Vec<HashMap<String, String>> {
            csv::Reader::from_path(folder.join(name))
                .unwrap()
                .deserialize()
                .map(Result::unwrap)
                .collect()
        };
        let mut years: HashMap<String, Vec<i32>> = HashMap::new();
        for peak in rows("peaks.csv")
            .iter()
            .filter(|peak| !peak["peak"].is_empty() && !peak["codes"].contains(['6', '7', 'C']))
        {
            years.entry(peak["id"].clone()).or_default().push(peak["water_year"].parse().unwrap());
        }
        let station = |row: &HashMap<String, String>| {
            (
                Coord { x: row["lon"].parse().unwrap(), y: row["lat"].parse().unwrap() },
                years.get(&row["id"]).cloned().unwrap_or_default(),
            )
        };
        let (gauges, short): (Vec<_>, Vec<_>) = rows("stations.csv")
            .iter()
            .step_by(step)
            .map(station)
            .partition(|(_, years)| years.len() >= 30);
        Self { gauges, sites: short.into_iter().map(|(at, _)| at).collect() }
    }

    /// The network that one draw of floods gives, and the true skew at each ungauged site.
    fn draw(&self, (_, regional): Truth, seed: u64) -> (Network, Vec<f64>) {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(!seed);
        let mut skew = |at: Coord| Normal::new(regional(at), OWN_SKEW).unwrap().sample(&mut rng);
        let gauges: Vec<_> =
            self.gauges.iter().map(|(at, years)| (*at, skew(*at), years.clone())).collect();
        let points: Vec<Coord> = gauges.iter().map(|gauge| gauge.0).collect();
        let (mut network, _) = Network::of_records(
            Space::Sphere,
            &points,
            simulate_peaks(Space::Sphere, &gauges, STORMS, seed),
            AtSite::Moments,
        );
        network.correlate(CorrelationFit::of(&network).unwrap().model);
        (network, self.sites.iter().map(|&at| skew(at)).collect())
    }

    /// Over `trials` draws: each method's true mean square error at the ungauged sites, and the
    /// share of those that kriging's 90% intervals cover.
    pub(crate) fn true_errors(&self, truth: Truth, trials: u64) -> ([f64; METHODS.len()], f64) {
        let (mut errors, mut covered) = ([(0.0, 0.0); METHODS.len()], Vec::new());
        for seed in 0..trials {
            let (network, skews) = self.draw(truth, seed);
            for (&(_, method, smooth), (sum, count)) in METHODS.iter().zip(&mut errors) {
                let mut spec = ModelSpec::of(method);
                spec.parameters.smooth = smooth;
                let surface = spec.fit(&network, &self.sites).unwrap().surface;
                for (&at, skew) in self.sites.iter().zip(&skews) {
                    let error = surface.predict(Target::at(at)) - skew;
                    if error.is_finite() {
                        (*sum, *count) = (*sum + error * error, *count + 1.0);
                    }
                    let cell = Grid::square(at.x - 0.5, at.y + 0.5, 1.0, 1, 1);
                    covered.extend(
                        surface
                            .fill_variance(&cell.whole(), &Featureless)
                            .map(|variance| error.abs() <= 1.645 * f64::from(variance[0]).sqrt()),
                    );
                }
            }
        }
        (
            errors.map(|(sum, count)| sum / count),
            covered.iter().filter(|&&covered| covered).count() as f64 / covered.len() as f64,
        )
    }

    /// The candidate that a study of one draw adopts, and whether its map is one constant.
    pub(crate) fn adopted(&self, truth: Truth, seed: u64) -> (String, bool) {
        let comparison = Comparison::run(&self.draw(truth, seed).0, &Options::new(seed)).unwrap();
        let adopted = &comparison.candidates[comparison.adopted];
        (adopted.kind.name(), adopted.parts[0].mean.is_some())
    }
}
