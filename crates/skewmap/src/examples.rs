//! The example data.

use std::path::Path;

use skewmap_folder::write_file;

use crate::error::{Error, ErrorKind};
use crate::{example_region, example_valley};

/// Writes the example data into `folder`, as `skewmap example` does.
///
/// # Errors
///
/// If a file cannot be written, or another of the same name is there already.
pub fn write_examples(folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    let gauges = example_region::gauges();
    let (stations, peaks) = example_region::of_one_size(&gauges);
    let (river_stations, river_peaks) = example_region::as_rivers(&gauges);
    let terrain = example_valley::model();
    let files = [
        ("README.md", include_str!("../assets/examples.md")),
        ("dez.csv", include_str!("../assets/dez.csv")),
        ("synthetic/stations.csv", &stations),
        ("synthetic/peaks.csv", &peaks),
        ("rivers/README.md", include_str!("../assets/rivers.md")),
        ("rivers/stations.csv", &river_stations),
        ("rivers/peaks.csv", &river_peaks),
        ("valley/README.md", include_str!("../assets/valley.md")),
        ("valley/gauges.csv", example_valley::GAUGES),
        ("valley/dem.asc", &terrain),
    ]
    .map(|(name, content)| (folder.join(name), content.as_bytes()));
    for (path, content) in &files {
        if std::fs::read(path).is_ok_and(|there| there != *content) {
            let problem =
                "another file is there already, and will not be replaced; give another folder";
            return Err(Error::new(ErrorKind::Output, format!("{}: {problem}", path.display())));
        }
    }
    for (path, content) in &files {
        write_file(path, content)?;
    }
    Ok(())
}
