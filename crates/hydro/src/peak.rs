//! An annual peak and its qualification codes.

/// The largest flow of one year.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Peak {
    /// The water year.
    pub year: i32,
    /// Zero or more; None where only a stage was recorded.
    pub flow: Option<f64>,
    /// What is known of its quality.
    pub codes: Codes,
}

impl Peak {
    /// What the flood is known to lie between; equal unless its code is 4 or 8.
    pub fn limits(&self) -> Option<(f64, f64)> {
        let flow = self.flow?;
        let lower = if self.codes.has(Codes::LESS_THAN) { 0.0 } else { flow };
        let upper = if self.codes.has(Codes::GREATER_THAN) { f64::INFINITY } else { flow };
        Some((lower, upper))
    }
}

/// A peak's USGS discharge codes, and skewmap's own marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub struct Codes(pub(crate) u32);

impl Codes {
    /// Code 3.
    pub const DAM_FAILURE: Self = Self(1);
    /// Code 4: the true flow was smaller.
    pub const LESS_THAN: Self = Self(2);
    /// Code 6.
    pub const REGULATED: Self = Self(4);
    /// Code 7: known from outside the gauged record.
    pub const HISTORIC: Self = Self(8);
    /// Code 8: the true flow was larger.
    pub const GREATER_THAN: Self = Self(16);
    /// Code C: urbanisation, mining or another change to the basin.
    pub const URBAN: Self = Self(32);
    /// Code O: measured outside systematic collection.
    pub const OPPORTUNISTIC: Self = Self(64);
    /// Code 5: regulated or diverted, to an unknown degree.
    pub const MAYBE_REGULATED: Self = Self(128);
    /// Code 1: the largest daily mean, in place of the peak.
    pub const DAILY_MEAN: Self = Self(1 << 8);
    /// Not gauged, but estimated from another gauge's peak.
    pub const ADDED: Self = Self(1 << 9);
    /// No peak, but the largest mean of some days in a row.
    pub const OF_DURATION: Self = Self(1 << 10);

    /// Whether any of `codes` is among these.
    pub fn has(self, codes: Self) -> bool {
        self.0 & codes.0 != 0
    }

    /// These, less any of `codes`.
    pub fn without(self, codes: Self) -> Self {
        Self(self.0 & !codes.0)
    }
}

impl std::ops::BitOr for Codes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
