//! All that a fitted map shows beside its values.

use std::sync::Arc;

use geo::{BooleanOps, MultiPolygon};
use skewmap_isolines::Raster;
use skewmap_report::{LineKind, Scenery};

use super::backdrop::{Backdrop, warn_of_distortion};
use super::far::{FarArea, WARNING_SHARE};
use super::regions::DrawnRegion;
use crate::error::Result;
use crate::log::Log;
use crate::mapping::FittedMap;
use crate::polygons::rings_of;
use crate::settings::{OutputKind, Settings};

pub(super) struct Decoration {
    pub(super) backdrop: Backdrop,
    /// The backdrop's, to be shared by the pictures.
    pub(super) scenery: Arc<Scenery>,
    /// Where values are shown; None if the water hides none.
    pub(super) land: Option<MultiPolygon>,
    pub(super) regions: Vec<DrawnRegion>,
}

impl Decoration {
    /// None if nothing that shows it is wanted. Its warnings are given all the same.
    pub(super) fn of(
        map: FittedMap,
        surface: Option<&Raster>,
        settings: &Settings,
        log: &Log,
    ) -> Result<Option<Self>> {
        let inputs = map.inputs;
        let (extent, stations) = (inputs.grid.extent(), &inputs.network.samples.points);
        warn_of_distortion(&inputs.crs, extent, stations, log)?;
        let far = surface.map(|surface| FarArea::of(inputs, surface)).transpose()?.flatten();
        let may_warn = far.as_ref().is_some_and(|far| far.share(None) >= WARNING_SHARE);
        let kinds = [OutputKind::Picture, OutputKind::Report, OutputKind::Project];
        let is_wanted = kinds.iter().any(|&kind| settings.output.wants(kind));
        if !is_wanted && !may_warn {
            return Ok(None);
        }
        let mut backdrop = Backdrop::new(
            inputs.crs_on_earth(),
            extent,
            inputs.boundary.as_ref(),
            stations,
            settings,
            log,
        )?;
        let land = backdrop.land();
        if let Some(far) = far.as_ref().filter(|_| may_warn) {
            far.warn(land.as_ref(), log);
        }
        if !is_wanted {
            return Ok(None);
        }

        let mut area = MultiPolygon::from(extent.to_polygon());
        for clip in inputs.area.iter().chain(&land) {
            area = area.intersection(clip);
        }
        backdrop.scenery.far = far.map(|far| far.within(&area)).transpose()?.flatten();
        let regions = DrawnRegion::all_of(map, &area)?;
        backdrop.scenery.note += &sources(map);
        let mut scenery = backdrop.scenery.clone();
        for region in regions.iter().filter(|region| region.name.is_some()) {
            scenery.lines.extend(
                rings_of(&region.polygons).into_iter().map(|ring| (LineKind::Region, ring)),
            );
        }
        Ok(Some(Self { backdrop, scenery: Arc::new(scenery), land, regions }))
    }
}

fn sources(map: FittedMap) -> String {
    let files = &map.inputs.gauges.inputs.files;
    let mut names: Vec<String> = files
        .iter()
        .take(3)
        .map(|path| path.file_name().unwrap_or_default().display().to_string())
        .collect();
    if files.len() > names.len() {
        names.push(format!("and {} more", files.len() - names.len()));
    }
    format!(" Data: {}. Made with skewmap {}.", names.join(", "), env!("CARGO_PKG_VERSION"))
}
