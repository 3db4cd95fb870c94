//! The statistics and tests of regions, as they are stored.

use serde::{Deserialize, Serialize};
use skewmap_study::{Anova, PairTest, RegionStatistics};
use skewmap_text::finite;

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredRegion {
    #[serde(flatten)]
    pub statistics: StoredStatistics,
    pub mse_fitted: Option<f64>,
    pub mpress: Option<f64>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredStatistics {
    pub name: String,
    pub stations: usize,
    pub mean: Option<f64>,
    pub sd: Option<f64>,
    pub min: Option<f64>,
    pub lower_quartile: Option<f64>,
    pub median: Option<f64>,
    pub upper_quartile: Option<f64>,
    pub max: Option<f64>,
    pub normality_p_value: Option<f64>,
    pub p_value: Option<f64>,
}

impl From<&RegionStatistics> for StoredStatistics {
    fn from(region: &RegionStatistics) -> Self {
        Self {
            name: region.name.clone(),
            stations: region.stations,
            mean: finite(region.mean),
            sd: finite(region.sd),
            min: finite(region.min),
            lower_quartile: finite(region.lower_quartile),
            median: finite(region.median),
            upper_quartile: finite(region.upper_quartile),
            max: finite(region.max),
            normality_p_value: region.normality_p_value,
            p_value: region.p_value,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredAnova {
    pub f: Option<f64>,
    pub p_value: Option<f64>,
}

impl From<&Anova> for StoredAnova {
    fn from(anova: &Anova) -> Self {
        Self { f: finite(anova.f), p_value: finite(anova.p_value) }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredPair {
    pub first: String,
    pub second: String,
    pub difference: Option<f64>,
    pub lsd_p_value: Option<f64>,
    pub tukey_p_value: Option<f64>,
}

impl From<&PairTest> for StoredPair {
    fn from(pair: &PairTest) -> Self {
        Self {
            first: pair.first.clone(),
            second: pair.second.clone(),
            difference: finite(pair.difference),
            lsd_p_value: pair.lsd_p_value,
            tukey_p_value: finite(pair.tukey_p_value),
        }
    }
}
