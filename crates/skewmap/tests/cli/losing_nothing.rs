//! A run that fails, or follows another, loses nothing.

use std::process::Stdio;

use crate::support::{FIVE, Scratch, has};

fn with_map() -> Scratch {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.ok("map s.csv --cell 5km --out m");
    scratch
}

#[test]
fn a_write_that_fails_at_any_size_leaves_the_previous_folder_whole() {
    let scratch = with_map();
    let before = scratch.snapshot("m");
    // With the signal ignored, a write past the limit fails as on a full disk.
    for (kilobytes, options) in [
        (1, ""),
        (200, ""),
        (20, "--outputs isolines"),
        (90, "--outputs stations,bands --format gpkg"),
        (30, "--outputs picture"),
    ] {
        scratch.shell(&format!("trap '' XFSZ; ulimit -f {kilobytes}; skewmap map s.csv --power 2 {options} --out m"), 1).says(&["free space"]);
        assert!(scratch.snapshot("m") == before, "{kilobytes} kB");
    }
}

#[test]
fn an_interrupt_or_a_kill_leaves_the_previous_folder_whole() {
    let scratch = with_map();
    let before = scratch.snapshot("m");
    for stop in ["kill -INT $run", "touch stop", "kill -KILL $run"] {
        let mut run = scratch
            .command("exec skewmap map s.csv --cell 6m --out m")
            .env("SKEWMAP_STOP_FILE", "stop")
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while !scratch.path("m/.skewmap-draft").exists() {
            assert!(run.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(5));
        }
        scratch.fails("map s.csv --out m", 1, &["another skewmap"]);
        scratch.shell(&format!("run={}; {stop}", run.id()), 0);
        assert!(!run.wait().unwrap().success());
        scratch.shell("rm -f stop", 0);
        let mut after = scratch.snapshot("m");
        after.retain(|name, _| !stop.contains("KILL") || !name.starts_with(".skewmap-draft/"));
        assert!(after == before, "{stop}");
    }
    scratch.ok("map s.csv --cell 5km --out m");
    assert!(scratch.snapshot("m") == before);
}

#[test]
fn a_commit_that_was_cut_short_is_finished_by_the_next_command() {
    let scratch = with_map();
    scratch.ok("map s.csv --method mean --outputs raster --out next");
    for (name, content) in scratch.snapshot("next") {
        scratch.write(
            &if name == "skew.tif" {
                format!("m/{name}")
            } else {
                format!("m/.skewmap-committed/{name}.part")
            },
            content,
        );
    }
    scratch.ok("apply s.csv --map m");
    assert!(scratch.snapshot("m") == scratch.snapshot("next"));
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_at_once() {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.fails("map s.csv --out s.csv/m", 1, &["cannot be written"]);
    scratch.fails("map s.csv --out s.csv", 1, &["this is a file"]);
}

#[test]
fn a_new_run_removes_stale_outputs_and_keeps_the_users_files_and_edits() {
    let scratch = with_map();
    for name in ["skew.tif.aux.xml", "skew.tif.ovr", "notes.txt", "map.qgs"] {
        scratch.write(&format!("m/{name}"), "mine");
    }
    scratch.ok("map s.csv --outputs raster --out m").says(&["map.edited-1.qgs"]);
    let names: Vec<String> = scratch.snapshot("m").into_keys().collect();
    assert_eq!(
        names,
        [
            ".skewmap-files",
            "left_out.csv",
            "map.edited-1.qgs",
            "model.json",
            "notes.txt",
            "settings.toml",
            "skew.qml",
            "skew.tif",
            "summary.json"
        ]
    );
    assert_eq!(scratch.text("m/map.edited-1.qgs"), "mine");
}

#[test]
fn neither_an_input_nor_a_file_of_the_users_is_replaced() {
    let scratch = with_map();
    let before = scratch.snapshot("m");
    scratch.fails("map m/stations.geojson --out m", 1, &["another --out"]);
    scratch.fails("contour m/skew.tif --out m", 1, &["another --out"]);
    assert!(scratch.snapshot("m") == before);
    scratch.write("own/map.png", "mine");
    scratch.fails("map s.csv --out own", 1, &["own/map.png", "did not write this"]);
    assert_eq!(scratch.snapshot("own").len(), 1);
}

#[test]
fn a_closed_pipe_is_no_error_and_a_full_one_is() {
    let rows: String = (0..5000).map(|i| format!("{i},0.1,30\n")).collect();
    let scratch = Scratch::with("s.csv", format!("id,skew,years\n{rows}"));
    assert!(!scratch.ok("stations s.csv | head -1").err.contains("error"));
    if has("/dev/full", &["test", "-c", "/dev/full"]) {
        scratch.fails("stations s.csv > /dev/full", 1, &["standard output"]);
    }
}

#[test]
fn a_study_and_a_geopackage_give_the_same_bytes_on_any_threads() {
    let scratch = Scratch::with_examples();
    for (threads, folder) in [(1, "a"), (3, "b")] {
        scratch.ok(&format!("study examples/synthetic --min-years 60 --format gpkg --cell 0.05deg --threads {threads} --out {folder}"));
    }
    assert!(scratch.snapshot("a") == scratch.snapshot("b"));
}

#[test]
fn a_reader_moves_no_file_while_another_command_holds_the_folder() {
    let scratch = with_map();
    scratch.write("m/.skewmap-committed/.skewmap-files.part", "0  skew.tif\n");
    scratch.write("m/.skewmap-committed/skew.tif.part", "new");
    let (before, lock) =
        (scratch.snapshot("m"), skewmap_folder::Lock::on(&scratch.path("m")).unwrap());
    scratch.fails("apply --map m --point -89.5,30.5", 1, &["another skewmap"]);
    drop(lock);
    assert!(scratch.snapshot("m") == before);
}
