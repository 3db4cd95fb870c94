//! The closing summary: what was computed, what could not be, and what needs review.

use std::collections::{BTreeMap, BTreeSet};

use skewmap_hydro::SkewOption;
use skewmap_report::flow_text;
use skewmap_text::{counted, first_few};

use super::analysis::Row;
use crate::words::gap_heading;
use crate::{FloodsFrom, Site};

pub(super) fn lines(rows: &[Row], has_values: bool) -> Vec<String> {
    let mut lines = vec![totals(rows, has_values)];
    if rows.iter().any(|row| row.from_region.is_some()) {
        lines.push(
            "The region's floods are those of natural, rural rivers, with no dams or towns".into(),
        );
    }
    let mut by_gap: BTreeMap<String, Vec<Named>> = BTreeMap::new();
    let mut by_flag: BTreeMap<String, Vec<Named>> = BTreeMap::new();
    for Row { site, estimate, .. } in rows {
        let mut gaps: Vec<String> = estimate.gaps.iter().map(gap_heading).collect();
        if site.cause.is_some() && site.floods.is_empty() {
            gaps.clone_from(&site.reasons);
        }
        for gap in gaps {
            by_gap
                .entry(format!(", {gap}"))
                .or_default()
                .push(Named { id: &site.id, floods: None });
        }
        for flag in &site.flags {
            let floods = site.flood(100.0).and_then(|flood| flood.flow).zip(flag.flood_otherwise);
            let heading = format!(" flagged {} ({})", flag.code, flag.meaning);
            by_flag.entry(heading).or_default().push(Named { id: &site.id, floods });
        }
    }
    for (heading, mut sites) in by_gap.into_iter().chain(by_flag) {
        sites.dedup_by_key(|site| site.id);
        sites.sort_by(|a, b| b.effect().total_cmp(&a.effect()));
        let listed = first_few(sites.iter().map(Named::text));
        lines.push(format!("{}{heading}: {listed}", counted(sites.len(), "site")));
    }
    lines
}

/// A site in a list, with its 100-year flood as it is and as it would be otherwise.
struct Named<'a> {
    id: &'a str,
    floods: Option<(f64, f64)>,
}

impl Named<'_> {
    fn effect(&self) -> f64 {
        self.floods.map_or(0.0, |(flood, otherwise)| (otherwise / flood).ln().abs())
    }

    fn text(&self) -> String {
        match self.floods {
            None => self.id.to_owned(),
            Some((flood, otherwise)) => {
                format!("{} (q100 {}, else {})", self.id, flow_text(flood), flow_text(otherwise))
            }
        }
    }
}

fn totals(rows: &[Row], has_values: bool) -> String {
    let count = |holds: fn(&Site) -> bool| {
        let sites = rows.iter().map(|row| &row.site).filter(|site| holds(site));
        BTreeSet::from_iter(sites.map(|site| &site.id)).len()
    };
    let regional = count(|site| site.regional_skew.is_some());
    let weighted = count(|site| site.skew_option == Some(SkewOption::Weighted));
    let by_station = count(|site| site.skew_option == Some(SkewOption::Station));
    let by_regional = count(|site| site.skew_option == Some(SkewOption::Regional));
    let mut parts = Vec::new();
    if has_values && weighted == 0 {
        parts.push(format!("{} with a value", count(|site| site.value.is_some())));
    } else if regional > 0 || by_station == 0 {
        parts.push(format!("{regional} with a regional skew, {weighted} with a weighted skew"));
    }
    for (count, what) in [
        (by_station, "by the station skew alone"),
        (by_regional, "by the regional skew alone"),
        (count(|site| site.floods_from == Some(FloodsFrom::Region)), "with floods from the region"),
        (
            count(|site| site.floods_from == Some(FloodsFrom::Stream)),
            "with floods from a gauge on the stream",
        ),
        (count(|site| !site.flags.is_empty()), "flagged for review"),
    ] {
        if count > 0 {
            parts.push(format!("{count} {what}"));
        }
    }
    let sites = rows.chunk_by(|a, b| a.site.kind_of_floods().is_some() && a.site.id == b.site.id);
    format!("{}: {}", counted(sites.count(), "site"), parts.join(", "))
}
