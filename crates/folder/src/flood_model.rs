//! `flood-model.json`: the gauges and parameters from which `apply` gives an ungauged site its floods.

use std::collections::HashMap;
use std::path::Path;

use geo::Coord;
use serde::{Deserialize, Serialize};
use skewmap_hydro::{FlowUnit, Moments, RegionalSkew};
use skewmap_study::{Correlation, Gauge};
use skewmap_ungauged::{
    FloodGauge, FloodMethod, FloodModel, FloodNetwork, FloodSite, KrigedMoments, LeftOut, Variances,
};

use crate::left_out::is_same_gauge;
use crate::{Draft, Error, StoredCorrelation};

pub(crate) const NAME: &str = "flood-model.json";

#[derive(Serialize, Deserialize)]
struct StoredFloodModel {
    method: String,
    flow_unit: Option<String>,
    area_unit_km2: f64,
    correlation: StoredCorrelation,
    covariates: Vec<String>,
    regions: Vec<String>,
    level_variances: [f64; 9],
    spread_variances: [f64; 9],
    gauges: Vec<StoredFloodGauge>,
}

#[derive(Serialize, Deserialize)]
struct StoredFloodGauge {
    id: String,
    name: Option<String>,
    outlet: Option<[f64; 2]>,
    centroid: Option<[f64; 2]>,
    area_km2: f64,
    covariates: Vec<f64>,
    region: Option<usize>,
    regional_skew: f64,
    regional_mse: f64,
    /// The mean, the standard deviation and the skew.
    curve: [f64; 3],
    skew_mse: f64,
    years: f64,
    runs: Vec<[i32; 2]>,
    /// The level and the spread as the other gauges predict them, and the variances of those.
    left_out: [f64; 4],
    echoes: [f64; 2],
}

impl StoredFloodGauge {
    fn new(gauge: &FloodGauge, left_out: &LeftOut) -> Self {
        let kriged = left_out.moments;
        let site = &gauge.site;
        Self {
            id: gauge.id.clone(),
            name: gauge.name.clone(),
            outlet: site.outlet.map(Into::into),
            centroid: site.centroid.map(Into::into),
            area_km2: site.area_km2,
            covariates: site.covariates.clone(),
            region: site.region,
            regional_skew: site.skew.skew,
            regional_mse: site.skew.mse,
            curve: [gauge.curve.mean, gauge.curve.sd, gauge.curve.skew],
            skew_mse: gauge.skew_mse,
            years: gauge.years,
            runs: gauge.runs.clone(),
            left_out: [kriged.level, kriged.spread, kriged.level_variance, kriged.spread_variance],
            echoes: left_out.echoes,
        }
    }

    fn into_gauge(self) -> (FloodGauge, LeftOut) {
        let [mean, sd, skew] = self.curve;
        let [level, spread, level_variance, spread_variance] = self.left_out;
        let gauge = FloodGauge {
            id: self.id,
            name: self.name,
            site: FloodSite {
                outlet: self.outlet.map(Coord::from),
                centroid: self.centroid.map(Coord::from),
                area_km2: self.area_km2,
                covariates: self.covariates,
                region: self.region,
                skew: RegionalSkew { skew: self.regional_skew, mse: self.regional_mse },
            },
            curve: Moments { mean, sd, skew },
            skew_mse: self.skew_mse,
            years: self.years,
            runs: self.runs,
        };
        let moments = KrigedMoments { level, spread, level_variance, spread_variance };
        (gauge, LeftOut { moments, echoes: self.echoes })
    }
}

impl Draft {
    /// Writes a model of floods whose flows are in a `unit`, if that is known.
    pub fn write_flood_model(
        &mut self,
        model: &FloodModel,
        unit: Option<FlowUnit>,
    ) -> Result<(), Error> {
        let network = &model.network;
        let gauges = network.gauges.iter().zip(&model.left_out);
        let stored = StoredFloodModel {
            method: model.method.name().to_owned(),
            flow_unit: unit.map(|unit| unit.name().to_owned()),
            area_unit_km2: network.area_unit_km2,
            correlation: network.correlation.into(),
            covariates: network.covariates.clone(),
            regions: network.regions.clone(),
            level_variances: model.variances[0].0,
            spread_variances: model.variances[1].0,
            gauges: gauges.map(|(gauge, own)| StoredFloodGauge::new(gauge, own)).collect(),
        };
        self.write(NAME, serde_json::to_vec(&stored).expect("every key is text"))
    }
}

/// A folder's model of floods, opened.
pub struct FolderFloods {
    /// The model.
    pub model: FloodModel,
    /// That of its flows, if the study's inputs stated it.
    pub unit: Option<FlowUnit>,
    numbers: HashMap<String, usize>,
}

impl FolderFloods {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let text = std::fs::read(path).map_err(|cause| Error::damaged(path, cause))?;
        let stored: StoredFloodModel =
            serde_json::from_slice(&text).map_err(|cause| Error::damaged(path, cause))?;
        let (gauges, left_out) =
            stored.gauges.into_iter().map(StoredFloodGauge::into_gauge).unzip();
        let StoredCorrelation { a, b, c } = stored.correlation;
        let mut network = FloodNetwork::new(gauges, Correlation { a, b, c });
        network.covariates = stored.covariates;
        network.regions = stored.regions;
        network.area_unit_km2 = stored.area_unit_km2;

        let variances = [stored.level_variances, stored.spread_variances].map(Variances);
        let method = FloodMethod::ALL.iter().find(|method| method.name() == stored.method);
        let model = method.map(|&method| FloodModel { network, method, variances, left_out });
        let Some(model) = model.filter(FloodModel::is_sound) else {
            let cause = std::io::Error::other("its method, gauges or variances cannot be");
            return Err(Error::damaged(path, cause));
        };
        let unit = stored.flow_unit.as_deref().and_then(FlowUnit::called);
        let numbers = model.network.gauges.iter().map(|gauge| gauge.id.clone()).zip(0..).collect();
        Ok(Self { model, unit, numbers })
    }

    /// The number of the model's gauge that a site is.
    pub fn gauge_at(&self, site: &Gauge) -> Option<usize> {
        let number = *self.numbers.get(site.station.id.as_str())?;
        let own = &self.model.network.gauges[number].site;
        let mut places = [own.outlet, own.centroid].into_iter().flatten();
        places.any(|at| is_same_gauge(site, at)).then_some(number)
    }
}
