//! Hands the regional skews on to PeakFQ.

use std::path::Path;

use skewmap_folder::write_file;
use skewmap_ingest::{PsfStation, write_psf};
use skewmap_study::SiteEstimate;

use crate::error::{Error, ErrorKind, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::options::{Command, Record};
use crate::settings::Settings;
use crate::words::counted;

/// Returns a line that says what was written.
pub(super) fn write(
    path: &Path,
    gauges: &Gauges,
    estimates: &[SiteEstimate],
    settings: &Settings,
    log: &Log,
) -> Result<String> {
    let inputs = gauges.files(Record::of(Command::Apply, settings).paths());
    if let Ok(whole) = path.canonicalize()
        && inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == whole))
    {
        let problem = "this is one of the inputs, which are never changed; give --psf another name";
        return Err(Error::new(ErrorKind::Output, format!("{}: {problem}", path.display())));
    }
    let given = &gauges.inputs.specifications;
    if given.len() > 1 {
        return Err(Error::input(
            "--psf rewrites one specification, and several are among the inputs; give one at a time",
        ));
    }
    let (mut stations, mut passed_over) = (Vec::new(), 0);
    for (gauge, estimate) in gauges.all.iter().zip(estimates) {
        // A specification that was given keeps its own choice of stations.
        if !given.is_empty() && gauge.station.specification.is_none() {
            continue;
        }
        let id = gauge.station.id.clone();
        match estimate.regional {
            Some(regional) if !id.contains(char::is_whitespace) => {
                let settings = match &gauge.peaks {
                    Some(peaks) => PsfStation::settings_for(peaks, &gauge.specification()),
                    None => vec!["SkewOpt Weighted".into()],
                };
                stations.push(PsfStation {
                    id,
                    skew: regional.skew,
                    standard_error: regional.mse.sqrt(),
                    settings,
                });
            }
            _ => passed_over += 1,
        }
    }
    if passed_over > 0 {
        log.warn(format!("the specification gets no GenSkew for {} without a regional skew, or with a space in the id", counted(passed_over, "site")));
    }
    let header = match gauges.inputs.peak_files.first() {
        Some((kind, file)) => {
            format!("I {kind} {}\n", file.file_name().unwrap_or_default().display())
        }
        None => "' Name the peak file on the next line.\nI ASCI peaks.txt\n".to_owned(),
    };
    write_file(
        path,
        write_psf(given.first().map_or(&header, |(_, text)| text), &stations).as_bytes(),
    )?;
    Ok(format!(
        "Wrote {}, with GenSkew and SkewSE for {}",
        path.display(),
        counted(stations.len(), "station")
    ))
}
