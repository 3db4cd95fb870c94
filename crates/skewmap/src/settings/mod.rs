//! All that a command can be told, as types.

mod figure;
mod input;
mod map;
mod method;
mod record;
mod units;

use std::path::PathBuf;

pub use figure::{Basemap, DrawSettings, FigureSettings};
pub(crate) use input::NAMED_COLUMNS;
pub use input::{ColumnNames, InputSettings, KeptPeaks, ReadingSettings};
pub use map::{
    GridSettings, Mask, ModelSettings, OutputKind, OutputSettings, Redundant, Transform,
    VectorFormat,
};
pub use method::{MethodSettings, Neighbours, Smoothing};
pub use record::{Days, FlowRange, ForGauge, RecordExtension, RecordSettings};
use skewmap_ground::ElevationUnit;
use skewmap_hydro::{LonLat, SkewOption};
use skewmap_ingest::Season;
use skewmap_study::Adoption;
use skewmap_ungauged::FloodMethod;
pub(crate) use units::AREA_UNITS;
pub use units::{Area, Length, LengthUnit};

/// The settings of any command; each reads the groups that concern it. The defaults are the
/// command's, and the values are checked when it runs.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Station tables, peak files, PeakFQ files, GIS layers, or folders of them. For
    /// [`contour`](crate::contour), one raster.
    pub inputs: Vec<PathBuf>,
    /// How stations are read, and which count.
    pub input: InputSettings,
    /// The method of [`map`](crate::map).
    pub method: MethodSettings,
    /// Regions, covariates and correlation.
    pub model: ModelSettings,
    /// The map's cells.
    pub grid: GridSettings,
    /// The folder to write, and what goes into it.
    pub output: OutputSettings,
    /// How the map looks.
    pub figure: FigureSettings,
    /// What only [`study`](crate::study) needs.
    pub study: StudySettings,
    /// What only [`contour`](crate::contour) needs.
    pub contour: ContourSettings,
    /// What only [`draw`](crate::draw) needs.
    pub draw: DrawSettings,
    /// What only [`apply`](crate::apply) needs.
    pub apply: ApplySettings,
    /// What only [`skews`](crate::skews) needs.
    pub skews: SkewsSettings,
    /// The terrain, for [`basins`](crate::basins) and [`apply`](crate::apply).
    pub basins: BasinSettings,
    /// What only [`fetch`](crate::fetch) needs.
    pub fetch: FetchSettings,
    /// The threads to use; None for all cores. The results do not depend on it.
    pub threads: Option<usize>,
}

impl Settings {
    /// The defaults, for these files and folders.
    pub fn new(inputs: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { inputs: inputs.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

/// How the methods are compared.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct StudySettings {
    /// An existing map, to score beside the methods: a raster, polygons or isolines. In place of a path
    /// it may hold a number, or a published study's name.
    pub reference: Option<PathBuf>,
    /// The seed of the random splits of stations and years.
    pub seed: u64,
    /// Which candidate is mapped.
    pub adopt: Adoption,
    /// Whether the size of floods is modelled too, for [`apply`](crate::apply) at ungauged sites.
    pub floods: bool,
    /// The method that then gives a site its floods.
    pub flood_method: FloodMethod,
    /// The basin whose 100-year flood is mapped; None for the power of ten nearest the median gauge's.
    pub flood_area: Option<Area>,
}

impl Default for StudySettings {
    fn default() -> Self {
        Self {
            reference: None,
            seed: 1,
            adopt: Adoption::Model,
            floods: false,
            flood_method: FloodMethod::Kriging,
            flood_area: None,
        }
    }
}

/// What is read of the raster to be traced, and how. [`GridSettings::crs`] is the system of its lines.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ContourSettings {
    /// Counted from 1; None for the first.
    pub band: Option<usize>,
    /// A value that means "none", beside the raster's own.
    pub nodata: Option<f64>,
    /// None for no smoothing.
    pub smoothing: Option<Smoothing>,
    /// Closed lines that are less than this across, both ways, are dropped.
    pub min_ring: Option<Length>,
    /// Whether the lines of a coarse raster are rounded.
    pub round: bool,
}

/// Where the regional skew comes from, and what else is written.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ApplySettings {
    /// A map folder.
    pub map: Option<PathBuf>,
    /// A published regional skew, in place of a map folder. Without either, a site has that of its
    /// specification or of its column `regional_skew`; and if none has, its own skew alone is used.
    pub regional_skew: Option<GivenSkew>,
    /// The regional skew's mean square error, used as it is; None for the map's.
    pub regional_mse: Option<f64>,
    /// Which skew the floods use; None for a specification's, or else the weighted one.
    pub skew_option: Option<SkewOption>,
    /// The months whose floods have one cause, where those of the other months have another.
    pub season: Option<Season>,
    /// Ungauged sites, beside those of the inputs.
    pub points: Vec<LonLat>,
    /// The drainage area of each of the `points`, or none.
    pub areas: Vec<Area>,
    /// The return periods in years; empty for ten from 2 to 1000.
    pub return_periods: Vec<f64>,
    /// The two-sided confidence level of the limits; None for a specification's, or else 0.9.
    pub confidence: Option<f64>,
    /// A PeakFQ specification to write, with a file of its peaks beside it.
    pub psf: Option<PathBuf>,
    /// An HTML page to write, with a frequency plot for each site.
    pub report: Option<PathBuf>,
}

/// The places to list published skews for.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct SkewsSettings {
    /// US states, by postal code or name.
    pub states: Vec<String>,
    /// Sites, beside those of the inputs.
    pub points: Vec<LonLat>,
}

/// The model of the terrain that sites' basins are found in.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct BasinSettings {
    /// A raster of elevations or of flow directions; or its tiles, or folders of them.
    pub dem: Vec<PathBuf>,
    /// None for the raster's own, or else that of its coordinates.
    pub elevation_unit: Option<ElevationUnit>,
    /// How far a site may be moved onto its stream. None for 500 m with a listed area and 200 m without,
    /// or three cells if that is more.
    pub snap: Option<Length>,
    /// Sites for [`basins`](crate::basins), beside those of the inputs.
    pub points: Vec<LonLat>,
    /// A `.gpkg` or `.geojson` file for [`basins`](crate::basins) to write.
    pub file: Option<PathBuf>,
}

/// A regional skew from outside skewmap.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum GivenSkew {
    /// One for all sites.
    Constant(f64),
    /// A raster of them; or polygons or isolines, with a field `skew` or `level`.
    Raster(PathBuf),
    /// That of the study with this name, among those that [`skews`](crate::skews) lists.
    Published(String),
}

/// Which gauges to download, by one of the first three, and from where.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FetchSettings {
    /// US states, by postal code or name.
    pub states: Vec<String>,
    /// West, south, east and north, in degrees.
    pub bbox: Option<[f64; 4]>,
    /// Site numbers, or files with one to a line.
    pub sites: Vec<String>,
    /// Whether each gauge's basin is fetched too.
    pub basins: bool,
    /// Whether their daily mean flows are fetched too.
    pub daily: bool,
    /// The address of the OGC API. With any but USGS's own, basins are asked for there too.
    pub service: String,
    /// How long one request may take.
    pub timeout_seconds: f64,
}

impl Default for FetchSettings {
    fn default() -> Self {
        Self {
            states: Vec::new(),
            bbox: None,
            sites: Vec::new(),
            basins: false,
            daily: false,
            service: skewmap_fetch::USGS_SERVICE.into(),
            timeout_seconds: 180.0,
        }
    }
}
