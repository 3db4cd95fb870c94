//! Lengths and areas, with the units that they were given in.

use skewmap_hydro::KM2_PER_MI2;
use skewmap_ingest::AreaUnit;
use skewmap_isolines::clean;
use skewmap_surface::Space;

const KM_PER_MILE: f64 = 1.609_344;

/// A length on the ground, or an angle along a meridian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length {
    pub(crate) value: f64,
    pub(crate) unit: LengthUnit,
}

/// A unit of [`Length`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum LengthUnit {
    Kilometres,
    Metres,
    Millimetres,
    Miles,
    Feet,
    Degrees,
    ArcMinutes,
    ArcSeconds,
}

impl Length {
    /// So many of `unit`.
    pub fn new(value: f64, unit: LengthUnit) -> Self {
        Self { value, unit }
    }

    pub(crate) fn km(self) -> f64 {
        match self.unit {
            LengthUnit::Kilometres => self.value,
            LengthUnit::Metres => self.value / 1000.0,
            LengthUnit::Millimetres => self.value / 1e6,
            LengthUnit::Miles => self.value * KM_PER_MILE,
            LengthUnit::Feet => self.value * KM_PER_MILE / 5280.0,
            LengthUnit::Degrees => self.value * Space::Sphere.km_per_unit(),
            LengthUnit::ArcMinutes => self.value / 60.0 * Space::Sphere.km_per_unit(),
            LengthUnit::ArcSeconds => self.value / 3600.0 * Space::Sphere.km_per_unit(),
        }
    }

    pub(crate) fn in_units_of(self, space: Space) -> f64 {
        match (self.unit, space) {
            (LengthUnit::Degrees, Space::Sphere) => self.value,
            (LengthUnit::ArcMinutes, Space::Sphere) => self.value / 60.0,
            (LengthUnit::ArcSeconds, Space::Sphere) => self.value / 3600.0,
            // A grid in US survey feet means its own.
            (LengthUnit::Feet, _)
                if (space.km_per_unit() * 5280.0 / KM_PER_MILE - 1.0).abs() < 1e-4 =>
            {
                self.value
            }
            _ => clean(self.km() / space.km_per_unit()),
        }
    }
}

pub(crate) const AREA_UNITS: [(&str, AreaUnit); 2] =
    [("km2", AreaUnit::Km2), ("mi2", AreaUnit::Mi2)];

/// A drainage area.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Area {
    pub(crate) value: f64,
    pub(crate) unit: AreaUnit,
}

impl Area {
    /// So many of `unit`.
    pub fn new(value: f64, unit: AreaUnit) -> Self {
        Self { value, unit }
    }

    pub(crate) fn unit_name(self) -> &'static str {
        AREA_UNITS.iter().find(|(_, unit)| *unit == self.unit).map_or("", |(name, _)| name)
    }

    pub(crate) fn km2(self) -> f64 {
        match self.unit {
            AreaUnit::Km2 => self.value,
            AreaUnit::Mi2 => self.value * KM2_PER_MI2,
        }
    }
}
