//! What `apply` needs of a folder, which is written whatever outputs are asked for.

use skewmap_folder::{Draft, LeftOutGauge, REGION_OUTLINES, StoredModel};
use skewmap_gis::{ColumnKind, Crs, Features, write_geojson};
use skewmap_ground::cut_at_date_line;
use skewmap_text::finite;

use crate::error::Result;
use crate::mapping::FittedMap;

pub(super) fn write(map: FittedMap, draft: &mut Draft) -> Result<()> {
    let FittedMap { inputs, model, .. } = map;
    if inputs.is_skew() {
        let numbered = inputs.numbers().into_iter().zip(&inputs.gauges.all);
        let used = numbered
            .filter_map(|(station, gauge)| Some((station?, gauge)).filter(|_| gauge.is_used()));
        let rows = used.map(|(station, gauge)| LeftOutGauge {
            id: gauge.station.id.to_string(),
            lon: gauge.at.map(|at| at.x),
            lat: gauge.at.map(|at| at.y),
            regional_skew: finite(model.predictions[station]),
            regional_mse: finite(model.misses[station].stated),
        });
        draft.write_left_out(rows)?;
    }
    let shapes = inputs.terrain.regions.shapes();
    let network = &inputs.network;
    if network.has_places {
        let outlines: Vec<_> = shapes.iter().map(|shape| &shape.polygons).collect();
        let area = &inputs.area;
        // Other maps of skews are read from the raster, which knows its own edge.
        let kept = area.kept.as_ref().filter(|_| !inputs.is_skew() || !network.barriers.is_empty());
        if let Some(stored) = StoredModel::new(network, model, &area.crs, kept, &outlines) {
            draft.write_model(&stored)?;
        }
    }
    if shapes.is_empty() || inputs.area.crs.is_plain() {
        return Ok(());
    }
    let wgs84 = Crs::wgs84()?;
    let near = (inputs.terrain.to_lon_lat)(inputs.area.grid.extent().center()).x;
    let mut rows = Vec::new();
    for (name, shape) in inputs.network.regions.iter().zip(shapes) {
        let polygons = cut_at_date_line(shape.as_read.in_crs(Some(&wgs84), near)?);
        rows.push((Some(polygons.into()), vec![name.as_str().into()]));
    }
    let fields = vec![("region".to_owned(), ColumnKind::Text)];
    let features = Features { name: "regions", fields, rows: Box::new(rows.into_iter()) };
    Ok(write_geojson(&draft.path(REGION_OUTLINES)?, features, 9)?)
}
