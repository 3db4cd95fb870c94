//! The rows of a table of basins that skewmap made, and held against the sites' listed areas.

use skewmap_hydro::{BasinFlag, Station};

use super::Table;
use super::values::Line;
use crate::Attribute;
use crate::cells::snake_case;

/// The columns that are measured over a basin, and so are as doubtful as it is.
const MEASURES: [&str; 2] = ["elev_mean_m", "slope_pct"];

/// Where such a table has its checks.
pub(super) struct CheckedBasins {
    flags: usize,
    listed_area: Option<usize>,
    /// By their numbers among the inputs' attributes.
    measures: Vec<usize>,
}

impl CheckedBasins {
    /// None for any other table. `attributes` are its carried columns' places and numbers.
    pub(super) fn of(table: &Table, attributes: &[(usize, usize)]) -> Option<Self> {
        let names: Vec<String> =
            table.columns().iter().map(|column| snake_case(&column.header)).collect();
        // A Shapefile keeps ten letters of a name.
        let place_of = |name: &str| {
            names.iter().position(|own| own == name || own.len() == 10 && name.starts_with(own))
        };
        let measures = MEASURES.map(place_of);
        let carried = attributes.iter().filter(|(place, _)| measures.contains(&Some(*place)));
        Some(Self {
            flags: place_of("flags")?,
            listed_area: place_of("listed_area_km2"),
            measures: carried.map(|&(_, number)| number).collect(),
        })
    }

    /// Leaves a station whose basin is flagged as it was before it had one.
    pub(super) fn heed(&self, line: Line, station: &mut Station) {
        let flags = match line.attribute(self.flags) {
            Some(Attribute::Text(text)) => BasinFlag::all_in(&text),
            _ => Vec::new(),
        };
        let Some(details) = station.details.get_mut() else { return };
        details.is_area_measured = self.listed_area.is_some() && flags.is_empty();
        if flags.is_empty() {
            return;
        }
        details.basin_flags = flags;
        details.basin = None;
        if details.centroid.take().is_some() {
            details.area_km2 = None;
        }
        if let Some(Attribute::Number(km2)) =
            self.listed_area.and_then(|column| line.attribute(column))
        {
            details.area_km2 = Some(km2).filter(|&km2| km2 > 0.0);
        }
        details.attributes.retain(|(number, _)| !self.measures.contains(number));
    }
}
