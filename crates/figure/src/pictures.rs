//! The maps of the picture and the report.

use std::borrow::Cow;

use geo::{BooleanOps, MultiLineString, MultiPolygon};
use skewmap_folder::{StoredEditedLines, StoredErrorSurface, StoredSurface};
use skewmap_gis::Crs;
use skewmap_gis::qgis::StationColours;
use skewmap_ground::{CutSurface, Traced, Tracing};
use skewmap_isolines::{Levels, clean, isoline, round_step};
use skewmap_report::{MapPicture, Marker, MarkerKind, Panel};
use skewmap_text::short;

use crate::decoration::Decoration;
use crate::error::Result;
use crate::legend::Legend;
use crate::{Subject, hollows, stations};

const MOST_CAPTIONS: usize = 60;

/// The surface, with the regions' names and the stations in their own colours. None if the folder
/// has neither cells nor layers of it.
pub(crate) fn of_surface(
    subject: Subject,
    decoration: &Decoration,
    legend: &Legend,
) -> Result<Option<MapPicture>> {
    let Some(surface) = &subject.data.surface else { return Ok(None) };
    let mut main = match subject.traced {
        Some(traced) => {
            let land = decoration.land.as_ref().map(|land| &land.polygons);
            let mut main = panel(subject, on_land(traced.clone(), land), legend);
            add_hollows(&mut main, subject, decoration, traced);
            main
        }
        None if surface.parts.is_empty() => return Ok(None),
        None => traced_panel(subject, decoration, &surface.cut(), legend)?,
    };
    if let Some(edited) = &subject.data.edited_lines {
        put_edited_lines(&mut main, subject, edited, surface);
    }
    for region in decoration.regions.iter().take(MOST_CAPTIONS) {
        main.captions.push((region.polygons.clone(), region.label()));
    }
    if surface.quadrangles.len() <= MOST_CAPTIONS {
        for quadrangle in &surface.quadrangles {
            main.notes
                .push((quadrangle.at, format!("{:.2} ({})", quadrangle.mean, quadrangle.stations)));
        }
    }

    let mut picture = page(subject, decoration, main, subject.title());
    picture.subtitles = subject.subtitles();
    if let Some(pattern) = &subject.data.pattern {
        let legend = Legend::of_pattern(subject, pattern);
        let beside = traced_panel(subject, decoration, &pattern.cut(), &legend)?;
        picture.panels[0].heading = Some("Adopted: one value throughout".into());
        picture
            .panels
            .push(Panel { heading: Some("Not adopted: the kriged pattern".into()), ..beside });
        // Two tall maps stand side by side, and two wide ones one above the other.
        picture.page.is_landscape = !picture.page.is_landscape;
    }
    add_stations(&mut picture, subject, legend);
    Ok(Some(picture))
}

fn add_stations(picture: &mut MapPicture, subject: Subject, legend: &Legend) {
    let Some(map) = subject.map else { return };
    let colours = stations::look(subject, map, legend).colours;
    picture.markers = stations::markers(subject, |station| {
        let Some(value) = station.value.filter(|_| station.is_used()) else {
            return Some(MarkerKind::LeftOut);
        };
        let colour = match &colours {
            StationColours::BySkew(classes) => {
                classes.iter().find(|class| value < class.upper).or(classes.last())?.colour
            }
            StationColours::ByValue(_) if subject.style.is_lines() => [255; 3],
            StationColours::ByValue(_) => legend.colour_of(value),
        };
        Some(MarkerKind::Used(colour, station.years.or(station.effective_years)))
    });
    picture.station_title = subject.station_title().to_owned();
    match colours {
        StationColours::BySkew(classes) => {
            picture.station_colours =
                classes.into_iter().map(|class| (class.colour, class.label)).collect();
        }
        StationColours::ByValue(_) if subject.style.is_lines() => {}
        StationColours::ByValue(_) => picture.station_title += ", coloured as the map",
    }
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
    let panel = traced_panel(subject, decoration, &cut, &legend)?;
    let mut picture = page(subject, decoration, panel, "Error of the map".into());
    picture.markers = blank_markers(subject);
    Ok(picture)
}

/// The 100-year flood of a basin of one size. None unless a study has mapped it.
pub(crate) fn of_floods(subject: Subject, decoration: &Decoration) -> Result<Option<MapPicture>> {
    let Some((floods, map)) = subject.flood_map() else { return Ok(None) };
    let panel = traced_panel(subject, decoration, &map.cut(), &Legend::of_floods(floods, map))?;
    let mut picture = page(subject, decoration, panel, floods.map_title());
    let is_bare = subject.data.floods.as_ref().is_some_and(|own| own.is_without_covariates);
    let terms = if is_bare { " by area alone" } else { "" };
    let gauges = floods.gauges;
    picture.subtitles =
        vec![format!("Kriged{terms} from {gauges} gauges; for natural, rural rivers")];
    picture.markers = blank_markers(subject);
    Ok(Some(picture))
}

/// For a map of something else, on which a station's value would mislead.
fn blank_markers(subject: Subject) -> Vec<Marker> {
    let mut markers = stations::markers(subject, |station| {
        let years = station.years.or(station.effective_years);
        station.is_used().then_some(MarkerKind::Used([255; 3], years))
    });
    markers.iter_mut().for_each(|marker| marker.label = None);
    markers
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
    let key = Some(legend.key(0, legend.classes.levels().len()));
    let panel = Panel { quantity: quantity.into(), key, ..Panel::default() };
    let mut picture = page(subject, decoration, panel, "Residuals".into());
    picture.markers = stations::markers(subject, |station| {
        Some(MarkerKind::Used(legend.colour_of(station.residual?), None))
    });
    if subject.style.details.station_values {
        picture.markers.iter_mut().for_each(|marker| marker.label = None);
    }
    picture.subtitles =
        vec![format!("Each station predicted from the others; MPRESS {}", short(mpress))];
    Ok(picture)
}

fn traced_panel(
    subject: Subject,
    decoration: &Decoration,
    cut: &CutSurface,
    legend: &Legend,
) -> Result<Panel> {
    let whole = subject.tracing(&legend.classes);
    let traced = Tracing { within: decoration.land.as_ref(), ..whole }.run(cut)?;
    let mut panel = panel(subject, traced, legend);
    if subject.style.has_hachures() {
        // A ring that a lake cuts open is still a hollow.
        add_hollows(&mut panel, subject, decoration, &Tracing { bands: false, ..whole }.run(cut)?);
    }
    Ok(panel)
}

fn add_hollows(panel: &mut Panel, subject: Subject, decoration: &Decoration, whole: &Traced) {
    if subject.style.has_hachures() {
        let rings = hollows::of_traced(&whole.lines);
        panel.hollows = match &decoration.land {
            Some(land) => hollows::on_land(rings, &land.polygons),
            None => rings,
        };
    }
}

fn put_edited_lines(
    panel: &mut Panel,
    subject: Subject,
    edited: &StoredEditedLines,
    surface: &StoredSurface,
) {
    panel.lines = edited.lines.iter().map(|own| (own.level, own.line.clone())).collect();
    let mut levels: Vec<f64> = edited.lines.iter().map(|own| own.level).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    let least_gap = levels.windows(2).map(|pair| clean(pair[1] - pair[0])).reduce(f64::min);
    let divides_all = |step: &f64| {
        levels.iter().all(|level| (level / step - (level / step).round()).abs() < 1e-6)
    };
    panel.interval = least_gap.or(panel.interval).filter(divides_all);
    panel.index_step = subject.style.index_step(panel.interval);
    if subject.style.has_hachures() {
        let rasters: Vec<_> = surface.parts.iter().map(|part| &*part.raster).collect();
        panel.hollows = hollows::of_edited(&edited.lines, &rasters);
    }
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

/// The key has the classes that are drawn.
fn panel(subject: Subject, mut traced: Traced, legend: &Legend) -> Panel {
    traced.bands.retain(|band| !band.polygons.0.is_empty());
    let drawn = traced.bands.iter().map(|band| legend.class_of(band.lower));
    let first = drawn.clone().min().unwrap_or(0);
    let last = drawn.max().unwrap_or(legend.classes.levels().len());
    // Quadrangles and Thiessen cells have no lines, so only their shades can show them.
    let has_only_steps =
        traced.lines.is_empty() && first < last && subject.flat_values().is_empty();
    let mut panel = Panel {
        lines: traced.lines.into_iter().map(|isoline| (isoline.level, isoline.line)).collect(),
        interval: legend.interval(),
        index_step: subject.style.index_step(legend.interval()),
        quantity: legend.quantity.clone(),
        ..Panel::default()
    };
    let greys;
    let legend = match subject.style.is_lines() {
        true if !has_only_steps => return panel,
        true => {
            greys = legend.in_greys();
            &greys
        }
        false => legend,
    };
    panel.key = Some(legend.key(first, last));
    panel.bands = traced
        .bands
        .into_iter()
        .map(|band| (legend.colour_of(band.lower), band.polygons))
        .collect();
    panel
}

/// One map on the backdrop, without stations.
fn page(subject: Subject, decoration: &Decoration, panel: Panel, title: String) -> MapPicture {
    MapPicture {
        title,
        subtitles: subject.usual_subtitles(),
        page: decoration.backdrop.page,
        extent: decoration.backdrop.extent,
        reach: decoration.backdrop.reach,
        geographic: subject.crs().is_some_and(Crs::is_geographic),
        scenery: decoration.scenery.clone(),
        panels: vec![panel],
        markers: Vec::new(),
        station_title: "Stations".into(),
        station_colours: Vec::new(),
    }
}
