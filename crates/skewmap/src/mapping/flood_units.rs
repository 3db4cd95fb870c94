//! The one unit that the gauges' flows have, and the one that their areas are stated in.

use skewmap_hydro::{FlowUnit, KM2_PER_MI2};
use skewmap_ingest::AreaUnit;
use skewmap_study::Gauge;
use skewmap_text::{counted, first_few};
use skewmap_ungauged::{FloodNetwork, areas_in_another_unit, flows_in_another_unit};

use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;

/// None if no input states it. Fails if the `sources` of the network's gauges are in several units.
pub(super) fn of_flows(
    network: &FloodNetwork,
    sources: &[&Gauge],
    log: &Log,
) -> Result<Option<FlowUnit>> {
    let stated: Vec<(&Gauge, FlowUnit)> = sources
        .iter()
        .filter_map(|&gauge| Some((gauge, gauge.station.details().flow_unit?)))
        .collect();
    let unit = stated.first().map(|&(_, unit)| unit);
    if let Some((other, others)) = stated.iter().find(|(_, own)| Some(*own) != unit) {
        let (first, unit) = stated[0];
        return Err(Error::input(format!(
            "--floods needs all flows in one unit, but those of {} ({}) are in {} and those of {} ({}) in {}; convert one of them",
            first.station.id,
            first.station.origin,
            unit.name(),
            other.station.id,
            other.station.origin,
            others.name()
        )));
    }
    if stated.len() == sources.len() {
        return Ok(unit);
    }
    let odd = flows_in_another_unit(network);
    if !odd.is_empty() {
        return Err(Error::input(format!(
            "the flows seem to be in mixed units, such as m3/s and ft3/s: at {} they are far from the others' for their area: {}. Convert them; or if they are right, state every gauge's unit in a column flow_unit",
            counted(odd.len(), "gauge"),
            listed(&odd, sources)
        )));
    }
    if let Some(unit) = unit {
        let unstated = counted(sources.len() - stated.len(), "gauge");
        log.warn(format!(
            "the flows of {unstated} state no unit, and are taken as {}, like the others'",
            unit.name()
        ));
    }
    Ok(unit)
}

/// Areas whose columns state their units are converted as they are read. Only an outline shows up the others.
pub(super) fn check_areas(network: &FloodNetwork, sources: &[&Gauge]) -> Result<()> {
    let outlines: Vec<_> = sources.iter().map(|gauge| gauge.basin.as_deref()).collect();
    let odd = areas_in_another_unit(network, &outlines);
    if odd.is_empty() {
        return Ok(());
    }
    Err(Error::input(format!(
        "the areas seem to be in mixed units: at {} the listed area and the basin's differ as km2 do from mi2: {}. Convert them, or name their column area_km2 or area_mi2",
        counted(odd.len(), "gauge"),
        listed(&odd, sources)
    )))
}

/// That of the inputs' columns. USGS's own files have none, and give square miles.
pub(super) fn of_areas(gauges: &Gauges, flows: Option<FlowUnit>) -> AreaUnit {
    let columns = &gauges.inputs.area_columns;
    let is_in_miles = match columns.is_empty() {
        true => flows == Some(FlowUnit::CubicFeet),
        false => columns.values().all(|&unit_km2| unit_km2 == KM2_PER_MI2),
    };
    if is_in_miles { AreaUnit::Mi2 } else { AreaUnit::Km2 }
}

fn listed(numbers: &[usize], sources: &[&Gauge]) -> String {
    let stations = numbers.iter().map(|&number| &sources[number].station);
    first_few(stations.map(|station| format!("{} ({})", station.id, station.origin)))
}
