//! The style of each layer, as QGIS's XML.

use skewmap_xml::Element;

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
    pub(super) elements: Vec<Element>,
    pub(super) labelled: bool,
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
            elements: vec![Element::new("pipe").child(renderer)],
            labelled: false,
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
        Self { geometry: Some(GeometryKind::Polygon), elements: vec![renderer], labelled: false }
    }

    /// Thin lines, labelled with their `level`.
    pub fn isolines() -> Self {
        let line = symbol_layer(
            "SimpleLine",
            &[("line_color", "60,60,60,255"), ("line_width", "0.22"), ("line_width_unit", "MM")],
        );
        let renderer = Element::new("renderer-v2")
            .with("type", "singleSymbol")
            .child(Element::new("symbols").child(symbol(0, "line", line)));
        let halo = Element::new("text-buffer").with_all(&[
            ("bufferDraw", "1"),
            ("bufferSize", "0.7"),
            ("bufferSizeUnits", "MM"),
            ("bufferColor", "255,255,255,255"),
            ("bufferOpacity", "1"),
            ("bufferNoFill", "0"),
        ]);
        let settings = Element::new("settings").children([
            Element::new("text-style")
                .with_all(&[
                    ("fieldName", "level"),
                    ("isExpression", "0"),
                    ("fontWeight", "50"),
                    ("fontSize", "8"),
                    ("fontSizeUnit", "Point"),
                    ("textColor", "30,30,30,255"),
                    ("textOpacity", "1"),
                ])
                .child(halo),
            Element::new("text-format").with("formatNumbers", 0),
            Element::new("placement").with_all(&[
                ("placement", "2"),
                ("placementFlags", "1"),
                ("layerType", "LineGeometry"),
                ("priority", "5"),
                ("repeatDistance", "110"),
                ("repeatDistanceUnits", "MM"),
            ]),
            Element::new("rendering").with_all(&[
                ("drawLabels", "1"),
                ("minFeatureSize", "8"),
                ("obstacle", "0"),
            ]),
        ]);
        let labels = Element::new("labeling").with("type", "simple").child(settings);
        Self {
            geometry: Some(GeometryKind::Line),
            elements: vec![renderer, labels],
            labelled: true,
        }
    }

    /// Dots whose area grows with `years`, and crosses for stations that were not used.
    pub fn stations() -> Self {
        let dot = symbol_layer(
            "SimpleMarker",
            &[
                ("name", "circle"),
                ("color", "35,35,35,255"),
                ("outline_color", "255,255,255,255"),
                ("outline_width", "0.2"),
                ("size", "1.8"),
            ],
        )
        .child(computed_property("size", r#"coalesce(0.3 * sqrt(clamp(10, "years", 150)), 1.5)"#));
        let cross = symbol_layer(
            "SimpleMarker",
            &[
                ("name", "cross2"),
                ("outline_color", "110,110,110,255"),
                ("outline_width", "0.2"),
                ("size", "1.3"),
            ],
        );
        let rule = |key: &str, symbol: usize, filter: &str, label: &str| {
            Element::new("rule")
                .with("key", key)
                .with("symbol", symbol)
                .with("filter", filter)
                .with("label", label)
        };
        let rules = Element::new("rules")
            .with("key", "stations")
            .child(rule("used", 0, r#""used""#, "Used, sized by record"))
            .child(rule("unused", 1, r#"NOT "used""#, "Left out"));
        let symbols = Element::new("symbols")
            .children([symbol(0, "marker", dot), symbol(1, "marker", cross)]);
        let renderer =
            Element::new("renderer-v2").with("type", "RuleRenderer").children([rules, symbols]);
        Self { geometry: Some(GeometryKind::Point), elements: vec![renderer], labelled: false }
    }

    /// The content of a `.qml` file.
    pub fn qml(&self) -> String {
        let root = Element::new("qgis")
            .with("version", VERSION)
            .with("styleCategories", "Symbology|Labeling")
            .with("labelsEnabled", u8::from(self.labelled))
            .children(self.elements.clone());
        format!("{DOCTYPE}{}", root.to_xml())
    }
}

fn symbol(number: usize, kind: &str, layer: Element) -> Element {
    Element::new("symbol").with("name", number).with("type", kind).with("alpha", 1).child(layer)
}

fn symbol_layer(class: &str, options: &[(&str, &str)]) -> Element {
    let options = options.iter().map(|(name, value)| option(name, "QString", value));
    let map = Element::new("Option").with("type", "Map").children(options);
    Element::new("layer").with("class", class).with("enabled", 1).child(map)
}

fn option(name: &str, kind: &str, value: &str) -> Element {
    Element::new("Option").with("name", name).with("type", kind).with("value", value)
}

/// A property of a symbol that an expression gives for each feature.
fn computed_property(name: &str, expression: &str) -> Element {
    let map = || Element::new("Option").with("type", "Map");
    let property = map().with("name", name).children([
        option("active", "bool", "true"),
        option("expression", "QString", expression),
        option("type", "int", "3"),
    ]);
    let collection = map()
        .child(option("type", "QString", "collection"))
        .child(map().with("name", "properties").child(property));
    Element::new("data_defined_properties").child(collection)
}
