//! What stands under the map: the keys, the scale bar, the locator and the note.

use geo::Intersects;
use skewmap_geometry::round_length_within;

use super::frame::{Frame, SIDE, UNDER};
use super::locator;
use super::markers::draw_marker;
use super::pens::{FAR_EDGE, draw_overlay_point, draw_with_pen};
use super::picture::{ColourKey, MapPicture, Marker, MarkerKind};
use super::scenery::LineKind;
use crate::Colour;
use crate::palette::hex;
use crate::svg::{Drawing, Point, Style, cut, signed, text_width, ticks, wrapped};

const SIZE: f64 = 10.5;
const ROW: f64 = 18.0;
const EDGE: Style = &[("stroke", "#444"), ("stroke-width", "0.6")];
/// The column of the locator and the scale bar.
const ASIDE: f64 = locator::SIZE.0 + 30.0;

/// Entries that run from left to right, and wrap.
struct Flow<'a> {
    drawing: &'a mut Drawing,
    right: f64,
    at: Point,
}

impl Flow<'_> {
    fn new_row(&mut self) {
        if self.at.0 > SIDE {
            self.at = (SIDE, self.at.1 + ROW);
        }
    }

    fn heading(&mut self, text: &str) {
        self.new_row();
        let text = cut(text, ((self.right - SIDE) / 6.6) as usize);
        self.drawing.text((SIDE, self.at.1 + 4.0), 11.5, "start", &text, &[]);
        self.at.1 += ROW;
    }

    fn entry(&mut self, label: &str, symbol: impl FnOnce(&mut Drawing, Point)) {
        let label = cut(label, 70);
        let width = 24.0 + 0.93 * SIZE * text_width(&label);
        if self.at.0 + width > self.right {
            self.new_row();
        }
        symbol(self.drawing, (self.at.0 + 10.0, self.at.1));
        self.drawing.text((self.at.0 + 24.0, self.at.1 + 3.7), SIZE, "start", &label, &[]);
        self.at.0 += width + 10.0;
    }

    fn swatch(&mut self, label: &str, fill: &str, edge: Style) {
        self.entry(label, |drawing, (x, y)| {
            drawing.rect((x - 10.0, y - 6.0), (20.0, 12.0), &[&[("fill", fill)], edge].concat());
        });
    }

    fn colour_bar(&mut self, edges: &[f64], colours: &[Colour]) {
        let left = SIDE + 12.0;
        let top = self.at.1 - 7.0;
        let step = ((self.right - left - 12.0) / colours.len() as f64).min(60.0);
        for (class, colour) in colours.iter().enumerate() {
            let corner = (left + class as f64 * step, top);
            self.drawing.rect(corner, (step + 0.1, 13.0), &[("fill", &hex(*colour))]);
        }
        let outline = [&[("fill", "none")], EDGE].concat();
        self.drawing.rect((left, top), (step * colours.len() as f64, 13.0), &outline);
        let labels: Vec<String> = edges.iter().map(|&edge| signed(edge)).collect();
        let widest = labels.iter().map(|label| SIZE * text_width(label) + 8.0).fold(0.0, f64::max);
        let every = (widest / step).ceil() as usize;
        let zero = edges.iter().position(|&edge| edge == 0.0).unwrap_or(0);
        for (edge, label) in labels.iter().enumerate().skip(zero % every).step_by(every) {
            let x = left + edge as f64 * step;
            self.drawing.line(&[(x, top), (x, top + 16.0)], EDGE);
            self.drawing.text((x, top + 27.0), SIZE, "middle", label, &[]);
        }
        self.at.1 += 2.0 * ROW;
    }

    fn stations(&mut self, map: &MapPicture, markers: &[&Marker], scale: f64) {
        if markers.is_empty() {
            return;
        }
        self.heading(&map.station_title);
        let mut entries: Vec<(MarkerKind, &str)> = Vec::new();
        for (colour, label) in &map.station_colours {
            if markers
                .iter()
                .any(|each| matches!(each.kind, MarkerKind::Used(own, _) if own == *colour))
            {
                entries.push((MarkerKind::Used(*colour, None), label));
            }
        }
        let white = |years| MarkerKind::Used([255; 3], years);
        if markers.iter().any(|marker| matches!(marker.kind, MarkerKind::Used(_, Some(_)))) {
            entries.extend([(white(Some(25.0)), "25 years"), (white(Some(100.0)), "100 years")]);
        } else if entries.is_empty() {
            entries.push((white(None), "Station"));
        }
        if markers.iter().any(|marker| marker.kind == MarkerKind::LeftOut) {
            entries.push((MarkerKind::LeftOut, "Left out"));
        }
        for (kind, label) in entries {
            self.entry(label, |drawing, (x, y)| {
                draw_marker((x + 4.0, y), kind, scale.max(0.55), &[], drawing)
            });
        }
        self.new_row();
    }

    fn scenery(&mut self, map: &MapPicture, frame: Option<&Frame>) {
        let scenery = &map.scenery;
        for kind in LineKind::ALL.into_iter().rev() {
            let mut lines = scenery.lines.iter().filter(|(own, _)| *own == kind);
            let is_drawn =
                lines.any(|(_, line)| frame.is_none_or(|frame| line.intersects(&frame.view)));
            if let Some(name) = scenery.name_of(kind).filter(|_| is_drawn) {
                self.entry(name, |drawing, (x, y)| {
                    draw_with_pen(vec![vec![(x - 10.0, y), (x + 10.0, y)]], kind, drawing);
                });
            }
        }
        if !scenery.points.is_empty() {
            self.entry(&scenery.overlay_name, draw_overlay_point);
        }
        if let Some((_, label)) = &scenery.far {
            self.swatch(label, "#f6f6f6", FAR_EDGE);
        }
        self.new_row();
    }
}

/// The room that it needs, at most.
pub(super) fn height(map: &MapPicture) -> f64 {
    let markers: Vec<&Marker> = map.markers.iter().collect();
    draw_from(0.0, map, None, &markers, 1.0, &mut Drawing::default())
}

/// `markers` are those in view, drawn at `scale`.
pub(super) fn draw(
    map: &MapPicture,
    frame: &Frame,
    markers: &[&Marker],
    scale: f64,
    drawing: &mut Drawing,
) {
    draw_from(frame.corner.1 + frame.size.1 + UNDER, map, Some(frame), markers, scale, drawing);
}

/// Returns where it ends.
fn draw_from(
    top: f64,
    map: &MapPicture,
    frame: Option<&Frame>,
    markers: &[&Marker],
    scale: f64,
    drawing: &mut Drawing,
) -> f64 {
    let right = map.page.size().0 - SIDE;
    let mut aside = top;
    if let Some(locator) = &map.scenery.locator {
        locator.draw((right - locator::SIZE.0, top), drawing);
        aside += locator::SIZE.1 + 10.0;
    }
    if let Some(frame) = frame {
        draw_scale(map, frame, (right - locator::SIZE.0, aside), drawing);
    }

    let mut flow = Flow { drawing, right: right - ASIDE, at: (SIDE, top + 5.0) };
    flow.heading(&map.quantity);
    match &map.key {
        ColourKey::Bar(edges, colours) => flow.colour_bar(edges, colours),
        ColourKey::Swatches(swatches) => {
            for (colour, label) in swatches {
                flow.swatch(label, &hex(*colour), EDGE);
            }
        }
    }
    flow.stations(map, markers, scale);
    flow.new_row();
    flow.scenery(map, frame);
    let mut baseline = flow.at.1 - 9.0;
    for line in wrapped(&map.scenery.note, (flow.right - SIDE) / 8.3, 5) {
        baseline += 12.0;
        drawing.text((SIDE, baseline), 9.0, "start", &line, &[("fill", "#555")]);
    }
    baseline.max(aside + 22.0)
}

fn draw_scale(map: &MapPicture, frame: &Frame, (left, top): Point, drawing: &mut Drawing) {
    let Some(km_per_unit) = map.scenery.km_per_unit else { return };
    let (unit, km) = map.page.scale();
    let per_point = km_per_unit * frame.view.height() / frame.size.1 / km;
    let whole = round_length_within(locator::SIZE.0 * per_point);
    let Some((_, label)) = ticks(0.0, whole, 1.0).pop() else { return };
    let length = whole / per_point;
    drawing.rect(
        (left, top),
        (length, 4.0),
        &[&[("class", "scale"), ("fill", "#fff")], EDGE].concat(),
    );
    drawing.rect((left, top), (length / 2.0, 4.0), &[]);
    drawing.text((left, top + 17.0), SIZE, "middle", "0", &[]);
    drawing.text((left + length, top + 17.0), SIZE, "middle", &format!("{label} {unit}"), &[]);
}
