//! What a reviewer should know before using a site's floods.

use std::fmt;

use skewmap_hydro::DoubtfulThreshold;

/// One remark on a site. Years are water years, and flows are in the unit of the peaks.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Flag {
    FarAboveRecord { times: f64 },
    WildSkew { skew: f64 },
    SkewsDiffer { station: f64, regional: f64 },
    SmallHistoric { years: Vec<i32> },
    DoubtfulThreshold(DoubtfulThreshold),
    Trend { is_rising: bool, p_value: f64 },
    DryYears { dry: usize, years: usize },
    Regulated { from: i32, to: i32 },
    Urban { from: i32, to: i32 },
    AlteredKept { peaks: usize },
    MaybeRegulated { peaks: usize, years: usize },
    FarFromGauges { distance_km: f64 },
    BeyondCovariate { term: String, value: f64, range: [f64; 2] },
}

impl Flag {
    /// Its name in tables, and what it means at any site.
    pub fn kind(&self) -> (&'static str, &'static str) {
        match self {
            Self::FarAboveRecord { .. } => {
                ("far-above-record", "the 100-year flood is far above the largest peak")
            }
            Self::WildSkew { .. } => ("wild-skew", "the station's skew is beyond ±1.4"),
            Self::SkewsDiffer { .. } => {
                ("skews-differ", "the station and regional skews are more than 0.5 apart")
            }
            Self::SmallHistoric { .. } => (
                "small-historic",
                "a historic peak is too small for its river to set a threshold, and is left out",
            ),
            Self::DoubtfulThreshold(_) => (
                "doubtful-threshold",
                "the specification's historic threshold is obeyed, but the gauged peaks speak against it",
            ),
            Self::Trend { .. } => ("trend", "the peaks have a trend"),
            Self::DryYears { .. } => ("dry-years", "over a quarter of the years are dry"),
            Self::Regulated { .. } => ("regulated", "the river has been regulated"),
            Self::Urban { .. } => ("urban", "the basin has been urbanised or altered"),
            Self::AlteredKept { .. } => (
                "altered-kept",
                "regulated, urban or dam-failure peaks are weighed with a natural skew",
            ),
            Self::MaybeRegulated { .. } => {
                ("code-5", "most peaks are regulated or diverted to an unknown degree")
            }
            Self::FarFromGauges { .. } | Self::BeyondCovariate { .. } => {
                ("extrapolated", "the site is far from the map's gauges, or unlike them")
            }
        }
    }
}

impl fmt::Display for Flag {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::FarAboveRecord { times } => {
                write!(f, "A 100-year flood is {times:.1} times the largest peak used.")
            }
            Self::WildSkew { skew } => write!(
                f,
                "The station's skew of {skew:.2} is beyond what rivers are known to have; one or two peaks may drive it."
            ),
            Self::SkewsDiffer { station, regional } => write!(
                f,
                "The station's skew of {station:.2} is more than 0.5 from the region's {regional:.2}; the Bulletins ask for a review before the two are weighted."
            ),
            Self::SmallHistoric { years } => {
                let years: Vec<String> = years.iter().map(ToString::to_string).collect();
                write!(
                    f,
                    "Historic peaks that are too small for this river to set a threshold are left out: {}.",
                    years.join(", ")
                )
            }
            Self::DoubtfulThreshold(DoubtfulThreshold { flow, quiet_years }) => write!(
                f,
                "The specification says that {quiet_years} ungauged years stayed below {flow}, which the gauged peaks often pass."
            ),
            Self::Trend { is_rising, p_value } => {
                let way = if *is_rising { "rise" } else { "fall" };
                let p =
                    if *p_value < 0.001 { "< 0.001".to_owned() } else { format!("= {p_value:.3}") };
                write!(f, "The peaks {way} with time (Mann-Kendall, p {p}).")
            }
            Self::DryYears { dry, years } => write!(f, "{dry} of {years} years had no flow."),
            Self::Regulated { from, to } => write!(
                f,
                "Peaks from {from} to {to} are regulated (code 6); floods from other years may not describe the river today."
            ),
            Self::Urban { from, to } => write!(
                f,
                "Peaks from {from} to {to} come from an altered basin (code C); floods from other years may not describe it today."
            ),
            Self::AlteredKept { peaks } => write!(
                f,
                "{peaks} regulated, urban or dam-failure peaks are kept, and weighed with the skew of natural rivers."
            ),
            Self::MaybeRegulated { peaks, years } => write!(
                f,
                "{peaks} of {years} peaks are regulated or diverted to an unknown degree (code 5)."
            ),
            Self::FarFromGauges { distance_km } => {
                write!(f, "The map's nearest gauge is {distance_km:.0} km away.")
            }
            Self::BeyondCovariate { term, value, range: [least, most] } => {
                write!(
                    f,
                    "{term} is {value:.2} here, and {least:.2} to {most:.2} at the gauges behind the equation."
                )
            }
        }
    }
}
