//! The service's features as gauges and peaks.

use serde_json::Value;
use skewmap_hydro::KM2_PER_MI2;

/// The parameter code of discharge in ft³/s. The same collection holds gauge heights too.
pub(crate) const DISCHARGE: &str = "00060";

/// A monitoring location.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct FetchedGauge {
    /// With its agency, as in `USGS-04119000`.
    pub id: String,
    /// Its name.
    pub name: String,
    /// Its longitude and latitude.
    pub place: Option<(f64, f64)>,
    /// Its drainage area.
    pub area_mi2: Option<f64>,
    /// The code of its hydrologic unit.
    pub hydrologic_unit: String,
    /// The part of its drainage area that gives it flow.
    pub contributing_area_mi2: Option<f64>,
    /// A code such as `ST`, for a stream.
    pub(crate) site_type: String,
}

/// One annual peak discharge.
#[derive(Debug, Clone, PartialEq)]
pub struct FetchedPeak {
    /// Its gauge's id.
    pub id: String,
    /// Its water year.
    pub water_year: Option<i32>,
    /// As the service gives it.
    pub date: String,
    /// The discharge.
    pub cfs: Option<f64>,
    /// Words such as `REGULATED`, joined by commas.
    pub qualifiers: String,
    /// The year since which it is the highest, as the service gives it.
    pub highest_since: String,
    /// Its gauge's longitude and latitude.
    pub(crate) place: Option<(f64, f64)>,
}

impl FetchedGauge {
    /// Its id in the tables.
    pub fn plain_id(&self) -> &str {
        plain(&self.id)
    }

    /// Its drainage area.
    pub fn listed_km2(&self) -> Option<f64> {
        self.area_mi2.map(|mi2| mi2 * KM2_PER_MI2)
    }

    pub(crate) fn of(feature: &Value) -> Result<Self, String> {
        let properties = &feature["properties"];
        let ids = [&properties["monitoring_location_id"], &properties["id"], &feature["id"]];
        let id = ids.into_iter().find_map(id_of);
        Ok(Self {
            id: id.ok_or("a site has no usable id")?,
            name: text(&properties["monitoring_location_name"]),
            place: place(feature),
            area_mi2: number(&properties["drainage_area"])?.filter(|&area| area > 0.0),
            hydrologic_unit: text(&properties["hydrologic_unit_code"]),
            contributing_area_mi2: number(&properties["contributing_drainage_area"])?,
            site_type: text(&properties["site_type_code"]),
        })
    }
}

impl FetchedPeak {
    /// None for a peak of something else than discharge.
    pub(crate) fn of(feature: &Value) -> Result<Option<Self>, String> {
        let properties = &feature["properties"];
        if properties["parameter_code"] != DISCHARGE {
            return Ok(None);
        }
        Ok(Some(Self {
            id: id_of(&properties["monitoring_location_id"]).ok_or("a peak names no site")?,
            water_year: number(&properties["water_year"])?.map(|year| year as i32),
            date: text(&properties["time"]),
            cfs: number(&properties["value"])?,
            qualifiers: text(&properties["qualifier"]),
            highest_since: text(&properties["peak_since"]),
            place: place(feature),
        }))
    }
}

/// Other USGS files have the number alone.
pub(crate) fn plain(id: &str) -> &str {
    id.strip_prefix("USGS-").unwrap_or(id)
}

/// The service's own id stands, whatever it holds: one odd site must not stop a state.
pub(crate) fn id_of(value: &Value) -> Option<String> {
    let id = value.as_str()?.trim();
    crate::site_id(id).or((!id.is_empty()).then(|| id.to_owned()))
}

pub(crate) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// The service writes some numbers as text, to keep their digits.
pub(crate) fn number(value: &Value) -> Result<Option<f64>, String> {
    match text(value).trim() {
        "" => Ok(None),
        digits => digits
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .map(Some)
            .ok_or(format!("{digits:.40?} is not a number")),
    }
}

fn place(feature: &Value) -> Option<(f64, f64)> {
    let coordinates = &feature["geometry"]["coordinates"];
    coordinates[0].as_f64().zip(coordinates[1].as_f64())
}
