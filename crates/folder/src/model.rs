//! `model.json`: what it takes to work a surface out again at any site.
//!
//! A raster cannot say what lies at a site with covariates of its own, on which side of a barrier, or
//! in the part of a basin that is beyond the boundary.
//! The parameters are those of the summary's fits. Places are in the grid's coordinates.

use std::path::Path;

use geo::{Coord, LineString, MultiPolygon};
use serde::{Deserialize, Serialize};
use skewmap_gis::Crs;
use skewmap_study::{Correlation, FitDetails, FittedModel, Network};
use skewmap_surface::{ErrorScale, FieldMixture, FieldModel, Samples, Shape, Space, Stretch};

use crate::figure_data::form;
use crate::model_records::StoredRecords;
use crate::{Draft, Error, StoredCorrelation};

pub(crate) const NAME: &str = "model.json";

/// Of more stations only the barriers are stored, and sites are read from the raster.
const MOST_STATIONS: usize = 50_000;

/// The whole file.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredModel {
    /// None for plain x and y.
    #[serde(with = "form")]
    pub(crate) crs: Option<Crs>,
    #[serde(with = "form")]
    pub(crate) barriers: Vec<LineString>,
    /// What the boundary and the mask leave.
    #[serde(with = "form")]
    pub(crate) area: Option<MultiPolygon>,
    /// One for each of the summary's fits, or none.
    pub(crate) parts: Vec<StoredPart>,
    error_scale: Option<StoredErrorScale>,
}

/// The stations of the whole map, or of one region.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct StoredPart {
    /// Of a region that comes from a file.
    #[serde(with = "form")]
    pub(crate) polygons: Option<MultiPolygon>,
    /// Each one's x, y, value on the scale of the fit, weight, and covariates.
    stations: Vec<Vec<f64>>,
    pub(crate) is_in_patches: bool,
    /// The models that kriging averages over.
    fields: Vec<StoredFieldModel>,
    /// Where skews are kriged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    records: Option<StoredRecords>,
}

#[derive(Debug, Serialize, Deserialize)]
struct StoredFieldModel {
    probability: f64,
    shape: StoredShape,
    sill: f64,
    /// The geometric mean of the long and the short one.
    range_km: f64,
    nugget: f64,
    /// The azimuth and the ratio.
    stretch: Option<(f64, f64)>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum StoredShape {
    Exponential,
    Spherical,
    Gaussian,
    Matern(f64),
}

/// See [`ErrorScale`].
#[derive(Debug, Serialize, Deserialize)]
struct StoredErrorScale {
    #[serde(with = "form")]
    centres: Vec<Coord>,
    constant: f64,
    terms: Vec<(f64, Vec<f64>)>,
}

impl StoredModel {
    /// `outlines` are those of the network's regions, if a file gives them. None where the file would
    /// hold nothing.
    pub fn new(
        network: &Network,
        model: &FittedModel,
        crs: &Crs,
        area: Option<&MultiPolygon>,
        outlines: &[&MultiPolygon],
    ) -> Option<Self> {
        let is_small = network.count() <= MOST_STATIONS;
        if !is_small && network.barriers.is_empty() {
            return None;
        }
        let part = |fit: &FitDetails| {
            let polygons = fit.region.and_then(|region| outlines.get(region));
            let is_noisy = fit.mixture.is_some() && network.has_years();
            let records = is_noisy.then(|| StoredRecords::of(network, &fit.stations));
            StoredPart {
                records,
                ..StoredPart::new(model.surface.samples(), fit, polygons.copied())
            }
        };
        Some(Self {
            crs: Some(crs.clone()).filter(|crs| !crs.is_plain()),
            barriers: network.barriers.0.clone(),
            area: area.cloned(),
            parts: if is_small { model.parts.iter().map(part).collect() } else { Vec::new() },
            error_scale: model.error_scale.clone().map(|scale| StoredErrorScale {
                centres: scale.centres,
                constant: scale.constant,
                terms: scale.terms,
            }),
        })
    }

    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let text = std::fs::read(path).map_err(|cause| Error::damaged(path, cause))?;
        serde_json::from_slice(&text).map_err(|cause| Error::damaged(path, cause))
    }

    pub(crate) fn error_scale(&self, space: Space) -> Option<ErrorScale> {
        let StoredErrorScale { centres, constant, terms } = self.error_scale.as_ref()?;
        Some(ErrorScale {
            space,
            centres: centres.clone(),
            constant: *constant,
            terms: terms.clone(),
        })
    }
}

impl StoredPart {
    fn new(samples: &Samples, fit: &FitDetails, polygons: Option<&MultiPolygon>) -> Self {
        let mut stations = Vec::new();
        for &station in &fit.stations {
            let site = samples.site(station);
            let mut row =
                vec![site.at.x, site.at.y, samples.values[station], samples.weights[station]];
            row.extend(fit.columns.iter().map(|&column| site.covariates[column]));
            stations.push(row);
        }
        let mut fields = Vec::new();
        for &(probability, model) in fit.mixture.iter().flat_map(|mixture| &mixture.0) {
            let FieldModel { sill, range_km, nugget, .. } = model;
            let shape = match model.shape {
                Shape::Exponential => StoredShape::Exponential,
                Shape::Spherical => StoredShape::Spherical,
                Shape::Gaussian => StoredShape::Gaussian,
                Shape::Matern(smoothness) => StoredShape::Matern(smoothness),
            };
            let stretch = model.stretch.map(|stretch| (stretch.azimuth, stretch.ratio));
            fields.push(StoredFieldModel { probability, shape, sill, range_km, nugget, stretch });
        }
        Self {
            polygons: polygons.cloned(),
            stations,
            is_in_patches: fit.is_in_patches,
            fields,
            records: None,
        }
    }

    /// Gives a `network` of its stations the sampling errors that they were kriged with.
    pub(crate) fn restore_records(
        &self,
        network: &mut Network,
        correlation: Option<StoredCorrelation>,
    ) {
        let Some(records) = &self.records else { return };
        records.restore(network);
        if let Some(StoredCorrelation { a, b, c }) = correlation {
            network.correlate(Correlation { a, b, c });
        }
    }

    /// None unless it has so many `stations`, each with so many `covariates`.
    pub(crate) fn samples(
        &self,
        space: Space,
        stations: usize,
        covariates: usize,
    ) -> Option<Samples> {
        let mut samples = Samples::new(space, Vec::new(), Vec::new(), Vec::new());
        for row in &self.stations {
            let (&[x, y, value, weight], own) =
                row.split_first_chunk().filter(|(_, own)| own.len() == covariates)?;
            samples.points.push(Coord { x, y });
            samples.values.push(value);
            samples.weights.push(weight);
            samples.covariates.push(own.to_vec());
        }
        (samples.count() == stations && stations > 0).then_some(samples)
    }

    /// None unless it is kriged.
    pub(crate) fn mixture(&self, samples: &Samples) -> Option<FieldMixture> {
        let mut models = Vec::new();
        for field in &self.fields {
            let StoredFieldModel { probability, sill, range_km, nugget, .. } = *field;
            let shape = match field.shape {
                StoredShape::Exponential => Shape::Exponential,
                StoredShape::Spherical => Shape::Spherical,
                StoredShape::Gaussian => Shape::Gaussian,
                StoredShape::Matern(smoothness) => Shape::Matern(smoothness.clamp(0.1, 10.0)),
            };
            let stretch = field.stretch.map(|(azimuth, ratio)| {
                Stretch::new(samples.space, samples.centre(), azimuth, ratio)
            });
            models.push((probability, FieldModel { shape, sill, range_km, nugget, stretch }));
        }
        (!models.is_empty()).then_some(FieldMixture(models))
    }
}

impl Draft {
    /// Writes the model.
    pub fn write_model(&mut self, model: &StoredModel) -> Result<(), Error> {
        self.write(NAME, serde_json::to_vec(model).expect("every key is text"))
    }
}
