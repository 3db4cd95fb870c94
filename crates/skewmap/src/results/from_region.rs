//! What a study's model of floods adds to a site's row.

use skewmap_hydro::FlowUnit;
use skewmap_study::{Exclusion, Flag, Gauge};
use skewmap_text::percent;
use skewmap_ungauged::{FloodMethod, FloodModel, FloodSite, FloodsAtSite, LogCurve, Periods};

use super::{Asked, Flood, ReviewFlag, Site};

/// The column that names a gauge on a site's stream.
pub(crate) const STREAM_GAUGE: &str = "stream_gauge";

/// Where a site's floods come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FloodsFrom {
    /// Its own peaks.
    Record,
    /// The study's model of floods.
    Region,
    /// A gauge on its stream, blended with that model.
    Stream,
}

impl FloodsFrom {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Record => "record",
            Self::Region => "region",
            Self::Stream => "stream",
        }
    }
}

/// With flows in the site's own unit, if it states one.
pub(crate) struct FromRegion<'a> {
    pub(crate) model: &'a FloodModel,
    pub(crate) periods: &'a Periods,
    pub(crate) site: FloodSite,
    pub(crate) floods: FloodsAtSite,
    /// None if the study's inputs stated none.
    pub(crate) unit: Option<FlowUnit>,
}

impl FromRegion<'_> {
    /// The floods of a site that has no record.
    pub(crate) fn best(&self) -> &LogCurve {
        self.floods.carried.as_ref().map_or(&self.floods.regional.curve, |carried| &carried.curve)
    }

    /// Where the region's floods come from, in a sentence or two.
    pub(crate) fn source(&self) -> String {
        let network = &self.model.network;
        let of_all =
            |name: &str| format!("The {name} equations of {} gauges", network.gauges.len());
        let method = match (self.model.method, self.floods.regional.region) {
            (FloodMethod::Kriging, _) => format!("Kriged from {} gauges", network.gauges.len()),
            (FloodMethod::Ols, _) => of_all("OLS"),
            (FloodMethod::Wls, _) => of_all("WLS"),
            (FloodMethod::Regions, Some(region)) => {
                format!("The GLS equations of region {}", network.regions[region])
            }
            (FloodMethod::Influence, _) => {
                format!("The GLS equations of the {} nearest gauges", network.gauges_of_influence())
            }
            _ => of_all("GLS"),
        };
        let source = format!("{method}, for natural, rural rivers.");
        let Some(carried) = &self.floods.carried else { return source };
        format!(
            "{source} That counts for {}. The rest is carried by area from gauge {} on the same stream; the site has {:.2} times its area.",
            percent((100.0 * carried.regional_share).round() / 100.0),
            carried.gauge,
            carried.area_ratio
        )
    }

    /// Fills the row's floods if it has none, and adds the other estimates beside them.
    pub(crate) fn add_to(&self, site: &mut Site, gauge: &Gauge, asked: Asked) {
        let confidence = asked.confidence_at(gauge);
        let FloodsAtSite { regional, weighted, carried, .. } = &self.floods;
        let is_ungauged = site.floods.is_empty() && takes_regional_floods(gauge);
        if site.floods.is_empty() {
            let blank = |&return_period: &f64| Flood { return_period, ..Flood::default() };
            site.floods = asked.return_periods.iter().map(blank).collect();
            site.flow_unit = self.unit.map(FlowUnit::name);
        }
        let ungauged = regional.curve.estimates(confidence);
        let weighted = weighted.as_ref().map(|curve| curve.estimates(confidence));
        let best = self.best().estimates(confidence);
        for flood in &mut site.floods {
            let place = self.periods.place(flood.return_period);
            flood.ungauged = Some(ungauged[place]);
            flood.weighted = weighted.as_ref().map(|estimates| estimates[place]);
            if is_ungauged {
                flood.flow = Some(best[place].flow);
                flood.lower = Some(best[place].lower);
                flood.upper = Some(best[place].upper);
                flood.variance = Some(best[place].variance);
            }
        }
        if is_ungauged {
            let moments = regional.moments.filter(|_| carried.is_none());
            site.mean = moments.map(|moments| moments.mean);
            site.sd = moments.map(|moments| moments.sd);
            site.stream_gauge = carried.as_ref().map(|carried| carried.gauge.clone());
            site.floods_from =
                Some(if carried.is_some() { FloodsFrom::Stream } else { FloodsFrom::Region });
        }
        site.confidence = Some(confidence);
        site.flood_source = Some(self.source());
        let gauges = &self.model.network.gauges;
        let with_id = |&(gauge, weight): &(usize, f64)| (gauges[gauge].id.clone(), weight);
        site.flood_gauges = regional.weights.iter().map(with_id).collect();
        for flag in &self.floods.flags {
            site.add_flag(ReviewFlag::of(flag));
        }
    }

    /// Whether a flag of the map of skews is one that this model raises for itself, by its own gauges.
    pub(crate) fn replaces(flag: &Flag) -> bool {
        matches!(flag, Flag::FarFromGauges { .. } | Flag::BeyondAreas { .. })
    }
}

/// A site with too short a record does. One that was left out on purpose, or whose peaks are all of a
/// regulated river, does not.
fn takes_regional_floods(gauge: &Gauge) -> bool {
    matches!(
        gauge.exclusion.as_deref(),
        None | Some(Exclusion::NoRecord | Exclusion::NoSkew | Exclusion::ShortRecord { .. })
    )
}
