//! `skewmap skews`.

use std::collections::BTreeSet;

use skewmap_fetch::postal_code;
use skewmap_text::{CsvText, counted, first_few, number};

use super::run::run;
use super::side_files::SideFiles;
use crate::command::Command;
use crate::gauges::{Gauges, Needs};
use crate::given::{STUDIES, states_at};
use crate::log::Log;
use crate::{Error, Event, PublishedSkew, Settings};

/// The result of [`skews`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Skews {
    /// In order of name. Several may reach into one state.
    pub studies: Vec<PublishedSkew>,
    /// What was found, in a few lines for people.
    pub overview: Vec<String>,
}

impl Skews {
    /// The table that `skewmap skews` writes to a file or a pipe.
    pub fn to_csv(&self) -> String {
        self.table().plain()
    }

    pub(crate) fn table(&self) -> CsvText {
        let row = |study: &PublishedSkew| {
            vec![
                study.name.into(),
                study.states.into(),
                number(study.skew),
                number(study.mse),
                study.report.into(),
                study.address().into(),
                study.holds_for.into(),
                study.skew.is_none().then(|| format!("skew = {}", study.skew_text())).into(),
            ]
        };
        let header = ["name", "states", "skew", "mse", "report", "address", "holds_for", "formula"];
        CsvText::new(header, self.studies.iter().map(row))
    }

    pub(crate) fn to_text(&self) -> String {
        let paragraph = |study: &PublishedSkew| {
            let PublishedSkew { name, states, mse, holds_for, .. } = study;
            let skew = study.skew_text();
            format!(
                "{name} ({states}): skew {skew}, MSE {mse}\n  For {holds_for}\n  {}\n",
                study.address()
            )
        };
        self.studies.iter().map(paragraph).collect()
    }
}

/// Lists USGS's published regional skews for the states of `settings.skews`, and for those that any sites
/// lie in; without either, all. It chooses none.
///
/// # Errors
///
/// If a state is unknown, an input cannot be read, or no site has a place.
///
/// # Example
///
/// ```
/// let mut settings = skewmap::Settings::default();
/// settings.skews.states.push("Vermont".into());
/// let found = skewmap::skews(&settings, |_| {})?;
/// let names: Vec<&str> = found.studies.iter().map(|study| study.name).collect();
/// assert_eq!(names, ["new-england", "vermont"]);
/// # Ok::<(), skewmap::Error>(())
/// ```
pub fn skews(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Skews, Error> {
    run(Command::Skews, settings, &on_event, |log| {
        let mut states = BTreeSet::new();
        for typed in &settings.skews.states {
            states.insert(postal_code(typed).ok_or_else(|| Error::unknown_state(typed))?);
        }
        let has_sites = !settings.inputs.is_empty() || !settings.skews.points.is_empty();
        let mut inputs = Vec::new();
        if has_sites {
            let points = &settings.skews.points;
            let sites = Gauges::of_sites(Command::Skews, settings, points, Needs::default(), log)?;
            states.extend(states_of(&sites, log)?);
            inputs = sites.inputs.files;
        }
        let is_for_all = states.is_empty() && !has_sites;
        let mut studies = STUDIES.to_vec();
        studies.retain(|study| is_for_all || states.iter().any(|state| study.reaches_into(state)));
        let mut skews = Skews { overview: overview(&studies, &states), studies };
        if let Some(path) = &settings.output.csv {
            let mut files = SideFiles::apart_from(&inputs);
            files.add_table(path, skews.table())?;
            skews.overview.extend(files.write()?);
        }
        Ok(skews)
    })
}

fn states_of(sites: &Gauges, log: &Log) -> Result<Vec<&'static str>, Error> {
    let mut states = Vec::new();
    let mut unplaced = Vec::new();
    for site in &sites.all {
        match states_at(site) {
            Some(own) => states.extend(own),
            None => unplaced.push(site.station.id.to_string()),
        }
    }
    if unplaced.len() == sites.all.len() {
        return Err(Error::input(
            "no site has coordinates; give --state or --point in place of the inputs",
        ));
    }
    if !unplaced.is_empty() {
        let count = counted(unplaced.len(), "site");
        log.warn(format!("{count} without coordinates: {}", first_few(unplaced.into_iter())));
    }
    Ok(states)
}

fn overview(studies: &[PublishedSkew], states: &BTreeSet<&str>) -> Vec<String> {
    let has_none = |state: &&str| studies.iter().all(|study| !study.reaches_into(state));
    let without: Vec<&str> = states.iter().copied().filter(has_none).collect();
    let mut lines = Vec::new();
    if !studies.is_empty() {
        lines.push(
            "These figures are second-hand. Check in a study's report that it holds at your site, and then \
             give `apply --regional-skew NAME`."
                .into(),
        );
    }
    if !without.is_empty() || studies.is_empty() {
        let place = if without.is_empty() { "these sites".into() } else { without.join(", ") };
        lines.push(format!(
            "skewmap knows no study for {place}. Give --regional-skew the polygons or isolines of a map \
             that holds there, or make one with `skewmap study`."
        ));
    }
    lines
}
