//! Fits and validates the model of floods, once the regional skew is known.

use skewmap_hydro::FlowUnit;
use skewmap_study::{Correlation, FittedModel, Gauge, Term};
use skewmap_text::{counted, first_few};
use skewmap_ungauged::{
    DESIGN_PERIOD, FloodMethod, FloodModel, FloodNetwork, RegionalEquation, Score, validate,
};

use super::inputs::MapInputs;
use super::{flood_gauges, flood_units};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::results::RETURN_PERIODS;
use crate::settings::{Area, Settings};

/// A gauge whose flood is so many powers of ten from its neighbours' may have a wrong area or unit.
const FAR_MISS: f64 = 1.0;

pub(crate) struct FittedFloods {
    pub(crate) model: FloodModel,
    pub(crate) unit: Option<FlowUnit>,
    /// That of the basin to be mapped, in the equations' unit.
    pub(crate) map_area: Area,
    pub(crate) scores: Vec<Score>,
    pub(crate) equations: Vec<RegionalEquation>,
}

/// What can be told before the methods of skew are compared.
pub(crate) fn check_for_floods(inputs: &MapInputs) -> Result<()> {
    if !inputs.network.has_places || inputs.area.crs.is_plain() {
        return Err(Error::input(
            "--floods needs the gauges' places on Earth; add lon and lat, or give x and y their system with --input-crs",
        ));
    }
    if inputs.gauges.used().all(|gauge| gauge.station.details().area_km2.is_none()) {
        return Err(Error::input(
            "--floods needs the gauges' drainage areas; add a column area_km2 or area_mi2, or a file of their basins",
        ));
    }
    Ok(())
}

pub(crate) fn fit_floods(
    inputs: &MapInputs,
    skews: &FittedModel,
    settings: &Settings,
    log: &Log,
) -> Result<FittedFloods> {
    log.progress("modelling floods", 0, 1);
    let (gauges, sources): (Vec<_>, Vec<&Gauge>) =
        flood_gauges::all(inputs, skews, settings, log)?.into_iter().unzip();
    let correlation = inputs.network.correlation_model().unwrap_or(Correlation::TYPICAL);
    let mut network = FloodNetwork::new(gauges, correlation);
    network.covariates = inputs.flood_terms.iter().map(Term::name).collect();
    network.regions.clone_from(&inputs.network.regions);
    check_size(&network, settings.study.flood_method)?;
    let unit = flood_units::of_flows(&network, &sources, log)?;
    flood_units::check_areas(&network, &sources)?;
    let area_unit = flood_units::of_areas(&inputs.gauges, unit);
    network.area_unit_km2 = Area::new(1.0, area_unit).km2();

    let model = FloodModel::fit(network, settings.study.flood_method);
    let peaks_of =
        |gauge: &&Gauge| gauge.analysis().peaks.iter().flat_map(|own| own.gauged()).collect();
    let records: Vec<Vec<(i32, f64)>> = sources.iter().map(peaks_of).collect();
    let (scores, equations) = rayon::join(
        || validate(&model, &records, inputs.network.at_site),
        || model.network.equations(&RETURN_PERIODS),
    );
    warn_of_far_misses(&model.network, &scores[0], log);
    warn_of_small_regions(&model, &equations, log);
    let map_area = Area::new(map_area(&model.network, settings.study.flood_area, log), area_unit);
    Ok(FittedFloods { model, unit, map_area, scores, equations })
}

fn check_size(network: &FloodNetwork, method: FloodMethod) -> Result<()> {
    let found = network.gauges.len();
    let fewest = network.fewest_gauges();
    let problem = if found < fewest {
        format!(
            "--floods needs {fewest} gauges, five for each coefficient, and {found} have a place, an area and a curve; add gauges with their peaks, or give fewer --covariates"
        )
    } else if network.allows(method) {
        return Ok(());
    } else if method == FloodMethod::Regions {
        format!(
            "--flood-method regions needs two regions or more, one of them with {fewest} gauges; give --regions FILE, or add a region column"
        )
    } else {
        format!(
            "--flood-method influence needs over {} gauges, and has {found}; give --flood-method gls",
            network.gauges_of_influence()
        )
    };
    Err(Error::analysis(problem))
}

fn warn_of_far_misses(network: &FloodNetwork, kriging: &Score, log: &Log) {
    let mut far = Vec::new();
    for (gauge, predicted) in network.gauges.iter().zip(&kriging.predicted) {
        let miss = gauge.curve.flood(DESIGN_PERIOD).log10() - predicted;
        if miss.abs() > FAR_MISS {
            let way = if miss > 0.0 { "larger" } else { "smaller" };
            far.push(format!("{} ({:.0} times {way})", gauge.id, 10f64.powf(miss.abs())));
        }
    }
    if !far.is_empty() {
        log.warn(format!(
            "at {} the 100-year flood is far from what the others predict; check the area, the unit and the river, or use --exclude: {}",
            counted(far.len(), "gauge"),
            first_few(far.into_iter())
        ));
    }
}

fn warn_of_small_regions(model: &FloodModel, equations: &[RegionalEquation], log: &Log) {
    let mut small = Vec::new();
    for (region, name) in model.network.regions.iter().enumerate() {
        if equations.iter().all(|equation| equation.region != Some(region)) {
            small.push(format!("{name:?}"));
        }
    }
    if model.method == FloodMethod::Regions && !small.is_empty() {
        log.warn(format!(
            "a region with fewer than {} gauges takes the GLS equations of all gauges: {}",
            model.network.fewest_gauges(),
            first_few(small.into_iter())
        ));
    }
}

/// In the equations' unit: the one that is `asked` for, or the power of ten that is nearest the median gauge's.
fn map_area(network: &FloodNetwork, asked: Option<Area>, log: &Log) -> f64 {
    let mut areas: Vec<f64> = network.gauges.iter().map(|gauge| gauge.site.area_km2).collect();
    areas.sort_by(f64::total_cmp);
    let Some(asked) = asked else {
        let median = areas[areas.len() / 2] / network.area_unit_km2;
        return 10f64.powf(median.log10().round());
    };
    if !(areas[0]..=areas[areas.len() - 1]).contains(&asked.km2()) {
        log.warn(
            "--flood-area is outside the gauges' areas, so the map of floods is an extrapolation",
        );
    }
    asked.km2() / network.area_unit_km2
}
