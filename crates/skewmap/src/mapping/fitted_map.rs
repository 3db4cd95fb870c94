//! A fitted map, and its errors in the terms that people ask for.

use skewmap_hydro::skew_error::equivalent_years;
use skewmap_study::{Comparison, FittedModel, mean_of_known};

use super::floods::FittedFloods;
use super::inputs::MapInputs;

/// A model with what it was fitted to, and the study that adopted it.
#[derive(Clone, Copy)]
pub(crate) struct FittedMap<'a> {
    pub(crate) inputs: &'a MapInputs,
    pub(crate) model: &'a FittedModel,
    pub(crate) comparison: Option<&'a Comparison>,
    pub(crate) floods: Option<&'a FittedFloods>,
}

impl FittedMap<'_> {
    /// The record length that the map is worth.
    pub(crate) fn equivalent_years(&self) -> Option<f64> {
        let mse = self.model.regional_mse;
        (self.inputs.is_skew() && mse > 0.0).then(|| equivalent_years(mse, self.model.mean_value()))
    }

    /// The root mean square and the mean of each prediction from the others less the station's own
    /// value, in the stations' own terms.
    pub(crate) fn rmse_and_bias(&self) -> (f64, f64) {
        let own = |value: &f64| self.inputs.scale.to_value(*value);
        let pairs = self.model.predictions.iter().zip(&self.inputs.network.samples.values);
        let errors = pairs.map(|(predicted, observed)| own(predicted) - own(observed));
        (mean_of_known(errors.clone().map(|error| error * error)).sqrt(), mean_of_known(errors))
    }

    /// The method in a few words, with its main parameters.
    pub(crate) fn describe(&self) -> String {
        crate::words::describe(self.model, &self.inputs.network, self.inputs.scale)
    }
}
