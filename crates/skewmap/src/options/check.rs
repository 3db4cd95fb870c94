//! The rules that settings are held to, whether they were typed or filled in by a program.

use skewmap_study::{ErrorBasis, Properties, RegionalError};

use super::definition::Definition;
use super::table::INPUTS;
use crate::command::Command;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::{ApplySettings, MethodSettings, OutputKind, Settings};

/// Options that cannot be given together.
pub(super) const RIVALS: [[&str; 2]; 5] = [
    ["floods", "value-column"],
    ["cause-column", "season"],
    ["interval", "levels"],
    ["palette", "colours"],
    ["map", "regional-skew"],
];

/// Options, each with another that it cannot do without.
const NEEDS: [(&str, &str); 12] = [
    ("flood-method", "floods"),
    ("flood-area", "floods"),
    ("area", "point"),
    ("boundary-where", "boundary"),
    ("boundary-layer", "boundary"),
    ("regions-where", "regions"),
    ("regions-layer", "regions"),
    ("transform", "value-column"),
    ("log-offset", "transform"),
    ("bounds", "value-column"),
    ("elevation-unit", "dem"),
    ("snap", "dem"),
];

/// Also warns of each option that is away from its default, and has no effect.
pub(crate) fn check(command: Command, settings: &Settings, log: &Log) -> Result<()> {
    if command == Command::Contour && settings.inputs.len() > 1 {
        let count = settings.inputs.len();
        return Err(Error::usage(format!("contour takes one RASTER, and is given {count}")));
    }
    if command != Command::Apply && settings.input.record.durations.len() > 1 {
        let name = command.name();
        return Err(Error::usage(format!("{name} takes one --duration; run it once for each")));
    }
    let ApplySettings { points, areas, .. } = &settings.apply;
    if command == Command::Apply && !points.is_empty() && ![0, points.len()].contains(&areas.len())
    {
        return Err(Error::usage(format!(
            "there are {} of --point and {} of --area; give an --area for each, in the same order",
            points.len(),
            areas.len()
        )));
    }
    let mut changed = command.options();
    changed.retain(|option| !option.is_at_default(settings));
    for option in &changed {
        option.check(settings).map_err(Error::usage)?;
    }
    let names: Vec<&str> = changed.iter().map(|option| option.name).collect();
    if let Some(conflict) = conflict_among(&names) {
        return Err(Error::usage(conflict));
    }
    if names.contains(&"barriers") {
        check_barriers(&settings.method)?;
    }
    for option in changed.iter().filter(|option| option.name != INPUTS) {
        warn_if_idle(option, command, settings, log);
    }
    Ok(())
}

/// Distances around barriers give no valid covariance, so nothing that rests on kriging can obey them.
fn check_barriers(settings: &MethodSettings) -> Result<()> {
    let method = Properties::of(settings.method);
    if !method.obeys_barriers {
        let mut able: Vec<Properties> =
            Properties::METHODS.iter().map(|&each| Properties::of(each)).collect();
        able.retain(|method| method.obeys_barriers);
        let names: Vec<&str> = able.iter().map(|method| method.name).collect();
        return Err(Error::usage(format!(
            "--method {} cannot soundly obey --barriers; give one of {}, or a polygon for each side as --regions with --by-region",
            method.name,
            names.join(", ")
        )));
    }
    if settings.regional_error == ErrorBasis::Model {
        return Err(Error::usage(
            "--regional-error model rests on kriging, which cannot obey --barriers; leave it out",
        ));
    }
    Ok(())
}

fn conflict_among(names: &[&str]) -> Option<String> {
    let has = |name| names.contains(&name);
    if let Some([first, second]) = RIVALS.into_iter().find(|pair| pair.iter().all(|name| has(name)))
    {
        let second =
            if second == "colours" { "the figure's colours".into() } else { format!("--{second}") };
        return Some(format!("--{first} cannot be used with {second}; give one of them"));
    }
    if let Some((option, needed)) =
        NEEDS.into_iter().find(|(option, needed)| has(option) && !has(needed))
    {
        return Some(format!("--{option} needs --{needed}; give both, or neither"));
    }
    if let Some(option) =
        ["crs", "cell", "extent"].into_iter().find(|name| has(name) && has("like"))
    {
        return Some(format!(
            "--{option} cannot be used with --like, which sets the whole grid; give one of them"
        ));
    }
    if has("regions-column") && !has("regions") {
        return Some("--regions-column needs --regions FILE; for a column of the stations, give --region-column".into());
    }
    None
}

pub(super) fn warn_if_idle(option: &Definition, command: Command, settings: &Settings, log: &Log) {
    if let Some(cause) = idle_because(option, command, settings) {
        log.warn_of_usage(format!("--{} has no effect {cause}", option.name));
    }
}

/// What makes an option idle, as the end of "has no effect ...".
pub(super) fn idle_because(
    option: &Definition,
    command: Command,
    settings: &Settings,
) -> Option<String> {
    use OutputKind::Stations;
    let method = Properties::of(settings.method.method);
    let has_own_error = method.error != RegionalError::Mpress;
    let takes_model_error = settings.method.regional_error == ErrorBasis::Model && !has_own_error;
    let is_taken = match option.name {
        "covariates" | "covariate-raster" => method.takes_covariates,
        "correlation" => method.takes_correlation || takes_model_error,
        "regional-error" => !has_own_error,
        _ => option.methods.is_empty() || option.methods.contains(&settings.method.method),
    };
    if command == Command::Map && !is_taken {
        return Some(format!("with --method {}", method.name));
    }
    let columns = &settings.input.columns;
    let output = &settings.output;
    let cause = match option.name {
        "weighting" | "weight-column" | "value-column" if command == Command::Apply => "in apply",
        "weight-column" | "value-column" if command == Command::Basins => "in basins",
        "weighting" if columns.weight.is_some() => "with --weight-column",
        "weighting" | "bias" if columns.value.is_some() => "with --value-column",
        "floods" | "flood-method" if !settings.study.floods => "without --floods",
        "region-column" if settings.model.regions.is_some() => "with --regions",
        "format" if !output.wants_contours() && !output.wants(Stations) => "with these --outputs",
        "export" if command != Command::Draw && !output.wants_contours() => "with these --outputs",
        "exceed" if !output.wants(OutputKind::Raster) => "with these --outputs",
        "title" | "overlay" | "page" | "scale-unit" if !output.wanted().any() => {
            "with these --outputs"
        }
        _ => return None,
    };
    Some(cause.to_owned())
}
