//! Finds the nearest few stations of sixteen places at once, without a branch.

use pulp::{Simd, WithSimd};

use crate::lanes::{Lanes, WIDTH, anchored, each};

/// The least squared chords that each place has been offered, rising.
#[derive(Default)]
pub(crate) struct Ranking {
    least: Vec<Lanes>,
    wanted: usize,
}

/// Tells which stations are among the nearest. It must be asked about them in rising order, since an
/// earlier station wins a tie.
pub(crate) struct Cutoff {
    limit: Lanes,
    /// How many more stations may stand at the limit itself.
    ties: Lanes,
}

impl Ranking {
    #[inline(always)]
    pub(crate) fn restart(&mut self, wanted: usize) {
        self.least.clear();
        self.wanted = wanted;
    }

    pub(crate) fn offer(&mut self, offers: &[Lanes]) {
        keep_least(&mut self.least, self.wanted, offers);
    }

    /// The squared chord beyond which a station cannot be among the nearest.
    #[inline(always)]
    pub(crate) fn limit(&self) -> Lanes {
        if self.least.len() < self.wanted {
            return [f64::INFINITY; WIDTH];
        }
        self.least.last().copied().unwrap_or([-1.0; WIDTH])
    }

    #[inline(always)]
    pub(crate) fn cutoff(&self) -> Cutoff {
        let (limit, mut ties) = (anchored(self.limit()), [0.0; WIDTH]);
        for kept in &self.least {
            ties = each(|i| ties[i] + if kept[i] == limit[i] { 1.0 } else { 0.0 });
        }
        Cutoff { limit, ties: anchored(ties) }
    }
}

/// Leaves in `least` each lane's `wanted` least numbers, rising. The lanes are a multiple of eight.
pub(crate) fn keep_least<const N: usize>(
    least: &mut Vec<[f64; N]>,
    wanted: usize,
    offers: &[[f64; N]],
) {
    pulp::Arch::new().dispatch(Insertion { least, wanted, offers });
}

/// Written with explicit vectors: left to itself, the compiler runs them along the ranks instead.
struct Insertion<'a, const N: usize> {
    least: &'a mut Vec<[f64; N]>,
    wanted: usize,
    offers: &'a [[f64; N]],
}

impl<const N: usize> WithSimd for Insertion<'_, N> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { least, wanted, offers } = self;
        // Among so many, most offers are too large in every lane, and the branch pays.
        let are_many = offers.len() > 4 * wanted;
        for offer in offers {
            if are_many && least.len() == wanted && !is_below(offer, least.last()) {
                continue;
            }
            let mut rising = [simd.splat_f64s(0.0); N];
            for (rising, offered) in rising.iter_mut().zip(S::as_simd_f64s(offer).0) {
                *rising = *offered;
            }
            if least.len() < wanted {
                least.push([f64::INFINITY; N]);
            }
            for rank in least.iter_mut() {
                for (kept, rising) in S::as_mut_simd_f64s(rank).0.iter_mut().zip(&mut rising) {
                    (*kept, *rising) =
                        (simd.min_f64s(*kept, *rising), simd.max_f64s(*kept, *rising));
                }
            }
        }
    }
}

#[inline(always)]
fn is_below<const N: usize>(offer: &[f64; N], limit: Option<&[f64; N]>) -> bool {
    limit.is_some_and(|limit| (0..N).fold(false, |any, lane| any | (offer[lane] < limit[lane])))
}

impl Cutoff {
    /// One for each place that has the next station among its nearest, and zero for the others.
    #[inline(always)]
    pub(crate) fn admit(&mut self, chords: &Lanes) -> Lanes {
        let Self { limit, ties } = *self;
        let tied = each(|i| if (chords[i] == limit[i]) & (ties[i] > 0.0) { 1.0 } else { 0.0 });
        self.ties = anchored(each(|i| ties[i] - tied[i]));
        anchored(each(|i| if chords[i] < limit[i] { 1.0 } else { tied[i] }))
    }
}
