//! All that a map shows beside its values.

use std::sync::Arc;

use geo::{BooleanOps, MultiPolygon};
use skewmap_folder::StoredGround;
use skewmap_geometry::{rings, without_repeated_edges};
use skewmap_ground::{Part, Polygons, Tracing};
use skewmap_isolines::{Classes, Levels};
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
            let hatched = far.within(&area)?;
            let hatched = with_values(subject)?
                .map_or(hatched.clone(), |mapped| hatched.intersection(&mapped));
            let name = format!("Over {} from a station", subject.style.far_distance(far.km));
            backdrop.scenery.far = (!hatched.0.is_empty()).then_some((hatched, name));
        }
        match &subject.style.details.credit {
            Some(credit) => backdrop.scenery.note = format!("{} {credit}", backdrop.scenery.note),
            None if subject.map.is_some() => backdrop.scenery.note += &sources(subject),
            None => {}
        }

        let regions = DrawnRegion::all_of(subject, &ground.regions, &area);
        let mut scenery = backdrop.scenery.clone();
        let named = regions.iter().filter(|region| region.name.is_some());
        let outlines = without_repeated_edges(named.flat_map(|region| rings(&region.polygons)));
        scenery.lines.extend(outlines.into_iter().map(|line| (LineKind::Region, line)));
        let land = land.map(|polygons| Polygons { polygons, crs: None });
        Ok(Self { backdrop, scenery: Arc::new(scenery), land, regions })
    }
}

/// The ground that the surface covers; None if it has no holes.
fn with_values(subject: Subject) -> Result<Option<MultiPolygon>> {
    let Some(surface) = &subject.data.surface else { return Ok(None) };
    let has_holes = |part: &Part| {
        part.clip.is_some() || part.raster.values().iter().any(|value| value.is_nan())
    };
    let bands = match subject.traced {
        Some(traced) if !traced.bands.is_empty() => traced.bands.clone(),
        _ if surface.parts.iter().any(has_holes) => {
            let (least, most) = surface.traced_range;
            let one_band = Classes::covering(&Levels::Listed(Vec::new()), least, most)?;
            Tracing { lines: false, ..subject.tracing(&one_band) }.run(&surface.cut())?.bands
        }
        _ => return Ok(None),
    };
    Ok(Some(geo::unary_union(bands.iter().map(|band| &band.polygons))))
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
