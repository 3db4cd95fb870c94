//! Copies of a folder's lines and bands, for other programs.

use geo::{Coord, MapCoords};
use skewmap_folder::Draft;
use skewmap_geometry::wrapped_longitude;
use skewmap_gis::export::{Contour, Contours, as_dxf, as_kmz, as_shapefile};
use skewmap_gis::{Crs, Reprojection};
use skewmap_ground::{Traced, cut_at_date_line};
use skewmap_report::Pen;

use crate::Subject;
use crate::error::Result;
use crate::layers::{BANDS, ISOLINES};
use crate::legend::Legend;

/// A further format for the lines and bands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// Esri's, in the grid's coordinate system.
    Shapefile,
    /// Google Earth's, with the map's colours.
    Kmz,
    /// AutoCAD's, in the grid's coordinates.
    Dxf,
}

const ENDINGS: [(Export, &str); 3] =
    [(Export::Shapefile, "shp"), (Export::Kmz, "kmz"), (Export::Dxf, "dxf")];

/// Writes those that are wanted, and those that the folder has, so that none falls behind its layers.
pub(crate) fn write(subject: Subject, legend: &Legend, draft: &mut Draft) -> Result<()> {
    let Some(ground) = &subject.data.ground else { return Ok(()) };
    for (format, ending) in ENDINGS {
        let is_there =
            [ISOLINES, BANDS].iter().any(|name| draft.holds(&format!("{name}.{ending}")));
        if !is_there && !subject.style.exports.contains(&format) {
            continue;
        }
        let middle = ground.extent.center();
        let traced = match (subject.crs(), format) {
            (None, Export::Kmz) => continue,
            (Some(crs), Export::Kmz) => in_lon_lat(draft, crs, middle)?,
            (crs, _) => draft.traced(crs.map(|crs| (crs, middle.x)))?,
        };
        for contours in layers_of(traced, subject, legend) {
            // New levels may leave an earlier copy with nothing to hold.
            if contours.features.is_empty() && !draft.holds(&format!("{}.{ending}", contours.name))
            {
                continue;
            }
            let files = match format {
                Export::Shapefile => as_shapefile(&contours, subject.crs())?,
                Export::Kmz => as_kmz(&contours)?,
                Export::Dxf => as_dxf(&contours)?,
            };
            for (name, content) in files {
                draft.write(&name, content)?;
            }
        }
    }
    Ok(())
}

fn in_lon_lat(draft: &Draft, crs: &Crs, middle: Coord) -> Result<Traced> {
    let wgs84 = Crs::wgs84()?;
    let near = Reprojection::new(crs, &wgs84)?.point(middle).unwrap_or_default();
    let mut traced = draft.traced(Some((&wgs84, near.x)))?;
    for band in &mut traced.bands {
        band.polygons = cut_at_date_line(band.polygons.clone());
    }
    for isoline in &mut traced.lines {
        isoline.line = isoline.line.map_coords(|at| Coord { x: wrapped_longitude(at.x), ..at });
    }
    Ok(traced)
}

fn layers_of(traced: Traced, subject: Subject, legend: &Legend) -> [Contours; 2] {
    let index_step = subject.style.index_step(legend.interval());
    let colour = Pen::of_isolines(subject.style.kind, false).colour;
    let mut lines = Vec::new();
    for isoline in traced.lines {
        let is_heavy = index_step.is_some_and(|step| skewmap_report::is_index(isoline.level, step));
        lines.push(Contour {
            shape: isoline.line.into(),
            values: vec![isoline.level],
            colour,
            is_heavy,
        });
    }
    let mut bands = Vec::new();
    for band in traced.bands.into_iter().filter(|band| !band.polygons.0.is_empty()) {
        let colour = legend.colour_of(band.lower);
        bands.push(Contour {
            shape: band.polygons.into(),
            values: vec![band.lower, band.upper],
            colour,
            is_heavy: false,
        });
    }
    let title = subject.title();
    [
        Contours {
            name: ISOLINES,
            title: format!("{title}: isolines"),
            are_areas: false,
            fields: &["level"],
            features: lines,
        },
        Contours {
            name: BANDS,
            title,
            are_areas: true,
            fields: &["lower", "upper"],
            features: bands,
        },
    ]
}
