//! Writes GeoJSON, a feature to a line.

use std::io::{BufWriter, Write};
use std::path::Path;

use geo::{Coord, MapCoordsInPlace};
use rayon::prelude::*;

use crate::{Error, Features};

/// Features are turned into text on all threads, this many at a time.
const BATCH: usize = 20_000;

/// The features must follow RFC 7946 already. Coordinates are rounded to `decimals`.
pub fn write_geojson(path: &Path, features: Features, decimals: i32) -> Result<(), Error> {
    let Features { name, fields, rows } = features;
    let scale = 10f64.powi(decimals);
    let as_text = |(geometry, values): (Option<geo::Geometry>, Vec<serde_json::Value>)| {
        let geometry = geometry.map(|mut geometry| {
            geometry.map_coords_in_place(|at| Coord {
                x: (at.x * scale).round_ties_even() / scale + 0.0,
                y: (at.y * scale).round_ties_even() / scale + 0.0,
            });
            geojson::Geometry::from(&geometry)
        });
        let properties = Some(fields.iter().map(|(name, _)| name.clone()).zip(values).collect());
        serde_json::to_vec(&geojson::Feature { geometry, properties, ..Default::default() })
    };
    let write = || {
        let mut file = BufWriter::with_capacity(1 << 20, std::fs::File::create(path)?);
        // geojson's FeatureWriter is single-threaded, and breaks on a named, empty collection.
        write!(file, r#"{{"type":"FeatureCollection","name":"{name}","features":["#)?;
        let (mut rows, mut separator) = (rows.peekable(), "\n");
        while rows.peek().is_some() {
            let batch: Vec<_> = rows.by_ref().take(BATCH).collect();
            for text in batch.into_par_iter().map(as_text).collect::<Vec<_>>() {
                file.write_all(std::mem::replace(&mut separator, ",\n").as_bytes())?;
                file.write_all(&text?)?;
            }
        }
        file.write_all(b"\n]}\n")?;
        file.flush()
    };
    write().map_err(|cause| Error::writing(path, cause))
}
