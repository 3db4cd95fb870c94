//! What is drawn under and around a map, the same in pictures and in QGIS.

mod base_map;
mod graticule;
pub(crate) mod layers;
mod overlays;

use geo::{BooleanOps, Coord, LineString, MultiPolygon, Rect};
use skewmap_folder::{StoredGround, StoredOverlay};
use skewmap_geometry::rings;
use skewmap_gis::Crs;
use skewmap_gis::qgis::Graticule;
use skewmap_ground::Projection;
use skewmap_isolines::Domain;
use skewmap_report::{LineKind, PageSetup, Scenery, squeeze_of};

use crate::error::Result;
use crate::{FigureStyle, Ticks};

/// Natural Earth's lines may be a few km off, which would mislead on a smaller map.
const SMALLEST_KM: f64 = 40.0;

pub(crate) struct Backdrop {
    pub(crate) scenery: Scenery,
    pub(crate) page: PageSetup,
    pub(crate) graticule: Graticule,
    /// The map's own.
    pub(crate) extent: Rect,
    pub(crate) reach: Rect,
}

impl Backdrop {
    pub(crate) fn new(
        ground: &StoredGround,
        overlays: &[StoredOverlay],
        style: &FigureStyle,
    ) -> Result<Self> {
        let crs = ground.crs.as_ref();
        let page = PageSetup {
            paper: style.paper,
            is_landscape: is_landscape(ground),
            scale_unit: style.scale_unit,
        };
        let mut this = Self {
            scenery: Scenery { style: style.kind, ..Scenery::default() },
            page,
            graticule: Graticule::Degrees(1.0),
            extent: ground.extent,
            reach: reach_of(ground),
        };
        match crs.map(|crs| Projection::new(crs, ground.extent)).transpose()?.flatten() {
            Some(projection) => this.place_on_earth(&projection, ground, style),
            None => {
                (_, this.scenery.graticule) = graticule::of_plane(ground.extent, this.reach);
                this.scenery.note = match crs {
                    Some(crs) => crs.title() + ".",
                    None => "Plain x and y, with no coordinate system.".into(),
                };
            }
        }
        if let Some(boundary) = &ground.boundary {
            this.add_lines(LineKind::InnerBorder, &boundary.inner_borders);
            this.add_lines(LineKind::Boundary, rings(&boundary.polygons));
            if boundary.is_named {
                this.scenery.note += " The boundary is Natural Earth's, and is coarse.";
            }
        }
        this.add_lines(LineKind::Barrier, &ground.barriers);
        overlays::add(&mut this.scenery, overlays, &style.details);
        Ok(this)
    }

    fn place_on_earth(
        &mut self,
        projection: &Projection,
        ground: &StoredGround,
        style: &FigureStyle,
    ) {
        let scenery = &mut self.scenery;
        let km_per_unit = projection.km_per_unit(squeeze(ground));
        scenery.km_per_unit = Some(km_per_unit);
        scenery.north = projection.north().filter(|_| style.details.north_arrow != Some(false));
        scenery.note = projection_note(projection);
        let step;
        match projection.crs.km_per_unit().filter(|_| style.details.ticks == Some(Ticks::Grid)) {
            Some(km) => {
                (step, scenery.graticule) = graticule::of_plane(ground.extent, self.reach);
                self.graticule = Graticule::Grid(step);
                scenery.note += &format!(" The ticks are in {}.", graticule::unit_name(km));
            }
            None => {
                (step, scenery.graticule) = graticule::of_degrees(projection, self.reach);
                self.graticule = Graticule::Degrees(step);
            }
        }
        if !style.has_base_map {
            return;
        }
        scenery.locator = base_map::locator(projection, style.kind);
        let km = ground.extent.width().max(ground.extent.height()) * km_per_unit;
        let has_base_map = km >= SMALLEST_KM
            && base_map::add(scenery, projection, self.reach, ground.boundary.as_ref());
        if has_base_map {
            base_map::add_names(scenery, projection, self.reach, &style.details.names);
        }
        if scenery.locator.is_some() || has_base_map {
            scenery.note += " Base map: Natural Earth.";
        }
        // The sea hides the values unless a boundary says where they belong, or the stations are at sea.
        if has_base_map && ground.boundary.is_none() && !ground.places.is_empty() {
            let water = Domain::new(MultiPolygon(scenery.water.clone()));
            let wet = ground.places.iter().filter(|&&at| water.contains(at)).count();
            scenery.water_hides_values = 3 * wet < ground.places.len();
        }
    }

    fn add_lines<'a>(&mut self, kind: LineKind, lines: impl IntoIterator<Item = &'a LineString>) {
        self.scenery.lines.extend(lines.into_iter().map(|line| (kind, line.clone())));
    }

    /// Where values are shown; None if that is everywhere.
    pub(crate) fn land(&self) -> Option<MultiPolygon> {
        let Scenery { water, water_hides_values, .. } = &self.scenery;
        (*water_hides_values && !water.is_empty())
            .then(|| self.reach.to_polygon().difference(&MultiPolygon(water.clone())))
    }
}

fn projection_note(projection: &Projection) -> String {
    let title = projection.crs.title();
    if !projection.crs.is_geographic() {
        return format!("{title}; the scale is true at the centre.");
    }
    let latitude = projection.centre.y;
    let side = if latitude < 0.0 { 'S' } else { 'N' };
    format!("{title}, drawn equirectangular and true to scale at {:.1}°{side}.", latitude.abs())
}

fn squeeze(ground: &StoredGround) -> f64 {
    squeeze_of(ground.extent, ground.crs.as_ref().is_some_and(Crs::is_geographic))
}

fn is_landscape(ground: &StoredGround) -> bool {
    ground.extent.width() * squeeze(ground) > 1.15 * ground.extent.height()
}

/// All that a page can show of the grid's plane: the extent, widened to the flattest and the tallest
/// frame that a page turned that way can have.
pub fn reach_of(ground: &StoredGround) -> Rect {
    let extent = ground.extent;
    let (tallest, flattest) = if is_landscape(ground) { (1.15, 2.7) } else { (0.52, 1.5) };
    let half = Coord {
        x: extent.width().max(extent.height() * flattest / squeeze(ground)),
        y: extent.height().max(extent.width() * squeeze(ground) / tallest),
    } * 0.54;
    Rect::new(extent.center() - half, extent.center() + half)
}
