//! Hands the rows to the page of `--report`.

use skewmap_figure::{FloodPage, ShownFlag, ShownFlood, ShownRegion, ShownSite};
use skewmap_hydro::FlowUnit;

use super::analysis::Row;
use crate::log::Log;
use crate::results::FromRegion;
use crate::{Flood, ReviewFlag, Site};

/// `lead` says what was computed, and `settings` are the options as text.
pub(super) fn html(
    rows: &[Row],
    return_periods: &[f64],
    lead: &str,
    warnings: &[String],
    settings: String,
    log: &Log,
) -> String {
    let sites = rows.iter().map(shown).collect();
    let page = FloodPage { lead: format!("{lead}."), warnings, return_periods, sites, settings };
    page.to_html(&|done, total| log.progress("drawing the curves", done, total))
}

fn shown<'a>(row: &'a Row) -> ShownSite<'a> {
    let Row { site, gauge, estimate, mixture, from_region } = row;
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
        region: from_region.map(|from_region| shown_region(from_region, site)),
        unit: site.flow_unit.and_then(FlowUnit::called).map(FlowUnit::symbol),
        floods: site.floods.iter().filter(|_| site.has_floods()).map(shown_flood).collect(),
        confidence: site.confidence,
        source: site.regional_source.as_deref(),
        flags: site.flags.iter().map(flag).collect(),
        reasons: &site.reasons,
        peaks_left_out: site.peaks_left_out.as_deref(),
    }
}

fn shown_flood(flood: &Flood) -> ShownFlood {
    ShownFlood {
        flow: flood.flow,
        by_station_skew: flood.by_station_skew,
        by_regional_skew: flood.by_regional_skew,
        lower: flood.lower,
        upper: flood.upper,
        variance: flood.variance,
        expected: flood.expected,
        ungauged: flood.ungauged,
        weighted: flood.weighted,
    }
}

fn shown_region<'a>(from_region: &'a FromRegion, site: &'a Site) -> ShownRegion<'a> {
    let floods = from_region.best().estimates(site.confidence.unwrap_or_default());
    let weights = from_region.floods.regional.weights.iter();
    ShownRegion {
        source: site.flood_source.as_deref().unwrap_or_default(),
        site: &from_region.site,
        curve: from_region.periods.years().iter().copied().zip(floods).collect(),
        gauges: weights
            .map(|&(gauge, weight)| (&from_region.model.network.gauges[gauge], weight))
            .collect(),
    }
}
