//! Gathers records from all files, and joins them by id.

use std::path::PathBuf;

use crate::error::quoted;
use crate::join::absorb;
use crate::remarks::Remarks;
use crate::{Error, Station, checks};

/// The most stations read.
pub const MAX_STATIONS: usize = 5_000_000;
/// Record lengths beyond this are taken for a misread column.
const MAX_PEAKS: usize = 5_000;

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
    /// Data files that specifications name.
    pub(crate) referenced: Vec<PathBuf>,
    pub(crate) remarks: Remarks,
}

impl Inventory {
    /// A record with an empty id is a station of its own.
    pub(crate) fn add(&mut self, record: Station) -> Result<(), Error> {
        let stations = &mut self.inputs.stations;
        if stations.len() >= MAX_STATIONS
            && stations.last().is_some_and(|last| last.id != record.id)
        {
            return Err(Error::new(
                record.origin,
                format!("more than {MAX_STATIONS} stations; split the input"),
            ));
        }
        // Peaks come in runs, which need no record each.
        match stations.last_mut() {
            Some(last) if !record.id.is_empty() && last.id == record.id && record.among_peaks => {
                let (kept, origin) = (last.origin.clone(), record.origin.clone());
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

    pub(crate) fn finish(mut self) -> Result<Inputs, Error> {
        let mut stations = std::mem::take(&mut self.inputs.stations);
        name_the_nameless(&mut stations);
        // Records are large, so their keys are sorted first. The sort is stable: the first file wins.
        stations.sort_by_cached_key(|station| station.id.clone());
        let mut conflicts = Vec::new();
        stations.dedup_by(|later, first| {
            let same = later.id == first.id;
            if same {
                let origin = later.origin.clone();
                let twice = origin.source == first.origin.source
                    && !later.among_peaks
                    && later.peaks.is_empty();
                let field = absorb(first, std::mem::take(later));
                if field.is_some() || twice {
                    conflicts.push((quoted(&first.id), first.origin.clone(), origin, field, twice));
                }
            }
            same
        });
        for (id, first, origin, field, twice) in conflicts {
            match field {
                Some(field) if twice => {
                    let problem = format!("station {id} is also at {first}, with another {field}; give each station its own id, or remove one row");
                    return Err(Error::new(origin, problem));
                }
                Some(field) => self.remarks.warn("conflicts", format!("{origin}: the {field} of station {id} differs from that at {first}, which is kept")),
                None => self.remarks.warn("repeated stations", format!("{origin}: station {id} repeats {first}, and counts once")),
            }
        }
        for station in &mut stations {
            self.keep_one_peak_a_year(station)?;
        }
        checks::run(&mut stations, &mut self.remarks);
        let (notes, warnings) = self.remarks.finish();
        Ok(Inputs { stations, notes, warnings, ..self.inputs })
    }

    fn keep_one_peak_a_year(&mut self, station: &mut Station) -> Result<(), Error> {
        let Station { peaks, repeated_years, id, origin, .. } = station;
        let flow = |peak: &skewmap_hydro::Peak| peak.flow.unwrap_or(-1.0);
        peaks.sort_by(|a, b| {
            a.year.cmp(&b.year).then(flow(b).total_cmp(&flow(a))).then(b.codes.cmp(&a.codes))
        });
        repeated_years.extend(
            peaks
                .chunk_by(|a, b| a.year == b.year)
                .filter(|year| year.len() > 1)
                .map(|year| year[0].year),
        );
        peaks.dedup_by_key(|peak| peak.year);
        if let [first, rest @ ..] = repeated_years.as_slice() {
            let more = if rest.is_empty() {
                String::new()
            } else {
                format!(" and {} more years", rest.len())
            };
            let warning = format!(
                "{origin}: station {} has repeated peaks in {first}{more}; the largest is kept. \
                 If these are calendar-year peaks, give --water-year-start 1",
                quoted(id)
            );
            self.remarks.warn("stations with repeated years", warning);
        }
        if peaks.len() > MAX_PEAKS {
            return Err(Error::new(
                origin,
                format!(
                    "station {} has more than {MAX_PEAKS} years; check --year-column",
                    quoted(id)
                ),
            ));
        }
        Ok(())
    }
}

/// Numbers the stations that have no id by place, so that the order of rows does not matter.
fn name_the_nameless(stations: &mut [Station]) {
    let key = |station: &Station| {
        let (x, y) = station
            .xy
            .or(station.gauge.or(station.centroid).map(|at| (at.lon, at.lat)))
            .unwrap_or_default();
        [
            x,
            y,
            station.value.or(station.unbiased_skew).or(station.skew).unwrap_or(0.0),
            station.years.unwrap_or(0.0),
        ]
    };
    let mut nameless: Vec<_> =
        stations.iter_mut().filter(|station| station.id.is_empty()).map(|s| (key(s), s)).collect();
    nameless.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    let width = nameless.len().to_string().len();
    for (number, (_, station)) in (1..).zip(nameless) {
        station.id = format!("point-{number:0width$}");
    }
}
