//! Times one kernel in memory, for `bench/run.py`, and prints its best time in seconds.
//!
//! Arguments: a task, an input, a file for the result, and the task's own numbers.

use std::error::Error;
use std::time::Instant;

use geo::{BoundingRect, LineString};
use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_isolines::Levels;
use skewmap_surface::{
    Featureless, Grid, Idw, Lambda, Neighbourhood, Samples, Space, Spline, Surface, rasterise,
};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The last result of up to three runs; a slow kernel runs once.
fn timed<T>(work: impl Fn() -> T) -> T {
    let (mut best, mut runs) = (f64::INFINITY, 0);
    loop {
        let start = Instant::now();
        let result = work();
        (best, runs) = (best.min(start.elapsed().as_secs_f64()), runs + 1);
        if runs == 3 || best > 3.0 {
            println!("{best}");
            return result;
        }
    }
}

/// Columns x and y in metres, or lon and lat; then value and weight.
fn stations(path: &str) -> Result<Samples> {
    let mut table = csv::Reader::from_path(path)?;
    let space = if &table.headers()?[0] == "lon" {
        Space::Sphere
    } else {
        Space::Plane { km_per_unit: 0.001 }
    };
    let rows = table.deserialize().collect::<std::result::Result<Vec<[f64; 4]>, _>>()?;
    let column = |number: usize| rows.iter().map(|row| row[number]).collect();
    Ok(Samples::new(
        space,
        rows.iter().map(|row| (row[0], row[1]).into()).collect(),
        column(2),
        column(3),
    ))
}

/// The drivers' square of 1,000 km, or the stations' own square of degrees.
fn grid(samples: &Samples, side: f64) -> Grid {
    let span = LineString(samples.points.clone())
        .bounding_rect()
        .filter(|_| samples.space == Space::Sphere);
    let (west, north, width) =
        span.map_or((0.0, 1e6, 1e6), |span| (span.min().x, span.max().y, span.width()));
    Grid::square(west, north, width / side, side as usize, side as usize)
}

fn fill(surface: &dyn Surface, grid: &Grid) -> Vec<f32> {
    rasterise(&grid.whole(), |tile| surface.fill(tile, &Featureless))
}

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [task, input, output, numbers @ ..] = &arguments[..] else {
        println!("Run `make bench`, which calls this with its inputs.");
        return Ok(());
    };
    let numbers = numbers
        .iter()
        .map(|number| number.parse())
        .collect::<std::result::Result<Vec<f64>, _>>()?;
    let values = match (task.as_str(), &numbers[..]) {
        ("idw", &[side, count, power]) => {
            let samples = stations(input)?;
            let rule = Neighbourhood { count: Some(count as usize), radius_km: None };
            timed(|| fill(&Idw::new(samples.clone(), rule, power), &grid(&samples, side)))
        }
        ("spline-fit", []) => {
            let samples = stations(input)?;
            let spline = timed(|| Spline::fit(samples.clone(), Lambda::Gcv))?;
            vec![spline.lambda() as f32, spline.degrees_of_freedom() as f32]
        }
        // With no knots, the spline is exact however many stations there are.
        ("spline-grid", &[side, lambda, knots]) => {
            let samples = stations(input)?;
            let grid = grid(&samples, side);
            let spline = Spline::fit_with_knots(
                samples,
                Lambda::Fixed(lambda),
                (knots > 0.0).then_some(knots as usize),
            )?;
            timed(|| fill(&spline, &grid))
        }
        ("trace", &[interval]) => {
            let raster = RasterFile::read(input.as_ref(), RasterOptions::default())?.raster;
            let lines = timed(|| raster.isolines(&Levels::every(interval)))?;
            vec![lines.iter().map(|isoline| isoline.line.0.len()).sum::<usize>() as f32]
        }
        _ => return Err(format!("{task} with {} numbers is not a task", numbers.len()).into()),
    };
    Ok(std::fs::write(
        output,
        values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<u8>>(),
    )?)
}
