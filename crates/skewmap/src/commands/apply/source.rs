//! Where the regional skew and its error come from.

use std::path::Path;

use geo::{BoundingRect, Coord, MultiPolygon};
use serde_json::Value;
use skewmap_gis::{Raster, RasterOptions};
use skewmap_hydro::{AtSite, RegionalSkew};
use skewmap_isolines::Domain;

use crate::FORMAT_VERSION;
use crate::cli::ApplyArgs;
use crate::failure::{Failure, Result};
use crate::gauges::{Gauge, Gauges};
use crate::log::Log;
use crate::terms::Term;

/// The standard error of Bulletin 17B's national map, which PeakFQ takes when none is given.
const NATIONAL_STANDARD_ERROR: f64 = 0.55;

/// A regional skew, or why a site has none.
pub(super) type Lookup = std::result::Result<RegionalSkew, String>;

enum Skew {
    Constant(f64),
    Raster(Box<Raster>),
    /// The `fits` of a folder that has no surface.
    Equations(Vec<Value>),
    /// Each station's own `GenSkew`.
    Specified,
}

pub(super) struct Source {
    skew: Skew,
    /// It goes before the raster.
    mse: Option<f64>,
    mse_raster: Option<Raster>,
    /// The error is a map's own, not one that the user gave.
    pub(super) is_computed: bool,
}

/// A map folder's summary, of a version that can be read.
pub(super) fn read_summary(folder: &Path) -> Result<Value> {
    let _ = crate::folder::move_into_place(folder);
    let path = folder.join("summary.json");
    let remedy = "give --map a folder made by `skewmap map` or `skewmap study`, or a raster with --regional-skew";
    let text = std::fs::read(&path)
        .map_err(|cause| Failure::in_file(&path, format!("cannot be read ({cause}); {remedy}")))?;
    let summary: Value = serde_json::from_slice(&text).map_err(|cause| {
        Failure::in_file(&path, format!("it is damaged ({cause}); make the map again"))
    })?;
    match summary["format_version"].as_i64() {
        Some(version) if version > FORMAT_VERSION => Err(Failure::in_file(
            &path,
            format!("format version {version} is newer than this skewmap reads; upgrade it"),
        )),
        Some(_) if summary["method"].is_string() => Ok(summary),
        _ => Err(Failure::in_file(&path, format!("this is not the summary of a map; {remedy}"))),
    }
}

/// The equations of a summary: a region's name or null, and each term with its coefficient.
pub(super) fn equations(
    fits: &[Value],
) -> impl Iterator<Item = (&Value, Vec<(Option<Term>, f64)>)> {
    fits.iter().filter_map(|fit| {
        let term = |(i, term): (usize, &Value)| {
            Some((
                (i > 0).then_some(term["term"].as_str()?).map(Term::parse),
                term["value"].as_f64()?,
            ))
        };
        let regression =
            || fit["regression"]["coefficients"].as_array()?.iter().enumerate().map(term).collect();
        Some((
            &fit["region"],
            fit["mean"].as_f64().map(|mean| vec![(None, mean)]).or_else(regression)?,
        ))
    })
}

impl Source {
    /// `places` are all that it will be asked about.
    pub(super) fn open(
        args: &ApplyArgs,
        summary: Option<Value>,
        places: &[Coord],
        log: &Log,
    ) -> Result<Self> {
        let read = |path: &Path| {
            Raster::read(path, RasterOptions { around: Some(places), ..RasterOptions::default() })
        };
        let mut source = Self {
            skew: Skew::Specified,
            mse: args.regional_mse,
            mse_raster: None,
            is_computed: false,
        };
        if let Some(given) = &args.regional_skew {
            args.regional_mse.ok_or_else(|| Failure::usage("--regional-skew needs --regional-mse, the square of its standard error (0.302 for Bulletin 17B's map)"))?;
            source.skew = match given
                .to_str()
                .and_then(|text| text.replace('−', "-").parse::<f64>().ok())
            {
                Some(skew) if skew.abs() <= 9.0 => Skew::Constant(skew),
                Some(skew) => {
                    return Err(Failure::usage(format!(
                        "--regional-skew {skew} is not a skew; give one from -9 to 9, or a raster"
                    )));
                }
                None => Skew::Raster(Box::new(read(given)?)),
            };
        }
        let Some((folder, summary)) = args.map.as_deref().zip(summary) else { return Ok(source) };
        if let Some(column) = summary["value_column"].as_str() {
            log.warn(format!(
                "this is a map of the column {column:?}, which is taken to be a skew"
            ));
        }
        let has = |name: &str| {
            summary["files"].as_array().is_some_and(|files| files.iter().any(|file| file == name))
        };
        let fits = summary["fits"].as_array().cloned().unwrap_or_default();
        source.skew = match has("skew.tif") {
            true => Skew::Raster(Box::new(read(&folder.join("skew.tif"))?)),
            false if equations(&fits).count() == fits.len() => Skew::Equations(fits),
            false => {
                return Err(Failure::in_file(
                    folder,
                    "the folder has no skew.tif; make it again with raster among --outputs, and a raster of each covariate",
                ));
            }
        };
        if source.mse.is_none() {
            source.is_computed = true;
            source.mse_raster =
                has("mse.tif").then(|| read(&folder.join("mse.tif"))).transpose()?;
            source.mse = summary["regional_mse"].as_f64().filter(|_| source.mse_raster.is_none());
        }
        Ok(source)
    }

    pub(super) fn is_specified(&self) -> bool {
        matches!(self.skew, Skew::Specified)
    }

    /// A site with a `basin` gets the mean over it.
    pub(super) fn at(
        &self,
        gauge: &Gauge,
        basin: Option<&MultiPolygon>,
        gauges: &Gauges,
    ) -> Lookup {
        let no_error = || "the map states no error here; give --regional-mse".to_owned();
        let (skew, own_mse) = match &self.skew {
            Skew::Constant(skew) => (*skew, None),
            Skew::Specified => {
                let specification = gauge.specification();
                // PeakFQ takes a missing SkewSE as the national map's under 17B, and as zero under 17C.
                let is_ema = gauge.peaks.as_ref().is_some_and(|peaks| peaks.method == AtSite::B17c);
                let standard_error = specification.regional_standard_error.unwrap_or(if is_ema {
                    0.0
                } else {
                    NATIONAL_STANDARD_ERROR
                });
                (
                    specification
                        .regional_skew
                        .ok_or("no GenSkew; give --map or --regional-skew")?,
                    Some(standard_error.powi(2)),
                )
            }
            Skew::Equations(fits) => {
                let mut own = fits.iter().zip(equations(fits)).filter(|(_, (region, _))| {
                    region.is_null() || region.as_str() == gauge.record.region.as_deref()
                });
                let (fit, (_, terms)) = own.next().ok_or("in none of the map's regions")?;
                let part = |(term, coefficient): (Option<Term>, f64)| {
                    let value = term.map(|term| term.bound_to(gauges)).map_or(Ok(1.0), |term| {
                        term.of(gauge).ok_or(format!("no value of {}", term.name()))
                    });
                    value.map(|value| coefficient * value)
                };
                let skew = terms.into_iter().map(part).sum::<std::result::Result<f64, String>>()?;
                return Ok(RegionalSkew {
                    skew,
                    mse: fit["regional_mse"]
                        .as_f64()
                        .filter(|_| self.is_computed)
                        .or(self.mse)
                        .ok_or_else(no_error)?,
                });
            }
            Skew::Raster(raster) => {
                let places = basin
                    .map(sample)
                    .filter(|places| !places.is_empty())
                    .or(gauge.at.map(|at| vec![at]))
                    .ok_or("no coordinates")?;
                let skew = mean_over(&places, |at| raster.bilinear(at))?;
                (
                    skew,
                    self.mse_raster
                        .as_ref()
                        .and_then(|raster| mean_over(&places, |at| raster.nearest(at)).ok()),
                )
            }
        };
        Ok(RegionalSkew { skew, mse: self.mse.or(own_mse).ok_or_else(no_error)? })
    }
}

/// Points that stand for equal areas of a basin.
fn sample(basin: &MultiPolygon) -> Vec<Coord> {
    const SIDE: u32 = 80;
    let Some(span) = basin.bounding_rect() else { return Vec::new() };
    let along = |step: u32, from: f64, to: f64| {
        from + (f64::from(step) + 0.5) / f64::from(SIDE) * (to - from)
    };
    let [south, north] = [span.min().y, span.max().y].map(|lat| lat.to_radians().sin());
    let point = |i: u32| Coord {
        x: along(i % SIDE, span.min().x, span.max().x),
        y: along(i / SIDE, south, north).asin().to_degrees(),
    };
    let domain = Domain::new(basin.clone());
    (0..SIDE * SIDE).map(point).filter(|&at| domain.contains(at)).collect()
}

/// A sliver of a basin may lie off the map, as outlines drawn at different scales do.
fn mean_over(
    places: &[Coord],
    value: impl Fn(Coord) -> Option<f64>,
) -> std::result::Result<f64, String> {
    let values: Vec<f64> = places.iter().filter_map(|&at| value(at)).collect();
    match 100.0 * (1.0 - values.len() as f64 / places.len() as f64) {
        _ if values.is_empty() => Err("outside the map".into()),
        missing if missing > 1.0 => {
            Err(format!("partly outside the map ({missing:.0}% of the basin)"))
        }
        _ => Ok(values.iter().sum::<f64>() / values.len() as f64),
    }
}
