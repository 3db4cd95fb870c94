//! Fits the method of a map, and warns of what its user should know.

use skewmap_study::{
    ErrorBasis, FitDetails, FittedModel, Method, ModelSpec, PoorFit, Understated, poor_fit,
};
use skewmap_surface::Lambda;
use skewmap_text::{counted, first_few, short};

use super::inputs::MapInputs;
use crate::error::Result;
use crate::log::Log;

/// A study gives `predictions` that it made with the tuning nested.
pub(crate) fn fit(
    inputs: &MapInputs,
    spec: ModelSpec,
    basis: ErrorBasis,
    predictions: Option<&[f64]>,
    log: &Log,
) -> Result<FittedModel> {
    log.progress("fitting", 0, 1);
    let cover = inputs.area.grid.cover();
    let progress = |done, total| log.progress("fitting", done, total);
    let fitted = FittedModel::new(&inputs.network, spec, basis, predictions, &cover, &progress)?;
    warn_of_merged_stations(inputs, &fitted, log);
    let unpredicted = fitted.predictions.iter().filter(|prediction| prediction.is_nan()).count();
    if unpredicted > 0 {
        let is_on_triangles = matches!(fitted.spec.method, Method::Linear | Method::Natural);
        let cause =
            if is_on_triangles { ", since no triangle reaches past their hull" } else { "" };
        log.warn(format!(
            "MPRESS leaves out {} that the others cannot predict{cause}",
            counted(unpredicted, "station")
        ));
    }
    warn_of_errors(inputs, &fitted, log);
    for part in &fitted.parts {
        let place = match part.region {
            Some(region) => format!("in region {:?}, ", inputs.network.regions[region]),
            None => String::new(),
        };
        if let Some(field) = &part.field
            && field.probability < 0.5
            && fitted.spec.parameters.variogram.is_none()
        {
            log.warn(format!("{place}the data show little or no spatial pattern (its probability is {:.2}), so the kriged map stays near its trend", field.probability));
        }
        remark_on_spline(part, &fitted.spec, &place, log);
    }
    if !fitted.undrawable.is_empty() {
        log.warn(format!(
            "there is no surface, because {} is not known between the stations; the equation and the stations' predictions are written. To draw it, give --covariate-raster NAME=RASTER{}",
            fitted.undrawable.join(" and "),
            if inputs.is_skew() { "" } else { "; `skewmap apply` needs none" }
        ));
    }
    Ok(fitted)
}

fn warn_of_errors(inputs: &MapInputs, fitted: &FittedModel, log: &Log) {
    let network = &inputs.network;
    for Understated { region, measured, stated } in fitted.understated_regions(network) {
        log.warn(format!(
            "in region {:?} the stations show a mean square error of {}, well above the {} that the map states there; trust it less, or fit each region on its own",
            network.regions[region],
            short(measured),
            short(stated)
        ));
    }
    if let Some(PoorFit { own, rival }) = poor_fit(network, fitted) {
        let remedy = if network.barriers.is_empty() {
            "run `skewmap study` with the same options to find the best, or give --method kriging"
        } else {
            "give --method spline, or --neighbours 8 --power 2 --smooth none"
        };
        log.warn(format!(
            "the default method is made for noisy skews, and fits these values badly: its RMSE is {:.1} times that of one that keeps closer to the stations; {remedy}",
            (own / rival).sqrt().min(999.0)
        ));
    }
}

fn warn_of_merged_stations(inputs: &MapInputs, fitted: &FittedModel, log: &Log) {
    let merged: Vec<&Vec<usize>> = fitted.parts.iter().flat_map(|part| &part.merged).collect();
    if merged.is_empty() {
        return;
    }
    let ids: Vec<&str> = inputs.gauges.used().map(|gauge| gauge.station.id.as_str()).collect();
    let named = |group: &&Vec<usize>| {
        group.iter().map(|&station| ids[station]).collect::<Vec<_>>().join(" and ")
    };
    log.warn(format!(
        "stations at the same place are merged by weight: {}",
        first_few(merged.iter().map(named))
    ));
}

fn remark_on_spline(part: &FitDetails, spec: &ModelSpec, place: &str, log: &Log) {
    let Some(freedom) = part.degrees_of_freedom else { return };
    match part.knots {
        Some(knots) if freedom > knots as f64 / 3.0 => {
            log.warn(format!("{place}the spline has terms at {knots} knots only, and with {freedom:.0} degrees of freedom it is smoother than the exact one would be"));
        }
        Some(knots) => log.note(format!(
            "{place}the spline is fitted to all stations, with terms at {knots} knots"
        )),
        None if spec.parameters.lambda == Lambda::Gcv
            && freedom > (0.9 * part.stations.len() as f64).max(4.0) =>
        {
            log.warn(format!("{place}GCV chose a spline that all but passes through every station; check it, or give a larger --lambda"));
        }
        None => {}
    }
}
