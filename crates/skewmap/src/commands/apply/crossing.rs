//! The sites whose basins cross the edge of a map.

use skewmap_folder::{BasinSkew, MapFolder, RegionalMap};
use skewmap_study::{Gauge, SiteGap};

use super::covariates::terms_with_rasters;
use crate::error::Result;
use crate::gauges::Gauges;
use crate::log::Log;
use crate::mapping::measure_on_rasters;

/// What a map says of a site, or why it says nothing.
pub(super) type Read = std::result::Result<BasinSkew, SiteGap>;

/// Asks the folder's model about each site that was `read` as partly outside the map.
pub(super) fn fill_from_model(
    read: &mut [Read],
    gauges: &Gauges,
    folder: &MapFolder,
    map: &RegionalMap,
    log: &Log,
) -> Result<()> {
    let crosses = |&site: &usize| matches!(read[site], Err(SiteGap::PartlyOutsideMap { .. }));
    let crossing: Vec<usize> = (0..read.len()).filter(crosses).collect();
    if crossing.is_empty() {
        return Ok(());
    }
    let mut sites: Vec<Gauge> = crossing.iter().map(|&site| gauges.all[site].clone()).collect();
    let mut names = gauges.inputs.attribute_names.clone();
    // Beyond the map's edge only the covariates' own rasters know them.
    let covariates = folder.summary.content.fits.iter().flat_map(|fit| &fit.covariates);
    let terms = terms_with_rasters(folder, covariates, &names, log);
    measure_on_rasters(&terms, &mut sites, &mut names);
    let Some(found) = folder.over_basins(map, &sites, &names)? else {
        log.warn("the map holds no model for the basins that cross its edge; make the map again");
        return Ok(());
    };
    for (site, outcome) in crossing.into_iter().zip(found) {
        // Beyond the model's reach too, the share that is off the map says more.
        if !matches!(outcome, Err(SiteGap::OutsideMap)) {
            read[site] = outcome;
        }
    }
    Ok(())
}
