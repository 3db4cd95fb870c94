//! The sites' estimates for one duration, and the rows that they make.

use rayon::prelude::*;
use skewmap_folder::MapFolder;
use skewmap_hydro::SkewOption;
use skewmap_study::{Gauge, Mixture, SiteEstimate};

use super::{basins, causes, own_skews, regional};
use crate::command::Command;
use crate::error::Result;
use crate::gauges::{Gauges, Needs};
use crate::given::columns_for;
use crate::log::Log;
use crate::results::{Asked, Basin, FromMap, Site};
use crate::settings::{Days, Settings};

pub(super) struct Analysis {
    pub(super) gauges: Gauges,
    /// The names of the inputs' other columns.
    pub(super) own_columns: Vec<String>,
    /// That of the records, or else of the map.
    duration: Option<Days>,
    /// One for each gauge.
    pub(super) outcomes: Vec<Outcome>,
}

/// What comes of one site.
pub(super) struct Outcome {
    pub(super) estimate: SiteEstimate,
    pub(super) from_map: FromMap,
    basin: Option<Basin>,
    /// Set where its floods are told apart by cause.
    pub(super) mixture: Option<causes::Found>,
}

/// One row of the table, with what it was made from.
pub(super) struct Row<'a> {
    pub(super) site: Site,
    pub(super) gauge: &'a Gauge,
    pub(super) estimate: &'a SiteEstimate,
    /// Set in the row that combines the causes.
    pub(super) mixture: Option<&'a Mixture>,
}

impl Analysis {
    /// `settings` have at most one duration.
    pub(super) fn of(settings: &Settings, folder: Option<&MapFolder>, log: &Log) -> Result<Self> {
        let needs = needs(settings, folder);
        let wanted = needs.columns.clone();
        let mut gauges =
            Gauges::of_sites(Command::Apply, settings, &settings.apply.points, needs, log)?;
        let own_columns = gauges.inputs.attribute_names.clone();
        let basins = basins::delineate(&mut gauges, &settings.basins, &wanted, log)?;
        if let Some(folder) = folder
            && let Some(regions) = folder.regions()?
        {
            for gauge in &mut gauges.all {
                gauge.station.details_mut().region =
                    gauge.at.and_then(|at| regions.at(at)).map(str::to_owned);
            }
        }
        let regional = regional::at_sites(&gauges, folder, settings, log)?;
        let goes_without = own_skews::are_none(regional.iter().map(|(found, _)| found));
        let asked = settings.apply.skew_option;
        let outcome =
            |(gauge, (found, from_map), basin): (&Gauge, (regional::Found, FromMap), _)| {
                let has_causes = !gauge.station.details().causes.is_empty() && gauge.is_used();
                let mixture = has_causes.then(|| Mixture::new(gauge, &gauges.rules, &found, asked));
                let is_alone = goes_without && gauge.specification().skew_option.is_none();
                let estimate = SiteEstimate::new(
                    gauge,
                    found,
                    asked.or(is_alone.then_some(SkewOption::Station)),
                );
                Outcome { estimate, from_map, basin, mixture }
            };
        let outcomes: Vec<Outcome> =
            (&gauges.all, regional, basins).into_par_iter().map(outcome).collect();
        causes::review(&gauges, &outcomes, settings, log)?;
        let of_map = folder.and_then(|folder| folder.summary.content.duration_days).map(Days);
        Ok(Self { duration: gauges.duration.or(of_map), gauges, own_columns, outcomes })
    }

    pub(super) fn has_peaks(&self) -> bool {
        self.gauges.all.iter().any(|gauge| gauge.analysis().peaks.is_some())
    }

    /// One for each site, or several where its floods have causes.
    pub(super) fn rows(&self, asked: Asked) -> Vec<Row<'_>> {
        let of_site = |(gauge, outcome): (&'_ Gauge, &'_ Outcome), estimate: &SiteEstimate| Site {
            basin: outcome.basin.clone(),
            duration: self.duration,
            ..Site::of(&self.gauges, gauge, estimate, outcome.from_map.clone(), asked)
        };
        let rows =
            (&self.gauges.all, &self.outcomes).into_par_iter().flat_map_iter(|(gauge, outcome)| {
                let estimate = &outcome.estimate;
                let whole = Row {
                    site: of_site((gauge, outcome), estimate),
                    gauge,
                    estimate,
                    mixture: None,
                };
                match &outcome.mixture {
                    None => vec![whole],
                    Some(mixture) => causes::rows(whole, mixture, asked, |own| {
                        of_site((&own.gauge, outcome), &own.estimate)
                    }),
                }
            });
        rows.collect()
    }
}

fn needs(settings: &Settings, folder: Option<&MapFolder>) -> Needs {
    if let Some(folder) = folder {
        return Needs {
            columns: folder.covariate_columns(),
            is_plain: folder.summary.content.grid.is_plain(),
        };
    }
    let mut columns = settings.apply.regional_skew.as_ref().map(columns_for).unwrap_or_default();
    columns.extend(own_skews::COLUMNS.map(str::to_owned));
    Needs { columns, is_plain: false }
}
