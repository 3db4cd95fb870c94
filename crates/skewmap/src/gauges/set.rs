//! All the stations of one run.

use std::path::PathBuf;

use skewmap_gis::Crs;
use skewmap_study::{Gauge, ScreeningRules};
use skewmap_text::{counted, first_few};

use super::plain_points::PlainPoints;
use crate::settings::Days;
use crate::words::by_exclusion;

#[derive(Debug)]
pub(crate) struct Gauges {
    /// Every station seen, in order of id, but for the `plain` ones.
    pub(crate) all: Vec<Gauge>,
    pub(crate) plain: PlainPoints,
    /// What they were screened by.
    pub(crate) rules: ScreeningRules,
    /// What was read, without its stations.
    pub(crate) inputs: skewmap_ingest::Inputs,
    /// The coordinate system that the places came in, if not plain longitude and latitude.
    pub(crate) crs: Option<Crs>,
    /// The column that is mapped in place of the skew.
    pub(crate) value_column: Option<String>,
    /// That of its floods; None for annual peaks.
    pub(crate) duration: Option<Days>,
    /// The text of the layout that was given.
    pub(crate) layout: Option<String>,
    /// The ids of `--exclude`, as they name the same stations whatever rows are added.
    pub(crate) excluded_as: Vec<String>,
}

impl Gauges {
    pub(crate) fn count(&self) -> usize {
        self.all.len() + self.plain.count()
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = &Gauge> + Clone {
        self.all.iter().filter(|gauge| gauge.is_used())
    }

    /// The files that were read, and those that options name.
    pub(crate) fn files(&self, named: Vec<PathBuf>) -> Vec<PathBuf> {
        let others =
            named.into_iter().filter(|path| path.is_file() && !self.inputs.files.contains(path));
        self.inputs.files.iter().cloned().chain(others).collect()
    }

    /// A line for each reason to leave stations out, naming the first rows that it applies to.
    pub(crate) fn left_out_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (reason, gauges) in by_exclusion(&self.all).iter().take(12) {
            let name = |gauge: &&Gauge| {
                let station = &gauge.station;
                if gauges.len() > 5 {
                    station.id.to_string()
                } else {
                    format!("{} at {}", station.id, station.origin)
                }
            };
            lines.push(format!(
                "Left out {}, {reason}: {}",
                counted(gauges.len(), "station"),
                first_few(gauges.iter().map(name))
            ));
        }
        lines
    }
}
