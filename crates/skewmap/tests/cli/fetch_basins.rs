//! `fetch --basins`: basins from a mock of NLDI, at the address of the mock of the Water Data API.

use serde_json::json;

use crate::mock_usgs::{Mock, Request, reply};
use crate::support::{Number, Scratch};

const FETCH: &str = "--state MI --basins";
/// The mock's gauges have 10 square miles, of which 7.5 contribute.
const LISTED_KM2: f64 = 25.9;

/// The number of the gauge whose basin is asked for.
fn site_of(request: &Request) -> Option<u32> {
    let rest = request.target.strip_prefix("/nldi/linked-data/nwissite/USGS-0999000")?;
    rest[..1].parse().ok()
}

fn is_cut(request: &Request) -> bool {
    request.parameter("splitCatchment") == Some("true")
}

/// Synthetic: a rectangle north of the gauge, clockwise, of about so many times its listed area.
fn basin(site: u32, times: f64) -> String {
    let lon = f64::from(site) - 85.0;
    let lat = f64::from(43 + site % 2);
    let east = lon + times * LISTED_KM2 / 11.11 / (111.5 * lat.to_radians().cos());
    let ring = [[lon, lat], [lon, lat + 0.1], [east, lat + 0.1], [east, lat], [lon, lat]];
    let geometry = json!({"type": "Polygon", "coordinates": [ring]});
    let feature = json!({"type": "Feature", "properties": {}, "geometry": geometry});
    reply("200 OK", "", &json!({"type": "FeatureCollection", "features": [feature]}).to_string())
}

fn basins_asked(mock: &Mock) -> Vec<u32> {
    mock.requests().iter().filter_map(site_of).collect()
}

#[test]
fn each_basin_is_held_against_its_gauges_area_and_only_sound_ones_move_it() {
    let mock = Mock::start(|_, request| {
        Some(match (site_of(request)?, is_cut(request)) {
            (1, _) => basin(1, 1.05),
            (2, false) => basin(2, 1.6),
            (2, true) => basin(2, 0.75),
            (site, false) => basin(site, 1.4),
            (site, true) => basin(site, 170.0),
        })
    });
    let scratch = Scratch::new();
    mock.fetch(&scratch, FETCH, 0).says(&[
        "2 with a sound basin",
        "flagged area-differs",
        "09990003-A",
    ]);
    assert_eq!(basins_asked(&mock), [1, 2, 2, 3, 3]);
    let of_basins = mock.requests().into_iter().filter(|request| site_of(request).is_some());
    assert!(of_basins.into_iter().all(|request| !request.headers.contains("x-api-key")));
    for (basin, times) in scratch.features("d/basins.geojson").iter().zip([1.05, 0.75, 1.4]) {
        basin["properties"]["area_km2"].assert_near(times * LISTED_KM2, 0.1);
    }

    let printed = scratch.ok("stations d");
    let rows = printed.says(&["left at the gauge"]).rows();
    rows[0]["centroid_lat"].assert_near(44.05, 1e-4);
    assert_eq!([&rows[2]["lat"], &rows[2]["centroid_lat"]], ["44", ""]);
    assert!(rows.iter().all(|row| row["area_km2"].starts_with("25.899")));
    assert!(!printed.err.contains("differs from") && !printed.err.contains("passed over"));

    // The sound ones are not asked for again, and all stay through a fetch without basins.
    let before = scratch.text("d/basins.geojson");
    mock.fetch(&scratch, "--state MI", 0).says(&["stays as it was"]);
    mock.fetch(&scratch, FETCH, 0).says(&["2 with a sound basin"]);
    assert_eq!(basins_asked(&mock)[5..], [3, 3]);
    scratch.write("d/basins.geojson", before.replace("area-differs", ""));
    mock.fetch(&scratch, FETCH, 1).says(&["basins.geojson", "will not be replaced"]);
}

#[test]
fn a_gauge_without_a_basin_stops_no_other() {
    let mock = Mock::start(|_, request| {
        Some(match site_of(request)? {
            1 => reply("404 Not Found", "", r#"{"title": "Not Found", "status": 404}"#),
            2 => reply("502 Bad Gateway", "Retry-After: 0\r\n", ""),
            _ => reply("200 OK", "", r#"{"type": "FeatureCollection", "features": []}"#),
        })
    });
    let scratch = Scratch::new();
    mock.fetch(&scratch, FETCH, 0).says(&["3 sites flagged no-basin", "again later: 09990002"]);
    scratch
        .ok("map d --method mean --outputs raster --out m")
        .says(&["0 at their basin's centroid, 3 at"]);
}

#[test]
fn the_rate_limit_is_waited_out_past_the_usual_number_of_tries() {
    let mock = Mock::start(|number, request| {
        let site = site_of(request)?;
        Some(match number {
            6 => reply("429 Too Many Requests", "", ""),
            7..12 => reply("429 Too Many Requests", "Retry-After: 1\r\n", ""),
            _ => basin(site, 1.0),
        })
    });
    mock.fetch(&Scratch::new(), FETCH, 0).says(&["limit is reached", "3 with a sound basin"]);
}

#[test]
fn a_fetch_that_the_service_cuts_short_resumes_at_the_next_basin() {
    let mock = Mock::start(|number, request| {
        let site = site_of(request)?;
        let is_down = (7..17).contains(&number);
        Some(if is_down {
            reply("503 Unavailable", "Retry-After: 0\r\n", "")
        } else {
            basin(site, 1.0)
        })
    });
    let scratch = Scratch::new();
    mock.fetch(&scratch, FETCH, 1).says(&["is failing", "again"]);
    scratch.fails("stations d", 1, &["has not finished"]);
    mock.fetch(&scratch, FETCH, 0).says(&["3 with a sound basin"]);
    let again: Vec<_> = mock.requests()[17..].iter().map(site_of).collect();
    assert_eq!(again, [Some(2), Some(3)]);
}
