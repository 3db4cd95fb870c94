//! `figure-data.json`: all that the pictures, the report and the project show, beyond the summary.
//!
//! Nothing in it depends on the style. Places are in the grid's coordinates. A field that is added
//! needs a default, so that older files still open.

mod findings;
pub(crate) mod form;
mod own_layers;
mod side_map;

use std::borrow::Cow;
use std::path::Path;

pub use findings::{
    ListedStations, MOST_STATIONS, StoredFindings, StoredInfluence, StoredInput, StoredRecord,
    StoredSample, StoredStation, StoredStorms, StoredWords,
};
use geo::{Coord, LineString, MultiPolygon, Rect};
pub use own_layers::{StoredEditedLines, StoredOverlay};
use serde::{Deserialize, Serialize};
pub use side_map::StoredSideMap;
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Reprojection};
use skewmap_ground::{Boundary, CutSurface, FarArea, Part, Polygons};
use skewmap_isolines::{Classes, Levels, Raster, coarsen};

use crate::{Draft, Error};

pub(crate) const NAME: &str = "figure-data.json";

/// Finer cells would not show in a picture.
pub const PICTURE_SIDE: usize = 900;
/// The report reads rasters this coarse where the folder has no others.
const PROBE_SIDE: usize = 200;
/// So many stations tell whether a map's stations are at sea.
const SAMPLED_PLACES: usize = 2_000;

/// The whole file.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct FigureData {
    /// The text of `settings.toml` as skewmap wrote it, whatever has been done to that file since.
    pub settings: String,
    /// What is mapped, unless the style names it.
    pub value_name: String,
    /// Those of the run, without the ones that drawing gives.
    pub warnings: Vec<String>,
    /// None if the stations have no places.
    pub ground: Option<StoredGround>,
    /// None for a model that cannot be drawn.
    pub surface: Option<StoredSurface>,
    /// The user's own layers.
    pub overlays: Vec<StoredOverlay>,
    /// Those that are drawn in place of the surface's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edited_lines: Option<StoredEditedLines>,
    /// The kriged map that a study set aside for a constant.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pattern: Option<StoredSideMap>,
    /// Those of a study of floods.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floods: Option<StoredFloodFigures>,
    /// Blank for the contours of a raster.
    pub findings: StoredFindings,
}

/// What is drawn of the 100-year flood.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredFloodFigures {
    /// That of a basin of one size; None if it is the same everywhere.
    pub map: Option<StoredSideMap>,
    /// Whether that map does without the model's covariates, for want of their rasters.
    pub is_without_covariates: bool,
    /// Its logarithm at each of an even sample of the gauges: from the others, and from its own record.
    pub predicted_and_observed: Vec<(f64, f64)>,
}

/// Where the map lies.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredGround {
    /// None for plain x and y.
    #[serde(with = "form")]
    pub crs: Option<Crs>,
    /// The grid's.
    #[serde(with = "form")]
    pub extent: Rect,
    /// What it is clipped to.
    pub boundary: Option<StoredBoundary>,
    /// What the boundary and the mask leave.
    #[serde(with = "form")]
    pub area: Option<MultiPolygon>,
    /// None if all of it is near stations.
    #[serde(with = "form")]
    pub far: Option<FarArea>,
    /// Those that are drawn.
    pub regions: Vec<StoredOutline>,
    /// What its lines stop at.
    #[serde(default, with = "form")]
    pub barriers: Vec<LineString>,
    /// An even sample of the stations that are used.
    #[serde(with = "form")]
    pub places: Vec<Coord>,
}

impl StoredGround {
    /// With no mask, regions, barriers or far area.
    pub fn new(
        crs: Option<&Crs>,
        extent: Rect,
        boundary: Option<&Boundary>,
        stations: &[Coord],
    ) -> Self {
        let step = stations.len().div_ceil(SAMPLED_PLACES).max(1);
        Self {
            crs: crs.cloned(),
            extent,
            boundary: boundary.map(|boundary| StoredBoundary {
                polygons: boundary.polygons.clone(),
                inner_borders: boundary.inner_borders.clone(),
                is_named: boundary.name.is_some(),
            }),
            area: None,
            far: None,
            regions: Vec::new(),
            barriers: Vec::new(),
            places: stations.iter().copied().step_by(step).collect(),
        }
    }
}

/// A boundary as it is drawn.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredBoundary {
    /// Its area.
    #[serde(with = "form")]
    pub polygons: MultiPolygon,
    /// The edges that two of its polygons share.
    #[serde(with = "form")]
    pub inner_borders: Vec<LineString>,
    /// Whether it comes from the base map.
    pub is_named: bool,
}

/// A region, before it is clipped.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredOutline {
    /// Its name.
    pub name: String,
    /// Its area.
    #[serde(with = "form")]
    pub polygons: MultiPolygon,
}

/// The mapped values.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredSurface {
    /// The least and greatest values within the boundary.
    pub range: (f32, f32),
    /// The same, with the cells beyond it that lines are traced through.
    pub traced_range: (f32, f32),
    /// The edges of its bands.
    #[serde(with = "form")]
    pub classes: Classes,
    /// The side of a square as large as one of the grid's cells.
    pub cell: f64,
    /// Whether it is flat within each region or quadrangle, and so may well have no lines.
    pub is_stepped: bool,
    /// What clips its parts and its error.
    #[serde(with = "form")]
    pub clips: Vec<Polygons>,
    /// At most [`PICTURE_SIDE`] cells wide. Empty where the folder's own layers are drawn instead.
    #[serde(with = "form")]
    pub parts: Vec<Part<'static>>,
    /// Whether those have fewer cells than the grid.
    pub is_coarse: bool,
    /// For the report's pointer.
    #[serde(with = "form")]
    pub probe: Option<Raster>,
    /// The means to be written on the map.
    pub quadrangles: Vec<StoredQuadrangle>,
    /// None where it is the same everywhere.
    pub error: Option<StoredErrorSurface>,
    /// The system of its cells, if that is not the map's.
    #[serde(default, with = "form")]
    pub cells_crs: Option<Crs>,
    /// The width and height, in the cells' coordinates, below which a ring is dropped.
    #[serde(default)]
    pub least_ring: [f64; 2],
    /// Whether its lines are rounded.
    #[serde(default)]
    pub is_rounded: bool,
}

impl StoredSurface {
    /// Its classes alone, which is all that a layer's style needs.
    pub fn new(
        range: (f32, f32),
        traced_range: (f32, f32),
        levels: &Levels,
        cell: f64,
    ) -> Result<Self, skewmap_isolines::Error> {
        Ok(Self {
            range,
            traced_range,
            classes: Classes::covering(levels, traced_range.0, traced_range.1)?,
            cell,
            is_stepped: false,
            clips: Vec::new(),
            parts: Vec::new(),
            is_coarse: false,
            probe: None,
            quadrangles: Vec::new(),
            error: None,
            cells_crs: None,
            least_ring: [0.0; 2],
            is_rounded: false,
        })
    }

    /// Keeps the cells that a picture is traced from.
    pub fn keep_for_pictures(&mut self, cut: CutSurface) {
        let is_coarser = |part: &Part| {
            let [_, a, b, _, c, d] = part.raster.geotransform();
            (a * d - b * c).abs().sqrt() > 1.5 * self.cell
        };
        self.is_coarse = cut.parts.iter().any(is_coarser);
        let CutSurface { clips, parts } = cut.into_owned();
        self.clips = clips;
        self.parts = parts;
    }

    /// Keeps the cells that the report's pointer reads.
    pub fn keep_for_pointer(&mut self, raster: &Raster) {
        self.probe = Some(coarsen(raster, PROBE_SIDE));
    }

    /// Those of its pictures.
    pub fn cut(&self) -> CutSurface<'_> {
        let mut parts = Vec::new();
        for part in &self.parts {
            parts.push(Part { raster: Cow::Borrowed(&*part.raster), clip: part.clip.clone() });
        }
        CutSurface { clips: self.clips.clone(), parts }
    }
}

/// A quadrangle's label.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredQuadrangle {
    /// Its middle.
    #[serde(with = "form")]
    pub at: Coord,
    /// The mean of its stations.
    pub mean: f64,
    /// Their number.
    pub stations: usize,
}

impl StoredQuadrangle {
    /// Places each south-west corner, with its count of stations and their mean. Empty for plain x and y.
    pub fn all_on(
        ground: &StoredGround,
        quadrangles: &[(i32, i32, usize, f64)],
    ) -> Result<Vec<Self>, Error> {
        let mut placed = Vec::new();
        let Some(crs) = ground.crs.as_ref().filter(|_| !quadrangles.is_empty()) else {
            return Ok(placed);
        };
        let way = Reprojection::new(&Crs::wgs84()?, crs)?;
        for &(west, south, stations, mean) in quadrangles {
            let middle = Coord { x: f64::from(west) + 0.5, y: f64::from(south) + 0.5 };
            let Some(mut at) = way.point(middle) else { continue };
            if crs.is_geographic() {
                at.x = longitude_near(at.x, ground.extent.center().x);
            }
            placed.push(Self { at, mean, stations });
        }
        Ok(placed)
    }
}

/// The variance of prediction.
#[derive(Debug, Serialize, Deserialize)]
pub struct StoredErrorSurface {
    /// Its least and greatest values.
    pub range: (f32, f32),
    /// Those of the equivalent years, if the map has any.
    pub years_range: Option<(f32, f32)>,
    /// Those of the standard error, if the map has a raster of it.
    #[serde(default)]
    pub std_error_range: Option<(f32, f32)>,
    /// For its picture.
    #[serde(with = "form")]
    pub cells: Raster,
    /// For the report's pointer.
    #[serde(with = "form")]
    pub probe: Raster,
}

impl StoredErrorSurface {
    /// None if no cell has a value.
    pub fn of(raster: &Raster) -> Option<Self> {
        Some(Self {
            range: raster.range()?,
            years_range: None,
            std_error_range: None,
            cells: coarsen(raster, PICTURE_SIDE),
            probe: coarsen(raster, PROBE_SIDE),
        })
    }
}

impl FigureData {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let text = std::fs::read(path).map_err(|cause| Error::damaged(path, cause))?;
        serde_json::from_slice(&text).map_err(|cause| Error::damaged(path, cause))
    }

    /// The file's content.
    pub fn to_json(&self) -> Vec<u8> {
        serde_json::to_vec(self).expect("every key is text")
    }
}

impl Draft {
    /// Writes what [`FigureData::to_json`] gives.
    pub fn write_figure_data(&mut self, json: &[u8]) -> Result<(), Error> {
        self.write(NAME, json)
    }
}
