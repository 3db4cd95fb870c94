//! The methods that a study compares.

use skewmap_surface::{Lambda, Neighbourhood};

use crate::correlation::KM_PER_MILE;
use crate::{Bias, Covariates, Method, Network, Recipe, Smooth, Weighting};

/// From the simplest kind of estimate to the most detailed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Complexity {
    BayesianConstant,
    Constant,
    RegionalMeans,
    Regression,
    Kriging,
    Spline,
    Grid,
}

impl Complexity {
    pub(crate) fn of(recipe: &Recipe) -> Self {
        match recipe.method {
            Method::Bgls if recipe.covariates != Covariates::BestSubset => Self::BayesianConstant,
            Method::Mean if recipe.by_region => Self::RegionalMeans,
            Method::Mean => Self::Constant,
            Method::Ols | Method::Wls | Method::Bgls => Self::Regression,
            Method::Kriging(_) => Self::Kriging,
            Method::Spline(_) => Self::Spline,
            Method::Idw(..) | Method::TunedIdw | Method::RadiusMean(..) | Method::Quadrangle(_) => {
                Self::Grid
            }
        }
    }
}

/// Names and recipes. Variants that could not differ on these data are left out.
pub(crate) fn list(
    network: &Network,
    is_skew: bool,
    trend_covariates: bool,
) -> Vec<(&'static str, Recipe)> {
    let weighted = network.samples.weights.windows(2).any(|pair| pair[0] != pair[1]);
    let years = network.has_years();
    let biased = years && network.bias != Bias::None;
    let regions = network.by_region().iter().filter(|members| !members.is_empty()).count() > 1;
    let terms = !network.terms.is_empty();

    let of = Recipe::of;
    let equal = |recipe| Recipe { weighting: Some(Weighting::Equal), ..recipe };
    let by_years = |recipe| Recipe { weighting: Some(Weighting::Years), ..recipe };
    let station = |recipe| Recipe { station_skews: true, ..recipe };
    let regional = |recipe| Recipe { by_region: true, ..recipe };
    let subset = |method| Recipe { covariates: Covariates::BestSubset, ..of(method) };
    let twenty =
        |smooth| of(Method::Idw(Neighbourhood { count: Some(20), radius_km: None }, 1.0, smooth));
    let (mean, spline) = (|| of(Method::Mean), || of(Method::Spline(Lambda::Gcv)));
    let radius = || of(Method::RadiusMean(100.0 * KM_PER_MILE, Smooth::None));
    let all = [
        (true, "mean", mean()),
        (weighted, "mean-unweighted", equal(mean())),
        (years && network.weighting != Weighting::Years, "mean-by-years", by_years(mean())),
        (biased, "mean-station-skews", station(equal(mean()))),
        (is_skew, "bgls", of(Method::Bgls)),
        (regions, "regional-means", regional(mean())),
        (regions && weighted, "regional-means-unweighted", regional(equal(mean()))),
        (
            regions && years && network.weighting != Weighting::Years,
            "regional-means-by-years",
            regional(by_years(mean())),
        ),
        (terms, "ols", subset(Method::Ols)),
        (terms && years, "wls", subset(Method::Wls)),
        (terms && years, "bgls-covariates", subset(Method::Bgls)),
        (true, "kriging", of(Method::Kriging(None))),
        (terms && trend_covariates, "kriging-covariates", subset(Method::Kriging(None))),
        (true, "spline", spline()),
        (weighted, "spline-unweighted", equal(spline())),
        (regions, "spline-by-region", regional(spline())),
        (true, "idw", twenty(Smooth::None)),
        (weighted, "idw-unweighted", equal(twenty(Smooth::None))),
        (biased, "idw-station-skews", station(twenty(Smooth::None))),
        (true, "idw-smoothed", twenty(Smooth::Automatic(1.0))),
        (weighted, "idw-smoothed-unweighted", equal(twenty(Smooth::Automatic(1.0)))),
        (true, "idw-tuned", of(Method::TunedIdw)),
        (weighted, "idw-tuned-unweighted", equal(of(Method::TunedIdw))),
        (regions, "idw-by-region", regional(twenty(Smooth::None))),
        (regions, "idw-smoothed-by-region", regional(twenty(Smooth::Automatic(1.0)))),
        (true, "radius-mean", radius()),
        (weighted, "radius-mean-unweighted", equal(radius())),
        (biased, "radius-mean-station-skews", station(equal(radius()))),
        (true, "quadrangle", of(Method::Quadrangle(Smooth::None))),
    ];
    all.into_iter()
        .filter(|(applies, ..)| *applies)
        .map(|(_, name, recipe)| (name, recipe))
        .collect()
}
