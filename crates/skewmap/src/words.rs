//! Counts, lists, ranges and equations as they stand in sentences.

use skewmap_report::short;
use skewmap_study::Equation;

/// "1 station" or "2 stations".
pub(crate) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The first few of a list, and how many more there are.
pub(crate) fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 5;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join("; ");
    if more > 0 { format!("{shown}; and {more} more") } else { shown }
}

pub(crate) fn range_text((min, max): (f32, f32)) -> String {
    let [min, max] = [min, max].map(|value| short(value.into()));
    if min == max { min } else { format!("{min} to {max}") }
}

/// As in "-0.065 + 0.120 log(area_km2)".
pub(crate) fn equation_text(equation: &Equation) -> String {
    let mut text = short(equation.coefficients[0].value);
    for slope in &equation.coefficients[1..] {
        let sign = if slope.value < 0.0 { '-' } else { '+' };
        text += &format!(" {sign} {} {}", short(slope.value.abs()), slope.term);
    }
    text
}
