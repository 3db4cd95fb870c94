//! `skewmap inspect`.

use std::path::Path;

use skewmap_ground::StationLayers;
use skewmap_ingest::{Outcome, ReadColumn, Reading, Role, layouts_text};
use skewmap_text::{counted, printable};

use super::run::run;
use super::side_files::SideFiles;
use crate::command::Command;
use crate::options::Record;
use crate::polygons::input_crs;
use crate::{Error, Event, Settings};

/// So many columns with a role are shown for a table.
const MOST_COLUMNS: usize = 40;

/// The result of [`inspect`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// For people: each file, sheet and layer with its kind, the roles of its columns and its counts.
    pub text: String,
    /// What would stop the other commands.
    pub error: Option<Error>,
    /// How each table was understood, as TOML that can be edited and saved for
    /// [`ReadingSettings::layout`](crate::ReadingSettings::layout).
    pub layout: String,
}

/// Says what is understood of the inputs, and goes on past faulty ones.
///
/// # Errors
///
/// If a setting is wrong, or the layout cannot be written. A faulty input is told in the result.
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// std::fs::write("alder.csv", "Year,Q_cfs\n1990,120\n1991,340\n")?;
/// let inspection = skewmap::inspect(&skewmap::Settings::new(["alder.csv"]), |_| {})?;
/// assert!(inspection.text.contains("1 station, 2 peaks") && inspection.error.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn inspect(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Inspection, Error> {
    run(Command::Inspect, settings, &on_event, |log| {
        if settings.inputs.is_empty() {
            return Err(Error::usage("no INPUT is given; name a file or a folder"));
        }
        let input = &settings.input;
        let crs = input_crs(settings)?;
        let mut layers = StationLayers::new(input.reading.layer.as_deref(), crs.as_ref());
        let options = input.for_reading(Vec::new())?;
        let (readings, inputs) = skewmap_ingest::inspect(&settings.inputs, &options, &mut layers);
        let mut paragraphs: Vec<String> = readings.iter().map(paragraph).collect();
        if let Ok(inputs) = &inputs {
            inputs.notes.iter().for_each(|note| log.note(note));
            inputs.warnings.iter().for_each(|warning| log.warn(warning));
            let all = &inputs.stations;
            paragraphs.push(format!(
                "In all, {}: {} with peaks, {} with a skew, {} with a place\n",
                counted(all.len(), "station"),
                all.iter().filter(|station| !station.details().peaks.is_empty()).count(),
                all.iter()
                    .filter(|station| station
                        .details()
                        .skew
                        .or(station.details().unbiased_skew)
                        .is_some())
                    .count(),
                all.iter()
                    .filter(|station| station.gauge.or(station.details().centroid).is_some()
                        || station.xy.is_some())
                    .count(),
            ));
        }
        let layout = layouts_text(&readings);
        if let Some(path) = &settings.output.layout {
            paragraphs.push(write_layout(path, &layout, &readings, settings)? + "\n");
        }
        // Control characters from a file must not reach the terminal.
        let text = printable(&paragraphs.join("\n"));
        Ok(Inspection { text, error: inputs.err().map(Error::from), layout })
    })
}

/// Returns a line that says so.
fn write_layout(
    path: &Path,
    layout: &str,
    readings: &[Reading],
    settings: &Settings,
) -> Result<String, Error> {
    let mut inputs = Record::of(Command::Inspect, settings).paths();
    inputs.extend(readings.iter().map(|reading| reading.path.clone()));
    let mut files = SideFiles::apart_from(&inputs);
    files.add(
        "--write-layout",
        path.to_owned(),
        layout.to_owned(),
        "to edit and give to --layout".into(),
    )?;
    // Running a command again must not cost the user's edits.
    if let Ok(earlier) = std::fs::read(path)
        && !earlier.is_empty()
        && earlier != layout.as_bytes()
    {
        let mut copy = path.as_os_str().to_owned();
        copy.push(".bak");
        files.add("--write-layout", copy.into(), earlier, "which the file held before".into())?;
    }
    Ok(files.write()?.join("\n"))
}

fn paragraph(reading: &Reading) -> String {
    let mut text = match &reading.outcome {
        Outcome::PassedOver(why) => return format!("Passed over {why}\n"),
        Outcome::Refused(why) => format!("Refused {why}\n"),
        Outcome::Read => {
            let rows =
                if reading.rows > 0 { counted(reading.rows, "row") + ", " } else { String::new() };
            let stations = counted(reading.stations, "station");
            let peaks = counted(reading.peaks, "peak");
            format!("{}: {}\n  {rows}{stations}, {peaks}\n", reading.place, reading.kind)
        }
    };
    let is_listed = |column: &&ReadColumn| {
        !matches!(column.role, Role::Attribute | Role::Unused) || !column.details.is_empty()
    };
    let listed: Vec<&ReadColumn> = reading.columns.iter().filter(is_listed).collect();
    for column in listed.iter().take(MOST_COLUMNS) {
        let header = format!("{:?}", column.header);
        let flag = column.role.flag().unwrap_or_default();
        let line = format!(
            "  {:<16}{header:<34} {flag:<18} {}",
            column.role.name(),
            column.details.join(", ")
        );
        text.extend([line.trim_end(), "\n"]);
    }
    if listed.len() > MOST_COLUMNS {
        text +=
            &format!("  and {} more, which --write-layout lists\n", listed.len() - MOST_COLUMNS);
    }
    for (role, fate) in
        [(Role::Attribute, "Ignored, but carried into the outputs"), (Role::Unused, "Ignored")]
    {
        let own = reading.columns.iter().filter(|column| column.role == role && !is_listed(column));
        let headers: Vec<String> = own
            .filter(|column| !column.header.is_empty())
            .take(500)
            .map(|column| format!("{:?}", column.header))
            .collect();
        if !headers.is_empty() {
            text += &format!("  {fate}: {}\n", headers.join(", "));
        }
    }
    for habit in &reading.habits {
        text += &format!("  {habit}\n");
    }
    text
}
