//! Seeded damage to a file of each format never causes a panic, or an error without its file.

mod exercise;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn samples() -> Vec<Vec<u8>> {
    let mut paths: Vec<_> = std::fs::read_dir("../../fixtures/inputs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

#[test]
fn the_undamaged_samples_are_read() {
    assert!(samples().len() > 5 && samples().iter().all(|sample| exercise::read_and_fit(sample)));
}

const SPLINTERS: [&str; 16] =
    ["", "\"", ",", ";", "\t", "\n", " ", "-", "0", "999999", "1e308", "é", "°", "\0", "#", "."];

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_samples_give_records_or_an_error(
        mut bytes in prop::sample::select(samples()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, prop::sample::select(&SPLINTERS[..])), 1..6),
    ) {
        for (place, length, splinter) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), splinter.bytes());
        }
        exercise::read_and_fit(&bytes);
    }
}
