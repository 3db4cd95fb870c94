//! Numbers for people, and as the cells of tables.

use serde_json::Value;

/// A number for people: three decimals, or four significant digits where it is very large or small.
pub fn short(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => "n/a".to_owned(),
        size if size != 0.0 && !(1e-4..1e9).contains(&size) => format!("{value:.2e}"),
        size if size >= 1000.0 => format!("{value:.0}"),
        size if size >= 100.0 => format!("{value:.1}"),
        size if size >= 0.01 || size == 0.0 => format!("{:.3}", value + 0.0),
        _ => format!("{value:.4}"),
    }
}

/// As in "-0.200 to 0.450", or one number where the two read alike.
pub fn range_text((min, max): (f32, f32)) -> String {
    let min = short(min.into());
    let max = short(max.into());
    if min == max { min } else { format!("{min} to {max}") }
}

/// As in "140 km" or "2.500 miles".
pub fn length_text(length: f64, unit: &str) -> String {
    if length < 10.0 { format!("{} {unit}", short(length)) } else { format!("{length:.0} {unit}") }
}

/// A share, as in "90%" or "0.2%".
pub fn percent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 4))
}

/// None for NaN and the infinities.
pub fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// A cell that is null unless the value is finite, and has no decimal point if it is whole.
pub fn number(value: impl Into<Option<f64>>) -> Value {
    match value.into() {
        Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => (whole as i64).into(),
        other => other.into(),
    }
}

/// The same, rounded to so many significant digits.
pub fn significant(value: impl Into<Option<f64>>, digits: usize) -> Value {
    number(value.into().and_then(|value| format!("{value:.*e}", digits - 1).parse().ok()))
}
