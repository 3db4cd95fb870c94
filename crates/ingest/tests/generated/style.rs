//! The habits of one made-up file's author, and the grid of cells that they fill.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skewmap_hydro::FlowUnit;

use super::languages::{LANGUAGES, Language};

const UNITS: [(FlowUnit, &[&str]); 4] = [
    (FlowUnit::CubicMetres, &["m3/s", "m³/s", "cumecs", "m3 s-1"]),
    (FlowUnit::CubicFeet, &["cfs", "ft³/s", "cusecs", "cubic feet per second"]),
    (FlowUnit::Litres, &["l/s"]),
    (FlowUnit::MegalitresADay, &["ML/day"]),
];

pub(crate) struct Style {
    pub(crate) random: ChaCha8Rng,
    pub(crate) language: &'static Language,
    /// The flows' unit and its spelling, if the file is to state it.
    pub(crate) unit: Option<(FlowUnit, &'static str)>,
    delimiter: char,
    has_decimal_comma: bool,
    groups_thousands: bool,
    heading: u32,
    pub(crate) missing: &'static str,
}

/// A column's header, which may take a second row, and its cells.
pub(crate) struct Column {
    pub(crate) header: [String; 2],
    pub(crate) cells: Vec<String>,
}

impl Column {
    pub(crate) fn new(header: &str, cells: impl IntoIterator<Item = String>) -> Self {
        Self { header: [header.to_owned(), String::new()], cells: cells.into_iter().collect() }
    }
}

pub(crate) type Grid = Vec<Vec<String>>;

impl Style {
    pub(crate) fn new(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let language = if random.random_bool(0.4) {
            &LANGUAGES[0]
        } else {
            &LANGUAGES[random.random_range(1..6)]
        };
        let (unit, spellings) = UNITS[random.random_range(0..UNITS.len())];
        let unit = (unit, *spellings.choose(&mut random).unwrap());
        let delimiter = *[',', ',', ';', '\t', '|'].choose(&mut random).unwrap();
        Self {
            language,
            unit: random.random_bool(0.7).then_some(unit),
            delimiter,
            has_decimal_comma: delimiter != ',' && random.random_bool(0.5),
            groups_thousands: random.random_bool(0.15),
            heading: random.random_range(0..6),
            missing: ["", "", "NA", "-999", "-", "-9999.0"].choose(&mut random).unwrap(),
            random,
        }
    }

    pub(crate) fn chance(&mut self, chance: f64) -> bool {
        self.random.random_bool(chance)
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        *items.choose(&mut self.random).unwrap()
    }

    pub(crate) fn number(&self, value: f64, decimals: usize) -> String {
        let mut text = format!("{value:.decimals$}");
        let point = text.find('.').unwrap_or(text.len());
        if self.groups_thousands && (1000.0..1e6).contains(&value) {
            text.insert(point - 3, ',');
        }
        let swapped = |c: char| match c {
            '.' => ',',
            ',' => '.',
            other => other,
        };
        if self.has_decimal_comma { text.chars().map(swapped).collect() } else { text }
    }

    /// A column of flows, whose header has a word that says which flow, and the unit.
    pub(crate) fn flows(&mut self, flow: &str, which: &str, cells: Vec<String>) -> Column {
        let unit = self.unit.map_or("", |(_, spelling)| spelling);
        let listed = [which, unit].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>();
        let plain = format!("{flow} {which}").trim().to_owned();
        let header = match self.heading {
            _ if listed.is_empty() => [flow.to_owned(), String::new()],
            0 => [format!("{flow} ({})", listed.join(", ")), String::new()],
            1 if !unit.is_empty() => [format!("{plain} [{unit}]"), String::new()],
            2 => [
                format!("{plain} {unit}").trim().replace([' ', '/'], "_").to_uppercase(),
                String::new(),
            ],
            3 => [plain, unit.to_owned()],
            4 => [flow.to_owned(), listed.join(" ")],
            _ => [
                format!("{which} {flow}, {unit}").trim_matches([' ', ',']).to_owned(),
                String::new(),
            ],
        };
        Column { header, cells }
    }

    pub(crate) fn shuffle(&mut self, columns: &mut [Column]) {
        if self.chance(0.3) {
            columns.shuffle(&mut self.random);
        }
    }

    /// Adds a title above the table, and a source below it.
    pub(crate) fn text(&mut self, mut grid: Grid) -> String {
        let width = grid.iter().map(Vec::len).max().unwrap_or(0);
        if self.chance(0.3) {
            let title = self.pick(&[
                "Synthetic gauges",
                "Table 3. Floods of the basin, 1950-2020",
                "Exported on 2024-05-06",
            ]);
            grid.splice(
                ..0,
                [vec![title.to_owned()], Vec::new()]
                    .into_iter()
                    .take(1 + usize::from(self.chance(0.5))),
            );
        }
        if self.chance(0.3) {
            grid.extend(self.chance(0.5).then(Vec::new));
            let source = self.language.source;
            grid.push(match self.random.random_range(0..4) {
                0 => vec![format!("{source} made up, 2020")],
                1 => vec![source.to_owned(), "Made-up Agency 2020".to_owned()],
                2 => vec!["DISCLAIMER".to_owned()],
                _ => vec!["* Estimated from a rating of 1987".to_owned()],
            });
        }
        let pads = self.chance(0.5);
        let line_end = self.pick(&["\n", "\r\n"]);
        let mut text = String::new();
        for mut row in grid {
            if pads {
                row.resize(width, String::new());
            }
            for cell in row.iter_mut().filter(|cell| cell.contains(self.delimiter)) {
                *cell = format!("\"{cell}\"");
            }
            text += &row.join(&self.delimiter.to_string());
            text += line_end;
        }
        text
    }
}

pub(crate) fn grid_of(columns: &[Column]) -> Grid {
    let (header, body) = rows_of(columns);
    [header, body].concat()
}

/// The header's rows, and the rest.
pub(crate) fn rows_of(columns: &[Column]) -> (Grid, Grid) {
    let levels = if columns.iter().all(|column| column.header[1].is_empty()) { 1 } else { 2 };
    let header = (0..levels)
        .map(|level| columns.iter().map(|column| column.header[level].clone()).collect());
    let length = columns.iter().map(|column| column.cells.len()).max().unwrap_or(0);
    let cell = |column: &Column, row: usize| column.cells.get(row).cloned().unwrap_or_default();
    let body = (0..length).map(|row| columns.iter().map(|column| cell(column, row)).collect());
    (header.collect(), body.collect())
}
