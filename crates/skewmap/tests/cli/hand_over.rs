//! The specification and the peaks that `apply --psf` writes for PeakFQ.

use crate::support::{FIVE, Number, Scratch, repository, with_shared_data};

const REGIONAL: &str = "--regional-skew -0.2 --regional-mse 0.16";
const OPTIONS: [&str; 6] = [
    "",
    "--first-year 1955 --last-year 2005",
    "--keep dam-failure,regulated,urban --confidence 0.8",
    "--at-site b17b",
    "--at-site b17c --last-year 1990",
    "--at-site moments",
];

/// Returns the number of sites that were handed over.
fn assert_reads_back(scratch: &Scratch, inputs: &str, options: &str) -> usize {
    let periods = "--return-periods 100";
    let first = scratch
        .ok(&format!("apply {inputs} {REGIONAL} {options} {periods} --psf 'to fq/my run.psf'"))
        .rows();
    let again = scratch.ok(&format!("apply 'to fq/my run.psf' {periods}")).by_id();
    let mut handed = 0;
    for row in first.iter().filter(|row| !row["q100"].is_empty()) {
        let Some(found) = again.get(&row["id"].to_uppercase().replace(['H', 'Y', 'N', 'Z'], "_"))
        else {
            assert!(
                options.contains("moments") && row["flags"].contains("dry-years"),
                "{}",
                row["id"]
            );
            continue;
        };
        for column in ["q100", "q100_lower", "q100_upper"] {
            let ratio = found[column].number() / row[column].number();
            assert!(
                (ratio - 1.0).abs() < 1e-5,
                "{inputs} {options}: {column} of {}, by {ratio}",
                row["id"]
            );
        }
        handed += 1;
    }
    let text = scratch.text("to fq/my run.psf");
    assert!(text.contains("I ASCI my_run-peaks.wat"));
    for word in ["Station", "Analyze", "LOType", "BegYear", "EndYear", "GenSkew"] {
        assert_eq!(
            text.lines().filter(|line| line.trim().starts_with(word)).count(),
            handed,
            "{word}"
        );
    }
    assert_eq!(again.len(), handed);
    handed
}

#[test]
fn a_specification_read_back_alone_gives_the_same_floods() {
    let scratch = Scratch::new();
    scratch.shell(
        &format!("cp '{}'/gauges.* .", repository("fixtures/peakfq-reference").display()),
        0,
    );
    // Synthetic, with every code, and with more digits than a card holds.
    let mut table = "id,water_year,peak,codes\nshort,1990,5,\n".to_owned();
    for i in 0..60 {
        let flow = 100.0 * 1.07f64.powi(i * 23 % 60) + if i == 0 { 9e3 } else { 0.0 };
        let codes = [(0, "7"), (5, "3"), (13, "4"), (20, "8"), (30, "6"), (31, "C"), (40, "O")];
        let code = codes.iter().find(|(place, _)| *place == i).map_or("", |(_, code)| code);
        table += &format!("coded,{},{flow},{code}\n", if i == 0 { 1920 } else { 1950 + i });
    }
    scratch.write("coded.csv", table);
    for options in OPTIONS {
        for inputs in ["gauges.psf", "gauges.wat coded.csv"] {
            assert!(assert_reads_back(&scratch, inputs, options) > 15);
        }
    }
}

#[test]
fn so_do_those_of_real_gauges() {
    let Some(scratch) = with_shared_data() else { return };
    for options in OPTIONS {
        for inputs in [
            "data/peakfq/wymt_2022A.psf",
            "data/peakfq/b17c_examples.psf",
            "data/peakfq/b17b_examples.psf",
            "data/peakfq/michigan.wat",
        ] {
            assert!(assert_reads_back(&scratch, inputs, options) > 0);
        }
    }
    assert!(
        assert_reads_back(&scratch, "data/gulf/peaks.csv", "--keep regulated,dam-failure") > 800
    );
}

#[test]
fn a_given_specification_keeps_its_other_lines_and_their_ends() {
    let given = "I ASCI peaks.wat\r\n' A comment\r\nStation a\r\n  GenSkew 0.9\r\n  LoThresh 12\r\nStation b\r\n  SkewOpt Station\r\n  LOType NONE\r\n";
    let scratch = Scratch::with("in.psf", given);
    scratch.write("s.csv", FIVE);
    scratch.ok(&format!("apply s.csv in.psf {REGIONAL} --psf out.psf"));
    let skews = "     GenSkew -0.200000\n     SkewSE 0.400000\n";
    let expected = format!(
        "I ASCI peaks.wat\nO File out.PRT\nO Export out.EXP\n' A comment\nStation a\n  LoThresh 12\n     LOType FIXED\n     SkewOpt Weighted\n{skews}Station b\n  SkewOpt Station\n  LOType NONE\n{skews}"
    );
    assert_eq!(scratch.text("out.psf"), expected.replace('\n', "\r\n"));
    scratch.fails(
        &format!("apply s.csv in.psf {REGIONAL} --psf in.psf"),
        1,
        &["one of the inputs"],
    );
    assert_eq!(scratch.text("in.psf"), given);
}

#[test]
fn the_peak_file_takes_no_name_that_is_in_use_and_ids_are_made_to_fit() {
    let peaks = (0..20)
        .map(|i| format!("Río Blanco at the bridge,{},{}\n", 1980 + i, 100 + i * i % 17 * 30));
    let scratch = Scratch::with(
        "p.csv",
        format!("id,water_year,peak\nshort,1990,5\n{}", peaks.collect::<String>()),
    );
    scratch.write("a-peaks.wat", "mine");
    for _ in 0..2 {
        scratch
            .ok(&format!("apply p.csv {REGIONAL} --psf a.psf"))
            .says(&["1 site left out", "as R_O_BLA_CO_AT_T"]);
    }
    assert_eq!(scratch.text("a-peaks.wat"), "mine");
    assert_eq!(
        Vec::from_iter(scratch.snapshot(".").into_keys()),
        ["a-peaks-2.wat", "a-peaks.wat", "a.psf", "p.csv"]
    );
    assert_eq!(scratch.ok("apply a.psf").rows()[0]["years"], "20");
}

#[test]
fn ids_and_names_are_such_as_both_versions_of_peakfq_run() {
    let scratch = Scratch::with_cases("peakfq");
    scratch
        .ok(&format!("apply awkward-ids.csv {REGIONAL} --psf a.psf"))
        .says(&["Alder", "ALDER", "09NZ001"]);
    let cards = scratch.text("a-peaks.wat");
    assert!(!cards.contains('#'));
    for card in cards.lines() {
        let id = card[1..].split_whitespace().next().unwrap();
        assert!(!id.contains(|c: char| c.is_lowercase() || "HYNZ".contains(c)), "{card}");
    }
    assert_eq!(scratch.ok("apply a.psf").rows().len(), 2);
}
