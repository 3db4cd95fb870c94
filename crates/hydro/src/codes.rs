//! USGS peak qualification codes, as characters or as the Water Data API's words.

use std::collections::BTreeSet;

use crate::Codes;

const MEANINGS: [(char, &str, Codes); 9] = [
    ('1', "MAXDAILYMEAN", Codes::DAILY_MEAN),
    ('3', "DAMFAILURE", Codes::DAM_FAILURE),
    ('4', "LESSTHAN", Codes::LESS_THAN),
    ('5', "UNKNOWNREGULATION", Codes::MAYBE_REGULATED),
    ('6', "REGULATED", Codes::REGULATED),
    ('7', "HISTORIC", Codes::HISTORIC),
    ('8', "GREATERTHAN", Codes::GREATER_THAN),
    ('C', "URBAN", Codes::URBAN),
    ('O', "OPPORTUNISTIC", Codes::OPPORTUNISTIC),
];

/// Codes that change nothing in an analysis, and are kept only to be shown.
const REMARKS: [(char, &str, Codes); 9] = [
    ('2', "ESTIMATED", Codes(1 << 16)),
    ('9', "EVENT", Codes(1 << 17)),
    ('A', "YEARUNKNOWN", Codes(1 << 18)),
    ('B', "MONTHUNKNOWN", Codes(1 << 19)),
    ('B', "DAYUNKNOWN", Codes(1 << 19)),
    ('D', "D", Codes(1 << 20)),
    ('E', "E", Codes(1 << 21)),
    ('F', "OTHERAGENCY", Codes(1 << 22)),
    ('R', "REVISED", Codes(1 << 23)),
];

/// Words on a gauge height or a day's flow.
const HARMLESS_WORDS: [&str; 18] = [
    "GHNOTASSCPKQ",
    "NOTMAXGH",
    "BACKWATER",
    "DIFFDATUM",
    "DATUMCHANGE",
    "PARTIAL_RECORD",
    "BLWMIN",
    "DEBRIS",
    "ICE",
    "DRY",
    "ZEROFLOW",
    "EQUIP",
    "TEST",
    "UNAVAIL",
    "DISCONTINUED",
    "FORCEINTERPOLATION",
    "RATINGDEV",
    "FLOOD",
];

fn all() -> impl Iterator<Item = &'static (char, &'static str, Codes)> {
    MEANINGS.iter().chain(&REMARKS)
}

/// The codes of a cell, separated or run together, and the first word that is no code.
pub fn parse(cell: &str, is_missing: fn(&str) -> bool) -> (Codes, Option<&str>) {
    let mut codes = Codes::default();
    let mut unknown = None;
    let words = cell.split(|c: char| !c.is_alphanumeric() && c != '_');
    for word in words.filter(|word| !is_missing(word)) {
        let upper = word.to_uppercase();
        let run = upper.replace("BM", "B").replace("BD", "B");
        if let Some(&(.., code)) = all().find(|meaning| meaning.1 == upper) {
            codes = codes | code;
        } else if is_run(&run) {
            for &(.., code) in all().filter(|meaning| run.contains(meaning.0)) {
                codes = codes | code;
            }
        } else if !HARMLESS_WORDS.contains(&upper.as_str()) {
            unknown = unknown.or(Some(word));
        }
    }
    (codes, unknown)
}

/// Codes that are run together come once each, and in order. That tells them from a word such as
/// RECORD, whose letters are all codes too.
fn is_run(text: &str) -> bool {
    let is_code = |c: char| c == '0' || all().any(|meaning| meaning.0 == c);
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    text.chars().all(is_code) && (has_digit || text.len() < 3 || text.bytes().is_sorted())
}

/// For people, as in `2, 7, B`.
pub fn shown(codes: Codes) -> String {
    let own = all().filter(|meaning| codes.has(meaning.2));
    let characters: BTreeSet<String> = own.map(|meaning| meaning.0.to_string()).collect();
    Vec::from_iter(characters).join(", ")
}

/// Those that bear on an analysis, run together as a card holds them.
pub fn written(codes: Codes) -> String {
    MEANINGS.iter().filter(|meaning| codes.has(meaning.2)).map(|meaning| meaning.0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(cell: &str) -> (Codes, Option<&str>) {
        super::parse(cell, str::is_empty)
    }

    #[test]
    fn codes_are_read_in_every_spelling() {
        for (cell, all) in [
            ("6,7", "6, 7"),
            ("2,6,7,Bd", "2, 6, 7, B"),
            ("67Bm", "6, 7, B"),
            ("6; 7", "6, 7"),
            ("HISTORIC,REGULATED,ESTIMATED", "2, 6, 7"),
        ] {
            let (codes, unknown) = parse(cell);
            assert_eq!((written(codes), shown(codes), unknown), ("67".into(), all.into(), None));
        }
    }

    #[test]
    fn a_word_is_not_split_into_codes() {
        assert_eq!(parse("PARTIAL_RECORD,ICE"), (Codes::default(), None));
        for word in ["RECORD", "Record", "CODE", "BROAD_CREST"] {
            assert_eq!(parse(word), (Codes::default(), Some(word)));
        }
    }
}
