//! The typed interface: settings in, values and events out.

use std::error::Error as _;
use std::sync::Mutex;

use skewmap::{
    AtSite, ErrorKind, Event, GivenSkew, Length, LengthUnit, LonLat, Method, Neighbours, Settings,
    Smoothing,
};

use crate::support::{FIVE, Number, Scratch};

fn mapping(scratch: &Scratch) -> Settings {
    let mut settings = Settings::new([scratch.path("s.csv")]);
    settings.output.folder = Some(scratch.path("m"));
    settings
}

#[test]
fn typed_settings_make_the_folder_that_their_flags_do() {
    let scratch = Scratch::with("s.csv", FIVE);
    let mut settings = mapping(&scratch);
    settings.method.neighbours = Neighbours::All;
    settings.method.smoothing = Some(Smoothing::Wavelength(Length::new(50.0, LengthUnit::Miles)));
    settings.grid.cell = Some(Length::new(2.0, LengthUnit::ArcMinutes));
    let (stages, warnings) = (Mutex::new(Vec::new()), Mutex::new(Vec::new()));
    let map = skewmap::map(&settings, |event| match event {
        Event::Progress { stage, done, total, .. } if done <= total => {
            stages.lock().unwrap().push(stage)
        }
        Event::Warning(warning) => warnings.lock().unwrap().push(warning.to_owned()),
        other => panic!("{other:?}"),
    })
    .unwrap();
    scratch.ok("map s.csv --neighbours all --smooth 50mi --cell 2min --out n");
    assert!(scratch.snapshot("m") == scratch.snapshot("n"));
    assert!(stages.into_inner().unwrap().contains(&"gridding"));
    assert!(map.summary.warnings[0].contains("Bulletin 17B advises 40"));
    assert_eq!(warnings.into_inner().unwrap(), map.summary.warnings);
}

#[test]
fn floods_come_as_values_with_their_warnings() {
    let scratch = Scratch::with_examples();
    let mut settings = Settings::new([scratch.path("examples/synthetic")]);
    settings.input.at_site = Some(AtSite::Moments);
    settings.input.exclude = vec!["nobody".into()];
    settings.apply.regional_skew = Some(GivenSkew::Constant(0.0));
    settings.apply.regional_mse = Some(0.1);
    settings.apply.points = vec![LonLat { lon: -42.0, lat: 33.0 }];
    let floods = skewmap::apply(&settings, |_| {}).unwrap();
    assert!(floods.warnings[0].contains("nobody"));
    let (gauge, point) = (&floods.sites[0], &floods.sites[120]);
    // With no skew the 100-year flood is 2.326348 deviations above the mean.
    let flood = gauge.flood(100.0).unwrap().by_regional_skew.unwrap();
    flood.log10().assert_near(gauge.mean.unwrap() + 2.326348 * gauge.sd.unwrap(), 1e-6);
    assert_eq!((point.regional_skew, point.floods.len()), (Some(0.0), 0));
}

#[test]
fn errors_have_kinds_and_sources_and_no_setting_causes_a_panic() {
    let scratch = Scratch::with("s.csv", FIVE);
    let error_of = |change: &dyn Fn(&mut Settings)| {
        let mut settings = mapping(&scratch);
        change(&mut settings);
        skewmap::map(&settings, |_| {}).unwrap_err()
    };
    let wrong: [fn(&mut Settings); 7] = [
        |settings| settings.method.power = f64::NAN,
        |settings| settings.method.neighbours = Neighbours::Nearest(0),
        |settings| settings.grid.cell = Some(Length::new(-1.0, LengthUnit::Metres)),
        |settings| settings.grid.extent = Some([0.0, 0.0, f64::INFINITY, 1.0]),
        |settings| settings.input.reading.water_year_start = Some(13),
        |settings| (settings.output.interval, settings.output.levels) = (Some(0.1), vec![0.0]),
        |settings| settings.output.folder = None,
    ];
    for change in wrong {
        assert_eq!(error_of(&change).kind(), ErrorKind::Usage);
    }
    let few = error_of(&|settings| {
        settings.method.method = Method::Spline;
        settings.input.exclude = ["a", "b", "c"].map(String::from).into();
    });
    assert_eq!(few.kind(), ErrorKind::Analysis);

    let unwritable = error_of(&|settings| settings.output.folder = Some(scratch.path("s.csv/m")));
    assert_eq!(unwritable.kind(), ErrorKind::Output);
    assert!(unwritable.source().unwrap().source().unwrap().is::<std::io::Error>());
    assert!(!scratch.path("m").exists());
}
