//! What each flag of a site says to its reviewer.

use skewmap_hydro::{BasinFlag, DoubtfulThreshold, Perception};
use skewmap_report::flow_text;
use skewmap_study::{Effect, Flag};
use skewmap_text::{counted, short, year_runs};

/// Its name in tables, and what it means at any site.
pub(crate) fn flag_kind(flag: &Flag) -> (&'static str, &'static str) {
    match flag {
        Flag::FarAboveRecord { .. } => {
            ("far-above-record", "the 100-year flood is far above the largest peak")
        }
        Flag::WildSkew { .. } => ("wild-skew", "the station's skew is beyond ±1.4"),
        Flag::SkewsDiffer { .. } => {
            ("skews-differ", "the station and regional skews are more than 0.5 apart")
        }
        Flag::SmallHistoric { .. } => (
            "small-historic",
            "a historic peak is too small for its river to set a threshold, and is left out",
        ),
        Flag::DoubtfulThreshold(_) => (
            "doubtful-threshold",
            "the historic threshold that was given is obeyed, but the gauged peaks speak against it",
        ),
        Flag::AssumedThreshold { .. } => (
            "assumed-threshold",
            "the historic peaks count under a perception threshold that is assumed",
        ),
        Flag::HighestSince { .. } => (
            "highest-since",
            "a peak is said to be the highest since some year, and that is not used",
        ),
        Flag::DailyMeans { .. } => ("daily-means", "a tenth or more of the peaks are daily means"),
        Flag::Extended { .. } => ("extended", "some years are estimated from another gauge"),
        Flag::CurvesCross { .. } => {
            ("curves-cross", "a longer flood comes out larger than a shorter one")
        }
        Flag::OutsideStudyStates { .. } | Flag::OutsideStudyAreas { .. } => {
            ("outside-study", "the published skew was not made for the site")
        }
        Flag::Trend { .. } => ("trend", "the peaks have a trend"),
        Flag::DryYears { .. } => ("dry-years", "over a quarter of the years are dry"),
        Flag::Regulated { .. } => ("regulated", "the river has been regulated"),
        Flag::Urban { .. } => ("urban", "the basin has been urbanised or altered"),
        Flag::AlteredKept { .. } => (
            "altered-kept",
            "regulated, urban or dam-failure peaks are weighed with a natural skew",
        ),
        Flag::MaybeRegulated { .. } => {
            ("code-5", "most peaks are regulated or diverted to an unknown degree")
        }
        Flag::FarFromGauges { .. }
        | Flag::BeyondCovariate { .. }
        | Flag::BeyondAreas { .. }
        | Flag::BeyondIsolines
        | Flag::BasinFarFromGauges { .. } => {
            ("extrapolated", "the site is far from the map's gauges, or unlike them")
        }
        Flag::FloodsDiffer { .. } => {
            ("floods-differ", "the gauge's 100-year flood and the region's are far apart")
        }
        Flag::AssumedStream { .. } => {
            ("assumed-stream", "a near gauge of like area is taken to be on the site's stream")
        }
        Flag::DistantStreamGauge { .. } => {
            ("distant-gauge", "the gauge on the site's stream is far away, or unlike it in area")
        }
        Flag::Basin(flag) => (flag.code(), basin_flag_meaning(*flag)),
    }
}

pub(crate) fn basin_flag_meaning(flag: BasinFlag) -> &'static str {
    match flag {
        BasinFlag::NoBasin => "no basin was found",
        BasinFlag::AreaDiffers => "the basin's area is over 10% from the listed one",
        BasinFlag::Edge => "the basin touches the model's edge",
        BasinFlag::Confluence => "the site may be on another branch",
        BasinFlag::NoStream => "no stream is within reach",
        BasinFlag::Holes => "the model has holes in over 5% of the basin",
    }
}

/// `otherwise` names the other choice.
fn effect_text(effect: Effect, otherwise: &str) -> String {
    let flood = flow_text(effect.flood);
    match effect.otherwise {
        Some(other) => format!(
            "The 100-year flood is {flood}, and would be {} ({:+.0}%) {otherwise}.",
            flow_text(other),
            100.0 * (other / effect.flood - 1.0)
        ),
        None => format!(
            "The 100-year flood is {flood}; there would be too few peaks for one {otherwise}."
        ),
    }
}

/// What was found at this site.
pub(crate) fn flag_text(flag: &Flag) -> String {
    match flag {
        Flag::FarAboveRecord { times } => {
            format!("A 100-year flood is {times:.1} times the largest peak used.")
        }
        Flag::WildSkew { skew } => format!(
            "The station's skew of {skew:.2} is beyond what rivers are known to have; one or two peaks may drive it."
        ),
        Flag::SkewsDiffer { station, regional } => format!(
            "The station's skew of {station:.2} is more than 0.5 from the region's {regional:.2}; the Bulletins ask for a review before the two are weighted."
        ),
        Flag::SmallHistoric { years } => {
            let years: Vec<String> = years.iter().map(ToString::to_string).collect();
            format!(
                "Historic peaks that are too small for this river to set a threshold are left out: {}.",
                years.join(", ")
            )
        }
        Flag::DoubtfulThreshold(DoubtfulThreshold { flow, quiet_years }) => format!(
            "As given, {quiet_years} ungauged years stayed below {flow}, which the gauged peaks often pass."
        ),
        Flag::AssumedThreshold { periods, effect } => {
            let each = periods.iter().map(|Perception { years, lower, .. }| {
                format!("{lower} or more in {}", year_runs(&Vec::from_iter(years.clone())))
            });
            format!(
                "It is assumed that every flood of {} was recorded; --perception can say otherwise. {}",
                Vec::from_iter(each).join(", and of "),
                effect_text(*effect, "without the historic peaks")
            )
        }
        Flag::HighestSince { year, since, effect } => format!(
            "The peak of {year} is said to be the highest since {since}, and that is not used. {}",
            effect_text(*effect, "with --highest-since")
        ),
        Flag::DailyMeans { peaks, years, effect } => format!(
            "{peaks} of {years} peaks are daily means (code 1), which lie below the true peaks. {}",
            effect_text(*effect, "without them")
        ),
        Flag::Extended { index, extension, effect } => format!(
            "{} ({}) are estimated from {index} by MOVE.3, with a correlation of {:.3} in {} common years. {}",
            counted(extension.added.len(), "year"),
            year_runs(&Vec::from_iter(extension.added.iter().map(|peak| peak.year))),
            extension.correlation,
            extension.common_years,
            effect_text(*effect, "without them")
        ),
        Flag::CurvesCross { shorter_days, longer_days, return_period } => format!(
            "At {return_period} years the {longer_days}-day flood is above the {shorter_days}-day one, which the flows themselves cannot be."
        ),
        Flag::BeyondIsolines => {
            "The site lies beyond the outermost isolines, and has the nearest one's level.".into()
        }
        Flag::OutsideStudyStates { study, states } => {
            format!("The site is in none of the states of {study} ({states}).")
        }
        Flag::OutsideStudyAreas { study, area_mi2, range: [least, most] } => {
            format!(
                "The basin has {} mi2, and {study} is for {least} to {most}.",
                flow_text(*area_mi2)
            )
        }
        Flag::Trend { is_rising, p_value } => {
            let way = if *is_rising { "rise" } else { "fall" };
            let p = if *p_value < 0.001 { "< 0.001".to_owned() } else { format!("= {p_value:.3}") };
            format!("The peaks {way} with time (Mann-Kendall, p {p}).")
        }
        Flag::DryYears { dry, years } => format!("{dry} of {years} years had no flow."),
        Flag::Regulated { from, to } => format!(
            "Peaks from {from} to {to} are regulated (code 6); floods from other years may not describe the river today."
        ),
        Flag::Urban { from, to } => format!(
            "Peaks from {from} to {to} come from an altered basin (code C); floods from other years may not describe it today."
        ),
        Flag::AlteredKept { peaks } => format!(
            "{peaks} regulated, urban or dam-failure peaks are kept, and weighed with the skew of natural rivers."
        ),
        Flag::MaybeRegulated { peaks, years } => format!(
            "{peaks} of {years} peaks are regulated or diverted to an unknown degree (code 5)."
        ),
        Flag::FarFromGauges { distance_km } => {
            format!("The map's nearest gauge is {distance_km:.0} km away.")
        }
        Flag::BeyondCovariate { term, value, range: [least, most] } => {
            format!(
                "{term} is {value:.2} here, and {least:.2} to {most:.2} at the gauges behind the equation."
            )
        }
        Flag::BeyondAreas { area_km2, range: [least, most] } => format!(
            "The basin has {} km2, and those of the map's gauges {} to {}.",
            flow_text(*area_km2),
            flow_text(*least),
            flow_text(*most)
        ),
        Flag::BasinFarFromGauges { percent } => {
            format!("{percent:.0}% of the basin is far from the map's gauges.")
        }
        Flag::FloodsDiffer { times } => format!(
            "The gauge's 100-year flood is {} times the region's, over three standard errors away; check its area, its unit and its river before the two are weighted.",
            short(*times)
        ),
        Flag::AssumedStream { gauge, distance_km } => format!(
            "Gauge {gauge} is {distance_km:.1} km away and of like area, and is taken to be on the same stream; a column stream_gauge can name another, or say no."
        ),
        Flag::DistantStreamGauge { gauge, area_ratio, distance_km, is_carried } => format!(
            "The site is {distance_km:.0} km from gauge {gauge}, with {area_ratio:.2} times its area. {}",
            match is_carried {
                true => "Check that they share a stream.",
                false =>
                    "Floods are carried only from 0.5 to 1.5 times, so these are the region's.",
            }
        ),
        Flag::Basin(flag) => format!(
            "The skew is not that of the site's basin, since {}.",
            basin_flag_meaning(*flag)
        ),
    }
}
