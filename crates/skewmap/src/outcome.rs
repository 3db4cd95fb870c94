//! A method fitted to all stations, with its errors.

use skewmap_report::short;
use skewmap_study::{Details, Equation, Method, Model, Recipe, mean_square_error};

use crate::failure::Result;
use crate::log::{Log, counted, first_few};
use crate::setup::Setup;

pub(crate) struct Outcome {
    pub(crate) recipe: Recipe,
    pub(crate) model: Model,
    pub(crate) fitted: Vec<f64>,
    /// Each station predicted from the others.
    pub(crate) predictions: Vec<f64>,
    pub(crate) mse_fitted: f64,
    pub(crate) mpress: f64,
    /// The error that goes into the weighting formula: overall, and for each of the model's parts.
    pub(crate) regional_mse: f64,
    pub(crate) part_mse: Vec<f64>,
    pub(crate) regional_mse_kind: &'static str,
    /// The covariates that have no raster, and so keep the surface from being drawn.
    pub(crate) undrawable: Vec<String>,
}

impl Outcome {
    /// A study gives `predictions` that it made with the tuning nested.
    pub(crate) fn fit(
        setup: &Setup,
        recipe: Recipe,
        predictions: Option<&[f64]>,
        log: &Log,
    ) -> Result<Self> {
        let network = &setup.network;
        log.progress("fitting", 0, 2);
        let model = recipe.fit(network, &setup.cover())?;
        log.progress("fitting", 1, 2);
        let predictions = predictions.map_or_else(|| model.surface.left_out(), <[f64]>::to_vec);
        let (values, fitted) = (&network.samples.values, model.surface.fitted());
        let mpress = mean_square_error(values, &predictions);

        let regional_mse_kind = match recipe.method {
            Method::Kriging(_) => "local",
            Method::Bgls | Method::Wls => "avp",
            _ => "mpress",
        };
        let of_part = |part: &Details| match (&part.regression, regional_mse_kind) {
            (_, "local") => part.variances.iter().sum::<f64>() / part.variances.len() as f64,
            (Some(equation), "avp") => equation.avp_new,
            _ => {
                let (own, predicted): (Vec<f64>, Vec<f64>) =
                    part.stations.iter().map(|&i| (values[i], predictions[i])).unzip();
                mean_square_error(&own, &predicted)
            }
        };
        let part_mse: Vec<f64> = model.parts.iter().map(of_part).collect();
        let sizes = model.parts.iter().map(|part| part.stations.len() as f64);
        let mean_of_parts = sizes.clone().zip(&part_mse).map(|(size, mse)| size * mse).sum::<f64>()
            / sizes.sum::<f64>();
        let terms =
            model.parts.iter().flat_map(|part| &part.columns).map(|&column| &network.terms[column]);
        let undrawable = terms
            .filter(|term| !term.drawable)
            .map(|term| term.name.clone())
            .collect::<std::collections::BTreeSet<_>>();
        let outcome = Self {
            regional_mse: if regional_mse_kind == "mpress" { mpress } else { mean_of_parts },
            mse_fitted: mean_square_error(values, &fitted),
            undrawable: undrawable.into_iter().collect(),
            recipe,
            model,
            fitted,
            predictions,
            mpress,
            part_mse,
            regional_mse_kind,
        };
        outcome.remark(setup, log);
        Ok(outcome)
    }

    /// Whether the surface is flat, or flat within each region or quadrangle.
    pub(crate) fn is_stepped(&self) -> bool {
        self.model.parts.iter().all(|part| {
            part.mean.is_some() || !part.quadrangles.is_empty() && part.smoothing_km.is_none()
        })
    }

    pub(crate) fn mean_value(&self) -> f64 {
        let known = self.fitted.iter().filter(|value| value.is_finite());
        known.clone().sum::<f64>() / known.count() as f64
    }

    fn remark(&self, setup: &Setup, log: &Log) {
        let ids: Vec<&str> = setup.gauges.used().map(|gauge| gauge.record.id.as_str()).collect();
        let merged: Vec<&Vec<usize>> =
            self.model.parts.iter().flat_map(|part| &part.merged).collect();
        if !merged.is_empty() {
            let groups = merged.iter().map(|group| {
                group.iter().map(|&station| ids[station]).collect::<Vec<_>>().join(" and ")
            });
            log.warn(format!(
                "stations at the same place are merged by weight: {}",
                first_few(groups)
            ));
        }
        let unpredicted = self.predictions.iter().filter(|prediction| prediction.is_nan()).count();
        if unpredicted > 0 {
            log.warn(format!(
                "MPRESS leaves out {} that the others cannot predict",
                counted(unpredicted, "station")
            ));
        }
        for part in &self.model.parts {
            let place = part.region.map_or(String::new(), |region| {
                format!("in region {:?}, ", setup.network.regions[region])
            });
            if part.field.as_ref().is_some_and(|field| field.sill == 0.0) {
                log.warn(format!(
                    "{place}the data show no spatial pattern, so kriging falls back to the trend"
                ));
            }
            let freedom = part.degrees_of_freedom.unwrap_or(0.0);
            match part.knots {
                Some(knots) if freedom > knots as f64 / 3.0 => {
                    log.warn(format!("{place}the spline has terms at {knots} knots only, and with {freedom:.0} degrees of freedom it is smoother than the exact one would be"));
                }
                Some(knots) => log.note(format!(
                    "{place}the spline is fitted to all stations, with terms at {knots} knots"
                )),
                None if self.recipe.method == Method::Spline(skewmap_surface::Lambda::Gcv)
                    && freedom > (0.9 * part.stations.len() as f64).max(4.0) =>
                {
                    log.warn(format!("{place}GCV chose a spline that all but passes through every station; check it, or give a larger --lambda"));
                }
                None => {}
            }
        }
        if !self.undrawable.is_empty() {
            log.warn(format!(
                "there is no surface, because {} is not known between the stations; the equation and the stations' predictions are written. To draw it, give --covariate-raster NAME=RASTER",
                self.undrawable.join(" and ")
            ));
        }
    }

    /// The method in a few words, with its main parameters.
    pub(crate) fn describe(&self) -> String {
        let only = if let [part] = &self.model.parts[..] { Some(part) } else { None };
        let part = &self.model.parts[0];
        let km =
            |km: f64| if km < 10.0 { format!("{} km", short(km)) } else { format!("{km:.0} km") };
        let mut words = vec![match self.recipe.method {
            Method::Idw(..) | Method::TunedIdw => format!(
                "Inverse distance, {} neighbours",
                part.neighbours.map_or("all".into(), |count| count.to_string())
            ),
            Method::RadiusMean(..) => "Mean".into(),
            Method::Quadrangle(_) => "Mean by one-degree quadrangle".into(),
            Method::Spline(_) => "Thin-plate spline".into(),
            Method::Mean => "Mean".into(),
            Method::Ols => "Ordinary least squares".into(),
            Method::Wls => "Weighted least squares".into(),
            Method::Bgls => "Bayesian WLS/GLS".into(),
            Method::Kriging(_) => "Kriging".into(),
        }];
        words.extend(part.radius_km.map(|radius| format!("within {}", km(radius))));
        words
            .extend(part.power.filter(|&power| power != 1.0).map(|power| format!("power {power}")));
        words.extend(part.smoothing_km.map(|length| {
            if only.is_some() { format!("smoothed over {}", km(length)) } else { "smoothed".into() }
        }));
        words.extend(
            only.and_then(|part| part.degrees_of_freedom)
                .map(|freedom| format!("{freedom:.1} degrees of freedom")),
        );
        words.extend(only.and_then(|part| part.field.as_ref()).map(|field| {
            field.range_km.map_or("trend only".into(), |range| format!("range {}", km(range)))
        }));
        words.extend(
            (!part.columns.is_empty())
                .then(|| format!("with {}", counted(part.columns.len(), "covariate"))),
        );
        words.extend(self.recipe.weighting.map(|weighting| {
            if weighting == skewmap_study::Weighting::Equal {
                "unweighted"
            } else {
                "weighted by years"
            }
            .into()
        }));
        words.extend(self.recipe.station_skews.then(|| "of station skews".into()));
        words.extend(self.recipe.by_region.then(|| "by region".into()));
        words.join(", ").replace("Mean, within", "Mean within")
    }
}

/// As in "-0.065 + 0.120 log(area_km2)".
pub(crate) fn equation_text(equation: &Equation) -> String {
    let term = |(i, coefficient): (usize, &skewmap_study::Coefficient)| match i {
        0 => short(coefficient.value),
        _ => format!(
            " {} {} {}",
            if coefficient.value < 0.0 { '-' } else { '+' },
            short(coefficient.value.abs()),
            coefficient.term
        ),
    };
    equation.coefficients.iter().enumerate().map(term).collect()
}
