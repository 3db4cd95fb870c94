//! Why a study adopts its candidate, and what its ranking does not show.

use skewmap_folder::StoredEquation;
use skewmap_study::{
    CandidateKind, Comparison, Covariates, Criterion, Method, ModelChoice, NEARLY_CONSTANT,
    Network, Reason,
};

use super::{candidate_title, fit_error_text};

/// How a sentence calls the candidates.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Naming {
    /// As the ranking's table does.
    Names,
    /// In words, as the report does.
    Titles,
}

impl Naming {
    fn of(self, kind: CandidateKind) -> String {
        let is_a_word_already = matches!(
            kind,
            CandidateKind::Fitted(Method::Mean | Method::Kriging | Method::Spline, [])
                | CandidateKind::Reference
        );
        if self == Self::Names || is_a_word_already {
            kind.name()
        } else {
            format!("“{}”", candidate_title(kind))
        }
    }
}

pub(crate) fn verdict_text(comparison: &Comparison, naming: Naming) -> String {
    let verdict = comparison.verdict;
    let adopted = naming.of(comparison.candidates[comparison.adopted].kind);
    let is_corrected = comparison.criterion == Criterion::MseCorrected;
    let mut text = match verdict.reason {
        Reason::Model { choice, better_equation } => model_text(choice, better_equation, naming),
        Reason::ClearlyBetter { than, gain, standard_error, on_other_years } => {
            let model = naming.of(than);
            let error = if is_corrected { "corrected error" } else { "MPRESS" };
            let checked = if on_other_years { ", and it is better on other years too" } else { "" };
            format!(
                "{adopted} is clearly better than the model ({model}): its {error} is lower by {gain:.4}, with a standard error of {standard_error:.4}{checked}."
            )
        }
        Reason::LeastMpress => format!(
            "{adopted} has the least MPRESS of the unbiased candidates, which is Bulletin 17B's rule."
        ),
        Reason::Named => format!("{adopted} is the method that was asked for."),
    };
    if let Some(lowest) = verdict.least_mpress {
        let why = if is_corrected { ", which rewards copying shared storms," } else { "" };
        text +=
            &format!(" Bulletin 17B's least MPRESS{why} would have chosen {}.", naming.of(lowest));
    }
    if let Some(rival) = verdict.near_tie {
        let rival = naming.of(rival);
        text += &format!(" It is a near tie: the data cannot tell {adopted} from {rival}.");
    }
    if verdict.reference_is_as_good {
        text += " The reference map scores at least as well; unless it was made from these same records, it may be kept.";
    }
    text
}

fn model_text(
    choice: ModelChoice,
    better_equation: Option<CandidateKind>,
    naming: Naming,
) -> String {
    let bgls = naming.of(CandidateKind::plain(Method::Bgls));
    let mut text = match choice {
        ModelChoice::Constant { rms } => format!(
            "{bgls}, one skew for the whole region, since the kriged map lies within {rms:.3} RMS of it."
        ),
        ModelChoice::Kriging { rms } => {
            format!("kriging, since its map departs from the {bgls} constant by {rms:.3} RMS.")
        }
        ModelChoice::KrigingAlone => {
            "kriging, which weighs every pattern that the data allow.".into()
        }
        ModelChoice::ConstantAlone => {
            format!("{bgls}, one skew for the whole region, since no map can be kriged.")
        }
        ModelChoice::Mean => "mean, since no map can be kriged.".into(),
    };
    if choice.is_close() {
        text += &format!(
            " That is close to the {NEARLY_CONSTANT} at which a map replaces the constant, and either will do."
        );
    }
    text += " No other method that can be drawn is clearly better.";
    if let Some(equation) = better_equation {
        text += &format!(
            " {} is, but needs a raster of each covariate; --adopt {} takes it as an equation.",
            naming.of(equation),
            equation.name()
        );
    }
    text
}

/// The equations that were found, and the candidates that could not be fitted.
pub(crate) fn study_remarks(
    comparison: &Comparison,
    network: &Network,
    naming: Naming,
) -> Vec<String> {
    let mut equations = Vec::new();
    for candidate in &comparison.candidates {
        if candidate.spec.as_ref().is_some_and(|spec| spec.covariates == Covariates::BestSubset)
            && let Some(equation) = &candidate.parts[0].regression
        {
            equations.push((candidate, equation));
        }
    }
    equations.sort_by_key(|(candidate, _)| candidate.kind.name());
    let terms: Vec<&str> = network.terms.iter().map(|term| term.name.as_str()).collect();
    let mut remarks = Vec::new();
    if terms.is_empty() {
        remarks
            .push("No regression was tried: name basin characteristics with --covariates.".into());
    } else if equations.iter().all(|(_, equation)| equation.coefficients.len() == 1) {
        remarks.push(format!(
            "No covariate is significant enough to improve on a constant (tried: {}).",
            terms.join(", ")
        ));
    } else {
        for (candidate, equation) in equations {
            let drawn = if candidate.drawable {
                ""
            } else {
                " (cannot be drawn without --covariate-raster)"
            };
            remarks.push(format!(
                "{}: {}{drawn}",
                naming.of(candidate.kind),
                StoredEquation::from(equation).text()
            ));
        }
    }
    for (kind, error) in &comparison.skipped {
        remarks.push(format!(
            "{} could not be fitted: {}.",
            naming.of(*kind),
            fit_error_text(error)
        ));
    }
    remarks
}
