//! The methods that a study compares.

use crate::{Bias, Covariates, Method, ModelSpec, Network, Properties, Smooth, Weighting};

/// A study fits each spline over twenty times, so in a large network it has only so many terms.
const KNOTS: usize = 500;

/// What a candidate of a study is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CandidateKind {
    /// A method, with its departures from the defaults.
    Fitted(Method, &'static [Variant]),
    /// An existing map.
    Reference,
}

/// One departure from a method's defaults.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    /// All stations count alike.
    Unweighted,
    /// Each counts by its years.
    ByYears,
    /// The skews keep their bias.
    StationSkews,
    /// Each region is fitted on its own.
    ByRegion,
    /// With the best subset of the covariates.
    Covariates,
    /// Over the automatic length.
    Smoothed,
    /// With the parameters of least MPRESS.
    Tuned,
}

/// Ties go to the earlier, and the first must be the plain mean.
const COMPARED: &[(Method, &[Variant])] = {
    use Method::{
        Bgls, Idw, Kriging, Linear, Mean, Natural, Nearest, Ols, Quadrangle, RadiusMean, Spline,
        Wls,
    };
    use Variant::{ByRegion, ByYears, Covariates, Smoothed, StationSkews, Tuned, Unweighted};
    &[
        (Mean, &[]),
        (Mean, &[Unweighted]),
        (Mean, &[ByYears]),
        (Mean, &[StationSkews]),
        (Bgls, &[]),
        (Mean, &[ByRegion]),
        (Mean, &[ByRegion, Unweighted]),
        (Mean, &[ByRegion, ByYears]),
        (Ols, &[]),
        (Wls, &[]),
        (Bgls, &[Covariates]),
        (Kriging, &[]),
        (Kriging, &[Covariates]),
        (Spline, &[]),
        (Spline, &[Unweighted]),
        (Spline, &[ByRegion]),
        (Idw, &[]),
        (Idw, &[Unweighted]),
        (Idw, &[StationSkews]),
        (Idw, &[Smoothed]),
        (Idw, &[Smoothed, Unweighted]),
        (Idw, &[Tuned]),
        (Idw, &[Tuned, Unweighted]),
        (Idw, &[ByRegion]),
        (Idw, &[Smoothed, ByRegion]),
        (Idw, &[Tuned, ByRegion]),
        (RadiusMean, &[]),
        (RadiusMean, &[Unweighted]),
        (RadiusMean, &[StationSkews]),
        (Quadrangle, &[]),
        (Natural, &[]),
        (Linear, &[]),
        (Nearest, &[]),
    ]
};

impl CandidateKind {
    /// A method as it is by default.
    pub const fn plain(method: Method) -> Self {
        Self::Fitted(method, &[])
    }

    /// Every one that a study may compare.
    pub fn all() -> impl Iterator<Item = Self> {
        let fitted = COMPARED.iter().map(|&(method, variants)| Self::Fitted(method, variants));
        fitted.chain([Self::Reference])
    }

    /// What tables and the settings know it by, as in `idw-smoothed-by-region`.
    pub fn name(self) -> String {
        let (start, variants) = match self {
            Self::Fitted(Method::Mean, [Variant::ByRegion, rest @ ..]) => ("regional-means", rest),
            Self::Fitted(method, variants) => (Properties::of(method).name, variants),
            Self::Reference => ("reference", &[][..]),
        };
        let mut name = start.to_owned();
        for variant in variants {
            name += match variant {
                Variant::Unweighted => "-unweighted",
                Variant::ByYears => "-by-years",
                Variant::StationSkews => "-station-skews",
                Variant::ByRegion => "-by-region",
                Variant::Covariates => "-covariates",
                Variant::Smoothed => "-smoothed",
                Variant::Tuned => "-tuned",
            };
        }
        name
    }
}

/// The candidates that these data allow, and that could differ on them.
pub(crate) fn list(network: &Network, trend_covariates: bool) -> Vec<(CandidateKind, ModelSpec)> {
    let is_weighted = network.samples.weights.windows(2).any(|pair| pair[0] != pair[1]);
    let has_years = network.has_years();
    let has_regions = network.by_region().iter().filter(|members| !members.is_empty()).count() > 1;
    let has_terms = !network.terms.is_empty();

    let mut listed = Vec::new();
    for &(method, variants) in COMPARED {
        let mut applies = match method {
            Method::Bgls => network.is_skew,
            // They pass through every station, and so would map a skew's noise.
            Method::Linear | Method::Natural | Method::Nearest => {
                network.has_places && !network.is_skew
            }
            Method::Ols => has_terms,
            Method::Wls => has_terms && has_years,
            _ => network.has_places || !Properties::of(method).needs_places,
        };
        for variant in variants {
            applies &= match variant {
                Variant::Unweighted => is_weighted,
                Variant::ByYears => has_years && network.weighting != Weighting::Years,
                Variant::StationSkews => has_years && network.bias != Bias::None,
                Variant::ByRegion => has_regions,
                Variant::Covariates if method == Method::Kriging => has_terms && trend_covariates,
                Variant::Covariates => has_terms && has_years,
                Variant::Smoothed | Variant::Tuned => true,
            };
        }
        if applies {
            let spec = spec_of(method, variants, network.is_large);
            listed.push((CandidateKind::Fitted(method, variants), spec));
        }
    }
    listed
}

fn spec_of(method: Method, variants: &[Variant], is_large: bool) -> ModelSpec {
    let mut spec = ModelSpec::of(method);
    match method {
        // Without covariates these two are only means.
        Method::Ols | Method::Wls => spec.covariates = Covariates::BestSubset,
        Method::Spline if is_large => spec.parameters.knots = Some(KNOTS),
        _ => {}
    }
    for variant in variants {
        match variant {
            Variant::Unweighted => spec.weighting = Some(Weighting::Equal),
            Variant::ByYears => spec.weighting = Some(Weighting::Years),
            Variant::StationSkews => {
                spec.station_skews = true;
                // Inverse distance keeps its weights, as in the papers.
                if method != Method::Idw {
                    spec.weighting = Some(Weighting::Equal);
                }
            }
            Variant::ByRegion => spec.by_region = true,
            Variant::Covariates => spec.covariates = Covariates::BestSubset,
            Variant::Smoothed => spec.parameters.smooth = Smooth::Automatic(1.0),
            Variant::Tuned => spec.parameters.is_searched = true,
        }
    }
    spec
}
