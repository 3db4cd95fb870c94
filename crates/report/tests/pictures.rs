//! Pictures put things where they belong, and text stays text.

use geo::{Coord, Distance, Euclidean, Intersects, LineString, MapCoords, Point, Rect};
use rand::{RngExt, SeedableRng};
use resvg::usvg;
use skewmap_report::{
    Block, Cell, ColourKey, MapPicture, Marker, MarkerKind, Name, NameKind, Page, PageSetup, Panel,
    Scenery, Section, Shapes, StationCard, Table, figures,
};

const AWKWARD: &str = "</script><b>&\"";

fn map() -> MapPicture {
    let extent = Rect::new((0.0, 59.0), (4.0, 61.0));
    MapPicture {
        title: AWKWARD.into(),
        subtitles: Vec::new(),
        extent,
        geographic: true,
        page: PageSetup::default(),
        scenery: Scenery { km_per_unit: Some(111.2), ..Scenery::default() }.into(),
        reach: Rect::new((-9.0, 50.0), (13.0, 70.0)),
        panels: vec![Panel {
            bands: vec![([255, 0, 0], extent.to_polygon().into())],
            quantity: "Skew".into(),
            key: Some(ColourKey::Bar(vec![0.0, 1.0], vec![[255, 0, 0]])),
            ..Panel::default()
        }],
        markers: [(2.0, 60.0), (4.0, 60.0), (2.0, 61.0)].into_iter().zip(7..).map(marker).collect(),
        station_title: AWKWARD.into(),
        station_colours: Vec::new(),
    }
}

fn marker(((x, y), card): ((f64, f64), usize)) -> Marker {
    Marker {
        at: Coord { x, y },
        kind: MarkerKind::Used([0; 3], None),
        card,
        label: Some(AWKWARD.into()),
    }
}

#[test]
fn degrees_are_drawn_true_to_scale_with_a_station_in_its_place() {
    let svg = map().draw().svg;
    let document = roxmltree::Document::parse(svg.as_str()).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some(AWKWARD)));
    let number = |(key, value): (&str, &str), name: &str| -> f64 {
        let node = document.descendants().find(|node| node.attribute(key) == Some(value));
        node.unwrap().attribute(name).unwrap().parse().unwrap()
    };
    let [left, top, width, height] =
        ["x", "y", "width", "height"].map(|name| number(("class", "frame"), name));
    // At 60 degrees north, two degrees of longitude are as long as one of latitude.
    let east = number(("data-station", "8"), "cx") - number(("data-station", "7"), "cx");
    let north = number(("data-station", "7"), "cy") - number(("data-station", "9"), "cy");
    assert!((east - north).abs() < 0.3);
    assert!(svg.as_str().contains(">20 km<"));
    assert!((number(("class", "scale"), "width") / north - 20.0 / 111.2).abs() < 0.001);
    assert!((number(("data-station", "7"), "cx") - left - width / 2.0).abs() < 0.2);
    assert!((number(("data-station", "7"), "cy") - top - height / 2.0).abs() < 0.2);
    let shapes = Shapes::of(&svg).unwrap();
    assert!(shapes.to_png(72).unwrap().starts_with(b"\x89PNG"));
    assert!(shapes.to_pdf(AWKWARD, &[]).starts_with(b"%PDF"));
}

#[test]
fn no_text_becomes_markup_anywhere_in_a_page() {
    let text = || AWKWARD.to_owned();
    let table = Table {
        caption: text(),
        header: vec![text(), text()],
        rows: vec![vec![Cell::Text(text()), Cell::Number(0.12345)]],
        marked: None,
    };
    let blocks = vec![
        Block::Text(text()),
        Block::Listing(text()),
        Block::Warnings(vec![text()]),
        Block::Facts(vec![(text(), text())]),
        Block::Table(table),
        Block::Figures(vec![(
            figures::box_plots(&[(AWKWARD, [0.0, 1.0, 2.0, 3.0, 4.0])], AWKWARD),
            text(),
        )]),
        Block::Map(map().draw().svg, text()),
    ];
    let cards = vec![StationCard { title: text(), lines: vec![text()], record: None }];
    let html = Page { title: text(), sections: vec![Section("Result", blocks)], cards }.to_html();
    assert!(!html.contains("<b>"));
    assert_eq!(html.matches("</script>").count(), 2);
    assert!(html.contains("<td class=\"n\">0.123</td>"));
}

/// A hill of twenty rings about a summit too small for any text, among stations and towns.
fn crowded_map(seed: u64) -> MapPicture {
    let mut chance = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let mut anywhere = || (chance.random_range(0.0..4.0), chance.random_range(59.0..61.0));
    let mut map = map();
    map.markers = (0..150)
        .map(|card| Marker { label: Some(format!("0{card:07}")), ..marker((anywhere(), card)) })
        .collect();
    let town = |number| Name {
        kind: NameKind::Town,
        text: format!("Town {number}"),
        shape: Point::from(anywhere()).into(),
    };
    map.scenery = Scenery { names: (0..40).map(town).collect(), ..Scenery::default() }.into();
    for level in 0..20 {
        let radius = 0.01 + 0.045 * f64::from(19 - level);
        let along = (0..=90).map(|step| (f64::from(step) * 4.0).to_radians().sin_cos());
        let ring: LineString =
            along.map(|(sin, cos)| (2.0 + 2.0 * radius * cos, 60.0 + radius * sin)).collect();
        map.panels[0].lines.push((f64::from(level - 5) / 10.0, ring));
    }
    map
}

/// Each text with the outline of its ink, as usvg sets it.
fn inks(group: &usvg::Group, found: &mut Vec<(String, geo::Polygon)>) {
    for node in group.children() {
        match node {
            usvg::Node::Group(inner) => inks(inner, found),
            usvg::Node::Text(text) => {
                let ink = text.flattened().bounding_box().unwrap();
                let to = text.abs_transform();
                let upright = Rect::new((ink.left(), ink.top()), (ink.right(), ink.bottom()));
                let placed = upright.to_polygon().map_coords(|at| Coord {
                    x: f64::from(to.sx * at.x + to.kx * at.y + to.tx),
                    y: f64::from(to.ky * at.x + to.sy * at.y + to.ty),
                });
                found.push((text.chunks()[0].text().to_owned(), placed));
            }
            _ => {}
        }
    }
}

#[test]
fn no_text_covers_another_or_a_station_and_every_level_has_one() {
    let font = usvg::FontdbResolver::new(|| {
        let mut fonts = usvg::fontdb::Database::new();
        fonts.load_font_data(dejavu::sans::regular().to_vec());
        fonts
    });
    let resolvers = usvg::Resolvers { font: &font, ..Default::default() };
    for seed in 0..4 {
        let drawn = crowded_map(seed).draw();
        let tree =
            usvg::Tree::from_str(drawn.svg.as_str(), &Default::default(), &resolvers).unwrap();
        let mut texts = Vec::new();
        inks(tree.root(), &mut texts);
        let document = roxmltree::Document::parse(drawn.svg.as_str()).unwrap();
        let stations = document.descendants().filter(|node| node.has_attribute("data-station"));
        let number =
            |node: roxmltree::Node, name| node.attribute(name).unwrap().parse::<f64>().unwrap();
        for (place, (text, ink)) in texts.iter().enumerate() {
            for (other, its_ink) in &texts[..place] {
                assert!(!ink.intersects(its_ink), "{text} covers {other}, with the seed {seed}");
            }
            for station in stations.clone() {
                let middle = Point::new(number(station, "cx"), number(station, "cy"));
                assert!(
                    Euclidean.distance(ink, &middle) > number(station, "r"),
                    "{text} covers a station"
                );
            }
        }
        let levels = document.descendants().filter(|node| node.attribute("class") == Some("level"));
        let levels: Vec<&str> =
            levels.filter_map(|node| node.last_element_child()?.text()).collect();
        for level in -5..15 {
            let label = (f64::from(level) / 10.0).to_string().replace('-', "−");
            assert!(levels.contains(&label.as_str()), "{label} is missing, with the seed {seed}");
        }
        let ids = texts.iter().filter(|(text, _)| text.starts_with("00")).count();
        assert!(ids + drawn.unlabelled == 150 && ids > 135, "{ids}");
    }
}
