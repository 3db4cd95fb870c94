//! Lines of longitude and latitude, or of the grid's own x and y.

use geo::{Coord, LineString, Rect};
use skewmap_geometry::wrapped_longitude;
use skewmap_ground::Projection;
use skewmap_isolines::{clean, round_step};
use skewmap_report::GridLine;

fn multiples(step: f64, from: f64, to: f64) -> impl Iterator<Item = f64> {
    let all = (0..200).map(move |count| clean(((from / step).ceil() + f64::from(count)) * step));
    all.take_while(move |&value| value <= to)
}

fn degrees_text(value: f64, [negative, positive]: [&str; 2]) -> String {
    let value = clean(wrapped_longitude(value));
    let side = match value {
        0.0 | 180.0 | -180.0 => "",
        ..0.0 => negative,
        _ => positive,
    };
    format!("{}°{side}", (value.abs() * 1e8).round() / 1e8)
}

/// The step, and the lines over `reach`.
pub(super) fn of_degrees(projection: &Projection, reach: Rect) -> (f64, Vec<GridLine>) {
    const PIECES: u32 = 120;
    let (Some(own), Some(window)) =
        (projection.window(projection.extent), projection.window(reach))
    else {
        return (1.0, Vec::new());
    };
    let rough = own.width().max(own.height()) / 5.5;
    let step = if rough > 22.0 { 30.0 } else { round_step(rough) };
    let course = |from: Coord, to: Coord| -> LineString {
        let along = |piece| from + (to - from) * (f64::from(piece) / f64::from(PIECES));
        (0..=PIECES).filter_map(|piece| projection.from_degrees.point(along(piece))).collect()
    };
    let low = window.min();
    let high = window.max();
    let mut lines = Vec::new();
    for x in multiples(step, low.x, high.x) {
        let line = course(Coord { x, ..low }, Coord { x, ..high });
        lines.push(GridLine { label: degrees_text(x, ["W", "E"]), is_meridian: true, line });
    }
    for y in multiples(step, low.y, high.y) {
        let line = course(Coord { y, ..low }, Coord { y, ..high });
        lines.push(GridLine { label: degrees_text(y, ["S", "N"]), is_meridian: false, line });
    }
    (step, lines)
}

/// Of a grid's unit that is so many km long.
pub(super) fn unit_name(km: f64) -> &'static str {
    let known =
        [(1.0, "km"), (0.001, "metres"), (0.000_304_8, "feet"), (1.2 / 3937.0, "US survey feet")];
    let found = known.into_iter().find(|(own, _)| (km / own - 1.0).abs() < 1e-7);
    found.map_or("the grid's unit", |(_, name)| name)
}

/// The same, in the grid's own coordinates.
pub(super) fn of_plane(extent: Rect, reach: Rect) -> (f64, Vec<GridLine>) {
    let step = round_step(extent.width().max(extent.height()) / 5.0);
    let low = reach.min();
    let high = reach.max();
    let mut lines = Vec::new();
    let label = |value: f64| value.to_string().replace('-', "−");
    for x in multiples(step, low.x, high.x) {
        lines.push(GridLine {
            label: label(x),
            is_meridian: true,
            line: vec![(x, low.y), (x, high.y)].into(),
        });
    }
    for y in multiples(step, low.y, high.y) {
        lines.push(GridLine {
            label: label(y),
            is_meridian: false,
            line: vec![(low.x, y), (high.x, y)].into(),
        });
    }
    (step, lines)
}
