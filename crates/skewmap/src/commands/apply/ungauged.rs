//! Asks a folder's model of floods about the sites.

use rayon::prelude::*;
use skewmap_folder::{FolderFloods, MapFolder};
use skewmap_hydro::Attribute;
use skewmap_study::{Gauge, SiteEstimate, SiteGap, Term};
use skewmap_surface::Space;
use skewmap_ungauged::{
    AskedSite, DESIGN_PERIOD, FloodGauge, FloodSite, FloodsAtSite, LogCurve, Periods, StreamGauge,
    UnknownGauge, seem_in_other_units,
};

use super::covariates::terms_with_rasters;
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::mapping::measure_on_rasters;
use crate::results::{FromRegion, STREAM_GAUGE};
use crate::settings::Settings;

/// A site that is farther from every gauge has wrong coordinates, or the wrong map.
const FARTHEST_KM: f64 = 1000.0;

/// What the region gives a site, or why it gives nothing.
pub(super) type Found<'a> = std::result::Result<FromRegion<'a>, SiteGap>;

/// A folder's model, and the return periods that it is asked for.
pub(super) struct Region<'a> {
    pub(super) folder: &'a MapFolder,
    pub(super) floods: FolderFloods,
    pub(super) periods: Periods,
}

impl Region<'_> {
    /// The model's covariates. Those that have rasters are measured over the sites' basins.
    pub(super) fn terms(&self, gauges: &mut Gauges, log: &Log) -> Vec<Term> {
        let names = &mut gauges.inputs.attribute_names;
        let covariates = self.floods.model.network.covariates.iter();
        let mut terms = terms_with_rasters(self.folder, covariates, names, log);
        measure_on_rasters(&terms, &mut gauges.all, names);
        for term in &mut terms {
            term.bind(names);
        }
        terms
    }

    /// One for each of the `gauges`, whose own `estimates` these are.
    pub(super) fn at_sites(
        &self,
        gauges: &Gauges,
        estimates: &[&SiteEstimate],
        terms: &[Term],
        settings: &Settings,
        log: &Log,
    ) -> Result<Vec<Found<'_>>> {
        let stream_column = gauges.inputs.find_attribute(STREAM_GAUGE);
        let ask = |(gauge, &estimate): (_, &&SiteEstimate)| {
            let number = self.floods.gauge_at(gauge);
            // A file of peaks alone has no place or area, but the model knows those of its own gauges.
            let known = number.map(|own| self.floods.model.network.gauges[own].site.clone());
            let site =
                self.site_of(gauge, estimate, terms, settings).or_else(|gap| known.ok_or(gap))?;
            let factor = self.factor_to_unit_of(gauge)?;
            Ok(AskedSite {
                id: &gauge.station.id,
                own: own_floods(gauge, estimate, &site, &self.periods)
                    .map(|own| own.times(factor.recip())),
                site,
                outline: gauge.basin.as_deref(),
                gauge: number,
                stream: stream_gauge(gauge, stream_column),
            })
        };
        let all: Vec<std::result::Result<AskedSite, SiteGap>> =
            gauges.all.par_iter().zip(estimates).map(ask).collect();
        let mut gaps = Vec::new();
        let mut asked = Vec::new();
        let mut sources = Vec::new();
        for (site, gauge) in all.into_iter().zip(&gauges.all) {
            gaps.push(site.as_ref().err().cloned());
            if let Ok(site) = site {
                asked.push(site);
                sources.push(gauge);
            }
        }

        let unknown = |UnknownGauge { site, id }| {
            Error::input(format!(
                "{}: {id:?} in column {STREAM_GAUGE} is no gauge of the map, nor one of the inputs with an area and a record; add its peaks and its area, or blank the cell",
                sources[site].station.origin
            ))
        };
        let mut floods = self.floods.model.at_sites(&asked, &self.periods).map_err(unknown)?;
        if self.has_peaks_in_another_unit(&asked, &sources, &floods) {
            log.warn("the peaks seem to be in another unit than the study's, so they are not weighted with the region's floods, nor carried along a stream; state the unit of both in a column flow_unit");
            for floods in &mut floods {
                floods.weighted = None;
                floods.carried = None;
            }
        }
        let mut estimated = asked.into_iter().zip(floods).zip(sources);
        let mut found = Vec::new();
        for gap in gaps {
            if let Some(gap) = gap {
                found.push(Err(gap));
            } else if let Some(((site, floods), gauge)) = estimated.next() {
                found.push(Ok(FromRegion {
                    model: &self.floods.model,
                    periods: &self.periods,
                    site: site.site,
                    floods: floods.times(self.factor_to_unit_of(gauge).unwrap_or(1.0)),
                    unit: self
                        .floods
                        .unit
                        .map(|own| gauge.station.details().flow_unit.unwrap_or(own)),
                }));
            }
        }
        Ok(found)
    }

    /// Only those count whose unit, or the study's, is not stated.
    fn has_peaks_in_another_unit(
        &self,
        asked: &[AskedSite],
        sources: &[&Gauge],
        floods: &[FloodsAtSite],
    ) -> bool {
        let design = self.periods.place(DESIGN_PERIOD);
        let mut differences = Vec::new();
        for ((site, gauge), floods) in asked.iter().zip(sources).zip(floods) {
            let is_stated =
                self.floods.unit.is_some() && gauge.station.details().flow_unit.is_some();
            if let Some(own) = site.own.as_ref().filter(|_| !is_stated) {
                differences.push(own.0[design].log - floods.regional.curve.0[design].log);
            }
        }
        seem_in_other_units(differences)
    }

    /// Beyond the map of skews, and without a region, a site takes those of the nearest gauge.
    fn site_of(
        &self,
        gauge: &Gauge,
        estimate: &SiteEstimate,
        terms: &[Term],
        settings: &Settings,
    ) -> std::result::Result<FloodSite, SiteGap> {
        let network = &self.floods.model.network;
        let at = gauge.at.ok_or(SiteGap::NoCoordinates)?;
        let nearest = &network.nearest_outlet(at).site;
        let distance_km = Space::Sphere.distance_km(at, nearest.place());
        if distance_km > FARTHEST_KM {
            return Err(SiteGap::FarFromFloodGauges { distance_km });
        }
        let skew = estimate.regional.unwrap_or(nearest.skew);
        let mut site =
            FloodSite::of(gauge, settings.input.location, terms, &network.regions, skew)?;
        if gauge.station.details().region.is_none() {
            site.region = nearest.region;
        }
        Ok(site)
    }

    /// What the model's flows are multiplied by. Where either unit is not stated, they are taken as one.
    fn factor_to_unit_of(&self, gauge: &Gauge) -> std::result::Result<f64, SiteGap> {
        match self.floods.unit.zip(gauge.station.details().flow_unit) {
            Some((from, to)) => from.factor_to(to).ok_or(SiteGap::OtherKindOfFlow(from)),
            None => Ok(1.0),
        }
    }
}

/// With Bulletin 17C's variances where the fit has them, and else those of plain moments.
fn own_floods(
    gauge: &Gauge,
    estimate: &SiteEstimate,
    site: &FloodSite,
    periods: &Periods,
) -> Option<LogCurve> {
    let fit = gauge.analysis().fit.as_ref()?;
    let curve = estimate.curve_in_use()?;
    let mut floods = FloodGauge::new(gauge, site.clone(), curve)?.floods(periods);
    let exceedances: Vec<f64> = periods.years().iter().map(|years| years.recip()).collect();
    let limits = estimate.limits(gauge, &exceedances, 0.9).unwrap_or_default();
    for (place, flood) in floods.0.iter_mut().enumerate() {
        flood.log = fit.flow(curve, exceedances[place]).log10();
        flood.variance = limits.get(place).and_then(|own| own.variance).unwrap_or(flood.variance);
    }
    Some(floods)
}

fn stream_gauge(gauge: &Gauge, column: Option<usize>) -> StreamGauge {
    match column.and_then(|column| gauge.station.attribute(column)) {
        None => StreamGauge::Unknown,
        Some(Attribute::Text(text)) if text.eq_ignore_ascii_case("no") => StreamGauge::None,
        Some(Attribute::Text(id)) => StreamGauge::Named(id.clone()),
        Some(Attribute::Number(id)) => StreamGauge::Named(id.to_string()),
    }
}
