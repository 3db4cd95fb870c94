//! A model of the terrain: its files, what its values are, and the size of its cells on the ground.

use std::path::PathBuf;

use geo::{Coord, Distance, Geodesic, Point};
use skewmap_gis::{Crs, Mosaic, RasterFile, Reprojection};
use skewmap_hydro::METRES_PER_FOOT;
use skewmap_terrain::{CellSize, Coding, Drainage};
use skewmap_text::short;

use crate::error::{Error, Result};

/// No land is higher, and no sea floor deeper.
const ELEVATIONS_M: std::ops::RangeInclusive<f64> = -11_000.0..=9_000.0;
/// A projection that is true to this share is taken at its word, as other programs take it.
const TRUE_SCALE: f64 = 0.02;

/// The unit of a model's elevations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum ElevationUnit {
    Metres,
    Feet,
}

/// What a model's values are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TerrainKind {
    /// Heights.
    Elevations {
        /// Their unit.
        unit: ElevationUnit,
        /// False if that is only the unit of its coordinates.
        is_stated: bool,
    },
    /// Another program's flow directions.
    Directions(Coding),
}

/// A model that has been read.
pub struct TerrainModel {
    pub(crate) file: RasterFile,
    /// Its tiles.
    pub files: Vec<PathBuf>,
    /// Its coordinate system.
    pub crs: Crs,
    /// What its values are.
    pub kind: TerrainKind,
    /// One for each row.
    pub(crate) sizes: Vec<CellSize>,
}

impl TerrainModel {
    /// `paths` are its tiles, or folders of them. With a `unit`, its values are taken for elevations.
    pub fn read(paths: &[PathBuf], unit: Option<ElevationUnit>) -> Result<Self> {
        let mosaic = Mosaic::open(paths)?;
        let file = mosaic.read()?;
        let crs = file.crs.clone().map_or_else(Crs::wgs84, Ok)?;
        let kind = kind_of(&file, unit, mosaic.layout.unit.as_deref())
            .map_err(|problem| Error::Input(format!("{}: {problem}", paths[0].display())))?;
        let sizes = cell_sizes(&file, &crs)?;
        Ok(Self { file, files: mosaic.files().cloned().collect(), crs, kind, sizes })
    }

    /// Its columns and rows.
    pub fn size(&self) -> (usize, usize) {
        (self.file.raster.cols(), self.file.raster.rows())
    }

    pub(crate) fn into_drainage(self) -> Drainage {
        let mut values = self.file.raster.into_values();
        match self.kind {
            TerrainKind::Directions(coding) => Drainage::of_directions(values, &self.sizes, coding),
            TerrainKind::Elevations { unit, .. } => {
                if unit == ElevationUnit::Feet {
                    values.iter_mut().for_each(|value| *value *= METRES_PER_FOOT as f32);
                }
                Drainage::of_elevations(values, &self.sizes)
            }
        }
    }
}

/// `named` is the unit that the file states. The error is a problem with its remedy.
fn kind_of(
    file: &RasterFile,
    given: Option<ElevationUnit>,
    named: Option<&str>,
) -> std::result::Result<TerrainKind, String> {
    let raster = &file.raster;
    let (least, most) = raster.range().ok_or("no cell has a value; check its nodata value")?;
    if given.is_none() {
        let remedy = "give --elevation-unit if they are elevations";
        if let Some(coding) = Coding::of(raster.values(), raster.cols()) {
            if !coding.fits(raster.values(), raster.cols()) {
                return Err(format!(
                    "its values are those of flow directions, but lead into each other in every known coding; give the elevations instead, or {remedy}"
                ));
            }
            return Ok(TerrainKind::Directions(coding));
        }
        if least >= 0.0 && (6.2..=std::f32::consts::TAU + 1e-5).contains(&most) {
            return Err(format!(
                "its values look like the angles of D-infinity; give D8 directions instead, or {remedy}"
            ));
        }
    }
    let stated = given.or(named.and_then(unit_named));
    let is_in_feet = |km: f64| (km * 1000.0 / METRES_PER_FOOT - 1.0).abs() < 1e-4;
    let has_feet = file.crs.as_ref().and_then(Crs::km_per_unit).is_some_and(is_in_feet);
    let unit = stated.unwrap_or(if has_feet { ElevationUnit::Feet } else { ElevationUnit::Metres });
    let (name, metres) =
        if unit == ElevationUnit::Feet { ("feet", METRES_PER_FOOT) } else { ("metres", 1.0) };
    for value in [least, most].map(f64::from) {
        if !ELEVATIONS_M.contains(&(value * metres)) {
            return Err(format!(
                "{} is no elevation in {name}; give --elevation-unit, or if it marks empty cells, make it the raster's nodata value",
                short(value)
            ));
        }
    }
    Ok(TerrainKind::Elevations { unit, is_stated: stated.is_some() })
}

fn unit_named(name: &str) -> Option<ElevationUnit> {
    let name = name.to_lowercase();
    if ["ft", "foot", "feet"].iter().any(|word| name.contains(word)) {
        Some(ElevationUnit::Feet)
    } else {
        (name == "m" || name.starts_with("met")).then_some(ElevationUnit::Metres)
    }
}

/// Measured down the middle column.
fn cell_sizes(file: &RasterFile, crs: &Crs) -> Result<Vec<CellSize>> {
    let raster = &file.raster;
    let middle = (raster.cols() / 2) as f64;
    let from_cells = file.out_of_cells();
    let mut sides = Vec::new();
    for row in (0..raster.rows()).map(|row| row as f64) {
        let in_cells = [(0.0, 0.5), (1.0, 0.5), (0.5, 0.0), (0.5, 1.0)];
        sides.extend(in_cells.map(|(x, y)| from_cells.apply(Coord { x: middle + x, y: row + y })));
    }
    Reprojection::new(crs, &crs.in_degrees()?)?.apply(&mut sides)?;
    let [_, a, b, _, c, d] = raster.geotransform();
    let length = |ends: [Coord; 2], units: f64| {
        let [from, to] = ends.map(|at| Point::new(at.x, at.y.clamp(-90.0, 90.0)));
        let metres = Geodesic.distance(from, to).max(1e-6);
        let nominal = crs.km_per_unit().map(|km| 1000.0 * km * units);
        nominal.filter(|nominal| (nominal / metres - 1.0).abs() < TRUE_SCALE).unwrap_or(metres)
    };
    let size = |&[west, east, north, south]: &[Coord; 4]| CellSize {
        width_m: length([west, east], a.hypot(c)),
        height_m: length([north, south], b.hypot(d)),
    };
    Ok(sides.as_chunks().0.iter().map(size).collect())
}
