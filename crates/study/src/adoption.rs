//! Ranks the candidates, and adopts one.
//!
//! Among twenty near-equal candidates the lowest score is luck. So by default the model is delivered,
//! and another method takes its place only when it is clearly better.

use crate::validation::{Losses, PairedTest};
use crate::{
    Candidate, CandidateKind, Error, Method, ModelChoice, NEARLY_CONSTANT, Reason, Verdict,
    mean_of_known,
};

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
    /// The adopted candidate's place, and why.
    pub(crate) fn adopt(&self, rule: &Adoption) -> Result<(usize, Verdict), Error> {
        let lowest = self.lowest(MPRESS, |_| true);
        let (chosen, reason) = match rule {
            Adoption::Model => self.model_unless_beaten(),
            Adoption::Lowest => (lowest, Reason::LeastMpress),
            Adoption::Named(name) => {
                let place = self.candidates.iter().position(|each| each.kind.name() == *name);
                (place.ok_or_else(|| Error::NotFitted(name.clone()))?, Reason::Named)
            }
        };
        let measure = if *rule == Adoption::Lowest { MPRESS } else { self.measure() };
        let verdict = Verdict {
            reason,
            least_mpress: (lowest != chosen).then(|| self.kind(lowest)),
            near_tie: self.near_tie(chosen, measure).map(|runner_up| self.kind(runner_up)),
            reference_is_as_good: self
                .place_of(CandidateKind::Reference)
                .is_some_and(|reference| self.compare(reference, chosen, self.measure()).0 <= 0.0),
        };
        Ok((chosen, verdict))
    }

    /// Each candidate's error less that of the best that can be drawn, with its standard error.
    pub(crate) fn differences(&self) -> Vec<(f64, f64)> {
        let best = self.lowest(self.measure(), |place| self.candidates[place].drawable);
        (0..self.candidates.len()).map(|place| self.compare(place, best, self.measure())).collect()
    }

    fn model_unless_beaten(&self) -> (usize, Reason) {
        let (model, choice) = self.model();
        let best_that = |is_allowed: &dyn Fn(&Candidate) -> bool| {
            let best = self.lowest(self.measure(), |place| {
                place == model
                    || is_allowed(&self.candidates[place]) && self.clearly_beats(place, model)
            });
            (best != model && self.clearly_beats(best, model)).then_some(best)
        };
        let Some(winner) = best_that(&|candidate| candidate.drawable) else {
            let better_equation = best_that(&|_| true).map(|place| self.kind(place));
            return (model, Reason::Model { choice, better_equation });
        };
        let (difference, standard_error) = self.compare(winner, model, self.measure());
        let reason = Reason::ClearlyBetter {
            than: self.kind(model),
            gain: -difference,
            standard_error,
            on_other_years: !self.compare(winner, model, OTHER_YEARS).0.is_nan(),
        };
        (winner, reason)
    }

    /// Averaged kriging, in USGS's terms where it is all but a constant.
    fn model(&self) -> (usize, ModelChoice) {
        let kriging = self.place_of(CandidateKind::plain(Method::Kriging));
        let constant = self.place_of(CandidateKind::plain(Method::Bgls));
        match (kriging, constant) {
            (Some(kriging), Some(constant)) => {
                // The map has a small cusp at each gauge, so it is read where that gauge is left out.
                let mapped = self.candidates[kriging].predictions();
                let pairs = mapped.iter().zip(self.candidates[constant].predictions());
                let rms =
                    mean_of_known(pairs.map(|(map, constant)| (map - constant).powi(2))).sqrt();
                if rms <= NEARLY_CONSTANT {
                    (constant, ModelChoice::Constant { rms })
                } else {
                    (kriging, ModelChoice::Kriging { rms })
                }
            }
            (Some(kriging), None) => (kriging, ModelChoice::KrigingAlone),
            (None, Some(constant)) => (constant, ModelChoice::ConstantAlone),
            (None, None) => (0, ModelChoice::Mean),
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

    fn kind(&self, place: usize) -> CandidateKind {
        self.candidates[place].kind
    }

    fn place_of(&self, kind: CandidateKind) -> Option<usize> {
        self.candidates.iter().position(|candidate| candidate.kind == kind)
    }
}
