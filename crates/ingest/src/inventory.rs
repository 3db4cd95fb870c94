//! Gathers records from all files, and joins them by id.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::PathBuf;

use crate::error::quoted;
use crate::join::absorb;
use crate::remarks::Remarks;
use crate::{
    Error, Options, Origin, Outcome, Reading, RepeatedYears, Station, checks, order, peak_years,
};

/// The most stations read.
pub const MAX_STATIONS: usize = 5_000_000;

pub(crate) fn check_count(stations: usize, place: impl Display) -> Result<(), Error> {
    if stations > MAX_STATIONS {
        return Err(Error::new(
            place,
            format!("more than {MAX_STATIONS} stations; split the input"),
        ));
    }
    Ok(())
}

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
    /// Every file that was read.
    pub files: Vec<PathBuf>,
    /// The PeakFQ specifications among them, with their text.
    pub specifications: Vec<(PathBuf, String)>,
    /// What the user should check.
    pub warnings: Vec<String>,
    /// What was done without being asked.
    pub notes: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Inventory {
    pub(crate) inputs: Inputs,
    /// Every column name seen.
    pub(crate) headers: Vec<String>,
    pub(crate) references: Vec<Reference>,
    readings: Vec<Reading>,
    pub(crate) remarks: Remarks,
}

impl Inventory {
    /// Notes that the records to come are from `place`.
    pub(crate) fn begin(&mut self, place: &str, kind: &'static str) -> &mut Reading {
        let first_record = self.inputs.stations.len();
        let last = self.readings.len();
        self.readings.push(Reading {
            place: place.to_owned(),
            kind,
            first_record,
            ..Reading::default()
        });
        &mut self.readings[last]
    }

    pub(crate) fn pass_over(&mut self, error: &Error) {
        self.begin("", "").outcome = Outcome::PassedOver(error.to_string());
        self.remarks.warn("files passed over", format!("passed over {error}"));
    }

    pub(crate) fn counted_readings(&mut self) -> Vec<Reading> {
        let mut readings = std::mem::take(&mut self.readings);
        let mut records = &self.inputs.stations[..];
        for reading in readings.iter_mut().rev() {
            let (earlier, own) = records.split_at(reading.first_record);
            let ids: HashSet<&str> =
                own.iter().map(|record| record.id.as_str()).filter(|id| !id.is_empty()).collect();
            reading.stations = ids.len() + own.iter().filter(|record| record.id.is_empty()).count();
            reading.peaks = own.iter().map(|record| record.details().peaks.len()).sum();
            records = earlier;
        }
        readings
    }

    /// A record with an empty id is a station of its own.
    pub(crate) fn add(&mut self, record: Station) -> Result<(), Error> {
        let stations = &mut self.inputs.stations;
        if stations.last().is_some_and(|last| last.id != record.id) {
            check_count(stations.len() + 1, &record.origin)?;
        }
        // Peaks come in runs, which need no record each.
        match stations.last_mut() {
            Some(last)
                if !record.id.is_empty()
                    && last.id == record.id
                    && record.details().among_peaks
                    && last.origin.source == record.origin.source =>
            {
                let kept = last.origin.clone();
                let origin = record.origin.clone();
                if let Some(field) = absorb(last, record) {
                    self.remarks.warn(
                        "conflicts",
                        format!("{origin}: the {field} differs from that at {kept}, which is kept"),
                    );
                }
            }
            _ => stations.push(record),
        }
        Ok(())
    }

    pub(crate) fn attribute_number(&mut self, name: &str) -> usize {
        let names = &mut self.inputs.attribute_names;
        names.iter().position(|known| known == name).unwrap_or_else(|| {
            names.push(name.to_owned());
            names.len() - 1
        })
    }

    pub(crate) fn finish(mut self, options: &Options) -> Result<Inputs, Error> {
        let mut stations = std::mem::take(&mut self.inputs.stations);
        order::sort_by_id(&mut stations);
        let mut conflicts = Vec::new();
        let mut contradiction = None;
        stations.dedup_by(|later, first| {
            let same = later.id == first.id;
            if same {
                let origin = later.origin.clone();
                let twice = origin.source == first.origin.source
                    && !later.details().among_peaks
                    && later.details().peaks.is_empty();
                if origin.source != first.origin.source && peak_years::drop_copies(first, later) {
                    contradiction.get_or_insert((
                        quoted(&first.id),
                        first.origin.clone(),
                        origin.clone(),
                    ));
                }
                let field = absorb(first, std::mem::take(later));
                if field.is_some() || twice {
                    conflicts.push((quoted(&first.id), first.origin.clone(), origin, field, twice));
                }
            }
            same
        });
        if let Some((id, first, origin)) =
            contradiction.filter(|_| options.repeated_years == RepeatedYears::Stop)
        {
            let problem = format!(
                "station {id} has other peaks for the same years at {first}. If these are two \
                 gauges, give each its own id, or if {id} is a column of peaks, give \
                 --peak-column {id}; if they are one, leave out a file, or give --repeated-years \
                 largest"
            );
            return Err(Error::new(origin, problem));
        }
        for (id, first, origin, field, twice) in conflicts {
            match field {
                Some(field) if twice => {
                    let problem = format!(
                        "station {id} is also at {first}, with another {field}; give each station \
                         its own id, or remove one row"
                    );
                    return Err(Error::new(origin, problem));
                }
                Some(field) => self.remarks.warn(
                    "conflicts",
                    format!(
                        "{origin}: the {field} of station {id} differs from that at {first}, \
                         which is kept"
                    ),
                ),
                None => self.remarks.warn(
                    "repeated stations",
                    format!("{origin}: station {id} repeats {first}, and counts once"),
                ),
            }
        }
        for station in stations.iter_mut().filter(|station| !station.details().peaks.is_empty()) {
            peak_years::keep_one_a_year(station, options, &mut self.remarks)?;
        }
        checks::run(&mut stations, &mut self.remarks);
        let (notes, warnings) = self.remarks.finish();
        Ok(Inputs { stations, notes, warnings, ..self.inputs })
    }
}
