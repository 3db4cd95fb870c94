//! Quick cuts to a rectangle, which spare the exact overlay a whole continent's vertices.

use geo::{Coord, Intersects, LineString, Rect};

/// Vertices outside are moved onto the rectangle's edge, so the result is right only well inside it.
/// Those within `tolerance` of the last are dropped.
pub(crate) fn squeeze_ring(ring: &LineString, window: Rect, tolerance: f64) -> LineString {
    let (low, high) = (window.min(), window.max());
    let mut kept: Vec<Coord> = Vec::new();
    for at in ring {
        let at = Coord { x: at.x.clamp(low.x, high.x), y: at.y.clamp(low.y, high.y) };
        if let [.., a, b] = kept[..] {
            let is_on_one_edge = [low.x, high.x].iter().any(|&x| [a.x, b.x, at.x] == [x; 3])
                || [low.y, high.y].iter().any(|&y| [a.y, b.y, at.y] == [y; 3]);
            if is_on_one_edge {
                kept.pop();
            } else if (at.x - b.x).abs() + (at.y - b.y).abs() < tolerance && at.x.abs() != 180.0 {
                continue;
            }
        }
        kept.push(at);
    }
    LineString(kept)
}

/// The runs of a line's edges that touch the rectangle.
pub(crate) fn runs_within(line: &LineString, window: Rect) -> Vec<LineString> {
    let (mut runs, mut run) = (Vec::new(), Vec::new());
    for edge in line.lines() {
        if Rect::new(edge.start, edge.end).intersects(&window) {
            if run.is_empty() {
                run.push(edge.start);
            }
            run.push(edge.end);
        } else if !run.is_empty() {
            runs.push(LineString(std::mem::take(&mut run)));
        }
    }
    if !run.is_empty() {
        runs.push(LineString(run));
    }
    runs
}
