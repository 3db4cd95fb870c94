//! Regions and covariates between the stations.

use geo::{BoundingRect, Coord, Intersects, MultiPolygon, Rect};
use skewmap_isolines::Domain;
use skewmap_surface::{Neighbourhood, Samples, StationIndex, Terrain, ToLonLat};

use crate::polygons::Polygons;
use skewmap_study::Term;

/// One region's polygons.
pub(crate) struct RegionShape {
    /// As its file has them.
    pub(crate) as_read: Polygons,
    /// In the grid's coordinates.
    pub(crate) polygons: MultiPolygon,
    span: Option<Rect>,
    domain: Domain,
}

impl RegionShape {
    pub(crate) fn new(as_read: Polygons, polygons: MultiPolygon) -> Self {
        Self {
            as_read,
            span: polygons.bounding_rect(),
            domain: Domain::new(polygons.clone()),
            polygons,
        }
    }
}

pub(crate) enum Regions {
    None,
    /// Where they overlap, the first counts.
    Polygons(Vec<RegionShape>),
    /// A place is in the region of the nearest station that has one.
    Nearest(Box<StationIndex>, Vec<usize>),
}

impl Regions {
    pub(crate) fn nearest(samples: &Samples) -> Self {
        let (points, regions): (Vec<Coord>, Vec<usize>) = samples
            .points
            .iter()
            .zip(&samples.regions)
            .filter_map(|(&at, &region)| Some((at, region?)))
            .unzip();
        if points.is_empty() {
            Self::None
        } else {
            Self::Nearest(Box::new(StationIndex::new(samples.space, &points)), regions)
        }
    }

    pub(crate) fn at(&self, at: Coord) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Polygons(shapes) => shapes.iter().position(|shape| {
                shape.span.is_some_and(|span| span.intersects(&at)) && shape.domain.contains(at)
            }),
            Self::Nearest(index, regions) => index
                .search(at, Neighbourhood { count: Some(1), radius_km: None })
                .first()
                .map(|&station| regions[station]),
        }
    }

    pub(crate) fn shapes(&self) -> &[RegionShape] {
        if let Self::Polygons(shapes) = self { shapes } else { &[] }
    }
}

pub(crate) struct RegionsAndCovariates {
    pub(crate) regions: Regions,
    pub(crate) terms: Vec<Term>,
    pub(crate) to_lon_lat: ToLonLat,
}

impl Terrain for RegionsAndCovariates {
    fn region(&self, at: Coord) -> Option<usize> {
        self.regions.at(at)
    }

    fn covariates(&self, at: Coord) -> Vec<f64> {
        if !self.terms.iter().any(Term::is_drawable) {
            return Vec::new();
        }
        let lon_lat = (self.to_lon_lat)(at);
        self.terms.iter().map(|term| term.at(lon_lat).unwrap_or(f64::NAN)).collect()
    }
}

/// The map as if one region covered it all.
pub(crate) struct AllOneRegion<'a>(pub(crate) &'a RegionsAndCovariates, pub(crate) usize);

impl Terrain for AllOneRegion<'_> {
    fn region(&self, _: Coord) -> Option<usize> {
        Some(self.1)
    }

    fn covariates(&self, at: Coord) -> Vec<f64> {
        self.0.covariates(at)
    }
}
