//! The steps that every map folder goes through: layers, project, picture, settings, summary.

use std::path::PathBuf;

use geo::Rect;
use skewmap_folder::{Content, Draft};
use skewmap_gis::qgis::Style;
use skewmap_gis::{Crs, Features};
use skewmap_report::{MapPicture, render_png};

use super::layers::{ContourLayers, LayerWriter};
use super::legend::Legend;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::options::{Command, Record};
use crate::settings::{OutputKind, Settings};

pub(super) const SETTINGS: &str = "settings.toml";

/// What a map shows, from its top layer down.
pub(crate) struct MapContent<'a> {
    pub(crate) title: &'a str,
    pub(crate) subtitle: &'a str,
    pub(crate) crs: Option<&'a Crs>,
    pub(crate) extent: Rect,
    pub(crate) stations: Option<Features<'a>>,
    pub(crate) contours: Option<ContourLayers<'a>>,
    /// The names, without `.tif`, of rasters that have been written.
    pub(crate) rasters: Vec<(&'static str, &'a Legend)>,
    pub(crate) picture: Option<&'a MapPicture>,
}

/// A folder being written. Dropping it leaves the folder as it was.
pub(crate) struct FolderWriter<'a> {
    pub(super) draft: Draft,
    command: Command,
    pub(super) settings: &'a Settings,
    pub(super) log: &'a Log<'a>,
}

impl<'a> FolderWriter<'a> {
    /// Fails at once if the folder cannot be written.
    pub(crate) fn begin(
        command: Command,
        settings: &'a Settings,
        log: &'a Log<'a>,
    ) -> Result<Self> {
        let folder = settings
            .output
            .folder
            .as_deref()
            .ok_or_else(|| Error::usage("--out DIR is needed: the folder to write"))?;
        Ok(Self { draft: Draft::begin(folder)?, command, settings, log })
    }

    pub(super) fn record(&self) -> Record {
        Record::of(self.command, self.settings)
    }

    /// Refuses to go on if one of `inputs`, or a file that the settings name, would be replaced.
    pub(crate) fn spare(&self, inputs: &[PathBuf]) -> Result<()> {
        self.draft.spare(inputs)?;
        Ok(self.draft.spare(&self.record().paths())?)
    }

    /// Writes those parts of the map that are wanted. `more_files` runs while the picture is rendered.
    pub(crate) fn draw(
        &mut self,
        content: MapContent,
        more_files: impl FnOnce() -> Result<Vec<(String, String)>> + Send,
    ) -> Result<()> {
        let output = &self.settings.output;
        let mut layers = LayerWriter::new(&mut self.draft, output, content.crs);
        if let Some(stations) = content.stations {
            self.log.progress("writing the stations", 0, 1);
            layers.add_vector(stations, Style::stations(), "Stations", 9)?;
        }
        if let Some(contours) = &content.contours
            && output.wants_contours()
        {
            layers.add_contours(contours, self.log)?;
        }
        for (id, legend) in content.rasters {
            layers.add_raster(id, legend)?;
        }
        layers.finish(content.title, content.subtitle, content.extent)?;

        let picture = if output.wants(OutputKind::Picture) { content.picture } else { None };
        let (png, files) =
            rayon::join(|| picture.map(|picture| render_png(&picture.to_svg())), more_files);
        if let Some(png) = png {
            self.draft.write("map.png", png?)?;
        }
        for (name, text) in files? {
            self.draft.write(&name, text)?;
        }
        Ok(())
    }

    /// Adds the two files that every folder has, and commits it. Returns a line that says what it holds.
    pub(crate) fn finish(mut self, summary: Content) -> Result<String> {
        let settings = self.record().to_toml(self.draft.folder(), SETTINGS);
        self.draft.write(SETTINGS, settings)?;
        self.draft.write_summary(self.command.name(), summary)?;
        let mut names = self.draft.names().to_vec();
        names.retain(|name| !name.ends_with(".qml") && !name.contains('/'));
        names.sort();
        let line = format!("Wrote {}: {}", self.draft.folder().display(), names.join(", "));
        for (name, copy) in self.draft.commit()? {
            self.log.note(format!("{name} had been edited, and is kept as {}", copy.display()));
        }
        Ok(line)
    }
}
