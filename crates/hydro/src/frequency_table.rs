//! Frequency factors of one probability at many skews.
//!
//! A flood's limits need that factor at 73 skews, and each takes a search through the gamma function.
//! It is smooth in the skew, so a few are found that way and the others are interpolated.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::f64::consts::PI;
use std::rc::Rc;

use crate::frequency_factor;

/// The skews from minus this to this are cut into pieces, each with a polynomial of so many terms.
const WIDEST_SKEW: f64 = 4.0;
const PIECES: usize = 32;
const TERMS: usize = 10;
const WIDTH: f64 = 2.0 * WIDEST_SKEW / PIECES as f64;

/// Its answers do not depend on what it was asked before.
pub(crate) struct FrequencyTable {
    probability: f64,
    /// The coefficients of each piece's Chebyshev series.
    pieces: [OnceCell<[f64; TERMS]>; PIECES],
}

impl FrequencyTable {
    /// Every gauge asks for the same few.
    pub(crate) fn of(probability: f64) -> Rc<Self> {
        const MOST_KEPT: usize = 256;
        thread_local! {
            static KEPT: RefCell<HashMap<u64, Rc<FrequencyTable>>> = RefCell::default();
        }
        KEPT.with_borrow_mut(|kept| {
            if kept.len() > MOST_KEPT {
                kept.clear();
            }
            let new = || Rc::new(Self { probability, pieces: Default::default() });
            kept.entry(probability.to_bits()).or_insert_with(new).clone()
        })
    }

    /// As [`frequency_factor`], to within 1e-8.
    pub(crate) fn at(&self, skew: f64) -> f64 {
        let place = (skew + WIDEST_SKEW) / WIDTH;
        if !(0.0..PIECES as f64).contains(&place) {
            return frequency_factor(self.probability, skew);
        }
        let piece = place as usize;
        let series = self.pieces[piece].get_or_init(|| self.series_of(piece));
        // Clenshaw's recurrence.
        let x = 2.0 * (place - piece as f64) - 1.0;
        let (mut last, mut before) = (0.0, 0.0);
        for coefficient in series[1..].iter().rev() {
            (last, before) = (coefficient - before + 2.0 * x * last, last);
        }
        0.5 * series[0] - before + x * last
    }

    fn series_of(&self, piece: usize) -> [f64; TERMS] {
        let mut series = [0.0; TERMS];
        for node in 0..TERMS {
            let angle = PI * (node as f64 + 0.5) / TERMS as f64;
            let skew = (piece as f64 + 0.5 * (1.0 + angle.cos())) * WIDTH - WIDEST_SKEW;
            let factor = frequency_factor(self.probability, skew);
            for (term, coefficient) in series.iter_mut().enumerate() {
                *coefficient += 2.0 / TERMS as f64 * factor * (term as f64 * angle).cos();
            }
        }
        series
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_matches_the_search() {
        for probability in [0.001, 0.05, 0.3, 0.5, 0.9, 0.99, 0.998, 0.9999, 0.999_999] {
            for step in -450..450 {
                let skew = 0.01013 * f64::from(step);
                let error =
                    FrequencyTable::of(probability).at(skew) - frequency_factor(probability, skew);
                assert!(error.abs() < 1e-8, "{error} at {probability} and {skew}");
            }
        }
    }
}
