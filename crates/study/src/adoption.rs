//! Adopts the simplest method that can be drawn and is within one standard error of the best.

use crate::methods::Complexity;
use crate::validation::Losses;
use crate::{Candidate, ModelSpec, mean, variance};

type Measure = fn(&Losses) -> &[f64];
const MPRESS: Measure = |losses| &losses.left_out;
const CORRECTED: Measure = |losses| &losses.corrected;
const OTHER_YEARS: Measure = |losses| &losses.other_years;

/// A map that misses more of the stations than this has too many holes to adopt.
const LEAST_COVER: f64 = 0.9;

/// Sorts the candidates, of which the first must be the plain mean. Returns the adopted one's
/// place, and the reason.
pub(crate) fn rank_and_adopt(candidates: &mut [Candidate], corrected: bool) -> (usize, String) {
    let (measure, error) =
        if corrected { (CORRECTED, "corrected error") } else { (MPRESS, "MPRESS") };
    // A rival that cannot be drawn is no yardstick: it would favour whichever map errs like it.
    let best = lowest(candidates, measure, |candidate| candidate.drawable);
    let unchecked = choose(candidates, measure, |candidate| candidate.drawable);
    // Detail that does worse than one constant on years it has not seen is not real.
    let fails_check = |candidate: &Candidate| {
        complexity(candidate) > Some(Complexity::Constant)
            && compare(candidate, &candidates[0], OTHER_YEARS).0 > 0.0
    };
    let chosen =
        choose(candidates, measure, |candidate| candidate.drawable && !fails_check(candidate));
    let by_mpress = choose(candidates, MPRESS, |candidate| candidate.drawable);

    let (name, best_name) = (candidates[chosen].name, candidates[best].name);
    let (difference, standard_error) = compare(&candidates[chosen], &candidates[best], measure);
    let mut reason = if chosen == best {
        format!(
            "{name} has the lowest {error}, and no simpler method is within one standard error of it."
        )
    } else if difference <= standard_error {
        format!(
            "{name} is the simplest method whose {error} is within one standard error of the lowest, that of {best_name} ({difference:.4} above it, with a standard error of {standard_error:.4})."
        )
    } else {
        format!(
            "{best_name} has the lowest {error} but does worse than the mean on other years; of the rest, {name} is the simplest within one standard error of the best."
        )
    };
    let overall = lowest(candidates, measure, |_| true);
    if overall != best {
        reason += &format!(
            " {} is lower still, but cannot be drawn without a raster of each covariate.",
            candidates[overall].name
        );
    }
    if unchecked != chosen && unchecked != best && fails_check(&candidates[unchecked]) {
        reason += &format!(
            " {} is passed over, as it does worse than the mean on other years.",
            candidates[unchecked].name
        );
    }
    if corrected && by_mpress != chosen {
        reason += &format!(
            " MPRESS, which rewards copying shared storms, would have chosen {}.",
            candidates[by_mpress].name
        );
    }
    let is_rival = |reference: &Candidate| {
        reference.spec.is_none() && compare(reference, &candidates[chosen], measure).0 <= 0.0
    };
    if candidates.iter().any(is_rival) {
        reason += " The reference map scores at least as well; unless it was made from these same records, it may be kept.";
    }

    let differences: Vec<_> =
        candidates.iter().map(|candidate| compare(candidate, &candidates[best], measure)).collect();
    for (candidate, difference) in candidates.iter_mut().zip(differences) {
        (candidate.difference, candidate.standard_error) = difference;
    }
    let key = |candidate: &Candidate| {
        if candidate.difference.is_nan() { f64::INFINITY } else { candidate.difference }
    };
    candidates.sort_by(|a, b| key(a).total_cmp(&key(b)));
    (candidates.iter().position(|candidate| candidate.name == name).unwrap_or(0), reason)
}

fn complexity(candidate: &Candidate) -> Option<Complexity> {
    candidate.spec.as_ref().map(ModelSpec::complexity)
}

/// The reference map is no contender: it may have seen these stations, and there is nothing to make.
fn contends(candidate: &Candidate) -> bool {
    candidate.spec.is_some()
        && candidate.errors.stations as f64 >= LEAST_COVER * candidate.losses.left_out.len() as f64
}

/// The mean of the paired differences, and its standard error.
fn compare(candidate: &Candidate, other: &Candidate, measure: Measure) -> (f64, f64) {
    let pairs = measure(&candidate.losses).iter().zip(measure(&other.losses));
    let differences: Vec<f64> =
        pairs.map(|(a, b)| a - b).filter(|difference| difference.is_finite()).collect();
    (mean(differences.iter().copied()), (variance(&differences) / differences.len() as f64).sqrt())
}

/// Each is measured against the mean on its own stations, so that none gains by missing hard ones.
fn lowest(
    candidates: &[Candidate],
    measure: Measure,
    allowed: impl Fn(&Candidate) -> bool,
) -> usize {
    let gain = |&i: &usize| compare(&candidates[i], &candidates[0], measure).0;
    let contenders =
        (0..candidates.len()).filter(|&i| contends(&candidates[i]) && allowed(&candidates[i]));
    contenders.min_by(|a, b| gain(a).total_cmp(&gain(b))).unwrap_or(0)
}

fn choose(
    candidates: &[Candidate],
    measure: Measure,
    allowed: impl Fn(&Candidate) -> bool,
) -> usize {
    let best = lowest(candidates, measure, &allowed);
    let near = candidates
        .iter()
        .enumerate()
        .filter(|(_, candidate)| contends(candidate) && allowed(candidate))
        .filter_map(|(i, candidate)| {
            let (difference, standard_error) = compare(candidate, &candidates[best], measure);
            (difference <= standard_error + 1e-12).then_some((complexity(candidate), difference, i))
        });
    near.min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))).map_or(best, |(.., i)| i)
}
