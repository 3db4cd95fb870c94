//! The page that `apply --report` writes.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use skewmap_hydro::{AtSite, FlowUnit};
use skewmap_report::{Block, Cell, Page, Section, SiteFloods, Table};
use skewmap_study::{Gauge, RegionalFrom, SiteEstimate};
use skewmap_text::{counted, short};

use crate::flood_plot::{percent, plot};
use crate::subject::known;

/// All that the page shows.
pub struct FloodPage<'a> {
    /// What was computed, in a sentence.
    pub lead: String,
    /// What should be checked.
    pub warnings: &'a [String],
    /// In years, rising.
    pub return_periods: &'a [f64],
    /// In the order of the table.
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
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub expected: Option<f64>,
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

impl FloodPage<'_> {
    /// The whole file.
    pub fn to_html(&self) -> String {
        let sites = &self.sites;
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.sort_by_key(|&site| (sites[site].flags.is_empty(), sites[site].floods.is_empty()));
        let curves = order
            .par_iter()
            .filter_map(|&site| site_floods(site, &sites[site], self.return_periods));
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

fn names(header: &[&str]) -> Vec<String> {
    header.iter().map(|&name| name.to_owned()).collect()
}

fn flag_table(sites: &[ShownSite]) -> Option<Table> {
    let mut counts = BTreeMap::<_, f64>::new();
    for flag in sites.iter().flat_map(|site| &site.flags) {
        *counts.entry((flag.code, flag.meaning)).or_default() += 1.0;
    }
    let row = |((code, meaning), count): ((&str, &str), f64)| {
        vec![Cell::Text(code.into()), Cell::Count(count), Cell::Text(meaning.into())]
    };
    let rows: Vec<_> = counts.into_iter().map(row).collect();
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
        names(&["Site", "Name", "Years", "Station skew", "Regional skew", "Weighted skew"]);
    if let Some(shown) = shown {
        let period = periods[shown];
        header.extend([format!("{period}-year flood"), "Lower limit".into(), "Upper limit".into()]);
    }
    let with_floods = page.sites.iter().filter(|site| !site.floods.is_empty());
    let units: BTreeSet<Option<String>> = with_floods.map(|site| unit_of(site.gauge)).collect();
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
            Cell::Text(gauge.station.details().name.clone().unwrap_or_default()),
            Cell::Count(gauge.analysis().years.unwrap_or(f64::NAN)),
        ];
        let skews = [
            gauge.analysis().skew,
            estimate.regional.map(|regional| regional.skew),
            estimate.weighted_skew,
        ];
        cells.extend(skews.map(|skew| Cell::Number(skew.unwrap_or(f64::NAN))));
        if let Some(shown) = shown {
            let flood = site.floods.get(shown).copied().unwrap_or_default();
            cells.extend([flood.flow, flood.lower, flood.upper].map(flow_cell));
        }
        if has_several_units {
            cells.push(Cell::Text(unit_of(gauge).unwrap_or_default()));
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

fn unit_of(gauge: &Gauge) -> Option<String> {
    gauge.station.details().flow_unit.map(FlowUnit::symbol)
}

fn flow_cell(flow: Option<f64>) -> Cell {
    Cell::Flow(flow.unwrap_or(f64::NAN))
}

fn site_floods(number: usize, site: &ShownSite, return_periods: &[f64]) -> Option<SiteFloods> {
    let station = &site.gauge.station;
    let method = site.gauge.analysis().peaks.as_ref()?.method;
    let plot = plot(site.gauge, site.estimate, site.confidence.unwrap_or_default())?;
    let mut header = names(&["Years", "Flood", "Lower", "Upper"]);
    if let Some(unit) = unit_of(site.gauge) {
        header[1] = format!("Flood, {unit}");
    }
    if method != AtSite::B17c {
        header.push("Expected".into());
    }
    let mut rows = Vec::new();
    for (flood, &years) in site.floods.iter().zip(return_periods) {
        let mut row = vec![Cell::Count(years)];
        row.extend(
            [flood.flow.or(flood.by_station_skew), flood.lower, flood.upper, flood.expected]
                .map(flow_cell),
        );
        row.truncate(header.len());
        rows.push(row);
    }
    let limits =
        site.confidence.map_or(String::new(), |level| format!(", with {} limits", percent(level)));
    let title = format!("{} {}", station.id, station.details().name.as_deref().unwrap_or_default());
    let mut warnings: Vec<String> = site.flags.iter().map(|flag| flag.text.to_owned()).collect();
    warnings.extend_from_slice(site.reasons);
    Some(SiteFloods {
        number,
        title: title.trim_end().to_owned(),
        description: description(site, method),
        warnings,
        figure: plot.to_svg(),
        table: Table {
            caption: format!("Floods by return period{limits}"),
            header,
            rows,
            marked: None,
        },
    })
}

fn description(site: &ShownSite, method: AtSite) -> String {
    let ShownSite { gauge, estimate, .. } = site;
    let method = match method {
        AtSite::B17c => "Bulletin 17C",
        AtSite::B17b => "Bulletin 17B",
        AtSite::Moments => "Plain moments",
    };
    let (first_year, last_year) = gauge.span();
    let mut text = format!(
        "{method}, with {}, over the years {} to {}. Station skew {} (MSE {})",
        counted(gauge.analysis().years.unwrap_or(0.0) as usize, "gauged peak"),
        first_year.unwrap_or_default(),
        last_year.unwrap_or_default(),
        known(gauge.analysis().skew),
        known(gauge.analysis().skew_mse)
    );
    if let Some(regional) = estimate.regional {
        let is_left_out = estimate.regional_from == Some(RegionalFrom::LeftOut);
        let without = if is_left_out { ", predicted without this gauge" } else { "" };
        text += &format!(
            "; regional skew {} (MSE {}{without})",
            short(regional.skew),
            short(regional.mse)
        );
    }
    match estimate.weighted_skew {
        Some(skew) => {
            text +=
                &format!(". The floods use the {} skew, {}.", estimate.option.name(), short(skew))
        }
        None => text += ". The floods use the station skew alone.",
    }
    if let Some(peaks) = site.peaks_left_out {
        text += &format!(" Peaks left out: {peaks}.");
    }
    text
}
