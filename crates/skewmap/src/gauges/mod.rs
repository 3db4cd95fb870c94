//! The inputs as stations with skews and weights, each used or left out for a reason.

mod assess;
pub(crate) mod columns;
mod layers;
mod remarks;

use std::collections::HashSet;
use std::path::PathBuf;

pub(crate) use assess::{Gauge, Purpose};
use geo::MultiPolygon;
use rayon::prelude::*;
use skewmap_gis::{Crs, Reprojection};
use skewmap_ingest::{LonLat, Station};

use crate::cli::input_options::InputOptions;
use crate::failure::{Failure, Result};
use crate::log::{Log, first_few};

pub(crate) struct Gauges {
    /// Every station seen, in order of id.
    pub(crate) all: Vec<Gauge>,
    /// What was read, without its stations.
    pub(crate) inputs: skewmap_ingest::Inputs,
    /// The outlines of basins, in degrees.
    pub(crate) basins: Vec<MultiPolygon>,
    /// The coordinate system that the places came in, if not plain longitude and latitude.
    pub(crate) crs: Option<Crs>,
    /// The column that is mapped in place of the skew.
    pub(crate) value_column: Option<String>,
}

impl Gauges {
    /// `attributes` are columns that covariates need.
    pub(crate) fn load(
        options: &InputOptions,
        attributes: Vec<String>,
        purpose: Purpose,
        log: &Log,
    ) -> Result<Self> {
        if options.inputs.is_empty() && purpose != Purpose::Apply {
            return Err(Failure::usage(
                "no INPUT is given; name a table of stations or peaks, or try `skewmap example examples`",
            ));
        }
        if options.first_year.zip(options.last_year).is_some_and(|(first, last)| first > last) {
            return Err(Failure::usage("--first-year is after --last-year; swap them"));
        }
        let given_crs = options
            .reading
            .input_crs
            .as_deref()
            .map(|text| crate::shapes::crs_option("--input-crs", text))
            .transpose()?;
        let mut layers = layers::Layers::new(options.reading.layer.as_deref(), given_crs.as_ref());
        let mut inputs =
            skewmap_ingest::read(&options.inputs, &options.for_reading(attributes), &mut |path| {
                layers.read(path)
            })?;
        inputs.notes.drain(..).for_each(|note| log.note(note));
        inputs.warnings.drain(..).for_each(|warning| log.warn(warning));
        let mut records = std::mem::take(&mut inputs.stations);
        let (basins, layer_crs) = (layers.basins, layers.crs);
        let crs = locate(&mut records, given_crs, purpose, log)?.or(layer_crs);

        log.progress("computing station skews", 0, 1);
        let excluded = excluded_ids(options, &records, log)?;
        let mut all: Vec<Gauge> = records
            .into_par_iter()
            .map(|record| Gauge::assess(record, options, &excluded, purpose))
            .collect();
        if purpose != Purpose::Apply {
            require_years_of_all_or_none(&mut all, options, log);
        }
        let value_column =
            options.columns.value_column.clone().filter(|_| purpose != Purpose::Apply);
        let mut gauges = Self { all, inputs, basins, crs, value_column };
        gauges.remark(options, log);
        gauges.weigh(options);
        Ok(gauges)
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = &Gauge> + Clone {
        self.all.iter().filter(|gauge| gauge.is_used())
    }

    /// Weights by years depend on which stations are used, so this follows any change to that.
    pub(crate) fn weigh(&mut self, options: &InputOptions) {
        let lengths = self.used().filter_map(|gauge| gauge.effective_years);
        let mean_years = lengths.clone().sum::<f64>() / lengths.count() as f64;
        for gauge in self.all.iter_mut().filter(|gauge| gauge.value.is_some()) {
            gauge.weight = match gauge.effective_years {
                _ if options.columns.weight_column.is_some() => gauge.record.weight,
                Some(years) if self.value_column.is_none() => {
                    (years >= 3.0).then(|| options.weighting.weight(years, mean_years))
                }
                _ => Some(1.0),
            };
        }
    }

    /// The files that were read, and those that options name.
    pub(crate) fn files(&self, named: Vec<PathBuf>) -> Vec<PathBuf> {
        let others =
            named.into_iter().filter(|path| path.is_file() && !self.inputs.files.contains(path));
        self.inputs.files.iter().cloned().chain(others).collect()
    }
}

/// Gives longitudes and latitudes to the stations that have `x` and `y`, and returns their system.
fn locate(
    records: &mut [Station],
    crs: Option<Crs>,
    purpose: Purpose,
    log: &Log,
) -> Result<Option<Crs>> {
    let Some(crs) = crs else {
        if let Some(record) = records
            .iter()
            .find(|record| record.xy.is_some() && record.gauge.or(record.centroid).is_none())
        {
            let problem = format!(
                "{}: x and y have no coordinate system; give --input-crs, as in EPSG:5070, or EPSG:4326 for degrees",
                record.origin
            );
            if purpose != Purpose::Table {
                return Err(Failure::new(problem));
            }
            log.warn(problem);
        }
        records.iter_mut().for_each(|record| record.xy = None);
        return Ok(None);
    };
    if records.iter().all(|record| record.xy.is_none()) {
        log.warn_of_usage("--input-crs has no effect without x and y columns; name them with --x-column and --y-column");
        return Ok(None);
    }
    let way = Reprojection::new(&crs, &Crs::wgs84()?)?;
    records.par_iter_mut().for_each(|record| {
        if let Some(xy) = record.xy {
            let at = way.point(xy.into()).filter(|at| at.y.abs() <= 90.0 && at.x.abs() <= 360.0);
            record.gauge = at.map(|at| LonLat {
                lon: if at.x.abs() > 180.0 { at.x - 360f64.copysign(at.x) } else { at.x },
                lat: at.y,
            });
        }
    });
    match records
        .iter()
        .find_map(|record| Some((record, record.xy.filter(|_| record.gauge.is_none())?)))
    {
        Some((record, (x, y))) => Err(Failure::new(format!(
            "{}: {x}, {y} is not a place in {}; correct it, or --input-crs",
            record.origin,
            crs.label()
        ))),
        None => Ok(Some(crs)),
    }
}

fn excluded_ids(options: &InputOptions, records: &[Station], log: &Log) -> Result<HashSet<String>> {
    let mut ids = options.exclude.clone();
    if let Some(path) = &options.exclude_file {
        let text = std::fs::read_to_string(path).map_err(|cause| {
            Failure::in_file(
                path,
                format!("cannot be read ({cause}); give a UTF-8 file with an id to a line"),
            )
        })?;
        ids.extend(
            text.trim_start_matches('\u{feff}')
                .split(['\n', '\r'])
                .filter_map(|line| line.split([',', '\t', ';', '#']).next())
                .map(str::to_owned),
        );
    }
    ids = ids.iter().map(|id| id.trim().to_owned()).filter(|id| !id.is_empty()).collect();
    let unknown: Vec<_> = ids
        .iter()
        .filter(|id| records.binary_search_by(|record| record.id.cmp(id)).is_err())
        .collect();
    if !unknown.is_empty() {
        log.warn(format!(
            "no input has these ids to be excluded: {}",
            first_few(unknown.into_iter().cloned())
        ));
    }
    Ok(ids.into_iter().collect())
}

/// A skew without a record length cannot be weighed against those that have one.
fn require_years_of_all_or_none(gauges: &mut [Gauge], options: &InputOptions, log: &Log) {
    if options.columns.value_column.is_some() || !gauges.iter().any(Gauge::is_used) {
        return;
    }
    if gauges.iter().any(|gauge| gauge.is_used() && gauge.effective_years.is_some()) {
        gauges
            .iter_mut()
            .filter(|gauge| gauge.effective_years.is_none())
            .for_each(|gauge| gauge.leave_out("no record length"));
    } else if options.columns.weight_column.is_none() {
        log.warn("there are no record lengths (a years column), so weights are equal and no bias is corrected");
    }
}
