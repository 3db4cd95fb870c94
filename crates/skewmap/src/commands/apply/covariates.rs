//! A folder's covariates, for sites that have no column of them.

use skewmap_folder::{MapFolder, SETTINGS};
use skewmap_ingest::snake_case;
use skewmap_study::Term;

use crate::log::Log;
use crate::mapping::bind_raster;
use crate::options::StoredSettings;

/// The terms of these `names`, each with any raster that the folder's settings name.
pub(super) fn terms_with_rasters<'a>(
    folder: &MapFolder,
    names: impl Iterator<Item = &'a String>,
    attribute_names: &[String],
    log: &Log,
) -> Vec<Term> {
    let mut terms: Vec<Term> = names.map(|name| Term::bound(name, attribute_names)).collect();
    let text = std::fs::read_to_string(folder.path().join(SETTINGS)).unwrap_or_default();
    let stored = StoredSettings::read(folder.path(), &folder.summary.command, text);
    for (name, path) in stored.iter().flat_map(|stored| &stored.settings.model.covariate_rasters) {
        if terms.iter().any(|term| term.column == snake_case(name))
            && let Err(error) = bind_raster(name, path, &mut terms)
        {
            log.warn(format!("a site without a column {name} needs it from {error}"));
        }
    }
    terms
}
