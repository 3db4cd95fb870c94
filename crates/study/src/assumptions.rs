//! What a site's analysis takes for granted, and what its 100-year flood would be otherwise.

use skewmap_hydro::{
    AtSite, Basis, Codes, Fit, Peak, Screened, SkewOption, Specification, screen, thresholds,
};

use crate::{Effect, Flag, Gauge, SiteEstimate};

/// No flood is stated from fewer gauged peaks.
const FEWEST_PEAKS: usize = 10;

struct Site<'a> {
    gauge: &'a Gauge,
    estimate: &'a SiteEstimate,
    peaks: &'a Screened,
    specification: Specification,
    /// Its 100-year flood.
    flood: f64,
}

pub(crate) fn flags(gauge: &Gauge, estimate: &SiteEstimate) -> Option<Vec<Flag>> {
    let peaks = gauge.analysis().peaks.as_deref()?;
    let curve = estimate.curve_in_use()?;
    let flood = gauge.analysis().fit.as_ref()?.flow(curve, 0.01);
    let site = Site { gauge, estimate, peaks, specification: gauge.specification(), flood };
    let found =
        [site.assumed_threshold(), site.highest_since(), site.daily_means(), site.extended()];
    Some(found.into_iter().flatten().collect())
}

impl Site<'_> {
    fn assumed_threshold(&self) -> Option<Flag> {
        if self.peaks.method != AtSite::B17c || self.peaks.count_with(Codes::HISTORIC) == 0 {
            return None;
        }
        let mut periods = Vec::new();
        for run in thresholds(self.peaks, &self.specification) {
            if run.basis == Basis::Assumed {
                periods.push(run.perception);
            }
        }
        let is_assumed = |peak: &Peak| {
            peak.codes.has(Codes::HISTORIC) && !self.specification.adds_threshold_for(peak.year)
        };
        (!periods.is_empty())
            .then(|| Flag::AssumedThreshold { periods, effect: self.without(is_assumed) })
    }

    fn highest_since(&self) -> Option<Flag> {
        let stated = &self.gauge.station.details().highest_since;
        if self.peaks.method != AtSite::B17c || !self.specification.highest_since.is_empty() {
            return None;
        }
        let &(year, since) = stated.iter().min_by_key(|(_, since)| *since)?;
        let using = Specification { highest_since: stated.clone(), ..self.specification.clone() };
        let adds_years =
            thresholds(self.peaks, &using).iter().any(|run| run.basis == Basis::HighestSince);
        let peaks = &self.gauge.station.details().peaks;
        adds_years.then(|| Flag::HighestSince { year, since, effect: self.effect(peaks, &using) })
    }

    fn daily_means(&self) -> Option<Flag> {
        let peaks = self.peaks.count_with(Codes::DAILY_MEAN);
        let years = self.peaks.kept.len();
        (10 * peaks >= years).then(|| Flag::DailyMeans {
            peaks,
            years,
            effect: self.without(|peak| peak.codes.has(Codes::DAILY_MEAN)),
        })
    }

    fn extended(&self) -> Option<Flag> {
        let (index, extension) = self.gauge.station.details().extension.as_deref()?;
        Some(Flag::Extended {
            index: index.clone(),
            extension: extension.clone(),
            effect: self.without(|peak| peak.codes.has(Codes::ADDED)),
        })
    }

    /// Their years are then missing.
    fn without(&self, is_dropped: impl Fn(&Peak) -> bool) -> Effect {
        let mut peaks = self.gauge.station.details().peaks.clone();
        let mut specification = self.specification.clone();
        for peak in peaks.iter_mut().chain(&mut specification.peaks) {
            if is_dropped(peak) {
                peak.flow = None;
            }
        }
        self.effect(&peaks, &specification)
    }

    fn effect(&self, peaks: &[Peak], specification: &Specification) -> Effect {
        Effect { flood: self.flood, otherwise: self.flood_of(peaks, specification) }
    }

    fn flood_of(&self, peaks: &[Peak], specification: &Specification) -> Option<f64> {
        let peaks = screen(peaks, self.peaks.method, specification, self.peaks.screening);
        let fit = Fit::new(&peaks, specification).ok().filter(|fit| fit.years >= FEWEST_PEAKS)?;
        let curve = match (self.estimate.option, self.estimate.regional) {
            (SkewOption::Station, _) | (_, None) => fit.moments,
            (option, Some(regional)) => fit.curve(option, regional).ok()?,
        };
        Some(fit.flow(curve, 0.01))
    }
}
