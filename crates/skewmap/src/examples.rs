//! The example data.

use std::path::Path;

use geo::Coord;
use rand::{RngExt, SeedableRng};
use skewmap_folder::write_file;
use skewmap_study::{Correlation, simulate_peaks};
use skewmap_surface::Space;

use crate::error::{Error, ErrorKind};
use crate::example_valley;

const GAUGES: usize = 120;

/// Writes the example data into `folder`, as `skewmap example` does.
///
/// # Errors
///
/// If a file cannot be written, or another of the same name is there already.
pub fn write_examples(folder: impl AsRef<Path>) -> Result<(), Error> {
    let folder = folder.as_ref();
    let (stations, peaks) = synthetic_region();
    let terrain = example_valley::model();
    let files = [
        ("README.md", include_str!("../assets/examples.md")),
        ("dez.csv", include_str!("../assets/dez.csv")),
        ("synthetic/stations.csv", &stations),
        ("synthetic/peaks.csv", &peaks),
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

/// Made-up gauges in the open Atlantic, where nobody can take them for real ones.
fn synthetic_region() -> (String, String) {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(2026);
    let mut stations = String::from("id,name,lon,lat,area_km2,region,true_skew\n");
    let mut gauges = Vec::new();
    for number in 1..=GAUGES {
        let (east, north) = (
            f64::from(rng.random_range(0..8000)) / 1000.0,
            f64::from(rng.random_range(0..6000)) / 1000.0,
        );
        let skew = 0.5 * ((east - 4.0) / 2.5).sin() + 0.25 * (north / 1.2).cos();
        let (at, area) =
            (Coord { x: east - 46.0, y: north + 30.0 }, 10f64.powf(rng.random_range(1.0..3.5)));
        let region = if east < 4.0 { "West" } else { "East" };
        stations += &format!(
            "S{number:03},Synthetic gauge {number},{:.3},{:.3},{area:.0},{region},{skew:.3}\n",
            at.x, at.y
        );
        let last = 2024 - rng.random_range(0..3) * rng.random_range(0..10);
        gauges.push((at, skew, (last - rng.random_range(14..90)..=last).collect()));
    }
    let mut peaks = String::from("id,water_year,peak\n");
    for (number, record) in (1..).zip(simulate_peaks(
        Space::Sphere,
        &gauges,
        Correlation { a: 0.1, b: -0.2, c: -0.012 },
        2026,
    )) {
        peaks.extend(record.iter().map(|(year, flow)| format!("S{number:03},{year},{flow:.0}\n")));
    }
    (stations, peaks)
}
