//! Any bytes as an input file: every text format, with or without a layout, and then
//! the fits of whatever peaks come out.

#![no_main]

#[path = "../../crates/ingest/tests/robustness/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Workbooks are calamine's to parse. Its panics are caught, but libFuzzer aborts on them first.
    if !bytes.starts_with(b"PK") && !bytes.starts_with(&[0xD0, 0xCF]) {
        exercise::read_and_fit(bytes);
    }
});
