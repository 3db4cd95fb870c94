//! The correlation between the sampling errors of two stations' skews.

use faer::{Mat, Side};
use skewmap_surface::{Samples, is_positive_definite, squared_chord};

use crate::decay::Decay;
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
    gauges: &'a [GaugeRecord],
    positions: Vec<[f64; 3]>,
    /// One over the root of each record's length; zero where that is not known.
    scales: Vec<f64>,
    years: YearSets,
    decay: Decay,
}

impl<'a> SkewCorrelation<'a> {
    pub(crate) fn new(
        samples: &Samples,
        gauges: &'a [GaugeRecord],
        has_places: bool,
        model: Correlation,
    ) -> Self {
        let space = samples.space;
        let positions: Vec<_> = samples.points.iter().map(|&at| space.position(at)).collect();
        let from_first = positions.iter().map(|&at| squared_chord(at, positions[0]));
        let widest = 2.0 * from_first.fold(1.0, f64::max).sqrt();
        let decay = Decay::new(widest.min(model.reach_km()), |chord| {
            let floods =
                model.at_km(if has_places { space.arc_of(chord) } else { TYPICAL_DISTANCE_KM });
            floods.abs().powf(EXPONENT).copysign(floods)
        });
        let scale =
            |gauge: &GaugeRecord| gauge.facts().years.map_or(0.0, |years| years.sqrt().recip());
        let scales = gauges.iter().map(scale).collect();
        Self { gauges, positions, scales, years: YearSets::of(gauges), decay }
    }

    #[inline]
    pub(crate) fn between(&self, i: usize, j: usize) -> f64 {
        if i == j {
            return 1.0;
        }
        let gauges = self.gauges;
        let common =
            self.years.common(i, j).unwrap_or_else(|| common_by_span(&gauges[i], &gauges[j]));
        let chord = squared_chord(self.positions[i], self.positions[j]).sqrt();
        (common * (self.scales[i] * self.scales[j])).min(1.0) * self.decay.at(chord)
    }

    /// Made positive definite.
    pub(crate) fn among(&self, stations: &[usize]) -> Mat<f64> {
        let mut matrix = Mat::identity(stations.len(), stations.len());
        for (i, &station) in stations.iter().enumerate() {
            for (j, &other) in stations[..i].iter().enumerate() {
                matrix[(j, i)] = self.between(station, other);
                matrix[(i, j)] = matrix[(j, i)];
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

/// Each gauge's years as bits, in so many words for each.
struct YearSets {
    words: usize,
    bits: Vec<u64>,
    are_known: Vec<bool>,
}

impl YearSets {
    fn of(gauges: &[GaugeRecord]) -> Self {
        let years = || gauges.iter().flat_map(|gauge| &gauge.facts().peaks).map(|peak| peak.0);
        let first = years().min().unwrap_or(0);
        let words = (years().max().unwrap_or(0) - first) as usize / 64 + 1;
        let mut bits = vec![0; words * gauges.len()];
        for (own, gauge) in bits.chunks_mut(words).zip(gauges) {
            for bit in gauge.facts().peaks.iter().map(|&(year, _)| (year - first) as usize) {
                own[bit / 64] |= 1 << (bit % 64);
            }
        }
        Self {
            words,
            bits,
            are_known: gauges.iter().map(|gauge| !gauge.facts().peaks.is_empty()).collect(),
        }
    }

    #[inline]
    fn common(&self, i: usize, j: usize) -> Option<f64> {
        let [a, b] = [i, j].map(|gauge| &self.bits[gauge * self.words..][..self.words]);
        let mut count = 0;
        for word in 0..self.words {
            count += (a[word] & b[word]).count_ones();
        }
        (self.are_known[i] && self.are_known[j]).then_some(count.into())
    }
}

/// Raises eigenvalues to the floor and restores the unit diagonal, if any is below it.
pub(crate) fn positive_definite(matrix: Mat<f64>) -> Mat<f64> {
    let size = matrix.nrows();
    let mut lowered = matrix.clone();
    for i in 0..size {
        lowered[(i, i)] -= FLOOR;
    }
    if is_positive_definite(lowered) {
        return matrix;
    }
    let Ok(eigen) = matrix.self_adjoint_eigen(Side::Lower) else {
        return Mat::identity(size, size);
    };
    let mut root =
        Mat::from_fn(size, size, |i, j| eigen.U()[(i, j)] * eigen.S()[j].max(FLOOR).sqrt());
    for mut row in root.row_iter_mut() {
        row /= row.norm_l2();
    }
    &root * root.transpose()
}

#[cfg(test)]
mod tests {
    use skewmap_surface::Space;

    use super::*;
    use crate::RecordFacts;

    #[test]
    fn the_table_follows_the_formula() {
        let points = [(-90.0, 33.0), (-90.0, 33.001), (-89.0, 34.0), (-120.0, 48.0), (20.0, 50.0)];
        let points = Vec::from_iter(points.map(geo::Coord::from));
        let samples = Samples::new(Space::Sphere, points.clone(), vec![0.0; 5], vec![1.0; 5]);
        let facts =
            RecordFacts { years: Some(30.0), span: Some((1971, 2000)), ..Default::default() };
        let gauges = vec![GaugeRecord::from(facts); 5];
        for c in [-0.3, -0.007, -0.0003] {
            let model = Correlation { a: 0.05, b: 0.3, c };
            let correlation = SkewCorrelation::new(&samples, &gauges, true, model);
            for other in 1..5 {
                let floods = model.at_km(Space::Sphere.distance_km(points[0], points[other]));
                assert!((correlation.between(0, other) - floods.powf(EXPONENT)).abs() < 1e-8);
            }
        }
    }

    #[test]
    fn impossible_correlations_are_repaired() {
        let repaired =
            positive_definite(faer::mat![[1.0, 0.9, -0.9], [0.9, 1.0, 0.9], [-0.9, 0.9, 1.0]]);
        assert!(repaired.llt(Side::Lower).is_ok());
        assert!((0..3).all(|i| (repaired[(i, i)] - 1.0).abs() < 1e-12) && repaired[(1, 0)] > 0.4);
    }
}
