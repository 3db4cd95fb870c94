//! Faults that users of other gridding and contouring tools have met.

use crate::support::{FIVE, Number, Scratch, paths, rectangles};

/// Synthetic: value = x at the corners of a square of 10 km.
const RAMP: &str =
    "id,x,y,east,north\na,0,0,0,0\nb,10000,0,10,0\nc,0,10000,0,10\nd,10000,10000,10,10\n";
const ON_RAMP: &str =
    "map s.csv --input-crs EPSG:3857 --method spline --extent 0,0,10000,10000 --cell 1km --out m";

#[test]
fn the_raster_is_north_up() {
    let scratch = Scratch::with("s.csv", RAMP);
    scratch.ok(&format!("{ON_RAMP} --value-column north"));
    let raster = scratch.raster("m/skew.tif");
    assert_eq!(
        (raster.geotransform()[5], raster.values()[0], raster.values()[99]),
        (-1000.0, 9.5, 0.5)
    );
}

#[test]
fn nothing_is_shifted_by_half_a_cell() {
    let scratch = Scratch::with("s.csv", RAMP);
    scratch.ok(&format!("{ON_RAMP} --value-column east --levels 5"));
    let raster = scratch.raster("m/skew.tif");
    assert_eq!((raster.geotransform()[0], raster.values()[0]), (0.0, 0.5));
    let lines = scratch.features("m/isolines.geojson");
    assert_eq!(lines.len(), 1);
    paths(&lines[0])[0]
        .iter()
        .for_each(|[lon, _]| (lon.to_radians() * 6_378_137.0).assert_near(5000.0, 0.05));
}

#[test]
fn the_extent_grows_and_the_cell_stays() {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.ok("map s.csv --extent -90,30,-88.97,31 --cell 0.1deg --outputs raster --out m");
    let raster = scratch.raster("m/skew.tif");
    assert_eq!((raster.cols(), raster.geotransform()), (11, [-90.0, 0.1, 0.0, 31.0, 0.0, -0.1]));
    scratch.ok("map s.csv --cell 12min --outputs raster --out m");
    assert_eq!(scratch.raster("m/skew.tif").geotransform()[1], 0.2);
    scratch.ok("map s.csv --cell 1mi --crs EPSG:2254 --outputs raster --out m");
    scratch.raster("m/skew.tif").geotransform()[1].assert_near(5279.98944, 1e-5);
}

#[test]
fn absurd_grids_get_a_plain_message_and_leave_no_folder() {
    let scratch = Scratch::with("s.csv", FIVE);
    scratch.fails("map s.csv --cell 0km --out m", 2, &["--cell", "above zero"]);
    scratch.fails("map s.csv --cell 0.001m --out m", 1, &["limit", "larger --cell"]);
    scratch.fails("map s.csv --exclude a,b,c,d --out m", 1, &["at least 2 stations"]);
    assert!(!scratch.path("m").exists());
}

#[test]
fn degrees_are_not_taken_for_metres() {
    let scratch = Scratch::with("s.csv", "id,lon,lat,skew\na,1,60,1\nb,0,61,0\n");
    scratch.ok("map s.csv --power 2 --smooth none --extent -0.5,59.5,0.5,60.5 --cell 1deg --out m");
    f64::from(scratch.raster("m/skew.tif").values()[0]).assert_near(0.8, 1e-3);
}

#[test]
fn geojson_has_longitude_first_whatever_the_system() {
    let scratch =
        Scratch::with("s.csv", "id,x,y,skew\na,3227935.7,4985108.9,0.1\nb,3300000,5000000,0.4\n");
    scratch.ok("map s.csv --input-crs EPSG:3395 --cell 2km --out m");
    let place = &scratch.features("m/stations.geojson")[0]["geometry"]["coordinates"];
    place[0].assert_near(28.997, 1e-3);
    place[1].assert_near(41.005, 1e-3);
    scratch.fails("map s.csv --out m", 1, &["s.csv, line 2", "--input-crs"]);
}

#[test]
fn a_map_across_the_date_line_is_narrow_and_cut_there() {
    let scratch = Scratch::with(
        "s.csv",
        "id,lon,lat,skew\na,178,-17,0\nb,179,-19,0.4\nc,-179,-17,-0.2\nd,-178,-19,0.5\n",
    );
    for crs in ["EPSG:3832", "EPSG:4326"] {
        scratch.ok(&format!("map s.csv --crs {crs} --cell 5km --out m"));
        let features =
            [scratch.features("m/isolines.geojson"), scratch.features("m/bands.geojson")].concat();
        let all: Vec<_> = features.iter().flat_map(paths).collect();
        assert!(
            all.iter()
                .all(|path| path.windows(2).all(|pair| (pair[0][0] - pair[1][0]).abs() < 5.0))
        );
        assert!(all.iter().flatten().all(|[lon, _]| (177.0..=180.0).contains(&lon.abs())));
        assert!(all.iter().flatten().any(|[lon, _]| *lon < 0.0));
    }
    let raster = scratch.raster("m/skew.tif");
    (raster.cols() as f64 * raster.geotransform()[1]).assert_near(4.4, 0.1);
    scratch.ok("apply --map m --point -178.5,-18").rows()[0]["regional_skew"]
        .assert_near(0.17, 0.1);
}

#[test]
fn a_blank_is_not_read_as_zero() {
    let scratch = Scratch::with(
        "s.csv",
        "id,lon,lat,z\na,0,0,10\nb,1,0,10\nc,0,1,10\nd,1,1,10\ne,0.5,0.5,\n",
    );
    scratch.ok("map s.csv --value-column z --out m").says(&[
        "e at s.csv, line 6",
        "no isolines",
        "10 to 10",
    ]);
    assert!(scratch.raster("m/skew.tif").values().iter().all(|&value| value == 10.0));
    assert!(scratch.features("m/isolines.geojson").is_empty());
}

#[test]
fn neither_the_order_of_rows_nor_the_threads_change_a_byte() {
    // Synthetic: waves and a little noise, at enough stations that the algebra is shared among threads.
    let row = |i: u32| {
        let (x, y) = (f64::from(i % 21) / 3.0, f64::from(i / 21) / 6.0);
        format!("s{i},{x},{y},{:.3}\n", x.sin() * y.cos() + f64::from(i * 37 % 11) / 50.0)
    };
    let mut rows: Vec<String> = (0..861).map(row).collect();
    let scratch = Scratch::new();
    for method in ["idw --smooth none", "idw", "spline", "kriging"] {
        let mut folders = Vec::new();
        for threads in [1, 3] {
            rows.reverse();
            scratch.write("s.csv", format!("id,lon,lat,skew\n{}", rows.concat()));
            scratch.ok(&format!("map s.csv --method {method} --threads {threads} --cell 0.025deg --outputs raster,isolines,bands,stations,project --out m"));
            folders.push(scratch.snapshot("m"));
        }
        assert!(folders[0] == folders[1], "{method}");
    }
    assert!(scratch.json("m/summary.json")["fits"][0]["field"]["sill"].number() > 0.05);
}

#[test]
fn coincident_stations_are_merged_and_said_to_be() {
    let scratch =
        Scratch::with("s.csv", format!("{FIVE}twin,-90,30,0.5,30\nclose,-89.00000001,30,0.5,40\n"));
    scratch.ok("map s.csv --method spline --lambda 0 --bias none --out m").says(&[
        "merged by weight",
        "a and twin",
        "b and close",
    ]);
    scratch.features("m/stations.geojson")[0]["properties"]["fitted"].assert_near(0.1, 1e-9);
}

#[test]
fn stations_on_a_line_stop_the_spline_but_not_inverse_distance() {
    let scratch =
        Scratch::with("s.csv", "id,x,y,skew\na,0,0,0.1\nb,1000,1000,0.3\nc,3000,3000,0.2\n");
    scratch.fails(
        "map s.csv --input-crs EPSG:5070 --method spline --out m",
        1,
        &["one line", "--method idw"],
    );
    scratch.ok("map s.csv --input-crs EPSG:5070 --out m");
}

#[test]
fn a_station_without_a_place_is_named() {
    let scratch = Scratch::with("s.csv", format!("{FIVE}lost,NaN,30.2,0.3,30\n"));
    scratch.ok("map s.csv --out m").says(&["no coordinates: lost at s.csv, line 7"]);
    assert!(scratch.features("m/stations.geojson")[5]["geometry"].is_null());
}

#[test]
fn lines_stop_at_any_kind_of_nodata() {
    for (declared, gap) in [("-9999", "-9999"), ("-9999", "nan"), ("3.4e38", "3.4e38")] {
        let ramp = "0.5 1.5 2.5 3.5 4.5\n";
        let header = format!(
            "ncols 5\nnrows 5\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value {declared}\n"
        );
        let scratch = Scratch::with(
            "r.asc",
            format!("{header}{ramp}{ramp}0.5 1.5 {gap} 3.5 4.5\n{ramp}{ramp}"),
        );
        scratch.ok("contour r.asc --input-crs EPSG:4326 --levels 2.25 --out c");
        let lines: Vec<_> = scratch.features("c/isolines.geojson").iter().flat_map(paths).collect();
        assert_eq!(lines.len(), 2, "{gap}");
        assert!(
            lines.iter().flatten().all(|[x, y]| (2.0..3.0).contains(x) && (y - 2.5).abs() > 0.499)
        );
    }
}

#[test]
fn levels_are_written_as_clean_decimals() {
    let scratch = Scratch::with(
        "r.asc",
        "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n-0.35 0.75\n",
    );
    scratch.ok("contour r.asc --interval 0.1 --out c").says(&["no coordinate system"]);
    let levels: Vec<String> = scratch
        .features("c/isolines.geojson")
        .iter()
        .map(|line| line["properties"]["level"].to_string())
        .collect();
    assert_eq!(levels.join(" "), "-0.3 -0.2 -0.1 0.0 0.1 0.2 0.3 0.4 0.5 0.6 0.7");
}

#[test]
fn no_line_crosses_the_edge_of_a_region() {
    let row = |i: i32| {
        format!(
            "s{i},{},{},{},{}\n",
            f64::from(i % 6) + 0.5,
            i / 6,
            f64::from(i / 6) / 5.0 + f64::from(i % 6 / 3),
            i % 6 / 3
        )
    };
    let scratch = Scratch::with(
        "s.csv",
        format!("id,lon,lat,skew,region\n{}", (0..24).map(row).collect::<String>()),
    );
    scratch.write(
        "r.geojson",
        rectangles("name", &[("west", [0.0, -1.0, 3.013, 4.0]), ("east", [3.013, -1.0, 6.0, 4.0])]),
    );
    for (regions, edge) in [("--regions r.geojson", 3.013), ("", 3.0)] {
        scratch.ok(&format!(
            "map s.csv {regions} --by-region --method spline --cell 0.1deg --interval 0.25 --out m"
        ));
        let lines = scratch.features("m/isolines.geojson");
        for line in &lines {
            let is_west = line["properties"]["level"].number() < 0.8;
            assert!(paths(line)[0].iter().all(|[lon, _]| if is_west {
                *lon < edge + 1e-6
            } else {
                *lon > edge - 1e-6
            }));
            assert!(paths(line)[0].iter().any(|[lon, _]| (lon - edge).abs() < 1e-6));
        }
        assert!(lines.len() >= 6);
    }
}

#[test]
fn quadrangles_and_radius_means_are_plain_means() {
    let scratch = Scratch::with(
        "s.csv",
        "id,lon,lat,skew\na,-89.5,30.5,0.1\nb,-89.2,30.1,0.5\nc,-86.5,30.5,-0.4\n",
    );
    scratch.ok("map s.csv --method quadrangle --out m").says(&["MPRESS leaves out 1 station"]);
    assert_eq!(
        scratch.text("m/quadrangles.csv"),
        "west,south,stations,mean,region\n-90,30,2,0.3,\n-87,30,1,-0.4,\n"
    );
    assert!(scratch.features("m/isolines.geojson").is_empty());
    scratch.ok("map s.csv --method radius-mean --cell 12min --out m");
    let rows = scratch.ok("apply --map m --point -89.5,30.3 --point -86.6,30.4").rows();
    rows[0]["regional_skew"].assert_near(0.3, 1e-6);
    rows[1]["regional_skew"].assert_near(-0.4, 1e-6);
}
