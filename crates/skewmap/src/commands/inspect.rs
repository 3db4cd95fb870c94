//! `skewmap inspect`.

use skewmap_ground::StationLayers;
use skewmap_ingest::{Outcome, Reading, Role};
use skewmap_text::counted;

use super::run::run;
use crate::command::Command;
use crate::polygons::input_crs;
use crate::{Error, Event, Settings};

/// The result of [`inspect`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// For people: each file, sheet and layer with its kind, the roles of its columns and its counts.
    pub text: String,
    /// What would stop the other commands.
    pub error: Option<Error>,
}

/// Says what is understood of the inputs, and goes on past faulty ones.
///
/// # Errors
///
/// If a setting is wrong. A faulty input is told in the result.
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
        let (readings, inputs) =
            skewmap_ingest::inspect(&settings.inputs, &input.for_reading(Vec::new()), &mut layers);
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
        // Control characters from a file must not reach the terminal.
        let text = paragraphs.join("\n").replace(|c: char| c.is_control() && c != '\n', " ");
        Ok(Inspection { text, error: inputs.err().map(Error::from) })
    })
}

fn paragraph(reading: &Reading) -> String {
    match &reading.outcome {
        Outcome::PassedOver(why) => return format!("Passed over {why}\n"),
        Outcome::Refused(why) => return format!("Refused {why}\n"),
        Outcome::Read => {}
    }
    let rows = if reading.rows > 0 { counted(reading.rows, "row") + ", " } else { String::new() };
    let mut text = format!(
        "{}: {}\n  {rows}{}, {}\n",
        reading.place,
        reading.kind,
        counted(reading.stations, "station"),
        counted(reading.peaks, "peak")
    );
    let mut ignored = Vec::new();
    for (header, role) in &reading.columns {
        match role {
            Some(role) => {
                text += &format!(
                    "{}\n",
                    format!("  {:<16}{:<34} {}", role.name(), format!("{header:?}"), role.flag())
                        .trim_end()
                )
            }
            None => ignored.push(format!("{header:?}")),
        }
    }
    if reading.columns.is_empty() {
        return text;
    }
    if !ignored.is_empty() {
        let fate = match reading.peaks {
            0 => "Ignored, but carried into the outputs",
            _ if reading.columns.iter().any(|(_, role)| *role == Some(Role::Peak)) => "Ignored",
            _ => "Stations, years or other columns",
        };
        text += &format!("  {fate}: {}\n", ignored.join(", "));
    }
    let has_any = |roles: &[Role]| {
        reading.columns.iter().any(|(_, role)| role.is_some_and(|role| roles.contains(&role)))
    };
    let wanted: [&[Role]; 6] = [
        &[Role::Id],
        &[Role::Lon, Role::X],
        &[Role::Lat, Role::Y],
        &[Role::Skew, Role::UnbiasedSkew, Role::Peak],
        &[Role::WaterYear, Role::Year, Role::Date, Role::Years],
        &[Role::Peak, Role::Skew, Role::UnbiasedSkew],
    ];
    let options: Vec<String> =
        wanted.iter().filter(|roles| !has_any(roles)).map(|roles| roles[0].flag()).collect();
    if !options.is_empty() && !ignored.is_empty() {
        text += &format!("  To give one of those a role: {}\n", options.join(", "));
    }
    text
}
