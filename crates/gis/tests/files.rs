//! What is written is read back, and coordinates move as their projections' formulas say.

use geo::{Coord, Rect, point};
use serde_json::json;
use skewmap_gis::qgis::{Class, Graticule, PrintedPage, Project, ProjectLayer, Style, project_xml};
use skewmap_gis::{
    BandLabel, ColumnKind, Crs, Error, Features, GeoTiff, RasterFile, RasterOptions, Reprojection,
    read_layers, write_geojson, write_geopackage,
};

const AWKWARD: &str = "Río <\"A\"> & 'B'";

#[test]
fn web_mercator_follows_its_formula() {
    let way = Reprojection::new(&Crs::wgs84().unwrap(), &Crs::parse("3857").unwrap()).unwrap();
    let at = way.point(Coord { x: 10.0, y: 50.0 }).unwrap();
    assert!((at.x - 6_378_137.0 * 10f64.to_radians()).abs() < 1e-6);
    assert!((at.y - 6_378_137.0 * 70f64.to_radians().tan().ln()).abs() < 1e-6);
    assert!(matches!(Crs::parse("EPSG:1"), Err(Error::Crs(_))));
}

#[test]
fn a_geotiff_keeps_its_values_gaps_and_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.tif");
    let mut file = GeoTiff::create(
        &path,
        (2, 2),
        [10.0, 1.0, 0.0, 52.0, 0.0, -1.0],
        &Crs::wgs84().unwrap(),
        &[],
        &BandLabel::default(),
    )
    .unwrap();
    file.write(vec![1.0, 3.0, f32::NAN, 5.0]).unwrap();
    file.finish().unwrap();
    let read = RasterFile::read(&path, RasterOptions::default()).unwrap();
    assert_eq!(read.crs.as_ref().unwrap().label(), "EPSG:4326");
    assert_eq!(read.bilinear(Coord { x: 10.75, y: 51.5 }), Some(1.5));
    assert_eq!(read.nearest(Coord { x: 11.2, y: 50.1 }), Some(5.0));
    assert_eq!(read.bilinear(Coord { x: 10.5, y: 50.5 }), None);
}

#[test]
fn layers_keep_their_text_and_numbers_in_both_formats() {
    let features = || Features {
        name: "stations",
        fields: vec![("id".into(), ColumnKind::Text), ("skew".into(), ColumnKind::Real)],
        rows: Box::new(
            [(Some(point!(x: -90.5, y: 30.25).into()), vec![json!(AWKWARD), json!(0.1)])]
                .into_iter(),
        ),
    };
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a.geojson", "a.gpkg"].map(|name| folder.path().join(name));
    write_geojson(&paths[0], features(), 9).unwrap();
    write_geopackage(
        &paths[1],
        vec![(features(), Style::fill([0; 3]))],
        Some(&Crs::wgs84().unwrap()),
    )
    .unwrap();
    for path in paths {
        let layers = read_layers(&path).unwrap().unwrap();
        assert_eq!(layers.len(), 1);
        assert_eq!(
            layers[0].features,
            [(Some(point!(x: -90.5, y: 30.25).into()), vec![AWKWARD.into(), "0.1".into()])]
        );
    }
}

#[test]
fn a_file_of_another_kind_is_told_from_a_damaged_layer() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.json");
    std::fs::write(&path, r#"{"colour": "red"}"#).unwrap();
    assert!(read_layers(&path).unwrap().is_none());
    std::fs::write(&path, r#"{"type": "FeatureCollection", "features": [{"type": "Feature", "#)
        .unwrap();
    assert!(matches!(read_layers(&path), Err(Error::Reading { .. })));
}

#[test]
fn a_project_is_xml_in_which_text_stays_text() {
    let crs = Crs::wgs84().unwrap();
    let style =
        Style::bands(&[Class { lower: 0.0, upper: 1.0, colour: [1, 2, 3], label: AWKWARD.into() }]);
    let layer = ProjectLayer {
        id: "bands",
        title: AWKWARD.into(),
        source: "bands.geojson".into(),
        crs: crs.clone(),
        style,
        visible: true,
        in_legend: true,
    };
    let project = Project {
        page: PrintedPage {
            title: AWKWARD.into(),
            subtitle: "[% 1 %]".into(),
            note: AWKWARD.into(),
            millimetres: (210.0, 297.0),
            can_turn: true,
            graticule: Graticule::Degrees(1.0),
            scale_units: [("km", 1.0), ("miles", 1.609344)],
            has_north: true,
            km_per_unit: 1.0,
            locator: None,
        },
        crs,
        extent: Rect::new((0.0, 0.0), (1.0, 1.0)),
        layers: vec![layer],
    };
    let xml = project_xml(&project).unwrap();
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(&xml, options).unwrap();
    let first = |name: &str| document.descendants().find(|node| node.has_tag_name(name)).unwrap();
    assert_eq!(
        [first("title").text(), first("layername").text(), first("range").attribute("label")],
        [Some(AWKWARD); 3]
    );
    assert!(!xml.contains("[%"));
}

#[test]
fn gdal_finds_a_large_geotiff_cloud_optimised_with_overviews_that_are_means() {
    use gdal::Metadata;
    let folder = tempfile::tempdir().unwrap();
    let (path, cols, rows) = (folder.path().join("a.tif"), 1301, 1100);
    let place = [10.0, 0.001, 0.0, 52.0, 0.0, -0.001];
    let mut file = GeoTiff::create(
        &path,
        (cols, rows),
        place,
        &Crs::wgs84().unwrap(),
        &[],
        &BandLabel::default(),
    )
    .unwrap();
    let ramp: Vec<f32> = (0..cols * rows).map(|i| (i % cols + 4 * (i / cols)) as f32).collect();
    for strip in ramp.chunks(cols * 77) {
        file.write(strip.to_vec()).unwrap();
    }
    file.finish().unwrap();

    let dataset = gdal::Dataset::open(&path).unwrap();
    assert_eq!(dataset.metadata_item("LAYOUT", "IMAGE_STRUCTURE").unwrap(), "COG");
    let band = dataset.rasterband(1).unwrap();
    assert!(band.read_band_as::<f32>().unwrap().data() == ramp);
    let half = band.overview(0).unwrap().read_band_as::<f32>().unwrap();
    assert_eq!(half.shape(), (651, 550));
    assert_eq!(half[(500, 600)], 1200.5 + 4.0 * 1000.5);
    assert!(band.overview_count().unwrap() >= 2);
}
