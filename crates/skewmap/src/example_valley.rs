//! The example's terrain: a made-up valley, among its made-up gauges in the Atlantic.

use std::fmt::Write;

const CELLS: u32 = 150;
/// Three seconds of arc.
const CELL_DEGREES: f64 = 1.0 / 1200.0;
const WEST: f64 = -42.1;
const SOUTH: f64 = 33.0;

pub(crate) const GAUGES: &str = "id,name,lon,lat,area_km2
V1,Synthetic river at its mouth,-42.0352,33.0068,91
V2,Synthetic river in its middle,-42.0415,33.0601,32
V3,Synthetic creek,-42.0514,33.0459,8.9
";

/// An ASCII grid of whole metres, in longitude and latitude.
pub(crate) fn model() -> String {
    let mut text = format!(
        "ncols {CELLS}\nnrows {CELLS}\nxllcorner {WEST}\nyllcorner {SOUTH}\ncellsize {CELL_DEGREES}\n"
    );
    let share = |step: u32| (f64::from(step) + 0.5) / f64::from(CELLS);
    for row in (0..CELLS).rev() {
        for col in 0..CELLS {
            let _ = write!(text, " {:.0}", height(share(col), share(row)));
        }
        text.push('\n');
    }
    text
}

/// In metres, at shares of the model's width and height. A river winds south with creeks on both sides,
/// within a ridge that is open only at its mouth.
fn height(east: f64, north: f64) -> f64 {
    let across = east - 0.5 - 0.04 * (11.0 * north).sin();
    let creeks = (13.0 * (north - 0.6 * across.abs()) + across.signum()).sin().abs();
    let inside = 100.0 + 250.0 * north + across.abs() * (700.0 + 500.0 * creeks);
    let from_middle = ((east - 0.5) / 0.42).hypot((north - 0.45) / 0.47);
    inside - 4000.0 * (from_middle - 1.0).max(0.0)
}
