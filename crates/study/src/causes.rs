//! A gauge whose floods have several causes: a curve for each, and their combination.

use skewmap_hydro::{
    CauseCurve, Codes, Combination, Limits, Mixing, Peak, SkewOption, Specification, Uncombinable,
};

use crate::{Gauge, ScreeningRules, SiteEstimate, SiteGap, SiteRegional};

/// One cause's record, as a gauge of its own.
#[derive(Debug, Clone)]
pub struct CauseEstimate {
    /// What the cause is called.
    pub name: String,
    /// Its peaks and their fit.
    pub gauge: Gauge,
    /// Its curve.
    pub estimate: SiteEstimate,
}

/// The causes of one gauge's floods.
#[derive(Debug, Clone)]
pub struct Mixture {
    /// In order of name.
    pub causes: Vec<CauseEstimate>,
    /// Their curves together.
    pub combination: Combination,
    /// The years of the peaks that are in no cause's curve: historic ones, and those of no known cause.
    pub years_left_out: Vec<i32>,
}

impl Mixture {
    /// A regional skew is that of all floods together, so only an `option` brings it in.
    pub fn new(
        gauge: &Gauge,
        rules: &ScreeningRules,
        regional: &Result<SiteRegional, SiteGap>,
        option: Option<SkewOption>,
    ) -> Result<Self, Uncombinable> {
        let option = option.unwrap_or(SkewOption::Station);
        let mut causes = Vec::new();
        let mut years_left_out = Vec::new();
        for cause in &gauge.station.details().causes {
            // The causes of the floods that nobody noticed are not known, so history cannot be shared out.
            let (left_out, peaks): (Vec<_>, Vec<_>) = cause
                .peaks
                .iter()
                .copied()
                .partition(|peak| cause.name.is_empty() || peak.codes.has(Codes::HISTORIC));
            years_left_out
                .extend(left_out.iter().filter_map(|peak| peak.flow.and(Some(peak.year))));
            if peaks.iter().any(|peak| peak.flow.is_some()) {
                let own = of_peaks(gauge, peaks, rules);
                let estimate = SiteEstimate::new(&own, regional.clone(), Some(option));
                causes.push(CauseEstimate { name: cause.name.clone(), gauge: own, estimate });
            }
        }
        years_left_out.sort_unstable();
        years_left_out.dedup();
        let combination = combine(&causes)?;
        Ok(Self { causes, combination, years_left_out })
    }

    /// The limits of the combined flood of an annual `exceedance` probability.
    pub fn limits(&self, exceedance: f64, confidence: f64) -> Option<Limits> {
        self.combination.limits(exceedance, confidence, |number, own_exceedance| {
            let CauseEstimate { gauge, estimate, .. } = &self.causes[number];
            estimate.limits(gauge, &[own_exceedance], confidence)?.pop()
        })
    }
}

/// A specification's flows and thresholds are those of all floods, and do not carry over.
fn of_peaks(gauge: &Gauge, peaks: Vec<Peak>, rules: &ScreeningRules) -> Gauge {
    let Specification { method, keep_regulated, first_year, last_year, confidence, .. } =
        gauge.specification();
    let own = Specification {
        method,
        keep_regulated,
        first_year,
        last_year,
        confidence,
        ..Default::default()
    };
    let mut station = gauge.station.clone();
    let details = station.details_mut();
    details.peaks = peaks;
    details.causes.clear();
    details.highest_since.clear();
    details.specification = Some(Box::new(own));
    Gauge { at: gauge.at, ..Gauge::assess(station, rules) }
}

fn combine(causes: &[CauseEstimate]) -> Result<Combination, Uncombinable> {
    let mut records = Vec::new();
    for cause in causes {
        records.extend(
            cause.gauge.analysis().peaks.as_deref().map(|peaks| (cause.name.as_str(), peaks)),
        );
    }
    let mixing = Mixing::of(&records)?;
    let mut curves = Vec::new();
    for (cause, (_, peaks)) in causes.iter().zip(records) {
        let Some((fit, moments)) = cause.gauge.analysis().fit.as_ref().zip(cause.estimate.curve)
        else {
            return Err(Uncombinable::Unfitted(cause.name.clone()));
        };
        let years = peaks.counted().len() as f64;
        curves.push(CauseCurve { moments, flowing_share: fit.flowing_share, years });
    }
    Ok(Combination { mixing, causes: curves })
}
