//! The base map against well-known geography.

use geo::orient::Direction;
use geo::{Contains, Coord, Distance, Euclidean, GeodesicArea, Orient, Point, Rect};
use skewmap_basemap::{BaseMap, FeatureKind, features_within, named_area};

#[test]
fn seas_and_lakes_are_water_and_cities_are_not() {
    let america = BaseMap::within(Rect::new((-100.0, 20.0), (-75.0, 50.0)), 0.0);
    for (x, y, is_water) in
        [(-90.0, 26.0, true), (-87.0, 43.5, true), (-84.56, 42.73, false), (-90.18, 32.3, false)]
    {
        assert_eq!(america.water.contains(&Coord { x, y }), is_water, "{x}, {y}");
    }
    // Chukotka lies on both sides of the date line.
    let strait = BaseMap::within(Rect::new((170.0, 60.0), (200.0, 72.0)), 0.0);
    for (x, y, is_water) in [(179.99, 67.5, false), (182.0, 67.0, false), (188.0, 70.0, true)] {
        assert_eq!(strait.water.contains(&Coord { x, y }), is_water, "{x}, {y}");
    }
}

#[test]
fn named_areas_have_their_published_sizes() {
    // Square kilometres; Michigan's are without the Great Lakes.
    for (name, km2) in [("michigan", 150_000.0), ("Mississippi, USA", 123_500.0), ("Iran", 1.63e6)]
    {
        let area = named_area(name, Coord::zero()).unwrap().polygons.orient(Direction::Default);
        let found = area.geodesic_area_signed().abs() / 1e6;
        assert!((found / km2 - 1.0).abs() < 0.03, "{name}: {found}");
    }
}

#[test]
fn of_two_places_with_one_name_the_nearer_is_meant() {
    let title = |x, y| named_area("Georgia", Coord { x, y }).unwrap().title;
    assert_eq!(title(-84.0, 33.0), "Georgia, United States of America");
    assert_eq!(title(44.0, 42.0), "Georgia");
    assert!(named_area("Atlantis", Coord::zero()).is_none());
}

#[test]
fn places_are_named_where_an_atlas_has_them() {
    let features = features_within(Rect::new((-92.0, 40.0), (-82.0, 48.0)), 0.0);
    for (kind, name, x, y) in [
        (FeatureKind::State, "Michigan", -84.56, 42.73),
        (FeatureKind::Country, "Canada", -83.0, 47.5),
        (FeatureKind::Lake, "Lake Michigan", -87.0, 43.5),
        (FeatureKind::River, "Mississippi", -90.64, 42.5),
        (FeatureKind::Town, "Lansing", -84.56, 42.73),
    ] {
        let found = features.iter().find(|each| each.kind == kind && each.name == name).unwrap();
        assert!(Euclidean.distance(&found.shape, &Point::new(x, y)) < 0.05, "{name}");
    }
    let first_town = features.iter().find(|each| each.kind == FeatureKind::Town).unwrap();
    assert_eq!(first_town.name, "Chicago");
}
