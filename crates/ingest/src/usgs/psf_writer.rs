//! Puts regional skews into a PeakFQ specification.

use std::collections::HashSet;

use skewmap_hydro::{AtSite, Codes, Perception, Screened, Specification, default_perceptions};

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

impl PsfStation {
    /// The lines that make PeakFQ analyse a record as skewmap does.
    pub fn settings_for(peaks: &Screened, specification: &Specification) -> Vec<String> {
        let flow = |flow: f64| if flow.is_finite() { flow.to_string() } else { "1E+20".to_owned() };
        let mut lines = Vec::new();
        if peaks.method != AtSite::B17c {
            lines.extend([
                "Analyze B17B".to_owned(),
                format!("HistPeriod {}", peaks.historic_period),
            ]);
        } else if let (Some(first), Some(last)) = (peaks.kept.first(), peaks.kept.last()) {
            let mut periods = vec![Perception {
                years: first.year..=last.year,
                lower: f64::INFINITY,
                upper: f64::INFINITY,
            }];
            periods.extend(default_perceptions(peaks, specification));
            let continues = |a: &Perception, b: &Perception| {
                (a.lower, a.upper, a.years.end() + 1) == (b.lower, b.upper, *b.years.start())
            };
            for run in periods.chunk_by(continues) {
                let (from, to) = (run[0].years.start(), run[run.len() - 1].years.end());
                lines.push(format!(
                    "PCPT_Thresh {from} {to} {} {} default",
                    flow(run[0].lower),
                    flow(run[0].upper)
                ));
            }
            for (peak, value) in peaks.kept.iter().filter_map(|peak| Some((peak, peak.flow?))) {
                let bounds =
                    [(Codes::LESS_THAN, 0.0, value), (Codes::GREATER_THAN, value, f64::INFINITY)];
                let interval = bounds.into_iter().find(|(code, ..)| peak.codes.has(*code));
                lines.extend(interval.map(|(_, lower, upper)| {
                    format!("Interval {} {} {} default", peak.year, flow(lower), flow(upper))
                }));
            }
        }
        if peaks.kept.iter().any(|peak| peak.codes.has(Codes::REGULATED | Codes::URBAN)) {
            lines.push("Urb/Reg Yes".to_owned());
        }
        lines.push("SkewOpt Weighted".to_owned());
        lines
    }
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
