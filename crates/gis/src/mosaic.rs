//! Tiles that share a coordinate system and a lattice of cells, read as one raster.

use std::path::{Path, PathBuf};

use geo::Coord;
use skewmap_isolines::Raster;

use crate::raster_file::MAX_RASTER_CELLS;
use crate::{Error, RasterFile, RasterLayout, RasterOptions, Reprojection};

/// The endings of the files of a folder that are taken as tiles.
const TILES: [&str; 11] =
    ["tif", "tiff", "img", "asc", "hgt", "bil", "flt", "dem", "dt1", "dt2", "sdat"];

/// Rasters whose cells have not been read yet.
pub struct Mosaic {
    /// Each with the column and the row of its first cell.
    tiles: Vec<(PathBuf, [usize; 2])>,
    /// Of the whole, with the first tile's system and unit.
    pub layout: RasterLayout,
}

impl Mosaic {
    /// Of files, and of folders of them. It fails at once if they have too many cells together.
    pub fn open(paths: &[PathBuf]) -> Result<Self, Error> {
        let mut files = Vec::new();
        for path in paths {
            files.extend(tiles_in(path)?);
        }
        let first = RasterLayout::read(&files[0])?;
        let mut spans = vec![([0.0; 2], first.size)];
        for file in &files[1..] {
            let layout = RasterLayout::read(file)?;
            let corner = corner_among(&layout, &first).map_err(|difference| {
                let other = files[0].display();
                let remedy =
                    "warp the tiles into one raster, in QGIS with Raster > Projections > Warp";
                Error::in_file(file, format!("its {difference} that of {other}; {remedy}"))
            })?;
            spans.push((corner, layout.size));
        }
        let mut low = [0.0f64; 2];
        let mut high = [0.0f64; 2];
        for &([col, row], (cols, rows)) in &spans {
            low = [low[0].min(col), low[1].min(row)];
            high = [high[0].max(col + cols as f64), high[1].max(row + rows as f64)];
        }
        let [cols, rows] = [0, 1].map(|axis| high[axis] - low[axis]);
        if cols * rows > MAX_RASTER_CELLS as f64 {
            let problem = format!(
                "{cols} by {rows} cells are more than the limit of {MAX_RASTER_CELLS}; crop it to the basins, or resample it to larger cells"
            );
            return Err(Error::in_file(&paths[0], problem));
        }
        let geotransform = first.geotransform.map(|[x, a, b, y, c, d]| {
            [x + low[0] * a + low[1] * b, a, b, y + low[0] * c + low[1] * d, c, d]
        });
        let corners =
            spans.iter().map(|(at, _)| [0, 1].map(|axis| (at[axis] - low[axis]) as usize));
        Ok(Self {
            tiles: files.into_iter().zip(corners).collect(),
            layout: RasterLayout { geotransform, size: (cols as usize, rows as usize), ..first },
        })
    }

    /// The tiles' files.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.tiles.iter().map(|(file, _)| file)
    }

    /// Where tiles overlap, the first that has a value gives it.
    pub fn read(&self) -> Result<RasterFile, Error> {
        let options = RasterOptions { needs_place: true, ..RasterOptions::default() };
        let first = &self.tiles[0].0;
        let Some(geotransform) = self.layout.geotransform.filter(|_| self.tiles.len() > 1) else {
            return RasterFile::read(first, options);
        };
        let (cols, rows) = self.layout.size;
        let mut values = vec![f32::NAN; cols * rows];
        for (file, [left, top]) in &self.tiles {
            let tile = RasterFile::read(file, options)?.raster;
            for (row, own) in (*top..).zip(tile.values().chunks(tile.cols())) {
                for (value, own) in values[row * cols + left..].iter_mut().zip(own) {
                    if value.is_nan() {
                        *value = *own;
                    }
                }
            }
        }
        let raster = Raster::new(values, cols, geotransform)
            .map_err(|cause| Error::in_file(first, cause))?;
        RasterFile::new(raster, self.layout.crs.clone())
    }
}

/// The path itself, unless it is a folder of tiles. An ArcInfo grid is a folder too.
fn tiles_in(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() || path.join("hdr.adf").exists() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in std::fs::read_dir(path).map_err(|cause| Error::in_file(path, cause))? {
        let file = entry.map_err(|cause| Error::in_file(path, cause))?.path();
        let is_hidden = file.file_name().is_some_and(|name| name.as_encoded_bytes()[0] == b'.');
        let ending = file.extension().unwrap_or_default();
        if !is_hidden && TILES.iter().any(|known| ending.eq_ignore_ascii_case(known)) {
            files.push(file);
        }
    }
    if files.is_empty() {
        return Err(Error::in_file(
            path,
            "the folder holds no raster; unzip the tiles, or name one",
        ));
    }
    files.sort();
    Ok(files)
}

/// The column and row of a tile's first cell among the cells of the `first` tile; or how the two differ.
fn corner_among(tile: &RasterLayout, first: &RasterLayout) -> Result<[f64; 2], &'static str> {
    if tile.unit.as_ref().zip(first.unit.as_ref()).is_some_and(|(own, other)| own != other) {
        return Err("unit is not");
    }
    let Some(([x, width, 0.0, y, 0.0, height], [west, a, 0.0, north, 0.0, d])) =
        tile.geotransform.zip(first.geotransform)
    else {
        return Err("cells are turned or have no place, or else so is");
    };
    // Formats spell one system in different ways. It is the same if it leaves the tile where it is.
    let corner = Coord { x, y };
    let moved = match (&tile.crs, &first.crs) {
        (Some(own), Some(other)) => {
            Reprojection::new(own, other).ok().and_then(|way| way.point(corner))
        }
        (None, None) => Some(corner),
        _ => None,
    };
    if !moved.is_some_and(|at| (at.x - x).hypot(at.y - y) < a.abs() / 2.0) {
        return Err("coordinate system is not");
    }
    // In cells, at the tile's far corner.
    let drift = [(width / a - 1.0) * tile.size.0 as f64, (height / d - 1.0) * tile.size.1 as f64];
    if !drift.iter().all(|cells| cells.abs() < 0.5) {
        return Err("size of cell is not");
    }
    Ok([((x - west) / a).round(), ((y - north) / d).round()])
}
