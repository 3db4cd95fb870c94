//! The regional skews that USGS has published.
//!
//! The figures are those that the Python package flowfreq 0.16.0 (MIT licence) transcribes from the reports.

use skewmap_hydro::{KM2_PER_MI2, METRES_PER_FOOT};
use skewmap_study::{Flag, Gauge, SiteGap};

use super::states::states_at;

/// One study of USGS's. Its figures are second-hand: check them against its report.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct PublishedSkew {
    /// What [`GivenSkew::Published`](crate::GivenSkew::Published) knows it by.
    pub name: &'static str,
    /// The postal codes of the states that it reaches into, with spaces between them.
    pub states: &'static str,
    /// None for California's, which follows the basin's mean elevation.
    pub skew: Option<f64>,
    /// Its mean square error.
    pub mse: f64,
    /// The number of its Scientific Investigations Report.
    pub report: &'static str,
    /// Where in those states it holds.
    pub holds_for: &'static str,
    areas_mi2: Option<[f64; 2]>,
}

const fn study(
    name: &'static str,
    states: &'static str,
    (skew, mse): (f64, f64),
    report: &'static str,
    holds_for: &'static str,
) -> PublishedSkew {
    PublishedSkew { name, states, skew: Some(skew), mse, report, holds_for, areas_mi2: None }
}

#[rustfmt::skip]
pub(crate) const STUDIES: [PublishedSkew; 18] = [
    PublishedSkew {
        areas_mi2: Some([1.2, 25_560.0]),
        ..study("alaska-1", "AK", (0.54, 0.45), "2016-5024", "the report's area 1, for basins of 1.2 to 25,560 mi2")
    },
    PublishedSkew {
        areas_mi2: Some([1.7, 123.0]),
        ..study("alaska-2", "AK", (0.18, 0.12), "2016-5024", "the report's area 2, along the Gulf of Alaska, for basins of 1.7 to 123 mi2")
    },
    study("arizona", "AZ", (-0.09, 0.08), "2014-5211", "the whole state"),
    study("arkansas-louisiana", "AR LA", (-0.17, 0.12), "2016-5081", "both states, but not southern Louisiana's tidal and regulated units"),
    PublishedSkew {
        skew: None,
        ..study("california", "CA", (0.0, 0.14), "2010-5260", "the state, but not its south-eastern desert; the MSE is 0.13 to 0.17, by elevation")
    },
    study("eastern-new-york-pennsylvania", "NY PA", (0.32, 0.11), "2021-5015", "hydrologic units 0110, 0202, and 0204 to 0207"),
    study("great-lakes-ohio", "MI IN OH IL MN NY PA WI", (0.086, 0.13), "2019-5105", "most of hydrologic region 04, and a part of region 05"),
    study("hawaii", "HI", (-0.157, 0.212), "2023-5014", "the islands of Kauai, Oahu, Molokai, Maui and Hawaii"),
    study("iowa", "IA", (-0.40, 0.16), "2013-5086", "the whole state"),
    study("maine", "ME", (0.020, 0.09), "2020-5092", "the whole state, where it replaces new-england"),
    study("missouri", "MO", (-0.30, 0.14), "2014-5165", "the whole state"),
    study("new-england", "NH VT MA RI CT ME", (0.37, 0.14), "2017-5037", "the six states, but not Cape Cod, the islands or Massachusetts's far south-east"),
    study("pacific-northwest", "WA OR ID", (-0.07, 0.18), "2016-5118", "hydrologic units 1701 to 1711, except on the Snake River Plain"),
    study("puerto-rico", "PR", (0.28, 0.20), "2021-5062", "the island"),
    study("southeast", "GA SC NC", (0.048, 0.092), "2023-5006", "the three states, where it replaces the -0.019 (MSE 0.143) of 2009"),
    study("vermont", "VT", (0.44, 0.078), "2014-5078", "the whole state"),
    study("virginias-atlantic", "VA WV MD", (0.50, 0.33), "2025-5110", "the rivers that flow to the Atlantic"),
    study("virginias-gulf", "KY TN WV VA MD", (0.048, 0.16), "2025-5110", "the rivers that flow to the Gulf, in parts of hydrologic regions 05, 06 and 08"),
];

/// The columns that may hold a basin's mean elevation, each with its unit in feet.
pub(super) const ELEVATIONS: [(&str, f64); 2] =
    [("elev_mean_ft", 1.0), ("elev_mean_m", 1.0 / METRES_PER_FOOT)];

impl PublishedSkew {
    /// Where its report is.
    pub fn address(&self) -> String {
        format!("https://doi.org/10.3133/sir{}", self.report.replace('-', ""))
    }

    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        STUDIES.iter().find(|study| study.name.eq_ignore_ascii_case(name.trim()))
    }

    /// The number, or California's formula.
    pub(crate) fn skew_text(&self) -> String {
        let formula =
            "-0.62 + 1.3 (1 - exp(-(E / 6500)^2)), with E the basin's mean elevation in feet";
        self.skew.map_or(formula.into(), |skew| skew.to_string())
    }

    /// What must be said wherever it is used.
    pub(crate) fn source(&self) -> String {
        format!("{}, second-hand figures of {}", self.name, self.address())
    }

    pub(crate) fn reaches_into(&self, state: &str) -> bool {
        self.states.split(' ').any(|own| own == state)
    }

    pub(super) fn skew_at(&self, elevation_ft: Option<f64>) -> Result<f64, SiteGap> {
        // Parrett and others (2011), for California.
        let by_elevation = |feet: f64| -0.62 + 1.3 * (1.0 - (-(feet / 6500.0).powi(2)).exp());
        let lacking =
            || SiteGap::NoCovariate("elev_mean_ft or elev_mean_m, which --dem gives".into());
        self.skew.or(elevation_ft.map(by_elevation)).ok_or_else(lacking)
    }

    /// How a site is known to lie outside it.
    pub(super) fn flags(&self, site: &Gauge) -> Vec<Flag> {
        let study = self.name;
        let mut flags = Vec::new();
        if states_at(site).is_some_and(|own| !own.iter().any(|state| self.reaches_into(state))) {
            flags.push(Flag::OutsideStudyStates { study, states: self.states });
        }
        let area_mi2 = site.station.details().area_km2.map(|km2| km2 / KM2_PER_MI2);
        if let Some((area_mi2, range)) = area_mi2.zip(self.areas_mi2)
            && !(range[0] - 1e-9..=range[1] + 1e-9).contains(&area_mi2)
        {
            flags.push(Flag::OutsideStudyAreas { study, area_mi2, range });
        }
        flags
    }
}
