//! Hands the rows to the page of `--report`.

use skewmap_figure::{FloodPage, ShownFlag, ShownFlood, ShownSite};

use super::analysis::Row;
use crate::{Flood, ReviewFlag};

/// `lead` says what was computed, and `settings` are the options as text.
pub(super) fn html(
    rows: &[Row],
    return_periods: &[f64],
    lead: &str,
    warnings: &[String],
    settings: String,
) -> String {
    let sites = rows.iter().map(shown).collect();
    FloodPage { lead: format!("{lead}."), warnings, return_periods, sites, settings }.to_html()
}

fn shown<'a>(row: &'a Row) -> ShownSite<'a> {
    let Row { site, gauge, estimate, mixture } = row;
    let flood = |&Flood {
                     flow,
                     by_station_skew,
                     by_regional_skew,
                     lower,
                     upper,
                     variance,
                     expected,
                     ..
                 }| {
        ShownFlood { flow, by_station_skew, by_regional_skew, lower, upper, variance, expected }
    };
    let flag = |flag: &'a ReviewFlag| ShownFlag {
        code: flag.code,
        meaning: flag.meaning,
        text: &flag.text,
    };
    ShownSite {
        gauge,
        estimate,
        mixture: *mixture,
        kind: site.kind_of_floods(),
        record: site.record,
        floods: site.floods.iter().map(flood).collect(),
        confidence: site.confidence,
        source: site.regional_source.as_deref(),
        flags: site.flags.iter().map(flag).collect(),
        reasons: &site.reasons,
        peaks_left_out: site.peaks_left_out.as_deref(),
    }
}
