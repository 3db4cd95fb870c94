//! What the QGIS plugin and the Python package tell the command, through its environment.

use std::path::PathBuf;
use std::time::Duration;

/// The command stops, as after Ctrl-C, once the file that this names exists. Windows has no signal
/// for a program without a console.
const STOP_FILE: &str = "SKEWMAP_STOP_FILE";
const PLUGIN_VERSION: &str = "SKEWMAP_PLUGIN_VERSION";

pub(super) fn watch_for_stop_file() {
    let Some(file) = std::env::var_os(STOP_FILE).map(PathBuf::from) else { return };
    std::thread::spawn(move || {
        while !file.exists() {
            std::thread::sleep(Duration::from_millis(50));
        }
        skewmap_folder::abandon_and_exit();
    });
}

/// A warning if a plugin of another version is running the command.
pub(super) fn plugin_mismatch() -> Option<String> {
    let own = env!("CARGO_PKG_VERSION");
    let plugin = std::env::var(PLUGIN_VERSION).ok().filter(|plugin| plugin != own)?;
    Some(format!(
        "the QGIS plugin is version {plugin}, and skewmap is {own}; `skewmap qgis-plugin` writes the plugin that matches"
    ))
}
