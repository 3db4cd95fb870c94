//! The page that `apply --report` writes.

use std::collections::BTreeMap;

use rayon::prelude::*;
use skewmap_hydro::{AtSite, FloodKind, Moments, normal};
use skewmap_report::{
    Block, Cell, FloodMark, FloodPlot, MarkKind, Page, Section, SiteFloods, Table, ThresholdMark,
    flow_text,
};
use skewmap_study::{Gauge, RegionalFrom, SiteEstimate};
use skewmap_text::{counted, short};

use crate::{Floods, Site};

/// `settings` is the text of the options that were used.
pub(crate) fn page(
    floods: &Floods,
    gauges: &[Gauge],
    estimates: &[SiteEstimate],
    settings: String,
) -> Page {
    let mut order: Vec<usize> = (0..floods.sites.len()).collect();
    order.sort_by_key(|&site| {
        (floods.sites[site].flags.is_empty(), floods.sites[site].floods.is_empty())
    });
    let sheets = order
        .par_iter()
        .filter_map(|&site| sheet(site, &floods.sites[site], &gauges[site], &estimates[site]));
    let mut summary = vec![Block::Lead(floods.overview[0].clone() + ".")];
    if !floods.warnings.is_empty() {
        summary.push(Block::Warnings(floods.warnings.clone()));
    }
    summary.extend(flag_table(&floods.sites).map(Block::Table));
    Page {
        title: "Flood frequencies".into(),
        sections: vec![
            Section("Summary", summary),
            Section("Sites", vec![Block::Table(site_table(floods, &order))]),
            Section(
                "Frequency curves",
                sheets.map(|sheet| Block::SiteFloods(Box::new(sheet))).collect(),
            ),
            Section("Settings", vec![Block::Listing(settings)]),
        ],
        ..Page::default()
    }
}

fn names(header: &[&str]) -> Vec<String> {
    header.iter().map(|&name| name.to_owned()).collect()
}

fn flag_table(sites: &[Site]) -> Option<Table> {
    let mut counts = BTreeMap::<_, f64>::new();
    for flag in sites.iter().flat_map(|site| &site.flags) {
        *counts.entry((flag.code, flag.meaning)).or_default() += 1.0;
    }
    let row = |((code, meaning), count): ((&str, &str), f64)| {
        vec![Cell::Text(code.into()), Cell::Count(count), Cell::Text(meaning.into())]
    };
    let rows: Vec<_> = counts.into_iter().map(row).collect();
    let caption =
        "What to review. A flag asks for a look at the site; it changes no number.".into();
    (!rows.is_empty()).then(|| Table {
        caption,
        header: names(&["Flag", "Sites", "Meaning"]),
        rows,
        marked: None,
    })
}

fn site_table(floods: &Floods, order: &[usize]) -> Table {
    let periods = &floods.return_periods;
    let period = if periods.contains(&100.0) { Some(100.0) } else { periods.last().copied() };
    let mut header =
        names(&["Site", "Name", "Years", "Station skew", "Regional skew", "Weighted skew"]);
    if let Some(period) = period {
        header.extend([format!("{period}-year flood"), "Lower limit".into(), "Upper limit".into()]);
    }
    header.push("Flags".into());
    let row = |&number: &usize| {
        let site = &floods.sites[number];
        let mut cells = vec![
            if site.floods.is_empty() {
                Cell::Text(site.id.clone())
            } else {
                Cell::Link(site.id.clone(), number)
            },
            Cell::Text(site.name.clone().unwrap_or_default()),
            Cell::Count(site.years.unwrap_or(f64::NAN)),
        ];
        cells.extend(
            [site.skew, site.regional_skew, site.weighted_skew]
                .map(|skew| Cell::Number(skew.unwrap_or(f64::NAN))),
        );
        if let Some(period) = period {
            let flood = site.flood(period).copied().unwrap_or_default();
            cells.extend([flood.flow, flood.lower, flood.upper].map(flow_cell));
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
        caption: "Flagged sites come first. Flows are in the unit of the peaks, to three digits."
            .into(),
        header,
        rows: order.iter().map(row).collect(),
        marked: None,
    }
}

fn flow_cell(flow: Option<f64>) -> Cell {
    Cell::Flow(flow.unwrap_or(f64::NAN))
}

fn sheet(number: usize, site: &Site, gauge: &Gauge, estimate: &SiteEstimate) -> Option<SiteFloods> {
    let method = gauge.analysis().peaks.as_ref()?.method;
    let plot = plot(gauge, estimate, site.confidence.unwrap_or_default())?;
    let mut header = names(&["Years", "Flood", "Lower", "Upper"]);
    if method != AtSite::B17c {
        header.push("Expected".into());
    }
    let mut rows = Vec::new();
    for flood in &site.floods {
        let flows =
            [flood.flow.or(flood.by_station_skew), flood.lower, flood.upper, flood.expected];
        rows.push(
            [Cell::Count(flood.return_period)]
                .into_iter()
                .chain(flows.map(flow_cell))
                .take(header.len())
                .collect(),
        );
    }
    let limits =
        site.confidence.map_or(String::new(), |level| format!(", with {} limits", percent(level)));
    Some(SiteFloods {
        number,
        title: format!("{} {}", site.id, site.name.as_deref().unwrap_or_default())
            .trim_end()
            .to_owned(),
        description: description(site, method),
        warnings: site
            .flags
            .iter()
            .map(|flag| flag.text.clone())
            .chain(site.reasons.clone())
            .collect(),
        figure: plot.to_svg(),
        table: Table {
            caption: format!("Floods by return period{limits}"),
            header,
            rows,
            marked: None,
        },
    })
}

fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4).round() / 100.0)
}

fn description(site: &Site, method: AtSite) -> String {
    let known = |value: Option<f64>| short(value.unwrap_or(f64::NAN));
    let mut text = format!(
        "{}, with {}, over the years {} to {}. Station skew {} (MSE {})",
        match method {
            AtSite::B17c => "Bulletin 17C",
            AtSite::B17b => "Bulletin 17B",
            AtSite::Moments => "Plain moments",
        },
        counted(site.years.unwrap_or(0.0) as usize, "gauged peak"),
        site.first_year.unwrap_or_default(),
        site.last_year.unwrap_or_default(),
        known(site.skew),
        known(site.skew_mse)
    );
    if site.regional_skew.is_some() {
        let without = if site.regional_from == Some(RegionalFrom::LeftOut) {
            ", predicted without this gauge"
        } else {
            ""
        };
        text += &format!(
            "; regional skew {} (MSE {}{without})",
            known(site.regional_skew),
            known(site.regional_mse)
        );
    }
    match site.skew_option {
        Some(option) => {
            text += &format!(
                ". The floods use the {} skew, {}.",
                option.name(),
                known(site.weighted_skew)
            )
        }
        None => text += ". The floods use the station skew alone.",
    }
    if let Some(peaks) = &site.peaks_left_out {
        text += &format!(" Peaks left out: {peaks}.");
    }
    text
}

fn plot(gauge: &Gauge, estimate: &SiteEstimate, confidence: f64) -> Option<FloodPlot> {
    let (peaks, fit, station_curve) =
        (gauge.analysis().peaks.as_ref()?, gauge.analysis().fit.as_ref()?, estimate.station_curve?);
    let record = fit.plotted(peaks, &gauge.specification());
    let deviates: Vec<f64> = (-7..=9).map(|step| 0.37 * f64::from(step)).collect();
    let exceedances: Vec<f64> = deviates.iter().map(|&z| normal::cdf(-z)).collect();
    let points = |curve: Moments| {
        deviates
            .iter()
            .zip(&exceedances)
            .map(|(&z, &exceedance)| (z, fit.flow(curve, exceedance)))
            .collect()
    };
    let mut limits = Vec::new();
    for (&z, each) in
        deviates.iter().zip(estimate.limits(gauge, &exceedances, confidence).unwrap_or_default())
    {
        limits.extend(each.lower.zip(each.upper).map(|flows| (z, flows)));
    }

    let mut floods = Vec::new();
    for flood in &record.floods {
        let (lower, upper) = flood.flow;
        let size = if lower == upper {
            flow_text(lower)
        } else {
            format!("{} to {}", flow_text(lower), flow_text(upper))
        };
        floods.push(FloodMark {
            deviate: -normal::quantile(flood.exceedance),
            flow: flood.flow,
            kind: match flood.kind {
                FloodKind::Gauged => MarkKind::Gauged,
                FloodKind::Historic => MarkKind::Historic,
                FloodKind::LowOutlier => MarkKind::LowOutlier,
            },
            label: format!("{}: {size}, exceedance {:.4}", flood.year, flood.exceedance),
        });
    }
    let threshold = |each: &skewmap_hydro::PlottedThreshold| ThresholdMark {
        flow: each.flow,
        label: if each.years.0 == each.years.1 {
            each.years.0.to_string()
        } else {
            format!("{} to {}", each.years.0, each.years.1)
        },
    };
    let (name, curve) =
        estimate.curve.map_or(("station", station_curve), |curve| (estimate.option.name(), curve));
    Some(FloodPlot {
        curve: (format!("Curve by the {name} skew"), points(curve)),
        station_curve: if curve == station_curve { Vec::new() } else { points(station_curve) },
        limits_name: format!("{} confidence limits", percent(confidence)),
        limits,
        floods,
        thresholds: record.thresholds.iter().map(threshold).collect(),
        low_threshold: fit.low_threshold.filter(|_| fit.low_outliers > 0),
    })
}
