//! The maps of the picture and the report.

use geo::{Coord, Rect};
use skewmap_gis::{Crs, Reprojection};
use skewmap_isolines::{Levels, round_step};
use skewmap_report::{MapPicture, Marker, MarkerKind, short};

use super::{Legend, pieces};
use crate::canvas::space_of;
use crate::contours::{Piece, Tracing};
use crate::failure::Result;
use crate::field::Field;
use crate::outcome::Outcome;
use crate::setup::Setup;

/// Finer cells would not show.
pub(crate) const SIDE: usize = 900;
/// More stations would hide the map, and swell the report.
pub(crate) const MOST_STATIONS: usize = 5_000;

/// The bands and lines of `pieces`, without stations.
pub(crate) fn of_contours(
    pieces: &[Piece],
    legend: &Legend,
    crs: Option<&Crs>,
    extent: Rect,
    title: &str,
) -> Result<MapPicture> {
    let contours =
        Tracing { classes: &legend.classes, crs, in_lon_lat: false, lines: true, bands: true }
            .run(pieces)?;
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

/// A field with the boundary, the regions and the stations.
pub(super) fn of_field(
    setup: &Setup,
    outcome: &Outcome,
    field: &Field,
    legend: &Legend,
    title: &str,
    is_surface: bool,
) -> Result<MapPicture> {
    let coarse = field.coarsened(SIDE);
    let whole = || {
        vec![Piece {
            field: std::borrow::Cow::Borrowed(&coarse),
            clips: pieces::clips(setup, &coarse),
        }]
    };
    let pieces = if is_surface { pieces::cut(setup, outcome, &coarse) } else { whole() };
    let mut picture = framed(setup, &pieces, legend, title, |gauge| {
        let gauge = &setup.gauges.all[gauge];
        Some(if gauge.is_used() {
            MarkerKind::Used(gauge.years.or(gauge.effective_years))
        } else {
            MarkerKind::LeftOut
        })
    })?;
    let quadrangles = outcome.model.parts.iter().flat_map(|part| &part.quadrangles);
    if is_surface && !outcome.recipe.by_region && quadrangles.clone().count() <= 60 {
        let way = Reprojection::new(&Crs::wgs84()?, &setup.crs)?;
        for quadrangle in quadrangles {
            let Some(mut at) = way.point(Coord {
                x: f64::from(quadrangle.west) + 0.5,
                y: f64::from(quadrangle.south) + 0.5,
            }) else {
                continue;
            };
            if picture.geographic {
                at.x += 360.0 * ((picture.extent.center().x - at.x) / 360.0).round();
            }
            picture.notes.push((at, format!("{:.2} ({})", quadrangle.mean, quadrangle.stations)));
        }
    }
    Ok(picture)
}

/// Each station's value less its prediction from the others.
pub(crate) fn of_residuals(setup: &Setup, outcome: &Outcome) -> Result<MapPicture> {
    let step = round_step(outcome.mpress.sqrt().max(1e-6) * 0.7);
    let reach = (3.0 * step) as f32;
    let legend = Legend::new(
        "Observed less predicted; the end classes are open",
        &Levels::Interval(step),
        (-reach, reach),
        true,
    )?;
    let mut picture = framed(setup, &[], &legend, "Residuals", |gauge| {
        let station = setup.numbers[gauge]?;
        let residual = setup.network.samples.values[station] - outcome.predictions[station];
        residual.is_finite().then(|| MarkerKind::Coloured(legend.colour_of(residual)))
    })?;
    picture
        .subtitles
        .push(format!("Each station predicted from the others; MPRESS {}", short(outcome.mpress)));
    Ok(picture)
}

fn framed(
    setup: &Setup,
    pieces: &[Piece],
    legend: &Legend,
    title: &str,
    kind: impl Fn(usize) -> Option<MarkerKind>,
) -> Result<MapPicture> {
    let mut picture = of_contours(pieces, legend, Some(&setup.crs), setup.grid.extent(), title)?;
    picture.outlines.extend(setup.boundary.iter().map(|boundary| boundary.polygons.clone()));
    picture.outlines.extend(setup.land.regions.shapes().iter().map(|shape| shape.polygons.clone()));
    if setup.places.len() <= MOST_STATIONS {
        picture.markers = setup
            .places
            .iter()
            .enumerate()
            .filter_map(|(card, at)| Some(Marker { at: (*at)?, kind: kind(card)?, card }))
            .collect();
    }
    Ok(picture)
}
