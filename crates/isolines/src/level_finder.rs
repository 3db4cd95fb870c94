//! Places values among rising levels.

/// Most values lie between the same two levels as the one before, and need no search.
pub(crate) struct LevelFinder<'a> {
    levels: &'a [f32],
    /// The last answer, and the values that have it.
    count: usize,
    between: std::ops::Range<f32>,
}

impl<'a> LevelFinder<'a> {
    pub(crate) fn new(levels: &'a [f32]) -> Self {
        Self { levels, count: 0, between: 0.0..0.0 }
    }

    /// The number of levels at or below `value`.
    #[inline]
    pub(crate) fn levels_up_to(&mut self, value: f32) -> usize {
        if !self.between.contains(&value) {
            self.count = self.levels.partition_point(|&level| level <= value);
            let below = self.levels[..self.count].last().copied().unwrap_or(f32::NEG_INFINITY);
            self.between = below..self.levels.get(self.count).copied().unwrap_or(f32::INFINITY);
        }
        self.count
    }
}
