//! The regional skew and its error at a site.

use std::path::Path;

use geo::{BoundingRect, Coord, MultiPolygon};
use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_isolines::Domain;
use skewmap_study::{Gauge, SiteGap, Term};

use crate::{Error, StoredFit};

/// A gauge or an ungauged place.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    /// Its place, region and covariates.
    pub gauge: &'a Gauge,
    /// Its basin in degrees, to average a raster over.
    pub basin: Option<&'a MultiPolygon>,
}

/// A regional skew that can be read at sites.
pub struct RegionalMap {
    pub(crate) source: SkewSource,
    /// The error of all places that have none of their own.
    pub(crate) mse: Option<f64>,
}

pub(crate) enum SkewSource {
    Constant(f64),
    Rasters {
        skew: Box<RasterFile>,
        errors: Option<Box<RasterFile>>,
    },
    /// Of a folder that has no surface.
    Equations(Vec<SiteEquation>),
}

/// A constant or a regression, for the whole map or one region.
pub(crate) struct SiteEquation {
    region: Option<String>,
    constant: f64,
    terms: Vec<(Term, f64)>,
    mse: Option<f64>,
}

impl SiteEquation {
    /// None for a fit that is neither.
    pub(crate) fn of(fit: &StoredFit, attribute_names: &[String]) -> Option<Self> {
        let mut terms = Vec::new();
        let constant = match fit.mean {
            Some(mean) => mean,
            None => {
                let (constant, slopes) = fit.regression.as_ref()?.coefficients.split_first()?;
                for slope in slopes {
                    let mut term = Term::parse(&slope.term);
                    term.bind(attribute_names);
                    terms.push((term, slope.value));
                }
                constant.value
            }
        };
        Some(Self { region: fit.region.clone(), constant, terms, mse: fit.regional_mse })
    }

    fn skew_at(&self, gauge: &Gauge) -> Result<f64, SiteGap> {
        let mut skew = self.constant;
        for (term, coefficient) in &self.terms {
            skew +=
                coefficient * term.of(gauge).ok_or_else(|| SiteGap::NoCovariate(term.name()))?;
        }
        Ok(skew)
    }
}

pub(crate) fn read_around(path: &Path, places: &[Coord]) -> Result<Box<RasterFile>, Error> {
    let options = RasterOptions { around: Some(places), ..RasterOptions::default() };
    Ok(Box::new(RasterFile::read(path, options)?))
}

impl RegionalMap {
    /// One skew for all places, with no stated error.
    pub fn constant(skew: f64) -> Self {
        Self { source: SkewSource::Constant(skew), mse: None }
    }

    /// A raster of skews with no stated error, read about `places`.
    pub fn from_raster(path: &Path, places: &[Coord]) -> Result<Self, Error> {
        Ok(Self {
            source: SkewSource::Rasters { skew: read_around(path, places)?, errors: None },
            mse: None,
        })
    }

    /// The skew at a site, and its mean square error if the map states one there.
    pub fn at(&self, site: Site) -> Result<(f64, Option<f64>), SiteGap> {
        match &self.source {
            SkewSource::Constant(skew) => Ok((*skew, self.mse)),
            SkewSource::Equations(equations) => {
                let applies = |equation: &&SiteEquation| {
                    equation.region.is_none() || equation.region == site.gauge.station.region
                };
                let equation = equations.iter().find(applies).ok_or(SiteGap::InNoRegion)?;
                Ok((equation.skew_at(site.gauge)?, equation.mse.or(self.mse)))
            }
            SkewSource::Rasters { skew, errors } => {
                let mut places = site.basin.map(equal_area_points).unwrap_or_default();
                if places.is_empty() {
                    places.push(site.gauge.at.ok_or(SiteGap::NoCoordinates)?);
                }
                let mse = match errors {
                    Some(errors) => mean_over(&places, |at| errors.nearest(at)).ok(),
                    None => self.mse,
                };
                Ok((mean_over(&places, |at| skew.bilinear(at))?, mse))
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
