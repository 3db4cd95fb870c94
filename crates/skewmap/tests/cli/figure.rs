//! The map as a figure: where it knows nothing, its place on Earth, and its page.

use crate::support::{Number, Scratch, paths, rectangles};

/// Synthetic gauges in central Mississippi.
const GAUGES: &str = "id,lon,lat,skew,region\n\
    a,-90.5,32,-0.3,West\nb,-90.2,32.6,-0.1,West\nc,-90.4,33,-0.2,West\n\
    d,-89.4,32.1,0.3,East\ne,-89.2,32.5,0.2,East\nf,-89.5,33,0.4,East\n";

fn gauges() -> Scratch {
    Scratch::with("g.csv", GAUGES)
}

/// By the spherical law of cosines.
fn km_between((x1, y1): (f64, f64), (x2, y2): (f64, f64)) -> f64 {
    let (y1, y2) = (y1.to_radians(), y2.to_radians());
    6371.0088 * (y1.sin() * y2.sin() + y1.cos() * y2.cos() * (x1 - x2).to_radians().cos()).acos()
}

fn km_to_nearest(at: (f64, f64)) -> f64 {
    let gauges = crate::support::rows(GAUGES);
    let away = gauges.iter().map(|row| km_between(at, (row["lon"].number(), row["lat"].number())));
    away.fold(f64::MAX, f64::min)
}

#[test]
fn a_map_far_from_its_gauges_says_so_and_is_hatched() {
    let scratch = gauges();
    scratch.ok("map g.csv --boundary Michigan --out m").says(&["100% of the map", "coarse"]);
    assert!(scratch.text("m/map.svg").contains("class=\"far\""));
    assert!(scratch.text("m/map.qgs").contains("layername=far"));
    assert!(scratch.text("m/settings.toml").contains("boundary = \"Michigan\""));
    let before = scratch.snapshot("m");
    scratch.ok("map --config m/settings.toml");
    assert_eq!(before["skew.tif"], scratch.snapshot("m")["skew.tif"]);

    assert!(!scratch.ok("map g.csv --out near").err.contains("of the map is over"));
    scratch.fails("map g.csv --boundary Michigen --out m", 1, &["Did you mean Michigan?"]);
}

#[test]
fn a_mask_blanks_just_the_cells_beyond_it_for_every_method() {
    let scratch = gauges();
    for method in ["idw", "spline", "radius-mean", "quadrangle", "mean", "ols", "kriging"] {
        let line = format!(
            "map g.csv --method {method} --cell 0.04deg --extent=-91,31.4,-88.6,33.6 --outputs raster,bands"
        );
        scratch.ok(&format!("{line} --out whole"));
        scratch.ok(&format!("{line} --mask 30km --out masked"));
        let (whole, masked) = (scratch.raster("whole/skew.tif"), scratch.raster("masked/skew.tif"));
        for cell in 0..masked.values().len() {
            let (col, row) = (cell % masked.cols(), cell / masked.cols());
            let at = (-91.0 + 0.04 * (col as f64 + 0.5), 33.6 - 0.04 * (row as f64 + 0.5));
            let expected = whole.get(col, row).filter(|_| km_to_nearest(at) <= 30.0);
            assert_eq!(masked.get(col, row), expected, "{method} at {at:?}");
        }
        for band in scratch.features("masked/bands.geojson") {
            assert!(paths(&band).concat().iter().all(|&[x, y]| km_to_nearest((x, y)) < 30.1));
        }
    }
    scratch.ok("map g.csv --mask hull --cell 0.04deg --outputs raster --out hull");
    let hull = scratch.raster_file("hull/skew.tif");
    assert!(
        hull.nearest((-89.9, 32.5).into()).is_some()
            && hull.nearest((-89.22, 32.95).into()).is_none()
    );
}

#[test]
fn features_of_a_boundary_are_chosen_and_their_borders_drawn() {
    let scratch = gauges();
    let areas = [
        ("A", [-91.0, 32.0, -90.0, 33.0]),
        ("B", [-90.0, 32.0, -89.0, 33.0]),
        ("C", [-89.0, 32.0, -88.0, 33.0]),
    ];
    scratch.write("areas.geojson", rectangles("name", &areas));
    let line = "map g.csv --boundary areas.geojson --out m --boundary-where";
    scratch.ok(&format!("{line} name=A --boundary-where NAME=b --overlay areas.geojson"));
    let extent = scratch.raster("m/skew.tif").extent();
    extent.min().x.assert_near(-91.0, 1e-9);
    extent.max().x.assert_near(-89.0, 1e-9);
    let picture = scratch.text("m/map.svg");
    assert!(
        picture.contains(">Inner border<")
            && picture.contains(">areas<")
            && !picture.contains("Left out")
    );
    scratch.fails(&format!("{line} name=D"), 1, &["name=D", "A; B; C"]);
    scratch.fails(&format!("{line} state=A"), 1, &["no field", "name"]);
    scratch.fails(
        &format!("{line} name=A --boundary-layer roads"),
        1,
        &["roads", "--boundary-layer"],
    );
}

#[test]
fn constants_and_regional_means_are_printed() {
    let scratch = gauges();
    scratch.ok("map g.csv --method mean --out one");
    let picture = scratch.text("one/map.svg");
    assert_eq!(picture.matches(">0.050<").count(), 2, "on the map and in its legend");
    assert!(!scratch.text("one/bands.qml").contains(" to "));

    scratch.ok("map g.csv --method mean --by-region --out two");
    let regions = scratch.features("two/map_regions.geojson");
    let labels: Vec<_> =
        regions.iter().map(|region| region["properties"]["label"].as_str().unwrap()).collect();
    // Of three skews 0.1 apart, the outer two are missed by 0.15 and the middle one not at all.
    assert_eq!(labels, ["East\n0.300\nMSE 0.015", "West\n−0.200\nMSE 0.015"]);
}

#[test]
fn the_scale_bar_is_true_on_a_grid_that_distorts() {
    let scratch = gauges();
    scratch
        .ok("map g.csv --crs EPSG:3857 --scale-unit mi --out m")
        .says(&["distorts distances", "20%"]);
    let picture = scratch.text("m/map.svg");
    let number = |mark: &str, name: &str| -> f64 {
        let element = picture.split('<').find(|element| element.contains(mark)).unwrap();
        element
            .split(&format!(" {name}=\""))
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let [b, e] = ["data-station=\"1\"", "data-station=\"4\""]
        .map(|mark| (number(mark, "cx"), number(mark, "cy")));
    let km_per_point = km_between((-90.2, 32.6), (-89.2, 32.5)) / (b.0 - e.0).hypot(b.1 - e.1);
    assert!(picture.contains(">10 miles<") && picture.contains(">90°W<"));
    (number("class=\"scale\"", "width") * km_per_point).assert_near(16.093, 0.1);
    assert!(
        !scratch.ok("map g.csv --crs EPSG:5070 --outputs raster --out m").err.contains("distorts")
    );
}

#[test]
fn a_page_that_reaches_past_the_pole_still_has_its_coasts() {
    // Synthetic skews at Reykjavik, Alta, Madrid and Ankara.
    let table =
        "id,lon,lat,skew\na,-21,64.3,0.1\nb,23.5,69.7,0.3\nc,-3.7,40.4,-0.2\nd,32.9,39.9,0\n";
    let scratch = Scratch::with("g.csv", table);
    scratch.ok("map g.csv --crs EPSG:3035 --extent 2e6,1e6,8e6,6.5e6 --outputs project --out m");
    let layers = skewmap_gis::read_layers(&scratch.path("m/basemap.gpkg")).unwrap().unwrap();
    let water = layers.iter().find(|layer| layer.name == "water").unwrap();
    let is_wet = |x, y| {
        geo::Contains::contains(water.features[0].0.as_ref().unwrap(), &geo::Point::new(x, y))
    };
    // The middle of the North Sea, and the system's origin in Lower Saxony.
    assert!(is_wet(3.9e6, 3.7e6) && !is_wet(4_321_000.0, 3_210_000.0));
}

#[test]
fn the_page_has_the_size_and_resolution_asked_for() {
    let scratch = gauges();
    scratch.ok("map g.csv --page letter --dpi 100 --extent=-93,32,-87,33 --out m");
    let files = scratch.snapshot("m");
    let side = |at: usize| u32::from_be_bytes(files["map.png"][at..at + 4].try_into().unwrap());
    assert!(side(16).abs_diff(1100) <= 1 && side(20).abs_diff(850) <= 1);
    assert!(String::from_utf8_lossy(&files["map.pdf"]).contains("/MediaBox [0 0 792 612]"));

    scratch.write("own/map.pdf", "exported from QGIS");
    scratch.ok("map g.csv --out own").says(&["map.pdf is not written"]);
    assert_eq!(scratch.text("own/map.pdf"), "exported from QGIS");
}

#[test]
fn feet_are_the_grids_own_and_another_grid_can_be_matched() {
    let scratch = gauges();
    scratch.ok("map g.csv --crs EPSG:2255 --cell 2000ft --outputs raster --out feet");
    let feet = scratch.raster("feet/skew.tif");
    assert_eq!(feet.geotransform()[1], 2000.0);
    scratch.ok("map g.csv --like feet/skew.tif --outputs raster --out like");
    assert_eq!(scratch.raster("like/skew.tif").geotransform(), feet.geotransform());
    assert_eq!(scratch.raster("like/skew.tif").values(), feet.values());
    scratch.fails("map g.csv --like feet/skew.tif --cell 1km --out like", 2, &["--like", "--cell"]);
}

#[test]
fn any_value_is_mapped_over_plain_coordinates_in_its_own_words() {
    let scratch =
        Scratch::with("r.csv", "id,x,y,rain\na,0,0,1\nb,900,0,10\nc,0,800,100\nd,900,800,1000\n");
    let line =
        "map r.csv --value-column rain --method mean --value-name Rainfall --value-unit mm --out m";
    let printed = scratch.ok(line);
    printed.says(&["plain metres"]);
    assert!(format!("{}{}", printed.out, printed.err).contains("`skewmap study`"));
    // Each is predicted by the mean of the other three.
    let squares = [1.0, 10.0, 100.0, 1000.0].map(|own: f64| ((1111.0 - own) / 3.0 - own).powi(2));
    scratch.json("m/summary.json")["rmse"]
        .assert_near((squares.iter().sum::<f64>() / 4.0).sqrt(), 1e-6);
    scratch.json("m/summary.json")["bias"].assert_near(0.0, 1e-6);
    let picture = scratch.text("m/map.svg");
    assert!(
        picture.contains("Rainfall (mm)")
            && !picture.replace("skewmap", "").to_lowercase().contains("skew")
    );
    assert!(scratch.raster_file("m/skew.tif").crs.is_none());

    scratch.ok(&format!("{line} --transform log"));
    f64::from(scratch.raster("m/skew.tif").range().unwrap().0).assert_near(10f64.powf(1.5), 1e-4);
    scratch.write("r.csv", "id,x,y,rain\na,0,0,1\nb,900,0,0\n");
    scratch.fails(&format!("{line} --transform log"), 1, &["r.csv", "3", "no logarithm"]);
}

#[test]
fn short_help_fits_on_one_screen() {
    let scratch = Scratch::new();
    for command in ["", "fetch", "inspect", "stations", "map", "study", "contour", "draw", "apply"]
    {
        let help = scratch.ok(&format!("{command} -h")).out;
        assert!(help.lines().count() <= 24, "{help}");
    }
}
