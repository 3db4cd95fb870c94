//! The regions as they are drawn: outlined, named, and with their means and errors.

use geo::{BooleanOps, MultiPolygon};
use skewmap_folder::{StoredGround, StoredOutline};
use skewmap_gis::{ColumnKind, Crs, Features, Reprojection};
use skewmap_ground::{Polygons, cut_at_date_line};
use skewmap_text::{number, short};

use crate::error::Result;
use crate::{Subject, stated_error};

pub(crate) const LAYER: &str = "map_regions";

/// A region, or the whole of a map that has one value.
pub(crate) struct DrawnRegion {
    pub(crate) name: Option<String>,
    /// Its value, if the map is flat there.
    mean: Option<f64>,
    /// Its own error in words, if it is fitted on its own.
    error: Option<String>,
    /// In the grid's coordinates.
    pub(crate) polygons: MultiPolygon,
}

impl DrawnRegion {
    /// Those that lie within `area`.
    pub(crate) fn all_of(
        subject: Subject,
        outlines: &[StoredOutline],
        area: &MultiPolygon,
    ) -> Vec<Self> {
        let whole = subject.flat_value(None);
        let mut drawn = Vec::new();
        for outline in outlines {
            drawn.push(Self {
                name: Some(outline.name.clone()),
                mean: whole.or(subject.flat_value(Some(&outline.name))),
                error: stated_error::of_region(subject, &outline.name),
                polygons: outline.polygons.intersection(area),
            });
        }
        drawn.retain(|region| !region.polygons.0.is_empty());
        if drawn.is_empty() && whole.is_some() {
            drawn.push(Self { name: None, mean: whole, error: None, polygons: area.clone() });
        }
        drawn
    }

    /// What is printed on it.
    pub(crate) fn label(&self) -> String {
        let name = self.name.as_deref().map(stated_error::region_name);
        let mean = self.mean.map(|mean| short(mean).replace('-', "−"));
        name.into_iter().chain(mean).chain(self.error.clone()).collect::<Vec<_>>().join("\n")
    }
}

pub(crate) fn layer(
    regions: &[DrawnRegion],
    ground: &StoredGround,
    in_lon_lat: bool,
) -> Result<Features<'static>> {
    let mut rows = Vec::new();
    for region in regions {
        let mut polygons = region.polygons.clone();
        if let Some(crs) = ground.crs.as_ref().filter(|_| in_lon_lat) {
            let wgs84 = Crs::wgs84()?;
            let near =
                Reprojection::new(crs, &wgs84)?.point(ground.extent.center()).unwrap_or_default();
            let own = Polygons { polygons, crs: Some(crs.clone()) };
            polygons = cut_at_date_line(own.in_crs(Some(&wgs84), near.x)?);
        }
        let values =
            vec![region.name.as_deref().into(), number(region.mean), region.label().into()];
        rows.push((Some(polygons.into()), values));
    }
    let fields =
        [("region", ColumnKind::Text), ("mean", ColumnKind::Real), ("label", ColumnKind::Text)];
    let fields = fields.map(|(name, kind)| (name.to_owned(), kind)).to_vec();
    Ok(Features { name: LAYER, fields, rows: Box::new(rows.into_iter()) })
}
