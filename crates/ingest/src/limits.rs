//! How much is read. Within these limits a map takes under 6 GB.

use std::fmt::Display;

use crate::Error;
use crate::sheet::Row;

/// A point with only a place, a value and a weight takes about 600 bytes in a map.
const MAX_STATIONS: usize = 5_000_000;
/// One with a skew, a name or any other column takes twice that.
const MAX_DESCRIBED_STATIONS: usize = 3_000_000;
/// So many cells that are carried into the outputs take as much as such a station.
const CELLS_TO_A_STATION: usize = 15;
const MAX_GAUGES: usize = 1_000_000;
/// A series is reduced as it is read, and only its years count.
const MAX_PEAKS: usize = 10_000_000;

pub(crate) fn check_count(stations: usize, place: impl Display) -> Result<(), Error> {
    check(stations, MAX_STATIONS, "stations", || place)
}

fn check<P: Display>(
    count: usize,
    most: usize,
    what: &str,
    place: impl FnOnce() -> P,
) -> Result<(), Error> {
    if count > most {
        return Err(Error::new(place(), format!("more than {most} {what}; split the input")));
    }
    Ok(())
}

/// What all tables so far have added.
#[derive(Default, Clone, Copy)]
pub(crate) struct Held {
    described_stations: usize,
    carried_cells: usize,
    /// The stations of tables of flows.
    pub(crate) gauges: usize,
    pub(crate) peaks: usize,
}

impl Held {
    /// For a table whose rows have more than a place, a value and a weight.
    pub(crate) fn add_described(
        &mut self,
        rows: usize,
        carried_columns: usize,
        table: &str,
    ) -> Result<(), Error> {
        self.described_stations += rows;
        self.carried_cells += rows * carried_columns;
        if self.described_stations + self.carried_cells / CELLS_TO_A_STATION
            <= MAX_DESCRIBED_STATIONS
        {
            return Ok(());
        }
        let problem = format!(
            "more than {MAX_DESCRIBED_STATIONS} stations with skews, names or other columns, where \
             {CELLS_TO_A_STATION} cells of other columns count as one more; split the input, or make \
             the columns that are not needed \"unused\" in a layout"
        );
        Err(Error::new(table, problem))
    }

    pub(crate) fn check_flows(&self, row: Row) -> Result<(), Error> {
        check(self.gauges, MAX_GAUGES, "stations with flows", || row.origin())?;
        check(self.peaks, MAX_PEAKS, "annual peaks", || row.origin())
    }
}
