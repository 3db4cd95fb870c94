//! Measures, cuts and wraps text. Widths are in units of the text's size.

use crate::fonts::advance;

pub(crate) fn text_width(text: &str) -> f64 {
    text.chars().map(advance).sum()
}

/// A text cut to so many characters.
pub(crate) fn cut(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.to_owned()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

/// A text in at most `most` lines, each up to `width`. A word that is longer than a line is broken,
/// and so is Chinese, which has no spaces.
pub(crate) fn wrapped(text: &str, width: f64, most: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    let mut used = 0.0;
    for word in text.split_whitespace() {
        let wide = text_width(word);
        if !line.is_empty() && used + advance(' ') + wide > width && wide <= width {
            lines.push(std::mem::take(&mut line));
            used = 0.0;
        }
        let space = (!line.is_empty()).then_some(' ');
        for letter in space.into_iter().chain(word.chars()) {
            if !line.is_empty() && used + advance(letter) > width {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line.push(letter);
            used += advance(letter);
        }
    }
    lines.extend(Some(line).filter(|line| !line.is_empty()));
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1].pop();
        lines[most - 1].push('…');
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_are_those_of_the_font() {
        // DejaVu Sans gives each digit 1303 of its 2048 units.
        assert!((text_width("2026") - 4.0 * 1303.0 / 2048.0).abs() < 1e-3);
    }

    #[test]
    fn lines_break_at_spaces_and_else_where_they_must() {
        assert_eq!(wrapped("11 22 33 4444444", 3.3, 9), ["11 22", "33 44", "44444"]);
        assert_eq!(wrapped("11 22 33", 1.5, 2), ["11", "2…"]);
    }
}
