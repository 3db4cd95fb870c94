//! `skewmap fetch`.

mod basins;
mod daily;

use std::path::Path;
use std::time::Duration;

use skewmap_fetch::{
    KEY_VARIABLE, Query, Service, Step, download, keep_usable_peaks, peak_table, site_id,
    state_code, station_table,
};
use skewmap_folder::{Lock, checksum, checksum_of, write_files};
use skewmap_gis::qgis::Style;
use skewmap_ingest::{FETCHED_DAYS, UNFINISHED_FETCH, read_text};
use skewmap_text::{CsvText, counted, first_few};

use super::run::run;
use crate::command::Command;
use crate::log::Log;
use crate::options::Record;
use crate::settings::FetchSettings;
use crate::{Error, ErrorKind, Event, Settings};

const TABLES: [&str; 2] = ["stations.csv", "peaks.csv"];
/// The query, its date, and the tables' checksums.
const RECORD: &str = "fetch.toml";

/// The result of [`fetch`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Fetched {
    /// The gauges that have peaks.
    pub stations: usize,
    /// Their annual peak discharges.
    pub peaks: usize,
    /// The gauges that have a basin with no flag; none unless basins are asked for.
    pub basins: usize,
    /// Their daily flows; none unless those are asked for.
    pub days: usize,
    /// What should be checked.
    pub warnings: Vec<String>,
    /// What was written, for people.
    pub overview: Vec<String>,
}

/// Downloads gauges and annual peaks from the USGS Water Data API into `settings.output.folder`, and
/// any daily flows too, and any basins from its NLDI. This is the only function that touches the
/// network. An API key is taken from the variable `API_USGS_PAT`.
///
/// # Errors
///
/// If a setting is wrong, the service fails or has no such gauges, or the folder cannot be written.
/// The same call then goes on from where this one stopped.
pub fn fetch(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Fetched, Error> {
    run(Command::Fetch, settings, &on_event, |log| {
        let query = query_of(&settings.fetch)?;
        let folder = settings
            .output
            .folder
            .as_deref()
            .ok_or_else(|| Error::usage("--out DIR is needed: the folder to write"))?;
        let timeout = Duration::from_secs_f64(settings.fetch.timeout_seconds.min(1e6));
        let service =
            Service::new(&settings.fetch.service, std::env::var(KEY_VARIABLE).ok(), timeout)?;
        refuse_foreign_files(folder, &settings.fetch)?;
        let is_new = !folder.exists();
        std::fs::create_dir_all(folder).map_err(|cause| Error::writing(folder, cause))?;
        let fetched = Lock::on(folder)
            .map_err(Error::from)
            .and_then(|_lock| fill(folder, &service, &query, settings, log));
        if is_new && fetched.is_err() {
            // This fails, as it should, unless the folder is empty.
            let _ = std::fs::remove_dir(folder);
        }
        fetched
    })
}

fn query_of(fetch: &FetchSettings) -> Result<Query, Error> {
    match (&fetch.states[..], fetch.bbox, &fetch.sites[..]) {
        (states @ [_, ..], None, []) => {
            let code =
                |state: &String| state_code(state).ok_or_else(|| Error::unknown_state(state));
            Ok(Query::States(states.iter().map(code).collect::<Result<_, _>>()?))
        }
        ([], Some(edges @ [west, south, east, north]), []) => {
            if west.abs().max(east.abs()) > 180.0 || south < -90.0 || north > 90.0 {
                return Err(Error::usage(
                    "--bbox is in degrees: west,south,east,north, as in -90.5,41.7,-82.4,48.3",
                ));
            }
            Ok(Query::Box(edges))
        }
        ([], None, sites @ [_, ..]) => {
            let mut ids = Vec::new();
            for given in sites {
                let path = Path::new(given);
                // The download's own folder is often named after its site.
                let is_list = path.exists() && !path.is_dir();
                let listed = if is_list { read_text(path)? } else { given.clone() };
                for site in listed.split([',', '\n', '\r']).filter(|site| !site.trim().is_empty()) {
                    ids.push(site_id(site).ok_or_else(|| Error::usage(format!("--sites: {site:?} is neither a site's number nor a file of them; give one as 04119000")))?);
                }
            }
            ids.sort();
            ids.dedup();
            Ok(Query::Sites(ids))
        }
        _ => Err(Error::usage("give one of --state, --bbox and --sites")),
    }
}

/// That of an earlier fetch; empty if there was none.
fn record_in(folder: &Path) -> String {
    std::fs::read_to_string(folder.join(RECORD)).unwrap_or_default()
}

fn earlier_line(folder: &Path, file: &str) -> Option<String> {
    record_in(folder)
        .lines()
        .find(|line| line.starts_with('#') && line.contains(file))
        .map(str::to_owned)
}

/// The record's line for a file of an earlier fetch, which only an `option` would write again.
fn kept_line(folder: &Path, file: &str, option: &str, log: &Log) -> String {
    let Some(line) = earlier_line(folder, file).filter(|_| folder.join(file).exists()) else {
        return String::new();
    };
    log.note(format!("{file} stays as it was; --{option} brings it up to date"));
    format!("{line}\n")
}

/// Only the unedited files of an earlier fetch are replaced.
fn refuse_foreign_files(folder: &Path, fetch: &FetchSettings) -> Result<(), Error> {
    let record = record_in(folder);
    let names = TABLES.into_iter().chain(fetch.basins.then_some(basins::LAYER));
    let names = names.chain(fetch.daily.then_some(FETCHED_DAYS));
    for path in names.map(|name| folder.join(name)) {
        if path.exists() && !checksum(&path).is_ok_and(|checksum| record.contains(&checksum)) {
            let problem = "this is not as skewmap fetched it, and will not be replaced; move it, or give another --out";
            return Err(Error::new(ErrorKind::Output, format!("{}: {problem}", path.display())));
        }
    }
    Ok(())
}

fn fill(
    folder: &Path,
    service: &Service,
    query: &Query,
    settings: &Settings,
    log: &Log,
) -> Result<Fetched, Error> {
    let pages = folder.join(UNFINISHED_FETCH);
    let on_step = |step: Step| match step {
        Step::Gauges(done, total) => log.progress("finding gauges", done, total),
        Step::Peaks(done, total) => log.progress("fetching peaks", done, total),
        Step::Basins(done, total) => log.progress("fetching basins", done, total),
        Step::Days(done, total) => log.progress("fetching daily flows", done, total),
        Step::Waiting(why, wait) => {
            log.note(format!("{why}; asking again in {:.0} s", wait.as_secs_f64().ceil()))
        }
    };
    let mut found = download(service, query, &pages, &on_step)?;
    let days = settings
        .fetch
        .daily
        .then(|| daily::fetch(service, query, &found.gauges, &pages, &on_step, log));
    let days = days.transpose()?;
    if found.peaks.is_empty() && days.is_none() {
        let _ = std::fs::remove_dir_all(&pages);
        return Err(Error::input(
            "the service has no annual peak discharges for this query; check the state, the order of --bbox, or the sites' leading zeros",
        ));
    }
    if let Query::Sites(ids) = query {
        let without: Vec<String> = ids
            .iter()
            .filter(|&id| found.gauges.iter().all(|gauge| gauge.id != *id))
            .cloned()
            .collect();
        if !without.is_empty() {
            log.warn(format!(
                "the service has no peak discharges for {}: {}",
                counted(without.len(), "site"),
                first_few(without.into_iter())
            ));
        }
    }
    for warning in keep_usable_peaks(&mut found.peaks) {
        log.warn(warning);
    }

    let tables =
        [station_table(&found.gauges), peak_table(&found.peaks)].map(CsvText::for_this_system);
    let mut files: Vec<(&str, Vec<u8>)> =
        TABLES.into_iter().zip(tables.map(String::into_bytes)).collect();
    files.extend(
        days.as_ref().map(|days| (FETCHED_DAYS, days.table().for_this_system().into_bytes())),
    );
    let mut record =
        format!("# Fetched from the USGS Water Data API on {}. Flows are in ft³/s.\n", found.date);
    for (name, content) in &files {
        record += &format!("# {}  {name}\n", checksum_of(content));
    }
    if days.is_none() {
        record += &kept_line(folder, FETCHED_DAYS, "daily", log);
    }
    let mut sound_basins = 0;
    if settings.fetch.basins {
        let nldi = service.nldi()?;
        let source = format!("{}, from {}", basins::LAYER, nldi.root());
        let earlier = earlier_line(folder, basins::LAYER)
            .filter(|line| line.ends_with(&source))
            .map(|_| folder.join(basins::LAYER));
        let (layer, sound) =
            basins::fetch(&nldi, &found.gauges, earlier.as_deref(), &pages, &on_step, log)?;
        record += &format!("# {}  {source}\n", checksum_of(&layer));
        files.push((basins::LAYER, layer));
        if !folder.join(basins::STYLE).exists() {
            files.push((basins::STYLE, Style::basins().qml().into_bytes()));
        }
        sound_basins = sound;
    } else {
        record += &kept_line(folder, basins::LAYER, "basins", log);
    }
    record += &Record::of(Command::Fetch, settings).to_toml(folder, RECORD, &toml::Table::new());
    files.insert(0, (RECORD, record.into_bytes()));
    let paths: Vec<_> = files.iter().map(|(name, _)| folder.join(name)).collect();
    let contents = files.iter().map(|(_, content)| content.as_slice());
    write_files(&Vec::from_iter(paths.iter().map(|path| path.as_path()).zip(contents)))?;
    std::fs::remove_dir_all(&pages).map_err(|cause| Error::writing(&pages, cause))?;

    let stations = found.gauges.len();
    let peaks = found.peaks.len();
    let shown = folder.display();
    let mut held = format!("{} at {}", counted(peaks, "peak"), counted(stations, "gauge"));
    if settings.fetch.basins {
        held += &format!(", {sound_basins} with a sound basin");
    }
    let days = days.map_or(0, |days| days.count());
    if days > 0 {
        held += &format!(", and {} for --duration", counted(days, "daily flow"));
    }
    let line = format!("Wrote {shown}: {held}. Next: skewmap study {shown} --out out/study");
    Ok(Fetched {
        stations,
        peaks,
        basins: sound_basins,
        days,
        warnings: log.warnings(),
        overview: vec![line],
    })
}
