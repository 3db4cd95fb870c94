//! The gauges that are used, as the methods take them.

use geo::Coord;
use skewmap_gis::Crs;
use skewmap_study::{CorrelationFit, Network, Weighting};
use skewmap_surface::Samples;

use crate::canvas::space_of;
use crate::cli::FolderArgs;
use crate::cli::map_options::Redundant;
use crate::gauges::{Gauge, Gauges};
use crate::land::Land;
use crate::log::Log;

pub(super) fn build(
    args: &FolderArgs,
    gauges: &Gauges,
    places: &[Option<Coord>],
    regions: &[String],
    land: &Land,
    crs: &Crs,
) -> Network {
    let is_skew = gauges.value_column.is_none();
    let points = gauges
        .all
        .iter()
        .zip(places)
        .filter_map(|(gauge, &at)| at.filter(|_| gauge.is_used()))
        .collect();
    let column = |value: fn(&Gauge) -> Option<f64>| {
        gauges.used().map(|gauge| value(gauge).unwrap_or(f64::NAN)).collect()
    };
    let mut samples = Samples::new(
        space_of(crs),
        points,
        column(|gauge| gauge.value),
        column(|gauge| gauge.weight),
    );
    if !regions.is_empty() {
        let numbers: std::collections::HashMap<&String, usize> = regions.iter().zip(0..).collect();
        samples.regions = gauges
            .used()
            .map(|gauge| numbers.get(gauge.record.region.as_ref()?).copied())
            .collect();
    }
    if !land.terms.is_empty() {
        samples.covariates = gauges
            .used()
            .map(|gauge| land.terms.iter().filter_map(|term| term.of(gauge)).collect())
            .collect();
    }
    let record = |gauge: &Gauge| skewmap_study::Gauge {
        years: gauge.effective_years.filter(|_| is_skew),
        area_km2: gauge.record.area_km2,
        span: gauge.span().0.zip(gauge.span().1),
        peaks: gauge
            .peaks
            .iter()
            .filter(|_| is_skew)
            .flat_map(|peaks| peaks.systematic())
            .collect(),
    };
    let mut network = Network::new(samples, gauges.used().map(record).collect());
    network.regions = regions.to_vec();
    network.terms = land
        .terms
        .iter()
        .map(|term| skewmap_study::Term { name: term.name(), drawable: term.is_drawable() })
        .collect();
    network.at_site = gauges
        .used()
        .find_map(|gauge| Some(gauge.peaks.as_ref()?.method))
        .unwrap_or(network.at_site);
    network.bias = args.input.bias;
    network.weighting = if is_skew { args.input.weighting } else { Weighting::Equal };
    network.screens_redundant = args.model.redundant == Redundant::Auto;
    network.to_lon_lat = land.to_lon_lat.clone();
    network
}

/// Gives the network its correlated errors, or says why it has none.
pub(super) fn correlate(
    network: &mut Network,
    args: &FolderArgs,
    log: &Log,
) -> Option<CorrelationFit> {
    if !network.has_years() {
        log.warn("without record lengths, sampling error cannot be told from real differences, and the stated errors include both");
        return None;
    }
    let fit = CorrelationFit::of(network);
    let dated = network.gauges.iter().filter(|gauge| gauge.span.is_some()).count();
    let independent = "sampling errors are taken as independent, which flatters detailed maps";
    match args.model.correlation.or(fit.as_ref().map(|fit| fit.model)) {
        Some(_) if dated < 2 => log.warn(format!("{independent}: --correlation needs first_year and last_year columns")),
        Some(model) => {
            if dated < network.count() {
                log.warn(format!("{} stations have no first and last year, and their errors are taken as independent", network.count() - dated));
            }
            network.correlate(model);
        }
        None => log.warn(format!("{independent}; give peaks with years in common, or --correlation a,b,c with first_year and last_year columns")),
    }
    fit
}
