//! Tells the rows of data from the titles, totals and footnotes among them.

use super::heading::Heading;
use super::sample::{is_date, is_year, looks_measured};
use crate::Sheet;
use crate::cells::date::small_number;
use crate::cells::{is_missing, key, unaccented};
use crate::sheet::Row;

/// These never name a gauge or a year.
const SUMMARIES: &str = "total totals totale totaux grandtotal subtotal sum suma soma somme summe somma \
    gesamt overall mean average avg median media promedio moyenne mediana mediane mittel mittelwert \
    count min max minimum maximum minimo maximo minima maxima massimo massima stddev stdev std \
    standarddeviation variance skew skewness kurtosis desviacion desviacionestandar desviopadrao \
    ecarttype standardabweichung deviazionestandard devst devstd desvest desvpad \
    statistics summary";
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

impl<'a> OtherRow<'a> {
    fn new(row: Row<'a>, label: &'a str) -> Self {
        Self { row, label, is_doubtful: false }
    }
}

enum Verdict<'a> {
    Data,
    Other(OtherRow<'a>),
    /// No data if no data follow it.
    SurelyIfBelow(OtherRow<'a>),
    /// The same, if it also follows a gap or another such row.
    IfBelow(OtherRow<'a>),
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
                Verdict::SurelyIfBelow(other) => {
                    tail.push(other);
                    is_set_apart = true;
                }
                Verdict::IfBelow(other) => {
                    is_set_apart |= follows_gap;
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

    /// Where a table of floods by their return periods starts, below the peaks.
    pub(super) fn start_of_design_floods(&self, rows: &[Row]) -> Option<usize> {
        const NAMES: [&str; 6] =
            ["return", "recurrence", "aep", "exceedance", "probability", "prob"];
        let time = self.time.filter(|_| !self.is_by_day)?;
        let is_header = |row: &Row| {
            row.filled().nth(1).is_some()
                && !row.cells().any(looks_measured)
                && row
                    .filled()
                    .any(|cell| NAMES.iter().any(|name| Heading::of(cell).has_word(name)))
        };
        let start = rows.iter().position(is_header)?;
        let times = |rows: &[Row]| rows.iter().filter(|row| self.is_a_time(row.cell(time))).count();
        // The 2000-year flood looks like a year.
        (times(&rows[..start]) > 1 && times(&rows[start..]) <= 1).then_some(start)
    }

    /// The rows that are no data in a later part of a long text.
    pub(crate) fn late_rows(&self, sheet: &Sheet, is_last: bool) -> Vec<(usize, String)> {
        let rows: Vec<Row> = sheet.rows().filter(|row| !row.is_comment()).collect();
        let others = self.other_rows(&rows, is_last);
        others.iter().map(|other| (other.row.index, other.label.to_owned())).collect()
    }

    fn verdict<'a>(&self, row: Row<'a>) -> Verdict<'a> {
        let Some(first) = row.filled().next().filter(|_| self.width > 1) else {
            return Verdict::Data;
        };
        let time = self.time.map_or("", |column| row.cell(column));
        let id = self.id.map_or("", |column| row.cell(column));
        let labels = [first, id, time];
        let is_lone = row.filled().nth(1).is_none();
        if is_span_of_years(time) {
            return Verdict::SurelyIfBelow(OtherRow { row, label: time, is_doubtful: true });
        }
        let is_plain = labels.into_iter().all(is_bare_number);
        if !is_lone && is_plain && (time != first || looks_measured(first)) {
            return Verdict::Data;
        }
        let has_place = self.place.is_some_and(|column| looks_measured(row.cell(column)));
        if let Some(label) = labels.into_iter().find(|label| says_total(label)) {
            let is_gauge = has_place && !is_lone && !is_among(label, SUMMARIES);
            return if is_gauge {
                Verdict::Data
            } else {
                Verdict::Other(OtherRow::new(row, label))
            };
        }
        if self.is_a_time(time) {
            return Verdict::Data;
        }
        if let Some(label) = labels.into_iter().find(|label| is_among(label, SUMMARIES)) {
            let other = OtherRow::new(row, label);
            return if has_place { Verdict::SurelyIfBelow(other) } else { Verdict::Other(other) };
        }
        let other = OtherRow::new(row, first);
        if !is_lone {
            let lacks_time = self.time.is_some() && time.is_empty() && !has_place;
            return match self.verdict_by_values(other, first == time) {
                Verdict::Data if lacks_time && !is_bare_number(first) => Verdict::IfBelow(other),
                verdict => verdict,
            };
        }
        // A lone id is a station of which nothing is known, and a lone flow has lost its year.
        let is_value =
            is_bare_number(first) && (first != time || first.len() < 5 && !self.is_by_day);
        if is_value || is_missing(first) { Verdict::Data } else { Verdict::Other(other) }
    }

    fn is_a_time(&self, cell: &str) -> bool {
        if self.is_by_day {
            small_number(cell, 31).is_some()
        } else {
            is_year(cell) || is_date(cell)
        }
    }

    /// For a row whose first cell, the label of `other`, is no known word.
    fn verdict_by_values<'a>(&self, other: OtherRow<'a>, stands_for_time: bool) -> Verdict<'a> {
        let label = other.label;
        if label.ends_with([':', '=']) {
            return Verdict::Other(other);
        }
        let values = || self.numbers.iter().map(|&column| other.row.cell(column));
        let has_numbers = values().any(|cell| cell != label && looks_measured(cell));
        let is_short_summary = is_among(label, SHORT_SUMMARIES);
        let is_words = !looks_measured(label);
        if stands_for_time && is_words && !is_missing(label) {
            // "l985" and "circa 1900" are slips in the data.
            let has_year =
                label.as_bytes().windows(3).any(|three| three.iter().all(u8::is_ascii_digit));
            let other = OtherRow { is_doubtful: has_numbers && !is_short_summary, ..other };
            return if has_year && has_numbers {
                Verdict::IfBelow(other)
            } else {
                Verdict::Other(other)
            };
        }
        let is_all_words = is_words && !has_numbers;
        if is_all_words && values().any(|cell| !is_missing(cell)) {
            Verdict::SurelyIfBelow(other)
        } else if is_all_words && label.contains(' ') || is_short_summary {
            Verdict::IfBelow(other)
        } else {
            Verdict::Data
        }
    }
}

/// As 1981-2005, which labels a figure for the whole record.
fn is_span_of_years(cell: &str) -> bool {
    let Some((first, last)) = cell.split_once(['-', '–']).filter(|_| cell.len() < 12) else {
        return false;
    };
    match (first.parse::<u16>(), last.parse::<u16>()) {
        (Ok(first @ 1500..=2200), Ok(last @ 1500..=2200)) => last > first + 1,
        _ => false,
    }
}

/// An empty cell counts, and so does an id such as 05BB001.
fn is_bare_number(cell: &str) -> bool {
    cell.is_empty() || cell.bytes().any(|byte| byte.is_ascii_digit()) && !cell.contains(' ')
}
