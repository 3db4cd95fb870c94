//! One module for each command that is more than a few lines.

mod apply;
mod contour;
pub(crate) mod example;
mod manual;
pub(crate) mod plugin;
pub(crate) mod study;

use skewmap_study::{Covariates, Recipe, bulletin_advice};

use crate::cli::{Command, Invocation, MapArgs, Settings, StationsArgs};
use crate::failure::Result;
use crate::folder::Draft;
use crate::gauges::columns::columns;
use crate::gauges::{Gauges, Purpose};
use crate::log::{Log, counted};
use crate::outcome::Outcome;
use crate::products::Publication;
use crate::setup::Setup;
use crate::{Summary, csv_text};

/// What a command gives back, beside the files that it writes.
#[derive(Default)]
pub(crate) struct Output {
    /// For standard output.
    pub(crate) text: String,
    /// For standard error, after it.
    pub(crate) closing: Vec<String>,
    pub(crate) summary: Option<Summary>,
}

pub(crate) fn run(invocation: &Invocation, log: &Log) -> Result<Output> {
    let Invocation { command, settings, threads } = invocation;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, usize::from))
        .stack_size(16 << 20)
        .build()?;
    pool.install(|| match command {
        Command::Stations(args) => stations(args, log),
        Command::Map(args) => map(args, settings, log),
        Command::Study(args) => study::run(args, settings, log),
        Command::Contour(args) => contour::run(args, settings, log),
        Command::Apply(args) => apply::run(args, settings, log),
        Command::Example { folder } => example::write(folder, log).map(|()| Output::default()),
        Command::QgisPlugin { out } => plugin::write(out, log).map(|()| Output::default()),
        Command::Manual { folder } => manual::write(folder).map(|()| Output::default()),
    })
}

fn stations(args: &StationsArgs, log: &Log) -> Result<Output> {
    let gauges = Gauges::load(&args.input, Vec::new(), Purpose::Table, log)?;
    let columns = columns(&gauges, Vec::new());
    let rows = gauges
        .all
        .iter()
        .enumerate()
        .map(|(i, gauge)| columns.iter().map(|column| column.2(i, gauge)).collect());
    let count = format!(
        "{}, of which {} can be used",
        counted(gauges.all.len(), "station"),
        gauges.used().count()
    );
    let text = csv_text::table(columns.iter().map(|column| &column.0), rows)?;
    Ok(Output { text, closing: [vec![count], gauges.left_out_lines()].concat(), summary: None })
}

fn map(args: &MapArgs, settings: &Settings, log: &Log) -> Result<Output> {
    let options = &args.common.draw;
    let draft = Draft::begin(options.out.as_deref())?;
    let mut recipe = Recipe {
        by_region: args.method.by_region == Some(true),
        ..Recipe::of(args.method.method())
    };
    let setup =
        rayon::join(|| Setup::new(&args.common, Some(&recipe), log), skewmap_gis::load_drivers).0?;
    recipe.covariates = Covariates::Listed((0..setup.network.terms.len()).collect());
    if setup.is_skew() {
        bulletin_advice(&setup.network).into_iter().for_each(|warning| log.warn(warning));
    }
    let outcome = Outcome::fit(&setup, recipe, None, log)?;
    Publication { setup: &setup, outcome: &outcome, comparison: None, options, settings, log }
        .write(draft)
}
