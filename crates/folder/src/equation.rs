//! A stored constant or regression, applied to a site's own covariates.

use skewmap_study::{Equation, Gauge, SiteGap, Term};

use crate::StoredFit;

/// For the whole map, or for one region.
pub(crate) struct SiteEquation {
    pub(crate) region: Option<String>,
    constant: f64,
    terms: Vec<(Term, f64)>,
    regression: Option<Equation>,
    /// The mean error over the stations.
    mse: Option<f64>,
}

impl SiteEquation {
    /// None for a fit that is neither.
    pub(crate) fn of(fit: &StoredFit, attribute_names: &[String]) -> Option<Self> {
        let mut terms = Vec::new();
        let constant = match fit.mean {
            Some(mean) => mean,
            None => {
                let (constant, slopes) = fit.regression.as_ref()?.coefficients.split_first()?;
                for slope in slopes {
                    terms.push((Term::bound(&slope.term, attribute_names), slope.value?));
                }
                constant.value?
            }
        };
        Some(Self {
            region: fit.region.clone(),
            constant,
            terms,
            regression: fit.regression.as_ref().map(|stored| Equation {
                asev: stored.asev.unwrap_or(f64::NAN),
                covariance: stored.covariance.clone(),
                ..Equation::default()
            }),
            mse: fit.regional_mse,
        })
    }

    /// The skew at a site, and its own variance of prediction.
    pub(crate) fn at(&self, gauge: &Gauge) -> Result<(f64, Option<f64>), SiteGap> {
        let mut skew = self.constant;
        let mut covariates = Vec::new();
        for (term, coefficient) in &self.terms {
            let value = term.of(gauge).ok_or_else(|| SiteGap::NoCovariate(term.name()))?;
            skew += coefficient * value;
            covariates.push(value);
        }
        let mse = match (self.mse, &self.regression) {
            (Some(mse), Some(equation)) => Some(equation.mse_at(mse, &covariates)),
            (mse, _) => mse,
        };
        Ok((skew, mse))
    }
}
