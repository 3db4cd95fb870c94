//! Made-up gauges in the open Atlantic, where nobody can take them for real ones.

use geo::Coord;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use skewmap_hydro::Moments;
use skewmap_study::{Correlation, simulate_peaks};
use skewmap_surface::Space;
use skewmap_text::significant;

const GAUGES: usize = 120;
const SOUTH_WEST: Coord = Coord { x: -46.0, y: 30.0 };
const STORMS: Correlation = Correlation { a: 0.1, b: -0.2, c: -0.012 };
const SEED: u64 = 2026;

pub(crate) struct MadeUpGauge {
    /// In degrees from the region's corner.
    east: f64,
    north: f64,
    area_km2: f64,
    skew: f64,
    /// About 1,000.
    peaks: Vec<(i32, f64)>,
}

pub(crate) fn gauges() -> Vec<MadeUpGauge> {
    let mut rng = ChaCha8Rng::seed_from_u64(SEED);
    let mut gauges = Vec::new();
    let mut to_simulate = Vec::new();
    for _ in 0..GAUGES {
        let east = f64::from(rng.random_range(0..8000)) / 1000.0;
        let north = f64::from(rng.random_range(0..6000)) / 1000.0;
        let skew = 0.5 * ((east - 4.0) / 2.5).sin() + 0.25 * (north / 1.2).cos();
        let area_km2 = 10f64.powf(rng.random_range(1.0..3.5));
        let last = 2024 - rng.random_range(0..3) * rng.random_range(0..10);
        let years = (last - rng.random_range(14..90)..=last).collect();
        to_simulate.push((SOUTH_WEST + Coord { x: east, y: north }, skew, years));
        gauges.push(MadeUpGauge { east, north, area_km2, skew, peaks: Vec::new() });
    }
    let records = simulate_peaks(Space::Sphere, &to_simulate, STORMS, SEED);
    for (gauge, peaks) in gauges.iter_mut().zip(records) {
        gauge.peaks = peaks;
    }
    gauges
}

/// The cells of `id,name,lon,lat,area_km2,region`.
fn cells(number: usize, gauge: &MadeUpGauge) -> String {
    let MadeUpGauge { east, north, area_km2, .. } = *gauge;
    let Coord { x, y } = SOUTH_WEST + Coord { x: east, y: north };
    let region = if east < 4.0 { "West" } else { "East" };
    format!("S{number:03},Synthetic gauge {number},{x:.3},{y:.3},{area_km2:.0},{region}")
}

/// The tables of stations and of peaks, in which only the skew differs.
pub(crate) fn of_one_size(gauges: &[MadeUpGauge]) -> (String, String) {
    let mut stations = String::from("id,name,lon,lat,area_km2,region,true_skew\n");
    let mut peaks = String::from("id,water_year,peak\n");
    for (number, gauge) in (1..).zip(gauges) {
        stations += &format!("{},{:.3}\n", cells(number, gauge), gauge.skew);
        for (year, flow) in &gauge.peaks {
            peaks += &format!("S{number:03},{year},{flow:.0}\n");
        }
    }
    (stations, peaks)
}

/// The same, with floods whose size follows area and place, as `rivers/README.md` has it.
pub(crate) fn as_rivers(gauges: &[MadeUpGauge]) -> (String, String) {
    let mut rng = ChaCha8Rng::seed_from_u64(SEED + 1);
    let mut stations = String::from("id,name,lon,lat,area_km2,region,true_q100\n");
    let mut peaks = String::from("id,water_year,peak_m3s\n");
    for (number, gauge) in (1..).zip(gauges) {
        let of_place = 0.25 * (gauge.east / 1.5).sin() * (gauge.north / 2.0).cos();
        let mean = 0.75 * gauge.area_km2.log10() + of_place + rng.random_range(-0.15..0.15);
        let flood = Moments { mean, sd: 0.25, skew: gauge.skew }.flood(100.0);
        stations += &format!("{},{}\n", cells(number, gauge), significant(flood, 4));
        for (year, flow) in &gauge.peaks {
            let flow = significant(10f64.powf(mean) * flow / 1000.0, 3);
            peaks += &format!("S{number:03},{year},{flow}\n");
        }
    }
    (stations, peaks)
}
