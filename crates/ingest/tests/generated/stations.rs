//! Lays a table of places and skews out in random ways.

use rand::RngExt;

use super::gauges::{Gauge, ids};
use super::style::{Column, Grid, Style, grid_of};

/// The shape's name, the gauges as they should be read, and the cells.
pub(crate) fn lay_out(style: &mut Style) -> (&'static str, Vec<Gauge>, Grid) {
    let count = style.random.random_range(5..25);
    let middle = style.pick(&[(-90, 33), (11, 47), (-70, -33), (148, -27)]);
    let mut gauges = Vec::new();
    for id in ids(style, count) {
        // In whole hundredths of a degree, which are whole seconds too.
        let mut degrees =
            |middle: i32| f64::from(100 * middle + style.random.random_range(-150..150)) / 100.0;
        let place = Some((degrees(middle.0), degrees(middle.1)));
        let skew = Some(f64::from(style.random.random_range(-120..120)) / 100.0);
        gauges.push(Gauge { id, place, skew, ..Gauge::default() });
    }
    let skews = |style: &Style, factor: f64| {
        Vec::from_iter(gauges.iter().map(|gauge| style.number(gauge.skew.unwrap() * factor, 2)))
    };
    let mut columns = vec![Column::new(
        style.pick(style.language.id),
        gauges.iter().map(|gauge| gauge.id.clone()),
    )];
    let form = style.random.random_range(0..8);
    for axis in if style.chance(0.5) { [0, 1] } else { [1, 0] } {
        let values =
            Vec::from_iter(gauges.iter().map(|gauge| <[f64; 2]>::from(gauge.place.unwrap())[axis]));
        columns.extend(coordinate(style, axis, &values, form));
    }
    let own = style.pick(style.language.skew);
    let rival = style.pick(&[
        "",
        "",
        "",
        "Skew (regional)",
        "Weighted skew",
        "Generalized skew",
        "Skew MSE",
        "Skew (other)",
    ]);
    if !rival.is_empty() {
        let factor = if rival.ends_with("MSE") { 0.0 } else { 0.3 };
        columns.push(Column::new(rival, skews(style, factor)));
    }
    columns.push(Column::new(own, skews(style, 1.0)));
    if style.chance(0.3) {
        columns.push(Column::new(
            "Start year",
            (0..count).map(|row| (1950 + row * 7 % 13).to_string()),
        ));
        columns.push(Column::new(
            "Max flow (cfs)",
            (0..count).map(|row| (900 + row * 371).to_string()),
        ));
    }
    let mut grid = grid_of(&columns);
    if style.chance(0.3) {
        for label in &style.language.summaries[..2] {
            let filler = if style.chance(0.5) { "" } else { "12" };
            let mut row = vec![filler.to_owned(); columns.len()];
            row[0] = (*label).to_owned();
            row[columns.len() - 1] = style.number(0.25, 2);
            grid.push(row);
        }
    }
    ("stations", gauges, grid)
}

fn coordinate(style: &Style, axis: usize, values: &[f64], form: u32) -> Vec<Column> {
    let name = style.language.degrees[axis];
    let side = [["E", "W"], ["N", "S"]][axis][usize::from(values[0] < 0.0)];
    let sign = if values[0] < 0.0 { "-" } else { "" };
    let parts = |value: &f64| {
        let seconds = (value.abs() * 3600.0).round() as u32;
        [seconds / 3600, seconds / 60 % 60, seconds % 60]
    };
    let whole = |header: &str, form: &dyn Fn([u32; 3]) -> String| {
        Column::new(header, values.iter().map(parts).map(form))
    };
    let part = |upper: &str, lower: &str, form: &dyn Fn([u32; 3]) -> String| Column {
        header: [upper.into(), lower.into()],
        ..whole("", form)
    };
    match form {
        0 => vec![Column::new(
            &format!("{name} (°{side})"),
            values.iter().map(|value| style.number(value.abs(), 2)),
        )],
        1 => vec![whole(name, &|[d, m, s]| format!("{d}°{m:02}'{s:02}″{side}"))],
        2 => vec![whole(name, &|[d, m, s]| format!("{sign}{d:03}{m:02}{s:02}"))],
        3 => vec![
            part(name, "deg", &|[d, ..]| format!("{sign}{d}")),
            part("", "min", &|[_, m, _]| m.to_string()),
            part("", "sec", &|[.., s]| s.to_string()),
        ],
        4 => vec![
            whole(&format!("{name} deg"), &|[d, ..]| d.to_string()),
            whole(&format!("{name} min"), &|[_, m, _]| m.to_string()),
            whole(&format!("{name} sec"), &|[.., s]| s.to_string()),
            whole(["E/W", "N/S"][axis], &|_| side.to_owned()),
        ],
        _ => vec![Column::new(name, values.iter().map(|&value| style.number(value, 2)))],
    }
}
