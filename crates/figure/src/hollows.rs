//! Finds the closed lines that have lower ground inside.

use geo::winding_order::{Winding, WindingOrder};
use geo::{Area, Contains, Coord, InteriorPoint, LineString, MultiPolygon, Polygon};
use skewmap_isolines::{Domain, Isoline, Raster};

/// Of traced lines, which have higher values on their left.
pub(crate) fn of_traced(lines: &[Isoline]) -> Vec<LineString> {
    let rings = lines.iter().map(|isoline| &isoline.line).filter(|line| line.is_closed());
    rings.filter(|ring| ring.winding_order() == Some(WindingOrder::Clockwise)).cloned().collect()
}

/// Of lines that may run either way. The next ring inside says which way the ground falls. Where there
/// is none, the next ring around it does, and else the computed `surface`.
pub(crate) fn of_edited(lines: &[Isoline], surface: &[&Raster]) -> Vec<LineString> {
    let mut rings = Vec::new();
    for Isoline { level, line, .. } in
        lines.iter().filter(|own| own.line.is_closed() && own.line.0.len() > 3)
    {
        rings.push((*level, Polygon::new(line.clone(), Vec::new())));
    }
    rings.sort_by(|a, b| b.1.unsigned_area().total_cmp(&a.1.unsigned_area()));
    let mut hollows: Vec<LineString> = Vec::new();
    let mut are_hollows: Vec<bool> = Vec::new();
    for (place, (level, ring)) in rings.iter().enumerate() {
        let start = ring.exterior()[0];
        let around = (0..place).rfind(|&other| rings[other].1.contains(&start));
        let within =
            rings[place + 1..].iter().find(|(_, other)| ring.contains(&other.exterior()[0]));
        let within = within.filter(|(inner, _)| inner != level);
        let is_hollow = match (around, within) {
            // A ring within one of its own level turns the other way, as a crater does.
            (Some(other), _) if rings[other].0 == *level => !are_hollows[other],
            (_, Some((inner, _))) => inner < level,
            (Some(other), None) => *level < rings[other].0,
            (None, None) => is_lower_inside(ring, *level, surface),
        };
        are_hollows.push(is_hollow);
        if is_hollow {
            hollows.push(ring.exterior().clone_to_winding_order(WindingOrder::Clockwise));
        }
    }
    hollows
}

/// A ring that was drawn at a lower level than the surface has there is a hollow too.
fn is_lower_inside(ring: &Polygon, level: f64, surface: &[&Raster]) -> bool {
    let value_at = |at: Coord| {
        surface.iter().find_map(|raster| {
            let [west, width, _, north, _, height] = raster.geotransform();
            let (col, row) = ((at.x - west) / width, (at.y - north) / height);
            raster
                .get(col as usize, row as usize)
                .filter(|_| col >= 0.0 && row >= 0.0)
                .map(f64::from)
        })
    };
    let along: Vec<f64> = ring.exterior().coords().filter_map(|&at| value_at(at)).collect();
    let edge = along.iter().sum::<f64>() / along.len() as f64;
    let inside = ring.interior_point().and_then(|at| value_at(at.0));
    inside.is_some_and(|inside| (inside - edge) + (level - edge) < 0.0)
}

/// The stretches of rings that lie on `land`, running as they did.
pub(crate) fn on_land(rings: Vec<LineString>, land: &MultiPolygon) -> Vec<LineString> {
    let land = Domain::new(land.clone());
    let mut stretches = Vec::new();
    for ring in rings {
        let runs = ring.0.split(|&at| !land.contains(at)).filter(|run| run.len() > 1);
        stretches.extend(runs.map(|run| LineString(run.to_vec())));
    }
    stretches
}

#[cfg(test)]
mod tests {
    use geo::Rect;
    use skewmap_isolines::isoline;

    use super::*;

    #[test]
    fn a_crater_within_a_hill_is_a_hollow_whichever_way_its_lines_run() {
        let square = |level: f64, half: f64| {
            isoline(level, Rect::new((-half, -half), (half, half)).to_polygon().into_inner().0)
        };
        let mut lines = [square(1.0, 9.0), square(2.0, 7.0), square(2.0, 5.0), square(1.0, 3.0)];
        for _ in 0..2 {
            let hollows = of_edited(&lines, &[]);
            assert_eq!(Vec::from_iter(hollows.iter().map(|ring| ring[0].x.abs())), [5.0, 3.0]);
            assert!(hollows.iter().all(Winding::is_cw));
            lines.iter_mut().for_each(|own| own.line.0.reverse());
        }
    }
}
