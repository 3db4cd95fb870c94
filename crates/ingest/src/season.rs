//! The months in which floods have one cause.

pub(crate) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// Some months in a row, which may run over the new year. The rest of the year is the other season.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Season {
    /// From 1 to 12.
    pub first_month: u32,
    /// Likewise.
    pub last_month: u32,
}

impl Season {
    /// From the first month to the last, both counted from 1.
    pub fn new(first_month: u32, last_month: u32) -> Self {
        Self { first_month, last_month }
    }

    /// Its own name and that of the rest of the year, as in `Apr-Jul` and `Aug-Mar`.
    pub(crate) fn names(self) -> [String; 2] {
        let rest = Self::new(self.last_month % 12 + 1, (self.first_month + 10) % 12 + 1);
        let short = |month: u32| &MONTHS[(month as usize + 11) % 12][..3];
        [self, rest].map(|own| format!("{}-{}", short(own.first_month), short(own.last_month)))
    }

    pub(crate) fn holds(self, month: u32) -> bool {
        let after_start = |month: u32| (month + 12 - self.first_month % 12) % 12;
        after_start(month) <= after_start(self.last_month)
    }
}
