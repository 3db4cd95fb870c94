//! The style of a layer of basins.

use super::labels::Labels;
use super::style::{GeometryKind, Style};
use super::symbols::{by_rules, colour_text, symbol, symbol_layer};

const SOUND: [u8; 3] = [33, 102, 172];
const FLAGGED: [u8; 3] = [213, 94, 0];

impl Style {
    /// Pale, so that nested basins show through, and orange where there are `flags`. Each has a dot
    /// and its `id` at its outlet.
    pub fn basins() -> Self {
        let area = |colour @ [red, green, blue]: [u8; 3], edge: &str| {
            let look = [
                ("color", &*format!("{red},{green},{blue},30")),
                ("outline_color", &colour_text(colour)),
                ("outline_style", edge),
                ("outline_width", "0.35"),
                ("joinstyle", "round"),
            ];
            symbol_layer("SimpleFill", &look)
        };
        let outlet = r#"transform(make_point(coalesce(attribute('outlet_lon'), "lon"), coalesce(attribute('outlet_lat'), "lat")), 'EPSG:4326', @layer_crs)"#;
        let dot = [("color", "30,30,30,255"), ("outline_color", "255,255,255,255"), ("size", "2")];
        let outlets = symbol_layer(
            "GeometryGenerator",
            &[("SymbolType", "Marker"), ("geometryModifier", outlet)],
        )
        .child(symbol("@2@0", "marker", symbol_layer("SimpleMarker", &dot)));
        let rules = [
            (r#"coalesce("flags", '') = ''"#, "Basin", area(SOUND, "solid")),
            (r#""flags" <> ''"#, "Flagged, and not used", area(FLAGGED, "dash")),
            ("true", "Outlet", outlets),
        ];
        let rules =
            rules.map(|(filter, label, layer)| (filter.to_owned(), label.to_owned(), layer));
        Self::vector(
            GeometryKind::Polygon,
            by_rules("fill", rules.into()),
            Some(Labels::Basins { outlet }),
        )
    }
}
