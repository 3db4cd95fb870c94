//! What the words of a header or a cell say about the quantity that is meant.

use super::roles::snake_case;

const GREATEST: &str =
    "peak peaks max maximum maxima maximal maximale maximo máximo amax ams qmax qp qpeak hq";
const FLOW: &str = "q flow flows discharge streamflow debit débit caudal abfluss flood cfs cms cumecs m3s m3 ft3 ft3s qm3 qm3s qcfs qcms";
const LEVEL: &str = "level levels stage height niveau depth elevation";
const LEAST: &str = "min minimum minima minimal minimale mean average";
const FILLERS: &str =
    "annual yearly instantaneous inst daily observed obs value va s sec per in of";
const REMARKS: &str = "note notes remark remarks comment comments";
const OTHERS: &str = "month mon mm day dd doy hour hh minute time timezone date water gage gauge gh ht ft m feet \
    rank order index no sym symbol flag quality code cd param unit units source \
    precip precipitation rain rainfall temp temperature volume duration probability prob return period log log10 ln";

fn words(text: &str) -> Vec<String> {
    snake_case(text).split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn is_among(word: &str, lists: &[&str]) -> bool {
    lists.iter().flat_map(|list| list.split(' ')).any(|known| known == word)
}

fn has_word(text: &str, list: &str) -> bool {
    words(text).iter().any(|word| is_among(word, &[list]))
}

/// As "Annual Peak Streamflow (cfs)", `Q_cfs` or `max`; but not `Q_01234`, which names a station.
pub(super) fn names_a_flow(header: &str) -> bool {
    let words = words(header);
    words.iter().all(|word| is_among(word, &[GREATEST, FLOW, FILLERS]))
        && words.iter().any(|word| is_among(word, &[GREATEST, FLOW]))
}

/// As "Peak (ft)" or "Peak (stage, m)".
pub(super) fn has_unit_of_level(header: &str) -> bool {
    header.split_once(['(', '[']).is_some_and(|(_, unit)| {
        let words = words(unit);
        !words.is_empty()
            && words.iter().all(|word| {
                is_among(word, &[LEVEL, "ft feet m metres meters cm mm gage gauge water"])
            })
    })
}

/// As `Month` or `Stage_ft`: something that is measured, rather than a station.
pub(super) fn names_a_quantity(header: &str) -> bool {
    let words = words(header);
    header.len() > 1
        && !words.is_empty()
        && words
            .iter()
            .all(|word| is_among(word, &[GREATEST, FLOW, LEVEL, LEAST, FILLERS, REMARKS, OTHERS]))
}

/// As `Notes` or `Comment`.
pub(super) fn names_remarks(header: &str) -> bool {
    is_among(&snake_case(header), &[REMARKS])
}

pub(super) fn says_greatest(text: &str) -> bool {
    has_word(text, GREATEST)
}

/// Whether a cell says that its row is a flow or a level, if it says either.
pub(super) fn says_flow(cell: &str) -> Option<bool> {
    if has_word(cell, LEVEL) { Some(false) } else { has_word(cell, FLOW).then_some(true) }
}

/// Whether a cell says that its row is a maximum or some other statistic, if it says either.
pub(super) fn says_maximum(cell: &str) -> Option<bool> {
    if says_greatest(cell) { Some(true) } else { has_word(cell, LEAST).then_some(false) }
}
