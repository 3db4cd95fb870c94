//! Sorts the free columns of numbers by what their headers say of them.

use super::draft::{Draft, NUMBERS_THE_ROWS, REMARKS};
use super::vocabulary::{Sense, names_a_river};
use crate::made_up_id::is_counter_name;

/// The free columns of numbers in one block.
#[derive(Default)]
pub(super) struct Numbers {
    /// Those whose header speaks of a flow.
    pub(super) flows: Vec<usize>,
    /// Those whose header says nothing that is known.
    pub(super) unknown: Vec<usize>,
    /// Those of levels, rainfall and the like.
    pub(super) others: Vec<usize>,
}

impl Numbers {
    /// Remarks, empty columns and those that number the rows are set aside.
    pub(super) fn of(draft: &mut Draft, block: usize) -> Self {
        let mut numbers = Self::default();
        for place in draft.free() {
            let is_value =
                Some(place) == draft.value_column() && draft.headings[place].statistic().is_none();
            if draft.layout.columns[place].block == block && !is_value {
                numbers.add(draft, place);
            }
        }
        numbers
    }

    fn add(&mut self, draft: &mut Draft, place: usize) {
        let header = draft.header_of(place);
        let heading = &draft.headings[place];
        let sample = &draft.sample;
        let is_plain = heading.label.is_none();
        if heading.has(Sense::Remarks) && is_plain {
            return draft.set_aside(place, REMARKS);
        }
        if sample.filled(place) == 0 && header.is_empty() {
            return draft.set_aside(place, "empty");
        }
        // In "Snow Creek" and "Peak River" the known word is a part of the name.
        let ends_in_river = |label: &str| names_a_river(label) && header.ends_with(label);
        let is_river =
            !heading.is_label_apart && heading.label.as_deref().is_some_and(ends_in_river);
        let is_only_a_name = is_river && heading.words.len() == 1 && !heading.has(Sense::Flow);
        if heading.statistic().is_some() && !is_only_a_name {
            // Words under a sure name are faults, for the reading to name.
            let is_sure = is_plain && sample.numbers(place).flatten().next().is_some();
            if sample.is_numeric(place) || is_sure {
                self.flows.push(place);
            }
            return;
        }
        if !sample.is_numeric(place) {
            return;
        }
        let starts_at_one =
            sample.numbers(place).next().flatten().is_some_and(|first| first <= 1.0);
        if sample.counts_rows(place) && (is_counter_name(header) || starts_at_one) {
            draft.set_aside(place, NUMBERS_THE_ROWS);
        } else if heading.is_other_quantity() && !is_river || heading.has(Sense::Lesser) && is_plain
        {
            self.others.push(place);
        } else {
            self.unknown.push(place);
        }
    }
}
