//! A scratch folder to run the command in, and readers of what it writes.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_isolines::Raster;

use crate::skipping::{shared_data, skip};

pub(crate) const PROGRAM: &str = env!("CARGO_BIN_EXE_skewmap");

/// Synthetic: four corners of a square degree, and its middle.
pub(crate) const FIVE: &str = "id,lon,lat,skew,years\na,-90,30,-0.3,30\nb,-89,30,0.1,40\nc,-90,31,0.2,50\nd,-89,31,0.45,60\ne,-89.4,30.6,0,35\n";

pub(crate) fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A scratch folder in which `data` stands for the shared data; None, with a word, if there is none.
pub(crate) fn with_shared_data() -> Option<Scratch> {
    let data = shared_data()?;
    let scratch = Scratch::new();
    std::os::unix::fs::symlink(data, scratch.path("data")).unwrap();
    Some(scratch)
}

/// Whether a command succeeds; if not, the test that needs `tool` is skipped.
pub(crate) fn has(tool: &str, command: &[&str]) -> bool {
    let found = Command::new(command[0])
        .args(&command[1..])
        .output()
        .is_ok_and(|output| output.status.success());
    if !found {
        skip(tool, "SKEWMAP_REQUIRE_TOOLS");
    }
    found
}

pub(crate) struct Scratch(tempfile::TempDir);

/// What a command printed.
pub(crate) struct Printed {
    pub(crate) out: String,
    pub(crate) err: String,
}

pub(crate) type Row = HashMap<String, String>;

impl Scratch {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let scratch = Self::new();
        scratch.write(name, content);
        scratch
    }

    /// With the example data in `examples`.
    pub(crate) fn with_examples() -> Self {
        let scratch = Self::new();
        scratch.ok("example examples");
        scratch
    }

    /// With a copy of what one folder of `fixtures/cases` holds.
    pub(crate) fn with_cases(kind: &str) -> Self {
        let scratch = Self::new();
        let cases = repository("fixtures/cases").join(kind);
        scratch.shell(&format!("cp -r '{}'/. .", cases.display()), 0);
        scratch
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn text(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.text(name)).unwrap()
    }

    pub(crate) fn features(&self, name: &str) -> Vec<Value> {
        self.json(name)["features"].as_array().unwrap().clone()
    }

    pub(crate) fn raster(&self, name: &str) -> Raster {
        self.raster_file(name).raster
    }

    pub(crate) fn raster_file(&self, name: &str) -> RasterFile {
        RasterFile::read(&self.path(name), RasterOptions::default()).unwrap()
    }

    /// Every file under a folder, with its content.
    pub(crate) fn snapshot(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let mut files = BTreeMap::new();
        for entry in std::fs::read_dir(self.path(folder)).unwrap().map(Result::unwrap) {
            let name = entry.file_name().into_string().unwrap();
            if entry.path().is_dir() {
                files.extend(
                    self.snapshot(&format!("{folder}/{name}"))
                        .into_iter()
                        .map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)),
                );
            } else {
                files.insert(name, std::fs::read(entry.path()).unwrap());
            }
        }
        files
    }

    /// A line of shell, with this build's `skewmap` first on the path.
    pub(crate) fn command(&self, line: &str) -> Command {
        let path = format!(
            "PATH={}:{}",
            Path::new(PROGRAM).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        // Given another PATH, Rust would fork, and the child hangs if a test holds PROJ's lock.
        let mut command = Command::new("env");
        command.args([&path, "bash", "-o", "pipefail", "-c", line]).current_dir(self.0.path());
        command
    }

    #[track_caller]
    pub(crate) fn shell(&self, line: &str, status: i32) -> Printed {
        let Output { status: found, stdout, stderr } = self.command(line).output().unwrap();
        let printed = Printed {
            out: String::from_utf8(stdout).unwrap(),
            err: String::from_utf8_lossy(&stderr).into_owned(),
        };
        assert!(
            found.code() == Some(status) && !printed.err.contains("panicked"),
            "{line}: {found}\n{}{}",
            printed.out,
            printed.err
        );
        printed
    }

    #[track_caller]
    pub(crate) fn ok(&self, arguments: &str) -> Printed {
        self.shell(&format!("skewmap {arguments}"), 0)
    }

    /// The command must exit with `status`, and say all of `words`.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, status: i32, words: &[&str]) {
        self.shell(&format!("skewmap {arguments}"), status).says(words);
    }
}

impl Printed {
    #[track_caller]
    pub(crate) fn says(&self, words: &[&str]) -> &Self {
        assert!(
            words.iter().all(|word| self.err.contains(word)),
            "{words:?} are not all in:\n{}",
            self.err
        );
        self
    }

    pub(crate) fn rows(&self) -> Vec<Row> {
        rows(&self.out)
    }

    pub(crate) fn by_id(&self) -> HashMap<String, Row> {
        self.rows().into_iter().map(|row| (row["id"].clone(), row)).collect()
    }
}

/// The bytes that Windows PowerShell's `>` writes.
pub(crate) fn as_utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub(crate) fn rows(table: &str) -> Vec<Row> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(Result::unwrap).collect()
}

/// A number in a table or in JSON.
pub(crate) trait Number: std::fmt::Debug {
    fn number(&self) -> f64;

    #[track_caller]
    fn assert_near(&self, expected: f64, tolerance: f64) {
        assert!(
            (self.number() - expected).abs() <= tolerance,
            "{self:?} is not within {tolerance} of {expected}"
        );
    }
}

impl Number for String {
    fn number(&self) -> f64 {
        self.parse().unwrap_or(f64::NAN)
    }
}

impl Number for Value {
    fn number(&self) -> f64 {
        self.as_f64().unwrap_or(f64::NAN)
    }
}

impl Number for f64 {
    fn number(&self) -> f64 {
        *self
    }
}

/// The vertices of each line or ring of a GeoJSON feature.
pub(crate) fn paths(feature: &Value) -> Vec<Vec<[f64; 2]>> {
    fn collect(nested: &Value) -> Vec<Vec<[f64; 2]>> {
        serde_json::from_value(nested.clone()).map_or_else(
            |_| nested.as_array().unwrap().iter().flat_map(collect).collect(),
            |path| vec![path],
        )
    }
    collect(&feature["geometry"]["coordinates"])
}

/// GeoJSON of named rectangles: west, south, east and north.
pub(crate) fn rectangles(field: &str, named: &[(&str, [f64; 4])]) -> String {
    let feature = |&(name, [w, s, e, n]): &(&str, [f64; 4])| {
        let ring = [[w, s], [e, s], [e, n], [w, n], [w, s]];
        serde_json::json!({"type": "Feature", "properties": {field: name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    serde_json::json!({"type": "FeatureCollection", "features": named.iter().map(feature).collect::<Vec<_>>()}).to_string()
}

pub(crate) fn candidate<'a>(summary: &'a Value, name: &str) -> &'a Value {
    summary["candidates"]
        .as_array()
        .unwrap()
        .iter()
        .find(|candidate| candidate["name"] == name)
        .unwrap()
}
