//! Passes over the rest of a catalogue of basins, such as GAGES-II's, that is given for a few of its gauges.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use skewmap_text::counted;

use crate::Station;
use crate::remarks::Remarks;

/// Fewer ids that only one table names are no burden, and may be a slip that should be seen.
const FEWEST_OTHERS: usize = 50;
/// With so many, a table is a catalogue even where no other input places the gauges.
const MANY_OTHERS: usize = 500;

/// The ids of a table that has basins, and no skew, value or peak.
#[derive(Default)]
struct Tally {
    /// Those that an input of another kind names too, with each digit as 0.
    shared_forms: HashSet<String>,
    is_placed_elsewhere: bool,
    /// Likewise for the rest, one for each.
    other_forms: Vec<String>,
}

impl Tally {
    /// A list of bridges with a gauge or two among them is none: its other ids are not gauges' numbers.
    fn is_catalogue(&self) -> bool {
        let others = self.other_forms.len();
        let alike =
            self.other_forms.iter().filter(|form| self.shared_forms.contains(*form)).count();
        let fewest = if self.is_placed_elsewhere { FEWEST_OTHERS } else { MANY_OTHERS };
        others >= fewest && 2 * alike > others
    }
}

/// `records` are in order of id, and not yet joined.
pub(crate) fn drop_unasked(records: &mut Vec<Station>, remarks: &mut Remarks) {
    let mut tallies = tables_of_basins(records);
    if tallies.is_empty() {
        return;
    }
    for same in records.chunk_by(|a, b| a.id == b.id) {
        let is_listed = |record: &&Station| !tallies.contains_key(&record.origin.source);
        let listed: Vec<&Station> = same.iter().filter(is_listed).collect();
        let form = same[0].id.replace(|letter: char| letter.is_ascii_digit(), "0");
        for record in same {
            let Some(tally) = tallies.get_mut(&record.origin.source) else { continue };
            if listed.is_empty() {
                tally.other_forms.push(form.clone());
            } else {
                tally.shared_forms.insert(form.clone());
                tally.is_placed_elsewhere |=
                    listed.iter().any(|other| other.gauge.is_some() || other.xy.is_some());
            }
        }
    }
    tallies.retain(|_, tally| tally.is_catalogue());
    let is_asked = |record: &&Station| !tallies.contains_key(&record.origin.source);
    let asked: HashSet<_> =
        records.iter().filter(is_asked).map(|record| record.id.clone()).collect();
    for source in tallies.keys() {
        let is_dropped =
            |record: &&Station| record.origin.source == *source && !asked.contains(&record.id);
        let table = source.rsplit_once(", ").map_or(source.as_str(), |(table, _)| table);
        remarks.note(format!(
            "{table}: it adds to the stations of the other inputs; the {} that only it names are passed over",
            counted(records.iter().filter(is_dropped).count(), "basin")
        ));
    }
    records.retain(|record| asked.contains(&record.id));
}

/// Where every table is one, the smallest is the list of sites.
fn tables_of_basins(records: &[Station]) -> BTreeMap<Arc<String>, Tally> {
    let mut sizes: BTreeMap<&Arc<String>, usize> = BTreeMap::new();
    for record in records.iter().filter(|record| record.details().centroid.is_some()) {
        sizes.insert(&record.origin.source, 0);
    }
    let mut has_list = sizes.is_empty();
    for record in records {
        let details = record.details();
        let has_data = !details.peaks.is_empty()
            || details.skew.or(details.unbiased_skew).or(record.value).is_some();
        if has_data {
            sizes.remove(&record.origin.source);
        }
        match sizes.get_mut(&record.origin.source) {
            Some(size) => *size += 1,
            None => has_list = true,
        }
    }
    let smallest = sizes.iter().min_by_key(|(_, size)| **size).map(|(source, _)| *source);
    let tables = sizes.into_keys().filter(|source| has_list || Some(*source) != smallest);
    tables.map(|source| (source.clone(), Tally::default())).collect()
}
