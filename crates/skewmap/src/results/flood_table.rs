//! The result of `skewmap apply`, and the table that it prints.

use std::collections::BTreeMap;

use serde_json::Value;
use skewmap_hydro::SkewOption;
use skewmap_study::RegionalFrom;
use skewmap_text::{CsvText, number, significant};

use super::basin_table::{OF_GROUND, OF_OUTLET, OF_OUTLINE};
use super::{Flood, FloodsFrom, STREAM_GAUGE, Site};
use crate::gauges::DURATION;

/// The result of [`apply`](crate::apply).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Floods {
    /// The inputs' sites in order of id, then the points. A site comes once for each duration, or for each
    /// [`cause`](Site::cause).
    pub sites: Vec<Site>,
    /// What should be checked before the floods are used.
    pub warnings: Vec<String>,
    /// What was computed and what could not be, in a few lines for people.
    pub overview: Vec<String>,
    /// Empty if no site can have floods.
    pub(crate) return_periods: Vec<f64>,
    /// The names of the inputs' other columns.
    pub(crate) own_columns: Vec<String>,
    /// The names of their columns of areas, each with its unit in km².
    pub(crate) area_columns: BTreeMap<String, f64>,
    /// Whether the map is of another value than skew.
    pub(crate) has_values: bool,
    /// Whether it has a model of floods.
    pub(crate) has_flood_model: bool,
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
const FOR_REVIEW: [OfSite; 6] = [
    ("regional_from", |site| site.regional_from.map(name_of).into()),
    ("flags", |site| site.flags.iter().map(|flag| flag.code).collect::<Vec<_>>().join(";").into()),
    ("first_year", |site| site.first_year.into()),
    ("last_year", |site| site.last_year.into()),
    ("peaks_left_out", |site| site.peaks_left_out.as_deref().into()),
    ("confidence", |site| number(site.confidence)),
];
const LIMITS: [OfFlood; 4] = [
    ("_lower", |flood| significant(flood.lower, 7)),
    ("_upper", |flood| significant(flood.upper, 7)),
    ("_variance", |flood| significant(flood.variance, 7)),
    ("_expected", |flood| significant(flood.expected, 7)),
];
const OF_VALUES: [OfSite; 2] = [
    ("value", |site| significant(site.value, 10)),
    ("std_error", |site| significant(site.std_error, 10)),
];
const PLACE: [OfSite; 2] =
    [("x", |site| number(site.xy.map(|at| at.x))), ("y", |site| number(site.xy.map(|at| at.y)))];

const OF_RECORD: [OfSite; 12] = [
    ("gauged_peaks", |site| site.record.map(|own| own.gauged_peaks).into()),
    ("historic_peaks", |site| site.record.map(|own| own.historic_peaks).into()),
    ("low_outliers", |site| site.record.map(|own| own.low_outliers).into()),
    ("low_outlier_threshold", |site| {
        significant(site.record.and_then(|own| own.low_outlier_threshold), 7)
    }),
    ("high_outliers", |site| site.record.map(|own| own.high_outliers).into()),
    ("zero_years", |site| site.record.map(|own| own.zero_years).into()),
    ("threshold_years", |site| site.record.map(|own| own.threshold_years).into()),
    ("interval_years", |site| site.record.map(|own| own.interval_years).into()),
    ("added_years", |site| site.record.map(|own| own.added_years).into()),
    ("trend_slope", |site| significant(site.record.and_then(|own| own.trend_slope), 7)),
    ("fit_correlation", |site| significant(site.record.and_then(|own| own.fit_correlation), 5)),
    ("flag_notes", |site| {
        Vec::from_iter(site.flags.iter().map(|flag| flag.text.as_str())).join(" ").into()
    }),
];
/// These stand only where some site has a value.
const OF_CHOICES: [OfSite; 4] = [
    ("extended_from", |site| site.extended_from.as_deref().into()),
    (DURATION, |site| site.duration.map(|days| days.to_string()).into()),
    ("cause", |site| site.cause.as_deref().into()),
    ("regional_source", |site| site.regional_source.as_deref().into()),
];

const OF_REGION: [OfSite; 4] = [
    ("floods_from", |site| site.floods_from.map(FloodsFrom::name).into()),
    (STREAM_GAUGE, |site| site.stream_gauge.as_deref().into()),
    ("flood_gauges", |site| site.flood_gauges_text().into()),
    ("flood_source", |site| site.flood_source.as_deref().into()),
];
const WITH_REGION: [OfFlood; 8] = [
    ("_ungauged", |flood| significant(flood.ungauged.map(|own| own.flow), 7)),
    ("_ungauged_lower", |flood| significant(flood.ungauged.map(|own| own.lower), 7)),
    ("_ungauged_upper", |flood| significant(flood.ungauged.map(|own| own.upper), 7)),
    ("_ungauged_variance", |flood| significant(flood.ungauged.map(|own| own.variance), 7)),
    ("_weighted", |flood| significant(flood.weighted.map(|own| own.flow), 7)),
    ("_weighted_lower", |flood| significant(flood.weighted.map(|own| own.lower), 7)),
    ("_weighted_upper", |flood| significant(flood.weighted.map(|own| own.upper), 7)),
    ("_weighted_variance", |flood| significant(flood.weighted.map(|own| own.variance), 7)),
];

fn name_of(from: RegionalFrom) -> &'static str {
    match from {
        RegionalFrom::LeftOut => "left-out",
        RegionalFrom::Map => "map",
        RegionalFrom::Equation => "equation",
        RegionalFrom::Model => "model",
        RegionalFrom::Published => "published",
        RegionalFrom::Column => "column",
        _ => "given",
    }
}

fn percent_above(other: Option<f64>, flow: Option<f64>) -> Value {
    let Some((other, flow)) = other.zip(flow) else { return Value::Null };
    number((1e4 * (other / flow - 1.0)).round() / 100.0)
}

/// A site's own column of the same name is what was measured there.
fn add_beside_own(column: Column, columns: &mut Vec<Column>) {
    for (name, _) in columns.iter_mut().filter(|(name, _)| *name == column.0) {
        name.insert_str(0, "site_");
    }
    columns.push(column);
}

/// A site's own column of the same name keeps its place, and its values where none is computed.
fn add_over_own((name, value): Column, columns: &mut Vec<Column>) {
    let Some(place) = columns.iter().position(|(known, _)| *known == name) else {
        return columns.push((name, value));
    };
    let (_, own) = columns.remove(place);
    let either = move |site: &Site| match value(site) {
        Value::Null => own(site),
        computed => computed,
    };
    columns.insert(place, (name, Box::new(either)));
}

impl Floods {
    /// The table that `skewmap apply` prints.
    pub fn to_csv(&self) -> String {
        self.table().plain()
    }

    pub(crate) fn table(&self) -> CsvText {
        let of_site = |&(name, value): &OfSite| -> Column { (name.to_owned(), Box::new(value)) };
        let mut columns: Vec<Column> = OF_SITE.iter().map(of_site).collect();
        self.add_for_each_period(&FLOW, &mut columns);
        self.add_for_each_period(&BY_OTHER_SKEWS, &mut columns);
        columns.extend(FOR_REVIEW.iter().map(of_site));
        self.add_for_each_period(&LIMITS, &mut columns);
        // The sites' own columns let the rows be joined back to where they came from.
        for (column, name) in self.own_columns.iter().enumerate() {
            let value = move |site: &Site| {
                site.own_values
                    .iter()
                    .find(|own| own.0 == column)
                    .map_or(Value::Null, |own| own.1.clone())
            };
            if columns.iter().all(|(known, _)| known != name) {
                columns.push((name.clone(), Box::new(value)));
            }
        }
        if self.sites.iter().any(|site| site.flow_unit.is_some()) {
            columns.retain(|(name, _)| name != "flow_unit");
            columns.push(("flow_unit".into(), Box::new(|site| site.flow_unit.into())));
        }
        if self.has_values {
            let has_xy = self.sites.iter().any(|site| site.xy.is_some());
            let added = OF_VALUES.iter().chain(PLACE.iter().filter(|_| has_xy));
            for column in added.map(of_site) {
                add_beside_own(column, &mut columns);
            }
        }
        if self.sites.iter().any(|site| site.basin.is_some()) {
            for (name, _, value) in [&OF_OUTLINE[..], &OF_GROUND, &OF_OUTLET].concat() {
                let of_site = move |site: &Site| site.basin.as_ref().map_or(Value::Null, value);
                add_beside_own((name.to_owned(), Box::new(of_site)), &mut columns);
            }
        }
        self.add_own_areas(&mut columns);
        let has_values = |column: &&OfSite| self.sites.iter().any(|site| !column.1(site).is_null());
        let of_record = OF_RECORD.iter().filter(|_| !self.return_periods.is_empty());
        for column in of_record.chain(OF_CHOICES.iter().filter(has_values)) {
            add_over_own(of_site(column), &mut columns);
        }
        if self.has_flood_model {
            let mut added: Vec<Column> = OF_REGION.iter().map(of_site).collect();
            if columns.iter().all(|(name, _)| name != "area_km2") {
                added.push(("area_km2".into(), Box::new(|site| significant(site.area_km2, 10))));
            }
            self.add_for_each_period(&WITH_REGION, &mut added);
            for column in added {
                add_over_own(column, &mut columns);
            }
        }
        let rows =
            self.sites.iter().map(|site| columns.iter().map(|(_, value)| value(site)).collect());
        CsvText::new(columns.iter().map(|(name, _)| name), rows)
    }

    /// Under the inputs' own names, and in their units.
    fn add_own_areas(&self, columns: &mut Vec<Column>) {
        for (name, &unit_km2) in &self.area_columns {
            let listed = move |site: &Site| {
                let is_from_terrain = site.basin.is_some() && site.is_area_measured;
                significant(
                    site.area_km2.filter(|_| !is_from_terrain).map(|km2| km2 / unit_km2),
                    10,
                )
            };
            let is_taken = columns.iter().any(|(known, _)| known == name);
            if !self.own_columns.contains(name) {
                columns.push((
                    if is_taken { format!("site_{name}") } else { name.clone() },
                    Box::new(listed),
                ));
            }
        }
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
