//! How inputs are read, and which stations count.

use std::path::PathBuf;

use skewmap_hydro::AtSite;
use skewmap_ingest::{AreaUnit, DateOrder, Decimal, Error, Layouts, Options, RepeatedYears, Role};
use skewmap_study::{Bias, Location, Weighting};

use super::record::RecordSettings;
use super::units::Area;

/// How each station's skew is computed, and which stations count.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct InputSettings {
    /// None for a specification's own method, or else Bulletin 17C.
    pub at_site: Option<AtSite>,
    /// The shortest record used. None for 25 years of peaks (10 in `apply`), and any in a table of skews.
    pub min_years: Option<u32>,
    /// The least record length that a skew must be worth.
    pub min_effective_years: Option<f64>,
    /// The correction of a skew's bias.
    pub bias: Bias,
    /// The rule for a station's weight.
    pub weighting: Weighting,
    /// Where a station lies.
    pub location: Location,
    /// Peaks to keep that their codes would leave out.
    pub keep: Vec<KeptPeaks>,
    /// The first water year used.
    pub first_year: Option<i32>,
    /// The last water year used.
    pub last_year: Option<i32>,
    /// The smallest basin used.
    pub min_area: Option<Area>,
    /// The largest basin used.
    pub max_area: Option<Area>,
    /// The ids of the only stations to analyse; empty for all.
    pub sites: Vec<String>,
    /// The ids of stations to leave out.
    pub exclude: Vec<String>,
    /// A file of more such ids, one to a line.
    pub exclude_file: Option<PathBuf>,
    /// Thresholds, history, extensions and durations.
    pub record: RecordSettings,
    /// What the files leave in doubt.
    pub reading: ReadingSettings,
    /// Columns that do not have the usual names.
    pub columns: ColumnNames,
}

impl Default for InputSettings {
    fn default() -> Self {
        Self {
            at_site: None,
            min_years: None,
            min_effective_years: None,
            bias: Bias::Tasker,
            weighting: Weighting::Variance,
            location: Location::Centroid,
            keep: Vec::new(),
            first_year: None,
            last_year: None,
            min_area: None,
            max_area: None,
            sites: Vec::new(),
            exclude: Vec::new(),
            exclude_file: None,
            record: RecordSettings::default(),
            reading: ReadingSettings::default(),
            columns: ColumnNames::default(),
        }
    }
}

/// A kind of peak that is left out unless it is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum KeptPeaks {
    /// USGS code 6.
    Regulated,
    /// Code C.
    Urban,
    /// Code 3.
    DamFailure,
}

/// What the files may leave in doubt. None is for skewmap to tell, or to ask.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadingSettings {
    /// A file that says what each row and column of the tables is, so that nothing is guessed.
    pub layout: Option<PathBuf>,
    /// The coordinate system of x and y columns, or of a layer or raster, as in `EPSG:5070`.
    pub crs: Option<String>,
    /// The unit of a bare `area` column.
    pub area_unit: Option<AreaUnit>,
    /// The month that water years start in; None for October.
    pub water_year_start: Option<u32>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The order of day and month.
    pub date_order: Option<DateOrder>,
    /// The encoding of text files, as in `windows-1251`.
    pub encoding: Option<String>,
    /// The only sheet of a workbook to read.
    pub sheet: Option<String>,
    /// The only layer of a GIS file to read.
    pub layer: Option<String>,
    /// What to do where a station has several peaks in many of its years; None to stop.
    pub repeated_years: Option<RepeatedYears>,
}

/// A column that the user can name.
pub(crate) struct NamedColumn {
    pub(crate) option: &'static str,
    pub(crate) help: &'static str,
    pub(crate) role: Role,
    pub(crate) get: fn(&ColumnNames) -> &Option<String>,
    pub(crate) get_mut: fn(&mut ColumnNames) -> &mut Option<String>,
}

macro_rules! column_names {
    ($($field:ident, $option:literal, $role:ident, $help:literal;)*) => {
        /// The headers of columns that do not have the usual names.
        #[derive(Debug, Clone, Default, PartialEq)]
        #[non_exhaustive]
        pub struct ColumnNames {
            $(#[doc = $help] pub $field: Option<String>,)*
        }

        pub(crate) const NAMED_COLUMNS: &[NamedColumn] = &[$(NamedColumn {
            option: $option,
            help: $help,
            role: Role::$role,
            get: |names| &names.$field,
            get_mut: |names| &mut names.$field,
        },)*];
    };
}

column_names! {
    value, "value-column", Value, "Map this column as it is, in place of the skew";
    weight, "weight-column", Weight, "Use this column as the weights";
    id, "id-column", Id, "The station's id";
    name, "name-column", Name, "Its name";
    region, "region-column", Region, "Its region";
    lon, "lon-column", Lon, "Its longitude";
    lat, "lat-column", Lat, "Its latitude";
    x, "x-column", X, "Its easting, in --input-crs";
    y, "y-column", Y, "Its northing, in --input-crs";
    centroid_lon, "centroid-lon-column", CentroidLon, "The longitude of its basin's centroid";
    centroid_lat, "centroid-lat-column", CentroidLat, "The latitude of its basin's centroid";
    area, "area-column", Area, "Its drainage area, in --area-unit";
    skew, "skew-column", Skew, "Its sample skew";
    unbiased_skew, "unbiased-skew-column", UnbiasedSkew, "Its skew with the bias already removed";
    years, "years-column", Years, "Its record length";
    effective_years, "effective-years-column", EffectiveYears, "The record length that its skew is worth";
    first_year, "first-year-column", FirstYear, "The first year of its record";
    last_year, "last-year-column", LastYear, "The last year of its record";
    used, "used-column", Used, "Whether it is used";
    year, "year-column", WaterYear, "A peak's water year";
    date, "date-column", Date, "A peak's date";
    peak, "peak-column", Peak, "A peak's discharge";
    codes, "codes-column", Codes, "A peak's USGS codes";
    cause, "cause-column", Cause, "A flood's cause, such as rain or snowmelt; `apply` fits each, and combines them";
}

impl InputSettings {
    /// `attributes` are further columns that must be kept.
    pub(crate) fn for_reading(&self, attributes: Vec<String>) -> Result<Options, Error> {
        let ReadingSettings {
            area_unit,
            water_year_start,
            decimal,
            date_order,
            encoding,
            sheet,
            ..
        } = self.reading.clone();
        let mut columns = Vec::new();
        for column in NAMED_COLUMNS {
            if let Some(name) = (column.get)(&self.columns) {
                columns.push((column.role, name.clone()));
            }
        }
        Ok(Options {
            layouts: self.reading.layout.as_deref().map(Layouts::read).transpose()?,
            columns,
            attributes,
            skips_other_columns: false,
            decimal,
            date_order,
            encoding,
            sheet,
            area_unit,
            water_year_start,
            repeated_years: self.reading.repeated_years.unwrap_or_default(),
            duration_days: self.record.durations.first().map(|days| days.0),
            season: None,
        })
    }
}
