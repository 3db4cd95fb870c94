//! The commands and their options, as clap parses and explains them.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, ValueHint, value_parser};

use super::plugin;
use crate::command::Command;
use crate::options::figure_table::{self, FIGURE};
use crate::options::{Definition, INPUTS, Paths, Repeats};
use crate::settings::Settings;

pub(super) const EXAMPLE: &str = "example";
pub(super) const PLUGIN: &str = "qgis-plugin";
/// The one argument of a command that has no settings.
pub(super) const PATH: &str = "path";
const CONFIG: &str = "config";

/// `-h` shows these alone, each in a line, so that it fits on one screen.
const EVERYDAY: [(&str, &str); 17] = [
    ("inputs", "The files to read"),
    ("out", "The folder to write"),
    ("csv", "Write the table to this file, for Excel"),
    ("write-layout", "Write what was understood, to edit and give to --layout"),
    ("method", "idw, spline, kriging, natural, mean, bgls or another"),
    ("barriers", "Lines that influence does not cross"),
    ("adopt", "What is mapped: model, lowest, or a candidate's name"),
    ("floods", "Also model floods, for ungauged sites"),
    ("value-column", "Map this column, in place of the skew"),
    ("boundary", "Polygons, a state or a country to clip to"),
    ("mask", "No value beyond the stations' hull, or a length from them"),
    ("regions", "Polygons that give the regions"),
    ("crs", "The grid's coordinate system, as in EPSG:5070"),
    ("cell", "The cell's side, as in 5km"),
    ("interval", "The step between isolines"),
    ("title", "The map's heading"),
    ("min-years", "Leave out shorter records"),
];

const EVERYDAY_IN_FETCH: [(&str, &str); 6] = [
    ("out", "The folder to write"),
    ("state", "US states, as in MI or MI,WI"),
    ("bbox", "Degrees of longitude and latitude"),
    ("sites", "Site numbers, or a file of them"),
    ("basins", "Also get each gauge's basin"),
    ("daily", "Also get daily flows, for --duration"),
];

const EVERYDAY_IN_APPLY: [(&str, &str); 12] = [
    ("inputs", "Peaks, daily flows, or tables of sites"),
    ("sites", "Only these gauges of the inputs"),
    ("map", "A map folder made by `map` or `study`"),
    ("regional-skew", "Or a number, a name from `skewmap skews`, or a file"),
    ("regional-mse", "Its mean square error"),
    ("point", "Add an ungauged site"),
    ("area", "Its drainage area, as in 120km2"),
    ("dem", "Terrain, to find each site's basin"),
    ("perception", "A perception threshold, as in 1892-1929:18000"),
    ("duration", "Floods of so many days, as in 1d,7d"),
    ("report", "Also write each site's whole analysis, as HTML"),
    ("csv", "Write the table to this file, for Excel"),
];

const EVERYDAY_IN_SKEWS: [(&str, &str); 4] = [
    ("inputs", "Sites, with their coordinates"),
    ("state", "US states, as in VT or VA,WV"),
    ("point", "A site"),
    ("csv", "Write the table to this file, for Excel"),
];

const EVERYDAY_IN_BASINS: [(&str, &str); 6] = [
    ("inputs", "The sites, with any listed areas"),
    ("dem", "Elevations or flow directions: a raster, or a folder of tiles"),
    ("out", "The file to write: .gpkg or .geojson"),
    ("point", "Add a site"),
    ("snap", "How far a site may be moved, as in 300m"),
    ("elevation-unit", "m or ft, if the raster does not say"),
];

const EVERYDAY_IN_DRAW: [(&str, &str); 11] = [
    ("inputs", "The map folder"),
    ("title", "The map's heading"),
    ("interval", "The step between isolines"),
    ("style", "bands, or lines in black on white"),
    ("palette", "The colours, as in blue-red or viridis"),
    ("overlay", "A GIS file to draw for reference"),
    ("isolines", "Lines edited by hand, in place of the folder's"),
    ("page", "a4, letter, or a size such as 180x120mm"),
    ("export", "Also write lines and bands as shp, kmz or dxf"),
    ("station-ids", "Write each station's id beside it"),
    ("reset", "Forget these options of the folder's, or all"),
];

const ABOUT: &str = "Regional flood skew maps from river gauges";
const MORE: &str = "Stations or annual peaks go in; a validated map comes out, as GeoTIFF and GeoJSON \
    that open styled in QGIS. An INPUT is a file or a folder: its kind is told from its content, and \
    files are joined by station id.";
const FIRST_STEPS: &str = "\
Example:
  skewmap example examples
  skewmap map examples/dez.csv --out out/dez";
const EXIT_STATUS: &str = "Exit status: 0 done, 2 wrong usage, 1 anything else.";

pub(super) fn definition() -> clap::Command {
    let path = |value_name, help| {
        Arg::new(PATH).value_name(value_name).help(help).value_parser(value_parser!(PathBuf))
    };
    let example = described(EXAMPLE, "Write the example data into a folder", &["examples"])
        .arg(path("DIR", "The folder to write").required(true));
    let plugin = described(
        PLUGIN,
        "Write the QGIS plugin, for Plugins > Manage and Install Plugins > Install from ZIP",
        &["--out skewmap-qgis.zip"],
    )
    .arg(
        path("FILE", "The zip file to write, or a folder to write it in")
            .long("out")
            .short('o')
            .default_value(plugin::FILE_NAME),
    );
    let manual = described(
        "manual",
        "Write the manual pages and shell completions, for packagers",
        &["out/share"],
    )
    .arg(path("DIR", "The folder that stands for /usr/share").required(true))
    .hide(true);
    clap::Command::new("skewmap")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .long_about(format!("{ABOUT}.\n\n{MORE}\n"))
        // Without blank lines around the usage, it fits on one screen.
        .help_template("{about}\n{usage-heading} {usage}\n{all-args}{after-help}")
        .after_help(FIRST_STEPS)
        .after_long_help(format!("{FIRST_STEPS}\n{EXIT_STATUS}"))
        .max_term_width(100)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .args_override_self(true)
        .subcommands(Command::ALL.map(subcommand))
        .subcommands([example, plugin, manual])
}

/// The options that were typed, each by its name.
pub(super) fn given(command: Command, matches: &ArgMatches) -> Vec<(String, OsString)> {
    let mut given = Vec::new();
    let (details, flags): (Vec<_>, Vec<_>) =
        command.options().into_iter().partition(|option| option.is_detail);
    let figure = (!details.is_empty()).then_some(FIGURE);
    for name in flags.iter().map(|option| option.name).chain(figure).chain([CONFIG]) {
        for value in matches.get_raw(name).into_iter().flatten() {
            let values = if cfg!(windows) && name == INPUTS { matching(value) } else { None };
            for value in values.unwrap_or_else(|| vec![value.to_owned()]) {
                given.push((name.to_owned(), value));
            }
        }
    }
    given
}

/// The files that `*.csv` stands for, since Windows leaves that to each program.
fn matching(input: &OsStr) -> Option<Vec<OsString>> {
    let pattern = input.to_str().filter(|text| text.contains(['*', '?']))?;
    // A bracket is an ordinary character there, as in `peaks[1].csv`.
    let pattern = pattern.replace('[', "[[]");
    let any_case = glob::MatchOptions { case_sensitive: false, ..Default::default() };
    let found = glob::glob_with(&pattern, any_case).ok()?;
    let files = found.map(|file| file.ok().map(OsString::from)).collect::<Option<Vec<_>>>()?;
    (!files.is_empty()).then_some(files)
}

fn described(name: &'static str, about: &'static str, examples: &[&str]) -> clap::Command {
    let mut text = String::from(if examples.len() > 1 { "Examples:" } else { "Example:" });
    for arguments in examples {
        text += &format!("\n  skewmap {name} {arguments}");
    }
    clap::Command::new(name).about(about).after_help(text)
}

fn subcommand(command: Command) -> clap::Command {
    let (about, examples): (_, &[&str]) = match command {
        Command::Fetch => {
            ("Download gauges and their annual peaks from USGS", &["--state MI --out michigan"])
        }
        Command::Inspect => {
            ("Show what is understood of each file, sheet and column", &["examples/synthetic"])
        }
        Command::Stations => (
            "Print the station table as CSV, with skews computed from any peaks",
            &["examples/synthetic --at-site b17b --csv stations.csv"],
        ),
        Command::Basins => (
            "Find each site's basin in a model of the terrain",
            &["examples/valley/gauges.csv --dem examples/valley/dem.asc --out basins.gpkg"],
        ),
        Command::Map => (
            "Make a map folder by one method",
            &["examples/dez.csv --method spline --out out/dez-spline"],
        ),
        Command::Study => (
            "Compare every method, and map the regional skew that the data support",
            &["examples/synthetic --out out/study"],
        ),
        Command::Contour => (
            "Trace the isolines and bands of any raster",
            &["out/dez/skew.tif --interval 0.05 --out out/dez-lines"],
        ),
        Command::Draw => (
            "Draw a map folder's pictures, report and QGIS project again",
            &["out/dez --title Dez --palette brown-green --page letter"],
        ),
        Command::Skews => {
            ("List USGS's published regional skews, for a state or a site", &["--state VT"])
        }
        Command::Apply => (
            "Print skews and floods at sites, or a map's other values",
            &[
                "examples/synthetic --map out/study --csv floods.csv",
                "--point 48.9,33.4 --map out/dez",
            ],
        ),
    };
    let config = Arg::new(CONFIG)
        .long(CONFIG)
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help_heading("Running")
        .hide_short_help(true)
        .help("Read options from a TOML file, such as a map folder's settings.toml; flags win");
    let (details, flags): (Vec<_>, Vec<_>) =
        command.options().into_iter().partition(|option| option.is_detail);
    described(command.name(), about, examples)
        .args(flags.iter().map(|option| argument(command, option)))
        .args((!details.is_empty()).then(|| figure_argument(command)))
        .arg(config)
}

fn figure_argument(command: Command) -> Arg {
    let arg = Arg::new(FIGURE)
        .long(FIGURE)
        .value_name("KEY=VALUE")
        .value_parser(value_parser!(OsString))
        .action(ArgAction::Append)
        .long_help(figure_table::help());
    match command {
        Command::Draw => arg.help("A detail of the style, as in subtitle=Draft"),
        _ => arg.help_heading("Figure").hide_short_help(true),
    }
}

fn argument(command: Command, option: &Definition) -> Arg {
    let help = match option.texts(&Settings::default()).first() {
        Some(default) => format!("{} [default: {default}]", option.help),
        None => option.help.to_owned(),
    };
    let mut arg = Arg::new(option.name).value_name(option.value_name).help_heading(option.heading);
    let choices = option.choices();
    let help = if choices.is_empty() {
        help
    } else {
        format!("{help} [possible values: {}]", choices.join(", "))
    };
    let everyday = match command {
        Command::Draw => &EVERYDAY_IN_DRAW[..],
        Command::Fetch => &EVERYDAY_IN_FETCH,
        Command::Basins => &EVERYDAY_IN_BASINS,
        Command::Apply => &EVERYDAY_IN_APPLY,
        Command::Skews => &EVERYDAY_IN_SKEWS,
        _ => &EVERYDAY,
    };
    arg = match everyday.iter().find(|(name, _)| *name == option.name) {
        Some((_, brief)) => arg.help(brief).long_help(help).help_heading(None),
        None => arg.help(help).hide_short_help(true),
    };
    arg = if choices.is_empty() {
        arg.value_parser(value_parser!(OsString))
    } else {
        arg.value_parser(PossibleValuesParser::new(choices))
            .ignore_case(true)
            .hide_possible_values(true)
    };
    arg = match option.repeats {
        Repeats::Replace => arg,
        Repeats::Switch => arg.num_args(0..=1).require_equals(true).default_missing_value("true"),
        Repeats::Add => arg.action(ArgAction::Append),
        Repeats::List => arg.action(ArgAction::Append).value_delimiter(','),
    };
    arg = match option.paths {
        Paths::File | Paths::UnlessSkew | Paths::UnlessAreaName => {
            arg.value_hint(ValueHint::FilePath)
        }
        Paths::Folder => arg.value_hint(ValueHint::DirPath),
        Paths::None | Paths::AfterName => arg,
    };
    if option.name == INPUTS {
        return if option.takes_many() { arg.num_args(1..) } else { arg };
    }
    // A list of numbers may start with a minus sign, and so may a faulty length that deserves a word.
    let may_look_like_flag = option.value_name.contains(',')
        || matches!(option.value_name, "LENGTH" | "VALUE" | "YEARS:FLOWS" | "YEAR:FLOWS");
    arg =
        arg.long(option.name).allow_negative_numbers(true).allow_hyphen_values(may_look_like_flag);
    match option.name {
        "out" => arg.short('o'),
        "neighbours" => arg.alias("neighbors"),
        _ => arg,
    }
}
