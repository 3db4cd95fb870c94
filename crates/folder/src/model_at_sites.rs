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
/// A model is averaged over a basin on a lattice of so many points a side.
const BASIN_SIDE: u32 = 32;

/// What a model says at a site, on the scale of its fit.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Worked {
    pub(crate) fitted: f64,
    pub(crate) mse: Option<f64>,
    /// The distance to the nearest station, if that is unusually far.
    pub(crate) far_km: Option<f64>,
}

pub(crate) type Outcome = Result<Worked, SiteGap>;

/// Whether a place beyond the regions' polygons has no part, or the nearest station's.
#[derive(Clone, Copy, PartialEq)]
enum Edges {
    Obeyed,
    Crossed,
}

/// A model with the summary that holds its parameters.
pub(crate) struct SiteModel<'a> {
    path: &'a Path,
    model: &'a StoredModel,
    map: &'a StoredMap,
    crs: Crs,
    /// Of each part.
    samples: Vec<Samples>,
    /// The places of all parts' stations.
    stations: Vec<Coord>,
    /// The grid and the stations, with their margin.
    reach: Rect,
    from_lon_lat: Reprojection,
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
        let stations: Vec<Coord> = samples.iter().flat_map(|own| own.points.clone()).collect();
        let grid = map.grid.grid().extent();
        let span = LineString([&stations[..], &[grid.min(), grid.max()]].concat())
            .bounding_rect()
            .unwrap_or(grid);
        let margin = Coord { x: MARGIN, y: MARGIN } * span.width().max(span.height());
        let reach = Rect::new(span.min() - margin, span.max() + margin);
        let from_lon_lat = Reprojection::new(&Crs::wgs84()?, &crs)?;
        Ok(Self { path, model, map, crs, samples, stations, reach, from_lon_lat })
    }

    /// `attribute_names` are the sites' own columns.
    pub(crate) fn at(
        &self,
        sites: &[Gauge],
        attribute_names: &[String],
    ) -> Result<Vec<Outcome>, Error> {
        let area = self.model.area.clone().map(Domain::new);
        let is_kept = |at: &Coord| area.as_ref().is_none_or(|area| area.contains(*at));
        let mut places = Vec::new();
        for site in sites {
            let given =
                if self.crs.is_plain() { site.station.xy.map(Coord::from) } else { site.at };
            let at = given.ok_or(SiteGap::NoCoordinates).and_then(|given| {
                self.within_reach(given).filter(is_kept).ok_or(SiteGap::OutsideMap)
            });
            places.push((site, at));
        }
        self.at_places(places, Edges::Obeyed, attribute_names)
    }

    /// What it says at the points of each site's basin, on the map or off it. A basin whose centroid is
    /// out of the stations' reach has none.
    pub(crate) fn over_basins(
        &self,
        sites: &[Gauge],
        attribute_names: &[String],
    ) -> Result<Vec<Vec<Outcome>>, Error> {
        let mut places = Vec::new();
        let mut counts = Vec::new();
        for site in sites {
            let is_in_reach = site.at.and_then(|at| self.within_reach(at)).is_some();
            let basin = site.basin.as_ref().filter(|_| is_in_reach);
            let points = basin.map(|basin| basin.equal_area_points(BASIN_SIDE)).unwrap_or_default();
            counts.push(points.len());
            for at in points {
                places.push((site, self.in_grid_system(at).ok_or(SiteGap::OutsideMap)));
            }
        }
        let mut outcomes = self.at_places(places, Edges::Crossed, attribute_names)?.into_iter();
        Ok(counts.into_iter().map(|count| outcomes.by_ref().take(count).collect()).collect())
    }

    /// Each place is in the grid's coordinates, and takes its covariates from its site.
    fn at_places(
        &self,
        places: Vec<(&Gauge, Result<Coord, SiteGap>)>,
        edges: Edges,
        attribute_names: &[String],
    ) -> Result<Vec<Outcome>, Error> {
        let space = space_of(&self.crs);
        let sites: Vec<&Gauge> = places.iter().map(|&(site, _)| site).collect();
        let mut outcomes: Vec<Outcome> = Vec::new();
        let mut by_part = vec![Vec::new(); self.samples.len()];
        let part_of = self.part_finder(edges);
        for (number, (site, place)) in places.into_iter().enumerate() {
            let found =
                place.and_then(|at| Ok((part_of(site, at).ok_or(SiteGap::InNoRegion)?, at)));
            if let Ok((part, at)) = found {
                by_part[part].push((number, at));
            }
            outcomes.push(Err(found.err().unwrap_or(SiteGap::OutsideMap)));
        }

        let coverage = Coverage::of(space, &self.stations);
        let scale = self.model.error_scale(space);
        for (part, own) in by_part.iter().enumerate().filter(|(_, own)| !own.is_empty()) {
            let places: Vec<Coord> = own.iter().map(|&(_, at)| at).collect();
            let gauges: Vec<&Gauge> = own.iter().map(|&(number, _)| sites[number]).collect();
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

    fn in_grid_system(&self, lon_lat: Coord) -> Option<Coord> {
        let mut at = self.from_lon_lat.point(lon_lat)?;
        if self.crs.is_geographic() {
            at.x = longitude_near(at.x, self.reach.center().x);
        }
        Some(at)
    }

    fn within_reach(&self, lon_lat: Coord) -> Option<Coord> {
        self.in_grid_system(lon_lat).filter(|at| self.reach.intersects(at))
    }

    /// A site's part is that of its polygon, or else of its own region, or else of the nearest station.
    fn part_finder(&self, edges: Edges) -> impl Fn(&Gauge, Coord) -> Option<usize> {
        let polygons = self.model.parts.iter().filter_map(|part| part.polygons.clone());
        let polygons: Vec<Domain> = polygons.map(Domain::new).collect();
        let index = StationIndex::new(space_of(&self.crs), &self.stations);
        let parts = self.samples.iter().enumerate().flat_map(|(part, own)| vec![part; own.count()]);
        let parts: Vec<usize> = parts.collect();
        move |site, at| {
            let within = polygons.iter().position(|polygon| polygon.contains(at));
            if within.is_some() || !polygons.is_empty() && edges == Edges::Obeyed {
                return within;
            }
            let region = &site.station.details().region;
            if polygons.is_empty() && region.is_some() && self.map.is_by_region() {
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
        stored.restore_records(&mut network, self.map.correlation);
        network.barriers = Barriers(self.model.barriers.clone());
        network.to_lon_lat = to_lon_lat(&self.crs)?;
        Ok((ModelSpec { parameters, covariates, ..ModelSpec::of(method) }, network))
    }
}
