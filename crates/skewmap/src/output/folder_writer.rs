//! The steps that every map folder goes through: layers, project, picture, settings, summary.

use std::path::PathBuf;

use geo::Rect;
use skewmap_folder::{Content, Draft};
use skewmap_gis::qgis::Style;
use skewmap_gis::{Crs, Features};
use skewmap_report::{LineKind, MapPicture, Shapes};

use super::backdrop::Backdrop;
use super::backdrop_layers;
use super::layers::{ContourLayers, LayerWriter};
use super::legend::Legend;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::options::{Command, Record};
use crate::settings::{OutputKind, Settings};

pub(super) const SETTINGS: &str = "settings.toml";

const DEFAULT_DPI: u32 = 200;

/// What a map shows, from its top layer down.
pub(crate) struct MapContent<'a> {
    pub(crate) title: &'a str,
    pub(crate) subtitle: &'a str,
    pub(crate) crs: Option<&'a Crs>,
    pub(crate) extent: Rect,
    pub(crate) backdrop: Option<&'a Backdrop>,
    /// With their style and title.
    pub(crate) stations: Option<(Features<'a>, Style, &'a str)>,
    /// With whether they are outlined.
    pub(crate) regions: Option<(Features<'a>, bool)>,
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
        let picture = content.picture.filter(|_| self.settings.output.wants(OutputKind::Picture));
        let dpi = self.settings.figure.dpi.unwrap_or(DEFAULT_DPI);
        let (mut pictures, mut files) = (None, None);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| pictures = picture.map(|picture| render(picture, dpi)));
            scope.spawn(|_| files = Some(more_files()));
            self.write_layers(content)
        })?;
        for (name, bytes) in pictures.transpose()?.into_iter().flatten() {
            // A layout exported from QGIS may well be called map.pdf.
            if name != "map.png" && self.draft.is_taken(name) {
                self.log
                    .note(format!("{name} is not written, because a file of yours has that name"));
            } else {
                self.draft.write(name, bytes)?;
            }
        }
        for (name, text) in files.transpose()?.into_iter().flatten() {
            self.draft.write(&name, text)?;
        }
        Ok(())
    }

    fn write_layers(&mut self, content: MapContent) -> Result<()> {
        let output = &self.settings.output;
        if output.wants(OutputKind::Project) && self.draft.is_taken(backdrop_layers::FILE) {
            self.log.note(format!(
                "the project has no base map, because a file of yours is called {}",
                backdrop_layers::FILE
            ));
        }
        let mut layers = LayerWriter::new(&mut self.draft, output, content.crs);
        if let Some((stations, style, title)) = content.stations {
            self.log.progress("writing the stations", 0, 1);
            layers.add_vector(stations, style, title, 9)?;
        }
        if let Some((regions, is_outlined)) = content.regions {
            let pen = LineKind::Region.pen();
            let style =
                Style::captioned_areas(pen.colour, if is_outlined { pen.millimetres } else { 0.0 });
            layers.add_vector(regions, style, "Regions", 9)?;
            if !is_outlined {
                layers.leave_out_of_legend();
            }
        }
        if let Some(contours) = &content.contours
            && output.wants_contours()
        {
            layers.add_contours(contours, self.log)?;
        }
        for (id, legend) in content.rasters {
            layers.add_raster(id, legend)?;
        }
        layers.finish(content.title, content.subtitle, content.extent, content.backdrop)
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

fn render(picture: &MapPicture, dpi: u32) -> Result<[(&'static str, Vec<u8>); 3]> {
    let svg = picture.to_svg();
    let shapes = Shapes::of(&svg)?;
    let (png, pdf) = rayon::join(|| shapes.to_png(dpi), || shapes.to_pdf(&picture.title));
    Ok([("map.png", png?), ("map.svg", svg.as_str().into()), ("map.pdf", pdf)])
}
