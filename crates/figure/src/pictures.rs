//! The maps of the picture and the report.

use std::borrow::Cow;

use geo::{Area, BooleanOps, InteriorPoint, MultiLineString, MultiPolygon};
use skewmap_folder::{MOST_STATIONS, StoredErrorSurface, StoredStation, StoredSurface};
use skewmap_gis::Crs;
use skewmap_ground::{CutSurface, Traced, Tracing};
use skewmap_isolines::{Levels, isoline, round_step};
use skewmap_report::{MapPicture, Marker, MarkerKind};
use skewmap_text::short;

use crate::Subject;
use crate::decoration::Decoration;
use crate::error::Result;
use crate::legend::Legend;

const MOST_CAPTIONS: usize = 60;

/// The surface, with the regions' names and the stations in their own colours. None if the folder
/// has neither cells nor layers of it.
pub(crate) fn of_surface(
    subject: Subject,
    decoration: &Decoration,
    legend: &Legend,
) -> Result<Option<MapPicture>> {
    let Some(surface) = &subject.data.surface else { return Ok(None) };
    let traced = match subject.traced {
        Some(traced) => {
            on_land(traced.clone(), decoration.land.as_ref().map(|land| &land.polygons))
        }
        None if surface.parts.is_empty() => return Ok(None),
        None => trace(subject, decoration, &surface.cut(), legend)?,
    };
    let mut picture = page(subject, decoration, traced, legend, subject.title());
    if subject.map.is_none() {
        return Ok(Some(picture));
    }

    let skew_classes = if subject.is_skew() { legend.skew_classes() } else { Vec::new() };
    picture.markers = markers(subject, |station| {
        let Some(value) = station.value.filter(|_| station.is_used()) else {
            return Some(MarkerKind::LeftOut);
        };
        let class = skew_classes.iter().find(|class| value < class.upper);
        let colour = class.map_or_else(|| legend.colour_of(value), |class| class.colour);
        Some(MarkerKind::Used(colour, station.years.or(station.effective_years)))
    });
    picture.station_title = subject.station_title().to_owned();
    if !subject.is_skew() {
        picture.station_title += ", coloured as the map";
    }
    picture.station_colours =
        skew_classes.into_iter().map(|class| (class.colour, class.label)).collect();
    for region in decoration.regions.iter().take(MOST_CAPTIONS) {
        let largest =
            region.polygons.iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()));
        if let Some(at) = largest.and_then(InteriorPoint::interior_point) {
            picture.captions.push((at.0, region.label()));
        }
    }
    if surface.quadrangles.len() <= MOST_CAPTIONS {
        for quadrangle in &surface.quadrangles {
            picture
                .notes
                .push((quadrangle.at, format!("{:.2} ({})", quadrangle.mean, quadrangle.stations)));
        }
    }
    Ok(Some(picture))
}

/// The variance of prediction.
pub(crate) fn of_error(
    subject: Subject,
    decoration: &Decoration,
    surface: &StoredSurface,
    error: &StoredErrorSurface,
) -> Result<MapPicture> {
    let legend = Legend::of_error(subject, error)?;
    let cut = CutSurface::whole(Cow::Borrowed(&error.cells), surface.clips.clone());
    let traced = trace(subject, decoration, &cut, &legend)?;
    let mut picture = page(subject, decoration, traced, &legend, "Error of the map".into());
    picture.markers = markers(subject, |station| {
        let years = station.years.or(station.effective_years);
        station.is_used().then_some(MarkerKind::Used([255; 3], years))
    });
    Ok(picture)
}

/// Each station's value less its prediction from the others.
pub(crate) fn of_residuals(
    subject: Subject,
    decoration: &Decoration,
    mpress: f64,
) -> Result<MapPicture> {
    let step = round_step(mpress.sqrt().max(1e-6) * 0.7);
    let reach = (3.0 * step) as f32;
    let quantity = "Observed less predicted; the end classes are open";
    let legend = Legend::covering(quantity, &Levels::Interval(step), (-reach, reach))?;
    let mut picture = page(subject, decoration, Traced::default(), &legend, "Residuals".into());
    picture.markers = markers(subject, |station| {
        Some(MarkerKind::Used(legend.colour_of(station.residual?), None))
    });
    picture.subtitles =
        vec![format!("Each station predicted from the others; MPRESS {}", short(mpress))];
    Ok(picture)
}

fn trace(
    subject: Subject,
    decoration: &Decoration,
    cut: &CutSurface,
    legend: &Legend,
) -> Result<Traced> {
    let tracing = Tracing { within: decoration.land.as_ref(), ..subject.tracing(&legend.classes) };
    Ok(tracing.run(cut)?)
}

fn on_land(mut traced: Traced, land: Option<&MultiPolygon>) -> Traced {
    let Some(land) = land else { return traced };
    for band in &mut traced.bands {
        band.polygons = band.polygons.intersection(land);
    }
    for whole in std::mem::take(&mut traced.lines) {
        let pieces = land.clip(&MultiLineString(vec![whole.line]), false);
        traced.lines.extend(pieces.into_iter().map(|line| isoline(whole.level, line)));
    }
    traced
}

/// Bands and lines on the backdrop, without stations. The key has the classes that are drawn.
fn page(
    subject: Subject,
    decoration: &Decoration,
    mut traced: Traced,
    legend: &Legend,
    title: String,
) -> MapPicture {
    traced.bands.retain(|band| !band.polygons.0.is_empty());
    let drawn = traced.bands.iter().map(|band| legend.class_of(band.lower));
    let first = drawn.clone().min().unwrap_or(0);
    let last = drawn.max().unwrap_or(legend.classes.levels().len());
    let bands = traced.bands.into_iter().map(|band| (legend.colour_of(band.lower), band.polygons));
    MapPicture {
        title,
        subtitles: subject.subtitles(),
        page: decoration.backdrop.page,
        extent: decoration.backdrop.extent,
        geographic: subject.crs().is_some_and(Crs::is_geographic),
        scenery: decoration.scenery.clone(),
        key: legend.key(first, last),
        bands: bands.collect(),
        lines: traced.lines.into_iter().map(|isoline| (isoline.level, isoline.line)).collect(),
        index_step: legend.index_step(),
        markers: Vec::new(),
        notes: Vec::new(),
        captions: Vec::new(),
        quantity: legend.quantity.clone(),
        station_title: "Stations".into(),
        station_colours: Vec::new(),
    }
}

/// `kind_of` says how a station is drawn, if it is.
fn markers(
    subject: Subject,
    kind_of: impl Fn(&StoredStation) -> Option<MarkerKind>,
) -> Vec<Marker> {
    let mut markers = Vec::new();
    if subject.map.is_some_and(|map| map.stations_seen() > MOST_STATIONS) {
        return markers;
    }
    for (card, station) in subject.data.findings.stations.iter().enumerate() {
        if let Some((at, kind)) = station.at.zip(kind_of(station)) {
            let label =
                (subject.style.station_ids && station.is_used()).then(|| label_of(&station.id));
            markers.push(Marker { at, kind, card, label });
        }
    }
    markers
}

/// A longer id would cover the map, and take long to set.
fn label_of(id: &str) -> String {
    const LONGEST: usize = 40;
    match id.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &id[..end]),
        None => id.to_owned(),
    }
}
