//! Regional skews, weighted skews and floods at sites, and their table.

use serde_json::Value;
use skewmap_hydro::{LonLat, Moments, SkewOption};
use skewmap_study::{Gauge, RegionalFrom, SiteEstimate};

use crate::csv_text::{number, significant, table};

pub(crate) const RETURN_PERIODS: [f64; 10] =
    [2.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0, 200.0, 500.0, 1000.0];

/// The result of [`apply`](crate::apply).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Floods {
    /// The inputs' sites in order of id, then the points.
    pub sites: Vec<Site>,
    /// What should be checked before the floods are used.
    pub warnings: Vec<String>,
    /// What was computed and what could not be, in a few lines for people.
    pub overview: Vec<String>,
    /// Empty if no site has peaks.
    pub(crate) return_periods: Vec<f64>,
}

/// The estimates at one site. What its data do not allow is None, and `reasons` say why.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Site {
    /// Always text.
    pub id: String,
    /// Its name.
    pub name: Option<String>,
    /// Where the regional skew is read.
    pub place: Option<LonLat>,
    /// The regional skew there.
    pub regional_skew: Option<f64>,
    /// Its mean square error.
    pub regional_mse: Option<f64>,
    /// Where those two come from.
    pub regional_from: Option<RegionalFrom>,
    /// The site's record length.
    pub years: Option<f64>,
    /// The skew of that record.
    pub skew: Option<f64>,
    /// Its mean square error.
    pub skew_mse: Option<f64>,
    /// The skew that the floods use.
    pub weighted_skew: Option<f64>,
    /// Which skew that is: the weighted one, unless a specification says otherwise.
    pub skew_option: Option<SkewOption>,
    /// The frequency curve's mean, in logarithms to base 10.
    pub mean: Option<f64>,
    /// Its standard deviation.
    pub sd: Option<f64>,
    /// By rising return period; empty for a site without a fitted record of peaks.
    pub floods: Vec<Flood>,
    /// Why a value is missing.
    pub reasons: Vec<String>,
}

/// The flood of one return period, in the unit of the peaks.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Flood {
    /// In years.
    pub return_period: f64,
    /// By the weighted skew.
    pub flow: Option<f64>,
    /// By the station's own skew.
    pub by_station_skew: Option<f64>,
    /// By the regional skew alone.
    pub by_regional_skew: Option<f64>,
}

impl Site {
    /// The flood of one of the return periods, in years.
    pub fn flood(&self, return_period: f64) -> Option<&Flood> {
        self.floods.iter().find(|flood| flood.return_period == return_period)
    }

    pub(crate) fn of(gauge: &Gauge, estimate: &SiteEstimate, return_periods: &[f64]) -> Self {
        let mut floods = Vec::new();
        if estimate.station_curve.is_some() {
            for &return_period in return_periods {
                let by = |curve: Option<Moments>| curve.map(|curve| curve.flood(return_period));
                floods.push(Flood {
                    return_period,
                    flow: by(estimate.curve),
                    by_station_skew: by(estimate.station_curve),
                    by_regional_skew: by(estimate.regional_curve),
                });
            }
        }
        Self {
            id: gauge.station.id.clone(),
            name: gauge.station.name.clone(),
            place: gauge.at.map(|at| LonLat { lon: at.x, lat: at.y }),
            regional_skew: estimate.regional.map(|regional| regional.skew),
            regional_mse: estimate.regional.map(|regional| regional.mse),
            regional_from: estimate.regional_from,
            years: gauge.years,
            skew: gauge.skew,
            skew_mse: gauge.skew_mse,
            weighted_skew: estimate.weighted_skew,
            skew_option: estimate.weighted_skew.and(Some(estimate.option)),
            mean: estimate.curve.map(|curve| curve.mean),
            sd: estimate.curve.map(|curve| curve.sd),
            floods,
            reasons: estimate.gaps.iter().map(ToString::to_string).collect(),
        }
    }
}

/// A column's name, and its value at a site.
type Column = (String, Box<dyn Fn(&Site) -> Value>);
type OfSite = (&'static str, fn(&Site) -> Value);
/// The end of a column's name, after that of its flood.
type OfFlood = (&'static str, fn(&Flood) -> Value);

const OF_SITE: [OfSite; 14] = [
    ("id", |site| site.id.as_str().into()),
    ("name", |site| site.name.as_deref().into()),
    ("lon", |site| number(site.place.map(|at| at.lon))),
    ("lat", |site| number(site.place.map(|at| at.lat))),
    ("regional_skew", |site| significant(site.regional_skew, 8)),
    ("regional_mse", |site| significant(site.regional_mse, 8)),
    ("years", |site| number(site.years)),
    ("skew", |site| significant(site.skew, 8)),
    ("skew_mse", |site| significant(site.skew_mse, 8)),
    ("weighted_skew", |site| significant(site.weighted_skew, 8)),
    ("skew_option", |site| site.skew_option.map(SkewOption::name).into()),
    ("mean", |site| significant(site.mean, 8)),
    ("sd", |site| significant(site.sd, 8)),
    ("reason", |site| site.reasons.join("; ").into()),
];
const FLOW: [OfFlood; 1] = [("", |flood| significant(flood.flow, 7))];
const BY_OTHER_SKEWS: [OfFlood; 4] = [
    ("_station", |flood| significant(flood.by_station_skew, 7)),
    ("_regional", |flood| significant(flood.by_regional_skew, 7)),
    ("_station_diff_pct", |flood| percent_above(flood.by_station_skew, flood.flow)),
    ("_regional_diff_pct", |flood| percent_above(flood.by_regional_skew, flood.flow)),
];

fn name_of(from: RegionalFrom) -> &'static str {
    match from {
        RegionalFrom::LeftOut => "left-out",
        RegionalFrom::Map => "map",
        RegionalFrom::Equation => "equation",
        _ => "given",
    }
}

fn percent_above(other: Option<f64>, flow: Option<f64>) -> Value {
    let Some((other, flow)) = other.zip(flow) else { return Value::Null };
    number((1e4 * (other / flow - 1.0)).round() / 100.0)
}

impl Floods {
    /// The table that `skewmap apply` prints.
    pub fn to_csv(&self) -> String {
        let mut columns: Vec<Column> = Vec::new();
        for (name, value) in OF_SITE {
            columns.push((name.to_owned(), Box::new(value)));
        }
        self.add_for_each_period(&FLOW, &mut columns);
        self.add_for_each_period(&BY_OTHER_SKEWS, &mut columns);
        columns.push((
            "regional_from".into(),
            Box::new(|site| site.regional_from.map(name_of).into()),
        ));
        let rows =
            self.sites.iter().map(|site| columns.iter().map(|(_, value)| value(site)).collect());
        table(columns.iter().map(|(name, _)| name), rows)
    }

    fn add_for_each_period(&self, group: &[OfFlood], columns: &mut Vec<Column>) {
        for &period in &self.return_periods {
            for &(ending, value) in group {
                let of_site = move |site: &Site| site.flood(period).map_or(Value::Null, value);
                columns.push((format!("q{period}{ending}"), Box::new(of_site)));
            }
        }
    }
}
