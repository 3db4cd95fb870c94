//! Leaves out the gauges that a map cannot use, and stops if too few remain.

use skewmap_study::{Exclusion, Term};

use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::words::by_exclusion;

pub(super) fn require_two(gauges: &Gauges) -> Result<()> {
    let used = gauges.used().take(2).count();
    let seen = gauges.all.len();
    if used == 2 {
        return Ok(());
    }
    let groups = by_exclusion(&gauges.all);
    let remedy = match groups.first().and_then(|(_, gauges)| gauges[0].exclusion.as_deref()) {
        Some(Exclusion::NoCoordinates) => "Add a table or site file with id, lon and lat, or name the columns with --lon-column and --lat-column. A regional mean needs no coordinates: `skewmap study` gives it.".to_owned(),
        Some(Exclusion::NoSkew) => {
            let names = gauges.inputs.attribute_names.iter().map(String::as_str);
            let hint = skewmap_text::closest("skew", names).map(|name| format!(" Did you mean --skew-column {name}?"));
            format!("Add a file of peaks, or name a column with --skew-column or --value-column.{}", hint.unwrap_or_default())
        }
        Some(Exclusion::ShortRecord { .. }) => "Lower --min-years, or add longer records.".to_owned(),
        _ => "Add more stations.".to_owned(),
    };
    let mut lines = vec![format!(
        "a map needs at least 2 stations, and {used} of the {seen} read can be used."
    )];
    lines.extend(gauges.left_out_lines());
    lines.push(remedy);
    Err(Error::analysis(lines.join("\n  ")))
}

pub(super) fn require_regions(gauges: &mut Gauges, names: &[String]) -> Result<()> {
    if names.is_empty() {
        return Err(Error::analysis(
            "--by-region needs regions; give --regions FILE, or add a region column",
        ));
    }
    for gauge in &mut gauges.all {
        if gauge.station.details().region.is_none() {
            gauge.leave_out(Exclusion::InNoRegion);
        }
    }
    Ok(())
}

/// `twins` has, for each gauge in use, the one that makes it redundant.
pub(super) fn leave_out_twins(gauges: &mut Gauges, twins: &[Option<usize>]) {
    let ids: Vec<String> = gauges.used().map(|gauge| gauge.station.id.to_string()).collect();
    for (gauge, twin) in gauges.all.iter_mut().filter(|gauge| gauge.is_used()).zip(twins) {
        if let Some(twin) = *twin {
            gauge.leave_out(Exclusion::Redundant { twin: ids[twin].clone() });
        }
    }
}

pub(super) fn require_covariates(gauges: &mut Gauges, terms: &[Term]) {
    for gauge in &mut gauges.all {
        if let Some(term) = terms.iter().find(|term| term.of(gauge).is_none()) {
            gauge.leave_out(Exclusion::NoCovariate(term.name()));
        }
    }
}
