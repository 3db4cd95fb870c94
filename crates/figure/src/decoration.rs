//! All that a map shows beside its values.

use std::sync::Arc;

use geo::{BooleanOps, MultiPolygon};
use skewmap_folder::StoredGround;
use skewmap_geometry::rings;
use skewmap_ground::Polygons;
use skewmap_report::{LineKind, Scenery};

use crate::Subject;
use crate::backdrop::Backdrop;
use crate::error::Result;
use crate::regions::DrawnRegion;

pub(crate) struct Decoration {
    pub(crate) backdrop: Backdrop,
    /// The backdrop's with the regions' outlines, to be shared by the pictures.
    pub(crate) scenery: Arc<Scenery>,
    /// Where values are shown; None if the water hides none.
    pub(crate) land: Option<Polygons>,
    pub(crate) regions: Vec<DrawnRegion>,
}

impl Decoration {
    pub(crate) fn of(subject: Subject, ground: &StoredGround) -> Result<Self> {
        let mut backdrop = Backdrop::new(ground, &subject.data.overlays, subject.style)?;
        let land = backdrop.land();
        let mut area = MultiPolygon::from(ground.extent.to_polygon());
        for clip in ground.area.iter().chain(&land) {
            area = area.intersection(clip);
        }
        if let Some(far) = &ground.far {
            let faded = far.within(&area)?;
            let name = format!("Over {} km from a station", far.km);
            backdrop.scenery.far = (!faded.0.is_empty()).then_some((faded, name));
        }
        if subject.map.is_some() {
            backdrop.scenery.note += &sources(subject);
        }

        let regions = DrawnRegion::all_of(subject, &ground.regions, &area);
        let mut scenery = backdrop.scenery.clone();
        for region in regions.iter().filter(|region| region.name.is_some()) {
            scenery
                .lines
                .extend(rings(&region.polygons).map(|ring| (LineKind::Region, ring.clone())));
        }
        let land = land.map(|polygons| Polygons { polygons, crs: None });
        Ok(Self { backdrop, scenery: Arc::new(scenery), land, regions })
    }
}

fn sources(subject: Subject) -> String {
    let files = &subject.data.findings.data_files;
    let mut names: Vec<String> = files.iter().take(3).map(|file| file.name.clone()).collect();
    if files.len() > names.len() {
        names.push(format!("and {} more", files.len() - names.len()));
    }
    let data =
        if names.is_empty() { String::new() } else { format!(" Data: {}.", names.join(", ")) };
    format!("{data} Made with skewmap {}.", subject.version)
}
