//! The polygons of a map's regions, by which a site finds its own.

use std::path::Path;

use geo::{Coord, Geometry, MultiPolygon};
use skewmap_gis::read_layers;
use skewmap_isolines::Domain;

use crate::Error;

/// On WGS 84, with a field `region`. Where they overlap, the first counts.
pub const REGION_OUTLINES: &str = "region_outlines.geojson";

/// Named polygons in longitude and latitude.
pub struct StoredRegions(Vec<(String, Domain)>);

impl StoredRegions {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let mut regions = Vec::new();
        for layer in read_layers(path)?.unwrap_or_default() {
            for (geometry, values) in layer.features {
                let polygons = match geometry {
                    Some(Geometry::MultiPolygon(polygons)) => polygons,
                    Some(Geometry::Polygon(polygon)) => MultiPolygon(vec![polygon]),
                    _ => continue,
                };
                regions.push((values.concat(), Domain::new(polygons)));
            }
        }
        Ok(Self(regions))
    }

    /// The name of the region that a place lies in.
    pub fn at(&self, lon_lat: Coord) -> Option<&str> {
        self.0.iter().find(|(_, domain)| domain.contains(lon_lat)).map(|(name, _)| name.as_str())
    }
}
