//! `summary.json`. Fields that are only written for people and their programs are not read back.
#![allow(missing_docs, reason = "docs/outputs.md describes the fields")]

use serde::{Deserialize, Serialize};
use skewmap_study::{
    Anova, Correlation, CorrelationFit, Criterion, Equation, Field, PairTest, RegionErrors,
    RegionStatistics, RegionalError,
};

pub(crate) const NAME: &str = "summary.json";
pub(crate) const GENERATOR: &str = "skewmap";

/// The version of map folders and of `settings.toml` that this release writes, and the newest it reads.
pub const FORMAT_VERSION: i64 = 1;

/// The whole file, around the `Content` of its command.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredSummary<Content> {
    pub generator: String,
    pub version: String,
    pub format_version: i64,
    pub command: String,
    #[serde(flatten)]
    pub content: Content,
    pub files: Vec<String>,
}

/// What a command adds to the summary.
#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Content {
    Map(Box<StoredMap>),
    Contours(StoredContours),
}

/// As much of the file as tells whether the rest can be read.
#[derive(Deserialize)]
pub(crate) struct Heading {
    pub(crate) generator: Option<String>,
    pub(crate) format_version: Option<i64>,
    pub(crate) method: Option<String>,
    #[serde(default)]
    pub(crate) files: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct StoredContours {
    pub levels: Vec<f64>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredMap {
    pub method: String,
    pub description: String,
    pub value_column: Option<String>,
    pub stations_used: usize,
    pub stations_left_out: usize,
    pub mse_fitted: Option<f64>,
    pub mpress: Option<f64>,
    #[serde(default)]
    pub rmse: Option<f64>,
    #[serde(default)]
    pub bias: Option<f64>,
    pub regional_mse: Option<f64>,
    pub regional_mse_kind: RegionalError,
    pub equivalent_years: Option<f64>,
    pub range: Option<[Option<serde_json::Number>; 2]>,
    pub warnings: Vec<String>,
    pub grid: StoredGrid,
    pub fits: Vec<StoredFit>,
    #[serde(skip_deserializing)]
    pub correlation: Option<Correlation>,
    #[serde(skip_deserializing)]
    pub correlation_fit: Option<CorrelationFit>,
    #[serde(skip_deserializing)]
    pub all_stations: Option<RegionStatistics>,
    #[serde(skip_deserializing)]
    pub regions: Vec<StoredRegion>,
    #[serde(skip_deserializing)]
    pub anova: Option<Anova>,
    #[serde(skip_deserializing)]
    pub region_pairs: Vec<PairTest>,
    #[serde(flatten, skip_deserializing)]
    pub study: Option<StoredStudy>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredGrid {
    pub crs: String,
    pub west: f64,
    pub north: f64,
    pub cell: f64,
    pub columns: usize,
    pub rows: usize,
}

/// The fit of the whole map, or of one region. What does not apply to its method is left out.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredFit {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<String>,
    pub stations: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regional_mse: Option<f64>,
    pub covariates: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub covariate_ranges: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub neighbours: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub power: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub smoothing_km: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lambda: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees_of_freedom: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub knots: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub regression: Option<Equation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<Field>,
}

#[derive(Debug, Serialize)]
pub struct StoredRegion {
    #[serde(flatten)]
    pub statistics: RegionStatistics,
    pub mse_fitted: f64,
    pub mpress: f64,
}

#[derive(Debug, Serialize)]
pub struct StoredStudy {
    pub adopted: &'static str,
    pub criterion: Criterion,
    pub reason: String,
    pub candidates: Vec<StoredCandidate>,
    pub skipped: Vec<StoredSkipped>,
}

#[derive(Debug, Serialize)]
pub struct StoredCandidate {
    pub name: &'static str,
    pub method: &'static str,
    #[serde(flatten)]
    pub errors: StoredErrors,
    pub difference: f64,
    pub standard_error: f64,
    pub drawable: bool,
    pub fits: Vec<StoredFit>,
    pub regions: Vec<StoredRegionErrors>,
}

#[derive(Debug, Serialize)]
pub struct StoredErrors {
    #[serde(flatten)]
    pub errors: RegionErrors,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mse_m_minus_2: Option<f64>,
}

#[derive(Debug, Serialize)]
pub struct StoredRegionErrors {
    pub name: String,
    #[serde(flatten)]
    pub errors: StoredErrors,
}

#[derive(Debug, Serialize)]
pub struct StoredSkipped {
    pub name: &'static str,
    pub reason: String,
}
