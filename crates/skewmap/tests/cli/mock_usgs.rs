//! A mock of the Water Data API on loopback. The live service is never asked.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use crate::support::{Printed, Scratch};

pub(crate) const KEY: &str = "a-secret-key-of-forty-characters-or-so-0";
const PAGE: usize = 40;

#[derive(Clone)]
pub(crate) struct Request {
    pub(crate) target: String,
    pub(crate) headers: String,
    body: String,
}

impl Request {
    pub(crate) fn parameter(&self, name: &str) -> Option<&str> {
        self.target.split(['?', '&']).find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    }
}

/// The whole reply to the request of this number, if it is not to be the usual one.
pub(crate) type Fault = fn(usize, &Request) -> Option<String>;

pub(crate) struct Mock {
    pub(crate) address: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

pub(crate) fn reply(status: &str, headers: &str, body: &str) -> String {
    format!(
        "HTTP/1.1 {status}\r\n{headers}Content-Length: {}\r\nConnection: close\r\n\r\n{body}",
        body.len()
    )
}

/// Synthetic: three gauges of 30 years, one with a hyphen in its number, and a site without peaks.
fn features(request: &Request) -> Vec<Value> {
    let in_area =
        request.parameter("state_code") == Some("26") || request.parameter("bbox").is_some();
    let mut features = Vec::new();
    for site in 1..=4 {
        let id = if site == 3 { "USGS-09990003-A".into() } else { format!("USGS-0999000{site}") };
        let geometry = json!({"type": "Point", "coordinates": [-85 + site, 43 + site % 2]});
        let is_listed = request
            .parameter("monitoring_location_id")
            .is_some_and(|ids| ids.split(',').any(|own| own == id));
        if request.target.contains("monitoring-locations") {
            if in_area && request.parameter("site_type_code") == Some("ST")
                || request.body.contains(&id)
            {
                let properties = json!({
                    "monitoring_location_name": format!("=CREEK {site}, MI"), "site_type_code": "ST", "drainage_area": 10.0,
                    "contributing_drainage_area": 7.5, "hydrologic_unit_code": "040500060101",
                });
                features.push(json!({"type": "Feature", "id": id, "properties": properties, "geometry": geometry}));
            }
        } else if request.target.contains("/daily/") {
            features.extend(days(&id, site).into_iter().filter(|_| is_listed));
        } else if site < 4 && (in_area || is_listed) {
            for year in 1971..2001 {
                let properties = json!({
                    "monitoring_location_id": id, "parameter_code": "00060", "water_year": year, "time": format!("{year}-03-15"),
                    "value": (100 + year * site * 37 % 400).to_string(), "qualifier": (year == 2000).then_some(["ESTIMATED", "REGULATED"]),
                    "peak_since": (year == 1975).then_some(1913),
                });
                features.push(json!({"type": "Feature", "id": format!("{id}-{year}"), "properties": properties, "geometry": geometry}));
            }
        }
    }
    features
}

/// Synthetic: water year 2001 at the first two sites, last day first, with one flood and a day under ice.
/// The second has a short series too, which has that day.
fn days(id: &str, site: i32) -> Vec<Value> {
    let first = chrono::NaiveDate::from_ymd_opt(2000, 10, 1).unwrap();
    let day = |series: &str, number: u64, value: Option<i32>| {
        let properties = json!({
            "time_series_id": series, "monitoring_location_id": id, "parameter_code": "00060", "statistic_id": "00003",
            "time": (first + chrono::Days::new(number)).to_string(), "value": value.map(|flow| flow.to_string()),
        });
        json!({"type": "Feature", "id": format!("{id}-{series}-{number}"), "properties": properties})
    };
    let flow = |number: u64| (number != 100).then_some(if number == 200 { 710 } else { 10 });
    let mut days: Vec<Value> =
        (0..365).rev().map(|number| day("b", number, flow(number))).collect();
    if site == 2 {
        days.extend([day("a", 100, Some(9)), day("a", 200, Some(5))]);
    }
    days.retain(|_| site <= 2);
    days
}

/// The last page is an empty one, and links repeat the key.
pub(crate) fn page(request: &Request, address: &str) -> String {
    let first: usize = request.parameter("cursor").map_or(0, |cursor| cursor.parse().unwrap());
    let all = features(request);
    let matched = all.len();
    let features: Vec<Value> = all.into_iter().skip(first).take(PAGE).collect();
    let query = request.target.split("&cursor").next().unwrap();
    let links = [
        json!({"rel": "next", "href": format!("{address}{query}&cursor={}&api_key={KEY}", first + PAGE)}),
    ];
    reply("200 OK", "", &json!({"type": "FeatureCollection", "numberMatched": matched, "numberReturned": features.len(), "features": features, "links": links}).to_string())
}

fn read(stream: &TcpStream) -> Option<Request> {
    let (mut reader, mut headers) = (BufReader::new(stream), String::new());
    while !headers.ends_with("\r\n\r\n") {
        reader.read_line(&mut headers).ok().filter(|&count| count > 0)?;
    }
    let length = headers
        .to_lowercase()
        .lines()
        .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    let mut body = String::new();
    reader.take(length.unwrap_or(0)).read_to_string(&mut body).ok()?;
    Some(Request {
        target: headers.split(' ').nth(1)?.to_owned(),
        headers: headers.to_lowercase(),
        body,
    })
}

impl Mock {
    pub(crate) fn start(fault: Fault) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let mock = Self {
            address: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let (address, requests) = (mock.address.clone(), mock.requests.clone());
        std::thread::spawn(move || {
            let mut unanswered = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let Some(request) = read(&stream) else { continue };
                let number = requests.lock().unwrap().len();
                requests.lock().unwrap().push(request.clone());
                match fault(number, &request).unwrap_or_else(|| page(&request, &address)) {
                    silence if silence.is_empty() => unanswered.push(stream),
                    text => drop(stream.write_all(text.as_bytes())),
                }
            }
        });
        mock
    }

    #[track_caller]
    pub(crate) fn fetch(&self, scratch: &Scratch, arguments: &str, status: i32) -> Printed {
        self.fetch_with(scratch, "", arguments, status)
    }

    #[track_caller]
    pub(crate) fn fetch_with(
        &self,
        scratch: &Scratch,
        variables: &str,
        arguments: &str,
        status: i32,
    ) -> Printed {
        let clean = "env -u ALL_PROXY -u all_proxy -u HTTP_PROXY -u http_proxy -u HTTPS_PROXY -u https_proxy -u NO_PROXY -u no_proxy";
        let printed = scratch.shell(&format!("{clean} API_USGS_PAT={KEY} {variables} skewmap fetch --service {}/ogcapi/v1 --out d {arguments}", self.address), status);
        assert!(!printed.err.contains(KEY));
        scratch.shell(&format!("grep -r {KEY} ."), 1);
        printed
    }

    pub(crate) fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}
