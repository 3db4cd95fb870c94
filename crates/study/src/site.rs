//! One site's weighted skew and frequency curves.

use skewmap_hydro::{AtSite, Fit, FlowUnit, Limits, Moments, RegionalSkew, SkewOption};

use crate::{Exclusion, Gauge};

/// No USGS study in Faber's table has a regional MSE below 0.08. One far below it would let the
/// map all but override the gauge, on the strength of an error that is itself uncertain.
pub const LEAST_MSE: f64 = 0.05;

/// The standard error of Bulletin 17B's national map, which PeakFQ takes when none is given.
const NATIONAL_STANDARD_ERROR: f64 = 0.55;

/// Why a site lacks a regional skew, a weighted skew or floods.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "skewmap's `words` says what each means")]
pub enum SiteGap {
    NoCoordinates,
    OutsideMap,
    PartlyOutsideMap { percent: f64 },
    NoError,
    NoSpecifiedSkew,
    NoOwnSkew,
    InRivalPolygons,
    InNoRegion,
    NoSurface,
    NoOtherGauges,
    NoCovariate(String),
    Excluded(Exclusion),
    NoRecordLength,
    NoArea,
    NoCurve,
    MostlyDry,
    OtherKindOfFlow(FlowUnit),
    FarFromFloodGauges { distance_km: f64 },
    Unfitted(skewmap_hydro::Error),
    Uncombinable(skewmap_hydro::Uncombinable),
}

/// Where a site's regional skew comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum RegionalFrom {
    /// The site helped make the map, so it is predicted from the map's other gauges.
    LeftOut,
    /// The map's raster.
    Map,
    /// The map's equation, with the site's own covariates.
    Equation,
    /// The settings, or a specification.
    Given,
    /// The map's model, averaged over a basin that crosses the map's edge.
    Model,
    /// One of the published studies that skewmap carries.
    Published,
    /// The site's own `regional_skew` column.
    Column,
}

/// A site's regional skew.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SiteRegional {
    /// The skew and its error.
    pub estimate: RegionalSkew,
    /// Where they come from.
    pub from: RegionalFrom,
}

/// The regional skew that a gauge's own specification gives.
pub fn specified_skew(gauge: &Gauge) -> Result<SiteRegional, SiteGap> {
    let specification = gauge.specification();
    // PeakFQ takes a missing SkewSE as the national map's under 17B, and as zero under 17C.
    let is_ema = gauge.analysis().peaks.as_ref().is_some_and(|peaks| peaks.method == AtSite::B17c);
    let default = if is_ema { 0.0 } else { NATIONAL_STANDARD_ERROR };
    let estimate = RegionalSkew {
        skew: specification.regional_skew.ok_or(SiteGap::NoSpecifiedSkew)?,
        mse: specification.regional_standard_error.unwrap_or(default).powi(2),
    };
    Ok(SiteRegional { estimate, from: RegionalFrom::Given })
}

/// What a site's record and the regional skew give together.
#[derive(Debug, Clone)]
pub struct SiteEstimate {
    /// The regional skew there.
    pub regional: Option<RegionalSkew>,
    /// Where that comes from.
    pub regional_from: Option<RegionalFrom>,
    /// Which skew its floods use: the weighted one, unless an option or a specification says otherwise.
    pub option: SkewOption,
    /// That skew.
    pub weighted_skew: Option<f64>,
    /// The curve with that skew.
    pub curve: Option<Moments>,
    /// The curve with the station's own skew.
    pub station_curve: Option<Moments>,
    /// The curve with the regional skew alone.
    pub regional_curve: Option<Moments>,
    /// Why any of these is missing.
    pub gaps: Vec<SiteGap>,
}

impl SiteEstimate {
    /// Weighs a gauge's record, if it has one, with the regional skew there. An `option` goes before
    /// the specification's.
    pub fn new(
        gauge: &Gauge,
        regional: Result<SiteRegional, SiteGap>,
        option: Option<SkewOption>,
    ) -> Self {
        let option = option.or(gauge.specification().skew_option).unwrap_or(SkewOption::Weighted);
        let is_needless = |gap: &SiteGap| {
            option == SkewOption::Station
                && *gap == SiteGap::NoSpecifiedSkew
                && gauge.analysis().years.is_some()
        };
        let mut estimate = Self {
            regional: regional.as_ref().ok().map(|regional| regional.estimate),
            regional_from: regional.as_ref().ok().map(|regional| regional.from),
            option,
            weighted_skew: None,
            curve: None,
            station_curve: None,
            regional_curve: None,
            gaps: Vec::from_iter(regional.err().filter(|gap| !is_needless(gap))),
        };
        if let Some(exclusion) = gauge.exclusion.as_deref() {
            // Having no record is no fault in an ungauged site.
            if gauge.analysis().peaks.is_some() || gauge.analysis().unbiased_skew.is_some() {
                estimate.gaps.push(SiteGap::Excluded(exclusion.clone()));
            }
        } else if let Some(fit) = &gauge.analysis().fit {
            estimate.curve = estimate.fit_curve(fit, estimate.option);
            estimate.station_curve = Some(fit.moments);
            estimate.regional_curve = estimate.fit_curve(fit, SkewOption::Regional);
            estimate.weighted_skew = estimate.curve.map(|curve| curve.skew);
        } else if let Some((skew, mse)) = gauge.analysis().skew.zip(gauge.analysis().skew_mse) {
            estimate.weighted_skew = match estimate.option {
                SkewOption::Station => Some(skew),
                SkewOption::Regional => estimate.regional.map(|regional| regional.skew),
                SkewOption::Weighted => estimate.regional.map(|regional| regional.weigh(skew, mse)),
            };
        } else {
            estimate.gaps.push(SiteGap::NoRecordLength);
        }
        estimate
    }

    /// The curve that stands for the site: its `curve`, or without one the station's own.
    pub fn curve_in_use(&self) -> Option<Moments> {
        self.curve.or(self.station_curve)
    }

    /// The limits of the floods on `curve`, at each annual exceedance probability. None without that
    /// curve, or if the record is too short or too censored to give any.
    pub fn limits(
        &self,
        gauge: &Gauge,
        exceedances: &[f64],
        confidence: f64,
    ) -> Option<Vec<Limits>> {
        let mse = self.regional.map_or(0.0, |regional| regional.mse);
        gauge
            .analysis()
            .fit
            .as_ref()?
            .limits(self.curve?, (self.option, mse), exceedances, confidence)
            .ok()
    }

    fn fit_curve(&mut self, fit: &Fit, option: SkewOption) -> Option<Moments> {
        if option == SkewOption::Station {
            return Some(fit.moments);
        }
        let curve = fit.curve(option, self.regional?);
        if let Err(error) = curve
            && self.gaps.is_empty()
        {
            self.gaps.push(SiteGap::Unfitted(error));
        }
        curve.ok()
    }
}
