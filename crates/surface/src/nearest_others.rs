//! Each station's nearest others. The stations of a bucket share one search.

use std::ops::ControlFlow;

use crate::buckets::{Buckets, Placed};
use crate::lanes::{Lanes, Places, WIDTH, anchored, any, each, with_simd};
use crate::neighbours::Near;
use crate::ranking::Ranking;
use crate::space::{mean_position, squared_chord};

/// A value for each station from its nearest `count` others, which come in the stations' order.
pub(crate) fn map_nearest_others(
    buckets: &Buckets,
    count: usize,
    value: impl Fn(&[Near]) -> f64 + Sync,
) -> Vec<f64> {
    buckets.map(|search: &mut Search, bucket, values| {
        search.gather(buckets, bucket, count);
        search.share_out();
        for (out, nearest) in values.iter_mut().zip(&search.nearest) {
            *out = value(nearest);
        }
    })
}

#[derive(Default)]
struct Search {
    ranking: Ranking,
    /// The stations that were among some place's nearest when they were met, each with its entry
    /// of `chords`.
    candidates: Vec<(usize, usize)>,
    chords: Vec<Lanes>,
    nearest: [Vec<Near>; WIDTH],
}

impl Search {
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

    fn share_out(&mut self) {
        self.candidates.sort_unstable_by_key(|&(station, _)| station);
        self.nearest.iter_mut().for_each(Vec::clear);
        with_simd(
            #[inline(always)]
            || {
                let mut cutoff = self.ranking.cutoff();
                for &(station, entry) in &self.candidates {
                    let chords = &self.chords[entry];
                    let admitted = cutoff.admit(chords);
                    let mut lanes = 0u32;
                    for lane in 0..WIDTH {
                        lanes |=
                            u32::from((admitted[lane] > 0.0) & (chords[lane] < f64::MAX)) << lane;
                    }
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize;
                        self.nearest[lane].push(Near { squared_chord: chords[lane], station });
                        lanes &= lanes - 1;
                    }
                }
            },
        );
    }
}
