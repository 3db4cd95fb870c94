//! Files as agencies serve them. Expected counts come from the files' own rows.

use crate::support::{Number, with_shared_data};

#[test]
fn nwis_files_are_read_and_joined() {
    let Some(scratch) = with_shared_data() else { return };
    let text = scratch.text("data/downloads/peak_mississippi_95_sites.rdb");
    let rows: Vec<Vec<&str>> = text
        .lines()
        .filter(|line| line.starts_with("USGS\t"))
        .map(|line| line.split('\t').collect())
        .collect();
    let stations = scratch.ok("stations data/downloads/peak_mississippi_95_sites.rdb data/mississippi/stations.csv --at-site moments").by_id();
    for peaks in rows.chunk_by(|a, b| a[1] == b[1]) {
        let plain = peaks.iter().filter(|row| {
            row[4].parse().is_ok_and(|flow: f64| flow > 0.0)
                && !row[5].contains(['3', '6', '7', '8', 'C', 'O'])
        });
        let station = &stations[peaks[0][1]];
        assert!(
            station["years"] == plain.count().to_string()
                || station["peaks_left_out"].contains("repeated"),
            "{station:?}"
        );
        assert!(!station["name"].is_empty());
    }
    assert!(
        stations
            .values()
            .filter(|row| !row["lon"].is_empty() && !row["at_site"].is_empty())
            .count()
            > 20
    );

    let sites = scratch.ok("stations data/downloads/site_multi.rdb").rows();
    assert_eq!(
        sites.len(),
        scratch.text("data/downloads/site_multi.rdb").matches("\nUSGS\t").count()
    );
    assert!(sites.iter().all(|site| site["lon"].number() < 0.0));
}

#[test]
fn hydat_and_the_water_data_api_give_peak_discharges_only() {
    let Some(scratch) = with_shared_data() else { return };
    let peaks =
        crate::support::rows(&scratch.text("data/downloads/hydat_ANNUAL_INSTANT_PEAKS.csv"));
    let printed =
        scratch.ok("stations data/downloads/hydat_ANNUAL_INSTANT_PEAKS.csv --at-site moments");
    assert!(!printed.err.contains("repeat"));
    for station in printed.rows().iter().filter(|station| !station["years"].is_empty()) {
        let own = peaks.iter().filter(|peak| {
            peak["STATION_NUMBER"] == station["id"]
                && peak["DATA_TYPE"] == "Q"
                && peak["PEAK_CODE"] == "H"
        });
        let logs: Vec<f64> =
            own.map(|peak| peak["PEAK"].number().log10()).filter(|log| log.is_finite()).collect();
        station["mean"].assert_near(logs.iter().sum::<f64>() / logs.len() as f64, 1e-12);
    }

    let features = scratch.features("data/downloads/peaks_pr.geojson");
    let is_gauged_flow = |feature: &&serde_json::Value| {
        feature["properties"]["parameter_code"] == "00060"
            && !feature.to_string().contains("HISTORIC")
    };
    let stations = scratch.ok("stations data/downloads/peaks_pr.geojson --keep regulated").rows();
    assert_eq!(
        stations
            .iter()
            .map(|station| station["years"].number())
            .filter(|years| years.is_finite())
            .sum::<f64>(),
        features.iter().filter(is_gauged_flow).count() as f64
    );
    assert!(
        stations.iter().all(|station| station["id"].len() == 8 && station["lat"].number() > 17.0)
    );
}

#[test]
fn a_folder_of_every_kind_is_read_at_once() {
    let Some(scratch) = with_shared_data() else { return };
    let printed = scratch.ok("stations data/downloads");
    assert!(!printed.err.contains("passed over"));
    let exported = scratch.text("data/downloads/06655000.EXP");
    let skew =
        exported.lines().find_map(|line| line.trim().strip_prefix("AtSiteSkew")).unwrap().trim();
    assert_eq!(printed.by_id()["06655000"]["skew"], skew);
}

#[test]
fn downloads_become_maps_with_no_step_between() {
    let Some(scratch) = with_shared_data() else { return };
    for (inputs, stations) in
        [("data/gulf/stations.csv data/gulf/peaks.csv", 951), ("data/peakfq/michigan.wat", 186)]
    {
        scratch.ok(&format!("map {inputs} --out m"));
        let features = scratch.features("m/stations.geojson");
        assert_eq!(features.len(), stations);
        assert!(
            features
                .iter()
                .map(|feature| &feature["properties"])
                .all(|row| row["residual"].is_number() != row["reason"].is_string())
        );
    }
}
