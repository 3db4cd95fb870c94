//! The patterns of a layout: `*` is any text, `?` any character, and braces hold the part to take.

use regex_lite::{Regex, RegexBuilder};

/// Letter case does not count, nor does the space after a colon.
#[derive(Debug, Clone)]
pub(crate) struct Pattern(Option<Regex>);

impl Pattern {
    /// One that is too long, or whose braces do not pair, matches nothing.
    pub(crate) fn new(pattern: &str) -> Self {
        let mut expression = String::from("^");
        for c in pattern.replace("{}", "{*}").chars() {
            match c {
                '*' => expression += ".*?",
                '?' => expression += ".",
                '{' => expression += "(",
                '}' => expression += ")",
                ' ' if expression.ends_with([':', '=']) => expression += " ?",
                _ => expression += &regex_lite::escape(c.encode_utf8(&mut [0; 4])),
            }
        }
        expression += "$";
        Self(RegexBuilder::new(&expression).case_insensitive(true).size_limit(1 << 16).build().ok())
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.0.is_some()
    }

    /// The part in braces, or all of the text if the pattern has none.
    pub(crate) fn take<'a>(&self, text: &'a str) -> Option<&'a str> {
        let found = self.0.as_ref()?.captures(text)?;
        Some(found.get(1).or(found.get(0))?.as_str().trim())
    }
}

/// Whether `text` is `name`, or fits it as a pattern.
pub(crate) fn is_named(text: &str, name: &str) -> bool {
    text == name
        || text.len() == name.len() && text.to_lowercase() == name.to_lowercase()
        || name.contains(['*', '?']) && Pattern::new(name).take(text).is_some()
}

/// A pattern for a text as it stands.
pub(crate) fn literal(text: &str) -> String {
    text.replace(['*', '{', '}'], "?")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_takes_the_part_in_braces() {
        assert_eq!(Pattern::new("Latitude*: {}").take("LATITUDE (DD):48.25"), Some("48.25"));
        assert_eq!(Pattern::new("* ({})").take("Alder (upper) Creek"), None);
        assert_eq!(Pattern::new("{??}_*").take("ab_c_d"), Some("ab"));
        assert!(!Pattern::new("id {").is_sound());
        assert!(is_named("7_00060_00003", "*_00060_00003") && !is_named("a.b", "a_b"));
    }
}
