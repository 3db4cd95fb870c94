//! The style of each layer, as QGIS's XML.

use skewmap_xml::Element;

use super::labels::Labels;
use super::symbols::{
    Stroke, by_rules, colour_text, computed_properties, line, offset_line, single_symbol, symbol,
    symbol_layer,
};

/// The oldest QGIS that opens the files.
pub(super) const VERSION: &str = "3.22.0";
pub(super) const DOCTYPE: &str = "<!DOCTYPE qgis>\n";

/// A range of values with its colour.
#[derive(Debug, Clone)]
pub struct Class {
    /// The range's lower edge.
    pub lower: f64,
    /// The range's upper edge.
    pub upper: f64,
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// What the legend says.
    pub label: String,
}

/// A kind of line or point, which a layer's `kind` field names.
#[derive(Debug, Clone)]
pub struct LineClass {
    /// The value of the field.
    pub kind: String,
    /// What the legend says.
    pub label: String,
    /// How it is drawn.
    pub stroke: Stroke,
}

impl LineClass {
    fn rule(&self, symbol: Element) -> (String, String, Element) {
        (format!(r#""kind" = '{}'"#, self.kind), self.label.clone(), symbol)
    }
}

/// What a vector layer holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names are QGIS's")]
pub enum GeometryKind {
    Point,
    Line,
    Polygon,
}

impl GeometryKind {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::Line => "Line",
            Self::Polygon => "Polygon",
        }
    }
}

/// How one layer is drawn.
#[derive(Debug, Clone)]
pub struct Style {
    /// None for a raster.
    pub(crate) geometry: Option<GeometryKind>,
    pub(super) renderer: Element,
    pub(super) labels: Option<Labels>,
    /// Whether a legend puts the layer's title over its classes.
    pub(super) has_heading: bool,
}

impl Style {
    /// Discrete classes; the last is open above.
    pub fn raster(classes: &[Class]) -> Self {
        let min = classes.first().map_or(0.0, |class| class.lower);
        let max = classes.last().map_or(0.0, |class| class.upper);
        let mut ramp = Element::new("colorrampshader")
            .with_all(&[("colorRampType", "DISCRETE"), ("classificationMode", "2"), ("clip", "0")])
            .with("minimumValue", min)
            .with("maximumValue", max);
        for (number, Class { upper, colour: [r, g, b], label, .. }) in (1..).zip(classes) {
            // QGIS gives a value on an edge to the class below it, and the bands to the one above.
            let top =
                if number == classes.len() { f32::INFINITY } else { (*upper as f32).next_down() };
            let item = Element::new("item")
                .with("value", f64::from(top))
                .with("color", format!("#{r:02x}{g:02x}{b:02x}"))
                .with("alpha", 255)
                .with("label", label);
            ramp = ramp.child(item);
        }
        let renderer = Element::new("rasterrenderer")
            .with_all(&[
                ("type", "singlebandpseudocolor"),
                ("band", "1"),
                ("opacity", "1"),
                ("alphaBand", "-1"),
            ])
            .with("classificationMin", min)
            .with("classificationMax", max)
            .child(Element::new("rastershader").child(ramp));
        Self {
            geometry: None,
            renderer: Element::new("pipe").child(renderer),
            labels: None,
            has_heading: true,
        }
    }

    /// Polygons coloured by the class that their `lower` and `upper` fall in.
    pub fn bands(classes: &[Class]) -> Self {
        let (mut ranges, mut symbols) = (Element::new("ranges"), Element::new("symbols"));
        for (number, Class { lower, upper, colour: [r, g, b], label }) in classes.iter().enumerate()
        {
            let range = Element::new("range").with("lower", lower).with("upper", upper);
            ranges = ranges
                .child(range.with("symbol", number).with("label", label).with("render", true));
            let colour = format!("{r},{g},{b},255");
            let fill = symbol_layer("SimpleFill", &[("color", &colour), ("outline_style", "no")]);
            symbols = symbols.child(symbol(number, "fill", fill));
        }
        let renderer = Element::new("renderer-v2")
            .with_all(&[("type", "graduatedSymbol"), ("graduatedMethod", "GraduatedColor")])
            .with("attr", r#"("lower" + "upper") / 2"#)
            .children([ranges, symbols]);
        Self { has_heading: true, ..Self::vector(GeometryKind::Polygon, renderer, None) }
    }

    /// Lines labelled with their `level`. `index` has the step and the width in mm of the heavier ones.
    /// Where the map `is_on_white`, each label is set into its line.
    pub fn isolines(stroke: Stroke, index: Option<(f64, f64)>, is_on_white: bool) -> Self {
        let mut layer = line(stroke);
        if let Some((step, heavy)) = index {
            let is_index = format!(r#"abs("level" / {step} - round("level" / {step})) < 1e-6"#);
            let width = format!("if({is_index}, {heavy}, {})", stroke.millimetres);
            layer = layer.child(computed_properties(&[("outlineWidth", &width)]));
        }
        Self::vector(
            GeometryKind::Line,
            single_symbol("line", layer),
            Some(Labels::Levels { clear_of: None, is_on_white }),
        )
    }

    /// Short strokes to the right of each line, which is not itself drawn.
    pub fn hachures(stroke: Stroke) -> Self {
        // They are the very short dashes of a very wide line.
        let wide = Stroke { millimetres: 0.95, dashes: Some([stroke.millimetres, 1.5]), ..stroke };
        Self::vector(GeometryKind::Line, single_symbol("line", offset_line(wide, 0.475)), None)
    }

    /// Keeps the labels of isolines off the polygons of a project's layer.
    #[must_use]
    pub fn clear_of(mut self, id: &'static str) -> Self {
        if let Some(Labels::Levels { clear_of, .. }) = &mut self.labels {
            *clear_of = Some(id);
        }
        self
    }

    /// Polygons of one colour.
    pub fn fill(colour: [u8; 3]) -> Self {
        let look = [("color", &*colour_text(colour)), ("outline_style", "no")];
        Self::vector(
            GeometryKind::Polygon,
            single_symbol("fill", symbol_layer("SimpleFill", &look)),
            None,
        )
    }

    /// Polygons under thin diagonal lines.
    pub fn hatched() -> Self {
        let look = [
            ("angle", "45"),
            ("distance", "1.3"),
            ("line_width", "0.13"),
            ("color", "85,85,85,153"),
        ];
        Self::vector(
            GeometryKind::Polygon,
            single_symbol("fill", symbol_layer("LinePatternFill", &look)),
            None,
        )
    }

    /// Polygons, each with its `label` and any edge.
    pub fn captioned_areas(edge: Option<Stroke>) -> Self {
        let colour = colour_text(edge.map_or([0; 3], |edge| edge.colour));
        let width = edge.map_or(0.0, |edge| edge.millimetres).to_string();
        let edge = edge.map_or("no", |edge| if edge.dashes.is_some() { "dash" } else { "solid" });
        let look = [
            ("style", "no"),
            ("outline_style", edge),
            ("outline_color", &colour),
            ("outline_width", &width),
        ];
        let renderer = single_symbol("fill", symbol_layer("SimpleFill", &look));
        Self::vector(GeometryKind::Polygon, renderer, Some(Labels::Captions))
    }

    /// Lines by their `kind`.
    pub fn lines(classes: &[LineClass]) -> Self {
        let rule = |class: &LineClass| class.rule(line(class.stroke));
        Self::vector(GeometryKind::Line, by_rules("line", classes.iter().map(rule).collect()), None)
    }

    /// Small triangles, by their `kind`.
    pub fn points(classes: &[LineClass]) -> Self {
        let rule = |class: &LineClass| {
            let colour = colour_text(class.stroke.colour);
            let look = [
                ("name", "triangle"),
                ("color", &colour),
                ("outline_style", "no"),
                ("size", "1.7"),
            ];
            class.rule(symbol_layer("SimpleMarker", &look))
        };
        Self::vector(
            GeometryKind::Point,
            by_rules("marker", classes.iter().map(rule).collect()),
            None,
        )
    }

    /// Points whose `text` is written over them, or else beside them, as their other fields say. Only a
    /// town has a symbol.
    pub fn names(are_beside: bool) -> Self {
        let look = [
            ("name", "square"),
            ("color", "51,51,51,255"),
            ("outline_style", "no"),
            ("size", "0.95"),
        ];
        let size = computed_properties(&[("size", r#"if("kind" = 'town', 0.95, 0)"#)]);
        let symbol = single_symbol("marker", symbol_layer("SimpleMarker", &look).child(size));
        Self::vector(GeometryKind::Point, symbol, Some(Labels::Names { are_beside }))
    }

    pub(super) fn vector(kind: GeometryKind, renderer: Element, labels: Option<Labels>) -> Self {
        Self { geometry: Some(kind), renderer, labels, has_heading: false }
    }

    pub(super) fn elements(&self) -> impl Iterator<Item = Element> {
        [self.renderer.clone()].into_iter().chain(self.labels.as_ref().map(Labels::element))
    }

    /// The content of a `.qml` file.
    pub fn qml(&self) -> String {
        let root = Element::new("qgis")
            .with("version", VERSION)
            .with("styleCategories", "Symbology|Labeling")
            .with("labelsEnabled", u8::from(self.labels.is_some()))
            .children(self.elements());
        format!("{DOCTYPE}{}", root.to_xml())
    }
}
