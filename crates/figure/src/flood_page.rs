//! The page that `apply --report` writes.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use skewmap_hydro::RecordSummary;
use skewmap_report::{Block, Cell, Page, Section, Table};
use skewmap_study::{Gauge, Mixture, SiteEstimate};
use skewmap_ungauged::FloodEstimate;

use crate::ShownRegion;
use crate::flood_sheet::sheets_of;

/// With more sites, each one's record is folded away, and two print to a page.
const MOST_OPEN: usize = 20;

/// All that the page shows.
pub struct FloodPage<'a> {
    /// What was computed, in a sentence.
    pub lead: String,
    /// What should be checked.
    pub warnings: &'a [String],
    /// In years, rising.
    pub return_periods: &'a [f64],
    /// In the order of the table, which has a gauge's durations or causes together.
    pub sites: Vec<ShownSite<'a>>,
    /// The text of the options that were used.
    pub settings: String,
}

/// One site, with what is said of it.
pub struct ShownSite<'a> {
    /// Its record.
    pub gauge: &'a Gauge,
    /// Its skews and curves.
    pub estimate: &'a SiteEstimate,
    /// Set where its floods are those of its causes combined.
    pub mixture: Option<&'a Mixture>,
    /// As in "7-day floods"; None for plain annual peaks.
    pub kind: Option<String>,
    /// How its peaks entered its curve.
    pub record: Option<RecordSummary>,
    /// The published study that its regional skew is from.
    pub source: Option<&'a str>,
    /// What a study's model of floods says of it.
    pub region: Option<ShownRegion<'a>>,
    /// That of its floods, as a page shows it.
    pub unit: Option<String>,
    /// One for each return period, or none.
    pub floods: Vec<ShownFlood>,
    /// The two-sided level of their limits.
    pub confidence: Option<f64>,
    /// What to review.
    pub flags: Vec<ShownFlag<'a>>,
    /// Why a value is missing.
    pub reasons: &'a [String],
    /// Their years, by reason.
    pub peaks_left_out: Option<&'a str>,
}

/// Flows, in the unit of the peaks.
#[derive(Clone, Copy, Default)]
#[allow(missing_docs, reason = "they are those of apply's table")]
pub struct ShownFlood {
    pub flow: Option<f64>,
    pub by_station_skew: Option<f64>,
    pub by_regional_skew: Option<f64>,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub variance: Option<f64>,
    pub expected: Option<f64>,
    pub ungauged: Option<FloodEstimate>,
    pub weighted: Option<FloodEstimate>,
}

/// One thing to review.
pub struct ShownFlag<'a> {
    /// Its name.
    pub code: &'a str,
    /// What it means anywhere.
    pub meaning: &'a str,
    /// What was found at this site.
    pub text: &'a str,
}

impl ShownSite<'_> {
    /// The gauge's, with the kind of its floods.
    pub(crate) fn name(&self) -> String {
        let parts = [self.gauge.station.details().name.as_deref(), self.kind.as_deref()];
        Vec::from_iter(parts.into_iter().flatten()).join(": ")
    }
}

impl FloodPage<'_> {
    /// The whole file. `progress` is told how many of the gauges are drawn.
    pub fn to_html(&self, progress: &(dyn Fn(usize, usize) + Sync)) -> String {
        let sites = &self.sites;
        let numbers: Vec<usize> = (0..sites.len()).collect();
        let id = |&number: &usize| &sites[number].gauge.station.id;
        let mut gauges: Vec<&[usize]> = numbers.chunk_by(|a, b| id(a) == id(b)).collect();
        gauges.sort_by_key(|own| {
            let all = || own.iter().map(|&number| &sites[number]);
            (all().all(|site| site.flags.is_empty()), all().all(|site| site.floods.is_empty()))
        });
        let order = gauges.concat();
        let is_open = sites.iter().filter(|site| !site.floods.is_empty()).count() <= MOST_OPEN;
        let done = AtomicUsize::new(0);
        let curves = gauges.par_iter().flat_map_iter(|own| {
            progress(done.fetch_add(1, Ordering::Relaxed), gauges.len());
            sheets_of(self, own, is_open)
        });
        let mut summary = vec![Block::Lead(self.lead.clone())];
        if !self.warnings.is_empty() {
            summary.push(Block::Warnings(self.warnings.to_vec()));
        }
        summary.extend(flag_table(sites).map(Block::Table));
        let sections = vec![
            Section("Summary", summary),
            Section("Sites", vec![Block::Table(site_table(self, &order))]),
            Section(
                "Frequency curves",
                curves.map(|site| Block::SiteFloods(Box::new(site))).collect(),
            ),
            Section("Settings", vec![Block::Listing(self.settings.clone())]),
        ];
        Page { title: "Flood frequencies".into(), sections, ..Page::default() }.to_html()
    }
}

pub(crate) fn names(header: &[&str]) -> Vec<String> {
    header.iter().map(|&name| name.to_owned()).collect()
}

fn flag_table(sites: &[ShownSite]) -> Option<Table> {
    let mut flagged = BTreeMap::<_, BTreeSet<&str>>::new();
    for site in sites {
        for flag in &site.flags {
            flagged.entry((flag.code, flag.meaning)).or_default().insert(&site.gauge.station.id);
        }
    }
    let row = |((code, meaning), ids): ((&str, &str), BTreeSet<&str>)| {
        vec![Cell::Text(code.into()), Cell::Count(ids.len() as f64), Cell::Text(meaning.into())]
    };
    let rows: Vec<_> = flagged.into_iter().map(row).collect();
    let caption = "What to review. A flag asks for a look at the site.".into();
    (!rows.is_empty()).then(|| Table {
        caption,
        header: names(&["Flag", "Sites", "Meaning"]),
        rows,
        marked: None,
    })
}

fn site_table(page: &FloodPage, order: &[usize]) -> Table {
    let periods = page.return_periods;
    let shown = periods.iter().position(|&years| years == 100.0).or(periods.len().checked_sub(1));
    let mut header =
        names(&["Site", "Name", "Years", "Station skew", "Regional skew", "Skew used"]);
    if let Some(shown) = shown {
        let period = periods[shown];
        header.extend([format!("{period}-year flood"), "Lower limit".into(), "Upper limit".into()]);
    }
    let with_floods = page.sites.iter().filter(|site| !site.floods.is_empty());
    let units: BTreeSet<Option<String>> = with_floods.map(|site| site.unit.clone()).collect();
    let has_several_units = units.len() > 1;
    let in_unit = units.into_iter().next().flatten().filter(|_| !has_several_units);
    let in_unit = in_unit.unwrap_or("the unit of the peaks".into());
    if has_several_units {
        header.push("Unit".into());
    }
    header.push("Flags".into());
    let row = |&number: &usize| {
        let site = &page.sites[number];
        let ShownSite { gauge, estimate, .. } = site;
        let id = gauge.station.id.to_string();
        let mut cells = vec![
            if site.floods.is_empty() { Cell::Text(id) } else { Cell::Link(id, number) },
            Cell::Text(site.name()),
            Cell::Count(gauge.analysis().years.unwrap_or(f64::NAN)),
        ];
        let skews = [
            gauge.analysis().skew,
            estimate.regional.map(|regional| regional.skew),
            estimate.weighted_skew,
        ];
        let has_one_curve = site.kind.is_none() || site.record.is_some();
        cells.extend(
            skews.map(|skew| Cell::Number(skew.filter(|_| has_one_curve).unwrap_or(f64::NAN))),
        );
        if let Some(shown) = shown {
            let flood = site.floods.get(shown).copied().unwrap_or_default();
            cells.extend([flood.flow, flood.lower, flood.upper].map(flow_cell));
        }
        if has_several_units {
            cells.push(Cell::Text(site.unit.clone().unwrap_or_default()));
        }
        let remarks: Vec<&str> = site
            .flags
            .iter()
            .map(|flag| flag.code)
            .chain(site.reasons.iter().map(String::as_str))
            .collect();
        cells.push(Cell::Text(remarks.join("; ")));
        cells
    };
    Table {
        caption: format!("Flagged sites come first. Flows are in {in_unit}, to three digits."),
        header,
        rows: order.iter().map(row).collect(),
        marked: None,
    }
}

pub(crate) fn flow_cell(flow: Option<f64>) -> Cell {
    Cell::Flow(flow.unwrap_or(f64::NAN))
}
