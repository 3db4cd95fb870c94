//! Where a page's maps lie on Earth, as the geospatial viewports of ISO 32000-2, section 12.10.

use geo::{Coord, Rect};
use pdf_writer::writers::Page;
use pdf_writer::{Name, Str};

/// pdf-writer's numbers are single floats, which would put a corner a metre off. So the corners get
/// this much room in the file, and are written into it afterwards.
const ROOM: [u8; 160] = [b'X'; 160];

/// One map of a page.
#[derive(Debug, Clone)]
pub struct Georeference {
    /// Its frame, in shares of the page from the lower left corner.
    pub frame: Rect,
    /// Four places, each in shares of that frame, and in degrees on the datum of the map's system.
    pub corners: [(Coord, Coord); 4],
    /// The map's system.
    pub wkt: String,
    /// Its code, if it has one.
    pub epsg: Option<i32>,
    /// Whether it is in degrees.
    pub is_geographic: bool,
}

pub(super) fn add_viewports(page: &mut Page, maps: &[Georeference], (width, height): (f32, f32)) {
    if maps.is_empty() {
        return;
    }
    let mut viewports = page.insert(Name(b"VP")).array();
    for map in maps {
        let low = map.frame.min();
        let high = map.frame.max();
        let mut viewport = viewports.push().dict();
        viewport.pair(Name(b"Type"), Name(b"Viewport")).pair(Name(b"Name"), Str(b"Map"));
        let edges = [(low.x, width), (low.y, height), (high.x, width), (high.y, height)];
        viewport
            .insert(Name(b"BBox"))
            .array()
            .items(edges.map(|(share, side)| share as f32 * side));

        let mut measure = viewport.insert(Name(b"Measure")).dict();
        measure.pair(Name(b"Type"), Name(b"Measure")).pair(Name(b"Subtype"), Name(b"GEO"));
        measure.insert(Name(b"Bounds")).array().items([0, 0, 0, 1, 1, 1, 1, 0]);
        let shares = map.corners.iter().flat_map(|(share, _)| [share.x as f32, share.y as f32]);
        measure.insert(Name(b"LPTS")).array().items(shares);
        measure.pair(Name(b"GPTS"), Name(&ROOM));

        let mut system = measure.insert(Name(b"GCS")).dict();
        system.pair(Name(b"Type"), Name(if map.is_geographic { b"GEOGCS" } else { b"PROJCS" }));
        if let Some(code) = map.epsg {
            system.pair(Name(b"EPSG"), code);
        }
        system.pair(Name(b"WKT"), Str(map.wkt.as_bytes()));
    }
}

/// The page must come before any text of the user's in the `file`.
pub(super) fn fill_in_corners(file: &mut [u8], maps: &[Georeference]) {
    for map in maps {
        let Some(start) = file.windows(ROOM.len()).position(|bytes| bytes == ROOM) else { return };
        let numbers =
            map.corners.map(|(_, degrees)| format!("{:.10} {:.10}", degrees.y, degrees.x));
        // The array takes the place of the name's slash too.
        let array =
            format!("{:width$}", format!("[{}]", numbers.join(" ")), width = ROOM.len() + 1);
        file[start - 1..][..array.len()].copy_from_slice(array.as_bytes());
    }
}
