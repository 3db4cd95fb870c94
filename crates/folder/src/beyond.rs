//! The skew of a basin that crosses a map's edge, where the raster ends and the model does not.

use skewmap_study::{Flag, Gauge, LEAST_REACH_KM, RegionalFrom, SiteGap};

use crate::model_at_sites::{Outcome, SiteModel, Worked};
use crate::{Error, MapFolder, MapSkew, RegionalMap};

/// A basin is flagged if more of it than this is far from the gauges.
const MOST_PERCENT_FAR: f64 = 25.0;

/// What a model says of a whole basin.
#[derive(Debug, Clone)]
pub struct BasinSkew {
    /// The means over it.
    pub found: MapSkew,
    /// How it lies beyond the gauges.
    pub extrapolation: Option<Flag>,
}

impl MapFolder {
    /// For each of `sites`, whose own columns are `attribute_names`. None if the folder has no model, as
    /// a map of skews from before 0.1.2 has not.
    pub fn over_basins(
        &self,
        map: &RegionalMap,
        sites: &[Gauge],
        attribute_names: &[String],
    ) -> Result<Option<Vec<Result<BasinSkew, SiteGap>>>, Error> {
        let Some((path, model)) = self.model()? else { return Ok(None) };
        let model = SiteModel::new(&path, &model, &self.summary.content)?;
        let by_basin = model.over_basins(sites, attribute_names)?;
        Ok(Some(by_basin.iter().map(|points| map.mean_of(points)).collect()))
    }
}

impl RegionalMap {
    fn mean_of(&self, points: &[Outcome]) -> Result<BasinSkew, SiteGap> {
        let known: Vec<&Worked> = points.iter().flatten().collect();
        let count = known.len() as f64;
        if known.is_empty() || count < 0.99 * points.len() as f64 {
            return Err(points
                .iter()
                .find_map(|point| point.clone().err())
                .unwrap_or(SiteGap::OutsideMap));
        }
        let value =
            known.iter().map(|point| self.scale.to_value(point.fitted)).sum::<f64>() / count;
        let mse: Option<f64> = known.iter().map(|point| point.mse.or(self.mse)).sum();
        let is_far = |point: &&&Worked| point.far_km.is_some_and(|km| km > LEAST_REACH_KM);
        let percent = 100.0 * known.iter().filter(is_far).count() as f64 / count;
        Ok(BasinSkew {
            found: self.of_value(value, mse.map(|sum| sum / count), RegionalFrom::Model),
            extrapolation: (percent > MOST_PERCENT_FAR)
                .then_some(Flag::BasinFarFromGauges { percent }),
        })
    }
}
