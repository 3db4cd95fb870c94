//! A station with what is computed from it.

use std::sync::{Arc, LazyLock};

use geo::Coord;
use skewmap_hydro::{Fit, LonLat, Screened, Sparse, Specification, Station, Trend};

use crate::{Exclusion, Outline};

/// A station with its skew and weight, used or left out for a reason.
#[derive(Debug, Clone, Default)]
pub struct Gauge {
    /// What the inputs say.
    pub station: Station,
    /// The longitude and latitude that it is mapped at.
    pub at: Option<Coord>,
    /// Its basin.
    pub basin: Option<Arc<Outline>>,
    /// What is mapped.
    pub value: Option<f64>,
    /// How much that counts.
    pub weight: Option<f64>,
    /// Why it is left out.
    pub exclusion: Option<Box<Exclusion>>,
    /// What comes of its record.
    pub analysis: Sparse<Analysis>,
}

/// What comes of a gauge's peaks, or of its skew and record length.
#[derive(Debug, Clone, Default)]
pub struct Analysis {
    /// Its peaks, sorted into those used and those not.
    pub peaks: Option<Box<Screened>>,
    /// Its frequency curve.
    pub fit: Option<Box<Fit>>,
    /// The trend of its peaks in time.
    pub trend: Option<Trend>,
    /// Its record length, with any added years.
    pub years: Option<f64>,
    /// N, in the bias and the weight.
    pub effective_years: Option<f64>,
    /// The first and last years of a record that is extended, before it was.
    pub own_span: Option<(i32, i32)>,
    /// Its sample skew.
    pub skew: Option<f64>,
    /// That skew's mean square error.
    pub skew_mse: Option<f64>,
    /// That skew with its bias removed.
    pub unbiased_skew: Option<f64>,
}

impl Gauge {
    /// A site of which only the longitude and latitude are known.
    pub fn ungauged(id: String, at: LonLat) -> Self {
        let mut gauge = Self {
            station: Station { id: id.into(), gauge: Some(at), ..Station::default() },
            at: Some(Coord { x: at.lon, y: at.lat }),
            ..Self::default()
        };
        gauge.leave_out(Exclusion::NoRecord);
        gauge
    }

    /// What comes of its record; blank for a plain point.
    #[inline]
    pub fn analysis(&self) -> &Analysis {
        static BLANK: LazyLock<Analysis> = LazyLock::new(Analysis::default);
        self.analysis.get().unwrap_or_else(|| &BLANK)
    }

    /// The same, to be changed. This takes its memory.
    pub fn analysis_mut(&mut self) -> &mut Analysis {
        self.analysis.filled()
    }

    /// Whether it is mapped at its basin's centroid.
    pub fn is_at_centroid(&self) -> bool {
        let centroid = self.station.details().centroid;
        centroid.is_some_and(|at| Some(Coord { x: at.lon, y: at.lat }) == self.at)
    }

    /// Whether nothing leaves it out.
    pub fn is_used(&self) -> bool {
        self.exclusion.is_none()
    }

    /// The first reason stands.
    pub fn leave_out(&mut self, exclusion: Exclusion) {
        if self.is_used() {
            self.exclusion = Some(Box::new(exclusion));
        }
    }

    /// What an analyst says about it; the defaults if nothing.
    pub fn specification(&self) -> Specification {
        self.station.details().specification.as_deref().cloned().unwrap_or_default()
    }

    /// The first and last years of its record.
    pub fn span(&self) -> (Option<i32>, Option<i32>) {
        match &self.analysis().fit {
            Some(fit) => (Some(fit.span.0), Some(fit.span.1)),
            None => (self.station.details().first_year, self.station.details().last_year),
        }
    }
}
