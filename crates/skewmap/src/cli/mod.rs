//! The command line: parses, runs, prints, and sets the exit status.

mod arguments;
mod caller;
mod flood_text;
mod manual;
mod plugin;
mod ranking;
mod terminal;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::ArgMatches;
use skewmap_text::CsvText;
use terminal::Terminal;

use crate::command::Command;
use crate::error::{Error, Result};
use crate::log::{Event, Log};
use crate::options::settings_from;
use crate::settings::Settings;

/// What a command prints when it is done.
#[derive(Default)]
struct Printed {
    /// For standard output.
    text: String,
    /// For standard error, after it.
    overview: Vec<String>,
}

/// Runs the `skewmap` command on this process's arguments, and takes over Ctrl-C.
pub fn run_command_line() -> ExitCode {
    let matches = match arguments::definition().try_get_matches() {
        Ok(matches) => matches,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    // The reader of workbooks turns calamine's panics on damaged files into a message of its own.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            report_panic(panic);
        }
    }));
    // Without the handler an interrupt only leaves its draft for the next run to remove.
    let _ = ctrlc::set_handler(skewmap_folder::abandon_and_exit);
    caller::watch_for_stop_file();

    let terminal = Terminal::new();
    if let Some(mismatch) = caller::plugin_mismatch() {
        terminal.show(Event::Warning(&mismatch));
    }
    let printed = run(&matches, &|event| terminal.show(event));
    terminal.end_progress();
    match printed.and_then(|printed| print(&printed, &terminal)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal.say(&format!("error: {error}"));
            ExitCode::from(if error.is_usage() { 2 } else { 1 })
        }
    }
}

fn run(matches: &ArgMatches, on_event: &(dyn Fn(Event) + Sync)) -> Result<Printed> {
    let Some((name, matches)) = matches.subcommand() else { return Ok(Printed::default()) };
    let Some(command) = Command::ALL.into_iter().find(|command| command.name() == name) else {
        return write_bundled(name, matches);
    };
    let settings =
        settings_from(command, &arguments::given(command, matches), &Log::new(on_event))?;
    let (text, overview) = match command {
        Command::Fetch => (String::new(), crate::fetch(&settings, on_event)?.overview),
        Command::Inspect => {
            let inspection = crate::inspect(&settings, on_event)?;
            write_out(&inspection.text)?;
            return inspection.error.map_or(Ok(Printed::default()), Err);
        }
        Command::Stations => {
            let stations = crate::stations(&settings, on_event)?;
            (printed_table(&settings, || stations.table()), stations.overview)
        }
        Command::Basins if settings.basins.file.is_none() => {
            return Err(Error::usage("--out FILE is needed: a .gpkg or .geojson file to write"));
        }
        Command::Basins => (String::new(), crate::basins(&settings, on_event)?.overview),
        Command::Map => (String::new(), crate::map(&settings, on_event)?.overview),
        Command::Study => {
            let study = crate::study(&settings, on_event)?;
            (ranking::text(&study), study.overview)
        }
        Command::Contour => (String::new(), crate::contour(&settings, on_event)?.overview),
        Command::Draw => (String::new(), crate::draw(&settings, on_event)?.overview),
        Command::Skews => {
            let skews = crate::skews(&settings, on_event)?;
            let text = is_for_people(&settings).then(|| skews.to_text());
            (text.unwrap_or_else(|| printed_table(&settings, || skews.table())), skews.overview)
        }
        Command::Apply => {
            let floods = crate::apply(&settings, on_event)?;
            let text = is_for_people(&settings).then(|| flood_text::of_a_few(&floods)).flatten();
            (text.unwrap_or_else(|| printed_table(&settings, || floods.table())), floods.overview)
        }
    };
    Ok(Printed { text, overview })
}

fn is_for_people(settings: &Settings) -> bool {
    settings.output.csv.is_none() && std::io::stdout().is_terminal()
}

/// Nothing if the table has gone to `--csv`.
fn printed_table(settings: &Settings, table: impl FnOnce() -> CsvText) -> String {
    if settings.output.csv.is_some() {
        String::new()
    } else if std::io::stdout().is_terminal() {
        table().plain()
    } else {
        table().for_this_system()
    }
}

/// The commands that only write out what the program carries.
fn write_bundled(name: &str, matches: &ArgMatches) -> Result<Printed> {
    let path = matches.get_one::<PathBuf>(arguments::PATH).cloned().unwrap_or_default();
    let overview = match name {
        arguments::EXAMPLE => {
            crate::write_examples(&path)?;
            vec![format!(
                "Wrote {}. Next: skewmap map {} --out out/dez",
                path.display(),
                path.join("dez.csv").display()
            )]
        }
        arguments::PLUGIN => {
            let file = plugin::write(&path)?;
            vec![format!(
                "Wrote {}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP",
                file.display()
            )]
        }
        _ => {
            manual::write(&path)?;
            Vec::new()
        }
    };
    Ok(Printed { overview, ..Printed::default() })
}

fn print(printed: &Printed, terminal: &Terminal) -> Result<()> {
    write_out(&printed.text)?;
    for line in &printed.overview {
        terminal.say(line);
    }
    Ok(())
}

fn write_out(text: &str) -> Result<()> {
    let mut stdout = std::io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Error::writing("standard output".as_ref(), cause))
        }
        _ => Ok(()),
    }
}
