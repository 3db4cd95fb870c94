//! The regional skew and its error at a site.

use std::path::Path;

use geo::Coord;
use skewmap_gis::{Crs, RasterFile, RasterOptions};
use skewmap_study::{Flag, Gauge, Outline, RegionalFrom, SiteGap};
use skewmap_surface::ValueScale;

use crate::Error;
use crate::equation::SiteEquation;
use crate::left_out::LeftOutTable;
use crate::model_at_sites::Worked;
use crate::support::Support;

/// A raster is averaged over a basin on a lattice of so many points a side.
const BASIN_SIDE: u32 = 80;

/// A regional skew that can be read at sites.
pub struct RegionalMap {
    pub(crate) source: SkewSource,
    /// What the folder's model gives at each site that it was read for; empty if it has none.
    pub(crate) worked: Vec<Result<Worked, SiteGap>>,
    pub(crate) scale: ValueScale,
    /// Whether its places are plain x and y.
    pub(crate) is_plain: bool,
    /// The error of all places that have none of their own.
    pub(crate) mse: Option<f64>,
    pub(crate) left_out: LeftOutTable,
    pub(crate) support: Support,
    /// Whether it comes from outside skewmap.
    pub(crate) is_given: bool,
}

pub(crate) enum SkewSource {
    Rasters {
        skew: Box<RasterFile>,
        errors: Option<Box<RasterFile>>,
    },
    /// Of a folder that has no surface.
    Equations(Vec<SiteEquation>),
    /// Of a folder that has neither.
    None,
}

/// What a map says at a site.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MapSkew {
    /// The regional skew, or whatever else is mapped.
    pub skew: f64,
    /// Its mean square error on the scale of the fit, if the map states one there.
    pub mse: Option<f64>,
    /// Its standard error, in its own unit.
    pub std_error: Option<f64>,
    /// Where they come from.
    pub from: RegionalFrom,
}

pub(crate) fn read_around(
    path: &Path,
    places: &[Coord],
    is_plain: bool,
) -> Result<Box<RasterFile>, Error> {
    let plain = is_plain.then(Crs::plain);
    let options =
        RasterOptions { around: Some(places), crs: plain.as_ref(), ..RasterOptions::default() };
    Ok(Box::new(RasterFile::read(path, options)?))
}

impl RegionalMap {
    /// A raster of skews with no stated error, read about `places`.
    pub fn from_raster(path: &Path, places: &[Coord]) -> Result<Self, Error> {
        let skew = Box::new(RasterFile::read(path, RasterOptions::for_skews(places))?);
        Ok(Self {
            source: SkewSource::Rasters { skew, errors: None },
            worked: Vec::new(),
            scale: ValueScale::default(),
            is_plain: false,
            mse: None,
            left_out: LeftOutTable::default(),
            support: Support::default(),
            is_given: true,
        })
    }

    /// How the site of a `number` lies beyond the places and the basins that the map was made from.
    pub fn extrapolation(&self, number: usize, site: &Gauge) -> Vec<Flag> {
        if self.left_out.find(site).is_some() {
            return Vec::new();
        }
        let mut flags = self.support.flags(site);
        if let Some(Ok(Worked { far_km: Some(distance_km), .. })) = self.worked.get(number)
            && !self.support.knows_places()
        {
            flags.push(Flag::FarFromGauges { distance_km: *distance_km });
        }
        flags
    }

    /// At a gauge that helped make the map, this is the prediction without it. Elsewhere a raster is
    /// averaged over any `basin`, in degrees, and a point has the model's own value if there is one.
    /// `number` is the site's among those that the map was read for.
    pub fn at(
        &self,
        number: usize,
        site: &Gauge,
        basin: Option<&Outline>,
    ) -> Result<MapSkew, SiteGap> {
        if let Some(gauge) = self.left_out.find(site) {
            let skew = gauge.regional_skew.ok_or(SiteGap::NoOtherGauges)?;
            return Ok(self.of_fit(skew, gauge.regional_mse, RegionalFrom::LeftOut));
        }
        let has_raster = matches!(self.source, SkewSource::Rasters { .. });
        match self.worked.get(number) {
            None => self.of_source(site, basin),
            Some(_) if has_raster && basin.is_some() => self.of_source(site, basin),
            // The raster has the covariates that the site lacks.
            Some(Err(SiteGap::NoCovariate(_))) if has_raster => self.of_source(site, basin),
            Some(Err(gap)) => Err(gap.clone()),
            Some(Ok(worked)) => {
                let is_equation = matches!(self.source, SkewSource::Equations(_));
                let from = if is_equation { RegionalFrom::Equation } else { RegionalFrom::Map };
                Ok(self.of_fit(worked.fitted, worked.mse.or(self.mse), from))
            }
        }
    }

    fn of_source(&self, site: &Gauge, basin: Option<&Outline>) -> Result<MapSkew, SiteGap> {
        let from = if self.is_given { RegionalFrom::Given } else { RegionalFrom::Map };
        match &self.source {
            SkewSource::None => Err(SiteGap::NoSurface),
            SkewSource::Equations(equations) => {
                let applies = |equation: &&SiteEquation| {
                    equation.region.is_none() || equation.region == site.station.details().region
                };
                let (fitted, mse) =
                    equations.iter().find(applies).ok_or(SiteGap::InNoRegion)?.at(site)?;
                Ok(self.of_fit(fitted, mse.or(self.mse), RegionalFrom::Equation))
            }
            SkewSource::Rasters { skew, errors } => {
                let mut places =
                    basin.map(|basin| basin.equal_area_points(BASIN_SIDE)).unwrap_or_default();
                if places.is_empty() {
                    let at = if self.is_plain { site.station.xy.map(Coord::from) } else { site.at };
                    places.push(at.ok_or(SiteGap::NoCoordinates)?);
                }
                let mse = match errors {
                    Some(errors) => mean_over(&places, |at| errors.nearest(at)).ok(),
                    None => self.mse,
                };
                let has_outlet = || {
                    let outlet = site.station.gauge.filter(|_| basin.is_some());
                    outlet.and_then(|at| skew.nearest(Coord { x: at.lon, y: at.lat })).is_some()
                };
                let skew = match mean_over(&places, |at| skew.bilinear(at)) {
                    Err(SiteGap::OutsideMap) if has_outlet() => {
                        Err(SiteGap::PartlyOutsideMap { percent: 100.0 })
                    }
                    found => found,
                }?;
                Ok(self.of_value(skew, mse, from))
            }
        }
    }

    pub(crate) fn of_value(&self, skew: f64, mse: Option<f64>, from: RegionalFrom) -> MapSkew {
        let fitted = self.scale.to_fit(skew).unwrap_or(f64::NEG_INFINITY);
        MapSkew { skew, ..self.of_fit(fitted, mse, from) }
    }

    fn of_fit(&self, fitted: f64, mse: Option<f64>, from: RegionalFrom) -> MapSkew {
        let std_error = mse.map(|mse| self.scale.standard_error(fitted, mse));
        MapSkew { skew: self.scale.to_value(fitted), mse, std_error, from }
    }
}

/// The mean value at a basin's places. A sliver of it may lie off the map, as outlines drawn at different
/// scales do.
pub fn mean_over<Place: Copy>(
    places: &[Place],
    value: impl Fn(Place) -> Option<f64>,
) -> Result<f64, SiteGap> {
    let values: Vec<f64> = places.iter().filter_map(|&at| value(at)).collect();
    let percent = 100.0 * (1.0 - values.len() as f64 / places.len() as f64);
    if values.is_empty() {
        Err(SiteGap::OutsideMap)
    } else if percent > 1.0 {
        Err(SiteGap::PartlyOutsideMap { percent })
    } else {
        Ok(values.iter().sum::<f64>() / values.len() as f64)
    }
}
