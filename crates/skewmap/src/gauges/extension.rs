//! Lengthens the records that `--extend` names, and finds the gauges that would serve best.

use rayon::prelude::*;
use skewmap_hydro::{Extension, Perception, Screened, Station};
use skewmap_study::{Purpose, ScreeningRules};
use skewmap_text::counted;

use super::named::place_of;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::RecordExtension;

/// How many index gauges are suggested.
const SUGGESTED: usize = 3;

pub(super) fn extend(
    stations: &mut [Station],
    asked: &[RecordExtension],
    rules: &ScreeningRules,
    log: &Log,
) -> Result<()> {
    if asked.is_empty() {
        return Ok(());
    }
    // All are screened first, so that no added year is lent on.
    let screen = |station: &Station| {
        let specification = station.details().specification.as_deref().cloned().unwrap_or_default();
        rules.screen(&station.details().peaks, &specification)
    };
    let records: Vec<Screened> = stations.par_iter().map(screen).collect();
    for RecordExtension { id, index } in asked {
        let short = place_of(id, "extend", stations)?;
        let id = stations[short].id.clone();
        let best = best_indexes(short, &records);
        let Some(index) = index else {
            let best = suggestion(&best, stations);
            return Err(Error::usage(format!(
                "--extend {id} needs an index gauge, as in {id}=ID; {best}"
            )));
        };
        let long = place_of(index, "extend", stations)?;
        let index = stations[long].id.to_string();
        if long == short || stations[short].details().extension.is_some() {
            return Err(Error::usage(format!(
                "--extend: give {id} one index gauge, other than itself"
            )));
        }
        let extension = Extension::new(&records[short], &records[long]).map_err(|why| {
            let best = suggestion(&best, stations);
            Error::analysis(format!(
                "--extend: {id} cannot be extended from {index}, since {why}; {best}"
            ))
        })?;
        log.note(format!("{id} is extended from {}", described(&index, &extension)));
        if best.first().is_some_and(|(_, other)| other.added.len() > extension.added.len()) {
            log.note(format!(
                "another gauge would add more to {id}; {}",
                suggestion(&best, stations)
            ));
        }
        add_years(&mut stations[short], index, extension);
    }
    if rules.purpose == Purpose::Regional {
        log.note(
            "added years copy a neighbour's storms, so the unbiased skew, the effective years and the \
             weight are those of the gauged years alone",
        );
    }
    Ok(())
}

/// The places of those that add the most years; of equals, the best correlated.
fn best_indexes(short: usize, records: &[Screened]) -> Vec<(usize, Extension)> {
    let mut sound = Vec::new();
    for (place, record) in records.iter().enumerate() {
        sound.extend(Extension::new(&records[short], record).map(|extension| (place, extension)));
    }
    sound.sort_by(|(_, a), (_, b)| {
        b.added.len().cmp(&a.added.len()).then(b.correlation.total_cmp(&a.correlation))
    });
    sound.truncate(SUGGESTED);
    sound
}

fn suggestion(best: &[(usize, Extension)], stations: &[Station]) -> String {
    let each = best.iter().map(|(place, extension)| described(&stations[*place].id, extension));
    match Vec::from_iter(each).join("; ") {
        none if none.is_empty() => {
            "no gauge of the inputs has 10 years in common with it, a correlation over 0.8 and years to add".into()
        }
        all => format!("the best among the inputs: {all}"),
    }
}

fn described(index: &str, extension: &Extension) -> String {
    format!(
        "{index} (r = {:.3} in {} common years, adds {})",
        extension.correlation,
        extension.common_years,
        counted(extension.added.len(), "year")
    )
}

fn add_years(station: &mut Station, index: String, extension: Extension) {
    let details = station.details_mut();
    details.peaks.extend(&extension.added);
    details.peaks.sort_by_key(|peak| peak.year);
    // A year under a threshold that was given now counts as gauged.
    if let Some(specification) = &mut details.specification {
        for peak in &extension.added {
            if !specification.perceptions.is_empty() || specification.adds_threshold_for(peak.year)
            {
                specification.added_perceptions.push(Perception::gauged(peak.year));
            }
        }
    }
    details.extension = Some(Box::new((index, extension)));
}
