//! Maps the Dez basin through the library: `cargo run --example map_dez`.

use skewmap::Job;

fn main() -> Result<(), skewmap::Error> {
    let dez = Job::new(["examples/dez.csv"]);
    let summary = dez.clone().option("method", "idw").option("cell", "1km").map("out/dez")?;
    println!("{} stations, MPRESS {:?}", summary.stations_used, summary.mpress);

    print!("{}", dez.option("map", "out/dez").apply()?);
    Ok(())
}
