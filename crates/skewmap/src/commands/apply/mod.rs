//! `skewmap apply`.

mod regional;
mod specification;

use std::collections::BTreeMap;

use geo::Coord;
use rayon::prelude::*;
use skewmap_folder::MapFolder;
use skewmap_study::{Gauge, SiteEstimate};

use super::run::run;
use crate::gauges::Gauges;
use crate::options::Command;
use crate::results::RETURN_PERIODS;
use crate::words::{counted, first_few};
use crate::{Error, Event, Floods, Settings, Site};

/// Gives each site its regional skew, and where it has a record, its weighted skew and floods.
///
/// # Errors
///
/// If a setting is wrong, or an input or the map cannot be read. A site that cannot be estimated is
/// no error: it has [`reasons`](Site::reasons).
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// std::fs::write("gauges.csv", "id,skew,years\nalder,0.5,30\n")?;
/// let mut settings = skewmap::Settings::new(["gauges.csv"]);
/// settings.apply.regional_skew = Some(skewmap::GivenSkew::Constant(-0.2));
/// settings.apply.regional_mse = Some(0.302);
/// let floods = skewmap::apply(&settings, |_| {})?;
/// // Bulletin 17B gives the station skew an MSE of 0.211: (0.302 × 0.5 - 0.211 × 0.2) / 0.513.
/// assert!((floods.sites[0].weighted_skew.unwrap() - 0.212).abs() < 0.001);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn apply(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Floods, Error> {
    run(Command::Apply, settings, &on_event, |log| {
        if settings.inputs.is_empty() && settings.apply.points.is_empty() {
            return Err(Error::usage("no site is given; name an INPUT, or give --point lon,lat"));
        }
        let folder = settings.apply.map.as_deref().map(MapFolder::open).transpose()?;
        let covariates = folder.as_ref().map(MapFolder::covariate_columns).unwrap_or_default();
        let mut gauges = Gauges::load(Command::Apply, settings, covariates, log)?;
        for at in &settings.apply.points {
            let id = format!("point {} {}", at.lon, at.lat);
            gauges.all.push(Gauge::ungauged(id, Coord { x: at.lon, y: at.lat }));
        }
        if let Some(folder) = &folder
            && let Some(regions) = folder.regions()?
        {
            for gauge in &mut gauges.all {
                gauge.station.region = gauge.at.and_then(|at| regions.at(at)).map(str::to_owned);
            }
        }
        let regional = regional::at_sites(&gauges, folder.as_ref(), settings, log)?;
        let estimates: Vec<SiteEstimate> = gauges
            .all
            .par_iter()
            .zip(regional)
            .map(|(gauge, regional)| SiteEstimate::new(gauge, regional))
            .collect();

        let mut overview = overview(&gauges.all, &estimates);
        if let Some(path) = &settings.apply.psf {
            overview.push(specification::write(path, &gauges, &estimates, settings, log)?);
        }
        let has_peaks = gauges.all.iter().any(|gauge| gauge.peaks.is_some());
        let return_periods = if has_peaks { RETURN_PERIODS.to_vec() } else { Vec::new() };
        let sites = gauges
            .all
            .par_iter()
            .zip(&estimates)
            .map(|(gauge, estimate)| Site::of(gauge, estimate, &return_periods))
            .collect();
        Ok(Floods { sites, warnings: log.warnings(), overview, return_periods })
    })
}

fn overview(gauges: &[Gauge], estimates: &[SiteEstimate]) -> Vec<String> {
    let regional = estimates.iter().filter(|estimate| estimate.regional.is_some()).count();
    let weighted = estimates.iter().filter(|estimate| estimate.weighted_skew.is_some()).count();
    let mut lines = vec![format!(
        "{}: {regional} with a regional skew, {weighted} with a weighted skew",
        counted(estimates.len(), "site")
    )];
    let mut by_gap: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (gauge, estimate) in gauges.iter().zip(estimates) {
        for gap in &estimate.gaps {
            by_gap.entry(gap.heading()).or_default().push(gauge.station.id.clone());
        }
    }
    for (gap, ids) in by_gap {
        lines.push(format!(
            "{}, {gap}: {}",
            counted(ids.len(), "site"),
            first_few(ids.into_iter())
        ));
    }
    lines
}
