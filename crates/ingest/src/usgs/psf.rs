//! PeakFQ specification files.

use std::path::Path;

use skewmap_hydro::{
    AtSite, Codes, FlowInterval, LowOutlierTest, Peak, Perception, SkewOption, Specification,
    WeightOption,
};

use crate::cells::codes;
use crate::error::quoted;
use crate::inventory::{Inventory, Reference};
use crate::{Error, LonLat, Origin, Station};

/// PeakFQ writes infinity as 1E+20.
const INFINITE_FROM: f64 = 1e18;
/// To PeakFQ a comment. It keeps a block's method for skewmap, where PeakFQ has no equivalent.
pub(crate) const MOMENTS_NOTE: &str = "'skewmap: --at-site moments";
/// Keywords that steer only PeakFQ's own output or its national map.
const WITHOUT_EFFECT: [&str; 9] = [
    "useskewmap",
    "verbose",
    "update",
    "plot",
    "plotname",
    "all",
    "csvformat",
    "stationname",
    "comment",
];

/// A line's first word in lower case, and the rest.
pub(crate) fn keyword(line: &str) -> (String, &str) {
    let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
    (word.to_lowercase(), rest.trim())
}

pub(crate) fn recognises(text: &str) -> bool {
    let mut keywords = text
        .lines()
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('\''))
        .map(keyword);
    match keywords.next() {
        Some((word, rest)) if word == "i" || word == "o" => {
            !rest.contains([',', '\t']) || rest.to_lowercase().starts_with("asci")
        }
        Some((word, _)) if word == "verbose" || word == "update" => true,
        Some((word, rest)) if word == "station" && !rest.contains([' ', ',', ';', '\t']) => {
            let known = [
                "analyze",
                "genskew",
                "skewse",
                "skewopt",
                "lotype",
                "pcpt_thresh",
                "histperiod",
                "lothresh",
                "urb/reg",
                "begyear",
            ];
            keywords.take(20).any(|(word, _)| known.contains(&word.as_str()))
        }
        _ => false,
    }
}

pub(crate) fn read(path: &Path, text: String, inventory: &mut Inventory) -> Result<(), Error> {
    let mut blocks: Vec<Block> = Vec::new();
    // Settings before the first station hold for all.
    let mut defaults = Block::default();
    defaults.specification.span_is_historic = true;
    defaults.specification.is_from_file = true;
    let mut files = Vec::new();
    let mut confidence = None;
    let mut plotting_constant = 0.0;
    for (origin, line) in super::numbered_lines(&path.display().to_string(), &text) {
        let (word, rest) = keyword(line);
        let block = blocks.last_mut().unwrap_or(&mut defaults);
        let line = Line {
            origin,
            text: line.trim(),
            values: rest.split([' ', '\t', ',']).filter(|value| !value.is_empty()).collect(),
        };
        match word.as_str() {
            "'no" if rest.to_lowercase().starts_with("historic") => {
                block.specification.drop_historic = true
            }
            _ if line.text == MOMENTS_NOTE => block.specification.method = Some(AtSite::Moments),
            "o" => {
                let value =
                    |place: usize| line.values.get(place).and_then(|text| super::number(text));
                let words = rest.to_lowercase();
                if words.starts_with("confinterval") {
                    confidence = value(1).filter(|level| (0.5..1.0).contains(level));
                } else if words.starts_with("plot position") {
                    plotting_constant = value(2).filter(|a| (0.0..=0.5).contains(a)).unwrap_or(0.0);
                }
            }
            "i" => files.push((line.origin.clone(), keyword(rest).1.to_owned())),
            "station" => {
                let id = line.values.first().ok_or_else(|| line.fault("a station id"))?;
                blocks.push(Block {
                    station: Station::new(id, line.origin.clone()),
                    ..defaults.clone()
                });
            }
            word if word.is_empty() || word.starts_with('\'') || WITHOUT_EFFECT.contains(&word) => {
            }
            // PeakFQ's front end writes keywords whose values were left blank.
            _ if line.values.is_empty()
                && !["pcpt_thresh", "interval", "peak"].contains(&word.as_str()) => {}
            word => {
                if !block.apply(word, &line)? {
                    let warning = format!(
                        "{}: {} is not a known keyword, and has no effect",
                        line.origin,
                        quoted(line.text)
                    );
                    inventory.remarks.warn("unknown keywords", warning);
                }
            }
        }
    }
    let ids = blocks.iter().map(|block| block.station.id.to_string()).collect();
    inventory.references.push(Reference { specification: path.to_owned(), ids, files });
    for Block { mut station, specification, latitude, longitude } in blocks {
        // PeakFQ's longitudes are west, with or without a sign.
        station.gauge = longitude
            .zip(latitude)
            .filter(|&place| place != (0.0, 0.0))
            .map(|(lon, lat)| LonLat { lon: -lon.abs(), lat });
        station.details_mut().specification =
            Some(Box::new(Specification { confidence, plotting_constant, ..specification }));
        inventory.add(station)?;
    }
    inventory.inputs.specifications.push((path.to_owned(), text));
    Ok(())
}

#[derive(Clone, Default)]
struct Block {
    station: Station,
    specification: Specification,
    latitude: Option<f64>,
    longitude: Option<f64>,
}

impl Block {
    /// False for an unknown keyword.
    fn apply(&mut self, word: &str, line: &Line) -> Result<bool, Error> {
        let spec = &mut self.specification;
        // PeakFQ takes zero, or a negative number, for "none".
        let positive = || {
            Ok(Some(line.number(0, f64::MIN..=f64::MAX, "a discharge")?)
                .filter(|&flow| flow > 0.0 && flow < INFINITE_FROM))
        };
        match word {
            "analyze" if line.values[0].eq_ignore_ascii_case("skip") => {
                self.station.details_mut().unused = Some("skipped by the specification".into())
            }
            "analyze" => {
                spec.method = Some(line.choice(&[("EMA", AtSite::B17c), ("B17B", AtSite::B17b)])?);
                spec.low_test = None;
            }
            "genskew" => {
                spec.regional_skew =
                    Some(line.number(0, -999.0..=9.0, "a skew")?).filter(|&skew| skew >= -9.0)
            }
            "skewse" => {
                spec.regional_standard_error =
                    Some(line.number(0, -999.0..=1e3, "a standard error")?)
                        .filter(|&error| error > -9.0)
                        .map(f64::abs)
            }
            "skewopt" => {
                use SkewOption::{Regional, Station, Weighted};
                let options = [
                    ("Station", Station),
                    ("Weighted", Weighted),
                    ("Regional", Regional),
                    ("Generalized", Regional),
                ];
                spec.skew_option = Some(line.choice(&options)?);
            }
            "weightopt" => {
                use WeightOption::{Determinant, EffectiveLength, Inverse};
                spec.weight_option = line.choice(&[
                    ("HWN", Determinant),
                    ("INV", Inverse),
                    ("ERL", EffectiveLength),
                ])?;
            }
            "lotype" => {
                use LowOutlierTest::{Fixed, Multiple, Off, Single};
                spec.low_test = Some(line.choice(&[
                    ("MGBT", Multiple),
                    ("FIXED", Fixed),
                    ("NONE", Off),
                    ("GBT", Single),
                ])?);
            }
            "urb/reg" => {
                spec.keep_regulated = line.choice(&[
                    ("Yes", true),
                    ("No", false),
                    ("Y", true),
                    ("N", false),
                    ("True", true),
                    ("False", false),
                ])?
            }
            "lothresh" => spec.low_threshold = positive()?,
            "hithresh" => spec.high_threshold = positive()?,
            "gagebase" => spec.gauge_base = positive()?,
            "histperiod" => {
                spec.historic_period =
                    Some(line.number(0, -999.0..=1e5, "a number of years")?.max(0.0))
            }
            "begyear" => spec.first_year = Some(line.year(0)?).filter(|&year| year != 0),
            "endyear" => spec.last_year = Some(line.year(0)?).filter(|&year| year != 0),
            "latitude" => self.latitude = Some(line.number(0, -90.0..=90.0, "a latitude")?),
            "longitude" => self.longitude = Some(line.number(0, -180.0..=180.0, "a longitude")?),
            "pcpt_thresh" => {
                let (years, (lower, upper)) = (line.year(0)?..=line.year(1)?, line.limits(2)?);
                if years.is_empty() {
                    return Err(line.fault("its first year before its last"));
                }
                spec.perceptions.push(Perception { years, lower, upper });
            }
            "interval" => {
                let (year, (lower, upper)) = (line.year(0)?, line.limits(1)?);
                spec.intervals.push(FlowInterval {
                    year,
                    lower: lower.min(INFINITE_FROM),
                    upper,
                    is_added: false,
                });
            }
            "peak" => {
                // PeakFQ marks a peak as unused by making it negative.
                let (year, flow) =
                    (line.year(0)?, line.number(1, -1e15..=1e15, "a year and a discharge")?);
                let written = line.values.get(2).copied().unwrap_or_default();
                let codes = if written.eq_ignore_ascii_case("H") {
                    Codes::HISTORIC
                } else {
                    codes::parse(written).0
                };
                spec.peaks.retain(|peak| peak.year != year);
                spec.peaks.push(Peak { year, flow: (flow >= 0.0).then_some(flow), codes });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

struct Line<'a> {
    origin: Origin,
    text: &'a str,
    values: Vec<&'a str>,
}

impl Line<'_> {
    fn fault(&self, needed: &str) -> Error {
        Error::new(&self.origin, format!("{} needs {needed}; correct the line", quoted(self.text)))
    }

    fn number(
        &self,
        place: usize,
        range: std::ops::RangeInclusive<f64>,
        needed: &str,
    ) -> Result<f64, Error> {
        let value = self.values.get(place).and_then(|text| super::number(text));
        value.filter(|value| range.contains(value)).ok_or_else(|| self.fault(needed))
    }

    /// Palaeoflood periods reach back thousands of years.
    fn year(&self, place: usize) -> Result<i32, Error> {
        Ok(self.number(place, -20_000.0..=2200.0, "a year from -20000 to 2200")? as i32)
    }

    fn flow(&self, place: usize) -> Result<f64, Error> {
        if self.values.get(place).is_some_and(|text| text.to_lowercase().starts_with("inf")) {
            return Ok(f64::INFINITY);
        }
        let flow = self.number(place, 0.0..=f64::MAX, "a discharge of zero or more")?;
        Ok(if flow >= INFINITE_FROM { f64::INFINITY } else { flow })
    }

    fn limits(&self, place: usize) -> Result<(f64, f64), Error> {
        let lower = self.flow(place)?;
        let upper = self.flow(place + 1)?;
        if lower <= upper {
            Ok((lower, upper))
        } else {
            Err(self.fault("its lower discharge before its upper"))
        }
    }

    fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T, Error> {
        let chosen = options.iter().find(|(name, _)| {
            self.values.first().is_some_and(|value| value.eq_ignore_ascii_case(name))
        });
        let names = || options.iter().map(|&(name, _)| name).collect::<Vec<_>>().join(", ");
        chosen.map(|&(_, option)| option).ok_or_else(|| self.fault(&format!("one of {}", names())))
    }
}
