//! Each station's nearest others. The stations of a bucket share one search.

use std::ops::ControlFlow;

use crate::buckets::{Buckets, Placed};
use crate::lanes::{Lanes, Places, anchored, any, each, with_simd};
use crate::ranking::Ranking;
use crate::space::{mean_position, squared_chord};

/// A value for each station, from a function that gives those of a bucket by their nearest `count` others.
pub(crate) fn map_nearest_others(
    buckets: &Buckets,
    count: usize,
    values_of: impl Fn(&NearestOthers) -> Lanes + Sync,
) -> Vec<f64> {
    buckets.map(|nearest: &mut NearestOthers, bucket, values| {
        nearest.gather(buckets, bucket, count);
        values.copy_from_slice(&values_of(nearest)[..values.len()]);
    })
}

/// Those of one bucket's stations.
#[derive(Default)]
pub(crate) struct NearestOthers {
    ranking: Ranking,
    /// The stations that may be among some place's nearest, each with its entry of `chords`.
    candidates: Vec<(usize, usize)>,
    chords: Vec<Lanes>,
}

impl NearestOthers {
    fn gather(&mut self, buckets: &Buckets, own: &[Placed], count: usize) {
        let centre = mean_position(own.iter().map(|placed| placed.position));
        let places = Places::gather(own.len(), |lane| own[lane].position);
        let stations = each(|lane| own[lane.min(own.len() - 1)].station as f64);
        let away = each(|lane| squared_chord(centre, own[lane.min(own.len() - 1)].position).sqrt());
        self.ranking.restart(count);
        self.candidates.clear();
        self.chords.clear();
        buckets.by_nearness(centre, |others, least| {
            with_simd(
                #[inline(always)]
                || {
                    // The slack keeps the bound safe against rounding.
                    let (limit, nearest) =
                        (self.ranking.limit(), least.sqrt() * (1.0 - 1e-9) - 1e-9);
                    if !any(|i| (nearest <= away[i]) | ((nearest - away[i]).powi(2) <= limit[i])) {
                        return ControlFlow::Break(());
                    }
                    let met = self.chords.len();
                    for other in others {
                        self.meet(other, &places, &stations, &limit);
                    }
                    self.ranking.offer(&self.chords[met..]);
                    ControlFlow::Continue(())
                },
            )
        });
        let (limit, chords) = (self.ranking.limit(), &self.chords);
        with_simd(
            #[inline(always)]
            || self.candidates.retain(|&(_, entry)| any(|i| chords[entry][i] <= limit[i])),
        );
        self.candidates.sort_unstable_by_key(|&(station, _)| station);
    }

    #[inline(always)]
    fn meet(&mut self, other: &Placed, places: &Places, stations: &Lanes, limit: &Lanes) {
        let (chords, number) = (places.squared_chords(other.position), other.station as f64);
        let chords = anchored(each(|i| if stations[i] == number { f64::MAX } else { chords[i] }));
        if any(|i| chords[i] <= limit[i]) {
            self.candidates.push((other.station, self.chords.len()));
            self.chords.push(chords);
        }
    }

    /// Visits each in the stations' order, with its squared chords, and with one for each place that has
    /// it among its nearest and zero for the others.
    #[inline(always)]
    pub(crate) fn for_each(&self, mut visit: impl FnMut(usize, Lanes, Lanes)) {
        let mut cutoff = self.ranking.cutoff();
        for &(station, entry) in &self.candidates {
            let chords = &self.chords[entry];
            let admitted = cutoff.admit(chords);
            // A station's own lane would have no decay.
            let is_other = |i: usize| chords[i] < f64::MAX;
            let admitted = anchored(each(|i| if is_other(i) { admitted[i] } else { 0.0 }));
            visit(station, anchored(each(|i| if is_other(i) { chords[i] } else { 1.0 })), admitted);
        }
    }
}
