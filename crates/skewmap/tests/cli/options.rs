//! Options, their files, and the help.

use crate::support::{FIVE, Scratch, as_utf16, repository};

#[test]
fn settings_make_the_same_folder_from_anywhere_and_flags_win() {
    let scratch = Scratch::with("in/s.csv", FIVE);
    scratch.ok("map in/s.csv --power 2 --levels -0.1,0,0.1 --extent -90.2,29.8,-88.8,31.2 --cell 2km --title '12' --out a");
    scratch.shell("cd in && skewmap map --config ../a/settings.toml --out ../b", 0);
    assert!(scratch.snapshot("a") == scratch.snapshot("b"));
    scratch.ok("map --config b/settings.toml --power 1 --interval 0.05");
    let settings = scratch.text("b/settings.toml");
    assert!(
        settings.contains("power = 1\n")
            && settings.contains("interval = 0.05")
            && !settings.contains("levels")
    );
}

#[test]
fn a_faulty_file_of_options_names_its_line() {
    let scratch = Scratch::with("s.csv", FIVE);
    for (text, words) in [
        ("neigbours = 5", "did you mean \"neighbours\""),
        ("cell = 5", "with its unit"),
        ("format-version = 99", "upgrade"),
        (r#"boundary = "data\table.shp""#, "single quotes"),
    ] {
        scratch.write("c.toml", format!("power = 2\n{text}\n"));
        scratch.fails("map s.csv --config c.toml --out m", 2, &["c.toml, line 2", words]);
    }
    scratch.write("c.toml", r#"boundary = "C:\gis\area.shp""#);
    scratch.fails("map s.csv --config c.toml --out m", 2, &["line 1", "single quotes"]);
    scratch.fails("map s.csv --config none.toml --out m", 1, &["none.toml"]);
}

#[test]
fn options_and_lists_of_ids_are_read_as_windows_saves_them() {
    let scratch = Scratch::with("s.csv", FIVE);
    let options = "title = \"Région côtière\"\r\nexclude-file = 'x.txt'\r\n";
    let list = "e # déplacée\r\n";
    let as_code_page = |text: &str| text.chars().map(|letter| letter as u8).collect();
    let savers: [fn(&str) -> Vec<u8>; 2] = [as_utf16, as_code_page];
    for saved in savers {
        scratch.write("c.toml", saved(options));
        scratch.write("x.txt", saved(list));
        scratch.ok("map s.csv --config c.toml --out m");
        assert!(scratch.text("m/settings.toml").contains("Région côtière"));
        assert_eq!(scratch.json("m/summary.json")["stations_used"], 4);
    }
}

#[test]
fn misspellings_get_suggestions_and_idle_options_warnings() {
    let scratch = Scratch::with("stations.csv", FIVE);
    scratch.fails("map stations.csv --metod idw --out m", 2, &["--method"]);
    scratch.fails("map stations.csv", 2, &["--out"]);
    scratch.fails("map station.csv --out m", 1, &["did you mean \"stations.csv\""]);
    scratch
        .ok("map stations.csv --method mean --lambda 3 --at-site b17b --out m")
        .says(&["--lambda has no effect", "--at-site has no effect"]);
}

#[test]
fn the_rasters_metadata_has_the_settings_of_its_values_and_no_path() {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.ok("map s.csv --power 2 --threads 2 --interval 0.2 --out m");
    let bytes = String::from_utf8_lossy(&scratch.snapshot("m")["skew.tif"]).into_owned();
    assert!(
        bytes.contains("LAYOUT=IFDS_BEFORE_DATA")
            && bytes.contains("<Item name=\"power\">2</Item>")
    );
    assert!(["threads", "s.csv", "interval"].iter().all(|word| !bytes.contains(word)));
}

#[test]
fn the_committed_examples_are_those_that_the_command_writes() {
    for (name, content) in Scratch::with_examples().snapshot("examples") {
        assert!(std::fs::read(repository("examples").join(&name)).unwrap() == content, "{name}");
    }
}

/// The lines that start with `skewmap` or `cp`, with their continuations. `fetch` would ask the live service.
fn commands(text: &str) -> Vec<String> {
    text.replace("\\\n", " ")
        .lines()
        .map(str::trim)
        .filter(|line| line.starts_with("skewmap ") || line.starts_with("cp "))
        .filter(|line| !line.starts_with("skewmap fetch"))
        .map(str::to_owned)
        .collect()
}

#[test]
fn every_example_in_the_help_runs() {
    let scratch = Scratch::new();
    for command in [
        "",
        "inspect",
        "stations",
        "basins",
        "map",
        "study",
        "contour",
        "skews",
        "apply",
        "example",
        "qgis-plugin",
        "manual",
    ] {
        let examples = commands(
            scratch.ok(&format!("{command} --help")).out.split("\nExample").nth(1).unwrap(),
        );
        assert!(!examples.is_empty());
        examples.iter().for_each(|example| drop(scratch.shell(example, 0)));
    }
}

#[test]
fn every_command_in_the_docs_runs() {
    let scratch = Scratch::with_examples();
    let mut pages: Vec<_> = std::fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
        .collect();
    pages.sort();
    let mut count = 0;
    for page in [repository("README.md"), repository("examples/README.md")].into_iter().chain(pages)
    {
        let text = std::fs::read_to_string(page).unwrap();
        for command in text
            .split("```sh\n")
            .skip(1)
            .flat_map(|block| commands(block.split("```").next().unwrap()))
        {
            scratch.shell(&command, 0);
            count += 1;
        }
    }
    assert!(count > 15);
}

#[test]
fn a_project_that_has_been_moved_can_be_made_again() {
    let scratch = Scratch::with("first/in/s.csv", FIVE);
    scratch.ok("map first/in/s.csv --outputs raster --out first/maps/a");
    assert!(scratch.text("first/maps/a/settings.toml").contains("inputs = [\"../../in/s.csv\"]"));
    let before = scratch.snapshot("first/maps/a");
    scratch.shell("mv first second && skewmap map --config second/maps/a/settings.toml", 0);
    assert!(scratch.snapshot("second/maps/a") == before);
}

#[test]
fn a_folder_of_gauges_does_not_hide_the_state_that_it_is_named_after() {
    let scratch = Scratch::with("Mississippi/s.csv", FIVE);
    scratch.write("s.csv", FIVE);
    scratch.ok("map Mississippi --boundary Mississippi --outputs raster --out a");
    scratch.ok("map --config a/settings.toml --out b");
    scratch.shell("rm -r Mississippi", 0);
    scratch.ok("map s.csv --boundary Mississippi --outputs raster --out c");
    assert!(scratch.snapshot("a")["skew.tif"] == scratch.snapshot("b")["skew.tif"]);
    assert_eq!(scratch.json("a/summary.json")["grid"], scratch.json("c/summary.json")["grid"]);
}

#[test]
fn a_plugin_of_another_version_is_warned_of() {
    let scratch = Scratch::with("s.csv", FIVE);
    let run = |version| {
        scratch.shell(&format!("SKEWMAP_PLUGIN_VERSION={version} skewmap stations s.csv"), 0)
    };
    run("0.0.9").says(&["warning: the QGIS plugin is version 0.0.9", "qgis-plugin"]);
    assert!(!run(env!("CARGO_PKG_VERSION")).err.contains("plugin"));
}
