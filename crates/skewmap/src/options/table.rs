//! Every option of every command: its name, its place in the settings, and its help.

use skewmap_study::Method::{
    self, Idw, Kriging, Linear, Mean, Natural, Nearest, Quadrangle, RadiusMean, Spline,
};

use super::definition::Affects::{Presentation, Running, Style};
use super::definition::Repeats::{Add, List, Switch};
use super::definition::{Definition, Getter, Limits, MutGetter, Paths};
use super::value::{HUGE, month_number};
use crate::command::Command;
use crate::settings::NAMED_COLUMNS;

/// The name, in `settings.toml`, of the arguments that have no flag.
pub(crate) const INPUTS: &str = "inputs";

const POSITIVE: Limits =
    Limits(f64::MIN_POSITIVE..=HUGE, "give a number above zero, with a decimal point");
const NOT_NEGATIVE: Limits =
    Limits(0.0..=HUGE, "give a number of zero or more, with a decimal point");
const MONTH: Limits = Limits(1.0..=12.0, "give a month from 1 to 12");
const POWER: Limits = Limits(0.0..=skewmap_surface::Idw::MAX_POWER, "give a power from 0 to 16");
const FINITE: Limits = Limits(-HUGE..=HUGE, "give a number, with a decimal point");
const DPI: Limits = Limits(30.0..=1200.0, "give a whole number from 30 to 1200");
const INDEX_EVERY: Limits = Limits(0.0..=100.0, "give a whole number from 0 to 100");
const RETURN_PERIOD: Limits =
    Limits(1.001..=1e5, "give years from 1.001 to 100000, as in 2,10,100");
const CONFIDENCE: Limits =
    Limits(0.5..=0.999, "give a level from 0.5 to 0.999, as in 0.9 for the 5% and 95% limits");
const FLOW: Limits =
    Limits(0.0..=1e15, "give a flow of zero or more, after any gauge's id, as in 02346500=800");
const HISTORIC_PERIOD: Limits = Limits(
    1.0..=2200.0,
    "give a number of years, or the first year, after any gauge's id, as in 02346500=1892",
);
const THREADS: Limits = Limits(1.0..=1024.0, "give a whole number from 1 to 1024");
/// The methods that weigh their stations as they are told to.
const WEIGHED: &[Method] = &[Idw, Spline, RadiusMean, Quadrangle, Mean, Linear, Natural, Nearest];

impl Command {
    /// In the order of the help and of `settings.toml`.
    pub(crate) fn options(self) -> Vec<Definition> {
        let of_stations = || [stations(), records(), reading(), columns()];
        let of_map =
            || [model(), grid(), output(), exceedance(), figure(), station_ids(), details()];
        let groups: Vec<Vec<Definition>> = match self {
            Self::Fetch => vec![fetch()],
            Self::Inspect => vec![inputs(), inspect(), reading(), columns()],
            Self::Stations => {
                [inputs(), table(), sites()].into_iter().chain(of_stations()).collect()
            }
            Self::Basins => vec![inputs(), terrain(), basins(), reading(), columns()],
            Self::Map => {
                [inputs(), method()].into_iter().chain(of_map()).chain(of_stations()).collect()
            }
            Self::Study => {
                [inputs(), study()].into_iter().chain(of_map()).chain(of_stations()).collect()
            }
            Self::Contour => vec![contour(), output(), figure(), details()],
            Self::Draw => vec![draw(), figure(), station_ids(), details()],
            Self::Skews => vec![inputs(), skews(), table(), sites(), reading(), columns()],
            Self::Apply => [inputs(), apply(), terrain(), table(), sites()]
                .into_iter()
                .chain(of_stations())
                .collect(),
        };
        groups.into_iter().flatten().chain(running()).collect()
    }
}

/// After their heading, each option has its name, the name of its value in the help, its field of the
/// settings, any other fields of its [`Definition`], and its help.
macro_rules! options {
    ($heading:expr; $(
        $name:literal $value_name:literal => $($field:ident).+ $({ $($key:ident: $value:expr),+ })?,
        $help:literal;
    )+) => {
        vec![$(Definition {
            heading: $heading,
            $($($key: $value,)+)?
            ..Definition::new($name, $value_name, $help,
                Box::new(|settings| &settings.$($field).+),
                Box::new(|settings| &mut settings.$($field).+))
        }),+]
    };
}

fn inputs() -> Vec<Definition> {
    options! { None;
        "inputs" "INPUT" => inputs { repeats: Add, paths: Paths::File },
            "Station tables, peak files, PeakFQ files, GIS layers, or folders of them";
    }
}

fn table() -> Vec<Definition> {
    options! { None;
        "csv" "FILE" => output.csv { paths: Paths::File, affects: Running },
            "Write the table to this file instead of printing it; Excel opens it with its accents \
             intact";
    }
}

fn inspect() -> Vec<Definition> {
    options! { None;
        "write-layout" "FILE" => output.layout { paths: Paths::File, affects: Running },
            "Write how each table was understood, even if that stopped short, as TOML to edit and \
             give to --layout";
    }
}

fn stations() -> Vec<Definition> {
    options! { Some("Stations");
        "at-site" "METHOD" => input.at_site,
            "How a skew is computed from peaks [default: b17c, or a specification's Analyze]";
        "min-years" "N" => input.min_years,
            "Leave out shorter records [default: 25 for peaks, 10 in apply; none for a table of \
             skews]";
        "min-effective-years" "N" => input.min_effective_years { limits: Some(NOT_NEGATIVE) },
            "Leave out skews that are worth fewer years, as USGS studies do at 25 to 35";
        "bias" "RULE" => input.bias,
            "Bias correction of a skew from N years: 1 + 6/N, 1 + 8.5/N, or none";
        "weighting" "RULE" => input.weighting { methods: WEIGHED },
            "A station's weight: 1 over its skew's variance, its years over the mean, or equal";
        "location" "PLACE" => input.location,
            "Where a station lies: at its basin's centroid if that is known, or at the gauge";
        "keep" "KINDS" => input.keep { repeats: List },
            "Keep peaks that their codes would leave out";
        "first-year" "YEAR" => input.first_year, "Leave out peaks before this water year";
        "last-year" "YEAR" => input.last_year, "Leave out peaks after this water year";
        "min-area" "AREA" => input.min_area, "Leave out smaller basins, as in 5km2 or 2mi2";
        "max-area" "AREA" => input.max_area, "Leave out larger basins, as in 5000km2 or 2000mi2";
        "exclude" "IDS" => input.exclude { repeats: List },
            "Leave out these stations; +ID adds to those of --config";
        "exclude-file" "FILE" => input.exclude_file { paths: Paths::File },
            "Leave out the stations in this file, an id to a line";
    }
}

fn sites() -> Vec<Definition> {
    options! { Some("Stations");
        "sites" "IDS" => input.sites { repeats: List }, "Only these stations of the inputs";
    }
}

fn records() -> Vec<Definition> {
    options! { Some("Records (ID= before a flow or a year is for one gauge)");
        "low-threshold" "FLOW" => input.record.low_thresholds { repeats: Add, limits: Some(FLOW) },
            "Smaller peaks are low outliers, in place of the test; 0 for none";
        "perception" "YEARS:FLOWS" => input.record.perceptions { repeats: Add },
            "The floods that would have been noticed in some years, as in 1892-1929:18000, or \
             1940-1945:missing; may be repeated";
        "flow-interval" "YEAR:FLOWS" => input.record.intervals { repeats: Add },
            "A flood that is known only within limits, as in 1882:50000-70000; may be repeated";
        "historic-period" "YEARS" => input.record.historic_periods { repeats: Add, limits: Some(HISTORIC_PERIOD) },
            "The years in which the historic peaks were the largest: how many, or the first of them";
        "highest-since" "BOOL" => input.record.highest_since { repeats: Switch },
            "Let a peak that is the highest since some year set a threshold from then on";
        "extend" "SHORT=LONG" => input.record.extensions { repeats: Add },
            "Lengthen a record from another by MOVE.3; without =LONG, name the best; may be repeated";
        "duration" "DAYS" => input.record.durations { repeats: List },
            "Floods of so many days, from daily flows, as in 7d; `apply` takes several, as in 1d,7d,30d";
    }
}

fn reading() -> Vec<Definition> {
    options! { Some("Reading files");
        "layout" "FILE" => input.reading.layout { paths: Paths::File },
            "Read the tables by this file, which `inspect --write-layout` writes, and guess nothing";
        "input-crs" "CRS" => input.reading.crs,
            "The coordinate system of x and y columns, or of a layer that has none, as in \
             EPSG:5070";
        "area-unit" "UNIT" => input.reading.area_unit, "The unit of a bare `area` column";
        "water-year-start" "MONTH" => input.reading.water_year_start { respell: month_number, limits: Some(MONTH) },
            "The month that water years start in, for peaks that have only a date [default: 10]";
        "decimal" "MARK" => input.reading.decimal,
            "The decimal mark, where a table leaves it in doubt";
        "date-order" "ORDER" => input.reading.date_order,
            "The order of day and month, where a table leaves it in doubt";
        "repeated-years" "RULE" => input.reading.repeated_years,
            "Where a station has several peaks in many years: stop, or keep the largest [default: \
             stop]";
        "encoding" "NAME" => input.reading.encoding,
            "The encoding of text files, as in windows-1251 [default: detected]";
        "sheet" "NAME" => input.reading.sheet { affects: Presentation },
            "The only sheet of a workbook to read [default: all that hold a table]";
        "layer" "NAME" => input.reading.layer { affects: Presentation },
            "The only layer of a GIS file to read [default: all of points or basins]";
    }
}

fn columns() -> Vec<Definition> {
    let mut options = Vec::new();
    for column in NAMED_COLUMNS {
        let get: Getter = Box::new(|settings| (column.get)(&settings.input.columns));
        let get_mut: MutGetter = Box::new(|settings| (column.get_mut)(&mut settings.input.columns));
        options.push(Definition {
            heading: Some("Columns (the usual names need no option)"),
            methods: if column.option == "weight-column" { WEIGHED } else { &[] },
            ..Definition::new(column.option, "NAME", column.help, get, get_mut)
        });
    }
    options
}

fn method() -> Vec<Definition> {
    options! { Some("Method");
        "method" "METHOD" => method.method,
            "Inverse distance; a thin-plate spline; the mean within a radius, by one-degree \
             quadrangle, or of all; ordinary, weighted or Bayesian regression; kriging with \
             correlated errors; or planes on triangles, natural neighbours, or the nearest station";
        "neighbours" "N" => method.neighbours { methods: &[Idw] },
            "How many of the nearest stations count, or `all`";
        "radius" "LENGTH" => method.radius { methods: &[Idw, RadiusMean] },
            "How far a station counts, as in 150km [default: no limit; 100mi for radius-mean]";
        "power" "P" => method.power { methods: &[Idw], limits: Some(POWER) },
            "The power of distance that a station's weight falls with";
        "smooth" "LENGTH" => method.smoothing { methods: &[Idw, RadiusMean, Quadrangle] },
            "Smooth the grid: auto, none, or the length of the waves to halve [default: auto for \
             idw, else none]";
        "lambda" "LAMBDA" => method.lambda { methods: &[Spline] },
            "The spline's stiffness: gcv, or a number (0 passes through every station)";
        "variogram" "MODEL" => method.variogram { methods: &[Kriging] },
            "Kriging's model: exponential, spherical, gaussian or matern, and any of its numbers, as \
             in spherical,nugget=0.05,sill=0.6,range=900m,azimuth=22,ratio=6; the rest are estimated";
        "barriers" "FILE" => method.barriers { paths: Paths::File },
            "Lines or polygon edges that influence does not cross, such as a fault; for idw, spline, \
             radius-mean and nearest";
        "by-region" "BOOL" => method.by_region { repeats: Switch }, "Fit each region on its own";
        "regional-error" "KIND" => method.regional_error,
            "The error stated for a method that has none of its own: MPRESS, or that against the \
             true skew under kriging's model";
    }
}

fn model() -> Vec<Definition> {
    options! { Some("Regions and covariates");
        "regions" "FILE" => model.regions { paths: Paths::File },
            "Polygons that give the regions, in place of a `region` column";
        "regions-column" "NAME" => model.regions_column,
            "The field of --regions that names them [default: region, name, or the first]";
        "regions-layer" "NAME" => model.regions_layer { affects: Presentation },
            "The layer of --regions, if it has several";
        "regions-where" "FIELD=VALUE" => model.regions_where { repeats: Add },
            "Take only these features of --regions; may be repeated";
        "transform" "KIND" => model.transform,
            "Grid the logarithms of --value-column, and map their antilogarithms";
        "log-offset" "VALUE" => model.log_offset { limits: Some(FINITE) },
            "Add this before taking logarithms, and take it off after, so that zeros can be mapped";
        "bounds" "MIN,MAX" => model.bounds,
            "Hold the estimates of --value-column within these, as in 0,100 or 0,none";
        "covariates" "TERMS" => model.covariates { repeats: List },
            "Columns to regress on: NAME, log(NAME), sqrt(NAME), smooth(NAME) or NAME=VALUE; a \
             study searches them for the best subset";
        "covariate-raster" "NAME=RASTER" => model.covariate_rasters { repeats: Add, paths: Paths::AfterName },
            "A covariate's raster, without which a regression on it cannot be drawn; may be \
             repeated";
        "correlation" "A,B,C" => model.correlation,
            "Correlation of floods D miles apart, tanh(a + exp(b + c D)) [default: fitted to the \
             peaks]";
        "redundant" "RULE" => model.redundant,
            "Gauges with nested, alike basins: drop them from bgls alone (auto), from every \
             method, or from none";
    }
}

fn grid() -> Vec<Definition> {
    options! { Some("Grid");
        "crs" "CRS" => grid.crs,
            "The grid's coordinate system, as in EPSG:5070 [default: the stations']";
        "cell" "LENGTH" => grid.cell,
            "The cell's side: 5km, 500m, 2mi, 0.1deg or 12min [default: about 500 along the longer \
             side]";
        "extent" "XMIN,YMIN,XMAX,YMAX" => grid.extent,
            "The grid's edges in its own coordinates; they grow to whole cells [default: the \
             boundary's, or the stations']";
        "like" "RASTER" => grid.like { paths: Paths::File },
            "Take the system, extent and cells of this raster";
        "mask" "RULE" => grid.mask,
            "Leave no value outside the stations' `hull`, or farther from them than a length such \
             as 80km";
    }
}

fn exceedance() -> Vec<Definition> {
    options! { Some("Output");
        "exceed" "VALUE" => output.exceed { limits: Some(FINITE) },
            "Also write exceedance.tif: the chance that the true value is above this";
    }
}

fn output() -> Vec<Definition> {
    options! { Some("Output");
        "out" "DIR" => output.folder { paths: Paths::Folder, affects: Running },
            "The folder to write; an earlier map there is replaced, and your own files are left \
             alone";
        "boundary" "FILE|NAME" => output.boundary { paths: Paths::UnlessAreaName, affects: Presentation },
            "Polygons, a state or a country to clip the outputs to; stations outside still count";
        "boundary-layer" "NAME" => output.boundary_layer { affects: Presentation },
            "The layer of --boundary, if it has several";
        "boundary-where" "FIELD=VALUE" => output.boundary_where { repeats: Add, affects: Presentation },
            "Take only these features of --boundary; may be repeated";
        "interval" "STEP" => output.interval { limits: Some(POSITIVE), affects: Style },
            "The step between isolines [default: 0.1 for skew, else round levels]";
        "levels" "A,B,C" => output.levels { repeats: List, limits: Some(FINITE), affects: Style },
            "The isolines' levels";
        "outputs" "KINDS" => output.kinds { repeats: List, affects: Presentation },
            "What to write [default: all]";
        "format" "FORMAT" => output.format { affects: Presentation },
            "GeoJSON files on WGS 84, or one GeoPackage in the grid's coordinate system";
        "title" "TEXT" => output.title { affects: Style },
            "The heading of the picture, the report and the print layout";
    }
}

fn figure() -> Vec<Definition> {
    options! { Some("Figure");
        "style" "KIND" => figure.style { affects: Style },
            "Coloured bands, or lines alone in black on white";
        "export" "FORMATS" => figure.exports { repeats: List, affects: Style },
            "Also write the lines and bands as Shapefile, KMZ or DXF";
        "basemap" "KIND" => figure.basemap { affects: Style },
            "Coasts, lakes, rivers, borders and their names, from Natural Earth";
        "overlay" "FILE" => figure.overlays { repeats: Add, paths: Paths::File, affects: Style },
            "A GIS file to draw for reference; may be repeated";
        "palette" "NAME" => figure.palette { affects: Style },
            "The colours [default: blue-red for skews and values of both signs, else yellow-blue]";
        "page" "PAPER" => figure.page { affects: Style },
            "The paper: a4, letter, a3 or tabloid, turned to fit the map; or a width and a height, \
             as in 180x120mm or 7x9in";
        "dpi" "N" => figure.dpi { limits: Some(DPI), affects: Style },
            "The resolution of map.png [default: 200]";
        "scale-unit" "UNIT" => figure.scale_unit { affects: Style },
            "The unit of distances and areas in the picture and the report";
        "value-name" "TEXT" => figure.value_name { affects: Style },
            "What the mapped value is called, as in Rainfall";
        "value-unit" "TEXT" => figure.value_unit { affects: Style }, "Its unit, as in mm";
    }
}

fn station_ids() -> Vec<Definition> {
    options! { Some("Figure");
        "station-ids" "BOOL" => figure.station_ids { repeats: Switch, affects: Style },
            "Write each station's id beside it";
    }
}

/// The entries of the `[figure]` table.
pub(super) fn details() -> Vec<Definition> {
    let mut details = options! { None;
        "subtitle" "TEXT" => figure.details.subtitle, "your own, in place of the method and its error";
        "credit" "TEXT" => figure.details.credit, "your own, in place of the data's names and skewmap's";
        "colours" "COLOURS" => figure.details.colours { repeats: List },
            "your own, from low to high, as in #2166ac,white,#b2182b";
        "reverse-colours" "BOOL" => figure.details.reverse_colours { repeats: Switch },
            "true to run the colours the other way";
        "names" "KINDS" => figure.details.names { repeats: List, respell: no_names },
            "any of countries, states, lakes, rivers and towns; or none";
        "station-values" "BOOL" => figure.details.station_values { repeats: Switch },
            "true to write each station's value beside it";
        "index-every" "N" => figure.details.index_every { limits: Some(INDEX_EVERY) },
            "every so many isolines, one is heavier; 0 for none [default: 5]";
        "hachures" "BOOL" => figure.details.hachures, "true or false [default: true with --style lines]";
        "north-arrow" "BOOL" => figure.details.north_arrow, "false to leave it out";
        "ticks" "KIND" => figure.details.ticks, "degrees, or grid for the grid's own units";
        "overlays" "NAME.KEY=VALUE" => figure.details.overlays { repeats: Add },
            "an overlay's colour, width, line, label or legend, as in overlays.roads.label=NAME";
    };
    for detail in &mut details {
        detail.is_detail = true;
        detail.affects = Style;
    }
    details
}

/// An empty list would otherwise be taken for none given, and so for all.
fn no_names(text: &str) -> Option<String> {
    matches!(text, "" | "false").then(|| "none".into())
}

fn draw() -> Vec<Definition> {
    let mut options = options! { None;
        "inputs" "DIR" => output.folder { paths: Paths::Folder },
            "A folder made by `map`, `study` or `contour`";
        "outputs" "KINDS" => output.kinds { repeats: List },
            "Add a picture, a project or a report to those that the folder has";
        "isolines" "FILE" => draw.isolines { paths: Paths::File, affects: Style },
            "Lines that were edited by hand, with a field `level`, to draw in place of the folder's";
        "reset" "NAMES" => draw.reset { repeats: List },
            "Forget the folder's values of these options, as in title,overlay; or of `all`";
    };
    options.extend(output().into_iter().filter(|option| option.affects == Style));
    options
}

fn study() -> Vec<Definition> {
    options! { None;
        "reference" "SKEW" => study.reference { paths: Paths::UnlessSkew },
            "A published skew to score beside the methods: a number, a name from `skewmap skews`, a \
             raster, polygons or isolines";
        "adopt" "RULE" => study.adopt,
            "What is mapped: `model` unless another method is clearly better; `lowest`, Bulletin \
             17B's least MPRESS; or a candidate's name";
        "floods" "BOOL" => study.floods { repeats: Switch, affects: Presentation },
            "Also model the size of floods, on area and any --covariates, so that `apply` gives them \
             at ungauged sites";
        "flood-method" "METHOD" => study.flood_method { affects: Presentation },
            "What gives those floods: kriging; one equation by ols, wls or gls; equations by regions; \
             or a region of influence";
        "flood-area" "AREA" => study.flood_area { affects: Presentation },
            "The basin whose 100-year flood is mapped, as in 100km2 [default: a power of ten near the \
             median gauge's]";
        "seed" "N" => study.seed, "Seed of the random splits of stations and years";
    }
}

fn contour() -> Vec<Definition> {
    options! { None;
        "inputs" "RASTER" => inputs { paths: Paths::File },
            "A local raster: GeoTIFF, ASCII grid, netCDF, VRT and others";
        "band" "N" => contour.band, "The band to trace [default: 1]";
        "nodata" "VALUE" => contour.nodata, "A value that means \"none\", beside the raster's own";
        "input-crs" "CRS" => input.reading.crs,
            "The raster's coordinate system, if it has none or a wrong one";
        "crs" "CRS" => grid.crs,
            "The coordinate system of the picture, the project and a GeoPackage [default: the \
             raster's]";
        "smooth" "LENGTH" => contour.smoothing,
            "Smooth the raster first: none, auto for four cells, or the length of the waves to halve";
        "min-ring" "LENGTH" => contour.min_ring,
            "Drop closed lines that are less than this across, as in 500m";
        "round" "BOOL" => contour.round { repeats: Switch },
            "Round the lines of a coarse raster; they never cross";
    }
}

fn apply() -> Vec<Definition> {
    options! { None;
        "map" "DIR" => apply.map { paths: Paths::Folder }, "A map folder made by `map` or `study`";
        "regional-skew" "SKEW" => apply.regional_skew { paths: Paths::UnlessSkew },
            "In place of --map: a number, a name from `skewmap skews`, a raster, or polygons or \
             isolines with a field skew or level";
        "regional-mse" "MSE" => apply.regional_mse { limits: Some(NOT_NEGATIVE) },
            "The regional skew's mean square error, used as it is [default: the map's or the study's]";
        "skew-option" "SKEW" => apply.skew_option,
            "Which skew the floods use [default: a specification's, or weighted; station without a \
             regional skew]";
        "season" "MONTHS" => apply.season,
            "Fit the floods of these months and those of the rest apart, and combine them, as in apr-jul";
        "point" "LON,LAT" => apply.points { repeats: Add }, "Add an ungauged site; may be repeated";
        "area" "AREA" => apply.areas { repeats: Add },
            "The drainage area of a --point, as in 120km2 or 45mi2; give one for each";
        "return-periods" "YEARS" => apply.return_periods { repeats: List, limits: Some(RETURN_PERIOD) },
            "The floods to compute [default: 2,5,10,20,25,50,100,200,500,1000]";
        "confidence" "LEVEL" => apply.confidence { limits: Some(CONFIDENCE) },
            "The two-sided level of the floods' confidence limits [default: a specification's, or \
             0.9]";
        "report" "FILE" => apply.report { paths: Paths::File, affects: Running },
            "Also write an HTML page with each site's whole analysis";
        "psf" "FILE" => apply.psf { paths: Paths::File, affects: Running },
            "Also write a PeakFQ specification that repeats this analysis, and its peaks beside \
             it";
    }
}

fn skews() -> Vec<Definition> {
    options! { None;
        "state" "STATES" => skews.states { repeats: List }, "Those of these US states, as in VT or VA,WV";
        "point" "LON,LAT" => skews.points { repeats: Add }, "Those of a site's state; may be repeated";
    }
}

fn terrain() -> Vec<Definition> {
    options! { Some("Terrain");
        "dem" "FILE" => basins.dem { repeats: Add, paths: Paths::File },
            "Elevations or flow directions to find each site's basin in: a raster, or a folder of \
             tiles; may be repeated";
        "elevation-unit" "UNIT" => basins.elevation_unit,
            "The unit of the elevations [default: the raster's own, or else that of its coordinates]";
        "snap" "LENGTH" => basins.snap,
            "How far a site may be moved onto its stream [default: 500m with a listed area and 200m \
             without, or three cells]";
    }
}

fn basins() -> Vec<Definition> {
    options! { None;
        "point" "LON,LAT" => basins.points { repeats: Add }, "Add a site; may be repeated";
        "out" "FILE" => basins.file { paths: Paths::File, affects: Running },
            "The file to write: a GeoPackage in the model's coordinate system, or GeoJSON";
    }
}

fn fetch() -> Vec<Definition> {
    options! { None;
        "state" "STATES" => fetch.states { repeats: List },
            "The gauges of these US states, as in MI or MI,WI";
        "bbox" "WEST,SOUTH,EAST,NORTH" => fetch.bbox, "The gauges within these degrees";
        "sites" "NUMBERS|FILE" => fetch.sites { repeats: List },
            "These gauges, as in 04119000,04121500, or those of a file with one to a line";
        "basins" "BOOL" => fetch.basins { repeats: Switch },
            "Also get each gauge's basin from NLDI, which allows a few hundred an hour";
        "daily" "BOOL" => fetch.daily { repeats: Switch },
            "Also get their daily mean flows, for --duration";
        "out" "DIR" => output.folder { paths: Paths::Folder, affects: Running },
            "The folder to write; an unfinished fetch there is resumed";
        "service" "URL" => fetch.service,
            "The OGC API to ask, with any key from the variable API_USGS_PAT; no other address is \
             then asked";
        "timeout" "SECONDS" => fetch.timeout_seconds { limits: Some(POSITIVE), affects: Running },
            "How long one request may take";
    }
}

fn running() -> Vec<Definition> {
    options! { Some("Running");
        "threads" "N" => threads { limits: Some(THREADS), affects: Running },
            "Threads to use; the results do not depend on it [default: all cores]";
    }
}
