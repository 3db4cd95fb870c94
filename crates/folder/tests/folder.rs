//! A folder is replaced whole or not at all, and a stored one is read at sites.

use std::fs;
use std::path::Path;

use geo::Coord;
use skewmap_folder::{Draft, Error, MapFolder, MapSkew};
use skewmap_hydro::LonLat;
use skewmap_study::{Gauge, SiteGap};

fn draft_of(folder: &Path, files: &[(&str, &str)]) -> Result<Draft, Error> {
    let mut draft = Draft::begin(folder)?;
    for (name, text) in files {
        draft.write(name, text)?;
    }
    Ok(draft)
}

#[test]
fn only_a_committed_draft_changes_a_folder_and_only_its_own_files() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let read = |name: &str| fs::read_to_string(folder.join(name)).ok();
    draft_of(folder, &[("a.txt", "1"), ("b.txt", "1")]).unwrap().commit().unwrap();
    fs::write(folder.join("mine.txt"), "mine").unwrap();

    drop(draft_of(folder, &[("a.txt", "2")]).unwrap());
    assert_eq!(read("a.txt").unwrap(), "1");
    assert!(matches!(draft_of(folder, &[("mine.txt", "2")]), Err(Error::WouldReplaceForeign(_))));

    let draft = draft_of(folder, &[("a.txt", "3")]).unwrap();
    assert!(matches!(Draft::begin(folder), Err(Error::Locked(_))));
    draft.commit().unwrap();
    assert_eq!(
        ["a.txt", "b.txt", "mine.txt"].map(read),
        [Some("3".into()), None, Some("mine".into())]
    );
}

#[test]
fn the_first_format_is_read_at_a_site() {
    let folder =
        MapFolder::open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/map-v1"))
            .unwrap();
    let places = [Coord { x: -42.1, y: 33.1 }, Coord { x: 0.0, y: 0.0 }];
    let map = folder.read(&[], &places, &[]).unwrap();
    let [inside, outside] = places
        .map(|at| map.at(0, &Gauge::ungauged("a".into(), LonLat { lon: at.x, lat: at.y }), None));
    // gdallocationinfo -wgs84 -valonly skew.tif -42.1 33.1, a cell's centre; likewise mse.tif.
    let MapSkew { skew, mse, .. } = inside.unwrap();
    assert!((skew - 0.09444834).abs() < 1e-6 && (mse.unwrap() - 0.08275907).abs() < 1e-6);
    assert_eq!(outside.unwrap_err(), SiteGap::OutsideMap);
}
