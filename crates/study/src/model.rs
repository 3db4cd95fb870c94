//! Fits a recipe, and says what came of it.

use geo::Coord;
use serde::Serialize;
use skewmap_surface::{
    FieldModel, Idw, Kriging, Lambda, LocalMean, Mosaic, Neighbourhood, Quadrangle,
    QuadrangleMeans, Regression, Samples, Smoothed, Smoothing, Spline, Surface,
};

use crate::covariance::pooled;
use crate::{Covariates, Equation, Error, Method, Network, Recipe, Smooth, check_size, regression};

/// A fitted recipe.
pub struct Model {
    /// Its estimates.
    pub surface: Box<dyn Surface>,
    /// One for the whole, or one for each region that has stations.
    pub parts: Vec<Details>,
}

/// The parameters and diagnostics of one fit. Stations are numbered as in the whole network.
#[derive(Debug, Clone, Default, Serialize)]
#[allow(missing_docs, reason = "docs/outputs.md describes them as fields of summary.json")]
pub struct Details {
    #[serde(skip)]
    pub region: Option<usize>,
    #[serde(skip)]
    pub stations: Vec<usize>,
    pub neighbours: Option<usize>,
    pub radius_km: Option<f64>,
    pub power: Option<f64>,
    pub smoothing_km: Option<f64>,
    pub lambda: Option<f64>,
    pub degrees_of_freedom: Option<f64>,
    pub knots: Option<usize>,
    pub mean: Option<f64>,
    pub regression: Option<Equation>,
    pub field: Option<Field>,
    /// The network's terms that it uses.
    #[serde(skip)]
    pub columns: Vec<usize>,
    /// Groups of stations that the spline merged.
    #[serde(skip)]
    pub merged: Vec<Vec<usize>>,
    #[serde(skip)]
    pub quadrangles: Vec<Quadrangle>,
    /// The variance of prediction of a new site at each station, for kriging.
    #[serde(skip)]
    pub variances: Vec<f64>,
}

/// Kriging's estimate of the true skews' pattern.
#[derive(Debug, Clone, Serialize)]
pub struct Field {
    /// Zero where there is no pattern.
    pub sill: f64,
    /// None where there is no pattern.
    pub range_km: Option<f64>,
    /// The variance peculiar to each site.
    pub nugget: f64,
    /// The constant, then a coefficient for each covariate.
    pub trend: Vec<f64>,
}

impl Recipe {
    /// Fits and describes. A smoothed surface reaches as far as the outline `cover`.
    pub fn fit(&self, network: &Network, cover: &[Coord]) -> Result<Model, Error> {
        self.build(network, cover, true)
    }

    /// Fits without the diagnostics, some of which cost more than the fit.
    pub(crate) fn surface(
        &self,
        network: &Network,
        cover: &[Coord],
    ) -> Result<Box<dyn Surface>, Error> {
        Ok(self.build(network, cover, false)?.surface)
    }

    pub(crate) fn samples(&self, network: &Network) -> Samples {
        let mut samples = network.samples.clone();
        if let Some(weighting) = self.weighting {
            samples.weights = network.weights(weighting);
        }
        if self.station_skews {
            samples
                .values
                .iter_mut()
                .enumerate()
                .for_each(|(station, value)| *value /= network.bias_factor(station));
        }
        samples
    }

    fn build(&self, network: &Network, cover: &[Coord], describe: bool) -> Result<Model, Error> {
        if !self.by_region {
            let mut details =
                Details { stations: (0..network.count()).collect(), ..Details::default() };
            let surface = self.build_one(network, cover, describe, &mut details)?;
            return Ok(Model { surface, parts: vec![details] });
        }
        let mut parts = Vec::new();
        let mosaic = Mosaic::new(self.samples(network), |region, stations| {
            let mut details =
                Details { region: Some(region), stations: stations.to_vec(), ..Details::default() };
            let surface = self.build_one(&network.subset(stations), cover, describe, &mut details);
            details.merged.iter_mut().flatten().for_each(|station| *station = stations[*station]);
            parts.push(details);
            surface
                .map_err(|error| Error::InRegion(network.regions[region].clone(), Box::new(error)))
        })?;
        Ok(Model { surface: Box::new(mosaic), parts })
    }

    fn build_one(
        &self,
        network: &Network,
        cover: &[Coord],
        describe: bool,
        details: &mut Details,
    ) -> Result<Box<dyn Surface>, Error> {
        let tuned = || self.tuned(network);
        let Covariates::Listed(columns) = &self.covariates else {
            return tuned()?.build_one(network, cover, describe, details);
        };
        details.columns.clone_from(columns);
        let samples = self.samples(network);
        match self.method {
            Method::TunedIdw | Method::Kriging(None) => {
                tuned()?.build_one(network, cover, describe, details)
            }
            Method::Idw(neighbourhood, power, smooth) => {
                (details.neighbours, details.radius_km, details.power) =
                    (neighbourhood.count, neighbourhood.radius_km, Some(power));
                smoothed(Idw::new(samples, neighbourhood, power), smooth, cover, details)
            }
            Method::RadiusMean(km, smooth) => {
                details.radius_km = Some(km);
                smoothed(
                    Idw::new(samples, Neighbourhood { count: None, radius_km: Some(km) }, 0.0),
                    smooth,
                    cover,
                    details,
                )
            }
            Method::Quadrangle(smooth) => {
                let means = QuadrangleMeans::new(samples, network.to_lon_lat.clone());
                details.quadrangles = means.quadrangles();
                smoothed(means, smooth, cover, details)
            }
            Method::Spline(lambda) => spline(samples, lambda, details),
            Method::Mean => {
                let mean = Regression::fit(samples, &[])?;
                details.mean = Some(mean.coefficients()[0]);
                Ok(Box::new(mean))
            }
            Method::Ols | Method::Wls | Method::Bgls => {
                let (fit, equation) = regression::fit(self.method, network, columns, describe)?;
                details.mean = columns.is_empty().then(|| fit.coefficients()[0]);
                details.regression = equation;
                Ok(Box::new(fit))
            }
            Method::Kriging(Some(model)) => kriging(network, samples, model, describe, details),
        }
    }
}

fn smoothed(
    raw: impl LocalMean + 'static,
    smooth: Smooth,
    cover: &[Coord],
    details: &mut Details,
) -> Result<Box<dyn Surface>, Error> {
    let length_km = match smooth {
        Smooth::None => 0.0,
        Smooth::Automatic(multiple) => multiple * Smoothing::automatic_km(raw.samples()),
        Smooth::Km(km) => km,
    };
    // Stations at one place have no spacing, and their surface is flat already.
    if length_km < 1e-9 {
        return Ok(Box::new(raw));
    }
    details.smoothing_km = Some(length_km);
    let smoothing = Smoothing::new(raw.samples(), length_km);
    Ok(Box::new(Smoothed::new(Box::new(raw), smoothing, cover)?))
}

fn spline(
    samples: Samples,
    lambda: Lambda,
    details: &mut Details,
) -> Result<Box<dyn Surface>, Error> {
    let spline = Spline::fit(samples, lambda)?;
    (details.lambda, details.degrees_of_freedom, details.knots) =
        (Some(spline.lambda()), Some(spline.degrees_of_freedom()), spline.knots());
    details.merged = spline.merged().map(<[usize]>::to_vec).collect();
    Ok(Box::new(spline))
}

fn kriging(
    network: &Network,
    samples: Samples,
    model: FieldModel,
    describe: bool,
    details: &mut Details,
) -> Result<Box<dyn Surface>, Error> {
    check_size("kriging", network.count(), 3)?;
    let noise = if model.sill > 0.0 {
        network.covariance()
    } else {
        pooled(&network.covariance(), model.nugget)
    };
    let kriging = Kriging::fit(samples, &details.columns, noise, model)?;
    let FieldModel { sill, range_km, nugget } = model;
    let trend = kriging.coefficients();
    details.mean = (sill == 0.0 && trend.len() == 1).then_some(trend[0]);
    details.field = Some(Field { sill, range_km: (sill > 0.0).then_some(range_km), nugget, trend });
    if describe {
        details.variances = kriging.variances(
            &(0..network.count()).map(|station| network.samples.site(station)).collect::<Vec<_>>(),
        );
    }
    Ok(Box::new(kriging))
}
