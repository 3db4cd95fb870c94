//! Finds low outliers and recodes them as "less than".

use super::record::{LOG_ZERO, Row};
use crate::{Error, LowOutlierTest, Moments, Specification, grubbs_beck, multiple_grubbs_beck};

pub(super) struct LowOutliers {
    /// Rows wholly below this logarithm were recoded.
    pub(super) criterion: f64,
    /// The criterion as a flow.
    pub(super) flow: f64,
    pub(super) count: usize,
    /// The size of the sample tested.
    pub(super) tested: usize,
    pub(super) by_multiple_test: bool,
}

pub(super) fn censor(
    rows: &mut [Row],
    specification: &Specification,
) -> Result<LowOutliers, Error> {
    let systematic = || rows.iter().filter(|row| row.systematic);
    let smallest = systematic()
        .filter(|row| row.is_exact())
        .map(|row| row.flow.1)
        .fold(f64::INFINITY, f64::min);
    let mut sample: Vec<f64> = systematic()
        .filter(|row| row.is_exact() || row.flow.1 <= smallest)
        .map(|row| row.flow.1)
        .collect();
    sample.sort_by(f64::total_cmp);
    let zeros = sample.partition_point(|&log| log <= LOG_ZERO);
    let flowing = &sample[zeros..];
    if flowing.len() < 3 {
        return Err(Error::TooFewPeaks);
    }

    let fixed = specification.low_threshold.map(f64::log10);
    let test = match specification.low_test.unwrap_or(LowOutlierTest::Fixed) {
        LowOutlierTest::Fixed if fixed.is_none() => LowOutlierTest::Multiple,
        test => test,
    };
    let mut by_multiple_test = test == LowOutlierTest::Multiple;
    // The criterion, and the value that recoded rows are said to lie below.
    let (criterion, ceiling) = match (test, fixed) {
        (LowOutlierTest::Off, _) if zeros == 0 => (LOG_ZERO, LOG_ZERO),
        (LowOutlierTest::Fixed, Some(log)) => (log, log),
        // A zero has no logarithm, so it is censored even when no test is wanted.
        _ if flowing.len() <= 5 || test == LowOutlierTest::Off => (flowing[0], flowing[0]),
        _ if zeros >= sample.len() / 2 || test == LowOutlierTest::Single => {
            by_multiple_test = false;
            let Moments { mean, sd, .. } = Moments::of(flowing)?;
            let criterion = mean - grubbs_beck::closed_form(flowing.len()) * sd;
            (criterion, flowing[flowing.partition_point(|&log| log < criterion)])
        }
        _ => match multiple_grubbs_beck::low_outliers(
            &sample.iter().map(|log| log.max(-88.0)).collect::<Vec<_>>(),
        ) {
            0 if zeros == 0 => (LOG_ZERO, LOG_ZERO),
            // PeakFQ halves the logarithm, which for a flow below 1 would raise it.
            0 => (flowing[0].min(flowing[0] / 2.0), flowing[0]),
            found => (sample[found.max(zeros)], sample[found.max(zeros)]),
        },
    };

    let mut count = 0;
    for row in rows {
        if row.flow.1 < criterion {
            row.flow = ((-6f64).min(ceiling - 1.0), ceiling);
            count += 1;
        }
        row.perception.0 = row.perception.0.max(criterion);
    }
    let flow = format!("{:.11e}", 10f64.powf(criterion)).parse().unwrap_or(0.0);
    Ok(LowOutliers { criterion, flow, count, tested: sample.len(), by_multiple_test })
}
