//! The command and the `skewmap-grid` crate give the same numbers.

use skewmap_grid::geo::{LineString, Rect};
use skewmap_grid::{
    Grid, InverseDistance, Kriging, Length, Model, Points, Raster, Smoothing, Spline,
    Triangulation, Variogram, VariogramShape,
};

use crate::support::{Number, Row, Scratch, rows};

const MAP: &str = "map wells.csv --input-crs EPSG:32613 --crs EPSG:32613 --value-column head \
    --extent 501000,4001000,509000,4007000 --cell 250m --exceed 110 --out m \
    --outputs raster,stations";

const SITES: [(f64, f64); 3] = [(503e3, 4004e3), (506_123.0, 4_003_456.0), (508e3, 4005.5e3)];

fn place(row: &Row) -> (f64, f64) {
    (row["x"].number(), row["y"].number())
}

fn wells(scratch: &Scratch) -> (Vec<Row>, Points) {
    let rows = rows(&scratch.text("wells.csv"));
    let heads = rows.iter().map(|row| row["head"].number());
    let points = Points::projected(rows.iter().map(place), heads, Length::metres(1.0)).unwrap();
    (rows, points)
}

#[track_caller]
fn assert_same(found: &Raster, expected: &Raster, flags: &str) {
    assert_eq!(found.geotransform(), expected.geotransform());
    for (a, b) in found.values().iter().zip(expected.values()) {
        assert!((a - b).abs() < 1e-4 || a.is_nan() && b.is_nan(), "{flags}: {a} for {b}");
    }
}

/// In the rasters, the left-out predictions, and the estimates at sites.
fn assert_alike(scratch: &Scratch, flags: &str, model: &Model) {
    scratch.ok(&format!("{MAP} {flags}"));
    let grid = Grid::new(Rect::new((501e3, 4001e3), (509e3, 4007e3)), 250.0).unwrap();
    assert_same(&scratch.raster("m/skew.tif"), &model.grid(&grid).unwrap(), flags);
    let chances = model.grid_exceedance(&grid, 110.0).unwrap();
    assert_same(&scratch.raster("m/exceedance.tif"), &chances, flags);
    if scratch.path("m/std_error.tif").exists() {
        assert_same(
            &scratch.raster("m/std_error.tif"),
            &model.grid_std_error(&grid).unwrap(),
            flags,
        );
    }

    let stations = scratch.features("m/stations.geojson");
    let left_out = model.leave_one_out();
    for (well, expected) in wells(scratch).0.iter().zip(left_out.predictions()) {
        let own = stations.iter().find(|own| own["properties"]["id"] == well["well"]).unwrap();
        let found = &own["properties"]["predicted"];
        match expected {
            Some(expected) => found.assert_near(*expected, 1e-4),
            None => assert!(found.is_null(), "{flags}"),
        }
    }

    let lines = SITES.map(|(x, y)| format!("{x},{y}\n"));
    scratch.write("sites.csv", format!("x,y\n{}", lines.concat()));
    let sites = scratch.ok("apply sites.csv --input-crs EPSG:32613 --map m").rows();
    assert_eq!(sites.len(), SITES.len());
    for site in sites {
        let expected = model.estimates([place(&site)]).unwrap()[0].unwrap();
        site["value"].assert_near(expected.value, 1e-4);
        site["std_error"].assert_near(expected.std_error.unwrap(), 1e-4);
    }
}

#[test]
fn for_every_method() {
    let scratch = Scratch::with_cases("surfaces");
    let (_, points) = wells(&scratch);
    let near = InverseDistance::new().neighbours(6).power(2.0).radius(Length::km(2.0));
    let smoothed = |smoothing| InverseDistance::new().smoothing(smoothing).fit(&points);
    let mut variogram = Variogram::default();
    variogram.shape = Some(VariogramShape::Spherical);
    variogram.azimuth = Some(14.0);
    for (flags, model) in [
        ("", smoothed(Smoothing::Automatic)),
        ("--smooth 3km", smoothed(Smoothing::Wavelength(Length::km(3.0)))),
        ("--smooth none --neighbours 6 --power 2 --radius 2km", near.fit(&points)),
        ("--method spline", Spline::new().fit(&points)),
        ("--method spline --lambda 2", Spline::new().lambda(2.0).fit(&points)),
        ("--method kriging", Kriging::new().fit(&points)),
        (
            "--method kriging --variogram spherical,azimuth=14",
            Kriging::new().variogram(variogram).fit(&points),
        ),
        ("--method linear", Triangulation::Linear.fit(&points)),
        ("--method natural", Triangulation::Natural.fit(&points)),
        ("--method nearest", Triangulation::Nearest.fit(&points)),
    ] {
        assert_alike(&scratch, flags, &model.unwrap());
    }
}

#[test]
fn around_a_barrier() {
    let scratch = Scratch::with_cases("surfaces");
    let fault = LineString::from(vec![(503_750.0, 3999e3), (506_250.0, 4009e3)]);
    let points = wells(&scratch).1.with_barriers([fault]).unwrap();
    for (flags, model) in [
        ("", InverseDistance::new().smoothing(Smoothing::Automatic).fit(&points)),
        ("--smooth none", InverseDistance::new().fit(&points)),
        ("--method spline", Spline::new().fit(&points)),
        ("--method nearest", Triangulation::Nearest.fit(&points)),
    ] {
        assert_alike(&scratch, &format!("{flags} --barriers fault.geojson"), &model.unwrap());
    }
}

#[test]
fn with_logarithms_and_bounds() {
    let scratch = Scratch::with_cases("surfaces");
    let points = wells(&scratch).1.with_logarithms(-90.0).unwrap();
    let model = Spline::new().fit(&points.with_bounds(95.0, 124.5).unwrap()).unwrap();
    assert_alike(
        &scratch,
        "--method spline --transform log --log-offset=-90 --bounds 95,124.5",
        &model,
    );
}
