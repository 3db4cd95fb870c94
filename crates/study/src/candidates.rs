//! The methods that a study compares.

use crate::{Bias, Covariates, Method, ModelSpec, Network, Parameters, Smooth, Weighting};

/// A study fits each spline over twenty times, so in a large network it has only so many terms.
const KNOTS: usize = 500;

/// Names and specifications. Variants that could not differ on these data are left out.
pub(crate) fn list(
    network: &Network,
    is_skew: bool,
    trend_covariates: bool,
) -> Vec<(&'static str, ModelSpec)> {
    let weighted = network.samples.weights.windows(2).any(|pair| pair[0] != pair[1]);
    let years = network.has_years();
    let biased = years && network.bias != Bias::None;
    let regions = network.by_region().iter().filter(|members| !members.is_empty()).count() > 1;
    let terms = !network.terms.is_empty();

    let of = ModelSpec::of;
    let equal = |spec| ModelSpec { weighting: Some(Weighting::Equal), ..spec };
    let by_years = |spec| ModelSpec { weighting: Some(Weighting::Years), ..spec };
    let station = |spec| ModelSpec { station_skews: true, ..spec };
    let regional = |spec| ModelSpec { by_region: true, ..spec };
    let subset = |method| ModelSpec { covariates: Covariates::BestSubset, ..of(method) };
    let with = |method, parameters| ModelSpec { parameters, ..of(method) };
    let twenty = |smooth| with(Method::Idw, Parameters { smooth, ..Parameters::default() });
    let tuned = || with(Method::Idw, Parameters { is_searched: true, ..Parameters::default() });
    let radius = || of(Method::RadiusMean);
    let knots = network.is_large.then_some(KNOTS);
    let (mean, spline) = (
        || of(Method::Mean),
        || with(Method::Spline, Parameters { knots, ..Parameters::default() }),
    );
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
        (true, "kriging", of(Method::Kriging)),
        (terms && trend_covariates, "kriging-covariates", subset(Method::Kriging)),
        (true, "spline", spline()),
        (weighted, "spline-unweighted", equal(spline())),
        (regions, "spline-by-region", regional(spline())),
        (true, "idw", twenty(Smooth::None)),
        (weighted, "idw-unweighted", equal(twenty(Smooth::None))),
        (biased, "idw-station-skews", station(twenty(Smooth::None))),
        (true, "idw-smoothed", twenty(Smooth::Automatic(1.0))),
        (weighted, "idw-smoothed-unweighted", equal(twenty(Smooth::Automatic(1.0)))),
        (true, "idw-tuned", tuned()),
        (weighted, "idw-tuned-unweighted", equal(tuned())),
        (regions, "idw-by-region", regional(twenty(Smooth::None))),
        (regions, "idw-smoothed-by-region", regional(twenty(Smooth::Automatic(1.0)))),
        (regions, "idw-tuned-by-region", regional(tuned())),
        (true, "radius-mean", radius()),
        (weighted, "radius-mean-unweighted", equal(radius())),
        (biased, "radius-mean-station-skews", station(equal(radius()))),
        (true, "quadrangle", of(Method::Quadrangle)),
    ];
    all.into_iter()
        .filter(|(applies, _, spec)| {
            *applies && (network.has_places || !spec.properties().needs_places)
        })
        .map(|(_, name, spec)| (name, spec))
        .collect()
}
