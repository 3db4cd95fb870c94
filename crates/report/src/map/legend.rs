//! The colour bar, the key to the stations, and the scale bar.

use super::frame::{Frame, SIDE};
use super::markers::draw_marker;
use super::picture::{MapPicture, MarkerKind};
use crate::palette::hex;
use crate::svg::{Drawing, cut, text_width, ticks};

/// Draws under the map, and returns the picture's height.
pub(super) fn draw(map: &MapPicture, frame: &Frame, crowding: f64, drawing: &mut Drawing) -> f64 {
    let top = frame.corner.1 + frame.size.1 + 44.0;
    draw_colour_bar(map, frame, top, drawing);
    draw_key(map, top + 62.0, crowding, drawing);
    if let Some(km_per_unit) = map.km_per_unit {
        draw_scale(frame, km_per_unit, top + 62.0, drawing);
    }
    top + 80.0
}

fn draw_colour_bar(map: &MapPicture, frame: &Frame, top: f64, drawing: &mut Drawing) {
    let left = SIDE + 16.0;
    let step = ((frame.width - 2.0 * left) / map.colours.len() as f64).min(70.0);
    drawing.text((left, top), 12.0, "start", &cut(&map.quantity, 60), &[]);
    for (class, colour) in map.colours.iter().enumerate() {
        drawing.rect(
            (left + class as f64 * step, top + 7.0),
            (step + 0.1, 13.0),
            &[("fill", &hex(*colour))],
        );
    }
    drawing.rect(
        (left, top + 7.0),
        (step * map.colours.len() as f64, 13.0),
        &[("fill", "none"), ("stroke", "#444"), ("stroke-width", "0.6")],
    );
    let labels: Vec<String> =
        map.edges.iter().map(|edge| edge.to_string().replace('-', "−")).collect();
    let every = (labels.iter().map(|label| 11.0 * text_width(label) + 8.0).fold(0.0, f64::max)
        / step)
        .ceil() as usize;
    let zero = map.edges.iter().position(|&edge| edge == 0.0).unwrap_or(0);
    for (edge, label) in labels.iter().enumerate().skip(zero % every).step_by(every) {
        let x = left + edge as f64 * step;
        drawing.line(
            &[(x, top + 7.0), (x, top + 23.0)],
            &[("stroke", "#444"), ("stroke-width", "0.6")],
        );
        drawing.text((x, top + 35.0), 11.0, "middle", label, &[]);
    }
}

fn draw_key(map: &MapPicture, baseline: f64, crowding: f64, drawing: &mut Drawing) {
    let has = |kind: fn(MarkerKind) -> bool| map.markers.iter().any(|marker| kind(marker.kind));
    let sized = has(|kind| matches!(kind, MarkerKind::Used(Some(_))));
    let entries = [
        (has(|kind| kind == MarkerKind::Used(None)), MarkerKind::Used(None), "Station"),
        (sized, MarkerKind::Used(Some(25.0)), "25 years"),
        (sized, MarkerKind::Used(Some(100.0)), "100 years"),
        (has(|kind| kind == MarkerKind::LeftOut), MarkerKind::LeftOut, "Left out"),
    ];
    let mut x = SIDE + 20.0;
    for (_, kind, label) in entries.into_iter().filter(|entry| entry.0) {
        draw_marker((x, baseline - 4.0), kind, crowding, &[], drawing);
        drawing.text((x + 9.0, baseline), 11.0, "start", label, &[]);
        x += 11.0 * text_width(label) + 26.0;
    }
}

fn draw_scale(frame: &Frame, km_per_unit: f64, baseline: f64, drawing: &mut Drawing) {
    let km_per_point = km_per_unit * frame.view.height() / frame.size.1;
    let Some((km, label)) = ticks(0.0, 110.0 * km_per_point, 2.0).pop().filter(|(km, _)| *km > 0.0)
    else {
        return;
    };
    let (length, right) = (km / km_per_point, frame.width - SIDE - 16.0);
    drawing.rect(
        (right - length, baseline - 6.0),
        (length, 4.0),
        &[("fill", "#fff"), ("stroke", "#222"), ("stroke-width", "0.7")],
    );
    drawing.rect((right - length, baseline - 6.0), (length / 2.0, 4.0), &[]);
    drawing.text((right - length - 6.0, baseline), 11.0, "end", &format!("{label} km"), &[]);
}
