//! The values to be contoured.

/// Values row by row, NaN where there is none. A value belongs to its cell's centre.
#[derive(Debug, Clone, Copy)]
pub struct Raster<'a> {
    /// The values.
    pub values: &'a [f32],
    /// The length of a row; not zero.
    pub cols: usize,
    /// Where the cells lie, in GDAL's order.
    pub geotransform: [f64; 6],
}

impl Raster<'_> {
    pub(crate) fn rows(&self) -> usize {
        self.values.len() / self.cols
    }

    #[inline]
    pub(crate) fn value(&self, col: isize, row: isize) -> Option<f32> {
        let (col, row) =
            (usize::try_from(col).ok().filter(|&col| col < self.cols)?, usize::try_from(row).ok()?);
        self.values.get(row * self.cols + col).copied().filter(|value| value.is_finite())
    }

    /// Carries the values one cell past the edge and into gaps, so that lines reach the outer side
    /// of the last cell. Farther out is below every level.
    #[inline]
    pub(crate) fn extended(&self, col: isize, row: isize) -> f32 {
        self.value(col, row).unwrap_or_else(|| self.mean_of_neighbours(col, row))
    }

    fn mean_of_neighbours(&self, col: isize, row: isize) -> f32 {
        let mean = |offsets: [(isize, isize); 4]| {
            let found = offsets.iter().filter_map(|(x, y)| self.value(col + x, row + y));
            let (sum, count) =
                found.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
            (count > 0.0).then(|| (sum / count) as f32)
        };
        mean([(-1, 0), (1, 0), (0, -1), (0, 1)])
            .or_else(|| mean([(-1, -1), (1, -1), (-1, 1), (1, 1)]))
            .unwrap_or(f32::NEG_INFINITY)
    }
}
