//! What the name of a sheet or a file says of its table.

use super::best_flow::best_of;
use super::draft::Draft;
use super::heading::{Heading, Statistic};
use super::numbers::Numbers;
use super::sample::is_year;
use super::vocabulary::{Sense, names_a_river};
use crate::error::quoted;
use crate::{Error, Role};

/// Unlike "ft" or "snow", these are seldom in the name of a place.
const NO_FLOWS: &str = "level levels stage stages nivel cota cotas niveau hauteur wasserstand livello \
                        rain rainfall precip precipitation lluvia chuva pluie niederschlag pioggia";

fn title<'a>(draft: &Draft<'a>) -> &'a str {
    let sheet = draft.sheet;
    if !sheet.title.is_empty() {
        return &sheet.title;
    }
    let stem = std::path::Path::new(&sheet.name).file_stem();
    stem.and_then(|stem| stem.to_str()).unwrap_or_default()
}

/// Beside other tables, a bare "Max" in one that is called "Level" is no flow.
pub(super) fn check_quantity(draft: &Draft) -> Result<(), Error> {
    let title = title(draft);
    let named = Heading::of(title);
    let says_flow = |heading: &Heading| heading.has(Sense::Flow) || heading.unit.is_some();
    let flows = draft.flows();
    let is_sure = |&place: &usize| draft.is_named(place) || says_flow(&draft.headings[place]);
    let is_other = NO_FLOWS.split_whitespace().any(|word| named.has_word(word))
        && !says_flow(&named)
        && !names_a_river(title);
    if !is_other || flows.is_empty() || flows.iter().any(is_sure) || draft.has(Role::FlowUnit) {
        return Ok(());
    }
    let problem = format!(
        "it is called {}, and no header says that it holds flows; if it does, put \"flow\" in one",
        quoted(title)
    );
    Err(Error::foreign(draft.origin(), problem))
}

/// A table that is called 1987, and has nothing but ids and flows, has that year's peaks.
pub(super) fn find_peaks_of_its_year(draft: &mut Draft) -> Result<bool, Error> {
    let title = title(draft);
    let Some(year) = title.parse().ok().filter(|_| is_year(title)) else { return Ok(false) };
    if !draft.has(Role::Id) || !draft.times().is_empty() || draft.has_place() {
        return Ok(false);
    }
    let peak = match draft.find(Role::Peak) {
        Some(named) => named,
        None => {
            let flows = Numbers::of(draft, 0).flows;
            if flows.iter().all(|&place| draft.statistic(place) < Statistic::Plain) {
                return Ok(false);
            }
            best_of(draft, &flows)?
        }
    };
    draft.give(peak, Role::Peak).year = Some(year);
    draft.notes.push("its name is taken as the year of its peaks".into());
    Ok(true)
}
