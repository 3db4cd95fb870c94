//! Which options have no effect beside the others.

use clap::ArgMatches;

/// The options that only some methods have.
const OF_METHODS: [(&str, &[&str]); 10] = [
    ("neighbours", &["idw"]),
    ("power", &["idw"]),
    ("radius", &["idw", "radius-mean"]),
    ("smooth", &["idw", "radius-mean", "quadrangle"]),
    ("lambda", &["spline"]),
    ("covariates", &["ols", "wls", "bgls", "kriging"]),
    ("covariate-raster", &["ols", "wls", "bgls", "kriging"]),
    ("correlation", &["bgls", "kriging"]),
    ("weighting", &["idw", "spline", "radius-mean", "quadrangle", "mean"]),
    ("weight-column", &["idw", "spline", "radius-mean", "quadrangle", "mean"]),
];

/// What makes `option` idle, as the end of "has no effect ...".
pub(super) fn idle_because(option: &str, command: &str, options: &ArgMatches) -> Option<String> {
    let given = |id: &str| {
        let values = options.try_get_raw(id).ok().flatten()?;
        Some(values.map(|value| value.to_string_lossy().to_lowercase()).collect::<Vec<_>>())
    };
    if let Some((method, (_, methods))) =
        given("method").zip(OF_METHODS.iter().find(|(name, _)| *name == option))
        && !methods.contains(&method[0].as_str())
    {
        return Some(format!("with --method {}", method[0]));
    }
    let writes_none_of = |kinds: &[&str]| {
        given("outputs")
            .is_some_and(|outputs| !outputs.iter().any(|kind| kinds.contains(&kind.as_str())))
    };
    let cause = match option {
        "weighting" | "weight-column" | "value-column" if command == "apply" => "in apply",
        "weighting" if given("weight_column").is_some() => "with --weight-column",
        "weighting" | "bias" if given("value_column").is_some() => "with --value-column",
        "region-column" if given("regions").is_some() => "with --regions",
        "format" if writes_none_of(&["isolines", "bands", "stations"]) => "with these --outputs",
        "title" if writes_none_of(&["picture", "project", "report"]) => "with these --outputs",
        _ => return None,
    };
    Some(cause.to_owned())
}
