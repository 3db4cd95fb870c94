//! The correlation between the sampling errors of two stations' skews.

use faer::{Mat, Side};
use skewmap_surface::Samples;

use crate::{Correlation, GaugeRecord};

/// Martins and Stedinger's (2002) exponent lies from 2.8 to 3.3. This end reproduces the Pacific
/// Northwest study best.
const EXPONENT: f64 = 2.8;
/// The least eigenvalue allowed: every station keeps an error of its own.
const FLOOR: f64 = 0.02;

/// Without their years, two records are taken to have this share of the shorter in common.
pub const TYPICAL_OVERLAP: f64 = 0.75;
/// Without their places, two gauges are taken to lie this far apart: Bulletin 17B's radius for a region.
const TYPICAL_DISTANCE_KM: f64 = 160.9;

/// sign(ρ) |ρ|^κ times the share of the two records that is concurrent.
pub(crate) struct SkewCorrelation<'a> {
    samples: &'a Samples,
    gauges: &'a [GaugeRecord],
    has_places: bool,
    model: Correlation,
    years: YearSets,
}

impl<'a> SkewCorrelation<'a> {
    pub(crate) fn new(
        samples: &'a Samples,
        gauges: &'a [GaugeRecord],
        has_places: bool,
        model: Correlation,
    ) -> Self {
        Self { samples, gauges, has_places, model, years: YearSets::of(gauges) }
    }

    pub(crate) fn between(&self, i: usize, j: usize) -> f64 {
        let Self { samples, gauges, has_places, .. } = self;
        if i == j {
            return 1.0;
        }
        let Some((n_i, n_j)) = gauges[i].facts().years.zip(gauges[j].facts().years) else {
            return 0.0;
        };
        let common =
            self.years.common(i, j).unwrap_or_else(|| common_by_span(&gauges[i], &gauges[j]));
        let km = if *has_places {
            samples.space.distance_km(samples.points[i], samples.points[j])
        } else {
            TYPICAL_DISTANCE_KM
        };
        let floods = self.model.at_km(km);
        (common / (n_i * n_j).sqrt()).min(1.0) * floods.abs().powf(EXPONENT).copysign(floods)
    }

    /// Made positive definite.
    pub(crate) fn among(&self, stations: &[usize]) -> Mat<f64> {
        let mut matrix = Mat::identity(stations.len(), stations.len());
        for (i, &station) in stations.iter().enumerate() {
            for (j, &other) in stations[..i].iter().enumerate() {
                matrix[(i, j)] = self.between(station, other);
                matrix[(j, i)] = matrix[(i, j)];
            }
        }
        positive_definite(matrix)
    }
}

/// The overlap of the spans, thinned by each record's gaps. Exact only for unbroken records.
fn common_by_span(a: &GaugeRecord, b: &GaugeRecord) -> f64 {
    let years = |gauge: &GaugeRecord| gauge.facts().years.unwrap_or(0.0);
    let Some((span_a, span_b)) = a.facts().span.zip(b.facts().span) else {
        return TYPICAL_OVERLAP * years(a).min(years(b));
    };
    let length = |(first, last): (i32, i32)| f64::from((last - first + 1).max(0));
    let filled = |gauge: &GaugeRecord, span| (years(gauge) / length(span)).min(1.0);
    length((span_a.0.max(span_b.0), span_a.1.min(span_b.1))) * filled(a, span_a) * filled(b, span_b)
}

/// Each gauge's years, as bits.
struct YearSets(Vec<Vec<u64>>);

impl YearSets {
    fn of(gauges: &[GaugeRecord]) -> Self {
        let first = gauges
            .iter()
            .filter_map(|gauge| gauge.facts().peaks.first())
            .map(|peak| peak.0)
            .min()
            .unwrap_or(0);
        let bits = |gauge: &GaugeRecord| {
            let mut words = Vec::new();
            for bit in gauge.facts().peaks.iter().map(|&(year, _)| (year - first) as usize) {
                words.resize(bit / 64 + 1, 0);
                words[bit / 64] |= 1 << (bit % 64);
            }
            words
        };
        Self(gauges.iter().map(bits).collect())
    }

    fn common(&self, i: usize, j: usize) -> Option<f64> {
        let a = &self.0[i];
        let b = &self.0[j];
        (!a.is_empty() && !b.is_empty())
            .then(|| f64::from(a.iter().zip(b).map(|(a, b)| (a & b).count_ones()).sum::<u32>()))
    }
}

/// Raises eigenvalues to the floor and restores the unit diagonal, if any is below it.
pub(crate) fn positive_definite(matrix: Mat<f64>) -> Mat<f64> {
    let size = matrix.nrows();
    let identity = Mat::<f64>::identity(size, size);
    if (&matrix - &identity * FLOOR).llt(Side::Lower).is_ok() {
        return matrix;
    }
    let Ok(eigen) = matrix.self_adjoint_eigen(Side::Lower) else { return identity };
    let mut root =
        Mat::from_fn(size, size, |i, j| eigen.U()[(i, j)] * eigen.S()[j].max(FLOOR).sqrt());
    for mut row in root.row_iter_mut() {
        row /= row.norm_l2();
    }
    &root * root.transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn impossible_correlations_are_repaired() {
        let repaired =
            positive_definite(faer::mat![[1.0, 0.9, -0.9], [0.9, 1.0, 0.9], [-0.9, 0.9, 1.0]]);
        assert!(repaired.llt(Side::Lower).is_ok());
        assert!((0..3).all(|i| (repaired[(i, i)] - 1.0).abs() < 1e-12) && repaired[(1, 0)] > 0.4);
    }
}
