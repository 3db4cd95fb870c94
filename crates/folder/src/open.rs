//! Opens a map folder of any version up to this one.

use std::path::{Path, PathBuf};

use geo::Coord;
use skewmap_study::{Gauge, Term};

use crate::equation::SiteEquation;
use crate::left_out::{self, LeftOutTable};
use crate::regions::{REGION_OUTLINES, StoredRegions};
use crate::sampling::{SkewSource, read_around};
use crate::summary::{self, Heading};
use crate::support::{Support, places_in_layer};
use crate::{
    Error, FORMAT_VERSION, MSE_RASTER, RegionalMap, SKEW_RASTER, StoredMap, StoredSummary,
    replacement,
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
        replacement::settle(folder)?;
        let path = folder.join(summary::NAME);
        let text =
            std::fs::read(&path).map_err(|source| Error::Reading { path: path.clone(), source })?;
        let damaged =
            |cause: serde_json::Error| Error::Damaged { path: path.clone(), source: cause.into() };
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

    /// Whether it holds its gauges' predictions from each other. Folders of release 0.1.0 do not.
    pub fn has_left_out(&self) -> bool {
        self.file(left_out::NAME).is_some()
    }

    /// The polygons of its regions, if it was made with any.
    pub fn regions(&self) -> Result<Option<StoredRegions>, Error> {
        self.file(REGION_OUTLINES).map(|path| StoredRegions::read(&path)).transpose()
    }

    /// Reads as much of the map as `sites` need: its rasters only about `places`, in longitude and
    /// latitude. `attribute_names` are the sites' own columns.
    pub fn read(
        &self,
        sites: &[Gauge],
        places: &[Coord],
        attribute_names: &[String],
    ) -> Result<RegionalMap, Error> {
        let map = &self.summary.content;
        let left_out = self
            .file(left_out::NAME)
            .map(|path| LeftOutTable::read(&path))
            .transpose()?
            .unwrap_or_default();
        let raster = |name| self.file(name).map(|path| read_around(&path, places)).transpose();
        let equations: Option<Vec<_>> =
            map.fits.iter().map(|fit| SiteEquation::of(fit, attribute_names)).collect();
        let source = match (raster(SKEW_RASTER)?, equations) {
            (Some(skew), _) => SkewSource::Rasters { skew, errors: raster(MSE_RASTER)? },
            (None, Some(equations)) => SkewSource::Equations(equations),
            (None, None) if sites.iter().any(|site| left_out.find(site).is_some()) => {
                SkewSource::None
            }
            (None, None) => return Err(Error::NoSurface(self.path.clone())),
        };
        let gauges = match self.file("stations.geojson") {
            Some(layer) if !self.has_left_out() => places_in_layer(&layer),
            _ => left_out.places(),
        };
        let support = Support::of(&gauges, &map.fits, attribute_names);
        Ok(RegionalMap { source, mse: map.regional_mse, left_out, support, is_given: false })
    }

    fn file(&self, name: &str) -> Option<PathBuf> {
        self.summary.files.iter().any(|file| file == name).then(|| self.path.join(name))
    }
}
