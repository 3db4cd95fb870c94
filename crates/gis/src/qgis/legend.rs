//! The print layout's legend.

use skewmap_xml::Element;

use super::project::{Project, ProjectLayer};
use super::symbols::{font, option};

/// Where the legend starts a new line.
const BREAK: &str = "\u{200b}";

/// Fills a layout's `item`, with all sizes times `scale`.
pub(super) fn legend(project: &Project, item: Element, scale: f64) -> Element {
    let text = |name: &str, points: f64, above: f64| {
        Element::new("style")
            .with_all(&[("name", name), ("marginLeft", "1.5")])
            .with("marginTop", above * scale)
            .child(font("styleFont", points * scale))
    };
    let symbol = Element::new("style").with_all(&[("name", "symbol"), ("marginTop", "0.6")]);
    let entry = |layer: &ProjectLayer| {
        let property = if layer.style.has_heading {
            option("legend/title-label", "QString", &with_breaks(&layer.title))
        } else {
            option("legend/title-style", "QString", "hidden")
        };
        let properties = Element::new("Option").with("type", "Map").child(property);
        layer.tree_entry().child(Element::new("customproperties").child(properties))
    };
    let shown = project.layers.iter().filter(|layer| layer.in_legend);
    let (values, others): (Vec<_>, Vec<_>) = shown.partition(|layer| layer.style.has_heading);
    item.with("symbolWidth", 6.0 * scale)
        .with("symbolHeight", 3.0 * scale)
        .with_all(&[
            ("map_uuid", "{map}"),
            ("title", ""),
            ("resizeToContents", "1"),
            ("boxSpace", "1"),
            ("wrapChar", BREAK),
            ("background", "false"),
        ])
        .child(Element::new("styles").children([
            text("subgroup", 8.0, 2.5),
            text("symbolLabel", 7.0, 0.0),
            symbol,
        ]))
        .child(
            Element::new("layer-tree-group")
                .children(values.into_iter().rev().chain(others).map(entry)),
        )
}

fn with_breaks(title: &str) -> String {
    const MOST_CHARACTERS: usize = 26;
    let mut text = String::new();
    let mut line = 0;
    for word in title.replace("[%", "[ %").split_inclusive(' ') {
        if line > 0 && line + word.chars().count() > MOST_CHARACTERS {
            (text, line) = (text + BREAK, 0);
        }
        text += word;
        line += word.chars().count();
    }
    text
}
