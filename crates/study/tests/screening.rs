//! Which stations count, and what a site's record and the regional skew give together.

use std::collections::HashSet;

use skewmap_hydro::{Attribute, RegionalSkew, Screening, Station};
use skewmap_study::{
    Bias, Exclusion, Gauge, Location, Purpose, RegionalFrom, ScreeningRules, SiteEstimate, SiteGap,
    SiteRegional, Term, Weighting, weigh,
};

fn rules() -> ScreeningRules {
    ScreeningRules {
        purpose: Purpose::Regional,
        at_site: None,
        peaks: Screening::default(),
        min_years: Some(25),
        min_effective_years: None,
        min_area_km2: None,
        max_area_km2: Some(1000.0),
        excluded: HashSet::from(["named".to_owned()]),
        location: Location::Centroid,
        bias: Bias::Tasker,
        weighting: Weighting::Variance,
        maps_given_value: false,
        uses_given_weight: false,
    }
}

fn gauge(id: &str, years: f64, area_km2: f64) -> Gauge {
    let mut station = Station { id: id.into(), ..Station::default() };
    (station.details_mut().skew, station.details_mut().years, station.details_mut().area_km2) =
        (Some(0.5), Some(years), Some(area_km2));
    Gauge::assess(station, &rules())
}

#[test]
fn the_first_reason_stands() {
    let mut gauges = [
        gauge("a", 30.0, 10.0),
        gauge("named", 5.0, 10.0),
        gauge("b", 12.0, 10.0),
        gauge("c", 20.0, 10.0),
        gauge("d", 12.0, 2000.0),
    ];
    weigh(&mut gauges, &rules());
    // Landers, equations 6 and 7: Vs = 6 × 30 × 29 × 1.2² / (28 × 31 × 33).
    assert!((gauges[0].weight.unwrap() - 28_644.0 / 7516.8).abs() < 1e-12);
    assert_eq!(gauges[1].exclusion.as_deref(), Some(&Exclusion::ByName));
    let short = Exclusion::ShortRecord { least: 25, years: Some(12.0) };
    assert_eq!(gauges[2].exclusion.as_deref(), Some(&short));
    assert_eq!(gauges[4].exclusion.as_deref(), Some(&Exclusion::LargeBasin { area_km2: 2000.0 }));
}

#[test]
fn a_site_is_weighted_or_says_why_not() {
    let regional = SiteRegional {
        estimate: RegionalSkew { skew: -0.2, mse: 0.302 },
        from: RegionalFrom::Given,
    };
    // Bulletin 17B's table 1 gives the station an MSE of 0.211.
    let weighted =
        SiteEstimate::new(&gauge("a", 30.0, 10.0), Ok(regional), None).weighted_skew.unwrap();
    assert!((weighted - (0.302 * 0.5 - 0.211 * 0.2) / 0.513).abs() < 0.001);
    let outside = SiteEstimate::new(&gauge("a", 30.0, 10.0), Err(SiteGap::OutsideMap), None);
    assert_eq!((outside.weighted_skew, outside.gaps), (None, vec![SiteGap::OutsideMap]));
}

#[test]
fn a_text_column_stands_for_its_classes_and_a_positive_one_for_its_logarithm_too() {
    let mut gauges = [gauge("a", 30.0, 10.0), gauge("b", 30.0, 100.0)];
    for (gauge, rock) in gauges.iter_mut().zip(["karst", "granite"]) {
        gauge.station.details_mut().attributes.push((0, Attribute::Text(rock.into())));
    }
    let expanded = |text: &str, search: bool| {
        let mut term = Term::parse(text);
        term.bind(&["rock".to_owned()]);
        let terms = term.expand(&gauges, search)?;
        Ok::<Vec<_>, skewmap_study::Error>(
            terms.iter().map(|term| (term.name(), term.of(&gauges[0]).unwrap())).collect(),
        )
    };
    assert_eq!(expanded("rock", false).unwrap(), [("rock=karst".into(), 1.0)]);
    assert_eq!(
        expanded("area_km2", true).unwrap(),
        [("area_km2".into(), 10.0), ("log(area_km2)".into(), 1.0)]
    );
    assert!(expanded("log(rock)", false).is_err());
}
