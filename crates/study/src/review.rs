//! The checks that raise a site's flags.

use skewmap_hydro::{Codes, Omission, Screened, SkewOption, doubtful_threshold};

use crate::{Flag, Gauge, SiteEstimate, assumptions};

/// Bulletin 17C's fit cannot go below -1.41, and few rivers' true skews pass 1 either way.
const WILD_SKEW: f64 = 1.4;
/// Beyond this difference, both Bulletins ask for a review of the record and the basin.
const SKEWS_DIFFER: f64 = 0.5;
/// A 100-year flood is seldom even twice the largest peak of a record. These multiples are flagged
/// in the flood to be used, and in those by the other skews.
const FAR_ABOVE: (f64, f64) = (3.0, 10.0);

impl Gauge {
    /// What is doubtful in its skew, for a map as much as for its own floods.
    pub fn skew_flags(&self) -> Vec<Flag> {
        let mut flags = Vec::new();
        if let Some(skew) = self.analysis().skew.filter(|skew| skew.abs() > WILD_SKEW) {
            flags.push(Flag::WildSkew { skew });
        }
        let Some(peaks) = &self.analysis().peaks else { return flags };
        let small = peaks.omitted.iter().filter(|(_, why)| *why == Omission::OrdinaryHistoric);
        let years: Vec<i32> = small.map(|(peak, _)| peak.year).collect();
        if !years.is_empty() {
            flags.push(Flag::SmallHistoric { years });
        }
        if let Some(specification) = &self.station.details().specification {
            flags.extend(doubtful_threshold(peaks, specification).map(Flag::DoubtfulThreshold));
        }
        flags
    }
}

impl SiteEstimate {
    /// What is doubtful in a gauge's record, and in the floods made from it.
    pub fn flags(&self, gauge: &Gauge) -> Vec<Flag> {
        let mut flags = Vec::new();
        if gauge.is_used() {
            flags.extend(self.far_above_record(gauge));
            flags.extend(gauge.skew_flags());
            flags.extend(assumptions::flags(gauge, self).unwrap_or_default());
            if let Some((station, regional)) = gauge.analysis().skew.zip(self.regional)
                && (station - regional.skew).abs() > SKEWS_DIFFER
            {
                flags.push(Flag::SkewsDiffer { station, regional: regional.skew });
            }
            if let Some(trend) = gauge.analysis().trend.filter(|trend| trend.p_value < 0.05) {
                flags.push(Flag::Trend { is_rising: trend.tau > 0.0, p_value: trend.p_value });
            }
        }
        if let Some(peaks) = &gauge.analysis().peaks {
            let uses_regional_skew = self.curve.is_some() && self.option != SkewOption::Station;
            flags.extend(flags_of_peaks(peaks, uses_regional_skew));
        }
        flags
    }

    fn far_above_record(&self, gauge: &Gauge) -> Option<Flag> {
        let fit = gauge.analysis().fit.as_ref()?;
        let peaks = gauge.analysis().peaks.as_ref()?.kept.iter().filter_map(|peak| peak.flow);
        let intervals = gauge.specification().intervals.into_iter().map(|interval| interval.lower);
        let largest = peaks.chain(intervals).fold(0.0, f64::max);
        let (in_use, in_others) = FAR_ABOVE;
        for (curve, most) in [
            (self.curve_in_use(), in_use),
            (self.station_curve, in_others),
            (self.regional_curve, in_others),
        ] {
            let times = curve.map_or(0.0, |curve| fit.flow(curve, 0.01) / largest);
            if times > most {
                return Some(Flag::FarAboveRecord { times });
            }
        }
        None
    }
}

fn flags_of_peaks(peaks: &Screened, uses_regional_skew: bool) -> Vec<Flag> {
    let mut flags = Vec::new();
    let dry = peaks.dry_years();
    let years = dry + peaks.systematic().filter(|&(_, flow)| flow > 0.0).count();
    // Bulletin 17B's limit for adjusting a curve for its zeros.
    if 4 * dry > years {
        flags.push(Flag::DryYears { dry, years });
    }
    let span_of = |code: Codes| {
        let years = peaks.all().filter(|peak| peak.codes.has(code)).map(|peak| peak.year);
        years.clone().min().zip(years.max())
    };
    flags.extend(span_of(Codes::REGULATED).map(|(from, to)| Flag::Regulated { from, to }));
    flags.extend(span_of(Codes::URBAN).map(|(from, to)| Flag::Urban { from, to }));
    let altered = peaks.count_with(Codes::REGULATED | Codes::URBAN | Codes::DAM_FAILURE);
    if altered > 0 && uses_regional_skew {
        flags.push(Flag::AlteredKept { peaks: altered });
    }
    let doubtful = peaks.count_with(Codes::MAYBE_REGULATED);
    if 2 * doubtful > peaks.kept.len() {
        flags.push(Flag::MaybeRegulated { peaks: doubtful, years: peaks.kept.len() });
    }
    flags
}
