//! Floods of several causes, such as snowmelt and rain, as one frequency curve.

use std::collections::BTreeMap;

use crate::{Limits, Moments, Screened, normal};

/// The fewest gauged peaks that a cause's curve is fitted to.
const FEWEST_PEAKS: usize = 10;

/// How the causes make up a year's flood.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mixing {
    /// Each has a largest flood every year, whatever the others do: P = P₁ + P₂ - P₁ P₂.
    Independent,
    /// Each year's peak has one cause: P = w₁ P₁ + w₂ P₂, by their shares of the years.
    OneCause,
}

/// Why a gauge's causes cannot be combined.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Uncombinable {
    #[error("its peaks do not have two causes")]
    FewCauses,
    #[error("the cause {cause:?} has {peaks} gauged peaks, and a curve needs {FEWEST_PEAKS}")]
    FewPeaks { cause: String, peaks: usize },
    #[error(
        "{shared} of its {years} years have a peak of every cause; give each cause's largest flood \
         of every year, with 0 where it had none, or else only each year's largest"
    )]
    Uneven { shared: usize, years: usize },
    #[error("the cause {0:?} cannot be fitted")]
    Unfitted(String),
}

impl Mixing {
    /// The rule that fits the years in which the named causes have peaks.
    pub fn of(causes: &[(&str, &Screened)]) -> Result<Self, Uncombinable> {
        if causes.len() < 2 {
            return Err(Uncombinable::FewCauses);
        }
        let mut causes_by_year: BTreeMap<i32, usize> = BTreeMap::new();
        for (name, peaks) in causes {
            let count = peaks.systematic().count();
            if count < FEWEST_PEAKS {
                return Err(Uncombinable::FewPeaks { cause: (*name).to_owned(), peaks: count });
            }
            for peak in peaks.counted() {
                *causes_by_year.entry(peak.year).or_default() += 1;
            }
        }
        let years = causes_by_year.len();
        let several = causes_by_year.values().filter(|&&count| count > 1).count();
        let shared = causes_by_year.values().filter(|&&count| count == causes.len()).count();
        // A file of annual peaks may have two in an odd year, and a series may lack a season.
        if 20 * several <= years {
            Ok(Self::OneCause)
        } else if 5 * shared >= 4 * years {
            Ok(Self::Independent)
        } else {
            Err(Uncombinable::Uneven { shared, years })
        }
    }
}

/// One cause's part in a combination.
#[derive(Debug, Clone, Copy)]
pub struct CauseCurve {
    /// Its curve.
    pub moments: Moments,
    /// The share of its years that the curve describes; the others are dry.
    pub flowing_share: f64,
    /// The years in which it has a peak.
    pub years: f64,
}

impl CauseCurve {
    fn exceedance(&self, log_flow: f64) -> f64 {
        self.flowing_share * self.moments.exceedance(log_flow)
    }
}

/// The curves of a gauge's causes, and how they combine.
#[derive(Debug, Clone)]
pub struct Combination {
    /// The rule.
    pub mixing: Mixing,
    /// Two or more.
    pub causes: Vec<CauseCurve>,
}

impl Combination {
    /// The flow with an annual `exceedance` probability.
    pub fn flow(&self, exceedance: f64) -> f64 {
        // The logarithms of all flows lie within these.
        let mut low = -30.0;
        let mut high = 30.0;
        if self.combined(&self.each_at(low)) <= exceedance {
            return 0.0;
        }
        for _ in 0..52 {
            let middle = 0.5 * (low + high);
            if self.combined(&self.each_at(middle)) > exceedance {
                low = middle;
            } else {
                high = middle;
            }
        }
        10f64.powf(low)
    }

    /// The two-sided limits of that flow, to first order: each cause's own limits there count by its
    /// share of the floods of that size. `limits_of` gives them for a cause's number and an exceedance
    /// probability.
    pub fn limits(
        &self,
        exceedance: f64,
        confidence: f64,
        limits_of: impl Fn(usize, f64) -> Option<Limits>,
    ) -> Option<Limits> {
        const STEP: f64 = 1e-4;
        let log_flow = self.flow(exceedance).log10();
        let each = self.each_at(log_flow);
        let mut densities = Vec::new();
        for (number, cause) in self.causes.iter().enumerate() {
            let mut moved = each.clone();
            moved[number] = cause.exceedance(log_flow - STEP);
            densities.push((self.combined(&moved) - self.combined(&each)) / STEP);
        }
        let density: f64 = densities.iter().sum();
        let of_shares = self.variance_of_shares(&each) / (density * density);
        let deviate = normal::quantile(0.5 + 0.5 * confidence);
        let mut below = deviate * deviate * of_shares;
        let mut above = below;
        for (number, own_density) in densities.iter().enumerate() {
            let share = own_density / density;
            if share > 1e-3 {
                let own = limits_of(number, each[number])?;
                below += (share * (own.lower?.log10() - log_flow)).powi(2);
                above += (share * (own.upper?.log10() - log_flow)).powi(2);
            }
        }
        (below + above + log_flow).is_finite().then(|| Limits {
            lower: Some(10f64.powf(log_flow - below.sqrt())),
            upper: Some(10f64.powf(log_flow + above.sqrt())),
            ..Limits::default()
        })
    }

    fn each_at(&self, log_flow: f64) -> Vec<f64> {
        self.causes.iter().map(|cause| cause.exceedance(log_flow)).collect()
    }

    fn years(&self) -> f64 {
        self.causes.iter().map(|cause| cause.years).sum()
    }

    /// Of each cause's exceedance probability.
    fn combined(&self, each: &[f64]) -> f64 {
        match self.mixing {
            Mixing::Independent => each.iter().fold(0.0, |any, own| any + own - any * own),
            Mixing::OneCause => {
                let by_years = self.causes.iter().zip(each).map(|(cause, own)| cause.years * own);
                by_years.sum::<f64>() / self.years()
            }
        }
    }

    /// What counting the causes' years adds to the variance of the combined probability.
    fn variance_of_shares(&self, each: &[f64]) -> f64 {
        if self.mixing == Mixing::Independent {
            return 0.0;
        }
        let mean = self.combined(each);
        let squares: Vec<f64> = each.iter().map(|own| (own - mean).powi(2)).collect();
        self.combined(&squares) / self.years()
    }
}
