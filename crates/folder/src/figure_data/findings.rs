//! What a fit found, as far as the report shows it and the summary lacks it.

use std::collections::BTreeMap;
use std::path::Path;

use geo::Coord;
use serde::{Deserialize, Serialize};

use super::form;
use crate::{StoredCorrelation, checksum};

/// More stations would hide the map, and swell the report.
pub const MOST_STATIONS: usize = 5_000;

/// A folder of an earlier release has only a part of these.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct StoredFindings {
    /// Whether they come from the folder's layers, and so lack records, variograms and checksums.
    pub is_recovered: bool,
    /// The least and greatest values at the stations that are used.
    pub station_range: (f32, f32),
    /// All of them; or of more than [`MOST_STATIONS`], those that the report's tables list.
    pub stations: Vec<StoredStation>,
    /// For the scatter plots.
    pub sample: StoredSample,
    /// For each candidate, the mean of its estimates in each region, and then in all.
    pub mean_estimates: BTreeMap<String, Vec<Option<f64>>>,
    /// For each distance in km: the semivariance seen, that of the model, and that of sampling error.
    pub variogram: Vec<[f64; 4]>,
    /// The same for each of a few azimuths.
    pub variograms_by_direction: Vec<(f64, Vec<[f64; 4]>)>,
    /// None without peaks.
    pub storms: Option<StoredStorms>,
    /// The names of the methods by which skews were computed from peaks.
    pub at_site: Vec<String>,
    /// Whether the stated error has a factor that differs from place to place.
    pub error_follows_place: bool,
    /// The stations that weigh most in the map's regression, or in that among a study's candidates.
    pub influential: Vec<StoredInfluence>,
    /// Of the methods and the study.
    pub words: StoredWords,
    /// Whether the files have their checksums, which only a run with a report takes.
    pub has_checksums: bool,
    /// The files of stations and peaks.
    pub data_files: Vec<StoredInput>,
    /// The files that options name, but for overlays.
    pub other_files: Vec<StoredInput>,
}

impl StoredFindings {
    /// Whether the stations that are used have record lengths.
    pub fn has_years(&self) -> bool {
        let mut used = self.stations.iter().filter(|station| station.is_used());
        used.any(|station| station.years.or(station.effective_years).is_some())
    }

    /// Drops the stations that are in none of the report's tables.
    pub(crate) fn keep_listed_stations(&mut self) {
        let mut tables = ListedStations::default();
        self.stations.retain(|each| tables.list(each.is_used(), each.peaks_left_out.is_some()));
    }
}

/// Counts the rows of the report's three tables of stations.
#[derive(Default)]
pub struct ListedStations {
    used: usize,
    left_out: usize,
    with_peaks_left_out: usize,
}

impl ListedStations {
    /// Whether one of the tables still has room for the next station.
    pub fn list(&mut self, is_used: bool, has_peaks_left_out: bool) -> bool {
        self.used += usize::from(is_used);
        self.left_out += usize::from(!is_used);
        self.with_peaks_left_out += usize::from(has_peaks_left_out);
        let row = if is_used { self.used } else { self.left_out };
        row <= MOST_STATIONS || has_peaks_left_out && self.with_peaks_left_out <= MOST_STATIONS
    }
}

/// One station.
#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[allow(missing_docs, reason = "the rest are the station table's columns")]
pub struct StoredStation {
    pub id: String,
    pub name: Option<String>,
    pub region: Option<String>,
    #[serde(with = "form")]
    pub at: Option<Coord>,
    pub area_km2: Option<f64>,
    pub years: Option<f64>,
    pub effective_years: Option<f64>,
    /// The first and last years of its record.
    pub span: Option<(i32, i32)>,
    pub skew: Option<f64>,
    pub value: Option<f64>,
    pub weight: Option<f64>,
    pub predicted: Option<f64>,
    /// The mean square error that the map states for that prediction.
    pub predicted_mse: Option<f64>,
    /// In the terms of the fit, and so perhaps of logarithms.
    pub residual: Option<f64>,
    /// None if it is used.
    pub reason: Option<String>,
    /// The id of the gauge for which a Bayesian regression leaves it out.
    pub redundant_with: Option<String>,
    pub peaks_left_out: Option<String>,
    pub record: Option<StoredRecord>,
}

impl StoredStation {
    /// Whether nothing leaves it out.
    pub fn is_used(&self) -> bool {
        self.reason.is_none()
    }
}

/// A station of high leverage or influence.
#[derive(Debug, Serialize, Deserialize)]
#[allow(missing_docs, reason = "they are the station table's columns")]
pub struct StoredInfluence {
    pub id: String,
    pub leverage: f64,
    pub influence: f64,
    /// 2k/n and 4/n, for k coefficients and n stations.
    pub limits: [f64; 2],
}

/// A gauge's peaks and its curve.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredRecord {
    /// The systematic peaks, in order of year.
    pub flows: Vec<f64>,
    /// Their years; empty in a file that does not say.
    #[serde(default)]
    pub years: Vec<i32>,
    /// The mean, standard deviation and skew of the curve's logarithms.
    pub moments: [f64; 3],
    /// The map's value there.
    pub regional_skew: Option<f64>,
    /// The flows' unit, as a page shows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
}

/// Figures of the same stations, which are thinned to [`MOST_STATIONS`], in the terms of the fit.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct StoredSample {
    /// Their own values.
    pub observed: Vec<Option<f64>>,
    /// Each predicted from the others.
    pub predicted: Vec<Option<f64>>,
    /// The reference map's values; empty if there is none.
    pub reference: Vec<Option<f64>>,
    /// Each covariate's name and values.
    pub covariates: Vec<(String, Vec<Option<f64>>)>,
}

/// How the correlation of floods falls with distance.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredStorms {
    /// The curve's parameters.
    pub model: StoredCorrelation,
    /// The pairs of gauges that have enough years in common.
    pub pairs: usize,
    /// How many years that is.
    pub common_years: usize,
    /// The distance in km and the correlation of some of those pairs.
    pub sample: Vec<(f64, f64)>,
    /// The curve, in the same terms.
    pub curve: Vec<(f64, f64)>,
}

/// What the report says of methods and of a study.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct StoredWords {
    /// Each candidate's name, with its title.
    pub titles: BTreeMap<String, String>,
    /// Why the one is adopted.
    pub verdict: Option<String>,
    /// What the ranking does not show.
    pub remarks: Vec<String>,
}

/// A file that was read.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredInput {
    /// Without its folder.
    pub name: String,
    /// None for what is not a regular file.
    pub checksum: Option<String>,
}

impl StoredInput {
    /// Without its checksum.
    pub fn named(path: &Path) -> Self {
        Self { name: path.file_name().unwrap_or_default().display().to_string(), checksum: None }
    }

    /// Reads the file for its checksum.
    pub fn of(path: &Path) -> Self {
        // A pipe has been read already, and opening it again could wait for ever.
        let checksum = if path.is_file() { checksum(path).ok() } else { None };
        Self { checksum, ..Self::named(path) }
    }
}
