//! Kriging's rasters against the same figures computed site by site.

use faer::Mat;
use geo::Coord;
use skewmap_surface::{FieldModel, Grid, Kriging, Site, Space, Surface, Terrain, rasterise};

use crate::{KM, assert_close, grid, scattered};

/// Two covariates, of which one is unknown in a stripe.
struct Striped(Grid);

impl Terrain for Striped {
    fn covariates(&self, at: Coord) -> Vec<f64> {
        let across = (at.x - self.0.west) / self.0.cell / self.0.cols as f64;
        vec![if (0.3..0.32).contains(&across) { f64::NAN } else { across }, (at.y / 7.0).sin()]
    }
}

#[test]
fn rasters_equal_the_direct_sums() {
    let cases = [
        ("plane", KM, grid(0.0, 600.0, 4.0, 170, 150), 200.0, 0.02),
        ("short range", KM, grid(0.0, 600.0, 4.0, 170, 150), 8.0, 0.02),
        ("no nugget", KM, grid(0.0, 600.0, 4.0, 170, 150), 2000.0, 0.0),
        ("date line", Space::Sphere, grid(170.0, 65.0, 0.1, 193, 130), 300.0, 0.02),
        ("globe", Space::Sphere, grid(-180.0, 90.0, 1.5, 240, 120), 3000.0, 0.02),
    ];
    for (seed, (case, space, grid, range_km, nugget)) in (0..).zip(cases) {
        let count = 500;
        let noise = Mat::<f64>::identity(count, count) * if nugget > 0.0 { 0.1 } else { 1e-4 };
        let model = FieldModel { sill: 0.2, range_km, nugget };
        let kriging =
            Kriging::fit(scattered(space, &grid, count, seed), &[0, 1], noise, model).unwrap();

        let terrain = Striped(grid);
        let cells: Vec<_> = grid.whole().centres().map(|at| (at, terrain.covariates(at))).collect();
        let sites: Vec<_> = cells
            .iter()
            .step_by(7)
            .map(|(at, covariates)| Site { at: *at, region: None, covariates })
            .collect();
        let sampled = |values: Vec<f32>| -> Vec<f64> {
            values.into_iter().step_by(7).map(f64::from).collect()
        };

        let values = sampled(rasterise(&grid.whole(), |tile| kriging.fill(tile, &terrain)));
        let direct: Vec<f64> = sites.iter().map(|&site| kriging.predict(site)).collect();
        assert_close(&values, &direct, 1e-5, case);
        let variances = sampled(rasterise(&grid.whole(), |tile| {
            kriging.fill_variance(tile, &terrain).unwrap()
        }));
        assert_close(&variances, &kriging.variances(&sites), 1e-6, case);
    }
}
