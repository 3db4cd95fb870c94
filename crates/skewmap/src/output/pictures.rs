//! The maps of the picture and the report.

use geo::{Coord, Rect};
use skewmap_gis::{Crs, Reprojection};
use skewmap_isolines::{Levels, coarsen, round_step};
use skewmap_report::{MapPicture, Marker, MarkerKind, short};

use super::contours::{ContourPart, Tracing};
use super::legend::Legend;
use super::parts;
use super::results::{ClassedRaster, MapResults};
use crate::error::Result;
use crate::mapping::{FittedMap, MapInputs, space_of};
use crate::words::counted;

/// Finer cells would not show.
pub(crate) const SIDE: usize = 900;
/// More stations would hide the map, and swell the report.
pub(crate) const MOST_STATIONS: usize = 5_000;

/// The bands and lines of `parts`, without stations.
pub(crate) fn of_contours(
    parts: &[ContourPart],
    legend: &Legend,
    crs: Option<&Crs>,
    extent: Rect,
    title: &str,
) -> Result<MapPicture> {
    let contours =
        Tracing { classes: &legend.classes, crs, in_lon_lat: false, lines: true, bands: true }
            .run(parts)?;
    Ok(MapPicture {
        title: title.to_owned(),
        subtitles: Vec::new(),
        extent,
        geographic: crs.is_some_and(Crs::is_geographic),
        km_per_unit: crs.map(|crs| space_of(crs).km_per_unit()),
        bands: contours
            .bands
            .into_iter()
            .map(|band| (legend.colour_of(band.lower), band.polygons))
            .collect(),
        lines: contours.lines.into_iter().map(|isoline| (isoline.level, isoline.line)).collect(),
        outlines: Vec::new(),
        markers: Vec::new(),
        notes: Vec::new(),
        quantity: legend.quantity.clone(),
        edges: legend.classes.edges().to_vec(),
        colours: legend.colours.clone(),
    })
}

/// The lines under a map's title.
pub(super) fn subtitles(results: &MapResults) -> Vec<String> {
    let mut method = results.map.describe();
    // A flat map has no line to carry its value.
    if let Some((min, max)) = results.range()
        && min == max
    {
        method += &format!(": {} everywhere", short(min.into()));
    }
    let stations = counted(results.map.inputs.network.count(), "station");
    vec![method, format!("{stations}; mean square error {}", short(results.map.model.regional_mse))]
}

/// The surface, with the boundary, the regions and the stations.
pub(super) fn of_surface(
    results: &MapResults,
    surface: &ClassedRaster,
    title: &str,
) -> Result<MapPicture> {
    let coarse = coarsen(&surface.raster, SIDE);
    let mut picture =
        with_stations(results, &parts::cut(results.map, &coarse)?, &surface.legend, title)?;
    label_quadrangles(results.map, &mut picture)?;
    Ok(picture)
}

/// The variance of prediction.
pub(super) fn of_error(results: &MapResults, error: &ClassedRaster) -> Result<MapPicture> {
    let coarse = coarsen(&error.raster, SIDE);
    with_stations(
        results,
        &[parts::whole(results.map.inputs, &coarse)],
        &error.legend,
        "Error of the map",
    )
}

fn with_stations(
    results: &MapResults,
    parts: &[ContourPart],
    legend: &Legend,
    title: &str,
) -> Result<MapPicture> {
    let inputs = results.map.inputs;
    let marker = |gauge: usize| {
        let gauge = &inputs.gauges.all[gauge];
        Some(if gauge.is_used() {
            MarkerKind::Used(gauge.years.or(gauge.effective_years))
        } else {
            MarkerKind::LeftOut
        })
    };
    Ok(MapPicture {
        subtitles: subtitles(results),
        ..framed(inputs, parts, legend, title, marker)?
    })
}

/// Writes each quadrangle's mean and count at its middle, if they are few enough to read.
fn label_quadrangles(map: FittedMap, picture: &mut MapPicture) -> Result<()> {
    let quadrangles = &map.model.model.parts[0].quadrangles;
    if map.model.spec.by_region || !(1..=60).contains(&quadrangles.len()) {
        return Ok(());
    }
    let way = Reprojection::new(&Crs::wgs84()?, &map.inputs.crs)?;
    for quadrangle in quadrangles {
        let middle =
            Coord { x: f64::from(quadrangle.west) + 0.5, y: f64::from(quadrangle.south) + 0.5 };
        let Some(mut at) = way.point(middle) else { continue };
        if picture.geographic {
            at.x += 360.0 * ((picture.extent.center().x - at.x) / 360.0).round();
        }
        picture.notes.push((at, format!("{:.2} ({})", quadrangle.mean, quadrangle.stations)));
    }
    Ok(())
}

/// Each station's value less its prediction from the others.
pub(super) fn of_residuals(map: FittedMap) -> Result<MapPicture> {
    let FittedMap { inputs, model, .. } = map;
    let step = round_step(model.mpress.sqrt().max(1e-6) * 0.7);
    let reach = (3.0 * step) as f32;
    let legend = Legend::new(
        "Observed less predicted; the end classes are open",
        &Levels::Interval(step),
        (-reach, reach),
        true,
    )?;
    let mut picture = framed(inputs, &[], &legend, "Residuals", |gauge| {
        let station = inputs.numbers[gauge]?;
        let residual = inputs.network.samples.values[station] - model.predictions[station];
        residual.is_finite().then(|| MarkerKind::Coloured(legend.colour_of(residual)))
    })?;
    picture
        .subtitles
        .push(format!("Each station predicted from the others; MPRESS {}", short(model.mpress)));
    Ok(picture)
}

fn framed(
    inputs: &MapInputs,
    parts: &[ContourPart],
    legend: &Legend,
    title: &str,
    kind: impl Fn(usize) -> Option<MarkerKind>,
) -> Result<MapPicture> {
    let mut picture = of_contours(parts, legend, Some(&inputs.crs), inputs.grid.extent(), title)?;
    picture.outlines.extend(inputs.boundary.iter().map(|boundary| boundary.polygons.clone()));
    picture
        .outlines
        .extend(inputs.terrain.regions.shapes().iter().map(|shape| shape.polygons.clone()));
    if inputs.places.len() <= MOST_STATIONS {
        picture.markers = inputs
            .places
            .iter()
            .enumerate()
            .filter_map(|(card, at)| Some(Marker { at: (*at)?, kind: kind(card)?, card }))
            .collect();
    }
    Ok(picture)
}
