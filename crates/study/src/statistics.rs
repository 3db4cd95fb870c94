//! Plain statistics that the other modules share.

/// NaN if there are no values.
pub(crate) fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The mean of those values that are finite; NaN if none is.
pub fn mean_of_known(values: impl IntoIterator<Item = f64>) -> f64 {
    mean(values.into_iter().filter(|value| value.is_finite()))
}

/// The sample variance; NaN for fewer than two values.
pub(crate) fn variance(values: &[f64]) -> f64 {
    let centre = mean(values.iter().copied());
    values.iter().map(|value| (value - centre).powi(2)).sum::<f64>()
        / values.len().saturating_sub(1) as f64
}

/// The two-sided p-value of Student's t; None without freedom.
pub(crate) fn t_test(t: f64, freedom: f64) -> Option<f64> {
    use statrs::distribution::{ContinuousCDF, StudentsT};
    StudentsT::new(0.0, 1.0, freedom)
        .ok()
        .filter(|_| !t.is_nan())
        .map(|student| 2.0 * student.sf(t.abs().min(1e100)))
}

/// The mean of the squared differences, over the stations that have a prediction; NaN if none has.
pub fn mean_square_error(values: &[f64], predictions: &[f64]) -> f64 {
    mean(squared_errors(values, predictions).into_iter().filter(|error| error.is_finite()))
}

pub(crate) fn squared_errors(values: &[f64], predictions: &[f64]) -> Vec<f64> {
    values.iter().zip(predictions).map(|(value, prediction)| (value - prediction).powi(2)).collect()
}
