//! How near unaided kriging comes to the true model, and how often stated errors hold.

#[path = "../tests/fields/mod.rs"]
mod fields;

use fields::{Field, inverse_distance, kriging};
use skewmap_grid::VariogramShape::{Exponential, Gaussian, Matern, Spherical};

fn main() {
    println!(
        "| RMSE over the true model's | Round | 2 to 1 | 4 to 1 | 8 to 1 |\n|---|---|---|---|---|"
    );
    for shape in [Exponential, Spherical, Matern, Gaussian] {
        let ratios = [1.0, 2.0, 4.0, 8.0].map(|ratio| {
            format!("{:.3}", Field { ratio, ..Field::new(shape, 4.0) }.error_ratio(20))
        });
        println!("| {shape:?} | {} |", ratios.join(" | "));
    }
    println!(
        "\n| Nuggets | Kriging: west | East | Inverse distance: west | East | Uneven, of 40 |"
    );
    println!("|---|---|---|---|---|---|");
    for nuggets in [[0.3, 0.3], [0.1, 0.4], [0.1, 0.9], [0.1, 1.6]] {
        let field = Field { nuggets, ..Field::new(Matern, 4.4) };
        let covers = [field.cover(kriging, 40), field.cover(inverse_distance, 40)];
        let cells: Vec<String> =
            covers.as_flattened().iter().map(|share| format!("{:.1}%", 100.0 * share)).collect();
        println!("| {nuggets:?} | {} | {} |", cells.join(" | "), field.patchy(40));
    }
}
