//! Files in the formats of the agencies. All are synthetic.

use chrono::{Datelike, NaiveDate};

use crate::support::{Number, Row, Scratch};

fn stations(scratch: &Scratch, inputs: &str) -> Vec<Row> {
    scratch.ok(&format!("stations {inputs} --at-site moments --min-years 10")).rows()
}

fn column(rows: &[Row], name: &str) -> Vec<String> {
    rows.iter().map(|row| row[name].clone()).collect()
}

#[test]
fn series_and_annual_peaks_give_the_skews_of_their_whole_years() {
    let scratch = Scratch::with_cases("agencies");
    for (input, years, skew) in [
        ("tarn_brook.csv", "12", -0.963882),
        ("reservoir.xlsx", "13", -0.436708),
        ("vazoes_C_99123000.csv", "14", -0.462003),
        ("quebrada.csv", "12", -1.065521),
        ("monthly_max.csv", "13", 0.414558),
        ("9990101_Q_Day.Cmd.txt", "11", 0.130341),
        ("99041_gdf.csv", "12", -0.481306),
        ("Z999000101_QmnJ.csv", "12", 0.052755),
        ("maximas.xlsx", "30", 0.214530),
        ("coursework.xlsx --peak-column 'AMS (cusec)'", "14", 0.384241),
        ("peaks.zip", "20", 0.028171),
    ] {
        let rows = stations(&scratch, input);
        assert_eq!(column(&rows, "years"), [years], "{input}");
        rows[0]["skew"].assert_near(skew, 1e-6);
    }
    let grdc = stations(&scratch, "9990101_Q_Day.Cmd.txt").remove(0);
    assert_eq!(
        ["id", "lon", "lat", "area_km2", "flow_unit"].map(|name| &grdc[name]),
        ["9990101", "11.5", "48.25", "1234", "m3/s"]
    );
    let ids = column(&stations(&scratch, "vazoes_C_99123000.csv 99041_gdf.csv"), "id");
    assert_eq!(ids, ["99041", "99123000"]);
    scratch.ok("stations one_month.csv").says(&["warning", "January"]);
    scratch.ok("stations two_versions.csv").says(&["warning", "2002-12-10"]);
}

#[test]
fn catalogues_give_their_stations_and_join_their_peaks() {
    let scratch = Scratch::with_cases("agencies");
    assert_eq!(column(&stations(&scratch, "two_basins.geojson"), "id"), ["ash", "birch"]);
    let ids = column(&stations(&scratch, "catalogue.xlsx"), "id");
    assert_eq!(ids, ["9101000", "9102000", "9103000"]);
    for (input, count) in [("topo.txt", 3), ("bureau_sites", 3), ("float_ids", 1)] {
        let places = column(&stations(&scratch, input), "lon");
        assert!(places.len() == count && !places.contains(&String::new()), "{input}: {places:?}");
    }
    let used = column(&stations(&scratch, "table_b.csv"), "used");
    assert_eq!(used[..4], ["true", "false", "true", "false"]);
    scratch.fails("stations excel_ids.csv", 1, &["4.01235E+14", "digits"]);

    scratch.shell("python3 -m zipfile -c download.zip basin_download/*", 0);
    for input in ["basin_download", "download.zip"] {
        let basins = stations(&scratch, input);
        assert_eq!(basins.len(), 1);
        basins[0]["centroid_lon"].assert_near(-84.6, 0.001);
        basins[0]["centroid_lat"].assert_near(37.4, 0.001);
        basins[0]["area_km2"].assert_near(2357.0, 2.0);
    }
}

#[test]
fn surfers_blank_is_no_value() {
    let scratch = Scratch::with_cases("agencies");
    scratch.ok("contour from_surfer.asc --input-crs EPSG:32611 --interval 2 --out lines");
    let lines = scratch.features("lines/isolines.geojson");
    let levels: Vec<f64> = lines.iter().map(|line| line["properties"]["level"].number()).collect();
    assert!(!levels.is_empty() && levels.iter().all(|level| (41.5..=59.0).contains(level)));
}

/// The peaks of the water years 1991 to 2002.
const PEAKS: [u32; 12] = [410, 950, 230, 1800, 620, 340, 770, 290, 1250, 480, 560, 3100];
/// Of their logarithms, by `scipy.stats.skew` without bias.
const SKEW: f64 = 0.622402;

/// A row for each day of those years, and for some days of a year before, which is not whole.
fn days(row: impl Fn(NaiveDate, u32) -> String) -> String {
    let mut rows = String::new();
    for day in NaiveDate::from_ymd_opt(1990, 8, 1).unwrap().iter_days() {
        if day == NaiveDate::from_ymd_opt(2002, 10, 1).unwrap() {
            break;
        }
        let is_peak = day.month() == 3 && day.day() == 14;
        let flow = if is_peak { PEAKS[day.year() as usize - 1991] } else { 20 + day.day() };
        rows += &row(day, flow);
    }
    rows
}

#[track_caller]
fn assert_reads(name: &str, text: String, ids: &[&str], unit: &str) -> Row {
    let scratch = Scratch::with(name, text);
    let mut rows = stations(&scratch, &format!("'{name}'"));
    assert_eq!(column(&rows, "id"), ids);
    for row in &rows {
        assert_eq!([&row["years"], &row["first_year"], &row["flow_unit"]], ["12", "1991", unit]);
        row["skew"].assert_near(SKEW, 1e-6);
    }
    rows.remove(0)
}

#[test]
fn usgs_daily_values_of_several_sites() {
    let mut text = "# U.S. Geological Survey\n".to_owned();
    for (site, series) in [("09990001", 104_856), ("09990002", 7)] {
        let flows = format!("{series}_00060_00003");
        text += &format!("#\nagency_cd\tsite_no\tdatetime\t{flows}\t{flows}_cd\n");
        text += "5s\t15s\t20d\t14n\t10s\n";
        text += &days(|day, flow| match day.ordinal() {
            5 => format!("USGS\t{site}\t{day}\tIce\tP\n"),
            _ => format!("USGS\t{site}\t{day}\t{flow}\tA:e\n"),
        });
    }
    assert_reads("dv.txt", text, &["09990001", "09990002"], "ft3/s");
}

#[test]
fn grdc_monthly_flows() {
    let head = "# Title: GRDC STATION DATA FILE\n# GRDC-No.:   9990102\n# Station:  AM STEG\n\
        # Latitude (DD):  48.25\n# Longitude (DD):  11.5\n# Catchment area (km²):  -999.0\n\
        # Data Set Content:  MEAN MONTHLY DISCHARGE (MQ)\n# DATA\n\
        YYYY-MM-DD;hh:mm; Original; Calculated; Flag\n";
    let months = days(|day, flow| match day.day() {
        14 => format!("{}-01;--:--;  {flow}.000;  -999.000;  0\n", day.format("%Y-%m")),
        _ => String::new(),
    });
    let row = assert_reads("9990102_Q_Month.txt", format!("{head}{months}"), &["9990102"], "m3/s");
    assert!(row["name"] == "AM STEG" && !row.contains_key("area_km2"));
}

#[test]
fn hub_eau_as_a_table_and_as_json() {
    let head = "code_site;code_station;date_obs_elab;resultat_obs_elab;code_statut;longitude;\
        latitude;grandeur_hydro_elab\n";
    let rows = days(|day, flow| format!("Z9990001;Z999000101;{day};{flow}.0;16;2.5;47.1;QmnJ\n"));
    let row = assert_reads("obs_elab.csv", format!("{head}{rows}"), &["Z999000101"], "l/s");
    assert_eq!(row["lat"], "47.1");

    let data = days(|day, flow| {
        let fields = serde_json::json!({
            "code_station": "Z999000101", "date_obs_elab": day.to_string(), "resultat_obs_elab": flow,
        });
        format!(",{fields}")
    });
    let reply = format!(r#"{{"next": null, "api_version": "2.0.1", "data": [{}]}}"#, &data[1..]);
    assert_reads("obs_elab.json", reply, &["Z999000101"], "l/s");
}

#[test]
fn australias_reference_stations_and_water_data_online() {
    let head = "#,\"Australian Bureau of Meteorology\"\n#,\"Daily streamflow (ML/day) and quality code\"\n\
        #,\"Wattle Creek at The Ford (999001A)\"\nDate,Flow (ML),Bureau QCode\n";
    let rows = days(|day, flow| format!("{day},{flow},\"A\"\n"));
    assert_reads("download.csv", format!("{head}{rows}"), &["999001A"], "ML/day");

    let head = "#Station Long Name,Wattle Creek\n#Station Number,999002\n#Unit Symbol,cumec\n\
        #Timestamp,Value,Quality Code,Interpolation Type\n";
    let rows = days(|day, flow| format!("{day}T09:00:00.000+10:00,{flow},10,603\n"));
    assert_reads("csv.w00078.csv", format!("{head}{rows}"), &["999002"], "m3/s");
}

#[test]
fn ehyd_daily_means() {
    let head = "Messstelle:                ;Am Steg\nHZB-Nummer:                ;999001\n\
        orogr.Einzugsgebiet [km²]: ;123,4\nKoordinaten:\n\
        \x20gültig seit:              ;Länge (Grad,Min,Sek):    ;Breite  (Grad,Min,Sek):\n\
        \x20 01.01.1951               ;13 30 00                 ;47 15 00\n\
        Einheit:                   ;[m³/s]\nWerte:\n";
    let rows = days(|day, flow| format!("{} 00:00:00;   {flow},000\n", day.format("%d.%m.%Y")));
    let text = format!("{head}{rows}01.10.2002 00:00:00;  Lücke\n");
    let row = assert_reads("Q-Tagesmittel-999001.csv", text, &["999001"], "m3/s");
    assert_eq!(["lon", "lat", "area_km2"].map(|name| &row[name]), ["13.5", "47.25", "123.4"]);
}

#[test]
fn camels_and_caravan() {
    let rows = days(|day, flow| format!("09990001 {} {flow:8}.00 A\n", day.format("%Y %m %d")));
    assert_reads("09990001_streamflow_qc.txt", rows, &["09990001"], "ft3/s");

    let head = "date,precipitation,pet,temperature,discharge_spec,discharge_vol\n";
    let rows = days(|day, flow| format!("{day},3.1,0.4,8.2,1.5,{flow}\n"));
    let name = "CAMELS_GB_hydromet_timeseries_99001_19701001-20150930.csv";
    assert_reads(name, format!("{head}{rows}"), &["99001"], "m3/s");

    let head = "date,temperature_2m_max,total_precipitation_sum,streamflow\n";
    let rows = days(|day, flow| format!("{day},8.2,3.1,{flow}\n"));
    assert_reads(
        "camelsbr_99123000.csv",
        format!("{head}{rows}"),
        &["camelsbr_99123000"],
        "mm/day",
    );
}

#[test]
fn a_year_that_two_files_share_is_whole_in_a_folder_and_in_zips_of_zips() {
    let scratch = Scratch::new();
    let cut = NaiveDate::from_ymd_opt(1996, 1, 1).unwrap();
    for (name, is_early) in [("early", true), ("late", false)] {
        let rows = days(|day, flow| {
            if (day < cut) == is_early { format!("G1,{day},{flow}\n") } else { String::new() }
        });
        scratch
            .write(&format!("flows/{name}.csv"), format!("Estación,Fecha,Caudal (m3/s)\n{rows}"));
    }
    let zip = "python3 -m zipfile -c";
    scratch.shell(&format!("{zip} inner.zip flows && {zip} outer.zip inner.zip"), 0);
    for input in ["flows", "inner.zip", "outer.zip"] {
        let rows = stations(&scratch, input);
        assert_eq!(column(&rows, "years"), ["12"], "{input}");
        rows[0]["skew"].assert_near(SKEW, 1e-6);
    }
}

#[test]
fn rainfall_beside_the_flows_is_passed_over() {
    let scratch = Scratch::with_cases("agencies");
    let rain = scratch.text("99041_gdf.csv").replace("parameter,Flow", "parameter,Rainfall");
    scratch.write("nrfa/99042_cdr.csv", rain.replace("99041", "99042"));
    scratch.write("nrfa/99041_gdf.csv", scratch.text("99041_gdf.csv"));
    assert_eq!(column(&stations(&scratch, "nrfa"), "id"), ["99041"]);
    scratch.fails("stations nrfa/99042_cdr.csv", 1, &["rainfall"]);
}

#[test]
fn a_series_is_read_in_parts_whatever_its_quoted_remarks_hold() {
    let mut text = "site,date,flow (cfs),remarks\n".to_owned();
    let sites: Vec<String> = (10..40).map(|number| format!("G{number}")).collect();
    for site in &sites {
        text += &days(|day, flow| format!("{site},{day},{flow},\"ice, \"\"thin\"\"\nG1,x\"\n"));
    }
    assert!(text.len() > 4 << 20);
    let ids: Vec<&str> = sites.iter().map(String::as_str).collect();
    assert_reads("long.csv", text.clone(), &ids, "ft3/s");

    let line = text.lines().count() + 1;
    let scratch = Scratch::with("long.csv", text + "G39,2002-10-01,1x2,\n");
    scratch.fails("stations long.csv", 1, &[&format!("line {line}"), "1x2"]);
}
