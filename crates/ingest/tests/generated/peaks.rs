//! Lays annual peaks out in random ways.

use std::collections::BTreeSet;

use rand::RngExt;

use super::gauges::{FILE_STEM, Gauge, with_peaks};
use super::style::{Column, Grid, Style, grid_of, rows_of};

/// A gauge's id, a year and its peak.
type Peak<'a> = (&'a str, i32, f64);

/// The shape's name, the gauges as they should be read, and the cells.
pub(crate) fn lay_out(style: &mut Style) -> (&'static str, Vec<Gauge>, Grid) {
    let shape = style.pick(&[
        "one record",
        "long",
        "long",
        "id once",
        "stacked",
        "side by side",
        "halves",
        "stations across",
        "years across",
    ]);
    let count =
        if ["one record", "halves"].contains(&shape) { 1 } else { style.random.random_range(2..5) };
    let mut gauges = with_peaks(style, count, 12..31);
    if count == 1 {
        gauges[0].id = FILE_STEM.into();
    }
    let habits = Habits::new(style);
    let grid = match shape {
        "one record" | "long" | "id once" => long(style, &habits, &gauges, shape),
        "stacked" => stacked(style, &habits, &gauges),
        "side by side" | "halves" => side_by_side(style, &habits, &gauges),
        "stations across" => stations_across(style, &gauges),
        _ => years_across(style, &gauges),
    };
    (shape, gauges, grid)
}

fn peaks_of(gauge: &Gauge) -> Vec<Peak<'_>> {
    gauge.peaks.iter().map(|(&year, &flow)| (gauge.id.as_str(), year, flow)).collect()
}

/// Which columns a table of one row to a peak has. All blocks of a file share them.
struct Habits {
    time: u32,
    time_names: [&'static str; 3],
    flow: &'static str,
    /// The words for the maximum, the mean and the minimum.
    which: [&'static str; 3],
    rivals: [bool; 7],
    level: &'static str,
}

impl Habits {
    fn new(style: &mut Style) -> Self {
        let language = style.language;
        Self {
            time: style.random.random_range(0..8),
            time_names: [language.water_year, language.year, language.date]
                .map(|names| style.pick(names)),
            flow: style.pick(language.flow),
            which: [language.maximum, language.mean, language.minimum]
                .map(|names| style.pick(names)),
            rivals: [0.35, 0.2, 0.15, 0.2, 0.1, 0.03, 0.02].map(|chance| style.chance(chance)),
            level: style.pick(language.level),
        }
    }

    fn columns(&self, style: &mut Style, peaks: &[Peak]) -> Vec<Column> {
        let mut columns = self.times(style, peaks);
        let scaled = |style: &mut Style, low: f64, high: f64| -> Vec<String> {
            let mut cell = |peak: &Peak| {
                let share = style.random.random_range(low..high);
                style.number(peak.2 * share, 1)
            };
            peaks.iter().map(&mut cell).collect()
        };
        let [mean, minimum, daily, level, rank, adjusted, unknown] = self.rivals;
        let [maximum, mean_word, minimum_word] = self.which;
        let daily_word = format!("{maximum} {}", style.language.daily);
        let adjusted_word = format!("{maximum} adjusted");
        for (is_there, which, low, high) in [
            (mean, mean_word, 0.02, 0.2),
            (daily, &daily_word, 0.6, 0.9),
            (adjusted, &adjusted_word, 0.8, 1.2),
        ] {
            if is_there {
                let cells = scaled(style, low, high);
                columns.push(style.flows(self.flow, which, cells));
            }
        }
        let mut cells: Vec<String> = peaks.iter().map(|peak| style.number(peak.2, 1)).collect();
        if style.chance(0.15) {
            let marked = style.random.random_range(0..cells.len());
            cells[marked] += style.pick(&["²", "*", "e", " ¹", "†"]);
        }
        columns.push(style.flows(self.flow, maximum, cells));
        if minimum {
            let cells = scaled(style, 0.001, 0.01);
            columns.push(style.flows(self.flow, minimum_word, cells));
        }
        if level {
            columns.push(Column::new(
                self.level,
                peaks.iter().map(|peak| style.number(peak.2.powf(0.4), 2)),
            ));
        }
        if rank {
            let rank =
                |own: &Peak| peaks.iter().filter(|other| other.2 >= own.2).count().to_string();
            columns.push(Column::new("Rank", peaks.iter().map(rank)));
        }
        if unknown {
            columns.push(Column::new("Zxy", scaled(style, 0.3, 3.0)));
        }
        columns
    }

    fn times(&self, style: &mut Style, peaks: &[Peak]) -> Vec<Column> {
        let [water_year, year, date] = self.time_names;
        // Floods come from January to September, or in the autumn before.
        let days: Vec<[i32; 3]> = peaks
            .iter()
            .map(|&(_, year, flow)| {
                let month = (flow * 10.0) as i32 % 12 + 1;
                [if month >= 10 { year - 1 } else { year }, month, (flow * 70.0) as i32 % 28 + 1]
            })
            .collect();
        let years = || peaks.iter().map(|peak| peak.1.to_string());
        let part = |place: usize| days.iter().map(move |day| day[place].to_string());
        let dates =
            |form: fn([i32; 3]) -> String| Column::new(date, days.iter().map(|&day| form(day)));
        match self.time {
            0 => vec![dates(|[year, month, day]| format!("{year}-{month:02}-{day:02}"))],
            1 => vec![dates(|[year, month, day]| format!("{day:02}/{month:02}/{year}"))],
            2 => vec![Column::new(
                water_year,
                peaks.iter().map(|peak| format!("{}/{:02}", peak.1 - 1, peak.1 % 100)),
            )],
            3 => vec![
                Column::new(style.language.water_year[0], years()),
                Column::new(style.language.month, part(1)),
                Column::new(style.language.day, part(2)),
            ],
            4 => vec![Column::new(year, years())],
            _ => vec![Column::new(water_year, years())],
        }
    }
}

/// Rows that sum up the columns, under labels in the column `at`.
fn summaries(style: &mut Style, width: usize, at: usize) -> Grid {
    let mut rows = Grid::new();
    if style.chance(0.3) {
        rows.extend(style.chance(0.5).then(Vec::new));
        for label in &style.language.summaries[..style.random.random_range(1..4)] {
            let mut row = vec![String::new(); at];
            row.push((*label).to_owned());
            row.resize(width, style.number(1234.5, 1));
            rows.push(row);
        }
    }
    rows
}

fn long(style: &mut Style, habits: &Habits, gauges: &[Gauge], shape: &str) -> Grid {
    let mut peaks: Vec<Peak> = gauges.iter().flat_map(peaks_of).collect();
    match style.random.random_range(0..8) {
        0 if shape != "id once" => peaks.sort_by_key(|peak| peak.1),
        1 if shape != "id once" => peaks.sort_by(|a, b| b.2.total_cmp(&a.2)),
        2 => peaks.reverse(),
        _ => {}
    }
    let mut columns = Vec::new();
    if style.chance(0.15) {
        columns.push(Column::new(
            style.pick(&["No", "", "#", "S.No."]),
            (1..=peaks.len()).map(|row| row.to_string()),
        ));
    }
    if shape != "one record" {
        let is_shown =
            |row: usize| shape != "id once" || row == 0 || peaks[row - 1].0 != peaks[row].0;
        let ids = (0..peaks.len())
            .map(|row| if is_shown(row) { peaks[row].0.to_owned() } else { String::new() });
        columns.push(Column::new(style.pick(style.language.id), ids));
    }
    let keys = columns.len();
    columns.extend(habits.columns(style, &peaks));
    let mut footer = summaries(style, columns.len(), keys);
    if footer.is_empty() {
        style.shuffle(&mut columns);
    }
    let mut grid = grid_of(&columns);
    grid.append(&mut footer);
    grid
}

fn stacked(style: &mut Style, habits: &Habits, gauges: &[Gauge]) -> Grid {
    let title = style.random.random_range(0..4);
    let repeats_header = style.chance(0.7);
    let station = style.language.station;
    let mut grid = Grid::new();
    for (number, gauge) in gauges.iter().enumerate() {
        let (header, body) = rows_of(&habits.columns(style, &peaks_of(gauge)));
        if !repeats_header && number == 0 {
            grid.extend(header.clone());
        }
        grid.push(match title {
            0 => vec![format!("{station}: {}", gauge.id)],
            1 => vec![format!("{station}:"), gauge.id.clone()],
            2 if !gauge.id.starts_with(char::is_alphabetic) => {
                vec![format!("{station} {}", gauge.id)]
            }
            _ => vec![gauge.id.clone()],
        });
        let width = header[0].len();
        grid.extend(header.into_iter().filter(|_| repeats_header));
        grid.extend(body);
        grid.extend(summaries(style, width, 0));
        grid.push(Vec::new());
    }
    grid
}

/// Each gauge has columns of its own, or one gauge's record is cut in two.
fn side_by_side(style: &mut Style, habits: &Habits, gauges: &[Gauge]) -> Grid {
    let mut blocks: Vec<Vec<Peak>> = gauges.iter().map(peaks_of).collect();
    if let [only] = &mut blocks[..] {
        let second = only.split_off(only.len().div_ceil(2));
        blocks.push(second);
    }
    let has_gaps = style.chance(0.4);
    let id = style.chance(0.4).then(|| style.pick(style.language.id)).filter(|_| gauges.len() > 1);
    let mut names = Vec::new();
    let mut columns = Vec::new();
    for peaks in &blocks {
        names.resize(columns.len(), String::new());
        names.push(peaks[0].0.to_owned());
        columns.extend(
            id.map(|header| Column::new(header, peaks.iter().map(|peak| peak.0.to_owned()))),
        );
        columns.extend(habits.columns(style, peaks));
        columns.extend(has_gaps.then(|| Column::new("", [])));
    }
    let mut grid = grid_of(&columns);
    if gauges.len() > 1 && id.is_none() {
        grid.insert(0, names);
    }
    grid
}

fn all_years(gauges: &[Gauge]) -> BTreeSet<i32> {
    gauges.iter().flat_map(|gauge| gauge.peaks.keys().copied()).collect()
}

fn cell(style: &Style, gauge: &Gauge, year: i32) -> String {
    gauge.peaks.get(&year).map_or(style.missing.to_owned(), |&flow| style.number(flow, 1))
}

fn stations_across(style: &mut Style, gauges: &[Gauge]) -> Grid {
    let years = all_years(gauges);
    let flow = style.pick(style.language.flow);
    let unit = style.unit.map(|(_, spelling)| spelling);
    let form = style.random.random_range(0..3);
    let mut columns =
        vec![Column::new(style.pick(style.language.water_year), years.iter().map(i32::to_string))];
    for (number, gauge) in gauges.iter().enumerate() {
        let id = gauge.id.clone();
        let header = match (form, unit) {
            (0, Some(unit)) => [format!("{flow} ({id}) [{unit}]"), String::new()],
            (0, None) => [format!("{flow} ({id})"), String::new()],
            (1, _) if number > 0 => [String::new(), id],
            (1, unit) => [format!("{flow} {}", unit.unwrap_or_default()), id],
            (_, unit) => [id, unit.unwrap_or_default().to_owned()],
        };
        columns.push(Column {
            header,
            cells: years.iter().map(|&year| cell(style, gauge, year)).collect(),
        });
    }
    if style.chance(0.3) && form != 1 {
        let sum = |year| gauges.iter().filter_map(|gauge| gauge.peaks.get(year)).sum::<f64>();
        columns.push(Column::new(
            style.pick(&["Total", "Grand Total", "Sum"]),
            years.iter().map(|year| style.number(sum(year), 1)),
        ));
    }
    let mut grid = grid_of(&columns);
    grid.extend(summaries(style, columns.len(), 0));
    grid
}

fn years_across(style: &mut Style, gauges: &[Gauge]) -> Grid {
    let prefix = style.pick(&["", "", "WY", "X", "Q"]);
    let mut columns = vec![Column::new(
        style.pick(style.language.id),
        gauges.iter().map(|gauge| gauge.id.clone()),
    )];
    for year in all_years(gauges) {
        columns.push(Column::new(
            &format!("{prefix}{year}"),
            gauges.iter().map(|gauge| cell(style, gauge, year)),
        ));
    }
    if style.chance(0.3) {
        let largest = |gauge: &Gauge| gauge.peaks.values().copied().fold(0.0, f64::max);
        columns.push(Column::new(
            style.pick(style.language.summaries),
            gauges.iter().map(|gauge| style.number(largest(gauge), 1)),
        ));
    }
    let mut grid = grid_of(&columns);
    if let Some((_, unit)) = style.unit {
        grid.insert(0, vec![format!("Annual peaks ({unit})")]);
    }
    grid.extend(summaries(style, columns.len(), 0));
    grid
}
