//! What stands under the map: the scale, the keys, the locator and the note.

use geo::Intersects;

use super::frame::{Frame, SIDE};
use super::markers::draw_marker;
use super::pens::{self, LineKind, MapStyle};
use super::picture::{ColourKey, MapPicture, Marker, MarkerKind, Panel};
use super::scanlines::hatching;
use super::{isolines, locator, scale};
use crate::Colour;
use crate::palette::hex;
use crate::svg::{Drawing, Point, Style, signed};
use crate::typesetting::{cut, text_width, wrapped};

const SIZE: f64 = 10.5;
const ROW: f64 = 18.0;
const EDGE: Style = &[("stroke", "#444"), ("stroke-width", "0.6")];
/// On a wider page the scale stands beside the first key, and not above it.
const WIDE: f64 = 950.0;
/// Of the entries for 25 and for 100 years.
const SIZES_WIDTH: f64 = 160.0;

/// Entries that run from left to right, and wrap.
struct Flow<'a> {
    drawing: &'a mut Drawing,
    right: f64,
    at: Point,
}

/// A short line about a point.
fn sample((x, y): Point) -> Vec<Point> {
    vec![(x - 10.0, y), (x + 10.0, y)]
}

impl Flow<'_> {
    fn new_row(&mut self) {
        if self.at.0 > SIDE {
            self.at = (SIDE, self.at.1 + ROW);
        }
    }

    fn heading(&mut self, text: &str) {
        self.new_row();
        let text = wrapped(text, (self.right - SIDE) / 11.5, 1).concat();
        self.drawing.text((SIDE, self.at.1 + 4.0), 11.5, "start", &text, &[]);
        self.at.1 += ROW;
    }

    fn entry(&mut self, label: &str, symbol: impl FnOnce(&mut Drawing, Point)) {
        let label = wrapped(&cut(label, 90), (self.right - SIDE - 24.0) / SIZE, 1).concat();
        let width = 24.0 + SIZE * text_width(&label);
        if self.at.0 + width > self.right {
            self.new_row();
        }
        symbol(self.drawing, (self.at.0 + 10.0, self.at.1));
        self.drawing.text((self.at.0 + 24.0, self.at.1 + 3.7), SIZE, "start", &label, &[]);
        self.at.0 += width + 12.0;
    }

    fn key(&mut self, panel: &Panel, style: MapStyle) {
        if panel.key.is_none() && panel.lines.is_empty() {
            return;
        }
        self.heading(&panel.quantity);
        match &panel.key {
            Some(ColourKey::Bar(edges, colours)) => self.colour_bar(edges, colours),
            Some(ColourKey::Swatches(swatches)) => {
                for (colour, label) in swatches {
                    self.entry(label, |drawing, (x, y)| {
                        let fill = hex(*colour);
                        let look = [&[("fill", fill.as_str())], EDGE].concat();
                        drawing.rect((x - 10.0, y - 6.0), (20.0, 12.0), &look);
                    });
                }
            }
            None => self.isolines(panel, style),
        }
        if !panel.hollows.is_empty() {
            self.entry("Hollow, with hachures on the lower side", |drawing, at| {
                isolines::draw_pieces(vec![sample(at)], false, style, drawing);
                isolines::draw_hachures(&[sample(at)], |_| true, style, drawing);
            });
        }
        self.new_row();
    }

    fn isolines(&mut self, panel: &Panel, style: MapStyle) {
        let label = match panel.interval {
            Some(interval) => format!("Line of equal value; interval {interval}"),
            None => "Line of equal value; interval varies".into(),
        };
        self.entry(&label, |drawing, at| {
            isolines::draw_pieces(vec![sample(at)], false, style, drawing)
        });
        if let Some(step) = panel.index_step
            && panel.lines.iter().any(|(level, _)| isolines::is_index(*level, step))
        {
            self.entry(&format!("Index line, every {step}"), |drawing, at| {
                isolines::draw_pieces(vec![sample(at)], true, style, drawing);
            });
        }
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
            // The two sizes are read against each other, so they share a row.
            if kind == white(Some(25.0)) && self.at.0 + SIZES_WIDTH > self.right {
                self.new_row();
            }
            self.entry(label, |drawing, (x, y)| {
                draw_marker((x + 4.0, y), kind, scale.max(0.55), &[], drawing)
            });
        }
        self.new_row();
    }

    fn scenery(&mut self, map: &MapPicture, shown: Option<&Shown>) {
        let scenery = &map.scenery;
        for kind in LineKind::ALL.into_iter().rev() {
            let mut lines = scenery.lines.iter().filter(|(own, _)| *own == kind);
            let is_drawn =
                lines.any(|(_, line)| shown.is_none_or(|shown| line.intersects(&shown.frame.view)));
            if let Some(name) = kind.name().filter(|_| is_drawn) {
                self.entry(name, |drawing, at| {
                    kind.pen(scenery.style).draw(vec![sample(at)], drawing)
                });
            }
        }
        for overlay in &scenery.overlays {
            self.entry(&overlay.name, |drawing, at| {
                if !overlay.lines.is_empty() {
                    overlay.pen.draw(vec![sample(at)], drawing);
                }
                if !overlay.points.is_empty() {
                    overlay.pen.draw_point(at, drawing);
                }
            });
        }
        if shown.map_or(!scenery.names.is_empty(), |shown| shown.has_towns) {
            self.entry("Town", |drawing, at| pens::draw_town(at, drawing));
        }
        if let Some((_, label)) = &scenery.far {
            self.entry(label, |drawing, (x, y)| {
                let [left, top, right, bottom] = [x - 10.0, y - 6.0, x + 10.0, y + 6.0];
                let ring =
                    vec![(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
                pens::draw_far(
                    vec![ring.clone()],
                    hatching(&[ring], (left, top), (20.0, 12.0)),
                    drawing,
                );
            });
        }
        self.new_row();
    }
}

/// What the map turned out to show.
pub(super) struct Shown<'a> {
    pub(super) frame: &'a Frame,
    pub(super) markers: &'a [&'a Marker],
    /// What they were shrunk by.
    pub(super) marker_scale: f64,
    pub(super) has_towns: bool,
}

/// Returns where it ends. Unless it is told what is `shown`, it has every entry that it could have.
pub(super) fn draw(
    map: &MapPicture,
    shown: Option<&Shown>,
    top: f64,
    page_width: f64,
    drawing: &mut Drawing,
) -> f64 {
    let mut right = page_width - SIDE;
    let mut bottom = top;
    if let Some(locator) = &map.scenery.locator {
        locator.draw((right - locator::SIZE.0, top), drawing);
        right -= locator::SIZE.0 + 24.0;
        bottom += locator::SIZE.1;
    }
    let mut flow = Flow { drawing, right, at: (SIDE, top + 5.0) };
    let mut scale_ends = top;
    if map.scenery.km_per_unit.is_some() {
        let mut left = SIDE + 4.0;
        if page_width > WIDE {
            left = right - scale::SIZE.0 - 50.0;
            flow.right = left - 24.0;
            scale_ends += scale::SIZE.1 + 10.0;
        } else {
            flow.at.1 += scale::SIZE.1 + 6.0;
        }
        if let Some(shown) = shown {
            scale::draw(map, shown.frame, (left, top), flow.drawing);
        }
    }

    for panel in &map.panels {
        flow.key(panel, map.scenery.style);
    }
    if flow.at.1 >= scale_ends {
        flow.right = right;
    }
    let all: Vec<&Marker> = map.markers.iter().collect();
    let (markers, size) =
        shown.map_or((&all[..], 1.0), |shown| (shown.markers, shown.marker_scale));
    flow.stations(map, markers, size);
    flow.scenery(map, shown);
    let mut baseline = (flow.at.1 - 9.0).max(scale_ends - 12.0);
    for line in wrapped(&map.scenery.note, (right - SIDE) / 9.0, 8) {
        baseline += 12.0;
        drawing.text((SIDE, baseline), 9.0, "start", &line, &[("fill", "#555")]);
    }
    baseline.max(bottom)
}
