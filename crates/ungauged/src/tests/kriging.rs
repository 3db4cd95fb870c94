//! Kriging against plain slow versions of it.

use faer::linalg::solvers::Solve;
use faer::{Col, Mat};

use super::{assert_near, network, site};
use crate::covariance::Scaling;
use crate::fields::{FloodField, Group};
use crate::kriging::{Wanted, krige};
use crate::site::Placing;
use crate::{FloodMethod, FloodModel, FloodNetwork, FloodSite, Query, Variances, mean};

const VARIANCES: Variances =
    Variances([0.004, 0.01, 0.02, 0.001, 0.002, 0.003, 0.002, 0.005, 0.006]);

/// The level and its variance by the textbook's universal kriging, with Lagrange multipliers for the trend.
fn universal(network: &FloodNetwork, members: &[usize], at: &FloodSite) -> (f64, f64) {
    let [field, _] = FloodField::both(network);
    let scaling = Scaling::of(network);
    let group = Group::new(network, members, &scaling, Placing::Outlet);
    let factor = group.factor(&field, &VARIANCES);
    let with_trend = factor.L() * factor.L().transpose();
    let points = &group.points;
    let count = members.len();
    let term = |i: usize, which: usize| if which == count { 1.0 } else { points[i].size };
    let system = Mat::from_fn(count + 2, count + 2, |i, j| match (i < count, j < count) {
        (true, true) => with_trend[(i, j)] - points[i].trend(&points[j]),
        (true, false) => term(i, j),
        (false, true) => term(j, i),
        (false, false) => 0.0,
    });
    let point = scaling.point(at, Placing::Outlet);
    let right = Col::from_fn(count + 2, |i| match i.checked_sub(count) {
        None => VARIANCES.shared(&point.parts(&points[i])),
        Some(0) => 1.0,
        Some(_) => point.size,
    });
    let weights = system.partial_piv_lu().solve(&right);
    let level = field.mean + weights.subrows(0, count).transpose() * group.values_of(&field);
    let whole = VARIANCES.shared(&point.parts(&point)) + VARIANCES.own();
    (level, whole - weights.transpose() * &right)
}

#[test]
fn it_is_universal_kriging_with_or_without_a_gauge() {
    let network = network(50, 3);
    let own = network.gauges[7].site.clone();
    for (at, without) in
        [(site(1.3, 2.2, 40.0), None), (site(3.9, 0.1, 9000.0), None), (own, Some(7))]
    {
        let mut members = network.all();
        members.retain(|&gauge| Some(gauge) != without);
        let (level, variance) = universal(&network, &members, &at);
        let found =
            &krige(&network, &[VARIANCES; 2], &[Query { site: at, without }], Wanted::All)[0];
        // The trend's variance is 1 here, and infinite there.
        assert_near(found.moments.level, level, 0.003);
        assert_near(found.moments.level_variance, variance, 0.002 * variance);
        assert!(found.weights.iter().all(|&(gauge, _)| Some(gauge) != without));
    }
}

#[test]
fn patches_of_a_large_network_give_nearly_what_all_its_gauges_do() {
    let network = network(1600, 4);
    let sites = [site(2.0, 2.0, 100.0), site(0.7, 3.1, 10.0), site(3.0, 1.0, 3000.0)];
    let queries = sites.clone().map(|site| Query { site, without: None });
    let found = krige(&network, &[VARIANCES; 2], &queries, Wanted::All);
    for (at, found) in sites.iter().zip(found) {
        let (level, variance) = universal(&network, &network.all(), at);
        assert_near(found.moments.level, level, 0.2 * variance.sqrt());
        assert_near(found.moments.level_variance, variance, 0.03 * variance);
    }
}

#[test]
fn the_variances_that_are_found_state_the_errors_that_are_made() {
    let mut network = network(400, 5);
    // These made-up curves have no sampling error.
    network.gauges.iter_mut().for_each(|gauge| gauge.years = 1e6);
    let model = FloodModel::fit(network, FloodMethod::Kriging);
    let [levels, _] = FloodField::both(&model.network);
    let pairs = model.left_out.iter().zip(&levels.values);
    let made = mean(pairs.map(|(kriged, own)| (kriged.moments.level - levels.mean - own).powi(2)));
    let stated = mean(model.left_out.iter().map(|kriged| kriged.moments.level_variance));
    // A mean of 400 squares has a standard error of 7%.
    assert_near(stated / made, 1.0, 0.15);
    // No method can know what is a basin's own, 0.1² + (1.28 × 0.25 × 0.2)²; place adds 0.022 to that.
    assert!((0.012..0.02).contains(&made), "{made}");
}

#[test]
fn the_date_line_is_no_edge() {
    let moved = |east: f64| {
        let shift = |mut site: FloodSite| {
            site.outlet.as_mut().unwrap().x = (site.place().x + east + 180.0) % 360.0 - 180.0;
            site
        };
        let plain = network(40, 6);
        let mut gauges = plain.gauges.clone();
        for gauge in &mut gauges {
            gauge.site = shift(gauge.site.clone());
        }
        let model = FloodModel::fit(plain.with_gauges(gauges), FloodMethod::Kriging);
        model.kriged_logs(vec![shift(site(2.01, 2.0, 50.0))])[0]
    };
    assert_near(moved(178.0), moved(0.0), 1e-7);
}
