//! Times the reading of one table, and prints the seconds.
//!
//! Arguments: the file, and for a table of points the columns of its values and its weights.

use std::time::Instant;

use skewmap_ingest::{NoGis, Options, Role, read};

fn main() -> Result<(), skewmap_ingest::Error> {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let Some(file) = arguments.next() else {
        println!("Run `make bench`, which calls this with its inputs.");
        return Ok(());
    };
    let columns = [Role::Value, Role::Weight].into_iter().zip(arguments).collect();
    let options = Options { columns, skips_other_columns: true, ..Options::default() };
    let start = Instant::now();
    let inputs = read(&[file.into()], &options, &mut NoGis)?;
    println!("{:.3} {}", start.elapsed().as_secs_f64(), inputs.stations.len());
    Ok(())
}
