//! From the inputs and settings to a network of gauges on a grid.

use std::collections::BTreeSet;

use geo::Coord;
use skewmap_folder::{StoredScale, usual_levels};
use skewmap_ground::{Regions, grid_like, middle_longitude, space_of, to_lon_lat};
use skewmap_isolines::Levels;
use skewmap_study::{
    CorrelationFit, ErrorBasis, Exclusion, FittedModel, MAX_STATIONS, ModelSpec, Network,
    RegionalError, Term, Weighting, shortfalls, weigh,
};
use skewmap_surface::ValueScale;

use super::area::MapArea;
use super::correlation::correlate;
use super::terrain::{RegionsAndCovariates, regions_named_by};
use super::{barriers, covariates, placing, screening, value_scale};
use crate::command::Command;
use crate::error::Result;
use crate::gauges::{Gauges, Needs, floods_of};
use crate::log::Log;
use crate::polygons::{crs_option, read_regions};
use crate::settings::{Redundant, Settings};
use crate::words::shortfall_text;

/// All that a map is made from.
pub(crate) struct MapInputs {
    pub(crate) gauges: Gauges,
    /// Each gauge's place in the grid's coordinates.
    pub(crate) places: Vec<Option<Coord>>,
    pub(crate) network: Network,
    pub(crate) terrain: RegionsAndCovariates,
    /// The covariates of the size of floods, beside area.
    pub(crate) flood_terms: Vec<Term>,
    pub(crate) correlation: Option<CorrelationFit>,
    pub(crate) area: MapArea,
    /// From the values to those of the network.
    pub(crate) scale: ValueScale,
    /// The places among the gauges of those that are in the network, and that the map does not use.
    pub(crate) set_aside: BTreeSet<usize>,
}

impl MapInputs {
    /// `spec` is None for a study, which needs all that any method does.
    pub(crate) fn read(settings: &Settings, spec: Option<&ModelSpec>, log: &Log) -> Result<Self> {
        let method = spec.map(ModelSpec::properties);
        let mut model = settings.model.clone();
        if method.as_ref().is_some_and(|method| !method.takes_covariates) {
            model.covariates.clear();
            model.covariate_rasters.clear();
        }
        let (like_crs, like) = settings.grid.like.as_deref().map(grid_like).transpose()?.unzip();
        let given_crs = crs_option("--crs", settings.grid.crs.as_deref())?.or(like_crs.flatten());
        let columns = covariates::written(&model).into_iter().map(|term| term.column).collect();
        let command = if spec.is_some() { Command::Map } else { Command::Study };
        let mut gauges =
            Gauges::load(command, settings, Needs { columns, ..Needs::default() }, log)?;

        let crs = placing::grid_system(given_crs, &gauges)?;
        let near = match like {
            Some(grid) if crs.is_geographic() => grid.extent().center().x,
            _ => middle_longitude(
                settings.grid.extent,
                gauges.used().filter_map(|gauge| Some(gauge.at?.x)),
            ),
        };
        let has_places = crs.is_plain()
            || gauges.used().any(|gauge| gauge.at.is_some() || gauge.station.xy.is_some())
            || !placing::can_do_without_places(settings, spec);
        let places = if has_places {
            placing::place(&mut gauges, &crs, near)?
        } else {
            vec![None; gauges.all.len()]
        };
        screening::require_two(&gauges)?;

        let from_file = read_regions(settings, &crs, near, log)?;
        if let Some((names, regions)) = &from_file {
            for (gauge, place) in gauges.all.iter_mut().zip(&places) {
                let region = place.and_then(|at| regions.at(at));
                gauge.station.details_mut().region = region.map(|region| names[region].clone());
            }
        }
        let (region_names, regions) =
            from_file.unwrap_or_else(|| (regions_named_by(&gauges), Regions::None));
        if spec.is_some_and(|spec| spec.by_region) {
            screening::require_regions(&mut gauges, &region_names)?;
        }
        let written = covariates::with_rasters(&model, &mut gauges, spec.is_none())?;
        let terms = covariates::resolve(&written, &gauges, spec.is_none())?;
        screening::require_covariates(&mut gauges, &terms);
        let mut flood_terms = Vec::new();
        if spec.is_none() && settings.study.floods {
            // Each is taken as it is written, and area is there already.
            flood_terms = covariates::resolve(&written, &gauges, false)?;
            flood_terms
                .retain(|term| !["log(area_km2)", "log(area_mi2)"].contains(&term.name().as_str()));
        }
        let mut terrain = RegionsAndCovariates { regions, terms, to_lon_lat: to_lon_lat(&crs)? };

        let is_skew = gauges.value_column.is_none();
        let network_of = |gauges: &Gauges| {
            let used = gauges.all.iter().zip(&places).filter(|(gauge, _)| gauge.is_used());
            let placed = used.map(|(gauge, at)| (gauge, at.unwrap_or_default()));
            let mut network =
                Network::of_gauges(space_of(&crs), placed, &region_names, &terrain.terms, is_skew);
            network.has_places = has_places;
            network.bias = settings.input.bias;
            network.weighting = if is_skew { settings.input.weighting } else { Weighting::Equal };
            network.screens_redundant = model.redundant == Redundant::Auto;
            network.to_lon_lat = terrain.to_lon_lat.clone();
            network
        };
        let drops_redundant = match model.redundant {
            Redundant::Auto => method.as_ref().is_some_and(|method| method.drops_redundant),
            Redundant::Drop => true,
            Redundant::Keep => false,
        };
        if drops_redundant {
            let twins = skewmap_study::redundant(&network_of(&gauges));
            screening::leave_out_twins(&mut gauges, &twins);
        }
        screening::require_two(&gauges)?;
        weigh(&mut gauges.all, &gauges.rules);
        let mut network = network_of(&gauges);
        gauges.plain.move_into(&mut network, &gauges.all, crs.is_geographic().then_some(near));
        let scale = value_scale::rescale(&mut network, &gauges, &model)?;
        if matches!(terrain.regions, Regions::None) {
            let samples = &network.samples;
            let stations = samples.points.iter().copied().zip(samples.regions.iter().copied());
            terrain.regions = Regions::nearest(samples.space, stations);
        }
        let latitude = gauges.used().find_map(|gauge| Some(gauge.at?.y)).unwrap_or_default();
        let area =
            MapArea::choose(settings, crs, like, Coord { x: near, y: latitude }, &network, log)?;
        if spec.is_some() {
            network.barriers = barriers::read(settings, &area, &network.samples, &gauges, log)?;
        }

        let mut correlation = None;
        if is_skew {
            let takes_model_error = method.as_ref().is_none_or(|method| {
                settings.method.regional_error == ErrorBasis::Model
                    && method.error == RegionalError::Mpress
            });
            let takes_correlation =
                takes_model_error || method.is_some_and(|method| method.takes_correlation);
            if takes_correlation && network.count() <= MAX_STATIONS {
                correlation = correlate(&mut network, model.correlation, takes_model_error, log);
            }
            for shortfall in shortfalls(&network) {
                log.warn(shortfall_text(&shortfall, &network));
            }
        }
        Ok(Self {
            gauges,
            places,
            network,
            terrain,
            flood_terms,
            correlation,
            area,
            scale,
            set_aside: BTreeSet::new(),
        })
    }

    /// Each gauge's number in the network.
    pub(crate) fn numbers(&self) -> Vec<Option<usize>> {
        let mut next = 0..;
        let mut numbers = Vec::new();
        for (place, gauge) in self.gauges.all.iter().enumerate() {
            let is_in_network = gauge.is_used() || self.set_aside.contains(&place);
            numbers.push(if is_in_network { next.next() } else { None });
        }
        numbers
    }

    /// The place among the gauges of each of the network's stations.
    pub(crate) fn gauge_places(&self) -> Vec<usize> {
        let numbered = self.numbers().into_iter().enumerate();
        numbered.filter_map(|(place, number)| number.and(Some(place))).collect()
    }

    /// Leaves out the gauges that a `model` gave no weight as redundant. A study must keep them in its
    /// network, since other methods use them.
    pub(crate) fn set_aside_redundant(&mut self, model: &FittedModel) {
        let places = self.gauge_places();
        for (station, twin) in model.parts.iter().flat_map(|part| part.redundant()) {
            let twin = self.gauges.all[places[twin]].station.id.to_string();
            let gauge = &mut self.gauges.all[places[station]];
            gauge.leave_out(Exclusion::Redundant { twin });
            gauge.weight = None;
            self.set_aside.insert(places[station]);
        }
    }

    pub(crate) fn is_skew(&self) -> bool {
        self.gauges.value_column.is_none()
    }

    /// What is mapped, unless the style names it.
    pub(crate) fn value_name(&self) -> String {
        match (&self.gauges.value_column, self.gauges.duration) {
            (Some(column), _) => column.clone(),
            (None, None) => "Regional skew".into(),
            (None, days) => format!("Regional skew of {}", floods_of(days)),
        }
    }

    /// Its levels, unless others are asked for.
    pub(crate) fn usual_levels(&self) -> Levels {
        usual_levels(self.is_skew(), StoredScale::of(self.scale))
    }
}
