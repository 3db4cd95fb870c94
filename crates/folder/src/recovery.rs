//! The figure's data of a folder that stores none, from its summary, rasters and layers.
//!
//! Releases up to 0.1.1 stored none, and nor does a run that draws nothing.

use std::path::Path;

use geo::{
    Area, BoundingRect, Coord, Geometry, LineString, MultiLineString, MultiPolygon, Polygon,
};
use skewmap_basemap::has_area;
use skewmap_gis::{Crs, RasterLayout, Reprojection, read_layers};
use skewmap_ground::{Boundary, FarArea, Polygons, Traced, space_of};
use skewmap_isolines::{Classes, Levels, value_range};

use crate::layers::{OwnLayers, Row};
use crate::stored_cells::{Sources, read_raster};
use crate::{
    BASE_MAP, Error, FigureData, MOST_STATIONS, MSE_RASTER, QUADRANGLES, SKEW_RASTER,
    STD_ERROR_RASTER, StoredBoundary, StoredContours, StoredErrorSurface, StoredFindings,
    StoredGround, StoredInput, StoredMap, StoredModel, StoredOutline, StoredQuadrangle,
    StoredStation, StoredSurface, YEARS_RASTER, model,
};

/// `levels` are those of the folder's settings.
pub(crate) fn of_map(
    sources: &Sources,
    map: &StoredMap,
    levels: &Levels,
) -> Result<FigureData, Error> {
    let layers = OwnLayers::read(sources.folder, sources.files)?;
    let grid = map.grid.grid();
    let crs = grid_system(sources, map, &layers)?;
    let plane = crs.as_ref().map(|crs| (crs, grid.extent().center().x));
    let mut data = FigureData {
        value_name: map.value_column.as_deref().unwrap_or("Regional skew").to_owned(),
        warnings: map.warnings.clone(),
        findings: findings(sources, map, &layers.rows("stations", plane)?),
        ..FigureData::default()
    };
    if grid.cols == 0 {
        return Ok(data);
    }

    let used = data.findings.stations.iter().filter(|station| station.is_used());
    let places: Vec<Coord> = used.filter_map(|station| station.at).collect();
    let traced = layers.traced(plane)?;
    let mut ground = StoredGround::new(crs.as_ref(), grid.extent(), None, &places);
    let clips = recover_boundary(&mut ground, sources, &traced, grid.cell)?;
    if let Some(path) = sources.file(model::NAME) {
        ground.barriers = StoredModel::read(&path)?.barriers;
    }
    let (names, regions) = sources.regions(map, &ground, &data.findings)?;
    for (name, polygons) in names.iter().zip(regions.outlines(grid, names.len(), true)?) {
        ground.regions.push(StoredOutline { name: name.clone(), polygons });
    }

    if let Some(range) = map.value_range() {
        let mut surface = StoredSurface::new(range, range, levels, grid.mean_side())?;
        if let Some(drawn) = classes_of(&traced) {
            surface.classes = without_gaps(drawn, levels);
        }
        if let Some(path) = sources.file(QUADRANGLES).filter(|_| !map.is_by_region()) {
            surface.quadrangles = StoredQuadrangle::all_on(&ground, &read_quadrangles(&path))?;
        }
        surface.is_stepped = map.method == "nearest"
            || map.fits.iter().all(|fit| {
                fit.mean.is_some() || map.method == "quadrangle" && fit.smoothing_km.is_none()
            });
        surface.clips = clips;
        if let Some(raster) = read_raster(sources.file(SKEW_RASTER))? {
            surface.keep_for_pointer(&raster);
            let space = space_of(crs.as_ref().unwrap_or(&Crs::plain()));
            ground.far = FarArea::of(space, &places, &raster, map.is_skew())?;
        }
        surface.error =
            read_raster(sources.file(MSE_RASTER))?.as_ref().and_then(StoredErrorSurface::of);
        if let Some(error) = &mut surface.error {
            error.years_range =
                read_raster(sources.file(YEARS_RASTER))?.and_then(|years| years.range());
            error.std_error_range =
                read_raster(sources.file(STD_ERROR_RASTER))?.and_then(|own| own.range());
        }
        data.surface = Some(surface);
    }
    data.ground = Some(ground);
    if map.stations_seen() > MOST_STATIONS {
        data.findings.keep_listed_stations();
    }
    Ok(data)
}

/// Such a folder has no raster, and so no more than its lines and bands.
pub(crate) fn of_contours(
    sources: &Sources,
    contours: &StoredContours,
) -> Result<FigureData, Error> {
    let layers = OwnLayers::read(sources.folder, sources.files)?;
    let raster = sources.setting("inputs").unwrap_or("Value");
    let mut data = FigureData {
        value_name: Path::new(raster).file_stem().unwrap_or_default().display().to_string(),
        warnings: contours.warnings.clone(),
        ..FigureData::default()
    };
    // GeoJSON is taken for degrees whatever it holds. Only a raster without a system gets no project.
    let is_plain = sources.wanted("project") && sources.file("map.qgs").is_none();
    let crs = if is_plain { None } else { base_map_system(sources).or(layers.crs().cloned()) };
    let traced = layers.traced(crs.as_ref().map(|crs| (crs, 0.0)))?;
    let mut outlines: Vec<LineString> = traced.lines.iter().map(|own| own.line.clone()).collect();
    for band in &traced.bands {
        outlines.extend(band.polygons.iter().map(|polygon| polygon.exterior().clone()));
    }
    let extent = MultiLineString(outlines).bounding_rect();
    let Some(extent) = extent.filter(|extent| extent.width() > 0.0 && extent.height() > 0.0) else {
        return Ok(data);
    };
    let classes = match (classes_of(&traced), &contours.levels[..]) {
        (Some(classes), _) => classes,
        (None, levels @ [first, ..]) => {
            let last = levels[levels.len() - 1];
            let listed = Levels::Listed(levels.to_vec());
            Classes::covering(&listed, (*first as f32).next_down(), (last as f32).next_up())?
        }
        (None, []) => return Ok(data),
    };
    let edges: Vec<f32> = classes.edges().iter().map(|&edge| edge as f32).collect();
    let range = value_range(&edges).unwrap_or_default();
    let cell = extent.width().max(extent.height()) / 500.0;
    let mut ground = StoredGround::new(crs.as_ref(), extent, None, &[]);
    recover_boundary(&mut ground, sources, &traced, cell)?;
    data.surface = Some(StoredSurface {
        classes,
        ..StoredSurface::new(range, range, &Levels::Automatic, cell)?
    });
    data.ground = Some(ground);
    Ok(data)
}

/// The summary has only the system's code or name.
fn grid_system(
    sources: &Sources,
    map: &StoredMap,
    layers: &OwnLayers,
) -> Result<Option<Crs>, Error> {
    if map.grid.crs == Crs::plain().label() {
        return Ok(None);
    }
    if map.grid.crs.contains(':')
        && let Ok(crs) = Crs::parse(&map.grid.crs)
    {
        return Ok(Some(crs));
    }
    let of_raster = sources.file(SKEW_RASTER).and_then(|path| RasterLayout::read(&path).ok()?.crs);
    let found = of_raster
        .or_else(|| Crs::parse(sources.setting("crs").or(sources.setting("input-crs"))?).ok())
        .or_else(|| base_map_system(sources))
        .or_else(|| layers.crs().filter(|crs| crs.label() == map.grid.crs).cloned());
    found.map(Some).ok_or_else(|| Error::NothingToDraw(sources.folder.to_owned()))
}

fn base_map_system(sources: &Sources) -> Option<Crs> {
    read_layers(&sources.file(BASE_MAP)?).ok()??.into_iter().find_map(|layer| layer.crs)
}

/// Those that the bands were traced with.
fn classes_of(traced: &Traced) -> Option<Classes> {
    let mut edges: Vec<f64> =
        traced.bands.iter().flat_map(|band| [band.lower, band.upper]).collect();
    if edges.is_empty() {
        return None;
    }
    edges.extend(traced.lines.iter().map(|isoline| isoline.level));
    edges.sort_by(f64::total_cmp);
    edges.dedup();
    Classes::between(edges)
}

/// Where a surface jumps, it has no band for the classes between, yet its legend has them.
fn without_gaps(drawn: Classes, levels: &Levels) -> Classes {
    let edges = drawn.edges();
    let least = (edges[0] as f32).next_up();
    let most = (edges[edges.len() - 1] as f32).next_down();
    match Classes::covering(levels, least, most) {
        Ok(all)
            if all.levels().len() > drawn.levels().len()
                && drawn.levels().iter().all(|level| all.levels().contains(level)) =>
        {
            all
        }
        _ => drawn,
    }
}

/// They are only labels, so a table that has been spoilt gives none.
fn read_quadrangles(path: &Path) -> Vec<(i32, i32, usize, f64)> {
    let Ok(mut table) = csv::Reader::from_path(path) else { return Vec::new() };
    table.deserialize().collect::<Result<_, _>>().unwrap_or_default()
}

/// A named boundary comes from the base map. Of any other the folder knows only the ground that its
/// bands fill. Returns what clips the surface.
fn recover_boundary(
    ground: &mut StoredGround,
    sources: &Sources,
    traced: &Traced,
    cell: f64,
) -> Result<Vec<Polygons>, Error> {
    let crs = ground.crs.clone();
    let centre = ground.extent.center();
    let given = sources.setting("boundary");
    let is_masked = sources.setting("mask").is_some_and(|mask| mask != "none");
    if (given.is_some() || is_masked) && !traced.bands.is_empty() {
        let bands = traced.bands.iter().flat_map(|band| band.polygons.clone()).collect();
        let filled = Polygons { polygons: bands, crs: None }.in_crs(None, centre.x)?;
        ground.area = Some(without_slivers(filled, cell));
    }
    match (given, &crs) {
        (Some(name), Some(crs)) if !name.contains('/') && has_area(name) => {
            let near = Reprojection::new(crs, &Crs::wgs84()?)?.point(centre).unwrap_or_default();
            let near = if crs.is_geographic() { centre } else { near };
            let Boundary { polygons, inner_borders, .. } = Boundary::named(name, Some(crs), near)?;
            ground.area.get_or_insert_with(|| polygons.clone());
            ground.boundary = Some(StoredBoundary { polygons, inner_borders, is_named: true });
        }
        (Some(_), _) => {
            ground.boundary = ground.area.clone().map(|polygons| StoredBoundary {
                polygons,
                inner_borders: Vec::new(),
                is_named: false,
            });
        }
        (None, _) => {}
    }
    Ok(ground.area.iter().map(|area| Polygons { polygons: area.clone(), crs: None }).collect())
}

/// Rounding leaves hairline gaps between bands, which would be drawn as holes.
fn without_slivers(polygons: MultiPolygon, cell: f64) -> MultiPolygon {
    let mut mended = Vec::new();
    for polygon in polygons {
        let (shell, mut holes) = polygon.into_inner();
        holes.retain(|hole| {
            Polygon::new(hole.clone(), Vec::new()).unsigned_area() > 0.1 * cell * cell
        });
        mended.push(Polygon::new(shell, holes));
    }
    MultiPolygon(mended)
}

fn findings(sources: &Sources, map: &StoredMap, rows: &[Row]) -> StoredFindings {
    let scale = map.value_scale();
    let as_fitted = |value: Option<f64>| scale.to_fit(value?);
    let mut findings = StoredFindings::default();
    let step = map.stations_used.div_ceil(MOST_STATIONS).max(1);
    let mut values = Vec::new();
    for row in rows {
        let mut station = station_of(row, map.is_skew());
        if station.is_used() {
            let observed = as_fitted(station.value);
            let predicted = as_fitted(station.predicted);
            station.residual = observed.zip(predicted).map(|(own, predicted)| own - predicted);
            if values.len() % step == 0 {
                findings.sample.observed.push(observed);
                findings.sample.predicted.push(predicted);
            }
            values.push(station.value.unwrap_or(f64::NAN) as f32);
        }
        findings.stations.push(station);
    }
    findings.station_range = value_range(&values).unwrap_or_default();
    findings.words.verdict = map.study.as_ref().map(|study| study.reason.clone());
    for input in
        sources.settings.get("inputs").and_then(|list| list.as_array()).into_iter().flatten()
    {
        let name = Path::new(input.as_str().unwrap_or_default()).file_name().unwrap_or_default();
        findings.data_files.push(StoredInput { name: name.display().to_string(), checksum: None });
    }
    findings.is_recovered = true;
    findings
}

fn station_of(row: &Row, is_skew: bool) -> StoredStation {
    let year = |field| row.number(field).map(|year| year as i32);
    let is_used = row.text("used").is_none_or(|used| used != "0" && used != "false");
    StoredStation {
        id: row.text("id").unwrap_or_default(),
        name: row.text("name"),
        region: row.text("region"),
        at: if let Some(Geometry::Point(point)) = row.shape { Some(point.0) } else { None },
        years: row.number("years"),
        effective_years: row.number("effective_years"),
        span: year("first_year").zip(year("last_year")),
        skew: row.number("skew"),
        value: row.number(if is_skew { "unbiased_skew" } else { "value" }),
        weight: row.number("weight"),
        predicted: row.number("predicted"),
        area_km2: row.number("area_km2"),
        reason: (!is_used).then(|| row.text("reason").unwrap_or_default()),
        peaks_left_out: row.text("peaks_left_out"),
        ..StoredStation::default()
    }
}
