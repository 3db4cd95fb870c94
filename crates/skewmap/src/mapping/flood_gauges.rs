//! The gauges that a model of floods learns from, each with its own curve.

use std::collections::BTreeMap;

use geo::Coord;
use rayon::prelude::*;
use skewmap_hydro::{Attribute, Moments, RegionalSkew, SkewOption, frequency_factor};
use skewmap_study::{Exclusion, FittedModel, Gauge, LEAST_MSE, SiteGap};
use skewmap_surface::{Neighbourhood, Space, StationIndex};
use skewmap_text::{counted, finite, first_few};
use skewmap_ungauged::{FloodGauge, FloodSite};

use super::inputs::MapInputs;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;
use crate::words::gap_heading;

/// A record that is too short for a skew still tells the size of floods. USGS's equations take this many.
const FEWEST_YEARS: f64 = 10.0;

/// Each comes with the gauge that it was made from. The others that the study uses get a warning.
pub(super) fn all<'a>(
    inputs: &'a MapInputs,
    skews: &FittedModel,
    settings: &Settings,
    log: &Log,
) -> Result<Vec<(FloodGauge, &'a Gauge)>> {
    let is_candidate = |gauge: &Gauge| match gauge.exclusion.as_deref() {
        None => true,
        Some(Exclusion::ShortRecord { years: Some(years), .. }) => {
            settings.input.min_years.is_none() && *years >= FEWEST_YEARS
        }
        Some(_) => false,
    };
    let of_gauge = |(gauge, skew): (&'a Gauge, RegionalSkew)| {
        let terms = &inputs.flood_terms;
        let regions = &inputs.network.regions;
        let found = match FloodSite::of(gauge, settings.input.location, terms, regions, skew) {
            Ok(site) => with_curve(gauge, site, inputs)?,
            Err(gap) => Err(gap),
        };
        Ok((found, gauge))
    };
    let candidates = inputs.gauges.all.par_iter().zip(regional_skews(inputs, skews));
    let found: Vec<Result<_>> =
        candidates.filter(|(gauge, _)| is_candidate(gauge)).map(of_gauge).collect();

    let mut gauges = Vec::new();
    let mut by_gap: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for outcome in found {
        match outcome? {
            (Ok(own), gauge) => gauges.push((own, gauge)),
            (Err(gap), gauge) if gauge.is_used() => {
                by_gap.entry(gap_heading(&gap)).or_default().push(gauge.station.id.to_string());
            }
            (Err(_), _) => {}
        }
    }
    for (gap, ids) in by_gap {
        let count = counted(ids.len(), "station");
        log.warn(format!(
            "the model of floods leaves out {count}, {gap}: {}",
            first_few(ids.into_iter())
        ));
    }
    Ok(gauges)
}

/// For every gauge: as `apply` gives it at one that the map rests on, and else that of the nearest such.
fn regional_skews(inputs: &MapInputs, model: &FittedModel) -> Vec<RegionalSkew> {
    let usual_skew = model.mean_value();
    let of_station = |station: usize| RegionalSkew {
        skew: finite(model.predictions[station]).unwrap_or(usual_skew),
        mse: finite(model.misses[station].stated).unwrap_or(model.regional_mse).max(LEAST_MSE),
    };
    let place = |gauge: &Gauge| gauge.at.unwrap_or_default();
    let places: Vec<Coord> = inputs.gauges.used().map(place).collect();
    let index = StationIndex::new(Space::Sphere, &places);
    let nearest =
        |gauge| index.search(place(gauge), Neighbourhood { count: Some(1), radius_km: None })[0];
    let numbered = inputs.gauges.all.iter().zip(inputs.numbers());
    numbered.map(|(gauge, number)| of_station(number.unwrap_or_else(|| nearest(gauge)))).collect()
}

fn with_curve(
    gauge: &Gauge,
    site: FloodSite,
    inputs: &MapInputs,
) -> Result<std::result::Result<FloodGauge, SiteGap>> {
    let analysis = gauge.analysis();
    let curve = match &analysis.fit {
        Some(fit) => match fit.curve(SkewOption::Weighted, site.skew) {
            Ok(curve) => FloodGauge::curve_of(fit, curve).ok_or(SiteGap::MostlyDry),
            Err(error) => Err(SiteGap::Unfitted(error)),
        },
        None => curve_in_table(gauge, site.skew, inputs)?.ok_or(SiteGap::NoCurve),
    };
    Ok(curve.and_then(|curve| FloodGauge::new(gauge, site, curve).ok_or(SiteGap::NoCurve)))
}

/// From the columns `sd` and `mean`, as `stations` prints them. A `q100` in place of the mean is a finished
/// flood, as WREG takes it, and its skew is not weighted again.
fn curve_in_table(
    gauge: &Gauge,
    regional: RegionalSkew,
    inputs: &MapInputs,
) -> Result<Option<Moments>> {
    let number = |column: &str, range: std::ops::Range<f64>, remedy: &str| {
        let cell = inputs
            .gauges
            .inputs
            .find_attribute(column)
            .and_then(|own| gauge.station.attribute(own));
        let text = match cell {
            None => return Ok(None),
            Some(Attribute::Number(value)) if range.contains(value) => return Ok(Some(*value)),
            Some(Attribute::Number(value)) => value.to_string(),
            Some(Attribute::Text(text)) => text.clone(),
        };
        let origin = &gauge.station.origin;
        Err(Error::input(format!("{origin}: {text:?} in column {column:?} cannot be; {remedy}")))
    };
    let analysis = gauge.analysis();
    let of_logarithms = "give that of the peaks' logarithms to base 10, or give the peaks";
    let Some((sd, skew)) = number("sd", 1e-3..5.0, of_logarithms)?.zip(analysis.skew) else {
        return Ok(None);
    };
    if let Some(flood) = number("q100", 1e-30..1e30, "give a flow above zero, or blank it")? {
        return Ok(Some(Moments {
            mean: flood.log10() - sd * frequency_factor(0.99, skew),
            sd,
            skew,
        }));
    }
    let skew = analysis.skew_mse.map_or(skew, |mse| regional.weigh(skew, mse));
    Ok(number("mean", -9.0..9.0, of_logarithms)?.map(|mean| Moments { mean, sd, skew }))
}
