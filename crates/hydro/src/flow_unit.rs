//! The units that flows are given in.

/// A foot is 0.3048 m.
const M3_PER_FT3: f64 = 0.028_316_846_592;
const SECONDS_PER_DAY: f64 = 86_400.0;

/// The unit of a station's flows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names describe the variants")]
pub enum FlowUnit {
    CubicFeet,
    ThousandCubicFeet,
    CubicMetres,
    ThousandCubicMetres,
    Litres,
    MegalitresADay,
    MillimetresADay,
    CubicMetresPerKm2,
    LitresPerKm2,
}

impl FlowUnit {
    /// Every unit.
    pub const ALL: [Self; 9] = [
        Self::CubicFeet,
        Self::ThousandCubicFeet,
        Self::CubicMetres,
        Self::ThousandCubicMetres,
        Self::Litres,
        Self::MegalitresADay,
        Self::MillimetresADay,
        Self::CubicMetresPerKm2,
        Self::LitresPerKm2,
    ];

    /// As tables have it, in ASCII.
    pub fn name(self) -> &'static str {
        match self {
            Self::CubicFeet => "ft3/s",
            Self::ThousandCubicFeet => "1000 ft3/s",
            Self::CubicMetres => "m3/s",
            Self::ThousandCubicMetres => "1000 m3/s",
            Self::Litres => "l/s",
            Self::MegalitresADay => "ML/day",
            Self::MillimetresADay => "mm/day",
            Self::CubicMetresPerKm2 => "m3/s/km2",
            Self::LitresPerKm2 => "l/s/km2",
        }
    }

    /// The one with this [name](Self::name).
    pub fn called(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| unit.name() == name)
    }

    /// As a page shows it, with raised powers.
    pub fn symbol(self) -> String {
        self.name().replace('3', "³").replace('2', "²")
    }

    /// Whether it is a flow for each part of the basin's area.
    pub fn is_specific(self) -> bool {
        matches!(self, Self::MillimetresADay | Self::CubicMetresPerKm2 | Self::LitresPerKm2)
    }

    /// What a flow is multiplied by to be in `other`. None where that would need the basin's area.
    pub fn factor_to(self, other: Self) -> Option<f64> {
        (self.is_specific() == other.is_specific()).then(|| self.size() / other.size())
    }

    /// In m³/s, or in m³/s/km² if it is specific.
    fn size(self) -> f64 {
        match self {
            Self::CubicFeet => M3_PER_FT3,
            Self::ThousandCubicFeet => 1000.0 * M3_PER_FT3,
            Self::CubicMetres | Self::CubicMetresPerKm2 => 1.0,
            Self::ThousandCubicMetres => 1000.0,
            Self::Litres | Self::LitresPerKm2 => 0.001,
            // A millimetre over a square kilometre is a megalitre.
            Self::MegalitresADay | Self::MillimetresADay => 1000.0 / SECONDS_PER_DAY,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::FlowUnit::*;

    #[test]
    fn factors_are_those_of_the_handbooks() {
        assert!((CubicMetres.factor_to(CubicFeet).unwrap() - 35.3147).abs() < 1e-4);
        assert!((CubicMetres.factor_to(MegalitresADay).unwrap() - 86.4).abs() < 1e-12);
        assert!((MillimetresADay.factor_to(LitresPerKm2).unwrap() - 11.574).abs() < 1e-3);
        assert_eq!(MillimetresADay.factor_to(CubicMetres), None);
    }
}
