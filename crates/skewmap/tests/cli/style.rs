//! A figure in an office's style: lines alone, names, overlays, edited lines, and the `[figure]` table.

use geo::{Contains, Geometry, Point};
use skewmap::{MapStyle, OverlayStyle, Paper, Settings};

use crate::support::{FIVE, Scratch, rectangles, with_shared_data};

const SMALL: &str = "--cell 0.04deg --dpi 40";

fn with_five() -> Scratch {
    let scratch = Scratch::with("s.csv", FIVE);
    let halves = [("Pike", [-90.2, 29.8, -89.3, 31.2]), ("<Amite>", [-89.3, 29.8, -88.8, 31.2])];
    scratch.write("counties.geojson", rectangles("name", &halves));
    scratch
}

/// The texts within the groups of a class.
fn texts_of(picture: &str, class: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(picture).unwrap();
    let groups = document.descendants().filter(|node| node.attribute("class") == Some(class));
    let texts = groups.flat_map(|group| group.children()).filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().to_owned()).collect()
}

fn has(texts: &[String], text: &str) -> bool {
    texts.iter().any(|own| own == text)
}

/// The two ends of each hachure on the map, as x and y on the page.
fn hachures(picture: &str) -> Vec<Vec<f64>> {
    let document = roxmltree::Document::parse(picture).unwrap();
    let group =
        document.descendants().find(|node| node.attribute("class") == Some("hachures")).unwrap();
    let data = group.first_element_child().map_or("", |path| path.attribute("d").unwrap());
    data.split('M')
        .skip(1)
        .map(|stroke| stroke.split(' ').map(|part| part.parse().unwrap()).collect())
        .collect()
}

#[test]
fn lines_alone_are_black_on_white_and_only_the_hollow_has_hachures() {
    // A synthetic pit in the west and a peak in the east, each 20 cells from the middle.
    let mut grid = "ncols 81\nnrows 41\nxllcorner 0\nyllcorner 0\ncellsize 1\n".to_owned();
    for cell in 0..81 * 41 {
        let bump = |x: i32| {
            0.65 * (-f64::from((cell % 81 - x).pow(2) + (cell / 81 - 20).pow(2)) / 60.0).exp()
        };
        grid += &format!("{} ", 0.05 + bump(60) - bump(20));
    }
    let scratch = Scratch::with("g.asc", grid);
    scratch.ok("contour g.asc --interval 0.1 --style lines --dpi 40 --out m");
    let picture = scratch.text("m/map.svg");
    for colour in picture.split("\"#").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        let part = colour.len() / 3;
        assert_eq!(colour, colour[..part].repeat(3));
    }
    assert!(picture.contains("interval 0.1<") && picture.contains("Index line, every 0.5<"));
    let levels = texts_of(&picture, "level");
    assert!(["−0.5", "0", "0.1", "0.6"].iter().all(|level| has(&levels, level)), "{levels:?}");

    let strokes = hachures(&picture);
    let middle =
        [0, 1].map(|axis| strokes.iter().map(|own| own[axis]).sum::<f64>() / strokes.len() as f64);
    assert!(strokes.len() > 100 && middle[0] < 400.0);
    for stroke in &strokes {
        let away = |at: &[f64]| (at[0] - middle[0]).hypot(at[1] - middle[1]);
        assert!(
            away(&stroke[2..]) < away(&stroke[..2]) && away(&stroke[..2]) < 200.0,
            "{stroke:?}"
        );
    }
    scratch.ok("draw m --figure hachures=false --figure index-every=0");
    let picture = scratch.text("m/map.svg");
    assert!(hachures(&picture).is_empty() && !picture.contains("Index line"));
}

#[test]
fn places_are_named_unless_the_style_says_otherwise() {
    let scratch = with_five();
    scratch.ok(&format!("map s.csv --extent=-92,29,-88,33 {SMALL} --out m"));
    let names = texts_of(&scratch.text("m/map.svg"), "name");
    for name in ["MISSISSIPPI", "LOUISIANA", "Jackson", "Baton Rouge", "Pearl"] {
        assert!(has(&names, name), "{name} in {names:?}");
    }
    scratch.ok("draw m --figure names=states");
    let names = texts_of(&scratch.text("m/map.svg"), "name");
    assert!(has(&names, "LOUISIANA") && !has(&names, "Jackson"));
    scratch.write("none.toml", "[figure]\nnames = []\n");
    scratch.ok("draw m --config none.toml");
    assert!(texts_of(&scratch.text("m/map.svg"), "name").is_empty());
}

const OFFICE: &str = r##"page = "7x9in"
[figure]
subtitle = "Draft <1>"
credit = "Office of Bridges"
colors = ["navy", "#f00"]
station_values = true
north-arrow = false

[figure.overlays.counties]
colour = "#123456"
line = "dotted"
label = "NAME"
legend = "County"
"##;

#[test]
fn an_offices_style_is_saved_reused_and_changed_in_part() {
    let scratch = with_five();
    scratch.write("office.toml", OFFICE);
    let line = format!("map s.csv --bias none --levels 0.1 {SMALL}");
    scratch.ok(&format!("{line} --config office.toml --overlay counties.geojson --out m"));
    let picture = scratch.text("m/map.svg");
    for part in [
        ">Draft &lt;1&gt;<",
        "Office of Bridges<",
        "#000080",
        "#ff0000",
        "#123456",
        ">County<",
        "width=\"672\" height=\"864\"",
    ] {
        assert!(picture.contains(part), "{part}");
    }
    assert!(!picture.contains("Made with") && !picture.contains("\"north\""));
    assert!(
        has(&texts_of(&picture, "name"), "<Amite>") && has(&texts_of(&picture, "station"), "−0.30")
    );

    // Another map borrows the folder's settings, and the folder is made again from them.
    scratch.ok(&format!("{line} --out other"));
    scratch.ok("draw other --config m/settings.toml");
    scratch.ok("map --config m/settings.toml");
    assert_eq!(
        [scratch.text("other/map.svg"), scratch.text("m/map.svg")],
        [picture.clone(), picture]
    );

    scratch.shell("rm counties.geojson", 0);
    scratch.ok("draw m --figure overlays.counties.colour=teal --palette grey --reset subtitle");
    let picture = scratch.text("m/map.svg");
    assert!(
        picture.contains("#008080") && picture.contains(">Pike<") && picture.contains("Bridges<")
    );
    assert!(!picture.contains("#ff0000") && picture.contains("5 stations"));
    scratch.fails("draw m --figure overlays.counties.label=id", 2, &["is gone", "--overlay"]);
}

#[test]
fn a_reversed_palette_gives_the_lowest_class_the_highest_ones_colour() {
    let scratch = with_five();
    let colours = |more: &str| {
        scratch.ok(&format!("map s.csv --palette viridis --outputs raster {SMALL} {more} --out m"));
        let style = scratch.text("m/skew.qml");
        Vec::from_iter(style.split("color=\"").skip(1).map(|rest| rest[..7].to_owned()))
    };
    let mut usual = colours("");
    usual.reverse();
    assert!(usual.len() > 2 && usual == colours("--figure reverse-colours=true"));
}

#[test]
fn a_faulty_style_is_refused_with_its_line_and_its_remedy() {
    let scratch = with_five();
    let line = format!("map s.csv {SMALL} --overlay counties.geojson --out m");
    for (from, to, words) in [
        ("credit", "credits", &["office.toml, line 4", "did you mean \"credit\""][..]),
        ("#f00", "#f0", &["line 5", "'#f0'", "as in #2166ac"]),
        ("dotted", "wavy", &["line 11", "wavy", "solid, dashed, dotted"]),
        ("7x9in", "7x9", &["line 1", "180x120mm"]),
        ("7x9in", "2x40in", &["four times"]),
    ] {
        scratch.write("office.toml", OFFICE.replace(from, to));
        scratch.fails(&format!("{line} --config office.toml"), 2, words);
    }
    scratch.fails(
        &format!("{line} --figure overlays.counties.label=FIPS"),
        1,
        &["counties.geojson", "FIPS", "name"],
    );
    scratch.fails(&format!("{line} --figure subtitle"), 2, &["KEY=VALUE"]);
    scratch.fails(&format!("{line} --page 1000x1400mm --dpi 600"), 1, &["pixels", "--dpi"]);
    assert!(!scratch.path("m").exists());
    scratch
        .ok(&format!("{line} --figure overlays.county.colour=red"))
        .says(&["\"county\" has no effect"]);
    // No font has a letter that Unicode lacks.
    scratch.ok("draw m --title 'A \u{e0fff}'").says(&["no font", "\u{e0fff}"]);
}

#[test]
fn hatching_stays_where_the_map_has_values() {
    let scratch =
        Scratch::with("s.csv", "id,lon,lat,skew\na,-98,38,0\nb,-98.1,38,0.2\nc,-98,38.1,0.1\n");
    scratch.ok("map s.csv --radius 100km --extent=-101,36,-95,40 --cell 0.02deg --dpi 40 --out m");
    let layers = skewmap_gis::read_layers(&scratch.path("m/basemap.gpkg")).unwrap().unwrap();
    let far: &Geometry =
        layers.iter().find(|layer| layer.name == "far").unwrap().features[0].0.as_ref().unwrap();
    // These are 22, 78 and 133 km south of the nearest gauge.
    assert_eq!(
        [37.8, 37.3, 36.8].map(|lat| far.contains(&Point::new(-98.0, lat))),
        [false, true, false]
    );
    assert!(scratch.text("m/map.svg").contains("\"hatching\""));
}

#[test]
fn miles_are_used_throughout_and_ticks_may_be_the_grids() {
    let scratch = Scratch::with_examples();
    scratch.ok("map examples/synthetic --smooth 100mi --crs EPSG:32623 --cell 8km --scale-unit mi --figure ticks=grid --dpi 40 --out m");
    let picture = scratch.text("m/map.svg");
    assert!(
        picture.contains("smoothed over 100 miles<")
            && picture.contains(">3600000<")
            && !picture.contains("°N<")
    );
    let report = scratch.text("m/report.html");
    assert!(report.contains("Distance between stations (miles)") && !report.contains("(km)"));
    // The first gauge drains 43 km², which is 16.6 square miles.
    assert!(report.contains("Area (square miles)") && report.contains(">16.6<"));
}

#[test]
fn the_locator_rings_an_area_too_small_to_outline() {
    let scratch =
        Scratch::with("s.csv", "id,lon,lat,skew\na,-90,32,0\nb,-90.01,32,0.2\nc,-90,32.01,0.1\n");
    scratch.ok("map s.csv --dpi 40 --out m");
    let picture = scratch.text("m/map.svg");
    assert!(picture.lines().any(|line| line.starts_with("<circle") && line.contains("\"here\"")));
}

fn line_at(level: &str, lon: f64) -> String {
    format!(
        r#"{{"type":"FeatureCollection","features":[{{"type":"Feature","properties":{{"LEVEL":{level}}},
        "geometry":{{"type":"LineString","coordinates":[[{lon},30.1],[{lon},30.9]]}}}}]}}"#
    )
}

#[test]
fn edited_lines_are_drawn_and_owned_up_to_until_they_are_reset() {
    let scratch = with_five();
    scratch.ok("map s.csv --crs EPSG:5070 --cell 3km --dpi 40 --out m");
    let before = scratch.snapshot("m");
    scratch.write("hand.geojson", line_at("0.25", -89.8));
    scratch.ok("draw m --isolines hand.geojson --figure subtitle=");
    scratch.shell("rm hand.geojson", 0);
    scratch.ok("draw m --style lines");
    assert!(texts_of(&scratch.text("m/map.svg"), "level").iter().all(|level| level == "0.25"));
    for name in ["m/map.svg", "m/report.html", "m/map.qgs"] {
        assert!(scratch.text(name).contains("edited by hand (hand.geojson)"), "{name}");
    }
    assert!(scratch.text("m/map.svg").contains(">0.25<"));
    assert_eq!(scratch.snapshot("m")["isolines.geojson"], before["isolines.geojson"]);
    scratch.ok("draw m --reset isolines,style,subtitle");
    assert!(scratch.snapshot("m") == before);

    for (content, words) in [
        (line_at("\"high\"", -89.8), &["feature 1", "\"high\""][..]),
        (line_at("null", -89.8), &["feature 1", "give it a number"]),
        (line_at("0", 20.0), &["none of its lines lies on the map"]),
        (line_at("0", -89.8).replace("LEVEL", "z"), &["no field \"level\"", "z"]),
    ] {
        scratch.write("bad.geojson", content);
        scratch.fails("draw m --isolines bad.geojson", 1, words);
    }
    // The folder's own layer may be edited where it is.
    scratch.write("m/isolines.geojson", line_at("0.35", -89.8));
    assert!(!scratch.ok("draw m --isolines m/isolines.geojson").err.contains("changed"));
    assert!(scratch.text("m/map.svg").contains(">0.35<"));
}

#[test]
fn typed_settings_give_the_picture_that_flags_do() {
    let scratch = with_five();
    let flags = "--style lines --page 150x200mm --overlay counties.geojson --figure overlays.counties.label=name --export kmz";
    scratch.ok(&format!("map s.csv {SMALL} {flags} --out flags"));
    scratch.ok(&format!("map s.csv {SMALL} --out typed"));
    let mut settings = Settings::new([scratch.path("typed")]);
    let mut counties = OverlayStyle::default();
    counties.label = Some("name".into());
    settings.figure.style = MapStyle::Lines;
    settings.figure.page = Paper::Custom { width: 150_000, height: 200_000 };
    settings.figure.overlays = vec![scratch.path("counties.geojson")];
    settings.figure.details.overlays.insert("counties".into(), counties);
    settings.figure.exports = vec![skewmap::Export::Kmz];
    skewmap::draw(&settings, |_| {}).unwrap();
    assert!(scratch.snapshot("typed") == scratch.snapshot("flags"));
}

#[test]
fn every_level_of_new_york_is_labelled_among_its_ids() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.ok("map data/new-york --station-ids --interval 0.05 --dpi 40 --out m");
    let labels = texts_of(&scratch.text("m/map.svg"), "level");
    let lines = scratch.features("m/isolines.geojson");
    assert!(lines.len() > 8);
    for line in lines {
        let level = line["properties"]["level"].as_f64().unwrap().to_string().replace('-', "−");
        assert!(has(&labels, &level), "{level} in {labels:?}");
    }
}
