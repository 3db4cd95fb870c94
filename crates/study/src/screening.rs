//! Computes each station's skew and weight, and decides whether it is used.

use std::collections::HashSet;

use geo::Coord;
use skewmap_hydro::skew_error::bulletin_mse;
use skewmap_hydro::{
    AtSite, Codes, Fit, Omission, Peak, Screened, Screening, Specification, Station,
    StationDetails, Trend, screen,
};

use crate::{Analysis, Bias, Exclusion, Gauge, Weighting, mean};

/// No skew comes from fewer years.
const FEWEST_YEARS: u32 = 3;

/// Where a station is taken to lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// At its basin's centroid if that is known, else at the gauge.
    Centroid,
    /// At the gauge if that is known, else at the centroid.
    Gauge,
}

/// What the stations are screened for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// To estimate the regional skew from them.
    Regional,
    /// To estimate their own floods, for which a short record will do.
    Floods,
}

/// The choices that hold for every station.
#[derive(Debug, Clone)]
pub struct ScreeningRules {
    /// What the stations are for.
    pub purpose: Purpose,
    /// None for a station's own specification's, or else Bulletin 17C.
    pub at_site: Option<AtSite>,
    /// Which peaks count.
    pub peaks: Screening,
    /// The shortest record used; None for the purpose's default.
    pub min_years: Option<u32>,
    /// The least record length that a skew must be worth.
    pub min_effective_years: Option<f64>,
    /// The smallest basin used.
    pub min_area_km2: Option<f64>,
    /// The largest basin used.
    pub max_area_km2: Option<f64>,
    /// The ids of stations to leave out.
    pub excluded: HashSet<String>,
    /// Where a station lies.
    pub location: Location,
    /// The correction of its skew.
    pub bias: Bias,
    /// The rule for its weight.
    pub weighting: Weighting,
    /// Map each station's given value, in place of its skew.
    pub maps_given_value: bool,
    /// Use each station's given weight, in place of the rule.
    pub uses_given_weight: bool,
}

impl ScreeningRules {
    /// The method that a station is analysed by.
    pub fn method_for(&self, specification: &Specification) -> AtSite {
        self.at_site.or(specification.method).unwrap_or(AtSite::B17c)
    }

    /// A station's peaks, sorted into those that are used and those that are not.
    pub fn screen(&self, peaks: &[Peak], specification: &Specification) -> Screened {
        screen(peaks, self.method_for(specification), specification, self.peaks)
    }

    /// The longitude and latitude that a station is mapped at.
    pub fn place_of(&self, station: &Station) -> Option<Coord> {
        let place = match self.location {
            Location::Centroid => station.details().centroid.or(station.gauge),
            Location::Gauge => station.gauge.or(station.details().centroid),
        };
        place.map(|at| Coord { x: at.lon, y: at.lat })
    }
}

impl Gauge {
    /// Computes a station's skew, and says whether it can be used. [`weigh`] then gives its weight.
    pub fn assess(station: Station, rules: &ScreeningRules) -> Self {
        let mut gauge = Self { at: rules.place_of(&station), station, ..Self::default() };
        gauge.screen_station(rules);
        let mut skew_fault = Some(Exclusion::NoSkew);
        if gauge.station.details.get().is_some() {
            skew_fault = if gauge.station.details().peaks.is_empty() {
                gauge.take_from_table(rules)
            } else {
                gauge.fit_peaks(rules)
            };
            gauge.complete_skews(rules);
        }

        if rules.maps_given_value {
            gauge.value = gauge.station.value;
            if gauge.value.is_none() {
                gauge.leave_out(Exclusion::NoValue);
            }
        } else {
            gauge.value = gauge.analysis().unbiased_skew;
            if let Some(fault) = skew_fault {
                gauge.leave_out(fault);
            }
        }
        if let Some((least, years)) =
            rules.min_effective_years.zip(gauge.analysis().effective_years)
            && years < least
        {
            gauge.leave_out(Exclusion::ShortEffectiveRecord { least, years });
        }
        if rules.uses_given_weight && gauge.station.weight.is_none_or(|weight| weight < 1e-100) {
            gauge.leave_out(Exclusion::NoWeight);
        }
        if rules.maps_given_value
            && let Some(least) = rules.min_years
            && gauge.analysis().years.is_some_and(|years| years < least.into())
        {
            gauge.leave_out(Exclusion::ShortRecord { least, years: None });
        }
        gauge
    }

    fn screen_station(&mut self, rules: &ScreeningRules) {
        if rules.excluded.contains(self.station.id.as_str()) {
            self.leave_out(Exclusion::ByName);
        }
        // A record too short for the map is just what a regional skew is for.
        if rules.purpose == Purpose::Regional
            && let Some(cell) = self.station.details().unused.clone()
        {
            self.leave_out(Exclusion::Marked(cell));
        }
        if let Some(area_km2) = self.station.details().area_km2 {
            if rules.min_area_km2.is_some_and(|least| area_km2 < least * (1.0 - 1e-12)) {
                self.leave_out(Exclusion::SmallBasin { area_km2 });
            } else if rules.max_area_km2.is_some_and(|most| area_km2 > most * (1.0 + 1e-12)) {
                self.leave_out(Exclusion::LargeBasin { area_km2 });
            }
        }
    }

    /// Returns why its skew cannot be used.
    fn take_from_table(&mut self, rules: &ScreeningRules) -> Option<Exclusion> {
        let StationDetails { skew, unbiased_skew, skew_mse, years, effective_years, .. } =
            *self.station.details();
        (
            self.analysis_mut().skew,
            self.analysis_mut().unbiased_skew,
            self.analysis_mut().skew_mse,
        ) = (skew, unbiased_skew, skew_mse);
        (self.analysis_mut().years, self.analysis_mut().effective_years) =
            (years, effective_years.or(years));
        if skew.or(unbiased_skew).is_none() {
            return Some(Exclusion::NoSkew);
        }
        let least = rules.min_years.unwrap_or(0).max(FEWEST_YEARS);
        for (years, needed) in [(years.or(effective_years), least), (effective_years, FEWEST_YEARS)]
        {
            if years.is_some_and(|years| years < needed.into()) {
                return Some(Exclusion::ShortRecord { least, years });
            }
        }
        None
    }

    /// Returns why its skew cannot be used.
    fn fit_peaks(&mut self, rules: &ScreeningRules) -> Option<Exclusion> {
        let specification = self.specification();
        let details = self.station.details();
        let (mut analysis, mut fault) = analyse(&details.peaks, &specification, rules);
        // Added years copy a neighbour's storms, so a map takes what the gauge's own years say.
        if rules.purpose == Purpose::Regional && details.extension.is_some() {
            let mut gauged = details.peaks.clone();
            gauged.retain(|peak| !peak.codes.has(Codes::ADDED));
            let own;
            (own, fault) = analyse(&gauged, &specification, rules);
            let skew_and_years = own.skew.zip(own.effective_years);
            analysis.unbiased_skew =
                skew_and_years.map(|(skew, years)| skew * rules.bias.factor(years));
            analysis.effective_years = own.effective_years;
            analysis.own_span = own.fit.map(|fit| fit.span);
        }
        *self.analysis_mut() = analysis;
        fault
    }

    /// Derives those of the skew, the unbiased skew and the skew's error that are not known yet.
    fn complete_skews(&mut self, rules: &ScreeningRules) {
        let factor = match self.analysis().effective_years {
            Some(years) if years > 0.0 => rules.bias.factor(years),
            _ => 1.0,
        };
        self.analysis_mut().unbiased_skew =
            self.analysis().unbiased_skew.or(self.analysis().skew.map(|skew| skew * factor));
        let Some(years) = self.analysis().effective_years else { return };
        if rules.purpose == Purpose::Floods {
            // The weighting formula takes the sample skew.
            self.analysis_mut().skew =
                self.analysis().skew.or(self.analysis().unbiased_skew.map(|skew| skew / factor));
        }
        if self.analysis().skew_mse.is_none() && years >= FEWEST_YEARS.into() {
            self.analysis_mut().skew_mse =
                self.analysis().skew.map(|skew| bulletin_mse(years, skew));
        }
    }
}

/// Also returns why the skew cannot be used.
fn analyse(
    peaks: &[Peak],
    specification: &Specification,
    rules: &ScreeningRules,
) -> (Analysis, Option<Exclusion>) {
    let peaks = rules.screen(peaks, specification);
    let fit = Fit::new(&peaks, specification);
    let years = fit.as_ref().map_or(peaks.systematic().count(), |fit| fit.years) as f64;
    let least = rules.min_years.unwrap_or(match rules.purpose {
        Purpose::Regional => 25,
        Purpose::Floods => 10,
    });
    let uncovered = peaks.omitted.iter().filter(|(_, why)| *why == Omission::NoThreshold).count();
    let fault = if uncovered > 0 && years < least.into() {
        Some(Exclusion::NoThresholds { peaks: uncovered })
    } else if let ([], [.., (_, last)]) = (&peaks.kept[..], &peaks.omitted[..]) {
        Some(Exclusion::NoUsablePeaks { count: peaks.omitted.len(), last: *last })
    } else if years < least.into() {
        Some(Exclusion::ShortRecord { least, years: Some(years) })
    } else {
        fit.as_ref().err().map(|&error| Exclusion::Unfitted(error))
    };
    let flows: Vec<f64> = peaks.gauged().map(|(_, flow)| flow).collect();
    let fit = fit.ok();
    let analysis = Analysis {
        years: Some(years),
        trend: Trend::of(&flows),
        peaks: Some(Box::new(peaks)),
        skew: fit.as_ref().map(|fit| fit.moments.skew),
        skew_mse: fit.as_ref().map(|fit| fit.skew_mse),
        effective_years: fit.as_ref().map(|fit| fit.effective_years),
        fit: fit.map(Box::new),
        ..Analysis::default()
    };
    (analysis, fault)
}

/// A skew without a record length cannot be weighed against those that have one, and is left out.
/// Returns whether any gauge in use has one.
pub fn require_record_lengths(gauges: &mut [Gauge]) -> bool {
    let any_known =
        gauges.iter().any(|gauge| gauge.is_used() && gauge.analysis().effective_years.is_some());
    for gauge in gauges {
        if any_known && gauge.analysis().effective_years.is_none() {
            gauge.leave_out(Exclusion::NoRecordLength);
        }
    }
    any_known
}

/// Weights by years depend on which gauges are used, so this must follow any change to that.
pub fn weigh(gauges: &mut [Gauge], rules: &ScreeningRules) {
    let mut mean_years = f64::NAN;
    if !rules.maps_given_value {
        let used = gauges.iter().filter(|gauge| gauge.is_used());
        mean_years = mean(used.filter_map(|gauge| gauge.analysis().effective_years));
    }
    for gauge in gauges.iter_mut().filter(|gauge| gauge.value.is_some()) {
        gauge.weight = match gauge.analysis().effective_years {
            _ if rules.uses_given_weight => gauge.station.weight,
            Some(years) if !rules.maps_given_value => {
                (years >= FEWEST_YEARS.into()).then(|| rules.weighting.weight(years, mean_years))
            }
            _ => Some(1.0),
        };
    }
}
