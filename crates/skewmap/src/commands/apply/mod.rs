//! `skewmap apply`.

mod basins;
mod crossing;
mod hand_over;
mod overview;
mod regional;

use rayon::prelude::*;
use skewmap_figure::{FloodPage, ShownFlag, ShownFlood, ShownSite};
use skewmap_folder::MapFolder;
use skewmap_study::{Gauge, SiteEstimate};

use super::run::run;
use super::side_files::SideFiles;
use crate::command::Command;
use crate::gauges::{Gauges, Needs};
use crate::options::Record;
use crate::results::RETURN_PERIODS;
use crate::{Error, Event, Flood, Floods, ReviewFlag, Settings, Site};

/// Gives each site its regional skew, and where it has a record, its weighted skew and floods. From a map
/// of another value it gives that value and its standard error.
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
        let folder = settings.apply.map.as_deref().map(MapFolder::open).transpose()?;
        for change in folder.iter().flat_map(|folder| &folder.changes) {
            log.warn(change.to_string());
        }
        let needs = folder.as_ref().map(|folder| Needs {
            columns: folder.covariate_columns(),
            is_plain: folder.summary.content.grid.is_plain(),
        });
        let needs = needs.unwrap_or_default();
        let covariates = needs.columns.clone();
        let mut gauges =
            Gauges::of_sites(Command::Apply, settings, &settings.apply.points, needs, log)?;
        let own_columns = gauges.inputs.attribute_names.clone();
        let basins = basins::delineate(&mut gauges, &settings.basins, &covariates, log)?;
        if let Some(folder) = &folder
            && let Some(regions) = folder.regions()?
        {
            for gauge in &mut gauges.all {
                gauge.station.details_mut().region =
                    gauge.at.and_then(|at| regions.at(at)).map(str::to_owned);
            }
        }
        let (regional, from_map) = regional::at_sites(&gauges, folder.as_ref(), settings, log)?;
        let estimates: Vec<SiteEstimate> = gauges
            .all
            .par_iter()
            .zip(regional)
            .map(|(gauge, regional)| SiteEstimate::new(gauge, regional))
            .collect();
        let has_peaks = gauges.all.iter().any(|gauge| gauge.analysis().peaks.is_some());
        let return_periods = if has_peaks { return_periods(settings) } else { Vec::new() };
        let confidence = settings.apply.confidence;
        let sites: Vec<Site> = (&gauges.all, &estimates, from_map, basins)
            .into_par_iter()
            .map(|(gauge, estimate, from_map, basin)| Site {
                basin,
                ..Site::of(&gauges, gauge, estimate, from_map, &return_periods, confidence)
            })
            .collect();

        let record = Record::of(Command::Apply, settings);
        let mut files = SideFiles::apart_from(&gauges.files(record.paths()));
        if let Some(path) = &settings.apply.psf {
            hand_over::add(path, &gauges, &estimates, confidence, &mut files, log)?;
        }
        let has_values = folder.as_ref().is_some_and(|folder| !folder.summary.content.is_skew());
        let overview = overview::lines(&sites, &estimates, has_values);
        let mut floods = Floods {
            sites,
            warnings: log.warnings(),
            overview,
            return_periods,
            own_columns,
            has_values,
        };
        if let Some(path) = &settings.apply.report {
            let page = flood_page(&floods, &gauges.all, &estimates, record.listing());
            files.add(
                "--report",
                path.clone(),
                page.to_html(),
                "with each site's frequency plot".into(),
            )?;
        }
        if let Some(path) = &settings.output.csv {
            files.add_table(path, floods.table())?;
        }
        floods.overview.extend(files.write()?);
        Ok(floods)
    })
}

fn flood_page<'a>(
    floods: &'a Floods,
    gauges: &'a [Gauge],
    estimates: &'a [SiteEstimate],
    settings: String,
) -> FloodPage<'a> {
    let mut sites = Vec::new();
    for ((site, gauge), estimate) in floods.sites.iter().zip(gauges).zip(estimates) {
        let flood = |&Flood { flow, by_station_skew, lower, upper, expected, .. }| ShownFlood {
            flow,
            by_station_skew,
            lower,
            upper,
            expected,
        };
        let flag = |flag: &'a ReviewFlag| ShownFlag {
            code: flag.code,
            meaning: flag.meaning,
            text: &flag.text,
        };
        sites.push(ShownSite {
            gauge,
            estimate,
            floods: site.floods.iter().map(flood).collect(),
            confidence: site.confidence,
            flags: site.flags.iter().map(flag).collect(),
            reasons: &site.reasons,
            peaks_left_out: site.peaks_left_out.as_deref(),
        });
    }
    let lead = format!("{}.", floods.overview[0]);
    FloodPage {
        lead,
        warnings: &floods.warnings,
        return_periods: &floods.return_periods,
        sites,
        settings,
    }
}

fn return_periods(settings: &Settings) -> Vec<f64> {
    let mut periods = settings.apply.return_periods.clone();
    periods.sort_by(f64::total_cmp);
    periods.dedup();
    if periods.is_empty() { RETURN_PERIODS.to_vec() } else { periods }
}
