//! The backdrop as layers of the QGIS project, in a GeoPackage of their own.

use geo::{Geometry, Intersects, Point, Rect};
use skewmap_gis::qgis::{LineClass, Style};
use skewmap_gis::{ColumnKind, Features};
use skewmap_report::{LineKind, Scenery};

pub(crate) const WATER: &str = "water";

pub(crate) struct BackdropLayer {
    pub(crate) features: Features<'static>,
    pub(crate) style: Style,
    pub(crate) title: String,
    pub(crate) in_legend: bool,
    /// Whether it lies over the map's values, or under them.
    pub(crate) is_over: bool,
}

fn layer(
    name: &'static str,
    title: &str,
    style: Style,
    shapes: Vec<(Geometry, String)>,
) -> BackdropLayer {
    let rows = shapes.into_iter().map(|(shape, kind)| (Some(shape), vec![kind.into()]));
    let features =
        Features { name, fields: vec![("kind".into(), ColumnKind::Text)], rows: Box::new(rows) };
    BackdropLayer { features, style, title: title.to_owned(), in_legend: true, is_over: true }
}

fn lines(name: &'static str, title: &str, scenery: &Scenery, kinds: &[LineKind]) -> BackdropLayer {
    let code = |kind: LineKind| format!("{kind:?}").to_lowercase();
    let mut classes = Vec::new();
    let mut shapes = Vec::new();
    for &kind in kinds {
        let pen = kind.pen();
        let label = scenery.name_of(kind).unwrap_or("Shore").to_owned();
        classes.push(LineClass {
            kind: code(kind),
            label,
            colour: pen.colour,
            millimetres: pen.millimetres,
            is_dashed: pen.is_dashed,
        });
        let own = scenery.lines.iter().filter(|(own, _)| *own == kind);
        shapes.extend(own.map(|(_, line)| (line.clone().into(), code(kind))));
    }
    layer(name, title, Style::lines(&classes), shapes)
}

/// From the top down. The legend lists the kinds of line that cross `extent`.
pub(crate) fn of(scenery: &Scenery, extent: Rect) -> Vec<BackdropLayer> {
    let mut layers = Vec::new();
    if !scenery.points.is_empty() {
        let points =
            scenery.points.iter().map(|&at| (Point(at).into(), "overlay".into())).collect();
        layers.push(layer(
            "overlay_points",
            &scenery.overlay_name,
            Style::points(LineKind::Overlay.pen().colour),
            points,
        ));
    }
    let of_kind = |kind: LineKind| scenery.lines.iter().filter(move |(own, _)| *own == kind);
    let kinds = LineKind::ALL.into_iter().filter(|&kind| of_kind(kind).next().is_some());
    let (listed, others): (Vec<_>, Vec<_>) = kinds.partition(|&kind| {
        scenery.name_of(kind).is_some()
            && (kind == LineKind::Boundary
                || of_kind(kind).any(|(_, line)| line.intersects(&extent)))
    });
    if !listed.is_empty() {
        layers.push(lines("lines", "Borders and rivers", scenery, &listed));
    }
    if !others.is_empty() {
        layers.push(BackdropLayer {
            in_legend: false,
            ..lines("shores", "Shores", scenery, &others)
        });
    }
    if let Some((far, title)) = &scenery.far {
        let style = Style::fill([255; 3], Scenery::FADE);
        layers.push(layer("far", title, style, vec![(far.clone().into(), "far".into())]));
    }
    if !scenery.water.is_empty() {
        let water = vec![(geo::MultiPolygon(scenery.water.clone()).into(), WATER.into())];
        let water = layer(WATER, "Water", Style::fill(Scenery::WATER, 1.0), water);
        layers.push(BackdropLayer {
            in_legend: false,
            is_over: scenery.water_hides_values,
            ..water
        });
    }
    layers
}
