//! `skewmap map`.

use skewmap_study::{Covariates, ErrorBasis, RegionalError};

use super::run::run;
use crate::command::Command;
use crate::mapping::{self, FittedMap, MapInputs};
use crate::output::{FolderWriter, write_map};
use crate::{Error, Event, Map, Settings};

/// Makes a map folder by one method.
///
/// # Errors
///
/// If a setting is wrong, an input cannot be read, the method cannot be fitted, or the folder cannot
/// be written. The folder is then left as it was.
///
/// # Example
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # std::env::set_current_dir(&scratch)?;
/// std::fs::write("gauges.csv", "id,lon,lat,skew\na,-90,30,0.1\nb,-89,31,0.5\n")?;
/// let mut settings = skewmap::Settings::new(["gauges.csv"]);
/// settings.method.method = skewmap::Method::Mean;
/// settings.output.folder = Some("map".into());
/// // Each gauge predicts the other, and misses it by 0.4.
/// let mpress = skewmap::map(&settings, |_| {})?.summary.mpress.unwrap();
/// assert!((mpress - 0.16).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn map(settings: &Settings, on_event: impl Fn(Event) + Sync) -> Result<Map, Error> {
    run(Command::Map, settings, &on_event, |log| {
        let writer = FolderWriter::begin(Command::Map, settings, log)?;
        let mut spec = settings.method.spec();
        let (inputs, ()) =
            rayon::join(|| MapInputs::read(settings, Some(&spec), log), skewmap_gis::load_drivers);
        let mut inputs = inputs?;
        spec.covariates = Covariates::Listed((0..inputs.network.terms.len()).collect());
        let has_own_error = spec.properties().error != RegionalError::Mpress;
        let basis =
            if has_own_error { ErrorBasis::default() } else { settings.method.regional_error };
        let model = mapping::fit(&inputs, spec, basis, None, log)?;
        inputs.set_aside_redundant(&model);
        write_map(
            FittedMap { inputs: &inputs, model: &model, comparison: None, floods: None },
            writer,
        )
        .map(|(map, _)| map)
    })
}
