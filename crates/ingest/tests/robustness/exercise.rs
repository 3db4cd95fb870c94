//! What must hold of any input. The fuzzer runs this too.

use skewmap_hydro::{AtSite, Fit, Screening, screen};
use skewmap_ingest::{
    Inputs, Layouts, Options, PsfFiles, PsfStation, inspect_bytes, layouts_text, read_bytes,
    write_psf, write_watstore,
};

const NAME: &str = "input.txt";
/// What stands above this line of an input is the layout to read the rest by.
const END_OF_LAYOUT: &[u8] = b"\n====\n";

/// Returns whether the bytes could be read.
pub(crate) fn read_and_fit(input: &[u8]) -> bool {
    let mut options = Options::default();
    let mut bytes = input;
    if let Some(end) = input.windows(END_OF_LAYOUT.len()).position(|line| line == END_OF_LAYOUT) {
        bytes = &input[end + END_OF_LAYOUT.len()..];
        match Layouts::parse(NAME, String::from_utf8_lossy(&input[..end]).into_owned()) {
            Ok(layouts) => options.layouts = Some(layouts),
            Err(error) => {
                assert!(error.to_string().starts_with(NAME), "{error}");
                return false;
            }
        }
    }
    // The layout is written even where the reading stops.
    let written = layouts_text(&inspect_bytes(NAME.as_ref(), bytes, &options));
    let layouts = Layouts::parse(NAME, written.clone());
    assert!(layouts.is_ok(), "{layouts:?}\n{written}");

    let inputs = match read_bytes(NAME.as_ref(), bytes, &options) {
        Ok(inputs) => inputs,
        Err(error) => {
            assert!(error.to_string().starts_with(NAME), "{error}");
            return false;
        }
    };
    let told = read_bytes(NAME.as_ref(), bytes, &Options { layouts: layouts.ok(), ..options });
    assert_eq!(
        told.map(|told| gist(&told)).map_err(|error| error.to_string()),
        Ok(gist(&inputs)),
        "{written}"
    );
    fit(&inputs);
    true
}

/// The ids, places, skews and peaks.
fn gist(inputs: &Inputs) -> Vec<String> {
    let mut lines = Vec::new();
    for station in &inputs.stations {
        let details = station.details();
        let peaks: Vec<_> = details.peaks.iter().map(|peak| (peak.year, peak.flow)).collect();
        lines.push(format!("{} {:?} {:?} {peaks:?}", station.id, station.gauge, details.skew));
    }
    lines
}

fn fit(inputs: &Inputs) {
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
                remarks: Vec::new(),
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
}
