//! Tells the rows of data from the titles, totals and footnotes among them.

use super::sample::{is_date, is_year, looks_measured};
use crate::cells::date::small_number;
use crate::cells::{is_missing, key, unaccented};
use crate::sheet::Row;

/// These never name a gauge or a year.
const SUMMARIES: &str = "total totals totale totaux grandtotal subtotal sum suma soma somme summe somma \
    gesamt overall mean average avg median media promedio moyenne mediana mediane mittel mittelwert \
    count min max minimum maximum minimo maximo minima maxima massimo massima stddev stdev std \
    standarddeviation variance skew skewness kurtosis desviacion desviacionestandar desviopadrao \
    ecarttype standardabweichung deviazionestandard statistics summary";
/// These may name a gauge, unless they stand with the others below the table.
const SHORT_SUMMARIES: &str = "n sd cv cs var se range all";

/// The columns that tell what a row is, as far as they are known before the rows are sorted.
#[derive(Default)]
pub(crate) struct RowRule {
    pub(super) id: Option<usize>,
    pub(super) time: Option<usize>,
    /// Whether the time is only a day of the month.
    pub(super) is_by_day: bool,
    pub(super) place: Option<usize>,
    /// Those that hold a number in most rows, but for the id.
    pub(super) numbers: Vec<usize>,
    pub(super) width: usize,
}

/// A row that is no data, and the cell that shows it.
#[derive(Clone, Copy)]
pub(super) struct OtherRow<'a> {
    pub(super) row: Row<'a>,
    pub(super) label: &'a str,
    /// Whether it has numbers under a label that is not known.
    pub(super) is_doubtful: bool,
}

enum Verdict<'a> {
    Data,
    Other(OtherRow<'a>),
    /// No data if it stands below the table; and whether it is a summary for sure there.
    IfBelow(OtherRow<'a>, bool),
}

fn is_among(label: &str, words: &str) -> bool {
    let key = key(label);
    words.split_whitespace().any(|word| word == key)
}

fn says_total(label: &str) -> bool {
    let lower = unaccented(label).to_lowercase();
    lower
        .split(|c: char| !c.is_alphanumeric())
        .any(|word| ["total", "totals", "subtotal"].contains(&word))
}

impl RowRule {
    /// In order. `reach_end` says whether the last of the rows is the table's.
    pub(super) fn other_rows<'a>(&self, rows: &[Row<'a>], reach_end: bool) -> Vec<OtherRow<'a>> {
        let mut others = Vec::new();
        // The rows since the last that was surely data.
        let mut tail = Vec::new();
        let mut is_set_apart = false;
        for (place, &row) in rows.iter().enumerate() {
            let follows_gap = place > 0 && row.number() > rows[place - 1].number() + 1;
            match self.verdict(row) {
                Verdict::Data => {
                    tail.clear();
                    is_set_apart = false;
                }
                Verdict::Other(other) => {
                    others.push(other);
                    is_set_apart = true;
                }
                Verdict::IfBelow(other, is_sure) => {
                    is_set_apart |= is_sure || follows_gap;
                    if is_set_apart {
                        tail.push(other);
                    }
                }
            }
        }
        if reach_end {
            others.append(&mut tail);
            others.sort_by_key(|other| other.row.index);
        }
        others
    }

    fn verdict<'a>(&self, row: Row<'a>) -> Verdict<'a> {
        let Some(first) = row.filled().next().filter(|_| self.width > 1) else {
            return Verdict::Data;
        };
        let has_digit = |text: &str| text.bytes().any(|byte| byte.is_ascii_digit());
        let time = self.time.map_or("", |column| row.cell(column));
        let id = self.id.map_or("", |column| row.cell(column));
        let is_lone = row.filled().nth(1).is_none();
        let is_bare_number = |text: &str| text.is_empty() || has_digit(text) && !text.contains(' ');
        if !is_lone
            && is_bare_number(first)
            && is_bare_number(id)
            && is_bare_number(time)
            && (time != first || looks_measured(first))
        {
            return Verdict::Data;
        }
        let other = |label, is_doubtful| OtherRow { row, label, is_doubtful };
        let is_timed = match self.is_by_day {
            true => small_number(time, 31).is_some(),
            false => is_year(time) || is_date(time),
        };
        let has_place = self.place.is_some_and(|column| looks_measured(row.cell(column)));
        let has_values = self
            .numbers
            .iter()
            .any(|&column| row.cell(column) != first && looks_measured(row.cell(column)));
        if let Some(label) = [first, id, time].into_iter().find(|label| says_total(label)) {
            return if is_lone || !has_place || is_among(label, SUMMARIES) {
                Verdict::Other(other(label, false))
            } else {
                Verdict::Data
            };
        }
        if is_timed {
            return Verdict::Data;
        }
        if let Some(label) = [first, id, time].into_iter().find(|label| is_among(label, SUMMARIES))
        {
            return if has_place {
                Verdict::IfBelow(other(label, false), true)
            } else {
                Verdict::Other(other(label, false))
            };
        }
        if is_lone {
            // A lone id is a station of which nothing is known, and a lone flow has lost its year.
            let is_value =
                is_bare_number(first) && (first != time || first.len() < 5 && !self.is_by_day);
            return if is_value || is_missing(first) {
                Verdict::Data
            } else {
                Verdict::Other(other(first, false))
            };
        }
        if first.ends_with([':', '=']) {
            return Verdict::Other(other(first, false));
        }
        if first == time && !looks_measured(first) && !is_missing(first) {
            // "l985" and "circa 1900" are slips in the data.
            let has_year =
                first.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
            let found = other(first, has_values && !is_among(first, SHORT_SUMMARIES));
            return if has_year && has_values {
                Verdict::IfBelow(found, false)
            } else {
                Verdict::Other(found)
            };
        }
        let has_words_for_numbers =
            self.numbers.iter().any(|&column| !is_missing(row.cell(column)));
        if !has_values && !looks_measured(first) && (has_words_for_numbers || first.contains(' ')) {
            return Verdict::IfBelow(other(first, false), has_words_for_numbers);
        }
        if is_among(first, SHORT_SUMMARIES) {
            return Verdict::IfBelow(other(first, false), false);
        }
        Verdict::Data
    }
}
