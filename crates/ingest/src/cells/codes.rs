//! USGS peak qualification codes, as characters or as the Water Data API's words.

use skewmap_hydro::Codes;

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
const HARMLESS_WORDS: [&str; 13] = [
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
];

/// The codes of a cell, separated or run together, and the first word that is no code.
pub(crate) fn parse(cell: &str) -> (Codes, Option<&str>) {
    let (mut codes, mut unknown) = (Codes::default(), None);
    for word in cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !super::is_missing(word)) {
        let upper = word.to_uppercase();
        let run = upper.replace("BM", "B");
        let is_run = run.chars().all(|c| {
            HARMLESS_CHARACTERS.contains(c) || MEANINGS.iter().any(|meaning| meaning.0 == c)
        });
        let mut meant = MEANINGS
            .iter()
            .filter(|&&(c, name, _)| name == upper || is_run && run.contains(c))
            .peekable();
        if meant.peek().is_none() && !is_run && !HARMLESS_WORDS.contains(&upper.as_str()) {
            unknown = unknown.or(Some(word));
        }
        codes = meant.fold(codes, |codes, meaning| codes | meaning.2);
    }
    (codes, unknown)
}

/// As a card holds them, run together.
pub(crate) fn written(codes: Codes) -> String {
    MEANINGS.iter().filter(|meaning| codes.has(meaning.2)).map(|meaning| meaning.0).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_are_read_in_every_spelling() {
        for cell in ["6,7", "2,6,7,Bd", "67Bm", "6; 7", "HISTORIC,REGULATED,ESTIMATED"] {
            assert_eq!(parse(cell), (Codes::REGULATED | Codes::HISTORIC, None), "{cell}");
        }
        assert_eq!(parse("ICE"), (Codes::default(), Some("ICE")));
    }
}
