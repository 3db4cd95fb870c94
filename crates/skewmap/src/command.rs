//! The commands that take settings.

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Command {
    Fetch,
    Inspect,
    Stations,
    Basins,
    Map,
    Study,
    Contour,
    Draw,
    Skews,
    Apply,
}

impl Command {
    pub(crate) const ALL: [Self; 10] = [
        Self::Fetch,
        Self::Inspect,
        Self::Stations,
        Self::Basins,
        Self::Map,
        Self::Study,
        Self::Contour,
        Self::Draw,
        Self::Skews,
        Self::Apply,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fetch => "fetch",
            Self::Inspect => "inspect",
            Self::Stations => "stations",
            Self::Basins => "basins",
            Self::Map => "map",
            Self::Study => "study",
            Self::Contour => "contour",
            Self::Draw => "draw",
            Self::Skews => "skews",
            Self::Apply => "apply",
        }
    }
}
