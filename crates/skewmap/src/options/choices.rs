//! The names of the values of options that are a choice among a few.

use skewmap_figure::{Export, PlaceNames, Ticks};
use skewmap_ground::ElevationUnit;
use skewmap_hydro::{AtSite, SkewOption};
use skewmap_ingest::{AreaUnit, DateOrder, Decimal, RepeatedYears};
use skewmap_report::{LinePattern, MapStyle, Palette, ScaleUnit};
use skewmap_study::{Bias, ErrorBasis, Location, Method, Properties, Weighting};
use skewmap_ungauged::FloodMethod;

use super::field::Value;
use super::value::{name_of, named};
use crate::settings::{
    AREA_UNITS, Basemap, KeptPeaks, OutputKind, Redundant, Transform, VectorFormat,
};

macro_rules! choices {
    ($($kind:ty: $named:expr,)*) => {$(
        impl Value for $kind {
            fn parse(text: &str) -> Option<Self> {
                named(text, &$named)
            }

            fn text(&self) -> String {
                name_of(self, &$named).to_owned()
            }

            fn names() -> Vec<&'static str> {
                $named.iter().map(|(name, _)| *name).collect()
            }
        }
    )*};
}

fn methods() -> Vec<(&'static str, Method)> {
    Properties::METHODS.iter().map(|&method| (Properties::of(method).name, method)).collect()
}

choices! {
    Method: methods(),
    FloodMethod: Vec::from_iter(Self::ALL.iter().map(|&method| (method.name(), method))),
    AreaUnit: AREA_UNITS,
    ElevationUnit: [("m", Self::Metres), ("ft", Self::Feet)],
    RepeatedYears: [("stop", Self::Stop), ("largest", Self::Largest)],
    AtSite: [Self::B17c, Self::B17b, Self::Moments].map(|method| (method.name(), method)),
    SkewOption: [Self::Station, Self::Weighted, Self::Regional].map(|option| (option.name(), option)),
    Bias: [("tasker", Self::Tasker), ("hardison", Self::Hardison), ("none", Self::None)],
    Weighting: [("variance", Self::Variance), ("years", Self::Years), ("equal", Self::Equal)],
    Location: [("centroid", Self::Centroid), ("gauge", Self::Gauge)],
    KeptPeaks: [
        ("regulated", Self::Regulated),
        ("urban", Self::Urban),
        ("dam-failure", Self::DamFailure),
    ],
    Decimal: [("point", Self::Point), ("comma", Self::Comma)],
    DateOrder: [("dmy", Self::DayFirst), ("mdy", Self::MonthFirst)],
    ErrorBasis: [("mpress", Self::Mpress), ("model", Self::Model)],
    Redundant: [("auto", Self::Auto), ("drop", Self::Drop), ("keep", Self::Keep)],
    VectorFormat: [("geojson", Self::GeoJson), ("gpkg", Self::GeoPackage)],
    Transform: [("log", Self::Log)],
    Basemap: [("auto", Self::Auto), ("none", Self::None)],
    MapStyle: [("bands", Self::Bands), ("lines", Self::Lines)],
    Export: [("shp", Self::Shapefile), ("kmz", Self::Kmz), ("dxf", Self::Dxf)],
    Ticks: [("degrees", Self::Degrees), ("grid", Self::Grid)],
    LinePattern: [("solid", Self::Solid), ("dashed", Self::Dashed), ("dotted", Self::Dotted)],
    PlaceNames: [
        ("countries", Self::Countries),
        ("states", Self::States),
        ("lakes", Self::Lakes),
        ("rivers", Self::Rivers),
        ("towns", Self::Towns),
        ("none", Self::None),
    ],
    ScaleUnit: [("km", Self::Kilometres), ("mi", Self::Miles)],
    Palette: [
        ("blue-red", Self::BlueRed),
        ("brown-green", Self::BrownGreen),
        ("yellow-blue", Self::YellowBlue),
        ("yellow-red", Self::YellowRed),
        ("viridis", Self::Viridis),
        ("grey", Self::Grey),
    ],
    OutputKind: [
        ("raster", Self::Raster),
        ("isolines", Self::Isolines),
        ("bands", Self::Bands),
        ("stations", Self::Stations),
        ("picture", Self::Picture),
        ("project", Self::Project),
        ("report", Self::Report),
    ],
}
