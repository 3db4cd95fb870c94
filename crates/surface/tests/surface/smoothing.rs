use geo::Coord;
use skewmap_surface::{Error, Grid, Idw, Neighbourhood, Samples, Smoothed, Smoothing, Space};

use crate::{KM, assert_close, grid, outline, raster, scattered};

fn smoothed(
    samples: &Samples,
    radius_km: Option<f64>,
    length_km: f64,
    drawn: &Grid,
) -> Result<Smoothed, Error> {
    let raw = Idw::new(samples.clone(), Neighbourhood { count: Some(20), radius_km }, 1.0);
    Smoothed::new(Box::new(raw), Smoothing::new(samples, length_km), &outline(drawn))
}

#[test]
fn the_surface_does_not_depend_on_how_it_is_drawn() {
    let (inner, wide) = (grid(-91.0, 34.0, 0.1, 20, 20), grid(-96.0, 39.0, 0.1, 120, 120));
    let samples = scattered(Space::Sphere, &grid(-92.0, 35.0, 0.1, 40, 40), 80, 21);
    let drawn_on = |drawn| raster(&smoothed(&samples, None, 150.0, drawn).unwrap(), &inner);
    assert_close(&drawn_on(&inner), &drawn_on(&wide), 1e-6, "extents");
}

#[test]
fn holes_stay_holes_and_do_not_pull_the_surface_down() {
    let drawn = grid(0.0, 100.0, 1.0, 100, 100);
    let mut samples = scattered(KM, &drawn, 15, 22);
    samples.values.fill(10.0);
    let raw = raster(
        &Idw::new(samples.clone(), Neighbourhood { count: None, radius_km: Some(9.0) }, 1.0),
        &drawn,
    );
    assert!(raw.iter().any(|value| value.is_nan()));
    assert_close(
        &raster(&smoothed(&samples, Some(9.0), 40.0, &drawn).unwrap(), &drawn),
        &raw,
        1e-6,
        "holes",
    );
}

#[test]
fn the_automatic_length_is_four_spacings() {
    let corners = [(0.0, 0.0), (40.0, 0.0), (0.0, 90.0), (40.0, 90.0)].map(Coord::from);
    let samples = Samples::new(KM, corners.to_vec(), vec![0.0; 4], vec![1.0; 4]);
    assert!((Smoothing::automatic_km(&samples).unwrap() - 4.0 * 30.0).abs() < 1e-9);
}

#[test]
fn a_tiny_length_is_refused_before_its_lattice_is_made() {
    let drawn = grid(0.0, 1000.0, 10.0, 100, 100);
    let refusal = smoothed(&scattered(KM, &drawn, 10, 23), None, 0.001, &drawn).err();
    assert!(matches!(refusal, Some(Error::LatticeTooLarge { .. })));
}

#[test]
fn the_coarser_lattice_of_very_many_stations_still_halves_a_wave_of_the_smoothing_length() {
    let area = grid(0.0, 500.0, 1.0, 500, 500);
    let wave = |at: Coord| (at.x * std::f64::consts::TAU / 50.0).sin();
    let mut samples = scattered(KM, &area, 200_001, 24);
    samples.values = samples.points.iter().copied().map(wave).collect();
    let middle = grid(200.0, 300.0, 2.0, 50, 50);
    let halved: Vec<f64> = middle.whole().centres().map(|at| wave(at) / 2.0).collect();
    let found = raster(&smoothed(&samples, None, 50.0, &middle).unwrap(), &middle);
    assert_close(&found, &halved, 0.03, "wave");
}
