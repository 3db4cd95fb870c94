//! Natural Earth's water and borders in the grid's plane, and the locator.

use geo::{BooleanOps, Coord, MultiLineString, Rect};
use skewmap_basemap::BaseMap;
use skewmap_folder::StoredBoundary;
use skewmap_gis::reproject_polygons;
use skewmap_ground::Projection;
use skewmap_report::{LineKind, Locator, Scenery};

/// More, as over all of Europe, would hide the map.
const MOST_STATE_BORDERS: usize = 700;

/// False where the projection cannot show the window.
pub(super) fn add(
    scenery: &mut Scenery,
    projection: &Projection,
    reach: Rect,
    boundary: Option<&StoredBoundary>,
) -> bool {
    let Some(window) = projection.window(reach) else { return false };
    let BaseMap { water, shores, rivers, countries, mut states } =
        BaseMap::within(window, window.height() / 2_500.0);
    if states.len() > MOST_STATE_BORDERS {
        states.clear();
    }
    let Ok(water) = reproject_polygons(&water, &projection.from_degrees, None) else {
        return false;
    };
    scenery.water = water.0;
    let kinds = [
        (LineKind::River, rivers),
        (LineKind::Shore, shores),
        (LineKind::State, states),
        (LineKind::Country, countries),
    ];
    for (kind, mut lines) in kinds {
        lines.retain_mut(|line| projection.from_degrees.apply(&mut line.0).is_ok());
        // Within a boundary that has borders of its own, these would double them.
        if let Some(boundary) = boundary
            .filter(|boundary| kind == LineKind::State && !boundary.inner_borders.is_empty())
        {
            lines = boundary.polygons.clip(&MultiLineString(lines), true).0;
        }
        scenery.lines.extend(lines.into_iter().map(|line| (kind, line)));
    }
    true
}

/// None for a map so large that it needs none.
pub(super) fn locator(projection: &Projection) -> Option<Locator> {
    let own = projection.window(projection.extent).filter(|own| own.width() < 120.0)?;
    let squeeze = own.center().y.clamp(-70.0, 70.0).to_radians().cos();
    let height =
        (2.5 * own.height().max(own.width() * squeeze / Locator::ASPECT)).clamp(26.0, 100.0);
    let half = Coord { x: (height * Locator::ASPECT / squeeze).min(360.0), y: height } / 2.0;
    let centre = Coord { x: own.center().x, y: own.center().y.clamp(half.y - 90.0, 90.0 - half.y) };
    let window = Rect::new(centre - half, centre + half);
    let BaseMap { water, countries, .. } = BaseMap::within(window, height / 120.0);
    Some(Locator {
        window,
        water,
        borders: countries,
        outline: projection.outline(projection.extent),
    })
}
