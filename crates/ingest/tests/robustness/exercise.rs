//! What must hold of any input. The fuzzer runs this too.

use skewmap_hydro::{AtSite, Fit, Screening, screen};
use skewmap_ingest::{Options, PsfFiles, PsfStation, read_bytes, write_psf, write_watstore};

/// Returns whether the bytes could be read.
pub(crate) fn read_and_fit(bytes: &[u8]) -> bool {
    let inputs = match read_bytes("input.txt".as_ref(), bytes, &Options::default()) {
        Ok(inputs) => inputs,
        Err(error) => {
            assert!(error.to_string().starts_with("input.txt"), "{error}");
            return false;
        }
    };
    assert!(inputs.stations.is_sorted_by(|a, b| a.id <= b.id));
    for station in &inputs.stations {
        assert!(station.gauge.is_none_or(|at| at.lon.abs() <= 180.0 && at.lat.abs() <= 90.0));
        assert!(
            [
                station.details().skew,
                station.details().years,
                station.details().effective_years,
                station.details().area_km2
            ]
            .iter()
            .flatten()
            .all(|value| value.is_finite())
        );
        assert!(station.details().peaks.is_sorted_by(|a, b| a.year < b.year));
        let specification = station.details().specification.as_deref().cloned().unwrap_or_default();
        for method in [AtSite::B17c, AtSite::B17b] {
            let peaks =
                screen(&station.details().peaks, method, &specification, Screening::default());
            let Ok(fit) = Fit::new(&peaks, &specification) else { continue };
            assert!(fit.moments.mean.is_finite() && fit.effective_years.is_finite());
            let positions = fit.plotted(&peaks, &specification).floods;
            assert!(positions.iter().all(|flood| (0.0..=1.0).contains(&flood.exceedance)));

            let handed = [PsfStation {
                id: PsfStation::writable_id(&station.id, |_| false),
                station,
                peaks: Some(&peaks),
                specification: specification.clone(),
                regional: None,
            }];
            let files = PsfFiles {
                peak_file: Some("a.wat"),
                output_stem: "a",
                confidence: None,
                line_end: "\n",
            };
            assert!(write_psf("", &handed, files).contains("LOType"));
            assert!(write_watstore(&handed, "\n").lines().all(|card| card.len() <= 80));
        }
    }
    true
}
