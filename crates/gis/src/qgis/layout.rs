//! The project's print layout: an A4 page with a title, the map, a legend and a scale bar.

use geo::{Coord, Rect};

use super::{Project, ProjectLayer, escape, spatial_reference};
use crate::{Crs, Error};

/// QGIS's numbers for the kinds of item.
const PAGE: u32 = 65638;
const MAP: u32 = 65639;
const LABEL: u32 = 65641;
const LEGEND: u32 = 65642;
const SCALE_BAR: u32 = 65646;

/// In mm.
const MARGIN: f64 = 12.0;
const HEADING: f64 = 20.0;
const LEGEND_WIDTH: f64 = 54.0;
const FOOTER: f64 = 14.0;

pub(super) fn print_layout(project: &Project) -> Result<String, Error> {
    let (crs, extent) = true_to_scale(project)?;
    let (page_width, page_height) =
        if extent.width() > extent.height() { (297.0, 210.0) } else { (210.0, 297.0) };
    let (width, height) =
        (page_width - 2.0 * MARGIN - LEGEND_WIDTH, page_height - 2.0 * MARGIN - HEADING - FOOTER);
    let units_per_mm = 1.04 * (extent.width() / width).max(extent.height() / height);
    let half = Coord { x: width, y: height } * (units_per_mm / 2.0);
    let ((xmin, ymin), (xmax, ymax)) =
        ((extent.center() - half).x_y(), (extent.center() + half).x_y());

    let item = |kind: u32, id: &str, [x, y, w, h]: [f64; 4], attributes: &str, content: &str| {
        format!(
            "<LayoutItem type=\"{kind}\" id=\"{id}\" uuid=\"{{{id}}}\" position=\"{x},{y},mm\" size=\"{w},{h},mm\" visibility=\"1\" {attributes}>{content}</LayoutItem>\n"
        )
    };
    let label = |id: &str, top: f64, text: &str, points: u32| {
        // QGIS would run [% ... %] in a label as an expression.
        let attributes = format!(
            r#"labelText="{}" htmlState="0" halign="1" valign="32" background="false""#,
            escape(&text.replace("[%", "[ %"))
        );
        item(
            LABEL,
            id,
            [MARGIN, top, page_width - 2.0 * MARGIN, 9.0],
            &attributes,
            &format!(
                r#"<LabelFont description="Sans Serif,{points},-1,5,50,0,0,0,0,0" style=""/>"#
            ),
        )
    };
    let top = MARGIN + HEADING;
    let page = item(PAGE, "page", [0.0, 0.0, page_width, page_height], "", "");
    let view = format!(
        r#"<Extent xmin="{xmin}" ymin="{ymin}" xmax="{xmax}" ymax="{ymax}"/><crs>{}</crs>"#,
        spatial_reference(&crs)
    );
    let shown: String =
        project.layers.iter().filter(|layer| layer.visible).map(ProjectLayer::tree_entry).collect();
    let fonts: String = [("subgroup", 9), ("symbolLabel", 8)]
        .map(|(name, points)| format!(r#"<style name="{name}" marginTop="1.6" marginLeft="2"><styleFont description="Sans Serif,{points},-1,5,50,0,0,0,0,0" style=""/></style>"#))
        .concat();
    let items = [
        label("title", MARGIN, &project.title, 18),
        label("subtitle", MARGIN + 10.0, &project.subtitle, 9),
        item(
            MAP,
            "map",
            [MARGIN, top, width, height],
            r#"frame="true" outlineWidthM="0.2,mm" keepLayerSet="false" followPreset="false""#,
            &view,
        ),
        item(
            LEGEND,
            "legend",
            [MARGIN + width + 2.0, top, LEGEND_WIDTH - 2.0, height],
            r#"map_uuid="{map}" title="" resizeToContents="1" symbolWidth="6" symbolHeight="3.2" boxSpace="1" background="false""#,
            &format!(
                r#"<styles>{fonts}<style name="symbol" marginTop="0.8"/></styles><layer-tree-group>{shown}</layer-tree-group>"#
            ),
        ),
        item(
            SCALE_BAR,
            "scale",
            [MARGIN, top + height + 2.0, 70.0, 11.0],
            r#"mapUuid="{map}" style="Single Box" unitType="km" unitLabel="km" numMapUnitsPerScaleBarUnit="1" numSegments="2" numSegmentsLeft="0" segmentSizeMode="1" minBarWidth="30" maxBarWidth="70" height="2" labelBarSpace="1" background="false""#,
            r#"<text-style fontWeight="50" fontSize="8" fontSizeUnit="Point" textColor="0,0,0,255" textOpacity="1"/>"#,
        ),
    ];
    Ok(format!(
        "<Layout name=\"Map\" units=\"mm\" printResolution=\"300\">\n<PageCollection>{page}</PageCollection>\n{}</Layout>\n",
        items.concat()
    ))
}

/// Degrees drawn square would stretch the map and belie its scale bar, so a geographic grid is
/// printed equirectangular about its middle parallel.
fn true_to_scale(project: &Project) -> Result<(Crs, Rect), Error> {
    const METRES_PER_DEGREE: f64 = 111_319.490_8;
    if !project.crs.is_geographic() {
        return Ok((project.crs.clone(), project.extent));
    }
    let middle = project.extent.center();
    let (lon, lat) = ((middle.x + 540.0) % 360.0 - 180.0, middle.y.clamp(-85.0, 85.0));
    let crs = Crs::parse(&format!("+proj=eqc +lon_0={lon} +lat_ts={lat} +datum=WGS84 +units=m"))?;
    let place = |at: Coord| {
        Coord { x: (at.x - middle.x) * lat.to_radians().cos(), y: at.y } * METRES_PER_DEGREE
    };
    Ok((crs, Rect::new(place(project.extent.min()), place(project.extent.max()))))
}
