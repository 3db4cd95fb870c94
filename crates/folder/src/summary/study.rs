//! A study's candidates, as they are stored.

use serde::{Deserialize, Serialize};
use skewmap_study::{Criterion, RegionErrors};

use super::StoredFit;

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredStudy {
    pub adopted: String,
    pub criterion: StoredCriterion,
    pub reason: String,
    pub candidates: Vec<StoredCandidate>,
    pub skipped: Vec<StoredSkipped>,
}

impl StoredStudy {
    pub fn candidate(&self, name: &str) -> Option<&StoredCandidate> {
        self.candidates.iter().find(|candidate| candidate.name == name)
    }

    /// The adopted candidate's place in the ranking.
    pub fn adopted_place(&self) -> Option<usize> {
        self.candidates.iter().position(|candidate| candidate.name == self.adopted)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StoredCriterion {
    MseCorrected,
    Mpress,
}

impl From<Criterion> for StoredCriterion {
    fn from(criterion: Criterion) -> Self {
        match criterion {
            Criterion::MseCorrected => Self::MseCorrected,
            Criterion::Mpress => Self::Mpress,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredCandidate {
    pub name: String,
    pub method: String,
    #[serde(flatten)]
    pub errors: StoredErrors,
    pub difference: Option<f64>,
    pub standard_error: Option<f64>,
    pub drawable: bool,
    pub fits: Vec<StoredFit>,
    pub regions: Vec<StoredRegionErrors>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredErrors {
    pub stations: usize,
    pub mse_fitted: Option<f64>,
    pub mpress: Option<f64>,
    pub mse_split: Option<f64>,
    pub mse_corrected: Option<f64>,
    pub mse_other_years: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mse_m_minus_2: Option<f64>,
}

impl StoredErrors {
    pub fn new(errors: &RegionErrors, is_of_reference: bool) -> Self {
        let RegionErrors {
            stations,
            mse_fitted,
            mpress,
            mse_split,
            mse_corrected,
            mse_other_years,
        } = *errors;
        // Landers scores an existing map with two degrees of freedom spent.
        let mut mse_m_minus_2 = None;
        if is_of_reference && stations > 2 {
            let scale = stations as f64 / (stations as f64 - 2.0);
            mse_m_minus_2 = mse_fitted.map(|mse| mse * scale);
        }
        Self {
            stations,
            mse_fitted,
            mpress,
            mse_split,
            mse_corrected,
            mse_other_years,
            mse_m_minus_2,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredRegionErrors {
    pub name: String,
    #[serde(flatten)]
    pub errors: StoredErrors,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StoredSkipped {
    pub name: String,
    pub reason: String,
}
