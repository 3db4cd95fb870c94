//! The regional skew and its error at a site.

use std::path::Path;

use geo::{BoundingRect, Coord, MultiPolygon};
use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_isolines::Domain;
use skewmap_study::{Flag, Gauge, RegionalFrom, SiteGap};

use crate::Error;
use crate::equation::SiteEquation;
use crate::left_out::LeftOutTable;
use crate::support::Support;

/// A regional skew that can be read at sites.
pub struct RegionalMap {
    pub(crate) source: SkewSource,
    /// The error of all places that have none of their own.
    pub(crate) mse: Option<f64>,
    pub(crate) left_out: LeftOutTable,
    pub(crate) support: Support,
    /// Whether it comes from outside skewmap.
    pub(crate) is_given: bool,
}

pub(crate) enum SkewSource {
    Constant(f64),
    Rasters {
        skew: Box<RasterFile>,
        errors: Option<Box<RasterFile>>,
    },
    /// Of a folder that has no surface.
    Equations(Vec<SiteEquation>),
    /// Of a folder that can serve its own gauges only.
    None,
}

/// What a map says at a site.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MapSkew {
    /// The regional skew.
    pub skew: f64,
    /// Its mean square error, if the map states one there.
    pub mse: Option<f64>,
    /// Where they come from.
    pub from: RegionalFrom,
}

pub(crate) fn read_around(path: &Path, places: &[Coord]) -> Result<Box<RasterFile>, Error> {
    let options = RasterOptions { around: Some(places), ..RasterOptions::default() };
    Ok(Box::new(RasterFile::read(path, options)?))
}

impl RegionalMap {
    /// One skew for all places, with no stated error.
    pub fn constant(skew: f64) -> Self {
        Self::given(SkewSource::Constant(skew))
    }

    /// A raster of skews with no stated error, read about `places`.
    pub fn from_raster(path: &Path, places: &[Coord]) -> Result<Self, Error> {
        let skew = Box::new(RasterFile::read(path, RasterOptions::for_skews(places))?);
        Ok(Self::given(SkewSource::Rasters { skew, errors: None }))
    }

    fn given(source: SkewSource) -> Self {
        Self {
            source,
            mse: None,
            left_out: LeftOutTable::default(),
            support: Support::default(),
            is_given: true,
        }
    }

    /// How a site lies beyond the places and the basins that the map was made from.
    pub fn extrapolation(&self, site: &Gauge) -> Vec<Flag> {
        if self.left_out.find(site).is_some() { Vec::new() } else { self.support.flags(site) }
    }

    /// At a gauge that helped make the map, this is the prediction without it. Elsewhere a raster is
    /// averaged over any `basin`, in degrees.
    pub fn at(&self, site: &Gauge, basin: Option<&MultiPolygon>) -> Result<MapSkew, SiteGap> {
        if let Some(gauge) = self.left_out.find(site) {
            let skew = gauge.regional_skew.ok_or(SiteGap::NoOtherGauges)?;
            return Ok(MapSkew { skew, mse: gauge.regional_mse, from: RegionalFrom::LeftOut });
        }
        let from = if self.is_given { RegionalFrom::Given } else { RegionalFrom::Map };
        match &self.source {
            SkewSource::None => Err(SiteGap::NoSurface),
            SkewSource::Constant(skew) => Ok(MapSkew { skew: *skew, mse: self.mse, from }),
            SkewSource::Equations(equations) => {
                let applies = |equation: &&SiteEquation| {
                    equation.region.is_none() || equation.region == site.station.details().region
                };
                let (skew, mse) =
                    equations.iter().find(applies).ok_or(SiteGap::InNoRegion)?.at(site)?;
                Ok(MapSkew { skew, mse: mse.or(self.mse), from: RegionalFrom::Equation })
            }
            SkewSource::Rasters { skew, errors } => {
                let mut places = basin.map(equal_area_points).unwrap_or_default();
                if places.is_empty() {
                    places.push(site.at.ok_or(SiteGap::NoCoordinates)?);
                }
                let mse = match errors {
                    Some(errors) => mean_over(&places, |at| errors.nearest(at)).ok(),
                    None => self.mse,
                };
                Ok(MapSkew { skew: mean_over(&places, |at| skew.bilinear(at))?, mse, from })
            }
        }
    }
}

/// Points that stand for equal areas of a basin.
fn equal_area_points(basin: &MultiPolygon) -> Vec<Coord> {
    const SIDE: u32 = 80;
    let Some(span) = basin.bounding_rect() else { return Vec::new() };
    let along = |step: u32, from: f64, to: f64| {
        from + (f64::from(step) + 0.5) / f64::from(SIDE) * (to - from)
    };
    let [south, north] = [span.min().y, span.max().y].map(|lat| lat.to_radians().sin());
    let point = |i: u32| Coord {
        x: along(i % SIDE, span.min().x, span.max().x),
        y: along(i / SIDE, south, north).asin().to_degrees(),
    };
    let domain = Domain::new(basin.clone());
    (0..SIDE * SIDE).map(point).filter(|&at| domain.contains(at)).collect()
}

/// A sliver of a basin may lie off the map, as outlines drawn at different scales do.
fn mean_over(places: &[Coord], value: impl Fn(Coord) -> Option<f64>) -> Result<f64, SiteGap> {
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
