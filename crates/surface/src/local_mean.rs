//! Inverse distance with all its choices: smoothed or not, with barriers or without.

use geo::Coord;

use crate::barriers::{IdwAround, SmoothedAround};
use crate::{Barriers, Error, Idw, Neighbourhood, Samples, Smoothed, Smoothing, Surface};

/// A weighted mean of nearby stations.
#[derive(Debug, Clone, Copy)]
pub struct InverseDistance {
    /// Which stations count.
    pub neighbourhood: Neighbourhood,
    /// The power of distance that a weight falls with, from 0 to [`Idw::MAX_POWER`].
    pub power: f64,
    /// The length of the waves that keep half their height; None for no smoothing.
    pub smoothing_km: Option<f64>,
}

impl InverseDistance {
    /// A smoothed surface reaches as far as the outline `cover`.
    pub fn fit(
        self,
        samples: Samples,
        barriers: &Barriers,
        cover: &[Coord],
    ) -> Result<Box<dyn Surface>, Error> {
        let smoothing = self.smoothing_km.map(|km| Smoothing::new(&samples, km));
        self.fit_on(smoothing, samples, barriers, cover)
    }

    /// The same with a [coarse](Smoothing::coarse) lattice, for a surface that is only scored.
    pub fn fit_roughly(
        self,
        samples: Samples,
        barriers: &Barriers,
        cover: &[Coord],
    ) -> Result<Box<dyn Surface>, Error> {
        let smoothing = self.smoothing_km.map(|km| Smoothing::new(&samples, km).coarse());
        self.fit_on(smoothing, samples, barriers, cover)
    }

    fn fit_on(
        self,
        smoothing: Option<Smoothing>,
        samples: Samples,
        barriers: &Barriers,
        cover: &[Coord],
    ) -> Result<Box<dyn Surface>, Error> {
        if barriers.is_empty() {
            let raw = Idw::new(samples, self.neighbourhood, self.power);
            return Ok(match smoothing {
                Some(smoothing) => Box::new(Smoothed::new(Box::new(raw), smoothing, cover)?),
                None => Box::new(raw),
            });
        }
        let raw = IdwAround::new(samples, self.neighbourhood, self.power, barriers)?;
        Ok(match smoothing {
            Some(smoothing) => Box::new(SmoothedAround::new(raw, smoothing, cover)?),
            None => Box::new(raw),
        })
    }
}
