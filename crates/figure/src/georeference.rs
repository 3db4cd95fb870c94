//! Where a map's page and its cells lie on Earth, for the PDF and the report.

use geo::{Coord, Rect};
use skewmap_gis::{Crs, Reprojection};
use skewmap_report::{DrawnMap, Georeference, Globe};

use crate::error::Result;

/// Cubics through a lattice of this many nodes each way are within centimetres over a continent.
const LATTICE_SIDE: u32 = 33;

fn at_share(area: Rect, share: Coord) -> Coord {
    area.min() + Coord { x: share.x * area.width(), y: share.y * area.height() }
}

/// Each frame by its corners; or by places nearer its middle, where those are not on the Earth.
pub(crate) fn of_page(drawn: &DrawnMap, crs: &Crs) -> Result<Vec<Georeference>> {
    let way = Reprojection::new(crs, &crs.in_degrees()?)?;
    let mut maps = Vec::new();
    for frame in &drawn.frames {
        let inset_by = |inset: f64| {
            let (low, high) = (inset, 1.0 - inset);
            let shares = [(low, low), (low, high), (high, high), (high, low)].map(Coord::from);
            let mut places = shares.map(|share| at_share(frame.view, share));
            way.apply(&mut places).ok()?;
            let is_on_earth = places.iter().all(|at| at.y.abs() <= 90.0 && at.x.abs() < 1000.0);
            is_on_earth.then(|| std::array::from_fn(|corner| (shares[corner], places[corner])))
        };
        let Some(corners) = [0.0, 0.25, 0.4375].into_iter().find_map(inset_by) else { continue };
        maps.push(Georeference {
            frame: drawn.share_of_page(frame),
            corners,
            wkt: crs.wkt().to_owned(),
            epsg: crs.code().and_then(|code| code.strip_prefix("EPSG:")?.parse().ok()),
            is_geographic: crs.is_geographic(),
        });
    }
    Ok(maps)
}

/// The way that `apply` takes from WGS 84 to a grid over `extent`.
pub(crate) fn globe(crs: Option<&Crs>, extent: Rect) -> Result<Globe> {
    let Some(crs) = crs else { return Ok(Globe::Plain) };
    let way = Reprojection::new(crs, &Crs::wgs84()?)?;
    let mut nodes = Vec::new();
    let mut is_unchanged = crs.is_geographic();
    for node in 0..LATTICE_SIDE * LATTICE_SIDE {
        let steps = Coord { x: f64::from(node % LATTICE_SIDE), y: f64::from(node / LATTICE_SIDE) };
        let at = at_share(extent, steps / f64::from(LATTICE_SIDE - 1));
        let degrees = way.point(at);
        is_unchanged &= degrees.is_none_or(|degrees| degrees.y == at.y);
        nodes.push(degrees);
    }
    Ok(if is_unchanged { Globe::Degrees } else { Globe::Lattice(extent, nodes) })
}
