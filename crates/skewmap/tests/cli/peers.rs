//! What skewmap writes, opened by GDAL, GEOS, Poppler, QGIS and Chromium. The checks are in `tests/peers`.

use crate::support::{Scratch, has, repository};

/// The one that Debian's QGIS and GDAL bindings are installed for.
const PYTHON: &str = "/usr/bin/python3";

fn run(script: &str, tool: &str, imports: &str) {
    run_with(PYTHON, script, tool, imports);
}

fn run_with(python: &str, script: &str, tool: &str, imports: &str) {
    if has(tool, &[python, "-c", imports]) {
        let script = repository("crates/skewmap/tests/peers").join(script);
        let settings = "PROJ_NETWORK=OFF QT_QPA_PLATFORM=offscreen HOME=$PWD XDG_RUNTIME_DIR=$PWD";
        Scratch::with_examples()
            .shell(&format!("{settings} '{python}' -B '{}'", script.display()), 0);
    }
}

fn run_in_current_qgis(script: &str) {
    let python = repository("scripts/qgis-python").display().to_string();
    run_with(&python, script, "conda-forge's QGIS (scripts/need current-qgis)", "import qgis.core");
}

#[test]
fn the_current_qgis_opens_the_folder() {
    run_in_current_qgis("qgis_project.py");
}

#[test]
fn the_plugin_runs_in_the_current_qgis() {
    run_in_current_qgis("qgis_plugin.py");
}

#[test]
fn lines_agree_with_gdal_contour_and_geos_finds_the_bands_valid() {
    run(
        "contours.py",
        "python3-gdal, python3-shapely and gdal-bin",
        "import osgeo.gdal, shapely, shutil; assert shutil.which('gdal_contour')",
    );
}

#[test]
fn qgis_opens_the_folder_styled_and_in_place() {
    run("qgis_project.py", "python3-qgis", "import qgis.core");
}

#[test]
fn the_plugin_runs_in_qgis() {
    run("qgis_plugin.py", "python3-qgis", "import qgis.core");
}

fn run_in_chromium(script: &str) {
    let tools = "chromium, chromium-driver and python3-selenium";
    run(script, tools, "import selenium, shutil; assert shutil.which('chromedriver')");
}

#[test]
fn the_report_works_in_chromium() {
    run_in_chromium("report.py");
}

#[test]
fn a_click_on_the_reports_map_gives_what_apply_does() {
    run_in_chromium("viewer.py");
}

#[test]
fn gdal_places_the_pdf_and_reads_the_exports_and_poppler_finds_the_text() {
    run(
        "handouts.py",
        "python3-gdal, poppler-utils, and fonts of Chinese and Devanagari",
        "import osgeo.gdal, shutil, subprocess; assert shutil.which('pdftotext'); \
         assert all(subprocess.check_output(['fc-list', f':lang={own}']) for own in ('ja', 'hi'))",
    );
}
