//! The parts that QGIS's symbols are made of.

use skewmap_xml::Element;

pub(super) fn colour_text([red, green, blue]: [u8; 3]) -> String {
    format!("{red},{green},{blue},255")
}

pub(super) fn symbol(name: impl std::fmt::Display, kind: &str, layer: Element) -> Element {
    Element::new("symbol").with("name", name).with("type", kind).with("alpha", 1).child(layer)
}

pub(super) fn symbol_layer(class: &str, options: &[(&str, &str)]) -> Element {
    let options = options.iter().map(|(name, value)| option(name, "QString", value));
    let map = Element::new("Option").with("type", "Map").children(options);
    Element::new("layer").with("class", class).with("enabled", 1).child(map)
}

/// How a line is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Stroke {
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// Its width on paper.
    pub millimetres: f64,
    /// The length of a dash and of the gap after it, in mm.
    pub dashes: Option<[f64; 2]>,
}

pub(super) fn line(stroke: Stroke) -> Element {
    offset_line(stroke, 0.0)
}

/// So many mm to the right of its course.
pub(super) fn offset_line(stroke: Stroke, offset: f64) -> Element {
    let [dash, gap] = stroke.dashes.unwrap_or([1.3, 0.6]);
    symbol_layer(
        "SimpleLine",
        &[
            ("line_color", &colour_text(stroke.colour)),
            ("line_width", &stroke.millimetres.to_string()),
            ("line_width_unit", "MM"),
            ("joinstyle", "round"),
            ("use_custom_dash", if stroke.dashes.is_some() { "1" } else { "0" }),
            ("customdash", &format!("{dash:.2};{gap:.2}")),
            ("capstyle", "flat"),
            ("offset", &offset.to_string()),
        ],
    )
}

pub(super) fn option(name: &str, kind: &str, value: &str) -> Element {
    Element::new("Option").with("name", name).with("type", kind).with("value", value)
}

/// Properties of a symbol that expressions give for each feature.
pub(super) fn computed_properties(properties: &[(&str, &str)]) -> Element {
    Element::new("data_defined_properties").child(expressions(properties))
}

/// Each property's name, with its expression.
pub(super) fn expressions(properties: &[(&str, &str)]) -> Element {
    let map = || Element::new("Option").with("type", "Map");
    let property = |&(name, expression): &(&str, &str)| {
        map().with("name", name).children([
            option("active", "bool", "true"),
            option("expression", "QString", expression),
            option("type", "int", "3"),
        ])
    };
    map()
        .child(option("type", "QString", "collection"))
        .child(map().with("name", "properties").children(properties.iter().map(property)))
}

pub(super) fn single_symbol(kind: &str, layer: Element) -> Element {
    Element::new("renderer-v2")
        .with("type", "singleSymbol")
        .child(Element::new("symbols").child(symbol(0, kind, layer)))
}

/// Each rule has a filter, a label and a symbol layer.
pub(super) fn by_rules(kind: &str, all: Vec<(String, String, Element)>) -> Element {
    let (mut rules, mut symbols) =
        (Element::new("rules").with("key", "root"), Element::new("symbols"));
    for (number, (filter, label, layer)) in all.into_iter().enumerate() {
        let rule = Element::new("rule").with("key", format!("rule{number}")).with("symbol", number);
        rules = rules.child(rule.with("filter", filter).with("label", label));
        symbols = symbols.child(symbol(number, kind, layer));
    }
    Element::new("renderer-v2").with("type", "RuleRenderer").children([rules, symbols])
}

pub(super) fn text_style(points: f64) -> Element {
    Element::new("text-style").with("fontSize", points).with_all(&[
        ("fontWeight", "50"),
        ("fontSizeUnit", "Point"),
        ("textColor", "30,30,30,255"),
        ("textOpacity", "1"),
        ("multilineHeight", "1"),
    ])
}

pub(super) fn font(name: &'static str, points: f64) -> Element {
    Element::new(name)
        .with("description", format!("Sans Serif,{points:.1},-1,5,50,0,0,0,0,0"))
        .with("style", "")
}
