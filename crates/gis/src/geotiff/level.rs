//! The compressed tiles of a raster, or of one of its overviews.

use std::io::Write;
use std::path::Path;

use rayon::prelude::*;
use tempfile::SpooledTempFile;

use super::{NODATA, deflate};

pub(super) const TILE: usize = 512;
/// More bytes of tiles wait on disk.
const MOST_IN_MEMORY: usize = 8 << 20;

pub(super) struct Level {
    pub(super) cols: usize,
    pub(super) rows: usize,
    /// The compressed length of each tile so far, row by row.
    pub(super) lengths: Vec<u32>,
    /// Each tile between its length and a copy of its last four bytes, as GDAL's layout has it.
    pub(super) tiles: SpooledTempFile,
    /// Rows that do not yet fill a row of tiles.
    waiting: Vec<f32>,
    rows_done: usize,
}

impl Level {
    pub(super) fn new(cols: usize, rows: usize, folder: &Path) -> Self {
        let tiles = tempfile::spooled_tempfile_in(MOST_IN_MEMORY, folder);
        Self { cols, rows, lengths: Vec::new(), tiles, waiting: Vec::new(), rows_done: 0 }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.rows_done == self.rows
    }

    /// Takes whole rows, and returns those that they complete in the next overview.
    pub(super) fn add(&mut self, values: Vec<f32>) -> std::io::Result<Vec<f32>> {
        if self.waiting.is_empty() {
            self.waiting = values;
        } else {
            self.waiting.extend(values);
        }
        let (cols, mut rows) = (self.cols, self.waiting.len() / self.cols);
        if self.rows_done + rows < self.rows {
            rows -= rows % TILE;
        }
        let ready = &self.waiting[..rows * cols];
        let tiles_of = |strip: &[f32]| -> Vec<Vec<u8>> {
            let lefts = (0..cols).into_par_iter().step_by(TILE);
            lefts.map(|left| compress(strip, cols, left)).collect()
        };
        let (tiles, halved): (Vec<_>, _) = rayon::join(
            || ready.chunks(TILE * cols).flat_map(tiles_of).collect(),
            || halve(ready, cols),
        );
        for tile in tiles {
            let length = tile.len() as u32;
            self.tiles.write_all(&length.to_le_bytes())?;
            self.tiles.write_all(&tile)?;
            self.tiles.write_all(&tile[tile.len() - 4..])?;
            self.lengths.push(length);
        }
        self.waiting.drain(..rows * cols);
        self.rows_done += rows;
        Ok(halved)
    }
}

/// One tile of a strip, by the floating-point predictor (TIFF Technical Note 3) and Deflate: each row
/// has its values' first bytes together, then their second, and every byte less the one before it.
fn compress(strip: &[f32], cols: usize, left: usize) -> Vec<u8> {
    let mut bytes = vec![0; 4 * TILE * TILE];
    for (row, out) in strip.chunks(cols).zip(bytes.chunks_mut(4 * TILE)) {
        let mut words = [0; TILE];
        for (word, value) in words.iter_mut().zip(&row[left..]) {
            *word = if value.is_finite() { *value } else { NODATA }.to_bits();
        }
        let mut planes = [0; 4 * TILE + 1];
        for (plane, shift) in planes[1..].chunks_mut(TILE).zip([24, 16, 8, 0]) {
            for (byte, word) in plane.iter_mut().zip(words) {
                *byte = (word >> shift) as u8;
            }
        }
        for (out, (byte, before)) in out.iter_mut().zip(planes[1..].iter().zip(&planes)) {
            *out = byte.wrapping_sub(*before);
        }
    }
    // Sixteen rows from the middle of those that have cells.
    let middle = strip.len() / cols / 2 * 4 * TILE;
    deflate::compress(&bytes, &bytes[middle..][..16 * 4 * TILE])
}

/// The mean of the values in each two by two cells.
fn halve(values: &[f32], cols: usize) -> Vec<f32> {
    let half = cols.div_ceil(2);
    let mut means = vec![0.0; half * (values.len() / cols).div_ceil(2)];
    means.par_chunks_mut(half).zip(values.par_chunks(2 * cols)).for_each(|(means, pair)| {
        // At an odd edge a cell counts twice, which leaves the mean as it is.
        let (upper, lower) = (&pair[..cols], &pair[pair.len() - cols..]);
        for (mean, (upper, lower)) in means.iter_mut().zip(upper.chunks(2).zip(lower.chunks(2))) {
            let last = upper.len() - 1;
            let (mut sum, mut count) = (0.0, 0.0);
            for value in [upper[0], upper[last], lower[0], lower[last]] {
                if value.is_finite() {
                    (sum, count) = (sum + f64::from(value), count + 1.0);
                }
            }
            *mean = (sum / count) as f32;
        }
    });
    means
}
