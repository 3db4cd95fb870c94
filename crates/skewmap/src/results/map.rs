//! What comes of writing a map folder.

use skewmap_study::Comparison;
use skewmap_text::finite;

use super::FloodStudy;

/// What a map came to. The folder's `summary.json` has these fields and more.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The method that was mapped, by its name on the command line.
    pub method: String,
    /// The name of the candidate that a study adopted.
    pub adopted: Option<String>,
    /// How many stations the map rests on.
    pub stations_used: usize,
    /// How many of those stand at their basin's centroid.
    pub stations_at_centroid: usize,
    /// How many stand at the gauge.
    pub stations_at_gauge: usize,
    /// The mean square error of the map at its own stations.
    pub mse_fitted: Option<f64>,
    /// The mean square error of each station predicted from the others.
    pub mpress: Option<f64>,
    /// The error that goes into the weighting formula.
    pub regional_mse: Option<f64>,
    /// What that error is: `local`, `avp` or `mpress`.
    pub regional_mse_kind: String,
    /// What should be checked before the map is used.
    pub warnings: Vec<String>,
}

/// The result of [`map`](crate::map).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// Its figures and warnings.
    pub summary: Summary,
    /// What was made, in a few lines for people.
    pub overview: Vec<String>,
}

/// The result of [`study`](crate::study).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Study {
    /// The figures and warnings of the adopted map.
    pub summary: Summary,
    /// Every method compared, the best first.
    pub candidates: Vec<Candidate>,
    /// Why the one is adopted.
    pub reason: String,
    /// What the candidates' figures do not show.
    pub remarks: Vec<String>,
    /// None unless the settings ask for floods.
    pub floods: Option<FloodStudy>,
    /// What was made, in a few lines for people.
    pub overview: Vec<String>,
}

/// One method's mean square errors in a study. Those that the data do not allow are None.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// Unique in the study.
    pub name: String,
    /// Its method's name on the command line, or `reference`.
    pub method: String,
    /// The stations that it can predict from the others.
    pub stations: usize,
    /// Of the fit at its own stations.
    pub mse_fitted: Option<f64>,
    /// Of each station predicted from the others.
    pub mpress: Option<f64>,
    /// Of half the stations predicted from the other half.
    pub mse_split: Option<f64>,
    /// Against the true skew: MPRESS without the sampling noise.
    pub mse_corrected: Option<f64>,
    /// On years that the map has not seen.
    pub mse_other_years: Option<f64>,
    /// The error that the study ranks by, less that of the best candidate that can be drawn.
    pub difference: Option<f64>,
    /// The standard error of that difference.
    pub standard_error: Option<f64>,
    /// Whether its covariates are known between the stations.
    pub drawable: bool,
    /// Whether it is the one that was mapped.
    pub adopted: bool,
}

impl Candidate {
    /// The names of [`Self::figures`] in tables.
    pub(crate) const FIGURES: [&str; 7] = [
        "mse_fitted",
        "mpress",
        "mse_split",
        "mse_corrected",
        "mse_other_years",
        "difference",
        "standard_error",
    ];

    pub(crate) fn all_of(comparison: &Comparison) -> Vec<Self> {
        let mut all = Vec::new();
        for (place, candidate) in comparison.candidates.iter().enumerate() {
            all.push(Self {
                name: candidate.kind.name(),
                method: candidate.method().to_owned(),
                stations: candidate.errors.stations,
                mse_fitted: candidate.errors.mse_fitted,
                mpress: candidate.errors.mpress,
                mse_split: candidate.errors.mse_split,
                mse_corrected: candidate.errors.mse_corrected,
                mse_other_years: candidate.errors.mse_other_years,
                difference: finite(candidate.difference),
                standard_error: finite(candidate.standard_error),
                drawable: candidate.drawable,
                adopted: place == comparison.adopted,
            });
        }
        all
    }

    pub(crate) fn figures(&self) -> [Option<f64>; 7] {
        [
            self.mse_fitted,
            self.mpress,
            self.mse_split,
            self.mse_corrected,
            self.mse_other_years,
            self.difference,
            self.standard_error,
        ]
    }
}

/// The result of [`contour`](crate::contour).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Contours {
    /// The levels that were drawn, rising.
    pub levels: Vec<f64>,
    /// What should be checked before they are used.
    pub warnings: Vec<String>,
    /// What was made, in a few lines for people.
    pub overview: Vec<String>,
}
