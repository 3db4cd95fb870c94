//! A study as the terminal shows it.

use skewmap_text::printable;
use skewmap_ungauged::DESIGN_PERIOD;

use crate::results::{Candidate, FloodStudy, Study};

/// The width of a figure such as -0.1234.
const FIGURE_WIDTH: usize = 7;
const TITLES: [&str; 7] =
    ["fitted", "mpress", "split", "corrected", "other_years", "difference", "std_error"];

pub(super) fn text(study: &Study) -> String {
    let width = study.candidates.iter().map(|candidate| candidate.name.len()).max().unwrap_or(0);
    let adopted = study.candidates.iter().find(|candidate| candidate.adopted);
    let is_known =
        |column: &usize| adopted.is_some_and(|adopted| adopted.figures()[*column].is_some());
    let columns: Vec<usize> = (0..TITLES.len()).filter(is_known).collect();
    let cells_of = |candidate: &Candidate| {
        candidate.figures().map(|figure| figure.map_or("-".into(), |value| format!("{value:.4}")))
    };
    let mut widths = TITLES.map(|title| title.len().max(FIGURE_WIDTH));
    for cells in study.candidates.iter().map(cells_of) {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = cell.len().max(*width);
        }
    }
    let line = |mark: char, name: &str, cells: [String; TITLES.len()]| {
        let mut line = format!("{mark} {name:width$}");
        for &column in &columns {
            line += &format!("  {:>1$}", cells[column], widths[column]);
        }
        line + "\n"
    };
    let mut text = line(' ', "method", TITLES.map(str::to_owned));
    for candidate in &study.candidates {
        text +=
            &line(if candidate.adopted { '*' } else { ' ' }, &candidate.name, cells_of(candidate));
    }
    text.push('\n');
    for remark in &study.remarks {
        text += &format!("{remark}\n");
    }
    text += &format!("Adopted: {}\n", study.reason);
    text + &study.floods.as_ref().map(flood_text).unwrap_or_default()
}

fn flood_text(floods: &FloodStudy) -> String {
    let mut text =
        String::from("\nThe logarithm of the 100-year flood, at each gauge from the others:\n");
    text += "  method      rmse   alone  same_years  other_years  coverage  sp_pct\n";
    let cell = |value: Option<f64>, decimals: usize| {
        value.map_or("-".into(), |value| format!("{value:.decimals$}"))
    };
    for score in &floods.methods {
        text += &format!(
            "{} {:9}  {:>5}  {:>6}  {:>10}  {:>11}  {:>8}  {:>6}\n",
            if score.adopted { '*' } else { ' ' },
            score.method,
            cell(score.rmse, 3),
            cell(score.rmse_alone, 3),
            cell(score.rmse_same_years, 3),
            cell(score.rmse_other_years, 3),
            cell(score.coverage, 2),
            cell(score.sp_pct, 0)
        );
    }
    text.push('\n');
    for equation in floods.equations.iter().filter(|own| own.return_period == DESIGN_PERIOD) {
        let name = equation
            .region
            .as_ref()
            .map_or(equation.method.clone(), |own| format!("region {own:?}"));
        let line = format!("{name}: {}; Sp {}%", equation.text, cell(equation.sp_pct, 0));
        text += &format!("{}\n", printable(&line));
    }
    text
}
