//! The station table, as `stations` prints it and the map folder holds it.

use std::collections::BTreeMap;

use serde_json::Value;
use skewmap_gis::ColumnKind::{self, Boolean, Real, Text};
use skewmap_hydro::{Attribute, Codes, FlowUnit};
use skewmap_study::Gauge;
use skewmap_text::{number, year_runs};

use super::DURATION;
use super::set::Gauges;
use crate::words::reason_of;

/// A column's value at a station, which is given by number and in full.
type Getter<'a> = Box<dyn Fn(usize, &Gauge) -> Value + 'a>;

pub(crate) struct Column<'a> {
    pub(crate) name: String,
    pub(crate) kind: ColumnKind,
    pub(crate) value: Getter<'a>,
}

impl<'a> Column<'a> {
    pub(crate) fn new(
        name: &str,
        kind: ColumnKind,
        value: impl Fn(usize, &Gauge) -> Value + 'a,
    ) -> Self {
        Self { name: name.to_owned(), kind, value: Box::new(value) }
    }
}

/// A name, a kind, whether the column stands even when it is empty, and its value.
type Known = (&'static str, ColumnKind, bool, fn(&Gauge) -> Value);

const KNOWN: [Known; 28] = [
    ("id", Text, true, |g| g.station.id.as_str().into()),
    ("name", Text, true, |g| g.station.details().name.as_deref().into()),
    ("lon", Real, true, |g| {
        number(g.station.gauge.or(g.station.details().centroid).map(|at| at.lon))
    }),
    ("lat", Real, true, |g| {
        number(g.station.gauge.or(g.station.details().centroid).map(|at| at.lat))
    }),
    ("years", Real, true, |g| number(g.analysis().years)),
    ("effective_years", Real, true, |g| number(g.analysis().effective_years)),
    ("mean", Real, true, |g| number(g.analysis().fit.as_ref().map(|fit| fit.moments.mean))),
    ("sd", Real, true, |g| number(g.analysis().fit.as_ref().map(|fit| fit.moments.sd))),
    ("skew", Real, true, |g| number(g.analysis().skew)),
    ("skew_mse", Real, true, |g| number(g.analysis().skew_mse)),
    ("unbiased_skew", Real, true, |g| number(g.analysis().unbiased_skew)),
    ("weight", Real, true, |g| number(g.weight)),
    ("low_outliers", Real, true, |g| g.analysis().fit.as_ref().map(|fit| fit.low_outliers).into()),
    ("low_outlier_threshold", Real, true, |g| {
        number(g.analysis().fit.as_ref().and_then(|fit| fit.low_threshold))
    }),
    ("used", Boolean, true, |g| g.is_used().into()),
    ("reason", Text, true, |g| reason_of(g).into()),
    ("region", Text, false, |g| g.station.details().region.as_deref().into()),
    ("centroid_lon", Real, false, |g| number(g.station.details().centroid.map(|at| at.lon))),
    ("centroid_lat", Real, false, |g| number(g.station.details().centroid.map(|at| at.lat))),
    ("area_km2", Real, false, |g| number(g.station.details().area_km2)),
    ("first_year", Real, false, |g| g.span().0.into()),
    ("last_year", Real, false, |g| g.span().1.into()),
    ("at_site", Text, false, |g| {
        g.analysis().peaks.as_ref().map(|peaks| peaks.method.name()).into()
    }),
    ("high_outliers", Real, false, |g| {
        g.analysis().fit.as_ref().map(|fit| fit.high_outliers).into()
    }),
    ("historic_peaks", Real, false, |g| {
        g.analysis().fit.as_ref().map(|fit| fit.historic_peaks).into()
    }),
    ("trend_tau", Real, false, |g| number(g.analysis().trend.map(|trend| trend.tau))),
    ("trend_p_value", Real, false, |g| number(g.analysis().trend.map(|trend| trend.p_value))),
    ("peaks_left_out", Text, false, |g| peaks_left_out(g).into()),
];

/// The standard columns, then `more`, then the inputs' other columns, and last any unit, duration and
/// extension. A standard column that this run does not compute is taken from an input that has it.
pub(crate) fn columns<'a>(gauges: &'a Gauges, more: Vec<Column<'a>>) -> Vec<Column<'a>> {
    let mut columns = Vec::new();
    for (name, kind, always, own) in KNOWN {
        let carried = if name == "weight" { None } else { gauges.inputs.find_attribute(name) };
        let value = move |_, gauge: &Gauge| match (own(gauge), carried) {
            (Value::Null, Some(column)) if gauge.analysis().peaks.is_none() => {
                carried_value(gauges, gauge, column, kind)
            }
            (value, _) => value,
        };
        if always || gauges.all.iter().any(|gauge| !value(0, gauge).is_null()) {
            columns.push(Column::new(name, kind, value));
        }
    }
    if gauges.value_column.is_some() {
        columns.push(Column::new("value", Real, |_, gauge| number(gauge.value)));
    }
    columns.extend(more);
    let mut others = other_columns(gauges);
    others.retain(|other| columns.iter().all(|column| column.name != other.name));
    columns.extend(others);
    let unit = |_, gauge: &Gauge| gauge.station.details().flow_unit.map(FlowUnit::name).into();
    if gauges.all.iter().any(|gauge| gauge.station.details().flow_unit.is_some()) {
        columns.retain(|column| column.name != "flow_unit");
        columns.push(Column::new("flow_unit", Text, unit));
    }
    if let Some(days) = gauges.duration {
        columns.retain(|column| column.name != DURATION);
        columns.push(Column::new(DURATION, Text, move |_, _| days.to_string().into()));
    }
    if gauges.all.iter().any(|gauge| gauge.station.details().extension.is_some()) {
        columns.retain(|column| column.name != "added_years" && column.name != "extended_from");
        columns.push(Column::new("added_years", Real, |_, gauge| {
            gauge.analysis().peaks.as_ref().map(|peaks| peaks.count_with(Codes::ADDED)).into()
        }));
        columns.push(Column::new("extended_from", Text, |_, gauge| extended_from(gauge).into()));
    }
    columns
}

/// The inputs' columns that have no role, in order of name.
pub(crate) fn other_columns(gauges: &Gauges) -> Vec<Column<'_>> {
    let mut columns = Vec::new();
    for (column, name) in gauges.inputs.attribute_names.iter().enumerate() {
        let is_text =
            |gauge: &Gauge| matches!(gauge.station.attribute(column), Some(Attribute::Text(_)));
        let kind = if gauges.all.iter().any(is_text) { Text } else { Real };
        columns.push(Column::new(name, kind, move |_, gauge| {
            carried_value(gauges, gauge, column, kind)
        }));
    }
    columns.sort_by(|a, b| a.name.cmp(&b.name));
    columns
}

/// The numbers of the value's and the weight's own columns are not stored twice.
fn carried_value(gauges: &Gauges, gauge: &Gauge, column: usize, kind: ColumnKind) -> Value {
    let station = &gauge.station;
    let mut repeated = None;
    if gauges.inputs.value_attribute == Some(column) {
        repeated = station.value.map(Attribute::Number);
    } else if gauges.inputs.weight_attribute == Some(column) {
        repeated = station.weight.map(Attribute::Number);
    }
    match (station.attribute(column).or(repeated.as_ref()), kind) {
        (Some(Attribute::Number(value)), Real) => number(*value),
        (Some(Attribute::Number(value)), Text) => value.to_string().into(),
        (Some(Attribute::Text(text)), Text) => text.as_str().into(),
        _ => Value::Null,
    }
}

/// A station's values in the inputs' other columns, each with its column's number.
pub(crate) fn own_values(gauges: &Gauges, gauge: &Gauge) -> Vec<(usize, Value)> {
    let mut values = Vec::new();
    for column in 0..gauges.inputs.attribute_names.len() {
        let is_text = matches!(gauge.station.attribute(column), Some(Attribute::Text(_)));
        let value = carried_value(gauges, gauge, column, if is_text { Text } else { Real });
        if !value.is_null() {
            values.push((column, value));
        }
    }
    values
}

pub(crate) fn extended_from(gauge: &Gauge) -> Option<String> {
    gauge.station.details().extension.as_deref().map(|(index, _)| index.clone())
}

/// As in "regulated: 1950-1980, 1983; no discharge: 1881".
pub(crate) fn peaks_left_out(gauge: &Gauge) -> Option<String> {
    let mut years: BTreeMap<String, Vec<i32>> = BTreeMap::new();
    for (peak, why) in gauge.analysis().peaks.iter().flat_map(|peaks| &peaks.omitted) {
        years.entry(why.to_string()).or_default().push(peak.year);
    }
    for (why, year) in &gauge.station.details().unread {
        years.entry(why.to_string()).or_default().push(*year);
    }
    years
        .iter()
        .map(|(why, years)| format!("{why}: {}", year_runs(years)))
        .reduce(|all, next| format!("{all}; {next}"))
}
