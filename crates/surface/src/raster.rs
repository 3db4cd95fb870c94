//! Fills a grid tile by tile on all threads.

use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::Tile;

/// The tiles are the same for any number of threads, and so are the results.
const TILE_SIDE: usize = 128;

/// A height of strip that holds whole tiles: a grid filled in such strips equals one filled at once.
pub const STRIP_ROWS: usize = 4 * TILE_SIDE;

/// The values of `area`, row by row from the north, from a function that fills one tile.
pub fn rasterise(area: &Tile, fill: impl Fn(&Tile) -> Vec<f32> + Sync) -> Vec<f32> {
    let mut values = vec![0.0; area.cols * area.rows];
    let strips = area.split(area.cols, TILE_SIDE);
    values.par_chunks_mut(area.cols * TILE_SIDE).zip(strips).for_each(|(strip_values, strip)| {
        let tiles = strip.split(TILE_SIDE, TILE_SIDE);
        let filled: Vec<Vec<f32>> = tiles.par_iter().inspect(|_| checkpoint()).map(&fill).collect();
        for (tile, tile_values) in tiles.iter().zip(filled) {
            let first = tile.col - area.col;
            for (row, source) in
                strip_values.chunks_mut(area.cols).zip(tile_values.chunks(tile.cols))
            {
                row[first..first + tile.cols].copy_from_slice(source);
            }
        }
    });
    values
}

/// The values that `part` has when its whole grid is filled. A kernel's rounding depends on its tile, so
/// the whole grid's tiles are filled, and then cut.
pub fn rasterise_part(part: &Tile, fill: impl Fn(&Tile) -> Vec<f32> + Sync) -> Vec<f32> {
    let grid = part.grid;
    let col = part.col / TILE_SIDE * TILE_SIDE;
    let row = part.row / TILE_SIDE * TILE_SIDE;
    let cols = (part.col + part.cols).next_multiple_of(TILE_SIDE).min(grid.cols) - col;
    let rows = (part.row + part.rows).next_multiple_of(TILE_SIDE).min(grid.rows) - row;
    let area = Tile { grid, col, row, cols, rows };
    let values = rasterise(&area, fill);
    if area == *part {
        return values;
    }
    let mut cut = Vec::with_capacity(part.cols * part.rows);
    for line in values.chunks(cols).skip(part.row - row).take(part.rows) {
        cut.extend(&line[part.col - col..][..part.cols]);
    }
    cut
}
