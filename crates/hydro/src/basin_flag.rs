//! Why a basin should be looked at before it is used.

/// A basin's area may differ from the listed one by this share of it.
const AREA_TOLERANCE: f64 = 0.1;

/// One doubt about a basin.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "skewmap's `words` says what each means")]
pub enum BasinFlag {
    NoBasin,
    AreaDiffers,
    Edge,
    Confluence,
    NoStream,
    Holes,
}

impl BasinFlag {
    const ALL: [Self; 6] = [
        Self::NoBasin,
        Self::AreaDiffers,
        Self::Edge,
        Self::Confluence,
        Self::NoStream,
        Self::Holes,
    ];

    /// Its name in a layer's `flags`.
    pub fn code(self) -> &'static str {
        match self {
            Self::NoBasin => "no-basin",
            Self::AreaDiffers => "area-differs",
            Self::Edge => "edge",
            Self::Confluence => "confluence",
            Self::NoStream => "no-stream",
            Self::Holes => "holes",
        }
    }

    /// Those that a cell of `flags` names.
    pub fn all_in(text: &str) -> Vec<Self> {
        let is_named = |flag: &Self| {
            text.split([';', ',', ' ']).any(|code| code.eq_ignore_ascii_case(flag.code()))
        };
        Self::ALL.into_iter().filter(is_named).collect()
    }

    /// Whether a basin's area is near enough to the listed one to need no flag.
    pub fn areas_agree(area_km2: f64, listed_km2: f64) -> bool {
        (area_km2 / listed_km2 - 1.0).abs() <= AREA_TOLERANCE
    }
}
