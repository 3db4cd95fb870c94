//! Writes WATSTORE cards.

use skewmap_hydro::{AtSite, Codes, KM2_PER_MI2, LonLat, Peak};

use super::station::PsfStation;
use crate::cells::codes;

/// The columns of a discharge or an area.
const AMOUNT_WIDTH: usize = 7;

/// The peaks that were used, and no others. Lines end in `line_end`.
pub fn write_watstore(stations: &[PsfStation], line_end: &str) -> String {
    let mut text = String::new();
    for PsfStation { id, station, peaks, .. } in stations {
        let Some(peaks) = peaks else { continue };
        let mut card = |kind: char, fields: &str| {
            text.extend([format!("{kind}{id:<15}{fields}").trim_end(), line_end])
        };
        let area = station
            .details()
            .area_km2
            .map(|km2| amount((km2 / KM2_PER_MI2 * 1e3).round() / 1e3))
            .unwrap_or_default();
        card('Z', "");
        card('H', &format!("{:<32}{area}", station.gauge.map(place).unwrap_or_default()));
        card('N', &name(station.details().name.as_deref().unwrap_or_default()));
        card('Y', "");
        for peak in peaks.counted().into_iter().filter(|peak| has_card(peak)) {
            let mut codes = codes::written(codes_for(peak, peaks.method));
            if peak.codes.has(Codes::ADDED) {
                // USGS's code for an estimate.
                codes.push('2');
            }
            // Without a month, the year is taken as the water year.
            card(
                '3',
                &format!("{:04}    {:>7}{codes}", peak.year, amount(peak.flow.unwrap_or(0.0))),
            );
        }
    }
    text
}

fn has_card(peak: &Peak) -> bool {
    peak.year > 0
}

/// Whether PeakFQ gets this peak from its card, and gets all its digits.
pub(super) fn card_suffices(peak: &Peak) -> bool {
    let is_exact = peak.flow.is_none_or(|flow| amount(flow).parse() == Ok(flow));
    has_card(peak) && is_exact && !peak.codes.has(Codes::DAM_FAILURE)
}

/// Plain moments take a "less than" at its face value.
pub(super) fn codes_for(peak: &Peak, method: AtSite) -> Codes {
    if method == AtSite::Moments { peak.codes.without(Codes::LESS_THAN) } else { peak.codes }
}

/// With as many digits as fit.
fn amount(value: f64) -> String {
    let fixed = (0..AMOUNT_WIDTH).rev().map(|decimals| format!("{value:.decimals$}"));
    let scientific = (0..4).rev().map(|decimals| format!("{value:.decimals$e}"));
    let mut forms = [value.to_string()].into_iter().chain(fixed).chain(scientific);
    forms.find(|text| text.len() <= AMOUNT_WIDTH).unwrap_or_default()
}

/// Degrees, minutes and seconds north and west; nothing for a place that the card cannot hold.
fn place(at: LonLat) -> String {
    if !(0.0..89.0).contains(&at.lat) || at.lon > 0.0 {
        return String::new();
    }
    let [north, west] = [at.lat, -at.lon].map(|degrees| {
        let seconds = (degrees * 3600.0).round() as u32;
        seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60
    });
    format!("{north:06}{west:07}")
}

/// Within the card's 48 bytes, on one line. PeakFQ 8 stops at a `#`.
fn name(text: &str) -> String {
    let mut name = String::new();
    for c in text.replace('#', "No.").chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if name.len() + c.len_utf8() > 48 {
            break;
        }
        name.push(c);
    }
    name
}
