//! One water year's daily flows, and the largest mean of some days in a row.

/// February's 29th counts only where it has a flow.
const DAYS_IN_MONTH: [usize; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/// The days in a row that are averaged.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) days: usize,
    /// The month that water years start in.
    pub(super) first_month: usize,
}

/// The sum and the number of one day's readings.
#[derive(Clone, Copy, Default)]
struct Day {
    sum: f64,
    readings: u32,
}

impl Day {
    fn mean(self) -> Option<f64> {
        (self.readings > 0).then(|| self.sum / f64::from(self.readings))
    }
}

#[derive(Clone)]
pub(super) struct Days {
    window: Window,
    by_month: [[Day; 31]; 12],
}

impl Days {
    pub(super) fn new(window: Window) -> Self {
        Self { window, by_month: Default::default() }
    }

    /// Months and days count from 1. A day's flow is the mean of its readings, or the larger if one
    /// `is_repeat`.
    pub(super) fn add(&mut self, month: u8, day: u8, flow: f64, is_repeat: bool) {
        let own = &mut self.by_month[usize::from(month - 1)][usize::from(day - 1)];
        if !is_repeat {
            own.sum += flow;
            own.readings += 1;
        } else if own.readings <= 1 {
            *own = Day { sum: own.sum.max(flow), readings: 1 };
        }
    }

    /// Takes the days that it lacks from another part of the same year.
    pub(super) fn fill_from(&mut self, other: &Self) {
        let days = self.by_month.as_flattened_mut().iter_mut().zip(other.by_month.as_flattened());
        for (own, other) in days.filter(|(own, _)| own.readings == 0) {
            *own = *other;
        }
    }

    /// Within the `months`, a bit for each. None if no run of days is whole, or if one with a gap
    /// has a larger mean, since the year's flood may then lie in the gap.
    pub(super) fn largest_mean(&self, months: u16) -> Option<f64> {
        let mut whole: Option<f64> = None;
        let mut with_gap = 0.0;
        for season in self.seasons(months) {
            for run in season.windows(self.window.days) {
                let known = run.iter().flatten().count();
                let mean = run.iter().flatten().sum::<f64>() / known as f64;
                if known == run.len() {
                    whole = Some(mean.max(whole.unwrap_or(0.0)));
                } else if 2 * known > run.len() {
                    // Only what is known to have flowed speaks against the whole runs.
                    with_gap = f64::max(with_gap, mean * known as f64 / run.len() as f64);
                }
            }
        }
        whole.filter(|&mean| mean >= with_gap)
    }

    /// The flows of each unbroken stretch of these months, in order of time.
    fn seasons(&self, months: u16) -> Vec<Vec<Option<f64>>> {
        let mut seasons = Vec::new();
        let mut flows = Vec::new();
        for step in 0..12 {
            let month = (self.window.first_month - 1 + step) % 12;
            if months & 1 << month == 0 {
                seasons.push(std::mem::take(&mut flows));
                continue;
            }
            for (day, own) in self.by_month[month].iter().enumerate() {
                if day < DAYS_IN_MONTH[month] || own.readings > 0 {
                    flows.push(own.mean());
                }
            }
        }
        seasons.push(flows);
        seasons
    }
}
