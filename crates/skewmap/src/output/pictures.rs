//! The maps of the picture and the report.

use std::sync::Arc;

use geo::{Area, Coord, InteriorPoint, Rect};
use skewmap_gis::{Crs, Reprojection};
use skewmap_isolines::{Levels, coarsen, round_step};
use skewmap_report::{MapPicture, Marker, MarkerKind, PageSetup, Scenery};
use skewmap_text::{counted, short};

use super::contours::{ContourPart, Tracing};
use super::decoration::Decoration;
use super::legend::Legend;
use super::parts;
use super::results::{ClassedRaster, MapResults};
use crate::error::Result;
use crate::mapping::FittedMap;
use crate::polygons::Polygons;

/// Finer cells would not show.
pub(crate) const SIDE: usize = 900;
/// More stations would hide the map, and swell the report.
pub(crate) const MOST_STATIONS: usize = 5_000;
const MOST_CAPTIONS: usize = 60;

/// The page that a map is drawn on.
pub(crate) struct Canvas<'a> {
    pub(crate) crs: Option<&'a Crs>,
    pub(crate) extent: Rect,
    pub(crate) page: PageSetup,
    pub(crate) scenery: Arc<Scenery>,
}

impl Canvas<'_> {
    /// The bands and lines of `parts`, without stations. The key has the classes that are drawn.
    pub(crate) fn draw(
        self,
        parts: &[ContourPart],
        legend: &Legend,
        title: &str,
    ) -> Result<MapPicture> {
        let tracing = Tracing {
            classes: &legend.classes,
            crs: self.crs,
            in_lon_lat: false,
            lines: true,
            bands: true,
        };
        let mut contours = tracing.run(parts)?;
        contours.bands.retain(|band| !band.polygons.0.is_empty());
        let drawn = contours.bands.iter().map(|band| legend.class_of(band.lower));
        let last = drawn.clone().max().unwrap_or(legend.classes.levels().len());
        Ok(MapPicture {
            title: title.to_owned(),
            subtitles: Vec::new(),
            page: self.page,
            extent: self.extent,
            geographic: self.crs.is_some_and(Crs::is_geographic),
            scenery: self.scenery,
            key: legend.key(drawn.min().unwrap_or(0), last),
            bands: contours
                .bands
                .into_iter()
                .map(|band| (legend.colour_of(band.lower), band.polygons))
                .collect(),
            lines: contours
                .lines
                .into_iter()
                .map(|isoline| (isoline.level, isoline.line))
                .collect(),
            index_step: legend.index_step(),
            markers: Vec::new(),
            notes: Vec::new(),
            captions: Vec::new(),
            quantity: legend.quantity.clone(),
            station_title: "Stations".into(),
            station_colours: Vec::new(),
        })
    }
}

/// The lines under a map's title.
pub(super) fn subtitles(results: &MapResults) -> Vec<String> {
    let map = results.map;
    let stations = counted(map.inputs.network.count(), "station");
    let error = if map.inputs.is_skew() {
        format!("mean square error {}", short(map.model.regional_mse))
    } else {
        format!("each predicted from the others, {}", map.accuracy_text())
    };
    vec![map.describe(), format!("{stations}; {error}")]
}

pub(super) fn station_title(map: FittedMap) -> &'static str {
    if map.inputs.is_skew() { "Station skew" } else { "Stations" }
}

/// The surface, with the regions' names and the stations in their own colours.
pub(super) fn of_surface(
    results: &MapResults,
    decoration: &Decoration,
    surface: &ClassedRaster,
    title: &str,
) -> Result<MapPicture> {
    let (map, legend) = (results.map, &surface.legend);
    let coarse = coarsen(&surface.raster, SIDE);
    let skew_classes = if map.inputs.is_skew() { legend.skew_classes() } else { Vec::new() };
    let marker = |gauge: usize| {
        let gauge = &map.inputs.gauges.all[gauge];
        let Some(value) = gauge.value.filter(|_| gauge.is_used()) else {
            return Some(MarkerKind::LeftOut);
        };
        let class = skew_classes.iter().find(|class| value < class.upper);
        let colour = class.map_or_else(|| legend.colour_of(value), |class| class.colour);
        Some(MarkerKind::Used(colour, gauge.analysis().years.or(gauge.analysis().effective_years)))
    };
    let mut picture =
        with_markers(results, decoration, parts::cut(map, &coarse)?, legend, title, marker)?;
    picture.station_title = station_title(map).to_owned();
    if !map.inputs.is_skew() {
        picture.station_title += ", coloured as the map";
    }
    picture.station_colours =
        skew_classes.into_iter().map(|class| (class.colour, class.label)).collect();
    for region in decoration.regions.iter().take(MOST_CAPTIONS) {
        let largest =
            region.polygons.iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
        picture.captions.extend(
            largest.and_then(InteriorPoint::interior_point).map(|at| (at.0, region.label())),
        );
    }
    label_quadrangles(map, &mut picture)?;
    Ok(picture)
}

/// The variance of prediction.
pub(super) fn of_error(
    results: &MapResults,
    decoration: &Decoration,
    error: &ClassedRaster,
) -> Result<MapPicture> {
    let (inputs, coarse) = (results.map.inputs, coarsen(&error.raster, SIDE));
    let marker = |gauge: usize| {
        let gauge = &inputs.gauges.all[gauge];
        gauge.is_used().then(|| {
            MarkerKind::Used([255; 3], gauge.analysis().years.or(gauge.analysis().effective_years))
        })
    };
    with_markers(
        results,
        decoration,
        vec![parts::whole(inputs, &coarse)],
        &error.legend,
        "Error of the map",
        marker,
    )
}

/// Each station's value less its prediction from the others.
pub(super) fn of_residuals(results: &MapResults, decoration: &Decoration) -> Result<MapPicture> {
    let FittedMap { inputs, model, .. } = results.map;
    let step = round_step(model.mpress.sqrt().max(1e-6) * 0.7);
    let reach = (3.0 * step) as f32;
    let quantity = "Observed less predicted; the end classes are open";
    let legend = Legend::new(quantity, &Levels::Interval(step), (-reach, reach), true, None)?;
    let numbers = inputs.numbers();
    let mut picture =
        with_markers(results, decoration, Vec::new(), &legend, "Residuals", |gauge| {
            let station = numbers[gauge]?;
            let residual = inputs.network.samples.values[station] - model.predictions[station];
            residual.is_finite().then(|| MarkerKind::Used(legend.colour_of(residual), None))
        })?;
    picture.subtitles =
        vec![format!("Each station predicted from the others; MPRESS {}", short(model.mpress))];
    Ok(picture)
}

/// Writes each quadrangle's mean and count at its middle, if they are few enough to read.
fn label_quadrangles(map: FittedMap, picture: &mut MapPicture) -> Result<()> {
    let quadrangles = &map.model.parts[0].quadrangles;
    if map.model.spec.by_region
        || map.inputs.crs.is_plain()
        || !(1..=MOST_CAPTIONS).contains(&quadrangles.len())
    {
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
        picture.notes.push((
            at,
            format!("{:.2} ({})", map.inputs.untransformed(quadrangle.mean), quadrangle.stations),
        ));
    }
    Ok(())
}

/// `kind` says how the gauge of each number is drawn, if it is.
fn with_markers(
    results: &MapResults,
    decoration: &Decoration,
    mut parts: Vec<ContourPart>,
    legend: &Legend,
    title: &str,
    kind: impl Fn(usize) -> Option<MarkerKind>,
) -> Result<MapPicture> {
    let inputs = results.map.inputs;
    for part in &mut parts {
        part.clips.extend(decoration.land.clone().map(|polygons| Polygons { polygons, crs: None }));
    }
    let canvas = Canvas {
        crs: inputs.crs_on_earth(),
        extent: inputs.grid.extent(),
        page: decoration.backdrop.page,
        scenery: decoration.scenery.clone(),
    };
    let mut picture =
        MapPicture { subtitles: subtitles(results), ..canvas.draw(&parts, legend, title)? };
    if inputs.places.len() <= MOST_STATIONS {
        for (card, (at, gauge)) in inputs.places.iter().zip(&inputs.gauges.all).enumerate() {
            let label = (results.figure.station_ids && gauge.is_used())
                .then(|| gauge.station.id.to_string());
            picture.markers.extend(at.zip(kind(card)).map(|(at, kind)| Marker {
                at,
                kind,
                card,
                label,
            }));
        }
    }
    Ok(picture)
}
