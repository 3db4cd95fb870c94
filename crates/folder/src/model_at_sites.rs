//! A stored model, worked out again at sites.

use std::path::Path;

use geo::{BoundingRect, Coord, Intersects, LineString, Rect};
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Reprojection};
use skewmap_ground::{space_of, to_lon_lat};
use skewmap_isolines::Domain;
use skewmap_study::{
    Covariates, Gauge, GaugeRecord, ModelSpec, Network, Parameters, Properties, SiteGap, Smooth,
    Term,
};
use skewmap_surface::{Barriers, Coverage, Lambda, Neighbourhood, Samples, StationIndex, Target};

use crate::equation::SiteEquation;
use crate::model::StoredPart;
use crate::{Error, StoredFit, StoredMap, StoredModel};

/// A site may lie beyond the grid and the stations by this share of their longer side.
const MARGIN: f64 = 0.25;

/// What a model says at a site, on the scale of its fit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Worked {
    pub(crate) fitted: f64,
    pub(crate) mse: Option<f64>,
    /// The distance to the nearest station, if that is unusually far.
    pub(crate) far_km: Option<f64>,
}

type Outcome = Result<Worked, SiteGap>;

/// A model with the summary that holds its parameters.
pub(crate) struct SiteModel<'a> {
    path: &'a Path,
    model: &'a StoredModel,
    map: &'a StoredMap,
    crs: Crs,
    /// Of each part.
    samples: Vec<Samples>,
}

impl<'a> SiteModel<'a> {
    pub(crate) fn new(
        path: &'a Path,
        model: &'a StoredModel,
        map: &'a StoredMap,
    ) -> Result<Self, Error> {
        let crs = model.crs.clone().unwrap_or_else(Crs::plain);
        let of_part = |(part, fit): (&StoredPart, &StoredFit)| {
            part.samples(space_of(&crs), fit.stations, fit.covariates.len())
        };
        let samples: Option<Vec<Samples>> =
            model.parts.iter().zip(&map.fits).map(of_part).collect();
        let samples = samples.filter(|_| model.parts.len() == map.fits.len());
        let samples = samples.ok_or_else(|| {
            Error::damaged(path, std::io::Error::other("its stations are not those of the map"))
        })?;
        Ok(Self { path, model, map, crs, samples })
    }

    /// `attribute_names` are the sites' own columns.
    pub(crate) fn at(
        &self,
        sites: &[Gauge],
        attribute_names: &[String],
    ) -> Result<Vec<Outcome>, Error> {
        let space = space_of(&self.crs);
        let stations: Vec<Coord> = self.samples.iter().flat_map(|own| own.points.clone()).collect();
        let places = self.places(sites, &stations)?;
        let mut outcomes: Vec<Outcome> = Vec::new();
        let mut by_part = vec![Vec::new(); self.samples.len()];
        let part_of = self.part_finder(&stations);
        for (number, (site, place)) in sites.iter().zip(places).enumerate() {
            let found =
                place.and_then(|at| Ok((part_of(site, at).ok_or(SiteGap::InNoRegion)?, at)));
            if let Ok((part, at)) = found {
                by_part[part].push((number, at));
            }
            outcomes.push(Err(found.err().unwrap_or(SiteGap::OutsideMap)));
        }

        let coverage = Coverage::of(space, &stations);
        let scale = self.model.error_scale(space);
        for (part, own) in by_part.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let places: Vec<Coord> = own.iter().map(|&(_, at)| at).collect();
            let gauges: Vec<&Gauge> = own.iter().map(|&(number, _)| &sites[number]).collect();
            let factors = scale.as_ref().map_or(vec![1.0; own.len()], |scale| scale.at(&places));
            let found = self.in_part(part, &gauges, &places, attribute_names)?;
            for ((&(number, at), factor), found) in own.iter().zip(factors).zip(found) {
                let far_km = coverage.as_ref().and_then(|coverage| {
                    Some(coverage.distance_km(at)).filter(|&km| km > coverage.reach_km)
                });
                outcomes[number] = found.map(|(fitted, mse)| Worked {
                    fitted,
                    mse: mse.map(|mse| mse * factor),
                    far_km,
                });
            }
        }
        Ok(outcomes)
    }

    /// In the grid's coordinates.
    fn places(
        &self,
        sites: &[Gauge],
        stations: &[Coord],
    ) -> Result<Vec<Result<Coord, SiteGap>>, Error> {
        let grid = self.map.grid.grid().extent();
        let span = LineString([stations, &[grid.min(), grid.max()]].concat())
            .bounding_rect()
            .unwrap_or(grid);
        let margin = Coord { x: MARGIN, y: MARGIN } * span.width().max(span.height());
        let reach = Rect::new(span.min() - margin, span.max() + margin);
        let area = self.model.area.clone().map(Domain::new);
        let way = Reprojection::new(&Crs::wgs84()?, &self.crs)?;
        let place = |site: &Gauge| {
            let given =
                if self.crs.is_plain() { site.station.xy.map(Coord::from) } else { site.at };
            let mut at =
                way.point(given.ok_or(SiteGap::NoCoordinates)?).ok_or(SiteGap::OutsideMap)?;
            if self.crs.is_geographic() {
                at.x = longitude_near(at.x, span.center().x);
            }
            let is_kept =
                reach.intersects(&at) && area.as_ref().is_none_or(|area| area.contains(at));
            if is_kept { Ok(at) } else { Err(SiteGap::OutsideMap) }
        };
        Ok(sites.iter().map(place).collect())
    }

    /// A site's part is that of its polygon, or else of its own region, or else of the nearest station.
    fn part_finder(&self, stations: &[Coord]) -> impl Fn(&Gauge, Coord) -> Option<usize> {
        let polygons = self.model.parts.iter().filter_map(|part| part.polygons.clone());
        let polygons: Vec<Domain> = polygons.map(Domain::new).collect();
        let index = StationIndex::new(space_of(&self.crs), stations);
        let parts = self.samples.iter().enumerate().flat_map(|(part, own)| vec![part; own.count()]);
        let parts: Vec<usize> = parts.collect();
        move |site, at| {
            if !polygons.is_empty() {
                return polygons.iter().position(|polygon| polygon.contains(at));
            }
            let region = &site.station.details().region;
            if region.is_some() && self.map.is_by_region() {
                return self.map.fits.iter().position(|fit| fit.region == *region);
            }
            Some(
                parts[*index
                    .search(at, Neighbourhood { count: Some(1), radius_km: None })
                    .first()?],
            )
        }
    }

    /// The estimate and its mean square error at each of a part's sites.
    #[allow(clippy::type_complexity, reason = "an equation gives the same pair")]
    fn in_part(
        &self,
        part: usize,
        sites: &[&Gauge],
        places: &[Coord],
        attribute_names: &[String],
    ) -> Result<Vec<Result<(f64, Option<f64>), SiteGap>>, Error> {
        let fit = &self.map.fits[part];
        if let Some(equation) = SiteEquation::of(fit, attribute_names) {
            return Ok(sites.iter().map(|site| equation.at(site)).collect());
        }
        let terms: Vec<Term> =
            fit.covariates.iter().map(|name| Term::bound(name, attribute_names)).collect();
        let row_of =
            |site: &&Gauge| terms.iter().map(|term| term.of(site).unwrap_or(f64::NAN)).collect();
        let rows: Vec<Vec<f64>> = sites.iter().map(row_of).collect();
        let targets: Vec<Target> = places
            .iter()
            .zip(&rows)
            .map(|(&at, covariates)| Target { at, region: None, covariates })
            .collect();

        let (spec, network) = self.as_fitted(part)?;
        let surface =
            spec.surface(&network, places).map_err(|cause| Error::damaged(self.path, cause))?;
        let variances = surface.variances(&targets);
        let mut found = Vec::new();
        for (site, fitted) in surface.predict_all(&targets).into_iter().enumerate() {
            found.push(match rows[site].iter().position(|covariate| covariate.is_nan()) {
                Some(term) => Err(SiteGap::NoCovariate(terms[term].name())),
                None if fitted.is_nan() => Err(SiteGap::OutsideMap),
                None => Ok((fitted, variances.as_ref().map(|own| own[site]).or(fit.regional_mse))),
            });
        }
        Ok(found)
    }

    /// With nothing left to estimate.
    fn as_fitted(&self, part: usize) -> Result<(ModelSpec, Network), Error> {
        let fit = &self.map.fits[part];
        let stored = &self.model.parts[part];
        let samples = self.samples[part].clone();
        let method = Properties::method_named(&self.map.method).ok_or_else(|| {
            Error::damaged(
                self.path,
                std::io::Error::other("this release does not know its method"),
            )
        })?;
        let parameters = Parameters {
            neighbours: fit.neighbours,
            radius_km: fit.radius_km,
            power: fit.power.unwrap_or(1.0).clamp(0.0, skewmap_surface::Idw::MAX_POWER),
            smooth: fit.smoothing_km.map_or(Smooth::None, Smooth::Km),
            lambda: fit.lambda.map_or(Lambda::Gcv, Lambda::Fixed),
            knots: fit.knots,
            field: stored.mixture(&samples),
            ..Parameters::default()
        };
        let covariates = Covariates::Listed((0..fit.covariates.len()).collect());
        let mut network = Network::new(samples, vec![GaugeRecord::default(); fit.stations]);
        network.is_large = stored.is_in_patches;
        network.barriers = Barriers(self.model.barriers.clone());
        network.to_lon_lat = to_lon_lat(&self.crs)?;
        Ok((ModelSpec { parameters, covariates, ..ModelSpec::of(method) }, network))
    }
}
