//! The regional skews that the sites bring themselves: in a specification, or in columns of their own.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use skewmap_hydro::{Attribute, RegionalSkew, SkewOption};
use skewmap_study::{Gauge, RegionalFrom, SiteGap, SiteRegional, specified_skew};

use super::regional::Found;
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::given::{STUDIES, states_at};
use crate::log::Log;
use crate::settings::Settings;

pub(super) const COLUMNS: [&str; 2] = ["regional_skew", "regional_mse"];

/// The numbers of those two among the inputs' other columns.
pub(super) struct OwnColumns {
    skew: Option<usize>,
    mse: Option<usize>,
}

impl OwnColumns {
    pub(super) fn of(gauges: &Gauges) -> Self {
        let filled = |name: &str| {
            let column = gauges.inputs.find_attribute(name)?;
            gauges
                .all
                .iter()
                .any(|gauge| gauge.station.attribute(column).is_some())
                .then_some(column)
        };
        Self { skew: filled(COLUMNS[0]), mse: filled(COLUMNS[1]) }
    }

    pub(super) fn has_errors(&self) -> bool {
        self.mse.is_some()
    }

    pub(super) fn mse(&self, gauge: &Gauge) -> Result<Option<f64>> {
        number_in(gauge, self.mse, COLUMNS[1], 0.0..=9.0)
    }

    fn regional(&self, gauge: &Gauge, given_mse: Option<f64>) -> Result<Found> {
        let Some(skew) = number_in(gauge, self.skew, COLUMNS[0], -9.0..=9.0)? else {
            return Ok(Err(SiteGap::NoOwnSkew));
        };
        let mse = given_mse.or(self.mse(gauge)?).ok_or(SiteGap::NoError);
        Ok(mse.map(|mse| SiteRegional {
            estimate: RegionalSkew { skew, mse },
            from: RegionalFrom::Column,
        }))
    }
}

fn number_in(
    gauge: &Gauge,
    column: Option<usize>,
    name: &str,
    range: RangeInclusive<f64>,
) -> Result<Option<f64>> {
    let value = match column.and_then(|column| gauge.station.attribute(column)) {
        None => return Ok(None),
        Some(Attribute::Number(value)) if range.contains(value) => return Ok(Some(*value)),
        Some(Attribute::Number(value)) => value.to_string(),
        Some(Attribute::Text(text)) => text.clone(),
    };
    Err(Error::input(format!(
        "{}: the {name} of {} is {value:?}; give a number from {} to {}, or leave the cell empty",
        gauge.station.origin,
        gauge.station.id,
        range.start(),
        range.end()
    )))
}

/// A specification's goes before a column's.
pub(super) fn at_sites(gauges: &Gauges, settings: &Settings, log: &Log) -> Result<Vec<Found>> {
    let given_mse = settings.apply.regional_mse;
    let columns = OwnColumns::of(gauges);
    let mut found = Vec::new();
    for gauge in &gauges.all {
        found.push(match specified_skew(gauge) {
            Ok(mut regional) => {
                regional.estimate.mse = given_mse.unwrap_or(regional.estimate.mse);
                if regional.estimate.mse == 0.0 {
                    log.warn("where SkewSE is zero or missing, the regional skew alone is used, as in PeakFQ");
                }
                Ok(regional)
            }
            Err(_) if columns.skew.is_some() => columns.regional(gauge, given_mse)?,
            Err(gap) => Err(gap),
        });
    }
    if columns.skew.is_some() && found.iter().all(std::result::Result::is_err) {
        return Err(Error::usage(
            "the column regional_skew needs a column regional_mse, or --regional-mse",
        ));
    }
    if found.iter().flatten().any(|regional| regional.from == RegionalFrom::Column) {
        log.note("the regional skews are those of the sites' own column regional_skew");
    }
    if are_none(&found) {
        go_without(gauges, settings, log)?;
    }
    Ok(found)
}

/// Whether nothing gives any site a regional skew, so that each has only its own.
pub(super) fn are_none<'a>(found: impl IntoIterator<Item = &'a Found>) -> bool {
    found.into_iter().all(|found| *found == Err(SiteGap::NoSpecifiedSkew))
}

fn go_without(gauges: &Gauges, settings: &Settings, log: &Log) -> Result<()> {
    let has_record = |gauge: &Gauge| {
        gauge.analysis().peaks.is_some() || gauge.station.details().specification.is_some()
    };
    let wants_one = settings.apply.skew_option.is_some_and(|option| option != SkewOption::Station)
        || settings.apply.regional_mse.is_some();
    if wants_one || !gauges.all.iter().any(has_record) {
        return Err(Error::usage(
            "no regional skew is given; give --map DIR, --regional-skew, or a specification with GenSkew",
        ));
    }
    let states: BTreeSet<&str> = gauges.all.iter().filter_map(states_at).flatten().collect();
    let near = STUDIES.iter().filter(|study| states.iter().any(|state| study.reaches_into(state)));
    let names: Vec<&str> = near.map(|study| study.name).collect();
    let advice = match (gauges.duration, &names[..]) {
        (Some(_), _) => "--map takes a map of this duration".to_owned(),
        (None, []) => {
            "give --map, or --regional-skew with a study that `skewmap skews` lists".into()
        }
        (None, _) => {
            format!("USGS's studies that may hold here, for --regional-skew: {}", names.join(", "))
        }
    };
    log.warn(format!(
        "no regional skew was used, so the floods rest on the station skew alone; {advice}"
    ));
    Ok(())
}
