//! Bulletin 17C at one station: the expected moments algorithm (Cohn, Lane and Baier 1997).

mod iteration;
mod low_outliers;
pub(crate) mod record;
mod rows;
mod variance;

use iteration::Prior;
use record::{LOG_ZERO, Record};
pub use rows::default_perceptions;
use variance::Censoring;

use crate::skew_error::{bulletin_mse, griffis_mse};
use crate::{Error, Fit, Moments, RegionalSkew, Screened, Specification, WeightOption};

pub(crate) fn fit(peaks: &Screened, specification: &Specification) -> Result<Fit, Error> {
    let mut rows = rows::build(peaks, specification);
    let low = low_outliers::censor(&mut rows, specification)?;
    let moments = iteration::converge(&rows, Prior::NONE)?;

    // After the multiple test has censored the record, PeakFQ takes Bulletin 17B's error as it is.
    // Otherwise it scales that error by what the thresholds gain or lose.
    let (skew, count) = (moments.skew, rows.len() as f64);
    let gauged = low.tested.max(10) as f64;
    let (skew_mse, gauged_mse) = if low.by_multiple_test && low.count > 0 {
        (bulletin_mse(count, skew), bulletin_mse(gauged, skew))
    } else {
        let scaled = |censoring: Censoring, years: f64| {
            let capped = years.min(150.0);
            let ratio =
                censoring.skew_variance(skew)? / Censoring::none(capped).skew_variance(skew)?;
            Ok(bulletin_mse(capped, skew) * ratio)
        };
        (scaled(Censoring::of(&rows, moments), count)?, scaled(Censoring::none(gauged), gauged)?)
    };

    let years = rows.iter().filter(|row| row.systematic).count();
    let span = (rows[0].year, rows[rows.len() - 1].year);
    let pseudo_length = gauged * gauged_mse / skew_mse;
    Ok(Fit {
        moments,
        skew_mse,
        years,
        // Rounding must not make an uncensored record differ from its length.
        effective_years: (pseudo_length.min(f64::from(span.1 - span.0 + 1)).max(years as f64)
            * 1e6)
            .round()
            / 1e6,
        historic_peaks: peaks.flows(true).count(),
        low_outliers: low.count,
        low_threshold: (low.criterion > LOG_ZERO).then_some(low.flow),
        high_outliers: 0,
        span,
        record: Some(Record { rows, weight_option: specification.weight_option }),
    })
}

impl Record {
    /// The regional skew enters as so many extra years; with no error, it alone counts.
    pub(crate) fn refit(&self, station: &Fit, regional: RegionalSkew) -> Result<Moments, Error> {
        let (count, skew) = (self.rows.len() as f64, station.moments.skew);
        let share = match self.weight_option {
            WeightOption::Inverse => 1.0,
            WeightOption::Determinant if skew.abs() < 0.04 => 1.0,
            WeightOption::Determinant => {
                Censoring::of(&self.rows, station.moments).share_of_skew_information(skew)
            }
            WeightOption::EffectiveLength => {
                let target = bulletin_mse(count, skew);
                (0..200).fold(20.0, |years, _| years * griffis_mse(years, skew) / target) / count
            }
        };
        let years = if regional.mse > 0.0 {
            count * share * station.skew_mse / regional.mse
        } else {
            f64::INFINITY
        };
        iteration::converge(&self.rows, Prior { skew: regional.skew, years })
    }
}
