//! Reads known gauges that are laid out in many random ways, and counts the outcomes.
//!
//! Arguments: the number of files, or the first and the last seed. Misreadings and the first stops
//! go to standard error, and the file too if there is one seed.

#[path = "../tests/generated/trial.rs"]
mod trial;

use std::collections::BTreeMap;

use rayon::prelude::*;
use trial::{Case, Verdict};

fn main() -> std::process::ExitCode {
    let numbers: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let seeds = match numbers[..] {
        [count] => 0..count,
        [first, last] => first..last + 1,
        _ => 0..20_000,
    };
    if seeds.end == seeds.start + 1 {
        eprintln!("{}", Case::new(seeds.start).text);
    }
    let read = |seed| {
        let case = Case::new(seed);
        (seed, case.shape, case.read(&skewmap_ingest::Options::default()))
    };
    let mut counts: BTreeMap<&str, [usize; 3]> = BTreeMap::new();
    let mut all = [0; 3];
    for (seed, shape, verdict) in seeds.into_par_iter().map(read).collect::<Vec<_>>() {
        let (outcome, message) = match verdict {
            Verdict::Right => (0, None),
            Verdict::Stopped(message) => (1, Some(message).filter(|_| all[1] < 200)),
            Verdict::Wrong(how) => (2, Some(format!("WRONG: {how}"))),
        };
        if let Some(message) = message {
            eprintln!("{seed}, {shape}: {message:.300}");
        }
        counts.entry(shape).or_default()[outcome] += 1;
        all[outcome] += 1;
    }
    println!("| Shape | Read unaided | Stopped | Wrong |\n|---|---|---|---|");
    for (shape, [right, stopped, wrong]) in counts.into_iter().chain([("All", all)]) {
        println!("| {shape} | {right} | {stopped} | {wrong} |");
    }
    u8::from(all[2] > 0).into()
}
