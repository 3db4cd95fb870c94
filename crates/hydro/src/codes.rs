//! USGS peak qualification codes, as characters or as the Water Data API's words.

use crate::Codes;

const MEANINGS: [(char, &str, Codes); 8] = [
    ('3', "DAMFAILURE", Codes::DAM_FAILURE),
    ('4', "LESSTHAN", Codes::LESS_THAN),
    ('5', "UNKNOWNREGULATION", Codes::MAYBE_REGULATED),
    ('6', "REGULATED", Codes::REGULATED),
    ('7', "HISTORIC", Codes::HISTORIC),
    ('8', "GREATERTHAN", Codes::GREATER_THAN),
    ('C', "URBAN", Codes::URBAN),
    ('O', "OPPORTUNISTIC", Codes::OPPORTUNISTIC),
];

/// Codes that change nothing in an analysis.
const HARMLESS_CHARACTERS: &str = "0129ABDEFR";
const HARMLESS_WORDS: [&str; 26] = [
    "MAXDAILYMEAN",
    "ESTIMATED",
    "EVENT",
    "YEARUNKNOWN",
    "MONTHUNKNOWN",
    "DAYUNKNOWN",
    "OTHERAGENCY",
    "REVISED",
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

/// The codes of a cell, separated or run together, and the first word that is no code.
pub fn parse(cell: &str, is_missing: fn(&str) -> bool) -> (Codes, Option<&str>) {
    let mut codes = Codes::default();
    let mut unknown = None;
    let words = cell.split(|c: char| !c.is_alphanumeric() && c != '_');
    for word in words.filter(|word| !is_missing(word)) {
        let upper = word.to_uppercase();
        let run = upper.replace("BM", "B").replace("BD", "B");
        if let Some(&(.., code)) = MEANINGS.iter().find(|meaning| meaning.1 == upper) {
            codes = codes | code;
        } else if is_run(&run) {
            for &(.., code) in MEANINGS.iter().filter(|meaning| run.contains(meaning.0)) {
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
    let is_code =
        |c: char| HARMLESS_CHARACTERS.contains(c) || MEANINGS.iter().any(|meaning| meaning.0 == c);
    let has_digit = text.contains(|c: char| c.is_ascii_digit());
    text.chars().all(is_code) && (has_digit || text.len() < 3 || text.bytes().is_sorted())
}

/// As a card holds them, run together.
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
        for cell in ["6,7", "2,6,7,Bd", "67Bm", "6; 7", "HISTORIC,REGULATED,ESTIMATED"] {
            assert_eq!(parse(cell), (Codes::REGULATED | Codes::HISTORIC, None), "{cell}");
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
