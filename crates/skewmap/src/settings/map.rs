//! What a map is made of, where it lies, and what is written of it.

use std::path::PathBuf;

use skewmap_figure::Wanted;
use skewmap_isolines::Levels;
use skewmap_study::Correlation;

use super::units::Length;

/// Regions, covariates, and how gauges depend on each other.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ModelSettings {
    /// Polygons that give the regions, in place of a `region` column.
    pub regions: Option<PathBuf>,
    /// The field that names them; None for `region`, `name`, or the first.
    pub regions_column: Option<String>,
    /// The layer of that file; None if it has only one of polygons.
    pub regions_layer: Option<String>,
    /// The fields and values that choose its features.
    pub regions_where: Vec<(String, String)>,
    /// What is done to a value column before it is gridded, and undone after.
    pub transform: Option<Transform>,
    /// What is added to the values before their logarithms are taken, so that zeros have one.
    pub log_offset: Option<f64>,
    /// The least and the greatest that an estimate of a value column may be.
    pub bounds: Option<(Option<f64>, Option<f64>)>,
    /// Terms to regress on: `NAME`, `log(NAME)`, `sqrt(NAME)`, `smooth(TERM)` or `NAME=VALUE`.
    pub covariates: Vec<String>,
    /// Covariates' names and rasters, without which a regression cannot be drawn.
    pub covariate_rasters: Vec<(String, PathBuf)>,
    /// The correlation of floods; None to fit it to the peaks.
    pub correlation: Option<Correlation>,
    /// What becomes of gauges with nested, alike basins.
    pub redundant: Redundant,
}

/// A change of scale that brings values nearer to normal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// The logarithm to base ten. The map then shows medians, and its errors are of the logarithms.
    Log,
}

/// Where a map is left without values.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Mask {
    /// Nowhere.
    #[default]
    None,
    /// Outside the stations' convex hull.
    Hull,
    /// Farther than this from every station.
    Beyond(Length),
}

/// What becomes of gauges with nested, alike basins.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Redundant {
    /// Bayesian regression alone drops them.
    #[default]
    Auto,
    /// Every method drops them.
    Drop,
    /// None does.
    Keep,
}

/// The map's coordinate system and cells.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct GridSettings {
    /// As in `EPSG:5070`; None for the stations'.
    pub crs: Option<String>,
    /// A cell's side; None for about 500 along the longer side.
    pub cell: Option<Length>,
    /// West, south, east and north, in the grid's own coordinates; None for the boundary's, or the stations'.
    pub extent: Option<[f64; 4]>,
    /// A raster whose system, extent and cells are taken, in place of the three above.
    pub like: Option<PathBuf>,
    /// Where the map is left without values.
    pub mask: Mask,
}

/// The map folder.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct OutputSettings {
    /// The folder to write; it must be given. An earlier map there is replaced. For
    /// [`draw`](crate::draw), the folder to draw again.
    pub folder: Option<PathBuf>,
    /// A file for the table of [`stations`](crate::stations) or [`apply`](crate::apply).
    pub csv: Option<PathBuf>,
    /// A file for the layouts that [`inspect`](crate::inspect) finds.
    pub layout: Option<PathBuf>,
    /// Polygons to clip the outputs to: a file, or else the name of a state or country.
    pub boundary: Option<PathBuf>,
    /// The layer of that file; None if it has only one of polygons.
    pub boundary_layer: Option<String>,
    /// The fields and values that choose its features.
    pub boundary_where: Vec<(String, String)>,
    /// The step between isolines; None for 0.1 of skew, or round levels of other values.
    pub interval: Option<f64>,
    /// The isolines' levels, in place of an interval.
    pub levels: Vec<f64>,
    /// Also map the chance that the true value is above this.
    pub exceed: Option<f64>,
    /// What to write; empty for all.
    pub kinds: Vec<OutputKind>,
    /// The format of the vector layers.
    pub format: VectorFormat,
    /// The heading of the picture, the report and the print layout.
    pub title: Option<String>,
}

/// A part of a map folder.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputKind {
    /// The GeoTIFF files.
    Raster,
    /// The layer of lines.
    Isolines,
    /// The layer of filled bands.
    Bands,
    /// The layer of stations.
    Stations,
    /// The map as a page, in PNG, SVG and PDF.
    Picture,
    /// The QGIS project.
    Project,
    /// The HTML report and its figures.
    Report,
}

/// How vector layers are stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum VectorFormat {
    /// A file for each, on WGS 84.
    #[default]
    GeoJson,
    /// One file, in the grid's coordinate system.
    GeoPackage,
}

impl OutputSettings {
    pub(crate) fn wants(&self, kind: OutputKind) -> bool {
        self.kinds.is_empty() || self.kinds.contains(&kind)
    }

    pub(crate) fn wanted(&self) -> Wanted {
        Wanted {
            picture: self.wants(OutputKind::Picture),
            report: self.wants(OutputKind::Report),
            project: self.wants(OutputKind::Project),
        }
    }

    pub(crate) fn wants_contours(&self) -> bool {
        self.wants(OutputKind::Isolines) || self.wants(OutputKind::Bands)
    }

    pub(crate) fn contour_levels(&self, usual: Levels) -> Levels {
        match self.interval {
            _ if !self.levels.is_empty() => Levels::Listed(self.levels.clone()),
            Some(step) => Levels::Interval(step),
            None => usual,
        }
    }
}
