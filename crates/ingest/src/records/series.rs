//! A series of flows, reduced as it is read to a few numbers for each water year.

use std::collections::BTreeMap;

use skewmap_hydro::{Codes, FlowUnit, Peak, Station, Unread};

use super::days::{Days, Window};
use super::record::Reading;
use super::when::When;
use crate::season::MONTHS;

const ALL_MONTHS: u16 = 0xfff;

/// What is kept of one water year.
#[derive(Clone)]
pub(crate) struct Year {
    number: i32,
    largest: f64,
    /// For each month, a bit for each day that has a flow.
    days: [u32; 12],
    readings: u32,
    /// The readings at a time that had one already.
    repeats: u32,
    /// Zero if every reading came twice, as where two downloads overlap.
    unpaired: u64,
    /// What a whole year of its series has; set once that is known.
    needs: Needs,
    /// Kept only for floods of a duration.
    flows: Option<Box<Days>>,
}

#[derive(Clone, Copy, Default)]
struct Needs {
    months: u16,
    days: u32,
}

impl Year {
    pub(super) fn number(&self) -> i32 {
        self.number
    }

    fn months(&self) -> u16 {
        (0..12).filter(|&month| self.days[month] != 0).map(|month| 1 << month).sum()
    }

    fn day_count(&self) -> u32 {
        self.days.iter().map(|month| month.count_ones()).sum()
    }

    /// It must have the usual months, and nine tenths of the usual days.
    fn is_whole(&self) -> bool {
        self.months() & self.needs.months == self.needs.months
            && 10 * self.day_count() >= 9 * self.needs.days
    }

    fn conflicts(&self) -> u32 {
        if self.unpaired == 0 { 0 } else { self.repeats }
    }

    fn peak(&self) -> Option<Peak> {
        let (flow, codes) = match &self.flows {
            Some(flows) => (flows.largest_mean(self.needs.months)?, Codes::OF_DURATION),
            None => (self.largest, Codes::default()),
        };
        Some(Peak { year: self.number, flow: Some(flow), codes })
    }
}

#[derive(Default)]
pub(super) struct Series {
    /// In order.
    years: Vec<Year>,
    last: Option<(When, f64)>,
    first_repeat: Option<When>,
    negatives: usize,
    window: Option<Window>,
}

/// Which years give a peak.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Span {
    WholeYears,
    /// As for floods over a threshold.
    AnyYears,
}

pub(super) struct Maxima {
    pub(super) span: Span,
    pub(super) peaks: Vec<Peak>,
    pub(super) part_years: Vec<Year>,
    /// The months that it has flows in, unless it has them in all.
    pub(super) season: Option<String>,
    pub(super) is_daily: bool,
    pub(super) is_monthly: bool,
    pub(super) first_repeat: Option<String>,
    pub(super) repeats: usize,
    pub(super) negatives: usize,
}

impl Series {
    pub(super) fn of(readings: &[Reading], window: Option<Window>) -> Self {
        let mut series = Self { window, ..Self::default() };
        for reading in readings {
            series.add(reading);
        }
        series
    }

    pub(super) fn add(&mut self, reading: &Reading) {
        let when = reading.when;
        let Some(flow) = reading.flow.filter(|_| reading.is_used) else { return };
        // Agencies mark a missing day with -1, -9.99 and the like.
        if flow < 0.0 {
            self.negatives += 1;
            return;
        }
        let last = self.last.replace((when, flow));
        if last == Some((when, flow)) {
            return;
        }
        let year = self.year(when.water_year);
        year.largest = year.largest.max(flow);
        year.readings += 1;
        if when.month == 0 {
            return;
        }
        let moment = u64::from(when.time) << 16 | u64::from(when.month) << 8 | u64::from(when.day);
        year.unpaired ^=
            (flow.to_bits().rotate_left(20) ^ moment).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let days = &mut year.days[usize::from(when.month - 1)];
        let had_day = *days & 1 << when.day != 0;
        *days |= 1 << when.day;
        // The readings of one day follow each other, each at a time of its own.
        let is_later_that_day = last.is_some_and(|(last, _)| {
            last.time != when.time && When { time: when.time, ..last } == when
        });
        let is_repeat = had_day && !is_later_that_day;
        if let Some(flows) = year.flows.as_mut().filter(|_| when.day > 0) {
            flows.add(when.month, when.day, flow, is_repeat);
        }
        if is_repeat {
            year.repeats += 1;
            self.first_repeat.get_or_insert(when);
        }
    }

    fn year(&mut self, number: i32) -> &mut Year {
        let place = match self.years.last() {
            Some(last) if last.number == number => self.years.len() - 1,
            _ => self.years.partition_point(|year| year.number < number),
        };
        if self.years.get(place).is_none_or(|year| year.number != number) {
            let year = Year {
                number,
                largest: 0.0,
                days: [0; 12],
                readings: 0,
                repeats: 0,
                unpaired: 0,
                needs: Needs::default(),
                flows: self.window.map(Days::new).map(Box::new),
            };
            self.years.insert(place, year);
        }
        &mut self.years[place]
    }

    pub(super) fn years(&self) -> usize {
        self.years.len()
    }

    pub(super) fn years_with_several(&self) -> usize {
        self.years.iter().filter(|year| year.readings > 1).count()
    }

    pub(super) fn is_annual(&self) -> bool {
        !self.years.is_empty() && 2 * self.years_with_several() <= self.years()
    }

    /// Whether the readings come at steps. Floods over a threshold come a few times a year, in no
    /// fixed months.
    pub(super) fn is_regular(&self) -> bool {
        let days = self.median_days();
        let months = self.usual_months();
        let in_season = self.years.iter().filter(|year| year.months() == months).count();
        let has_fixed_months = months.count_ones() >= 4 && 2 * in_season > self.years();
        self.years.is_empty() || has_fixed_months || days >= 4 * months.count_ones().clamp(4, 6)
    }

    /// How many years have so many repeats that something else is in the table, and how many years
    /// there are; None if they are few.
    pub(super) fn crowding(&self) -> Option<(usize, usize)> {
        let crowded =
            self.years.iter().filter(|year| 2 * year.conflicts() > year.day_count()).count();
        (4 * crowded > self.years() && crowded >= 2).then_some((crowded, self.years()))
    }

    fn median_days(&self) -> u32 {
        let mut days: Vec<u32> = self.years.iter().map(Year::day_count).collect();
        days.sort_unstable();
        days.get(days.len() / 2).copied().unwrap_or(0)
    }

    /// Those that half of the years have. Fewer than three years show no season.
    fn usual_months(&self) -> u16 {
        let masks: Vec<u16> = self.years.iter().map(Year::months).collect();
        let count = |month: u16| masks.iter().filter(|&mask| mask & month != 0).count();
        let months =
            (0..12).map(|month| 1 << month).filter(|&month| 2 * count(month) >= masks.len());
        if masks.len() < 3 { ALL_MONTHS } else { months.sum() }
    }

    pub(super) fn maxima(mut self, span: Span) -> Maxima {
        let months = self.usual_months();
        let median = self.median_days();
        let every_day = 30 * months.count_ones();
        let is_daily = self
            .years
            .iter()
            .flat_map(|year| year.days)
            .filter(|month| month.count_ones() > 20)
            .count()
            > self.years.iter().map(|year| year.months().count_ones() as usize).sum::<usize>() / 2;
        let needs =
            Needs { months, days: if is_daily { every_day } else { median.min(every_day) } };
        let repeats = self.years.iter().map(|year| year.conflicts() as usize).sum();
        let is_series = span == Span::WholeYears;
        let season = (0..12).filter(|month| months & 1 << month != 0).map(|month| MONTHS[month]);
        let mut maxima = Maxima {
            span,
            peaks: Vec::new(),
            part_years: Vec::new(),
            season: (is_series && months != ALL_MONTHS).then(|| Vec::from_iter(season).join(", ")),
            is_daily: is_series && is_daily,
            is_monthly: is_series && median > 0 && median <= 12,
            first_repeat: self.first_repeat.filter(|_| is_series && repeats > 0).map(date_text),
            repeats,
            negatives: self.negatives,
        };
        for mut year in self.years.drain(..) {
            year.needs = needs;
            match year.peak().filter(|_| year.is_whole() || !is_series) {
                Some(peak) => maxima.peaks.push(peak),
                None => maxima.part_years.push(year),
            }
        }
        maxima
    }
}

fn date_text(when: When) -> String {
    let When { calendar_year, month, day, .. } = when;
    match day {
        0 => format!("{calendar_year}-{month:02}"),
        _ => format!("{calendar_year}-{month:02}-{day:02}"),
    }
}

/// The part years of all series. One that two files share may be whole once both are read.
#[derive(Default)]
pub(crate) struct PartYears(BTreeMap<String, Vec<(Option<FlowUnit>, Year)>>);

impl PartYears {
    pub(super) fn keep(&mut self, station: &Station, parts: Vec<Year>) {
        let unit = station.details().flow_unit;
        for part in parts {
            let kept = self.0.entry(station.id.to_string()).or_default();
            match kept.iter_mut().find(|(own, year)| *own == unit && year.number == part.number) {
                Some((_, year)) => {
                    year.largest = year.largest.max(part.largest);
                    year.needs.months |= part.needs.months;
                    year.needs.days = year.needs.days.max(part.needs.days);
                    for (days, more) in year.days.iter_mut().zip(part.days) {
                        *days |= more;
                    }
                    if let Some((flows, more)) = year.flows.as_mut().zip(part.flows) {
                        flows.fill_from(&more);
                    }
                }
                None => kept.push((unit, part)),
            }
        }
    }

    /// Gives a joined station the years that have become whole.
    pub(crate) fn complete(&self, station: &mut Station) {
        let Some(parts) = self.0.get(station.id.as_str()) else { return };
        let details = station.details_mut();
        for (unit, year) in parts {
            let is_new = details.peaks.iter().all(|peak| peak.year != year.number);
            if is_new && year.is_whole() && *unit == details.flow_unit {
                details.peaks.extend(year.peak());
            }
        }
        let has_peak = |year: i32| details.peaks.iter().any(|peak| peak.year == year);
        details.unread.retain(|&(why, year)| why != Unread::PartYear || !has_peak(year));
        details.unread.sort_by_key(|&(_, year)| year);
        details.unread.dedup();
    }
}
