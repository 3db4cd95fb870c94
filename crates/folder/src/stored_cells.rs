//! A folder's own raster, cut where it jumps, to be traced again.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use geo::Coord;
use skewmap_gis::{Crs, RasterFile, RasterOptions, Reprojection};
use skewmap_ground::{CutSurface, Polygons, Regions, Selection, space_of};
use skewmap_isolines::{Raster, coarsen};
use skewmap_surface::{QuadrangleMeans, Space};

use crate::{Error, REGION_OUTLINES, StoredFindings, StoredGround, StoredMap};

/// The longer side of the largest raster that is held for tracing.
const LONGEST_SIDE: usize = 5_000;

/// What a folder has, beside its summary.
pub(crate) struct Sources<'a> {
    pub(crate) folder: &'a Path,
    /// Those that it lists, and that can be trusted.
    pub(crate) files: &'a [String],
    pub(crate) settings: toml::Table,
}

pub(crate) fn read_raster(path: Option<PathBuf>) -> Result<Option<Raster>, Error> {
    let Some(path) = path else { return Ok(None) };
    let raster = RasterFile::read(&path, RasterOptions::default())?.raster;
    let is_large = raster.values().len() > LONGEST_SIDE * LONGEST_SIDE;
    Ok(Some(if is_large { coarsen(&raster, LONGEST_SIDE) } else { raster }))
}

impl Sources<'_> {
    pub(crate) fn file(&self, name: &str) -> Option<PathBuf> {
        self.files.iter().any(|file| file == name).then(|| self.folder.join(name))
    }

    pub(crate) fn setting(&self, key: &str) -> Option<&str> {
        self.settings.get(key)?.as_str()
    }

    /// Whether the run asked for this one of the outputs.
    pub(crate) fn wanted(&self, output: &str) -> bool {
        let listed = self.settings.get("outputs").and_then(toml::Value::as_array);
        listed.is_none_or(|listed| listed.iter().any(|kind| kind.as_str() == Some(output)))
    }

    /// The regions of its polygons, or else those of its stations if they shape the map.
    pub(crate) fn regions(
        &self,
        map: &StoredMap,
        ground: &StoredGround,
        findings: &StoredFindings,
    ) -> Result<(Vec<String>, Regions), Error> {
        if let Some((path, crs)) = self.file(REGION_OUTLINES).zip(ground.crs.as_ref()) {
            let selection = Selection {
                path: &path,
                option: "regions",
                layer: None,
                conditions: &[],
                input_crs: None,
                warn: &|_| (),
            };
            return Ok(Regions::read(&selection, None, crs, ground.extent.center().x)?);
        }
        // Release 0.1.0 did not store polygons, and its stations would only guess at their edges.
        if !map.is_by_region() || self.settings.contains_key("regions") {
            return Ok((Vec::new(), Regions::None));
        }
        let names: Vec<String> = map.fits.iter().filter_map(|fit| fit.region.clone()).collect();
        let mut stations = Vec::new();
        for station in findings.stations.iter().filter(|station| station.is_used()) {
            let region = names.iter().position(|name| Some(name) == station.region.as_ref());
            stations.extend(station.at.map(|at| (at, region)));
        }
        let space = space_of(ground.crs.as_ref().unwrap_or(&Crs::plain()));
        Ok((names, Regions::nearest(space, stations.into_iter())))
    }

    /// The edges of its regions and quadrangles follow the cells.
    pub(crate) fn cut(
        &self,
        raster: Raster,
        clips: Vec<Polygons>,
        map: &StoredMap,
        ground: &StoredGround,
        findings: &StoredFindings,
    ) -> Result<CutSurface<'static>, Error> {
        let whole = CutSurface::whole(Cow::Owned(raster), clips);
        if map.method == "nearest" {
            return Ok(whole.by_value());
        }
        let by_quadrangle =
            map.method == "quadrangle" && map.fits.iter().all(|fit| fit.smoothing_km.is_none());
        if !map.is_by_region() && !by_quadrangle {
            return Ok(whole);
        }
        let (_, regions) = self.regions(map, ground, findings)?;
        let way =
            ground.crs.as_ref().map(|crs| Reprojection::new(crs, &Crs::wgs84()?)).transpose()?;
        let quadrangle_at = |at: Coord| match &way {
            Some(way) => QuadrangleMeans::corner(way.point(at)?),
            None => QuadrangleMeans::corner(Space::plain_as_degrees(at)),
        };
        Ok(whole.by_zone(|at| {
            let region = if map.is_by_region() { regions.at(at) } else { None };
            (region, if by_quadrangle { quadrangle_at(at) } else { None })
        }))
    }
}
