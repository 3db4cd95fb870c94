//! Opens a map folder of any version up to this one.

use std::path::{Path, PathBuf};

use geo::Coord;
use skewmap_gis::RasterFile;
use skewmap_study::Term;

use crate::sampling::{SiteEquation, SkewSource, read_around};
use crate::summary::{self, Heading};
use crate::{
    Error, FORMAT_VERSION, MSE_RASTER, RegionalMap, SKEW_RASTER, StoredMap, StoredSummary, draft,
};

/// A folder made by `map` or `study`.
#[derive(Debug)]
pub struct MapFolder {
    path: PathBuf,
    /// Its `summary.json`.
    pub summary: StoredSummary<StoredMap>,
}

impl MapFolder {
    /// Reads the summary alone.
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let _ = draft::move_into_place(folder);
        let path = folder.join(summary::NAME);
        let text =
            std::fs::read(&path).map_err(|source| Error::Reading { path: path.clone(), source })?;
        let damaged = |source| Error::Damaged { path: path.clone(), source };
        let heading: Heading = serde_json::from_slice(&text).map_err(damaged)?;
        match heading.format_version {
            Some(version) if version > FORMAT_VERSION => Err(Error::Newer { path, version }),
            Some(_) if heading.method.is_some() => Ok(Self {
                path: folder.to_owned(),
                summary: serde_json::from_slice(&text).map_err(damaged)?,
            }),
            _ => Err(Error::NotAMap(path)),
        }
    }

    /// The columns that its equations need of a site.
    pub fn covariate_columns(&self) -> Vec<String> {
        let equations = self.summary.content.fits.iter().filter(|fit| fit.regression.is_some());
        equations.flat_map(|fit| &fit.covariates).map(|term| Term::parse(term).column).collect()
    }

    /// Reads as much of the map as is needed about `places`, in longitude and latitude.
    /// `attribute_names` are the sites' own columns.
    pub fn read(&self, places: &[Coord], attribute_names: &[String]) -> Result<RegionalMap, Error> {
        let map = &self.summary.content;
        let Some(skew) = self.raster(SKEW_RASTER, places)? else {
            let equations = map.fits.iter().map(|fit| SiteEquation::of(fit, attribute_names));
            let equations = equations
                .collect::<Option<_>>()
                .ok_or_else(|| Error::NoSurface(self.path.clone()))?;
            return Ok(RegionalMap {
                source: SkewSource::Equations(equations),
                mse: map.regional_mse,
            });
        };
        let errors = self.raster(MSE_RASTER, places)?;
        let mse = if errors.is_some() { None } else { map.regional_mse };
        Ok(RegionalMap { source: SkewSource::Rasters { skew, errors }, mse })
    }

    fn raster(&self, name: &str, places: &[Coord]) -> Result<Option<Box<RasterFile>>, Error> {
        if !self.summary.files.iter().any(|file| file == name) {
            return Ok(None);
        }
        Ok(Some(read_around(&self.path.join(name), places)?))
    }
}
