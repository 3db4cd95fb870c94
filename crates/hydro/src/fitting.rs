//! Fits a station by any of the three methods.

use crate::{
    AtSite, Codes, Error, Fit, Limits, Moments, Peak, RegionalSkew, Screened, Screening,
    SkewOption, Specification, b17b, b17b_limits, ema, screen,
};

impl Fit {
    /// Fits the kept peaks by the method that they were screened for.
    pub fn new(peaks: &Screened, specification: &Specification) -> Result<Self, Error> {
        let fit = match peaks.method {
            AtSite::B17c => ema::fit(peaks, specification)?,
            AtSite::B17b => b17b::fit(peaks, specification)?,
            AtSite::Moments => {
                let logs: Vec<f64> = peaks.systematic().map(|(_, flow)| flow.log10()).collect();
                let years = logs.len() as f64;
                let flowing_share = years / (years + peaks.dry_years() as f64);
                Self { flowing_share, ..Self::plain(Moments::of(&logs)?, peaks, years) }
            }
        };
        let sound =
            fit.moments.skew.abs() <= 9.0 && fit.moments.sd > 0.0 && fit.skew_mse.is_finite();
        if sound { Ok(fit) } else { Err(Error::NoSolution) }
    }

    /// Fits years and flows that have no codes and no specification.
    pub fn of_flows(record: &[(i32, f64)], method: AtSite) -> Result<Self, Error> {
        let peak =
            |&(year, flow): &(i32, f64)| Peak { year, flow: Some(flow), codes: Codes::default() };
        let peaks: Vec<Peak> = record.iter().map(peak).collect();
        let specification = Specification::default();
        Self::new(&screen(&peaks, method, &specification, Screening::default()), &specification)
    }

    /// The curve with a regional skew brought in. Under 17C the skew enters the iteration, so a
    /// censored record's mean and standard deviation move too.
    pub fn curve(&self, option: SkewOption, regional: RegionalSkew) -> Result<Moments, Error> {
        let Moments { skew, .. } = self.moments;
        match (option, &self.record) {
            (SkewOption::Station, _) => Ok(self.moments),
            (SkewOption::Regional, Some(record)) => {
                record.refit(self, RegionalSkew { mse: 0.0, ..regional })
            }
            (SkewOption::Weighted, Some(record)) => record.refit(self, regional),
            (SkewOption::Regional, None) => Ok(Moments { skew: regional.skew, ..self.moments }),
            (SkewOption::Weighted, None) => {
                Ok(Moments { skew: regional.weigh(skew, self.skew_mse), ..self.moments })
            }
        }
    }

    /// The two-sided limits of the floods on `curve`, at each annual exceedance probability. `option`
    /// and `regional_mse` are those that the curve was made with.
    pub fn limits(
        &self,
        curve: Moments,
        (option, regional_mse): (SkewOption, f64),
        exceedances: &[f64],
        confidence: f64,
    ) -> Result<Vec<Limits>, Error> {
        if let Some(record) = &self.record {
            return record.limits(curve, (option, regional_mse), exceedances, confidence);
        }
        let at = |&exceedance: &f64| {
            b17b_limits::at(curve, self.years as f64, exceedance / self.flowing_share, confidence)
        };
        Ok(exceedances.iter().map(at).collect())
    }
}
