//! The layer of basins in a download.

use std::collections::HashMap;
use std::path::Path;

use geo::MultiPolygon;
use serde_json::Value;
use skewmap_fetch::{FetchedBasin, FetchedGauge, Service, Step, download_basins, polygons_of};
use skewmap_gis::ColumnKind::{Real, Text};
use skewmap_gis::{Crs, Reprojection};
use skewmap_hydro::BasinFlag;
use skewmap_text::{counted, first_few, number};

use crate::error::Result;
use crate::gauges::{UNUSED, warn_of_flagged};
use crate::log::Log;
use crate::output::BasinLayer;
use crate::results::{Basin, OF_CHECKS, OF_OUTLINE};

pub(super) const LAYER: &str = "basins.geojson";
pub(super) const STYLE: &str = "basins.qml";

/// The bytes of the layer, and how many of its basins are sound.
///
/// The service gives a few hundred an hour. So the sound basins of an `earlier` layer are not asked for again.
pub(super) fn fetch(
    nldi: &Service,
    gauges: &[FetchedGauge],
    earlier: Option<&Path>,
    kept_in: &Path,
    on_step: &dyn Fn(Step),
    log: &Log,
) -> Result<(Vec<u8>, usize)> {
    let mut known = earlier.map(sound_basins_in).unwrap_or_default();
    let wanted: Vec<&FetchedGauge> =
        gauges.iter().filter(|gauge| !known.contains_key(gauge.plain_id())).collect();
    let mut fetched = download_basins(nldi, &wanted, kept_in, on_step)?.into_iter();

    let wgs84 = Crs::wgs84()?;
    let in_place = Reprojection::new(&wgs84, &wgs84)?;
    let mut basins = Vec::new();
    let mut flagged = Vec::new();
    let mut failed = Vec::new();
    let mut unchecked = Vec::new();
    for gauge in gauges {
        let id = gauge.plain_id();
        let outcome = known.remove(id).map(FetchedBasin::Sound).or_else(|| fetched.next());
        let (polygons, flags) = match outcome {
            Some(FetchedBasin::Sound(polygons)) => (Some(polygons), Vec::new()),
            Some(FetchedBasin::OfOtherArea(polygons)) => {
                (Some(polygons), vec![BasinFlag::AreaDiffers])
            }
            Some(FetchedBasin::Failed) => {
                failed.push(id.to_owned());
                (None, vec![BasinFlag::NoBasin])
            }
            Some(FetchedBasin::None) | None => (None, vec![BasinFlag::NoBasin]),
        };
        let mut basin = Basin::missing(id, gauge.listed_km2());
        let found = polygons.map(|polygons| skewmap_gis::Basin::new(&polygons, &in_place));
        if let Some(found) = found.transpose()?.flatten() {
            basin = basin.with_outline(&found);
            basin.flags = flags.iter().map(|flag| flag.code()).collect();
            if basin.listed_area_km2.is_none() {
                unchecked.push(id.to_owned());
            }
        }
        basins.push(basin);
        flagged.push((id, flags));
    }
    warn_of_flagged(flagged.into_iter(), UNUSED, log);
    for (ids, what) in [
        (failed, "the service failed, so run the same command again later"),
        (unchecked, "USGS lists no area to hold the basin against"),
    ] {
        if !ids.is_empty() {
            log.warn(format!(
                "at {} {what}: {}",
                counted(ids.len(), "gauge"),
                first_few(ids.into_iter())
            ));
        }
    }

    let mut layer = BasinLayer::new(&basins);
    layer.add("name", Text, gauges.iter().map(|gauge| gauge.name.as_str().into()));
    layer.add("lon", Real, gauges.iter().map(|gauge| number(gauge.place.map(|(lon, _)| lon))));
    layer.add("lat", Real, gauges.iter().map(|gauge| number(gauge.place.map(|(_, lat)| lat))));
    layer.add_fields(&[&OF_OUTLINE[..], &OF_CHECKS].concat());
    let sound = basins.iter().filter(|basin| basin.flags.is_empty()).count();
    Ok((layer.as_geojson()?, sound))
}

/// By id; none if the layer cannot be read.
fn sound_basins_in(layer: &Path) -> HashMap<String, MultiPolygon> {
    let text = std::fs::read(layer).unwrap_or_default();
    let layer: Value = serde_json::from_slice(&text).unwrap_or_default();
    let mut basins = HashMap::new();
    for feature in layer["features"].as_array().into_iter().flatten() {
        if feature["properties"]["flags"] == ""
            && let Some(id) = feature["properties"]["id"].as_str()
            && let Some(polygons) = polygons_of(feature)
        {
            basins.insert(id.to_owned(), polygons);
        }
    }
    basins
}
