//! Puts a value column on the scale that it is fitted on.

use skewmap_study::Network;
use skewmap_surface::ValueScale;

use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::settings::{ModelSettings, Transform};

/// Fails at the first value that is out of bounds, or has no logarithm.
pub(super) fn rescale(
    network: &mut Network,
    gauges: &Gauges,
    model: &ModelSettings,
) -> Result<ValueScale> {
    let (lower, upper) = model.bounds.unwrap_or_default();
    let log_offset =
        (model.transform == Some(Transform::Log)).then(|| model.log_offset.unwrap_or(0.0));
    let scale = ValueScale { log_offset, lower, upper }.for_values(&network.samples.values);
    if scale == ValueScale::default() {
        return Ok(scale);
    }
    for (value, gauge) in network.samples.values.iter_mut().zip(gauges.used()) {
        let refusal = |problem: &str| {
            let station = &gauge.station;
            Error::input(format!(
                "{}: {value} {problem}, or --exclude {}",
                station.origin, station.id
            ))
        };
        if !scale.allows(*value) {
            return Err(refusal("is outside --bounds; widen them"));
        }
        *value = scale.to_fit(*value).ok_or_else(|| {
            refusal("has no logarithm; give a --log-offset that lifts every value above zero, leave out --transform")
        })?;
    }
    Ok(scale)
}
