//! Grids synthetic points in memory, without GDAL: `cargo run -p skewmap-grid --example grid_points`.

use skewmap_grid::geo::{Euclidean, Length as _};
use skewmap_grid::{Error, Grid, InverseDistance, Kriging, Length, Levels, Points, Spline};

fn main() -> Result<(), Error> {
    // A round hill, measured at 200 places on a spiral. Coordinates are in km.
    let mut places = Vec::new();
    let mut heights = Vec::new();
    for step in 0..200 {
        let (radius, angle) = (4.0 * f64::from(step).sqrt(), 2.4 * f64::from(step));
        places.push((radius * angle.cos(), radius * angle.sin()));
        heights.push(100.0 * (-(radius / 30.0).powi(2)).exp());
    }
    let points = Points::projected(places, heights, Length::km(1.0))?;
    let grid = Grid::covering(&points, Length::metres(500.0))?;

    println!("The true line at half height is a circle of 156.9 km.");
    for (name, model) in [
        ("Inverse distance", InverseDistance::new().neighbours(8).power(2.0).fit(&points)?),
        ("Spline", Spline::new().fit(&points)?),
        ("Kriging", Kriging::new().fit(&points)?),
    ] {
        let error = model.leave_one_out().mean_square_error().unwrap_or(f64::NAN);
        let lines = model.grid(&grid)?.isolines(&Levels::Listed(vec![50.0]))?;
        let length: f64 = lines.iter().map(|isoline| Euclidean.length(&isoline.line)).sum();
        println!("{name}: {length:.1} km, with a leave-one-out RMSE of {:.2}", error.sqrt());
    }
    Ok(())
}
