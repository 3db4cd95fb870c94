//! Why a station is left out, and why a site lacks an estimate.
//!
//! Each reason has a heading that stations share, and any particulars after it in brackets.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use skewmap_study::{Exclusion, Gauge, SiteGap};

/// None for a gauge that is used.
pub(crate) fn reason_of(gauge: &Gauge) -> Option<String> {
    gauge.exclusion.as_deref().map(exclusion_text)
}

/// The gauges left out, under the headings of their reasons; the commonest first.
pub(crate) fn by_exclusion(gauges: &[Gauge]) -> Vec<(String, Vec<&Gauge>)> {
    let mut groups: BTreeMap<String, Vec<&Gauge>> = BTreeMap::new();
    for gauge in gauges {
        if let Some(exclusion) = &gauge.exclusion {
            groups.entry(exclusion_heading(exclusion)).or_default().push(gauge);
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, gauges)| Reverse(gauges.len()));
    groups
}

fn exclusion_heading(exclusion: &Exclusion) -> String {
    match exclusion {
        Exclusion::ByName => "excluded by name".into(),
        // The cell of a table that skewmap wrote has particulars of its own.
        Exclusion::Marked(cell) => {
            cell.split_once(" (").map_or(cell.as_str(), |(start, _)| start).into()
        }
        Exclusion::SmallBasin { .. } => "basin smaller than --min-area".into(),
        Exclusion::LargeBasin { .. } => "basin larger than --max-area".into(),
        Exclusion::NoSkew => "no skew and no peaks".into(),
        Exclusion::NoValue => "no value".into(),
        Exclusion::NoWeight => "no weight".into(),
        Exclusion::NoRecord => "no record".into(),
        Exclusion::NoRecordLength => "no record length".into(),
        Exclusion::ShortRecord { least, .. } => format!("fewer than {least} years"),
        Exclusion::ShortEffectiveRecord { least, .. } => {
            format!("fewer than {least} effective years")
        }
        Exclusion::NoUsablePeaks { .. } => "no usable peaks".into(),
        Exclusion::NoThresholds { .. } => {
            "the specification has no PCPT_Thresh for the gauged years".into()
        }
        Exclusion::Unfitted(error) => format!("cannot be fitted: {error}"),
        Exclusion::NoCoordinates => "no coordinates".into(),
        Exclusion::BeyondGridSystem => "beyond the reach of the grid's coordinate system".into(),
        Exclusion::InNoRegion => "in no region".into(),
        Exclusion::NoCovariate(term) => format!("no value of {term}"),
        Exclusion::Redundant { .. } => "redundant".into(),
    }
}

fn exclusion_text(exclusion: &Exclusion) -> String {
    let heading = exclusion_heading(exclusion);
    match exclusion {
        Exclusion::Marked(cell) => cell.clone(),
        Exclusion::SmallBasin { area_km2 } | Exclusion::LargeBasin { area_km2 } => {
            format!("{heading} ({area_km2:.1} km2)")
        }
        Exclusion::ShortRecord { years: Some(years), .. } => format!("{heading} ({years})"),
        Exclusion::ShortEffectiveRecord { years, .. } => {
            format!("{heading} ({:.1})", (years * 10.0).floor() / 10.0)
        }
        Exclusion::NoUsablePeaks { count, last } => {
            format!("{heading} ({count} left out, the last as {last})")
        }
        Exclusion::NoThresholds { peaks } => format!("{heading} ({peaks} peaks left out)"),
        Exclusion::Redundant { twin } => format!("{heading} (nested with {twin})"),
        _ => heading,
    }
}

pub(crate) fn gap_heading(gap: &SiteGap) -> String {
    match gap {
        SiteGap::NoCoordinates => "no coordinates".into(),
        SiteGap::OutsideMap => "outside the map".into(),
        SiteGap::PartlyOutsideMap { .. } => "partly outside the map".into(),
        SiteGap::NoError => "the map states no error here; give --regional-mse".into(),
        SiteGap::NoSpecifiedSkew => {
            "no regional skew and no GenSkew; give --map or --regional-skew".into()
        }
        SiteGap::NoOwnSkew => "its regional_skew is empty".into(),
        SiteGap::InRivalPolygons => "in polygons with different skews".into(),
        SiteGap::Uncombinable(_) => "its causes cannot be combined".into(),
        SiteGap::InNoRegion => "in none of the map's regions".into(),
        SiteGap::NoSurface => "not a gauge of the map, whose folder has no skew.tif".into(),
        SiteGap::NoOtherGauges => "the map's other gauges cannot predict this one".into(),
        SiteGap::NoCovariate(term) => format!("no value of {term}"),
        SiteGap::Excluded(exclusion) => exclusion_heading(exclusion),
        SiteGap::NoRecordLength => "no record length, so the skew cannot be weighted".into(),
        SiteGap::NoArea => "no drainage area, which floods need".into(),
        SiteGap::NoCurve => "no peaks, nor years with the mean and sd of their logarithms".into(),
        SiteGap::OtherKindOfFlow(unit) => {
            format!("its flows cannot be compared with the study's, which are in {}", unit.name())
        }
        SiteGap::MostlyDry => "the 2-year flood is zero".into(),
        SiteGap::FarFromFloodGauges { .. } => "too far from every gauge for floods".into(),
        SiteGap::Unfitted(error) => format!("with the regional skew, {error}"),
    }
}

pub(crate) fn gap_text(gap: &SiteGap) -> String {
    match gap {
        SiteGap::PartlyOutsideMap { percent } => {
            format!("{} ({percent:.0}% of the basin)", gap_heading(gap))
        }
        SiteGap::NoArea => {
            format!("{}; give area_km2 or area_mi2, --area, a basin, or --dem", gap_heading(gap))
        }
        SiteGap::FarFromFloodGauges { distance_km } => {
            format!("{} ({distance_km:.0} km); check the coordinates", gap_heading(gap))
        }
        SiteGap::Excluded(exclusion) => exclusion_text(exclusion),
        SiteGap::Uncombinable(why) => format!("{} ({why})", gap_heading(gap)),
        _ => gap_heading(gap),
    }
}
