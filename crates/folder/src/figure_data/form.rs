//! The form in which other crates' types are stored, for `#[serde(with = "form")]`.
//!
//! Each comes back exactly as it was, so that a folder draws the same bytes again.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use geo::{Coord, LineString, MultiPolygon, Polygon, Rect};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use skewmap_gis::Crs;
use skewmap_ground::{FarArea, OverlayLabel, Part, Polygons};
use skewmap_isolines::{Classes, Isoline, Raster, isoline};

type Restored<T> = Result<T, Box<dyn std::error::Error>>;

pub(crate) trait HasForm: Sized {
    type Form: Serialize + DeserializeOwned;

    fn form(&self) -> Self::Form;

    fn restore(form: Self::Form) -> Restored<Self>;
}

pub(crate) fn serialize<T: HasForm, S: Serializer>(value: &T, to: S) -> Result<S::Ok, S::Error> {
    value.form().serialize(to)
}

pub(crate) fn deserialize<'de, T: HasForm, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    T::restore(T::Form::deserialize(from)?).map_err(serde::de::Error::custom)
}

impl<T: HasForm> HasForm for Option<T> {
    type Form = Option<T::Form>;

    fn form(&self) -> Self::Form {
        self.as_ref().map(T::form)
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        form.map(T::restore).transpose()
    }
}

impl<T: HasForm> HasForm for Vec<T> {
    type Form = Vec<T::Form>;

    fn form(&self) -> Self::Form {
        self.iter().map(T::form).collect()
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        form.into_iter().map(T::restore).collect()
    }
}

impl HasForm for Coord {
    type Form = [f64; 2];

    fn form(&self) -> Self::Form {
        [self.x, self.y]
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        Ok(form.into())
    }
}

impl HasForm for Rect {
    type Form = [[f64; 2]; 2];

    fn form(&self) -> Self::Form {
        [self.min().form(), self.max().form()]
    }

    fn restore([low, high]: Self::Form) -> Restored<Self> {
        Ok(Self::new(low, high))
    }
}

impl HasForm for LineString {
    type Form = Vec<[f64; 2]>;

    fn form(&self) -> Self::Form {
        self.0.form()
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        Ok(form.into())
    }
}

/// As in GeoJSON: of each polygon, the shell and then the holes.
impl HasForm for MultiPolygon {
    type Form = Vec<Vec<Vec<[f64; 2]>>>;

    fn form(&self) -> Self::Form {
        let rings_of = |polygon: &Polygon| {
            [polygon.exterior()].into_iter().chain(polygon.interiors()).map(HasForm::form).collect()
        };
        self.iter().map(rings_of).collect()
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        let mut polygons = Vec::new();
        for rings in form {
            let mut rings = rings.into_iter().map(LineString::from);
            polygons
                .push(Polygon::new(rings.next().ok_or("a polygon has no ring")?, rings.collect()));
        }
        Ok(Self(polygons))
    }
}

impl HasForm for Isoline {
    type Form = (f64, Vec<[f64; 2]>);

    fn form(&self) -> Self::Form {
        (self.level, self.line.form())
    }

    fn restore((level, line): Self::Form) -> Restored<Self> {
        Ok(isoline(level, line.into()))
    }
}

impl HasForm for OverlayLabel {
    type Form = (String, [usize; 2], bool);

    fn form(&self) -> Self::Form {
        (self.text.clone(), [self.lines.start, self.lines.end], self.is_area)
    }

    fn restore((text, [start, end], is_area): Self::Form) -> Restored<Self> {
        Ok(Self { text, lines: start..end, is_area })
    }
}

impl HasForm for Classes {
    type Form = Vec<f64>;

    fn form(&self) -> Self::Form {
        self.edges().to_vec()
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        Ok(Self::between(form).ok_or("the bands' edges do not rise")?)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct CrsForm {
    code: Option<String>,
    wkt: String,
}

impl HasForm for Crs {
    type Form = CrsForm;

    fn form(&self) -> Self::Form {
        CrsForm { code: self.code().map(str::to_owned), wkt: self.wkt().to_owned() }
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        Ok(Self::from_parts(form.wkt, form.code)?)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct RasterForm {
    geotransform: [f64; 6],
    columns: usize,
    /// Little-endian floats: all their first bytes, then all their second ones, and so on, which
    /// deflates far better. Then in Base64.
    cells: String,
}

/// Far more than any raster that is stored, so that a damaged file cannot take all memory.
const MOST_RASTER_BYTES: usize = 64 << 20;

impl HasForm for Raster {
    type Form = RasterForm;

    fn form(&self) -> Self::Form {
        let mut bytes = Vec::with_capacity(4 * self.values().len());
        for place in 0..4 {
            bytes.extend(self.values().iter().map(|value| value.to_le_bytes()[place]));
        }
        let cells = BASE64.encode(miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 1));
        RasterForm { geotransform: self.geotransform(), columns: self.cols(), cells }
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        let deflated = BASE64.decode(form.cells)?;
        let bytes =
            miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&deflated, MOST_RASTER_BYTES)
                .map_err(|error| error.to_string())?;
        let count = bytes.len() / 4;
        let value =
            |cell| f32::from_le_bytes([0, 1, 2, 3].map(|place| bytes[place * count + cell]));
        Ok(Self::new((0..count).map(value).collect(), form.columns, form.geotransform)?)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PolygonsForm {
    crs: Option<CrsForm>,
    polygons: <MultiPolygon as HasForm>::Form,
}

impl HasForm for Polygons {
    type Form = PolygonsForm;

    fn form(&self) -> Self::Form {
        PolygonsForm { crs: self.crs.form(), polygons: self.polygons.form() }
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        Ok(Self { crs: HasForm::restore(form.crs)?, polygons: HasForm::restore(form.polygons)? })
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PartForm {
    raster: RasterForm,
    clip: Option<PolygonsForm>,
}

impl HasForm for Part<'static> {
    type Form = PartForm;

    fn form(&self) -> Self::Form {
        PartForm { raster: self.raster.form(), clip: self.clip.form() }
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        let raster = Cow::Owned(Raster::restore(form.raster)?);
        Ok(Self { raster, clip: HasForm::restore(form.clip)? })
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FarForm {
    km: f64,
    distances: RasterForm,
    values: RasterForm,
}

impl HasForm for FarArea {
    type Form = FarForm;

    fn form(&self) -> Self::Form {
        FarForm { km: self.km, distances: self.distances.form(), values: self.values.form() }
    }

    fn restore(form: Self::Form) -> Restored<Self> {
        Ok(Self {
            km: form.km,
            distances: Raster::restore(form.distances)?,
            values: Raster::restore(form.values)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_raster_comes_back_to_the_bit() {
        let values = vec![0.1, f32::NAN, -0.0, f32::MIN_POSITIVE, 3e38, -7.25];
        let raster = Raster::new(values, 3, [0.1, 1.0 / 3.0, 0.0, 5.0, 0.0, -1.0 / 3.0]).unwrap();
        let text = serde_json::to_string(&raster.form()).unwrap();
        let back = Raster::restore(serde_json::from_str(&text).unwrap()).unwrap();
        let bits =
            |raster: &Raster| Vec::from_iter(raster.values().iter().map(|cell| cell.to_bits()));
        assert_eq!(bits(&back), bits(&raster));
        assert_eq!((back.cols(), back.geotransform()), (3, raster.geotransform()));
    }
}
