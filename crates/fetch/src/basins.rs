//! Each gauge's basin from USGS's Network Linked Data Index (NLDI), held against the gauge's own area.

use std::path::Path;

use geo::{CoordsIter, GeodesicArea, Geometry, MultiPolygon, Orient, orient::Direction};
use serde_json::Value;
use skewmap_hydro::{BasinFlag, KM2_PER_MI2};

use crate::download::encoded;
use crate::pages::{keep, kept, name_of_page};
use crate::{Error, FetchedGauge, Service, Step};

/// After so many gauges in a row have failed, it is the service that is at fault. At the end of the
/// list, where no later answer can clear it, two are enough.
const MOST_FAILURES_IN_A_ROW: usize = 5;

/// What came of asking for one gauge's basin.
#[derive(Debug)]
pub enum FetchedBasin {
    /// Its area is near the gauge's own, or the gauge has none.
    Sound(MultiPolygon),
    /// The nearest in area that the service has.
    OfOtherArea(MultiPolygon),
    /// The service has none.
    None,
    /// The service failed, and may not next time.
    Failed,
}

/// One for each gauge. Replies are kept in the folder `kept_in`, and those that are there already are
/// not asked for again.
pub fn download_basins(
    nldi: &Service,
    gauges: &[&FetchedGauge],
    kept_in: &Path,
    on_step: &dyn Fn(Step),
) -> Result<Vec<FetchedBasin>, Error> {
    let asker = Asker { nldi, kept_in, on_step };
    let mut basins = Vec::new();
    // Those since the last answer.
    let mut failures = Vec::new();
    for (done, gauge) in gauges.iter().enumerate() {
        on_step(Step::Basins(done, gauges.len()));
        match asker.basin_of(gauge) {
            Ok(basin) => {
                basins.push(basin);
                failures.clear();
            }
            Err(error) if error.may_be_of_one_site() => {
                let is_down = |error: &Error| {
                    matches!(error, Error::Failing { .. } | Error::Unreachable { .. })
                };
                let is_down_again = is_down(&error) && failures.last().is_some_and(is_down);
                let is_last = done + 1 == gauges.len();
                if failures.len() + 1 == MOST_FAILURES_IN_A_ROW || is_last && is_down_again {
                    return Err(error);
                }
                basins.push(FetchedBasin::Failed);
                failures.push(error);
            }
            Err(error) => return Err(error),
        }
    }
    Ok(basins)
}

struct Asker<'a> {
    nldi: &'a Service,
    kept_in: &'a Path,
    on_step: &'a dyn Fn(Step),
}

impl Asker<'_> {
    /// The plain basin ends below the gauge, and so is too large on a small stream. One that is cut at
    /// the gauge is slow to come, and now and then absurd. So that is asked for second.
    fn basin_of(&self, gauge: &FetchedGauge) -> Result<FetchedBasin, Error> {
        let Some(plain) = self.polygons(gauge, "")? else { return Ok(FetchedBasin::None) };
        let Some(listed_km2) = gauge.listed_km2() else { return Ok(FetchedBasin::Sound(plain)) };
        // The land that gives no flow, as in prairie potholes, may be in the polygon or not.
        let contributing_km2 = gauge.contributing_area_mi2.map(|mi2| mi2 * KM2_PER_MI2);
        let agrees = |polygons: &MultiPolygon| {
            let mut areas = [listed_km2].into_iter().chain(contributing_km2);
            areas.any(|own| BasinFlag::areas_agree(area_km2(polygons), own))
        };
        if agrees(&plain) {
            return Ok(FetchedBasin::Sound(plain));
        }
        let cut = match self.polygons(gauge, "&splitCatchment=true") {
            Err(error) if error.may_be_of_one_site() => None,
            outcome => outcome?,
        };
        let misfit = |polygons: &MultiPolygon| (area_km2(polygons) / listed_km2).ln().abs();
        Ok(match cut {
            Some(cut) if agrees(&cut) => FetchedBasin::Sound(cut),
            Some(cut) if misfit(&cut) < misfit(&plain) => FetchedBasin::OfOtherArea(cut),
            _ => FetchedBasin::OfOtherArea(plain),
        })
    }

    fn polygons(&self, gauge: &FetchedGauge, option: &str) -> Result<Option<MultiPolygon>, Error> {
        let root = self.nldi.root();
        let url =
            format!("{root}/linked-data/nwissite/{}/basin?f=json{option}", encoded(&gauge.id));
        let file = self.kept_in.join(name_of_page(&url, None));
        if let Some(reply) = kept(&file) {
            return Ok(polygons_in(&reply));
        }
        let on_wait = |why: &str, wait| (self.on_step)(Step::Waiting(why, wait));
        let reply = match self.nldi.ask(&url, None, &on_wait) {
            Err(Error::Refused { status: 404, .. }) => Value::Null,
            outcome => outcome?,
        };
        keep(&reply, &file)?;
        Ok(polygons_in(&reply))
    }
}

/// None unless the reply has a polygon in degrees.
fn polygons_in(reply: &Value) -> Option<MultiPolygon> {
    polygons_of(&reply["features"][0])
}

/// Those of a GeoJSON feature; None unless they are in degrees, and have an area.
pub fn polygons_of(feature: &Value) -> Option<MultiPolygon> {
    let geometry: geojson::Geometry = serde_json::from_value(feature["geometry"].clone()).ok()?;
    let polygons: MultiPolygon = match Geometry::try_from(geometry).ok()? {
        Geometry::Polygon(polygon) => polygon.into(),
        Geometry::MultiPolygon(polygons) => polygons,
        _ => return None,
    };
    let is_on_earth = polygons.coords_iter().all(|at| at.x.abs() <= 360.0 && at.y.abs() <= 90.0);
    (is_on_earth && area_km2(&polygons) > 0.0).then_some(polygons)
}

fn area_km2(polygons: &MultiPolygon) -> f64 {
    polygons.orient(Direction::Default).geodesic_area_signed().abs() / 1e6
}
