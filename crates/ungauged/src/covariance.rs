//! How alike the floods of two basins are.
//!
//! The covariance is a sum of fixed parts, and the gauges say how much of each there is. A range is then
//! a blend of three, and no search can end in a poor one.

use crate::network::{chord_km, position};
use crate::site::Placing;
use crate::{FloodNetwork, FloodSite, mean};

/// The other ranges are a quarter and a sixteenth of this.
const LONGEST_RANGE_KM: f64 = 640.0;
/// Basins whose areas are so many powers of ten apart have 1/e of their likeness left.
const RANGE_OF_SIZES: f64 = 1.5;
/// An overlap reaches this multiple of the root of the basins' mean area, and an eighth of that.
const WIDEST_OVERLAP: f64 = 4.0;

pub(crate) const SHARED_PARTS: usize = 8;

/// The variance of each part: place, with ranges of 40, 160 and 640 km; the exponent of area, with 40 and
/// 640 km; like size, with 160 km; overlap, close and wide; and last, what is each basin's own.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Variances(pub [f64; SHARED_PARTS + 1]);

impl Variances {
    #[inline]
    pub(crate) fn shared(&self, parts: &[f64; SHARED_PARTS]) -> f64 {
        self.0.iter().zip(parts).map(|(variance, part)| variance * part).sum()
    }

    pub(crate) fn own(&self) -> f64 {
        self.0[SHARED_PARTS]
    }
}

/// A basin as the covariance sees it.
pub(crate) struct Point {
    position: [f64; 3],
    area_km2: f64,
    root_area: f64,
    /// The logarithm of its area, less the gauges' mean.
    pub(crate) size: f64,
    /// exp(size / RANGE_OF_SIZES), so that a pair needs only a division.
    exponential_size: f64,
    /// In standard deviations from the gauges' means.
    covariates: Vec<f64>,
}

impl Point {
    /// The trend's coefficients are unknowns with a variance of 1, far more than any river needs. That
    /// gives universal kriging, and still solves where a covariate does not vary.
    #[inline]
    pub(crate) fn trend(&self, other: &Self) -> f64 {
        let products = self.covariates.iter().zip(&other.covariates).map(|(a, b)| a * b);
        1.0 + self.size * other.size + products.sum::<f64>()
    }

    /// In the order of [`Variances`].
    #[inline]
    pub(crate) fn parts(&self, other: &Self) -> [f64; SHARED_PARTS] {
        let km = chord_km(self.position, other.position);
        let far = (-km / LONGEST_RANGE_KM).exp();
        let middle = far.powi(4);
        let near = middle.powi(4);
        let sizes = self.size * other.size;
        let likeness = self.exponential_size.min(other.exponential_size)
            / self.exponential_size.max(other.exponential_size);
        // Each basin is a blur as wide as its area's root (Paciorek and Schervish 2006). Two at one place
        // overlap less the more their areas differ, as nested basins do.
        let mean_area = 0.5 * (self.area_km2 + other.area_km2);
        let nested = self.root_area * other.root_area / mean_area;
        let wide = (-km / (WIDEST_OVERLAP * mean_area.sqrt())).exp();
        [
            near,
            middle,
            far,
            sizes * near,
            sizes * far,
            likeness * middle,
            nested * wide.powi(8),
            nested * wide,
        ]
    }
}

/// The gauges' means and spreads, by which basins become points.
pub(crate) struct Scaling {
    mean_log_area: f64,
    /// The mean and the standard deviation of each covariate.
    covariates: Vec<[f64; 2]>,
}

impl Scaling {
    pub(crate) fn of(network: &FloodNetwork) -> Self {
        let sites = || network.gauges.iter().map(|gauge| &gauge.site);
        let mut covariates = Vec::new();
        for column in 0..network.covariates.len() {
            let centre = mean(sites().map(|site| site.covariates[column]));
            let variance = mean(sites().map(|site| (site.covariates[column] - centre).powi(2)));
            // One that does not vary says nothing, and must not count for much elsewhere.
            let varies = variance.sqrt() > 1e-9 * centre.abs();
            covariates.push([centre, if varies { variance.sqrt() } else { f64::INFINITY }]);
        }
        Self { mean_log_area: mean(sites().map(|site| site.area_km2.log10())), covariates }
    }

    pub(crate) fn point(&self, site: &FloodSite, placing: Placing) -> Point {
        let size = site.area_km2.log10() - self.mean_log_area;
        let standard = |(value, [centre, spread]): (&f64, &[f64; 2])| (value - centre) / spread;
        Point {
            position: position(site.at(placing)),
            area_km2: site.area_km2,
            root_area: site.area_km2.sqrt(),
            size,
            exponential_size: (size / RANGE_OF_SIZES).exp(),
            covariates: site.covariates.iter().zip(&self.covariates).map(standard).collect(),
        }
    }
}
