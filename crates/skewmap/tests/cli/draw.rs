//! `skewmap draw`, and the checks that a folder gets when it is opened.

use std::collections::BTreeMap;
use std::sync::Mutex;

use skewmap::{Event, Job, Length, LengthUnit, Method, Paper, Settings};

use crate::support::{FIVE, Scratch, rectangles, repository};

const SMALL: &str = "--cell 0.04deg --dpi 40";
/// The same synthetic stations, mapped by each release.
const STORED: [&str; 3] = ["map-v1", "map-v1-0.1.1", "map-v1-0.1.2"];

fn with_five() -> Scratch {
    let scratch = Scratch::with("in/s.csv", FIVE);
    let halves = [("West", [-90.2, 29.8, -89.3, 31.2]), ("East", [-89.3, 29.8, -88.8, 31.2])];
    scratch.write("in/halves.geojson", rectangles("name", &halves));
    scratch
}

fn copy_of(fixture: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.shell(&format!("cp -r '{}' m", repository("fixtures").join(fixture).display()), 0);
    scratch
}

/// The rasters, layers and tables.
fn values(scratch: &Scratch) -> BTreeMap<String, Vec<u8>> {
    let mut files = scratch.snapshot("m");
    files
        .retain(|name, _| [".tif", ".geojson", ".csv"].iter().any(|ending| name.ends_with(ending)));
    files
}

#[track_caller]
fn assert_same(found: &BTreeMap<String, Vec<u8>>, expected: &BTreeMap<String, Vec<u8>>) {
    let names = found.keys().chain(expected.keys());
    let differing: Vec<_> = names.filter(|&name| found.get(name) != expected.get(name)).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn without_its_inputs_a_moved_folder_draws_the_same_bytes() {
    for command in [
        "study in/s.csv --overlay in/halves.geojson --boundary in/halves.geojson",
        "map in/s.csv --regions in/halves.geojson --by-region --method mean --format gpkg --crs EPSG:5070",
        "map in/s.csv --method quadrangle --station-ids --title 'A <b> & c'",
    ] {
        let scratch = with_five();
        scratch.ok(&format!("{command} {SMALL} --out first"));
        let before = scratch.snapshot("first");
        scratch.shell("rm -r in first/{map.png,report.html,figures,skew.qml} && mv first m", 0);
        scratch.ok("draw m");
        assert_same(&scratch.snapshot("m"), &before);
    }
}

#[test]
fn a_style_that_is_drawn_later_gives_the_folder_that_map_would() {
    let scratch = with_five();
    let style = "--title Pearl --interval 0.03 --palette viridis --page letter --overlay in/halves.geojson \
        --basemap none --scale-unit mi --value-name Skew";
    scratch.ok(&format!("map in/s.csv {SMALL} --out m"));
    for (command, folder) in [("map in/s.csv --cell 0.04deg", "m"), ("contour m/skew.tif", "lines")]
    {
        scratch.ok(&format!("{command} --dpi 40 --out {folder}"));
        scratch.ok(&format!("{command} --dpi 40 {style} --out expected"));
        let before = scratch.snapshot(folder);
        scratch.ok(&format!("draw {folder} {style}"));
        // A raster is never written again, so its band keeps the name that it was given.
        let [mut found, mut expected] = [folder, "expected"].map(|name| scratch.snapshot(name));
        assert_eq!(found.get("skew.tif"), before.get("skew.tif"));
        for files in [&mut found, &mut expected] {
            files.retain(|name, _| name != "skew.tif" && name != ".skewmap-files");
        }
        assert_same(&found, &expected);
    }
}

#[test]
fn the_style_is_remembered_until_it_is_reset() {
    let scratch = with_five();
    scratch.ok(&format!("map in/s.csv {SMALL} --out m"));
    let plain = scratch.snapshot("m");
    scratch.ok("draw m --title Pearl --page letter --levels 0,0.1 --overlay in/halves.geojson --station-ids");
    scratch.shell("rm in/halves.geojson", 0);
    scratch.ok("draw m --palette grey");
    assert!(scratch.text("m/report.html").contains("<title>Pearl"));
    assert!(scratch.text("m/settings.toml").contains("halves.geojson"));
    assert_eq!(scratch.snapshot("m")["skew.tif"], plain["skew.tif"]);

    // A default that is typed wins too.
    scratch.ok("draw m --page a4 --station-ids=false --reset title,overlay,levels,palette");
    assert_same(&scratch.snapshot("m"), &plain);
    scratch.ok("draw m --title Pearl --interval 0.02");
    scratch.ok("draw m --reset all --dpi 40");
    assert_same(&scratch.snapshot("m"), &plain);
    scratch.fails("draw m --reset cell", 2, &["--reset cell", "palette"]);
}

#[test]
fn a_folder_without_a_figure_gets_one_and_loses_nothing() {
    let scratch = with_five();
    scratch.ok("map in/s.csv --cell 0.04deg --outputs raster,stations --out m");
    let before = values(&scratch);
    scratch.fails("draw m --outputs bands", 2, &["cannot add a raster or a layer"]);
    scratch.ok("draw m --outputs picture --dpi 40");
    assert!(
        scratch.text("m/map.svg").contains("5 stations") && !scratch.path("m/report.html").exists()
    );
    scratch.ok("draw m --outputs report");
    assert!(scratch.path("m/map.png").exists() && scratch.path("m/report.html").exists());
    assert_same(&values(&scratch), &before);
}

#[test]
fn the_folders_of_every_release_are_drawn_and_still_apply() {
    for fixture in STORED {
        let scratch = copy_of(fixture);
        let before = values(&scratch);
        let apply = "apply m/synthetic.csv --map m";
        let floods = scratch.ok(apply).out;
        scratch.ok("draw m --title Again --dpi 40 --outputs picture,report");
        for name in ["map.svg", "map.qgs", "report.html"] {
            assert!(scratch.text(&format!("m/{name}")).contains("Again"), "{fixture}/{name}");
        }
        assert_same(&values(&scratch), &before);
        let drawn = scratch.snapshot("m");
        scratch.ok("draw m");
        assert_same(&scratch.snapshot("m"), &drawn);

        let lines = scratch.features("m/isolines.geojson").len();
        scratch.ok("draw m --interval 0.05");
        assert!(scratch.features("m/isolines.geojson").len() > lines, "{fixture}");
        assert_eq!(scratch.ok(apply).out, floods);
    }
}

#[test]
fn a_cut_table_and_another_maps_raster_are_named() {
    for forget in ["true", "rm m/.skewmap-files"] {
        for (damage, name) in [
            ("sed -i 4,\\$d m/left_out.csv", "left_out.csv"),
            ("truncate -s -5 m/left_out.csv", "left_out.csv"),
            ("rm m/left_out.csv", "left_out.csv"),
            ("cp other/skew.tif m", "skew.tif"),
            ("truncate -s 900 m/skew.tif", "skew.tif"),
        ] {
            let scratch = with_five();
            scratch.ok("map in/s.csv --cell 0.04deg --outputs raster --out m");
            scratch.ok("map in/s.csv --cell 0.04deg --outputs raster --bias none --out other");
            scratch.shell(&format!("{damage} && {forget}"), 0);
            scratch.fails("apply in/s.csv --map m", 1, &[name, "again"]);
        }
    }
}

#[test]
fn draw_refuses_what_it_cannot_trust_and_changes_nothing() {
    let scratch = with_five();
    scratch.fails("draw in", 1, &["in/summary.json", "give a folder made by"]);
    scratch.fails("draw", 2, &["DIR"]);
    scratch.ok(&format!("map in/s.csv {SMALL} --out m"));
    scratch.shell("echo >>m/left_out.csv && echo x,1,2,3,4 >>m/left_out.csv", 0);
    scratch.ok("draw m --title Pearl").says(&["warning", "left_out.csv"]);
    scratch.fails("apply in/s.csv --map m", 1, &["left_out.csv"]);

    scratch.shell("truncate -s 5000 m/figure-data.json", 0);
    let before = scratch.snapshot("m");
    scratch.fails("draw m --title Other", 1, &["figure-data.json"]);
    assert_same(&scratch.snapshot("m"), &before);
}

#[test]
fn a_rerun_says_what_it_removes() {
    let scratch = with_five();
    scratch.ok(&format!("map in/s.csv {SMALL} --out m"));
    scratch.ok("map in/s.csv --outputs raster --out m").says(&[
        "removed",
        "map.png",
        "isolines.geojson",
    ]);
    assert!(!scratch.ok("map in/s.csv --outputs raster --out m").err.contains("removed"));
}

#[test]
fn typed_settings_draw_and_are_warned_of_as_flags_are() {
    let scratch = with_five();
    let mut settings = Settings::new([scratch.path("in/s.csv")]);
    settings.method.method = Method::Mean;
    settings.method.power = 2.0;
    settings.grid.cell = Some(Length::new(0.04, LengthUnit::Degrees));
    settings.figure.dpi = Some(40);
    settings.output.folder = Some(scratch.path("m"));
    let warnings = Mutex::new(Vec::new());
    let collect = |event: Event| {
        if let Event::Warning(warning) = event {
            warnings.lock().unwrap().push(warning.to_owned());
        }
    };
    skewmap::map(&settings, collect).unwrap();
    let mut idle = warnings.into_inner().unwrap();
    idle.retain(|warning| warning.contains("no effect"));
    assert_eq!(idle, ["--power has no effect with --method mean"]);

    settings.figure.page = Paper::Letter;
    settings.output.levels = vec![-5.0, 5.0];
    assert!(skewmap::draw(&settings, |_| {}).unwrap().levels.is_empty());
    Job::new([scratch.path("m")]).option("title", "Pearl").draw().unwrap();
    let stored = scratch.text("m/settings.toml");
    assert!(
        stored.contains("page = \"letter\"") && stored.contains("title = \"Pearl\""),
        "{stored}"
    );
}
