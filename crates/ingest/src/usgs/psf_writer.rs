//! Puts regional skews into a PeakFQ specification.

use std::collections::HashSet;

use super::psf::keyword;

/// One station's entry.
#[derive(Debug, Clone)]
pub struct PsfStation {
    /// Its id, which must hold no white space.
    pub id: String,
    /// The regional skew.
    pub skew: f64,
    /// The square root of its mean square error.
    pub standard_error: f64,
    /// Further lines for a station that the specification does not have yet.
    pub settings: Vec<String>,
}

/// `original` with each station's `GenSkew` and `SkewSE` replaced, and a block added for each
/// station that it lacks. All other lines stay as they are.
pub fn write_psf(original: &str, stations: &[PsfStation]) -> String {
    const INDENT: &str = "     ";
    let skew_lines = |station: &PsfStation| {
        format!(
            "{INDENT}GenSkew {:.6}\n{INDENT}SkewSE {:.6}\n",
            station.skew, station.standard_error
        )
    };
    let mut text = String::new();
    let mut current: Option<&PsfStation> = None;
    let mut written = HashSet::new();
    for line in original.lines() {
        let (word, rest) = keyword(line);
        if word == "station" {
            text.extend(current.map(skew_lines));
            current = stations
                .iter()
                .find(|station| Some(station.id.as_str()) == rest.split_whitespace().next());
            written.extend(current.map(|station| &station.id));
        }
        // With `UseSkewMap`, PeakFQ would put its national map in place of GenSkew.
        if current.is_none() || !["genskew", "skewse", "useskewmap"].contains(&word.as_str()) {
            text.extend([line, "\n"]);
        }
    }
    text.extend(current.map(skew_lines));
    for station in stations.iter().filter(|station| !written.contains(&station.id)) {
        text += &format!("Station {}\n", station.id);
        text.extend(station.settings.iter().map(|setting| format!("{INDENT}{setting}\n")));
        text += &skew_lines(station);
    }
    text
}
