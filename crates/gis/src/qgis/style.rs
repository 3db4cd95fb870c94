//! The style of each layer, as QGIS's XML.

use super::{VERSION, escape};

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

/// How one layer is drawn.
#[derive(Debug, Clone)]
pub struct Style {
    /// None for a raster.
    pub(crate) geometry: Option<GeometryKind>,
    pub(super) xml: String,
    pub(super) labelled: bool,
}

impl Style {
    /// Discrete classes; the last is open above.
    pub fn raster(classes: &[Class]) -> Self {
        let item = |(i, Class { upper, colour: [r, g, b], label, .. }): (usize, &Class)| {
            // QGIS gives a value on an edge to the class below it, and the bands to the one above.
            let value = if i + 1 == classes.len() {
                "inf".to_owned()
            } else {
                f64::from((*upper as f32).next_down()).to_string()
            };
            format!(
                r##"<item value="{value}" color="#{r:02x}{g:02x}{b:02x}" alpha="255" label="{}"/>"##,
                escape(label)
            ) + "\n"
        };
        let items: String = classes.iter().enumerate().map(item).collect();
        let (min, max) = (
            classes.first().map_or(0.0, |class| class.lower),
            classes.last().map_or(0.0, |class| class.upper),
        );
        let xml = format!(
            r#"<pipe><rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="{min}" classificationMax="{max}">
<rastershader><colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0" minimumValue="{min}" maximumValue="{max}">
{items}</colorrampshader></rastershader></rasterrenderer></pipe>
"#
        );
        Self { geometry: None, xml, labelled: false }
    }

    /// Polygons coloured by the class that their `lower` and `upper` fall in.
    pub fn bands(classes: &[Class]) -> Self {
        let (mut ranges, mut symbols) = (String::new(), String::new());
        for (i, Class { lower, upper, colour: [r, g, b], label }) in classes.iter().enumerate() {
            ranges += &format!(
                "<range lower=\"{lower}\" upper=\"{upper}\" symbol=\"{i}\" label=\"{}\" render=\"true\"/>\n",
                escape(label)
            );
            symbols += &symbol(
                i,
                "fill",
                "SimpleFill",
                &[("color", &format!("{r},{g},{b},255")), ("outline_style", "no")],
                "",
            );
        }
        let middle = escape(r#"("lower" + "upper") / 2"#);
        let xml = format!(
            "<renderer-v2 type=\"graduatedSymbol\" graduatedMethod=\"GraduatedColor\" attr=\"{middle}\">\n<ranges>\n{ranges}</ranges>\n<symbols>\n{symbols}</symbols>\n</renderer-v2>\n"
        );
        Self { geometry: Some(GeometryKind::Polygon), xml, labelled: false }
    }

    /// Thin lines, labelled with their `level`.
    pub fn isolines() -> Self {
        let line = symbol(
            0,
            "line",
            "SimpleLine",
            &[("line_color", "60,60,60,255"), ("line_width", "0.22"), ("line_width_unit", "MM")],
            "",
        );
        let xml = format!(
            r#"<renderer-v2 type="singleSymbol"><symbols>
{line}</symbols></renderer-v2>
<labeling type="simple"><settings>
<text-style fieldName="level" isExpression="0" fontWeight="50" fontSize="8" fontSizeUnit="Point" textColor="30,30,30,255" textOpacity="1">
<text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255" bufferOpacity="1" bufferNoFill="0"/>
</text-style>
<text-format formatNumbers="0"/>
<placement placement="2" placementFlags="1" layerType="LineGeometry" priority="5" repeatDistance="110" repeatDistanceUnits="MM"/>
<rendering drawLabels="1" minFeatureSize="8" obstacle="0"/>
</settings></labeling>
"#
        );
        Self { geometry: Some(GeometryKind::Line), xml, labelled: true }
    }

    /// Dots whose area grows with `years`, and crosses for stations that were not used.
    pub fn stations() -> Self {
        let size = escape(r#"coalesce(0.3 * sqrt(clamp(10, "years", 150)), 1.5)"#);
        let sized = format!(
            r#"<data_defined_properties><Option type="Map"><Option name="type" type="QString" value="collection"/><Option name="properties" type="Map"><Option name="size" type="Map"><Option name="active" type="bool" value="true"/><Option name="expression" type="QString" value="{size}"/><Option name="type" type="int" value="3"/></Option></Option></Option></data_defined_properties>"#
        );
        let dot = [
            ("name", "circle"),
            ("color", "35,35,35,255"),
            ("outline_color", "255,255,255,255"),
            ("outline_width", "0.2"),
            ("size", "1.8"),
        ];
        let cross = [
            ("name", "cross2"),
            ("outline_color", "110,110,110,255"),
            ("outline_width", "0.2"),
            ("size", "1.3"),
        ];
        let symbols = symbol(0, "marker", "SimpleMarker", &dot, &sized)
            + &symbol(1, "marker", "SimpleMarker", &cross, "");
        let xml = format!(
            r#"<renderer-v2 type="RuleRenderer"><rules key="stations">
<rule key="used" symbol="0" filter="&quot;used&quot;" label="Used, sized by record"/>
<rule key="unused" symbol="1" filter="NOT &quot;used&quot;" label="Left out"/>
</rules><symbols>
{symbols}</symbols></renderer-v2>
"#
        );
        Self { geometry: Some(GeometryKind::Point), xml, labelled: false }
    }

    /// The content of a `.qml` file.
    pub fn qml(&self) -> String {
        let labelled = u8::from(self.labelled);
        format!(
            "<!DOCTYPE qgis>\n<qgis version=\"{VERSION}\" styleCategories=\"Symbology|Labeling\" labelsEnabled=\"{labelled}\">\n{}</qgis>\n",
            self.xml
        )
    }
}

fn symbol(number: usize, kind: &str, class: &str, options: &[(&str, &str)], more: &str) -> String {
    let option = |(name, value): &(&str, &str)| {
        format!(r#"<Option name="{name}" type="QString" value="{value}"/>"#)
    };
    let options: String = options.iter().map(option).collect();
    format!(
        r#"<symbol name="{number}" type="{kind}" alpha="1"><layer class="{class}" enabled="1"><Option type="Map">{options}</Option>{more}</layer></symbol>"#
    ) + "\n"
}
