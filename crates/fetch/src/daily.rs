//! Daily mean flows.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::Value;
use skewmap_text::{CsvText, number};

use crate::download::{encoded, in_parts};
use crate::pages::{Pages, Request};
use crate::records::{self, DISCHARGE, plain};
use crate::{Error, Service, Step};

/// The statistic code of a day's mean. The same collection holds minima and maxima too.
const MEAN: &str = "00003";
/// As many as USGS's own client asks for.
const SITES_AT_ONCE: usize = 10;

/// The year, the month and the day.
type Date = (u16, u8, u8);

/// The daily flows of some gauges, in ft³/s.
#[derive(Debug, Default)]
pub struct DailyFlows {
    /// By id, in order of date. A day without a flow, as under ice, is left out.
    pub gauges: BTreeMap<String, Vec<(Date, f64)>>,
    /// The ids of those that have several series. The longest is taken, and the others fill its gaps.
    pub spliced: Vec<String>,
}

struct Day {
    id: String,
    series: String,
    date: Date,
    cfs: f64,
}

impl Day {
    /// None for a day without a flow, and for anything else than a mean discharge.
    fn of(feature: &Value) -> Result<Option<Self>, String> {
        let properties = &feature["properties"];
        let is_other =
            |name: &str, code: &str| properties[name].as_str().is_some_and(|own| own != code);
        if is_other("parameter_code", DISCHARGE) || is_other("statistic_id", MEAN) {
            return Ok(None);
        }
        let Some(cfs) = records::number(&properties["value"])? else { return Ok(None) };
        let time = records::text(&properties["time"]);
        let part = |range| time.get(range).and_then(|digits: &str| digits.parse::<u16>().ok());
        let (Some(year), Some(month), Some(day)) = (part(0..4), part(5..7), part(8..10)) else {
            return Err(format!("{time:.40?} is not a date"));
        };
        Ok(Some(Self {
            id: records::id_of(&properties["monitoring_location_id"])
                .ok_or("a day's flow names no site")?,
            series: records::text(&properties["time_series_id"]),
            date: (year, month as u8, day as u8),
            cfs,
        }))
    }
}

/// Pages are kept in the folder `kept_in`, and those that are there already are not asked for again.
pub fn download_days(
    service: &Service,
    ids: &[String],
    kept_in: &Path,
    on_step: &dyn Fn(Step),
) -> Result<DailyFlows, Error> {
    let pages = Pages { service, kept_in, on_wait: &|why, wait| on_step(Step::Waiting(why, wait)) };
    let ask = |some: &[String]| {
        let list = Vec::from_iter(some.iter().map(|id| encoded(id))).join(",");
        let parameters = &format!(
            "&parameter_code={DISCHARGE}&statistic_id={MEAN}&monitoring_location_id={list}"
        );
        let days = pages.all(Request { collection: "daily", parameters, filter: None }, Day::of)?;
        let mut by_gauge: BTreeMap<String, BTreeMap<String, Vec<(Date, f64)>>> = BTreeMap::new();
        for day in days.into_iter().flatten().filter(|day| some.contains(&day.id)) {
            by_gauge
                .entry(day.id)
                .or_default()
                .entry(day.series)
                .or_default()
                .push((day.date, day.cfs));
        }
        Ok(Vec::from_iter(by_gauge))
    };
    let mut flows = DailyFlows::default();
    for (id, series) in
        in_parts(ids, SITES_AT_ONCE, ask, |done| on_step(Step::Days(done, ids.len())))?
    {
        let mut series = Vec::from_iter(series.into_values());
        if series.len() > 1 {
            flows.spliced.push(plain(&id).to_owned());
        }
        series.sort_by_key(|days| std::cmp::Reverse(days.len()));
        let mut days = series.concat();
        days.sort_by_key(|(date, _)| *date);
        days.dedup_by_key(|(date, _)| *date);
        flows.gauges.insert(id, days);
    }
    Ok(flows)
}

impl DailyFlows {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.gauges.values().map(Vec::len).sum()
    }

    /// A row for each gauge and day.
    pub fn table(&self) -> CsvText {
        let rows = self.gauges.iter().flat_map(|(id, days)| {
            days.iter().map(move |&((year, month, day), cfs)| {
                vec![plain(id).into(), format!("{year:04}-{month:02}-{day:02}").into(), number(cfs)]
            })
        });
        CsvText::new(["id", "date", "mean_flow_cfs"], rows)
    }
}
