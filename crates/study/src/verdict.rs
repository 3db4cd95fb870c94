//! Why a study adopts the candidate that it does.

use crate::CandidateKind;

/// A kriged skew within this RMS of the constant changes no design flood by much over 1%.
pub const NEARLY_CONSTANT: f64 = 0.05;

/// The grounds of an adoption, and what else a reviewer should know of it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Verdict {
    /// The grounds.
    pub reason: Reason,
    /// What Bulletin 17B's least MPRESS would have chosen instead.
    pub least_mpress: Option<CandidateKind>,
    /// The best of another method, if the data cannot tell it from the adopted one.
    pub near_tie: Option<CandidateKind>,
    /// Whether the reference map scores at least as well.
    pub reference_is_as_good: bool,
}

/// The grounds of an adoption.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reason {
    /// It is the model, and no other that can be drawn is clearly better.
    Model {
        /// Which model that is.
        choice: ModelChoice,
        /// One that is clearly better, but cannot be drawn.
        better_equation: Option<CandidateKind>,
    },
    /// It is clearly better than the model.
    ClearlyBetter {
        /// The model.
        than: CandidateKind,
        /// How much lower its error is.
        gain: f64,
        /// The standard error of that gain.
        standard_error: f64,
        /// Whether other years bear it out; false if there are no peaks to try.
        on_other_years: bool,
    },
    /// It has the least MPRESS.
    LeastMpress,
    /// It was asked for by name.
    Named,
}

/// What stands as the model. `rms` is the kriged map's distance from the Bayesian constant.
#[derive(Debug, Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "the type's own description covers its one field")]
pub enum ModelChoice {
    /// The constant, since kriging is [`NEARLY_CONSTANT`].
    Constant { rms: f64 },
    /// Kriging, since it is not.
    Kriging { rms: f64 },
    /// Kriging, where there is no constant to set it against.
    KrigingAlone,
    /// The constant, where nothing can be kriged.
    ConstantAlone,
    /// The plain mean, where there is neither.
    Mean,
}

impl ModelChoice {
    /// Whether the choice between the map and the constant could as well have gone the other way.
    pub fn is_close(self) -> bool {
        match self {
            Self::Constant { rms } | Self::Kriging { rms } => {
                (rms / NEARLY_CONSTANT - 1.0).abs() < 0.25
            }
            Self::KrigingAlone | Self::ConstantAlone | Self::Mean => false,
        }
    }
}
