//! Tells QGIS the way from WGS 84 to the grid's system, so that it does not ask.

use skewmap_xml::Element;

use super::project::{Project, spatial_reference};
use crate::{Crs, Error, Reprojection};

/// NAD83, ETRS89 and their like lie within this of WGS 84.
const TOLERANCE_KM: f64 = 0.003;

pub(super) fn transform_context(project: &Project) -> Result<Element, Error> {
    let (wgs84, context) = (Crs::wgs84()?, Element::new("transformContext"));
    let Some(operation) = without_datum_shift(project, &wgs84) else { return Ok(context) };
    let pair = Element::new("srcDest")
        .with("coordinateOp", operation)
        .with("allowFallback", 1)
        .children([
            Element::new("src").child(spatial_reference(&wgs84)),
            Element::new("dest").child(spatial_reference(&project.crs)),
        ]);
    Ok(context.child(pair))
}

/// As a PROJ string. None where the datum does shift the map, and the choice is the user's.
fn without_datum_shift(project: &Project, wgs84: &Crs) -> Option<String> {
    let (crs, middle) = (&project.crs, project.extent.center());
    let definition = crs.reference().ok()?.to_proj4().ok()?.replace("+datum=NAD83", "+ellps=GRS80");
    if definition.contains("+datum=") {
        return None;
    }
    let is_kept = |word: &&str| {
        !["+towgs84", "+nadgrids", "+no_defs", "+type", "+wktext"]
            .iter()
            .any(|start| word.starts_with(start))
    };
    let projection = definition.split_whitespace().filter(is_kept).collect::<Vec<_>>().join(" ");
    let lon_lat = Reprojection::new(crs, wgs84).ok()?.point(middle)?;
    let shift =
        Reprojection::new(wgs84, &Crs::parse(&projection).ok()?).ok()?.point(lon_lat)? - middle;
    if !projection.contains("+ellps=GRS80")
        || shift.x.hypot(shift.y) * crs.km_per_unit().unwrap_or(111.0) > TOLERANCE_KM
    {
        return None;
    }
    if crs.is_geographic() {
        return Some("+proj=noop".into());
    }
    Some(format!(
        "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step {projection}"
    ))
}
