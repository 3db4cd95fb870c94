//! The sampling error of a skew from `years` of record.

/// Mean square error of a station skew (Bulletin 17B, equation 6).
pub fn bulletin_mse(years: f64, skew: f64) -> f64 {
    let size = skew.abs();
    let a = if size <= 0.9 { -0.33 + 0.08 * size } else { -0.52 + 0.30 * size };
    let b = if size <= 1.5 { 0.94 - 0.26 * size } else { 0.55 };
    10f64.powf(a - b * (years / 10.0).log10())
}

/// Tasker and Stedinger's (1986) factor, which removes the bias of a sample skew.
pub fn tasker_factor(years: f64) -> f64 {
    1.0 + 6.0 / years
}

/// Vs: Fisher's variance of a normal sample's skew, times the square of [`tasker_factor`]
/// (Landers, equation 6). Needs three years.
pub fn fisher_variance(years: f64) -> f64 {
    let n = years;
    6.0 * n * (n - 1.0) * tasker_factor(n).powi(2) / ((n - 2.0) * (n + 1.0) * (n + 3.0))
}

/// Variance of the unbiased skew when the true skew is `skew` (Griffis and Stedinger 2009).
pub fn unbiased_variance(years: f64, skew: f64) -> f64 {
    // The fit is for ten years or more, and turns negative below.
    let n = years.max(10.0);
    let b = 3.92 / n.powf(0.3) - 31.10 / n.powf(0.6) + 34.86 / n.powf(0.9);
    let c = -7.31 / n.powf(0.59) + 45.90 / n.powf(1.18) - 86.50 / n.powf(1.77);
    let skew = skew.clamp(-1.414, 1.414);
    variance_series(n, skew, b, c) * tasker_factor(n).powi(2) * fisher_variance(years.min(n))
        / fisher_variance(n)
}

/// Griffis, Stedinger and Cohn's (2004) mean square error, as PeakFQ's ERL weighting uses it.
pub(crate) fn griffis_mse(n: f64, skew: f64) -> f64 {
    let b = 3.93 / n.powf(0.3) - 30.97 / n.powf(0.6) + 37.1 / n.powf(0.9);
    let c = -6.16 / n.powf(0.56) + 36.83 / n.powf(1.12) - 66.9 / n.powf(1.68);
    variance_series(n, skew, b, c)
}

fn variance_series(n: f64, skew: f64, b: f64, c: f64) -> f64 {
    let a = -17.75 / (n * n) + 50.06 / n.powi(3);
    (6.0 / n + a) * (1.0 + (9.0 / 6.0 + b) * skew.powi(2) + (15.0 / 48.0 + c) * skew.powi(4))
}

/// The length of record whose unbiased skew has the variance `mse`; from 3 to 100,000 years.
pub fn equivalent_years(mse: f64, skew: f64) -> f64 {
    let mut years = 40.0;
    for _ in 0..50 {
        // The variance falls about as 1 / years, so each step gains most of a digit.
        let next = (years * (unbiased_variance(years, skew) / mse).powf(0.7)).clamp(3.0, 1e5);
        if (std::mem::replace(&mut years, next) / next - 1.0).abs() < 1e-6 {
            break;
        }
    }
    years
}
