//! How stations are drawn and labelled, the same in pictures and in QGIS.

use skewmap_folder::{MOST_STATIONS, StoredMap, StoredStation};
use skewmap_gis::qgis::{Class, StationColours, StationLook};
use skewmap_report::{Marker, MarkerKind, marker_scale};

use crate::Subject;
use crate::legend::Legend;

/// A longer id would cover the map, and take long to set.
const LONGEST_ID: usize = 40;

/// `legend` is that of the map's values.
pub(crate) fn look(subject: Subject, map: &StoredMap, legend: &Legend) -> StationLook {
    let style = subject.style;
    let colours = if map.is_skew() {
        StationColours::BySkew(legend.skew_classes(style))
    } else if style.is_lines() {
        StationColours::ByValue(vec![Class {
            lower: 0.0,
            upper: 0.0,
            colour: [255; 3],
            label: String::new(),
        }])
    } else {
        StationColours::ByValue(legend.labelled_classes())
    };
    StationLook {
        colours,
        scale: marker_scale(map.stations_seen(), style.kind),
        has_years: subject.data.findings.has_years(),
        has_left_out: map.stations_left_out > 0,
        has_ids: style.station_ids,
        value_decimals: style.details.station_values.then(|| decimals(subject)),
    }
}

/// Enough for three digits of the values' range.
fn decimals(subject: Subject) -> usize {
    let (least, most) = subject.data.findings.station_range;
    let range = if most > least { most - least } else { most.abs().max(1.0) };
    if subject.is_skew() { 2 } else { (2.0 - range.log10().floor()).clamp(0.0, 9.0) as usize }
}

/// `kind_of` says how a station is drawn, if it is.
pub(crate) fn markers(
    subject: Subject,
    kind_of: impl Fn(&StoredStation) -> Option<MarkerKind>,
) -> Vec<Marker> {
    let mut markers = Vec::new();
    if subject.map.is_some_and(|map| map.stations_seen() > MOST_STATIONS) {
        return markers;
    }
    for (card, station) in subject.data.findings.stations.iter().enumerate() {
        if let Some((at, kind)) = station.at.zip(kind_of(station)) {
            let label = label_of(subject, station).filter(|_| station.is_used());
            markers.push(Marker { at, kind, card, label });
        }
    }
    markers
}

/// Its id, its value, or one over the other.
fn label_of(subject: Subject, station: &StoredStation) -> Option<String> {
    let mut lines = Vec::new();
    if subject.style.station_ids {
        let more = (station.id.chars().count() > LONGEST_ID).then_some('…');
        lines.push(
            station.id.chars().take(LONGEST_ID).chain(more).collect::<String>().replace('\n', " "),
        );
    }
    if let Some(value) = station.value.filter(|_| subject.style.details.station_values) {
        let text = format!("{:.*}", decimals(subject), value.abs());
        let is_negative = value < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit));
        lines.push(if is_negative { format!("−{text}") } else { text });
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}
