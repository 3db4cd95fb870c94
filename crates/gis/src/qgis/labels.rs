//! How a layer's features are labelled.

use skewmap_xml::Element;

use super::symbols::{expressions, text_style};

/// What a project, and so an expression, knows a layer by.
pub(super) fn layer_id(id: &str) -> String {
    format!("skewmap_{id}")
}

/// What is written on a layer.
#[derive(Debug, Clone)]
pub(super) enum Labels {
    /// Each line's level, kept off the polygons of the project's layer of this id.
    Levels { clear_of: Option<&'static str>, is_on_white: bool },
    /// Each station's id, or else an expression. Unwritten, they still keep other labels off the stations.
    Stations { are_written: bool, expression: Option<String> },
    /// A place's `text`, in its `points`, `colour`, `italic` and `degrees`.
    Names { are_beside: bool },
    /// An area's `label`.
    Captions,
    /// A basin's `id`, beside the point that this expression gives. Within the basin it could be taken for
    /// that of a nested one.
    Basins { outlet: &'static str },
}

impl Labels {
    pub(super) fn element(&self) -> Element {
        let (field, points) = match self {
            Self::Levels { .. } => ("level", 7.5),
            Self::Stations { expression, .. } => (expression.as_deref().unwrap_or("id"), 5.5),
            Self::Names { .. } => ("text", 6.5),
            Self::Captions => ("label", 10.0),
            Self::Basins { .. } => ("id", 8.0),
        };
        let halo = Element::new("text-buffer").with("bufferSize", points / 11.0).with_all(&[
            ("bufferDraw", "1"),
            ("bufferSizeUnits", "MM"),
            ("bufferColor", "255,255,255,255"),
            ("bufferOpacity", "1"),
            ("bufferNoFill", "0"),
        ]);
        let is_expression = matches!(self, Self::Stations { expression: Some(_), .. });
        let mut text = text_style(points)
            .with("fieldName", field)
            .with("isExpression", u8::from(is_expression))
            .child(halo);
        let mut placement = Element::new("placement");
        let mut rendering = Element::new("rendering");
        let mut computed = Vec::new();
        match self {
            Self::Levels { clear_of, is_on_white } => {
                let minus =
                    [("match", "-"), ("replace", "−"), ("caseSensitive", "0"), ("wholeWord", "0")];
                let replacement = Element::new("replacement").with_all(&minus);
                text = text
                    .with("useSubstitutions", 1)
                    .child(Element::new("substitutions").child(replacement));
                // A line would run into a minus sign that lay on it. On white a patch hides it, and among
                // colours the label stands above it.
                if *is_on_white {
                    text = text.child(Element::new("background").with_all(&[
                        ("shapeDraw", "1"),
                        ("shapeSizeX", "0.8"),
                        ("shapeSizeY", "-0.3"),
                        ("shapeSizeUnit", "MM"),
                        ("shapeFillColor", "255,255,255,255"),
                        ("shapeBorderWidth", "0"),
                        ("shapeOpacity", "1"),
                    ]));
                }
                placement = placement.with_all(&[
                    ("placement", "2"),
                    ("placementFlags", if *is_on_white { "9" } else { "10" }),
                    ("layerType", "LineGeometry"),
                    ("priority", "3"),
                    ("repeatDistance", "110"),
                    ("repeatDistanceUnits", "MM"),
                ]);
                if let Some(id) = clear_of {
                    let id = layer_id(id);
                    let area = format!(
                        "transform(aggregate('{id}', 'collect', $geometry), layer_property('{id}', 'crs'), @layer_crs)"
                    );
                    placement = placement
                        .with(
                            "geometryGenerator",
                            format!("coalesce(difference($geometry, {area}), $geometry)"),
                        )
                        .with_all(&[
                            ("geometryGeneratorEnabled", "1"),
                            ("geometryGeneratorType", "LineGeometry"),
                        ]);
                }
                rendering = rendering.with_all(&[
                    ("drawLabels", "1"),
                    ("minFeatureSize", "8"),
                    ("obstacle", "0"),
                    ("labelPerPart", "1"),
                ]);
            }
            Self::Stations { are_written, .. } => {
                placement = placement.with_all(&[
                    ("placement", "0"),
                    ("dist", "1"),
                    ("distUnits", "MM"),
                    ("priority", "8"),
                ]);
                rendering = rendering.with("drawLabels", u8::from(*are_written));
                rendering = rendering.with_all(&[("obstacle", "1"), ("obstacleFactor", "1")]);
            }
            Self::Names { are_beside } => {
                let around_or_over = if *are_beside { "0" } else { "1" };
                placement = placement.with_all(&[
                    ("placement", around_or_over),
                    ("quadOffset", "4"),
                    ("dist", "0.8"),
                    ("distUnits", "MM"),
                    ("priority", "2"),
                ]);
                rendering = rendering.with_all(&[("drawLabels", "1"), ("obstacle", "0")]);
                computed = vec![
                    ("Size", r#""points""#),
                    ("Color", r#""colour""#),
                    ("Italic", r#""italic""#),
                ];
                computed.extend((!are_beside).then_some(("LabelRotation", r#""degrees""#)));
            }
            Self::Basins { outlet } => {
                placement = placement.with_all(&[
                    ("placement", "0"),
                    ("dist", "1.5"),
                    ("distUnits", "MM"),
                    ("priority", "5"),
                    ("geometryGenerator", outlet),
                    ("geometryGeneratorEnabled", "1"),
                    ("geometryGeneratorType", "PointGeometry"),
                ]);
                rendering = rendering.with_all(&[("drawLabels", "1"), ("obstacle", "0")]);
            }
            Self::Captions => {
                placement = placement.with_all(&[
                    ("placement", "4"),
                    ("priority", "10"),
                    ("centroidInside", "1"),
                ]);
                rendering = rendering.with_all(&[
                    ("drawLabels", "1"),
                    ("obstacle", "0"),
                    ("displayAll", "1"),
                ]);
            }
        }
        let format = Element::new("text-format")
            .with_all(&[("formatNumbers", "0"), ("multilineAlign", "1")]);
        let computed = Element::new("dd_properties").child(expressions(&computed));
        let settings =
            Element::new("settings").children([text, format, placement, rendering, computed]);
        Element::new("labeling").with("type", "simple").child(settings)
    }
}
