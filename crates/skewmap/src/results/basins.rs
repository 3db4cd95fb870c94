//! The basins of sites.

use geo::MultiPolygon;
use skewmap_ground::Delineated;
use skewmap_hydro::{BasinFlag, LonLat};

/// The result of [`basins`](crate::basins).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Basins {
    /// The inputs' sites in order of id, then the points.
    pub sites: Vec<Basin>,
    /// What should be checked before the basins are used.
    pub warnings: Vec<String>,
    /// What was found and what could not be, in a few lines for people.
    pub overview: Vec<String>,
}

/// One site's basin. A site that has none has the flag `no-basin`, and no measures.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Basin {
    /// The site's id.
    pub id: String,
    /// In longitude and latitude, with any basins that are nested in it.
    pub outline: Option<MultiPolygon>,
    /// The outline's area on the ellipsoid.
    pub area_km2: Option<f64>,
    /// The area that the inputs give.
    pub listed_area_km2: Option<f64>,
    /// The outline's centre of area.
    pub centroid: Option<LonLat>,
    /// None from flow directions.
    pub elev_mean_m: Option<f64>,
    /// The mean of its cells' slopes, in per cent; likewise.
    pub slope_pct: Option<f64>,
    /// The place on the stream that the site was moved to.
    pub outlet: Option<LonLat>,
    /// How far that is from the site.
    pub moved_m: Option<f64>,
    /// The ids of the sites within it.
    pub upstream: Vec<String>,
    /// The ids of the sites that its water passes, the nearest first.
    pub downstream: Vec<String>,
    /// Why it should be looked at, such as `edge`. A flagged basin is not used.
    pub flags: Vec<&'static str>,
}

impl Basin {
    /// Of a site that has none.
    pub(crate) fn missing(id: &str, listed_area_km2: Option<f64>) -> Self {
        let flags = vec![BasinFlag::NoBasin.code()];
        Self { id: id.to_owned(), listed_area_km2, flags, ..Self::default() }
    }

    /// With no flag, and nothing of what terrain alone can tell.
    pub(crate) fn with_outline(self, found: &skewmap_gis::Basin) -> Self {
        Self {
            outline: Some(found.outline.clone()),
            area_km2: Some(found.area_km2),
            centroid: Some(LonLat { lon: found.centroid.x, lat: found.centroid.y }),
            flags: Vec::new(),
            ..self
        }
    }

    /// Without the sites above and below it.
    pub(crate) fn with_terrain(self, found: &Delineated) -> Self {
        Self {
            elev_mean_m: found.mean_elevation_m,
            slope_pct: found.mean_slope.map(|slope| 100.0 * slope),
            outlet: found.outlet,
            moved_m: Some(found.moved_m),
            flags: found.flags.iter().map(|flag| flag.code()).collect(),
            ..self.with_outline(&found.basin)
        }
    }
}
