//! Counts, lists and suggestions as they stand in sentences.

/// "1 station" or "2 stations".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The first few of a list, and how many more there are.
pub fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 5;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join("; ");
    if more > 0 { format!("{shown}; and {more} more") } else { shown }
}

/// With a space for each control character but the line break.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// Years in order, as in "1950-1980, 1983".
pub fn year_runs(years: &[i32]) -> String {
    let text = |run: &[i32]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    Vec::from_iter(years.chunk_by(|a, b| a + 1 == *b).map(text)).join(", ")
}

/// The name that `typed` is most likely a misspelling of.
pub fn closest<'a>(typed: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let mut best = None;
    let mut best_likeness = 0.6;
    for name in names.into_iter().filter(|name| name.len() < 200) {
        let likeness = strsim::normalized_damerau_levenshtein(&typed, &name.to_lowercase());
        if likeness >= best_likeness {
            best = Some(name);
            best_likeness = likeness;
        }
    }
    best
}
