//! The rows of a gauge whose floods have several causes.

use skewmap_hydro::{SkewOption, Uncombinable};
use skewmap_study::{CauseEstimate, Mixture, SiteGap};
use skewmap_text::{first_few, year_runs};

use super::analysis::{Outcome, Row};
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::results::{ALL_CAUSES, Asked, COMBINED, Flood, ReviewFlag, Site};
use crate::settings::Settings;
use crate::words::gap_text;

pub(super) type Found = std::result::Result<Mixture, Uncombinable>;

/// Stops if no gauge's causes can be combined, and says what the combinations leave out.
pub(super) fn review(
    gauges: &Gauges,
    outcomes: &[Outcome],
    settings: &Settings,
    log: &Log,
) -> Result<()> {
    let mut refused = Vec::new();
    let mut incomplete = Vec::new();
    let mut combined = 0;
    for (gauge, outcome) in gauges.all.iter().zip(outcomes) {
        let id = &gauge.station.id;
        match &outcome.mixture {
            None => {}
            Some(Err(why)) => refused.push(format!("at {id}, {why}")),
            Some(Ok(Mixture { years_left_out, .. })) => {
                combined += 1;
                if !years_left_out.is_empty() {
                    incomplete.push(format!("{id} ({})", year_runs(years_left_out)));
                }
                if outcome.estimate.regional.is_some() && settings.apply.skew_option.is_none() {
                    log.warn("a regional skew is that of all floods together, so each cause has its station skew; --skew-option says otherwise");
                }
                if gauge.station.details().specification.is_some()
                    || gauge.station.details().extension.is_some()
                {
                    log.warn("thresholds, intervals and added years shape only the curve of all peaks, and no cause's");
                }
            }
        }
    }
    let is_asked = settings.apply.season.is_some() || settings.input.columns.cause.is_some();
    if combined == 0 && !refused.is_empty() {
        let reasons = first_few(refused.into_iter());
        return Err(Error::analysis(format!("the causes cannot be combined: {reasons}")));
    }
    if is_asked && gauges.all.iter().all(|gauge| gauge.station.details().causes.is_empty()) {
        return Err(Error::input(
            "causes are told apart only in tables of dated flows or peaks; give those as CSV, a workbook or NWIS's text",
        ));
    }
    if !incomplete.is_empty() {
        let years = first_few(incomplete.into_iter());
        log.warn(format!(
            "historic peaks, and those of no known cause, are in no cause's curve: {years}"
        ));
    }
    Ok(())
}

/// The combination, then each cause, and last the `whole` record as one curve.
pub(super) fn rows<'a>(
    mut whole: Row<'a>,
    found: &'a Found,
    asked: Asked,
    site_of: impl Fn(&CauseEstimate) -> Site,
) -> Vec<Row<'a>> {
    let mut combined = Row { site: whole.site.without_curve(), from_region: None, ..whole };
    combined.site.cause = Some(COMBINED.into());
    whole.site.cause = Some(ALL_CAUSES.into());
    let mixture = match found {
        Ok(mixture) => mixture,
        Err(why) => {
            combined.site.reasons = vec![gap_text(&SiteGap::Uncombinable(why.clone()))];
            return vec![combined, whole];
        }
    };
    let mut rows = Vec::new();
    for cause in &mixture.causes {
        let site = Site { cause: Some(cause.name.clone()), ..site_of(cause) };
        for flag in &site.flags {
            let text = format!("{}: {}", cause.name, flag.text);
            combined.site.add_flag(ReviewFlag { text, flood_otherwise: None, ..flag.clone() });
        }
        rows.push(Row {
            site,
            gauge: &cause.gauge,
            estimate: &cause.estimate,
            mixture: None,
            from_region: None,
        });
    }
    combine(&mut combined.site, mixture, asked.return_periods, asked.confidence_at(whole.gauge));
    rows.insert(0, Row { mixture: Some(mixture), ..combined });
    rows.push(whole);
    rows
}

fn combine(site: &mut Site, mixture: &Mixture, return_periods: &[f64], confidence: f64) {
    for &return_period in return_periods {
        let limits = mixture.limits(return_period.recip(), confidence).unwrap_or_default();
        site.floods.push(Flood {
            return_period,
            flow: Some(mixture.combination.flow(return_period.recip())),
            lower: limits.lower,
            upper: limits.upper,
            ..Flood::default()
        });
    }
    site.confidence = site.floods.iter().any(|flood| flood.lower.is_some()).then_some(confidence);
    site.skew_option = mixture.causes.first().map(|cause| cause.estimate.option);
    if site.skew_option == Some(SkewOption::Station) {
        site.regional_source = None;
    }
    if !mixture.years_left_out.is_empty() {
        let years =
            format!("historic, or of no known cause: {}", year_runs(&mixture.years_left_out));
        site.peaks_left_out = Some(
            site.peaks_left_out.take().map_or(years.clone(), |others| format!("{others}; {years}")),
        );
    }
}
