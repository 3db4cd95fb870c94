//! The options that say how inputs are read and which stations count.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use skewmap_hydro::{AtSite, Codes};
use skewmap_ingest::{AreaUnit, DateOrder, Decimal, Role};
use skewmap_study::{Bias, Weighting};

use super::values::{self, choice};

#[derive(Debug, Args)]
#[command(next_help_heading = "Stations")]
pub(crate) struct InputOptions {
    /// Station tables, peak files, PeakFQ files, GIS layers, or folders of them
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath, help_heading = None::<&str>)]
    pub(crate) inputs: Vec<PathBuf>,
    /// How a skew is computed from peaks [default: b17c, or a specification's Analyze]
    #[arg(long, value_name = "METHOD", value_parser = choice([("b17c", AtSite::B17c), ("b17b", AtSite::B17b), ("moments", AtSite::Moments)]))]
    pub(crate) at_site: Option<AtSite>,
    /// Leave out shorter records [default: 25 for peaks, 10 in apply; none for a table of skews]
    #[arg(long, value_name = "N")]
    pub(crate) min_years: Option<u32>,
    /// Bias correction of a skew from N years: 1 + 6/N, 1 + 8.5/N, or none
    #[arg(long, value_name = "RULE", default_value = "tasker", value_parser = choice([("tasker", Bias::Tasker), ("hardison", Bias::Hardison), ("none", Bias::None)]))]
    pub(crate) bias: Bias,
    /// A station's weight: 1 over its skew's variance, its years over the mean, or equal
    #[arg(long, value_name = "RULE", default_value = "variance", value_parser = choice([("variance", Weighting::Variance), ("years", Weighting::Years), ("equal", Weighting::Equal)]))]
    pub(crate) weighting: Weighting,
    /// Where a station lies: at its basin's centroid if that is known, or at the gauge
    #[arg(long, value_name = "PLACE", default_value = "centroid", value_parser = choice([("centroid", Location::Centroid), ("gauge", Location::Gauge)]))]
    pub(crate) location: Location,
    /// Keep peaks that their codes would leave out
    #[arg(long, value_name = "KINDS", value_delimiter = ',', value_parser = choice([("regulated", Codes::REGULATED), ("urban", Codes::URBAN), ("dam-failure", Codes::DAM_FAILURE)]))]
    pub(crate) keep: Vec<Codes>,
    /// Leave out peaks before this water year
    #[arg(long, value_name = "YEAR")]
    pub(crate) first_year: Option<i32>,
    /// Leave out peaks after this water year
    #[arg(long, value_name = "YEAR")]
    pub(crate) last_year: Option<i32>,
    /// Leave out smaller basins, as in 5km2 or 2mi2
    #[arg(long, value_name = "AREA", value_parser = values::area_km2)]
    pub(crate) min_area: Option<f64>,
    /// Leave out larger basins, as in 5000km2 or 2000mi2
    #[arg(long, value_name = "AREA", value_parser = values::area_km2)]
    pub(crate) max_area: Option<f64>,
    /// Leave out these stations
    #[arg(long, value_name = "IDS", value_delimiter = ',')]
    pub(crate) exclude: Vec<String>,
    /// Leave out the stations in this file, an id to a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub(crate) exclude_file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: ReadingOptions,
    #[command(flatten)]
    pub(crate) columns: ColumnOptions,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Location {
    Centroid,
    Gauge,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadingOptions {
    /// The coordinate system of x and y columns, or of a layer that has none, as in EPSG:5070
    #[arg(long, value_name = "CRS")]
    pub(crate) input_crs: Option<String>,
    /// The unit of a bare `area` column
    #[arg(long, value_name = "UNIT", value_parser = choice([("km2", AreaUnit::Km2), ("mi2", AreaUnit::Mi2)]))]
    area_unit: Option<AreaUnit>,
    /// The month that water years start in, for peaks that have only a date [default: 10]
    #[arg(long, value_name = "MONTH", value_parser = values::month)]
    water_year_start: Option<u32>,
    /// The decimal mark, where a table leaves it in doubt
    #[arg(long, value_name = "MARK", value_parser = choice([("point", Decimal::Point), ("comma", Decimal::Comma)]))]
    decimal: Option<Decimal>,
    /// The order of day and month, where a table leaves it in doubt
    #[arg(long, value_name = "ORDER", value_parser = choice([("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)]))]
    date_order: Option<DateOrder>,
    /// The encoding of text files, as in windows-1251 [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The only sheet of a workbook to read [default: all that hold a table]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The only layer of a GIS file to read [default: all of points or basins]
    #[arg(long, value_name = "NAME")]
    pub(crate) layer: Option<String>,
}

macro_rules! column_options {
    ($($(#[doc = $help:literal])* $field:ident: $role:ident,)*) => {
        #[derive(Debug, Args)]
        #[command(next_help_heading = "Columns (the usual names need no option)")]
        pub(crate) struct ColumnOptions {
            $($(#[doc = $help])* #[arg(long, value_name = "NAME")] pub(crate) $field: Option<String>,)*
        }

        impl ColumnOptions {
            fn named(&self) -> Vec<(Role, String)> {
                [$((Role::$role, &self.$field),)*].into_iter().filter_map(|(role, name)| Some((role, name.clone()?))).collect()
            }
        }
    };
}

column_options! {
    /// Map this column as it is, in place of the skew
    value_column: Value,
    /// Use this column as the weights
    weight_column: Weight,
    /// The station's id
    id_column: Id,
    /// Its name
    name_column: Name,
    /// Its region
    region_column: Region,
    /// Its longitude
    lon_column: Lon,
    /// Its latitude
    lat_column: Lat,
    /// Its easting, in --input-crs
    x_column: X,
    /// Its northing, in --input-crs
    y_column: Y,
    /// The longitude of its basin's centroid
    centroid_lon_column: CentroidLon,
    /// The latitude of its basin's centroid
    centroid_lat_column: CentroidLat,
    /// Its drainage area, in --area-unit
    area_column: Area,
    /// Its sample skew
    skew_column: Skew,
    /// Its skew with the bias already removed
    unbiased_skew_column: UnbiasedSkew,
    /// Its record length
    years_column: Years,
    /// The record length that its skew is worth
    effective_years_column: EffectiveYears,
    /// The first year of its record
    first_year_column: FirstYear,
    /// The last year of its record
    last_year_column: LastYear,
    /// Whether it is used
    used_column: Used,
    /// A peak's water year
    year_column: WaterYear,
    /// A peak's date
    date_column: Date,
    /// A peak's discharge
    peak_column: Peak,
    /// A peak's USGS codes
    codes_column: Codes,
}

impl InputOptions {
    /// `attributes` are further columns that must be kept.
    pub(crate) fn for_reading(&self, attributes: Vec<String>) -> skewmap_ingest::Options {
        let ReadingOptions { area_unit, water_year_start, decimal, date_order, .. } = self.reading;
        let (encoding, sheet) = (self.reading.encoding.clone(), self.reading.sheet.clone());
        skewmap_ingest::Options {
            columns: self.columns.named(),
            attributes,
            decimal,
            date_order,
            encoding,
            sheet,
            area_unit,
            water_year_start,
        }
    }
}
