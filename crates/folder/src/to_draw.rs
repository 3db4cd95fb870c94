//! A folder of any release, opened to be drawn again.

use std::path::{Path, PathBuf};

use skewmap_ground::{CutSurface, Polygons, Traced};
use skewmap_isolines::{Levels, coarsen};

use crate::check::{Fault, FaultKind, fault_of};
use crate::layers::OwnLayers;
use crate::open::read_summary;
use crate::stored_cells::{Sources, read_raster};
use crate::{
    Draft, Error, FigureData, PICTURE_SIDE, SETTINGS, SKEW_RASTER, StoredContours, StoredMap,
    StoredSummary, figure_data, manifest, recovery, summary,
};

/// What `map`, `study` or `contour` stored.
#[derive(Debug)]
pub struct FolderToDraw {
    path: PathBuf,
    /// The files that can be read as its own.
    sound_files: Vec<String>,
    /// Those that it should have.
    listed_files: Vec<String>,
    /// The release that made it.
    pub version: String,
    /// The command that made it.
    pub command: String,
    /// None for the contours of a raster.
    pub map: Option<StoredMap>,
    contours: Option<StoredContours>,
    /// None until [`Self::recover`] for a folder that stores none.
    pub data: Option<FigureData>,
    /// Its rasters, layers and tables that are not as they were written.
    pub faults: Vec<Fault>,
}

#[derive(serde::Deserialize)]
struct NoContent {}

impl FolderToDraw {
    /// Checks every file, and fails if the summary or the figure's data have been changed. The draft
    /// keeps all that the folder has.
    pub fn open(folder: &Path) -> Result<(Self, Draft), Error> {
        read_summary(folder)?;
        let mut draft = Draft::amend(folder)?;
        let (text, is_map) = read_summary(folder)?;
        let damaged = |cause| Error::damaged(&folder.join(summary::NAME), cause);
        let heading: StoredSummary<NoContent> = serde_json::from_slice(&text).map_err(damaged)?;
        let mut this = Self {
            path: folder.to_owned(),
            sound_files: Vec::new(),
            listed_files: heading.files.clone(),
            version: heading.version,
            command: heading.command,
            map: None,
            contours: None,
            data: None,
            faults: Vec::new(),
        };
        if is_map {
            this.map = Some(serde_json::from_slice(&text).map_err(damaged)?);
        } else {
            this.contours = Some(serde_json::from_slice(&text).map_err(damaged)?);
        }
        this.check(&heading.files)?;
        draft.unsound = heading.files.into_iter().filter(|name| !this.has(name)).collect();
        if this.has(figure_data::NAME) {
            this.data = Some(FigureData::read(&folder.join(figure_data::NAME))?);
        }
        Ok((this, draft))
    }

    fn check(&mut self, listed: &[String]) -> Result<(), Error> {
        let manifest = manifest::of_folder(&self.path);
        for name in
            listed.iter().filter(|name| manifest.contains_key(*name) || *name == summary::NAME)
        {
            let Some(fault) = fault_of(&self.path, name, &manifest, self.map.as_ref()) else {
                self.sound_files.push(name.clone());
                continue;
            };
            let is_needed = name == summary::NAME || name == figure_data::NAME;
            if is_needed && fault.kind != FaultKind::Missing {
                return Err(Error::Unsound(vec![fault]));
            }
            if matches!(fault.kind, FaultKind::Changed | FaultKind::Resaved) {
                self.sound_files.push(name.clone());
            }
            // All else is drawn anew, or is there to be edited.
            let endings = [".tif", ".geojson", ".csv", ".json", crate::PACKAGE];
            if endings.iter().any(|ending| name.ends_with(ending)) {
                self.faults.push(fault);
            }
        }
        Ok(())
    }

    /// Whether it lists a file, which is there.
    pub fn has(&self, name: &str) -> bool {
        self.sound_files.iter().any(|file| file == name)
    }

    /// Whether it lists a file, even one that is gone.
    pub fn lists(&self, name: &str) -> bool {
        self.listed_files.iter().any(|file| file == name)
    }

    /// Its settings file, if that is there.
    pub fn settings_path(&self) -> Option<PathBuf> {
        self.has(SETTINGS).then(|| self.path.join(SETTINGS))
    }

    /// The figure's data as far as its other files give them. `settings` is the text of its
    /// settings, and `levels` are theirs.
    pub fn recover(&self, settings: &str, levels: &Levels) -> Result<FigureData, Error> {
        let sources = self.sources(settings);
        let mut data = match (&self.map, &self.contours) {
            (Some(map), _) => recovery::of_map(&sources, map, levels)?,
            (None, Some(contours)) => recovery::of_contours(&sources, contours)?,
            (None, None) => FigureData::default(),
        };
        data.settings = settings.to_owned();
        Ok(data)
    }

    /// Where `data` have no cells for the picture, this gives them those of the raster, or returns
    /// the folder's own lines and bands to be drawn as they are.
    pub fn complete(&self, data: &mut FigureData) -> Result<Option<Traced>, Error> {
        let Some((ground, surface)) = data.ground.as_ref().zip(data.surface.as_ref()) else {
            return Ok(None);
        };
        if !surface.parts.is_empty() {
            return Ok(None);
        }
        let layers = OwnLayers::read(&self.path, &self.sound_files)?;
        let has_both = layers.has("isolines") && layers.has("bands");
        if !has_both && self.has(SKEW_RASTER) {
            self.cells_to_trace(data)?;
            return Ok(None);
        }
        let plane = ground.crs.as_ref().map(|crs| (crs, ground.extent.center().x));
        (layers.has("isolines") || layers.has("bands")).then(|| layers.traced(plane)).transpose()
    }

    /// The surface in the grid's own cells. `data` keep a coarser copy if they have none.
    pub fn cells_to_trace(&self, data: &mut FigureData) -> Result<CutSurface<'static>, Error> {
        let lacking = || Error::NoCells { path: self.path.clone(), command: self.command.clone() };
        let (Some(ground), Some(surface)) = (&data.ground, &mut data.surface) else {
            return Err(lacking());
        };
        if !surface.parts.is_empty() && !surface.is_coarse {
            return Ok(surface.cut().into_owned());
        }
        let sources = self.sources(&data.settings);
        let (Some(map), Some(raster)) = (&self.map, read_raster(sources.file(SKEW_RASTER))?) else {
            return Err(lacking());
        };
        let clips = surface.clips.clone();
        if surface.parts.is_empty() {
            let coarse = coarsen(&raster, PICTURE_SIDE);
            let mut clips = clips.clone();
            clips.push(Polygons { polygons: ground.extent.into(), crs: None });
            surface.keep_for_pictures(sources.cut(coarse, clips, map, ground, &data.findings)?);
        }
        sources.cut(raster, clips, map, ground, &data.findings)
    }

    fn sources(&self, settings: &str) -> Sources<'_> {
        let settings = settings.parse().unwrap_or_default();
        Sources { folder: &self.path, files: &self.sound_files, settings }
    }
}
