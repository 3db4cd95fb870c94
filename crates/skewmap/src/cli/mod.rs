//! The command line: parses, runs, prints, and sets the exit status.

mod config;
mod effect;
pub(crate) mod input_options;
pub(crate) mod map_options;
mod settings;
pub(crate) mod values;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueHint};
use input_options::InputOptions;
use map_options::{DrawOptions, GridOptions, MethodOptions, ModelOptions};
pub(crate) use settings::Settings;

use crate::failure::Failure;
use crate::log::Log;
use crate::{commands, folder};

/// Regional flood skew maps from river gauges.
///
/// Stations or annual peaks go in; a validated map comes out, as GeoTIFF and GeoJSON that open
/// styled in QGIS. An INPUT is a file or a folder: its kind is told from its content, and files are
/// joined by station id.
#[derive(Debug, Parser)]
#[command(
    name = "skewmap",
    version,
    max_term_width = 100,
    after_help = "\
Example:
  skewmap example examples
  skewmap map examples/dez.csv --out out/dez

Exit status: 0 done, 2 wrong usage, 1 anything else."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the station table as CSV, with skews computed from any peaks
    #[command(
        after_help = "Example:\n  skewmap stations examples/synthetic --at-site b17b > stations.csv"
    )]
    Stations(Box<StationsArgs>),
    /// Make a map folder by one method
    #[command(
        after_help = "Example:\n  skewmap map examples/dez.csv --method spline --out out/dez-spline"
    )]
    Map(Box<MapArgs>),
    /// Compare every method, and map the simplest that is as good as the best
    #[command(after_help = "Example:\n  skewmap study examples/synthetic --out out/study")]
    Study(Box<StudyArgs>),
    /// Trace the isolines and bands of any raster
    #[command(
        after_help = "Example:\n  skewmap contour out/dez/skew.tif --interval 0.05 --out out/dez-lines"
    )]
    Contour(Box<ContourArgs>),
    /// Print regional skews, weighted skews and floods at sites, as CSV
    #[command(
        after_help = "Examples:\n  skewmap apply examples/synthetic --map out/study > floods.csv\n  skewmap apply --point 48.9,33.4 --map out/dez"
    )]
    Apply(Box<ApplyArgs>),
    /// Write the example data into a folder
    #[command(after_help = "Example:\n  skewmap example examples")]
    Example {
        /// The folder to write
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Write the QGIS plugin, for Plugins > Manage and Install Plugins > Install from ZIP
    #[command(after_help = "Example:\n  skewmap qgis-plugin --out skewmap-qgis.zip")]
    QgisPlugin {
        /// The zip file to write, or a folder to write it in
        #[arg(long, short, value_name = "FILE", default_value = commands::plugin::FILE_NAME)]
        out: PathBuf,
    },
    /// Write the manual pages and shell completions, for packagers
    #[command(hide = true, after_help = "Example:\n  skewmap manual out/share")]
    Manual {
        /// The folder that stands for /usr/share
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(Debug, Args)]
pub(crate) struct StationsArgs {
    #[command(flatten)]
    pub(crate) input: InputOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Debug, Args)]
pub(crate) struct MapArgs {
    #[command(flatten)]
    pub(crate) method: MethodOptions,
    #[command(flatten)]
    pub(crate) common: FolderArgs,
}

#[derive(Debug, Args)]
pub(crate) struct StudyArgs {
    /// An existing map to score beside the methods, read bilinearly
    #[arg(long, value_name = "RASTER", value_hint = ValueHint::FilePath)]
    pub(crate) reference: Option<PathBuf>,
    /// Seed of the random splits of stations and years
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(crate) seed: u64,
    #[command(flatten)]
    pub(crate) common: FolderArgs,
}

/// What `map` and `study` share.
#[derive(Debug, Args)]
pub(crate) struct FolderArgs {
    #[command(flatten)]
    pub(crate) model: ModelOptions,
    #[command(flatten)]
    pub(crate) grid: GridOptions,
    #[command(flatten)]
    pub(crate) draw: DrawOptions,
    #[command(flatten)]
    pub(crate) input: InputOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Debug, Args)]
pub(crate) struct ContourArgs {
    /// A local raster: GeoTIFF, ASCII grid, netCDF, VRT and others
    #[arg(id = "inputs", value_name = "RASTER", value_hint = ValueHint::FilePath)]
    pub(crate) raster: Option<PathBuf>,
    /// The band to trace [default: 1]
    #[arg(long, value_name = "N")]
    pub(crate) band: Option<usize>,
    /// A value that means "none", beside the raster's own
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    pub(crate) nodata: Option<f64>,
    /// The raster's coordinate system, if it has none or a wrong one
    #[arg(long, value_name = "CRS")]
    pub(crate) input_crs: Option<String>,
    #[command(flatten)]
    pub(crate) draw: DrawOptions,
    #[command(flatten)]
    run: RunOptions,
}

#[derive(Debug, Args)]
pub(crate) struct ApplyArgs {
    /// A map folder made by `map` or `study`
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, conflicts_with = "regional_skew")]
    pub(crate) map: Option<PathBuf>,
    /// A published regional skew, or a raster of them, in place of --map
    #[arg(long, value_name = "NUMBER|RASTER", value_hint = ValueHint::AnyPath)]
    pub(crate) regional_skew: Option<PathBuf>,
    /// The regional skew's mean square error, used as it is [default: the map's]
    #[arg(long, value_name = "MSE", value_parser = values::not_negative)]
    pub(crate) regional_mse: Option<f64>,
    /// Add an ungauged site; may be repeated
    #[arg(long, value_name = "LON,LAT", allow_hyphen_values = true, value_parser = values::point)]
    pub(crate) point: Vec<skewmap_ingest::LonLat>,
    /// Also write a PeakFQ specification with each station's GenSkew and SkewSE
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) psf: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) input: InputOptions,
    #[command(flatten)]
    run: RunOptions,
}

/// These are read from the matches, before and beside the command's own.
#[derive(Debug, Args)]
#[command(next_help_heading = "Running")]
struct RunOptions {
    /// Read options from a TOML file, such as a map folder's settings.toml; flags win
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    config: Option<PathBuf>,
    /// Threads to use; the results do not depend on it [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

/// A command with all its options settled.
pub(crate) struct Invocation {
    pub(crate) command: Command,
    pub(crate) settings: Settings,
    pub(crate) threads: Option<u16>,
}

pub(crate) fn definition() -> clap::Command {
    let negative = |arg: clap::Arg| {
        if arg.get_action().takes_values() && !arg.is_positional() {
            arg.allow_negative_numbers(true)
        } else {
            arg
        }
    };
    Cli::command().args_override_self(true).mut_subcommands(|command| command.mut_args(negative))
}

pub(crate) fn parse(arguments: Vec<OsString>, log: &Log) -> Result<Invocation, clap::Error> {
    let typed = definition().try_get_matches_from(&arguments)?;
    let matches = definition().try_get_matches_from(config::merge(arguments, &typed, log)?)?;
    let command = Cli::from_arg_matches(&matches)?.command;
    let settings = Settings::collect(&matches, log);
    let threads =
        matches.subcommand().and_then(|(_, options)| options.try_get_one("threads").ok()?.copied());
    Ok(Invocation { command, settings, threads })
}

pub(crate) fn into_failure(error: &clap::Error) -> Failure {
    let message = error.to_string();
    let cause = message
        .trim_start_matches("error: ")
        .split("\n\nUsage:")
        .next()
        .and_then(|text| text.split("\n\nFor more").next());
    Failure {
        message: cause.unwrap_or_default().trim().to_owned(),
        is_usage: error.kind() != clap::error::ErrorKind::Io,
    }
}

/// Runs the `skewmap` command on this process's arguments, and takes over Ctrl-C.
pub fn run_command_line() -> ExitCode {
    let log = Log::to_stderr();
    // The reader of workbooks turns calamine's panics on damaged files into a message of its own.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            report_panic(panic);
        }
    }));
    let outcome = match parse(std::env::args_os().collect(), &log) {
        Err(error) if error.kind() == clap::error::ErrorKind::Io => Err(into_failure(&error)),
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
        Ok(invocation) => {
            // Without the handler an interrupt only leaves its draft for the next run to remove.
            let _ = ctrlc::set_handler(folder::abandon_and_exit);
            commands::run(&invocation, &log)
        }
    };
    log.end_progress();
    let printed = outcome.and_then(|output| {
        match std::io::stdout()
            .write_all(output.text.as_bytes())
            .and_then(|()| std::io::stdout().flush())
        {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                return Err(Failure::writing("standard output".as_ref(), &error));
            }
            _ => output.closing.iter().for_each(|line| log.say(line)),
        }
        Ok(())
    });
    printed.map_or_else(
        |failure| {
            log.say(&format!("error: {}", failure.message));
            ExitCode::from(if failure.is_usage { 2 } else { 1 })
        },
        |()| ExitCode::SUCCESS,
    )
}
