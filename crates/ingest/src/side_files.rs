//! The files of a folder that hold no stations, known by their names.

use std::path::Path;

/// The folder in which `skewmap fetch` keeps its pages until it has them all.
pub const UNFINISHED_FETCH: &str = ".skewmap-fetch";

/// The table in which it writes daily flows, beside the annual peaks.
pub const FETCHED_DAYS: &str = "daily.csv";

const PARTS_OF_DATASETS: &str =
    "shx dbf prj cpg qix sbn sbx qpj qmd qml qgs qgz xml gpkg-wal gpkg-shm ovr lock toml";
const DOCUMENTS: &str = "md pdf doc docx rtf pptx htm html png jpg jpeg gif bmp wmf emf cgm ps eps svg tif tiff \
    r rmd rds rdata py ipynb bat sh exe dll lnk ini db log bak tmp";
/// These repeat the peaks or the results in other forms. `.EXP` and `_lp3.csv` are read.
const PEAKFQ_OUTPUTS: [&str; 12] = [
    ".prt", ".ech", ".emp", ".bcd", ".fil", ".msg", ".wdm", "_emp.csv", "_qnt.csv", "_mgb.csv",
    "_trd.csv", "_log.txt",
];
/// What a map folder holds beside its stations.
const MAP_FILES: [&str; 7] = [
    "summary.json",
    "isolines.geojson",
    "bands.geojson",
    "region_outlines.geojson",
    "left_out.csv",
    "ranking.csv",
    "quadrangles.csv",
];

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn is_peakfq_output(path: &Path) -> bool {
    let name = name_of(path);
    PEAKFQ_OUTPUTS.iter().any(|ending| name.ends_with(ending))
}

/// Daily flows that were fetched with the same gauges' annual peaks, which they would contradict.
pub(crate) fn is_beside_fetched_peaks(path: &Path) -> bool {
    let has = |name: &str| path.with_file_name(name).exists();
    name_of(path) == FETCHED_DAYS && has("fetch.toml") && has("peaks.csv")
}

/// A folder that is one dataset.
pub(crate) fn is_geodatabase(path: &Path) -> bool {
    path.is_dir() && name_of(path).ends_with(".gdb")
}

/// What a side file is; None for a file that may hold stations.
pub(crate) fn kind_of(path: &Path) -> Option<&'static str> {
    let name = name_of(path);
    let ends_in = |endings: &str| {
        name.rsplit_once('.').is_some_and(|(_, own)| endings.split(' ').any(|ending| ending == own))
    };
    if name.starts_with(['.', '~']) || name == "__macosx" {
        Some("a hidden or temporary file")
    } else if ends_in(PARTS_OF_DATASETS) {
        Some("a part of another dataset, or settings")
    } else if is_peakfq_output(path) {
        Some("an output of PeakFQ that repeats others")
    } else if ends_in(DOCUMENTS) || name.starts_with("readme") || name.starts_with("license") {
        Some("a document, a picture or a program")
    } else if MAP_FILES.contains(&name.as_str()) && path.with_file_name("settings.toml").exists() {
        Some("a part of a map folder")
    } else {
        None
    }
}
