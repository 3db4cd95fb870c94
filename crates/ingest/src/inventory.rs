//! Gathers records from all files, and joins them by id.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use rayon::prelude::*;

use crate::join;
use crate::limits::{Held, check_count};
use crate::records::series::PartYears;
use crate::remarks::Remarks;
use crate::{
    Error, Options, Origin, Outcome, Reading, Station, catalogues, causes, checks, durations,
    made_up_id, order, peak_years, spellings,
};

/// The data files that a specification names.
pub(crate) struct Reference {
    pub(crate) specification: PathBuf,
    pub(crate) ids: HashSet<String>,
    /// Each as it is written, after its line.
    pub(crate) files: Vec<(Origin, String)>,
}

/// What the inputs hold.
#[derive(Debug, Default)]
pub struct Inputs {
    /// In order of id.
    pub stations: Vec<Station>,
    /// The columns that have no role, in lower case with underscores.
    pub attribute_names: Vec<String>,
    /// The one of those that is the value column. Its numbers are kept only as the stations' values.
    pub value_attribute: Option<usize>,
    /// Likewise for the weights.
    pub weight_attribute: Option<usize>,
    /// The names of the columns of areas that are not among those, each with its unit in km².
    pub area_columns: BTreeMap<String, f64>,
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// The PeakFQ specifications among them, with their text.
    pub specifications: Vec<(PathBuf, String)>,
    /// What the user should check.
    pub warnings: Vec<String>,
    /// What was done without being asked.
    pub notes: Vec<String>,
}

impl Inputs {
    /// The number of a column that has no role, if any input has it.
    pub fn find_attribute(&self, name: &str) -> Option<usize> {
        self.attribute_names.iter().position(|known| known == name)
    }

    /// Likewise, but it is added if it is new.
    pub fn attribute_number(&mut self, name: &str) -> usize {
        self.find_attribute(name).unwrap_or_else(|| {
            self.attribute_names.push(name.to_owned());
            self.attribute_names.len() - 1
        })
    }
}

#[derive(Default)]
pub(crate) struct Inventory {
    pub(crate) inputs: Inputs,
    /// Every column name seen.
    pub(crate) headers: Vec<String>,
    pub(crate) references: Vec<Reference>,
    readings: Vec<Reading>,
    pub(crate) remarks: Remarks,
    pub(crate) part_years: PartYears,
    pub(crate) held: Held,
}

impl Inventory {
    /// Notes that the records to come are from `place`.
    pub(crate) fn begin(&mut self, place: &str, kind: impl Into<String>) -> &mut Reading {
        let first_record = self.inputs.stations.len();
        let last = self.readings.len();
        self.readings.push(Reading {
            place: place.to_owned(),
            kind: kind.into(),
            first_record,
            ..Reading::default()
        });
        &mut self.readings[last]
    }

    /// Notes what came of the file or the table that has this fault.
    pub(crate) fn settle(&mut self, error: &Error, outcome: fn(String) -> Outcome) {
        let refused = Outcome::Refused(error.to_string());
        let own = self.readings.iter().rposition(|reading| reading.outcome == refused);
        let reading = match own {
            Some(own) => &mut self.readings[own],
            None => self.begin("", ""),
        };
        reading.outcome = outcome(error.to_string());
    }

    pub(crate) fn pass_over(&mut self, error: &Error) {
        self.settle(error, Outcome::PassedOver);
        self.remarks.warn("files passed over", format!("passed over {error}"));
    }

    pub(crate) fn counted_readings(&mut self) -> Vec<Reading> {
        let mut readings = std::mem::take(&mut self.readings);
        let mut records = &self.inputs.stations[..];
        for reading in readings.iter_mut().rev() {
            let (earlier, own) = records.split_at(reading.first_record);
            reading.stations = own.iter().map(|record| &record.id).collect::<HashSet<_>>().len();
            reading.peaks = own.iter().map(|record| record.details().peaks.len()).sum();
            records = earlier;
        }
        readings
    }

    pub(crate) fn add(&mut self, record: Station) -> Result<(), Error> {
        check_count(self.inputs.stations.len() + 1, &record.origin)?;
        self.inputs.stations.push(record);
        Ok(())
    }

    pub(crate) fn finish(mut self, options: &Options) -> Result<Inputs, Error> {
        let mut stations = std::mem::take(&mut self.inputs.stations);
        if options.duration_days.is_some() {
            durations::drop_annual_peaks(&mut stations, &mut self.remarks)?;
        }
        order::sort_by_id(&mut stations);
        // Each pass over a million points takes its time, and most are for their details.
        let is_plain = |station: &Station| {
            station.details.get().is_none() && station.id.starts_with(made_up_id::PREFIX)
        };
        let are_plain = stations.par_iter().all(is_plain);
        if !are_plain && spellings::unify(&mut stations, &mut self.remarks) {
            order::sort_by_id(&mut stations);
        }
        if !are_plain {
            catalogues::drop_unasked(&mut stations, &mut self.remarks);
        }
        join::by_id(&mut stations, &self.headers, options, &mut self.remarks)?;
        if !are_plain {
            drop_those_aside(&mut stations, &mut self.remarks);
            for station in stations.iter_mut().filter(|station| station.details.get().is_some()) {
                if !station.details().causes.is_empty() {
                    causes::join(station.details_mut());
                }
                self.part_years.complete(station);
                if !station.details().peaks.is_empty() {
                    peak_years::keep_one_a_year(station, options, &mut self.remarks)?;
                }
            }
            checks::of_records(&mut stations, &mut self.remarks)?;
        }
        checks::of_places(&stations, &mut self.remarks);
        let (notes, warnings) = self.remarks.finish();
        Ok(Inputs { stations, notes, warnings, ..self.inputs })
    }
}

/// A station needs a place, a value or a peak, unless the inputs are nothing but side tables.
fn drop_those_aside(stations: &mut Vec<Station>, remarks: &mut Remarks) {
    let is_aside = |station: &Station| station.details().is_aside;
    let Some(first) = stations.iter().find(|station| is_aside(station)) else { return };
    let count = stations.iter().filter(|station| is_aside(station)).count();
    if count < stations.len() {
        remarks.note(format!(
            "{}: {} with no place, value or peak in any input, such as {}, passed over",
            first.origin,
            skewmap_text::counted(count, "id"),
            crate::error::quoted(&first.id)
        ));
        stations.retain(|station| !is_aside(station));
    }
}
