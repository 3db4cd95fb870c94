//! The options that say how a map is estimated and drawn.

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use skewmap_isolines::Levels;
use skewmap_study::{Correlation, Method, Smooth};
use skewmap_surface::{Lambda, Neighbourhood};

use super::values::{self, Length};

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum MethodName {
    Idw,
    Spline,
    RadiusMean,
    Quadrangle,
    Mean,
    Ols,
    Wls,
    Bgls,
    Kriging,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Method")]
pub(crate) struct MethodOptions {
    /// Inverse distance; a thin-plate spline; the mean within a radius, by one-degree quadrangle, or
    /// of all; ordinary, weighted or Bayesian regression; or kriging with correlated errors
    #[arg(long, default_value = "idw", ignore_case = true)]
    pub(crate) method: MethodName,
    /// How many of the nearest stations count, or `all`
    #[arg(long, alias = "neighbors", value_name = "N", default_value = "20", value_parser = values::neighbours)]
    neighbours: usize,
    /// How far a station counts, as in 150km [default: no limit; 100mi for radius-mean]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, value_parser = Length::parse)]
    radius: Option<Length>,
    /// The power of distance that a station's weight falls with
    #[arg(long, value_name = "P", default_value = "1", value_parser = values::power)]
    power: f64,
    /// Smooth the grid: auto, none, or the length of the waves to halve [default: auto for idw, else none]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, value_parser = values::smooth)]
    smooth: Option<Smooth>,
    /// The spline's stiffness: gcv, or a number (0 passes through every station)
    #[arg(long, default_value = "gcv", value_parser = values::lambda)]
    lambda: Lambda,
    /// Fit each region on its own
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true", hide_possible_values = true)]
    pub(crate) by_region: Option<bool>,
}

impl MethodOptions {
    pub(crate) fn method(&self) -> Method {
        let radius_km = self.radius.map(Length::km);
        let smooth = self.smooth.unwrap_or(if self.method == MethodName::Idw {
            Smooth::Automatic(1.0)
        } else {
            Smooth::None
        });
        let count = Some(self.neighbours).filter(|&count| count < usize::MAX);
        match self.method {
            MethodName::Idw => Method::Idw(Neighbourhood { count, radius_km }, self.power, smooth),
            MethodName::Spline => Method::Spline(self.lambda),
            MethodName::RadiusMean => {
                Method::RadiusMean(radius_km.unwrap_or(100.0 * values::KM_PER_MILE), smooth)
            }
            MethodName::Quadrangle => Method::Quadrangle(smooth),
            MethodName::Mean => Method::Mean,
            MethodName::Ols => Method::Ols,
            MethodName::Wls => Method::Wls,
            MethodName::Bgls => Method::Bgls,
            MethodName::Kriging => Method::Kriging(None),
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Regions and covariates")]
pub(crate) struct ModelOptions {
    /// Polygons that give the regions, in place of a `region` column
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) regions: Option<PathBuf>,
    /// The field of --regions that names them [default: region, name, or the first]
    #[arg(long, value_name = "NAME", requires = "regions")]
    pub(crate) regions_column: Option<String>,
    /// Columns to regress on: NAME, log(NAME) or NAME=VALUE; a study searches them for the best subset
    #[arg(long, value_name = "TERMS", value_delimiter = ',')]
    pub(crate) covariates: Vec<String>,
    /// A covariate's raster, without which a regression on it cannot be drawn; may be repeated
    #[arg(long, value_name = "NAME=RASTER", value_parser = values::named_file)]
    pub(crate) covariate_raster: Vec<(String, PathBuf)>,
    /// Correlation of floods D miles apart, tanh(a + exp(b + c D)) [default: fitted to the peaks]
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true, value_parser = values::correlation)]
    pub(crate) correlation: Option<Correlation>,
    /// Gauges with nested, alike basins: drop them from bgls alone (auto), from every method, or from none
    #[arg(long, value_name = "RULE", default_value = "auto", ignore_case = true)]
    pub(crate) redundant: Redundant,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Redundant {
    Auto,
    Drop,
    Keep,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Grid")]
pub(crate) struct GridOptions {
    /// The grid's coordinate system, as in EPSG:5070 [default: the stations']
    #[arg(long)]
    pub(crate) crs: Option<String>,
    /// The cell's side: 5km, 500m, 2mi, 0.1deg or 12min [default: about 500 along the longer side]
    #[arg(long, value_name = "LENGTH", allow_hyphen_values = true, value_parser = Length::parse)]
    pub(crate) cell: Option<Length>,
    /// The grid's edges in its own coordinates; they grow to whole cells [default: the boundary's, or the stations']
    #[arg(long, value_name = "XMIN,YMIN,XMAX,YMAX", allow_hyphen_values = true, value_parser = values::extent)]
    pub(crate) extent: Option<[f64; 4]>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct DrawOptions {
    /// The folder to write; an earlier map there is replaced, and your own files are left alone
    #[arg(long, short, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub(crate) out: Option<PathBuf>,
    /// Polygons to clip the outputs to; stations outside still count
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) boundary: Option<PathBuf>,
    /// The step between isolines [default: 0.1 for skew, else a round step]
    #[arg(long, value_name = "STEP", value_parser = values::positive, conflicts_with = "levels")]
    interval: Option<f64>,
    /// The isolines' levels
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', allow_hyphen_values = true, value_parser = values::finite)]
    pub(crate) levels: Vec<f64>,
    /// What to write [default: all]
    #[arg(long, value_name = "KINDS", value_delimiter = ',', ignore_case = true)]
    outputs: Vec<OutputKind>,
    /// GeoJSON files on WGS 84, or one GeoPackage in the grid's coordinate system
    #[arg(long, default_value = "geojson", ignore_case = true)]
    pub(crate) format: Format,
    /// The heading of the picture, the report and the print layout
    #[arg(long, value_name = "TEXT")]
    pub(crate) title: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum OutputKind {
    Raster,
    Isolines,
    Bands,
    Stations,
    Picture,
    Project,
    Report,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Format {
    Geojson,
    Gpkg,
}

impl DrawOptions {
    pub(crate) fn wants(&self, kind: OutputKind) -> bool {
        self.outputs.is_empty() || self.outputs.contains(&kind)
    }

    pub(crate) fn levels(&self, is_skew: bool) -> Levels {
        match self.interval.or(is_skew.then_some(0.1)) {
            _ if !self.levels.is_empty() => Levels::Listed(self.levels.clone()),
            Some(step) => Levels::Interval(step),
            None => Levels::Automatic,
        }
    }
}
