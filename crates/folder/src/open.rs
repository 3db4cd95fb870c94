//! Opens a map folder of any version up to this one.

use std::path::{Path, PathBuf};

use geo::Coord;
use skewmap_study::{Gauge, Term};

use crate::check::{Fault, FaultKind, fault_of};
use crate::equation::SiteEquation;
use crate::left_out::{self, LeftOutTable};
use crate::model_at_sites::SiteModel;
use crate::regions::{REGION_OUTLINES, StoredRegions};
use crate::sampling::{SkewSource, read_around};
use crate::summary::{self, Heading};
use crate::support::{Support, gauges_in_layer};
use crate::{
    Error, FORMAT_VERSION, FolderFloods, MSE_RASTER, RegionalMap, SKEW_RASTER, StoredMap,
    StoredModel, StoredSummary, flood_model, manifest, model, replacement,
};

const STATIONS: &str = "stations.geojson";

/// A folder made by `map` or `study`.
#[derive(Debug)]
pub struct MapFolder {
    path: PathBuf,
    /// Its `summary.json`.
    pub summary: StoredSummary<StoredMap>,
    /// Changes that leave it fit for use.
    pub changes: Vec<Fault>,
}

/// The text of a summary that this release can read, and whether it is that of a map.
pub(crate) fn read_summary(folder: &Path) -> Result<(Vec<u8>, bool), Error> {
    replacement::settle(folder)?;
    let path = folder.join(summary::NAME);
    let text =
        std::fs::read(&path).map_err(|source| Error::Reading { path: path.clone(), source })?;
    let heading: Heading =
        serde_json::from_slice(&text).map_err(|cause| Error::damaged(&path, cause))?;
    match heading.format_version {
        Some(version) if version > FORMAT_VERSION => Err(Error::Newer { path, version }),
        Some(_) => Ok((text, heading.method.is_some())),
        None => Err(Error::NotAMap(path)),
    }
}

impl MapFolder {
    /// Reads the summary, and fails if a file that gives a site its skew is damaged or changed.
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(summary::NAME);
        let (text, true) = read_summary(folder)? else { return Err(Error::NotAMap(path)) };
        let summary =
            serde_json::from_slice(&text).map_err(|cause| Error::damaged(&path, cause))?;
        let mut this = Self { path: folder.to_owned(), summary, changes: Vec::new() };

        let manifest = manifest::of_folder(folder);
        let mut grave = Vec::new();
        for name in [
            summary::NAME,
            SKEW_RASTER,
            MSE_RASTER,
            left_out::NAME,
            model::NAME,
            flood_model::NAME,
            REGION_OUTLINES,
        ] {
            if this.file(name).is_none() && name != summary::NAME {
                continue;
            }
            match fault_of(folder, name, &manifest, Some(&this.summary.content)) {
                Some(fault) if fault.kind == FaultKind::Resaved => this.changes.push(fault),
                fault => grave.extend(fault),
            }
        }
        // Without that table, the layer says only where the gauges are.
        if !this.has_left_out() && this.file(model::NAME).is_none() && this.file(STATIONS).is_some()
        {
            this.changes.extend(fault_of(folder, STATIONS, &manifest, None));
        }
        if grave.is_empty() { Ok(this) } else { Err(Error::Unsound(grave)) }
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The columns that its covariates need of a site.
    pub fn covariate_columns(&self) -> Vec<String> {
        let map = &self.summary.content;
        let of_floods = map.floods.iter().flat_map(|floods| &floods.covariates);
        let terms = map.fits.iter().flat_map(|fit| &fit.covariates).chain(of_floods);
        terms.map(|term| Term::parse(term).column).collect()
    }

    /// Its model of floods, if the study made one.
    pub fn floods(&self) -> Result<Option<FolderFloods>, Error> {
        self.file(flood_model::NAME).map(|path| FolderFloods::read(&path)).transpose()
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
    /// latitude or in plain x and y. `attribute_names` are the sites' own columns.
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
        let mut worked = Vec::new();
        // A skew is read from the raster, as other programs will read it, unless barriers cut its cells.
        if let Some((path, model)) = self.model()?
            && (!map.is_skew() || !model.barriers.is_empty())
        {
            worked = SiteModel::new(&path, &model, map)?.at(sites, attribute_names)?;
        }
        let is_plain = map.grid.is_plain();
        let raster =
            |name| self.file(name).map(|path| read_around(&path, places, is_plain)).transpose();
        let equations: Option<Vec<_>> =
            map.fits.iter().map(|fit| SiteEquation::of(fit, attribute_names)).collect();
        let source = match (raster(SKEW_RASTER)?, equations) {
            (Some(skew), _) => SkewSource::Rasters { skew, errors: raster(MSE_RASTER)? },
            (None, Some(equations)) => SkewSource::Equations(equations),
            (None, None)
                if !worked.is_empty() || sites.iter().any(|site| left_out.find(site).is_some()) =>
            {
                SkewSource::None
            }
            (None, None) => return Err(Error::NoSurface(self.path.clone())),
        };
        let gauges = match self.file(STATIONS) {
            Some(layer) if !self.has_left_out() && worked.is_empty() => {
                gauges_in_layer(&layer).iter().filter_map(|gauge| gauge.place).collect()
            }
            _ => left_out.places(),
        };
        let has_areas = sites.iter().any(|site| site.station.details().area_km2.is_some());
        let areas = if has_areas { self.area_range() } else { None };
        let support = Support::of(&gauges, areas, &map.fits, attribute_names);
        let scale = map.value_scale();
        Ok(RegionalMap {
            source,
            worked,
            scale,
            mse: map.regional_mse,
            left_out,
            support,
            is_plain,
            is_given: false,
        })
    }

    /// With its path. None if the folder holds no stations to work it out from.
    pub(crate) fn model(&self) -> Result<Option<(PathBuf, StoredModel)>, Error> {
        let Some(path) = self.file(model::NAME) else { return Ok(None) };
        let model = StoredModel::read(&path)?;
        Ok((!model.parts.is_empty()).then_some((path, model)))
    }

    /// The least and the greatest area of its gauges. Before 0.1.2 only the layer of stations had them.
    fn area_range(&self) -> Option<[f64; 2]> {
        let map = &self.summary.content;
        if map.stations_at_centroid.is_some() {
            return map.area_range_km2;
        }
        let gauges = gauges_in_layer(&self.file(STATIONS)?);
        StoredMap::range_of(gauges.iter().filter_map(|gauge| gauge.area_km2))
    }

    fn file(&self, name: &str) -> Option<PathBuf> {
        self.summary.files.iter().any(|file| file == name).then(|| self.path.join(name))
    }
}
