//! The steps that every new map folder goes through: figure, settings, summary.

use std::path::PathBuf;

use skewmap_figure::{NewLayers, Subject, Wanted};
use skewmap_folder::{Content, Draft, FigureData, LAYOUT, SETTINGS, StoredMap, stored_value};

use super::figure;
use crate::command::Command;
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::options::Record;
use crate::polygons::input_crs;
use crate::settings::{OutputKind, Settings, VectorFormat};

/// A folder being written. Dropping it leaves the folder as it was.
pub(crate) struct FolderWriter<'a> {
    pub(super) draft: Draft,
    command: Command,
    pub(super) settings: &'a Settings,
    pub(super) log: &'a Log<'a>,
    /// The options that `settings.toml` has otherwise than they were given.
    changed: toml::Table,
}

impl<'a> FolderWriter<'a> {
    /// Fails at once if the folder cannot be written.
    pub(crate) fn begin(
        command: Command,
        settings: &'a Settings,
        log: &'a Log<'a>,
    ) -> Result<Self> {
        let Some(folder) = &settings.output.folder else {
            return Err(Error::usage("--out DIR is needed: the folder to write"));
        };
        Ok(Self {
            draft: Draft::begin(folder)?,
            command,
            settings,
            log,
            changed: toml::Table::new(),
        })
    }

    pub(super) fn record(&self) -> Record {
        Record::of(self.command, self.settings)
    }

    /// Refuses to go on if one of `inputs`, or a file that the settings name, would be replaced.
    pub(crate) fn spare(&self, inputs: &[PathBuf]) -> Result<()> {
        self.draft.spare(inputs)?;
        // The folder's layout is written again as it was read.
        let mut named = self.record().paths();
        named.retain(|path| Some(path) != self.settings.input.reading.layout.as_ref());
        Ok(self.draft.spare(&named)?)
    }

    /// Keeps what is needed to read the same stations again: the layout, and lasting ids.
    pub(super) fn remember(&mut self, gauges: &Gauges) -> Result<()> {
        self.changed.insert(
            "exclude".into(),
            gauges.excluded_as.iter().map(|id| stored_value(id)).collect::<Vec<_>>().into(),
        );
        let Some((path, text)) =
            self.settings.input.reading.layout.as_ref().zip(gauges.layout.as_ref())
        else {
            return Ok(());
        };
        let own = self.draft.folder().join(LAYOUT).canonicalize().ok();
        let is_the_users_here = self.draft.is_taken(LAYOUT) && own == path.canonicalize().ok();
        if !is_the_users_here {
            self.draft.write(LAYOUT, text)?;
        }
        self.changed.insert("layout".into(), LAYOUT.into());
        Ok(())
    }

    /// Which layers are wanted and in what format, without their content.
    pub(crate) fn new_layers<'b>(&self) -> NewLayers<'b> {
        let output = &self.settings.output;
        NewLayers {
            are_packaged: output.format == VectorFormat::GeoPackage,
            lines: output.wants(OutputKind::Isolines),
            bands: output.wants(OutputKind::Bands),
            pattern: output.wants(OutputKind::Isolines),
            floods: output.wants(OutputKind::Isolines),
            ..NewLayers::default()
        }
    }

    /// Adds the settings, the overlays and the warnings to `data`, and draws the folder from them.
    pub(crate) fn draw(
        &mut self,
        map: Option<&StoredMap>,
        mut data: FigureData,
        wanted: Wanted,
        layers: NewLayers,
    ) -> Result<()> {
        let settings = self.settings;
        data.settings = self.record().to_toml(self.draft.folder(), SETTINGS, &self.changed);
        data.warnings = self.log.warnings();
        let style = settings.figure_style();
        if let Some(ground) = data.ground.as_ref().filter(|_| wanted.any()) {
            for path in &settings.figure.overlays {
                data.overlays.push(figure::read_overlay(
                    path,
                    &style,
                    input_crs(settings)?.as_ref(),
                    ground,
                )?);
            }
        }
        let version = env!("CARGO_PKG_VERSION");
        let subject = Subject { map, data: &data, traced: None, version, style: &style };
        figure::draw(subject, wanted, layers, settings, &mut self.draft, self.log)?;
        Ok(self.draft.write(SETTINGS, &data.settings)?)
    }

    /// Adds the summary, and commits. Returns a line that says what the folder holds.
    pub(crate) fn finish(mut self, summary: Content) -> Result<String> {
        self.draft.write_summary(self.command.name(), summary)?;
        let line =
            format!("Wrote {}: {}", self.draft.folder().display(), main_files(self.draft.names()));
        commit(self.draft, self.log)?;
        Ok(line)
    }
}

/// Says what becomes of the files that were there.
pub(crate) fn commit(draft: Draft, log: &Log) -> Result<()> {
    let done = draft.commit()?;
    for (name, copy) in done.edited {
        log.note(format!("{name} had been edited, and is kept as {}", copy.display()));
    }
    for (name, copy) in done.kept {
        log.note(format!(
            "the earlier {name} shows more than the folder stores, and is kept as {}",
            copy.display()
        ));
    }
    let removed = main_files(&done.removed);
    if !removed.is_empty() {
        log.note(format!("removed from the folder, since this run does not make them: {removed}"));
    }
    Ok(())
}

/// Without the styles and the report's figures.
fn main_files(names: &[String]) -> String {
    let mut names = names.to_vec();
    names.retain(|name| !name.ends_with(".qml") && !name.contains('/'));
    names.sort();
    names.join(", ")
}
