//! One gauge's statistics and floods.

use pyo3::prelude::*;
use skewmap_floods::{Analysis, Error, Flood, Method, Record};

use crate::work::value_error;

/// The items of the package's `Request`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request {
    peaks: Vec<f64>,
    years: Option<Vec<i32>>,
    codes: Option<Vec<String>>,
    at_site: String,
    /// The skew and its mean square error.
    regional: Option<(f64, f64)>,
    confidence: f64,
    min_years: usize,
    low_threshold: Option<f64>,
    historic_period: Option<f64>,
    return_periods: Vec<f64>,
}

/// The fields of the package's `FloodFrequency`.
#[derive(IntoPyObject)]
pub(crate) struct Answer {
    years: usize,
    effective_years: f64,
    skew: f64,
    skew_mse: f64,
    weighted_skew: Option<f64>,
    mean: f64,
    sd: f64,
    low_outliers: usize,
    low_threshold: Option<f64>,
    high_outliers: usize,
    historic_peaks: usize,
    peaks_left_out: Vec<(i32, String)>,
    /// For each return period: the flow, its limits, its variance and the expected flood, or NaN.
    floods: Vec<[f64; 5]>,
}

#[pyfunction]
pub(crate) fn flood_frequency(py: Python, request: Request) -> PyResult<Answer> {
    let method = match request.at_site.as_str() {
        "b17c" => Method::B17c,
        "b17b" => Method::B17b,
        "moments" => Method::Moments,
        other => {
            return Err(value_error(format!(
                "at_site is {other:?}, and must be b17c, b17b or moments"
            )));
        }
    };
    py.detach(|| answer(request, method)).map_err(value_error)
}

fn answer(request: Request, method: Method) -> Result<Answer, Error> {
    let mut record = Record::new(request.peaks)?;
    if let Some(years) = request.years {
        record = record.with_years(years)?;
    }
    if let Some(codes) = request.codes {
        record = record.with_codes(codes)?;
    }
    let mut analysis =
        Analysis::new().method(method).confidence(request.confidence).min_years(request.min_years);
    if let Some((skew, mse)) = request.regional {
        analysis = analysis.regional_skew(skew, mse);
    }
    if let Some(flow) = request.low_threshold {
        analysis = analysis.low_threshold(flow);
    }
    if let Some(years) = request.historic_period {
        analysis = analysis.historic_period(years);
    }
    let curve = analysis.fit(&record)?;
    let row = |flood: &Flood| {
        [Some(flood.flow), flood.lower, flood.upper, flood.variance, flood.expected]
            .map(|value| value.unwrap_or(f64::NAN))
    };
    Ok(Answer {
        floods: curve.floods(&request.return_periods)?.iter().map(row).collect(),
        years: curve.years,
        effective_years: curve.effective_years,
        skew: curve.skew,
        skew_mse: curve.skew_mse,
        weighted_skew: curve.weighted_skew,
        mean: curve.mean,
        sd: curve.sd,
        low_outliers: curve.low_outliers,
        low_threshold: curve.low_threshold,
        high_outliers: curve.high_outliers,
        historic_peaks: curve.historic_peaks,
        peaks_left_out: curve
            .peaks_left_out
            .into_iter()
            .map(|peak| (peak.year, peak.reason))
            .collect(),
    })
}
