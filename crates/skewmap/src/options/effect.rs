//! Which options have no effect beside the others.

use skewmap_study::{ErrorBasis, Parameter, Properties, RegionalError};

use super::table::Command;
use crate::settings::{OutputKind, Settings};

/// The choice that an option makes, if only some methods have it.
fn parameter_of(option: &str) -> Option<Parameter> {
    match option {
        "neighbours" => Some(Parameter::Neighbours),
        "power" => Some(Parameter::Power),
        "radius" => Some(Parameter::Radius),
        "smooth" => Some(Parameter::Smooth),
        "lambda" => Some(Parameter::Lambda),
        "covariates" | "covariate-raster" => Some(Parameter::Covariates),
        "correlation" => Some(Parameter::Correlation),
        "weighting" | "weight-column" => Some(Parameter::Weights),
        _ => None,
    }
}

/// What makes `option` idle, as the end of "has no effect ...".
pub(super) fn idle_because(option: &str, command: Command, settings: &Settings) -> Option<String> {
    use OutputKind::{Bands, Isolines, Picture, Project, Report, Stations};
    let method = Properties::of(settings.method.method);
    let has_own_error = method.error != RegionalError::Mpress;
    let is_taken = match parameter_of(option) {
        Some(Parameter::Correlation)
            if settings.method.regional_error == ErrorBasis::Model && !has_own_error =>
        {
            true
        }
        Some(parameter) => method.takes(parameter),
        None => option != "regional-error" || !has_own_error,
    };
    if command == Command::Map && !is_taken {
        return Some(format!("with --method {}", method.name));
    }
    let writes_none_of =
        |kinds: [OutputKind; 3]| !kinds.iter().any(|&kind| settings.output.wants(kind));
    let columns = &settings.input.columns;
    let cause = match option {
        "weighting" | "weight-column" | "value-column" if command == Command::Apply => "in apply",
        "weighting" if columns.weight.is_some() => "with --weight-column",
        "weighting" | "bias" if columns.value.is_some() => "with --value-column",
        "region-column" if settings.model.regions.is_some() => "with --regions",
        "format" if writes_none_of([Isolines, Bands, Stations]) => "with these --outputs",
        "title" | "overlay" | "page" | "scale-unit"
            if writes_none_of([Picture, Project, Report]) =>
        {
            "with these --outputs"
        }
        _ => return None,
    };
    Some(cause.to_owned())
}
