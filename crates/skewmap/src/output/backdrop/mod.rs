//! What is drawn under and around a map, the same in pictures and in QGIS.

mod base_map;
mod graticule;
mod overlay;
mod projection;

use geo::{BooleanOps, Coord, LineString, MultiPolygon, Rect};
use skewmap_gis::Crs;
use skewmap_isolines::Domain;
use skewmap_report::{LineKind, PageSetup, Scenery, squeeze_of};

use crate::error::Result;
use crate::log::Log;
use crate::polygons::{Boundary, rings_of};
use crate::settings::{Basemap, Settings};
use projection::Projection;
pub(crate) use projection::warn_of_distortion;

/// Natural Earth's lines may be a few km off, which would mislead on a smaller map.
const SMALLEST_KM: f64 = 40.0;

pub(crate) struct Backdrop {
    pub(crate) scenery: Scenery,
    pub(crate) page: PageSetup,
    /// Between the lines of the graticule.
    pub(crate) degrees: f64,
    /// All that a page can show of the grid's plane.
    reach: Rect,
}

impl Backdrop {
    /// The sea hides the values unless a boundary says where they belong, or the `stations` are at sea.
    pub(crate) fn new(
        crs: Option<&Crs>,
        extent: Rect,
        boundary: Option<&Boundary>,
        stations: &[Coord],
        settings: &Settings,
        log: &Log,
    ) -> Result<Self> {
        let figure = &settings.figure;
        let squeeze = squeeze_of(extent, crs.is_some_and(Crs::is_geographic));
        let is_landscape = extent.width() * squeeze > 1.15 * extent.height();
        let page = PageSetup { paper: figure.page, is_landscape, scale_unit: figure.scale_unit };
        let reach = reach_of(extent, squeeze, is_landscape);
        let mut this = Self { scenery: Scenery::default(), page, degrees: 1.0, reach };

        let mut has_base_map = false;
        match crs.map(|crs| Projection::new(crs, extent)).transpose()?.flatten() {
            Some(projection) => {
                let scenery = &mut this.scenery;
                scenery.km_per_unit = Some(projection.km_per_unit());
                (this.degrees, scenery.graticule) = graticule::of_degrees(&projection, reach);
                if figure.basemap == Basemap::Auto {
                    scenery.locator = base_map::locator(&projection);
                    has_base_map = extent.width().max(extent.height()) * projection.km_per_unit()
                        >= SMALLEST_KM
                        && base_map::add(scenery, &projection, reach, boundary);
                }
                scenery.note = projection.note();
                if scenery.locator.is_some() || has_base_map {
                    scenery.note += " Base map: Natural Earth.";
                }
            }
            None => {
                this.scenery.graticule = graticule::of_plane(extent, reach);
                this.scenery.note = crs
                    .map_or("Plain x and y, with no coordinate system.".into(), |crs| {
                        crs.title() + "."
                    });
            }
        }
        if has_base_map && boundary.is_none() && !stations.is_empty() {
            let water = Domain::new(MultiPolygon(this.scenery.water.clone()));
            let sample: Vec<_> = stations.iter().step_by(stations.len().div_ceil(2_000)).collect();
            let wet = sample.iter().filter(|&&&at| water.contains(at)).count();
            this.scenery.water_hides_values = 3 * wet < sample.len();
        }
        if let Some(boundary) = boundary {
            this.add_lines(LineKind::InnerBorder, boundary.inner_borders.iter().cloned());
            this.add_lines(LineKind::Boundary, rings_of(&boundary.polygons));
            if boundary.is_named {
                this.scenery.note += " The boundary is Natural Earth's, and is coarse.";
            }
        }
        overlay::add(&mut this.scenery, crs, reach, settings, log)?;
        Ok(this)
    }

    fn add_lines(&mut self, kind: LineKind, lines: impl IntoIterator<Item = LineString>) {
        self.scenery.lines.extend(lines.into_iter().map(|line| (kind, line)));
    }

    /// Where values are shown; None if that is everywhere.
    pub(super) fn land(&self) -> Option<MultiPolygon> {
        let Scenery { water, water_hides_values, .. } = &self.scenery;
        (*water_hides_values && !water.is_empty())
            .then(|| self.reach.to_polygon().difference(&MultiPolygon(water.clone())))
    }
}

/// The extent, widened to the flattest and the tallest frame that a page turned that way can have.
fn reach_of(extent: Rect, squeeze: f64, is_landscape: bool) -> Rect {
    let (tallest, flattest) = if is_landscape { (1.15, 2.7) } else { (0.52, 1.5) };
    let half = Coord {
        x: extent.width().max(extent.height() * flattest / squeeze),
        y: extent.height().max(extent.width() * squeeze / tallest),
    } * 0.54;
    Rect::new(extent.center() - half, extent.center() + half)
}
