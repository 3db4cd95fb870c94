//! The sites' estimates for one duration, and the rows that they make.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use skewmap_folder::MapFolder;
use skewmap_hydro::SkewOption;
use skewmap_study::{Gauge, Mixture, SiteEstimate};

use super::ungauged::{self, Region};
use super::{basins, causes, own_skews, regional};
use crate::command::Command;
use crate::error::Result;
use crate::gauges::{Gauges, Needs};
use crate::given::columns_for;
use crate::log::Log;
use crate::results::{Asked, Basin, FromMap, FromRegion, STREAM_GAUGE, Site};
use crate::settings::{Area, Days, Settings};

pub(super) struct Analysis<'a> {
    pub(super) gauges: Gauges,
    /// The names of the inputs' other columns.
    pub(super) own_columns: Vec<String>,
    /// That of the records, or else of the map.
    duration: Option<Days>,
    /// One for each gauge.
    pub(super) outcomes: Vec<Outcome>,
    /// One for each too, if the map has a model of floods.
    from_region: Vec<ungauged::Found<'a>>,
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
    /// Set in the row of all its floods, if the map has a model of them.
    pub(super) from_region: Option<&'a FromRegion<'a>>,
}

impl<'a> Analysis<'a> {
    /// `settings` have at most one duration.
    pub(super) fn of(
        settings: &Settings,
        folder: Option<&MapFolder>,
        region: Option<&'a Region>,
        log: &Log,
    ) -> Result<Self> {
        let needs = needs(settings, folder);
        let wanted = needs.columns.clone();
        let mut gauges =
            Gauges::of_sites(Command::Apply, settings, &settings.apply.points, needs, log)?;
        give_points_their_areas(&mut gauges, &settings.apply.areas);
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
        let mut outcomes: Vec<Outcome> =
            (&gauges.all, regional, basins).into_par_iter().map(outcome).collect();
        causes::review(&gauges, &outcomes, settings, log)?;
        let mut from_region = Vec::new();
        if let Some(region) = region {
            let terms = region.terms(&mut gauges, log);
            let estimates: Vec<_> = outcomes.iter().map(|outcome| &outcome.estimate).collect();
            from_region = region.at_sites(&gauges, &estimates, &terms, settings, log)?;
            for (outcome, found) in outcomes.iter_mut().zip(&from_region) {
                outcome.from_map.flags.retain(|flag| found.is_err() || !FromRegion::replaces(flag));
                let gaps = &mut outcome.estimate.gaps;
                gaps.extend(found.as_ref().err().filter(|gap| !gaps.contains(gap)).cloned());
            }
        }
        let of_map = folder.and_then(|folder| folder.summary.content.duration_days).map(Days);
        Ok(Self {
            duration: gauges.duration.or(of_map),
            gauges,
            own_columns,
            outcomes,
            from_region,
        })
    }

    pub(super) fn has_peaks(&self) -> bool {
        self.gauges.all.iter().any(|gauge| gauge.analysis().peaks.is_some())
    }

    /// One for each site, or several where its floods have causes.
    pub(super) fn rows(&self, asked: Asked, log: &Log) -> Vec<Row<'_>> {
        let of_site = |(gauge, outcome): (&'_ Gauge, &'_ Outcome), estimate: &SiteEstimate| Site {
            basin: outcome.basin.clone(),
            duration: self.duration,
            ..Site::of(&self.gauges, gauge, estimate, outcome.from_map.clone(), asked)
        };
        let done = AtomicUsize::new(0);
        let rows = (&self.gauges.all, &self.outcomes).into_par_iter().enumerate().flat_map_iter(
            |(number, (gauge, outcome))| {
                let done = done.fetch_add(1, Ordering::Relaxed);
                log.progress("computing floods", done, self.outcomes.len());
                let estimate = &outcome.estimate;
                let mut site = of_site((gauge, outcome), estimate);
                let from_region = self.from_region.get(number).and_then(|own| own.as_ref().ok());
                if let Some(from_region) = from_region {
                    from_region.add_to(&mut site, gauge, asked);
                }
                let whole = Row { site, gauge, estimate, mixture: None, from_region };
                match &outcome.mixture {
                    None => vec![whole],
                    Some(mixture) => causes::rows(whole, mixture, asked, |own| {
                        of_site((&own.gauge, outcome), &own.estimate)
                    }),
                }
            },
        );
        rows.collect()
    }
}

/// The points come last. Each is named by its area too, since one place may be asked about with several.
fn give_points_their_areas(gauges: &mut Gauges, areas: &[Area]) {
    for (gauge, area) in gauges.all.iter_mut().rev().zip(areas.iter().rev()) {
        gauge.station.details_mut().area_km2 = Some(area.km2());
        gauge.station.id =
            format!("{} {}{}", gauge.station.id, area.value, area.unit_name()).into();
    }
}

fn needs(settings: &Settings, folder: Option<&MapFolder>) -> Needs {
    if let Some(folder) = folder {
        let map = &folder.summary.content;
        let mut columns = folder.covariate_columns();
        columns.extend(map.floods.as_ref().map(|_| STREAM_GAUGE.to_owned()));
        return Needs { columns, is_plain: map.grid.is_plain() };
    }
    let mut columns = settings.apply.regional_skew.as_ref().map(columns_for).unwrap_or_default();
    columns.extend(own_skews::COLUMNS.map(str::to_owned));
    Needs { columns, is_plain: false }
}
