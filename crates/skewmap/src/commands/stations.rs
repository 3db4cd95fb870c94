//! `skewmap stations`.

use skewmap_text::{CsvText, counted};

use super::run::run;
use super::side_files::SideFiles;
use crate::command::Command;
use crate::gauges::{Gauges, Needs, columns};
use crate::options::Record;
use crate::{Error, Event, Settings, Station};

/// The result of [`stations`].
#[derive(Debug)]
pub struct Stations {
    gauges: Gauges,
    /// What should be checked before the table is used.
    pub warnings: Vec<String>,
    /// How many can be used, and why the rest cannot, in a few lines for people.
    pub overview: Vec<String>,
}

impl Stations {
    /// Every station that was read, in order of id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Station> + '_ {
        self.gauges.all.iter().map(Station::of)
    }

    /// The table that `skewmap stations` prints, with the inputs' other columns too.
    pub fn to_csv(&self) -> String {
        self.table().plain()
    }

    pub(crate) fn table(&self) -> CsvText {
        let columns = columns(&self.gauges, Vec::new());
        let row =
            |(number, gauge)| columns.iter().map(|column| (column.value)(number, gauge)).collect();
        CsvText::new(
            columns.iter().map(|column| &column.name),
            self.gauges.all.iter().enumerate().map(row),
        )
    }
}

/// Reads the inputs, and computes each station's skew from any peaks.
///
/// # Errors
///
/// If a setting is wrong, or an input cannot be read. A station that cannot be used is no error: it
/// has a [`reason`](Station::reason).
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// std::fs::write("gauges.csv", "id,skew,years\nalder,0.5,30\n")?;
/// let stations = skewmap::stations(&skewmap::Settings::new(["gauges.csv"]), |_| {})?;
/// // Tasker and Stedinger's correction is 1 + 6 / 30.
/// assert_eq!(stations.iter().next().unwrap().unbiased_skew, Some(0.6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn stations(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Stations, Error> {
    run(Command::Stations, settings, &on_event, |log| {
        let gauges = Gauges::load(Command::Stations, settings, Needs::default(), log)?;
        let all = counted(gauges.all.len(), "station");
        let used = gauges.used().count();
        let mut overview = vec![format!("{all}, of which {used} can be used")];
        overview.extend(gauges.left_out_lines());
        let mut stations = Stations { gauges, warnings: log.warnings(), overview };
        if let Some(path) = &settings.output.csv {
            let named = Record::of(Command::Stations, settings).paths();
            let mut files = SideFiles::apart_from(&stations.gauges.files(named));
            files.add_table(path, stations.table())?;
            stations.overview.extend(files.write()?);
        }
        Ok(stations)
    })
}
