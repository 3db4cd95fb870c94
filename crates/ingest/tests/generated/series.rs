//! Lays daily and monthly series out in random ways. Their maxima are the gauges' peaks.

use chrono::{Datelike, NaiveDate};
use rand::RngExt;

use super::gauges::{FILE_STEM, Gauge, with_peaks};
use super::style::{Column, Grid, Style, grid_of};

/// None where the flow is missing.
type Readings = Vec<(NaiveDate, Option<f64>)>;

/// The shape's name, the gauges as they should be read, and the cells.
pub(crate) fn lay_out(style: &mut Style) -> (&'static str, Vec<Gauge>, Grid) {
    let shape = style.pick(&[
        "daily",
        "daily",
        "monthly",
        "daily across",
        "months across",
        "days across",
        "a grid for each year",
    ]);
    let count = if shape == "daily across" || shape != "a grid for each year" && style.chance(0.3) {
        2
    } else {
        1
    };
    let mut gauges = with_peaks(style, count, 4..7);
    if count == 1 {
        gauges[0].id = FILE_STEM.into();
    }
    let is_monthly = shape.starts_with("month");
    let series: Vec<Readings> =
        gauges.iter_mut().map(|gauge| readings(style, gauge, is_monthly)).collect();
    let grid = match shape {
        "daily" | "monthly" => long(style, &gauges, &series),
        "daily across" => across(style, &gauges, &series),
        _ => spread(style, &gauges, &series, shape),
    };
    (shape, gauges, grid)
}

/// They start and end within a year, and may lack a summer. Such years are taken from the gauge.
fn readings(style: &mut Style, gauge: &mut Gauge, is_monthly: bool) -> Readings {
    let first = *gauge.peaks.keys().next().unwrap();
    let last = *gauge.peaks.keys().next_back().unwrap();
    let start = NaiveDate::from_ymd_opt(first - 1, style.pick(&[10, 10, 3, 6]), 1).unwrap();
    let end = NaiveDate::from_ymd_opt(last, style.pick(&[9, 12]), 30).unwrap();
    let broken = style.chance(0.4).then_some(first + 1);
    let mut readings = Readings::new();
    for date in start
        .iter_days()
        .take_while(|date| *date <= end)
        .filter(|date| !is_monthly || date.day() == 1)
    {
        let year = date.year() + i32::from(date.month() >= 10);
        // The flows of a part year are the largest of all, so that they show if they are used.
        let peak = gauge.peaks.get(&year).copied().unwrap_or(50_000.0);
        let is_the_day = date.day() == 1 && date.month() == year as u32 % 12 + 1;
        let flow = if is_the_day {
            peak
        } else {
            (peak * style.random.random_range(0.1..8.0)).round() / 10.0
        };
        let is_lost = Some(year) == broken && (5..=8).contains(&date.month());
        readings.push((date, (!is_lost).then_some(flow)));
    }
    gauge.peaks.retain(|&year, _| Some(year) != broken);
    readings
}

fn cell(style: &Style, flow: Option<f64>, missing: &str) -> String {
    flow.map_or(missing.to_owned(), |flow| style.number(flow, 1))
}

fn times(style: &mut Style, dates: &[NaiveDate]) -> Vec<Column> {
    let language = style.language;
    let months: Vec<&str> = language.months.split(' ').collect();
    let is_monthly = dates.iter().all(|date| date.day() == 1);
    let header = style.pick(language.date);
    let whole =
        |form: &dyn Fn(&NaiveDate) -> String| vec![Column::new(header, dates.iter().map(form))];
    let mut columns = match style.random.random_range(0..8) {
        0 if !is_monthly => {
            return whole(&|date| format!("{}/{}/{}", date.month(), date.day(), date.year()));
        }
        0 => return whole(&|date| format!("{}-{:02}", date.year(), date.month())),
        1 => {
            return whole(&|date| {
                format!("{} {} {}", date.day(), months[date.month0() as usize], date.year())
            });
        }
        2 => return whole(&|date| format!("{date}T09:00:00Z")),
        3 => return whole(&|date| date.to_string().replace('-', "")),
        4 => {
            return whole(&|date| format!("{:02}.{:02}.{}", date.day(), date.month(), date.year()));
        }
        5 => vec![Column::new(language.month, dates.iter().map(|date| date.month().to_string()))],
        6 => vec![Column::new(
            language.month,
            dates.iter().map(|date| months[date.month0() as usize].to_owned()),
        )],
        _ => return whole(&NaiveDate::to_string),
    };
    columns.insert(
        0,
        Column::new(style.pick(language.year), dates.iter().map(|date| date.year().to_string())),
    );
    columns.extend(
        (!is_monthly)
            .then(|| Column::new(language.day, dates.iter().map(|date| date.day().to_string()))),
    );
    columns
}

fn long(style: &mut Style, gauges: &[Gauge], series: &[Readings]) -> Grid {
    let missing =
        if style.chance(0.3) { style.pick(&["-1", "-9.99", "-99"]) } else { style.missing };
    let mut rows: Vec<_> = gauges
        .iter()
        .zip(series)
        .flat_map(|(gauge, own)| own.iter().map(move |reading| (gauge, reading)))
        .collect();
    match style.random.random_range(0..6) {
        0 => rows.reverse(),
        1 => rows.sort_by_key(|(_, reading)| reading.0),
        2 => rows.retain(|(_, reading)| reading.1.is_some()),
        _ => {}
    }
    let mut columns = Vec::new();
    if gauges.len() > 1 {
        columns.push(Column::new(
            style.pick(style.language.id),
            rows.iter().map(|(gauge, _)| gauge.id.clone()),
        ));
    }
    columns.extend(times(style, &Vec::from_iter(rows.iter().map(|(_, reading)| reading.0))));
    let flow = style.pick(style.language.flow);
    let [maximum, mean] =
        [style.language.maximum, style.language.mean].map(|words| style.pick(words));
    let cells = |style: &Style, share: f64| {
        Vec::from_iter(
            rows.iter()
                .map(|(_, reading)| cell(style, reading.1.map(|flow| flow * share), missing)),
        )
    };
    let has_rival = style.chance(0.3);
    if has_rival {
        let cells = cells(style, 0.6);
        columns.push(style.flows(flow, mean, cells));
    }
    let which = if has_rival { maximum } else { style.pick(&["", mean]) };
    let cells = cells(style, 1.0);
    columns.push(style.flows(flow, which, cells));
    if style.chance(0.2) {
        columns.push(Column::new(
            "Quality code",
            (0..rows.len()).map(|row| [10, 90, 140][row % 3].to_string()),
        ));
    }
    style.shuffle(&mut columns);
    grid_of(&columns)
}

fn across(style: &mut Style, gauges: &[Gauge], series: &[Readings]) -> Grid {
    let mut dates = Vec::from_iter(series.iter().flatten().map(|reading| reading.0));
    dates.sort();
    dates.dedup();
    let mut columns = times(style, &dates);
    for (gauge, own) in gauges.iter().zip(series) {
        let cells = dates.iter().map(|date| cell(style, on(own, *date), style.missing));
        let unit = style.unit.map_or("", |(_, spelling)| spelling);
        columns
            .push(Column { header: [gauge.id.clone(), unit.to_owned()], cells: cells.collect() });
    }
    grid_of(&columns)
}

fn on(readings: &Readings, date: NaiveDate) -> Option<f64> {
    readings[readings.binary_search_by_key(&date, |reading| reading.0).ok()?].1
}

/// A row for each year or month, or a grid of days and months under each year.
fn spread(style: &mut Style, gauges: &[Gauge], series: &[Readings], shape: &str) -> Grid {
    let language = style.language;
    let months = || language.months.split(' ').map(str::to_owned);
    let year_word = style.pick(language.year);
    let id = style.pick(language.id);
    let mut grid = Grid::from_iter(style.unit.map(|(_, unit)| vec![format!("Flows in {unit}")]));
    let mut header = Vec::from_iter((gauges.len() > 1).then(|| id.to_owned()));
    header.push(year_word.to_owned());
    match shape {
        "months across" => grid.push(header.into_iter().chain(months()).collect()),
        "days across" => grid.push(
            header
                .into_iter()
                .chain([language.month.to_owned()])
                .chain((1..=31).map(|day| day.to_string()))
                .collect(),
        ),
        _ => {}
    }
    for (gauge, own) in gauges.iter().zip(series) {
        for year in own[0].0.year()..=own[own.len() - 1].0.year() {
            let flow = |month, day| {
                cell(
                    style,
                    NaiveDate::from_ymd_opt(year, month, day).and_then(|date| on(own, date)),
                    style.missing,
                )
            };
            let keys = || {
                (gauges.len() > 1).then(|| gauge.id.clone()).into_iter().chain([year.to_string()])
            };
            if shape == "months across" {
                grid.push(keys().chain((1..=12).map(|month| flow(month, 1))).collect());
            } else if shape == "days across" {
                grid.extend((1..=12).map(|month| {
                    keys()
                        .chain([month.to_string()])
                        .chain((1..=31).map(|day| flow(month, day)))
                        .collect()
                }));
            } else {
                grid.push(vec![if own.len() % 2 == 0 {
                    format!("{year_word}: {year}")
                } else {
                    year.to_string()
                }]);
                grid.push([language.day.to_owned()].into_iter().chain(months()).collect());
                grid.extend((1..=31).map(|day| {
                    [day.to_string()]
                        .into_iter()
                        .chain((1..=12).map(|month| flow(month, day)))
                        .collect()
                }));
            }
        }
    }
    grid
}
