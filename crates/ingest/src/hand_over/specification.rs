//! Writes a whole specification, or rewrites a given one.

use std::collections::HashMap;

use super::block;
use super::station::PsfStation;
use crate::usgs::psf::keyword;

/// What a specification says of its run as a whole.
#[derive(Debug, Clone, Copy)]
pub struct PsfFiles<'a> {
    /// The name of the WATSTORE file beside it; None if there are no peaks to hand over.
    pub peak_file: Option<&'a str>,
    /// The name of PeakFQ's outputs, without an extension.
    pub output_stem: &'a str,
    /// The confidence level, if one was asked for.
    pub confidence: Option<f64>,
    /// What each line ends in.
    pub line_end: &'a str,
}

/// `given`, which may be empty, with a block for each of `stations`. Its other blocks would stop
/// PeakFQ, and become comments.
pub fn write_psf(given: &str, stations: &[PsfStation], files: PsfFiles) -> String {
    let (mut heading, mut blocks) = (Vec::new(), Vec::<(&str, Vec<String>)>::new());
    for line in given.lines() {
        let (word, rest) = keyword(line);
        match blocks.last_mut() {
            _ if word == "station" => {
                blocks.push((rest.split_whitespace().next().unwrap_or_default(), Vec::new()))
            }
            Some((_, lines)) if word != "i" && word != "o" => lines.push(line.to_owned()),
            _ => heading.push(line.to_owned()),
        }
    }
    if blocks.is_empty() {
        blocks = stations.iter().map(|station| (station.station.id.as_str(), Vec::new())).collect();
    }
    let mut unwritten: HashMap<&str, _> =
        stations.iter().map(|station| (station.station.id.as_str(), station)).collect();
    let mut lines = with_files(heading, files);
    for (id, given) in blocks {
        match unwritten.remove(id) {
            Some(station) => {
                lines.push(format!("Station {}", station.id));
                lines.extend(block::lines(station, given));
            }
            None => {
                lines.push(format!("' Left out: Station {id}"));
                lines.extend(given.iter().map(|line| format!("' {line}")));
            }
        }
    }
    lines.join(files.line_end) + files.line_end
}

fn with_files(mut heading: Vec<String>, files: PsfFiles) -> Vec<String> {
    let is_input = |line: &String| keyword(line).0 == "i";
    let is_output = |line: &str, kind: &str| {
        let (word, rest) = keyword(line);
        word == "o" && keyword(rest).0.eq_ignore_ascii_case(kind)
    };
    let place = heading.iter().position(is_input).unwrap_or(0);
    if let Some(name) = files.peak_file {
        heading.retain(|line| !is_input(line));
        heading.insert(place, format!("I ASCI {name}"));
    } else if !heading.iter().any(is_input) {
        heading.splice(
            ..0,
            ["' Name the peak file on the next line.".into(), "I ASCI peaks.txt".into()],
        );
    }
    let mut outputs = Vec::new();
    for (kind, extension) in [("File", "PRT"), ("Export", "EXP")] {
        if !heading.iter().any(|line| is_output(line, kind)) {
            outputs.push(format!("O {kind} {}.{extension}", files.output_stem));
        }
    }
    if let Some(confidence) = files.confidence {
        heading.retain(|line| !is_output(line, "ConfInterval"));
        outputs.push(format!("O ConfInterval {confidence}"));
    }
    let after_inputs = heading.iter().rposition(is_input).map_or(0, |place| place + 1);
    heading.splice(after_inputs..after_inputs, outputs);
    heading
}
