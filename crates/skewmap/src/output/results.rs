//! All that is known once a map is drawn.

use skewmap_isolines::Raster;
use skewmap_study::RegionTests;

use super::decoration::Decoration;
use super::legend::Legend;
use crate::mapping::FittedMap;
use crate::settings::FigureSettings;

/// A raster in memory, with its classes and colours.
pub(super) struct ClassedRaster {
    pub(super) raster: Raster,
    pub(super) legend: Legend,
}

/// A surface on the grid, with its error where that differs from place to place.
pub(super) struct Gridded {
    pub(super) surface: ClassedRaster,
    pub(super) error: Option<ClassedRaster>,
    /// The legend of the equivalent years, if they were written.
    pub(super) years: Option<Legend>,
    /// The least and greatest values within the boundary.
    pub(super) range: (f32, f32),
}

pub(super) struct MapResults<'a> {
    pub(super) map: FittedMap<'a>,
    /// None for a model that cannot be drawn.
    pub(super) gridded: Option<&'a Gridded>,
    /// None if nothing shows it.
    pub(super) decoration: Option<&'a Decoration>,
    pub(super) figure: &'a FigureSettings,
    pub(super) regions: RegionTests,
    pub(super) warnings: Vec<String>,
}

impl MapResults<'_> {
    pub(super) fn range(&self) -> Option<(f32, f32)> {
        self.gridded.map(|gridded| gridded.range)
    }
}
