//! What holds of the floods at any site.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{assert_near, network, site};
use crate::stream::Transfer;
use crate::{
    AskedSite, FloodMethod, FloodModel, FloodSite, LogCurve, LogFlood, Periods, StreamGauge,
    flows_in_another_unit,
};

fn asked(site: FloodSite, stream: StreamGauge) -> AskedSite<'static> {
    AskedSite { id: "site", site, outline: None, own: None, gauge: None, stream }
}

#[test]
fn floods_and_their_limits_rise_by_every_method_however_odd_the_site() {
    let periods = Periods::with(&[1.001, 3.0, 99.0, 101.0, 1e5]);
    for (seed, &method) in (0..).zip(FloodMethod::ALL) {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let model = FloodModel::fit(network(35, seed), method);
        let mut sites = Vec::new();
        for _ in 0..40 {
            let [x, y] = [(); 2].map(|()| rng.random_range(-3.0..7.0));
            let area_km2 = 10f64.powf(rng.random_range(-6.0..12.0));
            sites.push(asked(site(x, y, area_km2), StreamGauge::Unknown));
        }
        for (number, gauge) in model.network.gauges.iter().enumerate() {
            let beside = FloodSite { area_km2: 1.2 * gauge.site.area_km2, ..gauge.site.clone() };
            sites.push(asked(beside, StreamGauge::Unknown));
            sites.push(AskedSite {
                gauge: Some(number),
                ..asked(gauge.site.clone(), StreamGauge::None)
            });
        }
        let found = model.at_sites(&sites, &periods).unwrap();
        assert_eq!(found.iter().filter(|floods| floods.carried.is_some()).count(), 35);
        for floods in found {
            let carried = floods.carried.map(|carried| carried.curve);
            for curve in
                [Some(floods.regional.curve), floods.weighted, carried].into_iter().flatten()
            {
                for pair in curve.estimates(0.9).windows(2) {
                    assert!(pair[0].flow < pair[1].flow, "{method:?}: {pair:?}");
                    assert!(pair[0].lower <= pair[1].lower && pair[0].upper <= pair[1].upper);
                    assert!(pair[1].lower < pair[1].flow && pair[1].flow < pair[1].upper);
                }
            }
        }
    }
}

fn one(flow: f64, variance: f64) -> LogCurve {
    LogCurve(vec![LogFlood { log: flow.log10(), variance }])
}

#[test]
fn two_estimates_are_weighted_as_in_appendix_9() {
    let weighted = one(1000.0, 0.01).weighted_with(&one(10_000.0, 0.03), &Periods::just(&[100.0]));
    assert_near(weighted.0[0].log, 3.25, 1e-12);
    assert_near(weighted.0[0].variance, 0.0075, 1e-12);
}

#[test]
fn a_gauges_flood_is_carried_as_usgs_carries_it() {
    let gauge = site(0.0, 0.0, 100.0);
    let by_equation = |area: f64| one(50.0 * area.powf(0.6), 0.04);
    // 0.4 × 50 × 80^0.6 + 0.6 × 0.8^0.6 × 1000; then the gauge's own, and the equation's alone.
    for (area, expected) in [(80.0, 802.07), (100.0, 1000.0), (150.0, 1010.71)] {
        let transfer = Transfer::between(&site(0.0, 0.0, area), &gauge).unwrap();
        let carried = transfer.carry(
            &one(1000.0, 0.01),
            &by_equation(area),
            [&by_equation(area / 3.0), &by_equation(area * 3.0)],
            &Periods::just(&[100.0]),
        );
        assert_near(carried.estimates(0.9)[0].flow, expected, 0.02);
    }
    for area in [49.0, 151.0] {
        assert_eq!(Transfer::between(&site(0.0, 0.0, area), &gauge), None);
    }
}

#[test]
fn cubic_feet_among_cubic_metres_are_found_whether_mingled_or_across_a_border() {
    assert!(flows_in_another_unit(&network(200, 7)).is_empty());
    let mingled: fn(usize, &FloodSite) -> bool = |number, _| number % 12 == 0;
    let in_the_east: fn(usize, &FloodSite) -> bool = |_, site| site.place().x > 2.8;
    // With the last slope, the east's floods in cubic feet are no larger than the west's in cubic metres.
    for (is_in_feet, slope) in [(mingled, 0.0), (in_the_east, 0.0), (in_the_east, -0.4)] {
        let mut network = network(200, 7);
        let mut expected = Vec::new();
        for (number, gauge) in network.gauges.iter_mut().enumerate() {
            gauge.curve.mean += slope * gauge.site.place().x;
            if is_in_feet(number, &gauge.site) {
                gauge.curve.mean += 35.3147f64.log10();
                expected.push(number);
            }
        }
        let found = flows_in_another_unit(&network);
        assert!(found.iter().all(|gauge| expected.contains(gauge)), "{found:?}");
        assert!(found.len() * 10 >= expected.len() * 8, "{found:?}");
    }
}
