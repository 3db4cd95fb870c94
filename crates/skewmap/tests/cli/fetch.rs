//! `fetch`: gauges and peaks from a mock of USGS's service.

use crate::mock_usgs::{Fault, KEY, Mock, Request, page, reply};
use crate::support::{Scratch, as_utf16};

#[test]
fn a_state_becomes_a_folder_that_the_other_commands_read() {
    let (mock, scratch) = (Mock::start(|_, _| None), Scratch::new());
    mock.fetch(&scratch, "--state michigan", 0).says(&["90 peaks at 3 gauges"]);
    assert!(
        mock.requests()
            .iter()
            .all(|request| request.headers.contains(&format!("x-api-key: {KEY}"))
                && !request.target.contains("api_key"))
    );
    // Four pages of peaks, and two of gauges.
    assert_eq!(mock.requests().len(), 6);
    assert!(scratch.text("d/peaks.csv").contains("\n09990001,1975,1975-03-15,375,,1913,ft3/s\n"));
    let printed = scratch.ok("stations d");
    assert_eq!(printed.rows()[2]["id"], "09990003-A");
    let row = &printed.rows()[0];
    assert_eq!(
        ["id", "name", "lon", "years", "peaks_left_out", "contributing_area_mi2", "flow_unit"]
            .map(|column| &row[column]),
        ["09990001", "'=CREEK 1, MI", "-84", "29", "regulated: 2000", "7.5", "ft3/s"]
    );
    assert!(row["area_km2"].starts_with("25.899") && !printed.err.contains("passed over"));
    assert!(
        scratch.text("d/fetch.toml").contains("state = [\"michigan\"]")
            && scratch.text("d/fetch.toml").contains(" on 20")
    );

    let before = scratch.text("d/peaks.csv");
    mock.fetch(&scratch, "--bbox -90,41,-80,48", 0);
    assert_eq!(scratch.text("d/peaks.csv"), before);
    mock.fetch(&scratch, "--state WY", 1).says(&["no annual peak"]);
    scratch.ok("map d --method mean --outputs raster --out m");
    scratch.write("d/peaks.csv", before + "09990001,2001,,5,,,\n");
    mock.fetch(&scratch, "--state MI", 1).says(&["will not be replaced"]);
    mock.fetch(&scratch, "--state XX", 2).says(&["postal code"]);
    mock.fetch(&scratch, "--state MI --sites 1", 2).says(&["one of"]);
}

#[test]
fn a_long_list_of_sites_is_asked_for_in_parts() {
    let mock = Mock::start(|_, _| None);
    let scratch = Scratch::with(
        "sites.txt",
        as_utf16(&(9_990_001..9_991_001).map(|site| format!("0{site}\r\n")).collect::<String>()),
    );
    mock.fetch(&scratch, "--sites sites.txt", 0)
        .says(&["60 peaks at 2 gauges", "no peak discharges for 998 sites"]);
    assert!(mock.requests().iter().all(|request| request.target.len() < 8000));
    assert!(mock.requests().last().unwrap().headers.contains("application/query-cql-json"));
}

#[test]
fn a_folder_named_after_a_site_is_no_list_of_sites() {
    let mock = Mock::start(|_, _| None);
    let scratch = Scratch::with("09990001/notes.txt", "");
    mock.fetch(&scratch, "--sites 09990001", 0);
    assert!(mock.requests().iter().any(|request| request.target.contains("09990001")));
}

#[test]
fn passing_failures_are_tried_again() {
    let mock = Mock::start(|number, _| match number {
        0 => Some(reply("429 Too Many Requests", "Retry-After: 1\r\n", "")),
        2 => Some(reply("503 Service Unavailable", "", "")),
        4 => Some("HTTP/1.1 200 OK\r\nContent-Length: 900\r\n\r\n{\"features\": [".into()),
        6 => Some(String::new()),
        _ => None,
    });
    mock.fetch(&Scratch::new(), "--state MI --timeout 2", 0)
        .says(&["busy; asking again in 1 s", "90 peaks at 3 gauges"]);
}

/// Whether a request is for the peaks of more than one gauge.
fn is_large(request: &Request) -> bool {
    request.target.contains("/peaks/")
        && request.parameter("monitoring_location_id").is_none_or(|ids| ids.contains(','))
}

#[test]
fn a_query_that_is_too_much_for_the_service_is_asked_in_smaller_parts() {
    const CANCELLED: &str =
        r#"{"code": "InvalidQuery", "description": "Long running query has been cancelled."}"#;
    let faults: [Fault; 2] = [
        |_, request| is_large(request).then(|| reply("400 Bad Request", "", CANCELLED)),
        |_, request| is_large(request).then(|| reply("403 Forbidden", "", "Query too large")),
    ];
    for fault in faults {
        Mock::start(fault).fetch(&Scratch::new(), "--state MI", 0).says(&["90 peaks at 3 gauges"]);
    }
    let mock = Mock::start(|_, _| Some(reply("400 Bad Request", "", CANCELLED)));
    let printed = mock.fetch(&Scratch::new(), "--sites 09990001", 1);
    assert!(!printed.says(&["too slow", "again"]).err.contains("check the options"));
    assert_eq!(mock.requests().len(), 2);
}

#[test]
fn an_area_comes_whole_from_a_service_that_allows_no_post() {
    fn refuse_post(request: &Request, status: &str) -> Option<String> {
        request.headers.starts_with("post").then(|| reply(status, "", ""))
    }
    let usual = Scratch::new();
    Mock::start(|_, _| None).fetch(&usual, "--state MI", 0);
    let faults: [Fault; 3] = [
        |_, request| refuse_post(request, "403 Forbidden"),
        |_, request| refuse_post(request, "405 Method Not Allowed"),
        |_, request| refuse_post(request, "501 Not Implemented"),
    ];
    for fault in faults {
        let scratch = Scratch::new();
        Mock::start(fault).fetch(&scratch, "--state MI", 0).says(&["90 peaks at 3 gauges"]);
        for table in ["d/stations.csv", "d/peaks.csv"] {
            assert_eq!(scratch.text(table), usual.text(table));
        }
    }
}

#[test]
fn an_answer_that_comes_short_is_asked_for_again_and_is_never_a_success() {
    fn empty(request: &Request) -> Option<String> {
        let page = r#"{"numberMatched": 90, "numberReturned": 0, "features": []}"#;
        request.target.contains("/peaks/").then(|| reply("200 OK", "", page))
    }
    fn without_link(request: &Request) -> Option<String> {
        Some(page(request, "").replace("next", "last"))
    }
    let passing: [Fault; 2] = [
        |number, request| empty(request).filter(|_| number == 1),
        |number, request| without_link(request).filter(|_| number == 1),
    ];
    for fault in passing {
        Mock::start(fault)
            .fetch(&Scratch::new(), "--state MI", 0)
            .says(&["came short", "90 peaks at 3 gauges"]);
    }
    let scratch = Scratch::new();
    Mock::start(|_, request| empty(request))
        .fetch(&scratch, "--sites 09990001", 1)
        .says(&["has 90 rows, and gave 0"]);
    assert!(!scratch.path("d/peaks.csv").exists());
}

#[test]
fn an_interrupted_fetch_is_not_read_and_resumes() {
    let mock = Mock::start(|number, _| {
        (number == 2).then(|| reply("429 Too Many Requests", "Retry-After: 3000\r\n", ""))
    });
    let scratch = Scratch::new();
    mock.fetch(&scratch, "--state MI", 1).says(&["wait 50 min", "again"]);
    scratch.fails("stations d", 1, &["has not finished"]);
    mock.fetch(&scratch, "--state MI", 0).says(&["90 peaks at 3 gauges"]);
    let requests = mock.requests();
    assert!(requests[3].target == requests[2].target && requests[3].target.contains("peaks"));
    assert_eq!(
        Vec::from_iter(scratch.snapshot("d").into_keys()),
        ["fetch.toml", "peaks.csv", "stations.csv"]
    );
}

#[test]
fn a_refusal_or_a_strange_reply_stops_it_and_leaves_nothing() {
    let faults: [(Fault, &str); 5] = [
        (
            |_, _| Some(reply("403 Forbidden", "", "API_KEY_INVALID")),
            "API_KEY_INVALID); check the API key",
        ),
        (|_, _| Some(reply("403 Forbidden", "", KEY)), "403: hidden); the query may be too large"),
        (|_, _| Some(reply("400 Bad Request", "", &format!("bad {KEY}"))), "status 400"),
        (|_, _| Some(reply("200 OK", "", "{\"error\": 1}")), "no features"),
        (
            |_, _| {
                Some(reply(
                    "200 OK",
                    "",
                    r#"{"features": [{"id": "USGS-1"}], "links": [{"rel": "next", "href": "http://127.0.0.2:9/x"}]}"#,
                ))
            },
            "another host",
        ),
    ];
    for (fault, words) in faults {
        let scratch = Scratch::new();
        Mock::start(fault).fetch(&scratch, "--state MI", 1).says(&[words]);
        assert!(!scratch.path("d").exists());
    }
}

#[test]
fn a_proxy_in_the_environment_is_used() {
    let (service, proxy) = (
        Mock::start(|_, _| None),
        Mock::start(|_, _| Some(reply("407 Proxy Authentication Required", "", ""))),
    );
    service
        .fetch_with(&Scratch::new(), &format!("ALL_PROXY={}", proxy.address), "--state MI", 1)
        .says(&["407"]);
    assert!(service.requests().is_empty() && !proxy.requests().is_empty());
}

#[test]
fn daily_flows_come_beside_the_peaks_and_are_read_only_for_a_duration() {
    let (mock, scratch) = (Mock::start(|_, _| None), Scratch::new());
    let printed = mock.fetch(&scratch, "--state MI --daily", 0);
    printed.says(&["729 daily flows", "no daily flows for 1 site", "several series", "09990002"]);
    let asked =
        mock.requests().into_iter().find(|request| request.target.contains("/daily/")).unwrap();
    assert_eq!(asked.parameter("statistic_id"), Some("00003"));
    let days = scratch.text("d/daily.csv");
    assert!(
        days.contains("\n09990002,2001-01-09,9\n") && days.contains("\n09990002,2001-04-19,710\n")
    );

    assert_eq!(scratch.ok("stations d").rows()[0]["years"], "29");
    let station = &scratch.ok("stations d --duration 7d").rows()[0];
    assert_eq!(
        ["years", "flow_unit", "duration"].map(|column| &station[column]),
        ["1", "ft3/s", "7d"]
    );
    mock.fetch(&scratch, "--state MI", 0).says(&["daily.csv stays as it was"]);
    mock.fetch(&scratch, "--sites 09990001 --daily", 0);
    mock.fetch(&scratch, "--sites 09990003-A --daily", 1).says(&["no daily flows"]);
}
