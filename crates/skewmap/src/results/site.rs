//! One row of the table that `apply` gives.

use geo::Coord;
use skewmap_hydro::{FlowUnit, LonLat, Moments, RecordSummary, SkewOption};
use skewmap_study::{Flag, Gauge, RegionalFrom, SiteEstimate};

use super::{Asked, Basin, Flood, FloodsFrom, FromMap, ReviewFlag};
use crate::gauges::{Gauges, extended_from, floods_of, own_values, peaks_left_out};
use crate::settings::Days;
use crate::words::gap_text;

/// What the column `cause` calls the combination, and the one curve through all peaks.
pub(crate) const COMBINED: &str = "combined";
pub(crate) const ALL_CAUSES: &str = "all";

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
    /// Which skew that is: the weighted one, unless an option or a specification says otherwise, or
    /// there is no regional one.
    pub skew_option: Option<SkewOption>,
    /// The frequency curve's mean, in logarithms to base 10.
    pub mean: Option<f64>,
    /// Its standard deviation.
    pub sd: Option<f64>,
    /// By rising return period; empty without a fitted record of peaks, or a study's model of floods.
    pub floods: Vec<Flood>,
    /// Why a value is missing.
    pub reasons: Vec<String>,
    /// What to review before its numbers are used.
    pub flags: Vec<ReviewFlag>,
    /// The first water year analysed.
    pub first_year: Option<i32>,
    /// The last.
    pub last_year: Option<i32>,
    /// The years of the peaks that were not used, by reason.
    pub peaks_left_out: Option<String>,
    /// The two-sided level of its floods' limits.
    pub confidence: Option<f64>,
    /// The unit of its peaks and floods, such as `m3/s`, if an input states it.
    pub flow_unit: Option<&'static str>,
    /// The estimate of a map that is not of skew, in the value's own unit.
    pub value: Option<f64>,
    /// Its root mean square error, in the same unit.
    pub std_error: Option<f64>,
    /// What was found for it in a model of the terrain.
    pub basin: Option<Basin>,
    /// How its peaks entered its curve.
    pub record: Option<RecordSummary>,
    /// The id of the gauge that its record is extended from.
    pub extended_from: Option<String>,
    /// That of its floods; None for annual peaks.
    pub duration: Option<Days>,
    /// Where floods are told apart: `combined`, one cause's name, or `all` for one curve through all peaks.
    pub cause: Option<String>,
    /// The published study that its regional skew is from, with the report's address.
    pub regional_source: Option<String>,
    /// Its drainage area.
    pub area_km2: Option<f64>,
    /// Where its floods come from.
    pub floods_from: Option<FloodsFrom>,
    /// The id of the gauge that they are carried from, along its stream.
    pub stream_gauge: Option<String>,
    /// What the region's estimate rests on, and holds for, in sentences.
    pub flood_source: Option<String>,
    /// The ids of the gauges that count most in it, each with its weight.
    pub flood_gauges: Vec<(String, f64)>,
    /// Whether skewmap measured its area.
    pub(crate) is_area_measured: bool,
    /// Its x and y, as they were given.
    pub(crate) xy: Option<Coord>,
    /// Its values in the inputs' other columns, by their numbers.
    pub(crate) own_values: Vec<(usize, serde_json::Value)>,
}

impl Site {
    /// The flood of one of the return periods, in years.
    pub fn flood(&self, return_period: f64) -> Option<&Flood> {
        self.floods.iter().find(|flood| flood.return_period == return_period)
    }

    pub(crate) fn of(
        gauges: &Gauges,
        gauge: &Gauge,
        estimate: &SiteEstimate,
        from_map: FromMap,
        asked: Asked,
    ) -> Self {
        let confidence = asked.confidence_at(gauge);
        let floods = floods_at(gauge, estimate, asked.return_periods, confidence);
        let has_limits = floods.iter().any(|flood| flood.lower.is_some());
        let mut reasons: Vec<String> = estimate.gaps.iter().map(gap_text).collect();
        if estimate.curve.is_some() && !has_limits {
            reasons.push("the record is too short or too censored for confidence limits".into());
        }
        let of_basin = gauge.station.details().basin_flags.iter().copied().map(Flag::Basin);
        let flags = estimate.flags(gauge).into_iter().chain(from_map.flags).chain(of_basin);
        let mut site = Self {
            id: gauge.station.id.to_string(),
            name: gauge.station.details().name.clone(),
            place: gauge.at.map(|at| LonLat { lon: at.x, lat: at.y }),
            regional_skew: estimate.regional.map(|regional| regional.skew),
            regional_mse: estimate.regional.map(|regional| regional.mse),
            regional_from: estimate.regional_from,
            years: gauge.analysis().years,
            skew: gauge.analysis().skew,
            skew_mse: gauge.analysis().skew_mse,
            weighted_skew: estimate.weighted_skew,
            skew_option: estimate.weighted_skew.and(Some(estimate.option)),
            mean: estimate.curve.map(|curve| curve.mean),
            sd: estimate.curve.map(|curve| curve.sd),
            floods_from: estimate.curve.map(|_| FloodsFrom::Record),
            stream_gauge: None,
            flood_source: None,
            flood_gauges: Vec::new(),
            floods,
            reasons,
            flags: Vec::new(),
            first_year: gauge.span().0,
            last_year: gauge.span().1,
            peaks_left_out: peaks_left_out(gauge),
            confidence: has_limits.then_some(confidence),
            flow_unit: gauge.station.details().flow_unit.map(FlowUnit::name),
            value: from_map.value,
            std_error: from_map.std_error,
            basin: None,
            record: record_of(gauge, estimate),
            extended_from: extended_from(gauge),
            duration: gauges.duration,
            cause: None,
            regional_source: from_map.source,
            area_km2: gauge.station.details().area_km2,
            is_area_measured: gauge.station.details().is_area_measured,
            xy: gauge.station.xy.map(Coord::from),
            own_values: own_values(gauges, gauge),
        };
        for flag in flags {
            site.add_flag(ReviewFlag::of(&flag));
        }
        site
    }

    /// Whether it has floods of its own, and not only the region's beside them.
    pub(crate) fn has_floods(&self) -> bool {
        self.floods.iter().any(|flood| flood.flow.or(flood.by_station_skew).is_some())
    }

    /// As in "02479000 (0.31); 02478500 (0.12)".
    pub(crate) fn flood_gauges_text(&self) -> Option<String> {
        let each = self.flood_gauges.iter().map(|(id, weight)| format!("{id} ({weight:.2})"));
        Some(Vec::from_iter(each).join("; ")).filter(|text| !text.is_empty())
    }

    /// A site has one flag for each code.
    pub(crate) fn add_flag(&mut self, flag: ReviewFlag) {
        match self.flags.iter_mut().find(|known| known.code == flag.code) {
            Some(known) => known.text += &format!(" {}", flag.text),
            None => self.flags.push(flag),
        }
    }

    /// The same place and record, for floods that no one curve gives.
    pub(crate) fn without_curve(&self) -> Self {
        Self {
            skew: None,
            skew_mse: None,
            weighted_skew: None,
            skew_option: None,
            mean: None,
            sd: None,
            floods: Vec::new(),
            reasons: Vec::new(),
            flags: Vec::new(),
            confidence: None,
            record: None,
            extended_from: None,
            flood_source: None,
            flood_gauges: Vec::new(),
            ..self.clone()
        }
    }

    /// As in "7-day floods" or "causes combined"; None for plain annual peaks.
    pub(crate) fn kind_of_floods(&self) -> Option<String> {
        let cause = self.cause.as_deref().map(|cause| match cause {
            COMBINED => "causes combined",
            ALL_CAUSES => "all peaks as one",
            name => name,
        });
        match (self.duration, cause) {
            (None, cause) => cause.map(str::to_owned),
            (days, None) => Some(floods_of(days)),
            (days, Some(cause)) => Some(format!("{}, {cause}", floods_of(days))),
        }
    }
}

fn record_of(gauge: &Gauge, estimate: &SiteEstimate) -> Option<RecordSummary> {
    let analysis = gauge.analysis();
    let curve = estimate.curve_in_use()?;
    Some(RecordSummary::of(
        analysis.fit.as_ref()?,
        curve,
        analysis.peaks.as_ref()?,
        &gauge.specification(),
    ))
}

fn floods_at(
    gauge: &Gauge,
    estimate: &SiteEstimate,
    return_periods: &[f64],
    confidence: f64,
) -> Vec<Flood> {
    let (Some(fit), Some(_)) = (&gauge.analysis().fit, estimate.station_curve) else {
        return Vec::new();
    };
    let exceedances: Vec<f64> = return_periods.iter().map(|years| years.recip()).collect();
    let all_limits = estimate.limits(gauge, &exceedances, confidence).unwrap_or_default();
    let mut floods = Vec::new();
    for (place, &return_period) in return_periods.iter().enumerate() {
        let by = |curve: Option<Moments>| curve.map(|curve| fit.flow(curve, exceedances[place]));
        let limits = all_limits.get(place).copied().unwrap_or_default();
        floods.push(Flood {
            return_period,
            flow: by(estimate.curve),
            by_station_skew: by(estimate.station_curve),
            by_regional_skew: by(estimate.regional_curve),
            lower: limits.lower,
            upper: limits.upper,
            variance: limits.variance,
            expected: limits.expected,
            ..Flood::default()
        });
    }
    floods
}
