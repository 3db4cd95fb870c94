//! Counts, lists, ranges and equations as they stand in sentences.

use skewmap_study::{Comparison, Equation};
use skewmap_text::short;

/// As in "-0.065 + 0.120 log(area_km2)".
pub(crate) fn equation_text(equation: &Equation) -> String {
    let mut text = short(equation.coefficients[0].value);
    for slope in &equation.coefficients[1..] {
        let sign = if slope.value < 0.0 { '-' } else { '+' };
        text += &format!(" {sign} {} {}", short(slope.value.abs()), slope.term);
    }
    text
}

/// A method's or a candidate's name in words: "idw-by-region" is "Inverse distance, by region".
pub(crate) fn method_title(name: &str) -> String {
    const STARTS: [(&str, &str); 11] = [
        ("idw", "Inverse distance"),
        ("spline", "Thin-plate spline"),
        ("radius-mean", "Mean within a radius"),
        ("quadrangle", "Mean by quadrangle"),
        ("regional-means", "Regional means"),
        ("mean", "Mean"),
        ("ols", "Ordinary least squares"),
        ("wls", "Weighted least squares"),
        ("bgls", "Bayesian WLS/GLS"),
        ("kriging", "Kriging"),
        ("reference", "The reference map"),
    ];
    let Some((rest, title)) =
        STARTS.iter().find_map(|(start, title)| Some((name.strip_prefix(start)?, title)))
    else {
        return name.to_owned();
    };
    let rest = rest
        .replace("by-", "by ")
        .replace("station-skews", "of station skews")
        .replace("covariates", "with covariates");
    format!("{title}{}", rest.replace('-', ", "))
}

/// A sentence with the candidates' short names in words, unless they are words already or follow a flag.
pub(crate) fn with_method_titles(sentence: &str, comparison: &Comparison) -> String {
    let mut words: Vec<String> = Vec::new();
    for word in sentence.split(' ') {
        let name = word.trim_matches(|letter: char| !letter.is_alphanumeric());
        let is_short_name = comparison.candidates.iter().any(|candidate| candidate.name == name)
            && !["mean", "kriging", "spline", "reference"].contains(&name)
            && words.last().is_none_or(|last| last != "--adopt");
        let in_words =
            is_short_name.then(|| word.replace(name, &format!("“{}”", method_title(name))));
        words.push(in_words.unwrap_or_else(|| word.to_owned()));
    }
    words.join(" ")
}
