//! Every option of every command: its name, its place in the settings, and its help.

use skewmap_study::Method::{self, Idw, Mean, Quadrangle, RadiusMean, Spline};

use super::definition::{Affects, Definition, Limits, Paths, Repeats};
use super::value::{HUGE, month_number};
use crate::settings::NAMED_COLUMNS;

/// The name, in `settings.toml`, of the arguments that have no flag.
pub(crate) const INPUTS: &str = "inputs";

const POSITIVE: Limits =
    Limits(f64::MIN_POSITIVE..=HUGE, "give a number above zero, with a decimal point");
const NOT_NEGATIVE: Limits =
    Limits(0.0..=HUGE, "give a number of zero or more, with a decimal point");
/// The methods that weigh their stations as they are told to.
const WEIGHED: &[Method] = &[Idw, Spline, RadiusMean, Quadrangle, Mean];

/// A command that takes settings.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Command {
    Fetch,
    Inspect,
    Stations,
    Map,
    Study,
    Contour,
    Draw,
    Apply,
}

impl Command {
    pub(crate) const ALL: [Self; 8] = [
        Self::Fetch,
        Self::Inspect,
        Self::Stations,
        Self::Map,
        Self::Study,
        Self::Contour,
        Self::Draw,
        Self::Apply,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Fetch => "fetch",
            Self::Inspect => "inspect",
            Self::Stations => "stations",
            Self::Map => "map",
            Self::Study => "study",
            Self::Contour => "contour",
            Self::Draw => "draw",
            Self::Apply => "apply",
        }
    }

    /// In the order of the help and of `settings.toml`.
    pub(crate) fn options(self) -> Vec<Definition> {
        let of_stations = || [stations(), reading(), columns()];
        let of_map = || [model(), grid(), folder(), output(), figure(), station_ids()];
        let groups: Vec<Vec<Definition>> = match self {
            Self::Fetch => vec![fetch()],
            Self::Inspect => vec![inputs(), reading(), columns()],
            Self::Stations => [inputs(), table()].into_iter().chain(of_stations()).collect(),
            Self::Map => {
                [inputs(), method()].into_iter().chain(of_map()).chain(of_stations()).collect()
            }
            Self::Study => {
                [inputs(), study()].into_iter().chain(of_map()).chain(of_stations()).collect()
            }
            Self::Contour => vec![contour(), folder(), output(), figure()],
            Self::Draw => vec![draw(), figure(), station_ids()],
            Self::Apply => [inputs(), apply(), table()].into_iter().chain(of_stations()).collect(),
        };
        groups.into_iter().flatten().chain(running()).collect()
    }
}

/// An option's name, the name of its value in the help, its field of the settings, and its help.
macro_rules! option {
    ($name:literal $value_name:literal => $($field:ident).+, $help:literal) => {
        Definition::new(
            $name,
            $value_name,
            $help,
            Box::new(|settings| &settings.$($field).+),
            Box::new(|settings| &mut settings.$($field).+),
        )
    };
}

fn under(heading: &'static str, options: impl IntoIterator<Item = Definition>) -> Vec<Definition> {
    let mut options = Vec::from_iter(options);
    for option in &mut options {
        option.heading = Some(heading);
    }
    options
}

fn inputs() -> Vec<Definition> {
    vec![
        option!("inputs" "INPUT" => inputs,
            "Station tables, peak files, PeakFQ files, GIS layers, or folders of them")
        .repeats(Repeats::Add)
        .paths(Paths::File),
    ]
}

fn table() -> Vec<Definition> {
    vec![
        option!("csv" "FILE" => output.csv,
            "Write the table to this file instead of printing it; Excel opens it with its accents intact")
        .paths(Paths::File)
        .affects(Affects::Running),
    ]
}

fn stations() -> Vec<Definition> {
    under(
        "Stations",
        [
            option!("at-site" "METHOD" => input.at_site,
            "How a skew is computed from peaks [default: b17c, or a specification's Analyze]"),
            option!("min-years" "N" => input.min_years,
            "Leave out shorter records [default: 25 for peaks, 10 in apply; none for a table of skews]"),
            option!("min-effective-years" "N" => input.min_effective_years,
            "Leave out skews that are worth fewer years, as USGS studies do at 25 to 35")
            .within(NOT_NEGATIVE),
            option!("bias" "RULE" => input.bias,
            "Bias correction of a skew from N years: 1 + 6/N, 1 + 8.5/N, or none"),
            option!("weighting" "RULE" => input.weighting,
            "A station's weight: 1 over its skew's variance, its years over the mean, or equal")
            .only_for(WEIGHED),
            option!("location" "PLACE" => input.location,
            "Where a station lies: at its basin's centroid if that is known, or at the gauge"),
            option!("keep" "KINDS" => input.keep, "Keep peaks that their codes would leave out")
                .repeats(Repeats::List),
            option!("first-year" "YEAR" => input.first_year, "Leave out peaks before this water year"),
            option!("last-year" "YEAR" => input.last_year, "Leave out peaks after this water year"),
            option!("min-area" "AREA" => input.min_area, "Leave out smaller basins, as in 5km2 or 2mi2"),
            option!("max-area" "AREA" => input.max_area,
            "Leave out larger basins, as in 5000km2 or 2000mi2"),
            option!("exclude" "IDS" => input.exclude, "Leave out these stations")
                .repeats(Repeats::List),
            option!("exclude-file" "FILE" => input.exclude_file,
            "Leave out the stations in this file, an id to a line")
            .paths(Paths::File),
        ],
    )
}

fn reading() -> Vec<Definition> {
    under(
        "Reading files",
        [
            option!("input-crs" "CRS" => input.reading.crs,
            "The coordinate system of x and y columns, or of a layer that has none, as in EPSG:5070"),
            option!("area-unit" "UNIT" => input.reading.area_unit, "The unit of a bare `area` column"),
            option!("water-year-start" "MONTH" => input.reading.water_year_start,
            "The month that water years start in, for peaks that have only a date [default: 10]")
            .spelled(month_number)
            .within(Limits(1.0..=12.0, "give a month from 1 to 12")),
            option!("decimal" "MARK" => input.reading.decimal,
            "The decimal mark, where a table leaves it in doubt"),
            option!("date-order" "ORDER" => input.reading.date_order,
            "The order of day and month, where a table leaves it in doubt"),
            option!("repeated-years" "RULE" => input.reading.repeated_years,
            "Where a station has several peaks in many years: stop, or keep the largest [default: stop]"),
            option!("encoding" "NAME" => input.reading.encoding,
            "The encoding of text files, as in windows-1251 [default: detected]"),
            option!("sheet" "NAME" => input.reading.sheet,
            "The only sheet of a workbook to read [default: all that hold a table]")
            .affects(Affects::Presentation),
            option!("layer" "NAME" => input.reading.layer,
            "The only layer of a GIS file to read [default: all of points or basins]")
            .affects(Affects::Presentation),
        ],
    )
}

fn columns() -> Vec<Definition> {
    let options = NAMED_COLUMNS.iter().map(|column| {
        Definition::new(
            column.option,
            "NAME",
            column.help,
            Box::new(|settings| (column.get)(&settings.input.columns)),
            Box::new(|settings| (column.get_mut)(&mut settings.input.columns)),
        )
        .only_for(if column.option == "weight-column" { WEIGHED } else { &[] })
    });
    under("Columns (the usual names need no option)", options)
}

fn method() -> Vec<Definition> {
    under(
        "Method",
        [
            option!("method" "METHOD" => method.method,
            "Inverse distance; a thin-plate spline; the mean within a radius, by one-degree quadrangle, \
             or of all; ordinary, weighted or Bayesian regression; or kriging with correlated errors"),
            option!("neighbours" "N" => method.neighbours,
            "How many of the nearest stations count, or `all`")
            .only_for(&[Idw]),
            option!("radius" "LENGTH" => method.radius,
            "How far a station counts, as in 150km [default: no limit; 100mi for radius-mean]")
            .only_for(&[Idw, RadiusMean]),
            option!("power" "P" => method.power,
            "The power of distance that a station's weight falls with")
            .only_for(&[Idw])
            .within(Limits(0.0..=skewmap_surface::Idw::MAX_POWER, "give a power from 0 to 16")),
            option!("smooth" "LENGTH" => method.smoothing,
            "Smooth the grid: auto, none, or the length of the waves to halve \
             [default: auto for idw, else none]")
            .only_for(&[Idw, RadiusMean, Quadrangle]),
            option!("lambda" "LAMBDA" => method.lambda,
            "The spline's stiffness: gcv, or a number (0 passes through every station)")
            .only_for(&[Spline]),
            option!("by-region" "BOOL" => method.by_region, "Fit each region on its own")
                .repeats(Repeats::Switch),
            option!("regional-error" "KIND" => method.regional_error,
            "The error stated for a method that has none of its own: MPRESS, or that against the \
             true skew under kriging's model"),
        ],
    )
}

fn model() -> Vec<Definition> {
    under("Regions and covariates", [
        option!("regions" "FILE" => model.regions,
            "Polygons that give the regions, in place of a `region` column").paths(Paths::File),
        option!("regions-column" "NAME" => model.regions_column,
            "The field of --regions that names them [default: region, name, or the first]"),
        option!("regions-layer" "NAME" => model.regions_layer, "The layer of --regions, if it has several")
            .affects(Affects::Presentation),
        option!("regions-where" "FIELD=VALUE" => model.regions_where,
            "Take only these features of --regions; may be repeated").repeats(Repeats::Add),
        option!("transform" "KIND" => model.transform,
            "Grid the logarithms of --value-column, and map their antilogarithms"),
        option!("covariates" "TERMS" => model.covariates,
            "Columns to regress on: NAME, log(NAME), sqrt(NAME), smooth(NAME) or NAME=VALUE; a study \
             searches them for the best subset").repeats(Repeats::List),
        option!("covariate-raster" "NAME=RASTER" => model.covariate_rasters,
            "A covariate's raster, without which a regression on it cannot be drawn; may be repeated")
        .repeats(Repeats::Add).paths(Paths::AfterName),
        option!("correlation" "A,B,C" => model.correlation,
            "Correlation of floods D miles apart, tanh(a + exp(b + c D)) [default: fitted to the peaks]"),
        option!("redundant" "RULE" => model.redundant,
            "Gauges with nested, alike basins: drop them from bgls alone (auto), from every method, \
             or from none"),
    ])
}

fn grid() -> Vec<Definition> {
    under(
        "Grid",
        [
            option!("crs" "CRS" => grid.crs,
            "The grid's coordinate system, as in EPSG:5070 [default: the stations']"),
            option!("cell" "LENGTH" => grid.cell,
            "The cell's side: 5km, 500m, 2mi, 0.1deg or 12min [default: about 500 along the longer side]"),
            option!("extent" "XMIN,YMIN,XMAX,YMAX" => grid.extent,
            "The grid's edges in its own coordinates; they grow to whole cells \
             [default: the boundary's, or the stations']"),
            option!("like" "RASTER" => grid.like, "Take the system, extent and cells of this raster")
                .paths(Paths::File),
            option!("mask" "RULE" => grid.mask,
            "Leave no value outside the stations' `hull`, or farther from them than a length such as 80km"),
        ],
    )
}

fn folder() -> Vec<Definition> {
    let folder = option!("out" "DIR" => output.folder,
        "The folder to write; an earlier map there is replaced, and your own files are left alone");
    under("Output", [folder.paths(Paths::Folder).affects(Affects::Running)])
}

fn output() -> Vec<Definition> {
    let options = [
        option!("boundary" "FILE|NAME" => output.boundary,
            "Polygons, a state or a country to clip the outputs to; stations outside still count")
        .paths(Paths::UnlessAreaName).affects(Affects::Presentation),
        option!("boundary-layer" "NAME" => output.boundary_layer, "The layer of --boundary, if it has several")
        .affects(Affects::Presentation),
        option!("boundary-where" "FIELD=VALUE" => output.boundary_where,
            "Take only these features of --boundary; may be repeated")
        .repeats(Repeats::Add).affects(Affects::Presentation),
        option!("interval" "STEP" => output.interval,
            "The step between isolines [default: 0.1 for skew, else a round step]")
        .within(POSITIVE).affects(Affects::Style),
        option!("levels" "A,B,C" => output.levels, "The isolines' levels").repeats(Repeats::List)
        .within(Limits(-HUGE..=HUGE, "give a number, with a decimal point")).affects(Affects::Style),
        option!("outputs" "KINDS" => output.kinds, "What to write [default: all]")
        .repeats(Repeats::List).affects(Affects::Presentation),
        option!("format" "FORMAT" => output.format,
            "GeoJSON files on WGS 84, or one GeoPackage in the grid's coordinate system")
        .affects(Affects::Presentation),
        option!("title" "TEXT" => output.title, "The heading of the picture, the report and the print layout")
        .affects(Affects::Style),
    ];
    under("Output", options)
}

fn draw() -> Vec<Definition> {
    let mut options = vec![
        option!("inputs" "DIR" => output.folder, "A folder made by `map`, `study` or `contour`")
            .paths(Paths::Folder),
        option!("outputs" "KINDS" => output.kinds,
            "Add a picture, a project or a report to those that the folder has")
        .repeats(Repeats::List),
        option!("reset" "NAMES" => draw.reset,
            "Forget the folder's values of these options, as in title,overlay; or of `all`")
        .repeats(Repeats::List),
    ];
    options.extend(output().into_iter().filter(|option| option.affects == Affects::Style));
    options
}

fn figure() -> Vec<Definition> {
    let options = [
        option!("basemap" "KIND" => figure.basemap, "Coasts, lakes, rivers and borders, from Natural Earth"),
        option!("overlay" "FILE" => figure.overlays, "A GIS file to draw for reference; may be repeated")
            .repeats(Repeats::Add).paths(Paths::File),
        option!("palette" "NAME" => figure.palette,
            "The colours [default: blue-red for skews and values of both signs, else yellow-blue]"),
        option!("page" "PAPER" => figure.page, "The paper, which is turned to fit the map"),
        option!("dpi" "N" => figure.dpi, "The resolution of map.png [default: 200]").within(Limits(30.0..=1200.0, "give a whole number from 30 to 1200")),
        option!("scale-unit" "UNIT" => figure.scale_unit, "The unit of the scale bar"),
        option!("value-name" "TEXT" => figure.value_name, "What the mapped value is called, as in Rainfall"),
        option!("value-unit" "TEXT" => figure.value_unit, "Its unit, as in mm"),
    ];
    under("Figure", options.map(|option| option.affects(Affects::Style)))
}

fn station_ids() -> Vec<Definition> {
    let option =
        option!("station-ids" "BOOL" => figure.station_ids, "Write each station's id beside it");
    under("Figure", [option.repeats(Repeats::Switch).affects(Affects::Style)])
}

fn study() -> Vec<Definition> {
    vec![
        option!("reference" "RASTER" => study.reference,
            "An existing map to score beside the methods, read bilinearly")
        .paths(Paths::File),
        option!("adopt" "RULE" => study.adopt,
            "What is mapped: `model` unless another method is clearly better; `lowest`, Bulletin \
             17B's least MPRESS; or a candidate's name"),
        option!("seed" "N" => study.seed, "Seed of the random splits of stations and years"),
    ]
}

fn contour() -> Vec<Definition> {
    vec![
        option!("inputs" "RASTER" => inputs,
            "A local raster: GeoTIFF, ASCII grid, netCDF, VRT and others")
        .paths(Paths::File),
        option!("band" "N" => contour.band, "The band to trace [default: 1]"),
        option!("nodata" "VALUE" => contour.nodata,
            "A value that means \"none\", beside the raster's own"),
        option!("input-crs" "CRS" => input.reading.crs,
            "The raster's coordinate system, if it has none or a wrong one"),
    ]
}

fn apply() -> Vec<Definition> {
    vec![
        option!("map" "DIR" => apply.map, "A map folder made by `map` or `study`")
            .paths(Paths::Folder),
        option!("regional-skew" "NUMBER|RASTER" => apply.regional_skew,
            "A published regional skew, or a raster of them, in place of --map")
        .paths(Paths::UnlessNumber),
        option!("regional-mse" "MSE" => apply.regional_mse,
            "The regional skew's mean square error, used as it is [default: the map's]")
        .within(NOT_NEGATIVE),
        option!("point" "LON,LAT" => apply.points, "Add an ungauged site; may be repeated")
            .repeats(Repeats::Add),
        option!("return-periods" "YEARS" => apply.return_periods,
            "The floods to compute [default: 2,5,10,20,25,50,100,200,500,1000]")
        .repeats(Repeats::List).within(Limits(1.001..=1e5, "give years from 1.001 to 100000, as in 2,10,100")),
        option!("confidence" "LEVEL" => apply.confidence,
            "The two-sided level of the floods' confidence limits [default: a specification's, or 0.9]")
        .within(Limits(0.5..=0.999, "give a level from 0.5 to 0.999, as in 0.9 for the 5% and 95% limits")),
        option!("report" "FILE" => apply.report,
            "Also write an HTML page with a frequency plot for each site")
        .paths(Paths::File)
        .affects(Affects::Running),
        option!("psf" "FILE" => apply.psf,
            "Also write a PeakFQ specification that repeats this analysis, and its peaks beside it")
        .paths(Paths::File)
        .affects(Affects::Running),
    ]
}

fn fetch() -> Vec<Definition> {
    vec![
        option!("state" "STATES" => fetch.states, "The gauges of these US states, as in MI or MI,WI")
            .repeats(Repeats::List),
        option!("bbox" "WEST,SOUTH,EAST,NORTH" => fetch.bbox, "The gauges within these degrees"),
        option!("sites" "NUMBERS|FILE" => fetch.sites,
            "These gauges, as in 04119000,04121500, or those of a file with one to a line")
        .repeats(Repeats::List),
        option!("out" "DIR" => output.folder, "The folder to write; an unfinished fetch there is resumed")
            .paths(Paths::Folder).affects(Affects::Running),
        option!("service" "URL" => fetch.service,
            "The OGC API to ask, with any key from the variable API_USGS_PAT"),
        option!("timeout" "SECONDS" => fetch.timeout_seconds, "How long one request may take")
            .within(POSITIVE).affects(Affects::Running),
    ]
}

fn running() -> Vec<Definition> {
    let threads = option!("threads" "N" => threads,
        "Threads to use; the results do not depend on it [default: all cores]");
    under(
        "Running",
        [threads
            .within(Limits(1.0..=1024.0, "give a whole number from 1 to 1024"))
            .affects(Affects::Running)],
    )
}
