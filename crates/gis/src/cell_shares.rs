//! The exact share of each cell that polygons cover.

use geo::{BoundingRect, LinesIter, MultiPolygon};

/// A part of an edge within one row.
struct Piece {
    left: f64,
    right: f64,
    /// Its signed height. All that lies to its right gains this share.
    rise: f64,
}

impl Piece {
    /// The share of its height that lies left of `x`, integrated along the row.
    fn area_left_of(&self, x: f64) -> f64 {
        if x <= self.left {
            0.0
        } else if x >= self.right {
            x - (self.left + self.right) / 2.0
        } else {
            (x - self.left).powi(2) / (2.0 * (self.right - self.left))
        }
    }
}

/// Gives `visit` the column, row and share of each covered cell. The polygons are in columns and rows,
/// with their holes turning the other way from their shells.
pub(crate) fn for_each(
    polygons: &MultiPolygon,
    (cols, rows): (usize, usize),
    mut visit: impl FnMut(usize, usize, f64),
) {
    let Some(span) = polygons.bounding_rect() else { return };
    let within =
        |from: f64, to: f64, size: usize| (from as usize).min(size)..(to.ceil() as usize).min(size);
    let own_cols = within(span.min().x, span.max().x, cols);
    let own_rows = within(span.min().y, span.max().y, rows);
    let mut by_row: Vec<Vec<Piece>> = own_rows.clone().map(|_| Vec::new()).collect();
    for edge in polygons.lines_iter().filter(|edge| edge.dy() != 0.0) {
        let x_at = |y: f64| edge.start.x + (y - edge.start.y) / edge.dy() * edge.dx();
        for row in within(edge.start.y.min(edge.end.y), edge.start.y.max(edge.end.y), rows) {
            let [from, to] =
                [edge.start.y, edge.end.y].map(|y| y.clamp(row as f64, row as f64 + 1.0));
            let [a, b] = [from, to].map(x_at);
            by_row[row - own_rows.start].push(Piece {
                left: a.min(b),
                right: a.max(b),
                rise: to - from,
            });
        }
    }
    for (row, pieces) in own_rows.zip(by_row) {
        // From each cell's share to the next one's.
        let mut steps = vec![0.0; own_cols.len()];
        for piece in pieces {
            let first = (piece.left as usize).max(own_cols.start);
            let end = (piece.right as usize).max(first).saturating_add(2).min(own_cols.end);
            let mut before = 0.0;
            for col in first..end {
                let share = piece.area_left_of(col as f64 + 1.0) - piece.area_left_of(col as f64);
                steps[col - own_cols.start] += piece.rise * (share - before);
                before = share;
            }
        }
        let mut share = 0.0f64;
        for (col, step) in own_cols.clone().zip(steps) {
            share += step;
            if share.abs() > 1e-9 {
                visit(col, row, share.abs());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use geo::{Area, BooleanOps, LineString, Orient, Polygon, Rect, orient::Direction};

    use super::*;

    #[test]
    fn shares_equal_those_of_an_overlay_even_past_the_rasters_edges() {
        let shell =
            LineString::from(vec![(-1.5, 0.3), (3.2, -0.7), (7.9, 2.2), (2.6, 5.4), (0.4, 3.0)]);
        let hole = LineString::from(vec![(1.2, 1.1), (3.7, 1.4), (2.1, 2.8)]);
        let polygons =
            MultiPolygon::from(Polygon::new(shell, vec![hole]).orient(Direction::Default));
        let mut shares = [[0.0; 6]; 5];
        for_each(&polygons, (6, 5), |col, row, share| shares[row][col] = share);
        for (row, shares) in (0..).map(f64::from).zip(shares) {
            for (col, share) in (0..).map(f64::from).zip(shares) {
                let cell = Rect::new((col, row), (col + 1.0, row + 1.0)).to_polygon();
                assert!((polygons.intersection(&cell).unsigned_area() - share).abs() < 1e-6);
            }
        }
    }
}
