//! A station's block of a specification: the lines that make PeakFQ analyse it as skewmap did.

use std::ops::RangeInclusive;

use skewmap_hydro::{
    AtSite, Basis, Codes, FlowInterval, LowOutlierTest, Screened, SkewOption, Specification,
    Threshold, WeightOption, thresholds,
};

use super::cards::{card_suffices, codes_for};
use super::station::PsfStation;
use crate::cells::codes;
use crate::usgs::psf::{MOMENTS_NOTE, keyword};

const INDENT: &str = "     ";
/// Starts a comment that is written anew each time.
const REMARK: &str = "'skewmap says: ";

/// The lines under a `Station` line.
struct Block(Vec<String>);

/// The `given` lines, changed only where they would make another analysis.
pub(super) fn lines(station: &PsfStation, given: Vec<String>) -> Vec<String> {
    let (mut block, specification) = (Block(given), &station.specification);
    let mut ending = Vec::new();
    while block.0.last().is_some_and(|line| line.trim().is_empty()) {
        ending.extend(block.0.pop());
    }
    if let Some(peaks) = station.peaks {
        block.set_method(peaks.method);
        block.set_years(peaks, specification);
        block.add_peaks(peaks);
        match peaks.method {
            AtSite::B17c => block.set_for_17c(peaks, specification),
            AtSite::B17b => block.set_for_17b(peaks, specification),
            AtSite::Moments => block.set_for_moments(peaks),
        }
    } else if !block.has("LOType") {
        block.add(if specification.low_threshold.is_some() {
            "LOType FIXED"
        } else {
            "LOType MGBT"
        });
    }
    block.set(
        "SkewOpt",
        match specification.skew_option.unwrap_or(SkewOption::Weighted) {
            SkewOption::Station => "Station",
            SkewOption::Weighted => "Weighted",
            SkewOption::Regional => "Regional",
        },
    );
    if let Some(regional) = station.regional {
        // With `UseSkewMap`, PeakFQ would put its national map in place of GenSkew.
        block.remove("UseSkewMap");
        block.set("GenSkew", format!("{:.6}", regional.skew));
        block.set("SkewSE", format!("{:.6}", regional.mse.sqrt()));
    }
    block.0.retain(|line| !line.trim().starts_with(REMARK));
    for remark in &station.remarks {
        block.add(format!("{REMARK}{}", remark.replace(char::is_control, " ")));
    }
    [block.0, ending].concat()
}

fn comment_on(basis: Basis) -> &'static str {
    match basis {
        Basis::Record | Basis::Assumed => "default",
        Basis::HighestSince => "highest since",
        Basis::HistoricPeriod => "historic period",
        Basis::Specification | Basis::Added => "given",
    }
}

fn flow_text(flow: f64) -> String {
    if flow.is_finite() { flow.to_string() } else { "1E+20".to_owned() }
}

fn is_line_of(word: &str, line: &str) -> bool {
    keyword(line).0.eq_ignore_ascii_case(word)
}

impl Block {
    fn has(&self, word: &str) -> bool {
        self.0.iter().any(|line| is_line_of(word, line))
    }

    fn add(&mut self, line: impl AsRef<str>) {
        self.0.push(format!("{INDENT}{}", line.as_ref()));
    }

    fn remove(&mut self, word: &str) {
        self.0.retain(|line| !is_line_of(word, line));
    }

    /// A line that already says so keeps its place.
    fn set(&mut self, word: &str, value: impl ToString) {
        let wanted = format!("{word} {}", value.to_string());
        self.0.retain(|line| !is_line_of(word, line) || line.trim() == wanted);
        if !self.has(word) {
            self.add(wanted);
        }
    }

    fn set_method(&mut self, method: AtSite) {
        // `Analyze` resets `LOType`, so it comes first.
        self.0.retain(|line| !is_line_of("Analyze", line) && line.trim() != MOMENTS_NOTE);
        self.0.insert(
            0,
            format!("{INDENT}Analyze {}", if method == AtSite::B17c { "EMA" } else { "B17B" }),
        );
    }

    fn set_years(&mut self, peaks: &Screened, specification: &Specification) {
        let mut years: Vec<i32> = peaks.counted().iter().map(|peak| peak.year).collect();
        let is_17c = peaks.method == AtSite::B17c;
        let mut runs = if is_17c { thresholds(peaks, specification) } else { Vec::new() };
        for Threshold { perception, basis } in &runs {
            if *basis == Basis::Specification || perception.lower.is_finite() {
                years.extend([*perception.years.start(), *perception.years.end()]);
            }
        }
        let Some((&first, &last)) = years.iter().min().zip(years.iter().max()) else { return };
        self.set("BegYear", first);
        self.set("EndYear", last);
        self.0 = self.0.iter().filter_map(|line| line_within(line, &(first..=last))).collect();
        if is_17c {
            runs.retain(|run| run.basis != Basis::Specification);
            self.add_thresholds(first..=last, &runs, specification);
        }
    }

    /// Version 8 wants a threshold for every year, so any that has none is written as missing.
    fn add_thresholds(
        &mut self,
        years: RangeInclusive<i32>,
        runs: &[Threshold],
        specification: &Specification,
    ) {
        let mut by_year = Vec::new();
        for year in years {
            match runs.iter().find(|run| run.perception.years.contains(&year)) {
                Some(Threshold { perception, basis }) => {
                    by_year.push((year, (perception.lower, perception.upper, comment_on(*basis))));
                }
                None if runs.is_empty() || specification.perception_in(year).is_some() => {}
                None => by_year.push((year, (f64::INFINITY, f64::INFINITY, "default"))),
            }
        }
        for run in by_year.chunk_by(|a, b| a.0 + 1 == b.0 && a.1 == b.1) {
            let (from, (lower, upper, comment)) = run[0];
            let to = run[run.len() - 1].0;
            let flows = format!("{} {}", flow_text(lower), flow_text(upper));
            self.add(format!("PCPT_Thresh {from} {to} {flows} {comment}"));
        }
    }

    /// Those of options, in place of any line for their years.
    fn add_intervals(&mut self, peaks: &Screened, specification: &Specification) {
        let intervals = specification.intervals.iter().filter(|interval| interval.is_added);
        for FlowInterval { year, lower, upper, .. } in intervals {
            if peaks.years.contains(year) {
                self.remove_of_year("Interval", *year);
                self.add(format!("Interval {year} {lower} {} given", flow_text(*upper)));
            }
        }
    }

    fn remove_of_year(&mut self, word: &str, year: i32) {
        let year = year.to_string();
        self.0.retain(|line| {
            !is_line_of(word, line) || line.split_whitespace().nth(1) != Some(&year)
        });
    }

    fn add_peaks(&mut self, peaks: &Screened) {
        for peak in peaks.kept.iter().filter(|peak| !card_suffices(peak)) {
            let codes = codes_for(peak, peaks.method).without(
                Codes::DAM_FAILURE
                    | Codes::REGULATED
                    | Codes::URBAN
                    | Codes::MAYBE_REGULATED
                    | Codes::DAILY_MEAN,
            );
            let written = codes::written(codes);
            let code = if written == "7" { "H" } else { &written };
            let year = peak.year;
            self.remove_of_year("Peak", year);
            self.add(format!("Peak {year} {} {code}", peak.flow.unwrap_or(0.0)).trim_end());
        }
        if peaks.counted().iter().any(|peak| peak.codes.has(Codes::REGULATED | Codes::URBAN)) {
            self.set("Urb/Reg", "Yes");
        }
    }

    fn set_for_17c(&mut self, peaks: &Screened, specification: &Specification) {
        self.add_intervals(peaks, specification);
        // Version 7 does not itself turn codes 4 and 8 into intervals.
        for peak in &peaks.kept {
            let Some((lower, upper)) = peak.limits() else { continue };
            if lower < upper && specification.intervals.iter().all(|given| given.year != peak.year)
            {
                self.add(format!("Interval {} {lower} {} default", peak.year, flow_text(upper)));
            }
        }
        self.set(
            "LOType",
            match (specification.low_test, specification.low_threshold) {
                (Some(LowOutlierTest::Single), _) => "GBT",
                (Some(LowOutlierTest::Off), _) => "NONE",
                (None | Some(LowOutlierTest::Fixed), Some(_)) => "FIXED",
                _ => "MGBT",
            },
        );
        self.set_flow("LoThresh", specification.low_threshold);
        match specification.weight_option {
            WeightOption::Determinant => {}
            WeightOption::Inverse => self.set("WeightOpt", "INV"),
            WeightOption::EffectiveLength => self.set("WeightOpt", "ERL"),
        }
    }

    fn set_for_17b(&mut self, peaks: &Screened, specification: &Specification) {
        self.set("HistPeriod", peaks.historic_period);
        self.set("LOType", if specification.low_threshold.is_some() { "FIXED" } else { "GBT" });
        self.set_flow("LoThresh", specification.low_threshold);
        self.set_flow("GageBase", specification.gauge_base);
        // An I card's H keeps small historic peaks, which only a lower threshold can do here.
        let historic = peaks.kept.iter().filter(|peak| peak.codes.has(Codes::HISTORIC));
        let just_below = historic.filter_map(|peak| Some(peak.flow? - 0.5));
        self.set_flow(
            "HiThresh",
            specification.high_threshold.map(|high| just_below.fold(high, f64::min)),
        );
    }

    /// Bulletin 17B with no outliers and no history is plain moments, but for its way with zeros.
    fn set_for_moments(&mut self, peaks: &Screened) {
        self.remove("GageBase");
        self.remove("HiThresh");
        self.set("HistPeriod", 0);
        self.set("LOType", "FIXED");
        self.set_flow("LoThresh", peaks.systematic().map(|(_, flow)| flow / 2.0).reduce(f64::min));
        if peaks.dry_years() > 0 {
            self.add(MOMENTS_NOTE);
        }
    }

    fn set_flow(&mut self, word: &str, flow: Option<f64>) {
        if let Some(flow) = flow {
            self.set(word, flow);
        }
    }
}

fn clipped(years: &RangeInclusive<i32>, within: &RangeInclusive<i32>) -> Option<[i32; 2]> {
    let (first, last) = (*years.start().max(within.start()), *years.end().min(within.end()));
    (first <= last).then_some([first, last])
}

/// A threshold is cut to the years, and a line about other years is dropped.
fn line_within(line: &str, years: &RangeInclusive<i32>) -> Option<String> {
    let words: Vec<&str> = line.split_whitespace().collect();
    let year = |place: usize| words.get(place)?.parse().ok().map(|year: f64| year as i32);
    match (keyword(line).0.as_str(), year(1), year(2)) {
        ("pcpt_thresh", Some(first), Some(last)) => {
            let [from, to] = clipped(&(first..=last), years)?;
            if [from, to] != [first, last] {
                return Some(format!("{INDENT}PCPT_Thresh {from} {to} {}", words[3..].join(" ")));
            }
        }
        ("interval" | "peak", Some(year), _) if !years.contains(&year) => return None,
        _ => {}
    }
    Some(line.to_owned())
}
