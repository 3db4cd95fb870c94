//! What a figure is of, and the words that all its forms share.

use skewmap_folder::{FigureData, StoredFloods, StoredMap, StoredSideMap};
use skewmap_gis::Crs;
use skewmap_ground::{Traced, Tracing};
use skewmap_isolines::{Classes, Finish};
use skewmap_text::{counted, length_text, short};

use crate::{FigureStyle, stated_error};

/// A folder's stored content, with the style to draw it in.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// The summary; None for the contours of a raster.
    pub map: Option<&'a StoredMap>,
    /// The rest.
    pub data: &'a FigureData,
    /// The folder's own lines and bands, where the data have no cells to trace.
    pub traced: Option<&'a Traced>,
    /// The release that made the map.
    pub version: &'a str,
    /// How it looks.
    pub style: &'a FigureStyle,
}

impl<'a> Subject<'a> {
    pub(crate) fn is_skew(&self) -> bool {
        self.map.is_some_and(StoredMap::is_skew)
    }

    /// None for plain x and y, and for stations without places.
    pub fn crs(&self) -> Option<&'a Crs> {
        self.data.ground.as_ref()?.crs.as_ref()
    }

    /// A study of floods, with its map.
    pub(crate) fn flood_map(&self) -> Option<(&'a StoredFloods, &'a StoredSideMap)> {
        self.map?.floods.as_ref().zip(self.data.floods.as_ref()?.map.as_ref())
    }

    fn is_of_logarithms(&self) -> bool {
        self.map.is_some_and(|map| map.value_scale().log_offset.is_some())
    }

    /// Lines and bands at these `classes`, in the map's coordinates.
    pub(crate) fn tracing(&self, classes: &'a Classes) -> Tracing<'a> {
        let surface = self.data.surface.as_ref();
        let finish = Finish {
            barriers: self.data.ground.as_ref().map_or(&[], |ground| &ground.barriers),
            least_ring: surface.map_or([0.0; 2], |surface| surface.least_ring),
            is_rounded: surface.is_some_and(|surface| surface.is_rounded),
        };
        Tracing {
            classes,
            crs: self.crs(),
            cells_crs: surface.and_then(|surface| surface.cells_crs.as_ref()),
            finish,
            within: None,
            in_lon_lat: false,
            lines: true,
            bands: true,
        }
    }

    /// What is mapped, for legends.
    pub(crate) fn quantity(&self) -> String {
        self.style.quantity(&self.data.value_name)
    }

    pub(crate) fn title(&self) -> String {
        self.style.title.clone().unwrap_or_else(|| self.quantity())
    }

    /// The method in a few words, with its distances in the style's unit.
    pub(crate) fn description(&self) -> String {
        let Some(map) = self.map else { return String::new() };
        let mut text = map.description.clone();
        for fit in &map.fits {
            let range = fit.field.as_ref().and_then(|field| field.range_km);
            for km in [fit.radius_km, fit.smoothing_km, range].into_iter().flatten() {
                let stored = format!(" {}", length_text(km, "km"));
                text = text.replace(&stored, &format!(" {}", self.style.distance(km)));
            }
        }
        text
    }

    /// The lines under the title. No style hides that the isolines were edited.
    pub(crate) fn subtitles(&self) -> Vec<String> {
        let mut lines = match &self.style.details.subtitle {
            Some(own) => own.lines().map(str::to_owned).take(6).collect(),
            None => self.usual_subtitles(),
        };
        lines.extend(self.edit_notice());
        lines
    }

    pub(crate) fn usual_subtitles(&self) -> Vec<String> {
        let Some(map) = self.map else { return Vec::new() };
        let stations = counted(map.stations_used, "station");
        let error = if map.is_skew() {
            stated_error::of_map(*self, map)
        } else {
            format!("each predicted from the others, {}", accuracy_text(map, self.style))
        };
        vec![self.description(), format!("{stations}; {error}")]
    }

    pub(crate) fn edit_notice(&self) -> Option<String> {
        let file = &self.data.edited_lines.as_ref()?.file.name;
        let rest = match (self.map.is_some(), self.style.is_lines()) {
            (true, false) => "; the colours and the errors are those of the computed map",
            (true, true) => "; the errors are those of the computed map",
            (false, false) => "; the colours are those of the raster",
            (false, true) => "",
        };
        Some(format!("The isolines were edited by hand ({file}){rest}"))
    }

    pub(crate) fn station_title(&self) -> &'static str {
        if self.is_skew() { "Station skew" } else { "Stations" }
    }

    /// What the values of the fit are, for axes.
    pub(crate) fn station_quantity(&self) -> String {
        if self.is_of_logarithms() {
            format!("Log of {}", self.quantity())
        } else if self.is_skew() {
            "Station skew, as mapped".to_owned()
        } else {
            self.quantity()
        }
    }

    pub(crate) fn error_quantity(&self) -> String {
        match &self.style.value_unit {
            _ if self.is_of_logarithms() => "Mean square error of the logarithm".into(),
            Some(unit) => format!("Mean square error ({unit})²"),
            None => "Mean square error".into(),
        }
    }

    /// Whether the error differs from place to place, and not just from region to region.
    pub(crate) fn has_error_map(&self) -> bool {
        self.map.is_some_and(|map| {
            !map.is_by_region()
                || map.fits.iter().any(|fit| stated_error::varies_within(*self, map, fit))
        })
    }

    /// The value of a region, or with None of the whole map, if it is flat there.
    pub(crate) fn flat_value(&self, region: Option<&str>) -> Option<f64> {
        let fit = self.map?.fits.iter().find(|fit| fit.region.as_deref() == region)?;
        Some(self.map?.value_scale().to_value(fit.mean?))
    }

    /// All the values of a map that has only one for each fit; else none.
    pub(crate) fn flat_values(&self) -> Vec<f64> {
        let fits = self.map.into_iter().flat_map(|map| &map.fits);
        let values = fits.map(|fit| Some(self.map?.value_scale().to_value(fit.mean?)));
        values.collect::<Option<_>>().unwrap_or_default()
    }

    /// A candidate's or a method's name in words.
    pub(crate) fn title_of(&self, name: &'a str) -> &'a str {
        self.data.findings.words.titles.get(name).map_or(name, String::as_str)
    }
}

/// A figure for people, or "n/a".
pub(crate) fn known(value: Option<f64>) -> String {
    short(value.unwrap_or(f64::NAN))
}

/// Release 0.1.0 stored MPRESS alone, which is its square.
pub(crate) fn rmse_of(map: &StoredMap) -> f64 {
    map.rmse.or(map.mpress.map(f64::sqrt)).unwrap_or(f64::NAN)
}

/// As in "RMSE 5.2 and bias -0.1, in mm".
pub fn accuracy_text(map: &StoredMap, style: &FigureStyle) -> String {
    let rmse = rmse_of(map);
    let decimals = (2.0 - rmse.log10().floor()).clamp(0.0, 9.0) as usize;
    let bias = match map.bias {
        None => String::new(),
        // What rounds to nothing has no sign.
        Some(bias) if bias.abs() < 0.5 / 10f64.powi(decimals as i32) => {
            format!(" and bias {:.decimals$}", 0.0)
        }
        Some(bias) => format!(" and bias {bias:+.decimals$}"),
    };
    let unit = style.value_unit.as_ref().map_or(String::new(), |unit| format!(", in {unit}"));
    format!("RMSE {rmse:.decimals$}{bias}{unit}")
}
