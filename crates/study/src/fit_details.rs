//! The parameters and diagnostics of one fit.

use skewmap_surface::{FieldMixture, Quadrangle, Variogram};

use crate::Equation;

/// The parameters and diagnostics of one fit. Stations are numbered as in the whole network.
#[derive(Debug, Clone, Default)]
#[allow(missing_docs, reason = "docs/outputs.md describes them as fields of summary.json")]
pub struct FitDetails {
    pub region: Option<usize>,
    pub stations: Vec<usize>,
    pub neighbours: Option<usize>,
    pub radius_km: Option<f64>,
    pub power: Option<f64>,
    pub smoothing_km: Option<f64>,
    pub lambda: Option<f64>,
    pub degrees_of_freedom: Option<f64>,
    pub knots: Option<usize>,
    pub mean: Option<f64>,
    pub regression: Option<Equation>,
    pub field: Option<Field>,
    /// The models that kriging averages over.
    pub mixture: Option<FieldMixture>,
    /// Whether it is kriged in patches.
    pub is_in_patches: bool,
    /// The network's terms that it uses.
    pub columns: Vec<usize>,
    /// Groups of stations that were merged.
    pub merged: Vec<Vec<usize>>,
    pub quadrangles: Vec<Quadrangle>,
    /// The variance of prediction of a new site at each station, for kriging.
    pub variances: Vec<f64>,
}

impl FitDetails {
    /// Each station that its regression leaves out, with the one that makes it redundant.
    pub fn redundant(&self) -> impl Iterator<Item = (usize, usize)> {
        let twins = self.regression.iter().flat_map(|equation| &equation.twins);
        self.stations
            .iter()
            .zip(twins)
            .filter_map(|(&station, twin)| Some((station, self.stations[(*twin)?])))
    }

    /// The error at a site with all of the network's `covariates`, given its `mean` over the stations.
    pub fn mse_at(&self, mean: f64, covariates: &[f64]) -> f64 {
        let Some(equation) = &self.regression else { return mean };
        let own: Vec<f64> = self
            .columns
            .iter()
            .map(|&column| covariates.get(column).copied().unwrap_or(f64::NAN))
            .collect();
        equation.mse_at(mean, &own)
    }
}

/// Kriging's estimate of the true skews' pattern, as means over its models.
#[derive(Debug, Clone)]
pub struct Field {
    /// The variance of the spatial field.
    pub sill: f64,
    /// Along the long axis: the geometric mean over the models that have a field. None if none has.
    pub range_km: Option<f64>,
    /// The variance peculiar to each site.
    pub nugget: f64,
    /// The constant, then a coefficient for each covariate.
    pub trend: Vec<f64>,
    /// The probability that there is a field at all.
    pub probability: f64,
    /// The direction that the field is most probably stretched in, if a stretch is likelier than none;
    /// in degrees clockwise from north.
    pub azimuth: Option<f64>,
    /// The most probable model.
    pub variogram: Variogram,
    /// Its probability.
    pub variogram_probability: f64,
}

impl Field {
    pub(crate) fn of(mixture: &FieldMixture, trend: Vec<f64>) -> Self {
        /// A smaller ratio does not show on a map.
        const LEAST_RATIO: f64 = 1.2;
        let probability = mixture.mean(|model| if model.sill > 0.0 { 1.0 } else { 0.0 });
        let log_range = mixture.mean(|model| model.variogram().range_km.map_or(0.0, f64::ln));
        let stretched = mixture.0.iter().filter_map(|(share, model)| Some((share, model.stretch?)));
        let stretched = stretched.filter(|(_, stretch)| stretch.ratio >= LEAST_RATIO);
        let is_stretched = stretched.clone().map(|(share, _)| share).sum::<f64>() > 0.5;
        let likeliest = stretched.max_by(|a, b| a.0.total_cmp(b.0)).filter(|_| is_stretched);
        Self {
            azimuth: likeliest.map(|(_, stretch)| stretch.azimuth),
            sill: mixture.mean(|model| model.sill),
            range_km: (probability > 0.0).then(|| (log_range / probability).exp()),
            nugget: mixture.mean(|model| model.nugget),
            trend,
            probability: probability.min(1.0),
            variogram: mixture.likeliest().map(|model| model.variogram()).unwrap_or_default(),
            variogram_probability: mixture.0.iter().map(|(share, _)| *share).fold(0.0, f64::max),
        }
    }
}
