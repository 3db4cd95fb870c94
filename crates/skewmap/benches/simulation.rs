//! The true errors of the methods, in simulations on the Gulf gauges.
//!
//! Arguments: the folder of those gauges, the trials of each truth, and the studies of pure noise.

#[path = "../tests/cli/simulated.rs"]
mod simulated;

use simulated::{Geometry, METHODS, TRUTHS};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [folder, trials, studies] = &arguments[..] else {
        println!("Run `make bench`, which calls this with its inputs.");
        return Ok(());
    };
    let geometry = Geometry::read(folder.as_ref(), 1);
    println!("| Truth | {} | Cover of 90% intervals |", METHODS.map(|(name, ..)| name).join(" | "));
    println!("|---|{}---|", "---|".repeat(METHODS.len()));
    for truth in TRUTHS {
        let (errors, cover) = geometry.true_errors(truth, trials.parse()?);
        println!(
            "| {} | {} | {:.1}% |",
            truth.0,
            errors.map(|error| format!("{error:.4}")).join(" | "),
            100.0 * cover
        );
    }
    let adopted: Vec<_> =
        (0..studies.parse()?).map(|seed| geometry.adopted(TRUTHS[0], seed)).collect();
    let detailed: Vec<&String> =
        adopted.iter().filter(|(_, is_constant)| !is_constant).map(|(name, _)| name).collect();
    println!(
        "\nOf {studies} studies of pure noise, {} adopted more than a constant {detailed:?}",
        detailed.len()
    );
    Ok(())
}
