//! All that a column's header says: brackets, unit and all.

use std::ops::Range;

use skewmap_hydro::FlowUnit;

use super::vocabulary::{Sense, Senses, parts_of};
use crate::cells::key;
use crate::cells::unit::flow_unit;
use crate::layout::role::Keys;

pub(super) struct Heading {
    /// As it is compared with the standard names.
    pub(super) keys: Keys,
    pub(super) senses: Senses,
    pub(super) unit: Option<FlowUnit>,
    /// From the first word that is not known to the last: often a station's name.
    pub(super) label: Option<String>,
    /// Whether brackets or a row of its own set the label apart.
    pub(super) is_label_apart: bool,
    /// A number of up to three digits, as in "Q100" or "Day 7".
    pub(super) number: Option<u32>,
    /// The known words, in lower case.
    pub(super) words: Vec<String>,
}

/// How well a column of flows would serve for the peaks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Statistic {
    Least,
    Mean,
    /// "Value", which may be of anything.
    Unsaid,
    Plain,
    DailyMaximum,
    Maximum,
    InstantaneousMaximum,
}

struct Word {
    key: String,
    /// Where it stands in its text.
    span: Range<usize>,
}

impl Heading {
    pub(super) fn of(text: &str) -> Self {
        Self::of_rows(&[text])
    }

    /// From a cell of each of the header's rows.
    pub(super) fn of_rows(cells: &[&str]) -> Self {
        let whole = cells.join(" ");
        let mut heading = Self {
            keys: Keys::of(&whole),
            senses: Senses::default(),
            unit: None,
            label: None,
            is_label_apart: cells.len() > 1 || whole.contains(['(', '[']),
            number: None,
            words: Vec::new(),
        };
        if let [first, _, ..] = cells {
            heading.keys.without_unit = Keys::of(first).without_unit;
        }
        for cell in cells {
            heading.read(cell);
        }
        heading
    }

    fn read(&mut self, text: &str) {
        let mut words = words_of(text);
        // Alone, H may be a station's letter.
        if let [first, second, ..] = &mut words[..]
            && first.key == "h"
            && ["max", "min", "mean", "moy", "med"].contains(&second.key.as_str())
        {
            first.key = "height".into();
        }
        self.take_unit(&mut words);
        let is_unknown =
            |word: &Word| Senses::of(&word.key).is_none() && short_number(word).is_none();
        let first = words.iter().position(is_unknown);
        let last = words.iter().rposition(is_unknown);
        if let Some((first, last)) = first.zip(last) {
            let label = whole_label(text, words[first].span.start..words[last].span.end);
            let has_digit = |label: &str| label.contains(|c: char| c.is_ascii_digit());
            // Of a station's number and its name, the number is the better id.
            if self.label.as_deref().is_none_or(|known| !has_digit(known) && has_digit(label)) {
                self.label = Some(label.to_owned());
            }
            words.drain(first..=last);
        }
        for word in words {
            match Senses::of(&word.key) {
                Some(senses) => self.senses.add(senses),
                None => self.number = short_number(&word),
            }
            self.words.push(word.key);
        }
    }

    /// The longest run of words that spells a unit.
    fn take_unit(&mut self, words: &mut Vec<Word>) {
        for length in (1..=words.len().min(6)).rev() {
            for start in 0..=words.len() - length {
                let run = start..start + length;
                let spelt: String =
                    words[run.clone()].iter().map(|word| word.key.as_str()).collect();
                if let Some(unit) = flow_unit(&spelt) {
                    self.unit = Some(unit);
                    words.drain(run);
                    return;
                }
            }
        }
    }

    pub(super) fn has(&self, sense: Sense) -> bool {
        self.senses.has(sense)
    }

    pub(super) fn has_any(&self, senses: &[Sense]) -> bool {
        senses.iter().any(|&sense| self.has(sense))
    }

    pub(super) fn has_word(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    /// Whether it may sum up other columns.
    pub(super) fn is_summary(&self) -> bool {
        self.label.is_none()
            && self.has_any(&[Sense::Total, Sense::Greatest, Sense::Mean, Sense::Least])
    }

    /// Whether it names something that is measured or listed, and is no flow.
    pub(super) fn is_other_quantity(&self) -> bool {
        use Sense::*;
        let is_span_of_days = self.has(Day) && self.number.is_some();
        self.has_any(&[Other, Remarks, Code, Unit, Name, Month, Date, Time, First, Last, Error])
            || self.has_any(&[Lon, Lat, Skew, Regional, Rejected, Years])
            || self.unit.is_none() && self.has_any(&[Level, Area, Km2, Mi2])
            || self.has(Day) && !is_span_of_days
            || self.has(Year) && self.number.is_some()
    }

    /// None unless it speaks of a flow.
    pub(super) fn statistic(&self) -> Option<Statistic> {
        use Sense::*;
        let says_flow = self.has(Flow) || self.unit.is_some();
        let may_be_flow = says_flow || self.has_any(&[Greatest, Instantaneous, Mean, Least, Value]);
        if self.is_other_quantity() || !may_be_flow {
            return None;
        }
        Some(if self.has(Greatest) && self.has_any(&[Daily, Day, Mean]) {
            if self.has(Instantaneous) { Statistic::Maximum } else { Statistic::DailyMaximum }
        } else if self.has(Greatest) && self.has(Instantaneous) {
            Statistic::InstantaneousMaximum
        } else if self.has(Least) {
            Statistic::Least
        } else if self.has_any(&[Greatest, Instantaneous]) {
            Statistic::Maximum
        } else if self.has_any(&[Mean, Daily, Day]) {
            Statistic::Mean
        } else if says_flow {
            Statistic::Plain
        } else {
            Statistic::Unsaid
        })
    }
}

/// A name in brackets is whole, even if it starts or ends with a known word.
fn whole_label(text: &str, unknown: Range<usize>) -> &str {
    let open = text[..unknown.start].rfind(['(', '[', ')', ']', ',']);
    let close = text[unknown.end..].find([')', ']', ',']).map(|close| unknown.end + close);
    match open.zip(close) {
        Some((open, close)) if text[open..].starts_with(['(', '[']) => text[open + 1..close].trim(),
        _ => &text[unknown],
    }
}

fn short_number(word: &Word) -> Option<u32> {
    word.key.parse().ok().filter(|_| word.key.len() <= 3)
}

fn words_of(text: &str) -> Vec<Word> {
    let text = &text[..text.char_indices().nth(200).map_or(text.len(), |(end, _)| end)];
    let mut words = Vec::new();
    let mut start = 0;
    for run in text.split_inclusive(|c: char| !c.is_alphanumeric()) {
        let letters = run.trim_end_matches(|c: char| !c.is_alphanumeric());
        let span = start..start + letters.len();
        start += run.len();
        if letters.is_empty() {
            continue;
        }
        let whole = key(letters);
        let is_known = Senses::of(&whole).is_some() || flow_unit(&whole).is_some();
        let parts = if is_known { None } else { parts_of(&whole) };
        match parts {
            Some(parts) => {
                words.extend(
                    parts.iter().map(|part| Word { key: (*part).into(), span: span.clone() }),
                );
            }
            None if is_known => words.push(Word { key: whole, span }),
            None => words.extend(humps(letters, span.start)),
        }
    }
    words
}

/// `RegSkew` has two.
fn humps(letters: &str, offset: usize) -> Vec<Word> {
    let mut starts = vec![0];
    for ((_, before), (place, own)) in letters.char_indices().zip(letters.char_indices().skip(1)) {
        if before.is_lowercase() && own.is_uppercase() {
            starts.push(place);
        }
    }
    starts.push(letters.len());
    let word = |ends: &[usize]| Word {
        key: key(&letters[ends[0]..ends[1]]),
        span: offset + ends[0]..offset + ends[1],
    };
    starts.windows(2).map(word).collect()
}

/// The name within a header such as `Q_01234` or "Alder peak".
pub(crate) fn label_of(header: &str) -> Option<String> {
    Heading::of(header).label
}

/// As `Parameter` or `Stage_ft`: something that is measured or listed, rather than a station.
pub(crate) fn names_a_quantity(header: &str) -> bool {
    let heading = Heading::of(header);
    heading.label.is_none()
        && (heading.statistic().is_some()
            || heading.has_any(&[Sense::Other, Sense::Level, Sense::Unit]))
}

#[cfg(test)]
mod tests {
    use super::Statistic::*;
    use super::*;

    #[test]
    fn the_whole_header_says_what_a_flow_is() {
        for (header, statistic) in [
            ("Discharge (max)", Some(Maximum)),
            ("Discharge (mean)", Some(Mean)),
            ("Peak (daily)", Some(DailyMaximum)),
            ("Caudal máximo instantáneo", Some(InstantaneousMaximum)),
            ("Jahreshöchstabfluss", Some(Maximum)),
            ("Vazão média (m³/s)", Some(Mean)),
            ("Portata al colmo", Some(InstantaneousMaximum)),
            ("Qm3_s", Some(Plain)),
            ("QMIN", Some(Least)),
            ("Instantaneous", Some(Maximum)),
            ("H_max", None),
            ("Peak (ft)", None),
            ("Peak code", None),
            ("100-year flood", None),
            ("year_last_pk", None),
        ] {
            assert_eq!(Heading::of(header).statistic(), statistic, "{header}");
        }
    }

    #[test]
    fn units_and_names_are_taken_out() {
        let heading = Heading::of("Discharge, in thousands of cubic feet per second");
        assert_eq!((heading.unit, heading.label), (Some(FlowUnit::ThousandCubicFeet), None));
        for header in ["Mill Creek at Day Road peak", "Flow (Mill Creek at Day Road) [m3/s]"] {
            assert_eq!(label_of(header).unwrap(), "Mill Creek at Day Road");
        }
    }
}
