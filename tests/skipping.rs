//! How the tests of any crate are skipped for want of the shared data or of a tool.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Says that a test is skipped, past the harness's capture; fails it if the variable `required` is set.
pub(crate) fn skip(needed: &str, required: &str) {
    assert!(std::env::var_os(required).is_none(), "{needed} is needed, since {required} is set");
    let thread = std::thread::current();
    let line = format!("SKIPPED {}: it needs {needed}\n", thread.name().unwrap_or_default());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
    // `make test` counts the lines of this file.
    if let Some(list) = std::env::var_os("SKEWMAP_SKIPPED") {
        let mut list = std::fs::File::options().append(true).open(list).unwrap();
        list.write_all(line.as_bytes()).unwrap();
    }
}

/// None, with a word, if there is none.
pub(crate) fn shared_data() -> Option<PathBuf> {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data").canonicalize();
    if data.is_err() {
        skip("../shared/data", "SKEWMAP_REQUIRE_DATA");
    }
    data.ok()
}
