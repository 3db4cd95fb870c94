//! A gauge's floods, carried up or down its stream (USGS Scientific Investigations Report 2016-5118).

use skewmap_study::Outline;
use skewmap_surface::Space;

use crate::{FloodSite, LogCurve, LogFlood, Periods};

/// The exponent of area is the slope between basins so many times smaller and larger than the site's.
const EXPONENT_SPAN: f64 = 3.0;
/// A basin is nested in another that holds this share of it.
const NESTED: f64 = 0.8;
/// Two large rivers of one size can be little farther apart than this, above their confluence.
const SAME_PLACE_KM: f64 = 2.0;

/// Whether a site and a gauge are on one stream.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SameStream {
    /// One basin lies within the other.
    Shown,
    /// They are so close that another stream of that size hardly fits between them.
    Assumed,
}

impl SameStream {
    /// No gauge that is farther from a site can give it floods.
    pub(crate) fn reach_km(site: &FloodSite) -> f64 {
        3.0 * site.area_km2.sqrt()
    }

    /// Each comes with its outline, if that is known. None if they are not, or if nothing shows it.
    pub(crate) fn of(
        (site, outline): (&FloodSite, Option<&Outline>),
        (gauge, gauge_outline): (&FloodSite, Option<&Outline>),
    ) -> Option<Self> {
        if let Some((own, others)) = outline.zip(gauge_outline) {
            let is_nested = own.nesting_with(others) > NESTED;
            return is_nested.then_some(Self::Shown);
        }
        let (site_at, gauge_at) = site.outlet.zip(gauge.outlet)?;
        let (larger, within) = match site.area_km2 > gauge.area_km2 {
            true => (outline, gauge_at),
            false => (gauge_outline, site_at),
        };
        if larger.is_some_and(|larger| larger.contains(within)) {
            return Some(Self::Shown);
        }
        // A stream's length grows about as the root of its area.
        let along = (site.area_km2.sqrt() - gauge.area_km2.sqrt()).abs();
        let reach_km = (0.1 * gauge.area_km2.sqrt()).min(SAME_PLACE_KM) + 0.5 * along;
        (Space::Sphere.distance_km(site_at, gauge_at) <= reach_km).then_some(Self::Assumed)
    }
}

/// From a gauge to a site on its stream.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Transfer {
    /// The site's area over the gauge's.
    pub(crate) area_ratio: f64,
}

impl Transfer {
    /// None unless the site has from half to one and a half times the gauge's area.
    pub(crate) fn between(site: &FloodSite, gauge: &FloodSite) -> Option<Self> {
        let area_ratio = site.area_km2 / gauge.area_km2;
        (0.5..=1.5).contains(&area_ratio).then_some(Self { area_ratio })
    }

    /// The smaller and the larger basin whose floods give the exponent of area at a `site`.
    pub(crate) fn sites_for_exponent(site: &FloodSite) -> [FloodSite; 2] {
        [EXPONENT_SPAN.recip(), EXPONENT_SPAN]
            .map(|times| FloodSite { area_km2: times * site.area_km2, ..site.clone() })
    }

    /// w = 2 |Ag - Au| / Ag: the share of the region's estimate.
    pub(crate) fn regional_share(self) -> f64 {
        2.0 * (1.0 - self.area_ratio).abs()
    }

    /// Q = w Q(`regional`) + (1 - w) (Au / Ag)^b Q(`at_gauge`). The standard errors are blended in the same
    /// shares, since the two estimates rest on the same gauge.
    pub(crate) fn carry(
        self,
        at_gauge: &LogCurve,
        regional: &LogCurve,
        [smaller, larger]: [&LogCurve; 2],
        periods: &Periods,
    ) -> LogCurve {
        let share = self.regional_share();
        let mut floods = Vec::new();
        for (place, (gauged, regional)) in at_gauge.0.iter().zip(&regional.0).enumerate() {
            let exponent =
                (larger.0[place].log - smaller.0[place].log) / (2.0 * EXPONENT_SPAN.log10());
            let carried = self.area_ratio.powf(exponent) * 10f64.powf(gauged.log);
            let flow = share * 10f64.powf(regional.log) + (1.0 - share) * carried;
            let error = share * regional.variance.sqrt() + (1.0 - share) * gauged.variance.sqrt();
            floods.push(LogFlood { log: flow.log10(), variance: error * error });
        }
        LogCurve(floods).rising(periods)
    }
}
