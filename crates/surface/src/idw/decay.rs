//! How a station's influence falls with distance.

use crate::far_field::{Kernel, clear_of_antipode};
use crate::lanes::{self, Lanes, WIDTH, each};
use crate::space::{Position, Space};

/// A node within a millimetre of a station is on it, in km².
pub(super) const ON_STATION: f64 = 1e-12;
/// The influence of a station under the node: so large that it alone counts, or with others
/// there, their weighted mean.
const OVERWHELMING: f64 = 1e200;

/// 1 / distance^power.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Decay {
    pub(crate) space: Space,
    pub(crate) power: f64,
}

impl Decay {
    #[inline]
    pub(crate) fn influence(self, squared_chord: f64) -> f64 {
        if self.power == 0.0 {
            1.0
        } else if squared_chord < ON_STATION {
            OVERWHELMING
        } else {
            let km = self.space.arc_km(squared_chord);
            if self.power == 1.0 {
                1.0 / km
            } else if self.power == 2.0 {
                1.0 / (km * km)
            } else if self.power.fract() == 0.0 {
                km.powi(-self.power as i32)
            } else {
                km.powf(-self.power)
            }
        }
    }
}

impl Kernel for Decay {
    #[inline(always)]
    fn at(&self, squared_chords: Lanes) -> Lanes {
        if self.power == 0.0 {
            return [1.0; WIDTH];
        }
        let squared = lanes::squared_arcs(self.space, squared_chords);
        let influence = if self.power == 1.0 {
            each(|i| 1.0 / squared[i].sqrt())
        } else if self.power == 2.0 {
            each(|i| 1.0 / squared[i])
        } else {
            let logs = lanes::ln(squared);
            lanes::exp(each(|i| -0.5 * self.power * logs[i]))
        };
        each(|i| if squared_chords[i] < ON_STATION { OVERWHELMING } else { influence[i] })
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        // A steeper decay needs more Chebyshev nodes than there are.
        self.power <= 4.0
            && (self.space != Space::Sphere || clear_of_antipode(centre, radius, station))
    }
}

/// A decay that passes over the station under the node.
pub(super) struct OfOthers(pub(super) Decay);

impl Kernel for OfOthers {
    #[inline(always)]
    fn at(&self, squared_chords: Lanes) -> Lanes {
        let influence = self.0.at(squared_chords);
        each(|i| if squared_chords[i] < ON_STATION { 0.0 } else { influence[i] })
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        self.0.is_smooth(centre, radius, station)
    }
}

/// A decay to the single precision of a raster. Its square roots and divisions, which limit a
/// grid's speed, then take a third of the time.
pub(super) struct Rough(pub(super) Decay);

impl Kernel for Rough {
    #[inline(always)]
    fn at(&self, squared_chords: Lanes) -> Lanes {
        let Decay { space, power } = self.0;
        if power != 1.0 && power != 2.0 {
            return self.0.at(squared_chords);
        }
        let mut singles = lanes::squared_arcs(space, squared_chords).map(|squared| squared as f32);
        if power == 1.0 {
            singles.iter_mut().for_each(|single| *single = single.sqrt());
        }
        singles.iter_mut().for_each(|single| *single = 1.0 / *single);
        std::hint::black_box(&mut singles);
        each(|i| if squared_chords[i] < ON_STATION { OVERWHELMING } else { singles[i].into() })
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        self.0.is_smooth(centre, radius, station)
    }
}
