//! Known gauges, laid out in random ways, are read right or stop the reading.

mod trial;

use skewmap_ingest::{Layouts, NoGis, Options, Role, inspect, layouts_text};
use trial::{Case, Verdict};

const SEEDS: std::ops::Range<u64> = 0..600;

#[test]
fn none_is_misread_and_nine_in_ten_need_no_help() {
    let mut stops = Vec::new();
    for seed in SEEDS {
        let case = Case::new(seed);
        match case.read(&Options::default()) {
            Verdict::Right => {}
            Verdict::Stopped(message) => stops.push(format!("{seed}, {}: {message}", case.shape)),
            Verdict::Wrong(how) => panic!("seed {seed}: {how}\n{:.3000}", case.text),
        }
    }
    assert!(10 * stops.len() <= SEEDS.count(), "{}", stops.join("\n"));
}

#[test]
fn the_written_layout_reads_what_the_guess_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(Case::file_name());
    for seed in SEEDS {
        let case = Case::new(seed);
        std::fs::write(&path, &case.text).unwrap();
        let (readings, inputs) =
            inspect(std::slice::from_ref(&path), &Options::default(), &mut NoGis);
        let text = layouts_text(&readings);
        let layouts = Some(Layouts::parse("layout.toml", text.clone()).unwrap());
        match case.read(&Options { layouts, ..Options::default() }) {
            Verdict::Right => {}
            Verdict::Stopped(message) => assert!(inputs.is_err(), "seed {seed}: {message}\n{text}"),
            Verdict::Wrong(how) => panic!("seed {seed}: {how}\n{text}"),
        }
    }
}

#[test]
fn one_of_the_columns_that_a_stop_advises_gives_the_right_records() {
    let mut followed = 0;
    for seed in SEEDS {
        let case = Case::new(seed);
        let Verdict::Stopped(message) = case.read(&Options::default()) else { continue };
        let gives_right = |advice: &str| {
            let header = advice.split('"').next().unwrap().to_owned();
            let options = Options { columns: vec![(Role::Peak, header)], ..Options::default() };
            matches!(case.read(&options), Verdict::Right)
        };
        if let Some((_, advice)) = message.split_once("--peak-column \"") {
            assert!(advice.split("--peak-column \"").any(gives_right), "seed {seed}: {message}");
            followed += 1;
        }
    }
    assert!(followed > 0);
}
