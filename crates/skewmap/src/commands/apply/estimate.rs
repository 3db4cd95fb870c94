//! One site's weighted skew and floods, as a row of the table.

use serde_json::Value;
use skewmap_hydro::{Moments, RegionalSkew, SkewOption};

use super::source::Lookup;
use crate::csv_text::{number, significant};
use crate::gauges::Gauge;

const RETURN_PERIODS: [f64; 10] = [2.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0, 200.0, 500.0, 1000.0];
const COLUMNS: [&str; 14] = [
    "id",
    "name",
    "lon",
    "lat",
    "regional_skew",
    "regional_mse",
    "years",
    "skew",
    "skew_mse",
    "weighted_skew",
    "skew_option",
    "mean",
    "sd",
    "reason",
];
/// After the floods themselves: those by the other two skews, and how far they lie from them.
const VARIANTS: [&str; 4] = ["station", "regional", "station_diff_pct", "regional_diff_pct"];

pub(super) struct Estimate<'a> {
    pub(super) gauge: &'a Gauge,
    pub(super) regional: Option<RegionalSkew>,
    pub(super) weighted_skew: Option<f64>,
    option: SkewOption,
    /// By the weighted skew (or the one that a specification chooses), the station's, and the region's.
    curves: [Option<Moments>; 3],
    pub(super) reasons: Vec<String>,
}

pub(super) fn header(with_floods: bool) -> Vec<String> {
    let periods = if with_floods { &RETURN_PERIODS[..] } else { &[] };
    let floods = periods.iter().map(|period| format!("q{period}"));
    let others =
        periods.iter().flat_map(|period| VARIANTS.map(|variant| format!("q{period}_{variant}")));
    COLUMNS.map(str::to_owned).into_iter().chain(floods).chain(others).collect()
}

impl<'a> Estimate<'a> {
    pub(super) fn new(gauge: &'a Gauge, lookup: Lookup) -> Self {
        let option = gauge.specification().skew_option.unwrap_or(SkewOption::Weighted);
        let mut reasons: Vec<String> = lookup.as_ref().err().cloned().into_iter().collect();
        let regional = lookup.ok();
        // Having no record is no fault in an ungauged site.
        let is_gauged = gauge.peaks.is_some() || gauge.unbiased_skew.is_some();
        reasons.extend(gauge.reason.clone().filter(|_| is_gauged));
        let mut estimate =
            Self { gauge, regional, weighted_skew: None, option, curves: [None; 3], reasons };
        match &gauge.fit {
            _ if !gauge.is_used() => {}
            Some(fit) => {
                let curve = |option| {
                    if option == SkewOption::Station {
                        Some(Ok(fit.moments))
                    } else {
                        regional.map(|regional| fit.curve(option, regional))
                    }
                };
                let curves = [option, SkewOption::Station, SkewOption::Regional].map(curve);
                estimate.reasons.extend(
                    curves
                        .iter()
                        .find_map(|curve| curve.and_then(Result::err))
                        .map(|error| format!("with the regional skew, {error}")),
                );
                estimate.curves = curves.map(|curve| curve?.ok());
                estimate.weighted_skew = estimate.curves[0].map(|curve| curve.skew);
            }
            None => match gauge.skew.zip(gauge.skew_mse) {
                Some((skew, mse)) => {
                    estimate.weighted_skew = match option {
                        SkewOption::Station => Some(skew),
                        SkewOption::Regional => regional.map(|regional| regional.skew),
                        SkewOption::Weighted => regional.map(|regional| regional.weigh(skew, mse)),
                    }
                }
                None => {
                    estimate.reasons.push("no record length, so the skew cannot be weighted".into())
                }
            },
        }
        estimate
    }

    pub(super) fn row(&self, with_floods: bool) -> Vec<Value> {
        let Self { gauge, regional, curves, .. } = self;
        let mut row = vec![
            gauge.record.id.as_str().into(),
            gauge.record.name.as_deref().into(),
            number(gauge.at.map(|at| at.x)),
            number(gauge.at.map(|at| at.y)),
            significant(regional.map(|regional| regional.skew), 8),
            significant(regional.map(|regional| regional.mse), 8),
            number(gauge.years),
            significant(gauge.skew, 8),
            significant(gauge.skew_mse, 8),
            significant(self.weighted_skew, 8),
            self.weighted_skew.map(|_| format!("{:?}", self.option).to_lowercase()).into(),
            significant(curves[0].map(|curve| curve.mean), 8),
            significant(curves[0].map(|curve| curve.sd), 8),
            self.reasons.join("; ").into(),
        ];
        if with_floods {
            let floods = RETURN_PERIODS
                .map(|period| curves.map(|curve| curve.map(|curve| curve.flood(period))));
            row.extend(floods.map(|[chosen, ..]| significant(chosen, 7)));
            for [chosen, station, regional] in floods {
                let difference = |other: Option<f64>| {
                    number(
                        other
                            .zip(chosen)
                            .map(|(other, chosen)| (1e4 * (other / chosen - 1.0)).round() / 100.0),
                    )
                };
                row.extend([
                    significant(station, 7),
                    significant(regional, 7),
                    difference(station),
                    difference(regional),
                ]);
            }
        }
        row
    }
}
