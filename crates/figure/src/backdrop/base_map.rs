//! Natural Earth's water, borders and names in the grid's plane, and the locator.

use geo::{BooleanOps, Coord, Geometry, MultiLineString, Rect};
use skewmap_basemap::{BaseMap, Feature, FeatureKind, features_within};
use skewmap_folder::StoredBoundary;
use skewmap_gis::reproject_polygons;
use skewmap_ground::Projection;
use skewmap_report::{LineKind, Locator, MapStyle, Name, NameKind, Scenery};

use crate::PlaceNames;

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

/// Those of the `wanted` kinds, or with none of all. An area is named only if borders like its own are drawn.
pub(super) fn add_names(
    scenery: &mut Scenery,
    projection: &Projection,
    reach: Rect,
    wanted: &[PlaceNames],
) {
    let Some(window) = projection.window(reach) else { return };
    let has = |kind: LineKind| scenery.lines.iter().any(|(own, _)| *own == kind);
    let (has_countries, has_states) = (has(LineKind::Country), has(LineKind::State));
    for Feature { kind, name, mut shape } in features_within(window, window.height() / 500.0) {
        let (kind, choice, is_drawn) = match kind {
            FeatureKind::Country => (NameKind::Country, PlaceNames::Countries, has_countries),
            FeatureKind::State => (NameKind::State, PlaceNames::States, has_states),
            FeatureKind::Lake => (NameKind::Lake, PlaceNames::Lakes, true),
            FeatureKind::River => (NameKind::River, PlaceNames::Rivers, true),
            FeatureKind::Town => (NameKind::Town, PlaceNames::Towns, true),
        };
        if is_drawn
            && (wanted.is_empty() || wanted.contains(&choice))
            && moved(&mut shape, projection)
        {
            scenery.names.push(Name { kind, text: name.to_owned(), shape });
        }
    }
}

/// Into the grid's plane; false if that does not reach it.
fn moved(shape: &mut Geometry, projection: &Projection) -> bool {
    let way = &projection.from_degrees;
    match shape {
        Geometry::Point(point) => way.apply(std::slice::from_mut(&mut point.0)).is_ok(),
        Geometry::MultiLineString(lines) => {
            lines.iter_mut().all(|line| way.apply(&mut line.0).is_ok())
        }
        Geometry::MultiPolygon(polygons) => {
            let mut is_reached = true;
            for polygon in polygons {
                polygon.exterior_mut(|ring| is_reached &= way.apply(&mut ring.0).is_ok());
            }
            is_reached
        }
        _ => false,
    }
}

/// None for a map so large that it needs none.
pub(super) fn locator(projection: &Projection, style: MapStyle) -> Option<Locator> {
    let own = projection.window(projection.extent).filter(|own| own.width() < 120.0)?;
    let squeeze = own.center().y.clamp(-70.0, 70.0).to_radians().cos();
    let span = own.height().max(own.width() * squeeze / Locator::ASPECT);
    // A small area is found by its state, and a large one by its country.
    let is_small = span < 1.5;
    let height = if is_small { 12.0 } else { (2.5 * span).clamp(26.0, 100.0) };
    let half = Coord { x: (height * Locator::ASPECT / squeeze).min(360.0), y: height } / 2.0;
    let centre = Coord { x: own.center().x, y: own.center().y.clamp(half.y - 90.0, 90.0 - half.y) };
    let window = Rect::new(centre - half, centre + half);
    let BaseMap { water, mut countries, states, .. } = BaseMap::within(window, height / 120.0);
    if is_small && states.len() < MOST_STATE_BORDERS / 5 {
        countries.extend(states);
    }
    Some(Locator {
        style,
        window,
        water,
        borders: countries,
        outline: projection.outline(projection.extent),
    })
}
