//! Tables of annual peaks, and their screening.

use crate::support::{Number, Scratch};

/// Synthetic flows, the same for every station.
const FLOWS: [u32; 12] = [820, 1310, 460, 2900, 1150, 700, 1880, 990, 5400, 610, 1420, 1060];
/// scipy.stats.skew(np.log10(FLOWS), bias=False)
const SKEW: f64 = 0.868654306279;

fn table(header: &str, row: impl Fn(i32, u32) -> String) -> String {
    (2001..)
        .zip(FLOWS)
        .fold(format!("{header}\n"), |table, (year, flow)| table + &row(year, flow) + "\n")
}

#[test]
fn long_and_wide_tables_give_the_same_skew() {
    let years: Vec<String> = (2001..2013).map(|year| year.to_string()).collect();
    for text in [
        table("id,water_year,peak", |year, flow| format!("a,{year},{flow}")),
        table("Site;Date;Discharge (cfs)", |year, flow| format!("a;25.11.{};{flow}", year - 1)),
        table("year,peak", |year, flow| format!("{year},{flow}")),
        table("year,a,b", |year, flow| format!("{year},{flow},NA")),
        table("year,a,b,Notes", |year, flow| format!("{year},{flow},NA,ice jam")),
        format!("id,{}\na,{}\n", years.join(","), FLOWS.map(|flow| flow.to_string()).join(",")),
    ] {
        let row = &Scratch::with("a.csv", &text)
            .ok("stations a.csv --at-site moments --min-years 10")
            .by_id()["a"];
        row["skew"].assert_near(SKEW, 1e-9);
        assert_eq!(
            [&row["first_year"], &row["last_year"], &row["used"]],
            ["2001", "2012", "true"],
            "{text}"
        );
    }
}

#[test]
fn a_column_of_remarks_beside_the_stations_is_named() {
    let text = table("year,a,b,Notes", |year, flow| format!("{year},{flow},{flow},ice jam"));
    let printed = Scratch::with("a.csv", text).ok("stations a.csv --min-years 10");
    printed.says(&["a.csv", "the column \"Notes\" is taken for remarks"]);
    assert_eq!(printed.rows().len(), 2);
}

#[test]
fn partly_dated_peaks_are_read() {
    let text = table("id,date,peak", |year, flow| format!("a,{year}-03-01,{flow}"))
        + "a,1858-00-00,900\na,1844-06-00,800\n";
    let row = &Scratch::with("p.csv", text).ok("stations p.csv").rows()[0];
    assert_eq!([&row["years"], &row["first_year"]], ["14", "1844"]);
}

#[test]
fn a_doubtful_date_asks_for_its_order() {
    let scratch = Scratch::with(
        "p.csv",
        table("id,date,peak", |year, flow| format!("a,03/11/{year},{flow}")),
    );
    scratch.fails("stations p.csv", 1, &["line 2", "\"03/11/2001\"", "--date-order"]);
    assert_eq!(scratch.ok("stations p.csv --date-order dmy").rows()[0]["first_year"], "2002");
    assert_eq!(
        scratch.ok("stations p.csv --date-order dmy --water-year-start 1").rows()[0]["first_year"],
        "2001"
    );
}

#[test]
fn a_station_that_cannot_be_fitted_does_not_stop_the_rest() {
    let scratch = Scratch::with(
        "in/p.csv",
        table("id,year,peak", |year, flow| format!("a,{year},{flow}\nflat,{year},100")),
    );
    scratch.write("in/s.csv", "id,lon,lat\na,1,1\nempty,2,2\nflat,3,3\n");
    let rows = scratch.ok("stations in --min-years 10").rows();
    assert_eq!(
        rows.iter().map(|row| &row["reason"]).collect::<Vec<_>>(),
        ["", "no skew and no peaks", "cannot be fitted: the peaks do not vary"]
    );
}

#[test]
fn every_peak_left_out_has_its_reason() {
    let code =
        |year| if year > 2009 { "6" } else { ["", "3", "C", "", ""][year as usize % 2001 % 5] };
    let scratch = Scratch::with(
        "p.csv",
        table("id,year,peak,codes", |year, flow| format!("a,{year},{flow},{}", code(year)))
            + "a,2005,10,\na,2013,,\n",
    );
    let printed = scratch.ok("stations p.csv --first-year 2002");
    let expected = "dam failure: 2002, 2007; no discharge: 2013; outside the years analysed: 2001; regulated: 2010-2012; repeated, the largest kept: 2005; urban: 2003, 2008";
    assert_eq!(printed.says(&["repeated peaks in 2005"]).rows()[0]["peaks_left_out"], expected);
    scratch.ok("stations p.csv --keep regulated,urban,dam-failure --at-site moments").rows()[0]["skew"].assert_near(SKEW, 1e-9);
}

#[test]
fn stations_are_screened_by_area_name_and_length_and_flagged_for_trend() {
    let scratch = Scratch::with(
        "p.csv",
        table("id,year,peak,area_mi2", |year, flow| {
            format!(
                "big,{year},{flow},100\nnamed,{year},{flow},1\nrising,{year},{},1",
                year * 3 - 6000
            )
        }),
    );
    let printed =
        scratch.ok("stations p.csv --max-area 200km2 --exclude named,nobody --min-years 12");
    let reasons: Vec<String> = printed
        .says(&["trend", "rising", "nobody"])
        .rows()
        .iter()
        .map(|row| row["reason"].clone())
        .collect();
    assert_eq!(reasons, ["basin larger than --max-area (259.0 km2)", "excluded by name", ""]);
    assert_eq!(scratch.ok("stations p.csv").rows()[0]["reason"], "fewer than 25 years (12)");
}

#[test]
fn version_8_results_give_the_at_site_skew_and_pseudo_record_length() {
    // Synthetic, with the columns that PeakFQ 8's documentation lists.
    let text = "site_no,station_nm,BegYear,EndYear,Skew,AtSiteSkew,AtSiteMSEG,AtSiteMSEG_GagedOnly,MGBTPeaks\n0100,Made up,1900,2000,0.1,0.4,0.1,0.15,40\n";
    let row = &Scratch::with("x_lp3.csv", text).ok("stations x_lp3.csv").by_id()["0100"];
    assert_eq!([&row["skew"], &row["years"], &row["effective_years"]], ["0.4", "40", "60"]);
}

#[test]
fn a_17b_export_gives_the_adjusted_skew() {
    // Synthetic: a station skew of 0.5 with MSE 0.167, weighted with -0.2 at 0.302, is 0.251.
    let fields = "Station\t01\nAnalysis\tBULL.17B\nSkewOption\tWeighted\nSkew\t0.251\nAtSiteSkew\t-0.9\nAtSiteMSEG\t0.167\nRegSkew\t-0.2\nRegMSEG\t0.302\nGagedPeaks\t40\n";
    Scratch::with("r.EXP", format!("Station - 01 MADE UP\n{fields}")).ok("stations r.EXP").rows()
        [0]["skew"]
        .assert_near(0.5, 0.002);
}
