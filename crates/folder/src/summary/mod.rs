//! `summary.json`. These types are the format: their names change only with a new version.
#![allow(missing_docs, reason = "docs/outputs.md describes the fields")]

mod fits;
mod floods;
mod regions;
mod study;

pub use fits::{StoredCoefficient, StoredEquation, StoredField, StoredFit, StoredPseudoAnova};
pub use floods::{StoredFloodEquation, StoredFloodScore, StoredFloods};
pub use regions::{StoredAnova, StoredPair, StoredRegion, StoredStatistics};
use serde::{Deserialize, Serialize};
use skewmap_isolines::Levels;
use skewmap_study::{Correlation, CorrelationFit, RegionalError};
use skewmap_surface::{Grid, ValueScale};
pub use study::{
    StoredCandidate, StoredCriterion, StoredErrors, StoredRegionErrors, StoredSkipped, StoredStudy,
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
pub enum Content<'a> {
    Map(&'a StoredMap),
    Contours(&'a StoredContours),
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

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredContours {
    pub levels: Vec<f64>,
    #[serde(default)]
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredMap {
    pub method: String,
    pub description: String,
    pub value_column: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<StoredScale>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exceedance_of: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration_days: Option<u32>,
    pub stations_used: usize,
    pub stations_left_out: usize,
    pub stations_at_centroid: Option<usize>,
    pub stations_at_gauge: Option<usize>,
    pub area_range_km2: Option<[f64; 2]>,
    pub mse_fitted: Option<f64>,
    pub mpress: Option<f64>,
    pub rmse: Option<f64>,
    pub bias: Option<f64>,
    pub regional_mse: Option<f64>,
    pub regional_mse_kind: StoredErrorKind,
    pub equivalent_years: Option<f64>,
    pub range: Option<[Option<serde_json::Number>; 2]>,
    pub warnings: Vec<String>,
    pub grid: StoredGrid,
    pub fits: Vec<StoredFit>,
    pub correlation: Option<StoredCorrelation>,
    pub correlation_fit: Option<StoredCorrelationFit>,
    pub all_stations: Option<StoredStatistics>,
    #[serde(default)]
    pub regions: Vec<StoredRegion>,
    pub anova: Option<StoredAnova>,
    #[serde(default)]
    pub region_pairs: Vec<StoredPair>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floods: Option<StoredFloods>,
    #[serde(flatten)]
    pub study: Option<StoredStudy>,
}

impl StoredMap {
    pub fn is_skew(&self) -> bool {
        self.value_column.is_none()
    }

    /// Release 0.1.1 told of logarithms in the description alone.
    pub fn value_scale(&self) -> ValueScale {
        match self.scale {
            Some(StoredScale { log_offset, lower, upper }) => {
                ValueScale { log_offset, lower, upper }
            }
            None => ValueScale {
                log_offset: self.description.contains("of logarithms").then_some(0.0),
                ..ValueScale::default()
            },
        }
    }

    /// The levels that it has unless others are asked for.
    pub fn usual_levels(&self) -> Levels {
        usual_levels(self.is_skew(), self.scale)
    }

    pub fn is_by_region(&self) -> bool {
        self.fits.iter().any(|fit| fit.region.is_some())
    }

    /// The one value of a map that has no other, on the scale of its fit.
    pub fn constant(&self) -> Option<f64> {
        let [fit] = &self.fits[..] else { return None };
        fit.mean.filter(|_| fit.region.is_none())
    }

    /// The least and the greatest of any.
    pub fn range_of(areas_km2: impl Iterator<Item = f64> + Clone) -> Option<[f64; 2]> {
        Some([areas_km2.clone().reduce(f64::min)?, areas_km2.reduce(f64::max)?])
    }

    /// As in "20 at their basin's centroid, 3 at the gauge". None where that says nothing: in a map of
    /// other values without basins, one without places, or one from before 0.1.2.
    pub fn places_text(&self) -> Option<String> {
        let (at_centroid, at_gauge) = self.stations_at_centroid.zip(self.stations_at_gauge)?;
        let says_something = at_centroid > 0 || self.is_skew() && at_gauge > 0;
        says_something
            .then(|| format!("{at_centroid} at their basin's centroid, {at_gauge} at the gauge"))
    }

    pub fn stations_seen(&self) -> usize {
        self.stations_used + self.stations_left_out
    }

    /// The raster's least and greatest values, to seven digits.
    pub(crate) fn value_range(&self) -> Option<(f32, f32)> {
        let [least, most] = self.range.as_ref()?;
        Some((least.as_ref()?.as_f64()? as f32, most.as_ref()?.as_f64()? as f32))
    }
}

pub fn usual_levels(is_skew: bool, scale: Option<StoredScale>) -> Levels {
    if is_skew {
        Levels::Interval(0.1)
    } else if scale.is_some_and(|scale| scale.log_offset.is_some()) {
        Levels::Logarithmic
    } else {
        Levels::Automatic
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct StoredScale {
    pub log_offset: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

impl StoredScale {
    /// None for values that are fitted as they are.
    pub fn of(scale: ValueScale) -> Option<Self> {
        let ValueScale { log_offset, lower, upper } = scale;
        (scale != ValueScale::default()).then_some(Self { log_offset, lower, upper })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum StoredErrorKind {
    Local,
    Avp,
    Mpress,
}

impl StoredErrorKind {
    /// As the file has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Avp => "avp",
            Self::Mpress => "mpress",
        }
    }
}

impl From<RegionalError> for StoredErrorKind {
    fn from(kind: RegionalError) -> Self {
        match kind {
            RegionalError::Local => Self::Local,
            RegionalError::Avp => Self::Avp,
            RegionalError::Mpress => Self::Mpress,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredGrid {
    pub crs: String,
    pub west: f64,
    pub north: f64,
    pub cell: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell_height: Option<f64>,
    pub columns: usize,
    pub rows: usize,
}

impl StoredGrid {
    pub fn new(grid: Grid, crs: &str) -> Self {
        let Grid { west, north, cell, cols, rows, .. } = grid;
        let cell_height = Some(grid.cell_height).filter(|&height| height != cell);
        Self { crs: crs.to_owned(), west, north, cell, cell_height, columns: cols, rows }
    }

    pub(crate) fn grid(&self) -> Grid {
        let Self { west, north, cell, columns, rows, .. } = *self;
        Grid {
            west,
            north,
            cell,
            cell_height: self.cell_height.unwrap_or(cell),
            cols: columns,
            rows,
        }
    }

    /// Whether its x and y have no coordinate system.
    pub fn is_plain(&self) -> bool {
        self.crs == skewmap_gis::Crs::plain().label()
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct StoredCorrelation {
    pub a: f64,
    pub b: f64,
    pub c: f64,
}

impl From<Correlation> for StoredCorrelation {
    fn from(Correlation { a, b, c }: Correlation) -> Self {
        Self { a, b, c }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct StoredCorrelationFit {
    #[serde(flatten)]
    pub model: StoredCorrelation,
    pub pairs: usize,
    pub common_years: usize,
}

impl From<&CorrelationFit> for StoredCorrelationFit {
    fn from(fit: &CorrelationFit) -> Self {
        Self { model: fit.model.into(), pairs: fit.pairs, common_years: fit.common_years }
    }
}
