//! Answers from SciPy and R, made by the scripts in `fixtures/references`.

use faer::Mat;
use geo::Coord;
use skewmap_surface::{
    FieldModel, Kriging, Lambda, Samples, Spline, Surface, Target, Tessellation, Triangles,
};

use crate::{KM, assert_close};

fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("../../fixtures/references/{name}")).unwrap()
}

fn rows(name: &str) -> Vec<Vec<f64>> {
    fixture(name)
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

fn expected(file: &str, key: &str) -> Vec<f64> {
    serde_json::from_value(
        serde_json::from_str::<serde_json::Value>(&fixture(file)).unwrap()[key].take(),
    )
    .unwrap()
}

fn site(row: &[f64]) -> Target<'_> {
    Target { at: Coord { x: row[0], y: row[1] }, region: None, covariates: &row[2..] }
}

fn stations() -> Samples {
    let rows = rows("stations.csv");
    let column = |number: usize| rows.iter().map(|row| row[number]).collect();
    let samples =
        Samples::new(KM, rows.iter().map(|row| site(row).at).collect(), column(2), column(3));
    Samples { covariates: rows.iter().map(|row| vec![row[4]]).collect(), ..samples }
}

#[test]
fn the_spline_matches_scipy_at_fixed_lambdas() {
    for lambda in [0, 50, 20000] {
        let spline = Spline::fit(stations(), Lambda::Fixed(f64::from(lambda))).unwrap();
        let found: Vec<f64> =
            rows("targets.csv").iter().map(|row| spline.predict(site(row))).collect();
        assert_close(&found, &expected("scipy.json", &format!("spline_{lambda}")), 1e-7, "spline");
    }
}

#[test]
fn gcv_chooses_the_degrees_of_freedom_that_fields_does() {
    let mut twins = stations();
    twins.points.copy_within(11..21, 1);
    let cases = [stations(), stations().subset(&(0..40).collect::<Vec<_>>()), twins];
    for (samples, expected) in cases.into_iter().zip(expected("r.json", "gcv_df")) {
        let found = Spline::fit(samples, Lambda::Gcv).unwrap().degrees_of_freedom();
        assert!((found / expected - 1.0).abs() < 0.02, "{found} for {expected}");
    }
}

#[test]
fn kriging_and_its_variance_match_gstat() {
    let (samples, targets) = (stations(), rows("targets.csv"));
    let sites: Vec<Target> = targets.iter().map(|row| site(row)).collect();
    let noise = Mat::from_fn(150, 150, |i, j| if i == j { 1.0 / samples.weights[i] } else { 0.0 });
    let model = FieldModel::exponential(0.08, 90.0, 0.02);
    for (name, columns) in [("ordinary", &[][..]), ("universal", &[0])] {
        let kriging = Kriging::fit(samples.clone(), columns, noise.as_ref(), model).unwrap();
        let found = kriging.predict_all(&sites);
        assert_close(&found, &expected("r.json", name), 1e-9, name);
        assert_close(
            &kriging.variances(&sites),
            &expected("r.json", &format!("{name}_variance")),
            1e-9,
            name,
        );
    }
}

#[test]
fn triangles_and_cells_match_scipy() {
    let mut targets = rows("targets.csv");
    targets.push(vec![0.0, 0.0]);
    for (name, rule) in [("linear", Tessellation::Linear), ("nearest", Tessellation::Nearest)] {
        let surface = Triangles::fit(stations(), rule).unwrap();
        let found: Vec<f64> = targets.iter().map(|row| surface.predict(site(row))).collect();
        let mut expected = expected("scipy.json", name);
        for value in expected.iter_mut().filter(|value| **value == -99.0) {
            *value = f64::NAN;
        }
        assert_close(&found, &expected, 1e-10, name);
    }
}
