//! Ranks the candidates, and adopts one.
//!
//! Among twenty near-equal candidates the lowest score is luck. So by default the model is delivered,
//! and another method takes its place only when it is clearly better.

use crate::validation::{Losses, PairedTest};
use crate::{Candidate, Error, mean_of_known};

/// Which candidate a study maps.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Adoption {
    /// Averaged kriging, or the Bayesian constant where the two hardly differ; another method only
    /// if it is clearly better.
    #[default]
    Model,
    /// Bulletin 17B's rule: the least MPRESS among the candidates that remove the bias.
    Lowest,
    /// The candidate of this name.
    Named(String),
}

type Measure = fn(&Losses) -> &[f64];
const MPRESS: Measure = |losses| &losses.left_out;
const CORRECTED: Measure = |losses| &losses.corrected;
const OTHER_YEARS: Measure = |losses| &losses.other_years;

/// A map that misses more of the stations than this has too many holes to adopt.
const LEAST_COVER: f64 = 0.9;
/// A kriged skew within this RMS of the constant changes no design flood by much over 1%.
const NEARLY_CONSTANT: f64 = 0.05;
/// Near-identical methods differ by a standard error near zero, so a gain must also be this share of MPRESS.
const LEAST_GAIN: f64 = 0.02;

/// The candidates, of which the first is the plain mean, and how they are compared.
pub(crate) struct Contest<'a> {
    pub(crate) candidates: &'a [Candidate],
    pub(crate) test: &'a PairedTest,
    /// Whether the sampling covariance is known.
    pub(crate) corrected: bool,
}

impl Contest<'_> {
    /// The adopted candidate's place, and the reason.
    pub(crate) fn adopt(&self, rule: &Adoption) -> Result<(usize, String), Error> {
        let lowest = self.lowest(MPRESS, |_| true);
        let (chosen, mut reason) = match rule {
            Adoption::Model => self.model_unless_beaten(),
            Adoption::Lowest => (
                lowest,
                format!(
                    "{} has the least MPRESS of the unbiased candidates, which is Bulletin 17B's rule.",
                    self.name(lowest)
                ),
            ),
            Adoption::Named(name) => {
                let place = self.place_of(name).ok_or_else(|| Error::NotFitted(name.clone()))?;
                (place, format!("{name} is the method that was asked for."))
            }
        };
        if lowest != chosen {
            let why = if self.corrected { ", which rewards copying shared storms," } else { "" };
            reason += &format!(
                " Bulletin 17B's least MPRESS{why} would have chosen {}.",
                self.name(lowest)
            );
        }
        if let Some(runner_up) =
            self.near_tie(chosen, if *rule == Adoption::Lowest { MPRESS } else { self.measure() })
        {
            reason += &format!(
                " It is a near tie: the data cannot tell {} from {}.",
                self.name(chosen),
                self.name(runner_up)
            );
        }
        if self
            .place_of("reference")
            .is_some_and(|reference| self.compare(reference, chosen, self.measure()).0 <= 0.0)
        {
            reason += " The reference map scores at least as well; unless it was made from these same records, it may be kept.";
        }
        Ok((chosen, reason))
    }

    /// Each candidate's error less that of the best that can be drawn, with its standard error.
    pub(crate) fn differences(&self) -> Vec<(f64, f64)> {
        let best = self.lowest(self.measure(), |place| self.candidates[place].drawable);
        (0..self.candidates.len()).map(|place| self.compare(place, best, self.measure())).collect()
    }

    fn model_unless_beaten(&self) -> (usize, String) {
        let (model, mut reason) = self.model();
        let name = self.name(model);
        let winner = self.lowest(self.measure(), |place| {
            place == model || self.candidates[place].drawable && self.clearly_beats(place, model)
        });
        if winner != model && self.clearly_beats(winner, model) {
            let (difference, standard_error) = self.compare(winner, model, self.measure());
            let checked = if self.compare(winner, model, OTHER_YEARS).0.is_nan() {
                ""
            } else {
                ", and it is better on other years too"
            };
            let reason = format!(
                "{} is clearly better than the model ({name}): its {} is lower by {:.4}, with a standard error of {standard_error:.4}{checked}.",
                self.name(winner),
                if self.corrected { "corrected error" } else { "MPRESS" },
                -difference
            );
            return (winner, reason);
        }
        reason += " No other method that can be drawn is clearly better.";
        let equation =
            self.lowest(self.measure(), |place| place == model || self.clearly_beats(place, model));
        if equation != model && self.clearly_beats(equation, model) {
            let name = self.name(equation);
            reason += &format!(
                " {name} is, but needs a raster of each covariate; --adopt {name} takes it as an equation."
            );
        }
        (model, reason)
    }

    /// Averaged kriging, in USGS's terms where it is all but a constant.
    fn model(&self) -> (usize, String) {
        match (self.place_of("kriging"), self.place_of("bgls")) {
            (Some(kriging), Some(constant)) => {
                // The map has a small cusp at each gauge, so it is read where that gauge is left out.
                let pairs = self.candidates[kriging]
                    .predictions()
                    .iter()
                    .zip(self.candidates[constant].predictions());
                let rms =
                    mean_of_known(pairs.map(|(map, constant)| (map - constant).powi(2))).sqrt();
                let (place, mut reason) = if rms <= NEARLY_CONSTANT {
                    (
                        constant,
                        format!(
                            "bgls, one skew for the whole region, since the kriged map lies within {rms:.3} RMS of it."
                        ),
                    )
                } else {
                    (
                        kriging,
                        format!(
                            "kriging, since its map departs from the bgls constant by {rms:.3} RMS."
                        ),
                    )
                };
                if (rms / NEARLY_CONSTANT - 1.0).abs() < 0.25 {
                    reason += &format!(
                        " That is close to the {NEARLY_CONSTANT} at which a map replaces the constant, and either will do."
                    );
                }
                (place, reason)
            }
            (Some(kriging), None) => {
                (kriging, "kriging, which weighs every pattern that the data allow.".into())
            }
            (None, Some(constant)) => (
                constant,
                "bgls, one skew for the whole region, since no map can be kriged.".into(),
            ),
            (None, None) => (0, "mean, since no map can be kriged.".into()),
        }
    }

    fn clearly_beats(&self, rival: usize, model: usize) -> bool {
        let (difference, standard_error) = self.compare(rival, model, self.measure());
        let trifle = LEAST_GAIN * self.candidates[model].errors.mpress.unwrap_or(0.0);
        let (on_other_years, its_error) = self.compare(rival, model, OTHER_YEARS);
        -difference > (2.0 * standard_error).max(trifle)
            && (on_other_years.is_nan() || -on_other_years > its_error)
    }

    /// The best candidate of another method, if it is within one standard error.
    fn near_tie(&self, chosen: usize, measure: Measure) -> Option<usize> {
        let is_other =
            |place: usize| self.candidates[place].method() != self.candidates[chosen].method();
        let runner_up = self.lowest(measure, is_other);
        let (difference, standard_error) = self.compare(runner_up, chosen, measure);
        (is_other(runner_up) && difference.abs() <= standard_error).then_some(runner_up)
    }

    /// Of those that may be adopted and are `allowed`; the mean if there is none. Each is measured
    /// against the mean on its own stations, so that none gains by missing hard ones.
    fn lowest(&self, measure: Measure, allowed: impl Fn(usize) -> bool) -> usize {
        let mut best = (0, f64::INFINITY);
        for (place, candidate) in self.candidates.iter().enumerate() {
            // The reference map may have seen these stations, and there is nothing to make of it.
            let is_unbiased = candidate.spec.as_ref().is_some_and(|spec| !spec.station_skews);
            let covers =
                candidate.errors.stations as f64 >= LEAST_COVER * candidate.fitted.len() as f64;
            let (excess, _) = self.compare(place, 0, measure);
            if is_unbiased && covers && excess < best.1 && allowed(place) {
                best = (place, excess);
            }
        }
        best.0
    }

    fn measure(&self) -> Measure {
        if self.corrected { CORRECTED } else { MPRESS }
    }

    fn compare(&self, place: usize, other: usize, measure: Measure) -> (f64, f64) {
        self.test.compare(
            measure(&self.candidates[place].losses),
            measure(&self.candidates[other].losses),
        )
    }

    fn name(&self, place: usize) -> &'static str {
        self.candidates[place].name
    }

    fn place_of(&self, name: &str) -> Option<usize> {
        self.candidates.iter().position(|candidate| candidate.name == name)
    }
}
