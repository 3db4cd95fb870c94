//! Pictures put things where they belong, and text stays text.

use geo::{Coord, Rect};
use skewmap_report::{
    Block, Cell, ColourKey, MapPicture, Marker, MarkerKind, Page, PageSetup, Scenery, Section,
    Shapes, StationCard, Table, figures,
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
        bands: vec![([255, 0, 0], extent.to_polygon().into())],
        lines: Vec::new(),
        index_step: None,
        markers: [(2.0, 60.0), (4.0, 60.0), (2.0, 61.0)].into_iter().zip(7..).map(marker).collect(),
        notes: Vec::new(),
        captions: Vec::new(),
        quantity: "Skew".into(),
        key: ColourKey::Bar(vec![0.0, 1.0], vec![[255, 0, 0]]),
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
    let svg = map().to_svg();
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
    assert!(shapes.to_pdf(AWKWARD).starts_with(b"%PDF"));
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
        Block::Map(Box::new(map()), text()),
    ];
    let cards = vec![StationCard { title: text(), lines: vec![text()], record: None }];
    let html =
        Page { title: text(), sections: vec![Section("Result", blocks)], cards, probe: None }
            .to_html();
    assert!(!html.contains("<b>"));
    assert_eq!(html.matches("</script>").count(), 2);
    assert!(html.contains("<td class=\"n\">0.123</td>"));
}
