//! A few sites' floods as the terminal shows them.

use std::collections::BTreeSet;

use skewmap_report::flow_text;
use skewmap_text::{counted, percent, printable, short};

use crate::{Floods, Site};

/// More would scroll away, and are better read as CSV.
const MOST_SITES: usize = 5;
const LINE_WIDTH: usize = 96;

/// None unless the sites are few, and some have floods.
pub(super) fn of_a_few(floods: &Floods) -> Option<String> {
    let ids = BTreeSet::from_iter(floods.sites.iter().map(|site| &site.id));
    if ids.len() > MOST_SITES || !floods.sites.iter().any(Site::has_floods) {
        return None;
    }
    let text: String = floods.sites.iter().map(|site| of_site(site) + "\n").collect();
    // Control characters from a file must not reach the terminal.
    Some(printable(&text))
}

fn of_site(site: &Site) -> String {
    let mut text =
        format!("{} {}", site.id, site.name.as_deref().unwrap_or_default()).trim_end().to_owned();
    if let Some(kind) = site.kind_of_floods() {
        text += &format!(": {kind}");
    }
    text.push('\n');
    let gauges = site.flood_gauges_text().map(|gauges| format!("Gauges that count most: {gauges}"));
    let sources = [site.regional_source.clone(), site.flood_source.clone(), gauges];
    for line in [record_line(site), skew_line(site)].into_iter().chain(sources).flatten() {
        text += &wrapped(&line);
    }
    if site.has_floods() {
        text += &format!("\n{}", table(site));
    }
    if !site.flags.is_empty() || !site.reasons.is_empty() {
        text.push('\n');
    }
    for flag in &site.flags {
        text += &wrapped(&format!("{}: {}", flag.code, flag.text));
    }
    for reason in &site.reasons {
        text += &wrapped(reason);
    }
    text
}

fn record_line(site: &Site) -> Option<String> {
    let record = site.record?;
    let mut parts = vec![counted(record.gauged_peaks, "gauged year")];
    for (count, thing) in [
        (record.added_years, "added year"),
        (record.historic_peaks, "historic peak"),
        (record.interval_years, "interval"),
        (record.low_outliers, "low outlier"),
    ] {
        if count > 0 {
            parts.push(counted(count, thing));
        }
    }
    let below = record.low_outlier_threshold.filter(|_| record.low_outliers > 0);
    let below = below.map_or(String::new(), |flow| format!(" below {}", flow_text(flow)));
    let left_out =
        site.peaks_left_out.as_ref().map_or(String::new(), |years| format!(". Left out: {years}"));
    Some(format!(
        "{} to {}: {}{below}{left_out}",
        site.first_year?,
        site.last_year?,
        parts.join(", ")
    ))
}

fn skew_line(site: &Site) -> Option<String> {
    let mut parts = Vec::new();
    for (name, skew, mse) in
        [("station", site.skew, site.skew_mse), ("regional", site.regional_skew, site.regional_mse)]
    {
        if let Some((skew, mse)) = skew.zip(mse) {
            parts.push(format!("{name} {} (MSE {})", short(skew), short(mse)));
        }
    }
    if site.skew.is_some() && site.regional_skew.is_none() {
        parts.push("no regional skew was used".into());
    } else if let Some((option, skew)) = site.skew_option.zip(site.weighted_skew) {
        parts.push(format!("the floods use the {} one, {}", option.name(), short(skew)));
    }
    (!parts.is_empty()).then(|| format!("Skew: {}", parts.join("; ")))
}

fn table(site: &Site) -> String {
    let flood = site.flow_unit.map_or("Flood".into(), |unit| format!("Flood, {unit}"));
    let mut header = vec!["Annual chance".to_owned(), "Years".into(), flood];
    if let Some(level) = site.confidence {
        header.extend(
            [0.5 - level / 2.0, 0.5 + level / 2.0].map(|share| format!("{} limit", percent(share))),
        );
    }
    let is_weighted = site.floods.iter().any(|flood| flood.weighted.is_some());
    if is_weighted {
        header.extend(["Region".into(), "Weighted".into()]);
    }
    let mut rows = vec![header];
    for flood in &site.floods {
        let mut row = vec![percent(flood.return_period.recip()), flood.return_period.to_string()];
        let flows = [flood.flow.or(flood.by_station_skew), flood.lower, flood.upper];
        row.extend(flows.map(|flow| flow.map_or("-".into(), flow_text)));
        for estimate in [flood.ungauged, flood.weighted].into_iter().filter(|_| is_weighted) {
            row.push(estimate.map_or("-".into(), |own| flow_text(own.flow)));
        }
        rows.push(row);
    }
    let width_of = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width_of).collect();
    let mut text = String::new();
    for row in &rows {
        for (cell, width) in row.iter().zip(&widths) {
            text += &format!("  {cell:>width$}");
        }
        text.push('\n');
    }
    text
}

fn wrapped(sentences: &str) -> String {
    let mut text = String::new();
    let mut line = String::from(" ");
    for word in sentences.split_whitespace() {
        if line.len() + word.len() >= LINE_WIDTH {
            text += &format!("{line}\n");
            line = "   ".into();
        }
        line += &format!(" {word}");
    }
    text + &line + "\n"
}
