//! The style of the stations' layer.

use super::labels::Labels;
use super::style::{Class, GeometryKind, Style};
use super::symbols::{by_rules, colour_text, computed_properties, symbol_layer};

/// How stations are coloured. The first and last classes are open.
#[derive(Debug, Clone)]
pub enum StationColours {
    /// By `unbiased_skew`, with each class in the legend.
    BySkew(Vec<Class>),
    /// By `value`, in the classes of the map itself.
    ByValue(Vec<Class>),
}

/// How stations are drawn.
#[derive(Debug, Clone)]
pub struct StationLook {
    /// Their fill.
    pub colours: StationColours,
    /// What all their symbols are shrunk by.
    pub scale: f64,
    /// Whether they have record lengths, whose sizes the legend then shows.
    pub has_years: bool,
    /// Whether any were not used.
    pub has_left_out: bool,
    /// Whether each one's id is written beside it.
    pub has_ids: bool,
    /// The decimals of its value, if that is written too.
    pub value_decimals: Option<usize>,
}

impl Style {
    /// Dots whose area grows with `years`, and crosses for stations that were not used.
    pub fn stations(look: &StationLook) -> Self {
        let StationLook { colours, scale, has_years, has_left_out, has_ids, value_decimals } = look;
        let size = format!(r#"{scale:.2} * coalesce(0.3 * sqrt(clamp(10, "years", 150)), 2)"#);
        let circle = |colour: [u8; 3], millimetres: f64| {
            let look = [
                ("name", "circle"),
                ("color", &colour_text(colour)),
                ("outline_color", "34,34,34,255"),
                ("outline_width", "0.15"),
                ("size", &format!("{millimetres:.2}")),
            ];
            symbol_layer("SimpleMarker", &look)
        };
        let dot = |colour: [u8; 3], more: &[(&str, &str)]| {
            circle(colour, 2.0)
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
                    if classes.len() > 1 { "Coloured as the map" } else { "Station" }.into(),
                    dot([255; 3], &[("fillColor", &fill)]),
                ));
            }
        }
        for years in [25.0_f64, 100.0].into_iter().filter(|_| *has_years) {
            // These rules draw nothing, and are there for the legend.
            let sample = circle([255; 3], scale * 0.3 * years.sqrt());
            rules.push(("false".into(), format!("{years} years"), sample));
        }
        if *has_left_out {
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
        let field =
            if matches!(colours, StationColours::BySkew(_)) { "unbiased_skew" } else { "value" };
        let value =
            value_decimals.map(|decimals| format!(r#"format_number("{field}", {decimals})"#));
        let expression = match value {
            Some(value) if *has_ids => Some(format!(r#"concat("id", '\n', {value})"#)),
            value => value,
        };
        let labels =
            Some(Labels::Stations { are_written: *has_ids || expression.is_some(), expression });
        Self {
            has_heading: true,
            ..Self::vector(GeometryKind::Point, by_rules("marker", rules), labels)
        }
    }
}
