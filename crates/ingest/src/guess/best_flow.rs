//! Of several columns of one station's flows, the one that holds its peaks.

use super::draft::Draft;
use super::heading::Statistic;
use super::sample::may_group_thousands;
use super::vocabulary::{Sense, names_a_river};
use crate::error::quoted;
use crate::{Error, Role};

/// What speaks for a column, the weightiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    has_values: bool,
    /// Unlike Q100.
    is_no_quantile: bool,
    statistic: Statistic,
    is_not_lesser: bool,
    is_no_logarithm: bool,
    is_not_by_area: bool,
}

fn merit(draft: &Draft, place: usize) -> Merit {
    let heading = &draft.headings[place];
    let is_quantile = heading.number.is_some() && heading.has_word("q") && heading.words.len() == 2;
    Merit {
        has_values: draft.sample.filled(place) > 0,
        is_no_quantile: !is_quantile,
        statistic: draft.statistic(place),
        is_not_lesser: !heading.has(Sense::Lesser),
        is_no_logarithm: !heading.has(Sense::Logarithm),
        is_not_by_area: !heading.unit.is_some_and(|unit| unit.is_specific()),
    }
}

/// The column that the headers prefer. It must be alone in that, and no smaller than the others.
pub(super) fn best_of(draft: &mut Draft, places: &[usize]) -> Result<usize, Error> {
    let worth = |place: usize| (merit(draft, place), draft.sample.filled(place));
    let mut best = places[0];
    for &place in places {
        if worth(place) > worth(best) {
            best = place;
        }
    }
    let header = quoted(draft.header_of(best));
    if draft.statistic(best) == Statistic::Least {
        let problem = format!(
            "{header} holds minima, and no column the peaks; export the maximum discharges"
        );
        return Err(Error::foreign(draft.origin(), problem));
    }
    let mut rivals = places.to_vec();
    rivals.retain(|&place| place == best || is_rival(draft, place, best));
    if rivals.len() > 1 {
        return Err(doubt_between(draft, &rivals));
    }
    for &place in places.iter().filter(|&&place| place != best) {
        draft.set_aside(place, format!("{header} is the peak"));
    }
    Ok(best)
}

fn is_rival(draft: &Draft, place: usize, best: usize) -> bool {
    let factor = match (draft.headings[place].unit, draft.headings[best].unit) {
        (Some(own), Some(chosen)) => own.factor_to(chosen),
        _ => Some(1.0),
    };
    let pairs = draft.sample.pairs(place, best);
    let mut same = 0;
    let mut larger = 0;
    if let Some(factor) = factor {
        for &(own, chosen) in &pairs {
            // One may be the other, converted and rounded to a tenth.
            same += usize::from((own * factor - chosen).abs() <= 0.02 * chosen + 0.051);
            larger += usize::from(own * factor > 1.02 * chosen);
        }
    }
    let own = merit(draft, place);
    let chosen = merit(draft, best);
    let differs = same < draft.sample.numbers(place).flatten().count();
    let is_comparable =
        own.is_no_logarithm && chosen.is_no_logarithm && own.is_no_quantile && own.is_not_lesser;
    let is_size_sure = !draft.sample.mostly(best, may_group_thousands);
    own == chosen && differs || is_comparable && is_size_sure && 2 * larger > pairs.len()
}

pub(super) fn doubt_between(draft: &mut Draft, rivals: &[usize]) -> Error {
    let problem = format!("{} could each be the peaks", draft.names(rivals));
    let doubt = draft.doubt(Role::Peak, rivals, problem);
    // An option names one column, and so would lose the other's years.
    if let [first, second] = *rivals
        && draft.sample.pairs(first, second).is_empty()
        && rivals.iter().all(|&place| draft.sample.has_numbers(place))
    {
        let remedy = "if they are parts of one record, give both the role peak in a layout";
        return doubt.without_advice().with_remedy(remedy);
    }
    doubt
}

/// Beside a plain "Flow", a column that is not known and is never smaller may be the maximum. One
/// that is named like a gauge may be another station.
pub(super) fn may_be_the_peaks(draft: &Draft, place: usize, chosen: usize, has_ids: bool) -> bool {
    let header = draft.header_of(place);
    let is_gauge = names_a_river(header) || header.bytes().filter(u8::is_ascii_digit).count() >= 5;
    if is_gauge && !has_ids {
        return true;
    }
    let pairs = draft.sample.pairs(place, chosen);
    let is_larger = pairs.len() >= 3
        && pairs.iter().all(|(own, chosen)| own >= chosen)
        && pairs.iter().any(|(own, chosen)| own > chosen);
    let varies = 2 * draft.sample.distinct(place) > pairs.len();
    draft.statistic(chosen) <= Statistic::Plain
        && is_larger
        && varies
        && !draft.sample.runs_through_years(place)
}
