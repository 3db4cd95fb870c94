//! `skewmap apply`.

mod analysis;
mod basins;
mod causes;
mod covariates;
mod crossing;
mod durations;
mod hand_over;
mod overview;
mod own_skews;
mod page;
mod regional;
mod ungauged;

use analysis::{Analysis, Row};
use skewmap_folder::MapFolder;
use skewmap_ungauged::Periods;
use ungauged::Region;

use super::run::run;
use super::side_files::SideFiles;
use crate::command::Command;
use crate::options::Record;
use crate::results::{Asked, RETURN_PERIODS};
use crate::{Error, Event, Floods, Settings};

/// Gives each site its regional skew, and where it has a record, its weighted skew and floods. Without
/// a regional skew, the floods are by the station's own. From a study of floods, a site with a place and
/// an area has floods too. From a map of another value it gives that value and its standard error.
///
/// # Errors
///
/// If a setting is wrong, or an input or the map cannot be read. A site that cannot be estimated is
/// no error: it has [`reasons`](crate::Site::reasons).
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
///
/// The floods at a bridge:
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// use skewmap::{Area, AreaUnit, FloodsFrom, LonLat, Settings};
///
/// skewmap::write_examples("examples")?;
/// let mut study = Settings::new(["examples/rivers"]);
/// study.study.floods = true;
/// study.output.folder = Some("floods".into());
/// # study.output.kinds = vec![skewmap::OutputKind::Raster];
/// skewmap::study(&study, |_| {})?;
///
/// let mut bridge = Settings::default();
/// bridge.apply.map = study.output.folder;
/// bridge.apply.points = vec![LonLat { lon: -42.0, lat: 33.0 }];
/// bridge.apply.areas = vec![Area::new(120.0, AreaUnit::Km2)];
/// let site = &skewmap::apply(&bridge, |_| {})?.sites[0];
/// assert_eq!(site.floods_from, Some(FloodsFrom::Region));
/// // These synthetic rivers have 129 m³/s there, give or take each basin's own departure.
/// let flood = site.flood(100.0).unwrap();
/// assert!(flood.lower.unwrap() < 129.0 && 129.0 < flood.upper.unwrap());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn apply(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Floods, Error> {
    run(Command::Apply, settings, &on_event, |log| {
        let folder = settings.apply.map.as_deref().map(MapFolder::open).transpose()?;
        for change in folder.iter().flat_map(|folder| &folder.changes) {
            log.warn(change.to_string());
        }
        let mut return_periods = return_periods(settings);
        let mut region = None;
        if let Some(folder) = &folder {
            let periods = Periods::with(&return_periods);
            region = folder.floods()?.map(|floods| Region { folder, floods, periods });
        }
        if region.is_none() && !settings.apply.areas.is_empty() && settings.basins.dem.is_empty() {
            log.warn("a site without peaks gets floods only from a --map that `skewmap study --floods` has made");
        }
        let mut analyses = Vec::new();
        for settings in durations::settings_of_each(settings)? {
            analyses.push(Analysis::of(&settings, folder.as_ref(), region.as_ref(), log)?);
        }
        let first = &analyses[0];
        if !first.has_peaks() && region.is_none() {
            return_periods.clear();
        }
        let asked =
            Asked { return_periods: &return_periods, confidence: settings.apply.confidence };
        let mut rows: Vec<Row> =
            analyses.iter().flat_map(|analysis| analysis.rows(asked, log)).collect();
        if analyses.len() > 1 {
            rows.sort_by(|a, b| a.site.id.cmp(&b.site.id));
            durations::flag_crossings(&mut rows, &return_periods, log);
        }

        let record = Record::of(Command::Apply, settings);
        let mut files = SideFiles::apart_from(&first.gauges.files(record.paths()));
        if let Some(path) = &settings.apply.psf {
            hand_over::add(path, first, asked.confidence, &mut files, log)?;
        }
        let has_values = folder.as_ref().is_some_and(|folder| !folder.summary.content.is_skew());
        let overview = overview::lines(&rows, has_values);
        let warnings = log.warnings();
        if let Some(path) = &settings.apply.report {
            let page =
                page::html(&rows, &return_periods, &overview[0], &warnings, record.listing(), log);
            files.add("--report", path.clone(), page, "with each site's analysis".into())?;
        }
        let mut floods = Floods {
            sites: rows.into_iter().map(|row| row.site).collect(),
            warnings,
            overview,
            return_periods,
            own_columns: first.own_columns.clone(),
            area_columns: first.gauges.inputs.area_columns.clone(),
            has_values,
            has_flood_model: region.is_some(),
        };
        if let Some(path) = &settings.output.csv {
            files.add_table(path, floods.table())?;
        }
        floods.overview.extend(files.write()?);
        Ok(floods)
    })
}

fn return_periods(settings: &Settings) -> Vec<f64> {
    let mut periods = settings.apply.return_periods.clone();
    periods.sort_by(f64::total_cmp);
    periods.dedup();
    if periods.is_empty() { RETURN_PERIODS.to_vec() } else { periods }
}
