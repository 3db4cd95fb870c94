//! The style of each layer, as QGIS's XML.

use skewmap_xml::Element;

use super::labels::Labels;
use super::symbols::{
    by_rules, colour_text, computed_properties, line, single_symbol, symbol, symbol_layer,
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

/// A kind of line, which a layer's `kind` field names.
#[derive(Debug, Clone)]
pub struct LineClass {
    /// The value of the field.
    pub kind: String,
    /// What the legend says.
    pub label: String,
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// Its width on paper.
    pub millimetres: f64,
    /// Whether it is broken.
    pub is_dashed: bool,
}

/// How stations are coloured. The first and last classes are open.
#[derive(Debug, Clone)]
pub enum StationColours {
    /// By `unbiased_skew`, with each class in the legend.
    BySkew(Vec<Class>),
    /// By `value`, in the classes of the map itself.
    ByValue(Vec<Class>),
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
    renderer: Element,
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

    /// Lines labelled with their `level`, heavier at the multiples of `index_step`.
    pub fn isolines(index_step: Option<f64>) -> Self {
        let mut layer = line("58,58,58,255", 0.18, false);
        if let Some(step) = index_step {
            let width =
                format!(r#"if(abs("level" / {step} - round("level" / {step})) < 1e-6, 0.4, 0.18)"#);
            layer = layer.child(computed_properties(&[("outlineWidth", &width)]));
        }
        Self::vector(
            GeometryKind::Line,
            single_symbol("line", layer),
            Some(Labels::Levels { clear_of: None }),
        )
    }

    /// Keeps the labels of isolines off the polygons of a project's layer.
    #[must_use]
    pub fn clear_of(mut self, id: &'static str) -> Self {
        if let Some(Labels::Levels { clear_of }) = &mut self.labels {
            *clear_of = Some(id);
        }
        self
    }

    /// Dots whose area grows with `years`, and crosses for stations that were not used. `scale`
    /// shrinks them all.
    pub fn stations(
        colours: &StationColours,
        has_left_out: bool,
        has_ids: bool,
        scale: f64,
    ) -> Self {
        let size = format!(r#"{scale:.2} * coalesce(0.3 * sqrt(clamp(10, "years", 150)), 2)"#);
        let dot = |colour: [u8; 3], more: &[(&str, &str)]| {
            let colour = colour_text(colour);
            let look = [
                ("name", "circle"),
                ("color", &colour),
                ("outline_color", "34,34,34,255"),
                ("outline_width", "0.15"),
                ("size", "2"),
            ];
            symbol_layer("SimpleMarker", &look)
                .child(computed_properties(&[&[("size", size.as_str())], more].concat()))
        };
        let mut rules = Vec::new();
        match colours {
            StationColours::BySkew(classes) => {
                for Class { lower, upper, colour, label } in classes {
                    let filter = format!(
                        r#""used" AND "unbiased_skew" >= {lower} AND "unbiased_skew" < {upper}"#
                    );
                    rules.push((filter, label.clone(), dot(*colour, &[])));
                }
            }
            StationColours::ByValue(classes) => {
                let mut fill = "CASE".to_owned();
                for (number, class) in (1..).zip(classes) {
                    let test = if number < classes.len() {
                        format!(r#""value" < {}"#, class.upper)
                    } else {
                        "true".into()
                    };
                    fill += &format!(" WHEN {test} THEN '{}'", colour_text(class.colour));
                }
                fill += " END";
                rules.push((
                    r#""used""#.into(),
                    "Coloured as the map".into(),
                    dot([255; 3], &[("fillColor", &fill)]),
                ));
            }
        }
        if has_left_out {
            let size = format!("{:.2}", 1.3 * scale);
            let look = [
                ("name", "cross2"),
                ("outline_color", "102,102,102,255"),
                ("outline_width", "0.2"),
                ("size", &size),
            ];
            rules.push((
                r#"NOT "used""#.into(),
                "Left out".into(),
                symbol_layer("SimpleMarker", &look),
            ));
        }
        let labels = Some(Labels::Ids { are_written: has_ids });
        Self {
            has_heading: true,
            ..Self::vector(GeometryKind::Point, by_rules("marker", rules), labels)
        }
    }

    /// Polygons of one colour, with an opacity from 0 to 1. One that shows through has a dotted edge.
    pub fn fill([red, green, blue]: [u8; 3], opacity: f64) -> Self {
        let colour = format!("{red},{green},{blue},{:.0}", 255.0 * opacity);
        let edge = if opacity < 1.0 { "dot" } else { "no" };
        let look = [
            ("color", colour.as_str()),
            ("outline_style", edge),
            ("outline_color", "136,136,136,255"),
            ("outline_width", "0.2"),
        ];
        Self::vector(
            GeometryKind::Polygon,
            single_symbol("fill", symbol_layer("SimpleFill", &look)),
            None,
        )
    }

    /// The edges of polygons, each with its `label`; a width of zero draws the labels alone.
    pub fn captioned_areas(colour: [u8; 3], millimetres: f64) -> Self {
        let (colour, width) = (colour_text(colour), millimetres.to_string());
        let edge = if millimetres > 0.0 { "solid" } else { "no" };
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
        let rule = |class: &LineClass| {
            let layer = line(&colour_text(class.colour), class.millimetres, class.is_dashed);
            (format!(r#""kind" = '{}'"#, class.kind), class.label.clone(), layer)
        };
        Self::vector(GeometryKind::Line, by_rules("line", classes.iter().map(rule).collect()), None)
    }

    /// Small squares.
    pub fn points(colour: [u8; 3]) -> Self {
        let colour = colour_text(colour);
        let look =
            [("name", "square"), ("color", &colour), ("outline_style", "no"), ("size", "1.4")];
        Self::vector(
            GeometryKind::Point,
            single_symbol("marker", symbol_layer("SimpleMarker", &look)),
            None,
        )
    }

    fn vector(kind: GeometryKind, renderer: Element, labels: Option<Labels>) -> Self {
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
