//! Coordinate reference systems. Easting or longitude always comes first.

use gdal::spatial_ref::{AxisMappingStrategy, SpatialRef};

use crate::{Error, runtime};

/// A geographic system in degrees, or a projected one. Unlike GDAL's, it can cross threads.
#[derive(Debug, Clone, PartialEq)]
pub struct Crs {
    pub(crate) wkt: String,
    pub(crate) authority: Option<String>,
    name: String,
    /// None for a geographic system.
    km_per_unit: Option<f64>,
}

impl Crs {
    /// Longitude and latitude on WGS 84.
    pub fn wgs84() -> Result<Self, Error> {
        Self::parse("EPSG:4326")
    }

    /// Plain x and y with no place on Earth, taken as metres. Nothing is moved into it or out of it.
    pub fn plain() -> Self {
        Self { wkt: String::new(), authority: None, name: "none".into(), km_per_unit: Some(0.001) }
    }

    /// Whether it is [`Self::plain`].
    pub fn is_plain(&self) -> bool {
        self.wkt.is_empty()
    }

    /// As in "NAD83 / Conus Albers (EPSG:5070)".
    pub fn title(&self) -> String {
        match &self.authority {
            Some(code) => format!("{} ({code})", self.name),
            None => self.name.clone(),
        }
    }

    /// From `EPSG:5070`, a bare EPSG code, a PROJ string, WKT, or the path of a `.prj` file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let unknown = |cause: String| {
            Error::Crs(format!(
                "{text:?} is not a known coordinate system ({cause}); give a code such as EPSG:5070"
            ))
        };
        if text.starts_with("/vsi") {
            return Err(unknown("not a local file".into()));
        }
        let definition = if text.bytes().all(|digit| digit.is_ascii_digit()) {
            format!("EPSG:{text}")
        } else {
            text.to_owned()
        };
        Self::describe(
            &runtime::watched(|| SpatialRef::from_definition(&definition)).map_err(unknown)?,
        )
    }

    /// The system whose [`wkt`](Self::wkt) and [`code`](Self::code) these are.
    pub fn from_parts(wkt: String, code: Option<String>) -> Result<Self, Error> {
        if wkt.is_empty() {
            return Ok(Self::plain());
        }
        Ok(Self { authority: code, wkt: wkt.clone(), ..Self::parse(&wkt)? })
    }

    /// Its whole definition.
    pub fn wkt(&self) -> &str {
        &self.wkt
    }

    /// As in `EPSG:5070`.
    pub fn code(&self) -> Option<&str> {
        self.authority.as_deref()
    }

    pub(crate) fn describe(reference: &SpatialRef) -> Result<Self, Error> {
        let name = reference.name().unwrap_or_default();
        let in_degrees = reference.is_geographic()
            && (reference.angular_units() / 1f64.to_radians() - 1.0).abs() < 1e-6;
        if !(in_degrees || reference.is_projected()) {
            return Err(Error::Crs(format!(
                "the coordinate system {name:?} is neither projected nor in degrees; use one that is, such as EPSG:4326"
            )));
        }
        let wkt = reference
            .to_wkt()
            .or_else(|_| reference.to_projjson())
            .map_err(|cause| Error::Crs(cause.to_string()))?;
        let km_per_unit = (!in_degrees).then(|| reference.linear_units() / 1000.0);
        Ok(Self { wkt, authority: reference.authority().ok(), name, km_per_unit })
    }

    pub(crate) fn reference(&self) -> gdal::errors::Result<SpatialRef> {
        let by_code =
            self.authority.as_deref().and_then(|code| SpatialRef::from_definition(code).ok());
        let mut reference =
            match by_code.filter(|known| known.to_wkt().is_ok_and(|wkt| wkt == self.wkt)) {
                Some(known) => known,
                None => SpatialRef::from_definition(&self.wkt)?,
            };
        reference.set_axis_mapping_strategy(AxisMappingStrategy::TraditionalGisOrder);
        Ok(reference)
    }

    /// Degrees on its own datum.
    pub fn in_degrees(&self) -> Result<Self, Error> {
        Self::describe(&runtime::watched(|| self.reference()?.geog_cs()).map_err(Error::Crs)?)
    }

    /// The length of one unit; None for degrees.
    pub fn km_per_unit(&self) -> Option<f64> {
        self.km_per_unit
    }

    /// Whether it is in degrees.
    pub fn is_geographic(&self) -> bool {
        self.km_per_unit.is_none()
    }

    /// Its code, or else its name.
    pub fn label(&self) -> &str {
        self.authority.as_deref().unwrap_or(&self.name)
    }
}
