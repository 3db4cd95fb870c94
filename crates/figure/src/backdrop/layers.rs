//! The backdrop as layers of the QGIS project, in a GeoPackage of their own.

use geo::{Geometry, Intersects, LineString, Point, Rect};
use skewmap_gis::qgis::{LineClass, Stroke, Style};
use skewmap_gis::{ColumnKind, Features};
use skewmap_report::{LineKind, NameKind, Pen, PlacedName, Scenery, hex};

pub(crate) const WATER: &str = "water";

pub(crate) struct BackdropLayer {
    pub(crate) features: Features<'static>,
    pub(crate) style: Style,
    pub(crate) title: String,
    pub(crate) in_legend: bool,
    /// Whether it lies over the map's values, or under them.
    pub(crate) is_over: bool,
}

pub(crate) fn layer(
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

pub(crate) fn stroke_of(pen: Pen) -> Stroke {
    Stroke { colour: pen.colour, millimetres: pen.millimetres, dashes: pen.dashes() }
}

/// Shapes of several kinds, each kind with its own look.
#[derive(Default)]
struct Classed {
    classes: Vec<LineClass>,
    shapes: Vec<(Geometry, String)>,
}

impl Classed {
    fn add(
        &mut self,
        kind: &str,
        label: &str,
        pen: Pen,
        shapes: impl Iterator<Item = impl Into<Geometry>>,
    ) {
        let before = self.shapes.len();
        self.shapes.extend(shapes.map(|shape| (shape.into(), kind.to_owned())));
        if self.shapes.len() > before {
            // QGIS would run [% ... %] in a legend as an expression.
            let label = label.replace("[%", "[ %");
            self.classes.push(LineClass { kind: kind.to_owned(), label, stroke: stroke_of(pen) });
        }
    }

    fn into_layer(
        self,
        name: &'static str,
        title: &str,
        style: fn(&[LineClass]) -> Style,
    ) -> Option<BackdropLayer> {
        (!self.classes.is_empty()).then(|| layer(name, title, style(&self.classes), self.shapes))
    }
}

/// The names where the picture has them; QGIS moves only those that stand beside a point.
fn names_layer(names: &[PlacedName], are_beside: bool) -> Option<BackdropLayer> {
    let mut rows = Vec::new();
    for name in names.iter().filter(|name| name.is_beside == are_beside) {
        let kind = match name.kind {
            NameKind::Overlay(_) => "overlay".to_owned(),
            kind => format!("{kind:?}").to_lowercase(),
        };
        let look = [
            hex(name.colour).into(),
            name.points.into(),
            name.degrees.into(),
            name.is_italic.into(),
        ];
        rows.push((
            Some(Point(name.at).into()),
            [&[name.text.as_str().into(), kind.into()], &look[..]].concat(),
        ));
    }
    use ColumnKind::{Boolean, Real, Text};
    let fields = [
        ("text", Text),
        ("kind", Text),
        ("colour", Text),
        ("points", Real),
        ("degrees", Real),
        ("italic", Boolean),
    ];
    let (name, title) = if are_beside { ("places", "Named places") } else { ("names", "Names") };
    (!rows.is_empty()).then(|| BackdropLayer {
        features: Features {
            name,
            fields: fields.map(|(name, kind)| (name.into(), kind)).to_vec(),
            rows: Box::new(rows.into_iter()),
        },
        style: Style::names(are_beside),
        title: title.into(),
        in_legend: false,
        is_over: true,
    })
}

/// From the top down. The legend lists the kinds of line that cross `extent`.
pub(crate) fn of(scenery: &Scenery, names: &[PlacedName], extent: Rect) -> Vec<BackdropLayer> {
    let mut listed = Classed::default();
    let mut unlisted = Classed::default();
    for kind in LineKind::ALL {
        let own = scenery.lines.iter().filter(|(own, _)| *own == kind).map(|(_, line)| line);
        let is_seen =
            kind == LineKind::Boundary || own.clone().any(|line| line.intersects(&extent));
        let classed = if kind.name().is_some() && is_seen { &mut listed } else { &mut unlisted };
        let code = format!("{kind:?}").to_lowercase();
        classed.add(
            &code,
            kind.name().unwrap_or("Shore"),
            kind.pen(scenery.style),
            own.map(LineString::clone),
        );
    }
    let mut points = Classed::default();
    for (number, overlay) in (1..).zip(&scenery.overlays) {
        let code = if number == 1 { "overlay".into() } else { format!("overlay{number}") };
        listed.add(&code, &overlay.name, overlay.pen, overlay.lines.iter().cloned());
        points.add(&code, &overlay.name, overlay.pen, overlay.points.iter().copied().map(Point));
    }

    let mut layers = Vec::new();
    layers
        .extend([true, false].into_iter().filter_map(|are_beside| names_layer(names, are_beside)));
    layers.extend(points.into_layer("overlay_points", "Overlays", Style::points));
    layers.extend(listed.into_layer("lines", "Borders and rivers", Style::lines));
    let shores = unlisted.into_layer("shores", "Shores", Style::lines);
    layers.extend(shores.map(|shores| BackdropLayer { in_legend: false, ..shores }));
    if let Some((far, title)) = &scenery.far {
        layers.push(layer(
            "far",
            title,
            Style::hatched(),
            vec![(far.clone().into(), "far".into())],
        ));
    }
    if !scenery.water.is_empty() {
        let water = vec![(geo::MultiPolygon(scenery.water.clone()).into(), WATER.into())];
        let water = layer(WATER, "Water", Style::fill(Scenery::water_colour(scenery.style)), water);
        layers.push(BackdropLayer {
            in_legend: false,
            is_over: scenery.water_hides_values,
            ..water
        });
    }
    layers
}
